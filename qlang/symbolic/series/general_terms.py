"""Formulas in n: the n-th derivative, and the general term of a power series."""

from __future__ import annotations

from itertools import count

from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.symbolic.functions.differentiation import derivative
from qlang.symbolic.functions.table import call
from qlang.terms.arithmetic import HALF, add, add_all, divide, make_product, multiply, multiply_all, power, subtract
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.binders import occurs_free
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.values import (
    PI,
    Function,
    Power,
    Symbol,
    Value,
    has_j_or_k,
    inert,
    is_call,
    names_of,
    symbol,
)

# The term of index k is sign^k * u^(step*k + first) over the factorial of that exponent.
_ENTIRE = {"exp": (1, 1, 0), "sin": (-1, 2, 1), "cos": (-1, 2, 0), "sinh": (1, 2, 1), "cosh": (1, 2, 0)}


def linear_parts(e: Value, x: Value) -> list[tuple[Value, Value]]:
    """Each term as a factor that is free of x, and the rest."""
    parts = []
    for monomial, number in terms_of(e).items():
        varying = {base: n for base, n in factors_of(monomial).items() if occurs_free(base, x)}
        constant = make_product(number, {base: n for base, n in factors_of(monomial).items() if base not in varying})
        parts.append((constant, make_product(1, varying)))
    return parts


def _as_power(value: Value) -> tuple[Value, Value]:
    return (value.base, value.exponent) if type(value) is Power else (value, 1)


def derivative_of_order(session: Session, e: Value, x: Value, n: Value) -> Value:
    """For sums of powers, exponentials, sines and cosines of linear arguments. It holds for n = 0, 1, 2, ..."""

    def of(part: Value) -> Value:
        is_exponential = is_call(part, "exp", "sin", "cos")
        inner, exponent = (part.arguments[0], 1) if is_exponential else (x, 0) if part == 1 else _as_power(part)
        if not occurs_free(inner, x):
            return multiply(part, power_of_slope(multiply(exponent, call("ln", inner))))
        scale = power_of_slope(inner)
        if is_exponential:
            turned = inner if part.name == "exp" else add(inner, multiply_all([HALF, n, PI]))
            return multiply(scale, call(part.name, turned))
        if occurs_free(exponent, x):
            raise refusal
        falling = session.call_named("pochhammer", add(subtract(exponent, n), 1), n)
        return multiply_all([scale, falling, power(inner, subtract(exponent, n))])

    def power_of_slope(inner: Value) -> Value:
        if occurs_free(slope := derivative(session, inner, x), x):
            raise refusal
        return power(slope, n)

    refusal = not_implemented("the derivative of symbolic order of %1", e)
    if has_j_or_k(e) or not getattr(e, "scalar", True):
        raise refusal
    return add_all([multiply(constant, of(part)) for constant, part in linear_parts(e, x)])


def general_term(f: Value, x: Value, k: Value) -> tuple[Value, Value, Value] | None:
    """c, u and p such that f is the sum of c*u^p over k, where u vanishes with x."""
    odd = add(multiply(2, k), 1)
    if type(f) is Power and not occurs_free(f.exponent, x):
        start = substitute(f.base, {x: 0}) if type(f.base) is not Function and _is_polynomial(f.base, x) else 0
        if start == 0:
            return None
        weight = power(-1, k) if f.exponent == -1 else inert("binomial", f.exponent, k)
        return multiply(power(start, f.exponent), weight), multiply_out(divide(subtract(f.base, start), start)), k
    if type(f) is not Function or len(f.arguments) != 1:
        return None
    (u,) = f.arguments
    if f.name in _ENTIRE:
        sign, step, first = _ENTIRE[f.name]
        degree = add(multiply(step, k), first)
        return divide(power(sign, k), inert("factorial", degree)), u, degree
    if f.name in ("arctan", "arctanh"):
        return divide(power(-1 if f.name == "arctan" else 1, k), odd), u, odd
    if f.name == "erf":
        return divide(multiply(2, power(-1, k)), multiply_all([power(PI, HALF), inert("factorial", k), odd])), u, odd
    return (divide(power(-1, k), add(k, 1)), subtract(u, 1), add(k, 1)) if f.name == "ln" else None


def _is_polynomial(value: Value, x: Value) -> bool:
    return all(part == 1 or degree_in(part, x) is not None for _, part in linear_parts(value, x))


def degree_in(monomial: Value, x: Value) -> int | None:
    """n if the monomial is x^n for a positive integer n, or else None."""
    base, exponent = _as_power(monomial)
    return exponent if base == x and type(exponent) is int and exponent > 0 else None


def unused_index(session: Session, e: Value) -> Symbol:
    """The first of k, k1, k2, ... that does not occur in e and has no value."""
    taken = {name.name for name in names_of(e)}
    names = (symbol(f"k{n or ''}") for n in count())
    return next(name for name in names if name.name not in taken and session.lookup(name) is None)
