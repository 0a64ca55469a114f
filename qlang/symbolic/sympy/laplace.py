"""Laplace transforms by SymPy, checked against their defining integral."""

from __future__ import annotations

from contextlib import suppress

import sympy

from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.symbolic.functions.derivative_forms import derived_operator
from qlang.symbolic.sympy.bridge import Bridge, Expr, NoAnswer, attempting, closed_form
from qlang.symbolic.sympy.impulses import with_simple_impulses
from qlang.symbolic.sympy.quadrature_checks import Point, parameter_points, quadrature_agrees, warn_of_counterexample
from qlang.symbolic.sympy.spot_checks import agree
from qlang.terms.arithmetic import add_all, multiply, subtract
from qlang.terms.nonalgebraic import Set
from qlang.terms.values import TRUE, Function, Symbol, Value

_RATES = (sympy.Rational(47, 10), sympy.Rational(473, 10))


def _checked(bridge: Bridge, original: Expr, t: Expr, image: Expr, s: Expr) -> list[Point]:
    """The samples of the parameters at which the image is not the transform. NoAnswer if that is all of them."""
    parameters = sympy.Tuple(original, image).free_symbols - {t, s}

    def verdict_at(point: Point) -> bool | None:
        """At the first rate that outruns the growth of the original."""
        damped, offset = original * sympy.exp(-s * t), sum(abs(value) for value in point.values())
        tries = (quadrature_agrees(damped, t, sympy.S.Zero, sympy.oo, image, point | {s: r + offset}) for r in _RATES)
        return next((verdict for verdict in tries if verdict is not None), None)

    verdicts = [(point, verdict_at(point)) for point in parameter_points(bridge, parameters, 2)]
    failures = [point for point, verdict in verdicts if verdict is False]
    if failures and not any(verdict for _, verdict in verdicts):
        raise NoAnswer
    return failures


def _warn_of_conditions(bridge: Bridge, condition: Expr, variable: Expr, failures: list[Point]) -> None:
    session, warned = bridge.session, False
    for needed in sorted(sympy.And.make_args(condition), key=sympy.default_sort_key):
        if isinstance(needed, sympy.Gt | sympy.Lt | sympy.Ge | sympy.Le) and not needed.has(variable):
            with suppress(NoAnswer):
                if session.call_named("is", statement := bridge.term(needed)) is not TRUE:
                    session.host.warn("the transform was found for %1", statement)
                    warned = True
    if failures and not warned:
        warn_of_counterexample(bridge, "transform", failures[0])


def laplace(session: Session, f: Value, t: Value, s: Value) -> Value:
    """The transform of f from t to s. It warns if the result fails for some values of the parameters."""
    bridge = Bridge(session)
    with attempting("finding the Laplace transform of %1", f):
        expr, time = bridge.bound(f, t, real=True)
        expr = with_simple_impulses(expr, time)
        for frequency in (sympy.Dummy(), sympy.Dummy(positive=True)):
            found, _, condition = sympy.laplace_transform(expr, time, frequency, noconds=False)
            # An image is analytic in s, so cases in s mean that SymPy was unsure of an integral.
            if not any(part.has(frequency) for part in found.atoms(sympy.Piecewise)):
                break
        else:
            raise NoAnswer
        found = closed_form(found)
        result = bridge.result(found.xreplace({frequency: bridge.expr(s)}))
        _warn_of_conditions(bridge, condition, frequency, _checked(bridge, expr, time, found, frequency))
        return result


def _is_awkward(fraction: Expr, s: Expr) -> bool:
    """For these poles SymPy gives quotients of GAMMA, and roots of sines that are right only for small t."""
    factors = sympy.Poly(sympy.denom(sympy.cancel(fraction)), s).factor_list()[1]
    return any(p.degree() > 2 or (p.degree() == 2 and count > 1) for p, count in factors)


def _by_differential_equation(bridge: Bridge, fraction: Expr, s: Expr, t: Expr) -> Expr:
    """The original of N/D solves D(d/dt) y = 0, and starts as the expansion of N/D in 1/s does."""
    top, bottom = (sympy.Poly(part, s, field=True) for part in sympy.fraction(sympy.cancel(fraction)))
    (whole, rest), order = top.div(bottom), bottom.degree()
    starts = (rest * s**order).quo(bottom)
    y, time, call = Symbol("y"), Symbol("t"), bridge.session.call_named
    unknown = Function(y, (time,))
    derivatives = [unknown, *[call("diff", unknown, *[time] * n) for n in range(1, order + 1)]]
    zeros = [add_all([multiply(bridge.term(bottom.nth(n)), part) for n, part in enumerate(derivatives)])]
    for n in range(order):
        start = Function(derived_operator(y, [None] * n), (0,))
        zeros.append(subtract(start, bridge.term(starts.nth(order - 1 - n))))
    try:
        formula = bridge.expr(call("dsolve", Set(zeros), unknown).right).xreplace({bridge.expr(time): t})
    except UnsupportedError as error:
        raise NoAnswer from error
    return sympy.Heaviside(t) * formula + sum(c * sympy.DiracDelta(t, n) for (n,), c in whole.terms())


def _original(bridge: Bridge, image: Expr, s: Expr, t: Expr) -> tuple[Expr, Expr]:
    """The inverse transform, and the condition on the parameters under which it holds."""
    delays = {call: sympy.Dummy() for call in image.atoms(sympy.exp) if call.args[0].diff(s).is_negative}
    plain, parts = image.xreplace(delays), []
    if plain.is_rational_function(s) and plain.is_polynomial(*delays.values(), sympy.Dummy()):
        spread = sympy.Poly(plain, *delays.values(), sympy.Dummy(), domain="EX").terms()
        parts = [(sum(n * call.args[0] for n, call in zip(powers, delays, strict=False)), c) for powers, c in spread]
    lags = [-sympy.diff(exponent, s) for exponent, _ in parts]
    if any(lag.has(s) for lag in lags) or not any(_is_awkward(fraction, s) for _, fraction in parts):
        found, condition = sympy.inverse_laplace_transform(image, s, t, noconds=False)
        return found, condition
    terms = [
        sympy.exp(sympy.expand(exponent + lag * s)) * _by_differential_equation(bridge, fraction, s, t - lag)
        for (exponent, fraction), lag in zip(parts, lags, strict=True)
    ]
    return sympy.Add(*terms), sympy.true


def inverse_laplace(session: Session, f: Value, s: Value, t: Value) -> Value:
    """The function of t >= 0 whose transform is f."""
    bridge = Bridge(session)
    with attempting("finding the inverse Laplace transform of %1", f):
        expr, frequency = bridge.bound(f, s)
        time = bridge.declare(t, real=True)
        found, condition = _original(bridge, expr, frequency, time)
        found = closed_form(found.subs(sympy.Heaviside(time), 1))
        if expr.is_rational_function(frequency) and not found.has(sympy.DiracDelta):
            start = sympy.limit(expr * frequency, frequency, sympy.oo)
            if agree(found.subs(time, 0), start) is False:
                raise NoAnswer
        if found.has(sympy.nan):
            raise NoAnswer
        result = bridge.result(found)
        _warn_of_conditions(bridge, condition, time, _checked(bridge, found, time, expr, frequency))
        return result
