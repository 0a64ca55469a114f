"""A scalar as monomials with numeric coefficients, and a monomial as powers of its factors."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from qlang.terms.numbers import to_float
from qlang.terms.values import (
    BASIS,
    NUMBERS,
    RATIONALS,
    Float,
    Number,
    PolynomialSum,
    Power,
    Product,
    Rational,
    Sum,
    Term,
    Value,
)

_BASIS = frozenset(BASIS)


def is_scalar(value: Value) -> bool:
    """False for strings, sequences and terms with arithmetic of their own, such as lists and matrices."""
    return value.scalar if isinstance(value, Term) else type(value) in RATIONALS


def is_quaternion_number(value: Value) -> bool:
    """Whether all four components are plain numbers."""
    if type(value) is PolynomialSum:
        return False
    if type(value) is Sum:
        return _BASIS.issuperset(value.terms)
    return split_coefficient(value)[1] in _BASIS


def is_zero(value: Value) -> bool:
    """Whether it is the number 0 or 0.0. Nothing is simplified: see `zero_test.is_zero_value`."""
    return type(value) in NUMBERS and not value


def split_coefficient(value: Value) -> tuple[Number, Value]:
    """3*x*y gives (3, x*y), a number n gives (n, 1), and a sum s gives (1, s)."""
    if type(value) is Product:
        return value.coefficient, value.monomial
    return (value, 1) if value.__class__ in NUMBERS else (1, value)


def terms_of(value: Value) -> dict[Value, Number]:
    """Any scalar as monomials with coefficients. Do not change the result."""
    if isinstance(value, Sum):
        return value.terms
    coefficient, monomial = split_coefficient(value)
    return {monomial: coefficient} if coefficient else {}


def term(coefficient: Number, monomial: Value) -> Value:
    """The inverse of `split_coefficient`, for a nonzero coefficient."""
    if type(monomial) is int:
        return coefficient
    return monomial if coefficient == 1 else Product(coefficient, factors_of(monomial))


def factor(base: Value, exponent: Rational) -> Value:
    """One item of `Product.factors` as a value."""
    return base if exponent == 1 else Power(base, exponent)


def make_sum(terms: dict[Value, Number]) -> Value:
    """The sum of canonical monomials, whose coefficients may be zero. It takes over the dictionary."""
    inexact = Float in map(type, terms.values())
    if not all(terms.values()):
        terms = {monomial: coefficient for monomial, coefficient in terms.items() if coefficient}
    if not terms:
        return Float(Decimal(0)) if inexact else 0
    if inexact and _BASIS.issuperset(terms):
        terms = {unit: c if type(c) is Float else to_float(c) for unit, c in terms.items()}
    if len(terms) == 1:
        ((monomial, coefficient),) = terms.items()
        return term(coefficient, monomial)
    return Sum(terms)


def factors_of(monomial: Value) -> dict[Value, Rational]:
    """The bases and rational exponents of a product without its coefficient. Do not change the result."""
    if type(monomial) is Product:
        return monomial.factors
    if type(monomial) is Power and monomial.exponent.__class__ in RATIONALS:
        return {monomial.base: monomial.exponent}
    return {} if type(monomial) is int else {monomial: 1}


def powers_in(value: Value) -> Iterator[tuple[Value, Rational]]:
    """Each base with its exponent, from every term of a scalar."""
    return (power for monomial in terms_of(value) for power in factors_of(monomial).items())
