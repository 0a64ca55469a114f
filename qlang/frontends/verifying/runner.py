"""Running one cell, and judging what it showed."""

from __future__ import annotations

import decimal
import io
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from qlang.display.linear import Printer
from qlang.display.messages import describe_error
from qlang.display.plots.values import Plot
from qlang.frontends.running.interpreter import Interpreter
from qlang.frontends.verifying.outcome import Outcome, Status, has_result
from qlang.runtime.registry import GLOBAL_COMMANDS
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, QuitSignal, not_implemented
from qlang.syntax import nodes
from qlang.syntax.parser import parse_statements
from qlang.syntax.source import ParseError, Source
from qlang.terms.values import NULL, Value, items_of
from qlang.worksheets.checking.cell_results import Shown, compare_results
from qlang.worksheets.checking.computed import snapshot
from qlang.worksheets.checking.equality import Comparer, Verdict
from qlang.worksheets.checking.forms import NotComparableError, reason_for
from qlang.worksheets.checking.stored import stored_values
from qlang.worksheets.model import Cell

_LONGEST_TEXT = 2000
_MOST_PRINTED = 10**7
_STATUSES: dict[Verdict, tuple[Status, str]] = {
    Verdict.SAME: ("same", ""),
    Verdict.OTHER_FORM: ("other form", ""),
    Verdict.UNPROVED: ("cannot compare", "neither proved equal nor shown to differ"),
    Verdict.DIFFERENT: ("different", ""),
}


def command_of(node: nodes.Node) -> str:
    """What a statement mainly does: `solve` for `s := solve(e)`, and `[solve]` for `[solve(e)]`."""
    match node:
        case nodes.Assignment():
            return command_of(node.value)
        case nodes.Call(function=nodes.Index(base=function)) | nodes.Call(function=function):
            return getattr(function, "name", "(call)")
        case nodes.ListOf(items=(nodes.Call() as call,)):
            return f"[{command_of(call)}]"
        case nodes.Binary(operator="assuming"):
            return command_of(node.left)
        case nodes.Binary():
            return f"({node.operator})"
    return f"({type(node).__name__.lower()})"


def _text(values: Sequence[Value], printed: str) -> str:
    lines = [Printer().text(value) for value in values[:_LONGEST_TEXT]] + [printed.strip()] * bool(printed.strip())
    text = "\n".join(lines)
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + " ..."


def _words(text: str) -> list[str]:
    """Printed text apart from its spacing and line breaks."""
    return re.findall(r"[\w.]+|\S", text.replace("\\\n", ""))


class CellRunner(Interpreter):
    """An interpreter that changes nothing outside itself, and keeps what a cell shows."""

    def __init__(self, path: Path) -> None:
        super().__init__(quaternions=False, stderr=io.StringIO(), read_only=True)
        self.path = path
        self.session.directory = path.absolute().parent
        # Proofs must not see the worksheet's assignments, nor disturb them.
        self._prover = Session(Interpreter(stdout=io.StringIO(), stderr=io.StringIO(), read_only=True), False)
        self._begin(records=False)

    def _begin(self, records: bool) -> None:
        self.records = records
        self.shown: list[Shown] = []
        self.printed = io.StringIO()
        self.command = self.why_not_comparable = ""

    def show(self, value: Value, assigned_to: Value = None) -> None:
        has_plot = any(type(item) is Plot for item in items_of(value))
        if not self.records or self.initialising or has_plot or (value == NULL and assigned_to is None):
            return
        try:
            self.shown.append(Shown(snapshot(value), self.command))
        except (NotComparableError, QlangError) as error:
            self.why_not_comparable = reason_for(error)

    def write(self, text: str) -> None:
        if self.records and not self.initialising and self.printed.tell() < _MOST_PRINTED:
            self.printed.write(text)

    def warn(self, message: str, *values: Value) -> None:
        """Warnings are not results."""

    def show_help(self, topic: str, search: bool) -> None:
        """Maple opens help in a window of its own."""

    def run_cell(self, cell: Cell, records: bool, may_start: Callable[[int], bool]) -> str:
        """The error that ended the cell, if one did. `may_start` is asked before each statement."""
        self._begin(records)
        decimal.setcontext(self.session.context)
        source = Source(cell.code, f"cell {cell.number}", self.path)
        try:
            for position, item in enumerate(parse_statements(source, [])):
                if not may_start(position):
                    break
                self.command = "" if isinstance(item, ParseError) else command_of(item.statement)
                self._execute(item, shows=True)
        except QuitSignal:
            pass
        except (QlangError, ParseError) as error:
            return describe_error(self.session, error).partition("\n")[0][:_LONGEST_TEXT]
        return ""

    def judge(self, cell: Cell, rtables: Mapping[str, str], outcome: Outcome) -> None:
        """Fills in the outcome step by step, so that a time limit leaves what is known by then."""
        if not has_result(cell):
            return
        digits, printed = self.session.context.prec, self.printed.getvalue()
        stored_text = "\n".join(output.text for output in cell.stored if output.kind == "printed")
        outcome.got = _text([result.value for result in self.shown], printed)
        try:
            readings = stored_values([output for output in cell.stored if output.kind == "value"], rtables, digits)
            outcome.expected = _text(readings[-1], stored_text)
            if self.why_not_comparable:
                raise NotComparableError(self.why_not_comparable)
        except NotComparableError as error:
            outcome.reason = str(error)
            return
        verdict = Verdict.DIFFERENT
        if _words(stored_text) == _words(printed):
            with decimal.localcontext():
                verdict = self._compare(readings, cell.code, outcome)
        elif not readings[0] and not printed:
            # With prettyprint off, Maple prints its results as text.
            as_text = "\n".join(Printer(exact=True).text(result.value) for result in self.shown)
            verdict = Verdict.SAME if _words(as_text) == _words(stored_text) else verdict
        if verdict.matches or not outcome.failure:
            outcome.status, outcome.reason = _STATUSES[verdict]

    def _compare(self, readings: Sequence[Sequence[Value]], code: str, outcome: Outcome) -> Verdict:
        comparer = Comparer(self.session.context.prec, self._prove)
        aliases = {snapshot(value): snapshot(name) for value, name in self.session.aliases.items()}
        verdict = Verdict.DIFFERENT
        for stored in readings:
            if (verdict := min(verdict, compare_results(comparer, stored, self.shown, code, aliases))).matches:
                return verdict
        if not outcome.failure and len(self.shown) > 1:
            for value, result in zip(readings[-1], self.shown, strict=False):
                if not compare_results(comparer, [value], [result], code, aliases).matches:
                    outcome.command = result.command
                    break
        return verdict

    def _prove(self, name: str, *arguments: Value) -> Value:
        if name not in GLOBAL_COMMANDS:
            raise not_implemented(name)
        return self._prover.call_named(name, *arguments)
