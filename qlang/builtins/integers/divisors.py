"""The arithmetic functions of the packages numtheory and NumberTheory."""

from __future__ import annotations

import math

from flint import fmpq_poly, fmpz, fmpz_poly

from qlang.builtins.integers.arguments import are_integers, require_positive, waiting_call
from qlang.builtins.integers.primes import next_prime
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Positive, Scalar
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.functions.factorials import polynomial_at
from qlang.symbolic.inspection import is_unknown
from qlang.symbolic.integers.primes import Sieve, is_prime, prime_factors
from qlang.symbolic.integers.residues import carmichael_of, totient_of
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.numbers import integer_power
from qlang.terms.values import Value, symbol


def divisors_of(n: int) -> list[int]:
    factors = prime_factors(n)
    check_size("entries", math.prod(exponent + 1 for _, exponent in factors))
    found = [1] if n else []
    for prime, exponent in factors:
        found = [divisor * prime**power for power in range(exponent + 1) for divisor in found]
    return sorted(found)


@builtin(
    "NumberTheory:-Divisors(n)", {"NumberTheory:-Divisors(-12)": "{1, 2, 3, 4, 6, 12}"}, also="numtheory:-divisors"
)
def divisors(n: int) -> Value:
    """The set of positive divisors."""
    return Set(divisors_of(n))


@builtin(
    "NumberTheory:-SumOfDivisors(n, power)",
    {"NumberTheory:-SumOfDivisors(12), numtheory:-sigma[2](4)": "28, 21"},
    also="NumberTheory:-sigma numtheory:-sigma",
)
def sum_of_divisors(n: Scalar, power: Scalar = 1, *, subscripts: Value = ()) -> Value:
    """The sum of the positive divisors, or of their powers. The power may be a subscript."""
    if len(subscripts) > (power == 1):
        raise QlangError("expected one power")
    power = subscripts[0] if subscripts else power
    if not are_integers(n):
        return waiting_call("NumberTheory", "SumOfDivisors", n, *([] if power == 1 else [power]))
    if type(power) is int and power >= 0:
        check_size("bits in a number", power * n.bit_length())
        sums = (fmpz_poly([1] * (e + 1))(fmpz(p) ** power) for p, e in prime_factors(n))
        return int(math.prod(sums)) if n else 0
    return arithmetic.add_all([arithmetic.power(divisor, power) for divisor in divisors_of(n)])


@builtin("NumberTheory:-tau(n)", {"NumberTheory:-tau(12)": "6"}, also="numtheory:-tau")
def divisor_count(n: Scalar) -> Value:
    """The number of positive divisors."""
    return sum_of_divisors(n, 0) if are_integers(n) else waiting_call("NumberTheory", "tau", n)


@builtin(
    "NumberTheory:-Totient(n)",
    {"NumberTheory:-Totient(36)": "12"},
    also="NumberTheory:-phi NumberTheory:-varphi numtheory:-phi",
)
def totient(n: Scalar) -> Value:
    """Euler's function: how many of 1 .. n are coprime to n."""
    return totient_of(n) if are_integers(n) else waiting_call("NumberTheory", "Totient", n)


def _with_totient(n: int, primes: list[int]) -> list[int]:
    found = [1] if n == 1 else []
    for position, prime in enumerate(primes):
        rest, remainder = divmod(n, prime - 1)
        power = prime
        while not remainder:
            found += [power * other for other in _with_totient(rest, primes[position + 1 :])]
            check_size("terms", len(found))
            (rest, remainder), power = divmod(rest, prime), power * prime
    return found


@builtin("numtheory:-invphi(n)", {"numtheory:-invphi(4)": "[5, 8, 10, 12]"})
def totient_preimages(n: Positive) -> List:
    """The list of integers whose totient is n."""
    return List(sorted(_with_totient(n, [d + 1 for d in reversed(divisors_of(n)) if is_prime(d + 1)])))


@builtin("NumberTheory:-InverseTotient(n)", {"NumberTheory:-InverseTotient(2)": "{3, 4, 6}"})
def inverse_totient(n: Positive) -> Value:
    """The set of integers whose totient is n."""
    return Set(totient_preimages(n).items)


@builtin(
    "NumberTheory:-CarmichaelLambda(n)",
    {"NumberTheory:-CarmichaelLambda(561)": "80"},
    also="NumberTheory:-lambda numtheory:-lambda",
)
def carmichael(n: Scalar) -> Value:
    """The greatest multiplicative order modulo n."""
    if not are_integers(n):
        return waiting_call("NumberTheory", "CarmichaelLambda", n)
    require_positive(n)
    return carmichael_of(n)


@builtin(
    "NumberTheory:-Moebius(n)",
    {"map(NumberTheory:-Moebius, [6, 7, 8])": "[1, -1, 0]"},
    also="NumberTheory:-mu NumberTheory:-Möbius numtheory:-mobius",
)
def moebius(n: Scalar) -> Value:
    """0 if a square divides n, and otherwise -1 to the number of its primes."""
    if not are_integers(n):
        return waiting_call("NumberTheory", "Moebius", n)
    require_positive(n)
    return math.prod(-1 if exponent == 1 else 0 for _, exponent in prime_factors(n))


@builtin(
    "NumberTheory:-PrimeCounting(x)", {"NumberTheory:-PrimeCounting(100)": "25"}, also="NumberTheory:-pi numtheory:-pi"
)
def prime_count(session: Session, x: Scalar) -> Value:
    """The number of primes up to x."""
    if is_unknown(x):
        return waiting_call("NumberTheory", "PrimeCounting", x)
    if type(bound := session.call_named("floor", x)) is not int:
        raise QlangError("invalid input: expected a real constant, but received %1", x)
    return session.state(Sieve).count(bound)


@builtin("NumberTheory:-PrimeFactors(n)", {"NumberTheory:-PrimeFactors(360)": "{2, 3, 5}"}, also="numtheory:-factorset")
def prime_set(n: int) -> Value:
    """The set of primes that divide n."""
    return Set(prime for prime, _ in _factors_of_nonzero(n))


def _factors_of_nonzero(n: int) -> list[tuple[int, int]]:
    if not n:
        raise QlangError("every prime divides 0")
    return prime_factors(n)


@builtin(
    "NumberTheory:-NumberOfPrimeFactors(n, distinct)",
    {"numtheory:-bigomega(360), NumberTheory:-NumberOfPrimeFactors(360, distinct)": "6, 3"},
    also="NumberTheory:-Omega numtheory:-bigomega",
)
def prime_factor_count(n: Scalar, *, distinct: bool = False) -> Value:
    """The number of prime factors, with their multiplicities unless `distinct` is given."""
    if not are_integers(n):
        return waiting_call("NumberTheory", "NumberOfPrimeFactors", n, *[symbol("distinct")] * distinct)
    return sum(1 if distinct else exponent for _, exponent in _factors_of_nonzero(n))


@builtin("NumberTheory:-Radical(n)", {"NumberTheory:-Radical(360)": "30"})
def radical(n: Scalar) -> Value:
    """The product of the primes that divide n."""
    if not are_integers(n):
        return waiting_call("NumberTheory", "Radical", n)
    return math.prod(prime for prime, _ in _factors_of_nonzero(n))


@builtin("NumberTheory:-IsSquareFree(n)", {"NumberTheory:-IsSquareFree(18)": "false"}, also="numtheory:-issqrfree")
def is_square_free(n: int) -> bool:
    """Whether no square above 1 divides n."""
    return bool(n and moebius(abs(n)))


@builtin("NumberTheory:-LargestNthPower(m, n)", {"NumberTheory:-LargestNthPower(720, 2)": "12"})
def largest_power(m: int, n: Positive) -> int:
    """The greatest b for which b^n divides m."""
    return math.prod(prime ** (exponent // n) for prime, exponent in _factors_of_nonzero(m))


@builtin("NumberTheory:-AreCoprime(a, b, ...)", {"NumberTheory:-AreCoprime(4, 9)": "true"})
def are_coprime(a: int, *others: int) -> bool:
    """Whether the greatest common divisor of the integers is 1."""
    return math.gcd(a, *others) == 1


@builtin("NumberTheory:-NextSafePrime(n)", {"NumberTheory:-NextSafePrime(11)": "23"}, also="numtheory:-safeprime")
def next_safe_prime(n: int) -> Value:
    """The least prime p above n for which (p - 1)/2 is prime too."""
    n = next_prime(n)
    while not is_prime(n // 2):
        n = next_prime(n)
    return n


@builtin("NumberTheory:-IsMersenne(n)", {"NumberTheory:-IsMersenne(11)": "false"})
def is_mersenne(n: Positive) -> bool:
    """Whether 2^n - 1 is prime."""
    return is_prime(n) and is_prime(arithmetic.subtract(integer_power(2, n), 1))


@builtin("numtheory:-fermat(n)", {"numtheory:-fermat(4)": "65537"})
def fermat(n: Natural) -> Value:
    """2^(2^n) + 1."""
    return arithmetic.add(arithmetic.power(2, integer_power(2, n)), 1)


@builtin(
    "NumberTheory:-CyclotomicPolynomial(n, x)",
    {"NumberTheory:-CyclotomicPolynomial(12, x)": "x^4 - x^2 + 1"},
    also="NumberTheory:-Phi numtheory:-cyclotomic",
    quaternions="computes",
)
def cyclotomic(n: Positive, x: Scalar) -> Value:
    """The minimal polynomial of a primitive n-th root of unity, at x."""
    check_size("degree", n)
    return polynomial_at(fmpq_poly(fmpz_poly.cyclotomic(n)), x)


@builtin("numtheory:-sum2sqr(n)", {"numtheory:-sum2sqr(25)": "[[0, 5], [3, 4]]"})
def two_squares(n: Natural) -> List:
    """The list of all [a, b] with a^2 + b^2 = n and 0 <= a <= b."""
    pairs = [(1, 0)] if n else [(0, 0)]
    for prime, exponent in prime_factors(n):
        if prime % 4 == 3:
            scale = prime ** (exponent // 2)
            pairs = [] if exponent % 2 else [(a * scale, b * scale) for a, b in pairs]
            continue
        x, y = _split_prime(prime)
        for _ in range(exponent):
            pairs = list({(a * x - b * z, a * z + b * x) for a, b in pairs for z in (y, -y)})
    return List(map(List, sorted({tuple(sorted(map(abs, pair))) for pair in pairs})))


def _split_prime(prime: int) -> tuple[int, int]:
    """Cornacchia's algorithm for x^2 + y^2 = prime."""
    larger, x = prime, 1 if prime == 2 else int(fmpz(prime - 1).sqrtmod(prime))
    while x * x > prime:
        larger, x = x, larger % x
    return x, math.isqrt(prime - x * x)


@builtin("NumberTheory:-SumOfSquares(n)", {"NumberTheory:-SumOfSquares(25)": "{[0, 5], [3, 4]}"})
def sum_of_squares(n: Natural) -> Value:
    """The set of all [a, b] with a^2 + b^2 = n and 0 <= a <= b."""
    return Set(two_squares(n).items)


@builtin("numtheory:-mipolys(n, p, m)", {"numtheory:-mipolys(4, 2), numtheory:-mipolys(2, 2, 2)": "3, 6"})
def irreducible_count(n: Positive, p: Scalar, m: Positive = 1) -> Value:
    """The number of monic irreducible polynomials of degree n over the field of p^m elements."""
    terms = [arithmetic.multiply(moebius(n // d), arithmetic.power(p, m * d)) for d in divisors_of(n)]
    return arithmetic.divide(arithmetic.add_all(terms), n)
