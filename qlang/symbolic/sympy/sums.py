"""Sums and products by SymPy, checked against their terms."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import sympy
from flint import acb, ctx

from qlang.algebra.floating.infinite_sums import infinite_sum
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.sympy.bridge import (
    GIVING_UP,
    Bridge,
    Expr,
    NoAnswer,
    attempting,
    closed_form,
    generic_case,
    shortest_form,
)
from qlang.symbolic.sympy.quadrature_checks import parameter_points
from qlang.symbolic.sympy.spot_checks import is_close, number_at, sample_points
from qlang.symbolic.sympy.time_limits import search_time_limit
from qlang.terms.nonalgebraic import Range
from qlang.terms.numeric import balls
from qlang.terms.values import TRUE, Symbol, Value

_CHECKED_BITS = 30
_FARTHEST_START = 1000


def _where_it_converges(bridge: Bridge, expr: Expr) -> Expr:
    """As in Maple, a power series has the value that it has inside its circle of convergence."""

    def choose(*pieces: Expr) -> Expr:
        if not pieces[-1][0].has(sympy.Sum):
            return sympy.Piecewise(*pieces)
        if any(name.is_real for name in pieces[0][1].free_symbols):
            with suppress(NoAnswer):
                if bridge.session.call_named("coulditbe", bridge.term(pieces[0][1])) is not TRUE:
                    return pieces[-1][0]
        return pieces[0][0]

    regions = {part.args[0].cond for part in expr.atoms(sympy.Piecewise) if part.args[-1].expr.has(sympy.Sum)}
    if len(regions) > 1 and _are_disjoint(sympy.And(*regions)):
        raise NoAnswer
    return expr.replace(sympy.Piecewise, choose)


def _are_disjoint(regions: Expr) -> bool:
    """SymPy sums each term by itself, though they may converge nowhere together. Circles meet on the real line."""
    if len(regions.free_symbols) == 1 and not regions.has(sympy.I):
        with suppress(*GIVING_UP):
            on_the_line = regions.xreplace(dict.fromkeys(regions.free_symbols, sympy.Dummy(real=True)))
            return on_the_line.as_set().is_empty is True
    return False


def _counters(low: Expr, high: Expr) -> dict[Expr, Expr]:
    """The names of a polynomial upper bound are integers, and not negative if the range would then be empty."""
    if not high.free_symbols or (polynomial := high.as_poly(*high.free_symbols, domain="QQ")) is None:
        return {}
    counters = {}
    for name in polynomial.free_symbols:
        offset, slope = (high - low).as_independent(name, as_Add=True)
        is_count = (slope / name).is_positive and offset.is_nonpositive
        if not name.is_integer:
            counters[name] = sympy.Dummy(integer=True, **({"nonnegative": True} if is_count else {}))
    return counters


def _is_integral(bound: Expr) -> bool:
    """Whether it is an integer where its names are."""
    return bound.xreplace({name: sympy.Dummy(integer=True) for name in bound.free_symbols}).is_integer is not False


def closed_sum_or_product(session: Session, kind: str, f: Value, k: Value, span: Range) -> Value:
    """The closed form of a sum or a product, as `kind` says, checked against its terms."""
    bridge = Bridge(session)
    with attempting(f"finding a closed form for the {kind} of %1", f, seconds=search_time_limit(session)):
        low, high = bridge.expr(span.left), bridge.expr(span.right)
        counters = _counters(low, high)
        term, own = bridge.bound(f, k)
        # SymPy loses the sign of a reversed infinite range, and that of a power summed from -infinity.
        if low.is_number and high.is_number and (high - low + 1).is_extended_negative:
            term, low, high = -term if kind == "sum" else 1 / term, high + 1, low - 1
        direction, origin = 1, sympy.S.Zero
        if low is -sympy.oo and high is not sympy.oo:
            direction, low, high = -1, -high, sympy.oo
        if low.is_finite is not False and not _is_integral(low):
            origin, low, high = low, sympy.S.Zero, high - low
        index = sympy.Dummy(integer=True, **({"nonnegative": True} if low.is_nonnegative and high is sympy.oo else {}))
        place = direction * (origin + index)
        term, low, high = (part.xreplace(counters) for part in (term.xreplace({own: place}), low, high))
        for old, new in counters.items():
            bridge.name_symbol(new, bridge.term(old))
        poles = {pole: bridge.term(place.subs(index, pole)) for pole in _poles_from(term, index, low)}
        for pole, culprit in poles.items():
            if (high - pole).is_extended_nonnegative:
                raise QlangError("numeric exception: division by zero in the term for %1", culprit)
        found = (sympy.summation if kind == "sum" else sympy.product)(term, (index, low, high))
        found = closed_form(_where_it_converges(bridge, generic_case(found)))
        if found.has(sympy.hyper, sympy.gamma, sympy.factorial, sympy.lowergamma, sympy.RisingFactorial):
            found = shortest_form(sympy.hyperexpand(found))
        if _is_undecided(found) or not _terms_agree(kind, term, index, low, high, found):
            raise NoAnswer
        if kind == "sum" and high is sympy.oo and _extrapolation_differs(bridge, term, index, low, found):
            raise NoAnswer
        if reachable := [pole for pole in poles if not (high - pole).is_extended_negative]:
            first = min(reachable, key=lambda pole: pole if pole.is_number else sympy.oo)
            session.host.warn(f"the {kind} holds only if its range ends before the pole at %1", poles[first])
        return bridge.result(found.xreplace({new: old for old, new in counters.items()}))


def _is_undecided(found: Expr) -> bool:
    """SymPy leaves x^infinity and infinity - a*infinity, whose values depend on the parameters."""
    infinite_parts = [
        part for part in found.atoms(sympy.Pow, sympy.Add, sympy.Function) if part.has(sympy.oo, -sympy.oo)
    ]
    return found.has(sympy.nan, sympy.zoo) or any(not _is_shifted_infinity(part) for part in infinite_parts)


def _is_shifted_infinity(part: Expr) -> bool:
    return bool(part.is_Add) and sum(term.has(sympy.oo, -sympy.oo) for term in part.args) == 1


def _extrapolation_differs(bridge: Bridge, term: Expr, index: Expr, low: Expr, claimed: Expr) -> bool:
    """For a series that converges slowly, at those samples of the parameters at which it is seen to converge."""
    own = Symbol("n")
    bridge.name_symbol(index, own)
    for point in parameter_points(bridge, sympy.Tuple(term, low).free_symbols - {index}, 6):
        with suppress(NoAnswer, QlangError, balls.NotNumeric), ctx.workprec(2 * _CHECKED_BITS + 64):
            if (first := low.xreplace(point)).is_Integer and abs(first) < _FARTHEST_START:
                summand = bridge.term(term.xreplace(point))
                total = infinite_sum(partial(_ball_at, summand, own), int(first), _CHECKED_BITS)
                if total is None or not total.is_finite():
                    continue
                if (value := claimed.xreplace(point)).has(sympy.oo, -sympy.oo):
                    return True
                if abs(total - balls.enclose(bridge.term(value))) > abs(total) / 10**6:
                    return True
    return False


def _ball_at(term: Value, index: Value, n: int) -> acb:
    return balls.enclose(term, {index: acb(n)})


def _poles_from(term: Expr, index: Expr, low: Expr) -> Iterator[Expr]:
    """SymPy lets a sum telescope across a term that has no value."""
    for power in term.atoms(sympy.Pow):
        is_integral = all(name.is_integer for name in power.base.free_symbols)
        if power.exp.is_negative and is_integral and power.base.has(index) and power.base.is_polynomial(index):
            for pole in sympy.roots(power.base, index, cubics=False, quartics=False):
                if pole.is_integer and (pole - low).is_extended_nonnegative and not term.has(sympy.Piecewise):
                    yield pole


def _terms_agree(kind: str, term: Expr, index: Expr, low: Expr, high: Expr, claimed: Expr) -> bool:
    """Compare with the terms themselves: all of a few, or enough of a series that converges fast."""
    combine = sympy.Add if kind == "sum" else sympy.Mul
    for point in sample_points(sympy.Tuple(term, low, high).free_symbols - {index}, 2):
        first, last = low.xreplace(point), high.xreplace(point)
        is_infinite = last is sympy.oo
        if not first.is_Integer or not (is_infinite or (last.is_Integer and 0 <= last - first < 100)):
            continue
        values = [
            number_at(term, point | {index: sympy.Integer(n)})
            for n in range(first, first + 60 if is_infinite else last + 1)
        ]
        if None in values:
            continue
        scale = sympy.Add(*map(sympy.Abs, values)) if kind == "sum" else 1 if is_infinite else 0
        if is_infinite and not is_close(combine(*values[:39]), combine(*values), 1e-10, scale):
            continue
        expected = number_at(claimed, point)
        if expected is not None and not is_close(expected, combine(*values), 1e-7, scale):
            return False
    return True
