"""Estimates of a result's size, made before FLINT is called, since FLINT ends the process when memory runs out.

Each estimate goes to `size_guard`, which may refuse it. Upper bounds would refuse structured input whose results are
small. So where a bound is high, a small part of the problem is solved, and its growth is extrapolated.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mat

# Receives a kind of size and a size, and raises an exception to refuse. Without one nothing is refused.
size_guard: ContextVar[Callable[[str, int], None]] = ContextVar("size guard", default=lambda kind, size: None)

# A result with fewer bits is not worth an estimate.
SMALL_BITS = 10**6
_SAMPLE_BITS = 10**8
WORD = 64
_SHORT, _LONGEST_SAMPLE = 32, 1000


def expect(kind: str, size: int) -> None:
    """Report a coming size, such as ("terms", 10**6), to the guard, which raises an exception if it is too large."""
    size_guard.get()(kind, size)


def expect_polynomial(length: int, bits: int) -> None:
    """Report a polynomial with `length` coefficients of `bits` bits each."""
    expect("bits in a number", bits)
    expect("bits in a polynomial", length * bits)


def height_bits(p: fmpq_poly) -> int:
    """The bits of the largest integer that FLINT stores for p: a numerator, or the common denominator."""
    return max(p.numer().height_bits(), p.denom().bit_length())


def quotient(f: fmpq_poly, g: fmpq_poly, parts: int = 1) -> fmpq_poly:
    """f div g, after reporting its size if it is long. `parts` such quotients make up the caller's result."""
    if f.degree() - g.degree() > _SHORT:
        expect_quotient(f, g, parts)
    return f // g


def expect_quotient(f: fmpq_poly, g: fmpq_poly, parts: int = 1) -> None:
    """Report the size of f div g. If its first terms outgrow f, the others will grow at the same rate."""
    length, rate = f.degree() - g.degree(), height_bits(g)
    if g.degree() < 1 or length <= _SHORT or length * length * rate < SMALL_BITS:
        return
    sample = max(min(length // 10, _LONGEST_SAMPLE, math.isqrt(_SAMPLE_BITS // rate)), 4)
    top = f.right_shift(length - sample) // g
    growth = height_bits(top) - height_bits(f) - rate - WORD
    expect_polynomial(parts * length, max(growth, 0) * length // sample // 2)


def expect_cofactors(f: fmpq_poly, g: fmpq_poly, common_degree: int) -> None:
    """Report the size of the cofactors in Bezout's identity, given the degree of the gcd.

    They grow with each step of Euclid's algorithm, and its first steps need only the top coefficients.
    """
    g, f = sorted((f, g), key=fmpq_poly.degree)
    expect_quotient(f, g)
    if (steps := g.degree() - common_degree) > 10 * _SHORT:
        unused = g.degree() - _SHORT
        top = g.right_shift(unused)
        _, cofactor, _ = (f.right_shift(unused) % top).xgcd(top)
        expect_polynomial(steps, max(height_bits(cofactor) - WORD, 0) * steps // _SHORT // 2)


def expect_minors(matrix: fmpq_mat | fmpz_mat, count: int) -> None:
    """Report a result of `count` numbers, each as long as a largest minor, as estimated from a small leading one."""
    size = min(matrix.nrows(), matrix.ncols())
    if size < 2:
        return
    bits = max(fmpq(matrix[n, n // 2]).height_bits() for n in (0, size // 2, size - 1))
    if count * size * (bits + size.bit_length()) < _SAMPLE_BITS:
        return
    sample = max(size // 8, 1)
    minor = fmpq_mat([[matrix[row, column] for column in range(sample)] for row in range(sample)]).det()
    bits = max(minor.height_bits() - WORD, 0) * size // sample
    expect("bits in a number", bits)
    expect("bits in a matrix", count * bits)


def expect_echelon_form(matrix: fmpq_mat) -> None:
    """Report the size of the reduced echelon form, whose entries outside the pivot columns are quotients of minors."""
    expect_minors(matrix, matrix.nrows() * max(matrix.ncols() - matrix.nrows(), 0))


def expect_factoring(p: Any) -> None:
    """Report the memory for factoring: FLINT keeps about sqrt(n) polynomials for a squarefree part of degree n."""

    def work(part: Any) -> list[int]:
        """For each variable that FLINT may choose as the main one."""
        degrees = map(int, part.degrees()) if hasattr(part, "degrees") else [part.degree()]
        return [WORD // 2 * n * math.isqrt(n) for n in degrees if n > 0] or [0]

    if max(work(p)) > _SAMPLE_BITS:
        expect("bits of work", max(min(work(part)) for part, _ in p.factor_squarefree()[1]))


def expect_zeros(degree: int) -> None:
    """Report the work of isolating all zeros, each of which takes about as many bits as there are zeros."""
    expect("bits of work", degree**2)
