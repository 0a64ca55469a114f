"""The Cholesky factors, and Gram-Schmidt orthogonalisation."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.options import requested_outputs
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
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix, require_square
from qlang.terms.numeric import floats
from qlang.terms.values import QUATERNION, REAL, Value, field_of

Line = list[Value]


def _times(*factors: Value) -> Value:
    return elimination.simplified(arithmetic.multiply_all(factors))


def _cholesky(session: Session, a: Matrix, conjugate: bool) -> Value:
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
    conjugate = conjugate and field_of(tuple(a.data)) != REAL
    mirror = matrices.hermitian_transpose(exact, has_quaternions(a)) if conjugate else exact.transpose()
    if not all(map(same_value, exact.data, mirror.data)):
        raise QlangError("the Cholesky method needs a symmetric or hermitian Matrix")
    columns = []
    for n in range(size):
        pivot = rows[n][n]
        if is_zero_value(pivot) or floats.real_sign(pivot) == -1:
            raise QlangError("the Matrix is not positive-definite")
        ratios = [_times(row[n], arithmetic.power(pivot, -1)) for row in rows[n:]]
        root = session.call_named("sqrt", pivot)
        columns.append([0] * n + [arithmetic.multiply(ratio, root) for ratio in ratios])
        for row, ratio in zip(rows[n + 1 :], ratios[1:], strict=True):
            elimination.Scalars().subtract_multiple(row, ratio, rows[n])
    return like_input(session, a, from_columns(columns, size))


def cholesky_factors(session: Session, a: Matrix, output: Value, conjugate: bool) -> Value:
    """LUDecomposition with method = Cholesky."""
    factor = _cholesky(session, a, conjugate)
    conjugate = conjugate and field_of(tuple(a.data)) != REAL
    wanted = requested_outputs(output, ["L", "U"])
    if "U" not in wanted:
        return (factor,) * len(wanted)
    real_names = has_quaternions(a)
    star = factor.transpose().map(
        lambda entry: components.conjugate(entry, real_names) if conjugate and field_of(entry) != REAL else entry
    )
    return tuple(factor if name == "L" else star for name in wanted)


class Orthogonal:
    """Gram-Schmidt on exact columns, with no square root until the end. Scalars multiply on the right."""

    def __init__(self, columns: Sequence[Line], conjugate: bool) -> None:
        self.conjugate = conjugate
        self.real_names = any(field_of(tuple(column)) == QUATERNION for column in columns)
        self.columns: list[Line] = []
        self.squares: list[Value] = []
        for column in columns:
            self.include(column)

    def inner(self, u: Line, v: Line) -> Value:
        left = [components.conjugate(entry, self.real_names) for entry in u] if self.conjugate else u
        return elimination.simplified(matrices.inner_product(left, v))

    def include(self, column: Line) -> None:
        for u, square in zip(self.columns, self.squares, strict=True):
            share = _times(-1, self.inner(u, column), arithmetic.power(square, -1))
            pairs = zip(column, u, strict=True)
            column = [elimination.simplified(arithmetic.add(p, arithmetic.multiply(q, share))) for p, q in pairs]
        if all(map(is_zero_value, column)):
            return
        if is_zero_value(square := self.inner(column, column)):
            raise QlangError("a nonzero Vector has length 0 with conjugate = false")
        self.columns.append(column)
        self.squares.append(square)

    def scales(self, session: Session) -> list[Value]:
        return [arithmetic.power(session.call_named("sqrt", square), -1) for square in self.squares]

    def normalized(self, session: Session) -> list[Line]:
        pairs = zip(self.columns, self.scales(session), strict=True)
        return [[arithmetic.multiply(entry, scale) for entry in column] for column, scale in pairs]
