"""Echelon forms, inverses and linear systems. Multipliers act on the left, so entries may be quaternions."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.forms.dispatch import problem_of
from qlang.symbolic.linear.entries import has_quaternions, is_numerical, require_scalars
from qlang.symbolic.linear.systems import over_quaternions, product, pseudoinverse, residues, solution_of, split_system
from qlang.terms.arithmetic import elimination, matrices
from qlang.terms.containers import Matrix, Vector
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Name, Value

_SOLVERS = ("none", "solve", "subs", "LU", "QR", "Cholesky", "hybrid", "SparseLU", "SparseDirect", "SparseIterative")
_INVERTERS = ("none", "pseudo", "LU", "Cholesky", "subs", "integer", "univar", "polynom", "complex", "rational")


@command(
    "Rank(A)",
    {"Rank(<1, i; j, k>), Rank(<1, j; i, k>)": "2, 1", "Rank(<x, 1; x, 3>) mod 2": "1"},
    everywhere=True,
    student=True,
)
def rank(session: Session, a: Matrix | Vector, *, modulus: Value = None) -> int:
    """The number of independent columns, with scalars on the right. Names count as generic values.

    Rank(A) mod p is the rank over GF(p).
    """
    require_scalars(a)
    matrix = matrices.as_matrix(a)
    if modulus is not None and matrices.rational_matrix(matrix) is None:
        return problem_of(session, matrix, modulus=modulus).rank()
    if modulus is not None:
        return len(elimination.reduce_rows(matrix.rows, matrix.column_count, residues(modulus)))
    if is_numerical(a) and not has_quaternions(a):
        from qlang.symbolic.linear import floating

        return floating.rank(session, matrix)
    return elimination.rank(matrix)


@command(
    "MatrixInverse(A, method = pseudo)",
    {
        "MatrixInverse(<1, i; 0, j>)": "Matrix([[1, k], [0, -j]])",
        "MatrixInverse(<1, 1; 1, 1>, method = pseudo)": "Matrix([[1/4, 1/4], [1/4, 1/4]])",
    },
    everywhere=True,
    student=True,
)
def matrix_inverse(session: Session, a: Matrix, *, method: Value = None, conjugate: bool = True) -> Value:
    """The inverse. With method = pseudo, or if A is not square, the Moore-Penrose inverse."""
    require_scalars(a)
    if choice("method", method, _INVERTERS) == "pseudo" or (method is None and a.row_count != a.column_count):
        return pseudoinverse(session, a, conjugate)
    if is_numerical(a):
        from qlang.symbolic.linear import float_systems

        if (quick := float_systems.try_solve(a, Matrix.identity(a.row_count))) is not None:
            return quick
    return elimination.inverse(a)


@command(
    "LinearSolve(A, B, free = 't')",
    {
        "LinearSolve(<1, 2; 3, 4>, <5, 6>)": "Vector([-4, 9/2])",
        "LinearSolve(Matrix([[1, -2, 0]]), free = 't')": "Vector([2*t[2], t[2]])",
    },
    everywhere=True,
    student=True,
    inplace=-1,
)
def linear_solve(
    session: Session,
    a: Matrix | List,
    b: Matrix | Vector | None = None,
    *,
    free: Name | None = None,
    method: Value = None,
    over: Value = None,
    modulus: Value = None,
) -> Value:
    """All X with A . X = B. Without B, the last column of A is the right side. A may be a list of factors.

    An unknown n that is free becomes _t[n], or t[n] with free = 't'. Names are real beside quaternions, so there it
    becomes the quaternion with the components _t[n, 1] to _t[n, 4]; over = quaternions asks for that where no entry
    has a j or k part. Every method gives the same solution.
    """
    choice("method", method, _SOLVERS)
    quaternions = over_quaternions(over)
    if isinstance(a, List):
        if len(a.items) < 2 or not all(isinstance(factor, Matrix) for factor in a.items):
            raise QlangError("expected a Matrix or a list of its factors, but received %1", a)
        quaternions = quaternions or has_quaternions(*a.items)
        a = product(*a.items)
    return solution_of(session, *split_system(a, b), free, modulus, quaternions)
