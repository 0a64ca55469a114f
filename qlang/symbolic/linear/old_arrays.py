"""The lower-case arrays, which are tables with bounds, as rtables and back."""

from __future__ import annotations

from functools import reduce

from qlang.runtime import indexing
from qlang.runtime.iteration import unwrap
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import add_with_identity
from qlang.terms import arithmetic
from qlang.terms.arithmetic import matrices
from qlang.terms.arithmetic.classification import field_of
from qlang.terms.containers import Array, Matrix, RTable, Table, Vector, all_indices, entry_count
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import List
from qlang.terms.numeric import floats
from qlang.terms.traversal import operands
from qlang.terms.values import (
    QUATERNION,
    REAL,
    Function,
    Indexed,
    Name,
    Power,
    Product,
    Sum,
    Value,
    inert,
    is_call,
    symbol,
)

_UNNAMED = symbol("?")


def from_old_array(table: Table, name: Value) -> RTable:
    """An entry without a value is the indexed name. The kind is Matrix or Vector if the bounds allow it."""
    assert table.bounds is not None
    entry_count(table.bounds)
    label = name if isinstance(name, Name) else symbol("?")
    found = [(index, indexing.table_entry(table, index)) for index in all_indices(table.bounds)]
    result = Array(table.bounds, [Indexed(label, index) if entry is None else entry for index, entry in found])
    if len(table.bounds) > 2 or any(low != 1 for low, _ in table.bounds):
        return result
    return Vector(result.data) if len(table.bounds) == 1 else matrices.without_array(result)


def as_old(value: Value) -> Value:
    """An rtable as an old array. Any other value stays as it is."""
    if not isinstance(value, RTable):
        return value
    pairs = zip(value.indices(), value.data, strict=True)
    return Table({index: entry for index, entry in pairs if entry != Indexed(_UNNAMED, index)}, None, value.bounds)


def as_new(session: Session, value: Value) -> Value:
    """An old array, a list or a list of lists as an rtable."""
    found = unwrap(session, value)
    if isinstance(found, Table) and found.bounds is not None:
        return from_old_array(found, value)
    if isinstance(value, Array):
        return from_old_array(as_old(value), value)
    if type(value) is not List:
        return value
    rows = [as_new(session, item) for item in value.items]
    if rows and all(isinstance(row, Vector) for row in rows):
        if len({row.sizes for row in rows}) > 1:
            raise QlangError("the rows of a matrix must have one length, but received %1", value)
        return Matrix([row.data for row in rows])
    return Vector(value.items)


def _times(a: Value, b: Value) -> Value:
    """An old vector is a row on the left of a matrix, and a column elsewhere. Nothing is conjugated."""
    if isinstance(a, Vector) and isinstance(b, Vector) and a.is_row == b.is_row and a.sizes == b.sizes:
        return matrices.inner_product(a.data, b.data)
    if isinstance(a, Vector) and isinstance(b, Matrix) and not a.is_row and len(a.data) == b.row_count:
        return matrices.product(a.transpose(), b).transpose()
    return arithmetic.multiply(a, b)


def _scaled(factors: list[Value]) -> Value:
    """A product with `*`, which has lost the order of its factors, and so may hold only one array."""
    tables = [factor for factor in factors if isinstance(factor, RTable)]
    if len(tables) > 1:
        raise QlangError("use the &* operator for matrix/vector multiplication")
    scalar = arithmetic.multiply_all([factor for factor in factors if not isinstance(factor, RTable)])
    fields = (field_of(scalar), field_of(tables[0]) if tables else REAL)
    if QUATERNION in fields and REAL not in fields:
        raise QlangError("the order of a quaternion and an old array is lost in a product", hint="use Matrix")
    return arithmetic.multiply_all([scalar, *tables])


def matrix_value(session: Session, e: Value) -> Value:
    """Works out the sums, products and powers of old arrays, and gives the result as an rtable."""
    value = as_new(session, e)
    if isinstance(value, Sum):
        return reduce(
            add_with_identity, sorted((matrix_value(session, term) for term in operands(value)), key=is_scalar)
        )
    if isinstance(value, Product):
        return _scaled([matrix_value(session, factor) for factor in operands(value)])
    if isinstance(value, Power):
        return arithmetic.power(matrix_value(session, value.base), value.exponent)
    if not isinstance(value, Function):
        return value
    parts = [matrix_value(session, argument) for argument in value.arguments]
    if is_call(value, "&*", "."):
        if all(isinstance(part, RTable) or floats.is_constant(part) for part in parts):
            return reduce(_times, parts, 1)
        return inert(value.name, *map(as_old, parts))
    if not parts or not isinstance(parts[0], RTable):
        return value
    if is_call(value, "transpose"):
        return parts[0].transpose() if isinstance(parts[0], Matrix | Vector) else value
    return parts[0].map(lambda entry: session.call(value.head, entry, *value.arguments[1:]))


def to_rtable(session: Session, e: Value) -> Value:
    """What evalm gives, as a Matrix, Vector or Array. This is how linalg reaches LinearAlgebra."""
    return matrix_value(session, Vector(e.data) if isinstance(e, Vector) else e)
