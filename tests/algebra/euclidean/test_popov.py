import pytest
from hypothesis import given

from qlang.algebra.errors import AlgebraError
from qlang.algebra.euclidean.popov import column_popov, is_column_popov, is_row_popov, row_popov
from qlang.algebra.euclidean.unimodular import is_unimodular
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import INTEGERS
from tests.algebra.generators import (
    POLYNOMIAL_RINGS,
    J,
    X,
    any_matrix,
    generators,
    quaternion_matrix,
    random_unimodular,
)


def test_example_of_the_thesis():
    form, transform = column_popov(quaternion_matrix([-3 * X, X + 2 * J], [J - X, J]), transform=True)
    assert form == quaternion_matrix([X + 2 * J, -6 * J], [J, X - 4 * J])
    assert transform == quaternion_matrix([0, -1], [1, -3])


@pytest.mark.parametrize("ring", POLYNOMIAL_RINGS, ids=repr)
@given(generators)
def test_row_form(ring, rng):
    a = any_matrix(rng, ring)
    form, transform = row_popov(a, transform=True)
    assert is_row_popov(form) and transform @ a == form and is_unimodular(transform)
    assert row_popov(random_unimodular(rng, ring, a.shape[0]) @ a) == (form, None)
    assert is_row_popov(a) == (a == form)


@pytest.mark.parametrize("ring", POLYNOMIAL_RINGS, ids=repr)
@given(generators)
def test_column_form(ring, rng):
    a = any_matrix(rng, ring, 3)
    form, transform = column_popov(a, transform=True)
    assert is_column_popov(form) and a @ transform == form and is_unimodular(transform)
    assert column_popov(a @ random_unimodular(rng, ring, a.shape[1])) == (form, None)


@pytest.mark.parametrize(
    "rows",
    [
        ([X, 0], [0, 1]),
        ([0, X], [X, 0]),
        ([X, 0], [X, X]),
        ([X, X], [0, X**2]),
        ([J * X, 1], [1, X]),
        ([0, 0], [1, 0]),
        ([1, 0], [1, 0]),
    ],
)
def test_near_misses(rows):
    assert not is_row_popov(quaternion_matrix(*rows))
    assert not is_column_popov(quaternion_matrix(*rows).adjoint())


def test_integers_are_refused():
    with pytest.raises(AlgebraError, match="needs a ring of polynomials"):
        row_popov(RingMatrix.identity(INTEGERS, 2))
