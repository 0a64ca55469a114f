"""fsolve, and evalf of integrals, sums, products and limits, against exact values."""

import random

import pytest

from tests.harness import refusal, shown


@pytest.mark.parametrize("digits", [10, 30])
@pytest.mark.parametrize(
    ("numerical", "exact"),
    [
        ("fsolve(x*exp(x) = 3)", "LambertW(3)"),
        ("fsolve(sin(x), x = 3)", "Pi"),
        ("fsolve(cos(x) = 1, x = 5..7)", "2*Pi"),
        ("fsolve(ln(x) = 20)", "exp(20)"),
        ("fsolve(sin(x), x = -1..4, avoid = {x = 0})", "Pi"),
        ("fsolve(exp(x) + 1, x = 3*I)", "I*Pi"),
        ("fsolve(proc(x) if x < 1 then -1 else x^2 - 3 end if end proc)", "sqrt(3)"),
        ("fsolve((x - sqrt(2))^2*(x - Pi))", "sqrt(2), sqrt(2), Pi"),
        ("fsolve(x^2 + x + 1, x, complex, maxsols = 1)", "(-1 - I*sqrt(3))/2"),
        ("fsolve({x^2 + y^2 = 1, y = 2*x}, {x = 0..1, y})", "{x = 1/sqrt(5), y = 2/sqrt(5)}"),
        ("RootOf(_Z^2 - sqrt(2), index = 2)", "-2^(1/4)"),
        ("Int(exp(-x^2), x = -infinity..infinity)", "sqrt(Pi)"),
        ("Int(exp(-(x - 100)^2), x = 0..infinity)", "sqrt(Pi)"),
        ("Int(1/sqrt(1 - x^2), x = 1..-1)", "-Pi"),
        ("Int(ln(x)/(1 + x), x = 0..1)", "-Pi^2/12"),
        ("Int(sin(x)/x, x = -1..1)", "2*Si(1)"),
        ("Int(sin(x), x = 0..2*Pi)", "0"),
        ("Int(exp(x), x = 0..I)", "exp(I) - 1"),
        ("Int(exp(j*t), t = 0..1)", "sin(1) + (1 - cos(1))*j"),
        ("Sum(1/n^2, n = 1..infinity)", "Pi^2/6"),
        ("Sum(1/n^(3/2), n = 1..infinity)", "Zeta(3/2)"),
        ("Sum((-1)^n/n, n = 1..infinity)", "-ln(2)"),
        ("Sum(sin(n*Pi/2)/n, n = 1..infinity)", "Pi/4"),
        ("Sum(100^n/n!, n = 0..infinity)", "exp(100)"),
        ("Sum(1/(n^2 + 900), n = -infinity..infinity)", "Pi*coth(30*Pi)/30"),
        ("Sum(1/(n - 1001/2)^2, n = 1..infinity)", "Pi^2 - Psi(1, 1001/2)"),
        ("Product(1 - 1/(4*n^2), n = 1..infinity)", "2/Pi"),
        ("Limit((1 + 1/n)^n, n = infinity)", "exp(1)"),
    ],
)
def test_every_digit_is_right(numerical, exact, digits):
    assert shown(f"Digits := {digits}: evalb(evalf([{numerical}]) = evalf([{exact}]))") == "true"


def test_integrals_with_corners_and_nested_ones():
    code = "evalf([Int(abs(x - 1/3), x = 0..1), Int(Int(x*y^3, x = 0..y), y = 0..1)], 6)"
    assert shown(code) == "[0.277778, 0.0833333]"


def test_an_integral_without_a_closed_form_is_found_numerically():
    assert shown("evalf(int(x^x, x = 0..1))") == "0.7834305107"


def test_fsolve_finds_each_real_zero_as_often_as_it_occurs():
    generator = random.Random(1)
    for _ in range(10):
        zeros = sorted(generator.randint(-4, 4) for _ in range(5))
        product = "*".join(f"(3*x - ({zero}))" for zero in zeros)
        assert shown(f"evalb([fsolve({product}*(x^2 + 1))] = evalf({zeros}/3))") == "true"


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("fsolve(1/x)", "no solution was found"),
        ("fsolve(exp(x))", "no solution was found"),
        ("fsolve(tan(x), x = 1..2)", "no solution was found"),
        ("fsolve(piecewise(x < 1/3, -1, 1), x = 0..1)", "no solution was found"),
        ("fsolve(x + a, x)", "a is in the equation, and is not solved for"),
        ("fsolve(x^2 = j)", "qsolve"),
        ("evalf(Int(1/x, x = 0..1), 5)", "does not converge"),
        ("evalf(Sum(1/n, n = 1..infinity))", "does not converge"),
        ("evalf(Sum(1/sqrt(n), n = 1..infinity))", "does not converge"),
        ("evalf(Sum((-1)^n, n = 1..infinity))", "does not converge"),
        ("evalf(Sum(2^n, n = 1..infinity))", "does not converge"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(code)
