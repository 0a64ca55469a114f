"""Greatest common divisors and least common multiples, on either side.

Every result is normal: monic, or positive. d is a right divisor of f, and f a left multiple of d,
when f = q*d. Unless `plain` asks for Euclid's algorithm, the ring may use a fast path of its own, with the same result.
"""

from __future__ import annotations

from qlang.algebra.euclidean.row_operations import normalized, reduced
from qlang.algebra.progress import remainder_reached
from qlang.algebra.rings.protocols import E, EuclideanRing


def gcrd(ring: EuclideanRing[E], *elements: E, plain: bool = False) -> E:
    """The greatest common right divisor. It is zero only if every element is."""
    divisor = ring.zero
    for element in elements:
        divisor = _gcrd_of_two(ring, element, divisor, plain)
    return divisor


def gcld(ring: EuclideanRing[E], *elements: E, plain: bool = False) -> E:
    """The greatest common left divisor. It is zero only if every element is."""
    opposite = ring.opposite()
    return opposite.to_opposite(gcrd(opposite, *map(ring.to_opposite, elements), plain=plain))


def lclm(ring: EuclideanRing[E], *elements: E, plain: bool = False) -> E:
    """The least common left multiple, m = a*f = b*g. It is zero if any element is."""
    if not all(elements):
        return ring.zero
    multiple = ring.one
    for element in elements:
        multiple = _least_multiple_of_two(ring, multiple, element, plain)
        multiple = ring.normalizer(multiple) * multiple
    return multiple


def lcrm(ring: EuclideanRing[E], *elements: E, plain: bool = False) -> E:
    """The least common right multiple, m = f*a = g*b. It is zero if any element is."""
    opposite = ring.opposite()
    return opposite.to_opposite(lclm(opposite, *map(ring.to_opposite, elements), plain=plain))


def extended_gcrd(ring: EuclideanRing[E], f: E, g: E, plain: bool = False) -> tuple[E, E, E]:
    """Return (d, s, t) with s*f + t*g = d, the GCRD; s and t are Euclid's small cofactors."""
    if not plain and f and g and (found := ring.fast_extended_gcrd(f, g)) is not None:
        return found
    (d, s, t), _ = bezout_rows(ring, f, g)
    return d, s, t


def extended_gcld(ring: EuclideanRing[E], f: E, g: E, plain: bool = False) -> tuple[E, E, E]:
    """Return (d, s, t) with f*s + g*t = d, the GCLD."""
    opposite = ring.opposite()
    d, s, t = map(opposite.to_opposite, extended_gcrd(opposite, ring.to_opposite(f), ring.to_opposite(g), plain))
    return d, s, t


def bezout_rows(ring: EuclideanRing[E], f: E, g: E) -> tuple[list[E], list[E]]:
    """Return [d, s, t] and [0, u, v]: the unimodular [[s, t], [u, v]] takes (f, g) to (GCRD, 0)."""
    return _euclid(ring, [f, ring.one, ring.zero], [g, ring.zero, ring.one])


def _gcrd_of_two(ring: EuclideanRing[E], f: E, g: E, plain: bool) -> E:
    if not plain and f and g and (found := ring.fast_gcrd(f, g)) is not None:
        return found
    (divisor,), _ = _euclid(ring, [f], [g])
    return divisor


def _least_multiple_of_two(ring: EuclideanRing[E], f: E, g: E, plain: bool) -> E:
    """An LCLM of nonzero elements, not yet normal."""
    if not plain and (found := ring.fast_lclm(f, g)) is not None:
        return found
    _, (_, cofactor) = _euclid(ring, [f, ring.one], [g, ring.zero])
    return cofactor * f


def _euclid(ring: EuclideanRing[E], upper: list[E], lower: list[E]) -> tuple[list[E], list[E]]:
    """Combine two rows until the lower starts with zero and the upper with a normal element."""
    while lower[0]:
        # Normal remainders keep the coefficients at the size of subresultants.
        lower = normalized(ring, lower, 0)
        upper, lower = lower, reduced(ring, upper, lower, 0)
        remainder_reached(lower[0])
    return normalized(ring, upper, 0), lower
