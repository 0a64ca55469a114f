"""Exact values of functions at a quaternion a + v, which acts as the complex number a + |v|*I."""

from __future__ import annotations

from collections.abc import Callable

from qlang.builtins.quaternions.arithmetic import absolute_value
from qlang.terms.arithmetic import add, add_all, components, divide, expansion, multiply, negate, power, square_root
from qlang.terms.monomials import is_zero
from qlang.terms.numeric import floats
from qlang.terms.values import Value, is_call


def _direction_and_length(parts: list[Value]) -> tuple[Value, Value]:
    """u and n with v = u*n and u^2 = -1. For v = t*j, n is t and not |t|, which the formulas allow."""
    scale = next(part for part in parts if not is_zero(part))
    ratios = [expansion.normal(divide(part, scale)) for part in parts]
    if floats.is_constant(scale) or not all(map(floats.is_constant, ratios)):
        scale, ratios = 1, parts
    length = square_root(expansion.multiply_out(add_all([power(part, 2) for part in ratios])))
    return components.quaternion([0, *[divide(part, length) for part in ratios]]), multiply(scale, length)


def at_quaternion(name: str, q: Value, call: Callable[..., Value]) -> Value | None:
    if name == "exp" and is_call(q, "ln"):
        return q.arguments[0]
    if name == "signum":
        return divide(q, absolute_value(q, True))
    if name not in (*components.ADDITION_RULES, "ln", "argument") or not components.is_explicit(q):
        return None
    a, *vector = components.components(q)
    if all(map(is_zero, vector)):
        return call(name, a)
    direction, length = _direction_and_length(vector)
    if name == "argument":
        return call("arctan", square_root(expansion.multiply_out(power(length, 2))), a)
    if name == "ln":
        return add(divide(call("ln", components.squared_norm(q)), 2), multiply(direction, call("arctan", length, a)))
    even, sign, partner, odd = components.ADDITION_RULES[name]
    turned = multiply(multiply(call(partner, a), call(odd, length)), direction)
    return add(multiply(call(name, a), call(even, length)), turned if sign > 0 else negate(turned))
