"""Solving relations, with the conditions that assumptions and inequalities add."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import coefficients_in, depends_on, difference_of, size_of, unknowns_of
from qlang.symbolic.mapping import renamed
from qlang.symbolic.solve.equations import Solver
from qlang.symbolic.solve.periodic import PeriodicSolver
from qlang.symbolic.solve.real_line import MINUS_INFINITY, Interval, intervals_where, solve_inequalities
from qlang.symbolic.solve.sign_changes import has_modulus_of_branches, overlooked_roots
from qlang.symbolic.solve.solution_order import by_leading_sign, ordered_points
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, expansion
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import RTable
from qlang.terms.monomials import factors_of, is_scalar, terms_of
from qlang.terms.nonalgebraic import Collection, Equation, Less, LessEqual, List, Logical, Range, Relation, Set, Unequal
from qlang.terms.values import (
    INFINITY,
    Name,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    has_j_or_k,
    inert,
    is_call,
)


def relations_of(given: Value) -> list[Relation]:
    """The relations in a collection, rtable or conjunction. An expression stands for expression = 0."""
    if isinstance(given, Collection | RTable) or (isinstance(given, Logical) and given.operator == "and"):
        items = given.data if isinstance(given, RTable) else given.children()
        return [relation for item in items for relation in relations_of(item)]
    relation = given if isinstance(given, Relation) else Equation(given, 0)
    if type(relation) is Equation and any(isinstance(side, RTable | List) for side in relation.children()):
        return relations_of(difference_of(relation))
    if not all(is_scalar(side) and not isinstance(side, Set | Range | Logical) for side in relation.children()):
        raise QlangError("invalid input: expected equations or inequalities, but received %1", given)
    if has_j_or_k(relation):
        hint = "use qsolve, or say assume(x, quaternion) before forming it; roots takes coefficients on the left"
        raise not_implemented("solving a quaternion equation for a name that commutes with j and k", hint=hint)
    return [relation]


def alternatives_in(given: Value) -> list[Value]:
    """The operands of nested `or`s."""
    if isinstance(given, Logical) and given.operator == "or":
        return [alternative for side in given.children() for alternative in alternatives_in(side)]
    return [given]


def coefficient_equations(relation: Relation) -> list[Relation]:
    """identity(e, t) holds where the coefficient of each product of functions of t is zero."""
    if type(relation) is not Equation or relation.right != 0 or not is_call(relation.left, "identity"):
        return [relation]
    if len(arguments := relation.left.arguments) != 2 or not isinstance(t := arguments[1], Name):
        raise QlangError("invalid input: expected identity(equation, name), but received %1", relation.left)
    numerator = expansion.numerator_and_denominator(difference_of(arguments[0]))[0]
    others = [kernel for kernel in Kernels([numerator]).kernels if kernel != t and depends_on(kernel, t)]
    # t and one transcendental function of it are algebraically independent.
    if len(others) > 1 or not all(is_call(f, "exp", "ln", "sin", "cos") and unknowns_of(f) == [t] for f in others):
        raise not_implemented("solving an identity in %1", Set(others))
    groups: dict[Value, list[Value]] = {}
    for monomial, number in terms_of(expansion.multiply_out(numerator)).items():
        varying = {base: n for base, n in factors_of(monomial).items() if depends_on(base, t)}
        fixed = {base: n for base, n in factors_of(monomial).items() if base not in varying}
        groups.setdefault(arithmetic.make_product(1, varying), []).append(arithmetic.make_product(number, fixed))
    return [Equation(arithmetic.add_all(terms), 0) for terms in groups.values()]


def _simplest_first(zeros: Sequence[Value], unknowns: Sequence[Value]) -> Sequence[Value]:
    """One linear equation is solved for the unknown with the simplest coefficient."""
    lines = {x: coefficients_in(zeros[0], x) or {} for x in unknowns} if len(zeros) == 1 else {}
    if not lines or any(max(line, default=0) != 1 for line in lines.values()):
        return unknowns
    return sorted(unknowns, key=lambda x: (size_of(lines[x][1]), lines[x][1] not in (1, -1)))


def assumed_conditions(unknowns: Sequence[Value]) -> list[Relation]:
    """The inequalities that are assumed of the unknowns."""
    assumed = [x for x in unknowns if isinstance(x, assumptions.AssumedName)]
    found: list[Relation] = [Unequal(term, 0) for x in assumed for term in x.nonzero]
    return found + [
        (Less if strict else LessEqual)(0, term) for x in assumed for term, strict in x.inequalities.items()
    ]


def stand_ins_for(relations: Sequence[Relation], unknowns: Sequence[Value]) -> dict[Value, Value]:
    """Calls such as diff(y(x), x), other subexpressions and assumed names are solved for as plain names."""
    stand_ins: dict[Value, Value] = {
        x: Symbol(getattr(x, "name", "part"))
        for x in unknowns
        if isinstance(x, assumptions.AssumedName) or not isinstance(x, Name)
    }
    for x in stand_ins:
        if isinstance(x, Power | Product | Sum):
            rest = renamed(List(relations), stand_ins)
            if depends_on(rest, *unknowns_of(x)):
                raise not_implemented("solving for %1, whose names also occur outside it,", x, hint="try isolate")
    return stand_ins


def solutions_of(
    session: Session,
    solver: Solver,
    relations: Sequence[Relation],
    unknowns: Sequence[Value],
    bare: bool,
    any_order: bool,
) -> list[list[Value]]:
    """Each solution as its relations, or as one value if the result is to be `bare`."""
    zeros = [difference_of(relation) for relation in relations if type(relation) is Equation]
    conditions = [relation for relation in relations if type(relation) is not Equation]

    def as_solutions(intervals: Sequence[Interval]) -> list[list[Value]]:
        return [[_as_range(s, unknowns[0])] if bare else _as_relations(s, unknowns[0]) for s in intervals]

    if conditions and not zeros:
        return as_solutions(solve_inequalities(session, relations, unknowns))
    if len(zeros) == 1 and len(unknowns) == 1:
        solver.implicit, solver.skips_intervals = not conditions, unknowns_of(tuple(relations)) == unknowns
        roots = _within_bounds(solver, zeros[0], conditions, unknowns[0])
        roots = solver.values(zeros[0], unknowns[0]) if roots is None else roots
        is_doubtful = solver.principal_only or has_modulus_of_branches(zeros[0])
        if is_doubtful and type(solver) is Solver and unknowns_of(zeros[0]) == unknowns:
            roots = [*roots, *overlooked_roots(session, zeros[0], unknowns[0], roots)]
        found = [{unknowns[0]: root} for root in by_leading_sign(roots, zeros[0], unknowns[0])]
        if solver.skipped_interval:
            return as_solutions(intervals_where(session, relations, unknowns[0]))
    else:
        solver.groups_conjugates &= len(zeros) > 1 and not conditions
        preferred = _simplest_first(zeros, unknowns) if any_order else unknowns
        found = ordered_points(solver.system(zeros, preferred), unknowns)
    found = [s for s in found if all(_meets(session, condition, s) for condition in conditions)]
    if not found and solver.principal_only:
        raise not_implemented("finding a solution of %1", Set(relations), hint="fsolve looks for one numerically")
    return [[s.get(x, x) if bare else Equation(x, s.get(x, x)) for x in unknowns] for s in found]


def _within_bounds(solver: Solver, zero: Value, conditions: Sequence[Relation], x: Value) -> list[Value] | None:
    """Candidates for all the solutions of a periodic equation on a bounded range. None for any other problem."""
    if not any(isinstance(c, Less | LessEqual) for c in conditions) or unknowns_of((zero, *conditions)) != [x]:
        return None
    periodic = PeriodicSolver(solver.session, solver.in_radicals, real=True)
    try:
        families = periodic.values(zero, x)
        if periodic.principal_only or not periodic.counters:
            return None
        intervals = intervals_where(solver.session, conditions, x)
        members = [member for family in families for member in periodic.members(family, intervals)]
    except UnsupportedError:
        return None
    return [member for member in dict.fromkeys(members) if periodic.satisfies([zero], {x: member})]


def _meets(session: Session, condition: Relation, solution: dict[Value, Value]) -> bool:
    condition = evaluate_at(session, condition, solution)
    if type(condition) is Unequal:
        return not is_zero_value(arithmetic.subtract(condition.left, condition.right))
    found = session.call_named("is", condition).name
    if found == "FAIL" or (found == "false" and unknowns_of(condition)):
        raise not_implemented("solving with the condition %1", condition)
    return bool(found == "true")


def _as_range(interval: Interval, x: Value) -> Value:
    """The interval as a RealRange, as a point, or as x for the whole line."""
    if interval.low == interval.high:
        return interval.low
    if (interval.low, interval.high) == (MINUS_INFINITY, INFINITY):
        return x
    ends = ((interval.low, interval.has_low), (interval.high, interval.has_high))
    return inert(
        "RealRange", *[e if closed or e in (INFINITY, MINUS_INFINITY) else inert("Open", e) for e, closed in ends]
    )


def _as_relations(interval: Interval, x: Value) -> list[Value]:
    """The interval as bounds on x, or as an equation."""
    if interval.low == interval.high:
        return [Equation(x, interval.low)]
    found: list[Value] = []
    if interval.low != MINUS_INFINITY:
        found.append((LessEqual if interval.has_low else Less)(interval.low, x))
    if interval.high is not INFINITY:
        found.append((LessEqual if interval.has_high else Less)(x, interval.high))
    return found or [Equation(x, x)]
