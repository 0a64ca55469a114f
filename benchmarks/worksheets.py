"""Verifies every Maple worksheet under a folder, and ranks the causes of the stored results that do not match."""

from __future__ import annotations

import argparse
import gc
import hashlib
import importlib
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from qlang.builtins import load_builtins
from qlang.display.markup import escaped
from qlang.frontends.verify import time_limit
from qlang.frontends.verifying.outcome import Outcome, has_result
from qlang.frontends.verifying.process import verify_worksheet
from qlang.worksheets.errors import WorksheetError
from qlang.worksheets.files import read_worksheet
from qlang.worksheets.model import Cell

SUFFIXES = {".mw", ".mws", ".maple"}
NAME = r"`[^`]*`|%+|[^\W\d]\w*"
ASSIGNED = re.compile(rf"((?:(?:{NAME})\s*,\s*)*(?:{NAME}))\s*(?:\[[^\]]*\]\s*)?:=")
# Stands for all the names that a failed `with` or `read` would have defined.
ANY_NAME = "*"


@dataclass
class Record:
    cell: Cell
    stored: bool
    outcome: Outcome
    cause: str
    # The cell where the cause lies.
    origin: int


def own_cause(outcome: Outcome) -> str:
    if outcome.status == "not converted":
        return f"not converted: {outcome.failure[:80]}"
    if outcome.status == "timeout":
        return f"timeout: {outcome.command}"
    if found := re.search(r"(?:Maple's )?(?:command|package) (\S+) is not implemented", outcome.failure):
        return f"missing: {found[1]}"
    if outcome.failure:
        message = re.sub(r"(received|unable to read|does not exist:?) .*", r"\1 ...", outcome.failure)
        return "error: " + re.sub(r"\b\d+\b", "N", message.removeprefix("Error, "))[:100]
    if outcome.status == "cannot compare":
        return f"cannot compare: {outcome.reason[:80]}"
    return f"wrong value: {outcome.command}" if outcome.status == "different" else ""


def attributed(cells: Sequence[Cell], outcomes: Sequence[Outcome]) -> Iterator[Record]:
    """A failure is put down to an earlier one if it uses a name which that left wrong. This is an estimate."""
    spoilt: dict[str, tuple[str, int]] = {}
    for cell, outcome in zip(cells, outcomes, strict=True):
        code = re.sub(r'"(?:\\.|[^"\\])*"|#.*', "", cell.code)
        if re.search(r"\brestart\b", code):
            spoilt.clear()
        assigned = {name for names in ASSIGNED.findall(code) for name in re.findall(NAME, names)}
        used = {name[0] if name[0] == "%" else name for name in re.findall(NAME, ASSIGNED.sub("", code))}
        earlier = min((spoilt[name] for name in used & spoilt.keys()), key=lambda found: found[1], default=None)
        cause = own_cause(outcome)
        blame = (cause, cell.number)
        if cause and not cause.startswith(("missing", "not converted")):
            blame = earlier or spoilt.get(ANY_NAME) or blame
        elif not cause and not outcome.matched and earlier:
            blame = earlier
        is_sound = not blame[0] or (blame[0].startswith("cannot compare") and blame[1] == cell.number)
        for name in assigned | {"%"}:
            if is_sound:
                spoilt.pop(name, None)
            else:
                spoilt[name] = blame
        if outcome.failure and re.search(r"\bwith\s*\(|\bread\b", code) and outcome.command in ("with", "(read)"):
            spoilt.setdefault(ANY_NAME, blame)
        stored, cell.stored = has_result(cell), []
        yield Record(cell, stored, outcome, *blame)


def measure(path: Path, seconds: float, inits: Sequence[tuple[Path, Path]] = ()) -> list[Record] | str:
    """The records, or why the file was refused. `inits` pairs a folder with an initialisation file."""
    files = [file for folder, file in inits if path.is_relative_to(folder)]
    try:
        sheet = read_worksheet(path.read_bytes())
        return list(attributed(sheet.cells, verify_worksheet(sheet, path, seconds, files))) if sheet else []
    except (WorksheetError, OSError) as error:
        return str(error)


def distinct_worksheets(folder: Path) -> list[Path]:
    found: dict[bytes, Path] = {}
    for path in sorted(folder.rglob("*")):
        if path.suffix.lower() in SUFFIXES and path.is_file():
            found.setdefault(hashlib.sha256(path.read_bytes()).digest(), path)
    return list(found.values())


def preload() -> None:
    """Workers that are forked from here need not load these again."""
    load_builtins()
    for part in ("integrals", "sums", "limits", "solvers"):
        with suppress(ImportError):
            importlib.import_module(f"qlang.symbolic.sympy.{part}")
    gc.freeze()


def rate(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / whole:.1%})" if whole else "0 of 0"


def match_rate(records: Sequence[Record]) -> str:
    return rate(sum(record.outcome.matched for record in records), sum(record.stored for record in records))


def details(name: Path, record: Record) -> str:
    outcome = record.outcome
    fields = {
        "cause": record.cause + (f" (from cell {record.origin})" if record.origin != record.cell.number else ""),
        "code": record.cell.code[:1500],
        "expected": outcome.expected if record.stored else "(no stored result)",
        "got": "\n".join(filter(None, [outcome.got, outcome.failure])),
    }
    lines = [f"{label}: " + "\n    ".join(map(escaped, text.split("\n"))) for label, text in fields.items()]
    return "\n".join([f"== {escaped(str(name))}, cell {record.cell.number}", *lines, "", ""])


def report(results: dict[Path, list[Record]], top: int) -> None:
    everything = [record for records in results.values() for record in records]
    print(f"{len(results)} distinct worksheets, {len(everything)} cells with code")
    for label, is_drawn in (("1-D", False), ("2-D", True)):
        cells = [record.cell for record in everything if record.cell.two_dimensional == is_drawn]
        print(f"{label} cells converted: {rate(sum(not cell.problem for cell in cells), len(cells))}")
    other_form = sum(record.outcome.status == "other form" for record in everything)
    print(f"Stored results matched: {match_rate(everything)}, of them {other_form} in another form")
    folders: dict[str, list[Record]] = defaultdict(list)
    files: dict[str, set[Path]] = defaultdict(set)
    causes: Counter[str] = Counter()
    for name, records in results.items():
        folders[name.parts[0] if len(name.parts) > 1 else "."] += records
        for record in records:
            if record.stored and not record.outcome.matched:
                causes[record.cause] += 1
                files[record.cause].add(name)
    for folder, records in sorted(folders.items()):
        print(f"  {escaped(folder)}: {match_rate(records)}")
    kinds = Counter(cause.partition(":")[0] for cause in causes.elements())
    print("\nUnmatched, by first cause: " + ", ".join(f"{kind} {count}" for kind, count in kinds.most_common()))
    print("\n cells files  cause")
    for cause, count in causes.most_common(top):
        print(f"{count:6}{len(files[cause]):6}  {escaped(cause)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jobs", type=int, default=1, help="worksheets at a time")
    parser.add_argument("--time-limit", type=time_limit, default=10.0, help="processor seconds for each cell")
    parser.add_argument("--details", type=Path, metavar="OUT", help="write each cell that fails or differs here")
    parser.add_argument("--top", type=int, default=150, help="how many causes to list")
    init_help = "run FILE first, and after each restart, in the worksheets under SUBFOLDER; may be repeated"
    parser.add_argument(
        "--init", nargs=2, type=Path, action="append", default=[], metavar=("SUBFOLDER", "FILE"), help=init_help
    )
    options = parser.parse_args()
    inits = [(options.folder / folder, file) for folder, file in options.init]
    for folder, file in inits:
        if not (folder.is_dir() and file.is_file()):
            parser.error(f"--init needs a folder and a file that exist, but has {folder} and {file}")
    if options.jobs < 1 or not (paths := distinct_worksheets(options.folder)):
        parser.error("give a folder that holds worksheets, and at least one job")
    preload()
    results: dict[Path, list[Record]] = {}
    with ExitStack() as stack:
        out = options.details and stack.enter_context(options.details.open("w", encoding="utf-8"))
        run = stack.enter_context(ProcessPoolExecutor(options.jobs)).map if options.jobs > 1 else map
        for path, records in zip(
            paths, run(partial(measure, seconds=options.time_limit, inits=inits), paths), strict=True
        ):
            name = path.relative_to(options.folder)
            if isinstance(records, str):
                print(escaped(f"Refused: {name}: {records}"), flush=True)
            elif records:
                results[name] = records
                print(f"{escaped(str(name))}: {match_rate(records)}", file=sys.stderr)
                failed = [r for r in records if r.outcome.failure or (r.stored and not r.outcome.matched)]
                if out:
                    out.writelines(details(name, record) for record in failed)
                    out.flush()
    report(results, options.top)


if __name__ == "__main__":
    main()
