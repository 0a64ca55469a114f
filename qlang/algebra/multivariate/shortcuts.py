"""Cheap ways to take a unimodular row to (1, 0, ..., 0). Each returns whether it got there."""

from __future__ import annotations

from itertools import combinations, permutations, product

from qlang.algebra.multivariate.column_operations import RowReduction
from qlang.algebra.multivariate.groebner import Ideal, bezout, graded_key, leading_monomial


def autoreduce(work: RowReduction) -> bool:
    """Divide the entries by one another until one is a unit. In one variable this is Euclid's algorithm."""
    row = work.row
    while not work.finish():
        order = sorted((n for n in range(work.width) if row[n]), key=lambda n: graded_key(leading_monomial(row[n])))
        for source, target in permutations(order, 2):
            if quotient := row[target] // row[source]:
                work.add(target, source, -quotient)
                break
        else:
            return False
    return True


def by_coprime_pair(work: RowReduction) -> bool:
    for a, b in combinations(range(work.width), 2):
        f, g = work.row[a], work.row[b]
        if cofactors := bezout([f, g], trial=work.width > 2):
            s, t = cofactors
            work.apply((a, b), work.ring.matrix([[s, -g], [t, f]]), work.ring.matrix([[f, g], [-t, s]]))
            return work.finish()
    return False


def _lower(work: RowReduction, target: int) -> bool:
    """Lower an entry modulo the ideal of the others, if that is possible; to 1 if they generate the unit ideal."""
    entry, others = work.row[target], [n for n in range(work.width) if n != target]
    ideal = Ideal((work.row[n] for n in others), trial=True)
    lower = work.ring.one if ideal.is_whole_ring else ideal.remainder(entry)
    if not ideal.is_whole_ring and (not lower or leading_monomial(lower) == leading_monomial(entry)):
        return False
    for source, cofactor in zip(others, ideal.divide(lower - entry)[0], strict=True):
        work.add(target, source, cofactor)
    return True


def _by_reduction(work: RowReduction) -> bool:
    while not (autoreduce(work) or by_coprime_pair(work)):
        if not any(_lower(work, n) for n in sorted(range(work.width), key=lambda n: -work.row[n].total_degree())):
            return False
    return True


def _by_bezout_vector(work: RowReduction) -> bool:
    """If row . u = 1, a unimodular matrix with the first column u puts a 1 into the row."""
    if (vector := bezout(work.row, trial=True)) is None:
        return False
    dual = RowReduction(work.ring, vector)
    if not _by_reduction(dual):
        return False
    work.follow_dual(dual)
    return work.finish()


def _by_shortening(work: RowReduction) -> bool:
    """Add constant multiples of one entry to the others, so that these have no common zero.

    Almost any constants do if the others outnumber the variables.
    """
    for spare, base in product(range(work.width), (1, -1, 2)):
        others = [n for n in range(work.width) if n != spare]
        factors = {n: work.ring.constant(base**k) for k, n in enumerate(others, 1)}
        if Ideal((work.row[n] + c * work.row[spare] for n, c in factors.items()), trial=True).is_whole_ring:
            for n, c in factors.items():
                work.add(n, spare, c)
            _lower(work, spare)
            return work.finish()
    return False


def try_shortcuts(work: RowReduction) -> bool:
    """Try each shortcut in turn. After False, `work` keeps the operations that were made on the way."""
    return _by_reduction(work) or _by_shortening(work) or _by_bezout_vector(work)
