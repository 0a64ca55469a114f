"""The one way in for every front end: runs source text, shows results and reports errors."""

from __future__ import annotations

import decimal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple, TextIO, TypeVar

from flint import ctx

from qlang.algebra.growth import size_guard
from qlang.builtins import load_builtins
from qlang.builtins.plotting.showing import show_plots
from qlang.compiler import statements
from qlang.compiler.definitions import own_nodes
from qlang.compiler.expressions import Compiler
from qlang.display import plain_output
from qlang.display.help import help_text, search_text
from qlang.display.messages import describe_error, format_message
from qlang.frontends.running.deep_stack import with_deep_stack
from qlang.frontends.running.garbage_collection import without_collecting
from qlang.frontends.running.likely_mistakes import warn_of_likely_mistakes
from qlang.frontends.running.quaternion_files import MapleFile
from qlang.runtime.exceptions import catchable, record_exception
from qlang.runtime.scopes import Scope
from qlang.runtime.session import Session
from qlang.runtime.state.inputs import Inputs
from qlang.support.errors import QlangError, QuitSignal, ReturnSignal, UnsupportedError
from qlang.support.limits import check_size, current_limits
from qlang.syntax import nodes
from qlang.syntax.files import decode_source, typed_source
from qlang.syntax.parser import parse_statements
from qlang.syntax.source import ParseError, Source, Span
from qlang.terms.arithmetic.real_domains import current_presumptions
from qlang.terms.values import NULL, Value, symbol
from qlang.worksheets.errors import WorksheetError
from qlang.worksheets.files import read_worksheet

Result = TypeVar("Result")

MAPLE_SUFFIXES = frozenset({".mpl", ".mm", ".txt", ".mw", ".mws", ".maple"})


def is_maple_file(path: Path) -> bool:
    """Whether the extension says that the file runs without the Quaternions package."""
    return path.suffix.lower() in MAPLE_SUFFIXES


class Program(NamedTuple):
    """A text, or the cells of a worksheet. A cell that could not be converted is an error in its place."""

    parts: list[Source | ParseError]
    is_worksheet: bool = False


def load_program(data: bytes, name: str, path: Path | None = None) -> Program:
    """Raises QlangError for a worksheet that cannot be read."""
    try:
        sheet = read_worksheet(data, path)
    except WorksheetError as error:
        raise QlangError("cannot read the worksheet %1: %2", name, str(error)) from None
    if sheet is None:
        return Program([decode_source(data, name, path)])
    parts: list[Source | ParseError] = []
    for cell in sheet.cells:
        source = Source(cell.code, f"{name}, cell {cell.number}", path)
        problem = f"this cell could not be converted: {cell.problem}"
        parts.append(ParseError(problem, Span(source, 0, len(cell.code))) if cell.problem else source)
    return Program(parts, is_worksheet=True)


def load_file(path: Path) -> Program:
    """A script or a worksheet, told apart by content. Raises OSError or QlangError."""
    return load_program(path.read_bytes(), str(path), path)


class Interpreter:
    """With `quaternions` off it starts as Maple does. With a `width`, results are drawn for a terminal."""

    def __init__(
        self,
        quaternions: bool = True,
        stdout: TextIO | None = None,
        stderr: TextIO | None = None,
        debug: bool = False,
        allow_system: bool = False,
        read_only: bool = False,
    ) -> None:
        load_builtins()
        self.stdout = stdout or sys.stdout
        self.stderr = stderr or sys.stderr
        self.debug = debug
        self.allow_system = allow_system and not read_only
        # No program is started, no file is changed and the standard input is not read.
        self.read_only = read_only
        self.width: int | None = None
        # Receives each plot that is shown, as PNG, in place of a window.
        self.show_picture: Callable[[bytes], None] | None = None
        # These receive a result (its text, its value, the name assigned to) and an error, in place of the streams.
        self.show_result: Callable[[str, Value, Value], None] | None = None
        self.show_error: Callable[[str], None] | None = None
        # Called before each statement of the input, and of the files that it reads.
        self.before_statement: Callable[[Span], None] | None = None
        # Called after each statement of the input itself, with its result, or None if it failed.
        self.after_input: Callable[[nodes.TopLevel, Value], None] | None = None
        self._depth = 0
        self.error_count = 0
        self._keeps_going = False
        # While an initialisation file runs, nothing is shown.
        self.initialising = False
        self._init_files: Sequence[tuple[Path, Program]] = ()
        # The Maple file that is being read, if the session around it has the Quaternions package.
        self._maple_file: MapleFile | None = None
        self.session = Session(self, quaternions)

    def initialise(self, files: Sequence[tuple[Path, Program]]) -> None:
        """Runs the files silently, now and after each restart. Errors are raised."""
        self._init_files = files
        self.in_session(self.restarted)

    def restarted(self) -> None:
        files, before = self._init_files, (self.initialising, self._keeps_going)
        self.initialising, self._keeps_going = True, False
        try:
            for position, (path, program) in enumerate(files):
                # A restart within a file repeats only the files before it.
                self._init_files = files[:position]
                with self._units_for(path, program), suppress(QuitSignal):
                    self.run_source(program, shows=False)
        finally:
            self._init_files, (self.initialising, self._keeps_going) = files, before
        self.session.dittos[:] = [NULL, NULL, NULL]

    def run(self, source: Program | Source | str, keep_going: bool = False) -> bool:
        """Run a program and report its errors. True if it had none; `quit` raises QuitSignal."""
        program = _as_program(source)
        errors_before, self._keeps_going = self.error_count, keep_going
        try:
            self.in_session(lambda: self._run_reporting(program))
        finally:
            self._keeps_going = False
        return self.error_count == errors_before

    def evaluate(self, source: Source | str) -> Value:
        """The value of a program's last statement, without showing results. Errors are raised."""
        return self.in_session(lambda: self.run_source(_as_program(source), shows=False))

    def in_session(self, work: Callable[[], Result]) -> Result:
        def run() -> Result:
            decimal.setcontext(self.session.context)
            current_limits.set(self.session.limits)
            size_guard.set(check_size)
            current_presumptions.set(self.session.presumptions)
            # FLINT's precision belongs to the process, so a Python program may have lowered it.
            with ctx.workprec(sys.float_info.mant_dig):
                return work()

        return with_deep_stack(run, self.session.limits["maxrecursion"])

    def statements(self, program: Program) -> Iterator[nodes.TopLevel | ParseError]:
        for part in program.parts:
            items = iter([part]) if isinstance(part, ParseError) else self._parsed(part)
            while (item := without_collecting(partial(next, items, None))) is not None:
                yield item

    def _parsed(self, source: Source) -> Iterator[nodes.TopLevel | ParseError]:
        for ambiguity in source.ambiguities:
            self.warn("%1 is a transcript: %2", source.name, ambiguity)
        return parse_statements(source, self.session.include_path, lambda: self.session.limits["maxnesting"])

    def _run_reporting(self, program: Program, shows: bool = True) -> Value:
        result: Value = NULL
        for item in self.statements(program):
            try:
                result = self._execute(item, shows)
            except (QlangError, ParseError) as error:
                self.report(error)
                if not self._keeps_going:
                    break
        return result

    def run_source(self, source: Program | Source, shows: bool = True) -> Value:
        result: Value = NULL
        for item in self.statements(_as_program(source)):
            result = self._execute(item, shows)
        return result

    def _execute(self, item: nodes.TopLevel | ParseError, shows: bool) -> Value:
        if isinstance(item, ParseError):
            raise item
        is_input, result = not self._depth and not self.initialising, None
        try:
            self._depth += 1
            if self.before_statement and (is_input or item.span.source.path):
                self.before_statement(item.span)
            if shows and self.session.has_units:
                warn_of_likely_mistakes(self.session, item)
            result = self._run_statement(item, shows)
        finally:
            self._depth -= 1
            if is_input:
                self.session.state(Inputs).append((item, result is not None))
                if self.after_input:
                    self.after_input(item, result)
        return result

    def _run_statement(self, item: nodes.TopLevel, shows: bool) -> Value:
        try:
            return without_collecting(lambda: self._compile(item, shows and item.shown))([])
        except (QuitSignal, ParseError, BrokenPipeError):
            raise
        except Exception as raised:
            error = catchable(raised) or _unexpected(raised)
            error.__cause__ = error.__cause__ or (None if error is raised else raised)
            record_exception(self.session, error)
            raise error.at(item.statement.span)  # noqa: B904

    def _compile(self, item: nodes.TopLevel, shown: bool) -> Callable[[list[Value]], Value]:
        session, statement = self.session, item.statement
        if isinstance(statement, nodes.Name) and statement.name == "restart":
            statement = nodes.Call(statement.span, statement, ())
        level = session.lookup(symbol("printlevel"))
        # Recording every statement of a long loop for `%` is only worth it if the loop reads it.
        uses_ditto = any(isinstance(node, nodes.Ditto) for node in own_nodes([statement]))
        compiler = Compiler(
            session,
            Scope(None, session.bindings, None, imports=True),
            echo=level if shown and type(level) is int else -1,
            dittos=(lambda frame: session.dittos) if uses_ditto else None,
        )
        code = statements.block(compiler, [statement])

        def run(frame: list[Value]) -> Value:
            result = code(frame)
            if not uses_ditto and not isinstance(statement, nodes.Read):
                statements.record_result(session.dittos, result)
            return result

        return run

    def report(self, error: QlangError | ParseError) -> None:
        self.error_count += 1
        if self.debug:
            import traceback

            traceback.print_exception(error, limit=-40, file=self.stderr)
        (self.show_error or self._write_diagnostic)(describe_error(self.session, error))

    def _write_diagnostic(self, text: str) -> None:
        self.stdout.flush()
        print(text, file=self.stderr, flush=True)

    def show(self, value: Value, assigned_to: Value = None) -> None:
        if self.initialising or (assigned_to is None and show_plots(self.session, value, self.show_picture)):
            return
        if self.width is None:
            text = plain_output.shown(self.session, value, assigned_to)
        else:
            from qlang.frontends.running.terminal_output import terminal_text

            text = terminal_text(self.session, value, assigned_to, self.width, self.stdout)
        self.show_result(text, value, assigned_to) if self.show_result else self.write(text + "\n")

    def write(self, text: str) -> None:
        if not self.initialising:
            self.stdout.write(text)

    def warn(self, message: str, *values: Value) -> None:
        if self.session.shows_warnings and not self.initialising:
            self._write_diagnostic(f"Warning, {format_message(self.session, message, values)}")

    def show_help(self, topic: str, search: bool) -> None:
        self.write((search_text if search else help_text)(topic, self.width) + "\n")

    def read(self, path: Path, shows: bool = True) -> Value:
        path = self.session.path(path)
        try:
            program = load_file(path)
        except OSError as error:
            raise QlangError("unable to read `%1`: %2", str(path), error.strerror or "") from None
        with self._units_for(path, program):
            return (self._run_reporting if self._keeps_going else self.run_source)(program, shows)

    @contextmanager
    def _units_for(self, path: Path, program: Program) -> Iterator[None]:
        """A file runs the way its extension says, and then the package is as it was.

        In a session with the package, a Maple file that writes quaternions keeps J and K as the units.
        """
        session, is_maple = self.session, program.is_worksheet or is_maple_file(path)
        before, after_restart = session.has_units, session.starts_with_quaternions
        outer, bound_before, file = self._maple_file, session.binds_j_and_k, None
        if is_maple and (before or outer):
            file = self._maple_file = MapleFile(session, [part for part in program.parts if isinstance(part, Source)])
        if is_maple or path.suffix.lower() == ".q":
            session.starts_with_quaternions = not is_maple
            session.imports.switch_units(not is_maple, file is not None and file.writes_quaternions())
        try:
            yield
        finally:
            if file and session.binds_j_and_k:
                file.note_definitions()
            self._maple_file, session.starts_with_quaternions = outer, after_restart
            session.imports.switch_units(
                before, bound_before or bool(outer and not before and outer.writes_quaternions())
            )


def _as_program(source: Program | Source | str) -> Program:
    source = typed_source(source) if isinstance(source, str) else source
    return source if isinstance(source, Program) else Program([source])


def _unexpected(raised: Exception) -> QlangError:
    if isinstance(raised, ReturnSignal):
        return QlangError("return out of context")
    if isinstance(raised, MemoryError):
        return QlangError("out of memory")
    if isinstance(raised, OSError):
        return QlangError("%1", raised.strerror or str(raised))
    hint = "this is a fault in qlang; --debug shows where it happened"
    return UnsupportedError("internal error: %1", f"{type(raised).__name__}: {raised}", hint=hint)
