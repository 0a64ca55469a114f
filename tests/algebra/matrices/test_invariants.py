"""Hidden diagonals, kernels, inverses and equivalence in every ring, and the size of integer transforms."""

import random

import pytest
from flint import fmpz_mat

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.euclidean.hermite import is_row_hermite, row_hermite
from qlang.algebra.euclidean.popov import is_row_popov, row_popov
from qlang.algebra.euclidean.smith import is_smith, smith
from qlang.algebra.euclidean.unimodular import is_unimodular, rank
from qlang.algebra.matrices import invariants
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import INTEGERS, QUATERNION_POLYNOMIALS
from tests.algebra.generators import (
    FIELD_RINGS,
    ONE,
    RINGS,
    I,
    J,
    K,
    X,
    any_matrix,
    disguised,
    random_element,
    random_matrix,
    random_unimodular,
)

H = QUATERNION_POLYNOMIALS


@pytest.mark.parametrize("ring", RINGS + FIELD_RINGS, ids=repr)
@pytest.mark.parametrize("shape, count", [((2, 2), 2), ((2, 3), 2), ((3, 2), 1), ((1, 2), 0)], ids=str)
def test_a_hidden_diagonal(ring, shape, count):
    rng = random.Random(sum(shape))
    f, g = (ring.normalizer(e) * e for e in (random_element(rng, ring, 1, 2) for _ in range(2)))
    commutes = ring.is_commutative()
    entries = ([f, f * g] if commutes else [ring.one, f])[:count]
    middle = RingMatrix.diagonal(ring, entries, shape)
    left, right = (random_unimodular(rng, ring, size, degree) for size, degree in zip(shape, (1, 0), strict=True))
    a = left @ middle @ right
    s, u, v = smith(a, transforms=True)
    assert u @ a @ v == s and is_smith(s) and is_unimodular(u) and is_unimodular(v)
    assert list(map(ring.size, invariants.invariant_factors(a))) == list(map(ring.size, entries))
    assert s == middle or not commutes
    forms = [(row_hermite, is_row_hermite), *([] if ring is INTEGERS else [(row_popov, is_row_popov)])]
    for compute, holds in forms:
        form, transform = compute(a, transform=True)
        assert transform @ a == form == compute(middle @ right).form and holds(form) and is_unimodular(transform)


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@pytest.mark.parametrize("seed", range(6))
def test_kernels_inverses_and_equivalence(ring, seed):
    rng = random.Random(seed)
    a = any_matrix(rng, ring, 3)
    (height, width), left, right = a.shape, invariants.left_kernel(a), invariants.right_kernel(a)
    assert not any(map(any, (left @ a).rows + (a @ right).rows))
    # A basis of the whole kernel, and not of a part of it, has only trivial invariant factors.
    assert invariants.invariant_factors(left) == [ring.one] * (height - rank(a))
    assert invariants.invariant_factors(right) == [ring.one] * (width - rank(a))
    assert invariants.are_equivalent(a, disguised(rng, a))
    u = random_unimodular(rng, ring, 3)
    assert u @ invariants.unimodular_inverse(u) == RingMatrix.identity(ring, 3)
    with pytest.raises(NoAnswerError, match="not unimodular"):
        invariants.unimodular_inverse(u @ RingMatrix.diagonal(ring, [ring.one, ring.one, ring.zero]))


@pytest.mark.parametrize(
    "first, second, wanted",
    [
        ([X - I], [X - J], True),
        ([X - I], [X - J * 2], False),
        ([ONE, X - I], [ONE, X - I - 1], False),
        ([X - I, X - J], [ONE, X**2 + 1], True),
        ([ONE, (X - I) ** 2], [ONE, X**2 + 1], False),
        # Similar, but not by constants.
        ([(X - I) * (X - I * 2)], [(X - I) * (X - K * 2)], False),
        ([ONE, (X - I) * (X - I * 2)], [ONE, (X - I) * (X - K * 2)], True),
    ],
)
def test_equivalence_over_the_quaternions(first, second, wanted):
    assert invariants.are_equivalent(RingMatrix.diagonal(H, first), RingMatrix.diagonal(H, second)) is wanted


@pytest.mark.parametrize("n", [10, 20, 40])
@pytest.mark.parametrize("kind", ["square", "tall", "wide", "deficient", "diagonal"])
def test_integer_transforms_are_about_as_long_as_a_minor(n, kind):
    rng = random.Random(n)

    def dense(height, width):
        return random_matrix(rng, INTEGERS, height, width, 0, 99)

    a = {
        "square": lambda: dense(n, n),
        "tall": lambda: dense(n + n // 2, n),
        "wide": lambda: dense(n, n + n // 2),
        "deficient": lambda: dense(n, n - 3) @ dense(n - 3, n),
        "diagonal": lambda: RingMatrix.diagonal(INTEGERS, [rng.randint(1, 999) for _ in range(n)]),
    }[kind]()
    places = range(rank(a))
    minor = fmpz_mat([list(row) for row in a.submatrix(places, places).rows]).det()
    (h, w), (s, u, v) = row_hermite(a, transform=True), smith(a, transforms=True)
    assert w @ a == h and u @ a @ v == s and is_row_hermite(h) and is_smith(s)
    for transform in (w, u, v):
        assert abs(fmpz_mat([list(row) for row in transform.rows]).det()) == 1
        assert max(entry.bit_length() for row in transform.rows for entry in row) <= minor.bit_length() + n
