"""Factorials, and the polynomials of Bernoulli and Euler."""

from __future__ import annotations

import math

from flint import fmpq_poly

from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.numbers import rational
from qlang.terms.values import Value, symbol

EULER = symbol("gamma")


def factorial(n: int) -> int:
    """n!, or an error if it would pass the limit on the size of numbers."""
    check_size("bits in a number", n * n.bit_length())
    return math.factorial(n)


def check_factorial_size(n: int) -> None:
    """For a result of about the size of n!."""
    check_size("bits in a number", n * max(n.bit_length() - 2, 1))


def polynomial_at(polynomial: fmpq_poly, x: Value) -> Value:
    """The polynomial at any term, as a sum of powers of that term."""
    terms = [
        arithmetic.multiply(rational(c), arithmetic.power(x, n) if n else 1) for n, c in enumerate(polynomial.coeffs())
    ]
    return arithmetic.add_all(terms)
