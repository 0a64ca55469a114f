"""Equations in several circular functions or exponentials, as polynomials in one of them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq

from qlang.runtime.session import Session
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.table import CIRCULAR
from qlang.symbolic.inspection import coefficients_in, depends_on
from qlang.terms.arithmetic import (
    add,
    add_all,
    divide,
    expansion,
    make_product,
    multiply,
    multiply_all,
    power,
    subtract,
)
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, term, terms_of
from qlang.terms.numbers import rational
from qlang.terms.numeric import balls, floats
from qlang.terms.values import RATIONALS, Power, Symbol, Value, is_call

SINE, COSINE = Symbol("sine"), Symbol("cosine")
_HIGHEST_MULTIPLE = 24
_COMMON_DENOMINATOR = 360


def as_rational(value: Value) -> Value:
    """The simple fraction that a value such as ln(8)/ln(4) is, or else the value."""
    value = expansion.normal(value)
    if type(value) in RATIONALS or not floats.is_real_constant(value):
        return value
    if not abs(estimate := float(balls.enclose(value).real)) < 1e6:
        return value
    nearest = rational(fmpq(round(estimate * _COMMON_DENOMINATOR), _COMMON_DENOMINATOR))
    return nearest if is_zero_value(subtract(value, nearest)) else value


def split_sum(value: Value, *unknowns: Value) -> tuple[Value, Value]:
    """The terms that hold an unknown, and the others."""
    value = expansion.multiply_out(value)
    varying = add_all([term(c, m) for m, c in terms_of(value).items() if depends_on(m, *unknowns)])
    return varying, subtract(value, varying)


def common_measure(values: Sequence[Value]) -> tuple[Value, list[int]] | None:
    """The largest unit of which the values are small whole multiples, and those multiples."""
    if (first := next((value for value in values if value != 0), None)) is None:
        return None
    ratios = [as_rational(divide(value, first)) for value in values]
    if not all(type(ratio) in RATIONALS for ratio in ratios):
        return None
    unit = reduce(fmpq.gcd, map(fmpq, ratios)) * (-1 if floats.looks_negative(first) else 1)
    multiples = [int((ratio / unit).p) for ratio in ratios]
    if max(map(abs, multiples)) > _HIGHEST_MULTIPLE:
        return None
    return expansion.multiply_out(multiply(rational(unit), first)), multiples


def _sine_and_cosine(session: Session, multiple: int, shift: Value) -> tuple[Value, Value]:
    s, c = session.call_named("sin", shift), session.call_named("cos", shift)
    step = SINE if multiple > 0 else multiply(-1, SINE)
    for _ in range(abs(multiple)):
        s, c = add(multiply(s, COSINE), multiply(c, step)), subtract(multiply(c, COSINE), multiply(s, step))
        s, c = expansion.multiply_out(s), expansion.multiply_out(c)
    return s, c


def in_one_angle(session: Session, zero: Value, kernels: Sequence[Value], x: Value) -> tuple[Value, Value] | None:
    """An angle, and the equation as a polynomial in its SINE and COSINE."""
    if not all(is_call(kernel, *CIRCULAR) for kernel in kernels):
        return None
    angles = [kernel.arguments[0] for kernel in kernels]
    parts = [(angle, 0) if len(set(angles)) == 1 else split_sum(angle, x) for angle in angles]
    if (measure := common_measure([varying for varying, _ in parts])) is None:
        return None
    forms: dict[Value, Value] = {
        kernel: multiply_all(list(map(power, _sine_and_cosine(session, multiple, shift), CIRCULAR[kernel.name])))
        for kernel, multiple, (_, shift) in zip(kernels, measure[1], parts, strict=True)
    }
    return measure[0], expansion.numerator_and_denominator(evaluate_at(session, zero, forms))[0]


def even_and_odd(polynomial: Value, gone: Value, kept: Value) -> tuple[Value, Value]:
    """A and B, in `kept` alone, for which the polynomial is A + B*gone on the unit circle."""
    square = subtract(1, power(kept, 2))
    terms = (coefficients_in(polynomial, gone) or {}).items()
    even, odd = (add_all([multiply(c, power(square, n // 2)) for n, c in terms if n % 2 == rest]) for rest in (0, 1))
    return expansion.multiply_out(even), expansion.multiply_out(odd)


def in_tangent(polynomial: Value, tangent: Value) -> Value | None:
    """The polynomial over a power of COSINE, if half a turn changes at most its sign."""
    terms = [
        (c, m, n)
        for m, row in (coefficients_in(polynomial, SINE) or {}).items()
        for n, c in (coefficients_in(row, COSINE) or {}).items()
    ]
    top = max(m + n for _, m, n in terms)
    if any((top - m - n) % 2 for _, m, n in terms):
        return None
    secant_squared = add(1, power(tangent, 2))
    return add_all(
        [multiply_all([c, power(tangent, m), power(secant_squared, (top - m - n) // 2)]) for c, m, n in terms]
    )


def in_one_exponential(session: Session, zero: Value, x: Value) -> tuple[Value, dict[int, Value]] | None:
    """u, and the coefficients of the polynomial in exp(u) that is the equation times an exponential."""
    rates, weights = [], []
    for monomial, number in terms_of(expansion.multiply_out(zero)).items():
        rate: Value = 0
        weight = make_product(number, {b: n for b, n in factors_of(monomial).items() if not depends_on(b, x)})
        for kernel, count in factors_of(monomial).items():
            if not depends_on(kernel, x):
                continue
            if type(count) is not int:
                return None
            if is_call(kernel, "exp"):
                varying, shift = split_sum(kernel.arguments[0], x)
                constant = session.call_named("exp", shift)
            elif type(kernel) is Power and not depends_on(kernel.base, x) and kernel.base != 0:
                varying, shift = split_sum(kernel.exponent, x)
                varying, constant = multiply(varying, session.call_named("ln", kernel.base)), power(kernel.base, shift)
            else:
                return None
            rate, weight = add(rate, multiply(count, varying)), multiply(weight, power(constant, count))
        rates.append(rate)
        weights.append(weight)
    if (measure := common_measure([expansion.multiply_out(subtract(rate, rates[0])) for rate in rates])) is None:
        return None
    unit, multiples = measure
    coefficients: dict[int, Value] = {}
    for multiple, weight in zip(multiples, weights, strict=True):
        degree = multiple - min(multiples)
        coefficients[degree] = add(coefficients.get(degree, 0), weight)
    return unit, {degree: c for degree, c in coefficients.items() if not is_zero_value(c)}
