"""What an algorithm may ask of a ring.

Only right division is a primitive. A ring's `mirror` reverses products, so each left-sided
algorithm is the right-sided one between two mirrors, and each column form is a row form.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, Self, TypeVar, runtime_checkable


class RingElement(Protocol):
    """Elements bring their own arithmetic and equality. Zero alone is false."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __bool__(self) -> bool: ...


E = TypeVar("E", bound=RingElement)


class EuclideanRing(Protocol[E]):
    """A domain, perhaps not commutative, with division on both sides."""

    name: str
    zero: E
    one: E
    central_basis: Sequence[E]
    """Units that span the ring over its centre, `one` first: only `one` if the ring is commutative."""

    def size(self, a: E, /) -> int:
        """The Euclidean measure: least for zero, next for the units, and lower for a proper divisor."""

    def right_quotient(self, f: E, g: E, /) -> E:
        """The q for which f - q*g is smaller than g, and is the same for every f of one class modulo g.

        Raises NoAnswerError if g is zero.
        """

    def normalizer(self, a: E, /) -> E:
        """The unit u that makes u*a normal (monic, or positive); `one` for zero."""

    def mirror(self, a: E, /) -> E:
        """An additive involution with mirror(a*b) = mirror(b)*mirror(a) that keeps size and normality.

        It is conjugation on H[x], and the identity on every commutative ring.
        """

    def right_divmod(self, f: E, g: E, /) -> tuple[E, E]:
        """Return (q, r) with f = q*g + r."""
        quotient = self.right_quotient(f, g)
        return quotient, f - quotient * g

    def left_divmod(self, f: E, g: E, /) -> tuple[E, E]:
        """Return (q, r) with f = g*q + r."""
        quotient, remainder = self.right_divmod(self.mirror(f), self.mirror(g))
        return self.mirror(quotient), self.mirror(remainder)

    def is_unit(self, a: E, /) -> bool:
        return self.size(a) == self.size(self.one)

    def is_normal(self, a: E, /) -> bool:
        return self.normalizer(a) == self.one

    def __repr__(self) -> str:
        return self.name


@runtime_checkable
class PolynomialRing(EuclideanRing[E], Protocol[E]):
    """Polynomials in one central variable over a field or a skew field."""

    def degree(self, a: E, /) -> int:
        """The degree, which is -1 for zero."""

    def size(self, a: E, /) -> int:
        return self.degree(a)
