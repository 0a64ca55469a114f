import itertools
import math
import random

import pytest
from flint import arb, ctx, fmpq
from hypothesis import given

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.roots.algebraic_numbers import IndexedRoot, RootPart, Surd, real_ball
from qlang.algebra.roots.zeros import Point, Sphere, zeros
from tests.algebra.generators import I, J, K, X, generators, random_polynomial

BITS = 200
HALF = fmpq(1, 2)


def point(quaternion):
    return Point(QuaternionPolynomial.of(quaternion).coefficient(0).parts)


def balls_of(zero):
    """The components of the zero, or of one point of the sphere."""
    if isinstance(zero, IndexedRoot):
        return zero.enclosure(BITS)
    if isinstance(zero, Point):
        return [real_ball(part, BITS) for part in zero.parts]
    centre, radius = real_ball(zero.centre, BITS), real_ball(zero.radius, BITS)
    assert radius > 0
    return [centre, radius * 2 / 7, radius * 3 / 7, radius * 6 / 7]


def value_at(polynomial, balls):
    e, f, g, h = balls
    a = b = c = d = arb(0)
    for n in reversed(range(polynomial.degree() + 1)):
        p, q, r, s = polynomial.coefficient(n).parts
        a, b, c, d = (
            a * e - b * f - c * g - d * h + p,
            a * f + b * e + c * h - d * g + q,
            a * g - b * h + c * e + d * f + r,
            a * h + b * g - c * f + d * e + s,
        )
    return a, b, c, d


def checked_zeros(polynomial):
    """The zeros, once each is seen to be one and they are seen to fill every class of the norm."""
    found = zeros(polynomial)
    with ctx.workprec(BITS):
        points = [balls_of(zero) for zero in found]
        assert all(part.contains(0) and abs(part) < 1e-20 for q in points for part in value_at(polynomial, q))
        classes = [(a, b * b + c * c + d * d) for a, b, c, d in points]
    assert not any(a.overlaps(c) and b.overlaps(d) for (a, b), (c, d) in itertools.combinations(classes, 2))
    assert len(found) == sum(root.imag >= 0 for root, _ in polynomial.norm().complex_roots())
    for zero in found:
        if isinstance(zero, IndexedRoot):
            assert not polynomial.right_divmod(zero.polynomial)[1]
    return found


def in_square_roots(zero):
    if isinstance(zero, IndexedRoot):
        return False
    return isinstance(zero, Point) or not isinstance(zero.radius, RootPart)


@pytest.mark.parametrize(
    "polynomial, wanted",
    [
        (X**2 + J * X + 1 - K, [point(-I - J), point(-I)]),
        (
            X**3 + K * X**2 + I * X - J,
            [
                Point((Surd(0, -HALF, 2), 0, HALF, -HALF)),
                point(-K),
                Point((Surd(0, HALF, 2), 0, HALF, -HALF)),
            ],
        ),
        (X**2 + 1, [Sphere(0, 1)]),
        (J * (X**2 - 4 * X + 13) ** 2, [Sphere(2, 3)]),
        ((X - J) ** 2, [point(J)]),
        ((X - I) * (X - J), [point(J)]),
        ((X**2 + 1) * (X - J), [Sphere(0, 1)]),
        ((X**2 + 8) * (X - J) * X**2, [point(0), point(J), Sphere(0, Surd(0, 2, 2))]),
        (X**3 - X, [point(-1), point(0), point(1)]),
        (
            X**3 - 2,
            [IndexedRoot(X**3 - 2, 1), Sphere(*(RootPart(IndexedRoot(X**3 - 2, 2), n) for n in (0, 1)))],
        ),
        (J + 2, []),
    ],
)
def test_known_zeros(polynomial, wanted):
    assert checked_zeros(polynomial) == wanted


@pytest.mark.parametrize("polynomial", [X**2 - 1 - J, X**2 - I, X**4 + 1, X**4 - 2, X**2 + X + J, X**2 + I * X + J])
def test_zeros_in_square_roots(polynomial):
    assert all(map(in_square_roots, checked_zeros(polynomial)))


def test_every_small_quartic():
    for p, q, r in itertools.product(range(-5, 6), range(5), range(-3, 6)):
        found = checked_zeros((X**4 + p * X**2 + q * X + r) * J)
        assert q or all(map(in_square_roots, found))


@given(generators)
def test_quadratics_with_rational_coefficients(rng):
    centre, side = fmpq(rng.randint(-3, 3), 2), random_polynomial(rng, 0, 3) * fmpq(1, 3)
    assert all(map(in_square_roots, checked_zeros((X - centre) ** 2 - side)))
    checked_zeros(random_polynomial(rng, 2, 1))


@given(generators)
def test_products_with_repeated_and_conjugate_factors(rng):
    factors = [random_polynomial(rng, rng.randint(1, 3), 2, rng.choice([1, 2, 4])) for _ in range(2)]
    factors.append(factors[0].conjugate())
    checked_zeros(math.prod(rng.choice(factors) for _ in range(3)))


@given(generators)
def test_a_planted_zero_is_found_exactly(rng):
    planted = random_polynomial(rng, 0) * fmpq(1, 11)
    assert point(planted) in checked_zeros(random_polynomial(rng, rng.randint(0, 5)) * (X - planted))


@pytest.mark.parametrize("degree", [8, 50])
def test_high_degree(degree):
    assert len(checked_zeros(random_polynomial(random.Random(degree), degree))) == degree


def test_the_zero_polynomial():
    with pytest.raises(NoAnswerError, match="every quaternion is a zero of the zero polynomial"):
        zeros(QuaternionPolynomial())
