"""`qlang kernel`: registers and starts the Jupyter kernel."""

from __future__ import annotations

import argparse
import json
import sys
import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from qlang.frontends.arguments import FAILURE, SUCCESS

_INSTALL = 'the Jupyter kernel needs ipykernel: run pip install ".[jupyter]" in a clone of qlang'


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="qlang kernel", description="The Jupyter kernel.")
    actions = parser.add_subparsers(dest="action", required=True)
    place = actions.add_parser("install", help="register the kernel with Jupyter").add_mutually_exclusive_group()
    place.add_argument("--user", action="store_true", help="for this user (the default)")
    place.add_argument("--prefix", metavar="FOLDER", help="under FOLDER/share/jupyter")
    place.add_argument(
        "--sys-prefix", dest="prefix", action="store_const", const=sys.prefix, help="in this Python environment"
    )
    actions.add_parser("run", help="start the kernel, as Jupyter does").add_argument("connection_file")
    return parser


def main(arguments: Sequence[str]) -> int:
    parser = _parser()
    options, unknown = parser.parse_known_args(arguments)
    # Some Jupyter clients pass their own arguments on to the kernel.
    if unknown and options.action == "install":
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    if find_spec("ipykernel") is None:
        print(f"Error, {_INSTALL}", file=sys.stderr)
        return FAILURE
    if options.action == "install":
        return _install(options.prefix)
    from qlang.frontends.jupyter import serve

    serve(options.connection_file)
    return SUCCESS


def _install(prefix: str | None) -> int:
    from jupyter_client.kernelspec import KernelSpecManager

    # -P keeps Python files that lie beside a notebook from being imported.
    command = [sys.executable, "-P", "-m", "qlang", "kernel", "run", "{connection_file}"]
    specification = {"argv": command, "display_name": "qlang", "language": "qlang"}
    try:
        with tempfile.TemporaryDirectory() as scratch:
            (folder := Path(scratch, "qlang")).mkdir()
            (folder / "kernel.json").write_text(json.dumps(specification, indent=1), encoding="utf-8")
            place = KernelSpecManager().install_kernel_spec(str(folder), "qlang", not prefix, prefix=prefix or None)
    except OSError as error:
        print(f"Error, cannot install the kernel: {error}", file=sys.stderr)
        return FAILURE
    print(f"Installed the kernel qlang in {place}")
    return SUCCESS
