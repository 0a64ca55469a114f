"""The bounds and sizes of containers, and comparing their entries."""

from __future__ import annotations

from qlang.runtime import logic
from qlang.runtime.iteration import unwrap
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive
from qlang.support.errors import QlangError
from qlang.terms.containers import Bounds, RTable, Table, Vector
from qlang.terms.monomials import is_zero
from qlang.terms.nonalgebraic import Collection, Equation, List, Range, Set
from qlang.terms.values import Value, sequence

QUATERNIONS = "carries"


def _ends(session: Session, container: Value, dimension: int | None, side: int) -> Value:
    value = unwrap(session, container)
    bounds: Bounds
    if isinstance(value, RTable | Table) and value.bounds is not None:
        bounds = value.bounds
    elif isinstance(value, Collection | str):
        bounds = ((1, len(value if isinstance(value, str) else value.items)),)
    else:
        raise QlangError("invalid input: expected a list, set, string or Array, but received %1", container)
    if dimension is not None and dimension > len(bounds):
        raise QlangError("there is no dimension %1", dimension)
    return tuple(ends[side] for ends in bounds) if dimension is None else bounds[dimension - 1][side]


@builtin("lowerbound(A, n)", {"lowerbound(Array(0 .. 2, 5 .. 6))": "0, 5"})
def lower_bound(session: Session, container: Value, n: Positive | None = None) -> Value:
    """The first index of each dimension, or of dimension n."""
    return _ends(session, container, n, 0)


@builtin("upperbound(A, n)", {"upperbound(Matrix(2, 3)), upperbound([a, b], 1)": "2, 3, 2"})
def upper_bound(session: Session, container: Value, n: Positive | None = None) -> Value:
    """The last index of each dimension, or of dimension n."""
    return _ends(session, container, n, 1)


@builtin("ArrayDims(A)", {"ArrayDims(Array(0 .. 2, 1 .. 4))": "0 .. 2, 1 .. 4"}, also="rtable_dims")
def index_ranges(table: RTable) -> tuple[Value, ...]:
    """The range of each dimension."""
    return tuple(Range(low, high) for low, high in table.bounds)


@builtin("ArrayTools:-Dimensions(A)", {"ArrayTools:-Dimensions(Matrix(2, 3))": "[1 .. 2, 1 .. 3]"})
def dimensions(table: RTable) -> Value:
    """The list of the ranges of the dimensions."""
    return List(index_ranges(table))


@builtin("ArrayNumDims(A)", {"ArrayNumDims(Matrix(2, 3))": "2"}, also="rtable_num_dims")
def dimension_count(table: RTable) -> Value:
    """The number of dimensions."""
    return len(table.bounds)


@builtin(
    "ArrayNumElems(A, which)",
    {"ArrayNumElems(Array([1, 0, 2])), ArrayNumElems(Array([1, 0, 2]), NonZero)": "3, 2"},
    also="rtable_num_elems ArrayTools:-NumElems",
)
def element_count(table: RTable, which: Value = None) -> Value:
    """The number of entries: All, or those that are NonZero."""
    if choice("the kind of entry", which, ("All", "NonZero", "NonZeroStored", "Stored")).startswith("NonZero"):
        return sum(not is_zero(entry) for entry in table.data)
    return len(table.data)


def planar_sizes(table: RTable) -> tuple[int, ...]:
    """The sizes in at least two dimensions. A column Vector is n x 1, and any other of one dimension 1 x n."""
    if len(table.bounds) != 1:
        return table.sizes
    return (len(table.data), 1) if isinstance(table, Vector) and not table.is_row else (1, len(table.data))


@builtin("ArrayTools:-Size(A, n)", {"ArrayTools:-Size(Matrix(2, 3), 2)": "3"})
def size(table: RTable, n: Positive | None = None) -> Value:
    """The size of dimension n, or a row Vector of at least two sizes."""
    sizes = planar_sizes(table)
    if n is None:
        return Vector(sizes, is_row=True)
    return sizes[n - 1] if n <= len(sizes) else 1


@builtin("EqualEntries(A, B)", {"EqualEntries(<1, 2>, <1, 2>), EqualEntries([1], [2])": "true, false"})
def equal_entries(session: Session, a: Value, b: Value) -> bool:
    """Whether two containers are of one kind and size, with equal entries."""
    a, b = unwrap(session, a), unwrap(session, b)
    if type(a) is not type(b):
        return False
    if isinstance(a, Table):
        return a.entries.keys() == b.entries.keys() and all(logic.equal(x, b.entries[n]) for n, x in a.entries.items())
    if isinstance(a, RTable):
        return planar_sizes(a) == planar_sizes(b) and is_equal(a, b)
    if isinstance(a, Collection):
        return len(a.items) == len(b.items) and all(map(logic.equal, a.items, b.items))
    raise QlangError("invalid input: expected a list, set, table or Array, but received %1", a)


@builtin("ArrayTools:-IsEqual(A, B)", {"ArrayTools:-IsEqual(Array([1, 2]), Array([1, 2]))": "true"})
def is_equal(a: RTable, b: RTable) -> bool:
    """Whether the sizes and the entries are equal."""
    return a.sizes == b.sizes and all(map(logic.equal, a.data, b.data))


@builtin("ArrayTools:-IsZero(A)", {"ArrayTools:-IsZero(Matrix(2, 2))": "true"})
def has_only_zeros(table: RTable) -> bool:
    """Whether every entry is 0."""
    return all(map(is_zero, table.data))


@builtin("ArrayTools:-HasZero(A)", {"ArrayTools:-HasZero(<1, 0>)": "true"})
def has_zero(table: RTable) -> bool:
    """Whether some entry is 0."""
    return any(map(is_zero, table.data))


@builtin("ArrayTools:-HasNonZero(A)", {"ArrayTools:-HasNonZero(<1, 0>)": "true"})
def has_nonzero(table: RTable) -> bool:
    """Whether some entry is not 0."""
    return not has_only_zeros(table)


@builtin("ArrayElems(A)", {"ArrayElems(Array([5, 0, 7]))": "{1 = 5, 3 = 7}"}, also="rtable_elems")
def nonzero_entries(table: RTable) -> Value:
    """The set of equations index = entry, for the entries that are not 0."""
    pairs = zip(table.indices(), table.data, strict=True)
    return Set(Equation(sequence(index), entry) for index, entry in pairs if not is_zero(entry))
