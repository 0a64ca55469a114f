"""Linear equations whose forcing has steps or impulses: solved on each interval, and joined."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import coefficients_in, depends_on
from qlang.symbolic.odes.exponential_polynomials import without_wronskian
from qlang.symbolic.odes.integrating import Integrator
from qlang.symbolic.odes.jets import Family, Jets, LinearEquation
from qlang.symbolic.odes.linear import general_solution
from qlang.symbolic.solve.equations import Solver
from qlang.terms.arithmetic import HALF, add, add_all, divide, multiply, negate, subtract
from qlang.terms.arithmetic.assumptions import assumed_sign
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.nonalgebraic import List, Relation, pair
from qlang.terms.numeric.floats import real_sign
from qlang.terms.traversal import subterms
from qlang.terms.values import INFINITY, Function, Value, inert, is_call, names_of, symbol


class Pieces(NamedTuple):
    """Formulas for before, between and after the breaks, with the same constants throughout."""

    breaks: list[Value]
    formulas: list[list[Value]]
    constants: list[Value]

    def at(self, point: Value) -> list[Value]:
        """A break belongs to the piece before it, so an impulse acts after an initial condition at its place."""
        return self.formulas[sum(_compare(point, place) > 0 for place in self.breaks)]


def _compare(a: Value, b: Value) -> int:
    if INFINITY in (a, negate(a)):
        return 1 if a == INFINITY else -1
    gap = subtract(a, b)
    if (sign := 0 if gap == 0 else real_sign(gap) or assumed_sign(gap)) is None:
        raise not_implemented("solving without knowing which of %1 and %2 is larger", a, b, hint="use `assuming`")
    return sign


def _steps(value: Value, x: Value) -> list[Function]:
    calls = [part for part in subterms(value) if is_call(part, "piecewise", "Heaviside", "Dirac")]
    return [call for call in dict.fromkeys(calls) if depends_on(call, x)]


def _breaks(step: Function, x: Value) -> list[Value]:
    levels = [step.arguments[-1]]
    if step.name == "piecewise":
        relations = [p for p in subterms(List(step.arguments[:-1:2])) if isinstance(p, Relation)]
        levels = [subtract(r.left, r.right) for r in relations if INFINITY not in names_of(r)]
    lines = [coefficients_in(level, x) or {} for level in levels]
    if any(max(line, default=0) != 1 for line in lines) or (step.name != "piecewise" and len(step.arguments) > 1):
        raise not_implemented("solving a differential equation with %1", step)
    return [negate(divide(line.get(0, 0), line[1])) for line in lines]


def _near(session: Session, value: Value, x: Value, point: Value) -> Value:
    """The formula that holds around a point which is no break."""
    while steps := _steps(value, x):
        step, cases = steps[0], steps[0].arguments
        numbered = [n if n % 2 or n == len(cases) - 1 else case for n, case in enumerate(cases)]
        chosen = evaluate_at(session, inert("piecewise", *numbered) if step.name == "piecewise" else step, {x: point})
        if type(chosen) is not int:
            raise not_implemented("solving a differential equation with %1", step)
        is_case = step.name == "piecewise" and chosen
        value = evaluate_at(session, value, {step: cases[chosen] if is_case else chosen})
    return value


def _impulse(session: Session, rest: Value, x: Value, place: Value) -> Value:
    weights = []
    for step in _steps(rest, x):
        if step.name == "Dirac" and _breaks(step, x) == [place]:
            if not (line := coefficients_in(rest, step)) or max(line) != 1 or _steps(line[1], x):
                raise not_implemented("solving a differential equation with %1", rest)
            slope = session.call_named("abs", session.call_named("diff", step.arguments[0], x))
            weights.append(divide(evaluate_at(session, line[1], {x: place}), slope))
    return add_all(weights)


def _continued(session: Session, jets: Jets, before: list[Value], family: Family, place: Value) -> list[Value] | None:
    """Every derivative below the highest is continuous, but for the jump that an impulse makes."""
    gaps = jets.derivatives(session, list(map(subtract, family.formulas, before)))
    zeros = [gaps[name] for names in jets.names for name in names[:-2]]
    for operators, rest in jets.linear() or ():
        jumps = [multiply(o.get(len(n) - 1, 0), gaps[n[-2]]) for o, n in zip(operators, jets.names, strict=True)]
        zeros.append(add_all([*jumps, _impulse(session, rest, jets.x, place)]))
    fits = Solver(session).system([evaluate_at(session, zero, {jets.x: place}) for zero in zeros], family.constants)
    if len(fits) != 1 or len(fits[0]) != len(family.constants):
        return None
    values = {c: without_wronskian(session, v) for c, v in fits[0].items()}
    return [substitute(formula, values) for formula in family.formulas]


def solve(integral: Integrator, jets: Jets, equations: Sequence[LinearEquation]) -> Pieces | None:
    """The solution on each interval between the steps, checked by substitution. None if one is not found."""
    session, x = integral.session, jets.x
    places = {place for e in equations for step in _steps(e.rest, x) for place in _breaks(step, x)}
    breaks = sorted(places, key=cmp_to_key(_compare))
    has_rough_coefficient = any(_steps(c, x) for e in equations for o in e.operators for c in o.values())
    if has_rough_coefficient or (breaks and min(map(len, jets.names)) < 2):
        return None
    middles = [multiply(HALF, add(a, b)) for a, b in pairwise(breaks)]
    pieces = Pieces(breaks, [], [])
    for n, point in enumerate([subtract(breaks[0], 1), *middles, add(breaks[-1], 1)] if breaks else [0]):
        smooth = [LinearEquation(e.operators, _near(session, e.rest, x, point)) for e in equations]
        if (family := general_solution(integral, smooth)) is None:
            return None
        if not jets._replace(zeros=[_near(session, z, x, point) for z in jets.zeros]).hold_for(
            session, family.formulas
        ):
            return None
        formulas = _continued(session, jets, pieces.formulas[-1], family, breaks[n - 1]) if n else family.formulas
        if formulas is None:
            return None
        pieces.formulas.append(formulas)
        pieces.constants.extend(() if n else family.constants)
    return pieces


def join_pieces(session: Session, jets: Jets, breaks: Sequence[Value], formulas: Sequence[Value]) -> Value:
    """The pieces as one formula: piecewise if the equation was written so, and otherwise with Heaviside."""
    if breaks and symbol("piecewise") in names_of(List(jets.zeros)):
        cases = [item for at, f in zip(breaks, formulas, strict=False) for item in (pair("<", jets.x, at), f)]
        return session.call_named("piecewise", *cases, pair("<=", breaks[-1], jets.x), formulas[-1])
    changes = [
        multiply(session.call_named("Heaviside", subtract(jets.x, place)), multiply_out(subtract(after, before)))
        for place, (before, after) in zip(breaks, pairwise(formulas), strict=True)
    ]
    return add_all([formulas[0], *changes])
