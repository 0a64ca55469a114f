"""Combinations of a matrix's columns that have a low degree, by linear algebra on their coefficients.

The shape of a solution is found modulo a prime, which spares the huge rationals of Buchberger's algorithm.
Whatever is returned has been multiplied out, and finding nothing proves nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, count
from math import comb
from typing import Any

from flint import fmpq_mat, fmpz_mod_ctx, fmpz_mod_mat, nmod_mat

from qlang.algebra.multivariate.groebner import Ideal, Monomial, graded_key, monomial_divides
from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial, PolynomialMatrix, ring_of

Place = tuple[int, Monomial]
"""A position in a vector, and a monomial there."""
Column = dict[int, Any]
"""Coefficients by the code of their place. Codes rise with the degree, and add as monomials multiply."""

_PRIME = 2**29 - 3
_BITS = 32
_MOST_UNKNOWNS = 500
_MOST_CELLS = 1_000_000


def modular_image(matrix: PolynomialMatrix) -> PolynomialMatrix | None:
    """The matrix over a prime field. None if the prime divides a denominator."""
    if (ring := ring_of(matrix)).prime is not None:
        return matrix
    if any(c.q % _PRIME == 0 for row in matrix.rows for p in row for c in p.coeffs()):
        return None
    image = MultivariateRing(len(ring.variables), _PRIME)

    def reduced(p: Polynomial) -> Polynomial:
        terms = ((monomial, int(c.p) * pow(int(c.q), -1, _PRIME) % _PRIME) for monomial, c in p.terms())
        return image.context.from_dict({monomial: c for monomial, c in terms if c})

    return image.matrix((map(reduced, row) for row in matrix.rows), matrix.shape[1])


def seems_unimodular(ring: MultivariateRing, row: Sequence[Polynomial]) -> bool:
    """Whether the row may be unimodular. This is a guess modulo a prime, fit only to choose what to try next."""
    if (image := modular_image(ring.matrix([row]))) is None:
        return True
    ideal = Ideal(image.rows[0], trial=True)
    return ideal.is_whole_ring or not ideal.is_complete


def degree_of(vector: Sequence[Polynomial]) -> int:
    """The highest total degree of an entry; -1 for the zero vector."""
    return max(int(p.total_degree()) for p in vector)


def _code(position: int, monomial: Monomial) -> int:
    return sum(int(digit) << _BITS * n for n, digit in enumerate((position, *monomial, sum(monomial))))


def _multiples(matrix: PolynomialMatrix, unknowns: Sequence[Place]) -> list[Column]:
    columns = [[(_code(r, m), c) for r, p in enumerate(column) for m, c in p.terms()] for column in matrix.columns]
    shifts = ((n, _code(0, monomial)) for n, monomial in unknowns)
    return [{key + shift: c for key, c in columns[n]} for n, shift in shifts]


def _transposed(prime: int | None, columns: Sequence[Column], equations: Sequence[int]) -> Any:
    """A FLINT matrix with a row for each column."""
    shape, places = (len(columns), len(equations)), {key: n for n, key in enumerate(equations)}
    numbers: Any
    if prime is None:
        numbers = fmpq_mat(*shape)
    else:
        numbers = nmod_mat(*shape, prime) if prime < 2**63 else fmpz_mod_mat(*shape, fmpz_mod_ctx(prime))
    for n, column in enumerate(columns):
        for key, c in column.items():
            if key in places:
                numbers[n, places[key]] = c
    return numbers


def _echelon(numbers: Any) -> tuple[Any, list[int]]:
    """The reduced echelon form, and the columns of its pivots."""
    form, rank = numbers.rref()
    pivots, column = [], 0
    for row in range(rank):
        while form[row, column] == 0:
            column += 1
        pivots.append(column)
    return form, pivots


class Macaulay:
    """The multiples of a matrix's columns by some monomials."""

    def __init__(self, matrix: PolynomialMatrix, image: PolynomialMatrix, unknowns: Sequence[Place]) -> None:
        self._matrix, self._ring, self._prime = matrix, ring_of(matrix), ring_of(image).prime
        self._unknowns = unknowns
        self._columns = _multiples(image, unknowns)
        self._equations: list[int] = sorted(set().union(*self._columns), reverse=True)
        self.cells = len(self._equations) * len(self._columns)

    def lowest(self, below: int, most: int) -> Iterator[list[Polynomial]]:
        """Up to `most` vectors v for which matrix . v is zero, or is of least degree and of degree below `below`."""
        shift = _BITS * (len(self._ring.variables) + 1)
        leads = [self._equations[n] for n in _echelon(_transposed(self._prime, self._columns, self._equations))[1]]
        bound = min([below, *((key >> shift) + 1 for key in leads)])
        for vector in self._solutions([key for key in leads if key >> shift >= bound], most):
            product = (self._matrix @ self._ring.matrix([p] for p in vector)).columns[0]
            if degree_of(product) < bound:
                yield vector

    def _solutions(self, equations: Sequence[int], most: int) -> Iterator[list[Polynomial]]:
        """Solutions of these independent equations. No leading monomial of one is a multiple of an earlier one's."""
        if len(equations) == len(self._unknowns):
            return
        form, pivots = _echelon(_transposed(self._prime, self._columns, equations).transpose())
        found: list[Place] = []
        for free in sorted(set(range(len(self._unknowns))) - set(pivots)):
            position, monomial = self._unknowns[free]
            if len(found) < most and not any(n == position and monomial_divides(m, monomial) for n, m in found):
                found.append((position, monomial))
                weights = {pivot: int(form[r, free]) for r, pivot in enumerate(pivots) if form[r, free] != 0}
                if self._ring.prime is None and weights:
                    weights = self._rational(list(weights), free, equations)
                entries: list[dict[Monomial, Any]] = [{} for _ in range(self._matrix.shape[1])]
                for n, c in weights.items():
                    entries[self._unknowns[n][0]][self._unknowns[n][1]] = c
                vector = [-self._ring.context.from_dict(terms) for terms in entries]
                vector[position] += self._ring.context.term(exp_vec=monomial)
                yield vector

    def _rational(self, support: Sequence[int], target: int, equations: Sequence[int]) -> dict[int, Any]:
        """The target column in terms of the others, from equations that are independent modulo the prime."""
        chosen = _echelon(_transposed(self._prime, [self._columns[n] for n in support], equations))[1]
        *columns, last = _multiples(self._matrix, [self._unknowns[n] for n in (*support, target)])
        left, right = (
            _transposed(None, part, [equations[n] for n in chosen]).transpose() for part in (columns, [last])
        )
        return dict(zip(support, left.solve(right).entries(), strict=True))


def rising_systems(matrix: PolynomialMatrix) -> Iterator[Macaulay]:
    """Multiples of the nonzero columns up to a rising degree, until they are too many."""
    if (image := modular_image(matrix)) is None:
        return
    size = len(ring_of(matrix).variables)
    used = [n for n in range(size) if any(p.degrees()[n] > 0 for row in matrix.rows for p in row)]
    degrees = {n: degree_of(column) for n, column in enumerate(matrix.columns) if any(column)}
    if not used:
        return
    unknowns: list[Place] = []
    for top in count(min(degrees.values())):
        gaps = {n: top - degree for n, degree in degrees.items() if degree <= top}
        if len(unknowns) + sum(comb(gap + len(used) - 1, gap) for gap in gaps.values()) > _MOST_UNKNOWNS:
            return
        for position, gap in gaps.items():
            monomials = (tuple(map(factors.count, range(size))) for factors in combinations_with_replacement(used, gap))
            unknowns += [(position, monomial) for monomial in sorted(monomials, key=graded_key)]
        if (system := Macaulay(matrix, image, list(unknowns))).cells > _MOST_CELLS:
            return
        yield system
