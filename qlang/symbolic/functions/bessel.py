"""The Bessel and Airy functions."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from flint import acb, fmpq, fmpq_poly

from qlang.support.errors import division_by_zero
from qlang.symbolic.functions.factorials import polynomial_at
from qlang.symbolic.functions.table import call, define, next_derivative, sign_of, times_pi
from qlang.terms.arithmetic import (
    HALF,
    add,
    add_all,
    multiply,
    multiply_all,
    negate,
    power,
    scale,
    square_root,
    subtract,
)
from qlang.terms.convert.size_estimates import check_long_polynomial
from qlang.terms.monomials import is_zero
from qlang.terms.numeric.balls import exact_integer
from qlang.terms.numeric.math_functions import Form
from qlang.terms.values import Value, inert

_HALF_PI = times_pi(HALF)


def _bessel(kind: str, order: Value, x: Value) -> Value | None:
    if type(order) is int and order < 0:
        return scale(-1 if kind in "JY" and order % 2 else 1, call(f"Bessel{kind}", -order, x))
    if is_zero(x) and (sign := sign_of(order)) is not None:
        if kind in "YK" or sign < 0:
            raise division_by_zero()
        return 1 - sign
    if order not in (HALF, -HALF):
        return None
    if kind == "K":
        return multiply_all([square_root(_HALF_PI), call("exp", negate(x)), power(x, -HALF)])
    name = {"J": ("cos", "sin"), "Y": ("sin", "cos"), "I": ("cosh", "sinh")}[kind][order == HALF]
    return multiply_all(
        [-1 if (kind, name) == ("Y", "cos") else 1, power(_HALF_PI, -HALF), call(name, x), power(x, -HALF)]
    )


def _define_bessel(kind: str, description: str, at_one: str, below: int, above: int) -> None:
    """`below` and `above` are the signs of the orders v - 1 and v + 1 in the derivative."""
    name, method = f"Bessel{kind}", getattr(acb, f"bessel_{kind.lower()}")

    def derivative(v: Value, x: Value) -> Value:
        return scale(HALF, add(scale(below, call(name, subtract(v, 1), x)), scale(above, call(name, add(v, 1), x))))

    forms = {2: Form(lambda v, z: method(z, v), name.lower(), {1: derivative})}
    examples = {f"{name}(0, 1.0)": at_one}
    define(f"{name}(v, x)", forms, help=f"The {description}.", examples=examples, exact=partial(_bessel, kind))


_define_bessel("J", "Bessel function of the first kind", "0.7651976866", 1, -1)
_define_bessel("Y", "Bessel function of the second kind", "0.08825696422", 1, -1)
_define_bessel("I", "modified Bessel function of the first kind", "1.266065878", 1, 1)
_define_bessel("K", "modified Bessel function of the second kind", "0.4210244382", -1, -1)


def _airy(name: str, first: Value, second: Value = None) -> Value | None:
    n, x = (0, first) if second is None else (first, second)
    if second is not None and n == 0:
        return call(name, x)
    if type(n) is int and n > 1:
        check_long_polynomial(n)
        # The derivative is p*A + q*A', since A'' = x*A.
        p, q = fmpq_poly([0, 1]), fmpq_poly()
        for _ in range(n - 2):
            p, q = p.derivative() + q.left_shift(1), p + q.derivative()
        return add_all([multiply(polynomial_at(c, x), call(name, order, x)) for order, c in enumerate((p, q)) if c])
    if x != 0 or n not in (0, 1):
        return None
    third = fmpq(2 - n, 3)
    return multiply_all(
        [square_root(3) if name == "AiryBi" else (-1) ** n, power(3, -third), power(inert("GAMMA", third), -1)]
    )


def _define_airy(name: str, method: Callable[..., acb], at_one: str) -> None:
    forms = {
        1: Form(method, name.lower(), {0: next_derivative(name)}),
        2: Form(lambda n, z: method(z, derivative=exact_integer(n, 0, 1)), None, {1: next_derivative(name)}),
    }
    description, examples = f"An Airy function. {name}(n, x) is its n-th derivative.", {f"{name}(1.0)": at_one}
    define(f"{name}(x)", forms, help=description, examples=examples, exact=partial(_airy, name), integer_argument=0)


_define_airy("AiryAi", acb.airy_ai, "0.1352924163")
_define_airy("AiryBi", acb.airy_bi, "1.207423595")
