"""The Euclidean algorithms in rings whose variable does not commute with the coefficients."""

import random
from functools import reduce

import pytest

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.euclidean import elementary
from qlang.algebra.euclidean.divisors import extended_gcld, extended_gcrd, gcld, gcrd, lclm, lcrm
from qlang.algebra.euclidean.fast_forms import automatic
from qlang.algebra.euclidean.hermite import column_hermite, is_column_hermite, is_row_hermite, row_hermite
from qlang.algebra.euclidean.laurent import LaurentRing
from qlang.algebra.euclidean.popov import column_popov, is_column_popov, is_row_popov, row_popov
from qlang.algebra.euclidean.smith import is_smith, smith
from qlang.algebra.euclidean.unimodular import rank
from qlang.algebra.matrices.invariants import invariant_factors, left_kernel, right_kernel, unimodular_inverse
from qlang.algebra.rings.matrix import RingMatrix
from tests.algebra.generators import ORE_RINGS, any_element, random_element, random_matrix
from tests.algebra.ore_rings import DIFFERENTIAL, ONE, SHIFT, OreRing

every_ring = pytest.mark.parametrize("ring", ORE_RINGS, ids=repr)
# The height, width and rank.
SHAPES = [(2, 2, 2), (2, 3, 2), (3, 2, 2), (2, 2, 1), (3, 1, 1), (1, 3, 1), (2, 1, 0)]
every_shape = pytest.mark.parametrize("shape", SHAPES, ids=str)


def is_monic(a):
    return a.coefficients[-1] == ONE


def has_inverse(matrix):
    inverse = unimodular_inverse(matrix)
    return inverse @ matrix == matrix @ inverse == RingMatrix.identity(matrix.ring, matrix.shape[0])


def sample(ring, shape):
    rng, (height, width, size) = random.Random(SHAPES.index(shape)), shape
    if size == min(height, width):
        return random_matrix(rng, ring, height, width, 1, 2)
    return random_matrix(rng, ring, height, size, 1, 2) @ random_matrix(rng, ring, size, width, 1, 2)


def replayed(steps, matrix):
    return reduce(lambda matrix, step: step.applied(matrix), steps, matrix)


def checked_diagonal(a):
    form, left, right = smith(a, transforms=True)
    assert left @ a @ right == form == smith(a).form and is_smith(form) and has_inverse(left) and has_inverse(right)
    entries = [form.rows[n][n] for n in range(min(a.shape))]
    assert form == RingMatrix.diagonal(a.ring, entries, a.shape) and all(map(is_monic, filter(None, entries)))
    return entries


def test_the_rules_of_commutation():
    d, t, s, n = DIFFERENTIAL.variable, DIFFERENTIAL.t, SHIFT.variable, SHIFT.t
    assert d * t == t * d + DIFFERENTIAL.one
    assert s * n == (n + SHIFT.one) * s


@every_ring
@pytest.mark.parametrize("seed", range(8))
def test_divisors_and_multiples_on_both_sides(ring, seed):
    rng = random.Random(seed)
    common, a, b = random_element(rng, ring, 1, 2), random_element(rng, ring, 2, 2), any_element(rng, ring, 2)
    f, g = a * common, b * common
    (d, s, t), m = extended_gcrd(ring, f, g), lclm(ring, f, g)
    assert d == gcrd(ring, f, g) == s * f + t * g and is_monic(d) and (is_monic(m) if g else not m)
    assert ring.degree(m * d) == ring.degree(f * g) and not ring.right_divmod(d, common)[1]
    assert not any(ring.right_divmod(e, d)[1] or ring.right_divmod(m, e)[1] for e in (f, g) if e)
    f, g = common * a, common * b
    (d, s, t), m = extended_gcld(ring, f, g), lcrm(ring, f, g)
    assert d == gcld(ring, f, g) == f * s + g * t and is_monic(d) and (is_monic(m) if g else not m)
    assert ring.degree(m * d) == ring.degree(f * g) and not ring.left_divmod(d, common)[1]
    assert not any(ring.left_divmod(e, d)[1] or ring.left_divmod(m, e)[1] for e in (f, g) if e)


def hermite_pivot(ring, line):
    return next(filter(None, line))


def popov_pivot(ring, line):
    return max(reversed(line), key=ring.degree)


@every_ring
@every_shape
@pytest.mark.parametrize(
    "by_rows, compute, holds, steps, pivot",
    [
        pytest.param(True, row_hermite, is_row_hermite, elementary.hermite_steps, hermite_pivot, id="row Hermite"),
        pytest.param(False, column_hermite, is_column_hermite, elementary.hermite_steps, hermite_pivot, id="Hermite"),
        pytest.param(True, row_popov, is_row_popov, elementary.popov_steps, popov_pivot, id="row Popov"),
        pytest.param(False, column_popov, is_column_popov, elementary.popov_steps, popov_pivot, id="Popov"),
    ],
)
def test_one_sided_forms(ring, shape, by_rows, compute, holds, steps, pivot):
    a = sample(ring, shape)
    form, transform = compute(a, transform=True)
    assert form.ring is transform.ring is ring
    assert (transform @ a if by_rows else a @ transform) == form and holds(form) and has_inverse(transform)
    pivots = [pivot(ring, line) for line in (form.rows if by_rows else form.columns) if any(line)]
    assert len(pivots) == shape[2] and all(map(is_monic, pivots))
    # The form is unique, so plain elimination must reach it too.
    assert replayed(steps(a, by_rows), a) == form


@every_ring
@every_shape
def test_kernels(ring, shape):
    a, (height, width, size) = sample(ring, shape), shape
    left, right = left_kernel(a), right_kernel(a)
    assert not any(map(any, (left @ a).rows + (a @ right).rows)) and rank(a) == size
    assert (left.shape, right.shape) == ((height - size, height), (width, width - size))
    # Units as invariant factors show that each basis spans the whole kernel.
    assert invariant_factors(left) + invariant_factors(right) == [ring.one] * (height + width - 2 * size)


@every_ring
@every_shape
def test_smith_form_of_random_matrices(ring, shape):
    a, size = sample(ring, shape), shape[2]
    entries = [entry for entry in checked_diagonal(a) if entry]
    assert len(entries) == size and all(entry == ring.one for entry in entries[:-1])
    assert is_smith(replayed(elementary.smith_steps(a), a))


@pytest.mark.parametrize("count", [2, 3])
def test_differential_operators_leave_one_entry_that_is_no_unit(count):
    ring = DIFFERENTIAL
    a = RingMatrix.diagonal(ring, [ring.variable] * count)
    *units, last = checked_diagonal(a)
    assert not is_smith(a) and units == [ring.one] * (count - 1) and ring.degree(last) == count


def test_powers_of_the_shift_are_total_divisors():
    ring, s = SHIFT, SHIFT.variable
    difference = s - ring.one
    assert checked_diagonal(RingMatrix.diagonal(ring, [s * s, s])) == [s, s * s]
    first, last = checked_diagonal(RingMatrix.diagonal(ring, [difference * s, difference * s]))
    assert first == s and ring.degree(last) == 3


@pytest.mark.parametrize("compute", [smith, automatic.smith, is_smith, elementary.smith_steps, invariant_factors])
def test_a_ring_without_a_test_of_total_divisors_has_no_smith_form(compute):
    ring = OreRing("Q(t)[D]", step=0, sign=1)
    d = ring.variable
    for rows in [[d, ring.zero], [ring.zero, d]], [[d, ring.t], [ring.one, d]], [[d]], [[ring.zero]]:
        with pytest.raises(CannotComputeError, match=r"Smith form is not implemented over Q\(t\)\[D\]"):
            compute(RingMatrix(ring, rows))


@every_ring
def test_negative_powers_of_the_variable_are_refused(ring):
    with pytest.raises(CannotComputeError, match="negative powers"):
        LaurentRing(ring, ring.variable)
