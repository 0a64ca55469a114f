import pytest
from flint import fmpq
from hypothesis import given, strategies

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.rings.quaternion import Quaternion

rationals = strategies.builds(fmpq, strategies.integers(-9, 9), strategies.integers(1, 4))
quaternions = strategies.builds(Quaternion, rationals, rationals, rationals, rationals)
i, j, k = Quaternion(0, 1), Quaternion(0, 0, 1), Quaternion(0, 0, 0, 1)


def test_known_products():
    assert i * i == j * j == k * k == i * j * k == -1
    assert (i * j, j * i, i / j) == (k, -k, -k)
    assert Quaternion(1, 2, 3, 4) * Quaternion(5, 6, 7, 8) == Quaternion(-60, 12, 30, 24)
    assert 1 / (1 + i + j + k) == (1 - i - j - k) / 4


@given(quaternions, quaternions, quaternions)
def test_skew_field_laws(p, q, r):
    assert (p * q) * r == p * (q * r)
    assert p * (q - r) == p * q - p * r
    assert (p * q).conjugate() == q.conjugate() * p.conjugate()
    assert p * p.conjugate() == p.norm()
    if q:
        assert p / q * q == p
        assert q**-2 * q**3 == q


def test_a_real_quaternion_is_its_value_in_a_set():
    assert {Quaternion(2), 2, Quaternion(fmpq(1, 2)), fmpq(1, 2), i} == {2, fmpq(1, 2), i}


@pytest.mark.parametrize("divide", [Quaternion().inverse, lambda: i / 0, lambda: Quaternion() ** -1])
def test_division_by_zero(divide):
    with pytest.raises(NoAnswerError, match="division by zero"):
        divide()
