"""Rebuilding a term from changed parts."""

import pytest

from tests.harness import refusal, shown


def test_a_float_is_rebuilt_from_its_mantissa_and_exponent():
    assert shown("subsop(1 = 7, 1.5), subsop(2 = -2, 1.5)") == "0.7, 0.15"


@pytest.mark.parametrize(
    "source",
    ["subsop(1 = x, 1.5)", "subsop(2 = x, 1.5)", "subsop(1 = 1/2, 1.5)", "subsop(1 = NULL, 1.5)", "applyop(f, 1, 1.5)"],
)
def test_the_operands_of_a_float_must_be_integers(source):
    assert "the operands of a float are two integers" in refusal(source + ";")
