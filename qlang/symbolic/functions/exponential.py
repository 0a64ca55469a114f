"""exp and logarithms."""

from __future__ import annotations

from functools import partial

from flint import acb, fmpq, fmpz

from qlang.support.errors import division_by_zero
from qlang.symbolic.functions.table import LIKE_EXP, MINUS_INFINITY, at_zero, call, function, over_i, sign_of, times_pi
from qlang.terms.arithmetic import HALF, add, components, divide, multiply, negate, power, scale
from qlang.terms.arithmetic.assumptions import is_assumed_integer
from qlang.terms.monomials import is_quaternion_number, is_zero, split_coefficient
from qlang.terms.numbers import fraction
from qlang.terms.numeric import floats
from qlang.terms.numeric.intervals import POSITIVE, Interval
from qlang.terms.numeric.math_functions import AdditionRule, Form
from qlang.terms.values import INFINITY, PI, RATIONALS, I, Power, Rational, Value, inert, is_call


@function(
    "exp(x)",
    {"exp(I*Pi), exp(ln(x))": "-1, x", "exp(Pi/2*j)": "j"},
    {1: Form(acb.exp, "exp", {0: partial(call, "exp")})},
    LIKE_EXP,
    image=lambda x: POSITIVE & (x.same_signs() + Interval.closed(1, 1)),
    addition_rule=AdditionRule("cos", 1, "exp", "sin"),
)
def _exp(x: Value) -> Value | None:
    """The exponential function. For a quaternion a + v it is exp(a)*(cos(|v|) + v/|v|*sin(|v|))."""
    if is_zero(x):
        return 1
    if x in (INFINITY, MINUS_INFINITY):
        return INFINITY if x is INFINITY else 0
    coefficient, monomial = split_coefficient(x)
    if is_call(monomial, "ln") and type(coefficient) in RATIONALS:
        return power(monomial.arguments[0], coefficient)
    if (angle := over_i(x)) is not None:
        turn = divide(angle, PI)
        if is_assumed_integer(turn) or (type(turn) is fmpq and turn.q in (2, 3, 4, 6)):
            return add(call("cos", angle), multiply(I, call("sin", angle)))
    return None


def _perfect_power(x: Rational) -> tuple[Rational, int]:
    """b and the greatest n with x = b^n, for positive x other than 1."""
    top, bottom, count, n = fmpz(x.numerator), fmpz(x.denominator), 1, 2
    while n <= max(top, bottom).bit_length() and top.is_perfect_power() and bottom.is_perfect_power():
        while top.root(n) ** n == top and bottom.root(n) ** n == bottom:
            top, bottom, count = top.root(n), bottom.root(n), count * n
        n += 1
    return fraction(int(top), int(bottom)), count


@function(
    "ln(x)",
    {"ln(8), ln(-1)": "3*ln(2), i*Pi", "ln(j)": "j*Pi/2"},
    {1: Form(acb.log, "log", {0: lambda x: power(x, -1)})},
    ["integrated_by_parts"],
    breaks=at_zero,
    image=lambda x: (x + Interval.closed(-1, -1)).same_signs() if x.signs == {1} else None,
)
def _ln(x: Value) -> Value | None:
    """The natural logarithm, with imaginary part above -Pi and at most Pi."""
    if is_zero(x):
        raise division_by_zero()
    if x in (1, INFINITY):
        return 0 if x == 1 else INFINITY
    if floats.is_constant(x) and sign_of(x) == -1:
        return add(call("ln", negate(x)), multiply(I, PI))
    if type(x) in RATIONALS:
        if x.numerator == 1:
            return negate(call("ln", int(x.denominator)))
        base, count = _perfect_power(x)
        return scale(count, inert("ln", base))
    if is_call(x, "exp") and components.is_known_real(x.arguments[0]):
        return x.arguments[0]
    if type(x) is Power and type(x.exponent) in RATIONALS and sign_of(x.base) == 1:
        return scale(x.exponent, call("ln", x.base))
    if is_quaternion_number(x) and (y := over_i(x)) is not None and (sign := sign_of(y)):
        return add(call("ln", scale(sign, y)), multiply(I, times_pi(HALF * sign)))
    return None


def logarithm(x: Value, base: Value) -> Value:
    """ln(x)/ln(base), which is rounded only once if either is a float."""
    if any(map(floats.is_float_number, (x, base))) and not is_zero(x):
        if (number := floats.try_float(divide(inert("ln", x), inert("ln", base)))) is not None:
            return number
    if type(x) is fmpq and type(base) in RATIONALS and min(x, base) > 0 and (x < 1) != (base < 1):
        return negate(divide(call("ln", power(x, -1)), call("ln", base)))
    return divide(call("ln", x), call("ln", base))
