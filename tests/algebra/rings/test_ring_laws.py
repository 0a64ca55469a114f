"""What the algorithms rely on, checked for every ring."""

import random

import pytest
from hypothesis import given

from qlang.algebra.errors import CannotComputeError, NoAnswerError
from qlang.algebra.euclidean.divisors import gcld
from tests.algebra.generators import ELEMENT_MAKERS, any_element, generators

pytestmark = pytest.mark.parametrize("ring", ELEMENT_MAKERS, ids=repr)


@given(generators)
def test_arithmetic(ring, rng):
    a, b, c = (any_element(rng, ring) for _ in range(3))
    assert (a * b) * c == a * (b * c)
    assert a * (b + c) == a * b + a * c
    assert (a - b) * c == a * c + -(b * c)
    assert a * ring.one == a + ring.zero == a
    assert bool(a * b) == (bool(a) and bool(b))


@given(generators)
def test_division_leaves_a_small_canonical_remainder(ring, rng):
    f, g, shift = any_element(rng, ring, 5), any_element(rng, ring) or ring.one, any_element(rng, ring)
    (q, r), (left_q, left_r) = ring.right_divmod(f, g), ring.left_divmod(f, g)
    assert f == q * g + r == g * left_q + left_r
    assert max(ring.size(r), ring.size(left_r)) < ring.size(g)
    assert ring.right_divmod(f + shift * g, g)[1] == r
    assert ring.left_divmod(f + g * shift, g)[1] == left_r


@given(generators)
def test_the_opposite_ring_reverses_products(ring, rng):
    a, b = any_element(rng, ring), any_element(rng, ring)
    opposite, image = ring.opposite(), ring.to_opposite
    assert image(a * b) == image(b) * image(a)
    assert image(a + b) == image(a) + image(b)
    assert opposite.opposite() is ring and opposite.to_opposite(image(a)) == a
    assert opposite.size(image(a)) == ring.size(a)


def test_commutativity_is_declared_truly(ring):
    rng = random.Random(0)
    pairs = [(any_element(rng, ring), any_element(rng, ring)) for _ in range(10)]
    assert ring.is_commutative() == all(a * b == b * a for a, b in pairs)


@given(generators)
def test_the_multipliers_generate_a_two_sided_ideal(ring, rng):
    b, left = any_element(rng, ring, 2) or ring.one, any_element(rng, ring, 1)
    try:
        generator = gcld(ring, *(u * b for u in ring.ideal_multipliers(b)))
    except CannotComputeError:
        pytest.skip("the ring has no Smith form")
    assert not ring.left_divmod(b, generator)[1] and not ring.left_divmod(left * generator, generator)[1]
    assert ring.total_divisor_witness(generator, b) is None
    assert (ring.total_divisor_witness(b, b) is None) == (ring.size(generator) == ring.size(b))


@given(generators)
def test_associates_share_one_normal_element(ring, rng):
    a, unit = any_element(rng, ring), ring.normalizer(any_element(rng, ring))
    normal = ring.normalizer(a) * a
    assert ring.is_unit(unit) and ring.is_unit(ring.one)
    assert ring.is_normal(normal) and ring.opposite().is_normal(ring.to_opposite(normal))
    assert ring.normalizer(unit * a) * unit * a == normal
    assert ring.is_unit(a) == (normal == ring.one)


def test_division_by_zero(ring):
    for divide in (ring.right_divmod, ring.left_divmod):
        with pytest.raises(NoAnswerError, match="division by zero"):
            divide(ring.one, ring.zero)
