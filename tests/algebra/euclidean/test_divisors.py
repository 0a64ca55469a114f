import pytest
from hypothesis import given

from qlang.algebra.euclidean.divisors import extended_gcld, extended_gcrd, gcld, gcrd, lclm, lcrm
from qlang.algebra.rings.standard import INTEGERS
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS as H
from tests.algebra.generators import RINGS, I, J, K, X, any_element, generators


def test_example_of_the_thesis():
    f, g = X * (X - I) * (X - J), X * (X - K)
    assert gcrd(H, f, g) == gcld(H, f, g) == X
    assert lclm(H, f, g) == X**4 - J * X**3 + X**2 - J * X
    assert lcrm(H, f, g) == X**4 - I * X**3 + X**2 - I * X


def test_zeros_and_any_number_of_arguments():
    assert gcrd(H, J * X + 1, H.zero) == gcrd(H, H.zero, J * X + 1) == lclm(H, J * X + 1) == X - J
    assert gcrd(H, H.zero, H.zero) == gcrd(H) == lclm(H, X - J, H.zero) == 0
    assert lclm(H, X - I, X - J, X - K) == X**2 + 1
    assert (gcrd(INTEGERS, -12, 18, 27), lclm(INTEGERS, -4, 6, 5)) == (3, 60)


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@given(generators)
def test_right_divisor_and_left_multiple(ring, rng):
    common = any_element(rng, ring) or ring.one
    f, g = any_element(rng, ring) * common, any_element(rng, ring) * common
    d, s, t = extended_gcrd(ring, f, g)
    m = lclm(ring, f, g)
    assert d == gcrd(ring, f, g) == s * f + t * g
    assert ring.is_normal(d) and ring.is_normal(m)
    assert ring.size(m * d) == ring.size(f * g)
    for element in filter(None, (f, g)):
        assert not ring.right_divmod(element, d)[1] and not ring.right_divmod(m, element)[1]


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@given(generators)
def test_left_divisor_and_right_multiple(ring, rng):
    common = any_element(rng, ring) or ring.one
    f, g = common * any_element(rng, ring), common * any_element(rng, ring)
    d, s, t = extended_gcld(ring, f, g)
    m = lcrm(ring, f, g)
    assert d == gcld(ring, f, g) == f * s + g * t
    assert ring.is_normal(d) and ring.is_normal(m)
    assert ring.size(m * d) == ring.size(f * g)
    for element in filter(None, (f, g)):
        assert not ring.left_divmod(element, d)[1] and not ring.left_divmod(m, element)[1]
