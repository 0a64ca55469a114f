"""LU factorisation, and substitution in triangular systems."""

from __future__ import annotations

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import from_columns, require_scalars
from qlang.symbolic.linear.systems import solution_of, split_system
from qlang.terms import arithmetic
from qlang.terms.arithmetic import elimination
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix, Vector
from qlang.terms.values import Name, Value

Line = list[Value]


def _times(*factors: Value) -> Value:
    return elimination.simplified(arithmetic.multiply_all(factors))


def lu(a: Matrix, fraction_free: bool) -> tuple[Matrix, Matrix, Matrix, list[int]]:
    """P, L and U with A = P . L . U, and the pivot columns of U."""
    require_scalars(a)
    size, upper, order = a.row_count, a.rows, list(range(a.row_count))
    lower: list[Line] = [[0] * size for _ in upper]
    pivots: list[int] = []
    with elimination.scalars_for(upper, lower) as scalars:
        for column in range(a.column_count):
            top = len(pivots)
            if (chosen := scalars.pivot([row[column] for row in upper[top:]])) is not None:
                for lines in (upper, lower):
                    lines[top], lines[top + chosen] = lines[top + chosen], lines[top]
                order[top], order[top + chosen] = order[top + chosen], order[top]
                pivots.append(column)
                inverse = scalars.inverse(upper[top][column])
                for n in range(top + 1, size):
                    lower[n][top] = _times(upper[n][column], inverse)
                    scalars.subtract_multiple(upper[n], lower[n][top], upper[top])
            for row in upper[len(pivots) :]:
                row[column] = 0
        scale: Value = 1
        for n in range(size):
            lower[n][n] = 1
            if fraction_free:
                upper[n] = [_times(scale, entry) for entry in upper[n]]
                for row in lower[n:]:
                    row[n] = _times(row[n], scalars.inverse(scale))
                scale = upper[n][pivots[n]] if n < len(pivots) else scale
    units = Matrix.identity(size).rows
    return from_columns([units[n] for n in order], size), Matrix(lower), Matrix(upper, a.column_count), pivots


def substituted(session: Session, a: Matrix, b: Matrix | Vector | None, free: Name | None, side: int) -> Value:
    left, right = split_system(a, b)
    for (r, c), entry in zip(left.indices(), left.data, strict=True):
        if (r - c) * side > 0 and not is_zero_value(entry):
            raise QlangError(f"the Matrix must be {'upper' if side > 0 else 'lower'} triangular")
    return solution_of(session, left, right, free)
