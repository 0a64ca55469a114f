"""Immutable matrices over a ring."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Generic

from qlang.algebra.errors import AlgebraError
from qlang.algebra.rings.protocols import E, Ring


class RingMatrix(Generic[E]):
    """A matrix of any shape. `column_count` is needed only when there are no rows to show it."""

    __slots__ = ("_ring", "_rows", "_shape")

    def __init__(self, ring: Ring[E], rows: Iterable[Iterable[E]], column_count: int | None = None) -> None:
        self._ring = ring
        self._rows = tuple(tuple(row) for row in rows)
        if column_count is None:
            column_count = len(self._rows[0]) if self._rows else 0
        if any(len(row) != column_count for row in self._rows):
            raise AlgebraError(f"each row of the matrix must have {column_count} entries")
        self._shape = (len(self._rows), column_count)

    @staticmethod
    def diagonal(ring: Ring[E], entries: Sequence[E], shape: tuple[int, int] | None = None) -> RingMatrix[E]:
        """The entries down the diagonal, padded with zeros to the shape; square by default."""
        height, width = shape or (len(entries), len(entries))
        rows = [[ring.zero] * width for _ in range(height)]
        for n, entry in enumerate(entries):
            rows[n][n] = entry
        return RingMatrix(ring, rows, width)

    @staticmethod
    def identity(ring: Ring[E], size: int) -> RingMatrix[E]:
        return RingMatrix.diagonal(ring, [ring.one] * size)

    @property
    def ring(self) -> Ring[E]:
        return self._ring

    @property
    def rows(self) -> tuple[tuple[E, ...], ...]:
        return self._rows

    @property
    def columns(self) -> tuple[tuple[E, ...], ...]:
        return tuple(tuple(row[n] for row in self._rows) for n in range(self._shape[1]))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._shape

    def submatrix(self, rows: Sequence[int], columns: Sequence[int]) -> RingMatrix[E]:
        return RingMatrix(self._ring, ([self._rows[r][c] for c in columns] for r in rows), len(columns))

    def with_submatrix(self, rows: Sequence[int], columns: Sequence[int], block: RingMatrix[E]) -> RingMatrix[E]:
        """A copy that has the block where these rows and columns meet."""
        entries = [list(row) for row in self._rows]
        for r, block_row in zip(rows, block.rows, strict=True):
            for c, entry in zip(columns, block_row, strict=True):
                entries[r][c] = entry
        return RingMatrix(self._ring, entries, self._shape[1])

    def adjoint(self) -> RingMatrix[E]:
        """The transpose over the opposite ring. Taking it reverses products, and taking it twice changes nothing.

        Over H[x] this is the conjugate transpose. Over a commutative ring, Q(i)[x] included, it is
        the plain transpose.
        """
        rows = (map(self._ring.to_opposite, column) for column in self.columns)
        return RingMatrix(self._ring.opposite(), rows, self._shape[0])

    def __matmul__(self, other: RingMatrix[E]) -> RingMatrix[E]:
        if self._shape[1] != other._shape[0]:
            shapes = ("{} x {}".format(*matrix._shape) for matrix in (self, other))
            raise AlgebraError("cannot multiply a {} matrix by a {} matrix".format(*shapes))
        columns = other.columns
        rows = ([dot(self._ring, row, column) for column in columns] for row in self._rows)
        return RingMatrix(self._ring, rows, other._shape[1])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RingMatrix):
            return NotImplemented
        return self._shape == other._shape and self._rows == other._rows

    def __repr__(self) -> str:
        return f"RingMatrix({self._ring!r}, {self._rows!r}, {self._shape[1]})"


def dot(ring: Ring[E], row: Iterable[E], column: Iterable[E]) -> E:
    """The sum of the products row[n] * column[n]."""
    total = ring.zero
    for a, b in zip(row, column, strict=True):
        if a and b:
            total = total + a * b
    return total
