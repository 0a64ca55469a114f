import pytest
from flint import fmpq, fmpq_poly
from hypothesis import given

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.rings.quaternion import Quaternion
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from tests.algebra.generators import I, J, K, X, generators, random_polynomial


def sparse_polynomial(rng):
    """Parts of unlike degrees and denominators, many of them zero."""
    lengths = [rng.choice([0, 0, 1, 2, 5]) for _ in range(4)]
    return QuaternionPolynomial(
        *([fmpq(rng.randint(-9, 9), rng.randint(1, 6)) for _ in range(length)] for length in lengths)
    )


@given(generators)
def test_product_is_the_convolution_of_the_coefficients(rng):
    f, g = sparse_polynomial(rng), sparse_polynomial(rng)
    for n in range(10):
        assert (f * g).coefficient(n) == sum(f.coefficient(m) * g.coefficient(n - m) for m in range(n + 1))
    assert f**3 == f * f * f
    assert f * f.conjugate() == f.norm()


@given(generators)
def test_division_on_both_sides(rng):
    f, g = sparse_polynomial(rng) * sparse_polynomial(rng), sparse_polynomial(rng) or J
    (q, r), (left_q, left_r) = f.right_divmod(g), f.left_divmod(g)
    assert f == q * g + r == g * left_q + left_r
    assert max(r.degree(), left_r.degree()) < g.degree()


@given(generators)
def test_evaluation_has_coefficients_on_the_left(rng):
    f, point = sparse_polynomial(rng), random_polynomial(rng, 0).coefficient(0)
    assert f.evaluate(point) == sum(f.coefficient(n) * point**n for n in range(5))
    assert f.evaluate(3) == f.evaluate(Quaternion(3))


def test_remainders_of_the_thesis():
    f, g = X * (X - I) * (X - J), X * (X - K)
    assert f.right_divmod(g)[1] == (-1 - I + J + K) * X
    assert f.left_divmod(g)[1] == (-1 + I - J + K) * X


def test_other_operands_keep_their_side():
    i = Quaternion(0, 1)
    assert (i * J, J * i, i - J, i + J) == (K, -K, I - J, I + J)
    assert fmpq_poly([0, 1]) * J == J * X
    assert fmpq(1, 2) * (2 * J) == J


def test_content_degree_and_hash():
    assert ((2 * X * X + 2) * (X - J)).content() == fmpq_poly([1, 0, 1])
    assert (QuaternionPolynomial().degree(), QuaternionPolynomial().content()) == (-1, 0)
    assert len({X * J, J * X, X * K, QuaternionPolynomial(2), 2, I, Quaternion(0, 1)}) == 4


def test_refusals():
    for divide in (X.right_divmod, X.left_divmod):
        with pytest.raises(NoAnswerError, match="division by zero"):
            divide(QuaternionPolynomial())
    with pytest.raises(NoAnswerError, match="negative power"):
        X**-1
