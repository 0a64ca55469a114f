"""CompleteUnimodular in the language."""

import pytest

from tests.harness import lprinted, refusal


@pytest.mark.parametrize("modulus", ["", "mod 2", "mod 3", "mod (2^89 - 1)"])
@pytest.mark.parametrize(
    "rows", ["[[x^2, y^2 + x, x*y + x + 1]]", "[[1 + a[1]*t, a[1]^2, 0], [t/5, (t^2 - 1)/(t - 1), 1]]", "[[2, 3]]"]
)
def test_the_rows_are_kept_and_the_determinant_is_a_unit(rows, modulus):
    code = f"""F := Matrix({rows}): M := CompleteUnimodular(F) {modulus}:
        d := expand(LinearAlgebra:-Determinant(M)) {modulus}:
        type(d, rational) and d <> 0, {{seq(seq(normal(M[r, c] - F[r, c]) {modulus},
            c = 1..nops({rows}[1])), r = 1..nops({rows}))}}"""
    assert lprinted(code) == "true, {0}"


@pytest.mark.parametrize(
    "call, cause",
    [
        ("(Matrix([[x, y]]))", "no unimodular completion: its entries have a common zero"),
        ("(Matrix([[x, x + 2]])) mod 2", "common factor"),
        ("(Matrix([[x, 1.5]]))", "float"),
        ("(Matrix([[x, 1]])) mod 6", "must be a prime"),
        ("(Matrix([[x/3, 1]])) mod 3", "denominator"),
        ("(Matrix([[1/x, 1]]))", "not a polynomial"),
        ("(Matrix([[sin(x), 1]]))", "not a polynomial"),
        ("(Matrix([[sqrt(x), 1]]))", "not a polynomial"),
        ('(Matrix([["x", 1]]))', "not a polynomial"),
        ("(Matrix([[sqrt(2)*x, 1]]))", "must be rational"),
        ("(Matrix([[j*x, 1]]))", "does not commute"),
        ("(Vector([x, 1]))", "column Vector"),
    ],
)
def test_refusals(call, cause):
    assert cause in refusal(f"CompleteUnimodular{call};")
