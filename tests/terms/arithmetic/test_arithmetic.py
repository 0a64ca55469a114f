"""The language's own arithmetic, against the algebra layer's and against itself."""

from hypothesis import given
from hypothesis import strategies as st

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.display.linear import Printer, exact_text
from qlang.symbolic.rings.elements import Rings
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms.values import symbol
from tests.harness import interpreter, shown

LEAVES = {
    "x": QuaternionPolynomial([0, 1]),
    "i": QuaternionPolynomial(0, 1),
    "j": QuaternionPolynomial(0, 0, 1),
    "k": QuaternionPolynomial(0, 0, 0, 1),
    **{f"({n})": QuaternionPolynomial(n) for n in (-2, 0, 1, 3)},
}


def combined(parts):
    operations = {"+": lambda a, b: a + b, "-": lambda a, b: a - b, "*": lambda a, b: a * b}
    return st.one_of(
        st.builds(
            lambda sign, a, b: (f"({a[0]} {sign} {b[0]})", operations[sign](a[1], b[1])),
            st.sampled_from("+-**"),
            parts,
            parts,
        ),
        st.builds(lambda a, n: (f"({a[0]}^{n})", a[1] ** n), parts, st.integers(0, 3)),
    )


polynomials = st.recursive(st.sampled_from(list(LEAVES.items())), combined, max_leaves=12)
atoms = st.sampled_from(["x", "y", "i", "j", "k", "2", "(-1/3)", "sqrt(2)", "sqrt(6)", "f(x)", "(x + i)", "(y - 2j)"])
expressions = st.recursive(
    atoms,
    lambda parts: (
        st.builds("({} {} {})".format, parts, st.sampled_from("+-**"), parts)
        | st.builds("({}/{})".format, parts, atoms)
    ),
    max_leaves=5,
)


def polynomial_of(code):
    return smallest_ring([interpreter().evaluate(code)], Rings.QUATERNION, symbol("x")).entries[0]


@given(polynomials)
def test_any_way_of_writing_a_polynomial_gives_its_value(case):
    text, expected = case
    assert polynomial_of(text) == expected
    assert polynomial_of(f"conjugate({text}*j)") == (expected * LEAVES["j"]).conjugate()


@given(polynomials, st.tuples(*[st.integers(-2, 2)] * 4))
def test_substitution_and_assignment_keep_coefficients_on_the_left(case, point):
    text, polynomial = case
    expected = polynomial.right_divmod(LEAVES["x"] - QuaternionPolynomial(*point))[1]
    for template in ("eval({}, x = Quaternion{})", "subs(x = Quaternion{1}, {0})", "p := {}: x := Quaternion{}: p"):
        assert polynomial_of(template.format(text, point)) == expected


@given(expressions, expressions, expressions)
def test_products_associate_and_distribute(a, b, c):
    code = f"a, b, c := {a}, {b}, {c}: p := a*b: q := b*c: Equal(<p*c, a*(b + c)>, <a*q, p + a*c>)"
    assert shown(code) == "true"


@given(expressions)
def test_what_is_printed_reads_back(text):
    qlang = interpreter()
    value = qlang.evaluate(f"e := {text}")
    for printed in (exact_text(value, qlang.session), Printer(qlang.session).text(value)):
        assert qlang.evaluate(f"Equal(<e>, <{printed}>)") is symbol("true"), printed


def test_two_interpreters_share_nothing():
    first, second = interpreter(), interpreter(quaternions=False)
    first.evaluate("a := 1: Digits := 3:")
    assert exact_text(second.evaluate("a, 1/3., j*i")) == "a, .3333333333, i*j"
    assert exact_text(first.evaluate("a, 1/3., j*i")) == "1, .333, -K"


quotients = st.builds(
    "{0[0]}/{1}".format, polynomials, st.sampled_from(["1", "x", "(x^2 + 1)", "(2*x - 3)", "(x - i)"])
)


@given(st.lists(quotients, min_size=4, max_size=4))
def test_a_product_of_matrices_is_the_sum_of_the_products_of_entries(entries):
    code = "a, b, c, d := {}: Equal(Matrix([[a, b]]) . <c, d>, <a*c + b*d>)".format(", ".join(entries))
    assert shown(code) == "true"
