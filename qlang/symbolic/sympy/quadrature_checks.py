"""Spot checks of SymPy's definite integrals, by mpmath's quadrature."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import mpmath
import sympy

from qlang.symbolic.sympy.bridge import GIVING_UP, Bridge, Expr
from qlang.symbolic.sympy.oscillatory_quadrature import oscillating_integral
from qlang.symbolic.sympy.spot_checks import is_close, number_at, sample_points
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.nonalgebraic import Equation, Set

Point = dict[Expr, Expr]

# lambdify leaves a function that mpmath lacks as an undefined name.
_FAILURES = (*GIVING_UP, NameError, mpmath.libmp.NoConvergence)
_SCALES = (1, -1, 7, -7, sympy.Rational(1, 9), -sympy.Rational(1, 9))
WIDE_SCALES = (*_SCALES, 300, sympy.Rational(1, 300))
_MANY_DIGITS = 250
_MOST_SPLITS = 4
_GRID = 128
_MOST_DIPS = 12


def parameter_points(
    bridge: Bridge, symbols: set[Expr], count: int = 4, scales: tuple[Expr, ...] = _SCALES
) -> Iterator[Point]:
    """Values of both signs and several sizes that meet the assumptions. One empty point if there are no symbols."""
    assumed = [name for name in map(bridge.term, sympy.ordered(symbols)) if isinstance(name, AssumedName)]
    bounds = [bridge.expr(term) for name in assumed for term in name.inequalities]
    # A name that is bounded far from 0 is sampled around its bound.
    origins = {name: edge for bound in bounds for name, edge in _edge(bound).items()}
    candidates = (
        {name: shifts.get(name, 0) + _scaled(name, value, scale) for name, value in point.items()}
        for shifts in ({}, origins)
        for scale, point in zip(scales, sample_points(symbols, len(scales)), strict=True)
    )
    allowed = (point for point in candidates if not any(bound.xreplace(point).is_nonpositive for bound in bounds))
    return islice(allowed, count if symbols else 1)


def warn_of_counterexample(bridge: Bridge, what: str, point: Point) -> None:
    """Tell the user of values of the parameters for which the result is wrong."""
    values = Set(Equation(bridge.term(name), bridge.term(value)) for name, value in point.items())
    bridge.session.host.warn(f"the {what} fails for some parameters, such as %1; `assuming` may help", values)


def _edge(bound: Expr) -> Point:
    """The even integer next to the zero of a bound that is linear in one name."""
    if len(bound.free_symbols) != 1:
        return {}
    (name,) = bound.free_symbols
    if not (slope := bound.diff(name)).is_Rational or not (offset := bound.subs(name, 0)).is_Rational:
        return {}
    return {name: 2 * sympy.floor(-offset / slope / 2)}


def _scaled(name: Expr, value: Expr, scale: Expr) -> Expr:
    if name.is_integer:
        return value
    return value * (abs(scale) if name.is_nonnegative or name.is_nonpositive else scale)


def _ends(low: Expr, high: Expr, point: Point) -> list[Any]:
    """mpmathify takes neither SymPy's infinities nor its complex numbers."""
    parts = [end.xreplace(point).evalf(mpmath.mp.dps + 5).as_real_imag() for end in (low, high)]
    return [mpmath.mpc(a, b) if b else mpmath.mpf(float(a) if a.is_infinite else a) for a, b in parts]


def _numerical(f: Expr, x: Expr, point: Point) -> Callable[[Any], Any]:
    function: Callable[[Any], Any] = sympy.lambdify(x, f.xreplace(point), "mpmath", dummify=True)
    return function


def _nodes(f: Expr, x: Expr, a: Any, b: Any) -> list[Any]:
    """quad can step over a peak or a kink and report no error, so the range is split where a linear part is 0."""
    inner = {(a + b) / 2} if mpmath.isfinite(b - a) else set()
    if a.imag or b.imag:
        return [a, *inner, b]
    lines = [part for part in sympy.ordered(f.atoms(sympy.Add)) if part.has(x) and part.diff(x).is_comparable]
    zeros = [-line.subs(x, 0) / line.diff(x) for line in (x, *lines[:_MOST_SPLITS])]
    inner |= {mpmath.mpf(zero.evalf(mpmath.mp.dps)) for zero in zeros if zero.is_comparable}
    return sorted({a, b, *[node for node in inner if min(a, b) < node < max(a, b)]}, reverse=a > b)


def _quadrature(f: Expr, x: Expr, low: Expr, high: Expr, point: Point) -> tuple[Any, Any] | None:
    """The integral as a multiple of a rough size of the integrand, and that size."""
    with suppress(*_FAILURES), mpmath.workdps(20):
        function, fixed, ends = _numerical(f, x, point), f.xreplace(point), _ends(low, high, point)
        nodes = _nodes(fixed, x, *ends)
        # quad stops at an absolute error, so the integrand is brought to a size near 1 first.
        size = abs(mpmath.quad(lambda t: abs(function(t)), nodes, maxdegree=2))
        value, error = mpmath.quad(lambda t: function(t) / size, nodes, error=True, maxdegree=7)
        if mpmath.isfinite(value) and error < 1e-9 and abs(value) < 10:
            return value, size
        if any(map(mpmath.isinf, ends)) and not any(end.imag for end in ends):
            start, step = next(filter(mpmath.isfinite, ends), 0), 1 if mpmath.inf in ends else -1
            size = max(abs(function(start + step * n * mpmath.euler)) for n in (1, 2, 4, 8))
            with mpmath.workdps(12):
                value, error = oscillating_integral(fixed / sympy.Rational(float(size)), x, *ends)
            if error < 1e-9 + abs(value) * 1e-7:
                return value, size
    return None


def quadrature_agrees(f: Expr, x: Expr, low: Expr, high: Expr, claimed: Expr, point: Point) -> bool | None:
    """None where quadrature does not converge, as at a pole."""
    if (outcome := _quadrature(f, x, low, high, point)) is None:
        return None
    value, size = outcome
    if (expected := number_at(claimed, point)) is None:
        return False if claimed.xreplace(point) in (sympy.oo, -sympy.oo, sympy.nan, sympy.zoo) else None
    found = sympy.Float(value.real) + sympy.I * sympy.Float(value.imag)

    def matches(number: Expr | None) -> bool:
        return number is not None and is_close(number / sympy.Float(size), found, 1e-6, 1e-2)

    # The terms of the claim may cancel, as in erf(20) - erf(14).
    return matches(expected) or matches(number_at(claimed, point, _MANY_DIGITS))


def has_pole(f: Expr, x: Expr, low: Expr, high: Expr, point: Point) -> bool:
    """Whether f is seen to grow like 1/x, or faster, towards a point strictly between the bounds."""
    denominators = [power.base for power in f.atoms(sympy.Pow) if power.exp.is_negative and power.base.has(x)]
    calls = [1 / call for call in f.atoms(sympy.tan, sympy.cot, sympy.sec, sympy.csc, sympy.gamma) if call.has(x)]
    try:
        with mpmath.workdps(40):
            path, function = _path(*_ends(low, high, point)), _numerical(f, x, point)
            for part in (*denominators, *calls):
                for place in _zeros(_numerical(part, x, point), path):
                    near, nearer = (abs(function(path(place + h))) * h for h in map(mpmath.mpf, (1e-7, 1e-14)))
                    if nearer > near * 0.99:
                        return True
    except _FAILURES:
        return False
    return False


def _path(a: Any, b: Any) -> Callable[[Any], Any]:
    """From a to b, as u goes from 0 to 1."""
    if mpmath.isfinite(b - a):
        return lambda u: a + (b - a) * u
    if mpmath.isfinite(a) or mpmath.isfinite(b):
        end, direction = (a, mpmath.sign(b)) if mpmath.isfinite(a) else (b, mpmath.sign(a))
        return lambda u: end + direction * u / (1 - u)
    return lambda u: 1 / (1 - u) - 1 / u


def _zeros(function: Callable[[Any], Any], path: Callable[[Any], Any]) -> Iterator[Any]:
    """Where the size of the function dips on a grid and goes on falling, as the dip is narrowed down."""

    def size(u: Any) -> Any:
        try:
            return abs(function(path(u)))
        except ZeroDivisionError:
            return mpmath.inf

    # The first and last places lie close to the ends, so that a dip beside an end is still a dip.
    places = [mpmath.mpf(1e-9), *[(n + mpmath.euler) / _GRID for n in range(_GRID)], 1 - mpmath.mpf(1e-9)]
    sizes = list(map(size, places))
    dips = [n for n in range(1, len(places) - 1) if sizes[n - 1] > sizes[n] <= sizes[n + 1]]
    for n in dips[:_MOST_DIPS]:
        left, middle, right, least = *places[n - 1 : n + 2], sizes[n]
        while right - left > 1e-18:
            is_right = right - middle > middle - left
            trial = middle + ((right if is_right else left) - middle) * 0.382
            if (value := size(trial)) < least:
                left, right = (middle, right) if is_right else (left, middle)
                middle, least = trial, value
            else:
                left, right = (left, trial) if is_right else (trial, right)
        if least < max(sizes[n - 1], sizes[n + 1]) * 1e-4:
            yield middle
