"""Arithmetic on what is not a scalar: matrices, lists, sequences, relations and objects."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import Array, Matrix, RTable, Table, Vector
from qlang.terms.monomials import is_quaternion_number, is_scalar
from qlang.terms.nonalgebraic import Equation, Less, LessEqual, List, Relation, Unequal
from qlang.terms.numeric import floats
from qlang.terms.values import (
    NUMBERS,
    REAL,
    Power,
    Value,
    has_j_or_k,
    inert,
    is_call,
    items_of,
    overloaded_result,
    symbol,
    visible_field_of,
)

Operation = Callable[[Value, Value], Value]


def _invalid(action: str, a: Value, b: Value) -> QlangError:
    return QlangError(f"cannot {action} {_describe(a, 1)} and {_describe(b, 2)}", a, b)


def _describe(value: Value, position: int) -> str:
    if isinstance(value, RTable):
        return f"a {value.describe()}"
    if type(value) is tuple:
        return f"the sequence %{position}" if value else "NULL"
    return f"the string %{position}" if type(value) is str else f"%{position}"


def _entrywise(action: str, operation: Operation, a: RTable, b: RTable) -> RTable:
    if a.sizes != b.sizes or type(a) is not type(b) or getattr(a, "is_row", None) != getattr(b, "is_row", None):
        raise _invalid(action, a, b)
    return a.with_data(map(operation, a.data, b.data))


def add_all(values: Sequence[Value]) -> Value:
    """Containers add entry by entry, and relations side by side. An object may overload `+`."""
    result = overloaded_result("+", values)
    return reduce(_add, values) if result is None else result


def _add(a: Value, b: Value) -> Value:
    if a == 0 or b == 0:
        return b if a == 0 else a
    if isinstance(a, RTable) and isinstance(b, RTable):
        if {type(a), type(b)} == {Matrix, Vector}:
            a, b = (value.as_matrix() if isinstance(value, Vector) else value for value in (a, b))
        return _entrywise("add", arithmetic.add, a, b)
    if isinstance(a, RTable):
        return _add_scalar(a, b)
    if isinstance(b, RTable):
        return _add_scalar(b, a)
    if isinstance(a, Relation):
        return _add_relations(a, b)
    if isinstance(b, Relation):
        return _add_relations(b, a)
    if type(a) is List and type(b) is List:
        return List(items_of(_add(a.items, b.items)))
    if type(a) is tuple and type(b) is tuple:
        if len(a) != len(b):
            raise QlangError("adding lists of different length")
        return tuple(map(arithmetic.add, a, b))
    if {type(a), type(b)} & {tuple, str}:
        raise _invalid("add", a, b)
    return arithmetic.add_scalars((a, b))


def _add_scalar(table: RTable, scalar: Value) -> RTable:
    if isinstance(table, Array) and is_scalar(scalar):
        return table.map(lambda entry: arithmetic.add(entry, scalar))
    if not isinstance(table, Matrix) or not floats.is_constant(scalar):
        error = _invalid("add", table, scalar)
        error.hint = "multiply the scalar by IdentityMatrix(n), or use +~ to add it to every entry"
        raise error
    pairs = zip(table.indices(), table.data, strict=True)
    return table.with_data(arithmetic.add(entry, scalar) if row == column else entry for (row, column), entry in pairs)


def _add_relations(relation: Relation, other: Value) -> Value:
    if not isinstance(other, Relation):
        other = Equation(other, other)
    kinds = {type(relation), type(other)}
    if Unequal in kinds and Equation not in kinds:
        raise _invalid("add", relation, other)
    kind = next(kind for kind in (Unequal, Less, LessEqual, Equation) if kind in kinds)
    return kind(arithmetic.add(relation.left, other.left), arithmetic.add(relation.right, other.right))


def negate(value: Value) -> Value:
    """-1 times the value, unless it is an object that overloads `-`."""
    result = overloaded_result("-", (value,))
    return multiply_all((-1, value)) if result is None else result


def multiply_all(values: Sequence[Value]) -> Value:
    """The product in this order, which for Matrices is the matrix product. An object may overload `*`."""
    result = overloaded_result("*", values)
    return reduce(_multiply, values) if result is None else result


def _multiply(a: Value, b: Value) -> Value:
    if is_scalar(a) and is_scalar(b):
        return arithmetic.multiply(a, b)
    if a == 1 or b == 1:
        return b if a == 1 else a
    if isinstance(a, Vector) and isinstance(b, Vector) and a.is_row == b.is_row:
        error = _invalid("multiply", a, b)
        error.hint = "u . v is the dot product, and u *~ v multiplies entry by entry"
        raise error
    if isinstance(a, matrices.Linear) and isinstance(b, matrices.Linear):
        return matrices.product(a, b)
    if isinstance(a, RTable) and isinstance(b, RTable):
        return _entrywise("multiply", arithmetic.multiply, a, b)
    if type(a) is Equation and type(b) is Equation:
        return Equation(arithmetic.multiply(a.left, b.left), arithmetic.multiply(a.right, b.right))
    if is_scalar(a):
        return _scaled(b, a, lambda entry: arithmetic.multiply(a, entry))
    if is_scalar(b):
        return _scaled(a, b, lambda entry: arithmetic.multiply(entry, b))
    if type(a) is List and type(b) is List and not has_j_or_k((a, b)):
        return arithmetic.multiply_commuting((a, b))
    raise _invalid("multiply", a, b)


def _scaled(value: Value, scalar: Value, times: Callable[[Value], Value]) -> Value:
    if isinstance(value, RTable) and isinstance(scalar, Table):
        message = f"cannot multiply a {value.describe()} and a lower-case array or table"
        raise QlangError(message, hint="convert(A, Matrix) turns a linalg matrix into a Matrix")
    if isinstance(value, RTable):
        return value.map(times)
    if isinstance(value, Equation | Unequal):
        return type(value)(times(value.left), times(value.right))
    if isinstance(value, Relation) and (sign := floats.real_sign(scalar)):
        return type(value)(*[times(value.left), times(value.right)][::sign])
    if type(value) is tuple and type(scalar) in NUMBERS:
        return tuple(map(times, value))
    if type(value) is List:
        spread = is_quaternion_number(scalar) or has_j_or_k((value, scalar))
        return List(map(times, value.items)) if spread else arithmetic.multiply_commuting((scalar, value))
    raise _invalid("multiply", value, scalar)


def power(base: Value, exponent: Value) -> Value:
    """Also the transposes A^%T and A^%H. An object may overload `^`, and `/` for its reciprocal."""
    if exponent == -1 and (result := overloaded_result("/", (base,))) is not None:
        return result
    if (result := overloaded_result("^", (base, exponent))) is not None:
        return result
    if isinstance(base, matrices.Linear):
        return _matrix_power(base, exponent)
    if isinstance(base, Array) and is_scalar(exponent):
        return base.map(lambda entry: arithmetic.power(entry, exponent))
    if isinstance(base, Equation) and is_scalar(exponent):
        return Equation(arithmetic.power(base.left, exponent), arithmetic.power(base.right, exponent))
    if type(base) is List and is_scalar(exponent):
        return base if exponent == 1 else Power(base, exponent)
    if exponent == -1:
        raise QlangError(f"cannot divide by {_describe(base, 1)}", base)
    raise QlangError(f"cannot raise {_describe(base, 1)} to the power {_describe(exponent, 2)}", base, exponent)


def _matrix_power(base: matrices.Linear, exponent: Value) -> Value:
    if exponent in (symbol("%T"), symbol("+")):
        return base.transpose()
    if exponent in (symbol("%H"), symbol("*")):
        return matrices.hermitian_transpose(base, has_j_or_k(tuple(base.data)))
    if isinstance(base, Matrix) and type(exponent) is int:
        return matrices.matrix_power(base, exponent)
    if exponent == 1:
        return base
    raise QlangError(f"cannot raise a {base.describe()} to the power %1", exponent)


def dot(a: Value, b: Value) -> Value:
    """`a . b`. Between unknowns it stays as it is, for they may become matrices."""
    if (result := overloaded_result(".", (a, b))) is not None:
        return result
    if isinstance(a, Vector) and isinstance(b, Vector):
        return matrices.product(a, b)
    known = [isinstance(v, RTable) or floats.is_constant(v) for v in (a, b)]
    with_matrix = isinstance(a, RTable) or isinstance(b, RTable)
    has_unit = visible_field_of((a, b)) != REAL and not is_call(a, ".") and not is_call(b, ".")
    if has_unit or (all(known) if with_matrix else any(known)):
        return arithmetic.multiply(a, b)
    operands = [part for value in (a, b) for part in (value.arguments if is_call(value, ".") else (value,))]
    return inert(".", *operands)
