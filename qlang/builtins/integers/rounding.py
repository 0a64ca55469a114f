"""Rounding to integers, and numbers from their parts."""

from __future__ import annotations

import decimal
from collections.abc import Callable
from decimal import Decimal

from flint import arb, ctx, fmpq

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError, UnsupportedError
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic.components import components, quaternion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import is_quaternion_number
from qlang.terms.numbers import exact_decimal, exact_value, float_context, fraction, to_float
from qlang.terms.numeric import balls, floats
from qlang.terms.values import (
    INFINITY,
    NUMBERS,
    QUATERNION,
    REAL,
    UNDEFINED,
    Float,
    I,
    Number,
    Sum,
    Value,
    field_of,
    inert,
    is_call,
    names_of,
)

_MOST_BITS = 2**22
_HALF = fmpq(1, 2)
_ROUNDINGS: dict[str, Callable[[fmpq], Value]] = {
    "floor": fmpq.floor,
    "ceil": fmpq.ceil,
    "trunc": lambda x: x.floor() if x > 0 else x.ceil(),
    "round": lambda x: (x + _HALF).floor() if x > 0 else (x - _HALF).ceil(),
}


def _stand_in(x: Value) -> fmpq | None:
    """A rational that every rounding treats as it does the real constant x. None if x has no numerical value."""
    bits, whole_bits = 64, 0
    while bits <= whole_bits + _MOST_BITS:
        try:
            with ctx.workprec(bits):
                doubled: arb = 2 * balls.enclose(x).real
                check_size("bits in a number", whole_bits := balls.least_bits(doubled) - 1)
                below, near = doubled.floor().unique_fmpz(), doubled.unique_fmpz()
        except balls.NotNumeric:
            return None
        if below is not None and not doubled.contains_integer():
            return fmpq(2 * below + 1, 4)
        if near is not None and (doubled.is_exact() or doubled.rad() < arb(2) ** -200):
            if doubled.is_exact() or is_zero_value(arithmetic.subtract(x, fraction(int(near), 2))):
                return fmpq(near, 2)
        bits = whole_bits + 4 * max(bits - whole_bits, 16)
    raise UnsupportedError("cannot decide between which integers %1 lies", x)


def _rounded_real(name: str, x: Value) -> Value:
    if type(x) is Float and not x.value.is_finite():
        return x
    exact = exact_value(x) if type(x) in NUMBERS else _stand_in(x)
    return inert(name, x) if exact is None else int(_ROUNDINGS[name](fmpq(exact)))


def _complex_floor(real: Value, imaginary: Value) -> Value:
    """Maple's choice: a Gaussian integer at a distance below 1."""
    m, n = _rounded_real("floor", real), _rounded_real("floor", imaginary)
    a, b = arithmetic.subtract(real, m), arithmetic.subtract(imaginary, n)
    if _rounded_real("floor", arithmetic.add(a, b)) == 0:
        return quaternion([m, n, 0, 0])
    leans_real = _rounded_real("floor", arithmetic.subtract(a, b)) == 0
    return quaternion([arithmetic.add(m, int(leans_real)), arithmetic.add(n, int(not leans_real)), 0, 0])


def _rounded(name: str, x: Value) -> Value:
    if type(x) is int:
        return x
    if type(x) in NUMBERS:
        return _rounded_real(name, x)
    if x in (INFINITY, UNDEFINED, arithmetic.negate(INFINITY)) or is_call(x, *_ROUNDINGS):
        return x
    if name in ("floor", "ceil") and field_of(x) == QUATERNION:
        raise QlangError("%1 has a j or k part", x, hint="round and trunc act on each component")
    if not floats.is_constant(x) or names_of(x) & {INFINITY, UNDEFINED}:
        if name in ("floor", "ceil") and isinstance(x, Sum) and type(whole := x.terms.get(1)) is int:
            return arithmetic.add(_rounded(name, arithmetic.subtract(x, whole)), whole)
        return inert(name, x)
    if field_of(x) != QUATERNION and (is_real := floats.is_real_constant(x)) is not False:
        return _rounded_real(name, x) if is_real else inert(name, x)
    parts = components(x) if field_of(x) == QUATERNION or is_quaternion_number(x) else _complex_parts(x)
    if name == "floor":
        return _complex_floor(parts[0], parts[1])
    if name == "ceil":
        return arithmetic.negate(_complex_floor(arithmetic.negate(parts[0]), arithmetic.negate(parts[1])))
    return quaternion([_rounded_real(name, part) for part in parts])


def _complex_parts(x: Value) -> list[Value]:
    return [inert("Re", x), inert("Im", x), 0, 0]


@builtin("floor(x)", {"floor(-7/2), floor(100*sqrt(2)), floor(x)": "-4, 141, floor(x)"})
def floor(x: Scalar) -> Value:
    """The greatest integer that is at most x."""
    return _rounded("floor", x)


@builtin("ceil(x)", {"ceil(-7/2), ceil(Pi)": "-3, 4"})
def ceiling(x: Scalar) -> Value:
    """The least integer that is at least x."""
    return _rounded("ceil", x)


@builtin("round(x)", {"round(5/2), round(-2.5), round(1.2 + 2.7j)": "3, -3, 1 + 3*j"})
def nearest_integer(x: Scalar) -> Value:
    """The integer nearest to x, in each component. Halves go away from zero."""
    return _rounded("round", x)


@builtin("trunc(x)", {"trunc(-7/2), trunc(2.9)": "-3, 2"})
def truncated(x: Scalar) -> Value:
    """x rounded towards zero, in each component."""
    return _rounded("trunc", x)


@builtin("frac(x)", {"frac(-7/2), frac(2.75), frac(Pi)": "-1/2, 0.75, Pi - 3"})
def fractional_part(x: Scalar) -> Value:
    """x - trunc(x)."""
    whole = _rounded("trunc", x)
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
    if field_of((a, () if b is None else b)) != REAL:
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
