"""The Hermite form: the triangular basis for the rows or the columns of a matrix.

The pivot of a row is its first nonzero entry. A matrix is in row Hermite form when

- its nonzero rows come first, each with its pivot to the right of the one above;
- each pivot is normal (monic, or positive);
- each entry above a pivot is its own remainder by the pivot: of lower degree, or in [0, pivot).

The column form is the adjoint of the row form of the adjoint. Each is unique.
"""

from __future__ import annotations

from collections.abc import Sequence

from qlang.algebra.euclidean.divisors import bezout_rows
from qlang.algebra.euclidean.row_operations import Reduction, normalized, reduced, reduction_of, working_rows
from qlang.algebra.progress import counted
from qlang.algebra.rings.matrix import RingMatrix, dot
from qlang.algebra.rings.protocols import E, EuclideanRing, euclidean_ring


def row_hermite(matrix: RingMatrix[E], transform: bool = False) -> Reduction[E]:
    """The row Hermite form H, and on request a unimodular U with H = U*A."""
    rows = fastest_hermite_rows(euclidean_ring(matrix.ring), working_rows(matrix, transform), matrix.shape[1])
    return reduction_of(matrix, rows, transform)


def column_hermite(matrix: RingMatrix[E], transform: bool = False) -> Reduction[E]:
    """The column Hermite form H, and on request a unimodular U with H = A*U."""
    return row_hermite(matrix.adjoint(), transform).adjoint()


def is_row_hermite(matrix: RingMatrix[E]) -> bool:
    """Whether the matrix meets the definition above: upper triangular, with its zero rows last."""
    ring = euclidean_ring(matrix.ring)
    live = [row for row in matrix.rows if any(row)]
    columns = [_pivot_column(row) for row in live]
    return (
        list(matrix.rows[: len(live)]) == live
        and columns == sorted(set(columns))
        and all(ring.is_normal(live[n][column]) for n, column in enumerate(columns))
        and not any(
            ring.right_quotient(above[column], live[n][column])
            for n, column in enumerate(columns)
            for above in live[:n]
        )
    )


def is_column_hermite(matrix: RingMatrix[E]) -> bool:
    """Whether the adjoint is in row Hermite form: lower triangular, with remainders by left division."""
    return is_row_hermite(matrix.adjoint())


def fastest_hermite_rows(ring: EuclideanRing[E], rows: list[list[E]], width: int) -> list[list[E]]:
    """Like `hermite_rows`, by the ring's own fast path if it has one. The transform may then be another."""
    found = ring.fast_hermite_rows(rows, width)
    return hermite_rows(ring, rows, width) if found is None else found


def hermite_rows(ring: EuclideanRing[E], rows: list[list[E]], width: int) -> list[list[E]]:
    """Bring the first `width` columns to row Hermite form; the other columns follow along.

    The order of work is Kannan and Bachem's: each step gives the Hermite form of the rows so far.
    Those forms are unique, so their entries cannot swell as those of plain elimination do.
    """
    basis: dict[int, list[E]] = {}
    zero_rows = []
    for row in counted("Hermite row", rows):
        while any(row[:width]):
            column = _pivot_column(row)
            if column not in basis:
                basis[column] = normalized(ring, row, column)
                break
            row = reduced(ring, row, basis[column], column)
            if row[column]:
                basis[column], row = _combined(ring, basis[column], row, column)
        else:
            zero_rows.append(row)
        basis = dict(sorted(basis.items()))
        _reduce_above_pivots(ring, basis)
    return [*basis.values(), *zero_rows]


def _combined(ring: EuclideanRing[E], upper: list[E], lower: list[E], column: int) -> tuple[list[E], list[E]]:
    """Two rows with the same span, which have the GCRD and zero in the column."""
    (_, *to_divisor), (_, *to_zero) = bezout_rows(ring, upper[column], lower[column])
    to_zero = normalized(ring, to_zero, 1)
    pairs = list(zip(upper, lower, strict=True))
    return [dot(ring, to_divisor, pair) for pair in pairs], [dot(ring, to_zero, pair) for pair in pairs]


def _reduce_above_pivots(ring: EuclideanRing[E], basis: dict[int, list[E]]) -> None:
    columns = list(basis)
    for n in reversed(range(len(columns))):
        for later in columns[n + 1 :]:
            basis[columns[n]] = reduced(ring, basis[columns[n]], basis[later], later)


def _pivot_column(row: Sequence[E]) -> int:
    return next(column for column, entry in enumerate(row) if entry)
