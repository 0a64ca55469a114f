"""The relations among generators of a quotient module, from their Krylov sequences.

The generators come in blocks. The terms x^k * generator are ordered by block, then by k, then by generator. Ranks
modulo a prime guess, for each generator, its first term that depends on lower terms; one linear system then
writes these terms in the basis of the terms that remain. A large one is solved modulo a power of a prime so high that
a congruence between short numbers is an equality. In the system, the steps of Horner's rule stand in for powers of x.

The guess is right exactly when every solution uses only terms below its own. The relations then have the guessed
leading terms, and there can be no further one, because the remaining terms are independent.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any

from flint import fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from qlang.algebra.euclidean.fast_forms.coordinates import Row, UnluckyError, independent_columns
from qlang.algebra.euclidean.fast_forms.lifting import MARGIN, lifted_solutions, reconstructed
from qlang.algebra.euclidean.fast_forms.quotient import Quotient, Residue
from qlang.algebra.progress import counted
from qlang.algebra.real.representation import expansion

# A generator's number, and the power of x.
_Term = tuple[int, int]
# FLINT solves smaller systems as fast as they are lifted.
_LEAST_LIFTED = 64


class Staircase:
    """A basis of the quotient made of terms x^k * generator. `lengths[g]` counts the terms of generator g."""

    def __init__(
        self, quotient: Quotient, generators: Sequence[Row], blocks: Sequence[Sequence[int]], prime: int
    ) -> None:
        self._parts, self._dimension, self._prime = quotient.parts, quotient.dimension, prime
        self._annihilator = quotient.annihilator
        self._sequences = [quotient.horner_sequence(quotient.residue(generator)) for generator in generators]
        self._known: list[list[Residue]] = [[] for _ in generators]
        self._expanded: dict[_Term, list[list[fmpz]]] = {}
        self._last_matrix: tuple[list[_Term], fmpz_mat] | None = None
        self._block_of = {generator: n for n, block in enumerate(blocks) for generator in block}
        self._basis: list[_Term] = []
        self.lengths = [0] * len(generators)
        for block in counted("Krylov block", blocks):
            if block and len(self._basis) < self._dimension:
                self._extend(block)
        if len(self._basis) < self._dimension:
            raise UnluckyError

    def relations(self) -> list[Row]:
        """For each generator, the monic relation that its first dependent term leads."""
        leaders, width = list(enumerate(self.lengths)), self._parts * len(self.lengths)
        if not self._basis:
            return [[fmpq_poly(int(n == g * self._parts)) for n in range(width)] for g, _ in leaders]
        entries, rows = self._solved(leaders), []
        for leader in leaders:
            generator, length = leader
            row = entries[generator * width : (generator + 1) * width]
            terms = [(n // self._parts, entry.degree()) for n, entry in enumerate(row) if entry]
            if max(terms, key=self._place, default=None) != leader:
                raise UnluckyError
            rows.append([fmpq_poly(entry, row[generator * self._parts][length]) for entry in row])
        return rows

    def _solved(self, leaders: list[_Term]) -> list[fmpz_poly]:
        """The entries of the relations, all times one integer."""
        matrix, targets = self._matrix(self._basis), fmpz_mat([self._residue(leader).numerators for leader in leaders])
        if matrix.nrows() < _LEAST_LIFTED:
            exact: Any = matrix.transpose().solve(targets.transpose())
            numerators, denominator = exact.numer_denom()
            return list(self._images(numerators.transpose().entries(), denominator))
        margin = self._coefficient_margin(list(map(self._residue, self._basis + leaders)))
        solutions = lifted_solutions(matrix, targets, margin.bit_length(), self._parts)
        tries = (
            reconstructed(self._images(solution, fmpz(1)), modulus, modulus // margin, fmpz(1))
            for solution, modulus in solutions
        )
        return next(filter(None, tries))[0]

    def _coefficient_margin(self, residues: Sequence[Residue]) -> fmpz:
        """How far the modulus must exceed a relation's coefficients to prove the relation.

        With its denominators cleared, a relation's class has coordinates below a quarter of this number times the
        relation's largest coefficient. If that product is within the modulus, a class that is congruent to 0 is 0.
        """
        annihilator, degree = self._annihilator, max(self.lengths)
        # The coefficients of this quotient write the powers of x in the steps of Horner's rule.
        powers = fmpq_poly(1).left_shift(annihilator.degree() + degree) // fmpq_poly(annihilator)
        weight = sum(map(abs, powers.numer().coeffs()), fmpz())
        common = reduce(fmpz.lcm, (residue.denominator for residue in residues))
        largest = max(max(map(abs, residue.numerators)) * (common // residue.denominator) for residue in residues)
        return max(4 * self._parts * len(residues) * weight * largest, fmpz(1) << MARGIN)

    def _images(self, solution: Sequence[fmpz], denominator: fmpz) -> Iterator[fmpz_poly]:
        """The entries of the relations, from their coordinates in the Horner sequences."""
        parts, width = self._parts, self._parts * len(self._basis)
        places = [[parts * n for n, (g, _) in enumerate(self._basis) if g == own] for own in range(len(self.lengths))]
        steps = [[self._step((g, power)) for power in range(length + 1)] for g, length in enumerate(self.lengths)]
        tables = [-fmpz_mat([[step[n] for n in range(len(own) - 1)] for step in own[:-1]]) for own in steps]
        for leader in range(len(self.lengths)):
            row = solution[leader * width : (leader + 1) * width]
            for generator, (own, table) in enumerate(zip(places, tables, strict=True)):
                entries = [fmpz_poly()] * parts
                if own:
                    coordinates = fmpz_mat([[row[n + part] for n in own] for part in range(parts)])
                    entries = list(map(fmpz_poly, (coordinates * table).tolist()))
                if generator == leader:
                    entries[0] += steps[leader][-1] * denominator
                yield from entries

    def _step(self, term: _Term) -> fmpz_poly:
        """The polynomial that takes the term's generator to the numerators of its residue."""
        return self._annihilator.right_shift(self._annihilator.degree() - term[1]) * self._residue(term).denominator

    def _extend(self, block: Sequence[int]) -> None:
        """Take terms of the block, twice as many each time, until every generator has a dependent one."""
        limit = (self._dimension - len(self._basis) - 1) // len(block) + 1
        counts = dict.fromkeys(block, limit)
        while True:
            terms = self._basis + [(g, power) for power in range(limit) for g in block if power < counts[g]]
            basis = [terms[n] for n in independent_columns(self._matrix(terms).transpose(), self._parts, self._prime)]
            counts = {g: sum(generator == g for generator, _ in basis) for g in block}
            if any(power >= counts.get(g, self.lengths[g]) for g, power in basis):
                raise UnluckyError
            if len(basis) == self._dimension or max(counts.values()) < limit:
                break
            counts = {g: self._dimension + 1 if count == limit else count for g, count in counts.items()}
            limit = min(2 * limit, self._dimension + 1)
        self._basis = basis
        for generator, count in counts.items():
            self.lengths[generator] = count

    def _place(self, term: _Term) -> tuple[int, int, int]:
        generator, power = term
        return self._block_of[generator], power, generator

    def _residue(self, term: _Term) -> Residue:
        generator, power = term
        known = self._known[generator]
        while len(known) <= power:
            known.append(next(self._sequences[generator]))
        return known[power]

    def _matrix(self, terms: list[_Term]) -> fmpz_mat:
        # The terms whose rank was taken last usually are the basis.
        if self._last_matrix is not None and self._last_matrix[0] == terms:
            return self._last_matrix[1]
        for term in terms:
            if term not in self._expanded:
                self._expanded[term] = expansion([self._residue(term).numerators], self._parts)
        self._last_matrix = terms, fmpz_mat([row for term in terms for row in self._expanded[term]])
        return self._last_matrix[1]
