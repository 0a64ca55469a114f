"""The equation A*X*B = C, for X over the rational functions H(x) or over the polynomials H[x].

Take any G and H with A*G*A = A and B*H*B = B. Over H(x) there is a solution just when G*C*H is one, and
then the solutions are G*C*H + Y - (G*A)*Y*(B*H) for all Y.
"""

from __future__ import annotations

from typing import NamedTuple

from qlang.algebra.errors import AlgebraError, NoAnswerError
from qlang.algebra.euclidean.popov import popov_rows
from qlang.algebra.euclidean.row_operations import working_rows
from qlang.algebra.matrices.pseudoinverse import (
    RationalMatrix,
    in_lowest_terms,
    over_quaternions,
    pseudoinverse,
    scaled,
)
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS

_Matrix = RingMatrix[QuaternionPolynomial]


class GeneralSolution(NamedTuple):
    """The solutions are particular + Y - left*Y*right, for every Y over the domain that was asked for."""

    particular: RationalMatrix
    left: RationalMatrix
    right: RationalMatrix


def solve_two_sided(a: _Matrix, b: _Matrix, c: _Matrix, polynomial: bool = False) -> GeneralSolution:
    """Over H(x) the particular solution is the one of least norm. With `polynomial`, all three are polynomial."""
    a, b, c = map(over_quaternions, (a, b, c))
    if c.shape != (a.shape[0], b.shape[1]):
        raise AlgebraError("A . X . B is {} x {}, but C is {} x {}".format(a.shape[0], b.shape[1], *c.shape))
    if polynomial:
        mirrored, g_scale = _basis_inverse(a.adjoint())
        g, (h, h_scale) = mirrored.adjoint(), _basis_inverse(b)
    else:
        (g, g_scale), (h, h_scale) = pseudoinverse(a), pseudoinverse(b)
    particular = in_lowest_terms(g @ c @ h, g_scale * h_scale)
    if a @ particular.numerator @ b != scaled(c, particular.denominator):
        raise NoAnswerError("A . X . B = C has no solution")
    if polynomial and particular.denominator.degree() > 0:
        raise NoAnswerError("A . X . B = C has no polynomial solution, though it has one in rational functions")
    return GeneralSolution(particular, in_lowest_terms(g @ a, g_scale), in_lowest_terms(b @ h, h_scale))


def _basis_inverse(b: _Matrix) -> RationalMatrix:
    """An H with B*H*B = B for which B*H is polynomial, so that G*C*H is polynomial if any solution is.

    T*B is a basis of the rows of B over H[x], so B = W*T*B with a polynomial W. For H = pinv(T*B)*T, B*H is W*T.
    """
    height, width = b.shape
    rows = [row for row in popov_rows(QUATERNION_POLYNOMIALS, working_rows(b, True), width) if any(row[:width])]
    inverse, denominator = pseudoinverse(RingMatrix(b.ring, (row[:width] for row in rows), width))
    return RationalMatrix(inverse @ RingMatrix(b.ring, (row[width:] for row in rows), height), denominator)
