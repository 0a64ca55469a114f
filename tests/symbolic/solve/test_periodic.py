"""Families of solutions, poles, borders and branches."""

import pytest

from tests.harness import interpreter, refusal, shown

VALUES = {
    "solve(sin(x) = 1/2, x, allsolutions)": "2*Pi*_B1/3 + 2*Pi*_Z1 + Pi/6",
    "_EnvAllSolutions := true: solve(sin(x)), solve(cos(x) = -1)": "Pi*_Z1, 2*Pi*_Z2 + Pi",
    "s := solve(exp(x) = 2, x, allsolutions): eval(s, _Z1 = 1), is(_Z1, integer)": "2*I*Pi + ln(2), true",
    "solve(sin(x) = cos(x), x, allsolutions)": "Pi*_Z1 + Pi/4",
    "{solve({sin(x) = 1/2, x > 0, x < 3})} = {{x = Pi/6}, {x = 5*Pi/6}}: evalb(%)": "true",
    "solve({sin(x) = 1 + cos(x), x > 0, x < 4})": "{x = Pi/2}, {x = Pi}",
    "solve({sin(x)/x, x >= 0, x <= Pi}, x, allsolutions, explicit)": "{x = Pi}",
    "solve({sin(Pi*x), ln(x)^3 = ln(x)})": "{x = 1}",
    "[solve(tanh(x) = 1)]": "[]",
    "sort(evalf([solve(exp(x) = x + 2)], 4))": "[-1.841, 1.146]",
    "solve(identity((a*t + b)*exp(t) = (2*t - 1)*exp(t), t), {a, b})": "{a = 2, b = -1}",
    "evalc(polar(2, Pi/3))": "1 + I*sqrt(3)",
    "limit(value(student:-rightsum(x^2, x = 0 .. 1, n)), n = infinity)": "1/3",
    "limit(((x + h)^3 - x^3)/h, h = 0), limit(((2 + h)^2 - 4)/h, h = 0)": "3*x^2, 4",
    "solve(sin(x) = sin(x + Pi/3), x, allsolutions)": "Pi*_Z1 + Pi/3",
    "_EnvExplicit := true: s := [solve(x^3 + x + 1)]: has(s, RootOf), evalf(s[1], 5)": "false, -0.68233",
    "s := [solve(x^4 + x - 3, x, explicit)]: has(s, RootOf), fnormal(evalf(mul(s)), 6)": "false, -3.00000",
    "evalf(RootOf(cos(x) = x))": "0.7390851332",
    "discont(tan(x), x), discont(piecewise(x < 1, 0, 1/(x - 2)), x)": "{Pi*_Z1 + Pi/2}, {1, 2}",
    "int(floor(x), x = 0 .. 3), int(x*ceil(2*x), x = 0 .. 1)": "3, 7/8",
    "int(x^n, x = 0 .. 1) assuming n > 0": "1/(n + 1)",
    "int(series(1/x + 1/(1 - x), x, 2), x)": "ln(x) + x + x^2/2 + O(x^3)",
    "int(series(exp(a*x), x, 3), a = 0 .. 1)": "1 + x/2 + x^2/6 + O(x^3)",
    "evalf(Int(sin(x)/x, x = 0 .. infinity))": "1.570796327",
    "combine(2*Sum(k, k = 1 .. n) - Sum(k^2, k = 1 .. n))": "Sum(-k^2 + 2*k, k = 1 .. n)",
    "combine(Int(f(x), x = 0 .. 1) + Int(f(x), x = 1 .. 2))": "Int(f(x), x = 0 .. 2)",
    "combine(Sum(f(k), k = 0 .. n) + Sum(f(k), k = n + 1 .. m))": "Sum(f(k), k = 0 .. m)",
    "combine(x*Int(f(x), x))": "x*Int(f(x), x)",
    "eval(diff(piecewise(x^2 < 2, (x^2 - 2)^2, 0), x), x = sqrt(2))": "0",
    "eval(diff(piecewise(x^2 < 1, x^2, 1), x), x = -1)": "undefined",
    "eval(diff(piecewise(x <= 0, 0, exp(-1/x)), x), x = 0)": "0",
    "eval(diff(piecewise(x = 0, 0, x^2*sin(1/x)), x), x = 0)": "0",
    "eval(diff(piecewise(x = 0, 0, x*sin(1/x)), x), x = 0)": "undefined",
    "series(sqrt(x^2 + x^3), x, 3) assuming x < 0": "-x - x^2/2 + O(x^3)",
    "dsolve({D(y)(x) = 1 + y(x)^2, y(0) = 0}, y(x), series)": "y(x) = x + x^3/3 + 2*x^5/15 + O(x^6)",
    "Order := 4: dsolve(diff(y(x), x, x) = x*y(x), y(x), type = series)": (
        "y(x) = y(0) + D(y)(0)*x + y(0)*x^3/6 + O(x^4)"
    ),
}

REFUSALS = {
    "solve(sin(x)/x, x, allsolutions)": "exceptions",
    "solve(x*exp(x) = 1, x, allsolutions)": "all the solutions",
    "solve(identity(a*sin(t)^2 + b*cos(t)^2 = 1, t), {a, b})": "identity",
    "int(series(exp(x), x), x = 0 .. 1)": "polynom",
    "sum(1/(n - 5)/(n - 4), n = 1 .. infinity)": "division by zero",
    "series(sqrt(x^2), x)": "two sides",
    "dsolve(x*diff(y(x), x) = y(x), y(x), series)": "singular point",
    "discont(f(x), x)": "not implemented",
}


@pytest.mark.parametrize("code", VALUES)
def test_value(code):
    assert shown(code, quaternions=False) == VALUES[code]


@pytest.mark.parametrize("code", REFUSALS)
def test_refusal(code):
    assert REFUSALS[code] in refusal(code)


@pytest.mark.parametrize(("assumption", "warns"), [("a > 0", False), ("a::real", True)])
def test_pole_that_may_lie_between_the_bounds(assumption, warns):
    qlang = interpreter()
    assert qlang.run(f"int(1/x^2, x = 1 .. a) assuming {assumption}")
    assert ("only if 0 is not between 1 and a" in qlang.stderr.getvalue()) == warns
