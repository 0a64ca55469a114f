"""Terms as quaternion polynomials over a real denominator, in one variable, and back."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq, fmpq_poly

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial, common_divisor
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import expansion
from qlang.terms.convert import univariate
from qlang.terms.monomials import factors_of, split_coefficient
from qlang.terms.values import Power, Product, Sum, Value

# Numerators over one denominator.
Quotients = tuple[list[QuaternionPolynomial], fmpq_poly]


def rational_function(numerator: QuaternionPolynomial, denominator: fmpq_poly, variable: Value | None) -> Value:
    """In lowest terms, and with integer coefficients, as `normal` writes it."""
    parts = [*numerator.parts, denominator]
    common = common_divisor(denominator, numerator.parts)
    if not common.is_one():
        parts = [part // common for part in parts]
    if parts[-1].degree() == 0:
        return univariate.from_polynomial(QuaternionPolynomial(*[part / parts[-1][0] for part in parts[:4]]), variable)
    content = reduce(fmpq.gcd, [fmpq(part.numer().content(), part.denom()) for part in parts])
    *top, bottom = (part / content for part in parts)
    return expansion.quotient(
        *(univariate.from_polynomial(QuaternionPolynomial(*p), variable) for p in (top, [bottom]))
    )


def _read_quotient(reader: univariate.PolynomialReader, value: Value) -> tuple[QuaternionPolynomial, fmpq_poly] | None:
    """Only the forms that `rational_function` writes, and polynomials."""
    factors = factors_of(value) if isinstance(value, Product | Power) else {}
    below = [base for base, exponent in factors.items() if exponent == -1 and isinstance(base, Sum)]
    if len(below) != 1:
        return None if (polynomial := reader.read(value)) is None else (polynomial, fmpq_poly(1))
    above = [monomials.factor(*item) for item in factors.items() if item[0] is not below[0]]
    numerator = arithmetic.multiply_all([split_coefficient(value)[0], *above])
    top, bottom = reader.read(numerator), reader.read(below[0])
    return None if top is None or bottom is None or not bottom.is_real() else (top, bottom.parts[0])


def over_one_denominator(reader: univariate.PolynomialReader, values: Sequence[Value]) -> Quotients | None:
    """The numerators over the least common real denominator, or None if a value cannot be read."""
    quotients = []
    for value in values:
        if (quotient := _read_quotient(reader, value)) is None:
            return None
        quotients.append(quotient)
    common = reduce(lambda a, b: a * (b // a.gcd(b)), [bottom for _, bottom in quotients], fmpq_poly(1))
    return [top if bottom == common else top * (common // bottom) for top, bottom in quotients], common
