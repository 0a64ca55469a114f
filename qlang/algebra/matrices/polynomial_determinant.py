"""The polynomial determinant of a square matrix over H[x], Pereira and Rocha's Pdet.

For a triangular matrix it is the product of the norms t*conjugate(t) of the diagonal, and it is multiplicative. So it
is the determinant of the complex adjoint: a real polynomial that is nowhere negative on the real line.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from qlang.algebra.errors import AlgebraError
from qlang.algebra.real.polynomial_matrices import RealRepresentation
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial

PolynomialMatrix = RingMatrix[QuaternionPolynomial]


def polynomial_determinant(matrix: PolynomialMatrix) -> fmpq_poly:
    """Pdet, by interpolation: at a real point its square is the determinant of the real representation."""
    height, width = matrix.shape
    if height != width:
        raise AlgebraError(f"the polynomial determinant needs a square matrix, but this one is {height} x {width}")
    if height <= 1:
        return matrix.rows[0][0].norm() if height else fmpq_poly(1)
    degree = min(
        sum(max(0, *(entry.degree() for entry in line)) for line in lines) for lines in (matrix.rows, matrix.columns)
    )
    image, points = RealRepresentation(matrix, 4), range(-degree, degree + 1)
    squares = [image.at(point).det() for point in points]
    return _through(points, [fmpq(square.p.isqrt(), square.q.isqrt()) for square in squares])


def _through(points: range, values: Sequence[fmpq]) -> fmpq_poly:
    """Newton's interpolation."""
    result, vanishing = fmpq_poly(), fmpq_poly(1)
    for point, value in zip(points, values, strict=True):
        result += vanishing * ((value - result(point)) / vanishing(point))
        vanishing *= fmpq_poly([-point, 1])
    return result
