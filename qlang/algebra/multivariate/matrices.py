"""The rings K[z1, ..., zn], and matrices over them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, cast

from flint import fmpq_mpoly_ctx, fmpz, fmpz_mod_mpoly_ctx, nmod_mpoly_ctx

from qlang.algebra.errors import AlgebraError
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
    """The ring of the entries, with its variables and its gcd."""
    return cast(MultivariateRing, matrix.ring)


def transpose(matrix: PolynomialMatrix) -> PolynomialMatrix:
    """The ring is commutative, so this is the adjoint."""
    return matrix.adjoint()
