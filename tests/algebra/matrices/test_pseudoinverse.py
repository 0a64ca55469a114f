from functools import reduce

import pytest
from flint import fmpq, fmpq_poly
from hypothesis import given

from qlang.algebra.matrices.pseudoinverse import pseudoinverse
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import COMPLEX_POLYNOMIALS
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS as H
from tests.algebra.generators import I, J, K, X, any_matrix, generators, quaternion_matrix


def checked_pseudoinverse(matrix):
    numerator, denominator = pseudoinverse(matrix)
    a, b = (RingMatrix(H, m.rows, m.shape[1]) for m in (matrix, numerator))
    scale = RingMatrix.diagonal(H, [H.one * denominator] * a.shape[0])
    assert a @ b @ a == scale @ a and b @ a @ b == b @ scale
    assert (a @ b).adjoint() == a @ b and (b @ a).adjoint() == b @ a
    assert denominator.leading_coefficient() == 1
    assert reduce(fmpq_poly.gcd, (entry.content() for row in b.rows for entry in row), denominator) == 1
    return numerator, denominator


@pytest.mark.parametrize("ring", [COMPLEX_POLYNOMIALS, H], ids=repr)
@given(generators)
def test_penrose_equations(ring, rng):
    a = any_matrix(rng, ring)
    numerator, _ = checked_pseudoinverse(a)
    assert numerator.ring is ring and numerator.shape == a.shape[::-1]


def test_example_of_huang():
    a = quaternion_matrix(
        [14*X+14+76*I+70*J+56*K, 56-28*I-70*J+70*K, 28*J-56*K, 14*X-56-8*I-14*J-56*K],
        [-2*X-2-43*I-10*J-8*K, -8+4*I+10*J-10*K, -4*J+8*K, -2*X+8-31*I+2*J+8*K],
        [-3*X-3+3*I-15*J-12*K, -12+6*I+15*J-15*K, -6*J+12*K, -3*X+12+21*I+3*J+12*K],
        [-4*X-4+4*I-20*J-16*K, -16+8*I+20*J-20*K, -8*J+16*K, -4*X+16+28*I+4*J+16*K],
    )  # fmt: skip
    numerator, denominator = checked_pseudoinverse(a)
    assert denominator == 1
    first = (12 + 10 * I - 16 * J + 12 * K) * X + 140 - 560 * I - 228 * J - 342 * K
    assert 230175 * numerator.rows[0][0] == first


def test_small_cases():
    assert pseudoinverse(quaternion_matrix([0, 0])) == (quaternion_matrix([0], [0]), 1)
    assert pseudoinverse(quaternion_matrix([1, J])) == (quaternion_matrix([fmpq(1, 2)], [J * fmpq(-1, 2)]), 1)
    assert pseudoinverse(quaternion_matrix([X - J])) == (quaternion_matrix([X + J]), fmpq_poly([1, 0, 1]))
