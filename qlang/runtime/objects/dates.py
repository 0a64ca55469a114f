"""A date as a value."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qlang.support.errors import QlangError
from qlang.terms.values import Compound, Value, inert

if TYPE_CHECKING:
    from datetime import datetime

    from qlang.terms.printing import LinePrinter, Piece


class Date(Compound):
    """A moment in UTC. Its operands are the year, month, day, hour, minute and second."""

    scalar = False

    def __init__(self, moment: datetime) -> None:
        self.moment = moment

    def children(self) -> Sequence[Value]:
        return self.moment.timetuple()[:6]

    def with_children(self, children: Sequence[Value]) -> Value:
        return Date(moment_of(children))

    def linear_text(self, printer: LinePrinter) -> Piece:
        return printer.piece(inert("Date", *self.children()))


def moment_of(parts: Sequence[Value]) -> datetime:
    """From a Date, or from a year, a month, a day and perhaps a time."""
    from datetime import datetime

    if len(parts) == 1 and isinstance(parts[0], Date):
        return parts[0].moment
    if not 3 <= len(parts) <= 6 or any(type(part) is not int for part in parts):
        raise QlangError("expected a Date, or a year, a month and a day, but received %1", tuple(parts))
    try:
        return datetime(*((*parts, 12) if len(parts) == 3 else parts))
    except (ValueError, OverflowError):
        raise QlangError("%1 is no date in the years 1 to 9999", tuple(parts)) from None
