"""Rounding to integers, and numbers from their parts."""

from __future__ import annotations

import decimal
from decimal import Decimal

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.integers.rounding import rounded_to_integer
from qlang.terms import arithmetic
from qlang.terms.monomials import is_quaternion_number
from qlang.terms.numbers import exact_decimal, float_context, fraction, to_float
from qlang.terms.values import INFINITY, NUMBERS, REAL, UNDEFINED, Float, I, Number, Value, inert, visible_field_of


@builtin("floor(x)", {"floor(-7/2), floor(100*sqrt(2)), floor(x)": "-4, 141, floor(x)"})
def floor(x: Scalar) -> Value:
    """The greatest integer that is at most x."""
    return rounded_to_integer("floor", x)


@builtin("ceil(x)", {"ceil(-7/2), ceil(Pi)": "-3, 4"})
def ceiling(x: Scalar) -> Value:
    """The least integer that is at least x."""
    return rounded_to_integer("ceil", x)


@builtin("round(x)", {"round(5/2), round(-2.5), round(1.2 + 2.7j)": "3, -3, 1 + 3*j"}, quaternions="computes")
def nearest_integer(x: Scalar) -> Value:
    """The integer nearest to x, in each component. Halves go away from zero."""
    return rounded_to_integer("round", x)


@builtin("trunc(x)", {"trunc(-7/2), trunc(2.9)": "-3, 2"}, quaternions="computes")
def truncated(x: Scalar) -> Value:
    """x rounded towards zero, in each component."""
    return rounded_to_integer("trunc", x)


@builtin("frac(x)", {"frac(-7/2), frac(2.75), frac(Pi)": "-1/2, 0.75, Pi - 3"}, quaternions="computes")
def fractional_part(x: Scalar) -> Value:
    """x - trunc(x)."""
    whole = rounded_to_integer("trunc", x)
    return arithmetic.subtract(x, whole) if is_quaternion_number(whole) else inert("frac", x)


@builtin("Float(m, e)", {"Float(314, -2)": "3.14"}, also="SFloat")
def make_float(m: Scalar, e: int = 0) -> Value:
    """The float m*10^e. Float(infinity) and Float(undefined) are the special values."""
    special = {INFINITY: "Infinity", arithmetic.negate(INFINITY): "-Infinity", UNDEFINED: "NaN"}
    if m in special:
        return Float(Decimal(special[m]))
    if type(m) not in NUMBERS:
        raise QlangError("invalid arguments for Float constructor: %1", m)
    mantissa = exact_decimal(m) if type(m) is int else m.value if type(m) is Float else to_float(m).value
    if abs(e) > decimal.MAX_EMAX // 2:
        raise QlangError("the exponent %1 is too large for a float", e)
    return Float(mantissa.scaleb(e, float_context(len(mantissa.as_tuple().digits) or 1)))


@builtin("HFloat(m, e)", {"HFloat(1/4)": "0.25"})
def hardware_float(m: Scalar, e: int = 0) -> Value:
    """m*10^e, rounded to a hardware float. The result is an ordinary float, so arithmetic on it follows Digits."""
    with decimal.localcontext(float_context(40)):
        return Float(Decimal(repr(float(make_float(m, e).value))))


@builtin("Fraction(p, q)", {"Fraction(6, -4)": "-3/2"})
def make_fraction(p: int, q: int = 1) -> Value:
    """The fraction p/q."""
    return fraction(p, q)


@builtin("Complex(a, b)", {"Complex(1, 2), Complex(3)": "1 + 2*i, 3*i"})
def make_complex(a: Scalar, b: Scalar | None = None) -> Value:
    """a + b*I, or a*I if there is no b."""
    if visible_field_of((a, () if b is None else b)) != REAL:
        raise QlangError("invalid arguments for Complex constructor: the parts must be real")
    return arithmetic.multiply(a, I) if b is None else arithmetic.add(a, arithmetic.multiply(b, I))


def _mantissa_and_exponent(x: Number) -> tuple[int, int]:
    if type(x) is int:
        return x, 0
    value = (x if isinstance(x, Float) else to_float(x)).value
    sign, digits, exponent = value.as_tuple()
    if not isinstance(exponent, int):
        raise QlangError("%1 has no mantissa or exponent", x)
    return int(Decimal((sign, digits, 0))), exponent


@builtin("SFloatMantissa(x)", {"SFloatMantissa(-3.14)": "-314"})
def float_mantissa(x: Number) -> Value:
    """The integer m of a float m*10^e."""
    return _mantissa_and_exponent(x)[0]


@builtin("SFloatExponent(x)", {"SFloatExponent(-3.14)": "-2"})
def float_exponent(x: Number) -> Value:
    """The integer e of a float m*10^e."""
    return _mantissa_and_exponent(x)[1]
