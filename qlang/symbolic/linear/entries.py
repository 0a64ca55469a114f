"""What kind of entries a Matrix has, and small constructions that many commands need."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal

from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.floats import floated
from qlang.symbolic.mapping import exact
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion, matrices
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix, RTable, Vector, entry_count
from qlang.terms.monomials import is_scalar, terms_of
from qlang.terms.numbers import current_digits, to_decimal
from qlang.terms.numeric import floats
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import RATIONALS, Float, PolynomialSum, Value, has_j_or_k


def has_quaternions(*tables: RTable) -> bool:
    """Whether some entry has a j or k part, or is a name that is assumed to be a quaternion."""
    return any(has_j_or_k(tuple(table.data)) for table in tables)


def is_over_quaternions(over: Value, *given: Matrix | None) -> bool:
    """Whether the option over = quaternions is given, or an entry needs them."""
    forced = over is not None and bool(choice("over", over, ["quaternions"]))
    return forced or has_quaternions(*(a for a in given if a is not None))


def require_scalars(*tables: RTable) -> None:
    """Refuses entries that are not algebraic, such as strings and nested Matrices."""
    for table in tables:
        for entry in table.data:
            if not is_scalar(entry):
                raise QlangError("expected algebraic entries, but one of them is %1", entry)


def require_commuting(*tables: RTable) -> None:
    """Refuses entries that are not algebraic, or that have a j or k part."""
    require_scalars(*tables)
    if has_quaternions(*tables):
        raise not_implemented("this command on entries with a j or k part")


def _floats_in(entry: Value) -> list[Float]:
    if type(entry) is PolynomialSum:
        return _floats_in(entry.variable)
    return [] if type(entry) in RATIONALS else [part for part in subterms(entry) if type(part) is Float]


def has_floats(table: RTable) -> bool:
    """Whether a float stands anywhere in an entry, even beside names."""
    return any(map(contains_float, table.data))


def is_numerical(table: RTable) -> bool:
    """Whether the entries are constants with a float among them, so that the result is in floating point."""
    return has_floats(table) and all(map(floats.is_constant, table.data))


def rationalized(matrix: Matrix) -> Matrix:
    """With each float replaced by the fraction that it is."""
    return matrix.map(exact)


def like_input(session: Session, table: RTable, result: Value) -> Value:
    """The exact result, rounded to floats if the table has any."""
    return floated(session, result) if has_floats(table) else result


def tabulated(row_count: int, column_count: int, entry: Callable[[int, int], Value]) -> Matrix:
    """The Matrix of entry(row, column), both counted from 0."""
    entry_count(((1, row_count), (1, column_count)))
    return Matrix([[entry(row, column) for column in range(column_count)] for row in range(row_count)], column_count)


def from_columns(columns: Sequence[Sequence[Value]], row_count: int) -> Matrix:
    """`row_count` gives the shape when there are no columns."""
    return Matrix(columns, row_count).transpose()


def diagonal_of(matrix: Matrix) -> list[Value]:
    """The main diagonal, also of a Matrix that is not square."""
    return [row[n] for n, row in enumerate(matrix.rows[: matrix.column_count])]


def shifted(matrix: Matrix, value: Value) -> Matrix:
    """The Matrix minus value times the identity."""
    pairs = zip(matrix.indices(), matrix.data, strict=True)
    return matrix.with_data(arithmetic.subtract(entry, value) if r == c else entry for (r, c), entry in pairs)


def same_value(p: Value, q: Value) -> bool:
    """Whether the two are identical, or are scalars whose difference passes the zero test."""
    return bool(p == q) or (is_scalar(p) and is_scalar(q) and is_zero_value(arithmetic.subtract(p, q)))


def _largest_component(matrix: Matrix) -> Decimal:
    parts = [part for entry in matrix.data for part in terms_of(floats.try_float(entry)).values()]
    return max([abs(to_decimal(part)) for part in parts], default=Decimal(0))


def nearly_equal(a: Matrix, b: Matrix) -> bool:
    """Whether the values are the same; for floats, up to round-off beside the largest entry."""
    if a.sizes != b.sizes:
        return False
    if not is_numerical(Vector(a.data + b.data)):
        return all(map(same_value, a.data, b.data))
    tolerance = (max(a.sizes) * _largest_component(a)).scaleb(2 - current_digits())
    return _largest_component(arithmetic.subtract(a, b)) <= tolerance


def mirrored(value: Matrix | Vector, quaternions: bool) -> Value:
    """Swaps rows and columns. Conjugation moves quaternion scalars to the other side with them."""
    return matrices.hermitian_transpose(value, real_names=True) if quaternions else value.transpose()


def components_of(matrix: Matrix) -> list[list[list[Value]]]:
    """The four real components of each entry, row by row."""
    for entry in matrix.data:
        if not components.is_explicit(entry):
            hint = "write an unknown quaternion as Quaternion(a, b, c, d)"
            raise UnsupportedError("cannot find the components of %1", entry, hint=hint)
    return [list(map(components.components, row)) for row in matrix.rows]


def by_components(matrix: Matrix) -> Matrix:
    """With each entry as a + b*i + c*j + d*k, so that a hidden complex constant and its conjugate can cancel."""
    return matrix.with_data(components.quaternion(parts) for row in components_of(matrix) for parts in row)


def add_with_identity(first: Value, second: Value) -> Value:
    """The sum, in which a scalar beside a Matrix stands for its multiple of the identity."""
    for matrix, other in ((first, second), (second, first)):
        if isinstance(matrix, Matrix) and not isinstance(other, RTable):
            return shifted(matrix, arithmetic.negate(other))
    return arithmetic.add(first, second)


def block_diagonal(blocks: Sequence[Matrix], m: int | None = None, n: int | None = None) -> Matrix:
    """The blocks along the diagonal, padded with zeros to m x n if a size is given."""
    cells: dict[tuple[int, int], Value] = {}
    top = left = 0
    for block in blocks:
        cells |= {(top + r - 1, left + c - 1): e for (r, c), e in zip(block.indices(), block.data, strict=True)}
        top, left = top + block.row_count, left + block.column_count
    height, width = (top, left) if m is None else (m, m if n is None else n)
    if height < top or width < left:
        raise QlangError(f"the blocks need a {top} x {left} Matrix, and do not fit in {height} x {width}")
    return tabulated(height, width, lambda r, c: cells.get((r, c), 0))


def dense_coefficients(session: Session, polynomial: Value, x: Value) -> list[Value]:
    """The coefficients in x from the constant term up, zeros included. An error for anything but a polynomial."""
    expanded = expansion.multiply_out(polynomial)
    degree = 0 if expanded == 0 else session.call_named("degree", expanded, x)
    if type(degree) is not int or (expanded != 0 and session.call_named("ldegree", expanded, x) < 0):
        raise QlangError("expected a polynomial in %1, but received %2", x, polynomial)
    check_size("entries in a matrix", degree * degree)
    return [session.call_named("coeff", expanded, x, n) for n in range(degree + 1)]


def jordan_block(value: Value, size: int) -> Matrix:
    """The value on the diagonal, and ones above it."""
    return tabulated(size, size, lambda r, c: value if r == c else int(c == r + 1))
