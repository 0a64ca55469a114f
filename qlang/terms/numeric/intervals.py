"""Intervals of the real line with exact ends, which may be open or infinite."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple


class End(NamedTuple):
    # The only floats are the two infinities.
    at: Fraction | float
    closed: bool

    @property
    def is_infinite(self) -> bool:
        return isinstance(self.at, float)

    def plus(self, other: End) -> End:
        if self.is_infinite or other.is_infinite:
            return self if self.is_infinite else other
        return End(self.at + other.at, self.closed and other.closed)

    def times(self, other: End) -> End:
        if not self.at or not other.at:
            return End(Fraction(0), CLOSED_ZERO in (self, other))
        if self.is_infinite or other.is_infinite:
            return TOP if (self.at > 0) == (other.at > 0) else BOTTOM
        return End(self.at * other.at, self.closed and other.closed)

    def power(self, exponent: int) -> End:
        return End(self.at**exponent, self.closed)


BOTTOM, TOP = End(-math.inf, False), End(math.inf, False)
CLOSED_ZERO, OPEN_ZERO = End(Fraction(0), True), End(Fraction(0), False)


def _as_low(end: End) -> tuple[Fraction | float, bool]:
    return end.at, not end.closed


@dataclass(frozen=True)
class Interval:
    """Its arithmetic gives an interval that holds every possible result, and `&` intersects."""

    low: End = BOTTOM
    high: End = TOP

    @staticmethod
    def closed(low: Fraction | int, high: Fraction | int) -> Interval:
        return Interval(End(Fraction(low), True), End(Fraction(high), True))

    @staticmethod
    def hull(*ends: End) -> Interval:
        return Interval(min(ends, key=_as_low), max(ends))

    @property
    def signs(self) -> set[int]:
        present = {
            -1: self.low.at < 0,
            0: _as_low(self.low) <= (0, False) and self.high >= (0, True),
            1: self.high.at > 0,
        }
        return {sign for sign, found in present.items() if found}

    @property
    def is_empty(self) -> bool:
        low, high = self.low, self.high
        return low.at > high.at or (low.at == high.at and not (low.closed and high.closed))

    def __add__(self, other: Interval) -> Interval:
        return Interval(self.low.plus(other.low), self.high.plus(other.high))

    def __mul__(self, other: Interval) -> Interval:
        return Interval.hull(*[a.times(b) for a in (self.low, self.high) for b in (other.low, other.high)])

    def __and__(self, other: Interval) -> Interval:
        return Interval(max(self.low, other.low, key=_as_low), min(self.high, other.high))

    def __pow__(self, exponent: int) -> Interval:
        if exponent < 0:
            return (self**-exponent)._reciprocal()
        middle = [CLOSED_ZERO] if 0 in self.signs else []
        return Interval.hull(self.low.power(exponent), self.high.power(exponent), *middle)

    def _reciprocal(self) -> Interval:
        if {-1, 1} <= self.signs:
            return LINE
        pole = TOP if 1 in self.signs else BOTTOM
        ends = (self.low, self.high)
        return Interval.hull(*[OPEN_ZERO if e.is_infinite else e.power(-1) if e.at else pole for e in ends])

    def integers(self) -> Interval:
        """The smallest interval with the same integers."""
        low, high = self.low, self.high
        if not low.is_infinite:
            low = End(Fraction(math.ceil(low.at) if low.closed else math.floor(low.at) + 1), True)
        if not high.is_infinite:
            high = End(Fraction(math.floor(high.at) if high.closed else math.ceil(high.at) - 1), True)
        return Interval(low, high)

    def same_signs(self) -> Interval:
        """Every number that has the sign of a member."""
        signs = self.signs
        zero = End(Fraction(0), 0 in signs)
        return Interval(BOTTOM if -1 in signs else zero, TOP if 1 in signs else zero)

    def same_signs_up_to_one(self) -> Interval:
        return self.same_signs() & Interval.closed(-1, 1)


LINE, POSITIVE, NONNEGATIVE = Interval(), Interval(OPEN_ZERO), Interval(CLOSED_ZERO)
