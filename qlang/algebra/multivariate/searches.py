"""Searches for a step towards the Smith form where no theorem promises one."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, permutations

from qlang.algebra.multivariate.completion import reducing_transform
from qlang.algebra.multivariate.determinants import adjugate, determinant, rank
from qlang.algebra.multivariate.groebner import bezout, generates_unit_ideal
from qlang.algebra.multivariate.kernels import completed_above, primitive, row_relations, small_relations
from qlang.algebra.multivariate.matrices import Polynomial, PolynomialMatrix, ring_of

Step = tuple[PolynomialMatrix, PolynomialMatrix]
"""Unimodular U and V such that U . block . V has a unit entry or a zero row."""


def small_relation_last(block: PolynomialMatrix, modulus: Polynomial) -> PolynomialMatrix | None:
    """A unimodular matrix whose last row w is of low degree and has w . block = 0 modulo the modulus."""
    for relation in islice(small_relations(block, modulus), 2 * block.shape[0]):
        if generates_unit_ideal(relation):
            return completed_above(ring_of(block).matrix([relation]))
    return None


def by_small_relation(block: PolynomialMatrix) -> Step | None:
    """A unimodular relation of low degree among the rows gives a zero row. None if the search finds none."""
    ring, (height, width) = ring_of(block), block.shape
    if width == 1 or rank(block) == height or not (u := small_relation_last(block, ring.zero)):
        return None
    return u, ring.identity(width)


def by_relation(block: PolynomialMatrix) -> Step | None:
    """A unimodular relation among the rows gives a zero row."""
    ring = ring_of(block)
    for relation in row_relations(block).values():
        if generates_unit_ideal(relation):
            return completed_above(ring.matrix([relation])), ring.identity(block.shape[1])
    return None


def by_unimodular_row(block: PolynomialMatrix) -> Step | None:
    """A row, or a simple combination of two, that is unimodular gives a unit."""
    ring = ring_of(block)
    for mix in _mixes(block):
        row = ring.matrix(mix.rows[:1]) @ block
        if generates_unit_ideal(row.rows[0]):
            return mix, reducing_transform(row)[0]
    return None


def _mixes(block: PolynomialMatrix) -> Iterator[PolynomialMatrix]:
    """Unimodular matrices with various first rows."""
    ring = ring_of(block)
    units = ring.identity(block.shape[0]).rows
    for n, unit in enumerate(units):
        yield ring.matrix([unit, *units[:n], *units[n + 1 :]])
    for factor in filter(None, [ring.one, -ring.one, ring.constant(2), *ring.variables]):
        for n, other in permutations(range(len(units)), 2):
            first = [a + factor * b for a, b in zip(units[n], units[other], strict=True)]
            yield ring.matrix([first, *units[:n], *units[n + 1 :]])


def by_adjugate(block: PolynomialMatrix) -> Step | None:
    """Complete a unimodular w with w . F = 0 mod det F; the other rows of U . F are then zero left prime."""
    ring, (height, width) = ring_of(block), block.shape
    if height != width or not (d := determinant(block)):
        return None
    for w in _annihilators(block, d):
        if generates_unit_ideal(w):
            u = completed_above(ring.matrix([w]))
            return u, reducing_transform(ring.matrix(u.rows[:-1]) @ block)[0]
    return None


def _annihilators(block: PolynomialMatrix, d: Polynomial) -> Iterator[list[Polynomial]]:
    ring = ring_of(block)
    for row in adjugate(block).rows:
        if any(reduced := [entry % d for entry in row]) and d.gcd(ring.gcd(reduced)).is_constant():
            yield primitive(ring, reduced)
            for entry in reduced:
                if cofactors := bezout([entry, d]):
                    yield [cofactors[0] * other % d for other in reduced]
