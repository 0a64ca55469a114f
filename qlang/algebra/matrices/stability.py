"""Stability of R(d/dt) w = 0, and of R(shift) w = 0 at the times 0, 1, 2, ..., in rational arithmetic alone.

The boundary of stability is the imaginary axis, or the unit circle. If an irreducible rational polynomial has a zero on
it, its zeros are symmetric about it: either all lie on it, or one lies beyond. So each factor is judged as a whole.
"""

from __future__ import annotations

from enum import Enum

from flint import fmpq_mat, fmpq_poly

from qlang.algebra.euclidean.popov import row_popov
from qlang.algebra.matrices.polynomial_determinant import PolynomialMatrix, polynomial_determinant
from qlang.algebra.real.polynomial_matrices import RealRepresentation
from qlang.algebra.rings.matrix import RingMatrix

_X = fmpq_poly([0, 1])


class Stability(Enum):
    ASYMPTOTIC = "asymptotic"  # Every solution tends to 0.
    MARGINAL = "marginal"  # Every solution is bounded, and some do not tend to 0.
    UNSTABLE = "unstable"


def stability(matrix: PolynomialMatrix, discrete: bool = False) -> Stability:
    """How the solutions of R w = 0 behave as time grows; `discrete` reads the variable as the shift.

    R has any shape. Where its rank is below its width, a component of w is free, and so unbounded.
    """
    height, width = matrix.shape
    if height < width:
        return Stability.UNSTABLE
    if height > width:
        matrix = RingMatrix(matrix.ring, row_popov(matrix).form.rows[:width], width)
    if not (determinant := polynomial_determinant(matrix)):
        return Stability.UNSTABLE
    on_boundary = []
    for factor, multiplicity in determinant.factor()[1]:
        verdict = _in_discrete_time(factor) if discrete else _in_continuous_time(factor)
        if verdict is Stability.UNSTABLE:
            return verdict
        if verdict is Stability.MARGINAL:
            on_boundary.append((factor, multiplicity))
    if not on_boundary:
        return Stability.ASYMPTOTIC
    bounded = all(_is_semisimple(matrix, factor, multiplicity) for factor, multiplicity in on_boundary)
    return Stability.MARGINAL if bounded else Stability.UNSTABLE


def is_hurwitz(polynomial: fmpq_poly) -> bool:
    """Whether all zeros of the nonzero polynomial have a negative real part. Routh's table, as Euclid's algorithm."""
    polynomial = polynomial / polynomial.leading_coefficient()
    upper = (polynomial + polynomial(-_X) * (-1) ** polynomial.degree()) / 2
    lower = polynomial - upper
    while upper.degree() > 0:
        if lower.degree() != upper.degree() - 1 or lower.leading_coefficient() < 0:
            return False
        upper, lower = lower / lower.leading_coefficient(), upper % lower
    return True


def _in_continuous_time(irreducible: fmpq_poly) -> Stability:
    if irreducible(-_X) not in (irreducible, -irreducible):
        return Stability.ASYMPTOTIC if is_hurwitz(irreducible) else Stability.UNSTABLE
    # Hermite and Biehler: an even or odd p has only simple imaginary zeros just when p + p' is Hurwitz.
    return Stability.MARGINAL if is_hurwitz(irreducible + irreducible.derivative()) else Stability.UNSTABLE


def _in_discrete_time(irreducible: fmpq_poly) -> Stability:
    """z = (1 + s)/(1 - s) takes the left half-plane to the unit disc, and infinity to -1."""
    if not irreducible(-1):
        return Stability.MARGINAL
    # z = 2/u - 1 with u = 1 - s; reversing the coefficients inverts the variable.
    return _in_continuous_time(fmpq_poly(irreducible(2 * _X - 1).coeffs()[::-1])(1 - _X))


def _is_semisimple(matrix: PolynomialMatrix, factor: fmpq_poly, multiplicity: int) -> bool:
    """Whether the zeros of a factor of the determinant give no solutions with a power of t.

    That is so when the real representation loses as much rank at them as their multiplicity in its determinant,
    which is twice that in ours. The rank is taken modulo the factor, over Q.
    """
    if multiplicity == 1:
        return True
    degree = factor.degree()
    rows = []
    for row in RealRepresentation(matrix, 4).rows:
        for power in range(degree):
            remainders = [entry.left_shift(power) % factor for entry in row]
            rows.append([remainder[n] for remainder in remainders for n in range(degree)])
    return len(rows) - fmpq_mat(rows).rank() == 2 * multiplicity * degree
