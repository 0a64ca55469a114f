"""Antiderivatives of polynomials times exp, sin, cos, sinh and cosh of linear arguments, for generic parameters."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from qlang.symbolic.functions.table import call, sign_of
from qlang.symbolic.inspection import coefficients_in, depends_on
from qlang.terms.arithmetic import add, add_all, assumptions, divide, multiply, multiply_all, negate, power, subtract
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.convert.size_estimates import check_long_polynomial
from qlang.terms.monomials import factors_of
from qlang.terms.numbers import fraction
from qlang.terms.numeric import floats
from qlang.terms.values import Function, I, Power, Sum, Value, is_call

_HALF = fraction(1, 2)
_MOST_FACTORS = 40


class Line(NamedTuple):
    slope: Value
    offset: Value

    def plus(self, other: Line, times: Value = 1) -> Line:
        return Line(*(multiply_out(add(a, multiply(times, b))) for a, b in zip(self, other, strict=True)))

    def at(self, x: Value) -> Value:
        return add(multiply(self.slope, x), self.offset)


_FLAT = Line(0, 0)
# Whether it is a sine or a cosine, and its argument.
Wave = tuple[bool, Line]


class Parts(NamedTuple):
    """x^degree * exp(growth) * the circular waves * the hyperbolic waves."""

    degree: int
    growth: Line
    circular: list[Wave]
    hyperbolic: list[Wave]


def line_of(value: Value, x: Value) -> Line | None:
    found = coefficients_in(value, x)
    return None if found is None or max(found, default=0) > 1 else Line(found.get(1, 0), found.get(0, 0))


def parts_of(monomial: Value, x: Value) -> Parts | None:
    degree, growth = 0, _FLAT
    waves: dict[bool, list[Wave]] = {False: [], True: []}
    for base, count in factors_of(monomial).items():
        if type(count) is not int:
            return None
        if base == x and count > 0:
            degree = count
        elif not is_call(base, "exp", "sin", "cos", "sinh", "cosh") or not (line := line_of(base.arguments[0], x)):
            return None
        elif base.name == "exp":
            growth = growth.plus(line, count)
        elif 0 < count <= _MOST_FACTORS:
            waves[base.name.endswith("h")] += [(base.name.startswith("sin"), line)] * count
        else:
            return None
    return Parts(degree, growth, waves[False], waves[True])


def _vanishes(value: Value) -> bool:
    return value == 0 or (isinstance(value, Sum) and is_zero_value(value))


def _as_sum(waves: list[Wave], square: int) -> dict[Wave, Value]:
    """A product of waves as a sum of waves. `square` is -1 for circular ones, and 1 for hyperbolic ones."""
    total: dict[Wave, Value] = {(False, _FLAT): 1}
    for is_sine, line in waves:
        before, total = total, {}
        for ((was_sine, old), weight), side in product(before.items(), (1, -1)):
            sign = (side if is_sine else 1) * (square if is_sine and was_sine else 1)
            sine, new = is_sine != was_sine, old.plus(line, side)
            if floats.looks_negative(new.slope):
                new, sign = _FLAT.plus(new, -1), -sign if sine else sign
            total[sine, new] = add(total.get((sine, new), 0), multiply(weight, sign * _HALF))
    return {wave: weight for wave, weight in total.items() if weight != 0}


def _as_exponentials(growth: Line, waves: list[Wave], unit: Value) -> dict[Line, Value]:
    total: dict[Line, Value] = {growth: 1}
    for is_sine, line in waves:
        before, total = total, {}
        for (old, weight), side in product(before.items(), (1, -1)):
            new, share = old.plus(line, multiply(side, unit)), divide(side, unit) if is_sine else 1
            total[new] = add(total.get(new, 0), multiply_all([weight, share, _HALF]))
    return total


def _wave(wave: Wave, suffix: str, x: Value) -> tuple[Value, Value]:
    """Its value and its derivative."""
    is_sine, line = wave
    sine, cosine = (call(name + suffix, line.at(x)) for name in ("sin", "cos"))
    if is_sine:
        return sine, multiply(line.slope, cosine)
    return cosine, multiply(line.slope, sine if suffix else negate(sine))


def _of_product(degree: int, envelope: tuple[Value, Value], rate: Value, wave: Wave, x: Value) -> Value | None:
    """Of x^degree*P*Q, where P'' = rate^2*P, and Q is the wave. None if they resonate."""
    (p, dp), (q, dq), frequency = envelope, _wave(wave, "", x), wave[1].slope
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
        terms += [multiply_all([scale, *factors]) for factors in pairs]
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
    """Of sin^m*cos^n, by the reduction formulas, which keep the argument as it is."""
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


def _terms(parts: Parts, x: Value) -> Iterator[Value]:
    degree, growth, circular, hyperbolic = parts
    for wave, weight in _as_sum(circular, -1).items():
        if growth == _FLAT:
            found = [
                (share, _of_product(degree, _wave(other, "h", x), other[1].slope, wave, x))
                for other, share in _as_sum(hyperbolic, 1).items()
            ]
            if all(value is not None for _, value in found):
                yield from (multiply_all([weight, *pair]) for pair in found)
                continue
        for line, share in _as_exponentials(growth, hyperbolic, 1).items():
            envelope = call("exp", line.at(x))
            value = None
            if wave != (False, _FLAT):
                value = _of_product(degree, (envelope, multiply(line.slope, envelope)), line.slope, wave, x)
            if value is None:
                spread = _as_exponentials(line, [wave], I).items()
                value = add_all([multiply(c, _of_exponential(degree, new, x)) for new, c in spread])
            yield multiply_all([weight, share, value])


@lru_cache(maxsize=4096)
def wave_primitive(monomial: Value, x: Value) -> Value | None:
    """None unless every factor is of this kind."""
    if type(monomial) is Power and not depends_on(monomial.base, x) and (line := line_of(monomial.exponent, x)):
        rate = 0 if monomial.base == 0 else multiply(line.slope, call("ln", monomial.base))
        return None if _vanishes(rate) else divide(monomial, rate)
    if (parts := parts_of(monomial, x)) is None:
        return None
    if type(monomial) is Function and monomial.name == "exp" and not _vanishes(parts.growth.slope):
        return divide(monomial, parts.growth.slope)
    waves = parts.circular + parts.hyperbolic
    lines = {line for _, line in waves}
    is_pure = not parts.degree and parts.growth == _FLAT and not (parts.circular and parts.hyperbolic)
    if is_pure and len(lines) == 1 and not _vanishes(waves[0][1].slope):
        sines = sum(is_sine for is_sine, _ in waves)
        return _of_powers(sines, len(waves) - sines, "h" if parts.hyperbolic else "", lines.pop(), x)
    return add_all(list(_terms(parts, x)))


def dies_out(monomial: Value, x: Value, direction: int) -> bool:
    """Whether it, and its antiderivative above, are known to tend to 0 as x goes to that infinity."""
    parts = parts_of(monomial, x)
    if parts is None or parts.hyperbolic or sign_of(parts.growth.slope) != -direction:
        return False
    return all(assumptions.is_assumed_real(w.slope) or floats.is_real_constant(w.slope) for _, w in parts.circular)
