"""Zeros by every method, linear factors and exponential solutions, against what was planted."""

import random

import pytest

from tests.harness import ROOT, interpreter, refusal, shown

HELPERS = """
parts := z -> `if`(type(z, specfunc(Sphere)), [op(z), 0, 0, 1], [op(Components(z)), 0]):
gap := (a, b) -> max(map(abs, parts(evalf(a[1])) - parts(evalf(b[1])))) + abs(a[2] - b[2]):
agree := (a, b, eps) -> nops(a) = nops(b) and andmap(u -> ormap(v -> gap(u, v) < eps, a), b):
small := (e, eps) -> andmap(c -> abs(c) < eps, map(coeffs, Components(expand(evalf(e))), x)):
product_of := (c, qs) -> c*mul(x - q, q in qs):
"""
METHODS = ["exact", "niven", "companion"]


def holds(setup, *claims):
    qlang = interpreter()
    qlang.evaluate(HELPERS + setup)
    for claim in claims:
        assert qlang.evaluate(f"evalb({claim})").name == "true", (setup, claim)


def planted(seed, scale="1", side="left"):
    """A polynomial with a multiple isolated zero, a real zero and a sphere, and its [zero, m] pairs."""
    rng = random.Random(seed)
    a, b, c, d, radius = (f"({rng.randint(1, 9)}/7*{scale})" for _ in range(5))
    m, real, spheres = rng.randint(1, 3), rng.randint(1, 3), rng.randint(1, 2)
    zero = f"({a} + {b}*i + {c}*j - {d}*k)"
    factors = [f"(x - ({a} + {c}*i + {d}*j + {b}*k))^{m - 1}", f"(x - {zero})"]
    factors = ["(2 + j)", *factors, f"(x + 3*{b})^{real}", f"((x + 1/3)^2 + {radius}^2)^{spheres}"]
    p = "*".join(factors if side == "left" else factors[::-1])
    return f"p := expand({p}): w := [[{zero}, {m}], [-3*{b}, {real}], [Sphere(-1/3, {radius}), {spheres}]]:"


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("scale", ["1", "sqrt(2)"])
@pytest.mark.parametrize("seed", range(3))
def test_planted_multiplicities(seed, scale, side):
    call = "agree(roots({}, multiplicities, side = " + side + ", method = {}), w, {})"
    claims = [call.format("p", method, "1e-8") for method in METHODS]
    claims += [call.format("evalf(p)", method, "1e-4") for method in METHODS[1:]]
    holds(planted(seed, scale, side), *claims)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("one", ["1", "1.0"])
def test_a_point_on_a_sphere(method, one):
    setup = f"p := {one}*(x^2 + 25)*(x - 3*j - 4*k):"
    pairs = f"agree(roots(p, multiplicities, method = {method}), [[3*j + 4*k, 1], [Sphere(0, 5), 1]], 1e-8)"
    holds(setup, pairs, f"nops(roots(p, method = {method})) = 1")


def test_a_rounded_point_on_a_sphere():
    setup = "p := evalf(expand((x^2 + 2)*(x - sqrt(2)*(3*j + 4*k)/5)*(x - 1/3))):"
    holds(setup, "agree(roots(p, multiplicities), [[sqrt(2)*(3*j+4*k)/5, 1], [1/3, 1], [Sphere(0, sqrt(2)), 1]], 1e-7)")


def random_polynomial(seed, degree):
    rng = random.Random(seed)
    terms = (f"Quaternion{tuple(rng.randint(-9, 9) for _ in range(4))}*x^{n}" for n in range(degree + 1))
    return " + ".join(terms)


HARD = [
    *(random_polynomial(seed, 2 + seed) for seed in range(3)),
    "x^3 + sqrt(2)*j*x + i + sqrt(2)",
    "x^3 + sqrt(2)*j",
    "x^3 - sqrt(2)*x - 1",
    "x^2 + 2^(1/3)*j*x + 1/(1 + sqrt(2))",
    "x^2 - sqrt(1 + sqrt(2))*k",
    "x^2 + RootOf(_Z^3 - _Z - 1, index = 1)",
    "x^2*(x - 1 - j)*(x - 1 - 10^(-20) - k)",
]


@pytest.mark.parametrize("p", HARD)
def test_the_methods_agree_beyond_hardware_precision(p):
    setup = f"Digits := 30: p := {p}: w := roots(p, multiplicities, method = companion):"
    claims = [f"agree(roots(p, multiplicities, method = {method}), w, 1e-27)" for method in METHODS[:2]]
    residuals = "andmap(z -> type(z[1], specfunc(Sphere)) or abs(evalf(eval(expand(p), x = z[1]))) < 1e-24, w)"
    holds(setup, *claims, residuals, "small(product_of(LinearFactors(p, method = companion)) - p, 1e-24)")


@pytest.mark.parametrize("seed", [24, 25, 36, 42])
def test_a_sphere_is_not_taken_for_a_multiple_real_zero_nearby(seed):
    holds(planted(seed), "agree(roots(evalf(p), multiplicities), w, 1e-4)")


def test_scattered_zeros_of_an_ill_conditioned_polynomial_are_not_joined():
    holds("p := evalf(expand(mul(x - n, n = 1 .. 20))):", "max(map2(op, 2, roots(p, multiplicities))) <= 2")


def test_the_tolerance_follows_digits():
    assert shown("map2(op, 2, roots(x^2 - 2.000001*x + 1.000001, multiplicities))") == "[2]"
    assert shown("Digits := 20: map2(op, 2, roots(x^2 - 2.000001*x + 1.000001, multiplicities))") == "[1, 1]"
    assert shown("nops(roots(x^2 - 2.000001*x + 1.000001, method = exact))") == "2"


def test_eigenvectors_suffice_at_a_high_degree(monkeypatch):
    monkeypatch.delattr("qlang.algebra.roots.simple_zeros.niven_zeros")
    holds(f"p := ({random_polynomial(7, 40)})*(x - 1/2 - j/4):", "nops(roots(1.0*p)) = 41")


@pytest.mark.parametrize("scale", ["1", "sqrt(3)"])
@pytest.mark.parametrize("seed", range(3))
def test_the_factors_multiply_to_the_polynomial(seed, scale):
    setup = planted(seed, scale) + "p := expand(p*(x - k)):"
    rounded = (
        "small((product_of(LinearFactors(evalf(p))) - p)/max(map(abs, map(coeffs, Components(evalf(p)), x))), 1e-6)"
    )
    holds(setup, "expand(product_of(LinearFactors(p)) - p) = 0", rounded)


@pytest.mark.parametrize(
    "p", ["x^3 + k*x^2 + i*x - j", "x^4 + 1", "x^2 + sqrt(2)*j", "j*(x^3 - 2)", "x^3 + x + i", "k"]
)
def test_factors_in_extensions(p):
    holds(
        f"Digits := 25: p := {p}:",
        "small(product_of(LinearFactors(p, x)) - p, 1e-20)",
        "indets([LinearFactors(p)], float) = {}",
    )


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize(
    "p",
    [
        "x^2 + j*x + 1 - k",
        "(x - i)*(x - j)*(x - k)",
        "(x + i)*(x - j)*(x^2 + 1)",
        "(x^2 + 2*x + 5)^2*x^2",
        "(x - sqrt(2)*j)^2*(x - 1 - i)",
        "1.0*(x^2 + 4)*(x - 1)^2*(x - j)",
    ],
)
def test_a_basis_of_the_differential_equation(p, side):
    term = "coeff(p, x, n)*d(y, n)" if side == "left" else "d(y, n)*coeff(p, x, n)"
    multiple = "y*e" if side == "left" else "e*y"
    setup = f"""p := expand({p}): m := degree(p, x): d := (y, n) -> `if`(n = 0, y, diff(y, [t$n])):
        L := y -> add({term}, n = 0 .. m): B := ExponentialSolutions(L(u(t)), u(t), side = {side}):
        units := [1, i, j, k]:
        W := Matrix([seq(seq([seq(op(Components(evalf(eval(d({multiple}, n), t = 0)))), n = 0 .. m - 1)],
            y in B), e in units)]):"""
    solves = "andmap(y -> abs(evalf(eval(L(y), t = 7/10))) < 1e-6, B)"
    holds(setup, "nops(B) = m", solves, "abs(LinearAlgebra:-Determinant(W)) > 1e-3")


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("roots(x - Pi)", "contains Pi"),
        ("roots(x*y - sqrt(2))", "one real variable"),
        ("roots(x - 1, method = newton)", "method must be one of"),
        ("roots(0, x, method = companion)", "every quaternion"),
        ("LinearFactors(0)", "every quaternion"),
        ("LinearFactors(x^3 + j*x + i)", "method = companion"),
        ("Companion(j)", "degree 1 or more"),
        ("ExponentialSolutions(1.0*(x - i)*(x - j), t)", "missing"),
        ("ExponentialSolutions((x^3 + j*x + i)^2, t)", "missing"),
        ("ExponentialSolutions(diff(y(t), t) = y(t)^2, y(t))", "linear and homogeneous"),
        ("ExponentialSolutions(diff(y(t), t) = 1, y(t))", "linear and homogeneous"),
        ("ExponentialSolutions(diff(y(t), t) = t*y(t), y(t))", "only numbers"),
        ("ExponentialSolutions(diff(y(t), t) = y(t), t)", "unknown function"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(code)


def test_the_examples_of_the_paper():
    qlang = interpreter()
    assert qlang.run((ROOT / "examples" / "de_leo.q").read_text()), qlang.stderr.getvalue()
    assert not qlang.stderr.getvalue() and "checked" in qlang.stdout.getvalue()
