"""A search by changes of sign for the real roots that solving a transcendental equation missed."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from flint import acb, arb, ctx

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.table import CIRCULAR
from qlang.symbolic.rings.tidying import is_rational_function
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.nonalgebraic import Equation
from qlang.terms.numbers import fraction
from qlang.terms.numeric import balls
from qlang.terms.traversal import subterms
from qlang.terms.values import Float, I, Value, is_call, names_of

# With these, the principal solutions are all that is promised, or a RootOf stands for the others.
_EXEMPT = (*CIRCULAR, "cosh", "sech", "RootOf")
_SIZES = [1.003 * 1.1**n for n in range(-100, 100)]
_GRID = sorted([*_SIZES, *[-size for size in _SIZES]])


def _height(zero: Value, x: Value, place: float) -> arb:
    """Not a number where the value is not real."""
    ball = balls.enclose(zero, {x: acb(place)})
    return ball.real if ball.imag.is_zero() else arb("nan")


def _crossing(zero: Value, x: Value, low: float, high: float) -> float | None:
    """The root between two points of opposite signs. None for a pole or a jump."""
    first, last = _height(zero, x, low), _height(zero, x, high)
    for _ in range(50):
        height = _height(zero, x, middle := (low + high) / 2)
        low, high = (middle, high) if height * first > 0 else (low, middle)
    return middle if abs(height) < abs(first - last) / 10**9 else None


def _unexplained(zero: Value, x: Value, roots: Sequence[Value]) -> list[float]:
    with ctx.workprec(128):
        known = [ball.real for ball in map(balls.enclose, roots) if ball.imag.contains(0)]
        heights = [(place, _height(zero, x, place)) for place in _GRID]
        gaps = [(low, high) for (low, a), (high, b) in pairwise(heights) if a * b < 0]
        places = [_crossing(zero, x, low, high) for low, high in gaps if not any(low < r < high for r in known)]
    return [place for place in places if place is not None]


def has_modulus_of_branches(zero: Value) -> bool:
    """abs(u) is solved as u or -u, but u may be complex for a real unknown, as sqrt(x) + 1 is."""
    return any(is_call(part, "abs") and not is_rational_function(part.arguments[0]) for part in subterms(zero))


def overlooked_roots(session: Session, zero: Value, x: Value, roots: Sequence[Value]) -> list[Value]:
    """The real roots beyond those given that are simple fractions. A warning tells of any others."""
    if I in subterms(zero) or any(name.name in _EXEMPT for name in names_of((zero, *roots))):
        return []
    try:
        places = _unexplained(zero, x, roots)
    except balls.NotNumeric:
        return []
    found, lost = [], []
    for place in places:
        guess = fraction(*Fraction(place).limit_denominator(1000).as_integer_ratio())
        if _is_root(session, zero, x, guess):
            found.append(guess)
        else:
            lost.append(place)
    if lost:
        near = Equation(x, Float(Decimal(f"{min(lost, key=abs):.5g}")))
        session.host.warn("solutions may have been lost: fsolve finds one near %1", near)
    return found


def _is_root(session: Session, zero: Value, x: Value, guess: Value) -> bool:
    try:
        return is_zero_value(evaluate_at(session, zero, {x: guess}))
    except QlangError:
        return False
