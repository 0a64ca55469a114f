"""Every command agrees on which names a term binds."""

import random

import pytest

from qlang.terms.binders import free_names, occurs_free
from qlang.terms.values import symbol
from tests.harness import interpreter, refusal, shown

# Each binds x, and has no other name but a.
BOUND = [
    "Int(a*f(x), x = 0 .. 1)",
    "Int(a*f(x), x = 0 .. 1, digits = 5)",
    "Int(a*x*y, y = 0 .. 1, x = 0 .. 1)",
    "Int(a*x*y, y = 0 .. x, x = 0 .. 1)",
    "Int(a*x*y, [y = 0 .. x, x = 0 .. 1])",
    "Sum(f(x), x = 1 .. a)",
    "Sum(a*f(x), x = RootOf(_Z^2 - 2))",
    "Product(a*f(x), x = 1 .. 3)",
    "Limit(f(x), x = a, left)",
    "Eval(f(x, y), [x = a, y = 1])",
    "inttrans:-laplace(f(x), x, a)",
]


@pytest.mark.parametrize("term", BOUND)
def test_a_bound_name_is_a_stranger_to_every_command(term):
    checks = [
        "not depends(e, x)",
        "depends(e, a)",
        "type(e, freeof(x)) and not type(e, freeof(a))",
        "diff(x*e, x) = e",
        "int(e, x) = x*e",
        "eval(x*e, x = 2) = 2*e",
        "coeff(series(e*exp(x), x, 2), x, 1) = e",
        "solve(x - e, x) = e",
        "simplify(sum(e, x = 1 .. p) - p*e) = 0",
    ]
    assert shown(f"e := {term}: remove(evalb, [{', '.join(checks)}])", quaternions=False) == "[]"
    assert free_names(interpreter(quaternions=False).evaluate(term)) == {symbol("a")}


@pytest.mark.parametrize(
    "term",
    [
        "Int(f(x), x)",
        "Int(f(x), x = 0 .. x)",
        "Int(x*y, x = 0 .. 1, y = 0 .. x)",
        "Eval(f(x, y), [y = x, x = 1])",
        "Sum(a[x, n], n = 1 .. 2)",
        "RootOf(_Z^2 - x)",
        "f[x](t)",
        "[<1, x>]",
        "inttrans:-laplace(f(t), t, x)",
    ],
)
def test_a_name_outside_the_scope_is_free(term):
    assert shown(f"depends({term}, x)", quaternions=False) == "true"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("fsolve(Int(x*y, [x = 0 .. 1, y = 0 .. 1])*z = 1, z)", "4.000000000"),
        ("value(eval(Eval(x + y, [x = y, y = 1]), y = 5))", "6"),
        ("eval(Sum(a*f(n), n = RootOf(_Z^2 - 2)), a = n)", "Sum(n*f(n0), n0 = RootOf(_Z^2 - 2))"),
        ("value(eval(Int(x, [x = 0 .. t, y = 0 .. 1]), t = y))", "y^2/2"),
        ("value(eval(Int(x*t, x = 0 .. y, y = 0 .. 1), t = x + y))", "x/6 + y/6"),
        ("value(convert(series(Sum(n*exp(n*x), n = 1 .. 2), x, 2), polynom))", "5*x + 3"),
        ("value(RootOf(x - Int(t, t = 0 .. 1)))", "1/2"),
        ("depends(Sum(a[n], n = 1 .. m), n), depends(RootOf(_Z^2 - 2) + 1, _Z), depends(_Z, _Z)", "false, false, true"),
        ("A := <1, 2>: e := [A]: before := depends(e, x): A[1] := x: before, depends(e, x)", "false, true"),
    ],
)
def test_values(code, expected):
    assert shown(code, quaternions=False) == expected


def test_what_would_capture_a_name_or_let_one_escape_is_refused():
    assert "own variable" in refusal("eval(RootOf(_Z^2 - a), a = _Z)")
    assert "Product(n*x + 1, n = 1 .. 2)" in refusal("series(Product(1 + n*x, n = 1 .. 2), x, 3)")


def random_term(rng, depth):
    if not depth:
        return rng.choice("xyz")
    a, b, name = random_term(rng, depth - 1), random_term(rng, depth - 1), rng.choice("xyz")
    forms = [
        "({a} + 2*{b})",
        "Int({a}, {n} = 0 .. {b})",
        "Int({a}, x = 0 .. {b}, y = 1 .. {n})",
        "Eval({a}, {n} = {b})",
    ]
    return rng.choice(forms).format(a=a, b=b, n=name)


@pytest.mark.parametrize("seed", range(40))
def test_a_name_is_free_exactly_when_a_value_for_it_changes_the_term(seed):
    qlang = interpreter(quaternions=False)
    term = qlang.evaluate(f"e := {random_term(random.Random(seed), 3)}")
    for name in "xyz":
        assert occurs_free(term, symbol(name)) == (symbol("w") in qlang.evaluate(f"eval(e, {name} = w)").names)
