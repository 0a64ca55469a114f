"""What an algorithm may ask of a ring.

Only right division is a primitive. The opposite ring multiplies in the other order, so each left-sided algorithm is
the right-sided one run there, and each column form is a row form there.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic, Protocol, Self, TypeVar

from qlang.algebra.errors import AlgebraError, CannotComputeError


class RingElement(Protocol):
    """Elements bring their own arithmetic and equality. Zero alone is false."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __bool__(self) -> bool: ...


E = TypeVar("E", bound=RingElement)


class Ring(ABC, Generic[E]):
    """An associative ring with 1, which is all that a matrix needs."""

    name: str
    zero: E
    one: E
    component_count: int | None = None
    """1, 2 or 4 in Q[x], Q(i)[x] and H[x]. Such a ring's matrices go to FLINT by way of their real representation."""

    @abstractmethod
    def is_commutative(self) -> bool: ...

    @abstractmethod
    def opposite(self) -> Self:
        """This ring with products reversed, up to isomorphism. Its own opposite is this ring again.

        A ring with an involution, such as conjugation on H[x], can serve as its own opposite.
        """

    @abstractmethod
    def to_opposite(self, a: E, /) -> E:
        """The image in `opposite()`, whose own `to_opposite` leads back.

        The map keeps sums and reverses products. In a Euclidean ring it also keeps size and normality.
        """

    def __repr__(self) -> str:
        return self.name


class CommutativeRing(Ring[E]):
    """A ring that is its own opposite, by the identity map."""

    def is_commutative(self) -> bool:
        return True

    def opposite(self) -> Self:
        return self

    def to_opposite(self, a: E, /) -> E:
        return a


class EuclideanRing(Ring[E]):
    """A domain, perhaps not commutative, with division on both sides."""

    @abstractmethod
    def size(self, a: E, /) -> int:
        """The Euclidean measure: least for zero, next for the units, and lower for a proper divisor."""

    @abstractmethod
    def right_quotient(self, f: E, g: E, /) -> E:
        """The q for which f - q*g is smaller than g, and is the same for every f of one class modulo g.

        Raises NoAnswerError if g is zero.
        """

    @abstractmethod
    def normalizer(self, a: E, /) -> E:
        """The unit u that makes u*a normal (monic, or positive); `one` for zero."""

    def ideal_multipliers(self, b: E, /) -> Sequence[E]:
        """Elements u whose products u*b generate the two-sided ideal of b as a right ideal.

        A ring that is not commutative must supply them to have a Smith form.
        """
        if not self.is_commutative():
            raise CannotComputeError(f"the Smith form is not implemented over {self.name}")
        return (self.one,)

    def total_divisor_witness(self, a: E, b: E, /) -> E | None:
        """A u such that the nonzero a is no left divisor of u*b. None means that a is a total divisor of b."""
        multipliers = self.ideal_multipliers(b)
        return None if self.is_unit(a) else next((u for u in multipliers if self.left_divmod(u * b, a)[1]), None)

    def right_divmod(self, f: E, g: E, /) -> tuple[E, E]:
        """Return (q, r) with f = q*g + r."""
        quotient = self.right_quotient(f, g)
        return quotient, f - quotient * g

    def left_divmod(self, f: E, g: E, /) -> tuple[E, E]:
        """Return (q, r) with f = g*q + r."""
        opposite = self.opposite()
        quotient, remainder = opposite.right_divmod(self.to_opposite(f), self.to_opposite(g))
        return opposite.to_opposite(quotient), opposite.to_opposite(remainder)

    def is_unit(self, a: E, /) -> bool:
        return self.size(a) == self.size(self.one)

    def is_normal(self, a: E, /) -> bool:
        return self.normalizer(a) == self.one

    # Optional fast paths. None leaves the work to the general algorithm.

    def fast_gcrd(self, f: E, g: E, /) -> E | None:
        """The normal GCRD of nonzero elements."""
        return None

    def fast_lclm(self, f: E, g: E, /) -> E | None:
        """An LCLM of nonzero elements, not necessarily normal."""
        return None

    def fast_extended_gcrd(self, f: E, g: E, /) -> tuple[E, E, E] | None:
        """(d, s, t) with s*f + t*g = d for nonzero f and g, where s and t are the cofactors of Euclid's algorithm."""
        return None

    def fast_hermite_rows(self, rows: list[list[E]], width: int, /) -> list[list[E]] | None:
        """The rows after row operations that bring their first `width` columns to Hermite form."""
        return None

    def fast_smith(self, rows: Sequence[Sequence[E]], transforms: bool, /) -> list[list[list[E]]] | None:
        """[S] for a nonsingular A, or with `transforms` [S, U, V], where S = U*A*V."""
        return None

    def shortened_transform(self, rows: Sequence[Sequence[E]], rank: int, /) -> Sequence[Sequence[E]]:
        """The transform with its entries reduced by the rows after the first `rank`, which span a kernel."""
        return rows


class PolynomialRing(EuclideanRing[E]):
    """Polynomials in one variable over a field or a skew field. The variable need not commute with the coefficients."""

    @abstractmethod
    def degree(self, a: E, /) -> int:
        """The degree, which is -1 for zero."""

    def size(self, a: E, /) -> int:
        return self.degree(a)


def euclidean_ring(ring: Ring[E]) -> EuclideanRing[E]:
    """The same ring, for an algorithm that divides. Raises AlgebraError if it has no division."""
    if not isinstance(ring, EuclideanRing):
        raise AlgebraError(f"division with remainder is needed, and {ring.name} has none")
    return ring
