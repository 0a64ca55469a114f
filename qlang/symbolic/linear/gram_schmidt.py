"""Gram-Schmidt orthogonalisation."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.values import Value, has_j_or_k

Line = list[Value]


class GramSchmidt:
    """Gram-Schmidt on exact columns, with no square root until the end. Scalars multiply on the right."""

    def __init__(self, columns: Sequence[Line], conjugate: bool) -> None:
        self.conjugate = conjugate
        self.real_names = any(has_j_or_k(tuple(column)) for column in columns)
        self.columns: list[Line] = []
        self.squares: list[Value] = []
        for column in columns:
            self.include(column)

    def inner(self, u: Line, v: Line) -> Value:
        left = [components.conjugate(entry, self.real_names) for entry in u] if self.conjugate else u
        return elimination.simplified(matrices.inner_product(left, v))

    def include(self, column: Line) -> None:
        for u, square in zip(self.columns, self.squares, strict=True):
            share = elimination.simplified_product(-1, self.inner(u, column), arithmetic.power(square, -1))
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
