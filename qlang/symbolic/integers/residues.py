"""Orders, roots and logarithms modulo an integer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import product

from flint import fmpz_mod_poly_ctx

from qlang.support.limits import check_size
from qlang.symbolic.integers.division import chinese_remainder
from qlang.symbolic.integers.primes import prime_factors


def totient_of(n: int) -> int:
    """Euler's phi, and 0 for 0."""
    return math.prod((p - 1) * p ** (e - 1) for p, e in prime_factors(n)) if n else 0


def carmichael_of(n: int) -> int:
    """The exponent of the group of units modulo n."""
    return math.lcm(*[(p - 1) * p ** (e - 1 - (p == 2 and e > 2)) for p, e in prime_factors(n)])


def roots_modulo_prime_power(terms: Mapping[int, int], prime: int, exponent: int) -> list[int]:
    """The roots modulo the prime, lifted one power at a time. `terms` gives the coefficients by degree."""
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
    local = [roots_modulo_prime_power(terms, prime, exponent) for prime, exponent in factors]
    check_size("terms", math.prod(map(len, local)))
    moduli = [prime**exponent for prime, exponent in factors]
    return sorted(chinese_remainder(residues, moduli) or 0 for residues in product(*local))


def order_modulo(a: int, n: int) -> int:
    """The least positive m with a^m = 1 modulo n, for a coprime to n."""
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
    x, order = x * pow(scale, -1, n) % n, order_modulo(base, n)
    found, known = 0, 1
    for prime, exponent in prime_factors(order):
        for _ in range(exponent):
            target = pow(x * pow(base, -found, n), order // (known * prime), n)
            if (digit := _logarithm_in_prime_order(target, pow(base, order // prime, n), prime, n)) is None:
                return None
            found, known = found + digit * known, known * prime
    return shift + found if pow(base, found, n) == x else None


def primitive_roots(n: int, above: int) -> Iterator[int]:
    """Those greater than `above`, ascending. There are none unless the units form a cyclic group."""
    if (size := totient_of(n)) == carmichael_of(n):
        exponents = [size // prime for prime, _ in prime_factors(size)]
        for candidate in range(above + 1, n):
            if math.gcd(candidate, n) == 1 and all(pow(candidate, exponent, n) != 1 for exponent in exponents):
                yield candidate
