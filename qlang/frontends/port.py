"""`qlang port`: a Maple file as a script or a notebook."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from qlang.builtins import load_builtins
from qlang.display.markup import escaped
from qlang.frontends.arguments import FAILURE, SUCCESS, WRONG_CALL, refuse
from qlang.frontends.running.deep_stack import with_deep_stack
from qlang.storage.files import real_path, write_atomically
from qlang.syntax.files import decode_source
from qlang.worksheets.errors import WorksheetError
from qlang.worksheets.files import read_worksheet
from qlang.worksheets.notebook import notebook
from qlang.worksheets.porting import Port, port_text, port_worksheet, script


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="qlang port", description="Turn a Maple file into a qlang script or a Jupyter notebook. None of it is run."
    )
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a .mw or .mws worksheet, a .maple workbook or Maple source text")
    add("-o", dest="output", type=Path, metavar="OUT", help="write here, not to standard output; .ipynb is a notebook")
    add("--force", action="store_true", help="overwrite OUT")
    return parser


def main(arguments: Sequence[str]) -> int:
    options = _parser().parse_args(arguments)
    file, output = options.file, options.output
    try:
        data = file.read_bytes()
    except OSError as error:
        return refuse(f"cannot read {file}: {error.strerror}", WRONG_CALL)
    try:
        if output and (objection := _objection(file, output, options.force)):
            return refuse(objection, WRONG_CALL)
        port = with_deep_stack(lambda: _ported(data, file))
        if output:
            text = notebook(port) if output.suffix.lower() == ".ipynb" else script(port)
            write_atomically(real_path(output), text.encode(errors="replace"))
    except WorksheetError as error:
        return refuse(f"cannot read the worksheet {file}: {error}", FAILURE)
    except OSError as error:
        return refuse(f"cannot write {output}: {error.strerror}", FAILURE)
    if not output:
        # A script is UTF-8, whatever the terminal or the pipe would choose.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")
        print(script(port), end="", flush=True)
    for line in _summary(port):
        print(escaped(line), file=sys.stderr)
    return SUCCESS


def _objection(file: Path, output: Path, force: bool) -> str | None:
    if not output.exists():
        return None
    if output.samefile(file):
        return f"{output} is the file that is being ported; choose another name"
    if not output.is_file():
        return f"{output} is not a regular file"
    return None if force else f"{output} exists; --force overwrites it"


def _ported(data: bytes, file: Path) -> Port:
    load_builtins()
    sheet = read_worksheet(data, file)
    return port_text(decode_source(data, str(file), file)) if sheet is None else port_worksheet(sheet)


def _summary(port: Port) -> list[str]:
    lines = [f"Not converted ({len(port.problems)}):" if port.problems else "All the code was converted."]
    lines += [f"  {problem}" for problem in port.problems]
    return lines + [f"qlang lacks: {', '.join(port.missing)}"] * bool(port.missing)
