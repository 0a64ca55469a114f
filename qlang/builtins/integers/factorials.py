"""Factorials, binomial coefficients, and the numbers of Bernoulli and Euler."""

from __future__ import annotations

from flint import fmpq, fmpq_poly, fmpz

from qlang.builtins.integers.arguments import are_integers, require_nonnegative
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError, division_by_zero
from qlang.support.limits import check_size
from qlang.symbolic.functions.factorials import check_factorial_size, polynomial_at
from qlang.symbolic.integers.arrangements import integer_binomial, integer_factorial
from qlang.terms import arithmetic
from qlang.terms.monomials import is_quaternion_number
from qlang.terms.numbers import exact_value, rational, to_float
from qlang.terms.numeric import floats
from qlang.terms.values import INFINITY, NUMBERS, PI, Value, has_j_or_k, inert


@builtin("factorial(n)", {"20!, 3.5!": "2432902008176640000, 11.63172840"})
def factorial(n: Scalar) -> Value:
    """n!, the product of 1 to n. For a float it is GAMMA(n + 1)."""
    if type(n) is int:
        if n < 0:
            raise division_by_zero()
        return integer_factorial(n)
    if floats.is_float_number(n) and (number := floats.try_float(inert("factorial", n))) is not None:
        return number
    return n if n is INFINITY else inert("factorial", n)


@builtin("doublefactorial(n)", {"doublefactorial(7), doublefactorial(8), doublefactorial(-1)": "105, 384, 1"})
def double_factorial(n: Scalar) -> Value:
    """n*(n - 2)*(n - 4)*..., down to 1 or 2."""
    if not are_integers(n):
        return inert("doublefactorial", n)
    half = n // 2
    if n < 0:
        if n % 2 == 0:
            raise division_by_zero()
        return arithmetic.divide(n if half % 2 else -n, -double_factorial(-n))
    even = integer_factorial(half) << half
    return int(fmpz(integer_factorial(n)) // even) if n % 2 else even


def _half_factorial(x: fmpq) -> Value:
    """x!/sqrt(Pi), for half an odd integer."""
    return arithmetic.divide(double_factorial(int(x.p)), arithmetic.power(2, int(x.ceil())))


@builtin(
    "binomial(n, r)",
    {"binomial(10, 3), binomial(1/2, 2), binomial(-3, 2)": "120, -1/8, 6", "binomial(n, 1)": "n"},
    quaternions="computes",
)
def binomial(n: Scalar, r: Scalar) -> Value:
    """The binomial coefficient, GAMMA(n + 1)/(GAMMA(r + 1)*GAMMA(n - r + 1)) or its limit."""
    if type(n) is int and type(r) is int:
        return integer_binomial(n, r)
    if has_j_or_k(r):
        raise QlangError("the second argument must not have a j or k part, but received %1", r)
    for lower in (r, arithmetic.subtract(n, r)):
        if type(lower) is int and (lower in (0, 1) or is_quaternion_number(n)):
            if lower < 0:
                return 0
            if not floats.is_float_number(n) or lower < 2:
                divisor = integer_factorial(lower)
                falling = arithmetic.multiply_all([arithmetic.subtract(n, step) for step in range(lower)])
                return arithmetic.divide(falling, divisor)
        elif type(lower) is int and lower < 0 and lower is r:
            return 0
    if type(n) is int and type(r) is fmpq and r.q == 2:
        return arithmetic.divide(
            factorial(n), arithmetic.multiply_all([_half_factorial(r), _half_factorial(n - r), PI])
        )
    call = inert("binomial", n, r)
    if floats.is_float_number(n) or floats.is_float_number(r):
        if type(n) in NUMBERS and type(r) in NUMBERS and all(type(exact_value(x)) is int for x in (n, r)):
            return to_float(integer_binomial(int(exact_value(n)), int(exact_value(r))))
        return call if (number := floats.try_float(call)) is None else number
    return call


def _check_polynomial_size(n: int) -> None:
    check_size("bits in a polynomial", n * n * n.bit_length())


@builtin(
    "bernoulli(n, x)",
    {"bernoulli(1), bernoulli(12)": "-1/2, -691/2730", "bernoulli(2, x)": "x^2 - x + 1/6"},
    quaternions="computes",
)
def bernoulli(n: Scalar, x: Scalar | None = None) -> Value:
    """The n-th Bernoulli number, or the Bernoulli polynomial at x."""
    if not are_integers(n):
        return inert("bernoulli", n, () if x is None else x)
    require_nonnegative(n)
    if x is None and n > 1 and n % 2:
        return 0
    check_factorial_size(n)
    if x is None:
        return rational(fmpq.bernoulli(n))
    _check_polynomial_size(n)
    return polynomial_at(fmpq_poly.bernoulli_poly(n), x)


@builtin("euler(n, x)", {"euler(6)": "-61", "euler(2, x)": "x^2 - x"}, quaternions="computes")
def euler(n: Scalar, x: Scalar | None = None) -> Value:
    """The n-th Euler number, or the Euler polynomial at x."""
    if not are_integers(n):
        return inert("euler", n, () if x is None else x)
    require_nonnegative(n)
    if x is None and n % 2:
        return 0
    check_factorial_size(n)
    if x is None:
        return int(fmpz.euler_number(n))
    _check_polynomial_size(n)
    return polynomial_at(fmpq_poly.euler_poly(n), x)
