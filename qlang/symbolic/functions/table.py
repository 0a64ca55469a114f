"""Defining and calling a mathematical function, and what the records of several families share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from qlang.support.errors import QlangError, division_by_zero, not_implemented
from qlang.terms import arithmetic
from qlang.terms.arithmetic import HALF, add, add_all, multiply, multiply_all, power
from qlang.terms.arithmetic.assumptions import assumed_names, assumed_sign
from qlang.terms.arithmetic.real_domains import valid_for_real_names
from qlang.terms.monomials import factors_of, is_quaternion_number, split_coefficient, terms_of
from qlang.terms.numbers import exact_value, is_negative
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import EVALUATORS, FUNCTIONS, Form, MathFunction, Rule, Trait
from qlang.terms.values import (
    INFINITY,
    NUMBERS,
    PI,
    UNDEFINED,
    Float,
    I,
    Number,
    Value,
    has_j_or_k,
    inert,
    symbol,
)

MINUS_INFINITY = arithmetic.negate(INFINITY)
_LARGEST_POLE_CHECK = 1000

# Each circular function as the powers of sine and cosine in it.
CIRCULAR = {"sin": (1, 0), "cos": (0, 1), "tan": (1, -1), "cot": (-1, 1), "sec": (0, -1), "csc": (-1, 0)}
LIKE_TANH: tuple[Trait, ...] = ("meromorphic", "certified_quadrature", "conjugate_symmetric", "real", "smooth")
LIKE_EXP: tuple[Trait, ...] = (*LIKE_TANH, "periodic")


def define(usage: str, forms: Mapping[int, Form], traits: Sequence[Trait] = (), **fields: Any) -> None:
    """Record a function. With `help` it becomes a command; without, its command is written by hand in builtins."""
    name = usage.partition("(")[0]
    FUNCTIONS[name] = record = MathFunction(usage, forms, traits, **fields)
    if record.help:
        EVALUATORS[name] = partial(call, name)


def function(
    usage: str, examples: Mapping[str, str], forms: Mapping[int, Form], traits: Sequence[Trait] = (), **fields: Any
) -> Callable[[Rule], Rule]:
    """`define`, as a decorator of the rule for exact values. The rule's docstring is the help."""

    def decorate(rule: Rule) -> Rule:
        define(usage, forms, traits, help=rule.__doc__, examples=examples, exact=rule, **fields)
        return rule

    return decorate


def call(name: str, *arguments: Value) -> Value:
    """The function's value, with Maple's automatic simplifications."""
    if UNDEFINED in arguments:
        return UNDEFINED
    if any(map(floats.is_float_number, arguments)) and all(map(is_quaternion_number, arguments)):
        return _at_floats(name, arguments)
    if has_j_or_k(arguments):
        if len(arguments) > 1:
            raise not_implemented("%1 of several arguments with a j or k part", symbol(name))
        from qlang.symbolic.functions.quaternion_values import at_quaternion

        if (result := at_quaternion(name, arguments[0], call)) is not None:
            valid_for_real_names(inert(name, *arguments), result)
    else:
        result = FUNCTIONS[name].exact(*arguments)
    return inert(name, *arguments) if result is None else result


def _at_floats(name: str, arguments: tuple[Value, ...]) -> Value:
    if any(type(item) is Float and not item.value.is_finite() for item in arguments):
        return _as_float(call(name, *map(_exact, arguments)))
    if all(type(item) in NUMBERS for item in arguments) and all(map(_is_small_integer, arguments)):
        # Poles and jumps lie at integers, where an enclosure cannot settle.
        try:
            exact = FUNCTIONS[name].exact(*map(_exact, arguments))
        except QlangError:
            if name == "ln":
                return Float(Decimal("-Infinity"))
            raise
        if exact in (0, 1, -1, INFINITY, MINUS_INFINITY, UNDEFINED):
            return _as_float(exact)
    if (result := floats.try_float(inert(name, *arguments))) is None:
        result = FUNCTIONS[name].exact(*arguments)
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
    """The angle of so many half turns."""
    return arithmetic.multiply(multiple, PI)


def sign_of(value: Value) -> int | None:
    """The sign of a real value, where it is certain."""
    coefficient, monomial = split_coefficient(value)
    if assumed_names(value):
        return assumed_sign(value)
    return floats.real_sign(coefficient if monomial is INFINITY else value)


def from_sine_and_cosine(name: str, sine: Value, cosine: Value) -> Value:
    """A circular function of an angle with this sine and cosine, or a hyperbolic one from sinh and cosh."""
    m, n = CIRCULAR[name.removesuffix("h")]
    return multiply(power(sine, m), power(cosine, n))


def times(*factors: Value) -> Value:
    """The product, in the order given."""
    return multiply_all(factors)


def square(x: Value) -> Value:
    """x^2, not multiplied out."""
    return power(x, 2)


def over_roots(*radicands: Value) -> Value:
    """1/(sqrt(a)*sqrt(b)*...). The roots stay apart, since joining them would move the branch cuts."""
    return multiply_all([power(radicand, -HALF) for radicand in radicands])


def tabulated(values: Mapping[Value, Value], x: Value) -> Value | None:
    """The rule for exact values that a table gives. A value of None in the table is a singularity."""
    if x in values and values[x] is None:
        raise division_by_zero()
    return values.get(x)


def next_derivative(name: str) -> Rule:
    """The derivative of f(x) or f(n, x), where n counts derivatives."""
    return lambda *arguments: call(name, add(arguments[0], 1) if len(arguments) > 1 else 1, arguments[-1])


def at_zero(x: Value) -> list[Value]:
    """The `breaks` of a function whose only real discontinuity is at 0."""
    return [x]


def asymptotic_series(x: Value, count: int, first: int, coefficient: Callable[[int], Value]) -> Value:
    """The sum of coefficient(n)/x^(first + 2n) for n below `count`, with its O term."""
    terms = [multiply(coefficient(n), power(x, -first - 2 * n)) for n in range(count)]
    return add_all([*terms, inert("O", power(x, -first - 2 * count))])
