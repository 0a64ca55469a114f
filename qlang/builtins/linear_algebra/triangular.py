"""LU factorisations, and the triangular systems that they lead to."""

from __future__ import annotations

from qlang.builtins.linear_algebra.determinants import determinant
from qlang.builtins.linear_algebra.echelon import reduced_rows
from qlang.runtime.matrix_commands import command, own_command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import from_columns, has_quaternions, mirrored, require_scalars
from qlang.symbolic.linear.systems import solution_of, split_system
from qlang.symbolic.linear.triangular import cholesky_factor, lu_factors
from qlang.terms.arithmetic import components
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix, Vector
from qlang.terms.values import REAL, Name, Value, field_of


@command(
    "LUDecomposition(A, method = GaussianElimination, output = ['P', 'L', 'U'])",
    {
        "LUDecomposition(<1, 2; 3, 4>, output = ['L', 'U'])": "Matrix([[1, 0], [3, 1]]), Matrix([[1, 2], [0, -2]])",
        "LUDecomposition(<4, 2; 2, 10>, method = Cholesky)": "Matrix([[2, 0], [1, 3]])",
    },
    everywhere=True,
    student=True,
)
def lu_decomposition(
    session: Session, a: Matrix, *, method: Value = None, output: Value = None, conjugate: bool = True
) -> Value:
    """P, L, U with A = P . L . U: a permutation, a lower triangular Matrix and an echelon form.

    Further outputs are rank, determinant, and U1 and R, where U = U1 . R and R is the reduced echelon form.
    The methods are GaussianElimination, FractionFree, RREF, and Cholesky, which gives L with A = L . L^%H.
    """
    kind = choice("method", method, ["GaussianElimination", "FractionFree", "RREF", "Cholesky", "none"])
    if kind == "Cholesky":
        return _cholesky_outputs(session, a, output, conjugate)
    default = ["P", "L", "U1", "R"] if kind == "RREF" else ["P", "L", "U"]
    wanted = requested_outputs(output, ["P", "L", "U", "U1", "R", "rank", "determinant"], default)
    p, lower, upper, pivots = lu_factors(a, kind == "FractionFree")
    results: dict[str, Value] = {"P": p, "L": lower, "U": upper, "rank": len(pivots)}
    if "determinant" in wanted:
        results["determinant"] = determinant(session, a)
    if {"U1", "R"} & set(wanted):
        columns = [upper.columns[n] for n in pivots] + Matrix.identity(a.row_count).rows[len(pivots) :]
        results |= {"U1": from_columns(columns, a.row_count), "R": reduced_rows(upper)[0]}
    return tuple(results[name] for name in wanted)


@command(
    "GaussianElimination(A, method = FractionFree)",
    {"GaussianElimination(<2, 1; 3, 4>)": "Matrix([[2, 1], [0, 5/2]])"},
    everywhere=True,
    student=True,
    inplace=0,
)
def gaussian_elimination(a: Matrix, *, method: Value = None) -> Matrix:
    """A row echelon form: the U of LUDecomposition."""
    return lu_factors(a, choice("method", method, ["GaussianElimination", "FractionFree"]) == "FractionFree")[2]


@own_command("ColumnEchelonForm(A)", {"ColumnEchelonForm(<j, 1; k, 0>)": "Matrix([[j, 0], [k, -i]])"})
def column_echelon_form(a: Matrix) -> Value:
    """The counterpart of GaussianElimination for column operations, whose multipliers are on the right."""
    require_scalars(a)
    quaternions = has_quaternions(a)
    return mirrored(gaussian_elimination(mirrored(a, quaternions)), quaternions)


@command("BackwardSubstitute(U, b)", {"BackwardSubstitute(<1, 2, 5; 0, 1, 2>)": "Vector([1, 2])"}, student=True)
def backward_substitute(
    session: Session, u: Matrix, b: Matrix | Vector | None = None, *, free: Name | None = None
) -> Value:
    """LinearSolve for an upper triangular Matrix."""
    return _solve_triangular(session, u, b, free, 1)


@command("ForwardSubstitute(L, b)", {"ForwardSubstitute(<1, 0; 2, 1>, <1, 5>)": "Vector([1, 3])"})
def forward_substitute(
    session: Session, lower: Matrix, b: Matrix | Vector | None = None, *, free: Name | None = None
) -> Value:
    """LinearSolve for a lower triangular Matrix."""
    return _solve_triangular(session, lower, b, free, -1)


def _solve_triangular(session: Session, a: Matrix, b: Matrix | Vector | None, free: Name | None, side: int) -> Value:
    """The side is 1 for an upper triangular Matrix, and -1 for a lower one."""
    left, right = split_system(a, b)
    for (r, c), entry in zip(left.indices(), left.data, strict=True):
        if (r - c) * side > 0 and not is_zero_value(entry):
            raise QlangError(f"the Matrix must be {'upper' if side > 0 else 'lower'} triangular")
    return solution_of(session, left, right, free)


def _cholesky_outputs(session: Session, a: Matrix, output: Value, conjugate: bool) -> Value:
    factor = cholesky_factor(session, a, conjugate)
    conjugate = conjugate and field_of(tuple(a.data)) != REAL
    wanted = requested_outputs(output, ["L", "U"])
    if "U" not in wanted:
        return (factor,) * len(wanted)
    real_names = has_quaternions(a)
    star = factor.transpose().map(
        lambda entry: components.conjugate(entry, real_names) if conjugate and field_of(entry) != REAL else entry
    )
    return tuple(factor if name == "L" else star for name in wanted)
