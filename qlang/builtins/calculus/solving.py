"""solve: its arguments and the shapes of its results."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.builtins.calculus.equations import Solver
from qlang.builtins.calculus.inequalities import as_range, as_relations, stretches_where
from qlang.builtins.calculus.overlooked import has_modulus_of_branches, overlooked_roots
from qlang.builtins.calculus.parts import (
    coefficients_in,
    depends_on,
    difference_of,
    exact,
    renamed,
    size_of,
    unknowns_of,
)
from qlang.builtins.calculus.periodic import PeriodicSolver
from qlang.builtins.calculus.real_line import Stretch, where_true
from qlang.builtins.calculus.solution_order import by_leading_sign, ordered_points
from qlang.builtins.language.evaluation import evaluate_at
from qlang.runtime.callables import Applicable
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, expansion
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import RTable
from qlang.terms.monomials import factors_of, is_scalar, terms_of
from qlang.terms.nonalgebraic import Collection, Equation, Less, LessEqual, List, Logical, Range, Relation, Set, Unequal
from qlang.terms.numeric import floats
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import (
    QUATERNION,
    TRUE,
    Function,
    Name,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    field_of,
    is_call,
    items_of,
    sequence,
    symbol,
)


def relations_of(given: Value) -> list[Relation]:
    if isinstance(given, Collection | RTable) or (isinstance(given, Logical) and given.operator == "and"):
        return [
            r for item in (given.data if isinstance(given, RTable) else given.children()) for r in relations_of(item)
        ]
    relation = given if isinstance(given, Relation) else Equation(given, 0)
    if type(relation) is Equation and any(isinstance(side, RTable | List) for side in relation.children()):
        return relations_of(difference_of(relation))
    if not all(is_scalar(side) and not isinstance(side, Set | Range | Logical) for side in relation.children()):
        raise QlangError("invalid input: expected equations or inequalities, but received %1", given)
    if field_of(relation) == QUATERNION:
        hint = "use qsolve, or say assume(x, quaternion) before forming it; roots takes coefficients on the left"
        raise not_implemented("solving a quaternion equation for a name that commutes with j and k", hint=hint)
    return [relation]


def _alternatives(given: Value) -> list[Value]:
    if isinstance(given, Logical) and given.operator == "or":
        return [alternative for side in given.children() for alternative in _alternatives(side)]
    return [given]


def _coefficient_equations(relation: Relation) -> list[Relation]:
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


def unknowns_in(given: Value) -> list[Value]:
    for unknown in listed(given):
        if not isinstance(unknown, Name | Function | Power | Product | Sum) or (
            type(unknown) is not Function and floats.is_constant(unknown)
        ):
            raise QlangError("invalid input: cannot solve for %1, which is not a name", unknown)
    return list(dict.fromkeys(listed(given)))


def _simplest_first(zeros: Sequence[Value], unknowns: Sequence[Value]) -> Sequence[Value]:
    """One linear equation is solved for the unknown with the simplest coefficient."""
    lines = {x: coefficients_in(zeros[0], x) or {} for x in unknowns} if len(zeros) == 1 else {}
    if not lines or any(max(line, default=0) != 1 for line in lines.values()):
        return unknowns
    return sorted(unknowns, key=lambda x: (size_of(lines[x][1]), lines[x][1] not in (1, -1)))


def _assumed_conditions(unknowns: Sequence[Value]) -> list[Relation]:
    assumed = [x for x in unknowns if isinstance(x, assumptions.AssumedName)]
    found: list[Relation] = [Unequal(term, 0) for x in assumed for term in x.nonzero]
    return found + [
        (Less if strict else LessEqual)(0, term) for x in assumed for term, strict in x.inequalities.items()
    ]


def _may_be(x: Value, value: Value) -> bool:
    """False if the value is a constant that lacks a property assumed of x."""
    if not isinstance(x, assumptions.AssumedName) or not floats.is_constant(value):
        return True
    if "integer" in x.properties:
        return type(value) is int and not x.properties & {"even" if value % 2 else "odd"}
    return not x.is_real or floats.is_real_constant(value) is not False


def _stand_ins(relations: Sequence[Relation], unknowns: Sequence[Value]) -> dict[Value, Value]:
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


def _solutions(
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

    def as_solutions(stretches: Sequence[Stretch]) -> list[list[Value]]:
        return [[as_range(s, unknowns[0])] if bare else as_relations(s, unknowns[0]) for s in stretches]

    if conditions and not zeros:
        return as_solutions(stretches_where(session, relations, unknowns))
    if len(zeros) == 1 and len(unknowns) == 1:
        solver.implicit, solver.skips_intervals = not conditions, unknowns_of(tuple(relations)) == unknowns
        roots = _within_bounds(solver, zeros[0], conditions, unknowns[0])
        roots = solver.values(zeros[0], unknowns[0]) if roots is None else roots
        is_doubtful = solver.principal_only or has_modulus_of_branches(zeros[0])
        if is_doubtful and type(solver) is Solver and unknowns_of(zeros[0]) == unknowns:
            roots = [*roots, *overlooked_roots(session, zeros[0], unknowns[0], roots)]
        found = [{unknowns[0]: root} for root in by_leading_sign(roots, zeros[0], unknowns[0])]
        if solver.skipped_interval:
            return as_solutions(where_true(session, relations, unknowns[0]))
    else:
        solver.groups_conjugates &= len(zeros) > 1 and not conditions
        found = ordered_points(
            solver.system(zeros, _simplest_first(zeros, unknowns) if any_order else unknowns), unknowns
        )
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
        stretches = where_true(solver.session, conditions, x)
        members = [member for family in families for member in periodic.members(family, stretches)]
    except UnsupportedError:
        return None
    return [member for member in dict.fromkeys(members) if periodic.satisfies([zero], {x: member})]


def _in_radicals(session: Session, result: Value) -> Value:
    """Each indexed root of a cubic or quartic by its formula."""
    roots = {part for part in subterms(result) if is_call(part, "RootOf") and len(part.arguments) == 2}
    if not roots:
        return result
    from qlang.builtins.calculus import _solvers

    formulas = {root: items_of(session.call_named("allvalues", root))[0] for root in roots}
    formulas = {root: _solvers.in_radicals(session, f) if is_call(f, "RootOf") else f for root, f in formulas.items()}
    return evaluate_at(session, result, formulas)


def _meets(session: Session, condition: Relation, solution: dict[Value, Value]) -> bool:
    condition = evaluate_at(session, condition, solution)
    if type(condition) is Unequal:
        return not is_zero_value(arithmetic.subtract(condition.left, condition.right))
    found = session.call_named("is", condition).name
    if found == "FAIL" or (found == "false" and unknowns_of(condition)):
        raise not_implemented("solving with the condition %1", condition)
    return bool(found == "true")


def _in_quaternions(
    session: Session, equations: Value, unknowns: Value, asked: Sequence[Value], explicit: bool
) -> Value:
    if not all(field_of(x) == QUATERNION for x in asked):
        raise not_implemented("solving for quaternions and commuting names together, here %1,", tuple(asked))
    bare = len(asked) == 1 and not isinstance(unknowns, Collection) and not isinstance(equations, Collection | RTable)
    shape = asked[0] if bare else unknowns if type(unknowns) is List else Set(asked)
    result = session.call_named("qsolve", equations, shape)
    if explicit and symbol("RootOf") in result.names:
        raise not_implemented("writing these roots in radicals", hint="without the option they are given as RootOf")
    return result if type(unknowns) is List else sequence(result.items)


@builtin(
    "solve(equations, unknowns)",
    {
        "solve(x^2 - 5*x + 6, x)": "3, 2",
        "solve({x + y = 3, x - y = 1})": "{x = 2, y = 1}",
        "solve([x + y = 1], [x, y])": "[[x = -y + 1, y = y]]",
        "solve(x^2 < 4, x)": "RealRange(Open(-2), Open(2))",
    },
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
    if any(isinstance(x, assumptions.AssumedName) and x.field == QUATERNION for x in asked):
        return _in_quaternions(session, equations, unknowns, asked, explicit or Explicit)
    alternatives = [relations_of(alternative) for alternative in _alternatives(equations)]
    given = [relation for alternative in alternatives for relation in alternative]
    alternatives = [[e for relation in group for e in _coefficient_equations(relation)] for group in alternatives]
    relations = [relation for alternative in alternatives for relation in alternative]
    names = unknowns_of(tuple(relations)) if unknowns is None else unknowns_in(unknowns)
    bare = len(names) == 1 and not isinstance(unknowns, Collection) and not isinstance(equations, Collection | RTable)
    has_order = any(isinstance(relation, Less | LessEqual) for relation in relations)
    bare = bare and relations == given and not (has_order and len(unknowns_of(equations)) > 1)
    stand_ins, inexact = _stand_ins(relations, names), contains_float(tuple(relations))
    explicit = explicit or Explicit or session.lookup(symbol("_EnvExplicit")) is TRUE
    wants_all = allsolutions or AllSolutions or session.lookup(symbol("_EnvAllSolutions")) is TRUE
    assumed, own_names = useassumptions or UseAssumptions, [stand_ins.get(x, x) for x in names]

    def attempt(solver: Solver) -> Value:
        solver.groups_conjugates = not (explicit or inexact or assumed)
        found = []
        for group in alternatives:
            group = [*group, *_assumed_conditions(names)] if assumed else group
            group = [exact(renamed(relation, stand_ins) if stand_ins else relation) for relation in group]
            more = _solutions(session, solver, group, own_names, bare, type(unknowns) is not List)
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
