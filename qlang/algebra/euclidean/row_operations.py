"""Row operations, and the bookkeeping that the normal forms share.

A transform is recorded by appending the identity to the rows. Algorithms decide by the matrix's own
columns alone, so a form never depends on whether its transform was asked for.
"""

from __future__ import annotations

from typing import Generic, NamedTuple

from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import E, EuclideanRing


class Reduction(NamedTuple, Generic[E]):
    """A normal form and, if asked for, the unimodular matrix that leads to it."""

    form: RingMatrix[E]
    transform: RingMatrix[E] | None

    def adjoint(self) -> Reduction[E]:
        """Turn U*A = F into adjoint(A)*adjoint(U) = adjoint(F)."""
        return Reduction(self.form.adjoint(), None if self.transform is None else self.transform.adjoint())


def working_rows(matrix: RingMatrix[E], transform: bool) -> list[list[E]]:
    """The rows of the matrix, followed by those of the identity if the transform is wanted."""
    if not transform:
        return [list(row) for row in matrix.rows]
    identity = RingMatrix.identity(matrix.ring, matrix.shape[0])
    return [[*row, *unit_row] for row, unit_row in zip(matrix.rows, identity.rows, strict=True)]


def reduction_of(matrix: RingMatrix[E], rows: list[list[E]], transform: bool) -> Reduction[E]:
    """Split what became of the matrix's `working_rows` into the form and the transform."""
    height, width = matrix.shape
    form = RingMatrix(matrix.ring, (row[:width] for row in rows), width)
    if not transform:
        return Reduction(form, None)
    return Reduction(form, RingMatrix(matrix.ring, (row[width:] for row in rows), height))


def normalized(ring: EuclideanRing[E], row: list[E], column: int) -> list[E]:
    """The row times the unit that makes its entry in the column normal."""
    unit = ring.normalizer(row[column])
    if unit == ring.one:
        return row
    return [unit * entry if entry else entry for entry in row]


def reduced(ring: EuclideanRing[E], row: list[E], pivot_row: list[E], column: int) -> list[E]:
    """The row less the left multiple of the pivot row that leaves a remainder in the column."""
    if not row[column] or not (quotient := ring.right_quotient(row[column], pivot_row[column])):
        return row
    return [a - quotient * b if b else a for a, b in zip(row, pivot_row, strict=True)]
