"""Orders, roots, logarithms and quadratic symbols modulo an integer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import islice, product

from flint import fmpz, fmpz_mod_poly_ctx

from qlang.builtins.integers.arguments import are_integers, require_positive, waiting_call
from qlang.builtins.integers.division import chinese_remainder
from qlang.builtins.integers.divisors import carmichael_of, totient_of
from qlang.builtins.integers.primes import is_prime, prime_factors
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Natural, Positive, Scalar
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.values import FAIL, Value


def _roots_modulo_prime_power(terms: Mapping[int, int], prime: int, exponent: int) -> list[int]:
    reduced: dict[int, int] = {}
    for degree, coefficient in terms.items():
        # Fermat's theorem keeps the degree below the prime.
        low = degree and (degree - 1) % (prime - 1) + 1
        reduced[low] = reduced.get(low, 0) + coefficient
    check_size("degree", top := max(reduced, default=0))
    polynomial = fmpz_mod_poly_ctx(prime)([reduced.get(degree, 0) for degree in range(top + 1)])
    if polynomial.is_zero():
        check_size("terms", prime)
    roots = list(range(prime)) if polynomial.is_zero() else [int(root) for root, _ in polynomial.roots()]
    for level in range(1, exponent):
        step, lifted = prime**level, []
        for root in roots:
            error = sum(c * pow(root, d, step * prime) for d, c in terms.items()) // step % prime
            if slope := sum(c * d * pow(root, d - 1, prime) for d, c in terms.items() if d) % prime:
                lifted.append(root + step * (-error * pow(slope, -1, prime) % prime))
            elif not error:
                check_size("terms", len(lifted) + prime)
                lifted += range(root, step * prime, step)
        roots = lifted
    return roots


def modular_roots(terms: Mapping[int, int], modulus: int) -> list[int]:
    """All zeros, ascending, of the polynomial with these coefficients by degree."""
    factors = prime_factors(modulus)
    local = [_roots_modulo_prime_power(terms, prime, exponent) for prime, exponent in factors]
    check_size("terms", math.prod(map(len, local)))
    moduli = [prime**exponent for prime, exponent in factors]
    return sorted(chinese_remainder(residues, moduli) or 0 for residues in product(*local))


def order_of(a: int, n: int) -> int:
    order = carmichael_of(n)
    for prime, _ in prime_factors(order):
        while order % prime == 0 and pow(a, order // prime, n) == 1:
            order //= prime
    return order


def _logarithm_in_prime_order(x: int, base: int, order: int, n: int) -> int | None:
    """Baby steps and giant steps."""
    check_size("terms", width := math.isqrt(order) + 1)
    steps: dict[int, int] = {}
    power = 1
    for exponent in range(width):
        steps.setdefault(power, exponent)
        power = power * base % n
    stride = pow(power, -1, n)
    for giant in range(width):
        if x in steps:
            return giant * width + steps[x]
        x = x * stride % n
    return None


def modular_logarithm(x: int, base: int, n: int) -> int | None:
    """The least y with base^y = x modulo n, by Pohlig and Hellman."""
    shift, scale = 0, 1
    while (x - scale) % n and (common := math.gcd(base, n)) > 1:
        if x % common:
            return None
        x, n, scale, shift = x // common, n // common, scale * (base // common), shift + 1
    if (x - scale) % n == 0:
        return shift
    x, order = x * pow(scale, -1, n) % n, order_of(base, n)
    found, known = 0, 1
    for prime, exponent in prime_factors(order):
        for _ in range(exponent):
            target = pow(x * pow(base, -found, n), order // (known * prime), n)
            if (digit := _logarithm_in_prime_order(target, pow(base, order // prime, n), prime, n)) is None:
                return None
            found, known = found + digit * known, known * prime
    return shift + found if pow(base, found, n) == x else None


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
    return order_of(a, n) if math.gcd(a, n) == 1 else FAIL


@builtin("NumberTheory:-MultiplicativeOrder(a, n)", {"NumberTheory:-MultiplicativeOrder(2, 7)": "3"})
def multiplicative_order(a: Scalar, n: Scalar) -> Value:
    """The least positive m with a^m = 1 modulo n."""
    if not are_integers(a, n):
        return waiting_call("NumberTheory", "MultiplicativeOrder", a, n)
    return _or_error(order(a, n), "the arguments, %1 and %2, are not coprime", a, n)


def _primitive_roots(n: int, above: int) -> Iterator[int]:
    if (size := totient_of(n)) == carmichael_of(n):
        exponents = [size // prime for prime, _ in prime_factors(size)]
        for candidate in range(above + 1, n):
            if math.gcd(candidate, n) == 1 and all(pow(candidate, exponent, n) != 1 for exponent in exponents):
                yield candidate


@builtin("numtheory:-primroot(g, n)", {"numtheory:-primroot(41), numtheory:-primroot(6, 41)": "6, 7"})
def first_primitive_root(g: Natural, n: Positive | None = None) -> Value:
    """The least primitive root modulo n, or the least above g; FAIL if there is none."""
    return next(_primitive_roots(g, 0) if n is None else _primitive_roots(n, g), FAIL)


@builtin("NumberTheory:-PrimitiveRoot(n, greaterthan = g, ith = m)", {"NumberTheory:-PrimitiveRoot(7, ith = 2)": "5"})
def primitive_root(n: Positive, *, greaterthan: Natural = 0, ith: Positive = 1) -> Value:
    """The least generator of the units modulo n, or the m-th one above g."""
    found = next(islice(_primitive_roots(n, greaterthan), min(ith - 1, n), None), FAIL)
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
    return 1 if all(_roots_modulo_prime_power({2: 1, 0: -a}, p, e) for p, e in prime_factors(n)) else -1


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
