"""Exact values of functions at a quaternion a + v, which acts as the complex number a + |v|*I."""

from __future__ import annotations

from collections.abc import Callable

from qlang.runtime.session import Session
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import (
    add,
    add_all,
    components,
    divide,
    expansion,
    multiply,
    negate,
    power,
    square_root,
)
from qlang.terms.arithmetic.assumptions import assumed_names, possible_signs
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.real_domains import valid_for_real_names
from qlang.terms.containers import RTable
from qlang.terms.monomials import factors_of, is_zero, split_coefficient, terms_of
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import record_of
from qlang.terms.values import (
    COMPLEX,
    INFINITY,
    NUMBERS,
    QUATERNION,
    I,
    Power,
    Rational,
    Value,
    has_j_or_k,
    inert,
    is_call,
    visible_field_of,
)


def _direction_and_length(parts: list[Value]) -> tuple[Value, Value]:
    """u and n with v = u*n and u^2 = -1. For v = t*j, n is t and not |t|, which the formulas allow."""
    scale = next(part for part in parts if not is_zero(part))
    ratios = [expansion.normal(divide(part, scale)) for part in parts]
    if floats.is_constant(scale) or not all(map(floats.is_constant, ratios)):
        scale, ratios = 1, parts
    length = square_root(expansion.multiply_out(add_all([power(part, 2) for part in ratios])))
    return components.quaternion([0, *[divide(part, length) for part in ratios]]), multiply(scale, length)


def at_quaternion(name: str, q: Value, call: Callable[..., Value]) -> Value | None:
    """The function at a value with a j or k part, or None to leave the call as it is."""
    if name == "exp" and is_call(q, "ln"):
        return q.arguments[0]
    if name == "signum":
        return divide(q, absolute_value(q, True))
    rule = record_of(name).addition_rule
    if not (rule or name in ("ln", "argument")) or not components.is_explicit(q):
        return None
    a, *vector = components.components(q)
    if all(map(is_zero, vector)):
        return call(name, a)
    direction, length = _direction_and_length(vector)
    if name == "argument":
        return call("arctan", square_root(expansion.multiply_out(power(length, 2))), a)
    if rule is None:
        return add(divide(call("ln", components.squared_norm(q)), 2), multiply(direction, call("arctan", length, a)))
    even, sign, partner, odd = rule
    turned = multiply(multiply(call(partner, a), call(odd, length)), direction)
    return add(multiply(call(name, a), call(even, length)), turned if sign > 0 else negate(turned))


def names_are_real(session: Session, value: Value) -> bool:
    """Beside a quaternion they are. Elsewhere a name may be complex, as in Maple."""
    field = visible_field_of(tuple(value.data) if isinstance(value, RTable) else value)
    return field == QUATERNION or (field == COMPLEX and session.has_units)


def complex_part(name: str, value: Value, real_names: bool) -> Value:
    """Re or Im, as `name` says. Unless names are real, a factor that may be complex stays inside the call."""
    if real_names:
        return components.components(value)[name == "Im"]
    parts = []
    for monomial, coefficient in terms_of(value).items():
        factors = factors_of(monomial)
        real = {b: e for b, e in factors.items() if components.is_known_real(monomials.factor(b, e))}
        rest = arithmetic.make_product(1, {b: e for b, e in factors.items() if b not in real and b is not I})
        wanted = ("Im" if name == "Re" else "Re") if I in factors else name
        part = components.components(rest)[wanted == "Im"] if floats.is_constant(rest) else inert(wanted, rest)
        sign = -1 if I in factors and name == "Re" else 1
        parts.append(arithmetic.multiply_all([sign, coefficient, arithmetic.make_product(1, real), part]))
    return arithmetic.add_all(parts)


def absolute_value(value: Value, real_names: bool = False) -> Value:
    """abs, with known signs and constant factors taken out."""
    if (sign := floats.real_sign(value)) is not None:
        return arithmetic.negate(value) if sign < 0 else value
    if assumed_names(value) and (signs := possible_signs(value)) is not None and not {1, -1} <= signs:
        return arithmetic.negate(value) if -1 in signs else value
    if is_call(value, "exp") and not has_j_or_k(value):
        real = complex_part("Re", value.arguments[0], real_names or components.is_known_real(value.arguments[0]))
        return 1 if real == 0 else inert("exp", real)
    if is_call(value, "conjugate", "polar"):
        return absolute_value(value.arguments[0], real_names)
    if type(value) in NUMBERS or value is INFINITY or is_call(value, "abs"):
        return value
    coefficient, monomial = split_coefficient(value)
    factors = factors_of(monomial)
    if coefficient != 1 or len(factors) > 1:
        known = {b: e for b, e in factors.items() if floats.is_constant(b) or has_j_or_k(b)}
        rest = arithmetic.make_product(1, {b: e for b, e in factors.items() if b not in known})
        outside = [
            absolute_value(part, real_names) for part in (coefficient, *map(monomials.factor, known, known.values()))
        ]
        return arithmetic.multiply_all(
            [*outside, absolute_value(rest, real_names) if len(factors_of(rest)) < 2 else inert("abs", rest)]
        )
    if type(value) is Power and value.base in factors:
        return arithmetic.power(absolute_value(value.base, real_names), value.exponent)
    is_split = (real_names or floats.is_constant(value)) and not is_real(value)
    if is_split and not is_call(value, "RootOf") and components.is_explicit(value):
        return valid_for_real_names(inert("abs", value), arithmetic.square_root(components.squared_norm(value)))
    return inert("abs", arithmetic.negate(value) if floats.looks_negative(value) else value)


def symbolic_root(value: Value, exponent: Rational) -> Value:
    """A root taken factor by factor, without regard to branches."""
    if has_j_or_k(value) or floats.is_constant(value):
        return arithmetic.power(value, exponent)
    coefficient, monomial = split_coefficient(value)
    roots = [arithmetic.power(base, arithmetic.multiply(n, exponent)) for base, n in factors_of(monomial).items()]
    return arithmetic.multiply_all([arithmetic.power(coefficient, exponent), *roots])
