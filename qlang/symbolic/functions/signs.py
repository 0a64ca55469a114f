"""Signs, parts and arguments of numbers, and the step and impulse."""

from __future__ import annotations

from functools import partial

from flint import acb

from qlang.symbolic.functions.quaternion_values import absolute_value
from qlang.symbolic.functions.table import at_zero, call, define, function, next_derivative, sign_of
from qlang.terms.arithmetic import components, divide, make_product, multiply_all, negate
from qlang.terms.monomials import factor, factors_of, split_coefficient
from qlang.terms.numeric import floats
from qlang.terms.numeric.balls import of_reals
from qlang.terms.numeric.floats import looks_negative
from qlang.terms.numeric.intervals import LINE, Interval
from qlang.terms.numeric.math_functions import Form
from qlang.terms.values import PI, UNDEFINED, Value, inert, is_call


def _without_known_signs(name: str, x: Value) -> Value:
    coefficient, monomial = split_coefficient(x)
    if sign_of(coefficient) is None:
        # Of all numbers, only Float(undefined) has no sign.
        return coefficient
    factors = factors_of(monomial)
    signs = {base: sign for base, count in factors.items() if (sign := sign_of(factor(base, count)))}
    rest = make_product(1, {base: count for base, count in factors.items() if base not in signs})
    flip = -1 if looks_negative(rest) else 1
    return multiply_all([sign_of(coefficient), flip, *signs.values(), inert(name, multiply_all([flip, rest]))])


def complex_signum(x: Value) -> Value:
    """signum of a value with no j or k part. Unlike `call`, it gives the sign of a real float as an integer."""
    if (sign := sign_of(x)) is not None:
        return sign
    if is_call(x, "signum") and len(x.arguments) == 1:
        return x
    if floats.is_constant(x) and not components.is_known_real(x):
        return floats.try_float(inert("signum", x)) if floats.is_float_number(x) else divide(x, absolute_value(x))
    return _without_known_signs("signum", x)


def complex_sign(z: Value) -> Value:
    """csgn of a value with no j or k part."""
    if (sign := sign_of(z)) is not None:
        return sign
    if floats.is_constant(z):
        real, imaginary = map(sign_of, components.components(z)[:2])
        if real or (real == 0 and imaginary):
            return real or imaginary
    return _without_known_signs("csgn", z)


# abs(1, x) and signum(1, x) are the derivatives of abs(x) and signum(x).
_AFTER_THE_FIRST_DERIVATIVE = Form(derivatives={1: lambda _, x: inert("signum", 1, x)})

define(
    "abs",
    {1: Form(lambda z: acb(abs(z)), "Abs", {0: partial(inert, "abs", 1)}), 2: _AFTER_THE_FIRST_DERIVATIVE},
    ["real", "continuous"],
    integer_argument=0,
)
define(
    "signum",
    {1: Form(acb.sgn, "sign", {0: partial(inert, "signum", 1)}), 2: _AFTER_THE_FIRST_DERIVATIVE},
    ["real"],
    exact=complex_signum,
    integer_argument=0,
    breaks=at_zero,
    image=Interval.same_signs_up_to_one,
)
define("csgn", {1: Form(lambda z: acb(z.csgn()))}, ["real"], exact=complex_sign, breaks=at_zero)
define("Re", {1: Form(lambda z: acb(z.real), "re")}, image=Interval.same_signs)
define("Im", {1: Form(lambda z: acb(z.imag), "im")}, image=lambda x: LINE)
define("conjugate", {1: Form(acb.conjugate, "conjugate")}, image=Interval.same_signs)
define("polar", {2: Form(lambda r, t: r * (acb(0, 1) * t).exp())})


@function("argument(z)", {"argument(-1 + i)": "3*Pi/4"}, {1: Form(lambda z: acb(z.arg()), "arg")}, image=lambda x: LINE)
def _argument(z: Value) -> Value | None:
    """The angle of z from the positive real axis, above -Pi and at most Pi."""
    if (sign := sign_of(z)) is not None:
        return PI if sign < 0 else 0
    if floats.is_constant(z):
        x, y, _, _ = components.components(z)
        if not is_call(angle := call("arctan", y, x), "arctan") or len(angle.arguments) == 1:
            return angle
    return None


@function(
    "Heaviside(x)",
    {"Heaviside(-1), Heaviside(Pi)": "0, 1"},
    {1: Form(of_reals(lambda x: (x.sgn() + 1) / 2), "Heaviside", {0: partial(call, "Dirac")})},
    breaks=at_zero,
)
def _heaviside(x: Value) -> Value | None:
    """The unit step: 0 for negative x, 1 for positive x, and undefined at 0."""
    return None if (sign := sign_of(x)) is None else (0, UNDEFINED, 1)[sign + 1]


@function(
    "Dirac(x)",
    {"Dirac(2), Dirac(-x)": "0, Dirac(x)"},
    {1: Form(None, "DiracDelta", {0: next_derivative("Dirac")}), 2: Form(None, None, {1: next_derivative("Dirac")})},
    integer_argument=0,
    breaks=at_zero,
)
def _dirac(first: Value, second: Value = None) -> Value | None:
    """Dirac's delta. Dirac(n, x) is its n-th derivative."""
    if second is not None:
        return call("Dirac", second) if first == 0 else 0 if sign_of(second) else None
    return 0 if sign_of(first) else call("Dirac", negate(first)) if looks_negative(first) else None
