"""Splitting the space of a square matrix over Q, Q(i) or H into cyclic subspaces, in rational arithmetic.

Matrices are real representations. A polynomial acts on vectors from the right, as in `polynomial_action`.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import count
from typing import NamedTuple

from flint import fmpq_mat, fmpq_poly, fmpz

from qlang.algebra.euclidean.divisors import gcrd
from qlang.algebra.real import representation, subspaces
from qlang.algebra.rings.quaternion import UNITS
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import COMPLEX_POLYNOMIALS
from qlang.algebra.roots.zero_classes import irreducible_factors

X = QuaternionPolynomial([0, 1])


class Cycle(NamedTuple):
    """The subspace that A generates from one vector, which factor^height sends to zero."""

    generator: fmpq_mat
    factor: QuaternionPolynomial
    height: int

    def vectors(self, a: fmpq_mat) -> fmpq_mat:
        """The generator and its images under the powers of A, as long as they are independent."""
        return krylov(a, self.generator, self.height * self.factor.degree())


def characteristic_factors(a: fmpq_mat) -> list[tuple[fmpq_poly, int]]:
    """Monic and irreducible, with multiplicities. Those of rational eigenvalues come first, ascending."""
    return sorted(irreducible_factors(a.charpoly()), key=lambda pair: (pair[0].degree(), -pair[0][0]))


def complex_factors(p: fmpq_poly) -> list[QuaternionPolynomial]:
    """The one or two monic factors over Q(i) of an irreducible polynomial, by Trager's method."""
    whole = QuaternionPolynomial(p)
    if p.degree() % 2:
        return [whole]
    for step in count(1):
        shift = UNITS[1] * step
        factors = irreducible_factors(_composed(p, X + shift).norm())
        if all(multiplicity == 1 for _, multiplicity in factors):
            if len(factors) == 1:
                return [whole]
            factor = gcrd(COMPLEX_POLYNOMIALS, whole, _composed(factors[0][0], X - shift))
            return sorted([factor, factor.conjugate()], key=lambda q: q.parts[1].leading_coefficient())
    raise AssertionError("the count never ends")


def _composed(p: fmpq_poly, inner: QuaternionPolynomial) -> QuaternionPolynomial:
    return reduce(lambda total, c: total * inner + c, reversed(p.coeffs()), QuaternionPolynomial())


def krylov(a: fmpq_mat, vector: fmpq_mat, length: int) -> fmpq_mat:
    images = [vector]
    while len(images) < length:
        images.append(a * images[-1])
    return subspaces.beside(*images)


def unit_multiples(vectors: fmpq_mat, units: int, width: int) -> fmpq_mat:
    """Each column times the first `units` of 1, i, j and k, on the right. All `width` of them give whole blocks."""
    rows = list(zip(*representation.vectors_of(vectors, width), strict=True))
    blocks = representation.represented(rows, vectors.ncols(), width)
    return (
        blocks
        if units == width
        else subspaces.columns_at(blocks, (c for c in range(blocks.ncols()) if c % width < units))
    )


def growing_kernels(action: fmpq_mat) -> list[fmpq_mat]:
    """The null spaces of the powers 0, 1, 2, ... while they grow."""
    kernels = [fmpq_mat(action.nrows(), 0)]
    while (larger := subspaces.preimage(action, kernels[-1])).ncols() > kernels[-1].ncols():
        kernels.append(larger)
    return kernels


def _generators(
    a: fmpq_mat, factor: QuaternionPolynomial, units: int, width: int
) -> Iterator[tuple[Cycle, fmpq_mat, fmpq_mat]]:
    """Cycles, highest first, each with the columns that it had to be independent of and those that it adds to them."""
    # A factor that does not commute with the scalars gives no invariant null space, but its norm does.
    is_central = factor.is_real() or units <= 2
    action = representation.polynomial_action(factor if is_central else QuaternionPolynomial(factor.norm()), a, width)
    kernels = growing_kernels(action)
    for height in range(len(kernels) - 1, 0, -1):
        known = subspaces.beside(kernels[height - 1], *(action * higher for higher in kernels[height + 1 : height + 2]))
        candidates = kernels[height]
        if not is_central:
            candidates = representation.polynomial_action(factor.conjugate() ** height, a, width) * candidates
        while (candidates := subspaces.new_columns(known, candidates)).ncols():
            generator = _primitive(subspaces.columns_at(candidates, [0]))
            added = unit_multiples(krylov(a, generator, factor.degree()), units, width)
            yield Cycle(generator, factor, height), known, added
            known = subspaces.beside(known, added)


def _primitive(vector: fmpq_mat) -> fmpq_mat:
    numerators = vector.numer_denom()[0]
    return fmpq_mat(numerators) / reduce(fmpz.gcd, numerators.entries(), fmpz(0))


def cycles(a: fmpq_mat, factor: QuaternionPolynomial, units: int, width: int) -> list[Cycle]:
    """Independent cycles that fill the part of the space that belongs to the factor.

    The scalars are spanned by the first units, and the factor must be irreducible over them.
    """
    return [cycle for cycle, _, _ in _generators(a, factor, units, width)]


def companion_cycles(a: fmpq_mat, p: fmpq_poly, width: int) -> list[Cycle]:
    """Cycles over all the scalars, for an irreducible rational factor of the characteristic polynomial."""
    factors = complex_factors(p) if width > 1 else [QuaternionPolynomial(p)]
    if width < 4 or len(factors) == 2:
        return [cycle for factor in factors[: 1 if width == 4 else 2] for cycle in cycles(a, factor, width, width)]
    found = []
    for cycle, known, added in _generators(a, factors[0], width, width):
        if (independent := subspaces.new_columns(known, added)).ncols() < added.ncols():
            # The vectors repeat half way, and their relation is a quaternion polynomial whose norm is p.
            half = independent.ncols()
            weights = subspaces.solution(subspaces.beside(independent, known), subspaces.columns_at(added, [half]))
            lower = representation.vectors_of(subspaces.rows_at(weights, range(half)), width)[0]
            factor = X ** len(lower) - sum((X**n * c for n, c in enumerate(lower)), QuaternionPolynomial())
            return cycles(a, factor, width, width)
        found.append(cycle)
    return found
