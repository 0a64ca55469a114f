"""Limits, integrals, sums and series for which SymPy or a formal expansion gives a wrong value."""

import pytest
import sympy

from qlang.symbolic.sympy import quadrature_checks, sums
from qlang.symbolic.sympy.bridge import Bridge
from tests.harness import interpreter, refusal, shown

VALUES = {
    "limit(sin(x)^2 + cos(x)^2, x = infinity)": "1",
    "limit(exp(-x)/(2 + sin(x)), x = infinity), limit(cos(x), x = infinity)": "0, -1 .. 1",
    "limit(ln(x)^5/x^a, x = infinity) assuming a > 0": "0",
    "int(Dirac(a*x), x = -1 .. 1), int(Dirac(x + 2)*abs(x), x = -3 .. 0)": "1/abs(a), 2",
    "int(Dirac(1, 2*x - 1)*x, x = -1 .. 1), int(Dirac(1, 1 - x)*x, x = -1 .. 2)": "-1/4, 1",
    "int(Dirac(1, t - x)*f(x), x = -infinity .. infinity)": "diff(f(t), t)",
    "int(Dirac(1, x - 1)*x^2, x), int(Dirac(x)*sin(x)/x, x = -1 .. 1)": "Dirac(x - 1) - 2*Heaviside(x - 1), 1",
    "int(exp(1 - 3*x)/x^2, x = 2 .. infinity)": "exp(1)*Ei(2, 6)/2",
    "int(cos(a*x)/x, x = 1 .. infinity) assuming a < 0": "-Ci(-a)",
    "residue(exp(-1/x^2)/x, x = 0), residue(exp(-x)/x, x = infinity), residue(x*cos(1/x), x = 0)": "1, -1, -1/2",
    "sum(1/((m - n)*(m - n + 1)), n = 0 .. m - 1)": "1 - 1/(m + 1)",
    "limit(diff(sqrt(t)*BesselK(1/4, t^2/2), t), t = 0, right)": "-2*Pi/GAMMA(1/4)",
    "simplify(sin(t)^2 + cos(t)^2 + exp(-900*t)), simplify(sin(500*t)^2 + cos(500*t)^2 + x)": "1 + exp(-900*t), x + 1",
    "{solve(abs(sqrt(x) + 1) = 2, x)}": "{-3, 1}",
    "series(Ei(1 + I*x), x, 2)": "Ei(1) + I*exp(1)*x + O(x^2)",
}


@pytest.mark.parametrize("code", VALUES)
def test_value(code):
    assert shown(code, quaternions=False) == VALUES[code]


@pytest.mark.parametrize(
    "code",
    [
        "limit(x^a - x, x = infinity) assuming a > 0",
        "limit(exp(a*x) - exp(100*x), x = infinity) assuming a > 0",
        "limit((sqrt(a^2 + x) - a)/x, x = 0)",
        "limit(floor(x), x = a)",
        "limit(x + tan(x), x = infinity)",
        "limit(exp(-x)/(1 + 3*cos(x)), x = infinity)",
        "limit(1/(1 + exp(x)*sin(x)^2), x = infinity)",
        "limit(sin(x + 1/x) - sin(x), x = infinity)",
        "residue(arctan(1/x)/x, x = 0)",
        "series(Ei(-1 + I*x), x)",
        "series(arctan(2*I + x), x)",
        "series(polylog(2, 2 + I*x), x)",
    ],
)
def test_a_value_that_does_not_hold_is_refused(code):
    assert "not implemented" in refusal(code)


@pytest.mark.parametrize(
    "code",
    [
        "int(exp(a*x) - exp(x), x = 0 .. infinity) assuming a > 0",
        "int(Dirac(x^2 - a), x = -infinity .. infinity) assuming a::real",
        "sum(1/n - a/(n + 1), n = 1 .. infinity)",
        "sum(x^n + x^(-n), n = 0 .. infinity)",
        "product(a, n = 1 .. infinity)",
    ],
)
def test_a_value_that_depends_on_a_parameter_stays_unevaluated(code):
    assert shown(code, quaternions=False).startswith(code[: code.index("(") + 1])


@pytest.mark.parametrize("q", ["t^5", "-t^2"])
def test_bessel_solutions_are_fitted_at_an_ordinary_point(q):
    problem = f"{{diff(x(t), t, t) + ({q})*x(t) = 0, x(0) = 1, D(x)(0) = 2}}, x(t)"
    exact = shown(f"s := dsolve({problem}): evalf(eval(rhs(s), t = 1))")
    assert float(exact) == pytest.approx(float(shown(f"rhs(dsolve({problem}, numeric)(1)[2])")), rel=1e-8)


def test_a_sum_does_not_telescope_across_an_assumed_pole():
    assert "division by zero" in refusal("sum(1/((n + a)*(n + a + 1)), n = 0 .. infinity) assuming a::negint")


X = sympy.Symbol("x", real=True)


@pytest.mark.parametrize(
    ("f", "low", "right"),
    [
        (sympy.sin(X) ** 2 / X**2, 0, sympy.pi / 2),
        (sympy.cos(X) / sympy.sqrt(X), 0, sympy.sqrt(sympy.pi / 2)),
        (sympy.sin(X / 7) / X, 0, sympy.pi / 2),
        (sympy.exp(-2 * sympy.I * X) / (1 + X**2), -sympy.oo, sympy.pi * sympy.exp(-2)),
        (sympy.cos(X) / (1 + (X - 20) ** 2), -sympy.oo, sympy.pi * sympy.cos(20) / sympy.E),
    ],
)
def test_quadrature_judges_an_endless_wave(f, low, right):
    claims = (right, right * 1001 / 1000)
    verdicts = [quadrature_checks.quadrature_agrees(f, X, sympy.S(low), sympy.oo, claim, {}) for claim in claims]
    assert verdicts == [True, False]


def test_quadrature_gives_no_value_to_a_wave_that_does_not_fall():
    assert quadrature_checks.quadrature_agrees(sympy.sin(X), X, sympy.S.Zero, sympy.oo, sympy.S.One, {}) is None


def test_extrapolation_judges_a_slow_series():
    n, bridge = sympy.Dummy(integer=True), Bridge(interpreter().session)
    claims = (-sympy.log(2), -sympy.Rational(693, 1000), sympy.oo)
    verdicts = [sums._extrapolation_differs(bridge, (-1) ** n / n, n, sympy.S.One, claim) for claim in claims]
    assert verdicts == [False, True, True]
