"""The normal forms over each ring as a user calls them, with SymPy as an oracle."""

import random

import pytest
import sympy
from sympy.matrices.normalforms import hermite_normal_form, smith_normal_form

from tests.harness import refusal, shown

X = sympy.Symbol("x")


def written(matrix):
    return f"Matrix({matrix.tolist()})".replace("**", "^")


@pytest.mark.parametrize("seed", range(6))
def test_against_sympy(seed):
    rng = random.Random(seed)

    def product(entry, height, inner, width):
        return (sympy.Matrix(height, inner, entry) * sympy.Matrix(inner, width, entry)).expand()

    a = product(lambda *_: rng.randint(-6, 6), 4, 3 + seed % 2, 5)
    wanted = smith_normal_form(a, domain=sympy.ZZ).applyfunc(abs)
    assert shown(f"Equal(Smith({written(a)}), {written(wanted)})") == "true"
    # SymPy's form is by columns, with both orders reversed and without its zero columns.
    wanted = hermite_normal_form(a[::-1, :])[::-1, ::-1]
    assert shown(f"Equal(Hermite[column]({written(a)})[.., 1 .. {wanted.cols}], {written(wanted)})") == "true"
    b = product(lambda *_: rng.randint(-2, 2) * X + rng.randint(-2, 2), 2, 2, 2)
    form = smith_normal_form(b, domain=sympy.QQ[X])
    wanted = form.applyfunc(lambda entry: sympy.Poly(entry, X).monic().as_expr() if entry else entry)
    assert shown(f"Equal(Smith({written(b)}, x), {written(wanted)})") == "true"


@pytest.mark.parametrize(
    "code, wanted",
    [
        ("InvariantFactors(<x - sqrt(3 + 2*sqrt(2)), 0; 0, x - 1 - sqrt(2)>)", "[x - sqrt(2) - 1, x - sqrt(2) - 1]"),
        ("InvariantFactors(<x - sqrt(a), 0; 0, x^2 - a>, x)", "[x - sqrt(a), x^2 - a]"),
        ("InvariantFactors(<x - sqrt(2)*j, 0; 0, x - sqrt(2)*i>)", "[1, x^2 + 2]"),
        ("map(degree, InvariantFactors(<x + a, 0; 0, x^2 + a^2>, x) mod 2, x)", "[1, 2]"),
        ("map(degree, InvariantFactors(<x - RootOf(_Z^2 + _Z + 1), 0; 0, x^2 + x + 3>) mod 2, x)", "[1, 2]"),
        ("Smith(<2, 0; 0, 5>) mod 5", "Matrix([[1, 0], [0, 0]])"),
        ("`mod` := mods: InvariantFactors(<x, 1; 1, x>) mod 7", "[1, x^2 - 1]"),
        ("NormalRank(<sqrt(2), 1; 2, sqrt(2)>), Rank(<x, j*x; i, k>), Rank(<x, j*x; i, -k>)", "1, 1, 2"),
        ("GCRD(x^2 + 1, x + 1) mod 2, LCLM(x + 1, x + 3) mod 2, rquo(x^2, 2*x + 1) mod 5", "x + 1, x + 1, 3*x + 1"),
        ("GCRD(x^2 + 2, x - sqrt(2)*j), rrem(x^2, x - a*j, x)", "x - sqrt(2)*j, -a^2"),
        ("AreEquivalent(Matrix([[2]]), Matrix([[3]])), AreEquivalent(Matrix([[2]]), Matrix([[1/3]]))", "false, true"),
        ("A := <x, 1; 2, x>: S := Smith(A, x, 'U', 'V') mod 3: Equal(U . A . V mod 3, S)", "true"),
        ("A := linalg:-matrix([[x, 1], [2, x]]): H := Hermite(A, x, 'U') mod 3: H[2, 2], U[1, 2]", "x^2 + 1, 2"),
        (
            "A := [[2, 4], [6, 9]]: linalg:-ismith(A, 'U', 'V'): convert(evalm(U &* A &* V), listlist)",
            "[[1, 0], [0, 6]]",
        ),
        ("LinearAlgebra:-HermiteForm(<2, 4; 3, 5>, method = 'integer[reduced]')", "Matrix([[1, 1], [0, 2]])"),
        ("LinearAlgebra:-SmithForm(<2, 0; 0, 4>, method = rational)", "Matrix([[1, 0], [0, 1]])"),
        (
            "A := <x, 1; x^2, x; 0, x>: P, U, r, p, u := MatrixPolynomialAlgebra:-PopovForm(A, x, "
            "output = ['P', 'U', 'rank', 'P_pivots', 'U_pivots']): Equal(U . A, P), P, r, p, u",
            "true, Matrix([[0, 0], [x, 1], [0, x]]), 2, [1, 2], [1]",
        ),
    ],
)
def test_values(code, wanted):
    assert shown(code) == wanted


@pytest.mark.parametrize("entry", ["a", "sqrt(2) + a*I", "RootOf(_Z^3 - _Z - 1)", "sqrt(3)*j", "a*j + k", "Pi"])
def test_transforms_read_back(entry):
    code = f"""A := <x - ({entry}), 1, x; 2*x, ({entry})*x, 1>:
    S, U, V := Smith(A, x, output = ['S', 'U', 'V']): H, W := Hermite(A, x, output = ['H', 'U']):
    NormalRank(U . A . V - S, x), NormalRank(W . A - H, x), IsHermite(H, x), IsUnimodular(V, x)"""
    assert shown(code) == "0, 0, true, true"


@pytest.mark.parametrize(
    "code, message",
    [
        ("Smith(<x, 1; 1, x>) mod 4", "prime"),
        ("GCRD(x, x + 1) mod 6", "prime"),
        ("Hermite(<x, 1; 1, x>) mod p", "prime"),
        ("Smith(<x/7, 1; 1, x>) mod 7", "1/7 has no value"),
        ("Smith(<x, I; 1, x>) mod 7", "not implemented modulo 7"),
        ("Popov(<x, 0.5; a, x>, x)", "convert(A, rational)"),
        ("Smith(<x, sin(a); 1, x>, x)", "sin(a) is not implemented"),
        ("Smith(<x, sqrt(a); a^(1/4), x>, x)", "different roots"),
        ("Smith(<1/(x + a), 0; 0, x>, x)", "is not a polynomial"),
        ("Smith(<RootOf(_Z^2 + 2)*x, j; 0, x>)", "only real coefficients"),
        ("DeterminantalDivisors(<x, j; 0, x>)", "commute"),
        ("LinearAlgebra:-SmithForm(<x, y; 0, x>)", "name one"),
        ("linalg:-ismith([[1/2]])", "matrix of integers"),
        ("LinearAlgebra:-PopovForm(<x, 1; 0, x>, x, shifts = [[1, 0]])", "not implemented"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(code)
