"""Gröbner bases with cofactors and unimodular completion, by their defining identities."""

import random
from itertools import permutations
from math import prod

import pytest
import sympy

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.multivariate import suslin
from qlang.algebra.multivariate.column_operations import ColumnOperations, RowReduction
from qlang.algebra.multivariate.completion import reducing_transform
from qlang.algebra.multivariate.determinants import adjugate, determinant, minors, rank
from qlang.algebra.multivariate.groebner import Ideal, bezout, generates_unit_ideal
from qlang.algebra.multivariate.matrices import MultivariateRing
from qlang.algebra.multivariate.resultants import constant_mixtures, polynomial_mixtures
from qlang.algebra.multivariate.shortcuts import try_shortcuts

PRIMES = [None, 2, 3, 101]


def polynomial(ring, rng, degree, terms=3):
    monomials = (prod(rng.choices(ring.variables, k=rng.randint(0, degree)), start=ring.one) for _ in range(terms))
    return sum(ring.constant(rng.choice([1, -1, 2, 3])) * monomial for monomial in monomials)


def unimodular(ring, rng, size, steps):
    work = ColumnOperations(ring, [], size)
    for _ in range(steps):
        work.add(*rng.sample(range(size), 2), polynomial(ring, rng, 1))
    return work.transform


def check(ring, rows, shortcuts=True):
    matrix = ring.matrix(rows)
    transform, square = reducing_transform(matrix, shortcuts)
    assert matrix @ transform == ring.diagonal([ring.one] * len(rows), matrix.shape)
    assert square.rows[: len(rows)] == matrix.rows and ring.is_unit(determinant(square))


@pytest.mark.parametrize("prime", PRIMES)
def test_groebner_bases_agree_with_sympy(prime):
    ring, rng, names = MultivariateRing(3, prime), random.Random(1), sympy.symbols("z:3")
    options = {"domain": "QQ"} if prime is None else {"modulus": prime}

    def converted(polynomials):
        return [sympy.Poly(sympy.sympify(str(p)), *names, **options) for p in polynomials]

    for _ in range(8):
        generators = [polynomial(ring, rng, 3) for _ in range(3)]
        basis = (ideal := Ideal(generators)).basis()
        cofactors = [ideal.divide(p)[0] for p in basis]
        wanted = sympy.groebner([p for p in converted(generators) if p], *names, order="grevlex", **options)
        assert {p.monic().as_expr() for p in converted(basis)} == {p.monic().as_expr() for p in wanted.polys}
        assert ring.matrix(cofactors) @ ring.matrix([p] for p in generators) == ring.matrix([p] for p in basis)
        assert (bezout(generators) is not None) == (basis == [ring.one])


@pytest.mark.parametrize("prime", PRIMES)
def test_determinants(prime):
    ring, rng = MultivariateRing(2, prime), random.Random(2)
    for size in (1, 2, 3, 4, 4):
        a = ring.matrix([polynomial(ring, rng, 2, 2) for _ in range(size)] for _ in range(size))
        wanted = sum(
            prod(row[n] for row, n in zip(a.rows, order, strict=True))
            * (-1) ** sum(m > n for k, m in enumerate(order) for n in order[k:])
            for order in permutations(range(size))
        )
        assert [determinant(a)] == list(minors(a, size)) == [wanted]
        assert a @ adjugate(a) == ring.diagonal([wanted] * size)
        assert rank(ring.matrix(a.rows * 2)) == size or not wanted


@pytest.mark.parametrize("prime", [*PRIMES, 2**89 - 1])
@pytest.mark.parametrize("variables", [1, 2, 3])
def test_rows_of_products_of_elementary_matrices(prime, variables):
    ring, rng = MultivariateRing(variables, prime), random.Random(3)
    for height, width in [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 3), (3, 4), (3, 5)]:
        check(ring, unimodular(ring, rng, width, 3 * width).rows[:height])
    assert reducing_transform(ring.matrix([], 2)) == (ring.identity(2),) * 2


@pytest.mark.parametrize(
    "prime, entries",
    [
        (None, lambda x, y, z: [x**3 + 2 * x - 2, -x * y**2 + x**2 - y + 3, y**3 - x**2 + x * y + 2 * y]),
        (
            None,
            lambda x, y, z: [
                3 * x**2 * y + 3 * y**2 + 2 * x - 1,
                x * y**2 + y**3 + y - 1,
                3 * x * y**2 + 3 * x**2 + 3 * x * y + 2 * x,
            ],
        ),
        (2, lambda x, y, z: [y**3 + x**2, x**2 * y + 1, x**3 + x * y**2 + 1]),
        (2, lambda x, y, z: [x * y**2 + x**2 + y**2 + 1, x**2 * y + x * y + 1, x**3 + x * y**2 + x * y]),
        (3, lambda x, y, z: [x * y**2 + 2 * x + 2 * y + 2, 2 * x**3 + 2 * x * y + 2 * y**2, x**2 * y + x + 2]),
        (
            3,
            lambda x, y, z: [
                2 * x * y**2 + x * y + x + 1,
                2 * x**3 + x**2 * y + 2 * x * y**2 + 2,
                2 * x**2 * y + 2 * x * y**2 + 2 * y**2 + 2,
            ],
        ),
        (
            101,
            lambda x, y, z: [
                3 * x**3 + 2 * y + 1,
                2 * x * y**2 + 2 * y**3 + 2 * y + 100,
                3 * x * y**2 + 100 * x**2 + 100 * y + 3,
            ],
        ),
        (
            101,
            lambda x, y, z: [x**3 + 2 * x + 99, 100 * x * y**2 + x**2 + 100 * y + 3, y**3 + 100 * x**2 + x * y + 2 * y],
        ),
        (
            101,
            lambda x, y, z: [
                (y**2 + 3) ** 2,
                (3 * x * z + 2 * y) ** 2,
                3 * x * y * z**2 + 3 * y**2 * z + 2 * y**2 + 9 * x * z + 6 * y + 3 * z + 7,
            ],
        ),
        (
            None,
            lambda x, y, z: [
                (y**2 + 3) ** 2,
                (3 * x * z + 2 * y) ** 2,
                3 * x * y * z**2 + 3 * y**2 * z + 2 * y**2 + 9 * x * z + 6 * y + 3 * z + 7,
            ],
        ),
    ],
)
def test_rows_on_which_every_shortcut_fails(prime, entries):
    ring = MultivariateRing(3, prime)
    row = entries(*ring.variables)
    assert not try_shortcuts(RowReduction(ring, row))
    check(ring, [row])


@pytest.mark.parametrize("prime", PRIMES)
@pytest.mark.parametrize("variables, width", [(1, 3), (2, 2), (2, 3), (2, 4), (3, 3)])
def test_elimination_without_shortcuts(prime, variables, width):
    ring, rng, found = MultivariateRing(variables, prime), random.Random(5), 0
    while found < 4:
        row = [polynomial(ring, rng, 2) for _ in range(width)]
        if not any(entry.is_constant() for entry in row) and generates_unit_ideal(row):
            check(ring, [row], shortcuts=False)
            found += 1


@pytest.mark.parametrize("prime", PRIMES)
def test_several_rows_without_shortcuts(prime):
    ring = MultivariateRing(2, prime)
    x, y = ring.variables
    check(ring, [[1 + x * y, x**2, y, x], [y**2, x * y - 1, ring.zero, ring.zero]], shortcuts=False)


def test_no_linear_change_makes_an_entry_monic():
    ring = MultivariateRing(2, 2)
    x, y = ring.variables
    vanishing = x * y * (x + y)
    check(ring, [[vanishing + x, vanishing * x + 1, vanishing * y + x + y]], shortcuts=False)


@pytest.mark.parametrize("prime", [2, 3])
def test_the_field_has_too_few_constants_to_mix_with(prime):
    ring = MultivariateRing(2, prime)
    x, y = ring.variables
    # At y = 0 every constant combination of the last two entries shares a root with the first.
    third = x**prime - x + 1
    row = [(x**prime - x) * third + y * x, x, third + y * x]
    assert suslin.find_cover(constant_mixtures(ring, row, 0, 0)) is None
    work = RowReduction(ring, row)
    suslin.eliminate(work, 0, suslin.find_cover(polynomial_mixtures(ring, row, 0, 0)))
    assert (ring.matrix([row]) @ work.transform).rows[0] == tuple(ring.substitute(p, 0, ring.zero) for p in row)
    assert work.transform @ work.inverse == ring.identity(3)


@pytest.mark.parametrize("shortcuts", [True, False])
def test_refusals(shortcuts):
    ring = MultivariateRing(2)
    (x, y), one, zero = ring.variables, ring.one, ring.zero
    for rows, reason in [
        ([[x, y, x + y**2]], "common zero"),
        ([[x**2 + 1, y]], "common zero"),
        ([[x, x * y]], "common factor"),
        ([[zero, zero]], "it is zero"),
        ([[x]], "determinant"),
        ([[one, x], [y, one]], "determinant"),
        ([[one], [x]], "more rows"),
        ([[one, x, y], [x, x**2, x * y]], "dependent"),
        ([[one, x, y], [one, zero, zero]], "2 x 2 minors have a common zero"),
        ([[one, x, y, x], [one, zero, zero, y]], "2 x 2 minors have a common zero"),
    ]:
        with pytest.raises(NoAnswerError, match=f"unimodular.*{reason}"):
            reducing_transform(ring.matrix(rows), shortcuts)
