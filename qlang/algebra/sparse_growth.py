"""The estimates of `growth.py` for FLINT's sparse polynomials in several variables."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

from flint import fmpq, fmpq_mpoly, nmod_poly

from qlang.algebra.growth import SMALL_BITS, WORD, expect, expect_polynomial

_Terms = Mapping[tuple[int, ...], int]

_PRIME, _POINT = 2**61 - 1, 1_234_567_891_011
_FEW_TERMS, _LOW_DEGREE, _SMALL_BOX = 1000, 64, 10**6


def sampled_bits(p: Any) -> int:
    """The height of the rational coefficients of a polynomial in several variables, from three of them."""
    sample = (p.coefficient(n) for n in (0, len(p) // 2, len(p) - 1)) if p else ()
    return max((int(c.height_bits()) for c in sample if isinstance(c, fmpq)), default=0)


def held_bits(polynomials: Iterable[Any]) -> int:
    """An estimate of the memory that the polynomials take. Each exponent takes at least a byte."""
    return sum(len(p) * (2 * WORD + 8 * p.context().nvars() + sampled_bits(p)) for p in polynomials)


def expect_held(polynomials: Iterable[Any], times: int = 1) -> None:
    """Report `times` the memory of the polynomials, which an algorithm holds all at once."""
    expect("bits of work", held_bits(polynomials) * times)


def expect_filling(quotient: Any, rest: Any, first_bits: int, times: int) -> None:
    """Report the final size of a division whose quotient is expected to become `times` as long as it is now.

    `rest` is what remains of the dividend, whose coefficients had `first_bits` bits at the start.
    """
    expect_held([quotient, rest], times)
    expect_polynomial(len(quotient) * times, max(sampled_bits(rest) - first_bits - WORD, 0) * times // 2)


def expect_resultant(f: Any, g: Any, variable: int) -> None:
    """Report the size of the resultant in the variable, from bounds on the terms of Sylvester's determinant."""
    m, n = int(f.degrees()[variable]), int(g.degrees()[variable])
    if min(m, n) < 1:
        return
    degrees = [int(n * a + m * b) for a, b in zip(f.degrees(), g.degrees(), strict=True)]
    degrees = [degree for position, degree in enumerate(degrees) if degree and position != variable]
    bits = n * max(sampled_bits(f) - 1, 0) + m * max(sampled_bits(g) - 1, 0)
    terms = math.prod(degree + 1 for degree in degrees)
    if terms * (bits + WORD) < SMALL_BITS or f.gcd(g).degrees()[variable] > 0:
        return
    (f_terms, f_degree), (g_terms, g_degree) = (_coefficient_shape(p, variable) for p in (f, g))
    terms = min(terms, math.comb(n * f_degree + m * g_degree + len(degrees), len(degrees)))
    if max(min(f_terms, n), min(g_terms, m)) <= _FEW_TERMS:
        terms = min(terms, math.comb(f_terms + n - 1, n) * math.comb(g_terms + m - 1, m))
    # With each variable, the true terms fill less of the room that these bounds leave.
    terms >>= len(degrees)
    expect("terms", terms)
    expect_polynomial(terms, bits)


def _coefficient_shape(p: Any, variable: int) -> tuple[int, int]:
    """How many monomials the coefficients have among them, and their highest total degree."""
    monomials = {(*m[:variable], *m[variable + 1 :]) for m in p.monoms()}
    return len(monomials), int(max(map(sum, monomials)))


def expect_cancelling(a: Any, b: Any) -> None:
    """Report the size of a and b divided by their gcd, since FLINT's gcd builds those quotients too.

    They can be far longer than a and b, as (x^n - 1)/(x - 1) is.
    """
    if not (1 < len(a) <= _FEW_TERMS and 1 < len(b) <= _FEW_TERMS):
        return
    for top, bottom in ((a, b), (b, a)):
        if top.total_degree() > _LOW_DEGREE and math.prod(int(n) + 1 for n in top.degrees()) > _SMALL_BOX:
            expect("degree", int(max(*top.degrees(), *bottom.degrees())))
            expect("terms", _cancelled_terms(_residues(top), _residues(bottom), top.context().nvars()))


def _residues(p: Any) -> _Terms:
    """The terms with coefficients to be read modulo _PRIME. Elements of GF(p) count as the integers nearest to 0."""
    if isinstance(p, fmpq_mpoly):
        return {tuple(map(int, m)): int(c.p) * pow(int(c.q), _PRIME - 2, _PRIME) for m, c in p.terms()}
    half = (modulus := int(p.context().modulus())) // 2
    return {tuple(map(int, m)): (int(c) + half) % modulus - half for m, c in p.terms()}


def _cancelled_terms(top: _Terms, bottom: _Terms, count: int) -> int:
    """Estimate the terms of top/gcd: those in the first variable, times the estimate for its leading coefficient."""
    total = 1
    for variable in range(count):
        f, g = _image(top, variable), _image(bottom, variable)
        if f and g and (common := f.gcd(g)).degree() > 0:
            total *= sum(map(bool, (f // common).coeffs()))
        top, bottom = _leading(top, variable), _leading(bottom, variable)
    return total


def _image(terms: _Terms, variable: int) -> nmod_poly:
    """The polynomial in this variable, modulo _PRIME, with fixed values put in for the later variables."""
    image = nmod_poly([], _PRIME)
    for exponents, coefficient in terms.items():
        later = enumerate(exponents[variable + 1 :], variable)
        value = math.prod((pow(_POINT + n, e, _PRIME) for n, e in later if e), start=coefficient)
        image[exponents[variable]] += value % _PRIME
    return image


def _leading(terms: _Terms, variable: int) -> _Terms:
    degree = max(exponents[variable] for exponents in terms)
    return {exponents: c for exponents, c in terms.items() if exponents[variable] == degree}
