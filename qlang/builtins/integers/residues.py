"""Orders, roots, logarithms and quadratic symbols modulo an integer."""

from __future__ import annotations

import math
from itertools import islice

from flint import fmpz

from qlang.builtins.integers.arguments import are_integers, require_positive, waiting_call
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Natural, Positive, Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.integers.primes import is_prime, prime_factors
from qlang.symbolic.integers.residues import (
    modular_logarithm,
    modular_roots,
    order_modulo,
    primitive_roots,
    roots_modulo_prime_power,
)
from qlang.terms.values import FAIL, Value


def _or_error(value: Value, message: str, *values: Value) -> Value:
    if value is FAIL:
        raise QlangError(message, *values)
    return value


@builtin("numtheory:-order(a, n)", {"numtheory:-order(37, 1000), numtheory:-order(2, 4)": "100, FAIL"})
def order(a: Scalar, n: Scalar) -> Value:
    """The least positive m with a^m = 1 modulo n, or FAIL."""
    if not are_integers(a, n):
        return waiting_call("numtheory", "order", a, n)
    require_positive(n)
    return order_modulo(a, n) if math.gcd(a, n) == 1 else FAIL


@builtin("NumberTheory:-MultiplicativeOrder(a, n)", {"NumberTheory:-MultiplicativeOrder(2, 7)": "3"})
def multiplicative_order(a: Scalar, n: Scalar) -> Value:
    """The least positive m with a^m = 1 modulo n."""
    if not are_integers(a, n):
        return waiting_call("NumberTheory", "MultiplicativeOrder", a, n)
    return _or_error(order(a, n), "the arguments, %1 and %2, are not coprime", a, n)


@builtin("numtheory:-primroot(g, n)", {"numtheory:-primroot(41), numtheory:-primroot(6, 41)": "6, 7"})
def first_primitive_root(g: Natural, n: Positive | None = None) -> Value:
    """The least primitive root modulo n, or the least above g; FAIL if there is none."""
    return next(primitive_roots(g, 0) if n is None else primitive_roots(n, g), FAIL)


@builtin("NumberTheory:-PrimitiveRoot(n, greaterthan = g, ith = m)", {"NumberTheory:-PrimitiveRoot(7, ith = 2)": "5"})
def primitive_root(n: Positive, *, greaterthan: Natural = 0, ith: Positive = 1) -> Value:
    """The least generator of the units modulo n, or the m-th one above g."""
    found = next(islice(primitive_roots(n, greaterthan), min(ith - 1, n), None), FAIL)
    return _or_error(found, "there is no such primitive root modulo %1", n)


@builtin("numtheory:-mroot(x, r, n)", {"numtheory:-mroot(5, 3, 13), numtheory:-mroot(2, 3, 13)": "7, FAIL"})
def root_or_fail(x: int, r: Positive, n: Positive) -> Value:
    """The least y with y^r = x modulo n, or FAIL."""
    return next(iter(modular_roots({r: 1, 0: -x}, n)), FAIL)


@builtin("numtheory:-msqrt(x, n)", {"numtheory:-msqrt(3, 11)": "5"})
def square_root_or_fail(x: int, n: Positive) -> Value:
    """The least y with y^2 = x modulo n, or FAIL."""
    return root_or_fail(x, 2, n)


@builtin("NumberTheory:-ModularRoot(x, r, n)", {"NumberTheory:-ModularRoot(5, 3, 13)": "7"})
def modular_root(x: int, r: Positive, n: Positive) -> Value:
    """The least y with y^r = x modulo n."""
    return _or_error(root_or_fail(x, r, n), "%1 has no root of order %2 modulo %3", x, r, n)


@builtin("NumberTheory:-ModularSquareRoot(x, n)", {"NumberTheory:-ModularSquareRoot(3, 11)": "5"})
def modular_square_root(x: int, n: Positive) -> Value:
    """The least y with y^2 = x modulo n."""
    return modular_root(x, 2, n)


@builtin(
    "NumberTheory:-QuadraticResidue(a, n)", {"NumberTheory:-QuadraticResidue(2, 15)": "-1"}, also="numtheory:-quadres"
)
def quadratic_residue(a: Scalar, n: Scalar) -> Value:
    """1 if a is a square modulo n, and otherwise -1."""
    if not are_integers(a, n):
        return waiting_call("NumberTheory", "QuadraticResidue", a, n)
    require_positive(n)
    return 1 if all(roots_modulo_prime_power({2: 1, 0: -a}, p, e) for p, e in prime_factors(n)) else -1


@builtin("numtheory:-mlog(x, base, n)", {"numtheory:-mlog(9, 4, 11)": "3"}, also="numtheory:-index")
def logarithm_or_fail(x: int, base: int, n: Positive) -> Value:
    """The least y with base^y = x modulo n, or FAIL."""
    return FAIL if (found := modular_logarithm(x, base, n)) is None else found


@builtin("NumberTheory:-ModularLog(x, base, n)", {"NumberTheory:-ModularLog(3, 2, 19)": "13"})
def logarithm(x: int, base: int, n: Positive) -> Value:
    """The least y with base^y = x modulo n."""
    return _or_error(logarithm_or_fail(x, base, n), "%1 is not a power of %2 modulo %3", x, base, n)


@builtin("NumberTheory:-KroneckerSymbol(a, n)", {"NumberTheory:-KroneckerSymbol(5, 12)": "-1"})
def kronecker_symbol(a: Scalar, n: Scalar) -> Value:
    """The Jacobi symbol, extended to every integer n."""
    if not are_integers(a, n):
        return waiting_call("NumberTheory", "KroneckerSymbol", a, n)
    if not n:
        return int(abs(a) == 1)
    twos = (n & -n).bit_length() - 1
    at_two = 1 if not twos else 0 if a % 2 == 0 else -1 if twos % 2 and a % 8 in (3, 5) else 1
    odd = abs(n) >> twos
    return (-1 if a < 0 and n < 0 else 1) * at_two * int(fmpz(a % odd).jacobi(odd))


@builtin("NumberTheory:-JacobiSymbol(a, n)", {"NumberTheory:-JacobiSymbol(2, 15)": "1"}, also="numtheory:-jacobi")
def jacobi_symbol(a: Scalar, n: Scalar) -> Value:
    """The product of the Legendre symbols of a for the prime factors of n. An even n gives the Kronecker symbol."""
    if not are_integers(a, n):
        return waiting_call("NumberTheory", "JacobiSymbol", a, n)
    require_positive(n)
    return kronecker_symbol(a, n)


@builtin("NumberTheory:-LegendreSymbol(a, p)", {"NumberTheory:-LegendreSymbol(3, 7)": "-1"}, also="numtheory:-legendre")
def legendre_symbol(a: Scalar, p: Scalar) -> Value:
    """0 if the prime p divides a, 1 if a is another square modulo p, and otherwise -1."""
    if not are_integers(a, p):
        return waiting_call("NumberTheory", "LegendreSymbol", a, p)
    if not is_prime(p):
        raise QlangError("the second argument must be a prime, but received %1", p)
    return a % 2 if p == 2 else kronecker_symbol(a, p)
