import random

import pytest
from flint import fmpq_poly

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.euclidean.unimodular import rank
from qlang.algebra.matrices.linear_equation import solve_two_sided
from qlang.algebra.matrices.pseudoinverse import generalized_characteristic_polynomial, pseudoinverse, scaled
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS as H
from tests.algebra.generators import J, X, quaternion_matrix
from tests.algebra.matrices.test_pseudoinverse import checked_pseudoinverse

SHAPES = [(m, n, r) for m in (1, 2, 3) for n in (1, 2, 3) for r in range(min(m, n) + 1)]


def drawn(rng, height, width, degree=1):
    def entry():
        return QuaternionPolynomial(*([rng.randint(-2, 2) for _ in range(degree + 1)] for _ in range(4)))

    return RingMatrix(H, [[entry() for _ in range(width)] for _ in range(height)], width)


def with_drops(rng, height, width, size):
    """Its rank is `size`, except at 0, 1 and -1, the first points that interpolation tries."""
    middle = RingMatrix.diagonal(H, [X * X - 1, X, H.one][:size])
    return drawn(rng, height, size, 0) @ middle @ drawn(rng, size, width)


def combined(a, b):
    rows = ([p + q for p, q in zip(*pair, strict=True)] for pair in zip(a.rows, b.rows, strict=True))
    return RingMatrix(H, rows, a.shape[1])


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_the_methods_agree_where_the_rank_drops(shape):
    a = with_drops(random.Random(str(shape)), *shape)
    assert rank(a) == shape[2]
    assert pseudoinverse(a, "interpolation") == checked_pseudoinverse(a)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_the_generalized_characteristic_polynomial_annihilates(shape):
    a = with_drops(random.Random(str(shape)), *shape)
    gram, coefficients = a @ a.adjoint(), generalized_characteristic_polynomial(a)
    total = zero = RingMatrix.diagonal(H, [], gram.shape)
    for coefficient in coefficients:
        total = combined(total @ gram, scaled(RingMatrix.identity(H, shape[0]), coefficient))
    assert total == zero and [bool(c) for c in coefficients] == [n <= shape[2] for n in range(shape[0] + 1)]


@pytest.mark.parametrize("polynomial", [False, True])
@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_a_planted_solution_is_in_the_general_one(shape, polynomial):
    rng = random.Random(str(shape))
    a, b = with_drops(rng, *shape), with_drops(rng, 2, 2, rng.randint(1, 2))
    planted, free = drawn(rng, shape[1], 2), drawn(rng, shape[1], 2)
    c = a @ planted @ b
    (x, x_scale), (p, p_scale), (r, r_scale) = solve_two_sided(a, b, c, polynomial)
    assert a @ x @ b == scaled(c, x_scale)
    assert a @ p @ free @ r @ b == scaled(a @ free @ b, p_scale * r_scale)
    assert scaled(p @ planted @ r, x_scale) == scaled(x, p_scale * r_scale)
    assert not polynomial or x_scale == p_scale == r_scale == 1


def test_equations_without_a_solution():
    one = quaternion_matrix([1])
    for polynomial in (False, True):
        with pytest.raises(NoAnswerError, match="has no solution"):
            solve_two_sided(quaternion_matrix([X], [J]), one, quaternion_matrix([1], [1]), polynomial)
    assert solve_two_sided(quaternion_matrix([X - J]), one, one).particular.denominator == fmpq_poly([1, 0, 1])
    with pytest.raises(NoAnswerError, match="no polynomial solution"):
        solve_two_sided(quaternion_matrix([X - J]), one, one, polynomial=True)
