"""The commands for matrices in several variables, as a user calls them."""

import pytest

from tests.harness import refusal, shown

DIAGONAL = "Matrix([[x, 0], [0, y]])"


@pytest.mark.parametrize(
    "code, wanted",
    [
        (f"Smith({DIAGONAL})", "Matrix([[1, 0], [0, x*y]])"),
        ("Smith(Matrix([[2*x*y, 0, 0], [0, -3*x, 0]]))", "Matrix([[x, 0, 0], [0, x*y, 0]])"),
        ("Smith(Matrix([[x + y, 0], [0, x - y]])) mod 2", "Matrix([[x + y, 0], [0, x + y]])"),
        ("Smith(Matrix([[x, y], [x^2, x*y]]))", "Matrix([[1, 0], [0, 0]])"),
        ("SmithEquivalent(Matrix([[x + y, 0], [0, x - y]]))", "false"),
        ("SmithEquivalent(Matrix([[x + y, 0], [0, x - y]])) mod 2", "true"),
        ("SmithEquivalent(Matrix([[x, y]])), SmithEquivalent(Matrix([[x], [x*y + 1]]))", "false, true"),
        ("SmithEquivalent(Matrix([[x - j, 0], [0, x]])), SmithEquivalent(Matrix([[2, 3]]))", "true, true"),
        ("SmithEquivalent(Matrix([[1 - x, y], [y, 1 + x]]))", "FAIL"),
        ("InvariantFactors(Matrix([[x, 0], [0, x*y]]))", "[x, x*y]"),
        ("DeterminantalDivisors(Matrix([[x + y, 0], [0, x - y]])) mod 2", "[x + y, x^2 + y^2]"),
        ("NormalRank(Matrix([[x, y], [x^2, x*y]]))", "1"),
        ("UnimodularInverse(Matrix([[1, x*y], [0, 1]]))", "Matrix([[1, -x*y], [0, 1]])"),
        ("AreEquivalent(Matrix([[x, 1], [0, y]]), Matrix([[y, 0], [1, x]]))", "true"),
        (f"AreEquivalent(Matrix([[x, 1], [0, y]]), {DIAGONAL})", "false"),
        (f"AreEquivalent(Matrix([[x, 0], [0, x]]), {DIAGONAL})", "false"),
        (f"IsSmith({DIAGONAL}), IsSmith(Matrix([[x, 0], [0, x*y]]))", "false, true"),
        ("IsSmith(Matrix([[x, 0], [0, 2*x*y]])), IsSmith(Matrix([[0, 0], [0, x*y]]))", "false, false"),
        (f"IsUnimodular({DIAGONAL}), IsUnimodular(Matrix([[1 + x*y, x^2], [-y^2, 1 - x*y]]))", "false, true"),
    ],
)
def test_values(code, wanted):
    assert shown(code) == wanted


@pytest.mark.parametrize(
    "code, words",
    [
        (f"Smith({DIAGONAL}, output = 'U')", "not equivalent to its Smith form: its 1 x 1 minors"),
        (f"Hermite({DIAGONAL})", "name one variable"),
        (f"Popov({DIAGONAL})", "name one variable"),
        (f"Smith({DIAGONAL}, over = quaternions)", "quaternions"),
        (f"Smith({DIAGONAL}, over = generalized)", "generalized"),
        (f"AreEquivalent({DIAGONAL}, Matrix([[y, 0], [0, x]]))", "cannot decide"),
        (f"Smith({DIAGONAL}) mod 6", "prime"),
        ("Smith(Matrix([[x, j*y]]))", "commute"),
        ("SmithEquivalent(Matrix([[x, 0.5*y]]))", "float"),
        ("SmithEquivalent(Matrix([[x, 1/y]]))", "name one"),
        ("SmithEquivalent(Matrix([[x, 1/(y + 1)]]))", "not a polynomial"),
        (f"SerreReduction({DIAGONAL}, 3)", "cannot have 3 states"),
        (f"SerreReduction({DIAGONAL}, 2)", "not equivalent"),
    ],
)
def test_refusals(code, words):
    assert words in refusal(code)
