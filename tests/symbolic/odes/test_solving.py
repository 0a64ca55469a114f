import random
import subprocess
import sys

import pytest

from tests.harness import refusal, shown

NAMES = "Y := y(x): P := diff(Y, x): Q := diff(P, x): "

SOLUTIONS = {
    "{Q + 9*Y, y(0) = 0.25, D(y)(0) = 0}": "cos(3*x)/4",
    "{Q + Y = sin(x), y(0) = 0, D(y)(0) = 0}": "(sin(x) - x*cos(x))/2",
    "{Q + 4*Y = cos(w*x), y(0) = 0, D(y)(0) = 0}": "(cos(w*x) - cos(2*x))/(4 - w^2)",
    "{Q + 4*Y, y(0) = 0, y(Pi) = 0}": "_C1*sin(2*x)",
    "{Q = 4*Y, y(0) = 3, y(infinity) = 0}": "3*exp(-2*x)",
    "{P = _C1, y(0) = 1}": "_C1*x + 1",
    "P = _C1": "_C1*x + _C2",
    "Q + 4*Y, Y, method = laplace": "y(0)*cos(2*x) + D(y)(0)*sin(2*x)/2",
    "{P + Y = Dirac(2*x - 2), y(0) = 0}": "Heaviside(x - 1)*exp(1 - x)/2",
    "{Q = Heaviside(x - 2), y(0) = 0, D(y)(0) = 1}": "x + Heaviside(x - 2)*(x - 2)^2/2",
    "{x^2*Q - x*P + Y, y(1) = 0, D(y)(1) = 1}": "x*ln(x)",
    "{x*P + 2*Y = x, y(1) = 0}": "x/3 - 1/(3*x^2)",
    "{x^2*Q + x*P + 4*x^2*Y, y(0) = 3}": "3*BesselJ(0, 2*x)",
    "Q = 8*x*Y": "_C1*AiryAi(2*x) + _C2*AiryBi(2*x)",
    "{P = Y*(1 - Y), y(0) = 1/2}": "exp(x)/(1 + exp(x))",
    "{P = Y*(1 - Y), y(0) = 1}": "1",
    "{P = x/Y, y(0) = -3}": "-sqrt(x^2 + 9)",
    "{P = 4 + Y^2, y(0) = 0}": "2*tan(2*x)",
    "{P = 3^x, y(0) = 0}, y": "(3^x - 1)/ln(3)",
    "{P = Y/(x + Y^2), y(0) = 1}": "(1 + sqrt(1 + 4*x))/2",
    "{P = (Y - x)^2 + 1, y(0) = 1}": "x + 1/(1 - x)",
}


@pytest.mark.parametrize("problem", SOLUTIONS)
def test_solution(problem):
    assert shown(f"{NAMES} simplify(rhs(dsolve({problem})) - ({SOLUTIONS[problem]}))") == "0"


@pytest.mark.parametrize("seed", range(6))
def test_forced_system_meets_its_equations_and_conditions(seed):
    a, b, c, d, e, f = (random.Random(seed * 10 + n).randint(-2, 2) for n in range(6))
    code = f"""
        eqs := [diff(u[1](t), t) - ({a})*u[1](t) - ({b})*u[2](t) - t*exp(({e})*t),
                diff(u[2](t), t) - ({c})*u[1](t) - ({d})*u[2](t) - cos(({f})*t + 1)^2]:
        s := dsolve({{op(eqs), u[1](0) = 1, u[2](0) = -2}}):
        left := [op(eval(eval(eqs, s), t = 1/3)), op(eval(eval([u[1](t) - 1, u[2](t) + 2], s), t = 0))]:
        evalb(max(map(abs, evalf(left, 30))) < 1e-20)"""
    assert shown(code) == "true"


@pytest.mark.parametrize(
    "equation",
    ["2*x*Y + 1 + (x^2 + cos(Y))*P", "P = (Y - x)/(Y + x)", "Q + 2*P + Y = exp(-x)/x^2", "x*Q - (x + 1)*P + Y"],
)
def test_general_solution_passes_odetest(equation):
    assert shown(f"{NAMES} s := dsolve({equation}): has(s, _C1), odetest(s, {equation})") == "true, 0"


@pytest.mark.parametrize("equation", ["2*x*Q + P + Y", "x*Q + P + x*Y", "x^2*Q + x*P + (x^2 - 1)*Y", "x*Q + 2*P + Y"])
def test_series_at_a_singular_point_leaves_only_high_powers(equation):
    code = f"""{NAMES} s := subsindets(dsolve({equation}, Y, series), series, p -> convert(p, polynom)):
        left := eval(eval({equation}, s), [_C1 = 2, _C2 = 3, x = 1/10^6]):
        evalb(abs(evalf(left, 60)) < 1e-20)"""
    assert shown(code) == "true"


RESULTS = {
    "[dsolve({Q + Y = 1, y(0) = 0, y(Pi) = 0})]": "[]",
    "odetest(x^2 + Y^2 = C, P = x/Y)": "-2*x/y(x)",
    "dsolve({P = piecewise(x < 1, 1, 2*x), y(2) = 4})": "y(x) = piecewise(x < 1, x, 1 <= x, x^2)",
    "dsolve({P = f(x), y(1) = 0})": "y(x) = Int(f(_z1), _z1 = 1 .. x)",
    "pdsolve(D[2, 2](u)(a, t) = a)": "u(a, t) = a*t^2/2 + _F1(a) + _F2(a)*t",
    "Order := 3: dsolve({P = z(x)^2, D(z)(x) = Y, y(0) = 0, z(0) = 1}, series)": (
        "{y(x) = x + O(x^3), z(x) = 1 + x^2/2 + O(x^3)}"
    ),
    "eval(Y, dsolve({P = -Y, y(0) = 1}, numeric, output = listprocedure))(1)": "0.3678794412",
    "dsolve({Q = 2*Y^3, y(1) = 1, y(2) = 1/2}, numeric)(3/2)[2]": "y(x) = 0.6666666667",
}


@pytest.mark.parametrize("code", RESULTS)
def test_result(code):
    assert shown(NAMES + code) == RESULTS[code]


REFUSALS = {
    "pdsolve(diff(u(x, t), t) = diff(u(x, t), x, x))": "several variables",
    "pdsolve(x + 1)": "expected differential equations",
    "dsolve(P = Y, z)": "no equation holds the unknown z(x)",
    "dsolve({P = Heaviside(x - a), y(0) = 0})": "which of",
    "dsolve({Q + Y = 1, y(0) = 0, y(Pi) = 0}, numeric)": "fix one solution",
    "dsolve({P = Y, y(0) = 1}, numeric, method = classical[foreuler])": "the option",
}


@pytest.mark.parametrize("code", REFUSALS)
def test_refusal(code):
    assert REFUSALS[code] in refusal(NAMES + code)


def test_constant_coefficients_do_not_import_sympy():
    code = NAMES + "dsolve({Q + w^2*Y = x*cos(x + b)^2, y(0) = 1, D(y)(0) = 0}), dsolve(x*P = Y + x^2)"
    program = f"import sys; from tests.harness import shown; shown({code!r}); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
