"""The Smith form from the minors, and the test on the minors that rules out equivalence to it."""

from __future__ import annotations

from itertools import pairwise

from qlang.algebra.multivariate.determinants import minors, rank
from qlang.algebra.multivariate.groebner import generates_unit_ideal
from qlang.algebra.multivariate.matrices import Polynomial, PolynomialMatrix, ring_of


def determinantal_divisors(matrix: PolynomialMatrix) -> list[Polynomial]:
    """The monic gcd of the minors of each order, up to the rank."""
    ring = ring_of(matrix)
    return [ring.monic(ring.gcd(minors(matrix, order))) for order in range(1, rank(matrix) + 1)]


def invariant_factors(matrix: PolynomialMatrix) -> list[Polynomial]:
    """The nonzero diagonal entries of the Smith form: the quotients of consecutive determinantal divisors."""
    return [b / a for a, b in pairwise([ring_of(matrix).one, *determinantal_divisors(matrix)])]


def obstructing_order(matrix: PolynomialMatrix) -> int | None:
    """The least order whose minors, divided by their gcd, have a common zero.

    Equivalent matrices have the same ideals of minors, and those of a Smith form are principal.
    """
    ring = ring_of(matrix)
    for order in range(1, rank(matrix) + 1):
        found = [minor for minor in minors(matrix, order) if minor]
        common = ring.gcd(found)
        if not generates_unit_ideal(minor / common for minor in found):
            return order
    return None


def is_smith(matrix: PolynomialMatrix) -> bool:
    """Whether the matrix is diagonal, with monic entries that each divide the next, and its zeros last."""
    ring = ring_of(matrix)
    diagonal = [matrix.rows[n][n] for n in range(min(matrix.shape))]
    return matrix == ring.diagonal([ring.monic(entry) for entry in diagonal], matrix.shape) and all(
        not b or (a and not b % a) for a, b in pairwise(diagonal)
    )
