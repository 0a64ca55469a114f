"""Integrals, sums and limits that are found without SymPy, and those that stay unevaluated."""

import random

import pytest

from tests.harness import shown

FACTORS = ["x", "x^2", "exp(a*x)", "exp(I*x)", "exp(1 - x)", "sin(x)", "cos(x)^2", "cos(b*x + 1)", "sin(2*x)^3"]
FACTORS += ["sinh(x)", "cosh(x)^2", "cosh(a*x)", "sinh(I*x)"]


def is_antiderivative(f):
    error = f"evalf(eval(diff(F, x) - ({f}), [x = 2/3, a = 3/7, b = 5/4]), 30)"
    code = f"F := int({f}, x): has(F, int), evalb(abs({error}) < 1e-20)"
    return shown(code, quaternions=False) == "false, true"


@pytest.mark.parametrize("seed", range(40))
def test_products_of_waves(seed):
    source = random.Random(seed)
    assert is_antiderivative("*".join(source.sample(FACTORS, source.randint(1, 4))))


INTEGRANDS = [
    "sin(x)^4*cos(x)^2",
    "sinh(a*x)^3*cosh(a*x)^4",
    "3^(2*x)",
    "x^4*exp(a*x)*sin(b*x)",
    "(x+2)/(x^2+x+3)^3",
    "1/(x^3-8)",
    "1/(a*x^2+b)",
    "(4-x^2)^(3/2)",
    "1/sqrt(a^2-x^2)",
    "(x^2+x)^(-5/2)",
    "x^a*ln(x)^2",
    "x^2*arctan(2*x)",
    "exp(x-3*x^2)",
    "sin(sqrt(x))",
    "x^2/sqrt(3*x+1)",
    "x^2/(x^6+4)",
    "exp(-x^3)/x",
    "cos(x)*ln(sin(x))",
    "1/sin(a*x)^2",
    "sec(x)",
]


@pytest.mark.parametrize("f", INTEGRANDS)
def test_antiderivative(f):
    assert is_antiderivative(f)


VALUES = {
    "eval(int(cos(n*x)^2, x = 0 .. Pi), sin(n*Pi) = 0)": "Pi/2",
    "int(x*exp(-2*x)*sin(x), x = 0 .. infinity), int(exp(x), x = -infinity .. 0)": "4/25, 1",
    "int(exp(x), x = 0 .. infinity)": "infinity",
    "int(exp(-a*x), x = 0 .. infinity)": "int(exp(-a*x), x = 0 .. infinity)",
    "int(sin(x), x = 0 .. 1.0)": "0.4596976941",
    "int(diff(g(x), x)*h(x) + g(x)*diff(h(x), x) + 1, x) - g(x)*h(x)": "x",
    "int(diff(g(x), x)/g(x), x), int(diff(g(x, t), x, t), x)": "ln(g(x)), diff(g(x, t), t)",
    "int(diff(g(x), x)*h(x), x) - 'int'(diff(g(x), x)*h(x), x)": "0",
    "int(D(g)(x), x = 0 .. 2, continuous) - g(2)": "-g(0)",
    "int(x*int(g(x), x = 0 .. 1), x = 0 .. 2)": "2*int(g(x), x = 0 .. 1)",
    "F := int(cos(cos(x)), x): F, diff(F, x)": "int(cos(cos(x)), x), cos(cos(x))",
    "int(x^(s - 1)*exp(-x), x = 0 .. infinity), int(sqrt(x)*sqrt(1 - x), x = 0 .. 1)": "GAMMA(s), Pi/8",
    "int(x^2, x = 0 .. 1, numeric, digits = 4, method = _d01ajc)": "0.3333",
    "sum(c[m](t), m = 1 .. n), sum(g(c[m]), m = 1 .. n)": "sum(c[m](t), m = 1 .. n), sum(g(c[m]), m = 1 .. n)",
    "int(1/(x^2 + 4), x = 0 .. 2), int(ln(x)/x, x = 1 .. exp(1)), int(1/(x - 1)^2, x = 0 .. 3)": "Pi/8, 1/2, infinity",
    "int(1/(x^2*(1 + 1/x^2)), x = -1 .. 1), int(1/x, x = 3 .. 12)": "Pi/2, 2*ln(2)",
    "coeff(series(int(g(x)/(1 - e*x), x = 0 .. 1), e, 3), e, 2) - int(x^2*g(x), x = 0 .. 1)": "0",
    "int(x^n, x = 0 .. 1)": "int(x^n, x = 0 .. 1)",
    "int(sech(3*x + c)^2, x = -infinity .. infinity), int(exp(-4*x^2), x = -infinity .. infinity)": "2/3, sqrt(Pi)/2",
    "sum(1/(n^2 - 9), n = 4 .. infinity), sum(1/(n*(n + 1)), n = 1 .. m)": "49/120, 1 - 1/(m + 1)",
    "sum(x^n, n = 0 .. infinity) assuming x > 1": "sum(x^n, n = 0 .. infinity)",
    "limit(cot(x), x = Pi, left), limit(cot(x), x = Pi), limit(x*Psi(x), x = 0)": "-infinity, undefined, -1",
    "limit(tanh(t - arctanh(3)), t = ln(2)/2, right)": "infinity",
    "limit(2 + (-2)^n/3^n, n = infinity), limit((1 - n^2)/(n + 3), n = infinity)": "2, -infinity",
}


@pytest.mark.parametrize("code", VALUES)
def test_value(code):
    assert shown(code, quaternions=False) == VALUES[code]


@pytest.mark.parametrize("f", ["x!", "ln(GAMMA(2*x))", "binomial(3*x, x)", "erfc(x)", "Psi(x + 1/2)", "2^x/(x + 1)"])
def test_asymptotic_expansion_is_close(f):
    ratio = f"eval(eval(asympt({f}, x), O = 0)/({f}), x = 200)"
    assert shown(f"evalb(abs(evalf({ratio}, 30) - 1) < 1e-10)", quaternions=False) == "true"
