"""The commands of ArrayTools that change or rearrange entries."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

from qlang.builtins.collections.dimensions import planar_sizes
from qlang.runtime.indexing import entries_kept_on_failure, set_rtable_entry
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Positive
from qlang.support.errors import QlangError, not_implemented
from qlang.terms import arithmetic
from qlang.terms.containers import Array, Matrix, RTable, Vector
from qlang.terms.nonalgebraic import Collection, Range
from qlang.terms.values import Value

QUATERNIONS = "carries"


def _spliced(table: RTable, start: int, stop: int, entries: Sequence[Value], inplace: bool) -> RTable:
    if len(table.bounds) != 1:
        raise QlangError(f"expected one dimension, but received a {table.describe()}")
    if inplace and table.readonly:
        raise QlangError(f"cannot change a read-only {type(table).__name__}")
    result, low = table if inplace else table.copy(), table.bounds[0][0]
    result.data[start:stop] = entries if table.convert is None else [table.convert(entry) for entry in entries]
    result.bounds = ((low, low + len(result.data) - 1),)
    return result


def _offset(table: RTable, index: Value, spare: int = 0) -> int:
    low, high = table.bounds[0]
    if type(index) is int and index < 0 and low == 1:
        index += high + 1
    if type(index) is not int or not low <= index <= high + spare:
        raise QlangError(f"index out of range: %1 is not in {low} .. {high + spare}", index)
    return index - low


@builtin("ArrayTools:-Append(A, x, inplace = true)", {"A := Array([1]): ArrayTools:-Append(A, 7): A[2]": "7"})
def append(table: RTable, x: Value, *, inplace: bool = True) -> Value:
    """Add x at the end of a Vector or a one-dimensional Array."""
    return _spliced(table, len(table.data), len(table.data), [x], inplace)


@builtin("ArrayTools:-Extend(A, B, inplace = true)", {"convert(ArrayTools:-Extend(<1>, [2, 3]), list)": "[1, 2, 3]"})
def extend(table: RTable, more: RTable | Collection, *, inplace: bool = True) -> Value:
    """Add the entries of B at the end of A."""
    entries = more.column_major() if isinstance(more, RTable) else more.items
    return _spliced(table, len(table.data), len(table.data), entries, inplace)


@builtin(
    "ArrayTools:-Insert(A, n, x, inplace = true)", {"convert(ArrayTools:-Insert(<1, 2>, 2, x), list)": "[1, x, 2]"}
)
def insert(table: RTable, n: int, x: Value, *, inplace: bool = True) -> Value:
    """Put x at position n, and move the later entries up."""
    offset = _offset(table, n, spare=1)
    return _spliced(table, offset, offset, [x], inplace)


@builtin("ArrayTools:-Remove(A, n, inplace = true)", {"convert(ArrayTools:-Remove(<1, 2, 3>, 1 .. 2), list)": "[3]"})
def remove(table: RTable, n: int | Range, *, inplace: bool = True) -> Value:
    """Take out the entry at a position, or those in a range."""
    first, last = (n, n) if isinstance(n, int) else (n.left, n.right)
    return _spliced(table, _offset(table, first), _offset(table, last) + 1, [], inplace)


def _along(table: RTable, dimension: int, change: Callable[[list[Value]], list[Value]]) -> list[Value]:
    """The data after a change to each line of entries along one dimension."""
    if dimension > len(sizes := table.sizes):
        raise QlangError(f"a {table.describe()} has no dimension %1", dimension)
    step, data = math.prod(sizes[dimension:]), []
    block = step * sizes[dimension - 1]
    for outer in range(math.prod(sizes[: dimension - 1])):
        lines = [change(table.data[outer * block + inner : (outer + 1) * block : step]) for inner in range(step)]
        data += [entry for layer in zip(*lines, strict=True) for entry in layer]
    return data


def _shaped(sizes: Sequence[int], data: list[Value], as_array: bool) -> RTable:
    if as_array or len(sizes) > 2:
        return Array(tuple((1, size) for size in sizes), data)
    if len(sizes) == 1:
        return Vector(data)
    return Matrix([data[row * sizes[1] : (row + 1) * sizes[1]] for row in range(sizes[0])], sizes[1])


@builtin("ArrayTools:-FlipDimension(A, n)", {"ArrayTools:-FlipDimension(<1, 2; 3, 4>, 2)[1, 1]": "2"})
def flip(table: RTable, n: Positive) -> RTable:
    """A copy that is reversed along dimension n."""
    return table.with_data(_along(table, n, lambda line: line[::-1]))


@builtin("ArrayTools:-Reverse(A, inplace = false)", {"convert(ArrayTools:-Reverse(<1, 2, 3>), list)": "[3, 2, 1]"})
def reverse(table: RTable, *, inplace: bool = False) -> Value:
    """A Vector or a one-dimensional Array from its end."""
    if len(table.bounds) != 1:
        raise not_implemented("Reverse in several dimensions", hint="FlipDimension reverses one")
    return _spliced(table, 0, len(table.data), table.data[::-1], inplace)


@builtin(
    "ArrayTools:-CircularShift(A, m, n, ...)", {"convert(ArrayTools:-CircularShift(<1, 2, 3>, 1), list)": "[3, 1, 2]"}
)
def circular_shift(table: RTable, first: int, *others: int) -> Value:
    """A copy whose entries have moved m places on in the first dimension, n in the second, and so on."""
    for dimension, shift in enumerate((first, *others), start=1):
        table = table.with_data(_along(table, dimension, partial(_shifted, shift)))
    return table


def _shifted(shift: int, line: list[Value]) -> list[Value]:
    return [line[(position - shift) % len(line)] for position in range(len(line))]


@builtin(
    "ArrayTools:-AddAlongDimension(A, n)",
    {"convert(ArrayTools:-AddAlongDimension(<1, 2; 3, 4>, 2), list)": "[3, 7]"},
    quaternions="computes",
)
def add_along(table: RTable, n: Positive | None = None) -> Value:
    """The sums along dimension n, or along the first whose size is not 1."""
    n = n or next((place for place, size in enumerate(table.sizes, start=1) if size != 1), 1)
    sums = _along(table, n, lambda line: [arithmetic.add_all(line)])
    if len(table.bounds) == 1:
        return sums[0]
    if isinstance(table, Matrix):
        return Vector(sums, is_row=n == 1)
    return Array(table.bounds[: n - 1] + table.bounds[n:], sums)


@builtin("ArrayTools:-Concatenate(n, A, B, ...)", {"upperbound(ArrayTools:-Concatenate(2, <1, 2>, <3, 4>))": "2, 2"})
def concatenate(n: Positive, first: RTable, *others: RTable) -> Value:
    """The containers joined along dimension n: 1 stacks them, and 2 puts them side by side."""
    tables = (first, *others)
    if n > (rank := max(len(planar_sizes(table)) for table in tables)) + 1:
        raise QlangError("there is no dimension %1", n)
    shapes = [(*planar_sizes(table), *[1] * rank)[: max(rank, n)] for table in tables]
    if len({shape[: n - 1] + shape[n:] for shape in shapes}) > 1:
        raise QlangError("the sizes must agree in every dimension but %1", n)
    sizes = (*shapes[0][: n - 1], sum(shape[n - 1] for shape in shapes), *shapes[0][n:])
    blocks = [(table.data, math.prod(shape[n - 1 :])) for table, shape in zip(tables, shapes, strict=True)]
    data = [
        x for m in range(math.prod(sizes[: n - 1])) for all_, size in blocks for x in all_[m * size : (m + 1) * size]
    ]
    as_array = isinstance(first, Array)
    if len(sizes) == 2 and sizes[2 - n] == 1 and all(len(table.bounds) == 1 for table in tables):
        if not as_array:
            return Vector(data, is_row=n == 2)
        return _shaped([len(data)] if n == 2 else sizes, data, as_array)
    return _shaped(sizes, data, as_array)


@builtin("ArrayTools:-Reshape(A, sizes)", {"ArrayTools:-Reshape(<1, 2, 3, 4>, [2, 2])[1, 2]": "3"})
def reshape(table: RTable, first: Value, *others: Value) -> Value:
    """A copy with other sizes. Entries are read and written down the columns."""
    sizes = (*listed(first), *others)
    if not sizes or not all(type(size) is int and size >= 0 for size in sizes) or math.prod(sizes) != len(table.data):
        raise QlangError("expected sizes whose product is %1", len(table.data))
    transposed = _shaped(sizes[::-1], list(table.column_major()), as_array=True)
    return _shaped(sizes, transposed.column_major(), isinstance(table, Array))


def _stride(table: RTable, count: int | None, offset: Value = 0, skip: Value = 1, *unused: Value) -> list[int]:
    """Positions down the columns, from 0."""
    if unused or type(offset) is not int or type(skip) is not int or offset < 0 or not skip:
        raise QlangError("expected an offset that is not negative, and a step that is not 0")
    positions = range(offset, len(table.data) if skip > 0 else -1, skip)
    if (count is not None and not 0 <= count <= len(positions)) or (positions and offset >= len(table.data)):
        raise QlangError(f"the entries do not fit in a {table.describe()}")
    return list(positions[:count])


def _store(table: RTable, positions: Sequence[int], entries: Sequence[Value]) -> None:
    indices = table.with_data(table.indices()).column_major()
    with entries_kept_on_failure(table):
        for position, entry in zip(positions, entries, strict=True):
            set_rtable_entry(table, indices[position], entry)


@builtin("ArrayTools:-Fill(n, x, A, offset, step)", {"A := Vector(3): ArrayTools:-Fill(7, A): A[3]": "7"})
def fill(first: Value, second: Value, *others: Value) -> None:
    """Set every entry of A to x, or n of them, going down the columns. Only x and A are needed."""
    count, x, *rest = (None, first, second, *others) if isinstance(second, RTable) else (first, second, *others)
    if not rest or not isinstance(rest[0], RTable) or not isinstance(count, int | None):
        raise QlangError("expected an optional count, a value and an Array, Matrix or Vector")
    positions = _stride(rest[0], count, *rest[1:])
    _store(rest[0], positions, [x] * len(positions))


@builtin(
    "ArrayTools:-Copy(n, A, offset, step, B, offset, step)",
    {"B := Vector(3): ArrayTools:-Copy(2, <4, 5, 6>, 1, B): convert(B, list)": "[5, 6, 0]"},
)
def copy_entries(first: int | RTable, *others: Value) -> None:
    """Copy every entry of A into B, or n of them, going down the columns. Only A and B are needed."""
    count, rest = (first, others) if isinstance(first, int) else (None, (first, *others))
    places = [place for place, item in enumerate(rest) if isinstance(item, RTable)]
    if len(places) != 2 or places[0]:
        raise QlangError("expected an optional count, a source and a target")
    source, target, middle = rest[0], rest[places[1]], places[1]
    data = source.column_major()
    entries = [data[position] for position in _stride(source, count, *rest[1:middle])]
    _store(target, _stride(target, len(entries), *rest[middle + 1 :]), entries)
