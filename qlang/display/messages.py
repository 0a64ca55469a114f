"""Errors and warnings as text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from qlang.display.linear import Printer
from qlang.support.errors import QlangError
from qlang.syntax.source import ParseError, Span
from qlang.terms.values import Name, Symbol, Value, sequence

if TYPE_CHECKING:
    from qlang.runtime.session import Session


_PLACEHOLDER = re.compile(r"%(%|-?\d)")
_LONGEST_VALUE = 300
_LONGEST_LINE = 160
_UNPRINTABLE = dict.fromkeys([*range(32), *range(127, 160)], " ")
# For causes that many commands report, some from the algebra layer, whose errors carry no hints.
_HINTS = {
    " is not a polynomial": "a polynomial is a sum of terms such as (1 + 2j)*x^3, with no denominator or function",
    " of the zero polynomial": "the input is 0 once it is expanded; test for that first, with expand(p) = 0",
    "of type Matrix, but received": "a Matrix is written <1, 2; 3, 4> or Matrix([[1, 2], [3, 4]]), and named with :=",
}


def ordinal(number: int) -> str:
    """1st, 2nd, 3rd, 4th and so on."""
    return f"{number}{'th' if 10 < number % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def format_message(session: Session | None, message: str, values: Sequence[Value]) -> str:
    """`%1` is the first value, `%-1` that value as an ordinal, and `%0` all of them."""
    printer = Printer(session)

    def filled(match: re.Match[str]) -> str:
        position = 0 if match[1] == "%" else abs(int(match[1]))
        if match[1] == "%" or position > len(values):
            return "%" if match[1] == "%" else match[0]
        value = values[position - 1] if position else sequence(values)
        if match[1].startswith("-") and type(value) is int:
            return ordinal(value)
        # In "received "text"" the quotes are the point; elsewhere a string is part of the sentence.
        if type(value) is str and not message[: match.start()].endswith(("received ", "string ")):
            return value
        try:
            text = value.name if isinstance(value, Symbol) else printer.text(value)
        except Exception:
            # A ModulePrint may fail, and nothing is left to catch an error in the report of an error.
            return "(a value that cannot be shown)"
        return text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + " ..."

    return _PLACEHOLDER.sub(filled, message) if values else message


def _marked_line(span: Span) -> list[str]:
    line = span.source.typed_line(span.line).translate(_UNPRINTABLE)
    column, length = span.column - 1, span.end - span.start
    if len(line) > _LONGEST_LINE:
        cut = max(column - _LONGEST_LINE // 2, 0)
        line, column = "..." * bool(cut) + line[cut : cut + _LONGEST_LINE], column - cut + 3 * bool(cut)
    marks = "^" * max(min(length, len(line) - column), 1)
    return [f"  {span.source.name}:{span.line}:{span.column}", f"    {line}", f"    {' ' * column}{marks}"]


def describe_error(session: Session, error: QlangError | ParseError) -> str:
    """The whole report: the message, then the underlined source and a hint where there are any."""
    if isinstance(error, ParseError):
        headline = f"Error, {error.message}"
    else:
        if isinstance(culprit := error.procedure, Symbol):
            name = culprit.name
        else:
            name = Printer(session).text(culprit) if isinstance(culprit, Name) else "unknown"
        place = "" if culprit is None else f"(in {name}) "
        headline = f"Error, {place}{format_message(session, error.message, error.values)}"
    lines = [headline, *(_marked_line(error.span) if error.span else [])]
    hint = error.hint or next((hint for cause, hint in _HINTS.items() if cause in error.message), None)
    return "\n".join(lines if hint is None else [*lines, f"  hint: {hint}"])
