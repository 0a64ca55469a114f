"""Sums, products and powers of any values, with Maple's automatic simplification."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from flint import fmpq

from qlang.support.errors import division_by_zero, not_implemented
from qlang.support.limits import check_size
from qlang.terms.arithmetic import appending, noncommuting, nonscalar
from qlang.terms.arithmetic.radicals import reduce_radicals
from qlang.terms.convert import univariate
from qlang.terms.monomials import (
    factor,
    factors_of,
    is_quaternion_number,
    is_scalar,
    is_zero,
    make_sum,
    split_coefficient,
    terms_of,
)
from qlang.terms.numbers import (
    add_numbers,
    divide_numbers,
    integer_power,
    is_negative,
    long_product,
    multiply_numbers,
    rational,
)
from qlang.terms.numeric import floats
from qlang.terms.values import (
    INFINITY,
    NUMBERS,
    QUATERNION,
    RATIONALS,
    UNDEFINED,
    Float,
    I,
    Number,
    PolynomialSum,
    Power,
    Product,
    Rational,
    Sum,
    Symbol,
    Term,
    Unit,
    Value,
    has_j_or_k,
)

_MANY_FACTORS = 200
HALF = fmpq(1, 2)


def add(a: Value, b: Value) -> Value:
    """The canonical sum, with a shortcut for two numbers."""
    if a.__class__ in NUMBERS and b.__class__ in NUMBERS:
        return add_numbers(a, b)
    return add_all((a, b))


def subtract(a: Value, b: Value) -> Value:
    """a + (-b), so it accepts whatever `add` and `negate` do."""
    return add(a, negate(b))


def negate(value: Value) -> Value:
    """A sum is negated term by term, and an inequality turns round."""
    if value.__class__ in RATIONALS:
        return -value
    return scale(-1, value) if is_scalar(value) else nonscalar.negate(value)


def add_all(values: Sequence[Value]) -> Value:
    """The sum of any values. Much faster than repeated `add`, since terms are collected once."""
    kinds = set(map(type, values))
    if kinds <= {int}:
        return sum(cast("Sequence[int]", values))
    if (Sum in kinds or PolynomialSum in kinds) and (total := appending.try_append(values)) is not None:
        return total
    if PolynomialSum in kinds and (total := univariate.try_sum(values)) is not None:
        return total
    if not kinds <= NUMBERS and not all(map(is_scalar, values)):
        return nonscalar.add_all(values)
    return univariate.packed(add_scalars(values))


def add_scalars(values: Sequence[Value]) -> Value:
    """Collects like terms, without the shortcuts that `add_all` has for long sums and polynomials."""
    terms: dict[Value, Number] = {}
    for value in values:
        if isinstance(value, Sum):
            if not terms:
                terms = value.terms.copy()
                continue
            pairs = tuple(value.terms.items())
        else:
            pairs = (split_coefficient(value)[::-1],)
        for monomial, coefficient in pairs:
            known = terms.get(monomial)
            terms[monomial] = coefficient if known is None else add_numbers(known, coefficient)
    if UNDEFINED in terms:
        return UNDEFINED
    if INFINITY in terms:
        signs = {is_negative(sign) for value in values if (sign := terms_of(value).get(INFINITY))}
        if len(signs) == 2:
            return UNDEFINED
        terms = {m: c for m, c in terms.items() if floats.real_sign(m) is None}
        terms[INFINITY] = -1 if True in signs else 1
    return make_sum(terms)


def scale(number: Number, value: Value) -> Value:
    """A number times a scalar. A sum is multiplied out."""
    if number == 1:
        return value
    if value.__class__ in NUMBERS:
        return multiply_numbers(number, value)
    if type(value) is PolynomialSum and not isinstance(number, Float):
        check_size("bits in a polynomial", value.polynomial.degree() * number.numerator.bit_length())
        return univariate.from_polynomial(value.polynomial * number, value.variable)
    if isinstance(value, Sum):
        return make_sum({m: multiply_numbers(number, c) for m, c in value.terms.items()})
    coefficient, monomial = split_coefficient(value)
    return _product(multiply_numbers(number, coefficient), factors_of(monomial))


def multiply(a: Value, b: Value) -> Value:
    """a*b in this order. A number times a sum is multiplied out."""
    if a.__class__ in NUMBERS and is_scalar(b):
        return scale(a, b)
    if b.__class__ in NUMBERS and is_scalar(a):
        return scale(b, a)
    return multiply_all((a, b))


def divide(a: Value, b: Value) -> Value:
    """a * b^(-1)."""
    if a.__class__ in NUMBERS and b.__class__ in NUMBERS:
        return divide_numbers(a, b)
    return multiply(a, power(b, -1))


def multiply_all(values: Sequence[Value]) -> Value:
    """The product in this order."""
    ordered = False
    for value in values:
        if type(value) not in NUMBERS:
            if not isinstance(value, Term) or not value.scalar:
                return nonscalar.multiply_all(values)
            ordered = ordered or value.visible_field == QUATERNION
    return noncommuting.multiply_all(values) if ordered else multiply_commuting(values)


def multiply_commuting(values: Sequence[Value]) -> Value:
    """The product of scalars that the caller knows to commute. Powers of one base are combined."""
    coefficient: Number = 1
    factors: dict[Value, Rational] = {}
    if len(values) > _MANY_FACTORS and RATIONALS.issuperset(map(type, values)):
        return long_product(cast("Sequence[Rational]", values))
    for value in values:
        if value.__class__ in NUMBERS:
            coefficient = multiply_numbers(coefficient, value)
            continue
        if type(value) is Product:
            coefficient = multiply_numbers(coefficient, value.coefficient)
        for base, exponent in factors_of(value).items():
            known = factors.get(base)
            factors[base] = exponent if known is None else rational(known + exponent)
    return make_product(coefficient, factors)


def make_product(coefficient: Number, factors: dict[Value, Rational]) -> Value:
    """A number times commuting bases to any rational powers."""
    if INFINITY in factors and factors[INFINITY] == 0:
        return UNDEFINED
    plain: dict[Value, Rational] = {}
    radicals: dict[Rational, Rational] = {}
    loose: list[Value] = []
    complex_number: Value = 1
    for base, exponent in factors.items():
        if not exponent:
            continue
        if type(base) is Symbol:
            plain[base] = exponent
        elif base.__class__ in RATIONALS:
            radicals[base] = exponent
        elif not isinstance(exponent, int):
            plain[base] = exponent
        elif type(base) is Unit or (type(base) is Sum and is_quaternion_number(base)):
            if base.visible_field == QUATERNION:
                raise not_implemented("this operation on a term with a j or k part", hint="apply it to the Components")
            complex_number = noncommuting.number_product(complex_number, power(base, exponent))
        elif type(base) is Product or (type(base) is Power and type(base.exponent) in RATIONALS):
            loose.append(power(base, exponent))
        else:
            plain[base] = exponent
    if radicals:
        number, reduced = reduce_radicals(radicals)
        coefficient = multiply_numbers(coefficient, number)
        if reduced.pop(I, 0):
            complex_number = noncommuting.number_product(complex_number, I)
        plain = reduced | plain
    if loose:
        return multiply_commuting([coefficient, complex_number, *loose, *[factor(*item) for item in plain.items()]])
    if complex_number == 1:
        return _product(coefficient, plain)
    if type(complex_number) is Sum and any(isinstance(base, Sum) for base in plain):
        return _product(coefficient, {complex_number: 1, **plain})
    return add_scalars(
        [
            _product(multiply_numbers(coefficient, part), {I: 1, **plain} if unit is I else plain)
            for unit, part in terms_of(complex_number).items()
        ]
    )


def _product(coefficient: Number, factors: dict[Value, Rational]) -> Value:
    if UNDEFINED in factors:
        return UNDEFINED
    if INFINITY in factors:
        if factors[INFINITY] < 0:
            return 0
        if not coefficient:
            return UNDEFINED
        sign = -1 if is_negative(coefficient) else 1
        signs = {base: floats.real_sign(factor(base, exponent)) for base, exponent in factors.items()}
        coefficient = sign * (-1) ** list(signs.values()).count(-1)
        factors = {base: exponent for base, exponent in factors.items() if not signs[base]} | {INFINITY: 1}
    if not coefficient or not factors:
        return coefficient
    if len(factors) == 1:
        ((base, exponent),) = factors.items()
        if coefficient == 1:
            return factor(base, exponent)
        if exponent == 1 and isinstance(base, Sum):
            return scale(coefficient, base)
    return Product(coefficient, factors)


def power(base: Value, exponent: Value) -> Value:
    """The principal value. Only rules that hold for every value of the names are applied."""
    if type(exponent) is int and base.__class__ in NUMBERS:
        return integer_power(base, exponent)
    if not is_scalar(base) or not is_scalar(exponent):
        return nonscalar.power(base, exponent)
    if type(exponent) is int:
        return _integer_power(base, exponent)
    if base is UNDEFINED or exponent is UNDEFINED:
        return UNDEFINED
    if is_zero(base) and exponent.__class__ in NUMBERS and exponent:
        if is_negative(exponent):
            raise division_by_zero()
        return base
    if (result := floats.try_float_power(base, exponent)) is not None:
        return result
    if base == 1:
        return 1
    if type(exponent) is fmpq:
        return _fractional_power(base, exponent)
    return Power(base, exponent)


def _integer_power(base: Value, exponent: int) -> Value:
    if exponent == 1 or base is UNDEFINED:
        return base
    if exponent == 0:
        return 1
    if type(base) is Symbol and base is not INFINITY:
        return Power(base, exponent)
    if type(base) is Sum and floats.is_float_number(base):
        return noncommuting.float_integer_power(base, exponent)
    if has_j_or_k(base) or is_quaternion_number(base):
        return noncommuting.power(base, exponent)
    coefficient, monomial = split_coefficient(base)
    factors = {part: rational(count * exponent) for part, count in factors_of(monomial).items()}
    return make_product(integer_power(coefficient, exponent), factors)


def _fractional_power(base: Value, exponent: fmpq) -> Value:
    """The principal value. Only positive factors may leave the root."""
    if type(base) in RATIONALS:
        return make_product(1, {base: exponent})
    if has_j_or_k(base):
        return noncommuting.fractional_power(base, exponent)
    if base is I:
        return power(-1, exponent / 2)
    if base is INFINITY:
        return _product(1, {base: exponent})
    if type(base) is Float and not base.value.is_finite() and not is_negative(base):
        return integer_power(base, 1 if exponent > 0 else -1)
    if exponent.q == 2 and floats.real_sign(base) == -1:
        return multiply(power(I, int(exponent.p)), power(negate(base), exponent))
    coefficient, monomial = split_coefficient(base)
    factors = factors_of(monomial)
    positive = {part: count for part, count in factors.items() if floats.real_sign(part) == 1}
    sign = -1 if is_negative(coefficient) else 1
    rest = make_product(sign, {part: count for part, count in factors.items() if part not in positive})
    outside = make_product(1, {part: rational(count * exponent) for part, count in positive.items()})
    inside = power(rest, exponent) if type(rest) is int or rest is I else Power(rest, exponent)
    if type(rest) is Power and type(rest.exponent) is fmpq and abs(rest.exponent) < 1:
        inside = power(rest.base, rational(rest.exponent * exponent))
    return multiply_commuting([power(multiply_numbers(sign, coefficient), exponent), outside, inside])


def square_root(value: Value) -> Value:
    """The principal root, with square factors of numbers taken out."""
    return power(value, HALF)
