"""Smith forms in several variables: a known diagonal is hidden between random unimodular matrices."""

import random

import pytest

from qlang.algebra.errors import CannotComputeError, NoAnswerError
from qlang.algebra.multivariate import invariants, searches
from qlang.algebra.multivariate.determinants import determinant
from qlang.algebra.multivariate.matrices import MultivariateRing
from qlang.algebra.multivariate.serre import serre_reduction
from qlang.algebra.multivariate.smith import is_equivalent_to_smith_form, smith_form, smith_transforms

PRIMES = [None, 2, 7, 2**89 - 1]


def shuffled(rng, ring, size, steps=None):
    rows = [list(row) for row in ring.identity(size).rows]
    for _ in range((steps or size + 1) if size > 1 else 0):
        a, b = rng.sample(range(size), 2)
        factor = rng.choice(ring.variables) + ring.constant(rng.randint(-2, 2))
        rows[a] = [p + factor * q for p, q in zip(rows[a], rows[b], strict=True)]
    return ring.matrix(rows, size)


def hidden(rng, ring, diagonal, shape, steps=None):
    form = ring.diagonal([ring.monic(ring.one * entry) for entry in diagonal], shape)
    return form, shuffled(rng, ring, shape[0], steps) @ form @ shuffled(rng, ring, shape[1], steps)


def check(matrix, form, shortcuts=True):
    found, u, v = smith_transforms(matrix, shortcuts)
    assert found == form == u @ matrix @ v
    assert matrix.ring.is_unit(determinant(u)) and matrix.ring.is_unit(determinant(v))


def triangular_pair(rng, ring):
    x, y, *others = rng.sample(ring.variables, len(ring.variables))
    return x - y**2 - sum(others), y - (others[0] if others else 3)


CASES = {
    "square": (lambda p, q: [1, p * q**2], (2, 2)),
    "three rows": (lambda p, q: [1, 1, p**2 * q], (3, 3)),
    "wide": (lambda p, q: [1, p * q**2], (2, 3)),
    "wider": (lambda p, q: [1, p * q], (2, 4)),
    "tall": (lambda p, q: [1, p * q], (3, 2)),
    "high powers": (lambda p, q: [1, p**5 * q**6], (2, 2)),
    "zero left prime": (lambda p, q: [1, 1], (2, 3)),
    "common factor": (lambda p, q: [p, p**2 * q], (2, 2)),
    "two entries": (lambda p, q: [1, q, p * q**2], (3, 3)),
    "two entries of both factors": (lambda p, q: [1, p * q, p**2 * q**2], (3, 3)),
    "equal entries": (lambda p, q: [1, p, p], (3, 3)),
    "rank two of three": (lambda p, q: [1, p * q], (3, 3)),
}


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("prime", PRIMES)
@pytest.mark.parametrize("variables", [2, 3])
@pytest.mark.parametrize("case", CASES)
def test_a_hidden_diagonal(case, variables, prime, shortcuts):
    rng, ring = random.Random(f"{case} {variables} {prime}"), MultivariateRing(variables, prime)
    diagonal, shape = CASES[case]
    form, matrix = hidden(rng, ring, diagonal(*triangular_pair(rng, ring)), shape)
    check(matrix, form, shortcuts)
    if shortcuts:
        assert smith_form(matrix) == form and is_equivalent_to_smith_form(matrix) is True
    else:
        assert ring.diagonal(invariants.invariant_factors(matrix), shape) == form


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_three_factors_and_factors_that_need_new_coordinates(seed, shortcuts):
    rng, ring = random.Random(seed), MultivariateRing(3)
    x, y, z = ring.variables
    for last in (x - y * z) * (y - z**2) * (z - 1), (x + y) ** 2 * (x - y):
        form, matrix = hidden(rng, ring, [1, last], (2, 2))
        check(matrix, form, shortcuts)


@pytest.mark.parametrize("shortcuts", [True, False])
def test_a_transform_that_is_no_product_of_elementary_matrices(shortcuts):
    ring = MultivariateRing(2)
    x, y = ring.variables
    cohn = ring.matrix([[1 + x * y, x**2], [-(y**2), 1 - x * y]])
    form = ring.diagonal([ring.one, (x - y) ** 2 * (y - 1)])
    check(cohn @ form @ cohn, form, shortcuts)


@pytest.mark.parametrize("seed", range(4))
def test_determinants_outside_the_theorems(seed):
    rng, ring = random.Random(seed), MultivariateRing(2)
    x, y = ring.variables
    for last in x**2 + y**2 - 1, (x - 1) * (x - 2) * y, x * y - 1:
        form, matrix = hidden(rng, ring, [1, last], (2, 2))
        check(matrix, form)


@pytest.mark.parametrize("shape", [(2, 2), (3, 3), (2, 4), (4, 3)])
@pytest.mark.parametrize("prime", [None, 7])
def test_high_powers_behind_transforms_that_are_not_elementary(shape, prime):
    rng, ring = random.Random(f"{shape} {prime}"), MultivariateRing(3, prime)
    x, y, z = ring.variables
    cohn = ring.matrix([[1 + x * y, x**2], [-(y**2), 1 - x * y]])
    left, right = (
        shuffled(rng, ring, n, 2)
        @ ring.identity(n).with_submatrix(range(2), range(2), cohn)
        @ shuffled(rng, ring, n, 2)
        for n in shape
    )
    form = ring.diagonal([ring.one] * (min(shape) - 1) + [ring.monic((x - y * z) ** 5 * (y - z) ** 6)], shape)
    check(left @ form @ right, form)


def test_the_moebius_strip_is_left_undecided():
    """Its cokernel is locally free over the circle, so no minors obstruct; it is free only where -1 is a square."""

    def strip(prime):
        ring = MultivariateRing(2, prime)
        x, y = ring.variables
        return ring.matrix([[1 - x, y], [y, 1 + x]])

    assert is_equivalent_to_smith_form(strip(None)) is None
    with pytest.raises(CannotComputeError, match="cannot decide"):
        smith_transforms(strip(None))
    assert is_equivalent_to_smith_form(strip(5)) is True


@pytest.mark.parametrize("search", [searches.by_unimodular_row, searches.by_adjugate])
def test_a_search_brings_out_a_unit(search):
    ring = MultivariateRing(2)
    x, y = ring.variables
    d = x**2 + y**3
    block = ring.matrix([[1 + x * y, x**2], [-(y**2) * d, (1 - x * y) * d]])
    u, v = search(block)
    assert ring.is_unit(determinant(u)) and ring.is_unit(determinant(v)) and (u @ block @ v).rows[0][0] == 1


@pytest.mark.parametrize("prime", [None, 2])
def test_one_variable_always_has_transforms(prime):
    rng, ring = random.Random(1), MultivariateRing(1, prime)
    (x,) = ring.variables
    a, b = x**2 + x + 1, x**3 + x + 1
    check(ring.diagonal([a, b]), ring.diagonal([ring.one, a * b]))
    form, matrix = hidden(rng, ring, [1, a, a * b], (4, 5), steps=10)
    check(matrix, form)


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0), (2, 3)])
def test_zero_matrices(shape):
    zero = MultivariateRing(2).diagonal([], shape)
    check(zero, zero)
    assert smith_form(zero) == zero and is_equivalent_to_smith_form(zero)


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("prime", [None, 5])
def test_the_order_that_obstructs_is_named(prime, shortcuts):
    rng, ring = random.Random(prime or 0), MultivariateRing(2, prime)
    (x, y), one, zero = ring.variables, ring.one, ring.zero
    for order, middle in [
        (1, ring.diagonal([x, y])),
        (2, ring.diagonal([one, x - y, y - 1])),
        (2, ring.matrix([[one, zero, zero], [zero, x * x, x * y]])),
        (1, ring.matrix([[x, y], [zero, x]])),
    ]:
        matrix = shuffled(rng, ring, middle.shape[0]) @ middle @ shuffled(rng, ring, middle.shape[1])
        assert is_equivalent_to_smith_form(matrix) is False
        with pytest.raises(NoAnswerError, match=f"not equivalent.* {order} x {order} minors"):
            smith_transforms(matrix, shortcuts)


@pytest.mark.parametrize("prime", [None, 7])
def test_serre_reduction_keeps_the_transfer_function(prime):
    rng, ring = random.Random(3), MultivariateRing(2, prime)
    x, y = ring.variables
    form, f = hidden(rng, ring, [1, 1, (x - y) * y**2], (3, 3))
    border = ring.matrix([[rng.choice([x, y]) + rng.randint(0, 3) for _ in range(4)] for _ in range(4)])
    system = border.with_submatrix(range(3), range(3), f)
    reduced, left, right, compact = serre_reduction(system, 3)
    assert reduced == left @ system @ right and reduced.submatrix(range(3), range(3)) == form
    assert compact.shape == (2, 2)
    # With one input and one output, the transfer function is det(system) / det(F).
    assert determinant(compact) * determinant(f) == determinant(system) * compact.rows[0][0]
