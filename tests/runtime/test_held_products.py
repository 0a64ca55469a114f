"""However an expression reaches its value, its factors keep their order. Quaternions z + w*j are pairs here."""

import cmath
import os
import random

import pytest

from qlang.support.errors import QlangError
from qlang.terms.monomials import terms_of
from qlang.terms.values import BASIS
from tests.harness import interpreter, lprinted, refusal, shown

SEED, COUNT = os.environ.get("QLANG_SEED", "1"), int(os.environ.get("QLANG_ORDER_COUNT", "12"))
SETUP = """
A := 1 + j: B := 2*i - k: W := 1 + 2*i: T := table([1 = A, 2 = B, 3 = W]): V := <A, B, W>: C := <W, (-1)^(1/3)>:
f := t -> t + j: g := t -> t*W: first := proc(e::uneval) eval(e) end proc: named := proc(a::evaln) a end proc:
"""
USES_A_MATRIX = "h := t -> `if`(t::numeric, <t, 1> . <t, 1>, 'h'(t)):"
THIRD = cmath.exp(1j * cmath.pi / 3)
LEAVES = {
    "A": (1, 1), "B": (2j, -1j), "W": (1 + 2j, 0), "i": (1j, 0), "j": (0, 1), "k": (0, 1j), "x": (-3, 0), "2": (2, 0),
    "T[2]": (2j, -1j), "V[1]": (1, 1), "f(2)": (2, 1), "g(2)": (2 + 4j, 0), "sqrt(-2)": (2**0.5 * 1j, 0),
    "conjugate(A)": (1, -1), "conjugate(W)": (1 - 2j, 0), "Re(B + 2)": (2, 0),
}  # fmt: skip
ENTRIES = {
    "T[n]": (1, 1), "T[n + 1]": (2j, -1j), "V[n + 2]": (1 + 2j, 0), "C[n]": (1 + 2j, 0), "C[n + 1]": (THIRD, 0),
    "conjugate(T[n])": (1, -1), "conjugate(C[n])": (1 - 2j, 0), "i": (1j, 0), "j": (0, 1), "x": (-3, 0),
}  # fmt: skip
OPERATORS = {"f": (2, 1), "g": (2 + 4j, 0), "(t -> t*k)": (0, 2j), "unapply(t - j, t)": (2, -1), "sqrt": (2**0.5, 0)}
HIDDEN = {"(-1)^(1/3)": (THIRD, 0), "RootOf(_Z^2 + _Z + 1, index = 1)": (THIRD**2, 0), "(-1)^(x/9)": (1 / THIRD, 0)}
HIDDEN |= {name: LEAVES[name] for name in "ABjx"}
RADICALS = {"sqrt(x)": (3**0.5 * 1j, 0), "ln(x)": (cmath.log(-3), 0), "exp(i*sqrt(x))": (cmath.exp(-(3**0.5)), 0)}
RADICALS |= {name: LEAVES[name] for name in "Aijx"}


def times(p, q):
    (a, b), (c, d) = map(complex, p), map(complex, q)
    return a * c - b * d.conjugate(), a * d + b * c.conjugate()


def inverse(p):
    a, b = map(complex, p)
    return a.conjugate() / (abs(a) ** 2 + abs(b) ** 2), -b / (abs(a) ** 2 + abs(b) ** 2)


def expression(rng, leaves, depth):
    if depth == 0:
        return rng.choice(list(leaves.items()))
    (left, p), (right, q) = expression(rng, leaves, depth - 1), expression(rng, leaves, rng.randrange(depth))
    operator = rng.choice("***/+^")
    if operator == "^":
        return f"({left})^2", times(p, p)
    if operator == "+" or abs(q[0]) + abs(q[1]) < 1e-3:
        return f"({left} + {right})", (p[0] + q[0], p[1] + q[1])
    return f"({left}){operator}({right})", times(p, q if operator == "*" else inverse(q))


def is_right(qlang, code, expected):
    terms = terms_of(qlang.evaluate(f"r := {code}: evalf(eval(r, x = -3), 20)"))
    assert set(terms) <= set(BASIS), code
    a, b, c, d = (float(getattr(part := terms.get(unit, 0), "value", part)) for unit in BASIS)
    z, w = expected
    return abs(complex(a, b) - z) + abs(complex(c, d) - w) < 1e-8 * (1 + abs(z) + abs(w))


def samples(route, leaves, depth=3):
    rng = random.Random(f"{route}{SEED}")
    for _ in range(COUNT):
        text, value = expression(rng, leaves, rng.randint(1, depth))
        yield route.replace("@", text), value


DELAYS = [
    "(@) assuming x < 0",
    "eval('@')",
    "eval(eval(''@''))",
    'eval(parse("@"))',
    "first(@)",
    "sum('@', 'm' = 1 .. 1)",
]
DELAYS += ["product('@', m = 1 .. 1)", "value(Sum('@', m = 1 .. 1))", "eval(parse(sprintf(\"%a\", '@')))"]
SUMS = ["sum(@, n = 1 .. 1)", "product(@, n = 1 .. 1)", "value(Sum(@, n = 1 .. 1))", "eval(sum(@, n = 1 .. m), m = 1)"]
SUMS += ["eval(@, n = 1)", "eval(subs(n = 1, @))", "unapply(@, n)(1)"]


@pytest.mark.parametrize(
    ("route", "leaves"),
    [
        *[(route, LEAVES) for route in DELAYS],
        *[(route, ENTRIES) for route in SUMS],
        ("((@) + 0)(2)", OPERATORS),
        *[(route, HIDDEN) for route in ("@", "eval('@')", "expand(@)", "normal(@)", "conjugate(conjugate(@))")],
    ],
)
def test_the_value_is_that_of_the_tree(route, leaves):
    qlang = interpreter()
    qlang.evaluate(SETUP)
    for code, value in samples(route, leaves, 2 if leaves is HIDDEN else 3):
        assert is_right(qlang, code, value), code


def test_a_root_outside_its_real_domain_is_right_or_reported():
    outcomes = set()
    for route in ("@", "expand(@)", "eval('@')"):
        for code, value in samples(route, RADICALS, 2):
            qlang = interpreter()
            qlang.evaluate(SETUP)
            try:
                outcomes.add(right := is_right(qlang, code, value))
            except QlangError as error:
                outcomes.add("refused")
                assert "taken as real" in error.message, code
            else:
                assert right or "taken as real" in qlang.stderr.getvalue(), code
    assert {True, "refused"} <= outcomes


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("'x*y - y*x', 'sin(x)*h(x)/h(x)'", "0, sin(x)"),
        ("a := 2: b := 3: 'a*b - b*a', type('a*b', `*`)", "0, true"),
        ("e := 'A*j/A'; type(eval(e, 1), `*`)", "true"),
        ("'A'*i - i*'A'; %", "-2*k"),
        ("named(A)*named(B) - named(B)*named(A); %", "-2*i - 4*k"),
        ("M := <1, 2; 3, 4>: N := <0, 1; 1, 0>: eval('M*N - N*M')", "Matrix([[-1, -3], [3, 1]])"),
        (
            "eval([conjugate('A' + i), Re('A' + i), abs('A' + i), convert(['A', i], `*`)])",
            "[1 - i - j, 1, sqrt(3), i - k]",
        ),
        ("value(Int('A*x*i', x = 0 .. 2)), value(Limit('A*x*i', x = 1))", "2*i - 2*k, i - k"),
        ("h := n -> `if`(n::integer, T[n], 'h'(n)): sum(abs(h(n) + j), n = 1 .. 1)", "sqrt(5)"),
        ("square := t -> t^2: e := g*square - square*g: e(1 + j)", "8*i + 8*k"),
        ("v := (s, t) -> s: u := (s, t) -> t: e := v*u: e(i, j)", "k"),
        ("Components(j*(-1)^(1/3))", "[0, 0, 1/2, -sqrt(3)/2]"),
        ("assume(z, complex, y, imaginary): Rank(Matrix([[Im(z)]])), Rank(Matrix([[abs(y)^2 + y^2]]))", "1, 0"),
        ("(a*conjugate(A)*A) assuming a > 0", "2*a"),
        ("sum('n*conjugate(V[n])*V[n]', n = 1 .. 2), eval(evalc('conjugate(A)*i*A'))", "12, 2*k"),
        ("eval([coeff('(A + x)^2', x), diff('(A + x)^2', x)])", "[2 + 2*j, 2*x + 2 + 2*j]"),
        ("coeff((T[n] + x)^2, x), eval(int(T[n]*x*i, x = 0 .. 2), n = 1)", "2*T[n], 2*i - 2*k"),
        (f"{USES_A_MATRIX} coeff((h(a) + x)^2, x), h(a)*h(b) - h(b)*h(a), h(a)/h(a)", "2*h(a), 0, 1"),
        ("F := t -> <t, 1; 0, 1>: G := t -> <1, 0; t, 1>: (G(a)*F(b) - F(b)*G(a))[1, 1] assuming a > 0", "-a"),
        ("eval(sum(conjugate(C[n])*T[n]/y, n = 1 .. m), [m = 1, y = 1])", "1 - 2*i + j - 2*k"),
        ("evalf(Int(sqrt(x)*j, x = -1 .. 0), 3)", "0.667*k"),
        ("D(f*g)(1) - D(g*f)(1)", "-4*k"),
        ("sum(abs(C[n] + j)^2, n = 1 .. 1), sum(VectorPart(V[n]), n = 1 .. 2)", "6, 2*i + j - k"),
        ("M := <1, 2; 3, 1>: sum('Rank(M) mod p', p = 5 .. 5), first(Rank(M) mod 5)", "1, 1"),
        ("M := <1, 2; 3, 1>: [eval('Rank(M) mod 5'), ((Rank(M) mod 5) assuming x > 0)]", "[1, 1]"),
        ("eval(sqrt(x)*j, x = -4), eval(ln(x)*j, x = -1), eval(sqrt(x) + j, x = -4)", "2*k, k*Pi, 2*i + j"),
        ("assume(x < 0): eval(j*sqrt(x), x = -4)", "-2*k"),
        ("value(j*Int(sqrt(t), t = -1 .. 0)), int(sqrt(t)*j, t = -1 .. 0)", "-2*k/3, 2*k/3"),
        ("simplify(abs(sqrt(1 - u^2) + u*j))", "1"),
        ("eval(abs(x + j), x = i), eval(Re(x*j), x = j), eval(abs(sqrt(x) + j), x = -4)", "sqrt(2), -1, sqrt(5)"),
        ("abs(x + j): exp(j*x): eval(sqrt(x^2 + 1), x = k), eval(cos(x), x = i)", "0, cosh(1)"),
        ("eval((x - i)^(-1)*(x - j), x = 2*k), eval(1/(x - i), x = k)", "4/3 + 2*i/3 + 2*j/3 + k/3, i/2 - k/2"),
    ],
)
def test_values(code, expected):
    assert shown(SETUP + code) == expected


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("eval(j*sqrt(x), x = -4)", "sqrt(x) was taken as real"),
        ("eval(1/(sqrt(x) + j), x = -4)", "sqrt(x) was taken as real"),
        ("e := j*ln(x): x := -1: e", "ln(x) was taken as real"),
        ("unapply(j*sqrt(x), x)(-1)", "sqrt(x) was taken as real"),
        ("eval(eval(j*sqrt(x), x = y - 5), y = 1)", "sqrt(y - 5) was taken as real"),
        ("eval(diff(j*arcsin(x), x), x = 2)", "was taken as real"),
        ("int(j*sqrt(t), t = -1 .. 0)", "sqrt(t) was taken as real"),
        ("evalf(Int(j*sqrt(x), x = -1 .. 0))", "sqrt(x) was taken as real"),
        ("evalf(Sum(j*ln(n), n = -2 .. -1))", "ln(n) was taken as real"),
        ("A := i: B := j: coeff('(A + x)*(B + x)', x)", "has not been evaluated"),
        ("e := abs((x - i)*(x - j)): eval(2*e + 1, x = k)", "worked out for a real x"),
        ("e := abs(sqrt(x) + j): subs(x = -4, e)", "worked out for a real sqrt(x)"),
        ("e := exp(j*x): x := i: e", "worked out for a real x"),
        ("eval(j*exp(i*x), x = i)", "the order of its factors is lost"),
    ],
)
def test_refusals(code, cause):
    assert cause in refusal(code)


@pytest.mark.parametrize("use", ["eval(e, x = @)", "subs(x = @, e)", "limit(e, x = @)", "series(e, x = @)"])
def test_a_result_that_no_longer_shows_its_root_gets_one_warning(use):
    qlang = interpreter()
    assert qlang.run(f"e := (sqrt(x)*j)^2: {use.replace('@', '4')}:") and not qlang.stderr.getvalue()
    assert qlang.run(f"{use.replace('@', '-4')}: {use.replace('@', '-9')}:")
    assert qlang.stderr.getvalue().count("sqrt(x) was taken as real earlier") == 1


def test_a_saved_value_keeps_its_order_whatever_its_names_stand_for_later(tmp_path):
    file = f'"{tmp_path.as_posix()}/values"'
    setup = "q := 1 + j: held := 'q*i': p := x*j: w := RootOf(_Z^2 + _Z + 1, index = 1)*j: root_ := j*sqrt(y):"
    interpreter().evaluate(f"{setup} save held, p, w, root_, {file}")
    reading = f"x := i: q := j: read {file}:"
    assert lprinted(f"{reading} held, p, evalf(w, 3)") == "-K, -K, -.500*J+.866*K"
    assert "sqrt(y) was taken as real" in refusal(f"{reading} eval(root_, y = -1)")
