"""Exact eigenvalues and Jordan chains over Q, Q(i) and H, for matrices in their real representation.

A cycle whose factor q is irreducible over Q(i) holds one chain for each root of q. The chain is computed once, with
entries that are polynomials in the root t. With c = q/(x - t), its vectors are the generator times c^h*(x - t)^s.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, acb_poly, ctx, fmpq, fmpq_mat, fmpq_poly

from qlang.algebra.euclidean.divisors import extended_gcrd
from qlang.algebra.matrices.cyclic_subspaces import (
    Cycle,
    X,
    characteristic_factors,
    complex_factors,
    cycles,
    unit_multiples,
)
from qlang.algebra.real import representation, subspaces
from qlang.algebra.rings.quaternion import UNITS, Quaternion
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import COMPLEX_POLYNOMIALS
from qlang.algebra.roots.algebraic_numbers import IndexedRoot, RootPart, real_ball
from qlang.algebra.roots.complex_roots import precisions
from qlang.algebra.roots.square_roots import quadratic_factors
from qlang.algebra.roots.zeros import Point, Sphere, zeros

Polynomials = list[QuaternionPolynomial]
_ZERO = QuaternionPolynomial()


class Eigenvalue(NamedTuple):
    """A complex number, or its conjugate if the sign of the imaginary part, `side`, is negative."""

    upper: Point | IndexedRoot
    side: int

    def ball(self, bits: int) -> acb:
        upper = self.upper
        parts = upper.enclosure(bits) if isinstance(upper, IndexedRoot) else [real_ball(p, bits) for p in upper.parts]
        return acb(parts[0], parts[1] * self.side)


class Chain(NamedTuple):
    """The columns of a Jordan block's basis, from the eigenvector on, and the rows of the inverse basis if asked for.

    Entries are polynomials in the eigenvalue. Its powers go to the right of the coefficients in a column, and to
    their left in a row.
    """

    eigenvalue: Eigenvalue
    columns: list[Polynomials]
    rows: list[Polynomials]


def has_radical_roots(p: fmpq_poly) -> bool:
    """Whether the roots of the monic irreducible p are rational, or can be written with square roots."""
    return p.degree() == 1 or quadratic_factors(p) is not None


def _roots(p: fmpq_poly, width: int) -> list[Eigenvalue]:
    """The eigenvalues that are roots of p. Over H a root and its conjugate are one class, so only one is listed."""
    found = []
    for zero in zeros(QuaternionPolynomial(p)):
        if not isinstance(zero, Sphere):
            found.append(Eigenvalue(zero, 0))
            continue
        radius = zero.radius
        upper = radius.root if isinstance(radius, RootPart) else Point((zero.centre, radius, fmpq(0), fmpq(0)))
        found += [Eigenvalue(upper, side) for side in ((1,) if width == 4 else (1, -1))]
    return found


def right_eigenvalues(a: fmpq_mat) -> list[tuple[Eigenvalue, int]]:
    """The classes of right eigenvalues of a matrix over H, each by its complex member, with their multiplicities."""
    factors = characteristic_factors(a)
    return [(root, count // (2 if root.side else 4)) for p, count in factors for root in _roots(p, 4)]


def _factor_of(root: Eigenvalue, factors: Polynomials) -> QuaternionPolynomial:
    for precision in precisions():
        if len(factors) == 1:
            break
        with ctx.workprec(precision):
            z = root.ball(precision)
            factors = [q for q in factors if (acb_poly(q.parts[0])(z) + acb_poly(q.parts[1])(z) * 1j).contains(0)]
    return factors[0]


def jordan_chains(a: fmpq_mat, p: fmpq_poly, width: int, outer: tuple[fmpq_mat, fmpq_mat] | None = None) -> list[Chain]:
    """The chains of the roots of an irreducible factor p of the characteristic polynomial, longest first for each.

    With `outer` = (U, V), p must be the only factor. Then the basis Q comes as V*Q, and its inverse as Q^-1*U.
    """
    roots, units = _roots(p, width), min(width, 2)
    factors = complex_factors(p) if width > 1 else [QuaternionPolynomial(p)]
    if width == 4 and not all(root.side for root in roots):
        # A chain times j is a new chain over C. Over H it is new only if the eigenvalue is not real.
        found = cycles(a, factors[0], 4, 4)
        times_j = representation.right_multiplication(UNITS[2], a.nrows(), 4)
        found = [c for cycle in found for c in (cycle, cycle._replace(generator=times_j * cycle.generator))]
    else:
        found = [cycle for factor in factors for cycle in cycles(a, factor, units, width)]
    bases = [cycle.vectors(a) for cycle in found]
    rows: list[list[Polynomials]] = [[] for _ in found]
    if outer is not None:
        spans = [unit_multiples(basis, units, width) for basis in bases]
        coordinates = subspaces.cut_rows(subspaces.beside(*spans).solve(outer[0]), [span.ncols() for span in spans])
        rows = [_chain_rows(cycle, _as_rows(part, width)) for cycle, part in zip(found, coordinates, strict=True)]
        bases = [outer[1] * basis for basis in bases]
    columns = [
        _chain_columns(cycle, representation.vectors_of(b, width)) for cycle, b in zip(found, bases, strict=True)
    ]
    chains = []
    for root in roots:
        factor, step = _factor_of(root, factors), 2 if width == 4 and not root.side else 1
        chains += [Chain(root, columns[n], rows[n]) for n in range(0, len(found), step) if found[n].factor == factor]
    return chains


def _as_rows(coordinates: fmpq_mat, width: int) -> list[list[Quaternion]]:
    """For each complex coordinate, the row y such that it is the complex part of y*v."""
    if width < 4:
        return representation.rows_of(coordinates, width)
    return [
        [Quaternion(*row[n : n + 4]).conjugate() for n in range(0, len(row), 4)] for row in coordinates.tolist()[::2]
    ]


# Below, a list of polynomials in the root t stands for a polynomial in x over Q(i)(t), from the constant up.


def _reduced(value: QuaternionPolynomial, cycle: Cycle) -> QuaternionPolynomial:
    return value.right_divmod(cycle.factor)[1]


def _divided(polynomial: Polynomials, cycle: Cycle) -> tuple[Polynomials, QuaternionPolynomial]:
    """The quotient by x - t, and the remainder."""
    partial = [_ZERO]
    for coefficient in reversed(polynomial):
        partial.append(_reduced(partial[-1] * X + coefficient, cycle))
    return partial[-2:0:-1], partial[-1]


def _chain_weights(cycle: Cycle) -> list[Polynomials]:
    """c^h*(x - t)^s for s from h - 1 down to 0: the quotients of q^h by the powers of x - t."""
    power = cycle.factor**cycle.height
    weights = [[QuaternionPolynomial.of(power.coefficient(n)) for n in range(power.degree() + 1)]]
    for _ in range(cycle.height):
        weights.append(_divided(weights[-1], cycle)[0])
    return weights[1:]


def _dot(left: Sequence[Quaternion | QuaternionPolynomial], right: Polynomials) -> QuaternionPolynomial:
    return sum((QuaternionPolynomial.of(p) * q for p, q in zip(left, right, strict=False) if p and q), _ZERO)


def _chain_columns(cycle: Cycle, vectors: list[list[Quaternion]]) -> list[Polynomials]:
    return [[_dot(entries, weights) for entries in zip(*vectors, strict=True)] for weights in _chain_weights(cycle)]


def _chain_rows(cycle: Cycle, coordinates: list[list[Quaternion]]) -> list[Polynomials]:
    """In the generator times f, the chain's vectors have the Taylor coefficients of f/c^h at t as their weights."""
    rest, taylor = _chain_weights(cycle)[-1], []
    for _ in range(cycle.height):
        rest, remainder = _divided(rest, cycle)
        taylor.append(remainder)
    reciprocal = [extended_gcrd(COMPLEX_POLYNOMIALS, taylor[0], cycle.factor)[1]]
    while len(reciprocal) < cycle.height:
        reciprocal.append(_reduced(-reciprocal[0] * _dot(taylor[1:], reciprocal[::-1]), cycle))
    series = [reciprocal]
    while len(series) < len(coordinates):
        series.append(
            [_reduced(X * s + lower, cycle) for s, lower in zip(series[-1], [_ZERO, *series[-1]], strict=False)]
        )
    columns = [list(map(QuaternionPolynomial.of, column)) for column in zip(*coordinates, strict=True)]
    return [[_dot(weights, column) for column in columns] for weights in zip(*series, strict=True)][::-1]
