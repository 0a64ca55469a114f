"""Elimination and expansion by minors, against the sum over permutations."""

import random
from itertools import combinations, permutations
from math import prod

import pytest

from qlang.algebra.multivariate.determinants import determinant, expansion_by_minors, minors, rank
from qlang.algebra.multivariate.matrices import MultivariateRing


def leibniz(rows, sign):
    return sum(
        prod(row[n] for row, n in zip(rows, order, strict=True)) * sign ** sum(m > n for m, n in combinations(order, 2))
        for order in permutations(range(len(rows)))
    )


@pytest.mark.parametrize("prime", [None, 2, 7])
@pytest.mark.parametrize("shape", [(1, 3), (3, 3), (3, 5), (4, 2), (5, 5)], ids=str)
def test_every_minor_and_the_rank_of_sparse_matrices(shape, prime):
    ring, rng, (height, width) = MultivariateRing(2, prime), random.Random(str(shape)), shape
    x, y = ring.variables
    for _ in range(5):
        entries = [ring.zero] * 4 + [ring.one, x, y - 1, x * y + 1]
        a = ring.matrix(rng.choices(entries, k=width) for _ in range(height))
        for order in range(1, min(shape) + 1):
            parts = [
                a.submatrix(r, c) for r in combinations(range(height), order) for c in combinations(range(width), order)
            ]
            wanted = [leibniz(part.rows, -1) for part in parts]
            assert list(minors(a, order)) == list(map(determinant, parts)) == wanted
            assert all(expansion_by_minors(p.rows, sign) == leibniz(p.rows, sign) for p in parts for sign in (1, -1))
            assert (rank(a) >= order) == any(wanted)
