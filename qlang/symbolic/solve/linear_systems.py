"""Linear equations in names, by row reduction."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.symbolic.inspection import depends_on
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.elimination import reduce_rows
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.values import Value

Solution = dict[Value, Value]


def linear_solutions(zeros: Sequence[Value], unknowns: Sequence[Value]) -> list[Solution] | None:
    """None unless the equations are linear. An unknown that is left out of the solution is free."""
    columns = {x: n for n, x in enumerate(unknowns)}
    rows = []
    for zero in zeros:
        cells: list[list[Value]] = [[] for _ in range(len(unknowns) + 1)]
        for monomial, coefficient in terms_of(expansion.multiply_out(zero)).items():
            factors = dict(factors_of(monomial))
            x = next((base for base in factors if base in columns), None)
            if factors.pop(x, 1) != 1 or any(depends_on(base, *unknowns) for base in factors):
                return None
            cells[columns.get(x, -1)].append(arithmetic.make_product(coefficient, factors))
        rows.append([arithmetic.add_all(cell) for cell in cells])
    pivots = reduce_rows(rows, len(unknowns))
    if not all(is_zero_value(row[-1]) for row in rows[len(pivots) :]):
        return []
    free = [(n, x) for n, x in enumerate([*unknowns, 1]) if n not in pivots]
    return [
        {
            unknowns[pivot]: expansion.normal(
                arithmetic.add_all([arithmetic.multiply_all([-1, row[n], x]) for n, x in free])
            )
            for pivot, row in zip(pivots, rows, strict=False)
        }
    ]
