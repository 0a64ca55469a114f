"""The equations that SymPy solves: transcendental ones, differential equations and recurrences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count

import sympy
from flint import ctx
from sympy.solvers.solvers import unrad

from qlang.runtime.session import Session
from qlang.support.limits import check_size
from qlang.symbolic.functions.reductions import as_rational
from qlang.symbolic.inspection import coefficients_in, unknowns_of
from qlang.symbolic.numerics.sample_points import holds_somewhere
from qlang.symbolic.sympy.bridge import GIVING_UP, Bridge, Expr, NoAnswer, attempting, generic_case
from qlang.symbolic.sympy.spot_checks import agree
from qlang.symbolic.sympy.time_limits import TIME_LIMIT
from qlang.terms.binders import PLACEHOLDER
from qlang.terms.nonalgebraic import Equation
from qlang.terms.numeric import balls
from qlang.terms.values import RATIONALS, Function, Value, items_of, symbol


def solve_transcendental(session: Session, zero: Value, x: Value) -> tuple[list[Value], bool]:
    """Candidates for the solutions, and whether every solution is among them."""
    bridge = Bridge(session)
    with attempting("solving %1 = 0 for %2", zero, x, hint="fsolve looks for a solution numerically"):
        expr, unknown = bridge.expr(zero), bridge.expr(x)
        # SymPy finds only some points of a curve such as x*conjugate(x) = 1.
        if any(call.has(unknown) for call in expr.atoms(sympy.conjugate, sympy.re, sympy.im, sympy.arg)):
            raise NoAnswer
        if expr.free_symbols == {unknown} and not expr.has(sympy.Function):
            cleared = unrad(expr)
            if cleared and not cleared[1] and cleared[0].is_polynomial(unknown) and cleared[0] != 0:
                return list(items_of(session.call_named("solve", bridge.term(cleared[0]), x))), True
        # With parameters, SymPy's own check would drop roots that fail where the parameters are positive.
        is_constant = unknowns_of(zero) == [x]
        roots = [generic_case(root) for root in sympy.solve(expr, unknown, check=is_constant)]
        roots += [other for root in roots for other in _on_lower_branch(root) if other not in roots]
        found = [bridge.result(root) for root in roots if not root.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo)]
        # LambertW hides rational roots, which then come twice.
        found = [plain if type(plain := as_rational(root)) in RATIONALS else root for root in found]
        if not found or (not is_constant and all(holds_somewhere(zero, x, root) is False for root in found)):
            raise NoAnswer
    return found, False


def _on_lower_branch(root: Expr) -> Iterator[Expr]:
    """LambertW has a second real value between -1/e and 0, which SymPy often passes over."""
    for call in root.atoms(sympy.LambertW):
        z = call.args[0]
        if len(call.args) == 1 and z.is_number and z.is_negative and (z + sympy.exp(-1)).is_positive:
            yield root.xreplace({call: sympy.LambertW(z, -1)})


def in_radicals(session: Session, root: Function) -> Value:
    """A constant root of a cubic or quartic by Cardano's or Ferrari's formula; any other root as it is."""
    coefficients = coefficients_in(root.arguments[0], PLACEHOLDER)
    if not coefficients or max(coefficients) > 4 or unknowns_of(root):
        return root
    bridge = Bridge(session)
    with attempting("writing %1 in radicals", root):
        polynomial = [bridge.expr(coefficients.get(n, 0)) for n in range(max(coefficients), -1, -1)]
        formulas = [bridge.term(formula) for formula in sympy.roots(sympy.Poly(polynomial, sympy.Dummy()))]
        with ctx.workprec(256):
            target = balls.enclose(root)
            matches = [f for f in formulas if (z := balls.enclose(f)).is_finite() and z.overlaps(target)]
        if len(matches) != 1:
            raise NoAnswer
        return matches[0]


def triangular_basis(session: Session, zeros: Sequence[Value], unknowns: Sequence[Value]) -> list[Value]:
    """A Groebner basis of the polynomials in the lexicographic order of the unknowns."""
    bridge = Bridge(session)
    with attempting("solving this polynomial system"):
        polynomials, names = [bridge.expr(zero) for zero in zeros], [bridge.expr(x) for x in unknowns]
        basis = sympy.groebner(polynomials, *names, order="grevlex", field=True)
        basis = basis.fglm("lex") if basis.is_zero_dimensional else sympy.groebner(basis.exprs, *names, order="lex")
        return [bridge.term(polynomial) for polynomial in basis.exprs]


def _name_constants(bridge: Bridge, solutions: Expr, given: Expr, terms: Value) -> list[Value]:
    """SymPy's constants become _C1, _C2, ..., but for those that the problem holds already."""
    taken = unknowns_of(terms)
    unused = (name for n in count(1) if (name := symbol(f"_C{n}")) not in taken)
    constants = sorted(solutions.free_symbols - given.free_symbols, key=lambda s: (len(s.name), s.name))
    names: list[Value] = [next(unused) for _ in constants]
    for constant, name in zip(constants, names, strict=True):
        bridge.name_symbol(constant, name)
    return names


def _general_solutions(equations: Sequence[Expr], functions: Sequence[Expr]) -> Iterator[list[list[Expr]]]:
    """With positive parameters SymPy writes sines for complex exponentials, and that often holds for all values."""
    parameters = sympy.Tuple(*equations).free_symbols - set(functions[0].args)
    stand_ins = {s: sympy.Dummy(positive=True) for s in parameters if s.is_real is None}
    back = {new: old for old, new in stand_ins.items()}
    if stand_ins:
        with suppress(*GIVING_UP):
            found = next(_by_each_method([e.xreplace(stand_ins) for e in equations], functions), [])
            branches = [[part.xreplace(back) for part in branch] for branch in found]
            if branches and not any(part.has(sympy.Piecewise) for branch in branches for part in branch):
                yield branches
    yield from _by_each_method(equations, functions)


def _by_each_method(equations: Sequence[Expr], functions: Sequence[Expr]) -> Iterator[list[list[Expr]]]:
    if len(functions) > 1:
        yield [sympy.dsolve(equations, functions)]
        return
    hints = sympy.classify_ode(equations[0], functions[0])
    for hint in [hint for hint in hints if "series" not in hint and not hint.endswith("_Integral")][:5]:
        with suppress(*GIVING_UP):
            found = sympy.dsolve(equations[0], functions[0], hint=hint)
            yield [[branch] for branch in (found if isinstance(found, list) else [found])]


def _holds(equations: Sequence[Expr], branch: Sequence[Expr], functions: Sequence[Expr]) -> bool:
    if any(part.has(sympy.Integral, sympy.Order) for part in branch):
        return False
    # SymPy leaves out the pieces that it cannot solve.
    if any(p.has(sympy.nan) or p.args[-1].cond != sympy.true for part in branch for p in part.atoms(sympy.Piecewise)):
        return False
    if any(part.lhs not in functions or part.rhs.has(*functions) for part in branch):
        return len(branch) == 1 and sympy.checkodesol(equations[0], branch[0], functions[0])[0] is True
    values = {part.lhs: part.rhs for part in branch}
    x = functions[0].args[0]
    residuals = [equation.subs(values).doit() for equation in equations]
    # A solution may hold only for positive x and constants, but must hold for parameters of either sign.
    flipped = {s: -s for s in sympy.Tuple(*equations).free_symbols - {x} if s.is_real is None}
    return all(agree(r.xreplace(signs), sympy.S.Zero) is not False for r in residuals for signs in ({}, flipped))


def _is_general(equations: Sequence[Expr], branches: Sequence[Sequence[Expr]], functions: Sequence[Expr]) -> bool:
    """Some of SymPy's methods return particular solutions alone."""
    given = sympy.Tuple(*equations).free_symbols
    order = sympy.ode_order(equations[0], functions[0]) if len(functions) == 1 else 0
    return any(len(sympy.Tuple(*branch).free_symbols - given) >= order for branch in branches)


def solve_differential(
    session: Session, zeros: Sequence[Value], unknowns: Sequence[Function]
) -> tuple[list[list[Equation]], list[Value]]:
    """The branches of the general solution, and its constants."""
    bridge = Bridge(session)
    hint = "the option numeric gives a procedure"
    with attempting("solving this differential equation in closed form", hint=hint, seconds=TIME_LIMIT / 3):
        equations, functions = [bridge.expr(zero) for zero in zeros], [bridge.expr(unknown) for unknown in unknowns]
        for branches in _general_solutions(equations, functions):
            branches = [[generic_case(part, functions[0].args[0]) for part in branch] for branch in branches]
            if _is_general(equations, branches, functions) and all(_holds(equations, b, functions) for b in branches):
                everything = sympy.Tuple(*[part for branch in branches for part in branch])
                constants = _name_constants(bridge, everything, sympy.Tuple(*equations), tuple(zeros))
                return [[Equation(bridge.term(e.lhs), bridge.term(e.rhs)) for e in b] for b in branches], constants
        raise NoAnswer


def _rising_from(low: Expr, count: Expr, n: Expr, start: int) -> Expr:
    """SymPy multiplies from the index 0, and so also by a zero that lies before the start."""
    is_past_zero = low.is_Integer and low <= 0 and (low + count.subs(n, start)).is_positive
    return sympy.factorial(low + count - 1) if is_past_zero else sympy.RisingFactorial(low, count)


def _factorial_from(z: Expr, n: Expr, start: int) -> Expr:
    """A falling factorial that has passed its first pole is reflected, which changes only a constant factor."""
    is_past_pole = (z + n).is_Integer and z.subs(n, start) < 0
    return (-1) ** n / sympy.factorial(-z - 1) if is_past_pole else sympy.factorial(z)


def solve_recurrence(session: Session, zero: Value, unknown: Function, start: int) -> tuple[Value, list[Value]]:
    """The general solution from the index `start` on, and its constants."""
    bridge = Bridge(session)
    with attempting("solving the recurrence %1 = 0", zero):
        n = bridge.declare(unknown.arguments[0], integer=True)
        equation, function = bridge.expr(zero), bridge.expr(unknown)
        shifts = [call.args[0] - n for call in equation.atoms(function.func)]
        check_size("degree", int(max(shifts) - min(shifts)))
        found = sympy.rsolve(equation, function)
        if found is None:
            raise NoAnswer
        found = found.replace(sympy.RisingFactorial, lambda low, count: _rising_from(low, count, n, start))
        found = found.replace(sympy.factorial, lambda z: _factorial_from(z, n, start))
        constants = _name_constants(bridge, found, equation, zero)
        residual = equation.replace(function.func, lambda index: found.subs(n, index)).subs(n, n + 4)
        if len(constants) != max(shifts) - min(shifts) or agree(residual, sympy.S.Zero) is False:
            raise NoAnswer
        return bridge.term(found), constants
