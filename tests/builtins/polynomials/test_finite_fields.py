"""The inert forms under `mod`, by their defining identities."""

import random

import pytest

from tests.harness import refusal, shown

FIELDS = [(2, "z^2 + z + 1"), (2, "z^3 + z + 1"), (3, "z^2 + 1")]


def element(rng, p):
    return f"({rng.randrange(p)} + {rng.randrange(p)}*a)"


@pytest.mark.parametrize(("p", "relation"), FIELDS)
def test_factors_over_an_extension_multiply_back(p, relation):
    rng = random.Random(relation)
    for _ in range(4):
        f = " + ".join(["a*x^6", *[f"{element(rng, p)}*x^{n}" for n in range(6)]])
        code = f"""a := RootOf({relation}): f := {f}: F := Factors(f) mod {p}:
            Expand(F[1]*mul(t[1]^t[2], t in F[2]) - f) mod {p}, Normal((Factor(1/f) mod {p})*f) mod {p}"""
        assert shown(code, False) == "0, 1"


@pytest.mark.parametrize(("p", "relation"), FIELDS)
def test_every_element_is_a_root_of_the_field_polynomial(p, relation):
    code = f"""a := RootOf({relation}): q := {p}^degree({relation}): R := Roots(x^q - x, a) mod {p}:
        nops({{op(R)}}) - q, {{seq(Expand(r[1]^q - r[1]) mod {p}, r in R)}}"""
    assert shown(code, False) == "0, {0}"


@pytest.mark.parametrize(("p", "relation"), FIELDS)
def test_null_space_and_rank_agree(p, relation):
    rng = random.Random(relation)
    for _ in range(3):
        rows = ", ".join("[" + ", ".join(element(rng, p) for _ in range(4)) + "]" for _ in range(3))
        code = f"""a := RootOf({relation}): A := Matrix([{rows}]): N := Nullspace(A) mod {p}:
            Gausselim(A, 'r') mod {p}: Gaussjord(A, 's') mod {p}:
            nops(N) + r, r - s, {{seq(op(convert(Expand(A . v) mod {p}, list)), v in N)}}"""
        assert shown(code, False) == "4, 0, {0}"


def test_irreducible_and_primitive_polynomials_are_counted():
    code = """L := [Nextprime(x^6, x) mod 2]:
        while degree(L[-1]) = 6 do L := [op(L), Nextprime(L[-1], x) mod 2] end do:
        nops(L) - 1, numtheory:-mipolys(6, 2), nops(select(f -> Primitive(f) mod 2, L[1 .. -2]))"""
    assert shown(code, False) == "9, 9, 6"


def test_old_arrays_stay_old():
    code = "A := matrix([[1, 2], [3, 4]]): B := Inverse(A) mod 5: Det(A) mod 5, type(B, matrix), B[1, 1]"
    assert shown(code, False) == "3, true, 3"


@pytest.mark.parametrize(
    "form", ["Nullspace(<<j> | <1>>)", "Gausselim(<<j> | <1>>)", "Discrim(j*x^2 + k, x)", "Roots(x + j)"]
)
def test_quaternions_are_refused(form):
    assert "j or k part" in refusal(f"{form} mod 5")


def test_a_missing_form_is_no_answer():
    assert "not implemented" in refusal("DistDeg(x^5 + x + 1, x) mod 2")
