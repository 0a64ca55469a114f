"""The mutable containers: tables, and the rectangular Array, Matrix and Vector."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import Self

from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.values import Term, Value

Bounds = tuple[tuple[int, int], ...]

INDEXING_FUNCTIONS = ("symmetric", "antisymmetric", "sparse", "diagonal", "identity")


class Table(Term):
    """Entries by their tuples of indices. With `bounds` it is one of the old lower-case arrays."""

    stops_evaluation = True

    def __init__(
        self,
        entries: dict[tuple[Value, ...], Value] | None = None,
        indexing: str | None = None,
        bounds: Bounds | None = None,
    ) -> None:
        self.entries = {} if entries is None else entries
        self.indexing = indexing
        self.bounds = bounds

    def copy(self) -> Table:
        return Table(self.entries.copy(), self.indexing, self.bounds)

    def map(self, function: Callable[[Value], Value]) -> Table:
        return Table({key: function(entry) for key, entry in self.entries.items()}, self.indexing, self.bounds)


class RTable(Term):
    """Entries in one list, with the last index running fastest."""

    scalar = False
    # Every entry that is stored passes through `convert`, if a datatype set one.
    datatype: Value | None = None
    convert: Callable[[Value], Value] | None = None
    shape: str | None = None
    readonly = False
    # Maple's C_order. It decides which entries an alias pairs, not how `data` is laid out.
    is_row_major = False
    _make_data: Callable[[], list[Value]]

    def __init__(self, bounds: Bounds, data: list[Value]) -> None:
        self.bounds = bounds
        self.data = data

    @cached_property
    def data(self) -> list[Value]:
        """Reached only by a deferred Matrix. Every other container has its list as a plain attribute."""
        return self._make_data()

    @property
    def sizes(self) -> tuple[int, ...]:
        return sizes_of(self.bounds)

    def indices(self) -> Iterator[tuple[int, ...]]:
        return all_indices(self.bounds)

    def column_major(self) -> list[Value]:
        """The entries with the first index running fastest, which is the order Maple lists them in."""
        if len(self.bounds) == 1:
            return self.data
        return [self.data[self.offset(index[::-1])] for index in all_indices(self.bounds[::-1])]

    def offset(self, index: Sequence[int]) -> int:
        offset = 0
        for position, (low, high) in zip(index, self.bounds, strict=True):
            offset = offset * (high - low + 1) + position - low
        return offset

    def with_data(self, data: Iterable[Value]) -> Self:
        """A plain container of this kind and size."""
        other = type(self).__new__(type(self))
        RTable.__init__(other, self.bounds, list(data))
        return other

    def map(self, function: Callable[[Value], Value]) -> Self:
        return self.with_data([function(entry) for entry in self.data])

    def copy(self) -> Self:
        other = copy.copy(self)
        other.data = self.data.copy()
        return other

    def describe(self) -> str:
        return f"{' x '.join(map(str, self.sizes))} {type(self).__name__}"


class Array(RTable):
    """Any number of indices, with any bounds. Its arithmetic is entry by entry."""


class Matrix(RTable):
    """Two indices that start at 1. `column_count` gives the width of one that has no rows."""

    def __init__(self, rows: Sequence[Sequence[Value]], column_count: int | None = None) -> None:
        if column_count is None:
            column_count = len(rows[0]) if rows else 0
        check_size("entries in a matrix", len(rows) * column_count)
        super().__init__(((1, len(rows)), (1, column_count)), [entry for row in rows for entry in row])

    @property
    def row_count(self) -> int:
        return self.bounds[0][1]

    @property
    def column_count(self) -> int:
        return self.bounds[1][1]

    @property
    def rows(self) -> list[list[Value]]:
        width = self.column_count
        return [self.data[row * width : (row + 1) * width] for row in range(self.row_count)]

    @property
    def columns(self) -> list[list[Value]]:
        return [self.data[column :: self.column_count] for column in range(self.column_count)]

    def transpose(self) -> Matrix:
        return Matrix(self.columns, self.row_count)

    @staticmethod
    def deferred(row_count: int, column_count: int, make_data: Callable[[], list[Value]]) -> Matrix:
        """A Matrix whose entries are made when they are first needed."""
        matrix = Matrix.__new__(Matrix)
        matrix.bounds, matrix._make_data = ((1, row_count), (1, column_count)), make_data
        return matrix

    @staticmethod
    def identity(size: int) -> Matrix:
        check_size("entries in a matrix", size * size)
        return Matrix([[int(row == column) for column in range(size)] for row in range(size)])


class Vector(RTable):
    """One index that starts at 1. It is a column unless `is_row`."""

    def __init__(self, entries: Iterable[Value], is_row: bool = False) -> None:
        data = list(entries)
        super().__init__(((1, len(data)),), data)
        self.is_row = is_row

    def with_data(self, data: Iterable[Value]) -> Self:
        return type(self)(data, self.is_row)

    def transpose(self) -> Vector:
        return Vector(self.data, not self.is_row)

    def as_matrix(self) -> Matrix:
        return Matrix([self.data]) if self.is_row else Matrix([[entry] for entry in self.data], 1)

    def describe(self) -> str:
        return f"{'row' if self.is_row else 'column'} Vector of length {len(self.data)}"


def sizes_of(bounds: Bounds) -> tuple[int, ...]:
    """The length of each dimension, which is 0 for a reversed range."""
    return tuple(max(high - low + 1, 0) for low, high in bounds)


def entry_count(bounds: Bounds) -> int:
    """How many entries these bounds hold, if that is within the limit."""
    count = math.prod(sizes := sizes_of(bounds))
    # Empty rows take room too.
    check_size("entries in a matrix", count or max(sizes))
    return count


def all_indices(bounds: Bounds) -> Iterator[tuple[int, ...]]:
    """In the order of `RTable.data`. Bounds beyond the size limit are an error."""
    entry_count(bounds)
    return product(*[range(low, high + 1) for low, high in bounds])


def require_square(matrix: Matrix) -> int:
    """The number of rows, or an error if the Matrix is not square."""
    if matrix.row_count != matrix.column_count:
        raise QlangError(f"expected a square Matrix, but received a {matrix.describe()}")
    return matrix.row_count
