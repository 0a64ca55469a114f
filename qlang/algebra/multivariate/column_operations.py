"""Invertible operations on columns, recorded together with their inverse."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial, PolynomialMatrix, transpose
from qlang.algebra.multivariate.sizes import check_product, multiplied


class ColumnOperations:
    """Keeps `rows` equal to the original rows times `transform`."""

    def __init__(self, ring: MultivariateRing, rows: Sequence[Sequence[Polynomial]], width: int) -> None:
        self.ring, self.width = ring, width
        self.rows = [list(row) for row in rows]
        self._forward = [list(row) for row in ring.identity(width).rows]
        self._backward = [list(row) for row in self._forward]

    @property
    def transform(self) -> PolynomialMatrix:
        return self.ring.matrix(self._forward, self.width)

    @property
    def inverse(self) -> PolynomialMatrix:
        return self.ring.matrix(self._backward, self.width)

    def add(self, target: int, source: int, factor: Polynomial) -> None:
        if not factor:
            return
        check_product([factor], [*(row[source] for row in self.rows + self._forward), *self._backward[target]])
        for row in self.rows + self._forward:
            row[target] = row[target] + factor * row[source]
        pairs = zip(self._backward[source], self._backward[target], strict=True)
        self._backward[source] = [a - factor * b for a, b in pairs]

    def swap(self, a: int, b: int) -> None:
        for row in [*self.rows, *self._forward, self._backward]:
            row[a], row[b] = row[b], row[a]

    def divide(self, column: int, unit: Polynomial) -> None:
        for row in self.rows + self._forward:
            row[column] = row[column] / unit
        self._backward[column] = [entry * unit for entry in self._backward[column]]

    def apply(self, columns: Sequence[int], block: PolynomialMatrix, inverse: PolynomialMatrix) -> None:
        """Multiply these columns by the block."""
        rows = self.rows + self._forward
        product = multiplied(self.ring.matrix(([row[n] for n in columns] for row in rows), len(columns)), block)
        for row, entries in zip(rows, product.rows, strict=True):
            for n, entry in zip(columns, entries, strict=True):
                row[n] = entry
        product = multiplied(inverse, self.ring.matrix([self._backward[n] for n in columns], self.width))
        for n, entries in zip(columns, product.rows, strict=True):
            self._backward[n] = list(entries)

    def follow(self, other: ColumnOperations, columns: Sequence[int] | None = None) -> None:
        self.apply(range(self.width) if columns is None else columns, other.transform, other.inverse)

    def follow_dual(self, other: ColumnOperations) -> None:
        """Multiply by the transposed inverse of the other's transform."""
        self.apply(range(self.width), transpose(other.inverse), transpose(other.transform))

    def clear(self, row: int, pivot: int, place: int) -> None:
        """Turn a row that has a unit in the pivot column into the unit vector with its 1 at `place`."""
        self.divide(pivot, self.rows[row][pivot])
        for column in range(self.width):
            if column != pivot:
                self.add(column, pivot, -self.rows[row][column])
        self.swap(pivot, place)


class RowReduction(ColumnOperations):
    """Operations on one row, whose aim is (1, 0, ..., 0)."""

    def __init__(self, ring: MultivariateRing, row: Sequence[Polynomial]) -> None:
        super().__init__(ring, [row], len(row))
        self.row = self.rows[0]

    def finish(self) -> bool:
        """If some entry is a unit, take the row to (1, 0, ..., 0) and return True."""
        for n, entry in enumerate(self.row):
            if self.ring.is_unit(entry):
                self.clear(0, n, 0)
                return True
        return False
