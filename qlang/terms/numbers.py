"""Arithmetic and conversions of integers, fractions and floats. Floats round in the current `decimal` context."""

from __future__ import annotations

import decimal
import math
from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from flint import fmpq, fmpz

from qlang.support.errors import QlangError, division_by_zero
from qlang.support.limits import check_size
from qlang.terms.values import Float, Number, Rational

DEFAULT_DIGITS = 10
# From this many bits on, FLINT multiplies faster than Python.
_LONG = 4000


def float_context(digits: int = DEFAULT_DIGITS) -> decimal.Context:
    """Rounds half to even, and gives infinity or NaN instead of raising an exception."""
    return decimal.Context(digits, decimal.ROUND_HALF_EVEN, decimal.MIN_EMIN, decimal.MAX_EMAX, traps=[])


def current_digits() -> int:
    """The value of `Digits`, which is kept as the precision of the `decimal` context."""
    return decimal.getcontext().prec


def rational(value: fmpq | fmpz | int) -> Rational:
    """The language's form of a FLINT number."""
    if isinstance(value, fmpq):
        return _within_limit(value)
    return int(value)


def fraction(numerator: int, denominator: int) -> Rational:
    """In lowest terms, and an `int` if it is whole."""
    if not denominator:
        raise division_by_zero()
    return rational(fmpq(numerator, denominator))


def integer_text(value: int | fmpz) -> str:
    """The decimal digits, by FLINT. Python's own conversion is quadratic, and refuses long numbers."""
    return str(fmpz(value))


def exact_decimal(value: int | fmpz) -> Decimal:
    """With every digit kept, whatever `Digits` is."""
    return Decimal(int(value)) if value.bit_length() < 2000 else Decimal(integer_text(value))


def to_decimal(value: Number) -> Decimal:
    """Exact for an integer or a float. A fraction is rounded to `Digits`."""
    if isinstance(value, Float):
        return value.value
    if isinstance(value, int):
        return exact_decimal(value)
    return padded(exact_decimal(value.p) / exact_decimal(value.q))


def to_float(value: Number) -> Float:
    """Rounded to `Digits`, even if it is a float already."""
    return Float(+to_decimal(value))


def padded(value: Decimal) -> Decimal:
    """With trailing zeros up to Digits, as Maple writes a quotient."""
    if not value or not value.is_finite():
        return value
    return value.quantize(Decimal((0, (1,), value.adjusted() + 1 - current_digits())))


def exact_value(value: Number) -> Rational:
    """The rational that a float is exactly."""
    if not isinstance(value, Float):
        return value
    if not value.value.is_finite():
        raise QlangError("%1 has no rational value", value)
    check_size("digits", abs(value.value.adjusted()))
    return fraction(*value.value.as_integer_ratio())


def add_numbers(a: Number, b: Number) -> Number:
    """A float if either is one, and otherwise exact."""
    if isinstance(a, Float) or isinstance(b, Float):
        return Float(to_decimal(a) + to_decimal(b))
    total = a + b
    return total if isinstance(total, int) else _within_limit(total)


def _within_limit(value: fmpq) -> Rational:
    if (bits := value.height_bits()) > _LONG:
        check_size("bits in a number", bits)
    return value if value.q != 1 else int(value.p)


def integer_product(a: int, b: int) -> int:
    """a*b, by FLINT and within the size limit if both are long."""
    if a.bit_length() < _LONG or b.bit_length() < _LONG:
        return a * b
    check_size("bits in a number", a.bit_length() + b.bit_length() - 1)
    return int(fmpz(a) * fmpz(b))


def multiply_numbers(a: Number, b: Number) -> Number:
    """A float if either is one. A factor 1 or -1 does not round the other."""
    if isinstance(a, Float) or isinstance(b, Float):
        if a == 1 or b == 1:
            return b if a == 1 else a
        if a == -1 or b == -1:
            return Float(to_decimal(b if a == -1 else a).copy_negate() or Decimal(0))
        return Float(to_decimal(a) * to_decimal(b) or Decimal(0))
    if isinstance(a, int) and isinstance(b, int):
        return integer_product(a, b)
    # A square needs no gcd, which is most of the time for a long fraction.
    return _within_limit(cast(fmpq, a**2 if a is b else a * b))


def long_product(factors: Sequence[Number]) -> Number:
    """Multiplies in pairs, which is faster for long exact numbers and meets the size limit sooner."""
    if 0 in factors:
        return 0
    if all(type(n) is int for n in factors):
        check_size("bits in a number", sum(cast(int, n).bit_length() - 1 for n in factors))
    while len(factors) > 1:
        factors = [*map(multiply_numbers, factors[::2], factors[1::2]), *factors[len(factors) // 2 * 2 :]]
    return factors[0]


def divide_numbers(a: Number, b: Number) -> Number:
    """Exact division by 0 is an error. With a float it gives infinity or undefined."""
    if type(a) is int and type(b) is int and 0 < b < 2**64 and not a % b:
        return a // b
    if isinstance(a, Float) or isinstance(b, Float):
        return Float(padded(to_decimal(a) / to_decimal(b)) or Decimal(0))
    if not b:
        raise division_by_zero()
    return _within_limit(fmpq(a) / b)


def integer_power(base: Number, exponent: int) -> Number:
    """0^0 is 1. An exact result beyond the size limit is refused before it is computed."""
    if isinstance(base, Float):
        if exponent < 0:
            return divide_numbers(1, integer_power(base, -exponent))
        return Float(base.value**exponent if exponent else Decimal(1))
    if base in (0, 1, -1):
        if not base and exponent < 0:
            raise division_by_zero()
        return int(base) ** (2 - exponent % 2) if exponent else 1
    size = base.bit_length() if isinstance(base, int) else base.height_bits()
    if isinstance(base, int) and 0 <= exponent * size < 10_000:
        return int(base**exponent)
    height = abs(base) if isinstance(base, int) else int(max(abs(base.p), base.q))
    check_size("bits in a number", int(math.log2(height) * 1024) * abs(exponent) // 1024)
    return rational(fmpq(base) ** exponent)


def compare_numbers(a: Number, b: Number) -> int | None:
    """The sign of a - b, or None if one is undefined. A fraction beside a float is rounded first."""
    if isinstance(a, Float) or isinstance(b, Float):
        order = to_decimal(a).compare(to_decimal(b))
        return None if order.is_nan() else int(order)
    return (a > b) - (a < b)


def is_negative(value: Number) -> bool:
    """False for the float -0.0."""
    return value.value.is_signed() and bool(value) if isinstance(value, Float) else value < 0


def float_term(number: float) -> Float:
    """A Python float as the language's, with the fewest digits that identify it."""
    return Float(Decimal(repr(float(number))))
