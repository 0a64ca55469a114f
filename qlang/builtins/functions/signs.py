"""Signs, arguments and steps."""

from __future__ import annotations

from qlang.builtins.functions.registration import function
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.functions.quaternion_values import absolute_value
from qlang.symbolic.functions.table import RULES, call, sign_of
from qlang.terms.arithmetic import components, divide, make_product, multiply_all, negate
from qlang.terms.monomials import factor, factors_of, is_zero, split_coefficient
from qlang.terms.numeric import floats
from qlang.terms.numeric.floats import looks_negative
from qlang.terms.values import PI, QUATERNION, UNDEFINED, Value, field_of, inert, is_call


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


def _signum(x: Value) -> Value:
    if (sign := sign_of(x)) is not None:
        return sign
    if is_call(x, "signum") and len(x.arguments) == 1:
        return x
    if floats.is_constant(x) and not components.is_known_real(x):
        return floats.try_float(inert("signum", x)) if floats.is_float_number(x) else divide(x, absolute_value(x))
    return _without_known_signs("signum", x)


RULES["signum"] = _signum


@builtin("signum(x)", {"signum(-Pi), signum(3 + 4i), signum(-2*x)": "-1, 3/5 + 4*i/5, -signum(x)"})
def signum(x: Scalar, of: Scalar | None = None, at_zero: Scalar | None = None) -> Value:
    """x/abs(x), and 0 at 0. signum(0, x, v) is v at 0, and signum(1, x) is the derivative."""
    if of is None:
        return call("signum", x) if field_of(x) == QUATERNION else _signum(x)
    if x == 1 and at_zero is None:
        return inert("signum", 1, of) if (sign := sign_of(of)) is None else 0 if sign else UNDEFINED
    if x != 0 or at_zero is None:
        raise QlangError("expected signum(x), signum(1, x) or signum(0, x, value)")
    if is_zero(of):
        return at_zero
    return _signum(of) if floats.is_constant(of) or sign_of(of) else inert("signum", 0, of, at_zero)


@builtin("csgn(z)", {"csgn(-1 + 2i), csgn(i)": "-1, 1"})
def csgn(z: Scalar) -> Value:
    """The sign of the real part of z, or of its imaginary part if the real part is 0."""
    if field_of(z) == QUATERNION:
        raise QlangError("expected a complex value, but received %1", z)
    if (sign := sign_of(z)) is not None:
        return sign
    if floats.is_constant(z):
        real, imaginary = map(sign_of, components.components(z)[:2])
        if real or (real == 0 and imaginary):
            return real or imaginary
    return _without_known_signs("csgn", z)


@function("argument(z)", {"argument(-1 + i)": "3*Pi/4"})
def _argument(z: Value) -> Value | None:
    """The angle of z from the positive real axis, above -Pi and at most Pi."""
    if (sign := sign_of(z)) is not None:
        return PI if sign < 0 else 0
    if floats.is_constant(z):
        x, y, _, _ = components.components(z)
        if not is_call(angle := call("arctan", y, x), "arctan") or len(angle.arguments) == 1:
            return angle
    return None


@builtin("polar(r, t)", {"polar(1 + i)": "polar(sqrt(2), Pi/4)"})
def polar(r: Scalar, t: Scalar | None = None) -> Value:
    """The complex number of absolute value r and argument t. polar(z) puts z into this form."""
    if field_of((r, t)) == QUATERNION:
        raise QlangError("a value with a j or k part has no complex polar form", hint="use abs and argument")
    if t is not None:
        return inert("polar", r, t)
    return r if is_call(r, "polar") else inert("polar", absolute_value(r), call("argument", r))


@function("Heaviside(x)", {"Heaviside(-1), Heaviside(Pi)": "0, 1"})
def _heaviside(x: Value) -> Value | None:
    """The unit step: 0 for negative x, 1 for positive x, and undefined at 0."""
    return None if (sign := sign_of(x)) is None else (0, UNDEFINED, 1)[sign + 1]


@function("Dirac(x)", {"Dirac(2), Dirac(-x)": "0, Dirac(x)"}, counts=(1, 2))
def _dirac(first: Value, second: Value = None) -> Value | None:
    """Dirac's delta. Dirac(n, x) is its n-th derivative."""
    if second is not None:
        return call("Dirac", second) if first == 0 else 0 if sign_of(second) else None
    return 0 if sign_of(first) else call("Dirac", negate(first)) if looks_negative(first) else None
