"""Dates in the Gregorian calendar and in UTC."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from qlang.runtime.objects.dates import Date, moment_of
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Word
from qlang.support.errors import QlangError, not_implemented
from qlang.terms.values import Value

if TYPE_CHECKING:
    from datetime import datetime


_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "date": 86400, "day": 86400, "week": 604800}
_MONTHS = {"month": 1, "year": 12}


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
    return Date(moment_of(parts or datetime.now(UTC).timetuple()[:6]))


def _reader(name: str, description: str, example: str, read: Callable[[datetime], Value]) -> None:
    def command(*date: Value) -> Value:
        return read(moment_of(date))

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

    moment_of((year, month, 1))
    return calendar.monthrange(year, month)[1]


@builtin(
    'Calendar:-AdjustDateField(date, "field", amount)',
    {'Calendar:-AdjustDateField(Date(2024, 1, 31), "month", 1)': "Date(2024, 2, 29, 12, 0, 0)"},
)
def adjust_date_field(date: Value, field: Word, amount: int) -> Date:
    """A Date that is later by an amount of "year", "month", "week", "date" (days), "hour", "minute" or "second"."""
    from datetime import timedelta

    moment = moment_of((date,))
    if field in _MONTHS:
        year, month = divmod(12 * moment.year + moment.month - 1 + amount * _MONTHS[field], 12)
        return Date(moment.replace(day=min(moment.day, days_in_month(year, month + 1)), year=year, month=month + 1))
    if field not in _SECONDS:
        raise not_implemented("adjusting the field %1", field)
    try:
        return Date(moment + timedelta(seconds=amount * _SECONDS[field]))
    except OverflowError:
        raise QlangError("the result is no date in the years 1 to 9999") from None
