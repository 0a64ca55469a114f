"""Greatest common divisors and least common multiples, on either side.

Every result is normal: monic, or positive. d is a right divisor of f, and f a left multiple of d,
when f = q*d. Unless `plain` asks for Euclid's algorithm, FLINT does the polynomials over Q and GF(p), and
`modular_divisors` the large ones over Q(i) and H. The results are the same.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq_poly, fmpz_mod_poly, nmod_poly

from qlang.algebra.euclidean.modular_divisors import modular_extended_gcrd, modular_gcrd, modular_lclm
from qlang.algebra.euclidean.row_operations import normalized, reduced
from qlang.algebra.growth import expect_cofactors
from qlang.algebra.progress import remainder_reached
from qlang.algebra.rings.protocols import E, EuclideanRing
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial

_COMMUTATIVE_IN_FLINT = (fmpq_poly, nmod_poly, fmpz_mod_poly)
# Below this degree Euclid's algorithm has too few steps for its coefficients to swell.
_MODULAR_DEGREE = 8
_LONG_QUOTIENT = 1000


def gcrd(ring: EuclideanRing[E], *elements: E, plain: bool = False) -> E:
    """The greatest common right divisor. It is zero only if every element is."""
    divisor = ring.zero
    for element in elements:
        divisor = _gcrd_of_two(ring, element, divisor, plain)
    return divisor


def gcld(ring: EuclideanRing[E], *elements: E, plain: bool = False) -> E:
    """The greatest common left divisor. It is zero only if every element is."""
    return ring.mirror(gcrd(ring, *map(ring.mirror, elements), plain=plain))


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
    return ring.mirror(lclm(ring, *map(ring.mirror, elements), plain=plain))


def extended_gcrd(ring: EuclideanRing[E], f: E, g: E, plain: bool = False) -> tuple[E, E, E]:
    """Return (d, s, t) with s*f + t*g = d, the GCRD; s and t are Euclid's small cofactors."""
    d, s, t = _bezout(ring, f, g, plain)
    return d, s, t


def extended_gcld(ring: EuclideanRing[E], f: E, g: E, plain: bool = False) -> tuple[E, E, E]:
    """Return (d, s, t) with f*s + g*t = d, the GCLD."""
    d, s, t = map(ring.mirror, extended_gcrd(ring, ring.mirror(f), ring.mirror(g), plain))
    return d, s, t


def bezout_rows(ring: EuclideanRing[E], f: E, g: E) -> tuple[list[E], list[E]]:
    """Return [d, s, t] and [0, u, v]: the unimodular [[s, t], [u, v]] takes (f, g) to (GCRD, 0)."""
    return _euclid(ring, [f, ring.one, ring.zero], [g, ring.zero, ring.one])


def _suits_primes(f: object, g: object) -> bool:
    if not isinstance(f, QuaternionPolynomial) or not isinstance(g, QuaternionPolynomial):
        return False
    degree = min(f.degree(), g.degree())
    # The work grows with the square of the number of primes, so huge numbers in short polynomials are left to GMP.
    return degree >= _MODULAR_DEGREE and max(f.height_bits(), g.height_bits()) <= 4 * degree**3


def _has_long_quotient(f: object, g: object) -> bool:
    """Whether Euclid's first quotient, which a GCRD does not need, may be far larger than both."""
    if not isinstance(f, QuaternionPolynomial) or not isinstance(g, QuaternionPolynomial):
        return False
    return min(f.degree(), g.degree()) > 0 and abs(f.degree() - g.degree()) > _LONG_QUOTIENT


def _gcrd_of_two(ring: EuclideanRing[Any], f: Any, g: Any, plain: bool) -> Any:
    if not plain and isinstance(f, _COMMUTATIVE_IN_FLINT) and f and g:
        return f.gcd(g)
    if not plain and (_suits_primes(f, g) or _has_long_quotient(f, g)):
        return modular_gcrd(f, g)
    (divisor,), _ = _euclid(ring, [f], [g])
    return divisor


def _least_multiple_of_two(ring: EuclideanRing[Any], f: Any, g: Any, plain: bool) -> Any:
    """Of nonzero elements, and not yet normal."""
    if not plain and isinstance(f, _COMMUTATIVE_IN_FLINT):
        return f * (g // f.gcd(g))
    if not plain and _suits_primes(f, g):
        return modular_lclm(f, g)
    _, (_, cofactor) = _euclid(ring, [f, ring.one], [g, ring.zero])
    return cofactor * f


def _bezout(ring: EuclideanRing[Any], f: Any, g: Any, plain: bool) -> Sequence[Any]:
    # Where one divides the other, FLINT may choose other cofactors than Euclid.
    if not plain and isinstance(f, _COMMUTATIVE_IN_FLINT):
        if 0 <= (degree := f.gcd(g).degree()) < min(f.degree(), g.degree()):
            if isinstance(f, fmpq_poly):
                expect_cofactors(f, g, degree)
            return tuple(f.xgcd(g))
    if not plain and _suits_primes(f, g):
        return modular_extended_gcrd(f, g)
    return bezout_rows(ring, f, g)[0]


def _euclid(ring: EuclideanRing[E], upper: list[E], lower: list[E]) -> tuple[list[E], list[E]]:
    """Combine two rows until the lower starts with zero and the upper with a normal element."""
    while lower[0]:
        # Normal remainders keep the coefficients at the size of subresultants.
        lower = normalized(ring, lower, 0)
        upper, lower = lower, reduced(ring, upper, lower, 0)
        remainder_reached(lower[0])
    return normalized(ring, upper, 0), lower
