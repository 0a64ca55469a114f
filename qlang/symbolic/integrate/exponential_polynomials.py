"""Antiderivatives of polynomials times exp, sin, cos, sinh and cosh of linear arguments, for generic parameters."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from qlang.symbolic.functions.table import call, sign_of
from qlang.symbolic.inspection import coefficients_in, depends_on
from qlang.symbolic.simplify.product_to_sum import product_as_sum
from qlang.terms.arithmetic import (
    HALF,
    add,
    add_all,
    assumptions,
    divide,
    multiply,
    multiply_all,
    negate,
    power,
    subtract,
)
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.convert.size_estimates import check_long_polynomial
from qlang.terms.monomials import factors_of
from qlang.terms.numbers import fraction
from qlang.terms.numeric import floats
from qlang.terms.values import Function, I, Power, Sum, Value, is_call

_MOST_FACTORS = 40


class Line(NamedTuple):
    slope: Value
    offset: Value

    def plus(self, other: Line, times: Value = 1) -> Line:
        return Line(*(multiply_out(add(a, multiply(times, b))) for a, b in zip(self, other, strict=True)))

    def at(self, x: Value) -> Value:
        return add(multiply(self.slope, x), self.offset)


_ZERO = Line(0, 0)
# Whether it is a sine or a cosine, and its argument.
Sinusoid = tuple[bool, Line]


class Factors(NamedTuple):
    """x^degree * exp(growth) * the sines and cosines * the hyperbolic sines and cosines."""

    degree: int
    growth: Line
    circular: list[Sinusoid]
    hyperbolic: list[Sinusoid]


def as_linear(value: Value, x: Value) -> Line | None:
    """The slope and offset of a value that is linear in x, or else None."""
    found = coefficients_in(value, x)
    return None if found is None or max(found, default=0) > 1 else Line(found.get(1, 0), found.get(0, 0))


def _factors(monomial: Value, x: Value) -> Factors | None:
    degree, growth = 0, _ZERO
    sinusoids: dict[bool, list[Sinusoid]] = {False: [], True: []}
    for base, count in factors_of(monomial).items():
        if type(count) is not int:
            return None
        if base == x and count > 0:
            degree = count
        elif not is_call(base, "exp", "sin", "cos", "sinh", "cosh") or not (line := as_linear(base.arguments[0], x)):
            return None
        elif base.name == "exp":
            growth = growth.plus(line, count)
        elif 0 < count <= _MOST_FACTORS:
            sinusoids[base.name.endswith("h")] += [(base.name.startswith("sin"), line)] * count
        else:
            return None
    return Factors(degree, growth, sinusoids[False], sinusoids[True])


def _vanishes(value: Value) -> bool:
    return value == 0 or (isinstance(value, Sum) and is_zero_value(value))


def _join(a: Line, b: Line, side: int) -> tuple[Line, bool]:
    line = a.plus(b, side)
    return (_ZERO.plus(line, -1), True) if floats.looks_negative(line.slope) else (line, False)


def _as_exponentials(growth: Line, sinusoids: list[Sinusoid], unit: Value) -> dict[Line, Value]:
    total: dict[Line, Value] = {growth: 1}
    for is_sine, line in sinusoids:
        before, total = total, {}
        for (old, weight), side in product(before.items(), (1, -1)):
            new, share = old.plus(line, multiply(side, unit)), divide(side, unit) if is_sine else 1
            total[new] = add(total.get(new, 0), multiply_all([weight, share, HALF]))
    return total


def _value_and_derivative(sinusoid: Sinusoid, suffix: str, x: Value) -> tuple[Value, Value]:
    is_sine, line = sinusoid
    sine, cosine = (call(name + suffix, line.at(x)) for name in ("sin", "cos"))
    if is_sine:
        return sine, multiply(line.slope, cosine)
    return cosine, multiply(line.slope, sine if suffix else negate(sine))


def _of_product(degree: int, envelope: tuple[Value, Value], rate: Value, sinusoid: Sinusoid, x: Value) -> Value | None:
    """The antiderivative of x^degree*P*Q, where P'' = rate^2*P and Q is the sinusoid. None if they resonate."""
    (p, dp), (q, dq), frequency = envelope, _value_and_derivative(sinusoid, "", x), sinusoid[1].slope
    if _vanishes(rate) and _vanishes(frequency):
        return multiply_all([p, q, power(x, degree + 1), fraction(1, degree + 1)])
    up, down = power(rate, 2), power(frequency, 2)
    if _vanishes(size := add(up, down)):
        return None
    check_long_polynomial(degree)
    # The repeated integrals of P*Q are by turns a*P*Q + b*P'*Q' and a*P'*Q + b*P*Q'.
    terms: list[Value] = []
    a, b, weight = 1, 0, 1
    for n in range(degree + 1):
        if n % 2:
            a, b = add(multiply(a, up), multiply(b, down)), subtract(b, a)
        else:
            a, b = add(a, multiply(b, down)), subtract(multiply(b, up), a)
        a, b = multiply_out(a), multiply_out(b)
        scale = multiply_all([weight, power(x, degree - n), power(size, -n - 1)])
        pairs = ((a, p, q), (b, dp, dq)) if n % 2 else ((a, dp, q), (b, p, dq))
        terms += [multiply_all([scale, *triple]) for triple in pairs]
        weight *= n - degree
    return add_all(terms)


def _of_exponential(degree: int, growth: Line, x: Value) -> Value:
    rate, envelope = growth.slope, call("exp", growth.at(x))
    if _vanishes(rate):
        return multiply_all([envelope, power(x, degree + 1), fraction(1, degree + 1)])
    check_long_polynomial(degree)
    terms, weight = [], 1
    for n in range(degree + 1):
        terms.append(multiply_all([weight, power(x, degree - n), power(rate, -n - 1), envelope]))
        weight *= n - degree
    return add_all(terms)


def _of_powers(m: int, n: int, suffix: str, line: Line, x: Value) -> Value:
    """The antiderivative of sin^m*cos^n, by the reduction formulas, which keep the argument as it is."""
    sine, cosine = (call(name + suffix, line.at(x)) for name in ("sin", "cos"))
    square = 1 if suffix else -1

    def term(weight: Value, sines: int, cosines: int) -> Value:
        return multiply_all([weight, power(sine, sines), power(cosine, cosines), power(line.slope, -1)])

    if n == 1:
        return term(fraction(1, m + 1), m + 1, 0)
    if m == 1:
        return term(fraction(square, n + 1), 0, n + 1)
    if m:
        rest = multiply(fraction(square * (1 - m), m + n), _of_powers(m - 2, n, suffix, line, x))
        return add(term(fraction(square, m + n), m - 1, n + 1), rest)
    if n:
        return add(term(fraction(1, n), 1, n - 1), multiply(fraction(n - 1, n), _of_powers(0, n - 2, suffix, line, x)))
    return x


def _terms(factors: Factors, x: Value) -> Iterator[Value]:
    degree, growth, circular, hyperbolic = factors
    for sinusoid, weight in product_as_sum(circular, -1, _ZERO, _join).items():
        if growth == _ZERO:
            found = [
                (share, _of_product(degree, _value_and_derivative(other, "h", x), other[1].slope, sinusoid, x))
                for other, share in product_as_sum(hyperbolic, 1, _ZERO, _join).items()
            ]
            if all(value is not None for _, value in found):
                yield from (multiply_all([weight, *pair]) for pair in found)
                continue
        for line, share in _as_exponentials(growth, hyperbolic, 1).items():
            envelope = call("exp", line.at(x))
            value = None
            if sinusoid != (False, _ZERO):
                value = _of_product(degree, (envelope, multiply(line.slope, envelope)), line.slope, sinusoid, x)
            if value is None:
                spread = _as_exponentials(line, [sinusoid], I).items()
                value = add_all([multiply(c, _of_exponential(degree, new, x)) for new, c in spread])
            yield multiply_all([weight, share, value])


@lru_cache(maxsize=4096)
def exponential_antiderivative(monomial: Value, x: Value) -> Value | None:
    """The antiderivative of a product of powers of x, exponentials, sines and cosines. None for any other product."""
    if type(monomial) is Power and not depends_on(monomial.base, x) and (line := as_linear(monomial.exponent, x)):
        rate = 0 if monomial.base == 0 else multiply(line.slope, call("ln", monomial.base))
        return None if _vanishes(rate) else divide(monomial, rate)
    if (factors := _factors(monomial, x)) is None:
        return None
    if type(monomial) is Function and monomial.name == "exp" and not _vanishes(factors.growth.slope):
        return divide(monomial, factors.growth.slope)
    sinusoids = factors.circular + factors.hyperbolic
    lines = {line for _, line in sinusoids}
    is_pure = not factors.degree and factors.growth == _ZERO and not (factors.circular and factors.hyperbolic)
    if is_pure and len(lines) == 1 and not _vanishes(sinusoids[0][1].slope):
        sines = sum(is_sine for is_sine, _ in sinusoids)
        return _of_powers(sines, len(sinusoids) - sines, "h" if factors.hyperbolic else "", lines.pop(), x)
    return add_all(list(_terms(factors, x)))


def decays(monomial: Value, x: Value, direction: int) -> bool:
    """Whether the product and its antiderivative are known to tend to 0 as x goes to `direction` times infinity."""
    factors = _factors(monomial, x)
    if factors is None or factors.hyperbolic or sign_of(factors.growth.slope) != -direction:
        return False
    return all(assumptions.is_assumed_real(w.slope) or floats.is_real_constant(w.slope) for _, w in factors.circular)
