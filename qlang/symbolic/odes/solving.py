"""Choosing a method, fitting the conditions and naming the constants."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.derivative_forms import derived_operator
from qlang.symbolic.inspection import coefficients_in, depends_on, derivative_head, unknowns_of
from qlang.symbolic.mapping import renamed
from qlang.symbolic.odes import steps
from qlang.symbolic.odes.exponential_polynomials import ExponentialAlgebra, without_wronskian
from qlang.symbolic.odes.first_order import FirstOrderSolver
from qlang.symbolic.odes.integrating import Integrator, without_empty_integrals
from qlang.symbolic.odes.jets import Jets, jets_of
from qlang.symbolic.odes.problems import Problem, calls_of, with_solution
from qlang.symbolic.odes.steps import Pieces
from qlang.symbolic.simplify.simplification import simplified
from qlang.symbolic.solve.equations import Solver
from qlang.terms.arithmetic import add, add_all, divide, multiply, negate, subtract
from qlang.terms.arithmetic.expansion import numerator_and_denominator
from qlang.terms.nonalgebraic import Equation, List, Range
from qlang.terms.traversal import subterms
from qlang.terms.values import INFINITY, UNDEFINED, Function, Symbol, Value, is_call, names_of, symbol

Branch = list[Equation]


def _calls(problem: Problem, value: Value) -> list[Function]:
    return calls_of(value, [unknown.head for unknown in problem.unknowns])


def _in_the_limit(
    session: Session, call: Function, formula: Value, x: Value, constants: Sequence[Value]
) -> list[Value]:
    """The value at a singular point, and then the constant, if any, that must vanish for it to exist."""
    order, (point,) = derivative_head(call.head)[1], call.arguments
    formula = session.call_named("diff", formula, *[x] * order) if order else formula
    parts = {c: session.call_named("diff", formula, c) for c in constants}
    parts[1] = evaluate_at(session, formula, dict.fromkeys(constants, 0))
    side = () if INFINITY in names_of(point) else (symbol("right"),)
    limits = {c: session.call_named("limit", part, Equation(x, point), *side) for c, part in parts.items()}
    unbounded = [c for c, limit in limits.items() if limit in (INFINITY, negate(INFINITY))]
    value = List(multiply(c, limit) for c, limit in limits.items() if c not in unbounded)
    is_settled = not any(type(part) is Range or is_call(part, "limit") for part in subterms(value))
    if len(unbounded) > 1 or 1 in unbounded or not is_settled or names_of(value) & {INFINITY, UNDEFINED}:
        raise not_implemented("a condition on %1, at a singular point of the general solution,", call)
    return [add_all(value.items), *unbounded]


def _condition_on(session: Session, problem: Problem, pieces: Pieces, condition: Value) -> list[Value]:
    values, vanishing = {}, []
    for call in _calls(problem, condition):
        branch = list(map(Equation, problem.unknowns, pieces.at(call.arguments[0])))
        try:
            values[call] = without_empty_integrals(with_solution(session, call, branch))
        except QlangError:
            values[call] = UNDEFINED
        if names_of(List([values[call], call])) & {INFINITY, UNDEFINED}:
            formula = next(e.right for e in branch if e.left.head == derivative_head(call.head)[0])
            values[call], *unbounded = _in_the_limit(session, call, formula, problem.x, pieces.constants)
            vanishing += unbounded
    return [evaluate_at(session, condition, values), *vanishing]


def _fitted(session: Session, problem: Problem, jets: Jets, pieces: Pieces) -> list[Branch]:
    algebra, found = ExponentialAlgebra(session, problem.x), []
    zeros = [zero for condition in problem.conditions for zero in _condition_on(session, problem, pieces, condition)]
    if not (fits := Solver(session).system(zeros, pieces.constants)) and any(
        depends_on(session.call_named("diff", zero, c), *pieces.constants) for zero in zeros for c in pieces.constants
    ):
        raise not_implemented("finding a solution that meets these conditions")
    for values in fits:
        free = [constant for constant in pieces.constants if constant not in values]
        values = {name: without_wronskian(session, value) for name, value in values.items()}
        branch = []
        for unknown, parts in zip(problem.unknowns, zip(*pieces.formulas, strict=True), strict=True):
            formulas = [evaluate_at(session, part, values) for part in parts]
            if values or pieces.breaks:
                formulas = [algebra.write(w, free) if (w := algebra.read(f)) else f for f in formulas]
            branch.append(Equation(unknown, steps.join_pieces(session, jets, pieces.breaks, formulas)))
        found.append(_named(problem, branch, free))
    return found


def _first_order(integral: Integrator, problem: Problem, jets: Jets, implicit: bool) -> list[Branch] | None:
    (unknown,), y, constant = problem.unknowns, jets.names[0][0], Symbol("C")
    start = None
    if problem.conditions:
        given = Function(unknown.head, (integral.origin,))
        if len(problem.conditions) > 1 or set(_calls(problem, problem.conditions[0])) != {given}:
            return None
        line = coefficients_in(problem.conditions[0], given)
        if not line or max(line) != 1:
            return None
        start = negate(divide(line.get(0, 0), line[1]))
    found = FirstOrderSolver(integral, jets, constant, start).solutions(implicit)
    return [_named(problem, [renamed(equation, {y: unknown})], [constant]) for equation in found or ()] or None


def unused_names(prefix: str, problem: Problem) -> Iterator[Value]:
    """prefix1, prefix2, ..., without those that occur in the problem."""
    parts = subterms(List([*problem.zeros, *problem.conditions]))
    taken = {name for part in parts for name in names_of(part.head if type(part) is Function else part)}
    return (name for n in count(1) if (name := symbol(f"{prefix}{n}")) not in taken)


def _named(problem: Problem, branch: Branch, constants: Sequence[Value]) -> Branch:
    """With other variables beside x, the constants are functions of those."""
    others = tuple(variable for variable in problem.unknowns[0].arguments if variable != problem.x)
    names = (Function(f, others) for f in unused_names("_F", problem)) if others else unused_names("_C", problem)
    present = [constant for constant in constants if depends_on(List(branch), constant)]
    replacements = dict(zip(present, names, strict=False))
    return [renamed(equation, replacements) for equation in branch]


def solutions(session: Session, problem: Problem, implicit: bool = False) -> list[Branch] | None:
    """An empty list if the conditions cannot be met, and None if no method here applies."""
    if (jets := jets_of(problem.zeros, problem.unknowns, problem.x)) is None:
        return None
    points = [call.arguments[0] for call in _calls(problem, List(problem.conditions))]
    integral = Integrator(session, problem.x, points[0] if points else None)
    if (equations := jets.linear()) is not None:
        pieces = steps.solve(integral, jets, equations)
        return pieces and _fitted(session, problem, jets, pieces)
    return _first_order(integral, problem, jets, implicit) if jets.is_one_of_first_order() else None


def in_initial_values(session: Session, problem: Problem) -> list[Branch] | None:
    """As the Laplace transform gives them: with y(0), D(y)(0), ... for the values that are not given."""
    jets, given = jets_of(problem.zeros, problem.unknowns, problem.x), _calls(problem, List(problem.conditions))
    if jets is None or any(call.arguments != (0,) for call in given):
        return solutions(session, problem)
    known = [derivative_head(call.head) for call in given]
    missing: dict[Value, Value] = {
        Symbol("start"): Function(derived_operator(unknown.head, [None] * order), (0,))
        for unknown, names in zip(problem.unknowns, jets.names, strict=True)
        for order in range(len(names) - 1)
        if (unknown.head, order) not in known
    }
    conditions = [*problem.conditions, *[subtract(*item) for item in missing.items()]]
    found = solutions(session, problem._replace(conditions=conditions)) or solutions(session, problem)
    return found and [[renamed(equation, missing) for equation in branch] for branch in found]


def implicit_residual(session: Session, relation: Value, zero: Value, unknown: Function) -> Value | None:
    """What is left of an equation along the curves on which the relation is zero."""
    x = unknown.arguments[0]
    if (jets := jets_of([relation, zero], [unknown], x)) is None or depends_on(jets.zeros[0], *jets.names[0][1:]):
        return None
    (curve, zero), (y, *derivatives) = jets.zeros, jets.names[0]
    if not depends_on(curve, y):
        return None
    slope = negate(divide(*(session.call_named("diff", curve, v) for v in (x, y))))
    values, formula = {}, y
    for name in derivatives:
        by_x, by_y = (session.call_named("diff", formula, v) for v in (x, y))
        values[name] = formula = add(by_x, multiply(by_y, slope))
    residual = simplified(session, evaluate_at(session, zero, values))
    for name in [*[name for name in unknowns_of(curve) if not depends_on(zero, name)], y, x]:
        if (line := coefficients_in(numerator_and_denominator(curve)[0], name)) and max(line) == 1:
            residual = simplified(
                session, evaluate_at(session, residual, {name: negate(divide(line.get(0, 0), line[1]))})
            )
            break
    return renamed(residual, {y: unknown})
