"""Integrals by SymPy, checked numerically."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import sympy
from sympy.integrals.rationaltools import ratint

from qlang.runtime.session import Session
from qlang.symbolic.sympy.bridge import (
    GIVING_UP,
    STEPWISE,
    Bridge,
    Expr,
    NoAnswer,
    attempting,
    closed_form,
    generic_case,
    shortest_form,
)
from qlang.symbolic.sympy.impulses import split_impulses, steps_at
from qlang.symbolic.sympy.limit_checks import Approach
from qlang.symbolic.sympy.quadrature_checks import (
    Point,
    has_pole,
    parameter_points,
    quadrature_agrees,
    warn_of_counterexample,
)
from qlang.symbolic.sympy.spot_checks import agree
from qlang.symbolic.sympy.time_limits import TIME_LIMIT, has_nested_or_mixed_functions, search_time_limit
from qlang.terms.nonalgebraic import LessEqual, Range
from qlang.terms.values import TRUE, UNDEFINED, Value


def _integral_time_limit(session: Session, f: Value, x: Value) -> float:
    return TIME_LIMIT / 20 if has_nested_or_mixed_functions(f, x) else search_time_limit(session)


def _has_awkward_poles(f: Expr, x: Expr) -> bool:
    """Whether a sum over the roots of the denominator is shorter than their radicals."""
    if f.free_symbols != {x} or not f.is_rational_function(x):
        return False
    factors = [factor for factor, _ in sympy.Poly(sympy.denom(sympy.cancel(f)), x).factor_list()[1]]
    return any(p.degree() > 2 and p.length() > 2 and p.deflate()[1].degree() > 2 for p in factors)


def _antiderivatives(f: Expr, x: Expr) -> Iterator[Expr]:
    """With positive parameters SymPy finds the real forms, such as arctan, which often hold for all values."""
    if _has_awkward_poles(f, x):
        yield ratint(f, x, real=False)
    stand_ins = {s: sympy.Dummy(positive=True) for s in f.free_symbols - {x} if s.is_real is None}
    if f.has(*STEPWISE):
        stand_ins[x] = sympy.Dummy(real=True)
        f = f.rewrite(sympy.Piecewise)
    attempts = [(stand_ins, {}), *[({}, {})] * bool(stand_ins), ({}, {"manual": True})]
    for names, options in attempts:
        with suppress(*GIVING_UP):
            variable = names.get(x, x)
            found = closed_form(generic_case(sympy.integrate(f.xreplace(names), variable, **options), variable))
            found = found.xreplace({new: old for old, new in names.items()})
            # SymPy splits some analytic answers by the size of x; either piece is an antiderivative.
            if found.has(sympy.Piecewise) and not f.has(sympy.Piecewise):
                yield found.replace(sympy.Piecewise, lambda *pieces: pieces[-1][0])
                yield found.replace(sympy.Piecewise, lambda *pieces: pieces[0][0])
            yield found


def _antiderivative(f: Expr, x: Expr) -> Expr:
    real = {x: sympy.Dummy(real=True)} if x.is_real is None else {}
    for found in _antiderivatives(f, x):
        slope = found.xreplace(real).diff(real.get(x, x))
        if agree(slope, f.xreplace(real), signed=True) is not False:
            return found
    raise NoAnswer


def antiderivative(session: Session, f: Value, x: Value) -> Value:
    """SymPy's antiderivative, checked numerically. An UnsupportedError if it finds none in time."""
    bridge = Bridge(session)
    with attempting("finding a closed form for the integral of %1", f, seconds=_integral_time_limit(session, f, x)):
        steps, rest = split_impulses(bridge.expr(f), variable := bridge.expr(x))
        return bridge.result(steps + _antiderivative(rest, variable))


def _by_steps(f: Expr, x: Expr, low: Expr, high: Expr) -> Expr:
    """With each floor and ceiling of a linear function written out by cases over the range."""
    for step in f.atoms(sympy.floor, sympy.ceiling):
        sign = 1 if isinstance(step, sympy.floor) else -1
        inside = sign * step.args[0]
        levels = [sympy.floor(inside.subs(x, end)) for end in (low, high)]
        if inside.diff(x).is_number and all(n.is_Integer for n in levels) and max(levels) - min(levels) <= 100:
            cases = [(sign * n, inside < n + 1) for n in range(min(levels), max(levels))]
            f = f.xreplace({step: sympy.Piecewise(*cases, (sign * max(levels), True))})
    return f


def _definite_integrals(f: Expr, x: Expr, low: Expr, high: Expr) -> Iterator[tuple[Expr, bool]]:
    """Candidates, and whether quadrature has to confirm each."""
    # SymPy gives a negative name the angle Pi and its negative 2*Pi, which is another branch than that of 0.
    mirrors = {
        name: sympy.Dummy(nonnegative=True, zero=name.is_zero, integer=name.is_integer, even=name.is_even)
        for name in sympy.ordered(f.free_symbols - {x})
        if name.is_nonpositive
    }
    g, a, b = (part.xreplace({old: -new for old, new in mirrors.items()}) for part in (f, low, high))
    with suppress(*GIVING_UP):
        found = closed_form(generic_case(sympy.integrate(_by_steps(g, x, a, b), (x, a, b))))
        yield found.xreplace({new: -old for old, new in mirrors.items()}), False
    if not sympy.Tuple(f, low, high).free_symbols - {x}:
        with suppress(*GIVING_UP):
            primitive = _antiderivative(f, x)
            yield closed_form(sympy.limit(primitive, x, high, "-") - sympy.limit(primitive, x, low, "+")), True


def definite_integral(session: Session, f: Value, x: Value, span: Range) -> Value:
    """The first of SymPy's answers that passes the checks by quadrature. An UnsupportedError if none does."""
    bridge = Bridge(session)
    what = "finding a closed form for the integral of %1"
    with attempting(what, f, seconds=_integral_time_limit(session, f, x)):
        low, high = bridge.expr(span.left), bridge.expr(span.right)
        is_real = not (low.has(sympy.I) or high.has(sympy.I))
        integrand, variable = bridge.bound(f, x, **({"real": True} if is_real else {}))
        steps, integrand = split_impulses(integrand, variable)
        impulses = steps_at(steps, variable, high) - steps_at(steps, variable, low)
        for found, needs_proof in _definite_integrals(integrand, variable, low, high):
            verdict, counterexamples, crosses_pole = _judged(bridge, integrand, variable, low, high, found)
            if verdict or (
                verdict is None and not needs_proof and not _hides_pole(integrand, variable, low, high, found)
            ):
                if isinstance(found, sympy.AccumBounds) or found is sympy.zoo:
                    return UNDEFINED
                if found.has(sympy.oo, -sympy.oo) and found.has(sympy.I) and integrand.is_real is not False:
                    raise NoAnswer
                if _has_open_limit(found) or _diverges_otherwise(bridge, integrand, variable, low, high, found):
                    raise NoAnswer
                if not _warn_of_poles(bridge, integrand, variable, low, high) and crosses_pole:
                    message = "the integral holds only where %1 has no pole between %2 and %3"
                    session.host.warn(message, f, span.left, span.right)
                if counterexamples:
                    warn_of_counterexample(bridge, "integral", counterexamples[0])
                return bridge.result(shortest_form(found + impulses))
        raise NoAnswer


class _Judgement(NamedTuple):
    """What quadrature says of an answer, over samples of the parameters."""

    # The verdict at the first sample where quadrature converged.
    verdict: bool | None
    counterexamples: list[Point]
    crosses_pole: bool


def _judged(bridge: Bridge, f: Expr, x: Expr, low: Expr, high: Expr, found: Expr) -> _Judgement:
    """SymPy subtracts the values of an antiderivative, and sees only those jumps and poles that it can solve for."""
    verdicts, counterexamples, crossings = [], [], []
    is_finite = not found.has(sympy.oo, -sympy.oo, sympy.nan, sympy.zoo, sympy.AccumBounds)
    for point in parameter_points(bridge, sympy.Tuple(f, low, high).free_symbols - {x}):
        verdict = quadrature_agrees(f, x, low, high, found, point)
        crossings.append(verdict is None and is_finite and has_pole(f, x, low, high, point))
        verdicts += [] if verdict is None else [verdict]
        counterexamples += [point] if verdict is False else []
    if crossings and all(crossings) and not sympy.Tuple(low, high, *_bases(f, x)).free_symbols - {x}:
        return _Judgement(False, [], True)
    return _Judgement(verdicts[0] if verdicts else None, counterexamples, any(crossings))


def _bases(f: Expr, x: Expr) -> list[Expr]:
    """The sums and calls in x, whose parameters can move a pole."""
    return [part for part in f.atoms(sympy.Add, sympy.Function) if part.has(x)]


def _has_open_limit(found: Expr) -> bool:
    """SymPy writes 0^n for a limit that depends on the sign of n, and f(infinity) for one that it cannot find."""
    is_undecided = any(power.base.is_zero or power.base.is_infinite for power in found.atoms(sympy.Pow))
    calls = found.atoms(sympy.Function) - found.atoms(sympy.Piecewise)
    return is_undecided or any(call.has(sympy.oo, -sympy.oo) for call in calls)


def _diverges_otherwise(bridge: Bridge, f: Expr, x: Expr, low: Expr, high: Expr, found: Expr) -> bool:
    """Of x^a and x, SymPy takes either for the larger, and so may give an infinity the wrong sign."""
    if not found.has(sympy.oo, -sympy.oo) or not (parameters := sympy.Tuple(f, low, high).free_symbols - {x}):
        return False
    step = sympy.Dummy(positive=True)
    for end, other, sign in ((high, low, 1), (low, high, -1)):
        origin = 0 if end.is_infinite else end
        offset = sympy.sign(end) / step if end.is_infinite else sympy.sign(other - end) * step
        weight = sign * (x if end.is_infinite else end - x)
        if Approach(bridge, x, origin + offset, step, parameters).grows_against(weight * f, found):
            return True
    return False


def _warn_of_poles(bridge: Bridge, f: Expr, x: Expr, low: Expr, high: Expr) -> bool:
    """With parameters, a pole may lie between the bounds for some of their values. Whether one was named."""
    if not sympy.Tuple(f, low, high).free_symbols - {x}:
        return False
    warned = False
    denominators = [p.base for p in f.atoms(sympy.Pow) if p.exp.is_number and (p.exp + 1).is_nonpositive]
    for base in sorted(denominators, key=sympy.default_sort_key):
        if not base.is_polynomial(x):
            continue
        for factor in sympy.Mul.make_args(sympy.factor(base)):
            line = factor.as_base_exp()[0].as_poly(x)
            if line is None or line.degree() != 1 or (pole := -line.nth(0) / line.nth(1)).has(sympy.I):
                continue
            if pole in (low, high) or sympy.numer(sympy.together(f)).subs(x, pole) == 0:
                continue
            ends = [bridge.term(end) for end in (low, high)]
            point = bridge.term(pole)
            sides = ([LessEqual(end, point) for end in ends], [LessEqual(point, end) for end in ends])
            if not any(all(bridge.session.call_named("is", test) is TRUE for test in side) for side in sides):
                bridge.session.host.warn("the integral holds only if %1 is not between %2 and %3", point, *ends)
                warned = True
    return warned


def _hides_pole(f: Expr, x: Expr, low: Expr, high: Expr, found: Expr) -> bool:
    """Whether a finite answer was given though the integrand grows like 1/x, or faster, at an inner point."""
    if not (found.is_number and found.is_finite and low.is_extended_real and high.is_extended_real):
        return False
    try:
        poles = sympy.singularities(f, x, sympy.Interval.open(sympy.Min(low, high), sympy.Max(low, high)))
        return isinstance(poles, sympy.FiniteSet) and any(sympy.limit(f * (x - p), x, p) != 0 for p in poles)
    except GIVING_UP:
        return False
