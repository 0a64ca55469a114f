"""Reading and writing with square and round brackets."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations, product

from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components
from qlang.terms.containers import Array, Matrix, RTable, Table, Vector, entry_count
from qlang.terms.nonalgebraic import Collection, List, Range
from qlang.terms.ordering import sort_key
from qlang.terms.values import NULL, NUMBERS, Value, items_of, names_of, sequence

Indices = tuple[Value, ...]


def slice_of(span: Range, length: int) -> slice | None:
    """A range counted from 1, with negative ends counted from the back; None if it lies outside."""
    low, high = (1 if span.left == NULL else span.left), (-1 if span.right == NULL else span.right)
    if type(low) is not int or type(high) is not int:
        return None
    low, high = (end + length + 1 if end < 0 else end for end in (low, high))
    return slice(low - 1, high) if 1 <= low <= high + 1 <= length + 1 else None


def select(value: Collection | tuple[Value, ...], indices: Indices) -> Value | None:
    """The part of a list, set or sequence at one index; None while the index is symbolic."""
    items = value.items if isinstance(value, Collection) else value
    if not indices:
        return sequence(items)
    (index,) = indices
    if type(index) is int and 0 < abs(index) <= len(items):
        return items[index - (index > 0)]
    rebuild = type(value) if isinstance(value, Collection) else sequence
    if type(index) is Range and (part := slice_of(index, len(items))) is not None:
        return rebuild(items[part])
    if names_of(index):
        return None
    if type(index) is List:
        parts = [select(items, (position,)) for position in index.items]
        return rebuild([item for part in parts for item in items_of(part)])
    raise QlangError(f"invalid subscript selector %1: there {_count(len(items))}", index)


def _count(length: int) -> str:
    return "is 1 item" if length == 1 else f"are {length} items"


def string_slice(text: str, place: Value) -> slice | None:
    """For a position or a range of them, or else None. Negative ones count from the end, and none is out of range."""
    low, high = (place.left, place.right) if type(place) is Range else (place, place)
    low, high = (1 if low == NULL else low), (-1 if high == NULL else high)
    if type(low) is not int or type(high) is not int:
        return None
    low, high = (end + len(text) + 1 if end < 0 else end for end in (low, high))
    return slice(max(low - 1, 0), max(high, 0))


def substring(text: str, index: Value) -> str | None:
    """`text[index]`, or None while the index is symbolic."""
    if (part := string_slice(text, index)) is None and not names_of(index):
        raise QlangError("invalid index %1 into a string", index)
    return None if part is None else text[part]


def list_with(items: List, indices: Indices, value: Value) -> List:
    """A copy of the list with one item replaced. Further indices reach into nested lists."""
    index, *deeper = indices or (NULL,)
    if type(index) is not int or not 0 < abs(index) <= len(items.items):
        raise QlangError(f"out of bound assignment to a list at %1: there {_count(len(items.items))}", index)
    changed = list(items.items)
    position = index - (index > 0)
    if deeper:
        if type(changed[position]) is not List:
            raise QlangError("too many indices for the list: %1", List(indices))
        value = list_with(changed[position], tuple(deeper), value)
    changed[position : position + 1] = items_of(value)
    return List(changed)


def _table_key(table: Table, indices: Indices) -> tuple[Indices, int]:
    """The key that stores this entry, and the sign that relates them."""
    if table.bounds is not None:
        if len(indices) != len(table.bounds):
            raise QlangError(f"array defined with {len(table.bounds)} indices, used with {len(indices)} indices")
        for index, (low, high) in zip(indices, table.bounds, strict=True):
            if type(index) in NUMBERS and not (type(index) is int and low <= index <= high):
                raise QlangError(f"index %1 is outside the array's range {low} .. {high}", index)
    if table.indexing not in ("symmetric", "antisymmetric"):
        return indices, 1
    key = tuple(sorted(indices, key=sort_key))
    if table.indexing == "symmetric":
        return key, 1
    inversions = sum(sort_key(a) > sort_key(b) for a, b in combinations(indices, 2))
    return key, (-1) ** inversions if len(set(key)) == len(key) else 0


def table_entry(table: Table, indices: Indices) -> Value | None:
    """The entry, by the table's indexing function if it has one, or None if it is unassigned."""
    if table.indexing is None and table.bounds is None:
        return table.entries.get(indices)
    key, sign = _table_key(table, indices)
    if table.indexing == "identity":
        return None if names_of(indices) else int(len(set(indices)) == 1)
    if sign == 0 or (table.indexing == "diagonal" and not names_of(indices) and len(set(indices)) > 1):
        return 0
    entry = table.entries.get(key, 0 if table.indexing == "sparse" else None)
    return arithmetic.negate(entry) if sign < 0 and entry is not None else entry


def set_table_entry(table: Table, indices: Indices, value: Value | None) -> None:
    """None removes the entry."""
    key, sign = _table_key(table, indices)
    if value is None:
        table.entries.pop(key, None)
    elif table.indexing == "identity" or (sign == 0 and value != 0):
        raise QlangError(f"cannot assign to this entry of a table that is {table.indexing}")
    else:
        table.entries[key] = arithmetic.negate(value) if sign < 0 else value


def entry_restorer(table: Table, indices: Indices) -> Callable[[], object]:
    """A function that restores the entry to its present value."""
    key, _ = _table_key(table, indices)
    old = table.entries.get(key)
    return lambda: table.entries.pop(key, None) if old is None else table.entries.update({key: old})


def _positions(table: RTable, axis: int, index: Value, relative: bool, grow: bool) -> int | list[int]:
    """Positions counted from 0 along one axis: one for an integer, a list for a range or a list."""
    low, high = table.bounds[axis]
    size = high - low + 1
    if type(index) is int:
        position = _position(index, low, size, relative)
        if position < 0 or (position >= size and not grow):
            raise QlangError(f"{type(table).__name__} index out of range: %1 is not in {low} .. {high}", index)
        return position
    if type(index) is Range and {type(index.left), type(index.right)} <= {int, tuple}:
        first = 0 if index.left == NULL else _position(index.left, low, size, relative)
        last = size - 1 if index.right == NULL else _position(index.right, low, size, relative)
        if first < 0 or first > last + 1 or (last >= size and not grow):
            raise QlangError(f"{type(table).__name__} index out of range: %1 is not in {low} .. {high}", index)
        check_size("entries in a matrix", last + 1 - first)
        return list(range(first, last + 1))
    if type(index) is List or isinstance(index, RTable):
        items = index.data if isinstance(index, RTable) else index.items
        found = [_positions(table, axis, item, relative, grow) for item in items]
        return [position for item in found for position in (item if isinstance(item, list) else [item])]
    raise QlangError(f"bad index into {type(table).__name__}: %1", index)


def _position(index: int, low: int, size: int, relative: bool) -> int:
    return size + index if index < 0 and (relative or low == 1) else index - (1 if relative else low)


def _selection(table: RTable, indices: Indices, relative: bool, grow: bool = False) -> list[int | list[int]]:
    rank = len(table.bounds)
    if relative and len(indices) > rank and all(index == 1 for index in indices[rank:]):
        indices = indices[:rank]
    if len(indices) > rank:
        raise QlangError(f"a {table.describe()} takes {rank} {'index' if rank == 1 else 'indices'}, not {len(indices)}")
    padded = indices + (Range(NULL, NULL),) * (rank - len(indices))
    return [_positions(table, axis, index, relative, grow) for axis, index in enumerate(padded)]


def _offsets(table: RTable, selection: Sequence[int | list[int]]) -> list[int]:
    check_size("entries in a matrix", math.prod(len(p) for p in selection if isinstance(p, list)))
    offsets = [0]
    for positions, size in zip(selection, table.sizes, strict=True):
        offsets = [o * size + p for o in offsets for p in (positions if isinstance(positions, list) else (positions,))]
    return offsets


def single_offset(table: RTable, indices: Indices, relative: bool) -> int | None:
    """The offset in `table.data` if each dimension has an integer index that is in range, or else None."""
    if len(indices) != len(table.bounds):
        return None
    offset = 0
    for index, (low, high) in zip(indices, table.bounds, strict=False):
        if type(index) is not int or not low <= index <= high or (relative and low != 1):
            return None
        offset = offset * (high - low + 1) + index - low
    return offset


def _unravel(table: RTable, index: Value) -> list[int]:
    """Offsets for `A(k)`, which counts down the columns."""
    order = table.with_data(range(len(table.data))).column_major()
    found = _positions(Vector(order), 0, index, True, False)
    return [order[position] for position in (found if isinstance(found, list) else [found])]


def rtable_entry(table: RTable, indices: Indices, relative: bool = False) -> Value | None:
    """With round brackets the indices are `relative`. None while an index is symbolic."""
    if (offset := single_offset(table, indices, relative)) is not None:
        return table.data[offset]
    if names_of(indices):
        return None
    if relative and len(indices) == 1 < len(table.bounds):
        entries = [table.data[offset] for offset in _unravel(table, indices[0])]
        return entries[0] if type(indices[0]) is int else Vector(entries)
    selection = _selection(table, indices, relative)
    entries = [table.data[offset] for offset in _offsets(table, selection)]
    kept = [(axis, positions) for axis, positions in enumerate(selection) if isinstance(positions, list)]
    if not kept:
        return entries[0]
    if isinstance(table, Array):
        starts = [
            table.bounds[axis][0] + p[0] if p and not relative and table.bounds[axis][0] != 1 else 1 for axis, p in kept
        ]
        return Array(tuple((low, low + len(p) - 1) for low, (_, p) in zip(starts, kept, strict=True)), entries)
    if len(kept) == 1:
        return Vector(entries, table.is_row if isinstance(table, Vector) else kept[0][0] == 1)
    width = len(kept[1][1])
    return Matrix([entries[row * width : (row + 1) * width] for row in range(len(kept[0][1]))], width)


def set_rtable_entry(table: RTable, indices: Indices, value: Value, relative: bool = False) -> None:
    """Round brackets enlarge the container as needed. If this fails or is interrupted, nothing has changed."""
    if table.readonly:
        raise QlangError(f"cannot assign to a read-only {type(table).__name__}")
    if (offset := single_offset(table, indices, relative)) is not None:
        _store(table, offset, value if table.convert is None else table.convert(value))
    elif relative and len(table.bounds) == 1 and table.shape is None and indices == (len(table.data) + 1,):
        entry = value if table.convert is None else table.convert(value)
        _resize(table, (len(table.data) + 1,))
        table.data[-1] = entry
    elif relative and len(indices) == 1 < len(table.bounds):
        offsets = _unravel(table, indices[0])
        _store_block(table, offsets, _block_values(value, [len(offsets)] if type(indices[0]) is not int else []))
    else:
        selection, sizes = _selection(table, indices, relative, grow=relative), table.sizes
        values = _block_values(value, [len(positions) for positions in selection if isinstance(positions, list)])
        needed = [max(p, default=-1) + 1 if isinstance(p, list) else p + 1 for p in selection]
        try:
            _resize(table, tuple(map(max, sizes, needed)))
            _store_block(table, _offsets(table, selection), values)
        except BaseException:
            _resize(table, sizes)
            raise


@contextmanager
def entries_kept_on_failure(table: RTable) -> Iterator[None]:
    """Restores the entries if the block raises or is interrupted."""
    before = table.data.copy()
    try:
        yield
    except BaseException:
        table.data[:] = before
        raise


def _store(table: RTable, offset: int, entry: Value) -> None:
    if table.shape is not None:
        _keep_shape(table, offset, entry)
    table.data[offset] = entry


def _store_block(table: RTable, offsets: Sequence[int], values: list[Value]) -> None:
    if table.convert is not None:
        values = [table.convert(entry) for entry in values]
    before = [table.data[offset] for offset in offsets]
    try:
        for offset, entry in zip(offsets, values, strict=True):
            _store(table, offset, entry)
    except BaseException:
        for offset, entry in zip(offsets, before, strict=True):
            _store(table, offset, entry)
        raise


def _keep_shape(table: RTable, offset: int, entry: Value) -> None:
    row, column = divmod(offset, table.sizes[-1])
    mirror = column * table.sizes[-1] + row
    if table.shape == "symmetric":
        table.data[mirror] = entry
    elif table.shape == "antisymmetric" and row != column:
        table.data[mirror] = arithmetic.negate(entry)
    elif table.shape in ("hermitian", "antihermitian"):
        image = components.conjugate(entry, real_names=False)
        table.data[mirror] = image if table.shape == "hermitian" else arithmetic.negate(image)
    else:
        free = {"diagonal": row == column, "upper": row <= column, "lower": row >= column}.get(table.shape or "")
        if not free and entry != table.data[offset]:
            raise QlangError(f"cannot change this entry of a Matrix whose shape is {table.shape}")


def _block_values(value: Value, sizes: list[int]) -> list[Value]:
    count = entry_count(tuple((1, size) for size in sizes))
    if not sizes or not isinstance(value, RTable):
        return [value] * count
    if [size for size in value.sizes if size != 1] != [size for size in sizes if size != 1]:
        raise QlangError(f"cannot put a {value.describe()} into a block of size {' x '.join(map(str, sizes))}")
    return value.data.copy()


def _resize(table: RTable, sizes: tuple[int, ...]) -> None:
    if sizes == (old := table.sizes):
        return
    bounds = tuple((low, low + size - 1) for (low, _), size in zip(table.bounds, sizes, strict=True))
    count, zero = entry_count(bounds), table.convert(0) if table.convert else 0
    if sizes[1:] == old[1:]:
        table.data[min(count, len(table.data)) :] = [zero] * (count - len(table.data))
    else:
        known = dict(zip(product(*map(range, old)), table.data, strict=True))
        table.data[:] = [known.get(index, zero) for index in product(*map(range, sizes))]
    table.bounds = bounds
