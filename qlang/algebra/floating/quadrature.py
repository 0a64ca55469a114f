"""Integrals by the tanh-sinh rule, which copes with singular ends, on pieces that are halved where it fails."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from flint import acb, arb, ctx

Integrand = Callable[[arb], acb]

_MOST_SAMPLES = 60_000
# A node comes no closer to an end than 2^(-CLOSENESS*bits), relative to the width of its piece.
CLOSENESS = 12


class NoConvergence(Exception):
    """The integral did not reach its accuracy within the limits on samples and pieces. It may diverge."""


class _Piece(NamedTuple):
    low: arb
    high: arb
    value: acb
    # The integral of the absolute value.
    mass: arb
    error: arb


@lru_cache(maxsize=2**15)
def _node(index: int, level: int, precision: int) -> tuple[arb, arb]:
    """The distance from the end of [0, 1], and the weight."""
    t = arb(index) / 2**level
    distance = 1 / (1 + (arb.pi() * t.sinh()).exp())
    return distance.mid(), (arb.pi() * t.cosh() * distance * (1 - distance)).mid()


class _Quadrature:
    def __init__(self, function: Integrand, bits: int) -> None:
        self.function = function
        self.bits = bits
        self.tolerance = arb(2) ** -bits
        self.samples = 0

    def _side(self, end: arb, width: arb, level: int, mass: arb) -> tuple[acb, arb, arb]:
        """The new nodes of a level towards one end: their sum, their mass, and the size of what was left out."""
        total, added, last, small = acb(), arb(), arb.pos_inf(), 0
        nearest, negligible = arb(2) ** (-CLOSENESS * self.bits), self.tolerance**2 / 2**20
        for index in count(1, 1 if level == 1 else 2):
            distance, weight = _node(index, level, ctx.prec)
            if distance < nearest:
                break
            self.samples += 1
            if not (term := self.function((end + width * distance).mid()) * weight).is_finite():
                return total, added, last if distance < self.tolerance.sqrt() else arb.pos_inf()
            last = abs(term).upper()
            total, added = total + term, added + last
            small = small + 1 if distance < self.tolerance and last <= (mass + added) * negligible else 0
            if small == 2:
                break
        return total, added, last

    def piece(self, low: arb, high: arb) -> _Piece:
        width = high - low
        total = self.function(((low + high) / 2).mid()) * arb.pi() / 4
        value, mass, error, omitted = acb(), abs(total).upper(), arb.pos_inf(), arb()
        for level in range(1, self.bits.bit_length() + 1):
            omitted = arb()
            for end, inwards in ((low, width), (high, -width)):
                more, added, rest = self._side(end, inwards, level, mass)
                total, mass, omitted = total + more, mass + added, omitted + rest
            if not (total.is_finite() and omitted.is_finite()):
                return _Piece(low, high, acb(), arb(), arb.pos_inf())
            previous, value = value, total * width / 2**level
            error = (abs(value - previous) + omitted * width).upper()
            if level > 3 and error <= abs(value) * self.tolerance / 8:
                break
        return _Piece(low, high, value.mid(), (mass * width / 2**level).mid(), error)

    def run(self, low: arb, high: arb) -> acb:
        pieces = [self.piece(low, high)]
        while True:
            value, error = sum([p.value for p in pieces], acb()), sum([p.error for p in pieces], arb())
            if error <= abs(value) * self.tolerance:
                return value
            if abs(value) + error <= sum([p.mass for p in pieces], arb()) * self.tolerance**2:
                return acb()
            worst = max(pieces, key=lambda p: p.error)
            if self.samples > _MOST_SAMPLES * (1 + self.bits // 100) or len(pieces) > 6 * self.bits:
                raise NoConvergence
            middle = ((worst.low + worst.high) / 2).mid()
            pieces = [p for p in pieces if p is not worst] + [
                self.piece(worst.low, middle),
                self.piece(middle, worst.high),
            ]


def integrate(function: Integrand, low: arb, high: arb, bits: int) -> acb:
    """The integral to `bits` bits. Either end may be infinite. The working precision must exceed CLOSENESS*bits."""
    if low > high:
        return -integrate(function, high, low, bits)
    if low == high:
        return acb()
    if low.is_finite() and high.is_finite():
        return _Quadrature(function, bits).run(low, high)
    if low.is_finite() or high.is_finite():
        end, sign = (low, 1) if low.is_finite() else (high, -1)
        return integrate(lambda u: function((end + sign * u / (1 - u)).mid()) / (1 - u) ** 2, arb(), arb(1), bits)
    # Each half must converge by itself.
    left, right = integrate(function, low, arb(), bits), integrate(function, arb(), high, bits)
    return acb() if abs(left + right) < abs(left) * arb(2) ** -bits else left + right
