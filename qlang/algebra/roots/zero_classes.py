"""Where the zeros of a quaternion polynomial lie, with its coefficients on the left.

The class of a + b*i is the set of all a + b*u with u a pure unit quaternion. Write p = c * p1, with c
the content. Each real root of c is a zero of p, and so is the whole class of each other root of c: a
sphere. Every further zero is alone in the class of a root of the norm of p1, which has no real roots.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq_poly

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.euclidean.divisors import gcrd
from qlang.algebra.growth import expect_factoring
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS


class NormFactor(NamedTuple):
    """An irreducible factor of the norm of p1, and the monic right factor of p1 that has that norm."""

    norm: fmpq_poly
    multiplicity: int
    right_factor: QuaternionPolynomial


class ZeroClasses(NamedTuple):
    """The monic irreducible factors of c, with their multiplicities, and those of the norm of p1."""

    real_factors: list[tuple[fmpq_poly, int]]
    norm_factors: list[NormFactor]

    def isolated_factors(self) -> list[NormFactor]:
        """The norm factors whose zeros do not lie on a sphere of zeros."""
        return [f for f in self.norm_factors if all(f.norm != real for real, _ in self.real_factors)]


def zero_classes(polynomial: QuaternionPolynomial) -> ZeroClasses:
    """Factor the content and the norm of the primitive part. Raises NoAnswerError for the zero polynomial."""
    if not polynomial:
        raise NoAnswerError("every quaternion is a zero of the zero polynomial")
    content = polynomial.content()
    primitive = polynomial.right_quotient(QuaternionPolynomial(content))
    norm_factors = [
        NormFactor(norm, multiplicity, gcrd(QUATERNION_POLYNOMIALS, primitive, QuaternionPolynomial(norm)))
        for norm, multiplicity in irreducible_factors(primitive.norm())
    ]
    return ZeroClasses(irreducible_factors(content), norm_factors)


def irreducible_factors(polynomial: fmpq_poly) -> list[tuple[fmpq_poly, int]]:
    """The monic irreducible factors and their multiplicities, by degree and then by coefficients."""
    expect_factoring(polynomial)
    _, factors = polynomial.factor(monic=True)
    return sorted(factors, key=lambda pair: (pair[0].degree(), pair[0].coeffs()))
