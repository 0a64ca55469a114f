"""The options of an rtable, and a second shape for the same entries."""

from __future__ import annotations

from qlang.runtime.objects.shared_entries import share_entries
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.terms.containers import Array, Bounds, Matrix, RTable, Vector, all_indices, entry_count
from qlang.terms.nonalgebraic import Equation, List, Range
from qlang.terms.values import FALSE, NULL, TRUE, Indexed, Value, symbol

QUATERNIONS = "carries"
_ORDERS = ("Fortran_order", "C_order")


def _options(table: RTable) -> dict[str, Value]:
    kind: Value = symbol(type(table).__name__)
    if isinstance(table, Vector):
        kind = Indexed(kind, (symbol("row" if table.is_row else "column"),))
    return {
        "datatype": table.datatype or symbol("anything"),
        "subtype": kind,
        "storage": symbol("rectangular"),
        "order": symbol(_ORDERS[table.is_row_major]),
        "readonly": TRUE if table.readonly else FALSE,
    }


@builtin("rtable_options(A, option)", {"rtable_options(Array(1 .. 2, datatype = float[8]), datatype)": "float[8]"})
def rtable_options(table: RTable, option: Value = None) -> Value:
    """The datatype, subtype, storage, order or readonly of A, or all as equations. readonly = true locks A."""
    options = _options(table)
    if option is None:
        shown = [Equation(symbol(name), value) for name, value in options.items() if name != "readonly"]
        return (*shown, *[symbol("readonly")] * table.readonly)
    if type(option) is not Equation:
        return options[choice("the option", option, list(options))]
    if (word_of(option.left), option.right) != ("readonly", TRUE):
        raise not_implemented("setting %1", option)
    table.readonly = True
    return NULL


def _in_memory_order(table: RTable) -> list[int]:
    if table.is_row_major:
        return list(range(entry_count(table.bounds)))
    return [table.offset(index[::-1]) for index in all_indices(table.bounds[::-1])]


def _bounds(sizes: List) -> Bounds:
    bounds = tuple((size.left, size.right) if type(size) is Range else (1, size) for size in sizes.items)
    if not bounds or not all(type(low) is int and type(high) is int and high >= low - 1 for low, high in bounds):
        raise QlangError("expected sizes or ranges of integers, but received %1", sizes)
    return bounds


def _empty_like(table: RTable, bounds: Bounds) -> RTable:
    result: RTable = Array(bounds, [])
    if not isinstance(table, Array) and len(bounds) <= 2 and all(low == 1 for low, _ in bounds):
        result = Matrix([]) if len(bounds) == 2 else Vector([], getattr(table, "is_row", False))
        result.bounds = bounds
    return result


@builtin(
    "ArrayTools:-Alias(A, offset, [size, ...], order)",
    {"A := Matrix(2, 2): V := ArrayTools:-Alias(A, [4]): V[2] := 7: A[2, 1]": "7"},
)
def alias(table: RTable, *arguments: Value) -> Value:
    """A's entries in another shape, without a copy: a change to either shows in both.

    The entries are taken in A's order, after skipping `offset` of them. A size may be a range, and the order of the
    result is Fortran_order or C_order. All but A are optional.
    """
    if table.shape is not None:
        raise not_implemented("an alias of a %1 with a shape", type(table).__name__)
    offset, bounds, is_row_major = 0, table.bounds, table.is_row_major
    for argument in arguments:
        if type(argument) is int:
            offset = argument
        elif type(argument) is List:
            bounds = _bounds(argument)
        elif word_of(argument) in _ORDERS:
            is_row_major = word_of(argument) == "C_order"
        else:
            raise not_implemented("the option %1 of Alias", argument)
    if offset < 0 or offset + entry_count(bounds) > len(table.data):
        raise QlangError(f"the alias does not fit in a {table.describe()}")
    result = _empty_like(table, bounds)
    result.datatype, result.convert, result.readonly = table.datatype, table.convert, table.readonly
    result.is_row_major = is_row_major
    pairs = sorted(zip(_in_memory_order(result), _in_memory_order(table)[offset:], strict=False))
    share_entries(result, table, [place for _, place in pairs])
    return result
