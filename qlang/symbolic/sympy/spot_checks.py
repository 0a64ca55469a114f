"""Numerical spot checks of what SymPy returns."""

from __future__ import annotations

import random
from collections.abc import Iterator

import sympy
from sympy.core.function import AppliedUndef

from qlang.symbolic.sympy.bridge import GIVING_UP, Expr

_DIGITS = 30
_HIGHEST_EXACT_POWER = 10_000
_TOLERANCE = sympy.Float(10) ** -15


def sample_points(symbols: set[Expr], count: int, signed: bool = False) -> Iterator[dict[Expr, Expr]]:
    """Points that have the symbols' properties. They are positive where they may be, unless `signed`."""
    source = random.Random(1)
    for _ in range(count):
        point = {}
        for name in sorted(symbols, key=sympy.default_sort_key):
            value = sympy.Rational(source.randrange(20, 300), 101)
            if name.is_integer or name.is_prime:
                value = sympy.Integer(source.choice((2, 4) if name.is_even else (3, 5) if name.is_odd else (2, 3, 5)))
            if name.is_nonpositive or (signed and not name.is_nonnegative and source.random() < 0.5):
                value = -value
            point[name] = value * sympy.I if name.is_imaginary else value
        yield point


def number_at(expr: Expr, point: dict[Expr, Expr], digits: int = _DIGITS) -> Expr | None:
    """None where the value is not a finite number."""
    # An integer's power is worked out in full.
    is_tame = all(abs(power.exp) < _HIGHEST_EXACT_POWER for power in expr.atoms(sympy.Pow) if power.exp.is_Rational)
    try:
        floats = {
            name: value if value.is_Integer and is_tame else value.evalf(2 * digits) for name, value in point.items()
        }
        value = expr.xreplace(floats).evalf(digits, maxn=4 * digits)
        parts = value.as_real_imag()
    except GIVING_UP:
        return None
    return value if all(part.is_Number and part.is_finite for part in parts) else None


def is_close(a: Expr, b: Expr, tolerance: Expr = _TOLERANCE, scale: Expr = 1) -> bool:
    """Whether two numbers agree to a tolerance that is relative to their sizes plus `scale`."""
    return bool(abs(a - b) <= tolerance * (scale + abs(a) + abs(b)))


def _is_round_off(gap: Expr, a: Expr, b: Expr, point: dict[Expr, Expr]) -> bool:
    """Round-off changes with the precision, and a true difference does not, however small it is."""
    left, right = (number_at(side, point, 2 * _DIGITS) for side in (a, b))
    return left is None or right is None or not is_close(gap, left - right, 1e-6, 0)


def _with_known_functions(*exprs: Expr) -> list[Expr]:
    """What SymPy says of an unknown function must hold for any smooth one."""
    heads = sorted({call.func for expr in exprs for call in expr.atoms(AppliedUndef)}, key=str)

    def example(call: Expr) -> Expr:
        rank = heads.index(call.func) + 2
        return rank + sympy.exp(sympy.Add(*[argument / (3 * rank + n) for n, argument in enumerate(call.args)]))

    known = [expr.replace(lambda part: isinstance(part, AppliedUndef), example) for expr in exprs]
    return [expr.doit() if expr.has(sympy.Derivative, sympy.Subs) else expr for expr in known]


def agree(a: Expr, b: Expr, signed: bool = False) -> bool | None:
    """Whether two expressions have the same values at sample points. None if no point gave numbers."""
    if a.has(AppliedUndef) or b.has(AppliedUndef):
        try:
            a, b = _with_known_functions(a, b)
        except GIVING_UP:
            return None
    verdict = None
    symbols = a.free_symbols | b.free_symbols
    for point in sample_points(symbols, (4 if signed else 3) if symbols else 1, signed):
        left, right = number_at(a, point), number_at(b, point)
        if left is None or right is None:
            continue
        verdict = is_close(left, right, scale=0) or (is_close(left, right) and _is_round_off(left - right, a, b, point))
        if not verdict:
            break
    return verdict
