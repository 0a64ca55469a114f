import random
from itertools import pairwise

import pytest
from hypothesis import given

from qlang.algebra.euclidean.smith import is_smith, smith
from qlang.algebra.euclidean.unimodular import is_unimodular
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import COMPLEX_POLYNOMIALS, INTEGERS
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS as H
from tests.algebra.generators import (
    ONE,
    RINGS,
    I,
    J,
    K,
    X,
    any_matrix,
    disguised,
    generators,
    quaternion_matrix,
    random_matrix,
)


def checked_diagonal(a):
    form, left, right = smith(a, transforms=True)
    assert is_smith(form) and left @ a @ right == form
    assert is_unimodular(left) and is_unimodular(right)
    assert smith(a) == (form, None, None)
    return [form.rows[n][n] for n in range(min(a.shape))]


def test_example_of_the_thesis():
    p = I * X + K * X**2
    assert checked_diagonal(quaternion_matrix([1 - X**2 - X**4, p, 1], [2, p + 1, p + 2])) == [1, 1]


@pytest.mark.parametrize(
    "ring, entries, wanted",
    [
        (H, [X - J, X - J], [1, X**2 + 1]),
        (H, [X - I, X - I], [1, X**2 + 1]),
        (H, [X**2 + 1, H.zero, X - J], [X - J, X**2 + 1, 0]),
        (H, [2 * X, X, K * X], [X, X, X]),
        (COMPLEX_POLYNOMIALS, [X - I, X - I], [X - I, X - I]),
        (INTEGERS, [6, -4, 0, 10], [2, 2, 60, 0]),
    ],
)
def test_diagonal_input(ring, entries, wanted):
    assert checked_diagonal(RingMatrix.diagonal(ring, entries)) == wanted


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@given(generators)
def test_equivalent_matrices_have_similar_forms(ring, rng):
    a = any_matrix(rng, ring)
    first, second = checked_diagonal(a), checked_diagonal(disguised(rng, a))
    if ring is not H:
        assert first == second
        return
    assert [(p.norm(), p.content()) for p in first] == [(p.norm(), p.content()) for p in second]
    for p, q in pairwise(filter(None, first)):
        assert q.content() % (p.norm() // p.content()) == 0


def test_a_smith_form_is_left_as_it_is():
    a = RingMatrix.diagonal(H, [ONE, X - J, (X**2 + 1) * (X - K + 2)], (3, 4))
    assert smith(a, transforms=True) == (a, RingMatrix.identity(H, 3), RingMatrix.identity(H, 4))


def test_repeated_factors_between_dense_matrices():
    rng = random.Random(1)
    middle = RingMatrix.diagonal(H, [X - J, X - K, X - I, X * (X - J), X * (X - J) ** 2])
    diagonal = checked_diagonal(random_matrix(rng, H, 5, 5, 1) @ disguised(rng, middle))
    assert sum(entry.degree() for entry in diagonal) == 13
    assert diagonal[-1].content() == (X**3 + X).parts[0]


@pytest.mark.parametrize(
    "rows",
    [
        ([X - J, 0], [0, X - J]),
        ([X - J, 0], [0, (X - J) ** 2]),
        ([X, 0], [0, 1]),
        ([0, 0], [0, 1]),
        ([1, 0], [0, J * X]),
        ([1, 0, 1], [0, 1, 0]),
        ([1, 0], [0, 1], [0, 1]),
    ],
)
def test_near_misses(rows):
    assert not is_smith(quaternion_matrix(*rows))
