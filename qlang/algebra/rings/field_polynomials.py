"""K[x], where K is Q or GF(p) with parameters and algebraic numbers, and the quaternions over K[x]."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.rings.extension_field import Polynomial, Tower, degree_in, leading_in
from qlang.algebra.rings.hamilton import hamilton_product
from qlang.algebra.rings.protocols import CommutativeRing, PolynomialRing


@dataclass(frozen=True, slots=True)
class FieldPolynomial:
    """top/bottom in lowest terms, with a monic bottom in the parameters alone. Equal values have equal parts."""

    top: Polynomial
    bottom: Polynomial
    tower: Tower = field(compare=False, repr=False)

    def _cancelled(self, top: Polynomial, bottom: Polynomial) -> FieldPolynomial:
        if not bottom.is_one() and not (common := top.gcd(bottom)).is_one():
            top, bottom = top / common, bottom / common
        return FieldPolynomial(top, bottom, self.tower)

    def __add__(self, other: FieldPolynomial, /) -> FieldPolynomial:
        if self.bottom == other.bottom:
            return self._cancelled(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return self._cancelled(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __sub__(self, other: FieldPolynomial, /) -> FieldPolynomial:
        return self + -other

    def __mul__(self, other: FieldPolynomial, /) -> FieldPolynomial:
        return self._cancelled(self.tower.reduce(self.top * other.top), self.bottom * other.bottom)

    def __neg__(self) -> FieldPolynomial:
        return FieldPolynomial(-self.top, self.bottom, self.tower)

    def __bool__(self) -> bool:
        return not self.top.is_zero()


class FieldPolynomials(CommutativeRing[FieldPolynomial], PolynomialRing[FieldPolynomial]):
    """x is the first variable of the FLINT context. The tower's relations must be irreducible and free of x."""

    def __init__(self, context: Any, tower: Tower, name: str = "K[x]") -> None:
        self.name = name
        self.tower = tower
        self._unit = context.constant(1)
        self.zero = FieldPolynomial(context.constant(0), self._unit, tower)
        self.one = FieldPolynomial(self._unit, self._unit, tower)

    def element(self, top: Polynomial, bottom: Polynomial | None = None) -> FieldPolynomial:
        """top/bottom, where any x in the bottom must cancel."""
        reduce = self.tower.reduce
        top, bottom = self.tower.rationalized(reduce(top), self._unit if bottom is None else reduce(bottom))
        if degree_in(bottom, 0) > 0:
            raise NoAnswerError("the quotient is not a polynomial")
        return FieldPolynomial(top, bottom, self.tower)

    def degree(self, a: FieldPolynomial, /) -> int:
        return degree_in(a.top, 0) if a else -1

    def right_quotient(self, f: FieldPolynomial, g: FieldPolynomial, /) -> FieldPolynomial:
        if not g:
            raise NoAnswerError("division by zero")
        if self.degree(f) < self.degree(g):
            return self.zero
        unit = self.normalizer(g)
        monic = unit * g
        multiplier, quotient, _ = self.tower.pseudo_divide(f.top, monic.top, 0)
        return self.element(quotient * monic.bottom, multiplier * f.bottom) * unit

    def normalizer(self, a: FieldPolynomial, /) -> FieldPolynomial:
        return self.element(a.bottom, leading_in(a.top, 0)) if a else self.one

    def coefficient(self, a: FieldPolynomial, degree: int) -> FieldPolynomial:
        """The coefficient of x^degree. The degree must be at least that of a."""
        return self.element(leading_in(a.top, 0), a.bottom) if a and self.degree(a) == degree else self.zero


@dataclass(frozen=True, slots=True)
class FieldQuaternion:
    """The components of 1, i, j and k."""

    parts: tuple[FieldPolynomial, ...]

    def __add__(self, other: FieldQuaternion, /) -> FieldQuaternion:
        return FieldQuaternion(tuple(a + b for a, b in zip(self.parts, other.parts, strict=True)))

    def __sub__(self, other: FieldQuaternion, /) -> FieldQuaternion:
        return self + -other

    def __mul__(self, other: FieldQuaternion, /) -> FieldQuaternion:
        return FieldQuaternion(hamilton_product(self.parts, other.parts))

    def __neg__(self) -> FieldQuaternion:
        return FieldQuaternion(tuple(-part for part in self.parts))

    def __bool__(self) -> bool:
        return any(self.parts)


class FieldQuaternions(PolynomialRing[FieldQuaternion]):
    """H[x] over a field K of real numbers and real parameters, so that only zero has the norm zero."""

    def __init__(self, centre: FieldPolynomials) -> None:
        self.name = f"the quaternions over {centre.name}"
        self.centre = centre
        self.zero = FieldQuaternion((centre.zero,) * 4)
        self._units = [
            FieldQuaternion(tuple(centre.one if n == unit else centre.zero for n in range(4))) for unit in range(4)
        ]
        self.one = self._units[0]

    def degree(self, a: FieldQuaternion, /) -> int:
        return max(map(self.centre.degree, a.parts))

    def right_quotient(self, f: FieldQuaternion, g: FieldQuaternion, /) -> FieldQuaternion:
        if self.degree(f) < self.degree(g):
            return self.zero
        norm = sum((part * part for part in g.parts), self.centre.zero)
        return FieldQuaternion(
            tuple(self.centre.right_quotient(part, norm) for part in (f * self.to_opposite(g)).parts)
        )

    def normalizer(self, a: FieldQuaternion, /) -> FieldQuaternion:
        if not a:
            return self.one
        degree = self.degree(a)
        leading = FieldQuaternion(tuple(self.centre.coefficient(part, degree) for part in a.parts))
        return self.right_quotient(self.one, leading)

    def ideal_multipliers(self, b: FieldQuaternion, /) -> Sequence[FieldQuaternion]:
        return self._units

    def is_commutative(self) -> bool:
        return False

    def opposite(self) -> Self:
        return self

    def to_opposite(self, a: FieldQuaternion, /) -> FieldQuaternion:
        return FieldQuaternion((a.parts[0], *(-part for part in a.parts[1:])))
