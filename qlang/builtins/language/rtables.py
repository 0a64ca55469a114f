"""The constructors Matrix, Vector and Array."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import localcontext

from qlang.builtins.language.rtable_options import Cells, apply_shape, is_square_shape, scanned_cells
from qlang.runtime.callables import Applicable
from qlang.runtime.iteration import unwrap
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.linear.old_arrays import from_old_array
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import Array, Bounds, Matrix, RTable, Table, Vector, all_indices, entry_count
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection, Equation, List, Range, Set
from qlang.terms.numbers import current_digits, float_context
from qlang.terms.numeric import floats
from qlang.terms.values import TRUE, Indexed, Name, Symbol, Value, is_call, items_of, sequence, symbol

QUATERNIONS = "carries"

# How entries are laid out in memory, and hints about them, change no value.
_LAYOUT_OPTIONS = ("storage", "order", "attributes")
_OPTIONS = ("datatype", "fill", "shape", "symbol", "readonly", *_LAYOUT_OPTIONS)
_INDEXINGS = tuple(map(symbol, ("sparse", "symmetric", "antisymmetric", "diagonal", "identity")))
_HARDWARE_DIGITS = 15


class _Request:
    """The arguments of a constructor: sizes first, then an initializer, with options anywhere."""

    def __init__(self, session: Session, arguments: Sequence[Value], most_sizes: int, *own_options: str) -> None:
        self.session = session
        self.options: dict[str, Value] = {}
        self.bounds: list[tuple[int, int]] = []
        self.initial: Value = None
        known = (*_OPTIONS, *own_options)
        for argument in arguments:
            if argument is symbol("readonly"):
                self.options["readonly"] = TRUE
            elif type(argument) is Equation and isinstance(argument.left, Symbol):
                if argument.left.name not in known:
                    raise not_implemented("the option %1", argument, hint=f"the options are {', '.join(known)}")
                self.options[argument.left.name] = argument.right
            elif self.initial is not None:
                raise QlangError("invalid input: the argument %1 follows the entries", argument)
            elif len(self.bounds) < most_sizes and (
                type(argument) is Range or (type(argument) is int and most_sizes < 3)
            ):
                self.bounds.append(_bound(argument, starts_at_one=most_sizes < 3))
            else:
                self.initial = unwrap(session, argument)
                if isinstance(self.initial, Table) and self.initial.bounds is not None:
                    self.initial = from_old_array(self.initial, argument)

    def cells(self, rank: int) -> Cells | None:
        """The entries, if the initializer lists them."""
        initial = self.initial
        if isinstance(initial, Table):
            return _checked_cells(initial.entries, rank)
        if _is_set_of_equations(initial):
            return _checked_cells({items_of(item.left): item.right for item in initial.items}, rank)
        return None

    def build(self, result: RTable, cells: Cells | None) -> RTable:
        fill = self.options.get("fill", 0)
        result.data = [fill] * entry_count(result.bounds)
        if cells is not None:
            for index, entry in cells.items():
                if not all(low <= n <= high for n, (low, high) in zip(index, result.bounds, strict=True)):
                    raise QlangError(f"the entry at %1 does not fit in a {result.describe()}", List(index))
                result.data[result.offset(index)] = entry
        elif (entry_at := self._entry_function()) is not None:
            result.data = [entry_at(index) for index in result.indices()]
        if "shape" in self.options:
            apply_shape(result, self.options["shape"], cells)
        if (datatype := self.options.get("datatype", symbol("anything"))) is not symbol("anything"):
            result.datatype, result.convert = datatype, _converter(self.session, datatype)
            if cells or self.initial or _is_numeric(datatype):
                result.data = list(map(result.convert, result.data))
        result.is_row_major = self.options.get("order") is symbol("C_order")
        result.readonly = self.options.get("readonly") is TRUE
        return result

    def _entry_function(self) -> Callable[[tuple[int, ...]], Value] | None:
        initial = self.initial
        if initial is None:
            name = self.options.get("symbol")
            return None if name is None else lambda index: self.session.evaluate(Indexed(name, index))
        if (isinstance(initial, Name | Applicable) and not floats.is_constant(initial)) or is_call(initial, "@"):
            return lambda index: self.session.call(initial, *index)
        if not is_scalar(initial) and type(initial) is not str:
            raise QlangError("invalid input: cannot take entries from %1", initial)
        return lambda index: initial


def _bound(size: Value, starts_at_one: bool) -> tuple[int, int]:
    low, high = (size.left, size.right) if type(size) is Range else (1, size)
    if type(low) is not int or type(high) is not int or (starts_at_one and (low != 1 or high < 0)):
        raise QlangError("invalid dimension %1", size)
    return low, max(high, low - 1)


def _checked_cells(entries: dict[tuple[Value, ...], Value], rank: int) -> Cells:
    for index in entries:
        if len(index) != rank or any(type(position) is not int for position in index):
            raise QlangError(f"an index must be {rank} integers, but received %1", List(index))
    return entries


def _is_numeric(datatype: Value) -> bool:
    kind = datatype.base if type(datatype) is Indexed else datatype
    return word_of(kind) in ("float", "sfloat", "hfloat", "complex")


def _converter(session: Session, datatype: Value) -> Callable[[Value], Value]:
    kind = datatype.base if type(datatype) is Indexed else datatype

    def convert(entry: Value) -> Value:
        stored = entry
        if _is_numeric(datatype):
            with localcontext(float_context(max(current_digits(), _HARDWARE_DIGITS))):
                stored = floats.try_float(entry) if is_scalar(entry) else None
        if stored is None or not session.has_type(stored, symbol("float") if word_of(kind) == "hfloat" else kind):
            raise QlangError("unable to store %1 when datatype = %2", entry, datatype)
        return stored

    return convert


def _extent(cells: Cells, rank: int) -> Bounds:
    return tuple((1, max([index[axis] for index in cells], default=0)) for axis in range(rank))


def _cells_of(table: RTable) -> Cells:
    return dict(zip(all_indices(tuple((1, size) for size in table.sizes)), table.data, strict=True))


def _matrix_entries(request: _Request) -> tuple[Cells | None, Bounds]:
    initial, scan = request.initial, request.options.get("scan")
    if request.options.get("shape") is symbol("diagonal") and scan is None:
        is_flat = type(initial) is List and all(map(is_scalar, initial.items))
        if is_flat or isinstance(initial, Vector):
            initial, scan = List(initial.items if is_flat else initial.data), symbol("diagonal")
    if type(initial) is List:
        is_nested = all(type(row) is List for row in initial.items)
        rows = [row.items for row in initial.items] if is_nested else [initial.items]
        if scan is None and any(isinstance(item, RTable) for row in rows for item in row):
            initial = matrices.as_matrix(matrices.angle_brackets(";", rows))
        else:
            if not is_nested and request.bounds and scan is not symbol("diagonal"):
                length = max(request.bounds[0 if scan is symbol("columns") else -1][1], 1)
                rows = [initial.items[start : start + length] for start in range(0, len(initial.items), length)]
            cells = scanned_cells(rows, scan)
            extent = (
                _extent(cells, 2) if scan else ((1, max([len(rows), *[r for r, _ in cells]])), _extent(cells, 2)[1])
            )
            return cells, (max(extent),) * 2 if is_square_shape(request.options.get("shape")) else extent
    if isinstance(initial, RTable):
        initial = matrices.as_matrix(matrices.without_array(initial))
        return _cells_of(initial), initial.bounds
    found = request.cells(2)
    return found, _extent(found or {}, 2)


@builtin(
    "Matrix(rows, columns, entries)",
    {
        "Matrix([[1, i], [j, k]])": "Matrix([[1, i], [j, k]])",
        "Matrix(2, 2, (r, c) -> r*x^c)": "Matrix([[x, x^2], [2*x, 2*x^2]])",
    },
)
def matrix(session: Session, *arguments: Value) -> Value:
    """A Matrix. The entries come from a list of rows, a flat list, blocks, a function, a table or one value.

    Options: fill, symbol, shape, scan, datatype and readonly. Missing entries are 0.
    """
    request = _Request(session, arguments, 2, "scan")
    cells, extent = _matrix_entries(request)
    if not request.bounds and cells is None and request.initial is not None:
        raise QlangError("invalid input: expected the size or the rows of a Matrix, but received %1", request.initial)
    result = Matrix([])
    result.bounds = tuple((request.bounds * 2)[:2]) or extent
    return request.build(result, cells)


@builtin(
    "Vector(length, entries)",
    {"Vector([1, j])": "Vector([1, j])", "Vector[row](3, n -> n^2)": "Vector[row]([1, 4, 9])"},
)
def vector(session: Session, *arguments: Value, subscripts: Value = ()) -> Value:
    """A column Vector, or with Vector[row] a row. The entries and options are like those of Matrix."""
    request = _Request(session, arguments, 1, "orientation")
    initial, cells = request.initial, request.cells(1)
    if isinstance(initial, List | RTable):
        blocks = initial.items if isinstance(initial, List) else [initial]
        items = [
            entry for block in blocks for entry in (block.column_major() if isinstance(block, RTable) else [block])
        ]
        cells = {(position,): entry for position, entry in enumerate(items, 1)}
    if not request.bounds and cells is None and initial is not None:
        raise QlangError("invalid input: expected the length or the entries of a Vector, but received %1", initial)
    orientation = sequence(subscripts) or request.options.get("orientation")
    is_row = (
        choice("the orientation", orientation, ["column", "row"]) == "row"
        if orientation
        else getattr(initial, "is_row", False)
    )
    result = Vector([], is_row)
    result.bounds = tuple(request.bounds) or _extent(cells or {}, 1)
    return request.build(result, cells)


def _nested_cells(value: Value, rank: int) -> Cells:
    if rank == 0:
        return {(): value}
    if not isinstance(value, Collection):
        raise QlangError("the lists of entries are not nested deeply enough at %1", value)
    return {
        (n, *index): entry
        for n, item in enumerate(value.items, 1)
        for index, entry in _nested_cells(item, rank - 1).items()
    }


def _depth(value: Value) -> int:
    return 1 + min(map(_depth, value.items), default=0) if type(value) is List else 0


@builtin("Array(a .. b, ..., entries)", {"Array(0 .. 2, n -> 2^n)[2]": "4"})
def array(session: Session, *arguments: Value) -> Value:
    """An Array with any number of dimensions and any integer bounds. Arithmetic on it is entry by entry."""
    indexings = [argument for argument in arguments if argument in _INDEXINGS]
    request = _Request(session, [argument for argument in arguments if argument not in _INDEXINGS], 63)
    if shapes := [name for name in indexings if name is not symbol("sparse")]:
        request.options["shape"] = List(shapes)
    initial, bounds = request.initial, tuple(request.bounds)
    if not bounds and _is_set_of_equations(initial) and initial.items:
        keys = request.cells(len(items_of(initial.items[0].left))) or {}
        bounds = tuple((min(axis), max(axis)) for axis in zip(*keys, strict=True))
    if isinstance(initial, RTable) or (isinstance(initial, Collection) and not _is_set_of_equations(initial)):
        rank = len(initial.bounds) if isinstance(initial, RTable) else len(bounds) or max(_depth(initial), 1)
        listed_cells = _cells_of(initial) if isinstance(initial, RTable) else _nested_cells(initial, rank)
        bounds = bounds or (initial.bounds if isinstance(initial, RTable) else _extent(listed_cells, rank))
        cells: Cells | None = {
            tuple(n + low - 1 for n, (low, _) in zip(index, bounds, strict=True)): entry
            for index, entry in _checked_cells(listed_cells, len(bounds)).items()
        }
    else:
        if not bounds and initial is not None:
            raise QlangError("invalid input: expected the ranges or the entries of an Array, but received %1", initial)
        cells = request.cells(len(bounds))
    return request.build(Array(bounds or ((1, 0),), []), cells)


@builtin(
    "rtable(a .. b, ..., entries, subtype = Array)", {"rtable([1, 2], subtype = Vector[row])": "Vector[row]([1, 2])"}
)
def rtable(session: Session, *arguments: Value, subtype: Value = None) -> Value:
    """An Array, or the Matrix, Vector[row] or Vector[column] that `subtype` names."""
    if subtype is None:
        is_copy = bool(arguments) and isinstance(arguments[0], Matrix | Vector)
        return session.call_named(type(arguments[0]).__name__ if is_copy else "Array", *arguments)
    choice("subtype", subtype.base if type(subtype) is Indexed else subtype, ["Array", "Matrix", "Vector"])
    return session.call(subtype, *arguments)


def _is_set_of_equations(entries: Value) -> bool:
    return type(entries) is Set and all(type(item) is Equation for item in entries.items)
