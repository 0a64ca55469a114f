"""Sizes, parts, copies and transposes of Matrices and Vectors, and operations on their rows and columns."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qlang.runtime import indexing
from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice, listed
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.functions.quaternion_values import names_are_real
from qlang.symbolic.linear.entries import same_value
from qlang.terms import arithmetic
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import Matrix, Vector
from qlang.terms.monomials import is_quaternion_number, is_scalar
from qlang.terms.nonalgebraic import List, Range
from qlang.terms.values import Value

QUATERNIONS = "carries"

structural = partial(command, evaluates=False)

_A = "<1, 2, 3; 4, 5, 6>"


@structural("Dimension(A)", {f"Dimension({_A})": "2, 3"}, also="Dimensions", everywhere=True, student=True)
def dimension(a: Matrix | Vector) -> Value:
    """The numbers of rows and columns of a Matrix, or the length of a Vector."""
    return a.sizes


@structural("RowDimension(A)", {f"RowDimension({_A})": "2"}, everywhere=True, student=True)
def row_dimension(a: Matrix | Vector) -> int:
    """The number of rows."""
    return matrices.as_matrix(a).row_count


@structural("ColumnDimension(A)", {f"ColumnDimension({_A})": "3"}, everywhere=True, student=True)
def column_dimension(a: Matrix | Vector) -> int:
    """The number of columns."""
    return matrices.as_matrix(a).column_count


def _chosen(selection: Value, count: int) -> list[int]:
    """The positions, counted from 0, that an integer, a range or a list of them selects."""
    found = indexing.rtable_entry(Vector(range(count)), (List(listed(selection)),))
    if found is None:
        raise QlangError("expected integers or ranges of integers, but received %1", selection)
    return list(found.data)


@structural("Row(A, rows)", {f"Row({_A}, -1)": "Vector[row]([4, 5, 6])"})
def row(a: Matrix, rows: int | Range | List) -> Value:
    """The sequence of the chosen rows: one number, a range, or a list of them."""
    lines = a.rows
    return tuple(Vector(lines[n], is_row=True) for n in _chosen(rows, a.row_count))


@structural("Column(A, columns)", {f"Column({_A}, 2 .. 3)": "Vector([2, 5]), Vector([3, 6])"})
def column(a: Matrix, columns: int | Range | List) -> Value:
    """The sequence of the chosen columns."""
    lines = a.columns
    return tuple(Vector(lines[n]) for n in _chosen(columns, a.column_count))


@structural("SubMatrix(A, rows, columns)", {f"SubMatrix({_A}, [2], [3, 1 .. 2])": "Matrix([[6, 4, 5]])"})
def submatrix(a: Matrix, rows: int | Range | List, columns: int | Range | List) -> Matrix:
    """The Matrix of the chosen rows and columns, in the order given."""
    lines, kept = a.rows, _chosen(columns, a.column_count)
    return Matrix([[lines[r][c] for c in kept] for r in _chosen(rows, a.row_count)], len(kept))


@structural("SubVector(v, positions)", {"SubVector(<a, b, c>, [3, 1])": "Vector([c, a])"})
def subvector(v: Vector, positions: int | Range | List) -> Vector:
    """The Vector of the chosen entries."""
    return v.with_data(v.data[n] for n in _chosen(positions, len(v.data)))


@structural("DeleteRow(A, rows)", {f"DeleteRow({_A}, 1)": "Matrix([[4, 5, 6]])"})
def delete_row(a: Matrix, rows: int | Range | List) -> Matrix:
    """A without the chosen rows."""
    dropped = set(_chosen(rows, a.row_count))
    return Matrix([line for n, line in enumerate(a.rows) if n not in dropped], a.column_count)


@structural("DeleteColumn(A, columns)", {f"DeleteColumn({_A}, 1 .. 2)": "Matrix([[3], [6]])"})
def delete_column(a: Matrix, columns: int | Range | List) -> Matrix:
    """A without the chosen columns."""
    return delete_row(a.transpose(), columns).transpose()


@structural("Diagonal(A, offsets)", {f"Diagonal({_A})": "Vector([1, 5])", f"Diagonal({_A}, 1)": "Vector([2, 6])"})
def diagonal(a: Matrix, offsets: int | Range | List = 0) -> Value:
    """The main diagonal, or the sequence of the diagonals that lie so far above it."""
    wanted: list[int] = []
    for item in listed(offsets):
        low, high = (item.left, item.right) if type(item) is Range else (item, item)
        if type(low) is not int or type(high) is not int or low <= -max(a.row_count, 1) or high > a.column_count:
            raise QlangError(f"a {a.describe()} has no diagonal %1", item)
        wanted += range(low, high + 1)
    return tuple(Vector(line[n + d] for n, line in enumerate(a.rows) if 0 <= n + d < len(line)) for d in wanted)


@structural("Copy(A)", {"A := <1, 2>: B := Copy(A): B[1] := 0: A": "Vector([1, 2])"})
def copy(a: Matrix | Vector) -> Value:
    """A new Matrix or Vector with the same entries and options."""
    return a.copy()


@structural("Map(f, A, ...)", {"A := <1, 2>: Map(x -> x^2, A): A": "Vector([1, 4])"})
def map_in_place(session: Session, f: Value, a: Matrix | Vector, *more: Value, subscripts: Value = ()) -> Value:
    """Applies f to the entries of A itself. Map[test] changes only the entries whose indices pass the test."""
    return _mapped(session, a, lambda entry: session.call(f, entry, *more), subscripts)


@structural("Map2(f, x, A, ...)", {"Map2(`^`, 2, <1, 3>)": "Vector([2, 8])"})
def map2(session: Session, f: Value, x: Value, a: Matrix | Vector, *more: Value, subscripts: Value = ()) -> Value:
    """Like Map, with each entry as the second argument of f."""
    return _mapped(session, a, lambda entry: session.call(f, x, entry, *more), subscripts)


def _mapped(session: Session, a: Matrix | Vector, function: Callable[[Value], Value], tests: Value) -> Value:
    with indexing.entries_kept_on_failure(a):
        for index, entry in list(zip(a.indices(), a.data, strict=True)):
            if all(session.is_true(session.call(test, *index)) for test in tests):
                indexing.set_rtable_entry(a, index, function(entry))
    return a


@structural("Zip(f, A, B)", {"Zip(`*`, <i, 2>, <j, 3>)": "Vector([k, 6])"}, inplace=0)
def zip_entries(session: Session, f: Value, a: Matrix | Vector, b: Matrix | Vector) -> Value:
    """f of each pair of corresponding entries."""
    if a.sizes != b.sizes:
        raise QlangError(f"cannot pair the entries of a {a.describe()} and a {b.describe()}")
    return a.with_data(session.call(f, p, q) for p, q in zip(a.data, b.data, strict=True))


@command("Equal(A, B)", {"Equal(<(x - 1)*(x + 1), j*i>, <x^2 - 1, -k>)": "true"}, everywhere=True, student=True)
def equal(a: Matrix | Vector, b: Matrix | Vector, *, compare: Value = None) -> bool:
    """Whether A and B have the same shape, and entries of the same value. `=` only asks if they are one object."""
    choice("compare", compare, ["entries"])
    return a.describe() == b.describe() and all(map(same_value, a.data, b.data))


@structural("Transpose(A)", {"Transpose(<1 | j>)": "Vector([1, j])"}, everywhere=True, student=True, inplace=0)
def transpose(a: Value) -> Value:
    """The plain transpose. Over the quaternions it does not reverse products; HermitianTranspose does."""
    if isinstance(a, Matrix | Vector):
        return a.transpose()
    if not is_scalar(a) or not is_quaternion_number(a):
        raise QlangError("invalid input: expected a Matrix, a Vector or a number, but received %1", a)
    return a


@structural(
    "HermitianTranspose(A)",
    {"HermitianTranspose(Matrix([[x - i, j]]))": "Matrix([[x + i], [-j]])"},
    everywhere=True,
    student=True,
    inplace=0,
    quaternions="computes",
)
def hermitian_transpose(session: Session, a: Matrix | Vector) -> Value:
    """The conjugate transpose. Names count as real if there is a quaternion among the entries."""
    return matrices.hermitian_transpose(a, names_are_real(session, a))


def _operated(a: Matrix, lines: int | List, factor: Value, times: Callable[[Value, Value], Value]) -> Matrix:
    rows, chosen = a.rows, _chosen(lines, a.row_count)
    if len(chosen) == 2 and factor is None:
        rows[chosen[0]], rows[chosen[1]] = rows[chosen[1]], rows[chosen[0]]
    elif len(chosen) in (1, 2) and factor is not None:
        multiple = [times(factor, entry) for entry in rows[chosen[-1]]]
        rows[chosen[0]] = multiple if len(chosen) == 1 else list(map(arithmetic.add, rows[chosen[0]], multiple))
    else:
        raise QlangError("expected two positions to swap, or one or two positions and a multiplier")
    return Matrix(rows, a.column_count)


@structural(
    "RowOperation(A, [m, n], s)",
    {"RowOperation(<1, i; 0, 0>, [2, 1], j)": "Matrix([[1, i], [j, -k]])"},
    everywhere=True,
    inplace=0,
    quaternions="computes",
)
def row_operation(a: Matrix, rows: int | List, s: Scalar | None = None) -> Matrix:
    """Adds s times row n to row m, with s on the left. Without s it swaps them; with one row it multiplies it."""
    return _operated(a, rows, s, arithmetic.multiply)


@structural(
    "ColumnOperation(A, [m, n], s)",
    {"ColumnOperation(<1, 0; i, 0>, [2, 1], j)": "Matrix([[1, j], [i, k]])"},
    everywhere=True,
    inplace=0,
    quaternions="computes",
)
def column_operation(a: Matrix, columns: int | List, s: Scalar | None = None) -> Matrix:
    """Like RowOperation for columns, with s on the right."""
    return _operated(a.transpose(), columns, s, lambda factor, entry: arithmetic.multiply(entry, factor)).transpose()
