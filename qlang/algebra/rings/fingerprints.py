"""A hash of a quaternion polynomial: its value at one point modulo a prime.

It can be computed from FLINT's polynomials or from a list of terms, so that both forms of one value hash alike.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import nmod, nmod_poly

from qlang.algebra.rings.quaternion import Rational
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial

_PRIME = 2**61 - 1
_POINT = nmod(1_234_567_890_123_457, _PRIME)


def fingerprint(polynomial: QuaternionPolynomial) -> tuple[int, ...] | None:
    """The four components of the value. None if the prime divides a denominator."""
    if not all(part.denom() % _PRIME for part in polynomial.parts):
        return None
    return tuple(int(nmod_poly(part.numer(), _PRIME)(_POINT) / part.denom()) for part in polynomial.parts)


def fingerprint_of_terms(terms: Iterable[tuple[Rational, int, int]]) -> tuple[int, ...] | None:
    """Like `fingerprint`, from the coefficient, the number of the unit and the degree of each term."""
    values = [nmod(0, _PRIME)] * 4
    for coefficient, unit, degree in terms:
        if not coefficient.denominator % _PRIME:
            return None
        values[unit] += _POINT ** (degree % (_PRIME - 1)) * coefficient.numerator / coefficient.denominator
    return tuple(map(int, values))
