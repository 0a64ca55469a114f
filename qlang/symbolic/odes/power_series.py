"""The Taylor series that solve an initial value problem."""

from __future__ import annotations

from collections.abc import Mapping
from math import factorial
from typing import TYPE_CHECKING

from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions import derivative_forms as forms
from qlang.symbolic.inspection import derivative_head
from qlang.symbolic.solve.equations import Solver
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.nonalgebraic import Equation, List, Set
from qlang.terms.traversal import subterms
from qlang.terms.values import Function, Value, has_j_or_k, symbol

if TYPE_CHECKING:
    from qlang.symbolic.odes.problems import Problem


def _taylor(
    session: Session, name: Value, speeds: Mapping[Value, Value], start: Mapping[Value, Value], length: int
) -> dict[Value, Value] | None:
    """The coefficients of one name along the flow with these speeds. None at a singular point."""
    derivative, terms = name, {}
    for n in range(length):
        if n:
            parts = [arithmetic.multiply(session.call_named("diff", derivative, v), s) for v, s in speeds.items()]
            derivative = expansion.normal(arithmetic.add_all(parts))
        try:
            terms[n] = expansion.normal(arithmetic.divide(evaluate_at(session, derivative, start), factorial(n)))
        except UnsupportedError:
            raise
        except QlangError:
            return None
    return terms


def series_solution(session: Session, problem: Problem) -> Value:
    """The solution as a series below Order, around the point of the conditions or else 0."""
    from qlang.symbolic.odes import frobenius
    from qlang.symbolic.odes.jets import jets_of

    if has_j_or_k((*problem.zeros, *problem.conditions)):
        raise not_implemented("a series solution with a j or k part")
    x, heads, length = problem.x, [unknown.head for unknown in problem.unknowns], session.evaluate(symbol("Order"))
    calls = [part for part in subterms(List(problem.conditions)) if type(part) is Function]
    given = {call: order for call in calls if (order := derivative_head(call.head))[0] in heads}
    point, *others = {call.arguments[0] for call in given} or {0}
    jets = jets_of(problem.zeros, problem.unknowns, x)
    rows = dict(zip(heads, jets.names, strict=True)) if jets else {}
    state = {(head, n): name for head, names in rows.items() for n, name in enumerate(names[:-1])}
    if jets is None or others or not {*given.values(), *[(head, 0) for head in heads]} <= state.keys():
        raise not_implemented("a series solution for anything but an initial value problem")
    tops = [names[-1] for names in jets.names]
    if len(rates := Solver(session).system(jets.zeros, tops)) != 1 or len(rates[0]) != len(tops):
        raise not_implemented("a series solution without one formula for each highest derivative")
    conditions = [substitute(c, {call: state[order] for call, order in given.items()}) for c in problem.conditions]
    if len(starts := Solver(session).system(conditions, list(state.values()))) != 1:
        raise not_implemented("a series solution for conditions without exactly one solution")
    free: dict[Value, Value] = {
        name: Function(forms.derived_operator(head, [None] * n), (point,)) for (head, n), name in state.items()
    }
    start = {name: substitute(starts[0].get(name, name), free) for name in free} | {x: point}
    speeds = {name: substitute(rows[head][n + 1], rates[0]) for (head, n), name in state.items()} | {x: 1}
    found = []
    for unknown in problem.unknowns:
        if (terms := _taylor(session, state[unknown.head, 0], speeds, start, length)) is None:
            if len(heads) == 1 and (general := frobenius.frobenius_solution(session, problem, length)) is not None:
                return general
            raise not_implemented("a series solution at the singular point %1", point)
        found.append(Equation(unknown, Series(x, point, terms, length)))
    return found[0] if len(found) == 1 else Set(found)
