"""Measure qlang on a folder of real Maple programs, and rank the causes of failure.

    python -m benchmarks.maple_programs FOLDER [--run] [--list]

Files named stem-1, stem-2, ... in one folder are parts of one program, and run in one session. --run executes the
programs, which may write files: use it only on code that you trust.
"""

import argparse
import io
import multiprocessing
import os
import re
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

from benchmarks.transcripts import cells_of, same_output
from qlang.frontends.running.interpreter import Interpreter
from qlang.support.errors import QuitSignal
from qlang.syntax.files import read_source
from qlang.syntax.parser import parse
from qlang.syntax.source import ParseError, Source

SUFFIXES = {".mpl", ".mm", ".maple", ".tst"}
EXCLUSIONS = {
    "graphics": r"\bplot(s|3d|tools)?\b|Maplets|DocumentTools|ImageTools|\bDraw\w+|Histogram|AudioTools|ColorTools",
    "network": r"\b(URL|HTTP|Sockets)\b",
    "other programs": r"\bs?system\s*\(|define_external",
    "files outside its folder": r"""(?s)(FileTools|fopen|mkdir|fremove|save\b).*["`](/\w|[A-Z]:|\.\./)""",
    "typed input": r"\breadstat\b|\breadline\s*\(\s*(-1|terminal|default)?\s*\)|\bscanf\b",
}
MISSING_FILE = re.compile(r"unable to read|No such file|does not exist|cannot open", re.IGNORECASE)
UNREPEATABLE = re.compile(
    r"\b(rand\w*|Random\w*|Shuffle|Sample|time|addressof|Usage|FormatTime|Now|getenv|kernelopts)\b"
)


class Outcome(NamedTuple):
    error: str | None
    compared: int = 0
    differences: tuple[tuple[str, str, str], ...] = ()


def syntax_error(path: Path, include: list[Path]) -> str | None:
    try:
        for cell in cells_of(read_source(path).typed):
            parse(Source(cell.code, path.name, path), include)
    except ParseError as error:
        return error.message
    return None


def run_file(qlang: Interpreter, path: Path) -> Outcome:
    error, compared, differences = None, 0, []
    for cell in cells_of(text := read_source(path).typed):
        qlang.stdout, qlang.stderr = output, diagnostics = io.StringIO(), io.StringIO()
        try:
            succeeded = qlang.run(Source(cell.code, path.name, path), keep_going=True)
        except QuitSignal:
            break
        expects_error = "Error" in cell.output
        if not succeeded and not expects_error:
            error = error or re.findall(r"(?m)^Error, .*", diagnostics.getvalue())[0]
        elif cell.output.strip() and not UNREPEATABLE.search(text):
            compared += 1
            if succeeded == expects_error or (succeeded and not same_output(output.getvalue(), cell.output)):
                differences.append((cell.code.strip(), cell.output, output.getvalue().strip()))
    return Outcome(error, compared, tuple(differences))


def run_parts(paths: list[Path], pipe: Connection) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        qlang = Interpreter(quaternions=False)
        for path in paths:
            pipe.send(run_file(qlang, path))


def run_program(paths: list[Path], seconds: float) -> dict[Path, Outcome]:
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["qlang.frontends.running.interpreter"])
    ours, theirs = context.Pipe()
    process = context.Process(target=run_parts, args=(paths, theirs))
    process.start()
    theirs.close()
    outcomes = {}
    for position, path in enumerate(paths):
        try:
            outcomes[path] = ours.recv() if ours.poll(seconds) else Outcome("time limit")
        except EOFError:
            outcomes[path] = Outcome("the process ended")
        if outcomes[path].error in ("time limit", "the process ended"):
            process.kill()
            return outcomes | (run_program(rest, seconds) if (rest := paths[position + 1 :]) else {})
    process.join()
    return outcomes


def print_ranking(title: str, causes: dict[Path, str], listing: bool) -> None:
    by_cause = defaultdict(list)
    for path, cause in causes.items():
        by_cause[re.sub(r"^Error, (\(in .*?\) )?", "", cause)[:110]].append(path.name)
    print(f"\n{title}: {len(causes)}")
    for cause, names in sorted(by_cause.items(), key=lambda item: -len(item[1]))[: None if listing else 15]:
        print(f"{len(names):5}  {cause}" + (f"   <- {' '.join(names)}" if listing else ""))


def report_runs(paths: list[Path], seconds: float, listing: bool) -> None:
    excluded: dict[Path, str] = {}
    programs = defaultdict(list)
    for path in paths:
        text = read_source(path).typed
        if reason := next((reason for reason, pattern in EXCLUSIONS.items() if re.search(pattern, text)), None):
            excluded[path] = reason
        else:
            programs[path.parent, re.sub(r"-\d+$", "", path.stem)].append(path)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = pool.map(lambda parts: run_program(parts, seconds), programs.values())
        outcomes = {path: outcome for run in runs for path, outcome in run.items()}
    for path, outcome in list(outcomes.items()):
        if outcome.error and MISSING_FILE.search(outcome.error) and "type " not in outcome.error:
            excluded[path] = "missing files"
            del outcomes[path]
    failures = {path: outcome.error for path, outcome in outcomes.items() if outcome.error}
    print(f"\nExcluded: {dict(Counter(excluded.values()))}")
    print(f"Ran without error: {len(outcomes) - len(failures)} of {len(outcomes)}")
    print_ranking("Failures", failures, listing)
    differences = [(path, *difference) for path, outcome in outcomes.items() for difference in outcome.differences]
    compared = sum(outcome.compared for outcome in outcomes.values())
    print(f"\nOutputs that match Maple's: {compared - len(differences)} of {compared}")
    for path, code, maples, ours in differences if listing else ():
        print(f"--- {path.name}\n> {code[-200:]}\nMaple: {maples[:300]}\nqlang: {ours[:300]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--run", action="store_true", help="also run the programs that parse")
    parser.add_argument("--list", action="store_true", help="name the files, and show each output that differs")
    parser.add_argument("--seconds", type=float, default=20, help="the time limit for a file")
    parser.add_argument("-I", dest="include", action="append", type=Path, default=[], help="search here for $include")
    options = parser.parse_args()
    paths = sorted(path.resolve() for path in options.folder.rglob("*") if path.suffix in SUFFIXES and path.is_file())
    errors = {path: error for path in paths if (error := syntax_error(path, options.include))}
    print(f"Parsed: {len(paths) - len(errors)} of {len(paths)}")
    print_ranking("Syntax errors", errors, options.list)
    if options.run:
        report_runs([path for path in paths if path not in errors], options.seconds, options.list)


if __name__ == "__main__":
    main()
