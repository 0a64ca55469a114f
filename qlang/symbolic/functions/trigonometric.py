"""The trigonometric and hyperbolic functions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import Any

from flint import acb, fmpq

from qlang.support.errors import division_by_zero
from qlang.symbolic.functions.table import (
    CIRCULAR,
    LIKE_EXP,
    LIKE_TANH,
    at_zero,
    call,
    define,
    from_sine_and_cosine,
    over_i,
    square,
    times,
    times_pi,
)
from qlang.terms.arithmetic import HALF, add, divide, multiply, negate, power, scale, square_root, subtract
from qlang.terms.arithmetic.assumptions import assumed_parity, is_assumed_integer
from qlang.terms.monomials import is_zero, terms_of
from qlang.terms.numbers import rational
from qlang.terms.numeric.floats import looks_negative
from qlang.terms.numeric.intervals import LINE, NONNEGATIVE, Interval
from qlang.terms.numeric.math_functions import AdditionRule, Form, Rule, Trait
from qlang.terms.values import INFINITY, PI, RATIONALS, UNDEFINED, Function, I, Value, inert, is_call, names_of

_BY_POWERS = {powers: name for name, powers in CIRCULAR.items()}


@cache
def special_sines() -> dict[Value, Value]:
    """sin(r*Pi) by r."""
    squares = {0: 0, fmpq(1, 6): 1, fmpq(1, 4): 2, fmpq(1, 3): 3, HALF: 4}
    return {turn: divide(square_root(square), 2) for turn, square in squares.items()}


def _quarter_turns(name: str, count: int) -> tuple[int, str]:
    """s and g with f(x + count*Pi/2) = s*g(x)."""
    sign, (m, n) = 1, CIRCULAR[name]
    for _ in range(count % 4):
        sign, m, n = -sign if n else sign, n, m
    return sign, _BY_POWERS[m, n]


def _at_multiple_of_pi(name: str, turn: Value) -> Value:
    whole = int(turn.numerator // turn.denominator)
    sign, turn = _quarter_turns(name, 2 * whole)[0], rational(turn - whole)
    if turn > HALF:
        sign, turn = -sign if CIRCULAR[name][1] else sign, rational(1 - turn)
    sines = special_sines()
    if turn in sines:
        return scale(sign, from_sine_and_cosine(name, sines[turn], sines[rational(HALF - turn)]))
    return scale(sign, inert(name, times_pi(turn)))


def _sides(inverse: Function) -> tuple[Value, Value] | None:
    """The sine and cosine of an inverse function's value, or its sinh and cosh."""
    if inverse.name == "arctan" and len(inverse.arguments) == 2:
        y, x = inverse.arguments
        radius = square_root(add(power(x, 2), power(y, 2)))
        return divide(y, radius), divide(x, radius)
    x = inverse.arguments[0]
    x = power(x, -1) if inverse.name in ("arcsec", "arccsc") else x
    below, above = square_root(subtract(1, power(x, 2))), square_root(add(1, power(x, 2)))
    match inverse.name:
        case "arcsin" | "arccsc":
            return x, below
        case "arccos" | "arcsec":
            return below, x
        case "arctan":
            return divide(x, above), power(above, -1)
        case "arccot":
            return power(above, -1), divide(x, above)
        case "arcsinh":
            return x, above
        case "arccosh":
            return multiply(square_root(subtract(x, 1)), square_root(add(x, 1))), x
        case "arctanh":
            return divide(x, below), power(below, -1)
    return None


def _by_symmetry(name: str, x: Value) -> Value | None:
    hyperbolic = name.endswith("h")
    sines = CIRCULAR[name.removesuffix("h")][0]
    if is_call(x, f"arc{name}") and len(x.arguments) == 1:
        return x.arguments[0]
    if type(x) is Function and x.name.startswith("arc") and x.name.endswith("h") == hyperbolic and (pair := _sides(x)):
        return from_sine_and_cosine(name, *pair)
    if (y := over_i(x)) is not None:
        return multiply(power(I, sines), call(name[:-1] if hyperbolic else f"{name}h", y))
    if looks_negative(x):
        return scale(-1 if sines else 1, call(name, negate(x)))
    return None


def _circular(name: str, x: Value) -> Value | None:
    turn: Value = terms_of(x).get(PI, 0)
    turn = turn if type(turn) in RATIONALS else 0
    rest = subtract(x, times_pi(turn)) if turn else x
    if is_zero(rest):
        return _at_multiple_of_pi(name, turn)
    if rest in (INFINITY, negate(INFINITY)):
        return UNDEFINED
    if PI in names_of(rest) and is_assumed_integer(count := divide(rest, PI)):
        parity = 0 if name in ("tan", "cot") else assumed_parity(count)
        return multiply(power(-1, count if parity is None else parity), _at_multiple_of_pi(name, turn))
    if not turn:
        return _by_symmetry(name, x)
    if looks_negative(rest):
        return scale(-1 if CIRCULAR[name][0] else 1, call(name, negate(x)))
    if quarters := int(2 * turn.numerator // turn.denominator):
        sign, shifted = _quarter_turns(name, quarters)
        return scale(sign, call(shifted, subtract(x, times_pi(rational(HALF * quarters)))))
    return None


def _hyperbolic(name: str, x: Value) -> Value | None:
    m, n = CIRCULAR[name[:-1]]
    if is_zero(x):
        if m < 0:
            raise division_by_zero()
        return 1 - m
    if x is INFINITY:
        return INFINITY if m + n > 0 else 1 + m + n
    return _by_symmetry(name, x)


def _define(name: str, word: str, shown: str, derivative: Rule, traits: Sequence[Trait], **fields: Any) -> None:
    if name in CIRCULAR:
        fields.update(help=f"The {word} of x, in radians.", examples={f"{name}(Pi/3)": shown})
    else:
        fields.update(help=f"The hyperbolic {word}.", examples={f"{name}(1.0)": shown})
    exact = partial(_circular if name in CIRCULAR else _hyperbolic, name)
    define(f"{name}(x)", {1: Form(getattr(acb, name), name, {0: derivative})}, traits, exact=exact, **fields)


def _product(sign: int, *names: str) -> Rule:
    return lambda x: times(sign, *[call(name, x) for name in names])


def _square_plus(constant: int, sign: int, name: str) -> Rule:
    return lambda x: add(constant, scale(sign, square(call(name, x))))


_LIKE_COT: tuple[Trait, ...] = ("meromorphic", "certified_quadrature", "conjugate_symmetric", "periodic")
_OVER_SINE = {"breaks": lambda x: [call("sin", x)], "image": lambda x: LINE}
_OVER_COSINE = {"breaks": lambda x: [call("cos", x)], "image": lambda x: LINE}

_define("sin", "sine", "sqrt(3)/2", _product(1, "cos"), LIKE_EXP, addition_rule=AdditionRule("cosh", 1, "cos", "sinh"))
_define("cos", "cosine", "1/2", _product(-1, "sin"), LIKE_EXP, addition_rule=AdditionRule("cosh", -1, "sin", "sinh"))
_define("tan", "tangent", "sqrt(3)", _square_plus(1, 1, "tan"), [*_LIKE_COT, "real"], **_OVER_COSINE)
_define("cot", "cotangent", "sqrt(3)/3", _square_plus(-1, -1, "cot"), _LIKE_COT, **_OVER_SINE)
_define("sec", "secant", "2", _product(1, "sec", "tan"), _LIKE_COT, **_OVER_COSINE)
_define("csc", "cosecant", "2*sqrt(3)/3", _product(-1, "csc", "cot"), _LIKE_COT, **_OVER_SINE)
_define(
    "sinh",
    "sine",
    "1.175201194",
    _product(1, "cosh"),
    LIKE_EXP,
    image=Interval.same_signs,
    addition_rule=AdditionRule("cos", 1, "cosh", "sin"),
)
_define(
    "cosh",
    "cosine",
    "1.543080635",
    _product(1, "sinh"),
    LIKE_EXP,
    image=lambda x: NONNEGATIVE + Interval.closed(1, 1),
    addition_rule=AdditionRule("cos", 1, "sinh", "sin"),
)
_define(
    "tanh",
    "tangent",
    "0.7615941560",
    _square_plus(1, -1, "tanh"),
    LIKE_TANH,
    image=Interval.same_signs_up_to_one,
    saturation=1,
)
_define(
    "coth",
    "cotangent",
    "1.313035285",
    _square_plus(1, -1, "coth"),
    ["meromorphic", "conjugate_symmetric"],
    breaks=at_zero,
    saturation=1,
)
_define(
    "sech",
    "secant",
    "0.6480542737",
    _product(-1, "sech", "tanh"),
    ["meromorphic", "certified_quadrature", "continuous"],
)
_define("csch", "cosecant", "0.8509181282", _product(-1, "csch", "coth"), ["meromorphic"], breaks=at_zero)
