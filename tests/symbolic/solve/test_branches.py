"""Answers that hold on one branch only, and solutions that a formula passes over."""

import pytest

from qlang.symbolic.solve.sign_changes import overlooked_roots
from tests.harness import interpreter, refusal, shown

NAMES = "Y := y(x): P := diff(Y, x): "

VALUES = {
    "solve(abs(1/(1 + I*w)) = 1/sqrt(2)), solve(abs(x + I) = abs(x - 1))": "1, -1, 0",
    "solve(abs(x - I) = 1/2)": "1/2 + I, -1/2 + I",
    "solve(abs(5/(3 + I*w)) > 1)": "RealRange(Open(-4), Open(4))",
    "evalc(abs(1/((I*w)^2 + I*w + 1)))": "1/sqrt(w^4 - w^2 + 1)",
    "maximize(abs(1/((I*w)^2 + 6/5*I*w + 1)), w)": "25/24",
    "solve(abs(sqrt(x) - 1) < 2)": "RealRange(0, Open(9))",
    "solve(ln(x)^2 < 4)": "RealRange(Open(exp(-2)), Open(exp(2)))",
    "[solve(ln(x) > ln(2*x + 1))], solve(sqrt(x) < sqrt(x) + 1)": "[], RealRange(0, infinity)",
    "solve(piecewise(x < 0, -x, sqrt(x)) < 2)": "RealRange(Open(-2), Open(4))",
    "solve(x - a <> 0, x)": "RealRange(-infinity, Open(a)), RealRange(Open(a), infinity)",
    "solve({exp(I*x) = 1, x > -1, x < 7}, x)": "{x = 0}, {x = 2*Pi}",
    "[solve(sqrt(x) + sqrt(y) = -1, x)]": "[]",
    "{solve(2^x = x + 1)}": "{0, 1}",
    "is(I*n, rational), is(n + 0.5, rational) assuming n::integer": "false, false",
    "dsolve(Y = x*P + P^2)": "y(x) = -x^2/4, y(x) = _C1^2 + _C1*x",
    "dsolve({Y = x*P + P^2, y(2) = -1})": "y(x) = -x^2/4, y(x) = -x + 1",
    "dsolve({Y = x*P + P^2, y(2) = 3})": "y(x) = x + 1, y(x) = -3*x + 9",
    "rsolve({f(n + 1) = n*f(n), f(1) = 1}, f(n))": "(n - 1)!",
    "s := rsolve({f(n) = (2*n - 2)*f(n - 1), f(3) = 4}, f(n)): seq(eval(s, n = m), m = 3 .. 5)": "4, 24, 192",
    "s := [rsolve({f(n + 1) = 2*f(n), f(0)^2 = 4}, f(n))]: eval(s, n = 2)": "[8, -8]",
}


@pytest.mark.parametrize("code", VALUES)
def test_value(code):
    assert shown(NAMES + code, quaternions=False) == VALUES[code]


@pytest.mark.parametrize("intercept", ["1/P", "-P^3", "-exp(P)"])
def test_clairaut_equation_gives_lines_and_an_envelope(intercept):
    code = f"{NAMES} e := Y = x*P + ({intercept}): s := [dsolve(e)]: {{op(map(odetest, s, e))}}, map(has, s, _C1)"
    assert shown(code) in ("{0}, [false, true]", "{0}, [false, false, true]")


@pytest.mark.parametrize("e", ["sqrt(1 + exp(2*x))*exp(-x/2)", "sqrt(exp(x) - 1)*exp(-x/4)*y"])
def test_simplify_keeps_the_value_off_the_real_axis(e):
    gaps = "seq(eval(simplify(e) - e, [x = 1 + m*I, y = 2]), m = -8 .. 8, 4)"
    assert shown(f"e := {e}: evalb(max(map(abs, evalf([{gaps}]))) < 1e-8)") == "true"


def test_real_root_without_a_formula_is_named():
    qlang = interpreter()
    zero, x = qlang.evaluate("(x - 1/3)*(exp(x) - 2)*(x - 5)/(x + 2), x")
    assert overlooked_roots(qlang.session, zero, x, [5]) == [qlang.evaluate("1/3")]
    assert "near x = 0.69315" in qlang.stderr.getvalue()


REFUSALS = {"solve((-2)^x > 0)": "along the real line", "dsolve({sqrt(P) = x, y(-1) = 0})": "meets these conditions"}


@pytest.mark.parametrize("code", REFUSALS)
def test_refusal(code):
    assert REFUSALS[code] in refusal(NAMES + code)
