"""Reduced echelon forms by rows and by columns, and the rank factorisations that they give."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command, own_command
from qlang.runtime.options import requested_outputs
from qlang.symbolic.linear.entries import from_columns, has_quaternions, mirrored, require_scalars
from qlang.symbolic.linear.systems import residues
from qlang.terms.arithmetic import elimination
from qlang.terms.containers import Matrix
from qlang.terms.values import Value


def reduced_rows(a: Matrix, modulus: Value = None) -> tuple[Matrix, list[int]]:
    """The reduced row echelon form and its pivot columns."""
    require_scalars(a)
    pivots = elimination.reduce_rows(rows := a.rows, a.column_count, residues(modulus))
    return Matrix(rows, a.column_count), pivots


def _with_transform(a: Matrix, modulus: Value = None) -> tuple[Matrix, Matrix]:
    """R and an invertible U with R = U . A."""
    width, units = a.column_count, Matrix.identity(a.row_count).rows
    rows = reduced_rows(Matrix([p + q for p, q in zip(a.rows, units, strict=True)]), modulus)[0].rows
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
    form, transform = _with_transform(a, modulus) if "U" in wanted else (reduced_rows(a, modulus)[0], None)
    results = [form if name == "R" else transform for name in wanted]
    return results[0] if len(results) == 1 else tuple(results)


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
    return (
        tuple(mirrored(item, quaternions) for item in found) if type(found) is tuple else mirrored(found, quaternions)
    )


@own_command(
    "RankFactorization(A, output = ['B', 'C'])",
    {"RankFactorization(<1, j; i, k>)": "Matrix([[1], [i]]), Matrix([[1, j]])"},
)
def rank_factorization(a: Matrix, *, output: Value = None) -> Value:
    """B, C with A = B . C, where the columns of B and the rows of C are as many as the rank.

    Further outputs give A = U . N . V with invertible U and V, where N is the identity of that size among zeros.
    """
    wanted = requested_outputs(output, ["B", "C", "U", "N", "V"], ["B", "C"])
    (height, width), (form, pivots), columns = a.sizes, reduced_rows(a), a.columns
    basis, rows = [columns[n] for n in pivots], form.rows[: len(pivots)]
    results = {"B": from_columns(basis, height), "C": Matrix(rows, width)}
    results["N"] = Matrix([[int(r == c < len(pivots)) for c in range(width)] for r in range(height)], width)
    results["V"] = Matrix(rows + [unit for n, unit in enumerate(Matrix.identity(width).rows) if n not in pivots])
    if "U" in wanted:
        spanning = basis + Matrix.identity(height).rows
        results["U"] = from_columns([spanning[n] for n in reduced_rows(from_columns(spanning, height))[1]], height)
    return tuple(results[name] for name in wanted)
