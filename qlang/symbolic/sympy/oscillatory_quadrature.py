"""Quadrature to infinity of oscillations with a falling amplitude, on which mpmath's quad does not converge."""

from __future__ import annotations

from collections import defaultdict
from itertools import accumulate, pairwise
from typing import Any

import mpmath
import sympy

from qlang.symbolic.sympy.bridge import Expr, NoAnswer

_MOST_HALF_TURNS = 150
_TAIL_HALF_TURNS = 16
_AVERAGINGS = 10
_SMOOTH = (sympy.exp, sympy.log, sympy.atan, sympy.Abs, sympy.sign, sympy.Heaviside, sympy.sinh, sympy.cosh, sympy.tanh)

# A value, and an estimate of its error.
Estimate = tuple[Any, Any]


def _amplitudes(f: Expr, x: Expr) -> dict[Expr, Expr]:
    """f as the sum of amplitude*exp(I*frequency*x), by frequency."""
    phasors: dict[Expr, Expr] = {}

    def turning(argument: Expr) -> Expr:
        if not (slope := argument.diff(x)).is_number or not (frequency := sympy.im(slope)):
            return sympy.exp(argument)
        phasor = phasors.setdefault(frequency, sympy.Dummy())
        return phasor * sympy.exp(sympy.expand(argument - sympy.I * frequency * x))

    f = f.rewrite([sympy.sin, sympy.cos], sympy.exp).replace(sympy.exp, turning)
    if not phasors or not f.is_polynomial(*phasors.values()):
        raise NoAnswer
    # The amplitudes stay as they are, since multiplying out a denominator would lose digits.
    parts = {part: sympy.Dummy() for part in f.atoms(sympy.Pow, sympy.Function) if not part.has(*phasors.values())}
    amplitudes: dict[Expr, Expr] = defaultdict(int)
    for powers, factor in sympy.Poly(f.xreplace(parts), *phasors.values()).terms():
        amplitude = factor.xreplace({new: old for old, new in parts.items()})
        for call in amplitude.atoms(sympy.Function):
            if call.has(x) and (not isinstance(call, _SMOOTH) or call.args[0].has(sympy.I)):
                raise NoAnswer
        amplitudes[sum(n * frequency for n, frequency in zip(powers, phasors, strict=True))] += amplitude
    return amplitudes


def _landmarks(f: Expr, x: Expr) -> list[Any]:
    """The zeros of the polynomials in f. It has no peak or kink well beyond them."""
    polynomials = [part.as_poly(x) for part in f.atoms(sympy.Add) if part.has(x) and part.is_polynomial(x)]
    return [mpmath.mpc(complex(zero)) for p in polynomials for zero in p.sqf_part().nroots(maxsteps=200)]


def _tail(amplitude: Any, frequency: Any, start: Any) -> Estimate:
    far, farther = (abs(amplitude(place)) * (1 if frequency else place) for place in map(mpmath.mpf, (1e6, 1e12)))
    if farther > far / 2:
        raise NoAnswer
    if not frequency:
        value, error = mpmath.quad(amplitude, [start, mpmath.inf], error=True)
        return value, error
    nodes = [start + n * mpmath.pi / abs(frequency) for n in range(_TAIL_HALF_TURNS + 1)]
    pieces = [
        mpmath.quad(lambda t: amplitude(t) * mpmath.expj(frequency * t), ends, method="gauss-legendre", error=True)
        for ends in pairwise(nodes)
    ]
    # The partial sums alternate about the value, and Euler's repeated means close in on it.
    sums = list(accumulate(value for value, _ in pieces))
    for _ in range(_AVERAGINGS):
        sums = [(a + b) / 2 for a, b in pairwise(sums)]
    return sums[-1], abs(sums[-1] - sums[-2]) + sum(error for _, error in pieces)


def oscillating_integral(f: Expr, x: Expr, low: Any, high: Any) -> Estimate:
    """For real bounds, at least one of them infinite. NoAnswer if f does not oscillate with a falling amplitude."""
    if low > high:
        return oscillating_integral(-f, x, high, low)
    amplitudes = {mpmath.mpf(sympy.N(frequency, 20)): part for frequency, part in _amplitudes(f, x).items()}
    marks = [mpmath.mpf(0), *_landmarks(f, x), *filter(mpmath.isfinite, (low, high))]
    reach = 2 + 1.5 * max(map(abs, marks))
    a, b = max(low, -reach), min(high, reach)
    if (count := int((b - a) * max(map(abs, amplitudes)) / mpmath.pi) + 1) > _MOST_HALF_TURNS:
        raise NoAnswer
    function = sympy.lambdify(x, f, "mpmath", dummify=True)
    nodes = sorted({*mpmath.linspace(a, b, count // 4 + 2), *[mark.real for mark in marks if a < mark.real < b]})
    # At a singularity such as 1/sqrt(x), quad loses digits that its own estimate does not show.
    rough, fine = (mpmath.extradps(digits)(mpmath.quad)(function, nodes, maxdegree=6) for digits in (8, 18))
    pieces = [(fine, abs(fine - rough))]
    for sign in [int(mpmath.sign(end)) for end in (low, high) if mpmath.isinf(end)]:
        for frequency, amplitude in amplitudes.items():
            outwards = sympy.lambdify(x, amplitude.xreplace({x: sign * x}), "mpmath", dummify=True)
            pieces.append(_tail(outwards, sign * frequency, reach))
    return sum(value for value, _ in pieces), sum(error for _, error in pieces)
