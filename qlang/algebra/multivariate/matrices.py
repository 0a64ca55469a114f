"""The rings K[z1, ..., zn], and determinants of matrices over them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import Any, cast

from flint import fmpq_mpoly_ctx, fmpz, fmpz_mod_mpoly_ctx, nmod_mpoly_ctx

from qlang.algebra.errors import AlgebraError, NoAnswerError
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import CommutativeRing

Polynomial = Any
"""An fmpq_mpoly, nmod_mpoly or fmpz_mod_mpoly: they share their methods, but no base class that declares them."""
PolynomialMatrix = RingMatrix[Polynomial]

_WORD = 2**63


class MultivariateRing(CommutativeRing[Polynomial]):
    """Polynomials over Q, or over GF(prime), in the graded reverse lexicographic order."""

    def __init__(self, variable_count: int, prime: int | None = None) -> None:
        self.prime = prime
        names = ("z", max(variable_count, 1))
        self.context: Any
        if prime is None:
            self.context = fmpq_mpoly_ctx.get(names, ordering="degrevlex")
        elif prime < 2 or not fmpz(prime).is_probable_prime():
            raise AlgebraError(f"the modulus must be a prime, but is {prime}")
        elif prime < _WORD:
            self.context = nmod_mpoly_ctx.get(names, ordering="degrevlex", modulus=prime)
        else:
            self.context = fmpz_mod_mpoly_ctx.get(names, ordering="degrevlex", modulus=prime)
        self.variables: tuple[Polynomial, ...] = tuple(self.context.gens())
        self.name = f"{'Q' if prime is None else f'GF({prime})'}[{', '.join(self.context.names())}]"
        self.zero, self.one = self.constant(0), self.constant(1)

    def constant(self, number: Any) -> Polynomial:
        return self.context.constant(number if self.prime is None else int(number) % self.prime)

    def is_unit(self, p: Polynomial) -> bool:
        return bool(p.is_constant() and not p.is_zero())

    def monic(self, p: Polynomial) -> Polynomial:
        return p / self.constant(p.leading_coefficient()) if p else p

    def gcd(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        """Monic, or zero if they all are."""
        common = self.zero
        for p in polynomials:
            if (common := common.gcd(p)).is_one():
                break
        return common

    def substitute(self, p: Polynomial, position: int, value: Polynomial) -> Polynomial:
        return p.compose(*self.variables[:position], value, *self.variables[position + 1 :])

    def matrix(self, rows: Iterable[Iterable[Polynomial]], column_count: int | None = None) -> PolynomialMatrix:
        return RingMatrix(self, rows, column_count)

    def diagonal(self, entries: Sequence[Polynomial], shape: tuple[int, int] | None = None) -> PolynomialMatrix:
        return RingMatrix.diagonal(self, entries, shape)

    def identity(self, size: int) -> PolynomialMatrix:
        return self.diagonal([self.one] * size)


def ring_of(matrix: PolynomialMatrix) -> MultivariateRing:
    return cast(MultivariateRing, matrix.ring)


def transpose(matrix: PolynomialMatrix) -> PolynomialMatrix:
    return matrix.adjoint()


def _eliminate(matrix: PolynomialMatrix) -> tuple[int, Polynomial]:
    """The rank and the signed last pivot of Bareiss's fraction-free elimination."""
    rows, previous, sign, count = [list(row) for row in matrix.rows], matrix.ring.one, 1, 0
    while rows and rows[0]:
        if not (candidates := [n for n, row in enumerate(rows) if row[0]]):
            rows = [row[1:] for row in rows]
            continue
        chosen = min(candidates, key=lambda n: len(rows[n][0]))
        pivot, *rest = rows.pop(chosen)
        rows = [[(pivot * a - row[0] * b) / previous for a, b in zip(row[1:], rest, strict=True)] for row in rows]
        previous, sign, count = pivot, sign * (-1) ** chosen, count + 1
    return count, previous if sign > 0 else -previous


def rank(matrix: PolynomialMatrix) -> int:
    return _eliminate(matrix)[0]


def determinant(matrix: PolynomialMatrix) -> Polynomial:
    if matrix.shape[0] != matrix.shape[1]:
        raise AlgebraError("only a square matrix has a determinant")
    count, pivot = _eliminate(matrix)
    return pivot if count == matrix.shape[0] else matrix.ring.zero


def minors(matrix: PolynomialMatrix, order: int) -> Iterator[Polynomial]:
    """Lazily, by sets of rows and then by sets of columns, each in lexicographic order."""

    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> Polynomial:
        if not rows:
            return matrix.ring.one
        total = matrix.ring.zero
        for n, column in enumerate(columns):
            if entry := matrix.rows[rows[0]][column]:
                term = entry * minor(rows[1:], columns[:n] + columns[n + 1 :])
                total = total - term if n % 2 else total + term
        return total

    for rows in combinations(range(matrix.shape[0]), order):
        for columns in combinations(range(matrix.shape[1]), order):
            # Expansion shares the smaller minors, but has exponentially many of them.
            yield minor(rows, columns) if order < 7 else determinant(matrix.submatrix(rows, columns))


def adjugate(matrix: PolynomialMatrix) -> PolynomialMatrix:
    size = matrix.shape[0]
    if size != matrix.shape[1]:
        raise AlgebraError("only a square matrix has an adjugate")
    found = list(minors(matrix, size - 1))[::-1] if size else []
    rows = ([found[c * size + r] * (-1) ** (r + c) for c in range(size)] for r in range(size))
    return ring_of(matrix).matrix(rows, size)


def inverse(matrix: PolynomialMatrix) -> PolynomialMatrix:
    ring = ring_of(matrix)
    if not ring.is_unit(unit := determinant(matrix)):
        raise NoAnswerError("the matrix is not unimodular, so it has no polynomial inverse")
    return ring.matrix(([entry / unit for entry in row] for row in adjugate(matrix).rows), matrix.shape[1])
