"""The table of the units' products, and the real representation that is derived from it."""

from itertools import product

import pytest
from flint import fmpq_mat
from hypothesis import given

from qlang.algebra.real.representation import columns_of, expansion, represented, right_multiplication, rows_of
from qlang.algebra.rings.hamilton import UNIT_SIGNS
from qlang.algebra.rings.quaternion import UNITS, Quaternion
from tests.algebra.generators import generators


def test_the_signs_follow_hamiltons_rule():
    _, i, j, k = UNITS
    assert i * i == j * j == k * k == i * j * k == -1
    for m, n in product(range(4), repeat=2):
        assert UNITS[m] * UNITS[n] == UNIT_SIGNS[m][n] * UNITS[m ^ n]


@pytest.mark.parametrize("size", [1, 2, 4])
@given(generators)
def test_blocks_and_expansions_multiply_as_the_entries_do(size, rng):
    def entries(height, width):
        return [[Quaternion(*(rng.randint(-9, 9) for _ in range(size))) for _ in range(width)] for _ in range(height)]

    def components(rows):
        return [[part for entry in row for part in entry.parts[:size]] for row in rows]

    height, inner, width = (rng.randint(1, 3) for _ in range(3))
    a, b, [[q]] = entries(height, inner), entries(inner, width), entries(1, 1)
    ab = [[sum(row[n] * b[n][c] for n in range(inner)) for c in range(width)] for row in a]
    assert represented(a, inner, size) * represented(b, width, size) == represented(ab, width, size)
    assert rows_of(represented(a, inner, size), size) == a
    assert columns_of(represented(a, inner, size), size) == [list(column) for column in zip(*a, strict=True)]
    assert fmpq_mat(components(a)) * fmpq_mat(expansion(components(b), size)) == fmpq_mat(components(ab))
    moved = right_multiplication(q, inner * size, size) * fmpq_mat(components(a)).transpose()
    assert moved.transpose() == fmpq_mat(components([entry * q for entry in row] for row in a))
