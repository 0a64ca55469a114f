"""Primes and factorisation."""

from __future__ import annotations

from flint import fmpq

from qlang.builtins.integers.arguments import are_integers, waiting_call
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.inspection import is_unknown
from qlang.symbolic.integers.primes import Sieve, is_prime, prime_factors
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import Collection, List
from qlang.terms.values import INFINITY, RATIONALS, Value, inert


@builtin("isprime(n)", {"isprime(2^61 - 1), isprime(561)": "true, false"})
def isprime(n: Value) -> Value:
    """Whether n is prime. Above 2^64 this is the Baillie-PSW test, which no known composite passes."""
    return is_prime(n) if are_integers(n) else inert("isprime", n)


@builtin("nextprime(n)", {"nextprime(13), nextprime(-5)": "17, 2"})
def next_prime(n: Value) -> Value:
    """The least prime above n."""
    if not are_integers(n):
        return inert("nextprime", n)
    n = max(n + 1, 2)
    while not is_prime(n):
        n += 1
    return n


@builtin("prevprime(n)", {"prevprime(100)": "97"})
def previous_prime(n: Value) -> Value:
    """The greatest prime below n."""
    if not are_integers(n):
        return inert("prevprime", n)
    if n <= 2:
        raise QlangError("there are no primes less than %1", n)
    return next(filter(is_prime, range(n - 1, 1, -1)))


@builtin("ithprime(n)", {"ithprime(1), ithprime(1000)": "2, 7919"})
def nth_prime(session: Session, n: Value) -> Value:
    """The n-th prime."""
    if not are_integers(n):
        return inert("ithprime", n)
    if n < 1:
        raise QlangError("argument must be a positive integer, but received %1", n)
    return session.state(Sieve).nth(n)


def _signed_factors(n: Value) -> tuple[int, list[tuple[int, int]]]:
    if type(n) not in RATIONALS:
        raise QlangError("invalid input: expected an integer or a fraction, but received %1", n)
    if not n:
        return 0, []
    below = [(p, -e) for p, e in prime_factors(int(n.q))] if type(n) is fmpq else []
    return 1 if n > 0 else -1, sorted(prime_factors(int(n.numerator)) + below)


@builtin("ifactor(n)", {"nops(ifactor(360)), op(1, op(2, ifactor(10)))": "3, 5"})
def factor_integer(n: Value) -> Value:
    """An integer or fraction as a product of powers of ``(p), for primes p. `expand` multiplies it out again."""
    if isinstance(n, Collection):
        return n.with_children([factor_integer(item) for item in n.items])
    if is_unknown(n):
        return inert("ifactor", n)
    sign, factors = _signed_factors(n)
    return arithmetic.multiply_all([sign, *[arithmetic.power(inert("", p), e) for p, e in factors]])


@builtin("ifactors(n)", {"ifactors(-360)": "[-1, [[2, 3], [3, 2], [5, 1]]]"})
def integer_factors(n: Value) -> Value:
    """The sign of n, and its primes with their exponents."""
    if is_unknown(n):
        return inert("ifactors", n)
    sign, factors = _signed_factors(n)
    return List([sign, List(map(List, factors))])


@builtin("padic:-ordp(x, p)", {"padic:-ordp(48, 2), padic:-ordp(5/9, 3), padic:-ordp(0, 2)": "4, -2, infinity"})
def valuation(x: Value, p: Value) -> Value:
    """The exponent of p in an integer or a fraction."""
    if not are_integers(p) or is_unknown(x):
        return waiting_call("padic", "ordp", x, p)
    if type(x) not in RATIONALS or p < 2:
        raise QlangError("expected an integer or a fraction, and a base above 1, but received %1 and %2", x, p)
    if not x:
        return INFINITY
    exponent = 0
    for part, step in ((int(x.numerator), 1), (int(x.denominator), -1)):
        while part % p == 0:
            part, exponent = part // p, exponent + step
    return exponent
