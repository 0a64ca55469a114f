"""The Popov form of a polynomial matrix: the basis of least degree for its rows or its columns.

The pivot of a row is the last of its entries of highest degree. A matrix is in row Popov form when

- its nonzero rows come first, in rising order of (degree, column of the pivot);
- each pivot is monic, and of higher degree than every other entry of its column.

The column form is the adjoint of the row form of the adjoint. Each is unique.
"""

from __future__ import annotations

from collections.abc import Sequence

from qlang.algebra.errors import AlgebraError
from qlang.algebra.euclidean.row_operations import Reduction, normalized, reduced, reduction_of, working_rows
from qlang.algebra.progress import counted
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import E, PolynomialRing, Ring


def row_popov(matrix: RingMatrix[E], transform: bool = False) -> Reduction[E]:
    """The row Popov form P, and on request a unimodular U with P = U*A."""
    rows = popov_rows(polynomial_ring(matrix.ring), working_rows(matrix, transform), matrix.shape[1])
    return reduction_of(matrix, rows, transform)


def column_popov(matrix: RingMatrix[E], transform: bool = False) -> Reduction[E]:
    """The column Popov form P, and on request a unimodular U with P = A*U."""
    return row_popov(matrix.adjoint(), transform).adjoint()


def is_row_popov(matrix: RingMatrix[E]) -> bool:
    """Whether the matrix meets the definition above. Raises AlgebraError unless its entries are polynomials."""
    ring = polynomial_ring(matrix.ring)
    live = [row for row in matrix.rows if any(row)]
    pivots = [row_pivot(ring, row) for row in live]
    return (
        list(matrix.rows[: len(live)]) == live
        and pivots == sorted(pivots)
        and all(ring.is_normal(row[column]) for row, (_, column) in zip(live, pivots, strict=True))
        and all(sum(ring.degree(row[column]) >= degree for row in live) == 1 for degree, column in pivots)
    )


def is_column_popov(matrix: RingMatrix[E]) -> bool:
    """Whether the adjoint is in row Popov form, so that zero columns come last."""
    return is_row_popov(matrix.adjoint())


def popov_rows(ring: PolynomialRing[E], rows: list[list[E]], width: int) -> list[list[E]]:
    """Bring the first `width` columns to row Popov form; the other columns follow along.

    This is Mulders and Storjohann's reduction: of two rows whose pivots share a column, the lower in
    degree reduces the other, which lowers that row's (degree, pivot column).
    """
    basis: dict[int, list[E]] = {}
    zero_rows = []
    for row in counted("Popov vector", rows):
        while any((row := popov_remainder(ring, row, basis))[:width]):
            _, column = row_pivot(ring, row[:width])
            displaced = basis.get(column)
            basis[column] = normalized(ring, row, column)
            if displaced is None:
                break
            row = displaced
        else:
            zero_rows.append(row)
    finished: dict[int, list[E]] = {}
    for column in sorted(basis, key=lambda column: (ring.degree(basis[column][column]), column)):
        finished[column] = popov_remainder(ring, basis[column], finished)
    return [*finished.values(), *zero_rows]


def popov_remainder(ring: PolynomialRing[E], row: list[E], basis: dict[int, list[E]]) -> list[E]:
    """Reduce the row, highest terms first, until it is below each pivot in that pivot's column."""
    while reducible := [
        (degree, column)
        for column, pivot_row in basis.items()
        if (degree := ring.degree(row[column])) >= ring.degree(pivot_row[column])
    ]:
        _, column = max(reducible)
        row = reduced(ring, row, basis[column], column)
    return row


def row_pivot(ring: PolynomialRing[E], row: Sequence[E]) -> tuple[int, int]:
    """The degree and the column of the pivot."""
    return max((ring.degree(entry), column) for column, entry in enumerate(row))


def polynomial_ring(ring: Ring[E]) -> PolynomialRing[E]:
    """The same ring, for an algorithm that needs degrees. Raises AlgebraError if it has none."""
    if not isinstance(ring, PolynomialRing):
        raise AlgebraError(f"the Popov form needs a ring of polynomials, not {ring.name}")
    return ring
