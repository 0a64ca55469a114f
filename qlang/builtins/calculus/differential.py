"""dsolve, odetest and rsolve."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from qlang.runtime.objects.constructions import maker
from qlang.runtime.options import listed
from qlang.runtime.registry import GLOBAL_COMMANDS, builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import depends_on, derivative_head, difference_of, unknowns_of
from qlang.symbolic.mapping import entrywise, exact
from qlang.symbolic.odes.power_series import series_solution
from qlang.symbolic.odes.problems import Problem, calls_of, with_solution
from qlang.symbolic.simplify.simplification import simplified
from qlang.symbolic.solve.equations import Solver
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.zero_test import is_nonzero_somewhere
from qlang.terms.nonalgebraic import Equation, List, Set
from qlang.terms.numbers import fraction
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import (
    Function,
    Name,
    Value,
    flatten,
    has_j_or_k,
    is_call,
    sequence,
    symbol,
)

QUATERNIONS = "computes"


def _differentiated(value: Value) -> list[Function]:
    found = set()
    for part in subterms(value):
        if (
            is_call(part, "diff")
            and type(inside := part.arguments[0]) is Function
            and inside.name not in GLOBAL_COMMANDS
        ):
            found.add(inside)
        elif type(part) is Function and derivative_head(part.head)[1] and unknowns_of(part) == list(part.arguments):
            found.add(Function(derivative_head(part.head)[0], part.arguments))
    return sorted(found, key=sort_key)


def _problem(equations: Value, given: Value) -> Problem:
    zeros = [difference_of(item) for item in flatten(map(listed, listed(equations)))]
    unknowns = _differentiated(List(zeros)) if given is None else list(listed(given))
    if given is not None and all(isinstance(unknown, Name) for unknown in unknowns):
        variables = {call.arguments for call in _differentiated(List(zeros))}
        unknowns = [Function(name, point) for name in unknowns for point in variables]
    if given is None and len({unknown.arguments for unknown in unknowns}) > 1:
        in_diff = [part.arguments[1:2] for part in subterms(List(zeros)) if is_call(part, "diff")]
        unknowns = [unknown for unknown in unknowns if unknown.arguments in in_diff]
    points = {unknown.arguments if type(unknown) is Function else () for unknown in unknowns}
    if len(points) != 1 or len(point := points.pop()) != 1 or not isinstance(point[0], Name):
        raise QlangError("expected equations for unknown functions of one variable, such as y(x)")
    heads = [unknown.head for unknown in unknowns]
    general = [zero for zero in zeros if any(depends_on(call, point[0]) for call in calls_of(zero, heads))]
    if not general:
        raise QlangError("no equation holds the unknown %1", unknowns[0])
    if len(general) != len(unknowns):
        raise not_implemented("solving %1 equations for %2 functions", len(general), len(unknowns))
    return Problem(general, [zero for zero in zeros if zero not in general], unknowns, point[0])


def _fitted(
    session: Session, branch: list[Equation], conditions: Sequence[Value], constants: list[Value]
) -> list[list[Equation]]:
    if not conditions:
        return [branch]
    if not all(_is_explicit(equation) for equation in branch):
        raise not_implemented("fitting conditions to the implicit solution %1", branch[0])
    zeros = [with_solution(session, condition, branch) for condition in conditions]
    return [
        [Equation(e.left, _spread(evaluate_at(session, e.right, values))) for e in branch]
        for values in Solver(session).system(zeros, constants)
    ]


def _spread(value: Value) -> Value:
    return value if expansion.divides_by_sum(value) else expansion.multiply_out(value)


def _is_explicit(equation: Value) -> bool:
    if type(equation) is not Equation or type(equation.left) is not Function:
        return False
    return equation.left.name not in GLOBAL_COMMANDS and not calls_of(equation.right, [equation.left.head])


@maker("numerical solution")
def _numerical_solution(session: Session, zeros: List, unknowns: List, labels: List, start: List) -> Value:
    from qlang.symbolic.odes.initial_values import restored_solution

    return restored_solution(
        session, Problem(list(zeros.items), [], list(unknowns.items), labels.items[0]), labels, start
    )


@maker("component of a numerical solution")
def _solution_component(whole: Value, position: Natural) -> Value:
    from qlang.symbolic.odes.initial_values import component_procedure

    return component_procedure(whole, position)


@builtin(
    "dsolve(equations, y(x))",
    {
        "dsolve(diff(y(x), x) = y(x))": "y(x) = _C1*exp(x)",
        "dsolve({diff(y(x), x, x) = -y(x), y(0) = 0, D(y)(0) = 2}, y(x))": "y(x) = 2*sin(x)",
    },
)
def dsolve(session: Session, equations: Value, *rest: Value) -> Value:
    """Solves an ordinary differential equation or a linear system. Conditions such as D(y)(0) = 1 go in the same set.

    Free constants are _C1, _C2, ..., floats become rationals, and conditions that cannot be met give nothing.
    Parameters are taken to be generic: the answer for a forcing cos(w*t) need not hold at resonance.
    A first-order equation that is not linear in the derivative gives its singular solutions first, such as envelopes.
    The option implicit leaves a nonlinear first-order solution unsolved for y(x); method = laplace writes y(0),
    D(y)(0), ... for the constants; series gives series at the initial point, or at a regular singular point 0.
    With numeric, an initial or boundary value problem gives a procedure, whose value at a point is a list of
    equations, good to about nine digits; output = listprocedure gives one for each function.
    """
    functions, words, settings = _options(rest)
    problem = _problem(exact(equations), functions)
    if has_j_or_k(tuple(problem.zeros)):
        hint = "ExponentialSolutions(equation, y(t)) solves those with constant coefficients"
        raise not_implemented("a differential equation with a j or k part", hint=hint)
    if {"series", "numeric"} <= words:
        raise QlangError("the options numeric and series exclude each other")
    if "numeric" in words:
        from qlang.symbolic.odes import initial_values

        return initial_values.numerical_solution(session, problem, settings)
    for name, setting in settings.items():
        raise not_implemented("the option %1 of dsolve", Equation(symbol(name), setting))
    if "series" in words:
        return series_solution(session, problem)
    from qlang.symbolic.odes.solving import in_initial_values, solutions

    is_laplace = "laplace" in words
    found = in_initial_values(session, problem) if is_laplace else solutions(session, problem, "implicit" in words)
    if found is None:
        found = _by_other_methods(session, problem)
    return sequence(dict.fromkeys(branch[0] if len(branch) == 1 else Set(branch) for branch in found))


def _options(arguments: Sequence[Value]) -> tuple[Value, set[str], dict[str, Value]]:
    """The unknown functions if they are given, the options that are words, and those with a value."""
    functions, words, settings = None, set(), {}
    for option in arguments:
        key = word_of(option.left) if type(option) is Equation else None
        word = word_of(option.right if key in ("type", "method") else option)
        if word in ("numeric", "series", "laplace", "implicit", "explicit", "exact"):
            words.add(word)
        elif key is not None:
            settings[key] = option.right
        elif functions is None and all(isinstance(item, Function | Name) for item in listed(option)):
            functions = option
        else:
            raise not_implemented("the option %1 of dsolve", option)
    return functions, words, settings


def _by_other_methods(session: Session, problem: Problem) -> list[list[Equation]]:
    from qlang.symbolic.odes.envelopes import clairaut_lines, singular_solutions

    if (general := clairaut_lines(session, problem)) is None:
        from qlang.symbolic.sympy import solvers

        general = solvers.solve_differential(session, problem.zeros, problem.unknowns)
    (branches, constants), found = general, []
    for branch in singular_solutions(session, problem):
        # It may have no value where a condition is given.
        with suppress(QlangError):
            found += _fitted(session, branch, problem.conditions, [])
    found += [fit for branch in branches for fit in _fitted(session, branch, problem.conditions, constants)]
    if not (found := [branch for branch in found if not _fails_at_start(session, problem, branch)]):
        raise not_implemented("finding a solution that meets these conditions")
    return found


def _fails_at_start(session: Session, problem: Problem, branch: list[Equation]) -> bool:
    """A general solution with roots in it may hold only for some signs of x and of the constants."""

    def fails_at(point: Value) -> bool:
        with suppress(QlangError):
            gaps = [
                evaluate_at(session, with_solution(session, zero, branch), {problem.x: point}) for zero in problem.zeros
            ]
            return any(not unknowns_of(gap) and is_nonzero_somewhere(gap) for gap in gaps)
        return False

    starts = {call.arguments[0] for call in calls_of(List(problem.conditions), [f.head for f in problem.unknowns])}
    return any(all(fails_at(arithmetic.add(start, fraction(1, n))) for n in (1009, -1013)) for start in starts)


@builtin("odetest(solution, equation)", {"odetest(y(x) = exp(2*x), diff(y(x), x) = 2*y(x))": "0"})
def odetest(session: Session, solution: Value, equation: Value, unknown: Value = None) -> Value:
    """What is left of the equation, simplified, when a solution is put in: 0 if it holds."""
    if not all(map(_is_explicit, listed(solution))):
        from qlang.symbolic.odes.solving import implicit_residual

        problem = _problem(equation, unknown)
        is_single = len(problem.zeros) == 1 and not problem.conditions and not isinstance(solution, List | Set)
        curve = difference_of(solution)
        if not is_single or (left := implicit_residual(session, curve, problem.zeros[0], problem.unknowns[0])) is None:
            raise not_implemented("testing the implicit solution %1", solution)
        return left
    if unknown is not None and set(listed(unknown)) != {item.left for item in listed(solution)}:
        raise QlangError("%1 is not a solution for %2", solution, unknown)
    zeros = (
        equation.with_children(list(map(difference_of, equation.items)))
        if isinstance(equation, List | Set)
        else difference_of(equation)
    )
    return entrywise(session, zeros, lambda zero: simplified(session, with_solution(session, zero, listed(solution))))


@builtin("rsolve(equations, f(n))", {"rsolve({f(n) = 2*f(n - 1) + 1, f(0) = 0}, f(n))": "2^n - 1"})
def rsolve(session: Session, equations: Value, unknown: Value) -> Value:
    """The general term of a linear recurrence. Initial values that are not given appear as f(0), f(1), ...."""
    from qlang.symbolic.sympy import solvers

    target, *others = listed(unknown) or [unknown]
    if others:
        raise not_implemented("solving a system of recurrences")
    if isinstance(target, Name):
        indices = unknowns_of(tuple(call.arguments for call in calls_of(equations, [target])))
        target = Function(target, tuple(indices))
    problem = _problem(exact(equations), target)
    conditions = list(problem.conditions)
    known = [call.arguments[0] for condition in conditions for call in calls_of(condition, [target.head])]
    start = min((index for index in known if type(index) is int), default=0)
    formula, constants = solvers.solve_recurrence(session, problem.zeros[0], target, start)
    missing = [Function(target.head, (n,)) for n in range(start, start + len(constants)) if n not in known]
    zeros = [with_solution(session, condition, [Equation(target, formula)]) for condition in conditions]
    for call in missing[: max(len(constants) - len(conditions), 0)]:
        zeros.append(arithmetic.subtract(evaluate_at(session, formula, {problem.x: call.arguments[0]}), call))
    if not (fits := Solver(session).system(zeros, constants)):
        raise not_implemented("finding a solution that meets these conditions")
    results = []
    for fit in fits:
        result = evaluate_at(session, formula, {name: simplified(session, value) for name, value in fit.items()})
        result = session.call_named("evalf", result) if contains_float(equations) else result
        results.append(Set([Equation(target, result)]) if type(unknown) is Set else result)
    return sequence(results)
