import pytest
from hypothesis import given

from qlang.algebra.euclidean.hermite import column_hermite, is_column_hermite, is_row_hermite, row_hermite
from qlang.algebra.euclidean.unimodular import is_unimodular
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import INTEGERS
from tests.algebra.generators import RINGS, I, J, K, X, any_matrix, generators, quaternion_matrix, random_unimodular


def test_example_of_the_thesis():
    p = 1 + I * X + J * X**2
    form = row_hermite(quaternion_matrix([p, 0], [0, p], [1, p + 3])).form
    assert form == quaternion_matrix([1, 3], [0, X**2 + K * X - J], [0, 0])


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@given(generators)
def test_row_form(ring, rng):
    a = any_matrix(rng, ring)
    form, transform = row_hermite(a, transform=True)
    assert is_row_hermite(form) and transform @ a == form and is_unimodular(transform)
    assert row_hermite(random_unimodular(rng, ring, a.shape[0]) @ a) == (form, None)
    assert is_row_hermite(a) == (a == form)


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@given(generators)
def test_column_form(ring, rng):
    a = any_matrix(rng, ring, 3)
    form, transform = column_hermite(a, transform=True)
    assert is_column_hermite(form) and a @ transform == form and is_unimodular(transform)
    assert column_hermite(a @ random_unimodular(rng, ring, a.shape[1])) == (form, None)


@pytest.mark.parametrize(
    "matrix",
    [
        quaternion_matrix([1, X + 3], [0, X]),
        quaternion_matrix([1, 3], [0, J * X]),
        quaternion_matrix([0, 0], [0, 1]),
        quaternion_matrix([0, 1], [1, 0]),
        quaternion_matrix([1, 0], [X, 0]),
        RingMatrix(INTEGERS, [[1, -1], [0, 3]]),
        RingMatrix(INTEGERS, [[1, 3], [0, 3]]),
        RingMatrix(INTEGERS, [[-1]]),
    ],
)
def test_near_misses(matrix):
    assert not is_row_hermite(matrix)
    assert not is_column_hermite(matrix.adjoint())
