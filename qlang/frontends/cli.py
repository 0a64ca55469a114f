"""The `qlang` command."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from qlang import __version__
from qlang.frontends.arguments import FAILURE, INTERRUPTED, SUCCESS, WRONG_CALL, add_init_option
from qlang.frontends.running.garbage_collection import collect_seldom
from qlang.frontends.running.interpreter import Interpreter, Program, is_maple_file, load_file, load_program
from qlang.frontends.running.supervisor import continue_under_supervision
from qlang.support.errors import QlangError, QuitSignal
from qlang.support.limits import DEFAULTS, check_setting
from qlang.syntax.files import decode_source
from qlang.syntax.source import ParseError, Span

# Each is a module of this package with a `main(arguments) -> int`.
SUBCOMMANDS = {
    "kernel": "register the Jupyter kernel: qlang kernel install",
    "port": "turn a Maple file into a script or a notebook",
    "verify": "compare a worksheet's results with those that Maple stored",
}


def _limit(text: str) -> tuple[str, int]:
    name, _, number = text.replace(" ", "").partition("=")
    parts = re.fullmatch(r"(\d{1,20})(?:\^(\d\d?))?", number)
    try:
        return name, check_setting(name, parts and int(parts[1]) ** int(parts[2] or 1))
    except QlangError as error:
        raise argparse.ArgumentTypeError(error.message) from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="qlang",
        description="Exact algebra with quaternions, in Maple's language. With no input it starts the REPL.",
        epilog="subcommands, each with its own --help:\n"
        + "\n".join(f"  qlang {name:<15} {purpose}" for name, purpose in SUBCOMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="a script or a Maple worksheet; - is standard input")
    add("-e", dest="code", metavar="CODE", help="run this code")
    add("-i", dest="interactive", action="store_true", help="enter the REPL afterwards")
    add("-I", dest="include", action="append", type=Path, default=[], metavar="FOLDER", help="search here for $include")
    add_init_option(parser)
    add("--maple", action="store_true", help="start without the Quaternions package")
    add("--check", action="store_true", help="only parse")
    add("--keep-going", action="store_true", help="carry on after an error, and still exit with 1")
    add("--allow-system", action="store_true", help="let system and ssystem start other programs")
    purpose = f"change a limit, as in maxdegree=10^8; may be repeated. The names are {', '.join(DEFAULTS)}"
    add("--limit", action="append", type=_limit, default=[], metavar="NAME=N", help=purpose)
    add("--debug", action="store_true", help="show Python tracebacks, and run a script in one process")
    add("--version", action="version", version=f"qlang {__version__}")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit status. Without arguments it reads `sys.argv`, and may fork and tune the process."""
    _open_missing_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _dispatch(sys.argv[1:] if arguments is None else arguments, owns_process=arguments is None)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        print("Error, interrupted", file=sys.stderr)
        return INTERRUPTED
    except QlangError as error:
        print(f"Error, {error.message}", file=sys.stderr)
        return FAILURE
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            with suppress(OSError):
                print(f"Error, cannot write the output: {error.strerror}", file=sys.stderr, flush=True)
        # Python flushes once more at exit, which would fail again.
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return FAILURE


def _open_missing_streams() -> None:
    """Python has None for a stream that the shell closed. Results then fail to be written; messages are dropped."""
    for name, access, mode in (("stdin", os.O_RDONLY, "r"), ("stdout", os.O_RDONLY, "w"), ("stderr", os.O_WRONLY, "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode))


def _dispatch(arguments: Sequence[str], owns_process: bool) -> int:
    if owns_process:
        collect_seldom()
    if arguments and arguments[0] in SUBCOMMANDS:
        return int(importlib.import_module(f"qlang.frontends.{arguments[0]}").main(list(arguments[1:])))
    parser = _parser()
    options = parser.parse_args(_with_code_attached(arguments))
    if options.files and options.code is not None:
        parser.error("give a file or -e, not both")
    if len(options.files) > 1 and not options.check:
        parser.error("only --check takes several files")
    is_script = owns_process and not (options.check or options.debug or _wants_repl(options))
    return _run(options, continue_under_supervision() if is_script else None)


def _wants_repl(options: argparse.Namespace) -> bool:
    return (options.interactive or (options.code is None and not options.files)) and sys.stdin.isatty()


def _with_code_attached(arguments: Sequence[str]) -> list[str]:
    """argparse would take the code in `-e -x` for an option."""
    joined = list(arguments)
    if "-e" in joined[:-1] and joined[(position := joined.index("-e")) + 1].startswith("-"):
        joined[position : position + 2] = ["-e" + joined[position + 1]]
    return joined


def _sources(options: argparse.Namespace) -> list[Program]:
    if options.code is not None:
        return [Program([decode_source(os.fsencode(options.code), "<-e>")])]
    files = options.files or ([] if sys.stdin.isatty() and not options.check else [Path("-")])
    return [load_program(sys.stdin.buffer.read(), "<stdin>") if str(p) == "-" else load_file(p) for p in files]


def _run(options: argparse.Namespace, before_statement: Callable[[Span], None] | None) -> int:
    try:
        init_files = [(path, load_file(path)) for path in options.init]
        sources = _sources(options)
    except OSError as error:
        print(f"Error, cannot read {error.filename}: {error.strerror}", file=sys.stderr)
        return WRONG_CALL
    except QlangError as error:
        Interpreter().report(error)
        return FAILURE
    maple = options.maple or any(map(is_maple_file, options.files)) or any(source.is_worksheet for source in sources)
    interpreter = Interpreter(quaternions=not maple, debug=options.debug, allow_system=options.allow_system)
    interpreter.before_statement = before_statement
    interpreter.session.include_path += options.include
    interpreter.session.limits.update(options.limit)
    if options.check:
        return _check(interpreter, sources)
    if sys.stdout.isatty():
        interpreter.width = os.get_terminal_size().columns or None

    def start() -> None:
        try:
            interpreter.initialise(init_files)
        except (QlangError, ParseError) as error:
            interpreter.report(error)
            raise QuitSignal(FAILURE) from None
        for source in sources:
            interpreter.run(source, options.keep_going)

    if _wants_repl(options):
        from qlang.frontends.repl import repl

        return repl(interpreter, start)
    try:
        start()
        if options.interactive:
            interpreter.run(decode_source(sys.stdin.buffer.read(), "<stdin>"), keep_going=True)
    except QuitSignal as signal:
        return signal.status or (FAILURE if interpreter.error_count and not options.interactive else SUCCESS)
    return FAILURE if interpreter.error_count else SUCCESS


def _check(interpreter: Interpreter, sources: Sequence[Program]) -> int:
    for source in sources:
        for item in interpreter.statements(source):
            if isinstance(item, ParseError):
                interpreter.report(item)
    return FAILURE if interpreter.error_count else SUCCESS
