"""Products, powers and block assembly of Matrices and Vectors, with every factor on its proper side."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import cast

from flint import fmpq_mat

from qlang.algebra.real import constant_matrices
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, expansion, radical_matrices, rational_functions
from qlang.terms.containers import Array, Matrix, Vector, require_square
from qlang.terms.convert import number_matrices, size_estimates, univariate
from qlang.terms.monomials import is_quaternion_number, make_sum, terms_of
from qlang.terms.numbers import exact_value, rational, to_float
from qlang.terms.values import (
    NUMBERS,
    RATIONALS,
    Float,
    Number,
    Rational,
    Value,
    has_j_or_k,
)

Linear = Matrix | Vector

_FEW_PRODUCTS = 8
# Beyond this, FLINT multiplies float matrices exactly, and each entry is rounded once.
_MANY_PRODUCTS = 4000


def as_matrix(value: Linear) -> Matrix:
    """A Vector as a Matrix of one row or column. A Matrix is not copied."""
    return value.as_matrix() if isinstance(value, Vector) else value


def rational_matrix(matrix: Matrix) -> fmpq_mat | None:
    """FLINT's form of the Matrix, or None unless every entry is rational."""
    if RATIONALS.issuperset(map(type, matrix.data)):
        return fmpq_mat(matrix.row_count, matrix.column_count, cast("list[Rational]", matrix.data))
    return None


def from_rational_matrix(matrix: fmpq_mat) -> Matrix:
    """The inverse of `rational_matrix`."""
    return Matrix([[rational(entry) for entry in row] for row in matrix.tolist()], matrix.ncols())


def tidy(entry: Value) -> Value:
    """Multiplied out, and over one denominator, so that a zero entry shows as 0."""
    return expansion.combine_fractions(expansion.multiply_out(entry))


def inner_product(left: Sequence[Value], right: Sequence[Value]) -> Value:
    """The sum of left[n]*right[n], tidied. Neither side is conjugated."""
    return tidy(arithmetic.add_all([arithmetic.multiply(a, b) for a, b in zip(left, right, strict=True)]))


def product(a: Linear, b: Linear) -> Value:
    """`a . b`. A row times a column is a scalar, and two rows or two columns give their dot product."""
    if isinstance(a, Vector) and isinstance(b, Vector) and a.is_row == b.is_row and a.sizes == b.sizes:
        return dot_product(a, b)
    left, right = as_matrix(a), as_matrix(b)
    if left.column_count != right.row_count:
        raise QlangError(f"cannot multiply a {a.describe()} by a {b.describe()}: the inner dimensions differ")
    result = matrix_product(left, right)
    row, column = isinstance(a, Vector) and a.is_row, isinstance(b, Vector) and not b.is_row
    if row and column:
        return result.data[0]
    return Vector(result.data, row) if row or column else result


def dot_product(a: Vector, b: Vector) -> Value:
    """The first of two columns is conjugated, and the second of two rows."""
    real_names = has_j_or_k((*a.data, *b.data))
    conjugated = [components.conjugate(entry, real_names) for entry in (b if a.is_row else a).data]
    return inner_product(a.data, conjugated) if a.is_row else inner_product(conjugated, b.data)


def _is_ordinary_float(entry: Value) -> bool:
    """Whether its components are floats whose exact values are short fractions."""
    if type(entry) is Float:
        return entry.value.is_finite() and abs(entry.value.adjusted()) < 100
    parts = terms_of(entry).values() if is_quaternion_number(entry) else ()
    return bool(parts) and all(type(part) is Float and _is_ordinary_float(part) for part in parts)


def _by_component(matrix: Matrix, convert: Callable[[Number], Number]) -> Matrix:
    def converted(entry: Value) -> Value:
        if entry.__class__ in NUMBERS:
            return convert(entry)
        return make_sum({unit: convert(part) for unit, part in terms_of(entry).items()})

    return matrix.map(converted)


def matrix_product(a: Matrix, b: Matrix) -> Matrix:
    """a*b by the fastest method that the entries allow. The caller checks that the sizes fit."""
    check_size("entries in a matrix", count := a.row_count * b.column_count)
    check_size("bits in a matrix", count * (size_estimates.usual_bits(a.data) + size_estimates.usual_bits(b.data)))
    if (left := rational_matrix(a)) is not None and (right := rational_matrix(b)) is not None:
        return from_rational_matrix(left * right)
    if size := number_matrices.block_size(a, b):
        return number_matrices.write(constant_matrices.product(number_matrices.read(a), number_matrices.read(b), size))
    if len(a.data) * b.column_count > _MANY_PRODUCTS and all(map(_is_ordinary_float, (*a.data, *b.data))):
        return _by_component(matrix_product(_by_component(a, exact_value), _by_component(b, exact_value)), to_float)
    if len(a.data) * b.column_count > _FEW_PRODUCTS and (split := radical_matrices.try_product(a, b)) is not None:
        return split
    reader = univariate.PolynomialReader(dense_only=True)
    rows = [rational_functions.over_one_denominator(reader, row) for row in a.rows]
    columns = [rational_functions.over_one_denominator(reader, column) for column in b.columns]

    def entry(row: rational_functions.Quotients, column: rational_functions.Quotients) -> Value:
        total = sum([p * q for p, q in zip(row[0], column[0], strict=True)], QuaternionPolynomial())
        if (denominator := row[1] * column[1]).is_one():
            return reader.write(total)
        return rational_functions.rational_function(total, denominator, reader.variable)

    plain_columns = b.columns
    return Matrix(
        [
            [
                inner_product(plain_row, plain_column) if row is None or column is None else entry(row, column)
                for column, plain_column in zip(columns, plain_columns, strict=True)
            ]
            for row, plain_row in zip(rows, a.rows, strict=True)
        ],
        b.column_count,
    )


def matrix_power(matrix: Matrix, exponent: int) -> Matrix:
    """By repeated squaring, of the inverse if the exponent is negative. The result is always a new Matrix."""
    size = require_square(matrix)
    if exponent < 0:
        matrix, exponent = elimination.inverse(matrix), -exponent
    if exponent <= 1:
        return matrix.with_data(matrix.data) if exponent else Matrix.identity(size)
    result, bits = matrix, 0
    for left in reversed(range(exponent.bit_length() - 1)):
        result = matrix_product(result, result)
        if exponent >> left & 1:
            result = matrix_product(result, matrix)
        before, bits = bits, size_estimates.usual_bits(result.data)
        # Any nilpotent part has vanished by now, so entries that doubled in length will double at each squaring.
        if exponent >> left > 4 * size and 10 * bits > 19 * before > 10_000:
            check_size("bits in a matrix", size * size * bits << left)
            if RATIONALS.issuperset(map(type, result.data)):
                check_size("bits in a number", bits << left)
    return result


def hermitian_transpose(value: Linear, real_names: bool) -> Linear:
    """The conjugate transpose. `real_names` is as for `components.conjugate`."""
    return value.transpose().map(lambda entry: components.conjugate(entry, real_names))


def without_array(value: Value) -> Value:
    """An Array as a Matrix, of one row if it has one index. Anything else stays as it is."""
    if not isinstance(value, Array):
        return value
    if len(value.bounds) > 2:
        raise QlangError(f"cannot make a Matrix from a {value.describe()}")
    block = Matrix([])
    block.bounds, block.data = tuple((1, size) for size in (1, *value.sizes)[-2:]), value.data.copy()
    return block


def _block(value: Value) -> Matrix:
    return as_matrix(value) if isinstance(value, Linear) else Matrix([[value]])


def stack(blocks: Sequence[Value]) -> Linear:
    """`<a, b>`: one above the other."""
    blocks = list(map(without_array, blocks))
    if not any(isinstance(block, Matrix) or (isinstance(block, Vector) and block.is_row) for block in blocks):
        return Vector([entry for block in blocks for entry in _block(block).data])
    matrices = [_block(block) for block in blocks]
    if len({matrix.column_count for matrix in matrices}) > 1:
        raise QlangError("the blocks of the Matrix do not fit: " + ", ".join(m.describe() for m in matrices))
    return Matrix([row for matrix in matrices for row in matrix.rows], matrices[0].column_count)


def side_by_side(blocks: Sequence[Value]) -> Linear:
    """`<a | b>`."""
    blocks = list(map(without_array, blocks))
    if len({_block(block).row_count for block in blocks}) > 1:
        raise QlangError("the blocks of the Matrix do not fit: " + ", ".join(_block(b).describe() for b in blocks))
    return stack([block.transpose() if isinstance(block, Linear) else block for block in blocks]).transpose()


def angle_brackets(separator: str, groups: Sequence[Sequence[Value]]) -> Linear:
    """The value of `<...>`, from its outermost separator and the groups of blocks that it separates."""
    if separator == ";":
        return stack([as_matrix(side_by_side(group)) for group in groups])
    if separator == ",":
        return stack(groups[0])
    return side_by_side([group[0] if len(group) == 1 else stack(group) for group in groups])
