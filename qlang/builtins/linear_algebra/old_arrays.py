"""The lower-case array, matrix and vector, which are tables with bounds, and evalm."""

from __future__ import annotations

from qlang.runtime import indexing
from qlang.runtime.conversions import conversion
from qlang.runtime.iteration import unwrap
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.old_arrays import as_new, as_old, matrix_value, to_rtable
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import INDEXING_FUNCTIONS, Bounds, Matrix, RTable, Table, Vector
from qlang.terms.nonalgebraic import Collection, Equation, List, Range, Set
from qlang.terms.values import Symbol, Value, inert, items_of, symbol

QUATERNIONS = "carries"


def _nested(items: Value, bounds: Bounds) -> dict[tuple[Value, ...], Value]:
    if not bounds:
        return {(): items}
    (low, high), *inner = bounds
    if type(items) is not List or len(items.items) > high - low + 1:
        raise QlangError(f"expected a list of at most {high - low + 1} entries, but received %1", items)
    return {
        (n, *index): entry
        for n, item in enumerate(items.items, low)
        for index, entry in _nested(item, (*inner,)).items()
    }


def _natural_bounds(items: list[Value]) -> Bounds:
    if not items or any(type(item) is not List for item in items):
        return ()
    return (1, max(len(item.items) for item in items)), *_natural_bounds([e for item in items for e in item.items])


@builtin("array(indexing, a .. b, ..., entries)", {"A := array(0 .. 2, [5, 6]): A[1], A[2]": "6, A[2]"})
def array(session: Session, *arguments: Value) -> Value:
    """A table with integer bounds. The entries are nested lists, or a list of equations index = entry.

    Its name evaluates to itself, as a table's does. The indexing is as for table. Array is the modern kind.
    """
    result, bounds, initial = Table(), [], None
    for argument in arguments:
        source = unwrap(session, argument)
        if type(source) is Range and type(source.left) is int and type(source.right) is int:
            bounds.append((source.left, source.right))
        elif isinstance(source, Symbol) and source.name in INDEXING_FUNCTIONS:
            result.indexing = source.name
        elif initial is None and isinstance(source, Collection | Table | RTable):
            initial = as_old(source)
        else:
            raise QlangError("invalid input: expected integer ranges or the entries, but received %1", argument)
    entries: dict[tuple[Value, ...], Value] = {}
    if isinstance(initial, Table):
        entries, bounds = initial.entries, bounds or list(initial.bounds or ())
        result.indexing = result.indexing or initial.indexing
    elif initial is not None and initial.items and all(_is_keyed(item) for item in initial.items):
        entries = {items_of(item.left): item.right for item in initial.items}
    elif initial is not None:
        bounds = bounds or list(_natural_bounds([List(initial.items)]))
        entries = _nested(List(initial.items), tuple(bounds))
    if not bounds and entries and all(type(n) is int for index in entries for n in index):
        bounds = [(min(axis), max(axis)) for axis in zip(*entries, strict=False)]
    if not bounds:
        raise QlangError("invalid input: an array needs bounds or entries")
    result.bounds = tuple(bounds)
    for index, entry in entries.items():
        indexing.set_table_entry(result, index, entry)
    return result


def _is_keyed(item: Value) -> bool:
    return type(item) is Equation and all(type(n) is int for n in items_of(item.left))


def _constructed(session: Session, kind: type[Matrix] | type[Vector], arguments: tuple[Value, ...]) -> Value:
    rank = 2 if kind is Matrix else 1
    if len(arguments) == rank and all(type(size) is int and size >= 0 for size in arguments):
        return Table(None, None, tuple((1, size) for size in arguments))
    if len(arguments) == 1:
        source = as_new(session, arguments[0])
        if not isinstance(source, Matrix | Vector):
            raise QlangError("invalid input: expected the size or the entries, but received %1", arguments[0])
        if kind is Vector:
            return as_old(Vector(arguments[0].items if type(arguments[0]) is List else source.data))
        return as_old(matrices.as_matrix(source))
    if len(arguments) != rank + 1:
        raise QlangError(f"invalid input: expected {'two sizes' if rank == 2 else 'a length'}, the entries, or both")
    *sizes, initial = arguments
    if isinstance(source := as_new(session, initial), Vector) and type(initial) is not List:
        initial = List(source.data)
    unset = Symbol("unset")
    table = as_old(session.call_named(kind.__name__, *sizes, initial, Equation(symbol("fill"), unset)))
    table.entries = {index: entry for index, entry in table.entries.items() if entry is not unset}
    return table


@builtin(
    "matrix(m, n, entries)",
    {"A := matrix(2, 2, [1, 2, 3, 4]): A[2, 1], A": "3, A"},
    also="linalg:-matrix",
    protected=False,
)
def matrix(session: Session, *arguments: Value) -> Value:
    """An array with two indices from 1. The entries are a list of rows, a flat list, a function or one value."""
    return _constructed(session, Matrix, arguments)


@builtin("vector(n, entries)", {"vector(3, n -> n^2)[3]": "9"}, also="linalg:-vector", protected=False)
def vector(session: Session, *arguments: Value) -> Value:
    """An array with one index from 1. The entries are a list, a function or one value."""
    return _constructed(session, Vector, arguments)


@conversion("matrix")
def _to_matrix(session: Session, e: Value) -> Value:
    return matrix(session, e)


@conversion("vector")
def _to_vector(session: Session, e: Value) -> Value:
    return vector(session, List(e.items) if type(e) is Set else e)


@conversion("array")
def _to_array(session: Session, e: Value, *more: Value) -> Value:
    return array(session, *more, e)


@builtin(
    "evalm(e)",
    {"A := matrix([[1, 2], [3, 4]]): convert(evalm(A &* A - 5*A), listlist)": "[[2, 0], [0, 2]]"},
    quaternions="computes",
)
def evalm(session: Session, e: Value) -> Value:
    """Works out sums, powers and `&*` products of old matrices, vectors and lists.

    A scalar in a sum is a multiple of the identity, and a function of a matrix applies to its entries.
    """
    if type(e) is Equation:
        return Equation(evalm(session, e.left), evalm(session, e.right))
    result = matrix_value(session, e)
    is_transposed = isinstance(result, Vector) and result.is_row and not isinstance(e, Vector)
    return inert("transpose", as_old(result)) if is_transposed else as_old(result)


@conversion("rtable")
def _as_rtable(session: Session, e: Value) -> Value:
    return to_rtable(session, e)
