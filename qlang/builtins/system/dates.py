"""Dates in the Gregorian calendar and in UTC."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Word
from qlang.support.errors import QlangError, not_implemented
from qlang.terms.values import Compound, Value, inert

if TYPE_CHECKING:
    from datetime import datetime

    from qlang.display.linear import Piece, Printer


_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "date": 86400, "day": 86400, "week": 604800}
_MONTHS = {"month": 1, "year": 12}


class Date(Compound):
    scalar = False

    def __init__(self, moment: datetime) -> None:
        self.moment = moment

    def children(self) -> Sequence[Value]:
        return self.moment.timetuple()[:6]

    def with_children(self, children: Sequence[Value]) -> Value:
        return Date(_moment(children))

    def linear_text(self, printer: Printer) -> Piece:
        return printer.piece(inert("Date", *self.children()))


def _moment(parts: Sequence[Value]) -> datetime:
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


@builtin(
    "Date(year, month, day, hour, minute, second)",
    {"Date(2024, 2, 29)": "Date(2024, 2, 29, 12, 0, 0)"},
    also="Calendar:-Today",
    protected=False,
)
def date(*parts: int, timezone: Word = "UTC") -> Date:
    """A moment in UTC: noon if no time is given, and now if nothing is."""
    from datetime import UTC, datetime

    if timezone not in ("UTC", "GMT"):
        raise not_implemented("the time zone %1", timezone)
    return Date(_moment(parts or datetime.now(UTC).timetuple()[:6]))


def _reader(name: str, description: str, example: str, read: Callable[[datetime], Value]) -> None:
    def command(*date: Value) -> Value:
        return read(_moment(date))

    command.__doc__ = description
    builtin(f"{name}(date)", {f"{name}(Date(2024, 3, 10, 14, 5, 9))": example}, protected=False)(command)


_reader("Year", "The year of a Date.", "2024", lambda moment: moment.year)
_reader("Month", "The month of a Date, from 1 to 12.", "3", lambda moment: moment.month)
_reader("DayOfMonth", "The day of a Date, from 1 to 31.", "10", lambda moment: moment.day)
_reader("HourOfDay", "The hour of a Date, from 0 to 23.", "14", lambda moment: moment.hour)
_reader("Minute", "The minute of a Date.", "5", lambda moment: moment.minute)
_reader("Second", "The second of a Date.", "9", lambda moment: moment.second)
_reader("Calendar:-DayOfWeek", "From 1 for Sunday to 7 for Saturday.", "1", lambda moment: moment.isoweekday() % 7 + 1)
_reader("Calendar:-DayOfYear", "From 1 for 1 January.", "70", lambda moment: moment.timetuple().tm_yday)
_reader("Calendar:-IsWeekend", "Whether it is a Saturday or a Sunday.", "true", lambda moment: moment.isoweekday() > 5)


@builtin("Calendar:-IsLeapYear(year)", {"map(Calendar:-IsLeapYear, [1900, 2000, 2024])": "[false, true, true]"})
def is_leap_year(year: int) -> bool:
    """Whether the year has 366 days."""
    import calendar

    return calendar.isleap(year)


@builtin("Calendar:-DaysInYear(year)", {"Calendar:-DaysInYear(2024)": "366"})
def days_in_year(year: int) -> int:
    """365 or 366."""
    return 365 + is_leap_year(year)


@builtin("Calendar:-DaysInMonth(year, month)", {"Calendar:-DaysInMonth(2023, 2)": "28"})
def days_in_month(year: int, month: int) -> int:
    """The number of days in a month."""
    import calendar

    _moment((year, month, 1))
    return calendar.monthrange(year, month)[1]


@builtin(
    'Calendar:-AdjustDateField(date, "field", amount)',
    {'Calendar:-AdjustDateField(Date(2024, 1, 31), "month", 1)': "Date(2024, 2, 29, 12, 0, 0)"},
)
def adjust_date_field(date: Value, field: Word, amount: int) -> Date:
    """A Date that is later by an amount of "year", "month", "week", "date" (days), "hour", "minute" or "second"."""
    from datetime import timedelta

    moment = _moment((date,))
    if field in _MONTHS:
        year, month = divmod(12 * moment.year + moment.month - 1 + amount * _MONTHS[field], 12)
        return Date(moment.replace(day=min(moment.day, days_in_month(year, month + 1)), year=year, month=month + 1))
    if field not in _SECONDS:
        raise not_implemented("adjusting the field %1", field)
    try:
        return Date(moment + timedelta(seconds=amount * _SECONDS[field]))
    except OverflowError:
        raise QlangError("the result is no date in the years 1 to 9999") from None
