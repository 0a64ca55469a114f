"""Estimates of how large a result will be, checked against the limits before FLINT is asked for it."""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import fmpq, fmpq_mat, fmpq_mpoly

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.sparse_growth import sampled_bits
from qlang.support.limits import LEAST, check_size
from qlang.terms.monomials import factors_of, powers_in
from qlang.terms.values import CONSTANTS, Name, PolynomialSum, Product, Sum, Value, names_of

_WORD = 64
_SAMPLE = 50
# So many products of terms fit in memory even if no two of them combine.
_SAFE_PRODUCTS = 10**6


def bits_in(value: Value) -> int:
    """About how many bits the exact coefficients of a scalar take."""
    if type(value) is int:
        return value.bit_length()
    if type(value) is fmpq:
        return value.height_bits()
    if type(value) is PolynomialSum:
        return (value.polynomial.degree() + 1) * value.polynomial.height_bits()
    if type(value) is Sum:
        return sum(map(bits_in, value.terms.values()))
    return bits_in(value.coefficient) if type(value) is Product else 0


def usual_bits(entries: Sequence[Value]) -> int:
    """The mean of `bits_in` over a sample."""
    sample = entries[:: len(entries) // _SAMPLE + 1]
    return sum(map(bits_in, sample)) // max(len(sample), 1)


def _check_polynomial(degree: int, bits: int, *factors: QuaternionPolynomial) -> None:
    check_size("degree", degree)
    check_size("bits in a number", bits)
    parts = 1 if all(p.is_real() for p in factors) else 2 if all(p.is_complex() for p in factors) else 4
    check_size("bits in a polynomial", parts * (degree + 1) * bits)


def check_long_polynomial(degree: int) -> None:
    """For one whose coefficients have about as many bits as it has terms, as binomials and factorials do."""
    check_size("degree", degree)
    check_size("bits in a polynomial", degree**2)


def check_product(a: QuaternionPolynomial, b: QuaternionPolynomial) -> None:
    """Refuses a*b if its degree or its coefficients would pass the limits."""
    _check_polynomial(a.degree() + b.degree(), a.height_bits() + b.height_bits(), a, b)


def check_power(p: QuaternionPolynomial, exponent: int) -> None:
    """Refuses the power if its degree or its coefficients would pass the limits."""
    # Each factor multiplies the coefficients by at most the sum of the moduli of its own.
    denominator = math.lcm(*[int(part.denom()) for part in p.parts])
    total = sum(abs(int(c)) for part in p.parts for c in (part * denominator).numer().coeffs())
    bits = int(math.log2(max(total, denominator)) * 1024) * exponent // 1024
    _check_polynomial(p.degree() * exponent, bits, p)


def check_power_of_sum(base: Sum, exponent: int, pairwise: bool = False) -> None:
    """Refuses a power whose terms are certainly too many. `pairwise` counts the products of the last squaring."""
    if exponent < 20 or len(base.terms) > _SAMPLE:
        return
    monomials = [factors_of(monomial) for monomial in base.terms]
    free = {part for factors in monomials for part in factors if names_of(part) - CONSTANTS and type(part) is not Sum}
    steps = [factors.get(part, 0) - monomials[0].get(part, 0) for factors in monomials for part in free]
    dimension = fmpq_mat(len(monomials), len(free), steps).rank()
    # Halved, since with quaternion coefficients the odd terms can cancel.
    terms = math.comb(exponent // 2 + dimension, dimension)
    check_size("terms", terms * terms if pairwise else terms)


def check_product_of_sums(factors: Sequence[Value]) -> None:
    """Polynomials with no variable in common give every product of their terms."""
    if len(factors) < 3:
        return
    count, seen = 1, set[Value]()
    for factor in factors:
        if type(factor) is Sum:
            parts = {part for part, _ in powers_in(factor)}
            if seen.isdisjoint(parts) and all(isinstance(part, Name) for part in parts):
                count *= len(factor.terms)
                seen |= parts
    check_size("terms", count)


def check_dense_degree(*polynomials: fmpq_mpoly) -> None:
    """Divisions, gcds and factoring write out the missing terms of a sum."""
    for p in polynomials:
        if len(p) > 1:
            check_size("degree", int(max(p.degrees())))


def check_exponents(*polynomials: fmpq_mpoly) -> None:
    """Past a machine word python-flint fails to factor even a monomial, and its gcd is silently 0."""
    for p in polynomials:
        if (degree := int(max(p.degrees()))).bit_length() >= _WORD:
            check_size("degree", degree)


def check_divided(*polynomials: fmpq_mpoly) -> None:
    """Dividing by a sum fills the quotient, even if the dividend has one term."""
    if any(len(p) > 1 for p in polynomials):
        check_size("degree", max(int(max(p.degrees())) for p in polynomials))


def _height(p: fmpq_mpoly) -> int:
    return max(c.height_bits() for c in p.coeffs()) if len(p) <= _SAMPLE else sampled_bits(p)


def _monomial_count(factors: Sequence[tuple[fmpq_mpoly, int]]) -> int:
    """How many monomials the degrees of a product of powers leave room for."""
    count = factors[0][0].context().nvars()
    degrees = [sum(int(p.degrees()[n]) * exponent for p, exponent in factors) for n in range(count)]
    low = sum(int(min(map(sum, p.monoms()))) * exponent for p, exponent in factors if len(p) * count < _SAFE_PRODUCTS)
    high = sum(int(p.total_degree()) * exponent for p, exponent in factors)
    used = max(count - degrees.count(0), 1)
    return min(math.prod(n + 1 for n in degrees), math.comb(high + used, used) - math.comb(low - 1 + used, used))


def checked_power(p: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
    """p^exponent, or an error if its estimated size passes the limits."""
    if exponent > 1 and not p.is_zero():
        terms = 1 if len(p) == 1 else _monomial_count([(p, exponent)])
        if min(len(p), exponent) <= 1000:
            terms = min(terms, math.comb(len(p) + exponent - 1, exponent))
        check_size("terms", terms)
        check_size("bits in a polynomial", terms * (_height(p) + len(p).bit_length() - 2) * exponent)
    return p**exponent


def checked_product(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    """Where no bound shows that the product is small, it is built in pieces and measured on the way."""
    if (products := len(a) * len(b)) <= LEAST or a.is_one() or b.is_one():
        return a * b
    bits = _height(a) + _height(b)
    if products <= _SAFE_PRODUCTS or (products := _monomial_count([(a, 1), (b, 1)])) <= _SAFE_PRODUCTS:
        check_size("bits in a polynomial", products * bits)
        return a * b
    a, b = sorted((a, b), key=len)
    context, terms, step = a.context(), list(a.terms()), _SAFE_PRODUCTS // len(b) + 1
    total = context.constant(0)
    for start in range(0, len(terms), step):
        check_size("bits in a polynomial", max(len(total), _SAFE_PRODUCTS) * bits)
        total += context.from_dict(dict(terms[start : start + step])) * b
        check_size("terms", len(total))
    return total
