"""Places where SymPy or FLINT means something else than the language does, or where a sample could mislead."""

import pytest
import sympy
from flint import acb

import qlang
from qlang.symbolic.sympy import bridge, quadrature_checks, spot_checks
from qlang.terms.numeric.math_functions import FUNCTIONS, form_of
from tests.harness import interpreter, refusal, shown

VALUES = {
    "solve(ln(x) + ln(x + 1) = a, x)": "-1/2 + sqrt(4*exp(a) + 1)/2",
    "solve(ln(x - a) + ln(x + a) = 0, x)": "sqrt(a^2 + 1)",
    "solve(sqrt(x) = a - 1000, x): expand(%)": "a^2 - 2000*a + 1000000",
    "[solve(sqrt(x) = -a, x)] assuming a > 0": "[]",
    "sort(eval([solve(sqrt(x + a) = x, x)], a = -3/16))": "[1/4, 3/4]",
    "limit(0^x, x = 0, right), limit(0^x, x = 0), limit(0^x, x = 1), limit(0^(x^2), x = 0)": "0, undefined, 0, 0",
    "limit(piecewise(x < 10^50, 1, 2), x = infinity)": "2",
    "limit(piecewise(x < 10^(-50), 1, 2), x = 0, right)": "1",
    "int(1/(1 + x), x = 0 .. 1, numeric, epsilon = 1e-25): is(abs(convert(%, rational, exact) - ln(2)) < 10^(-25))": (
        "true"
    ),
    "limit(2^(1/x), x = 0, left), limit(2^(1/x), x = 0), limit((1 + x)^(1/x^2), x = 0, left)": "0, undefined, 0",
    "limit((abs(1 + I*x) - 1)/x^2, x = 0), limit(argument(I*x - 1), x = 0, left)": "1/2, -Pi",
    "limit(abs(x), x = I), limit(abs(x + I)/x, x = infinity)": "1, 1",
    "limit(arccoth(x), x = 0, left), simplify(arccoth(x) + arccoth(-x))": "-I*Pi/2, arccoth(x) + arccoth(-x)",
    "residue(1/(x^2 - 2), x = RootOf(_Z^2 - 2))": "1/(2*RootOf(_Z^2 - 2))",
    "evalf(residue(1/(x*exp(x) - 1), x = LambertW(1)), 5)": "0.36190",
    "sum(m, m = -infinity .. 0), sum(1/2^m, m = infinity .. 1)": "-infinity, -1/2",
    "eval(sum(m, m = 0 .. floor(x)), x = 7/2), eval(sum(m*abs(n), m = 0 .. n + 5), n = -2)": "6, 12",
    "sum(cos(Pi*m)/2^m, m = 1/2 .. infinity)": "0",
    "int(Dirac(x), x = 0 .. 1), int(Dirac(x), x = -1 .. 0)": "1/2, 1/2",
    "int(exp(-x)/x, x = 1 .. infinity)": "Ei(1, 1)",
    "int(exp(-x^2) + exp(-(x - 1000)^2), x = -infinity .. infinity)": "2*sqrt(Pi)",
    "int(exp(-x^2), x = a .. b)": "sqrt(Pi)*(-erf(a) + erf(b))/2",
    "laplace(t*Dirac(t^2 - 3*t + 2), t, s)": "exp(-s) + 2*exp(-2*s)",
    "laplace(piecewise(t^2 < 4, 1, 0), t, s)": "1/s - exp(-2*s)/s",
    "evalf(eval(invlaplace(1/(s^2 + s + 1)^3, s, t), t = 3), 4)": "0.2709",
    "invlaplace(exp(-s)*s^5/(s^2 + 1)^2, s, t): expand(eval(%, t = 1 + Pi/2))": "Pi/4",
    "evalf(simplify((arctan(2) + arctan(3) + Pi/4)/10^20)*10^20, 5)": "3.1416",
    "simplify(arctan(1/2) + arctan(1/3) - Pi/4)": "0",
    "solve(x*conjugate(x) = 1, x)": "RootOf(_Z*conjugate(_Z) - 1)",
    "evalf(rhs(dsolve({diff(y(x), x) = x!, y(0) = 0}, numeric)(1)[2]), 5)": "0.92275",
    "constants": "false, gamma, infinity, true, Catalan, FAIL, Pi",
    "constants := constants, g: type(sin(g) + 1, constant), type(g + h, constant)": "true, false",
    "discont(tan(x), x = 0 .. 5), discont(1/x, x = 0 .. 1)": "{Pi/2, 3*Pi/2}, {}",
    "student:-changevar(x = cosh(u), Int(x, x = 1 .. 2), u)": "Int(cosh(u)*sinh(u), u = 0 .. arccosh(2))",
}
REFUSALS = {
    "limit(piecewise(sin(1/x) > 0, 1, 2), x = 0, right)": "not implemented",
    "limit(floor(x + I/2), x = 1/2)": "not implemented",
    "LinearAlgebra:-UnitVector(10^5000, 3)": "1000000000",
    "limit(x^(1/x), x = 0, left)": "not implemented",
    "limit(GAMMA(x), x = -infinity)": "not implemented",
    "limit((abs(x + h) - abs(x))/h, h = 0)": "not implemented",
    "residue(x^a/x, x = 0)": "not implemented",
    "evalc(Im(RootOf(_Z^2 + a)*exp(I*x)))": "not implemented",
    "dsolve({diff(y(x), x) = Dirac(x - 1), y(0) = 1}, numeric)": "not implemented",
    "Points([Sphere(0, 1)], 10^30)": "too large",
    "rsolve(f(n) = f(n - 1), [])": "[]",
    "limit(x, [])": "expected a variable",
    "residue(abs(x)/x^2, x = 0)": "not implemented",
    "int(x, x = 0 .. 1, numeric, epsilon = 0)": "epsilon must be a positive number",
    "student:-changevar(u = x^2, Int(exp(x), x = -1/100 .. 1), u)": "not one-to-one",
    "student:-changevar(u = sin(x), Int(exp(x), x = 0 .. 1.6), u)": "not one-to-one",
    "gcd(x^(2^70) + 1, x^3 + x*y + 1)": "too large",
}
WARNINGS = {
    "laplace(Heaviside(t - a), t, s)": "was found for 0 < a",
    "laplace(erf(a*t), t, s)": "was found for abs(argument(a)) <= Pi/4",
    "invlaplace(exp(-a*sqrt(s))/s, s, t)": "fails for some parameters, such as {a = -",
    "int(1/sqrt(x^2 + a^2), x = 0 .. b)": "fails for some parameters, such as {a = -",
    "int(tan(x), x = 0 .. b)": "has no pole between 0 and b",
    "sum(1/(m*(m + 1)), m = -5 .. n)": "before the pole at -1",
    "solve(sqrt(x) - x = 1/1000 - 10^6*(a^2 - 2)^2, x)": "solutions may have been lost",
    "solve(abs(ln(x)) = 4, x)": "fsolve finds one near x = -0.084",
    "student:-changevar(u = x^2, Int(exp(x), x = -a .. a), u)": "is taken to be one-to-one",
}


@pytest.mark.parametrize("code", VALUES)
def test_value(code):
    assert shown(code, quaternions=False) == VALUES[code]


@pytest.mark.parametrize("code", REFUSALS)
def test_refusal(code):
    assert REFUSALS[code] in refusal(code)


@pytest.mark.parametrize("code", WARNINGS)
def test_an_unproved_condition_is_named(code):
    session = interpreter()
    assert session.run(code)
    assert WARNINGS[code] in session.stderr.getvalue()


@pytest.mark.parametrize("code", ["solve(sqrt(x) + x = a, x)", "solve(sqrt(x) = -a, x) assuming a > 0"])
def test_a_root_that_is_proved_false_goes_silently(code):
    session = interpreter()
    assert session.run(f"if nops([{code}]) > 1 then error end if")
    assert session.stderr.getvalue() == ""


@pytest.mark.parametrize(
    "integral",
    [
        "int((exp(x) + 1)/(exp(x) + x - 2)^2, x = 0 .. 1)",
        "int(1/x, x = -1 - I .. -1 + I)",
        "int(1/x, x = -I .. I)",
        "int(exp(I*x)/(exp(I*x) - 1/2)/10^20, x = 0 .. 2*Pi)",
        "int(exp(I*x)/(a*exp(I*x) - 50), x = 0 .. 2*Pi) assuming a > 100",
    ],
)
def test_an_antiderivative_is_not_used_across_a_pole_or_a_cut(integral):
    assert shown(integral, quaternions=False).startswith("int(")


def test_the_functions_of_both_systems_agree_on_their_cuts():
    half, unit = sympy.S.Half, sympy.I
    points = [-3 * half, -half, half, 3 * half, 2 * unit, -2 * unit, -unit / 2, -1 - unit / 2]
    forms = [(name, count) for name, record in FUNCTIONS.items() for count in record.forms]
    for name, count, function in [(*form, found) for form in forms if (found := bridge.counterpart(*form))]:
        firsts = [()] if count == 1 else [(sympy.S.Zero,), (sympy.S(2),)]
        for arguments in [(*first, z) for first in firsts for z in points]:
            if name in ("Dirac", "Heaviside", "floor", "ceil") and (name == "Dirac" or not arguments[-1].is_real):
                continue
            ours = form_of(name, count).enclosure(*[acb(complex(z)) for z in arguments])
            if ours.is_finite() and ours.rad() < 1e-9:
                assert complex(function(*arguments).evalf()) == pytest.approx(complex(ours)), (name, arguments)


def test_a_small_difference_is_no_round_off():
    x = sympy.Symbol("x")
    zero = sympy.sin(x) ** 2 + sympy.cos(x) ** 2 - 1
    assert spot_checks.agree(zero, sympy.S.Zero) is True
    assert spot_checks.agree(zero + x / 10**20, sympy.S.Zero) is False
    assert spot_checks.agree(sympy.Function("f")(x).diff(x), sympy.Function("f")(x)) is False


@pytest.mark.parametrize(("low", "high"), [(0, sympy.oo), (-sympy.oo, sympy.oo), (0, 1 + sympy.I / 2)])
def test_quadrature_judges_endless_and_complex_ranges(low, high):
    x, low, high = sympy.Symbol("x"), sympy.S(low), sympy.S(high)
    f, right = 1 / (1 + x**2) / 10**20, (sympy.atan(high) - sympy.atan(low)) / 10**20
    verdicts = [quadrature_checks.quadrature_agrees(f, x, low, high, claim, {}) for claim in (right, 2 * right)]
    assert verdicts == [True, False]


def test_conversions_keep_the_meaning_of_functions():
    x, f, g = sympy.Symbol("x"), sympy.Function("f"), sympy.Function("g")
    assert qlang.to_sympy(qlang.Interpreter().evaluate("Matrix([[f(x), g(x)]])")) == sympy.Matrix([[f(x), g(x)]])
    assert str(qlang.from_sympy(sympy.Piecewise((1, x > 0)))) == "piecewise(0 < x, 1, undefined)"
    assert str(qlang.from_sympy(sympy.Heaviside(x, 1))) == "piecewise(x < 0, 0, 1)"
