"""Rational powers of rational numbers, in one canonical form."""

from __future__ import annotations

from functools import lru_cache

from flint import fmpq, fmpz

from qlang.terms.numbers import integer_power, multiply_numbers, rational
from qlang.terms.values import I, Number, Rational, Value

# Larger radicands lose only their small factors, since factoring them could take hours.
_FULLY_FACTORED_BITS = 120


def reduce_radicals(powers: dict[Rational, Rational]) -> tuple[Number, dict[Value, Rational]]:
    """A product of nonzero rationals to rational powers, as a coefficient and radicals.

    Each radical has a squarefree base and an exponent between 0 and 1, and no two positive bases share an
    exponent. The sign leaves I or a power of -1.
    """
    exponents: dict[int, fmpq] = {}
    for base, exponent in powers.items():
        for prime, count in _factors(fmpq(base)):
            exponents[prime] = exponents.get(prime, fmpq()) + count * exponent
    coefficient: Number = 1
    radicals: dict[Value, Rational] = {}
    bases: dict[fmpq, int] = {}
    for prime, total in exponents.items():
        whole = int(total.floor())
        coefficient = multiply_numbers(coefficient, integer_power(prime, whole))
        if not (rest := total - whole):
            continue
        if prime > 0:
            bases[rest] = bases.get(rest, 1) * prime
        elif rest == fmpq(1, 2):
            radicals[I] = 1
        else:
            radicals[-1] = rest
    return coefficient, radicals | {base: rational(exponent) for exponent, base in bases.items()}


def _factors(value: fmpq) -> list[tuple[int, int]]:
    sign = [(-1, 1)] if value < 0 else []
    below = [(prime, -count) for prime, count in _integer_factors(int(value.q))]
    return [*sign, *_integer_factors(abs(int(value.p))), *below]


@lru_cache(maxsize=4096)
def _integer_factors(value: int) -> list[tuple[int, int]]:
    number = fmpz(value)
    found = number.factor() if value.bit_length() <= _FULLY_FACTORED_BITS else number.factor_smooth(16)
    factors = []
    for base, count in found:
        while base > 1 and base.is_square():
            base, count = base.isqrt(), 2 * count
        factors.append((int(base), count))
    return factors
