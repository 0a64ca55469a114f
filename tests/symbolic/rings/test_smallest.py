"""Choosing the smallest ring, and the way back from its elements."""

import pytest

from qlang.support.errors import QlangError
from qlang.symbolic.rings.elements import Rings
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms import arithmetic
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.values import symbol
from tests.harness import interpreter

X = symbol("x")


def values_of(code):
    return interpreter().evaluate(f"[{code}]").items


@pytest.mark.parametrize(
    ("code", "rings", "options", "name"),
    [
        ("2, 3", Rings.ALL, {}, "Z"),
        ("2, 3", Rings.POLYNOMIALS, {}, "Q[x]"),
        ("2, 3", Rings.ALL, {"x": X}, "Q[x]"),
        ("2, 3", Rings.INTEGERS, {"x": X}, "Z"),
        ("2, (x + 1)^2", Rings.ALL, {}, "Q[x]"),
        ("x, i", Rings.ALL, {}, "Q(i)[x]"),
        ("x, j", Rings.ALL, {}, "H[x]"),
        ("x, 1", Rings.QUATERNION, {}, "H[x]"),
        ("x, 1", Rings.ALL, {"over": symbol("quaternions")}, "H[x]"),
        ("x, 1", Rings.ALL, {"over": symbol("generalized")}, "Q[x][1/x]"),
        ("sqrt(x), j", Rings.ALL, {}, "H[x][1/x]"),
    ],
)
def test_the_smallest_ring_that_the_command_takes_is_chosen(code, rings, options, name):
    assert smallest_ring(values_of(code), rings, **options).ring.name == name


@pytest.mark.parametrize(
    ("code", "x"),
    [
        ("2, -3", None),
        ("x/2, (x + 1)^2", None),
        ("x + i, i*x", None),
        ("i*x + 1, j*x + k", None),
        ("x + sqrt(2), sqrt(2)*x", None),
        ("a*i + x, j*x/a", X),
        ("i/x + 1, j*x^(2/3)", None),
        ("x*y + 1, y/2 - z", None),
    ],
)
def test_reading_keeps_products_in_both_orders(code, x):
    values = values_of(code)
    given = smallest_ring(values, Rings.ALL, x)
    for m, n in [(0, 1), (1, 0)]:
        product = given.write(given.entries[m] * given.entries[n])
        assert is_zero_value(arithmetic.subtract(product, arithmetic.multiply(values[m], values[n])))


@pytest.mark.parametrize(
    ("code", "rings", "options", "message"),
    [
        ("x", Rings.INTEGERS, {}, "needs a matrix of integers"),
        ("x, y", Rings.QUATERNION, {}, "only polynomials in one are implemented"),
        ("x, y", Rings.ONE_VARIABLE, {}, "name one, and the others are parameters"),
        ("x, sqrt(2)", Rings.QUATERNION, {}, "only rational coefficients"),
        ("x", Rings.QUATERNION, {"modulus": 3}, "not implemented modulo"),
        ("x", Rings.ONE_VARIABLE, {"over": symbol("generalized")}, "over must be one of quaternions,"),
        ("x, 0.5", Rings.ALL, {}, "has a float in it"),
    ],
)
def test_a_ring_that_the_command_does_not_take_is_refused(code, rings, options, message):
    with pytest.raises(QlangError, match=message):
        smallest_ring(values_of(code), rings, **options)
