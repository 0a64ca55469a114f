"""Multiplying out, and the normal form of rational functions. Neither looks inside a call."""

from __future__ import annotations

from functools import reduce

from qlang.support.errors import QlangError, division_by_zero
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic import classification, multivariate, noncommuting
from qlang.terms.convert import size_estimates, univariate
from qlang.terms.monomials import factors_of, is_zero, powers_in, terms_of
from qlang.terms.numbers import rational
from qlang.terms.numeric.balls import ZERO_PROOFS
from qlang.terms.values import (
    NUMBERS,
    QUATERNION,
    Float,
    PolynomialSum,
    Power,
    Product,
    Rational,
    Sum,
    Value,
    has_j_or_k,
    visible_field_of,
)

_KERNELS_PER_TERM = 100
# Below this many products of terms, converting to FLINT costs more than it saves.
_FLINT_THRESHOLD = 30


def _opens(base: Value, exponent: Rational) -> bool:
    return isinstance(base, Sum) and (exponent == 1 or (exponent > 1 and base.visible_field != QUATERNION))


def _is_multiplied_out(monomial: Value) -> bool:
    return not any(_opens(base, exponent) for base, exponent in factors_of(monomial).items())


def multiply_out(value: Value) -> Value:
    """Distribute products and positive powers over sums. Denominators stay as they are."""
    if type(value) not in (Sum, Product, Power):
        return value
    terms = terms_of(value)
    if all(map(_is_multiplied_out, terms)):
        return value
    return arithmetic.add_all([arithmetic.scale(c, _multiply_out_monomial(m)) for m, c in terms.items()])


def _multiply_out_monomial(monomial: Value) -> Value:
    if _is_multiplied_out(monomial):
        return monomial
    closed: dict[Value, Rational] = {}
    opened = []
    for base, exponent in factors_of(monomial).items():
        if not _opens(base, exponent):
            closed[base] = exponent
            continue
        whole = int(exponent.numerator // exponent.denominator)
        opened.append(_power(multiply_out(base), whole))
        closed[base] = rational(exponent - whole)
    size_estimates.check_product_of_sums(opened)
    if has_j_or_k(monomial):
        return noncommuting.spread(arithmetic.make_product(1, closed), opened[-1])
    return reduce(distribute, opened, arithmetic.make_product(1, closed))


def _power(base: Value, exponent: int) -> Value:
    if exponent == 1 or not isinstance(base, Sum):
        return multiply_out(arithmetic.power(base, exponent))
    if (result := univariate.try_power(base, exponent)) is not None:
        return result
    kernels = multivariate.Kernels([base])
    if not kernels.inexact and not has_denominator(base):
        return multiply_out(kernels.write(size_estimates.checked_power(kernels.fraction(base)[0], exponent)))
    check_size("terms", exponent)
    size_estimates.check_power_of_sum(base, exponent, pairwise=True)
    half = _power(base, exponent // 2)
    square = distribute(half, half)
    return distribute(square, base) if exponent % 2 else square


def has_denominator(value: Value) -> bool:
    """Whether a term has a factor with a negative exponent. The 2 of x/2 does not count."""
    return any(exponent < 0 for _, exponent in powers_in(value))


def divides_by_sum(value: Value) -> bool:
    """Whether a term has a sum to a negative integer power among its factors."""
    return type(value) is not PolynomialSum and any(
        isinstance(base, Sum) and isinstance(exponent, int) and exponent < 0 for base, exponent in powers_in(value)
    )


def has_float_coefficient(value: Value) -> bool:
    """Only the value's own terms count, not floats inside a call or a power."""
    return type(value) is not PolynomialSum and Float in map(type, terms_of(value).values())


def is_large_product(a: Value, b: Value) -> bool:
    """Whether a*b has enough products of terms to be worth converting to FLINT."""
    return PolynomialSum in (type(a), type(b)) or len(terms_of(a)) * len(terms_of(b)) > _FLINT_THRESHOLD


def distribute(a: Value, b: Value) -> Value:
    """The product of two values that are multiplied out, multiplied out."""
    if type(a) in NUMBERS or type(b) in NUMBERS or QUATERNION in (visible_field_of(a), visible_field_of(b)):
        return arithmetic.multiply(a, b)
    if is_large_product(a, b):
        if (product := univariate.try_product(a, b)) is not None:
            return product
        if not any(has_denominator(value) or has_float_coefficient(value) for value in (a, b)):
            kernels = multivariate.Kernels([a, b])
            # FLINT stores an exponent for every kernel in each term, so with many kernels only long factors gain.
            if len(kernels.kernels) <= _KERNELS_PER_TERM * min(len(terms_of(v)) for v in (a, b)):
                polynomial = size_estimates.checked_product(kernels.fraction(a)[0], kernels.fraction(b)[0])
                return multiply_out(kernels.write(polynomial))
    left, right = terms_of(a), terms_of(b)
    check_size("terms", len(left) * len(right))
    products = [arithmetic.multiply_commuting((c, m, d, n)) for m, c in left.items() for n, d in right.items()]
    return multiply_out(arithmetic.add_scalars(products))


def numerator_and_denominator(value: Value) -> tuple[Value, Value]:
    """Both multiplied out, with integer coefficients and no common factor."""
    if divides_by_quaternion(value):
        raise QlangError("%1 has no real denominator", value)
    kernels = multivariate.Kernels([value])
    numerator, denominator = kernels.fraction(value)
    if numerator.is_zero():
        return 0, 1
    if not kernels.inexact:
        below = multivariate.content(denominator)
        multiplier = (multivariate.content(numerator) / below).q / below
        numerator, denominator = numerator * multiplier, denominator * multiplier
    top = multiply_out(kernels.write(numerator))
    bottom = 1 if denominator.is_one() else multiply_out(kernels.write(denominator))
    if is_zero(bottom):
        raise division_by_zero()
    return top, bottom


def normal(value: Value) -> Value:
    """One quotient of expanded polynomials without a common factor."""
    if type(value) not in (Sum, Product, Power):
        return value
    if divides_by_quaternion(value):
        return _normal_coefficients(multiply_out(value))
    if not divides_by_sum(value) and not has_denominator(expanded := multiply_out(value)):
        return expanded
    return quotient(*numerator_and_denominator(value))


def combine_fractions(value: Value) -> Value:
    """Over one denominator if it divides by a sum and has no floats, so that terms which cancel are gone."""
    return normal(value) if divides_by_sum(value) and not has_float_coefficient(value) else value


def divides_by_quaternion(value: Value) -> bool:
    """Whether a denominator does not commute, so that the terms have no common one."""
    if not has_j_or_k(value) or type(value) is PolynomialSum:
        return False
    return any(
        has_j_or_k(base) and (exponent < 0 or (isinstance(base, Sum) and divides_by_quaternion(base)))
        for base, exponent in powers_in(value)
    )


def _normal_coefficients(value: Value) -> Value:
    """The commuting coefficient of each factor that does not commute, in normal form."""
    groups: dict[Value, list[Value]] = {}
    for monomial, coefficient in terms_of(value).items():
        factors = factors_of(monomial)
        tail = {base: exponent for base, exponent in factors.items() if has_j_or_k(base)}
        rest = {base: exponent for base, exponent in factors.items() if base not in tail}
        key = Product(1, tail).monomial if tail else 1
        groups.setdefault(key, []).append(arithmetic.make_product(coefficient, rest))
    return arithmetic.add_scalars(
        [noncommuting.spread(multiply_out(normal(arithmetic.add_scalars(terms))), key) for key, terms in groups.items()]
    )


def quotient(numerator: Value, denominator: Value) -> Value:
    """denominator^(-1) * numerator for a commuting denominator, with a quaternion numerator kept whole."""
    reciprocal = arithmetic.power(denominator, -1)
    if not has_j_or_k(numerator):
        return arithmetic.multiply(reciprocal, numerator)
    if isinstance(numerator, Sum) and isinstance(denominator, Sum) and classification.is_real(denominator):
        return Product(1, {denominator: -1, numerator: 1})
    return noncommuting.spread(reciprocal, numerator)


def is_identically_zero(value: Value) -> bool:
    """Whether the value is zero as a rational function of its kernels."""
    return is_zero(normal(value))


ZERO_PROOFS["multiplying out"] = lambda value: multiply_out(value) == 0
