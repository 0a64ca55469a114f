"""Known values and refusals."""

import subprocess
import sys

import pytest

from tests.harness import refusal, shown

VALUES = {
    "simplify((x + 1)^5), simplify((x + 1)*(x - 1))": "(x + 1)^5, x^2 - 1",
    "simplify(sqrt(x^2)), simplify(ln(exp(x)))": "csgn(x)*x, ln(exp(x))",
    "simplify(sqrt((x - 1)^2)) assuming x > 1": "x - 1",
    "M := Matrix([[sqrt(x^2)]]): simplify(M) assuming x < 0": "Matrix([[-x]])",
    "simplify(1/(1 + sqrt(2))) - sqrt(2), simplify(ln(8)/ln(2)), simplify((n + 1)!/n!)": "-1, 3, n + 1",
    "simplify(sin(lambda)^2 + cos(lambda)^2 + `a b`[1] - 1)": "a b[1]",
    "assume(x > 0): x := 'x': is(x > 0), hasassumptions(x)": "false, false",
    "try 1/(x - x) assuming x > 0 catch: end try: hasassumptions(x)": "false",
    "assume(a > b, b > 0): is(a^2 > b^2), is(a > 1), coulditbe(a < b)": "true, false, false",
    "assume(n, integer): is(n*(n + 1), even), is(2*n + 1, odd), is(n/2, integer)": "true, true, false",
    "is(f(x) > 0), is(Pi + exp(1), rational), is(I > 0)": "FAIL, FAIL, false",
    "testeq(abs(x + 10) = x + 10)": "false",
    "int(x^n, x), int(f(x), x)": "x^(n + 1)/(n + 1), int(f(x), x)",
    "int(1/x^2, x = -1 .. 1), int(abs(x), x = -1 .. 2)": "infinity, 5/2",
    "int(exp(-a*x), x = 0 .. infinity) assuming a > 0": "1/a",
    "evalf(int(sin(sin(x)), x = 0 .. 1), 6)": "0.430606",
    "sum(a[k], k = 1 .. n), sum(k, k = 5 .. 2), sum(k, k = 1 .. 10^9)": "sum(a[k], k = 1 .. n), -7, 500000000500000000",
    "limit(1/x, x = 0), limit(piecewise(x < 0, 1, 2), x = 0, left)": "undefined, 1",
    "eval(Int(x*y, x = 0 .. x), x = 2), value(eval(Int(x*y, x = 0 .. 2), y = x))": "Int(x*y, x = 0 .. 2), 2*x",
    "[solve((x - 1)^2*(x^2 + 1))], [solve(sqrt(x + 2) = x)]": "[1, 1, I, -I], [2]",
    "[solve(exp(x))], solve(2^x = 8)": "[], 3",
    "solve({x + y = 1, x + y = 2}, [x, y]), nops([solve({x*y = 2, x^2 + y^2 = 5})])": "[], 4",
    "solve((x - 1)/(x + 2) >= 0)": "RealRange(-infinity, Open(-2)), RealRange(1, infinity)",
    "maximize(sin(x), x = 0 .. 3), minimize(cos(x), x), minimize(abs(x - 1) + 2)": "1, -1, 2",
    "dsolve({diff(x(t), t) = y(t), diff(y(t), t) = -x(t), x(0) = 1, y(0) = 0})": "{x(t) = cos(t), y(t) = -sin(t)}",
    "dsolve({diff(y(t), t, t) + w^2*y(t), y(0) = a, D(y)(0) = 0})": "y(t) = a*cos(t*w)",
    "Re(evalf(eval(diff(int(1/(x^3 + x + 1), x), x), x = 1), 5))": "0.33333",
    "dsolve({diff(y(x), x) = y(x), y(0) = 1}, numeric)(1)[2]": "y(x) = 2.718281828",
    "expand(eval(rsolve({f(n) = f(n - 1) + f(n - 2), f(0) = 0, f(1) = 1}, f(n)), n = 10))": "55",
}

ZEROS = [
    "sin(3*x) - 3*sin(x) + 4*sin(x)^3",
    "tan(x/2) - sin(x)/(1 + cos(x))",
    "cosh(x)^2 - sinh(x)^2 - 1",
    "4^n - 2^(2*n)",
    "4*arctan(1/5) - arctan(1/239) - Pi/4",
    "(2 + sqrt(5))^(1/3) - (1 + sqrt(5))/2",
    "binomial(n, m) - n!/m!/(n - m)!",
    "j*sin(x)^2 + j*cos(x)^2 + k*i*(-1)",
]

REFUSALS = {
    "int(x, x = 0 .. j)": "quaternion",
    "int(x, x = 0 .. 1, colour = red)": "colour",
    "product(n + j, n = 1 .. m)": "quaternion",
    "limit(trunc(x), x = 1)": "not implemented",
    "solve(x^2 = j)": "use qsolve",
    "solve(sin(x) > 0)": "not implemented",
    "simplify(x, colour)": "colour",
    "assume(x > 1, x < 0)": "contradict",
}


@pytest.mark.parametrize("code", VALUES)
def test_value(code):
    assert shown(code, quaternions=False) == VALUES[code]


@pytest.mark.parametrize("code", ZEROS)
def test_identity_simplifies_to_zero(code):
    assert shown(f"simplify({code})") == "0"


@pytest.mark.parametrize("code", REFUSALS)
def test_refusal(code):
    assert REFUSALS[code] in refusal(code)


def test_polynomial_work_does_not_import_sympy():
    code = "simplify((x^2 - 1)*j/(x - 1)), int(x^2, x), sum(n, n = 1 .. 3), solve(x^3 - x - 1), is(sqrt(2) > 1)"
    program = f"import sys; from tests.harness import shown; shown({code!r}); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
