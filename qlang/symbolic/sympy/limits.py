"""Limits, residues and stationary points by SymPy."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import sympy
from sympy.core.function import AppliedUndef

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.sympy.bridge import STEPWISE, Bridge, Expr, NoAnswer, attempting, closed_form
from qlang.symbolic.sympy.limit_checks import Approach
from qlang.symbolic.sympy.spot_checks import agree, number_at
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import is_zero
from qlang.terms.nonalgebraic import Range
from qlang.terms.values import UNDEFINED, Value, names_of, symbol

_ENTIRE = (sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, sympy.erf)
_BESSEL = (sympy.besselj, sympy.bessely, sympy.besseli, sympy.besselk)
_BESSEL_TERMS = 3
_NOT_ANALYTIC = (sympy.re, sympy.im, sympy.arg, sympy.conjugate, sympy.ceiling)


def _require_known(expr: Expr, x: Expr) -> None:
    """SymPy takes a function that it does not know for a smooth one."""
    if any(call.has(x) for call in expr.atoms(AppliedUndef)):
        raise NoAnswer


def _alternates_to_zero(term: Expr, x: Expr, point: Expr) -> bool:
    """Whether it has a factor such as (-2)^x, and tends to 0 with 2^x in its place."""
    real = sympy.Dummy(real=True)
    signed = {
        part: (-part.base) ** part.exp
        for part in sympy.Mul.make_args(term)
        if part.is_Pow and part.base.is_number and part.base.is_negative and part.exp.subs(x, real).is_real
    }
    size = sympy.Mul(*[signed.get(part, part) for part in sympy.Mul.make_args(term)])
    return bool(signed) and sympy.limit(size, x, point) == 0


def _holds_nearby(condition: Expr, step: Expr) -> bool:
    """Whether it holds for every small enough step. No single step would show that."""

    def decided(relation: Expr) -> Expr:
        if (gap := sympy.cancel(relation.lhs - relation.rhs)) == 0:
            return relation.func(0, 0)
        if (size := sympy.limit(gap, step, 0, "+")) == 0:
            size = sympy.limit(1 / gap, step, 0, "+")
        if not (size.is_extended_positive or size.is_extended_negative):
            raise NoAnswer
        return relation.func(1 if size.is_extended_positive else -1, 0)

    return bool(condition.replace(lambda part: part.is_Relational, decided))


def _is_hidden_zero(bridge: Bridge, expr: Expr) -> bool:
    if expr.is_Atom or expr.is_zero is False:
        return False
    try:
        term = bridge.term(expr)
        return is_zero_value(term) or (
            symbol("RootOf") in names_of(term) and is_zero(bridge.session.call_named("simplify", term))
        )
    except (NoAnswer, QlangError):
        return False


def _with_plain_zeros(bridge: Bridge, f: Expr, x: Expr, point: Expr) -> Expr:
    """Sums that vanish at the point are made to show it. SymPy takes x*exp(x) - 1 at LambertW(1) for not zero."""
    return f.replace(
        lambda part: part.is_Add and part.has(x),
        lambda part: part - value if _is_hidden_zero(bridge, value := part.subs(x, point)) else part,
    )


def _without_hidden_poles(bridge: Bridge, found: Expr) -> Expr:
    """A leading coefficient that is really 0 ends up in a denominator, or as the sign of an infinity."""
    leading = [power.base for power in found.atoms(sympy.Pow) if power.exp.is_negative]
    leading += [call.args[0] for call in found.atoms(sympy.sign) if found.has(sympy.oo, -sympy.oo)]
    if any(_is_hidden_zero(bridge, part) for part in leading):
        raise NoAnswer
    return found


def _with_real_moduli(f: Expr, x: Expr, nearby: Expr, step: Expr) -> Expr:
    """SymPy takes abs(z) for z wherever z tends to a positive number, even if z is not real on the way."""

    def is_complex(z: Expr) -> bool:
        value = number_at(z, {x: nearby.subs(step, sympy.pi / 10**7)})
        return bool(z.has(x) and (z.has(sympy.I) if value is None else sympy.im(value) != 0))

    def written_out(call: Expr) -> Expr:
        (z,), real = call.args, sympy.Dummy(real=True)
        if not nearby.subs(step, 1).is_real:
            raise NoAnswer
        a, b = (part.xreplace({real: x}) for part in z.xreplace({x: real}).as_real_imag())
        size = sympy.sqrt(a**2 + b**2)
        return {sympy.Abs: size, sympy.sign: z / size, sympy.arg: sympy.atan2(b, a)}[call.func]

    return f.replace(
        lambda part: isinstance(part, sympy.Abs | sympy.sign | sympy.arg) and is_complex(part.args[0]), written_out
    )


def _may_spin(f: Expr, x: Expr, place: Expr) -> bool:
    """Whether a negative base has a varying exponent. SymPy gives infinity for the size of such a power alone."""
    bases = [number_at(power.base, {x: place}) for power in f.atoms(sympy.Pow) if power.exp.has(x)]
    return any(base is not None and base.is_negative for base in bases)


def _by_bessel_series(f: Expr, step: Expr) -> Expr:
    """SymPy keeps only the first term of a Bessel function at 0, which is wrong where those terms cancel."""
    tails: list[Expr] = []

    def is_expandable(part: Expr) -> bool:
        if not isinstance(part, _BESSEL) or not part.order.is_Rational or part.order.is_Integer or abs(part.order) > 20:
            return False
        return bool(part.argument.has(step) and sympy.limit(part.argument, step, 0, "+") == 0)

    def first_kind(order: Expr, z: Expr, sign: int) -> Expr:
        count = _BESSEL_TERMS + int(abs(order))
        tails.append(sympy.Dummy())
        terms = [(sign * z**2 / 4) ** n / (sympy.factorial(n) * sympy.rf(order + 1, n)) for n in range(count)]
        # Orders an integer apart must share one gamma, or their terms do not cancel.
        factorial = sympy.gamma(order % 1) * sympy.rf(order % 1, sympy.floor(order) + 1)
        return (z / 2) ** order * (sympy.Add(*terms) + tails[-1] * z ** (2 * count)) / factorial

    def expanded(call: Expr) -> Expr:
        order, z, sign = call.order, call.argument, -1 if isinstance(call, sympy.besselj | sympy.bessely) else 1
        if isinstance(call, sympy.besselj | sympy.besseli):
            return first_kind(order, z, sign)
        up, down, angle = first_kind(order, z, sign), first_kind(-order, z, sign), sympy.pi * order
        return (up * sympy.cos(angle) - down if sign < 0 else sympy.pi * (down - up) / 2) / sympy.sin(angle)

    written = f.replace(is_expandable, expanded)
    if not tails:
        raise NoAnswer
    if (found := closed_form(sympy.limit(sympy.expand(written), step, 0, "+"))).has(*tails):
        raise NoAnswer
    return found


def _unchecked_limit(bridge: Bridge, f: Expr, x: Expr, point: Expr, nearby: Expr, step: Expr) -> Expr:
    if point.is_infinite:
        f = sympy.Add(*[term for term in sympy.Add.make_args(f) if not _alternates_to_zero(term, x, point)])
        return closed_form(sympy.limit(_with_real_moduli(f, x, nearby, step), x, point))
    # For a power, SymPy takes the limit from the right whichever side is asked for.
    shifted = _with_plain_zeros(bridge, f, x, point).subs(x, nearby)
    return closed_form(sympy.limit(_with_real_moduli(shifted, step, step, step), step, 0, "+"))


def _candidates(bridge: Bridge, f: Expr, x: Expr, point: Expr, nearby: Expr, step: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Forms of f, each with a limit that is yet to be checked."""
    yield f, _unchecked_limit(bridge, f, x, point, nearby, step)
    # SymPy bounds each sine or cosine by itself, and so misses those that cancel.
    if (joined := sympy.trigsimp(f)) != f:
        yield joined, _unchecked_limit(bridge, joined, x, point, nearby, step)
    yield joined, _by_bessel_series(joined.subs(x, nearby), step)


def _one_sided_limit(bridge: Bridge, f: Expr, x: Expr, point: Expr, side: str) -> Expr:
    step = sympy.Dummy(positive=True)
    nearby = sympy.sign(point) / step if point.is_infinite else point + (step if side == "+" else -step)
    # SymPy takes the value at the point for the limit of a piecewise function, so the piece is chosen first.
    f = f.replace(
        lambda part: part.is_Pow and part.base.is_zero,
        lambda part: sympy.Piecewise((0, part.exp > 0), (1, sympy.Eq(part.exp, 0)), (sympy.nan, True)),
    )
    f = f.replace(
        sympy.Piecewise,
        lambda *pieces: next(value for value, test in pieces if _holds_nearby(test.subs(x, nearby), step)),
    )
    if f is sympy.nan:
        return sympy.AccumBounds(-sympy.oo, sympy.oo)
    approach = Approach(bridge, x, nearby, step, sympy.Tuple(f, point).free_symbols - {x})
    for form, found in _candidates(bridge, f, x, point, nearby, step):
        if not approach.refutes(form, found):
            break
    else:
        raise NoAnswer
    if found.is_infinite and _may_spin(form, x, nearby.subs(step, sympy.pi / 10**7)):
        raise NoAnswer
    if any(call.has(sympy.oo, -sympy.oo) for call in found.atoms(sympy.Function)):
        raise NoAnswer
    return _without_hidden_poles(bridge, found)


def limit(session: Session, f: Value, x: Value, at: Value, sides: str) -> Value:
    """The limit from each of the sides, "+" and "-". It is undefined if they differ."""
    bridge = Bridge(session)
    with attempting("finding the limit of %1", f, hint="`assuming` may help where there are parameters"):
        point = bridge.expr(at)
        expr, variable = bridge.bound(f, x)
        _require_known(expr, variable)
        found, *others = [
            _one_sided_limit(bridge, expr, variable, point, side)
            for side in (sides[:1] if point.is_infinite else sides)
        ]
        if others and others[0] != found and sympy.simplify(others[0] - found) != 0:
            if agree(others[0], found):
                raise NoAnswer
            return UNDEFINED
        if isinstance(found, sympy.AccumBounds):
            ends = (found.min, found.max)
            return Range(*map(bridge.result, ends)) if all(end.is_finite for end in ends) else UNDEFINED
        if found is sympy.nan or (found.has(sympy.oo, -sympy.oo) and found.free_symbols and not found.is_Mul):
            raise NoAnswer
        return bridge.result(found)


def _has_hidden_branches(f: Expr, x: Expr, point: Expr) -> bool:
    """Whether a power branches at the point in a way that its series would not show, as x^a and sqrt(x^2) do at 0."""
    return any(
        power.base.subs(x, point).is_zero and not (power.exp.is_Rational and power.base.diff(x).subs(x, point) != 0)
        for power in f.atoms(sympy.Pow)
        if power.base.has(x) and not power.exp.is_integer
    )


def _is_essential(f: Expr, x: Expr, point: Expr) -> bool:
    """Whether a function is taken at infinity. SymPy expands it along the real line, where exp(-1/x^2) is flat."""
    arguments = [a for call in f.atoms(sympy.Function) if call.func is not sympy.log for a in call.args]
    arguments += [power.exp for power in f.atoms(sympy.Pow)]
    suspects = [a for a in arguments if a.subs(x, point).has(sympy.zoo, sympy.nan)]
    return any(sympy.limit(a, x, point).has(sympy.oo, -sympy.oo, sympy.zoo, sympy.AccumBounds) for a in suspects)


def _is_entire_but_for_zero(f: Expr, x: Expr) -> bool:
    """Whether its one finite singularity is a pole at 0."""
    calls = {call: sympy.Dummy() for call in f.atoms(*_ENTIRE) if call.args[0].is_polynomial(x)}
    poles = {power: sympy.Dummy() for power in f.atoms(sympy.Pow) if power.base == x and power.exp.is_Integer}
    return bool(f.xreplace(calls | poles).is_polynomial(x, *calls.values()))


def residue(session: Session, f: Value, x: Value, at: Value) -> Value:
    """The residue at a point, which may be infinity. Functions that are not analytic are refused."""
    bridge = Bridge(session)
    with attempting("finding the residue of %1", f):
        expr, variable = bridge.bound(f, x)
        _require_known(expr, variable)
        if any(call.has(variable) for call in expr.atoms(*STEPWISE, *_NOT_ANALYTIC)):
            raise NoAnswer
        if (point := bridge.expr(at)).is_infinite:
            expr, point = -expr.subs(variable, 1 / variable) / variable**2, sympy.S.Zero
        if _is_essential(expr, variable, point):
            # With no other singularity, it is the negative of the residue at infinity.
            expr, point = sympy.expand_mul(expr.subs(variable, point + 1 / variable) / variable**2), sympy.S.Zero
            if not _is_entire_but_for_zero(expr, variable):
                raise NoAnswer
        if _has_hidden_branches(expr, variable, point):
            raise NoAnswer
        found = sympy.residue(_with_plain_zeros(bridge, expr, variable, point), variable, point)
        return bridge.result(_without_hidden_poles(bridge, sympy.simplify(found)))


def stationary_points(session: Session, f: Value, x: Value, span: Range) -> tuple[list[Value], Range]:
    """Where a smooth function has slope 0, within the range or, if that is infinite, within one period."""
    bridge = Bridge(session)
    with attempting("finding the extrema of %1", f):
        expr, variable = bridge.bound(f, x, real=True)
        low, high = bridge.expr(span.left), bridge.expr(span.right)
        if (high - low).is_infinite:
            period = sympy.periodicity(expr, variable)
            if not period or agree(expr, expr.subs(variable, variable + period), signed=True) is False:
                raise NoAnswer
            low = low if low.is_finite else high - period if high.is_finite else sympy.S.Zero
            high = low + period
        slope = expr.diff(variable)
        points = sympy.solveset(slope, variable, sympy.Interval(low, high))
        if not (isinstance(points, sympy.FiniteSet) or points is sympy.EmptySet):
            raise NoAnswer
        # The slope must keep its sign between neighbours, or a zero was missed.
        for a, b in pairwise(sorted({low, high, *points}, key=float)):
            slopes = [number_at(slope, {variable: a + (b - a) * n / 41}) for n in range(1, 41)]
            if None in slopes or len({sympy.sign(value) for value in slopes}) > 1:
                raise NoAnswer
        return [bridge.term(p) for p in sorted(points, key=float)], Range(bridge.term(low), bridge.term(high))
