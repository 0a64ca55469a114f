"""Defining identities on seeded random input."""

import random

import pytest

from tests.harness import shown

SEEDS = range(12)


def polynomial(source, degree, x="x"):
    coefficients = [source.randint(-4, 4) for _ in range(degree)] + [source.randint(1, 3)]
    return "(" + " + ".join(f"({c})*{x}^{n}" for n, c in enumerate(coefficients)) + ")"


@pytest.mark.parametrize("seed", SEEDS)
def test_roots_multiply_back_to_the_polynomial(seed):
    source = random.Random(seed)
    p = f"{polynomial(source, 1 + seed % 5)}*{polynomial(source, 2)}^2"
    code = f"Digits := 30: p := expand({p}): q := lcoeff(p, x)*mul(7 - evalf(r), r in [solve(p, x)]):"
    assert shown(f"{code} evalb(abs(q/eval(p, x = 7) - 1) < 1e-20)") == "true"


@pytest.mark.parametrize("seed", SEEDS)
def test_a_system_has_the_solution_that_was_planted(seed):
    source = random.Random(seed)
    a, b = source.randint(-3, 3), source.randint(-3, 3)
    sides = [f"{polynomial(source, 2)} + ({source.randint(-2, 2)})*x*y + {polynomial(source, n, 'y')}" for n in (1, 2)]
    code = f"""
        point := {{x = {a}, y = {b}}}: E := map(e -> e - eval(e, point), [{", ".join(sides)}]):
        S := [solve(E, {{x, y}})]:
        member(point, S), andmap(s -> andmap(e -> evalf(abs(eval(e, s))) < 1e-8, E), S)
    """
    assert shown(code) == "true, true"


@pytest.mark.parametrize("seed", range(5))
def test_a_quaternion_antiderivative_differentiates_back(seed):
    source = random.Random(seed)
    f = f"{polynomial(source, 2)}*exp(x)*j + k/{polynomial(source, 1)} + {polynomial(source, 3)}*i"
    assert shown(f"f := {f}: simplify(diff(int(f, x), x) - f)") == "0"


@pytest.mark.parametrize("seed", SEEDS)
def test_an_inequality_holds_exactly_on_its_ranges(seed):
    source = random.Random(seed)
    code = f"""
        f := {polynomial(source, 3)}/{polynomial(source, 2)}: S := [solve(f > 0, {{x}})]:
        inside := t -> ormap(s -> andmap(r -> lhs(r) = rhs(r) or is(eval(r, x = t)), s), S):
        andmap(t -> inside(t) = evalb(eval(f, x = t) > 0), [seq(n/2 + 1/11, n = -8 .. 8)])
    """
    assert shown(code) == "true"


@pytest.mark.parametrize("seed", range(30))
def test_what_is_proves_holds_at_every_point(seed):
    source = random.Random(seed)
    low = source.randint(-3, 2)
    f = f"{polynomial(source, 2)}*{polynomial(source, 1)}"
    proved = shown(f"is({f} > 0), coulditbe({f} > 0) assuming x >= {low}, x <= {low + 1}")
    samples = shown(f"{{seq(evalb({f} > 0), x = {low} .. {low + 1}, 1/64)}}")
    allowed = {"{true}": ("true, true", "FAIL, true"), "{false}": ("false, false", "false, FAIL")}
    assert proved in allowed.get(samples, ("false, true", "FAIL, true", "false, FAIL"))
