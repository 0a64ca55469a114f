"""What all mathematical functions share: floats, quaternions, and staying unevaluated."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal

from qlang.support.catalogue import Catalogue
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.functions.quaternion_values import at_quaternion
from qlang.terms import arithmetic
from qlang.terms.arithmetic import multiply, power
from qlang.terms.arithmetic.assumptions import assumed_names, assumed_sign
from qlang.terms.monomials import factors_of, is_quaternion_number, split_coefficient, terms_of
from qlang.terms.numbers import exact_value, is_negative
from qlang.terms.numeric import floats
from qlang.terms.values import (
    INFINITY,
    NUMBERS,
    PI,
    QUATERNION,
    UNDEFINED,
    Float,
    I,
    Number,
    Value,
    field_of,
    inert,
    symbol,
)

RULES: Catalogue[Callable[..., Value]] = Catalogue("rules of functions")
MINUS_INFINITY = arithmetic.negate(INFINITY)
_LARGEST_POLE_CHECK = 1000

CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
# Each function as the powers of sine and cosine in it.
POWERS = {"sin": (1, 0), "cos": (0, 1), "tan": (1, -1), "cot": (-1, 1), "sec": (0, -1), "csc": (-1, 0)}


def call(name: str, *arguments: Value) -> Value:
    """The function's value, with Maple's automatic simplifications."""
    if UNDEFINED in arguments:
        return UNDEFINED
    if any(map(floats.is_float_number, arguments)) and all(map(is_quaternion_number, arguments)):
        return _at_floats(name, arguments)
    if field_of(arguments) == QUATERNION:
        if len(arguments) > 1:
            raise not_implemented("%1 of several arguments with a j or k part", symbol(name))
        result = at_quaternion(name, arguments[0], call)
    else:
        result = RULES[name](*arguments)
    return inert(name, *arguments) if result is None else result


def _at_floats(name: str, arguments: tuple[Value, ...]) -> Value:
    if any(type(item) is Float and not item.value.is_finite() for item in arguments):
        return _as_float(call(name, *map(_exact, arguments)))
    if all(type(item) in NUMBERS for item in arguments) and all(map(_is_small_integer, arguments)):
        # Poles and jumps lie at integers, where an enclosure cannot settle.
        try:
            exact = RULES[name](*map(_exact, arguments))
        except QlangError:
            if name == "ln":
                return Float(Decimal("-Infinity"))
            raise
        if exact in (0, 1, -1, INFINITY, MINUS_INFINITY, UNDEFINED):
            return _as_float(exact)
    if (result := floats.try_float(inert(name, *arguments))) is None:
        result = RULES[name](*arguments)
    return inert(name, *arguments) if result is None else result


def _is_small_integer(value: Number) -> bool:
    if isinstance(value, Float):
        return abs(value.value) < _LARGEST_POLE_CHECK and value.value == value.value.to_integral_value()
    return type(value) is int and abs(value) < _LARGEST_POLE_CHECK


def _exact(value: Value) -> Value:
    if type(value) is not Float:
        return value
    if value.value.is_finite():
        return exact_value(value)
    return UNDEFINED if value.value.is_nan() else MINUS_INFINITY if is_negative(value) else INFINITY


def _as_float(value: Value) -> Value:
    special = {INFINITY: "Infinity", MINUS_INFINITY: "-Infinity", UNDEFINED: "NaN"}.get(value)
    if special:
        return Float(Decimal(special))
    return value if (number := floats.try_float(value)) is None else number


def over_i(value: Value) -> Value | None:
    """value/I, if each term has the factor I."""
    terms = terms_of(value)
    if not terms or not all(I in factors_of(monomial) for monomial in terms):
        return None
    return arithmetic.add_all([arithmetic.multiply_all([-1, I, c, m]) for m, c in terms.items()])


def times_pi(multiple: Value) -> Value:
    return arithmetic.multiply(multiple, PI)


def sign_of(value: Value) -> int | None:
    """The sign of a real value, where it is certain."""
    coefficient, monomial = split_coefficient(value)
    if assumed_names(value):
        return assumed_sign(value)
    return floats.real_sign(coefficient if monomial is INFINITY else value)


def from_sine_and_cosine(name: str, sine: Value, cosine: Value) -> Value:
    m, n = POWERS[name.removesuffix("h")]
    return multiply(power(sine, m), power(cosine, n))
