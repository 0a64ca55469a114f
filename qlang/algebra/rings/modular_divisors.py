"""GCRD, LCLM and Bezout's identity in H[x], from Euclid's algorithm modulo primes.

A prime is passed over if a leading coefficient has norm 0 modulo it. For any other, the Sylvester matrix can only
lose rank, so the modular GCRD has at least the true degree. That bound and an exact division prove each result:
a common divisor that reaches the bound is the greatest, and a common multiple of the matching degree the least.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from flint import fmpq_poly, fmpz_poly, nmod, nmod_poly

from qlang.algebra.progress import numbered
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.residues import (
    Residues,
    from_matrix_entries,
    packed,
    split_primes,
    to_matrix_entries,
    unpacked,
)

# A quaternion polynomial modulo a prime: a 2 x 2 matrix, row by row.
_Block = tuple[nmod_poly, nmod_poly, nmod_poly, nmod_poly]


class _Euclid(NamedTuple):
    """The end of Euclid's algorithm modulo a prime: cofactor*f = divisor and annihilator*f = 0, modulo g."""

    divisor: _Block
    cofactor: _Block
    annihilator: _Block
    subresultant: nmod
    """The image of an integer that clears the denominators of all three, once they are normalized."""


def modular_gcrd(f: QuaternionPolynomial, g: QuaternionPolynomial) -> QuaternionPolynomial:
    """The monic GCRD of two nonzero polynomials."""
    f, g = f.primitive(), g.primitive()
    return next(
        d.monic()
        for d in _candidates(f, g, "divisor")
        if d.degree() == 0 or (f.exact_right_quotient(d) is not None and g.exact_right_quotient(d) is not None)
    )


def modular_lclm(f: QuaternionPolynomial, g: QuaternionPolynomial) -> QuaternionPolynomial:
    """A constant multiple of the LCLM of two nonzero polynomials."""
    # The cofactor to be found has the degree of g.
    g, f = sorted((f.primitive(), g.primitive()), key=QuaternionPolynomial.degree)
    multiples = (u * f for u in _candidates(f, g, "annihilator"))
    return next(m for m in multiples if m.exact_right_quotient(g) is not None)


def modular_extended_gcrd(
    f: QuaternionPolynomial, g: QuaternionPolynomial
) -> tuple[QuaternionPolynomial, QuaternionPolynomial, QuaternionPolynomial]:
    """(d, s, t) with s*f + t*g = d for nonzero f and g. s is the only one of degree below deg g - deg d."""
    d, integral = modular_gcrd(f, g), f.primitive()
    scale = integral.leading_coefficient() * f.leading_coefficient().inverse()
    cofactors = (s * scale for s in _candidates(integral, g.primitive(), "cofactor"))
    return next((d, s, t) for s in cofactors if (t := (d - s * f).exact_right_quotient(g)) is not None)


def _candidates(f: QuaternionPolynomial, g: QuaternionPolynomial, wanted: str) -> Iterator[QuaternionPolynomial]:
    """Endless guesses at the `wanted` field of `_Euclid`, over Q, for polynomials with integer components.

    Each has the degree that some prime gave, or for a cofactor at most that. From some point on all are right.
    """
    least_degree, residues, used = inf, Residues(), 0
    integer_parts = [[part.numer() for part in polynomial.parts] for polynomial in (f, g)]
    for prime in numbered("prime", split_primes()):
        upper, lower = (to_matrix_entries([nmod_poly(part, prime) for part in parts], prime) for parts in integer_parts)
        if not _leading_norm(upper, f.degree()) or not _leading_norm(lower, g.degree()):
            continue
        end = _euclid(upper, lower, with_cofactors=wanted != "divisor")
        if end is None or (degree := _degree(end.divisor)) > least_degree:
            continue
        if degree < least_degree:
            least_degree, residues, used = degree, Residues(), 0
        block: _Block = getattr(end, wanted)
        normal = _product(_leading_inverse(end.divisor if wanted == "cofactor" else block), block)
        length = 1 + (degree if wanted == "divisor" else g.degree() - degree)
        image = (packed(from_matrix_entries(normal, prime), length).left_shift(1) + 1) * end.subresultant
        used += 1
        # The subresultant needs half as many primes as fractions of its size do, but the true fractions may be smaller.
        if not residues.include(image):
            yield _polynomial(residues.values, length)
        elif used.bit_count() == 1 and (integers := residues.ratios()) is not None:
            yield _polynomial(integers, length)


def _polynomial(integers: fmpz_poly, length: int) -> QuaternionPolynomial:
    """The polynomial whose denominator is the first integer, and whose four parts are packed after it."""
    parts = (unpacked(integers.right_shift(1), n, length) for n in range(4))
    return QuaternionPolynomial(*(fmpq_poly(part, integers[0]) for part in parts))


def _euclid(upper: _Block, lower: _Block, with_cofactors: bool) -> _Euclid | None:
    """Euclid's algorithm modulo a prime. None if a remainder has a leading coefficient of norm 0."""
    prime = upper[0].modulus()
    zero, one = nmod_poly([], prime), nmod_poly([1], prime)
    cofactor, annihilator = (one, zero, zero, one), (zero, zero, zero, zero)
    high, low = _degree(upper), _degree(lower)
    subresultant = _leading_norm(lower, low)
    while low >= 0:
        if not (norm := _leading_norm(lower, low)):
            return None
        if high >= low:
            quotient = _quotient(upper, lower, max(2 * low - high, 0))
            upper = _less_product(upper, quotient, lower)
            if with_cofactors:
                cofactor = _less_product(cofactor, quotient, annihilator)
        upper, lower, cofactor, annihilator = lower, upper, annihilator, cofactor
        following = _degree(lower)
        subresultant *= norm ** max(high - (following if following >= 0 else low), 0)
        high, low = low, following
    return _Euclid(upper, cofactor, annihilator, subresultant)


def _degree(block: _Block) -> int:
    a, b, c, d = block
    return max(a.degree(), b.degree(), c.degree(), d.degree())


def _leading_norm(block: _Block, degree: int) -> nmod:
    a, b, c, d = block
    return a[degree] * d[degree] - b[degree] * c[degree]


def _leading_inverse(block: _Block) -> _Block:
    degree = _degree(block)
    scale = 1 / _leading_norm(block, degree)
    a, b, c, d = (entry.right_shift(degree) * scale for entry in block)
    return d, -b, -c, a


def _quotient(dividend: _Block, divisor: _Block, unused: int) -> _Block:
    """(dividend * conjugate(divisor)) div norm(divisor), on which the lowest coefficients have no bearing."""
    a, b, c, d = [entry.right_shift(unused) for entry in dividend]
    e, f, g, h = [entry.right_shift(unused) for entry in divisor]
    norm = e * h - f * g
    return (a * h - b * g) // norm, (b * e - a * f) // norm, (c * h - d * g) // norm, (d * e - c * f) // norm


def _product(left: _Block, right: _Block) -> _Block:
    (a, b, c, d), (e, f, g, h) = left, right
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h


def _less_product(block: _Block, left: _Block, right: _Block) -> _Block:
    (a, b, c, d), (e, f, g, h) = block, _product(left, right)
    return a - e, b - f, c - g, d - h
