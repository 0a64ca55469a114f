"""Short forms of rational functions."""

from __future__ import annotations

from qlang.symbolic.inspection import size_of
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.convert.size_estimates import check_dense_degree, check_exponents
from qlang.terms.monomials import is_quaternion_number
from qlang.terms.numbers import rational
from qlang.terms.values import (
    INFINITY,
    REAL,
    Name,
    PolynomialSum,
    Power,
    Product,
    Sum,
    Unit,
    Value,
    names_of,
    visible_field_of,
)


def is_rational_function(value: Value) -> bool:
    """Whether the value is built from names, units and numbers by +, * and integer powers."""
    if type(value) is PolynomialSum:
        return isinstance(value.variable, Name)
    if isinstance(value, Sum):
        return all(map(is_rational_function, value.terms))
    if type(value) is Product:
        return all(type(count) is int and is_rational_function(base) for base, count in value.factors.items())
    if type(value) is Power:
        return type(value.exponent) is int and is_rational_function(value.base)
    return isinstance(value, Name | Unit) or is_quaternion_number(value)


def factor_pairs(value: Value, squarefree: bool = False) -> list[tuple[Value, int]]:
    """The factors over Q with their exponents, which are negative in the denominator. Constants are among them."""
    kernels = Kernels([value])
    found: list[tuple[Value, int]] = []
    for polynomial, sign in zip(kernels.fraction(value), (1, -1), strict=True):
        check_dense_degree(polynomial)
        if not squarefree:
            check_exponents(polynomial)
        content, factors = polynomial.factor_squarefree() if squarefree else polynomial.factor()
        found += [(rational(content), sign), *[(kernels.write(base), sign * int(count)) for base, count in factors]]
    return found


def factored(value: Value, squarefree: bool = False) -> Value:
    """The product of `factor_pairs`."""
    return arithmetic.multiply_all([arithmetic.power(*item) for item in factor_pairs(value, squarefree)])


def tidy(value: Value) -> Value:
    """The normal form, with repeated factors kept together where that is shorter."""
    if INFINITY in names_of(value):
        return value
    normal = expansion.normal(value)
    if visible_field_of(value) != REAL or not isinstance(normal, Sum | Product | Power) or Kernels([normal]).inexact:
        return normal
    if isinstance(value, Sum) and isinstance(normal, Sum):
        return normal
    return min(normal, factored(normal, squarefree=True), key=size_of)
