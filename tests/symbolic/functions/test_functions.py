"""Automatic simplifications, derivatives and series, each against numerical values."""

import random

import pytest
from flint import acb, ctx

from qlang.terms.numeric import balls
from qlang.terms.numeric.math_functions import FUNCTIONS, form_of
from qlang.terms.values import names_of, symbol
from tests.harness import interpreter, refusal, shown

X = symbol("x")
CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc"]
DIRECT = CIRCULAR + [f"{name}h" for name in CIRCULAR]
INVERSE = [f"arc{name}" for name in DIRECT]
OTHERS = ["exp", "ln", "erf", "erfi", "Si", "FresnelS", "GAMMA", "Psi", "Zeta", "dilog", "LambertW", "AiryAi", "AiryBi"]


@pytest.fixture(scope="module")
def value():
    with ctx.workprec(400):
        yield interpreter(quaternions=False).evaluate


def points(seed):
    generator = random.Random(seed)
    return [acb(a * generator.uniform(0.2, 1.8), b * generator.uniform(0.2, 1.8)) for a in (1, -1) for b in (1, -1)]


def close(a, b, tolerance=1e-25):
    return abs(a - b) < tolerance * (1 + abs(b))


@pytest.mark.parametrize("name", DIRECT + INVERSE + OTHERS)
def test_simplification_keeps_the_value(name, value):
    arguments = ["-x", "I*x", "-2*I*x", "1 - x", "ln(x)", "-3*ln(x)/2", *[f"{inverse}(x)" for inverse in INVERSE]]
    arguments += [f"{sign}x + ({n})*Pi/6" for n in range(-7, 14, 2) for sign in ("", "-")]
    arguments += [f"({n})*Pi/{d}{unit}" for n in range(-5, 12, 2) for d in (2, 3, 4, 5, 6) for unit in ("", "*I")]
    constants = ["0", "1", "2", "4", "1/2", "5/2", "4/9", "sqrt(3)", "sqrt(2)/2", "2 - sqrt(3)", "2/sqrt(3)", "3*I"]
    arguments += [f"{sign}({constant})" for constant in constants for sign in ("", "-")]
    for text in arguments:
        argument = value(text)
        for z in points(text)[: 4 if X in names_of(argument) else 1]:
            expected = form_of(name, 1).enclosure(balls.enclose(argument, {X: z}))
            if expected.is_finite() and expected.rad() < 1e-40:
                assert close(balls.enclose(value(f"{name}({text})"), {X: z}), expected), text


@pytest.mark.parametrize(
    "call",
    [f"Bessel{kind}({order}, x)" for kind in "JYIK" for order in ("1/2", "-1/2", "-3")]
    + ["Psi(2, 5/2)", "Psi(1, 4)", "Beta(3, 1/3)", "Beta(1/2, 3/2)", "pochhammer(x, -2)", "polylog(3, -1)"]
    + ["polylog(1, x)", "Ei(0, x)", "GAMMA(1, x)", "harmonic(5, 2)", "arctan(-1, -2)", "surd(-8, -3)"]
    + ["hypergeom([-3, 2], [1/2], x)", "hypergeom([1/3, 2], [2], x)", "AiryAi(1, 0)", "AiryBi(1, 0)"],
)
def test_exact_values_of_several_arguments(call, value):
    for z in points(call):
        assert close(balls.enclose(value(call), {X: z}), balls.enclose(value(f"'{call}'"), {X: z}))


def calls_with_derivatives():
    forms = [(name, count, form) for name, record in FUNCTIONS.items() for count, form in record.forms.items()]
    for name, count, position in [(name, count, n) for name, count, form in forms for n in form.derivatives]:
        if name not in ("abs", "signum", "Heaviside", "Dirac"):
            other = "1/3" if name.startswith(("Ell", "Beta", "binom", "poch")) else "1" if "Airy" in name else "3"
            yield f"{name}({', '.join('x' if n == position else other for n in range(count))})"


@pytest.mark.parametrize("text", [*calls_with_derivatives(), "x^x", "sqrt(sin(x^2))/x", "hypergeom([1/2], [3], x^2)"])
def test_a_derivative_is_the_limit_of_difference_quotients(text, value):
    function, slope, h = value(text), value(f"diff({text}, x)"), acb(2) ** -80
    for z in points(text):
        quotient = (balls.enclose(function, {X: z + h}) - balls.enclose(function, {X: z - h})) / (2 * h)
        assert close(balls.enclose(slope, {X: z}), quotient)


@pytest.mark.parametrize(
    ("text", "point"),
    [(f"{name}(x + x^2/3)", "1/2") for name in [*DIRECT, "arcsin", "arctan", "arcsinh", "erf", "Si", "ln", "exp"]]
    + [(text, "0") for text in ("cot(x)^2", "x^x", "sqrt(sin(x))", "GAMMA(x)", "Psi(x - 1)", "Ci(2*x)", "LambertW(x)")]
    + [(text, "0") for text in ("(sin(tan(x)) - tan(sin(x)))/x^7", "arccos(1 - x)", "BesselJ(1, x)", "(2 + x)^Pi")]
    + [(text, "0") for text in ("ln(1 - cos(x))", "polylog(3, x)", "dilog(1 + x)", "exp(sqrt(x))", "1/(I + sin(x))")]
    + [(text, "infinity") for text in ("arctan(x)", "sqrt(x^2 + x) - x", "(1 + 1/x)^x", "ln(x + 1)")]
    + [(text, "-infinity") for text in ("arctan(x)", "sqrt(x^2 + x)", "ln(x^2 + 1)", "abs(x + 1)")],
)
def test_a_series_is_right_to_its_order(text, point, value):
    t = acb(10) ** -8
    z = {"infinity": 1 / t, "-infinity": -1 / t}.get(point) or balls.enclose(value(point)) + t
    truncated = value(f"convert(series({text}, x = {point}, 5), polynom)")
    assert abs(balls.enclose(truncated, {X: z}) - balls.enclose(value(text), {X: z})) < abs(t**5) * 10**6


@pytest.mark.parametrize("form", ["exp", "sincos", "tan", "trig", "ln", "GAMMA", "factorial"])
def test_a_conversion_keeps_the_value(form, value):
    for text in [f"{name}(x)" for name in DIRECT + INVERSE] + ["exp((2 + I)*x)", "binomial(x, 1/3)", "Beta(x, 2*x)"]:
        for z in points(text):
            assert close(balls.enclose(value(f"convert({text}, {form})"), {X: z}), balls.enclose(value(text), {X: z}))


@pytest.mark.parametrize("name", ["exp", "ln", "sin", "cos", "sinh", "cosh"])
def test_exact_and_float_values_at_a_quaternion_agree(name):
    generator = random.Random(name)
    for _ in range(3):
        q = "Quaternion({}, {}, {}, 1)".format(*[generator.randint(-3, 3) for _ in range(3)])
        assert shown(f"Digits := 30: evalb(abs(evalf({name}({q})) - {name}(evalf({q}))) < 1e-25)") == "true"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("p := x + j*x^2 + i: normal(diff(1/p, x) + 1/p*diff(p, x)*(1/p))", "0"),
        ("e := exp((1 + j + k)*t): expand(diff(e, t) - (1 + j + k)*e)", "0"),
        ("eval(diff(f(x), x$2), x = 0), eval(diff(f(x, y), x), y = x)", "(D@@2)(f)(0), D[1](f)(x, x)"),
        ("eval(diff(y(x), x), {y(x) = x^3, x = 2})", "12"),
        ("h := D(g)(2): g := x -> x^3: h", "12"),
        ("diff(piecewise(x < 0, -x, x), x)", "piecewise(x = 0, undefined, x < 0, -1, 1)"),
        ("eval(diff(piecewise(x = 0, 1, (exp(x) - 1)/x), x), x = 0)", "1/2"),
        ("f := unapply(piecewise(x > 0, ln(x), 7), x): f(0), f(1)", "7, 0"),
        ("subsop(1 = 5, series(sin(x), x, 3))", "5*x + O(x^3)"),
        ("evalf([surd(x, 3), abs(1, x), Dirac(1, x)])", "[surd(x, 3), abs(1, x), Dirac(1, x)]"),
        ("f := x -> piecewise(x < 1 and x >= 0, x^2, 1): D(f)(1/2)", "1"),
        ("has(series(sin(x), x), x)", "true"),
        ("subs(a = x, unapply(a*x, x))(2)", "2*x"),
        ("`diff/f` := (u, x) -> g(u)*diff(u, x): diff(f(x^2), x)", "2*g(x^2)*x"),
        ("coeff(series(1/(1 - x - x^2), x, 1000), x, 999) - combinat:-fibonacci(1000)", "0"),
        ("sin(1.0), ln(0.), log[2](10.), arctan(1., -1)", "0.8414709848, -Float(infinity), 3.321928095, 2.356194490"),
        ("Re((-1)^(1/3)), Im(ln(1 + I)), abs(exp(2*I)), abs(1 - x)", "1/2, Pi/4, 1, abs(x - 1)"),
        ("assume(n, integer): assume(p > 0): sin(n*Pi), cos(2*n*Pi), signum(p), sqrt(p^2) - abs(p)", "0, 1, 1, 0"),
    ],
)
def test_values(code, expected):
    assert shown(code) == expected


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("tan(Pi/2)", "division by zero"),
        ("GAMMA(-2.0)", "division by zero"),
        ("sin(1, 2)", "expecting 1 argument"),
        ("diff(tan(i + j*x), x)", "commutes with its own derivative"),
        ("diff(x, 2)", "needs a name"),
        ("series(exp(1/x), x)", "not implemented"),
        ("series(abs(x), x)", "not implemented"),
        ("taylor(1/x, x)", "does not have a taylor expansion"),
        ("mtaylor(x^2/(x + y), [x, y])", "does not have a taylor expansion"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(code)
