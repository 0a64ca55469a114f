"""Real-linear systems in quaternion unknowns."""

from __future__ import annotations

from functools import partial

from qlang.runtime.session import Session
from qlang.symbolic.qsolve.checks import algebraic_normal_form, require_zero
from qlang.symbolic.qsolve.real_systems import LinearSystem, free_parameters
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination
from qlang.terms.values import RATIONALS, Value


class _AlgebraicScalars(elimination.Scalars):
    """Radicals are reduced at each step, and kept out of denominators."""

    def __init__(self, session: Session) -> None:
        self.session = session

    def simplified(self, value: Value) -> Value:
        return algebraic_normal_form(self.session, value)


def reduce_exactly(session: Session, rows: list[list[Value]], column_count: int) -> list[int]:
    """Bring the rows to reduced echelon form in place, and return the pivot columns."""
    is_rational = all(type(entry) in RATIONALS for row in rows for entry in row)
    return elimination.reduce_rows(rows, column_count, None if is_rational else _AlgebraicScalars(session))


def linear_solution(session: Session, system: LinearSystem) -> list[Value] | None:
    """The value of each unknown, in free parameters where the system is singular. None if it has no solution."""
    matrix, right = system
    width = len(matrix[0])
    rows = [[*row, entry] for row, entry in zip(matrix, right, strict=True)]
    entries = tuple(entry for row in rows for entry in row)
    bound = dict(zip(reduce_exactly(session, rows, width + 1), rows, strict=False))
    if width in bound:
        return None
    free = [n for n in range(width) if n not in bound]
    parameters = dict(zip(free, free_parameters(session, len(free), entries), strict=True))
    negated = [arithmetic.negate(parameter) for parameter in parameters.values()]
    parts = [
        _dot([bound[n][m] for m in (*free, width)], [*negated, 1]) if n in bound else parameters[n]
        for n in range(width)
    ]
    for value, entry in zip(map(partial(_dot, parts), matrix), right, strict=True):
        require_zero(session, arithmetic.subtract(value, entry))
    return [components.quaternion(parts[n : n + 4]) for n in range(0, width, 4)]


def _dot(a: list[Value], b: list[Value]) -> Value:
    return arithmetic.add_all([arithmetic.multiply(p, q) for p, q in zip(a, b, strict=True)])
