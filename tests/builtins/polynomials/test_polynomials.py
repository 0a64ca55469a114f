"""The commutative polynomial commands, by their defining identities on seeded random input."""

import random

import pytest

from qlang.terms.arithmetic.series import Series
from qlang.terms.values import symbol
from tests.harness import interpreter, refusal, shown

FIELDS = {"rational": ["1", "1/2"], "complex": ["1", "I"], "radical": ["1", "sqrt(2)"], "parameter": ["1", "y"]}


def polynomial(source, degree, basis=("1",)):
    terms = [f"({source.randint(-4, 4)})*{unit}*x^{n}" for n in range(degree) for unit in basis]
    return "(" + "+".join([*terms, f"({source.randint(1, 3)}+{basis[-1]})*x^{degree}"]) + ")"


def check_zero(setup, *expressions, quaternions=False):
    qlang = interpreter(quaternions)
    qlang.evaluate(setup)
    for expression in expressions:
        assert qlang.evaluate(f"radnormal({expression})") == 0, (setup, expression)


def three_polynomials(seed, basis):
    source = random.Random(seed)
    return "".join(f"{name} := {polynomial(source, source.randint(0, 3), basis)}:" for name in "abc")


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("field", FIELDS)
class TestIdentities:
    def test_division_and_bezout(self, field, seed):
        check_zero(
            three_polynomials(seed, FIELDS[field]) + "q := quo(a*c + 1, b, x, 'r'): g := gcdex(a*c, b*c, x, 's', 't'):"
            "p := prem(a*c, b, x, 'm', 'u'): gcdex(a*c, b*c, g*x^3, x, 'v', 'w'):",
            "a*c + 1 - q*b - r",
            "`if`(degree(r, x) < degree(b, x), 0, 1)",
            "s*a*c + t*b*c - g",
            "rem(a*c, g, x)",
            "rem(g, c, x)",
            "lcoeff(g, x) - 1",
            "m*a*c - u*b - p",
            "v*a*c + w*b*c - g*x^3",
        )

    def test_common_divisors_and_resultants(self, field, seed):
        check_zero(
            three_polynomials(seed, FIELDS[field]) + "g := gcd(a*c, b*c, 'u', 'v'):",
            "g*u - a*c",
            "g*v - b*c",
            "`if`(divide(g, c), 0, 1)",
            "(g*lcm(a*c, b*c))^2 - (a*b*c^2)^2",
            "resultant(a*b, c, x) - resultant(a, c, x)*resultant(b, c, x)",
            "resultant(x - 3, a, x) - eval(a, x = 3)",
            "discrim((x - 3)*x*a, x) - discrim(x*a, x)*eval(x*a, x = 3)^2",
            "content(a*(y + 1)/3, x)*primpart(a*(y + 1)/3, x) - a*(y + 1)/3",
        )

    def test_forms_keep_the_value(self, field, seed):
        check_zero(
            three_polynomials(seed, FIELDS[field]) + "p := expand(a*b^2): e := c/(a*b^2) + 1/x: s := sqrfree(p, x):",
            "expand(factor(p)) - p",
            "`if`(add(f[2], f in factors(p)[2]) >= min(degree(a, x), 1) + 2*min(degree(b, x), 1), 0, 1)",
            "s[1]*mul(f[1]^f[2], f in s[2]) - p",
            "add(coeff(a*b^2, x, n)*x^n, n = 0 .. 9) - p",
            "collect(a*b^2, [x, y]) - p",
            "convert(p, horner, x) - p",
            "subs(z = x^2 + 1, algsubs(x^2 + 1 = z, p)) - p",
            "normal(e) - e",
            "normal(e, expanded) - e",
            "numer(e)/denom(e) - e",
            "factor(e) - e",
            "convert(e, parfrac, x) - e",
        )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("prime", [2, 7, 2**89 - 1])
def test_identities_modulo_a_prime(prime, seed):
    check_zero(
        three_polynomials(seed, ["1"]) + f"m := {prime}: b := b + x^4: g := Gcdex(a*c, b, x, 's', 't') mod m:"
        "q := Quo(a*c, b, x, 'r') mod m:",
        "Expand((Factor(a*b^2) mod m) - a*b^2) mod m",
        "Expand(s*a*c + t*b - g) mod m",
        "g - (Gcd(a*c, b) mod m)",
        "Expand(q*b + r - a*c) mod m",
        "(Powmod(a, 5, b, x) mod m) - (Rem(a^5, b, x) mod m)",
        "(Expand((a + y)^3) mod m) - (expand((a + y)^3) mod m)",
    )


@pytest.mark.parametrize("seed", range(4))
def test_quaternion_values_survive(seed):
    check_zero(
        three_polynomials(seed, ["1", "i", "j", "k"]) + "p := a*b*(y + j): e := p/(x^2 - 1):",
        "add(coeff(p, x, n)*x^n, n = 0 .. 6) - p",
        "subs(i = 0, j = 0, k = 0, p) + add(coeff(p, u)*u, u in [i, j, k]) - p",
        "sort(collect(p, x), [i, j, k]) - p",
        "numer(e)/denom(e) - e",
        "convert(e, parfrac, x) - e",
        "convert(p, horner, x) - p",
        "thaw(freeze(x + i)*p) - (x + i)*p",
        "expand(f(i*x)*p, f(i*x)) - f(i*x)*p",
        "normal(1/(x - i)*p) - 1/(x - i)*p",
        quaternions=True,
    )


@pytest.mark.parametrize("order", ["plex", "tdeg", "grlex"])
@pytest.mark.parametrize("system", ["x+y+z, x*y+y*z+z*x, x*y*z-1", "a*x^2-y, x*y-z+1, z^2-a", "x^2-I*y, x*y-z, y*z-1"])
def test_a_groebner_basis_gives_unique_remainders(system, order):
    check_zero(
        f"with(Groebner): F := [{system}]: o := {order}(x, y, z): G := Basis(F, o): f := (x + 2*y - z)^4:",
        "NormalForm(f*F[1] + y*F[2] - x^2*F[3], G, o)",
        "NormalForm(f, G, o) - NormalForm(f + x*F[2], [seq(G[-n], n = 1 .. nops(G))], o)",
        "`if`(Basis(Basis(F, plex(z, y, x)), o) = G and G <> [1], 0, 1)",
    )


@pytest.mark.parametrize("p", ["x^2+x+1", "x^3-3*x+1", "x^3+x+1", "x^3+2", "x^4-2*x^2-1", "x^5-3", "(x^2-2)*(x^5-x-1)"])
def test_all_values_follow_the_indices(p):
    code = f"""v := [allvalues(RootOf({p}))]: nops(v) - degree({p}),
        {{seq(evalb(evalf(abs(evalf(v[n], 20) - evalf(RootOf({p}, index = n), 20))) < 1e-8), n = 1 .. nops(v))}}"""
    assert shown(code, quaternions=False) == "0, {true}"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("expand(2^(n + 1)), expand((x + 1)/(x + 2)^2)", "2*2^n, x/(x + 2)^2 + 1/(x + 2)^2"),
        ("`expand/f` := u -> 2*u: expand([f(x) = g((x + 1)^2)])", "[2*x = g(x^2 + 2*x + 1)]"),
        ("collect(a*f(x) - f(x)*x - x, f)", "(a - x)*f(x) - x"),
        ("collect((a*x + x + 1)/(b*x + x - 1), x)", "((a + 1)*x + 1)/((b + 1)*x - 1)"),
        ("coeff(1 + a*I + b*J, I), coeff(1 + a*I + b*J, J), coeff(1/x + 2, x, -1)", "a, b, 1"),
        ("normal((x^2 - y^2)/(x - y)^3), normal((x^2 + 1)/(x + I))", "(x + y)/(x - y)^2, x - I"),
        ("factor(x^3 + 5, 5^(1/3))", "(x + 5^(1/3))*(x^2 - 5^(1/3)*x + 5^(2/3))"),
        ("factor(x^3 + 5.0)", "(x + 1.709975947)*(x^2 - 1.709975947*x + 2.924017738)"),
        ("nops(factor(x^4 + 1, {I, sqrt(2)})), factor(x^2 + y^2, I)", "4, (x - I*y)*(x + I*y)"),
        ("simplify(RootOf(cos(x) - x)^3), evala(RootOf(x^2 - 2^x)^2)", "RootOf(cos(_Z) - _Z)^3, RootOf(_Z^2 - 2^_Z)^2"),
        ("evala(RootOf(x^2 - a[x], x)^2)", "RootOf(_Z^2 - a[_Z])^2"),
        ("RootOf(x - a[x], x), RootOf(x - f[x](y), x)", "RootOf(_Z - a[_Z]), RootOf(_Z - f[_Z](y))"),
        ("convert(RootOf(x^2 - a[x], x), radical)", "RootOf(_Z^2 - a[_Z])"),
        ("evala(RootOf(x^(7/2) - 2)^4)", "RootOf(_Z^(7/2) - 2)^4"),
        ("eval(RootOf(x^2 + a*x - 1, x) + _Z, {_Z = 3, a = 1})", "RootOf(_Z^2 + _Z - 1) + 3"),
        ("evalf(RootOf(x^3 + x*RootOf(cos(y) - y) - 1))", "0.7597245527"),
        ("evalf(eval(diff(RootOf(x^3 + x*RootOf(y^2 - a, y) - 1, x), a), a = 1), 6)", "-0.142347"),
        ("evalf(RootOf(x^2 - sqrt(2), index = 2)), evalf(RootOf(x^2 + Pi))", "-1.189207115, 1.772453851*I"),
        ("convert(1.0/(x^2 - 2), parfrac, x)", "0.3535533906/(x - 1.414213562) - 0.3535533906/(x + 1.414213562)"),
        ("randpoly(x)", "-7*x^5 + 22*x^4 - 55*x^3 - 94*x^2 + 87*x - 56"),
        ("expand(cos(3*x) - 4*cos(x)^3), expand(exp(2*a - b))", "-3*cos(x), exp(a)^2/exp(b)"),
        ("roots(2*x^3 + 11*x^2 + 12*x - 9)", "[[-3, 2], [1/2, 1]]"),
        ("sort([[2, a], [1, b], [2, c]], (u, v) -> u[1] >= v[1])", "[[2, a], [2, c], [1, b]]"),
        ("A := Array([2, 1]): sort(A): a := A[1]: sort[inplace](A): a, A[1]", "2, 1"),
        ("sort(x + y^2 + x*y + 1, [y, x], plex)", "y^2 + x*y + x + 1"),
        ("convert((x^3 + x)/(x^2 - 1), parfrac, x)", "x + 1/(x - 1) + 1/(x + 1)"),
        (
            "convert(RootOf(x^2 - 2, index = 2), radical), convert(sqrt(3), RootOf)",
            "-sqrt(2), RootOf(_Z^2 - 3, index = 1)",
        ),
        ("Factors((x + 1)^5) mod 5, mods(Factor(x^2 + 1), 5)", "[1, [[x + 1, 5]]], (x + 2)*(x - 2)"),
        ("Powmod(x + 1, 9, x^2 + 1, x) mod 9, Eval(x^2 + y, x = 3) mod 5", "7*x + 7, y + 4"),
        ("a := RootOf(x^2 + x + 1): Expand(a^3) mod 2, Normal(1/a - a) mod 2", "1, 1"),
        ("Groebner:-Basis([x^2 - 2*x*z + 5, x*y^2 + y*z^3, 3*y^2 - 8*z^3], tdeg(x, y, z))[1]", "x^2 - 2*x*z + 5"),
    ],
)
def test_known_values(code, expected):
    assert shown(code, quaternions=False) == expected


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("gcd(x - j, x)", "GCRD"),
        ("quo(x^2, x - j, x)", "rquo"),
        ("factor(x^2 + j)", "roots"),
        ("Factor(x^2 + 1) mod 6", "must be a prime"),
        ("Rem(x^2, 2*x + 1, x) mod 6", "must be a prime"),
        ("rem(x, 0, x)", "division by zero"),
        ("rem(f(x), x, x)", "polynomial in x"),
        ("coeff(1/(x + 1), x)", "unable to compute coeff"),
        ("normal(1/((x + 1)^2 - x^2 - 2*x - 1))", "division by zero"),
        ("RootOf(x^2 - 2, index = 3)", "out of range"),
        ("allvalues(RootOf(x^2 - a[x], x))", "not polynomial"),
        ("evala(1/(RootOf(x^2 - 1) - 1))", "reducible"),
        ("interp([1, 1], [2, 3], x)", "distinct"),
    ],
)
def test_refusals(code, words):
    assert words in refusal(code)


def test_a_series_has_coefficients_and_degrees():
    qlang, x = interpreter(), symbol("x")
    qlang.session.assign(symbol("s"), Series(x, 1, {-1: 2, 2: qlang.evaluate("(a + 1)^2 - a^2")}, 4))
    found = qlang.evaluate("coeff(s, x, -1), coeff(s, x - 1, 0), coeff(expand(s), x^2), coeff(normal(s), x, 2)")
    assert found == qlang.evaluate("2, 0, 2*a + 1, 2*a + 1")
    assert qlang.evaluate("ldegree(s, x), degree(s, x)") == (-1, 4)
    assert not qlang.run("coeff(s, x, 4)")


def test_a_quaternion_root_reads_back():
    assert shown("r := roots(x^3 + j*x + i)[1]: evalb(RootOf(op(r)) = r)") == "true"
