"""The commands for systems as a user calls them."""

import random

import pytest

from tests.harness import refusal, shown


def random_matrix(rng):
    def entry():
        return " + ".join(f"({rng.randint(-2, 2)})*{unit}*x^{n}" for unit in "1ijk" for n in range(3))

    return f"<{entry()}, {entry()}; {entry()}, {entry()}>"


@pytest.mark.parametrize("side", ["Left", "Right"])
def test_parameters_give_what_their_values_give(side):
    rng = random.Random(side)
    code = f"""A := {random_matrix(rng)} + <a*k*x, 0; j, a*i>: B := {random_matrix(rng)} + <a*i, 0; 0, a*k*x>:
        at := M -> map(expand, eval(M, a = 3)): F := {side}JConjugateProduct:
        Equal(at(F(A, B, x)), F(at(A), at(B))), expand(eval(PolynomialDeterminant(A, x), a = 3)
            - PolynomialDeterminant(at(A)))"""
    assert shown(code) == "true, 0"


@pytest.mark.parametrize(
    ("code", "result"),
    [
        ("RightJConjugateProduct(x, <i, j; k, 1>)", "<-i*x, j*x; -k*x, x>"),
        ("RightJConjugateProduct(<x, 1>, i)", "<-i*x, i>"),
        ("RightJConjugateProduct(<x | 1>, <i, j>)", "-i*x + j"),
        ("LeftJConjugateProduct(<i, 1; 0, j>, <x, k>)", "<-i*x + k, i>"),
        ("LeftJConjugateProduct(<i | 1>, <x, 1; 0, j>)", "<-i*x | i + j>"),
        ("RightJConjugateProduct(a*x, sqrt(2)*k, x)", "-sqrt(2)*a*k*x"),
        ("JConjugate(<a + i, 0.5k>)", "<a - i, -0.5k>"),
        ("IsJConsimilar(1, <1, 0; 0, 1>, output = ['query', 'S'])", "false, FAIL"),
        ("S := IsJConsimilar(1, k, output = 'S'): JConjugate(S)^(-1)*S", "k"),
        ("Stability(<1, 2; 3, 4>, s), Stability(<1, 2; 3, 4>, statespace)", '"asymptotic", "unstable"'),
        ("Stability(<0, 1; 0, 0>, statespace), Stability(<0, 0; 0, 0>, statespace)", '"unstable", "marginal"'),
        ("IsStable(<0, 1; 0, 0>, statespace, discrete), IsStable(s^2, marginal)", "true, false"),
    ],
)
def test_values(code, result):
    assert shown(code) == shown(result)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("PolynomialDeterminant(Matrix([[s, 1]]))", "needs a square matrix, but this one is 1 x 2"),
        ("Stability(<1, 2; 3, 4>)", "add the option statespace"),
        ("Stability(<s, 1; 0, 1>, statespace)", "must be constant, but has s in it"),
        ("Stability(<1 | 2>, statespace)", "must be square"),
        ("Stability(s + 0.5)", "has a float in it"),
        ("Stability(s + sqrt(2))", "only rational coefficients"),
        ("Stability(s + a, s)", "the variables a, s"),
        ("IsStable(s + 1) mod 3", "not implemented modulo 3"),
        ("assume(q, quaternion): Stability(q + 1, q)", "must be a real name"),
        ("RightJConjugateProduct(a*x, i)", "the variable must be named"),
        ("RightJConjugateProduct(a*x, 1/x, x)", "not a polynomial in x"),
        ("LeftJConjugateProduct(<x, 1>, <i, j>)", "cannot multiply a 2 x 1"),
        ("IsJConsimilar(x, 1)", "the first argument must be constant"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(code)
