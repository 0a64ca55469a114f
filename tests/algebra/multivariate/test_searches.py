"""The search for small completions, the size guard, and the verdicts on equivalence to the Smith form."""

import random
from itertools import combinations

import pytest
import sympy

from benchmarks.several_variables import elementary_product, linear
from qlang.algebra.errors import NoAnswerError
from qlang.algebra.multivariate import sizes
from qlang.algebra.multivariate.completion import unimodular_completion
from qlang.algebra.multivariate.descent import descend
from qlang.algebra.multivariate.determinants import determinant
from qlang.algebra.multivariate.macaulay import degree_of, rising_systems
from qlang.algebra.multivariate.matrices import MultivariateRing
from qlang.algebra.multivariate.smith import is_equivalent_to_smith_form, smith_transforms
from qlang.frontends.running.interpreter import Interpreter
from qlang.support.errors import UnsupportedError

PRIMES = [None, 2, 101, 2**89 - 1]


@pytest.mark.parametrize("prime", PRIMES)
@pytest.mark.parametrize("height, width", [(1, 3), (2, 4)])
def test_descent_finds_a_unit_by_invertible_operations(prime, height, width):
    ring, rng = MultivariateRing(2, prime), random.Random(1)
    for _ in range(2):
        matrix = ring.matrix(elementary_product(ring, rng, width, 18).rows[:height])
        work = descend(matrix)
        assert matrix @ work.transform == ring.matrix(work.rows)
        assert work.transform @ work.inverse == ring.identity(width)
        assert any(ring.is_unit(entry) for row in work.rows for entry in row)


@pytest.mark.parametrize("prime", PRIMES)
def test_linear_algebra_finds_a_combination_of_low_degree(prime):
    ring = MultivariateRing(2, prime)
    x, y = ring.variables
    matrix = ring.matrix([[3 * x * y + 1, 5 * x**2]])
    found = [v for system in rising_systems(matrix) for v in system.lowest(2, 1)]
    assert min(degree_of((matrix @ ring.matrix([p] for p in v)).rows[0]) for v in found if any(v)) <= 0
    assert descend(ring.matrix([[x**2 + y, y**2, x * y]])) is None


def test_sizes_are_refused_before_they_are_computed():
    ring = MultivariateRing(4)
    a, b, c, d = ring.variables
    left, right = (ring.matrix([[(p + q + 1) ** 90]]) for p, q in [(a, b), (c, d)])
    with pytest.raises(sizes.TooLargeError, match="degree 180"):
        sizes.multiplied(left, right)
    with pytest.raises(sizes.TooLargeError, match="degree 200"):
        sizes.composed(a**200, [a + b + c + d + 1, b, c, d])
    with pytest.raises(sizes.TooLargeError, match="digits"):
        sizes.composed(a**3000, [a + 10**100, b, c, d])


def test_sparse_polynomials_of_high_degree_pass():
    ring = MultivariateRing(2)
    x, y = ring.variables
    p = x**100000 * y**100000 + y
    assert sizes.composed(p, [y, x]) == x**100000 * y**100000 + x
    assert sizes.composed(p, [ring.zero, y]) == y and not sizes.composed(ring.zero, [y, x])
    assert sizes.multiplied(ring.matrix([[p]]), ring.matrix([[p]])) == ring.matrix([[p * p]])


def test_a_completion_that_is_too_large_is_unsupported():
    program = """p := a*b + c + 1: q := d*e + f*a + 2:
        CompleteUnimodular(Matrix([[p^3, q^3, (1 + p*(e + f) + q*(b + c))^3]])) mod 101"""
    with pytest.raises(UnsupportedError, match=r"qlang cannot compute.*memory"):
        Interpreter().evaluate(program)


def test_a_size_limit_is_not_taken_for_a_verdict(monkeypatch):
    ring = MultivariateRing(2)
    x, y = ring.variables
    row = ring.matrix([[x**3 + 2 * x - 2, -x * y**2 + x**2 - y + 3, y**3 - x**2 + x * y + 2 * y]])
    monkeypatch.setattr(sizes, "MOST_WORDS", 100)
    for method in unimodular_completion, smith_transforms:
        with pytest.raises(sizes.TooLargeError):
            method(row)
    assert is_equivalent_to_smith_form(row) is True


def has_principal_minors(matrix, prime):
    names = sympy.symbols("z:2")
    options = {"domain": "QQ"} if prime is None else {"modulus": prime}
    for order in range(1, min(matrix.shape) + 1):
        rows, columns = (list(combinations(range(size), order)) for size in matrix.shape)
        minors = [determinant(matrix.submatrix(r, c)) for r in rows for c in columns]
        found = [sympy.Poly(sympy.sympify(str(p)), *names, **options) for p in minors if p]
        if found and len(sympy.groebner(found, *names, order="grevlex", **options)) > 1:
            return False
    return True


@pytest.mark.parametrize("prime", [None, 2, 5])
def test_true_comes_with_transforms_and_false_with_an_ideal_that_is_not_principal(prime):
    ring, rng, verdicts = MultivariateRing(2, prime), random.Random(4), set()
    x, y = ring.variables
    pool = [ring.zero, ring.zero, ring.one, x, y, x - y**2, y - 1, x * y + 1]
    for height, width in [(1, 2), (2, 1), (2, 2), (2, 2), (2, 3), (3, 2), (3, 3)] * 6:
        matrix = ring.matrix(
            [rng.choice(pool) * rng.choice([1, 1, linear(ring, rng)]) for _ in range(width)] for _ in range(height)
        )
        verdicts.add(verdict := is_equivalent_to_smith_form(matrix))
        assert (verdict is not False) == has_principal_minors(matrix, prime)
        if verdict:
            form, u, v = smith_transforms(matrix)
            assert u @ matrix @ v == form and ring.is_unit(determinant(u) * determinant(v))
        elif verdict is False:
            with pytest.raises(NoAnswerError):
                smith_transforms(matrix)
    assert {True, False} <= verdicts


def test_the_largest_minors_count_in_a_matrix_that_is_not_square():
    ring = MultivariateRing(2)
    (x, y), one, zero = ring.variables, ring.one, ring.zero
    for rows in [[x, y]], [[x], [y]], [[one, zero, zero], [zero, x * (x - y), y * (x - y)]]:
        assert is_equivalent_to_smith_form(ring.matrix(rows)) is False
