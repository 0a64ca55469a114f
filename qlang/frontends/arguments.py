"""The options and exit codes that the command shares with its subcommands."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

SUCCESS, FAILURE, WRONG_CALL, INTERRUPTED = 0, 1, 2, 130


def add_init_option(parser: argparse.ArgumentParser) -> None:
    """Adds `--init FILE`, whose values collect in the list `init`."""
    purpose = "run this script or worksheet silently first, and after each restart; may be repeated"
    parser.add_argument("--init", action="append", type=Path, default=[], metavar="FILE", help=purpose)


def refuse(message: str, status: int) -> int:
    """Reports why a subcommand stops, and returns the exit status."""
    from qlang.display.markup import escaped

    print(f"Error, {escaped(message)}", file=sys.stderr)
    return status
