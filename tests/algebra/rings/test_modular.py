"""The modular algorithms against the plain ones, with primes that are chosen to mislead them."""

import random
from itertools import chain, islice

import pytest
from flint import fmpq, fmpz

from qlang.algebra import progress
from qlang.algebra.euclidean.divisors import extended_gcld, extended_gcrd, gcld, gcrd, lclm, lcrm
from qlang.algebra.matrices import modular_pseudoinverse
from qlang.algebra.matrices.pseudoinverse import pseudoinverse
from qlang.algebra.rings import modular_divisors
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.modular_divisors import modular_extended_gcrd, modular_gcrd, modular_lclm
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.residues import root_of_minus_one, split_primes
from qlang.algebra.rings.standard import COMPLEX_POLYNOMIALS
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS as H
from tests.algebra.generators import (
    ONE,
    POLYNOMIAL_RINGS,
    I,
    J,
    K,
    X,
    any_element,
    any_matrix,
    quaternion_matrix,
    random_polynomial,
)

P, Q = islice(split_primes(), 2)
NULL_NORM = int(root_of_minus_one(P)) + J
SMALL_PRIMES = [n for n in range(5, 400, 4) if fmpz(n).is_prime()]


@pytest.fixture(params=[[], SMALL_PRIMES], ids=["word primes", "small primes first"])
def primes(request, monkeypatch):
    for module in (modular_divisors, modular_pseudoinverse):
        monkeypatch.setattr(module, "split_primes", lambda: chain(request.param, split_primes()))


def assert_as_euclid(f, g):
    assert modular_gcrd(f, g) == gcrd(H, f, g, plain=True)
    assert modular_lclm(f, g).monic() == lclm(H, f, g, plain=True)
    assert modular_extended_gcrd(f, g) == extended_gcrd(H, f, g, plain=True)


def test_random_pairs(primes):
    rng = random.Random(1)
    for _ in range(120):
        parts, bound = rng.choice([1, 2, 4, 4]), rng.choice([1, 1, 9, 10**12])
        f, g, d = (random_polynomial(rng, rng.randint(0, 4), bound, parts) for _ in range(3))
        d = rng.choice([d, d, ONE, d * d.conjugate()])
        assert_as_euclid((f + X**9 * rng.randint(0, 1)) * d * fmpq(2, rng.randint(1, 30)), g * d * fmpq(5, 13))


MISLEADING = {
    "leading coefficient of norm 0": (NULL_NORM * X**2 + I, X**2 + K * X + 1),
    "leading coefficient 0": (P * X**2 + I * X + 1, P * J * X + K),
    "remainder led by norm 0": (X**2 + NULL_NORM * X + K, X**2 + I),
    "remainder of too low a degree": (X**3 + P * I * X**2 + X + K, X**3 + J),
    "denominators": (X**2 + I * fmpq(1, P), X**2 * fmpq(1, Q) + J * X + fmpq(3, P * Q)),
    "too high a degree at the first prime": (X - I, X - I + P * J),
    "too high a degree at the second prime": (X - I, X - I + Q * J),
    "the same wrong divisor at two primes": ((X + K) * (X - I), (X + J) * (X - I + P * Q * J)),
    "one divides the other modulo the prime": ((X + K) * (X - I) + P, X - I),
}


@pytest.mark.parametrize("case", MISLEADING)
@pytest.mark.parametrize("d", [ONE, 2 * X + J, X + P * Q * K + 1, X + K * fmpq(1, P), NULL_NORM * X + 1])
def test_unlucky_primes(case, d):
    f, g = MISLEADING[case]
    assert_as_euclid(f * d, g * d)
    assert_as_euclid(g * d, f * d)


def test_a_false_candidate_is_offered_and_refused():
    f, g = MISLEADING["too high a degree at the first prime"]
    assert next(modular_divisors._candidates(f, g, "divisor")) == X - I
    assert modular_gcrd(f, g) == 1


@pytest.mark.parametrize("ring", [H, COMPLEX_POLYNOMIALS])
@pytest.mark.parametrize("operation", [gcrd, gcld, lclm, lcrm, extended_gcrd, extended_gcld])
def test_large_input_goes_to_primes_unless_plain(ring, operation):
    rng, reports = random.Random(2), []
    f, g, d = (random_polynomial(rng, degree, 9, 4 if ring is H else 2) for degree in (7, 6, 2))
    progress.listen(reports.append)
    try:
        expected = operation(ring, d * f * d, d * g * d, plain=True)
        assert "prime 1" not in reports
        assert operation(ring, d * f * d, d * g * d) == expected
        assert "prime 1" in reports and reports[-1] == ""
    finally:
        progress.listen(None)


@pytest.mark.parametrize("ring", POLYNOMIAL_RINGS, ids=str)
def test_every_ring_agrees_with_euclid(ring):
    rng = random.Random(3)
    for _ in range(60):
        f, g, d = (any_element(rng, ring) for _ in range(3))
        for operation in (gcrd, lclm, extended_gcrd):
            assert operation(ring, f * d, g * d) == operation(ring, f * d, g * d, plain=True)


def test_long_products_and_exact_quotients():
    rng = random.Random(4)
    for degree in (12, 13, 40):
        f, g = random_polynomial(rng, degree) * fmpq(3, 7), random_polynomial(rng, 15, 10**20) * fmpq(10, 3)
        assert f * g == sum(QuaternionPolynomial.of(f.coefficient(n)) * g * X**n for n in range(degree + 1))
        assert (f * g).exact_right_quotient(g) == f
        assert (f * g + K).exact_right_quotient(g) is None
        assert (g * f).exact_right_quotient(g) is None


def test_pseudoinverse_of_any_matrix(primes):
    rng = random.Random(5)
    for _ in range(25):
        a = any_matrix(rng, H, 3)
        assert pseudoinverse(a, "modular") == pseudoinverse(a, "leverrier")


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 0], [0, P]],
        [[1, J], [I, K + P * Q * X]],
        [[NULL_NORM, 0], [0, NULL_NORM * X]],
        [[X, J * fmpq(1, P)], [0, K * fmpq(2, Q)], [1, 1]],
        [[1, 0, 0], [0, X * (X - 1) * (X - 2), 0], [0, 0, P * X * (X - 3) * J]],
        [[P * X, P * J], [P * X * X, P * J * X]],
        [[10**30 * (X + 1) ** 4]],
    ],
)
def test_pseudoinverse_where_primes_and_points_lower_the_rank(rows, primes):
    a = quaternion_matrix(*rows)
    assert pseudoinverse(a, "modular") == pseudoinverse(a, "leverrier")


def test_the_bound_holds_where_it_is_nearly_reached():
    rng = random.Random(7)
    for _ in range(40):
        size, entry = rng.randint(1, 3), random_polynomial(rng, rng.randint(0, 1), 1000, rng.choice([1, 4]))
        a = RingMatrix.diagonal(H, [entry] * size)
        numerator, denominator = modular_pseudoinverse.modular_scaled_inverse(a)
        assert a @ numerator == RingMatrix.diagonal(H, [QuaternionPolynomial(denominator)] * size)
        assert max(map(abs, denominator.coeffs())) <= modular_pseudoinverse._coefficient_bound(a, size)


def test_a_large_matrix_is_inverted_by_primes():
    rng, reports = random.Random(6), []
    a = RingMatrix(H, [[random_polynomial(rng, 1) for _ in range(5)] for _ in range(6)])
    progress.listen(reports.append)
    try:
        inverse = pseudoinverse(a)
    finally:
        progress.listen(None)
    assert reports[0].startswith("prime 1 of") and inverse == pseudoinverse(a, "leverrier")
