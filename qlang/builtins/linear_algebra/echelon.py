"""Echelon forms by rows and by columns, the factorisations that they give, and triangular systems."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command, own_command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import from_columns, has_quaternions, mirrored, require_scalars
from qlang.symbolic.linear.systems import scalars_modulo, solution_of, split_system
from qlang.symbolic.linear.triangular import cholesky_factor, lu_factors
from qlang.terms.arithmetic import components, elimination
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix, Vector
from qlang.terms.values import Name, Value

QUATERNIONS = "computes"


def _reduced_rows(a: Matrix, modulus: Value = None) -> tuple[Matrix, list[int]]:
    """The reduced row echelon form and its pivot columns."""
    require_scalars(a)
    pivots = elimination.reduce_rows(rows := a.rows, a.column_count, scalars_modulo(modulus))
    return Matrix(rows, a.column_count), pivots


def _with_transform(a: Matrix, modulus: Value = None) -> tuple[Matrix, Matrix]:
    """R and an invertible U with R = U . A."""
    width, units = a.column_count, Matrix.identity(a.row_count).rows
    rows = _reduced_rows(Matrix([p + q for p, q in zip(a.rows, units, strict=True)]), modulus)[0].rows
    return Matrix([row[:width] for row in rows], width), Matrix([row[width:] for row in rows])


@command(
    "ReducedRowEchelonForm(A, output = ['R', 'U'])",
    {"ReducedRowEchelonForm(<j, k; 1, -i>)": "Matrix([[1, -i], [0, 0]])"},
    everywhere=True,
    student=True,
    inplace=0,
)
def reduced_row_echelon_form(a: Matrix, *, output: Value = None, modulus: Value = None) -> Value:
    """The form R that row operations reach, in which each pivot is 1 and alone in its column.

    The output U is an invertible Matrix with R = U . A.
    """
    wanted = requested_outputs(output, ["R", "U"])
    form, transform = _with_transform(a, modulus) if "U" in wanted else (_reduced_rows(a, modulus)[0], None)
    return tuple(form if name == "R" else transform for name in wanted)


@own_command(
    "ReducedColumnEchelonForm(A, output = ['R', 'U'])",
    {"ReducedColumnEchelonForm(<j, 1; k, i>)": "Matrix([[1, 0], [i, 0]])"},
)
def reduced_column_echelon_form(a: Matrix, *, output: Value = None, modulus: Value = None) -> Value:
    """The form R that column operations reach, in which each pivot is 1 and alone in its row.

    The output U is an invertible Matrix with R = A . U.
    """
    require_scalars(a)
    quaternions = has_quaternions(a)
    found = reduced_row_echelon_form(mirrored(a, quaternions), output=output, modulus=modulus)
    return tuple(mirrored(item, quaternions) for item in found)


@own_command(
    "RankFactorization(A, output = ['B', 'C'])",
    {"RankFactorization(<1, j; i, k>)": "Matrix([[1], [i]]), Matrix([[1, j]])"},
)
def rank_factorization(a: Matrix, *, output: Value = None) -> Value:
    """B, C with A = B . C, where the columns of B and the rows of C are as many as the rank.

    Further outputs give A = U . N . V with invertible U and V, where N is the identity of that size among zeros.
    """
    wanted = requested_outputs(output, ["B", "C", "U", "N", "V"], ["B", "C"])
    (height, width), (form, pivots), columns = a.sizes, _reduced_rows(a), a.columns
    basis, rows = [columns[n] for n in pivots], form.rows[: len(pivots)]
    results = {"B": from_columns(basis, height), "C": Matrix(rows, width)}
    results["N"] = Matrix([[int(r == c < len(pivots)) for c in range(width)] for r in range(height)], width)
    results["V"] = Matrix(rows + [unit for n, unit in enumerate(Matrix.identity(width).rows) if n not in pivots])
    if "U" in wanted:
        spanning = basis + Matrix.identity(height).rows
        results["U"] = from_columns([spanning[n] for n in _reduced_rows(from_columns(spanning, height))[1]], height)
    return tuple(results[name] for name in wanted)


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
        results["determinant"] = session.call_named("Determinant", a)
    if {"U1", "R"} & set(wanted):
        columns = [upper.columns[n] for n in pivots] + Matrix.identity(a.row_count).rows[len(pivots) :]
        results |= {"U1": from_columns(columns, a.row_count), "R": _reduced_rows(upper)[0]}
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
    conjugate = conjugate and not is_real(a)
    wanted = requested_outputs(output, ["L", "U"])
    if "U" not in wanted:
        return (factor,) * len(wanted)
    real_names = has_quaternions(a)
    star = factor.transpose().map(
        lambda entry: components.conjugate(entry, real_names) if conjugate and not is_real(entry) else entry
    )
    return tuple(factor if name == "L" else star for name in wanted)
