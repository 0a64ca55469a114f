"""Sums and products of Matrices and Vectors."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command
from qlang.runtime.signatures import Refuses, Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import add_with_identity, diagonal_of, require_scalars, tabulated
from qlang.terms import arithmetic
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.values import Value

QUATERNIONS = "computes"


@command(
    "Add(A, B, c, d)",
    {"Add(<1, 2>, <1, 1>, 2, -1)": "Vector([1, 3])"},
    also="MatrixAdd VectorAdd",
    inplace=0,
)
def add(a: Matrix | Vector | Scalar, b: Matrix | Vector | Scalar, c: Scalar = 1, d: Scalar = 1) -> Value:
    """c*A + d*B. A scalar beside a Matrix stands for its multiple of the identity."""
    return add_with_identity(arithmetic.multiply(c, a), arithmetic.multiply(d, b))


@command("Multiply(A, B)", {"Multiply(<i | 1>, <j, 2>)": "2 + k"}, inplace=0)
def multiply(a: Matrix | Vector | Scalar, b: Matrix | Vector | Scalar) -> Value:
    """The product of Matrices, Vectors or scalars, in this order."""
    if isinstance(a, Vector) and isinstance(b, Vector) and a.is_row == b.is_row:
        raise QlangError(f"cannot multiply a {a.describe()} by a {b.describe()}", hint="use DotProduct")
    return arithmetic.multiply(a, b)


@command("MatrixMatrixMultiply(A, B)", {"MatrixMatrixMultiply(<1, 2; 3, 4>, <0, 1; 1, 0>)[1, 1]": "2"}, inplace=0)
def matrix_matrix_multiply(a: Matrix, b: Matrix) -> Value:
    """A . B for two Matrices."""
    return matrices.product(a, b)


@command("MatrixVectorMultiply(A, v)", {"MatrixVectorMultiply(<1, 2; 3, 4>, <1, 1>)": "Vector([3, 7])"}, inplace=1)
def matrix_vector_multiply(a: Matrix, v: Vector) -> Value:
    """A . v for a column v."""
    return matrices.product(a, v)


@command(
    "VectorMatrixMultiply(v, A)", {"VectorMatrixMultiply(<1 | 1>, <1, 2; 3, 4>)": "Vector[row]([4, 6])"}, inplace=0
)
def vector_matrix_multiply(v: Vector, a: Matrix) -> Value:
    """v . A for a row v."""
    return matrices.product(v, a)


@command(
    "ScalarMultiply(A, s)",
    {"ScalarMultiply(<1, i>, j)": "Vector([j, k])"},
    also="MatrixScalarMultiply VectorScalarMultiply",
    inplace=0,
)
def scalar_multiply(a: Matrix | Vector, s: Scalar) -> Value:
    """A*s, with s on the right."""
    return a.map(lambda entry: arithmetic.multiply(entry, s))


@command("Trace(A)", {"Trace(<x, 2; 3, j>)": "x + j"}, everywhere=True, student=True)
def trace(a: Matrix) -> Value:
    """The sum of the diagonal of a square Matrix."""
    require_square(a)
    return arithmetic.add_all(diagonal_of(a))


@command(
    "DotProduct(u, v, conjugate = true)",
    {"DotProduct(<i, 2>, <i, 3>)": "7", "DotProduct(<a, b>, <1, 2>, conjugate = false)": "a + 2*b"},
)
def dot_product(u: Vector, v: Vector, *, conjugate: bool = True) -> Value:
    """The sum of conjugate(u[n])*v[n]. Of two rows, the second is conjugated instead."""
    if len(u.data) != len(v.data):
        raise QlangError(f"the Vectors must have the same length, but have {len(u.data)} and {len(v.data)}")
    if not conjugate:
        return matrices.inner_product(u.data, v.data)
    both_rows = u.is_row and v.is_row
    return matrices.dot_product(Vector(u.data, both_rows), Vector(v.data, both_rows))


@command("BilinearForm(u, v, A)", {"BilinearForm(<1, 2>, <1, 0>, <1, 2; 3, 4>)": "7"})
def bilinear_form(u: Vector, v: Vector, a: Matrix | None = None, *, conjugate: bool = True) -> Value:
    """The dot product of u and A . v."""
    column = Vector(v.data)
    return dot_product(Vector(u.data), column if a is None else matrices.product(a, column), conjugate=conjugate)


@command(
    "CrossProduct(u, v)",
    {"<1, 0, 0> &x <0, 1, 0>": "Vector([0, 0, 1])"},
    also="`&x`",
    student=True,
    quaternions=Refuses(),
)
def cross_product(u: Vector, v: Vector) -> Vector:
    """The cross product of two Vectors of length 3, also written u &x v."""
    require_scalars(u, v)
    if len(u.data) != 3 or len(v.data) != 3:
        raise QlangError(f"the Vectors must have length 3, but have {len(u.data)} and {len(v.data)}")
    p, q = u.data, v.data
    parts = [
        arithmetic.subtract(arithmetic.multiply(p[m], q[n]), arithmetic.multiply(p[n], q[m]))
        for m, n in ((1, 2), (2, 0), (0, 1))
    ]
    return Vector(parts, u.is_row and v.is_row)


@command("OuterProductMatrix(u, v)", {"OuterProductMatrix(<1, i>, <1, j>)": "Matrix([[1, j], [i, k]])"})
def outer_product(u: Vector, v: Vector, *, compact: bool = False) -> Matrix:
    """The Matrix of the products u[m]*v[n]."""
    return tabulated(len(u.data), len(v.data), lambda r, c: arithmetic.multiply(u.data[r], v.data[c]))


@command("KroneckerProduct(A, B)", {"KroneckerProduct(<1 | i>, <1 | j>)": "Matrix([[1, j, i, k]])"})
def kronecker_product(a: Matrix | Vector, b: Matrix | Vector) -> Matrix:
    """The Matrix of the blocks A[m, n]*B."""
    outer, block = matrices.as_matrix(a), matrices.as_matrix(b)
    (height, width), left, right = block.sizes, outer.rows, block.rows
    return tabulated(
        outer.row_count * height,
        outer.column_count * width,
        lambda r, c: arithmetic.multiply(left[r // height][c // width], right[r % height][c % width]),
    )
