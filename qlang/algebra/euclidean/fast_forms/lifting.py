"""Exact rational results from their images modulo powers of a prime, or modulo several primes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import zip_longest

from flint import fmpz, fmpz_mat, fmpz_poly, nmod_mat

from qlang.algebra.euclidean.fast_forms.coordinates import UnluckyError
from qlang.algebra.growth import expect

# A fraction is accepted when it is this many bits shorter than that of a random residue would be.
MARGIN = 32
WORD = 1 << 62
# Smaller systems do not repay importing NumPy. In larger ones, or with longer entries, its sums could overflow.
_FLOAT_SIZES = range(80, 1 << 11)
_MOST_FLOAT_BITS = 10_000
_MOST_FLOAT_STEPS = 128
_FLOAT_PRIME_LIMIT = 1_600_000


def primes_below(limit: int) -> Iterator[int]:
    """The primes below the limit, largest first."""
    while prime := _prime_below(limit):
        yield (limit := prime)


@cache
def _prime_below(limit: int) -> int | None:
    return next((n for n in range(limit - 1, 1, -1) if fmpz(n).is_prime()), None)


def lifted_solutions(
    matrix: fmpz_mat, targets: fmpz_mat, bits: int, parts: int = 1
) -> Iterator[tuple[list[fmpz], fmpz]]:
    """The entries of Y with Y*matrix = targets, modulo ever higher powers of a prime, each with its modulus.

    The matrix is a nonsingular expansion, with `parts` rows for each of the ring's. The second modulus has twice
    `bits` bits, which usually is enough.
    """
    digits, base = _digits(matrix, targets, parts, bits * 2 // 3)
    solution, modulus, count = fmpz_poly(), fmpz(1), targets.nrows() * targets.ncols()
    goal = bits * 5 // 4
    while True:
        expect("bits of work", count * goal)
        known, layers = modulus, []
        while modulus.bit_length() <= goal:
            layers.append(fmpz_poly(next(digits)))
            modulus *= base
        solution += _in_base(layers, fmpz(base)) * known
        yield solution.coeffs() + [fmpz()] * (count - solution.length()), modulus
        goal = max(2 * bits, modulus.bit_length() * 9 // 8)


def _in_base(layers: list[fmpz_poly], base: fmpz) -> fmpz_poly:
    """The numbers with these digits, lowest first. They are held as coefficients, which FLINT reads fastest."""
    while len(layers) > 1:
        pairs = zip_longest(layers[::2], layers[1::2], fillvalue=fmpz_poly())
        layers, base = [low + high * base for low, high in pairs], base * base
    return layers[0]


def _digits(matrix: fmpz_mat, targets: fmpz_mat, parts: int, digit_bits: int) -> tuple[Iterator[list[int]], int]:
    """The digits of the solution, by Dixon's lifting, and their base. In floats they have about `digit_bits` bits."""
    if matrix.nrows() in _FLOAT_SIZES:
        from qlang.algebra.euclidean.fast_forms.float_lifting import long_digits, unexpanded

        rows, wanted = unexpanded(matrix, parts), unexpanded(targets, 1)
        if (bits := max(abs(rows).max(), abs(wanted).max()).bit_length()) <= _MOST_FLOAT_BITS:
            inverse, prime = _inverse(matrix, _FLOAT_PRIME_LIMIT)
            steps = min(digit_bits // (prime.bit_length() - 1) + 1, _MOST_FLOAT_STEPS)
            return long_digits(rows, wanted, unexpanded(inverse, parts), prime, bits, steps), prime**steps
    inverse, prime = _inverse(matrix, WORD)
    return _word_digits(matrix, targets, inverse, prime), prime


def _inverse(matrix: fmpz_mat, limit: int) -> tuple[nmod_mat, int]:
    for prime in primes_below(limit):
        with suppress(ZeroDivisionError):
            return nmod_mat(matrix, prime).inv(), prime
    raise UnluckyError


def _word_digits(matrix: fmpz_mat, targets: fmpz_mat, inverse: nmod_mat, prime: int) -> Iterator[list[int]]:
    while True:
        digits = list(map(int, (nmod_mat(targets, prime) * inverse).entries()))
        yield digits
        targets = (targets - fmpz_mat(targets.nrows(), targets.ncols(), digits) * matrix) / prime


def reconstructed(
    images: Iterable[fmpz_poly], modulus: fmpz, limit: fmpz, denominator: fmpz
) -> tuple[list[fmpz_poly], fmpz] | None:
    """Rational reconstruction: integer polynomials, and a multiple d of `denominator`, with polynomial = d*image.

    The equality holds modulo the modulus, and no coefficient exceeds the limit. None if the modulus is too small.
    """
    half = modulus // 2
    found: list[fmpz_poly] = []
    for image in images:
        numerators: list[fmpz] = []
        for value in image.coeffs():
            if abs(number := (value * denominator + half) % modulus - half) > limit:
                if (factor := _denominator(int(number), int(modulus))) is None:
                    return None
                found, numerators = [a * factor for a in found], [a * factor for a in numerators]
                denominator, number = denominator * factor, (number * factor + half) % modulus - half
                if max(denominator, abs(number)) > limit:
                    return None
            numerators.append(number)
        found.append(fmpz_poly(numerators))
    return None if any(1 << a.height_bits() > 2 * limit for a in found) else (found, denominator)


def _denominator(residue: int, modulus: int) -> int | None:
    """The denominator of the short fraction with this residue, which shows as a long quotient in Euclid's algorithm."""
    a, b, s, t = modulus, residue % modulus, 0, 1
    while b:
        quotient, remainder = divmod(a, b)
        if quotient >> MARGIN and t != 1:
            return abs(t)
        a, b, s, t = b, remainder, t, s - quotient * t
    return None
