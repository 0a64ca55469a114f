"""Rational numbers from their residues modulo primes, and quaternions modulo a prime.

Modulo a prime with a square root s of -1, the quaternion a + b*i + c*j + d*k is the matrix
[[a + s*b, c + s*d], [-c + s*d, a - s*b]], whose determinant is the norm.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import Any

from flint import fmpz, fmpz_poly, nmod, nmod_poly

from qlang.algebra.growth import expect

# A fraction must be this many bits shorter than the modulus allows, so that a random residue seldom passes for one.
_SPARE_BITS = 8


def split_primes() -> Iterator[int]:
    """Primes of one machine word that are 1 modulo 4, the same ones each time."""
    prime = 2**62 + 1
    while True:
        yield (prime := _prime_below(prime))


@cache
def _prime_below(bound: int) -> int:
    return next(n for n in count(bound - 4, -4) if fmpz(n).is_prime())


@cache
def root_of_minus_one(prime: int) -> nmod:
    return nmod(-1, prime).sqrt()


def to_matrix_entries(parts: Iterable[Any], prime: int) -> tuple[Any, Any, Any, Any]:
    """The 2 x 2 matrix's entries, row by row, from four components: numbers, polynomials or matrices modulo a prime."""
    a, b, c, d = parts
    b, d = b * root_of_minus_one(prime), d * root_of_minus_one(prime)
    return a + b, c + d, d - c, a - b


def from_matrix_entries(entries: Iterable[Any], prime: int) -> tuple[Any, Any, Any, Any]:
    """The four components of the quaternion whose 2 x 2 matrix has these entries, row by row."""
    p, q, r, s = entries
    half, imaginary_half = 1 / nmod(2, prime), 1 / (2 * root_of_minus_one(prime))
    return (p + s) * half, (p - s) * imaginary_half, (q - r) * half, (q + r) * imaginary_half


class Residues:
    """Integers, as the coefficients of one polynomial, known modulo a growing product of primes."""

    def __init__(self) -> None:
        self.values = fmpz_poly()
        self.modulus = fmpz(1)

    def include(self, image: nmod_poly) -> bool:
        """Add the image modulo one more prime, and return whether the values changed. Each is kept nearest to 0."""
        prime = image.modulus()
        expect("bits of work", len(image) * self.modulus.bit_length())
        digits = (image - nmod_poly(self.values, prime)) * (1 / nmod(self.modulus, prime))
        halves = fmpz_poly([1] * digits.length()) * (prime // 2)
        raised = fmpz_poly(list(map(int, (digits + nmod_poly(halves, prime)).coeffs())))
        self.values += (raised - halves) * self.modulus
        self.modulus *= prime
        return bool(digits)

    def ratios(self) -> fmpz_poly | None:
        """Small integers proportional to the values, if there are any. The first value must be a unit."""
        modulus, values = self.modulus, self.values.coeffs()
        bound = modulus.isqrt() >> _SPARE_BITS
        scale, denominator = pow(values[0], -1, modulus), fmpz(1)
        for value in values:
            if bound < (residue := value * scale % modulus) < modulus - bound:
                factor = _denominator(residue, modulus, bound)
                if (denominator := denominator * factor) > bound:
                    return None
                scale = scale * factor % modulus
        half = modulus // 2
        return fmpz_poly([(value * scale + half) % modulus - half for value in values])


def _denominator(residue: fmpz, modulus: fmpz, bound: fmpz) -> fmpz:
    """The denominator of the first fraction in Euclid's algorithm whose numerator is within the bound."""
    above, below, earlier, denominator = modulus, residue, fmpz(0), fmpz(1)
    while below > bound:
        quotient, remainder = divmod(above, below)
        above, below, earlier, denominator = below, remainder, denominator, earlier + quotient * denominator
    return denominator


def unpacked(polynomial: Any, position: int, length: int) -> Any:
    """The polynomial at this position, counted from 0, among those that were `packed` with this length."""
    return polynomial.truncate((position + 1) * length).right_shift(position * length)


def packed(polynomials: Sequence[nmod_poly], length: int) -> nmod_poly:
    """One polynomial with the coefficients of all in turn, each padded to the length, to save calls to FLINT."""
    return sum((p.left_shift(n * length) for n, p in enumerate(polynomials[1:], 1)), polynomials[0])
