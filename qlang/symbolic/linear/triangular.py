"""LU and Cholesky factorisations."""

from __future__ import annotations

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import (
    from_columns,
    has_quaternions,
    is_numerical,
    like_input,
    rationalized,
    require_scalars,
    same_value,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import elimination, matrices
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix, require_square
from qlang.terms.numeric import floats
from qlang.terms.values import Value


def lu_factors(a: Matrix, fraction_free: bool) -> tuple[Matrix, Matrix, Matrix, list[int]]:
    """P, L and U with A = P . L . U, and the pivot columns of U."""
    require_scalars(a)
    size, upper, units = a.row_count, a.rows, Matrix.identity(a.row_count).rows
    lower: list[list[Value]] = [[0] * size for _ in upper]
    with elimination.scalars_for(upper, lower) as scalars:
        steps = elimination.eliminate(upper, a.column_count, scalars)
        for top, (_, other, multipliers) in enumerate(steps):
            for lines in (lower, units):
                lines[top], lines[other] = lines[other], lines[top]
            for row, multiplier in zip(lower[top + 1 :], multipliers, strict=True):
                row[top] = multiplier
        pivots = [step.column for step in steps]
        scale: Value = 1
        for n in range(size):
            lower[n][n] = 1
            if fraction_free:
                upper[n] = [elimination.simplified_product(scale, entry) for entry in upper[n]]
                for row in lower[n:]:
                    row[n] = elimination.simplified_product(row[n], scalars.inverse(scale))
                scale = upper[n][pivots[n]] if n < len(pivots) else scale
    return from_columns(units, size), Matrix(lower), Matrix(upper, a.column_count), pivots


class _PositiveDiagonal(elimination.Scalars):
    def pivot(self, candidates: list[Value]) -> int:
        if is_zero_value(candidates[0]) or floats.real_sign(candidates[0]) == -1:
            raise QlangError("the Matrix is not positive-definite")
        return 0


def cholesky_factor(session: Session, a: Matrix, conjugate: bool) -> Value:
    """The lower triangular L whose product with its adjoint, or its transpose without `conjugate`, is A."""
    require_scalars(a)
    size = require_square(a)
    if has_quaternions(a):
        if not conjugate:
            raise QlangError("conjugate = false has no meaning for entries with a j or k part")
        if is_numerical(a):
            from qlang.symbolic.linear import floating

            return floating.cholesky(session, a)
    exact = rationalized(a)
    rows = exact.rows
    conjugate = conjugate and not is_real(a)
    mirror = matrices.hermitian_transpose(exact, has_quaternions(a)) if conjugate else exact.transpose()
    if not all(map(same_value, exact.data, mirror.data)):
        raise QlangError("the Cholesky method needs a symmetric or hermitian Matrix")
    columns = []
    for n, step in enumerate(elimination.eliminate(rows, size, _PositiveDiagonal())):
        root = session.call_named("sqrt", rows[n][n])
        columns.append([0] * n + [root] + [arithmetic.multiply(ratio, root) for ratio in step.multipliers])
    return like_input(session, a, from_columns(columns, size))
