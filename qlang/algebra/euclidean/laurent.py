"""Laurent polynomials: a ring of polynomials in t, with t made a unit.

Finitely many generalized polynomials, whose exponents are rational, always lie in such a ring, with
t a root of their variable. Normal elements and remainders do not depend on which root is taken,
so neither do the Smith and Hermite forms.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Generic, Self

from qlang.algebra.errors import CannotComputeError, NoAnswerError
from qlang.algebra.euclidean.hermite import row_hermite
from qlang.algebra.euclidean.row_operations import Reduction
from qlang.algebra.euclidean.smith import SmithDecomposition, smith
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import E, EuclideanRing, PolynomialRing


@dataclass(frozen=True)
class Laurent(Generic[E]):
    """body * t^order, where t does not divide the body. Zero has order 0."""

    ring: LaurentRing[E] = field(compare=False, repr=False)
    body: E
    order: int

    def __add__(self, other: Laurent[E], /) -> Laurent[E]:
        if not self or not other:
            return self or other
        low = min(self.order, other.order)
        return self.ring.element(self.polynomial(-low) + other.polynomial(-low), low)

    def __sub__(self, other: Laurent[E], /) -> Laurent[E]:
        return self + -other

    def __mul__(self, other: Laurent[E], /) -> Laurent[E]:
        if not self or not other:
            return self.ring.zero
        return Laurent(self.ring, self.body * other.body, self.order + other.order)

    def __neg__(self) -> Laurent[E]:
        return Laurent(self.ring, -self.body, self.order)

    def __bool__(self) -> bool:
        return bool(self.body)

    def polynomial(self, shift: int = 0) -> E:
        """The product with t^shift, which must have no negative exponent."""
        return self.body * self.ring.power(self.order + shift) if self else self.body


class LaurentRing(EuclideanRing[Laurent[E]]):
    """Normal elements are monic with lowest exponent 0. A remainder by one has exponents in [0, its degree)."""

    def __init__(self, base: PolynomialRing[E], variable: E) -> None:
        """The variable must be central in the base ring."""
        if base.opposite() is not base:
            raise CannotComputeError(f"negative powers are not implemented over {base.name}")
        self.base = base
        self._variable = variable
        self.name = f"{base.name}[1/x]"
        self.zero = Laurent(self, base.zero, 0)
        self.one = Laurent(self, base.one, 0)

    def power(self, exponent: int) -> E:
        """t^exponent in the base ring."""
        if exponent < 0:
            raise NoAnswerError("a negative power is not a polynomial")
        result = self.base.one
        for bit in f"{exponent:b}":
            result = result * result * self._variable if bit == "1" else result * result
        return result

    def element(self, polynomial: E, shift: int = 0) -> Laurent[E]:
        """polynomial * t^shift."""
        if not polynomial:
            return self.zero
        step = 1
        while step:
            quotient, remainder = self.base.right_divmod(polynomial, self.power(step))
            if remainder:
                step //= 2
            else:
                polynomial, shift, step = quotient, shift + step, 2 * step
        return Laurent(self, polynomial, shift)

    def matrix(self, polynomials: RingMatrix[E], shift: int = 0) -> RingMatrix[Laurent[E]]:
        """polynomials * t^shift."""
        rows = ([self.element(entry, shift) for entry in row] for row in polynomials.rows)
        return RingMatrix(self, rows, polynomials.shape[1])

    def size(self, a: Laurent[E], /) -> int:
        return self.base.degree(a.body)

    def right_quotient(self, f: Laurent[E], g: Laurent[E], /) -> Laurent[E]:
        if not g:
            raise NoAnswerError("division by zero")
        # The negative powers go first, by division of power series; the rest is a polynomial.
        depth = max(0, -f.order)
        low = self._truncated(f.body * self._series_inverse(g.body, depth), depth)
        rest = f - self.element(low * g.body, -depth)
        high = self.base.right_quotient(rest.polynomial(), g.body)
        return self.element(low, -depth - g.order) + self.element(high, -g.order)

    def normalizer(self, a: Laurent[E], /) -> Laurent[E]:
        return Laurent(self, self.base.normalizer(a.body), -a.order)

    def ideal_multipliers(self, b: Laurent[E], /) -> Sequence[Laurent[E]]:
        return [Laurent(self, unit, 0) for unit in self.base.ideal_multipliers(b.body)]

    def is_commutative(self) -> bool:
        return self.base.is_commutative()

    def opposite(self) -> Self:
        return self

    def to_opposite(self, a: Laurent[E], /) -> Laurent[E]:
        return Laurent(self, self.base.to_opposite(a.body), a.order)

    def _truncated(self, a: E, length: int) -> E:
        return self.base.right_divmod(a, self.power(length))[1]

    def _series_inverse(self, a: E, length: int) -> E:
        """The inverse modulo t^length, by Newton's iteration."""
        if length <= 1:
            return self.base.normalizer(self._truncated(a, 1))
        half = self._series_inverse(a, (length + 1) // 2)
        return self._truncated(half + half - half * a * half, length)


def laurent_smith(
    ring: LaurentRing[E], polynomials: RingMatrix[E], shift: int, transforms: bool = False, normalize: bool = True
) -> SmithDecomposition[Laurent[E]]:
    """The Smith form of polynomials * t^shift, by the transfer of Kures and Skula.

    Without `normalize` it is the form of the polynomials, whose entries may keep a power of t.
    """
    found = smith(polynomials, transforms)
    form = ring.matrix(found.form)
    height, width = form.shape
    units = [ring.normalizer(form.rows[n][n]) if normalize and n < width else ring.one for n in range(height)]
    scaling = RingMatrix.diagonal(ring, units)
    if found.left is None or found.right is None:
        return SmithDecomposition(scaling @ form, None, None)
    return SmithDecomposition(scaling @ form, scaling @ ring.matrix(found.left, -shift), ring.matrix(found.right))


def laurent_hermite(
    ring: LaurentRing[E], polynomials: RingMatrix[E], shift: int, transform: bool = False
) -> Reduction[Laurent[E]]:
    """The row Hermite form of polynomials * t^shift. That of the polynomials is already triangular."""
    first = row_hermite(polynomials, transform)
    second = row_hermite(ring.matrix(first.form), transform)
    if first.transform is None or second.transform is None:
        return second
    return Reduction(second.form, second.transform @ ring.matrix(first.transform, -shift))
