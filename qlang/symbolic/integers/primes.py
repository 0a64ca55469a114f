"""Testing, listing and factoring into primes."""

from __future__ import annotations

import math
from bisect import bisect_right
from itertools import compress

from flint import fmpz

from qlang.support.limits import check_size


class Sieve:
    """The primes below a bound that grows on demand."""

    def __init__(self) -> None:
        self.bound = 0
        self.primes: list[int] = []

    def reach(self, bound: int) -> None:
        if bound < self.bound:
            return
        check_size("entries", bound // 8)
        bound = max(bound + 1, min(2 * self.bound, bound + 10**7), 1000)
        odd = bytearray([1]) * (bound // 2)
        odd[0] = 0
        for p in range(3, math.isqrt(bound) + 1, 2):
            if odd[p // 2]:
                odd[p * p // 2 :: p] = bytes(len(range(p * p // 2, len(odd), p)))
        self.primes, self.bound = [2, *compress(range(1, bound, 2), odd)], bound

    def nth(self, n: int) -> int:
        if n > len(self.primes):
            # Rosser's bound, which holds from the sixth prime on.
            self.reach(n * math.ceil(100 * math.log((n + 6) * math.ceil(math.log(n + 6)))) // 100)
        return self.primes[n - 1]

    def count(self, bound: int) -> int:
        self.reach(bound)
        return bisect_right(self.primes, bound)


def is_prime(n: int) -> bool:
    """By FLINT's probable-prime test, to which no counterexample is known."""
    return n > 1 and bool(fmpz(n).is_probable_prime())


def prime_factors(n: int) -> list[tuple[int, int]]:
    """The primes of n, ascending, with their exponents."""
    exponents: dict[int, int] = {}
    # FLINT may list a prime twice, and then its own euler_phi, moebius_mu and divisor_sigma are wrong.
    for prime, exponent in fmpz(n).factor():
        exponents[int(prime)] = exponents.get(int(prime), 0) + int(exponent)
    return sorted(exponents.items())
