"""The polynomial determinant, stability and j-conjugation, against their definitions and planted structures."""

import itertools
import random

import pytest
from flint import fmpq, fmpq_poly

from qlang.algebra.euclidean.hermite import row_hermite
from qlang.algebra.euclidean.unimodular import rank
from qlang.algebra.matrices.invariants import invariant_factors, unimodular_inverse
from qlang.algebra.matrices.j_conjugation import are_consimilar, consimilarity_transform, left_product, right_product
from qlang.algebra.matrices.polynomial_determinant import polynomial_determinant
from qlang.algebra.matrices.stability import Stability, is_hurwitz, stability
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS as H
from tests.algebra.generators import (
    ONE,
    I,
    J,
    K,
    X,
    any_element,
    disguised,
    quaternion_matrix,
    random_matrix,
    random_unimodular,
)

ASYMPTOTIC, MARGINAL, UNSTABLE = Stability
TINY = fmpq(1, 10**40)
seeds = pytest.mark.parametrize("seed", range(20))


def sparse(rng, height, width, degree=2):
    return RingMatrix(H, [[any_element(rng, H, degree) for _ in range(width)] for _ in range(height)], width)


def entrywise(function, *matrices):
    return RingMatrix(H, [map(function, *rows) for rows in zip(*(m.rows for m in matrices), strict=True)])


def tilde(matrix):
    return entrywise(lambda q: -J * q * J, matrix)


def pencil(a):
    return entrywise(lambda one, q: one * X - q, RingMatrix.identity(H, a.shape[0]), a)


@seeds
def test_determinant_is_multiplicative_and_the_norm_of_a_triangular_diagonal(seed):
    rng, size = random.Random(seed), seed % 4
    a, b = sparse(rng, size, size), sparse(rng, size, size, 1)
    determinant = polynomial_determinant(a)
    assert polynomial_determinant(a @ b) == determinant * polynomial_determinant(b)
    assert polynomial_determinant(a.adjoint()) == determinant
    form, transform = row_hermite(a, transform=True)
    product = fmpq_poly(1)
    for n in range(size):
        product *= form.rows[n][n].norm()
    assert polynomial_determinant(transform).degree() == 0
    assert polynomial_determinant(transform) * determinant == product


def test_hurwitz_agrees_with_enclosures_of_the_zeros():
    for coefficients in itertools.product([-1, 0, 1, 2, 5], repeat=4):
        p = fmpq_poly([*coefficients, 1])
        assert is_hurwitz(p) == is_hurwitz(-p) == all(zero.real < 0 for zero, _ in p.complex_roots())


@pytest.mark.parametrize(
    ("p", "continuous", "discrete"),
    [
        (ONE, ASYMPTOTIC, ASYMPTOTIC),
        (0 * X, UNSTABLE, UNSTABLE),
        (X, MARGINAL, ASYMPTOTIC),
        (X**2, UNSTABLE, ASYMPTOTIC),
        (X + 1, ASYMPTOTIC, MARGINAL),
        ((X + 1) ** 2, ASYMPTOTIC, UNSTABLE),
        (X - 1, UNSTABLE, MARGINAL),
        ((X - 1) ** 2, UNSTABLE, UNSTABLE),
        (X - J, MARGINAL, MARGINAL),
        (X**2 + 1, MARGINAL, MARGINAL),
        ((X - I) * (X - J), UNSTABLE, UNSTABLE),
        ((X - I) * (X - 2 * J), MARGINAL, UNSTABLE),
        (X - J + TINY, ASYMPTOTIC, UNSTABLE),
        (X - J - TINY, UNSTABLE, UNSTABLE),
        (X - J + K * TINY, MARGINAL, UNSTABLE),
        (X - J + J * TINY, MARGINAL, ASYMPTOTIC),
        (2 * X + 1 + I + J + K, ASYMPTOTIC, MARGINAL),
        (X**4 + 3 * X**2 + 1, MARGINAL, UNSTABLE),
        (X**4 + X**2 - 1, UNSTABLE, UNSTABLE),
        (X**4 + 1, UNSTABLE, MARGINAL),
        # Two zeros on the circle, and two off it.
        (X**4 - X**3 - X**2 - X + 1, UNSTABLE, UNSTABLE),
    ],
)
def test_stability_of_one_equation(p, continuous, discrete):
    assert stability(quaternion_matrix([p])) is continuous
    assert stability(quaternion_matrix([p]), discrete=True) is discrete


@pytest.mark.parametrize("seed", range(120))
def test_stability_of_planted_systems(seed):
    """Triangular blocks with known solutions, with redundant equations, under a change of equations and unknowns."""
    rng, discrete = random.Random(seed), seed % 2 == 1
    inside = (1 + K) * fmpq(1, 2) if discrete else K - 1
    edges = [ONE, -ONE, I, J, (3 + 4 * K) * fmpq(1, 5)] if discrete else [0 * X, I, J, I + K]
    edge = rng.choice(edges)
    blocks = [
        ([X - inside, 1, X - inside], ASYMPTOTIC),
        ([ONE, X, (X - inside) ** 2], ASYMPTOTIC),
        ([X - edge, 0, X - edge], MARGINAL),
        ([X - edge, 1, X - inside], MARGINAL),
        ([X - edge, 0, X - rng.choice(edges)], MARGINAL),
        ([X - I, J, X - I], MARGINAL),
        ([X - edge, 1, X - edge], UNSTABLE),
        ([X - inside, 1, X - 1 - J], UNSTABLE),
        ([X - inside, 1, 0], UNSTABLE),
    ]
    (a, b, c), verdict = rng.choice(blocks)
    rows = [[a, b, 0], [0, c, 0], [0, 0, X - inside]] + [[0, 0, 0]] * rng.randrange(2)
    assert stability(disguised(rng, quaternion_matrix(*rows)), discrete) is verdict


@seeds
def test_stability_agrees_with_the_last_invariant_factor(seed):
    rng = random.Random(seed)
    rows = [
        [X - rng.choice([I, J, 2 * K]) if m == n else rng.choice([0, 0, 1, J]) * (m < n) for n in range(3)]
        for m in range(3)
    ]
    last = invariant_factors(quaternion_matrix(*rows))[-1]
    bound = last.norm() // last.content()
    assert stability(quaternion_matrix(*rows)) is (MARGINAL if bound.gcd(bound.derivative()) == 1 else UNSTABLE)


def test_stability_of_other_shapes():
    assert stability(quaternion_matrix([X + 1, 1])) is UNSTABLE
    assert stability(quaternion_matrix([X - I], [X - J])) is ASYMPTOTIC
    assert stability(quaternion_matrix([(X - 1) * (X - J)], [(X - K) * (X - J)])) is MARGINAL
    assert stability(RingMatrix(H, [], 1)) is UNSTABLE
    assert stability(RingMatrix(H, [[], []], 0)) is ASYMPTOTIC


@seeds
def test_products_follow_their_definitions_and_associate(seed):
    rng = random.Random(seed)
    a, b, c = sparse(rng, 2, 3), sparse(rng, 3, 2), sparse(rng, 2, 1)
    right = left = RingMatrix.diagonal(H, [], (2, 2))
    for m, n in itertools.product(range(3), repeat=2):
        p, q = (entrywise(lambda e, d=d: ONE * e.coefficient(d), matrix) for matrix, d in ((a, m), (b, n)))

        def add_term(total, term, degree=m + n):
            return total + term * X**degree

        right = entrywise(add_term, right, p @ (tilde(q) if m % 2 else q))
        left = entrywise(add_term, left, (tilde(p) if n % 2 else p) @ q)
    assert (right_product(a, b), left_product(a, b)) == (right, left)
    for product in (right_product, left_product):
        assert product(product(a, b), c) == product(a, product(b, c))


def assert_consimilar(a, b):
    s = consimilarity_transform(a, b)
    assert are_consimilar(a, b)
    assert rank(s) == a.shape[0]
    assert a @ s == tilde(s) @ b
    for product in (right_product, left_product):
        assert product(pencil(a), s) == product(tilde(s), pencil(b))


def in_another_basis(rng, a):
    s = random_unimodular(rng, H, a.shape[0], 0)
    return unimodular_inverse(tilde(s)) @ a @ s


def from_jordan_blocks(blocks):
    """A matrix A such that j*A has these blocks, each an eigenvalue and a size."""
    diagonal = [(value, n > 0) for value, size in blocks for n in range(size)]
    rows = [[0] * len(diagonal) for _ in diagonal]
    for n, (value, continues) in enumerate(diagonal):
        rows[n][n] = -J * value
        if continues:
            rows[n - 1][n] = -J
    return quaternion_matrix(*rows)


@pytest.mark.parametrize("size", [1, 2, 3, 5])
@pytest.mark.parametrize("largest_shortened", [0, 10_000])
def test_consimilarity_of_random_matrices(size, largest_shortened, monkeypatch):
    monkeypatch.setattr("qlang.algebra.matrices.similarity._LARGEST_SHORTENED", largest_shortened)
    rng = random.Random(size)
    a = random_matrix(rng, H, size, size, 0, 3)
    assert_consimilar(a, in_another_basis(rng, a))
    assert consimilarity_transform(a, entrywise(lambda q: 2 * q, a)) is None


@pytest.mark.parametrize(("value", "similar"), [(0 * X, 0 * X), (ONE, ONE), (I, -K), (1 + J, 1 - I)])
def test_consimilarity_tells_jordan_structures_apart(value, similar):
    rng = random.Random(0)
    for ours, theirs in itertools.product([(4,), (3, 1), (2, 2), (2, 1, 1), (1, 1, 1, 1)], repeat=2):
        a = in_another_basis(rng, from_jordan_blocks([(value, size) for size in ours]))
        b = in_another_basis(rng, from_jordan_blocks([(similar, size) for size in theirs]))
        if ours == theirs:
            assert_consimilar(a, b)
        else:
            assert not are_consimilar(a, b)
