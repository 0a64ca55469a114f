"""solve, isolate and eliminate: their arguments and the shapes of their results."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.callables import Applicable
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive, Refuses, Scalar
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import coefficients_in, depends_on, difference_of, unknowns_of
from qlang.symbolic.mapping import exact, renamed
from qlang.symbolic.solve.equations import Solver
from qlang.symbolic.solve.periodic import PeriodicSolver
from qlang.symbolic.solve.systems import (
    alternatives_in,
    assumed_conditions,
    coefficient_equations,
    relations_of,
    solutions_of,
    stand_ins_for,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, expansion
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import Collection, Equation, Less, LessEqual, List, Set
from qlang.terms.numeric import floats
from qlang.terms.traversal import contains_float, operands, subterms
from qlang.terms.values import (
    TRUE,
    Function,
    Name,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    has_j_or_k,
    is_call,
    items_of,
    sequence,
    symbol,
)


def _unknowns_in(given: Value) -> list[Value]:
    for unknown in listed(given):
        if not isinstance(unknown, Name | Function | Power | Product | Sum) or (
            type(unknown) is not Function and floats.is_constant(unknown)
        ):
            raise QlangError("invalid input: cannot solve for %1, which is not a name", unknown)
    return list(dict.fromkeys(listed(given)))


def _may_be(x: Value, value: Value) -> bool:
    """False if the value is a constant that lacks a property assumed of x."""
    if not isinstance(x, assumptions.AssumedName) or not floats.is_constant(value):
        return True
    if "integer" in x.properties:
        return type(value) is int and not x.properties & {"even" if value % 2 else "odd"}
    return not x.is_real or floats.is_real_constant(value) is not False


def _in_radicals(session: Session, result: Value) -> Value:
    """Each indexed root of a cubic or quartic by its formula."""
    roots = {part for part in subterms(result) if is_call(part, "RootOf") and len(part.arguments) == 2}
    if not roots:
        return result
    from qlang.symbolic.sympy import solvers

    formulas = {root: items_of(session.call_named("allvalues", root))[0] for root in roots}
    formulas = {root: solvers.in_radicals(session, f) if is_call(f, "RootOf") else f for root, f in formulas.items()}
    return evaluate_at(session, result, formulas)


@builtin(
    "solve(equations, unknowns)",
    {
        "solve(x^2 - 5*x + 6, x)": "3, 2",
        "solve({x + y = 3, x - y = 1})": "{x = 2, y = 1}",
        "solve([x + y = 1], [x, y])": "[[x = -y + 1, y = y]]",
        "solve(x^2 < 4, x)": "RealRange(Open(-2), Open(2))",
    },
    quaternions="computes",
)
def solve(
    session: Session,
    equations: Value,
    unknowns: Value = None,
    *,
    explicit: bool = False,
    Explicit: bool = False,
    allsolutions: bool = False,
    AllSolutions: bool = False,
    useassumptions: bool = False,
    UseAssumptions: bool = False,
    maxsols: Positive | None = None,
) -> Value:
    """The solutions of equations, or of inequalities in one unknown. An expression stands for expression = 0.

    One equation for one name gives a sequence of values, a set gives a sequence of sets, and a list of unknowns gives
    a list of lists. A free unknown appears as x = x. There is no result only where there is no solution, for generic
    values of the parameters. identity(equation, t) asks that the equation hold for every t.

    An inequality holds only where its roots and logarithms are real. A complex modulus, as in abs(1 + I*w) = 2, is
    solved for real values if there are any.

    An unknown may be a call or another subexpression. A RootOf stands for the solutions that have no formula, and in
    a system for a group of conjugate ones: allvalues, the option explicit or _EnvExplicit := true writes those out.

    Periodic functions give their principal solutions, or all those in a bounded range. With the option allsolutions,
    or _EnvAllSolutions := true, they give families in integers _Z1, _Z2, ..., and in _B1, _B2, ..., which are 0 or 1.
    useassumptions keeps the solutions that meet what is assumed of the unknowns, and maxsols = n the first n.
    Unknowns that are assumed to be quaternions go to qsolve.
    """
    if isinstance(equations, Applicable):
        unknowns = Symbol("x")
        equations = session.call(equations, unknowns)
    asked = unknowns_of(equations) if unknowns is None else listed(unknowns)
    if any(isinstance(x, assumptions.AssumedName) and has_j_or_k(x) for x in asked):
        return _solve_in_quaternions(session, equations, unknowns, asked, explicit or Explicit)
    alternatives = [relations_of(alternative) for alternative in alternatives_in(equations)]
    given = [relation for alternative in alternatives for relation in alternative]
    alternatives = [[e for relation in group for e in coefficient_equations(relation)] for group in alternatives]
    relations = [relation for alternative in alternatives for relation in alternative]
    names = unknowns_of(tuple(relations)) if unknowns is None else _unknowns_in(unknowns)
    bare = len(names) == 1 and not isinstance(unknowns, Collection) and not isinstance(equations, Collection | RTable)
    has_order = any(isinstance(relation, Less | LessEqual) for relation in relations)
    bare = bare and relations == given and not (has_order and len(unknowns_of(equations)) > 1)
    stand_ins, inexact = stand_ins_for(relations, names), contains_float(tuple(relations))
    explicit = explicit or Explicit or session.lookup(symbol("_EnvExplicit")) is TRUE
    wants_all = allsolutions or AllSolutions or session.lookup(symbol("_EnvAllSolutions")) is TRUE
    assumed, own_names = useassumptions or UseAssumptions, [stand_ins.get(x, x) for x in names]

    def attempt(solver: Solver) -> Value:
        solver.groups_conjugates = not (explicit or inexact or assumed)
        found = []
        for group in alternatives:
            group = [*group, *assumed_conditions(names)] if assumed else group
            group = [exact(renamed(relation, stand_ins) if stand_ins else relation) for relation in group]
            more = solutions_of(session, solver, group, own_names, bare, type(unknowns) is not List)
            found += [solution for solution in more if solution not in found]
        if assumed:
            found = [s for s in found if all(map(_may_be, names, [e.right if type(e) is Equation else e for e in s]))]
        result = List((List if type(unknowns) is List else Set)(s) if not bare else s[0] for s in found[:maxsols])
        if isinstance(solver, PeriodicSolver):
            solver.require_all(equations)
            return solver.named(result)
        return result

    if wants_all:
        try:
            result = attempt(PeriodicSolver(session, in_radicals=not inexact, joins=True))
        except UnsupportedError:
            # Only one of two joined families may hold.
            result = attempt(PeriodicSolver(session, in_radicals=not inexact))
    else:
        result = attempt(Solver(session, in_radicals=not inexact))
    if inexact:
        result = session.call_named("evalf", result)
    elif explicit:
        result = _in_radicals(session, result)
    if stand_ins:
        result = renamed(result, {new: old for old, new in stand_ins.items()})
    return result if type(unknowns) is List else sequence(result.items)


@builtin(
    "isolate(equation, e)", {"isolate(2*sin(x) - a = 0, sin(x))": "sin(x) = a/2"}, quaternions=Refuses("use qsolve")
)
def isolate(session: Session, equation: Scalar | Equation, e: Scalar) -> Value:
    """The equation with e alone on the left, or as nearly so as inverting functions allows."""
    own = Symbol("isolated")
    if len(relations := relations_of(renamed(equation, {e: own}))) != 1:
        raise QlangError("expected one equation, but received %1", equation)
    (relation,) = relations
    if not depends_on(relation, own):
        raise QlangError("%1 does not contain %2", equation, e)
    left, right = (
        (relation.left, relation.right) if not depends_on(relation.right, own) else (difference_of(relation), 0)
    )
    solver = Solver(session)
    while left is not own:
        if isinstance(left, Sum | Product) and (rest := [part for part in operands(left) if not depends_on(part, own)]):
            combine = arithmetic.add_all if isinstance(left, Sum) else arithmetic.multiply_all
            right = (arithmetic.subtract if isinstance(left, Sum) else arithmetic.divide)(right, combine(rest))
            left = combine([part for part in operands(left) if depends_on(part, own)])
        elif isinstance(left, Sum | Product):
            line = coefficients_in(expansion.numerator_and_denominator(arithmetic.subtract(left, right))[0], own)
            if line and max(line) == 1:
                left, right = own, solver.values(arithmetic.subtract(left, right), own)[0]
            break
        elif not is_call(left, "abs") and (steps := solver.inverted(left, right, own)):
            left, right = steps[0]
        else:
            break
    return evaluate_at(session, Equation(left, right), {own: e})


@builtin(
    "eliminate(equations, unknowns)", {"eliminate({x = t + 1, y = t^2}, t)": "[{t = x - 1}, {-x^2 + 2*x + y - 1}]"}
)
def eliminate(session: Session, equations: Value, unknowns: Value) -> Value:
    """[values of the unknowns, expressions that must then be zero]. Each unknown must occur linearly somewhere."""
    zeros, values = [difference_of(relation) for relation in relations_of(equations)], dict[Value, Value]()
    for x in _unknowns_in(unknowns):
        zeros = [expansion.numerator_and_denominator(zero)[0] for zero in zeros]
        linear = [zero for zero in zeros if max(coefficients_in(zero, x) or [0]) == 1]
        if not linear:
            raise not_implemented("eliminating %1, which occurs linearly in no equation,", x)
        zeros.remove(linear[0])
        step = {x: Solver(session).values(linear[0], x)[0]}
        zeros = [evaluate_at(session, zero, step) for zero in zeros]
        values = {name: expansion.normal(evaluate_at(session, value, step)) for name, value in values.items()} | step
    remaining = [expansion.numerator_and_denominator(zero)[0] for zero in zeros]
    return List([Set(Equation(*item) for item in values.items()), Set(zero for zero in remaining if zero != 0)])


def _solve_in_quaternions(
    session: Session, equations: Value, unknowns: Value, asked: Sequence[Value], explicit: bool
) -> Value:
    if not all(has_j_or_k(x) for x in asked):
        raise not_implemented("solving for quaternions and commuting names together, here %1,", tuple(asked))
    bare = len(asked) == 1 and not isinstance(unknowns, Collection) and not isinstance(equations, Collection | RTable)
    shape = asked[0] if bare else unknowns if type(unknowns) is List else Set(asked)
    result = session.call_named("qsolve", equations, shape)
    if explicit and symbol("RootOf") in result.names:
        raise not_implemented("writing these roots in radicals", hint="without the option they are given as RootOf")
    return result if type(unknowns) is List else sequence(result.items)
