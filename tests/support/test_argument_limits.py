"""Huge arguments are refused by the name of a limit, unless the result is small."""

import pytest

from qlang.support.limits import DEFAULTS
from tests.harness import shown
from tests.support.test_limits import needs_a_cap, run_capped

REFUSED = {
    "maxbits": [
        "round(exp(10^12))",
        "floor(-Pi^(10^30))",
        "orthopoly:-T(10^9, 3)",
        "orthopoly:-U(10^9, 1 + j)",
        "HermiteH(10^9, 1)",
        "LaguerreL(10^9, 1/3)",
        "evala(RootOf(x^2 - 2)^(10^9))",
        "algsubs(x^2 = 2*y, x^(10^9))",
        "mul(2^(10^4) + n, n = 1 .. 10^4 + 1)",
        "harmonic(10^6, 10^6)",
        "Psi(10^9, 1/2)",
        "series(GAMMA(x), x = -10^9, 2)",
        "product(m, m = 10^30 .. n)",
        "sum(2^(-n), n = 10^12 .. infinity)",
        "series((x + 1)^(10^9), x = 1, 3)",
        "combine(10^12*ln(2), ln)",
        "laplace(t^(10^9), t, s)",
        "invlaplace(1/s^(10^9), s, t)",
    ],
    "maxdigits": [
        "evalf(sin(10^(10^7)))",
        "cos(1e1000000000)",
        'sprintf("%f", 1e1000000000)',
        "Eigenvalues(<2, 1e-1000000000; 1, 2>)",
    ],
    "maxdegree": [
        "orthopoly:-T(10^9, x)",
        "orthopoly:-P(2^64, 1, 2, x)",
        "AiryAi(10^9, x)",
        "RootOf(x^(10^9) - 2)",
        "solve(x^(10^9))",
        "evala(2^(1/10^12))",
        "rem(x^(10^9), a*x + 1, x)",
        "gcdex(x^(10^9), a*x + 1, x)",
        "resultant(x^(10^9), a*x + b, x)",
        "Resultant(x^2 + 1, x^(10^9), x) mod 3",
        "algsubs(x + y = z, x^(10^9))",
        "convert(1/x^(10^12), parfrac, x)",
        "Groebner:-NormalForm(x^(10^9), [x - y], plex(x, y))",
        "CompleteUnimodular(<1 + x*y | x^(10^9)>)",
        "simplify(x^(10^12), {x + y = 3})",
        "series(sin(x^(1/10^12)), x)",
        "residue(exp(x)/x^(10^9), x = 0)",
        "int(x^(10^9)*exp(x), x)",
        "int(x^(10^9)*sin(x), x)",
        "int(sin(x)^(10^9), x)",
        "dsolve(diff(y(x), x) + y(x) = x^(10^9))",
        "rsolve(f(n) = 2*f(n - 10^30), f(n))",
    ],
    "maxterms": [
        "(x + j)^(-10^12)",
        "sum(1/n^2, n = 10^12 .. infinity)",
        "assume(p, quaternion): (p*j)^(10^9)",
        "combinat:-partition(10^7)",
        "assume(q, quaternion): diff((q + t)^(-10^9), t)",
    ],
    "maxtotalbits": [
        "ChebyshevT(10^6, x)",
        "sum(n^(10^5), n = 1 .. m)",
        "series(exp(10^(10^6)*x), x, 10^4)",
        "hypergeom([-10^6, 1], [2], 3)",
        "fsolve(x^(10^5) - 2)",
        "LinearAlgebra:-VandermondeMatrix([$ 1 .. 3000])",
        "LinearAlgebra:-RandomMatrix(300, generator = 1 .. 10^(10^5))",
    ],
    "maxentries": [
        "A := Vector([x]): A(1 .. 10^30) := x",
        "A := Matrix([[x]]): A(1 .. 10^6, 1 .. 10^6) := x",
        "convert(array(1 .. 10^12), list)",
        "Matrix(10^12, 0)",
    ],
    "maxorder": ["asympt((x + 1)^(10^9), x, 2)", "series(exp(x)/x^(10^9), x)", "Zeta(10^6, 2.)"],
    "maxlength": [
        "(D@@(10^10))(sin)",
        "(f@@(2^64))(x)",
        "combinat:-partition(10^12)",
        "combinat:-choose(10^5, 10^5 - 1)",
        "combinat:-composition(10^6, 10^6 - 1)",
    ],
}


@needs_a_cap
def test_each_is_refused_by_the_name_of_its_limit():
    cases = [(name, code) for name, codes in REFUSED.items() for code in codes]
    errors = run_capped("".join(f"{code}:\n" for _, code in cases), 4096).stderr.split("Error, ")[1:]
    for (name, code), error in zip(cases, errors, strict=True):
        assert f"the limit {name} is {DEFAULTS[name]}" in error, code


@pytest.mark.parametrize(
    "code, result",
    [
        ("x^(10^9) + 1, 2 &^ (10^30) mod 7", "x^1000000000 + 1, 2"),
        ("binomial(10^30, 2) - 10^30*(10^30 - 1)/2", "0"),
        ("orthopoly:-T(10^9, 1/2), orthopoly:-U(10^9, 1), HermiteH(10^9 + 1, 0)", "-1/2, 1000000001, 0"),
        ("orthopoly:-T(10^9, 0.3) - evalf(cos(10^9*arccos(3/10))), Digits", "0., 10"),
        ("evalf(sin(10^(10^5))^2) + evalf(cos(10^(10^5))^2), exp(-1e1000000000)", "1.000000000, 0."),
        ("evala(RootOf(x^2 + x + 1)^(10^30) + RootOf(x^2 + x + 1)^1001)", "-1"),
        ("algsubs(x^2 = y, x^(10^9 + 1))", "x*y^500000000"),
        ("dsolve(diff(y(x), x) = x^(10^9))", "y(x) = x^1000000001/1000000001 + _C1"),
        ("int(1/x^(10^9), x = 1 .. infinity), int(5/x^3, x = 2 .. infinity)", "1/999999999, 5/8"),
        ("sum(1/n^(10^12 + 1/2), n = 1 .. infinity)", "Zeta(2000000000001/2)"),
        ("Zeta(10^12 + 1), Zeta(-10^12), bernoulli(10^9 + 1), euler(10^9 + 1)", "Zeta(1000000000001), 0, 0, 0"),
        ("Stirling2(10^9, 1), Stirling1(10^9, 10^9), Stirling2(10^9, 0), pochhammer(-3, 10^9)", "1, 1, 0, 0"),
        ("assume(q, quaternion): (q*j/q)^(10^12 + 1)", "q*j*q^(-1)"),
        ('sscanf("12", "%1000000000000000000000d")', "[12]"),
        ("simplify(x^(10^9)*sin(x)/tan(x)), testeq((x + 1)^1e12 = x)", "x^1000000000*cos(x), false"),
        ("combinat:-multinomial(10^12, 10^12 - 1, 1)", "1000000000000"),
    ],
)
def test_a_small_result_is_not_refused(code, result):
    assert shown(code) == result


@pytest.mark.parametrize(
    "difference",
    [
        *[
            f"expand(orthopoly:-{p}(101, {x}) - 2*{x}*orthopoly:-{p}(100, {x}) + orthopoly:-{p}(99, {x}))"
            for p in "TU"
            for x in ("x", "(2/3)", "(y + j)")
        ],
        "expand(diff(AiryAi(12, x), x) - AiryAi(13, x))",
        "expand(evala((RootOf(x^2 - x - 1))^1001) - combinat:-fibonacci(1001)*RootOf(x^2 - x - 1))"
        " - combinat:-fibonacci(1000)",
        "mul(n, n = 1 .. 1001) - 1001!",
        "mul(1 + 1/n, n = 1 .. 1000) - 1001",
        "mul(n, n = -500 .. 500)",
        "expand(eval(algsubs(2*x^2*y = 3*z, (x + y + 1)^2*x^5*y^2), z = 2*x^2*y/3) - (x + y + 1)^2*x^5*y^2)",
    ],
)
def test_the_quick_methods_agree_with_the_definitions(difference):
    assert shown(difference) == "0"
