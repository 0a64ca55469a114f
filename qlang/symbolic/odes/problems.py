"""A system of differential equations with its unknowns and conditions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qlang.runtime.session import Session
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import derivative_head
from qlang.terms.nonalgebraic import Equation
from qlang.terms.traversal import subterms
from qlang.terms.values import Function, Value


class Problem(NamedTuple):
    """What dsolve is asked. `zeros` holds the equations, each as an expression that must be zero."""

    zeros: list[Value]
    conditions: list[Value]
    unknowns: list[Function]
    x: Value


def calls_of(value: Value, heads: Sequence[Value]) -> list[Function]:
    """The calls of these functions and of their derivatives."""
    return [part for part in subterms(value) if type(part) is Function and derivative_head(part.head)[0] in heads]


def with_solution(session: Session, value: Value, solution: Sequence[Equation]) -> Value:
    """The value with each function, at any point and differentiated or not, replaced by its formula."""
    formulas = {equation.left.head: equation for equation in solution}
    replacements = {}
    for call in calls_of(value, list(formulas)):
        head, order = derivative_head(call.head)
        x, formula = formulas[head].left.arguments[0], formulas[head].right
        formula = session.call_named("diff", formula, *[x] * order) if order else formula
        replacements[call] = evaluate_at(session, formula, {x: call.arguments[0]})
    return evaluate_at(session, value, replacements)
