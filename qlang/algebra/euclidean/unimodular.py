"""Rank, and invertibility over the ring itself."""

from __future__ import annotations

from qlang.algebra.euclidean.hermite import fastest_hermite_rows
from qlang.algebra.euclidean.popov import popov_rows
from qlang.algebra.euclidean.row_operations import working_rows
from qlang.algebra.real.polynomial_matrices import RealRepresentation
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import E, EuclideanRing, PolynomialRing, euclidean_ring


def rank(matrix: RingMatrix[E]) -> int:
    """The number of rows independent over the ring acting on the left, or of columns on the right."""
    image = RealRepresentation.of(matrix)
    if image is not None and image.rank_lower_bound() == min(matrix.shape):
        return min(matrix.shape)
    return len(_row_basis(matrix))


def is_unimodular(matrix: RingMatrix[E]) -> bool:
    """Whether the matrix is square and has an inverse with entries in the ring."""
    height, width = matrix.shape
    if height != width:
        return False
    if (image := RealRepresentation.of(matrix)) is not None:
        return image.is_unimodular()
    return RingMatrix(matrix.ring, _row_basis(matrix), width) == RingMatrix.identity(matrix.ring, width)


def compressed_rows(ring: EuclideanRing[E], rows: list[list[E]], width: int) -> list[list[E]]:
    """The ring's cheapest normal form: in the first `width` columns, a basis and then zero rows."""
    if isinstance(ring, PolynomialRing):
        return popov_rows(ring, rows, width)
    return fastest_hermite_rows(ring, rows, width)


def _row_basis(matrix: RingMatrix[E]) -> list[list[E]]:
    rows = compressed_rows(euclidean_ring(matrix.ring), working_rows(matrix, transform=False), matrix.shape[1])
    return [row for row in rows if any(row)]
