"""All rows modulo those of a nonsingular Popov form: a vector space of finite dimension, on which x acts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from qlang.algebra.euclidean.fast_forms.coordinates import Row, UnluckyError, over_one_denominator, row_products
from qlang.algebra.euclidean.fast_forms.lifting import MARGIN, WORD, primes_below, reconstructed
from qlang.algebra.growth import expect
from qlang.algebra.progress import counted
from qlang.algebra.real.representation import expansion


class Residue(NamedTuple):
    """The coordinates of a class of rows."""

    numerators: list[fmpz]
    denominator: fmpz


class Quotient:
    """The quotient by the span of `rows`, which are a square Popov form with its pivots on the diagonal."""

    def __init__(self, rows: Sequence[Row], parts: int) -> None:
        self.rows, self.parts = rows, parts
        self._width = width = len(rows) * parts
        self._degrees = [row[n * parts].degree() for n, row in enumerate(rows) for _ in range(parts)]
        self.dimension = sum(self._degrees) // parts
        entries, self._denominator = over_one_denominator([entry for row in rows for entry in row])
        self._numerators = expansion((entries[n : n + width] for n in range(0, len(entries), width)), parts)
        # The basis over Q: the powers of x below the pivot, in each column. The parts of an entry stay together.
        self._basis = [
            (first + part, power)
            for first in range(0, width, parts)
            for power in range(self._degrees[first])
            for part in range(parts)
        ]

    def residue(self, row: Row) -> Residue:
        if any(entry.degree() >= degree for entry, degree in zip(row, self._degrees, strict=True)):
            (multiple,) = row_products(self.quotients([row]), self.rows, self.parts)
            row = [a - b for a, b in zip(row, multiple, strict=True)]
        entries, denominator = over_one_denominator(row)
        return Residue([entries[column][power] for column, power in self._basis], denominator)

    def horner_sequence(self, start: Residue) -> Iterator[Residue]:
        """`start` times the steps of Horner's rule for the annihilator, which have the degrees 0, 1, 2, ...

        These classes stay about as long as the determinant, where those of the powers of x grow without bound.
        """
        expect("entries in a matrix", len(self._basis) ** 2)
        first = fmpz_mat([start.numerators])
        vector, scale = first * 0, fmpz(1)
        for coefficient in reversed(self.annihilator.coeffs()):
            scale *= self._denominator
            vector = vector * self._action + first * (coefficient * scale)
            common = fmpz_poly([*vector.entries(), scale]).content()
            vector, scale = vector / common, scale // common
            entries = vector.entries()
            expect("bits of work", len(entries) ** 2 * max(map(fmpz.bit_length, entries[:4]), default=0))
            yield Residue(entries, scale * start.denominator)

    @cached_property
    def annihilator(self) -> fmpz_poly:
        """The determinant of the form, or of its complex adjoint, from its images. Only speed depends on its value."""
        image, modulus = fmpz_poly(), fmpz(1)
        for prime in primes_below(WORD):
            if self._denominator % prime == 0:
                continue
            characteristic = (nmod_mat(self._action, prime) * pow(int(self._denominator), -1, prime)).charpoly()
            wanted = characteristic.sqrt() if self.parts == 4 else characteristic
            wanted *= wanted.leading_coefficient() ** -1
            step = (wanted - nmod_poly(image, prime)) * pow(int(modulus), -1, prime)
            image, modulus = image + fmpz_poly(list(map(int, step.coeffs()))) * modulus, modulus * prime
            found = reconstructed([image], modulus, modulus >> MARGIN, self._denominator)
            if found is not None and found[0][0].degree() == image.degree():
                return found[0][0] // found[0][0].content()
        raise UnluckyError

    def quotients(self, rows: Sequence[Row]) -> list[Row]:
        """The polynomial part of each row times the inverse of the form: long division, on all rows at once."""
        numerators, denominators = zip(*map(over_one_denominator, rows), strict=True)
        length = max(a.length() - degree for row in numerators for a, degree in zip(row, self._degrees, strict=True))
        # The coefficients so far, highest first, each times `scale`.
        found: list[fmpz_mat] = []
        scale = fmpz(1)
        for power in counted("Transform coefficient", range(length - 1, -1, -1)):
            top = fmpz_mat([[a[power + d] for a, d in zip(row, self._degrees, strict=True)] for row in numerators])
            top *= scale * self._denominator
            for earlier, layer in zip(reversed(found), self._layers, strict=False):
                top -= earlier * layer
            coefficient, missing = (fmpq_mat(top) * fmpq(1, self._denominator)).numer_denom()
            if missing != 1:
                found, scale = [earlier * missing for earlier in found], scale * missing
            found.append(coefficient)
        found.reverse()
        return [
            [fmpq_poly(fmpz_poly([c[n, column] for c in found]), denominator * scale) for column in range(self._width)]
            for n, denominator in enumerate(denominators)
        ]

    @cached_property
    def _layers(self) -> list[fmpz_mat]:
        """The numerators of the coefficients 1, 2, ... places below the pivot of each column."""
        return [
            fmpz_mat(
                [
                    [a[degree - depth] if depth <= degree else 0 for a, degree in zip(row, self._degrees, strict=True)]
                    for row in self._numerators
                ]
            )
            for depth in range(1, max(self._degrees) + 1)
        ]

    @cached_property
    def _action(self) -> fmpz_mat:
        """The numerator of the matrix of multiplication by x."""
        action = fmpz_mat(len(self._basis), len(self._basis))
        for n, (column, power) in enumerate(self._basis):
            if power + 1 < self._degrees[column]:
                action[n, n + self.parts] = self._denominator
            else:
                for m, (other, lower) in enumerate(self._basis):
                    action[n, m] = -self._numerators[column][other][lower]
        return action
