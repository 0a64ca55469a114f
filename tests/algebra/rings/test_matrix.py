import math
import random

import pytest
from hypothesis import given

from qlang.algebra.errors import AlgebraError
from qlang.algebra.euclidean.hermite import row_hermite
from qlang.algebra.euclidean.unimodular import is_unimodular, rank
from qlang.algebra.multivariate.matrices import MultivariateRing
from qlang.algebra.real.polynomial_matrices import _SAMPLE_POINTS
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import INTEGERS, QUATERNION_POLYNOMIALS
from tests.algebra.generators import (
    RINGS,
    I,
    J,
    K,
    X,
    any_matrix,
    disguised,
    generators,
    quaternion_matrix,
    random_element,
    random_matrix,
    random_unimodular,
)


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@given(generators)
def test_adjoint_reverses_products_of_every_shape(ring, rng):
    height, inner, width = (rng.randint(0, 3) for _ in range(3))
    a, b = random_matrix(rng, ring, height, inner, 1), random_matrix(rng, ring, inner, width, 1)
    assert (a @ b).shape == (height, width)
    assert (a @ b).adjoint() == b.adjoint() @ a.adjoint()
    assert RingMatrix.identity(ring, height) @ a == a


def test_a_ring_without_division_has_matrices_but_no_hermite_form():
    ring = MultivariateRing(2)
    x, y = ring.variables
    a = ring.matrix([[x, y]])
    assert a @ a.adjoint() == ring.matrix([[x * x + y * y]])
    with pytest.raises(AlgebraError, match="division with remainder is needed"):
        row_hermite(a)


def test_shapes_that_do_not_match():
    a = RingMatrix(INTEGERS, [[1, 2, 3], [4, 5, 6]])
    with pytest.raises(AlgebraError, match="2 x 3 matrix by a 2 x 3"):
        a @ a
    with pytest.raises(AlgebraError, match="2 entries"):
        RingMatrix(INTEGERS, [[1, 2], [3]])
    assert RingMatrix(INTEGERS, [], 2) != RingMatrix(INTEGERS, [], 3)


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@given(generators)
def test_rank_and_unimodularity_of_a_disguised_diagonal(ring, rng):
    shape = rng.randint(0, 3), rng.randint(0, 3)
    entries = [random_element(rng, ring, rng.randint(0, 1), 2) for _ in range(rng.randint(0, min(shape)))]
    a = disguised(rng, RingMatrix.diagonal(ring, entries, shape))
    assert rank(a) == len(entries)
    assert is_unimodular(a) == (shape == (len(entries),) * 2 and all(map(ring.is_unit, entries)))
    assert is_unimodular(random_unimodular(rng, ring, 3))


def test_the_plain_transpose_changes_the_rank():
    assert rank(quaternion_matrix([1, I], [J, -K])) == 1
    assert rank(quaternion_matrix([1, J], [I, -K])) == 2
    assert not is_unimodular(quaternion_matrix([1, X]))


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@given(generators)
def test_rank_and_unimodularity_agree_with_the_hermite_form(ring, rng):
    a = any_matrix(rng, ring, 3)
    form = row_hermite(a).form
    assert rank(a) == sum(map(any, form.rows))
    assert is_unimodular(a) == (form == RingMatrix.identity(ring, a.shape[0]))


def test_unlucky_sample_points_do_not_mislead():
    vanishing = X * math.prod(X - point for point in _SAMPLE_POINTS)
    assert rank(quaternion_matrix([vanishing, J], [0, 1])) == 2
    assert not is_unimodular(quaternion_matrix([1 + J * vanishing, X], [0, 1]))
    assert not is_unimodular(quaternion_matrix([1 + X * vanishing * vanishing]))


def test_an_inverse_of_the_highest_possible_degree():
    assert is_unimodular(quaternion_matrix([1, J * X**3, 0], [0, 1, K * X**3], [0, 0, I]))


def test_a_transform_with_long_coefficients():
    a = random_matrix(random.Random(1), QUATERNION_POLYNOMIALS, 6, 6, 3)
    assert is_unimodular(row_hermite(a, transform=True).transform)
