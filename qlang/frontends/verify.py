"""`qlang verify`: runs a worksheet and compares its results with those that Maple stored."""

from __future__ import annotations

import argparse
import json
import shutil
import textwrap
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from pathlib import Path

from qlang.display.markup import escaped
from qlang.frontends.arguments import FAILURE, WRONG_CALL, add_init_option, refuse
from qlang.frontends.verifying.outcome import Outcome, has_result, totals
from qlang.frontends.verifying.process import verify_worksheet
from qlang.runtime.packages import ARCHIVE_HINT
from qlang.worksheets.errors import WorksheetError
from qlang.worksheets.files import read_worksheet
from qlang.worksheets.model import Cell

DEFAULT_SECONDS = 30.0
_LONGEST_SECONDS = 86_400
_CODE_LINES, _RESULT_LINES = 6, 24
_HEADLINES = {"different": "the results differ", "cannot compare": "cannot compare"}


def time_limit(text: str) -> float:
    if not 0.001 <= (seconds := float(text)) <= _LONGEST_SECONDS:
        raise argparse.ArgumentTypeError(f"the time limit must be from 0.001 to {_LONGEST_SECONDS} seconds")
    return seconds


def _parser() -> argparse.ArgumentParser:
    description = "Runs a Maple worksheet and compares each result, by value, with the one that Maple stored."
    parser = argparse.ArgumentParser(prog="qlang verify", description=description)
    parser.add_argument("file", type=Path, metavar="FILE", help="a .mw, .mws or .maple worksheet")
    parser.add_argument("--json", action="store_true", help="print only the counts of cells, as one object")
    limit_help = f"seconds of processor time for each cell (default {DEFAULT_SECONDS:g})"
    parser.add_argument("--time-limit", type=time_limit, default=DEFAULT_SECONDS, metavar="S", help=limit_help)
    add_init_option(parser)
    return parser


def main(arguments: Sequence[str]) -> int:
    options = _parser().parse_args(arguments)
    try:
        data, *_ = [path.read_bytes() for path in (options.file, *options.init)]
    except OSError as error:
        return refuse(f"cannot read {error.filename}: {error.strerror}", WRONG_CALL)
    try:
        if (sheet := read_worksheet(data)) is None:
            return refuse(f"{options.file} is not a Maple worksheet, so it has no stored results", WRONG_CALL)
        outcomes = verify_worksheet(sheet, options.file, options.time_limit, options.init)
    except (WorksheetError, OSError) as error:
        return refuse(f"cannot verify the worksheet {options.file}: {error}", FAILURE)
    counts = totals(sheet.cells, outcomes)
    if options.json:
        print(json.dumps(counts))
    else:
        width = max(shutil.get_terminal_size((120, 24)).columns, 40)
        for cell, outcome in zip(sheet.cells, outcomes, strict=True):
            if outcome.failure or (has_result(cell) and not outcome.matched):
                print(_described(cell, outcome, width), end="\n\n")
        print(_summary(counts))
        if any("is not a module or a package" in outcome.failure for outcome in outcomes):
            print(f"Hint: {ARCHIVE_HINT}.")
    return int(counts["matched"] != counts["stored"])


def _lines(text: str, width: int, most: int) -> list[str]:
    lines = [part for line in text.split("\n") for part in textwrap.wrap(escaped(line.expandtabs(4)), width)]
    return lines if len(lines) <= most else [*lines[:most], "..."]


def _described(cell: Cell, outcome: Outcome, width: int) -> str:
    headline = outcome.failure or _HEADLINES[outcome.status] + (f": {outcome.reason}" if outcome.reason else "")
    if outcome.status == "not converted":
        headline = f"not converted: {headline}"
    if outcome.failure and any(output.kind == "error" for output in cell.stored):
        headline += " (Maple stored an error too)"
    lines = [escaped(f"{cell.place}: {headline}"), *[f"  > {x}" for x in _lines(cell.code, width - 4, _CODE_LINES)]]
    if not outcome.matched and (outcome.expected or outcome.got):
        half = (width - 5) // 2
        left = ["Maple", *_lines(outcome.expected or "(not read)", half, _RESULT_LINES)]
        right = ["qlang", *_lines(outcome.got or "(nothing)", half, _RESULT_LINES)]
        half = max(map(len, left))
        lines += [f"  {a:{half}} | {b}".rstrip() for a, b in zip_longest(left, right, fillvalue="")]
    return "\n".join(lines)


def _summary(counts: Mapping[str, int]) -> str:
    lines = ["Cells with code: {cells}; converted: {converted}; ran to the end: {ran}."]
    if counts["stored"]:
        lines.append("Stored results: {matched} of {stored} matched ({other_form} as the same value in another form).")
    else:
        lines.append("The worksheet has no stored results, so nothing was compared.")
    if counts["matched"] < counts["stored"]:
        lines.append("Different: {different}; could not be compared: {not_compared}; not computed: {missing}.")
    if counts["stored_plots"] or counts["stored_warnings"] or counts["stored_errors"]:
        lines.append("Not compared: plots in {stored_plots}, warnings in {stored_warnings}, errors in {stored_errors}.")
    missing = counts["stored"] - counts["matched"] - counts["different"] - counts["not_compared"]
    return "\n".join(lines).format(**counts, missing=missing)
