"""expand, combine, series and value on lists, and on derivatives that subs left untried."""

import random

import pytest

from tests.harness import shown

SECOND = "e := diff(y(s), s, s): "


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("expand(p*[q, r + 1] - [p*q, 0])", "[0, p*r + p]"),
        ("expand([p^2, [p, 1]]/p)", "[p, [1, 1/p]]"),
        ("combine(p*[2*sin(s)*cos(s), ln(2) + ln(5)])", "p*[sin(2*s), ln(10)]"),
        ("combine({exp(p)^3/exp(q)})", "{exp(3*p - q)}"),
        ("combine(sin(s)^2*exp(s)^2, exp)", "sin(s)^2*exp(2*s)"),
        ("combine(f(cosh(s)^2 - sinh(s)^2), trig)", "f(1)"),
        (SECOND + "expand(subs(y(s) = s^3, e))", "6*s"),
        (SECOND + "value(subs(y(s) = y(3*s), e))", "9*(D@@2)(y)(3*s)"),
        (SECOND + "combine(subs(y(s) = sin(s)^2, e))", "2*cos(2*s)"),
        (SECOND + "diff(subs(y(s) = p*s^2, e), p)", "2"),
        (SECOND + "convert(subs(y(s) = s*z(s), e), D)", "2*D(z)(s) + s*(D@@2)(z)(s)"),
        (SECOND + "coeff(series(subs(y(s) = exp(h*s), e), h), h, 3)", "s"),
        ("coeff(series(g(s), s = p), s - p, 2)", "(D@@2)(g)(p)/2"),
        ("expand(int(p^2*g(s), s = 0 .. 1))", "p^2*int(g(s), s = 0 .. 1)"),
        ("expand(Int(1/s - 1/sin(s), s = 0 .. 1))", "Int(1/s - 1/sin(s), s = 0 .. 1)"),
        ("expand(Sum(p*(g(n) + n), n = 1 .. m))", "p*Sum(g(n), n = 1 .. m) + p*Sum(n, n = 1 .. m)"),
        ("expand(Sum(1/n - 1/(n + 1), n = 1 .. infinity))", "Sum(1/n - 1/(n + 1), n = 1 .. infinity)"),
        ("combine(cos(s*(p + q)))", "cos(p*s + q*s)"),
        ("eval(1 + Int(s, s = 0 .. p), [Int = int, p = 2])", "3"),
        ("remove(has, 1/p, q)", "1/p"),
        ("evalc(Im(g(s[1])^3*p + I*diff(g(s[1]), s[1])))", "diff(g(s[1]), s[1])"),
        ("c := coeff(series(1/GAMMA(s), s = -m, 2), s + m) assuming m::posint: eval(c, m = 3)", "-6"),
        ("expand(Sum(p*c[n], n = 1 .. m))", "p*Sum(c[n], n = 1 .. m)"),
        ("combine(c[n]*Sum(n, n = 1 .. m))", "c[n]*Sum(n, n = 1 .. m)"),
        ("p := 2: evalb(expand('p*(q + 1)') = 2*q + 2)", "false"),
    ],
)
def test_result(code, expected):
    assert shown(f"{code}: evalb(% = ({expected}))", quaternions=False) == "true"


@pytest.mark.parametrize("seed", range(10))
def test_combine_keeps_the_value_and_leaves_no_product_of_waves(seed):
    draw = random.Random(seed)
    names = draw.choice([("sin", "cos"), ("sinh", "cosh")])
    product = "*".join(
        f"{draw.choice(names)}({draw.randint(-2, 2)}*p + {draw.choice([-1, 1, 2])}*q)^{draw.randint(1, 3)}"
        for _ in range(3)
    )
    code = f"e := {product}: c := combine(e): evalb(abs(evalf(eval(c - e, [p = 1/7, q = 1/5]), 30)) < 1e-20),"
    assert shown(code + "degree(c, indets(c, function))", quaternions=False) == "true, 1"


@pytest.mark.parametrize("e", ["p*exp(2*s + 1) + 3", "sin(3*s) - cos(s/2)", "s^2 + 1/(2*s + 1)", "s^p + 2^s + s"])
@pytest.mark.parametrize("order", [0, 1, 3])
def test_a_derivative_of_symbolic_order_agrees_with_each_order(e, order):
    plain = f"diff({e}, [s${order}])"
    assert shown(f"simplify(eval(diff({e}, s$n), n = {order}) - {plain})", quaternions=False) == "0"


@pytest.mark.parametrize(
    "e", ["s*exp(-s^2)", "sin(2*s)/s + cosh(s) + 1", "ln(1 - s) + arctan(3*s)", "erf(s)", "1/(2 - s)", "sqrt(4 + s^2)"]
)
def test_a_formal_power_series_starts_like_the_series(e):
    partial_sum = f"value(subs(infinity = 6, convert({e}, FormalPowerSeries, s)))"
    assert shown(f"convert(series({partial_sum} - ({e}), s, 6), polynom)", quaternions=False) == "0"
