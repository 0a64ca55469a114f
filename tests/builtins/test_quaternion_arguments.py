"""A command that was written for commuting terms is right on quaternions, or refuses."""

import pytest

from qlang.builtins import load_builtins
from qlang.runtime.registry import all_commands
from qlang.runtime.signatures import Refuses
from qlang.support.errors import QlangError, UnsupportedError
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.values import J, K, symbol
from tests.harness import interpreter, refusal, shown

PARTS = [
    ["x^2 - 1", "x*y", "(x + 1)^2", "2*x"],
    ["1/(x + 1)", "x/(x + 2)", "sqrt(2)*x", "1/(x + 1)^2"],
    ["exp(x)", "sin(x)^2", "x*exp(2*x)", "cos(x)*sin(x)"],
]
LENGTHS = "f := t -> abs(t + j): g := t -> abs(t + k)"
# Each is linear over the reals.
COMMANDS = [
    *[f"{name}(f)" for name in ("expand", "normal", "factor", "simplify", "combine", "evalc", "radnormal")],
    "collect(f, x)",
    "diff(f, x)",
    "convert(f, exp)",
    "convert(series(f, x, 3), polynom)",
    "mtaylor(f, [x], 3)",
    "int(f, x = 0 .. 1)",
    "sum(f, x = 1 .. 3)",
    "limit(f, x = 1)",
    "solve(z = f, z)",
]


@pytest.mark.parametrize("parts", PARTS)
def test_linear_commands_act_on_each_component(parts):
    qlang, answered = interpreter(), 0
    whole = "({}) + ({})*i + ({})*j + ({})*k"
    for command in COMMANDS:
        found, *wanted = [
            command.replace("(f", f"(({f})").replace("= f", f"= {f}") for f in (whole.format(*parts), *parts)
        ]
        try:
            qlang.evaluate(f"found := {found}")
        except QlangError:
            continue
        answered += 1
        gap = f"eval(found - ({whole.format(*wanted)}), [x = 3/7, y = 2/5])"
        assert qlang.evaluate(f"evalb(abs(evalf({gap}, 20)) < 1e-15)") is symbol("true"), found
    assert answered >= 12


@pytest.mark.parametrize(
    "code", ["asympt(j*exp(x), x)", "extrema(j*x + k, {}, x)", "minimize(j*x^2 + k, x)", "resultant(x - j, x - k, x)"]
)
def test_commuting_algorithms_refuse(code):
    assert any(cause in refusal(code) for cause in ("j or k part", "quaternion"))


def test_the_commuting_helpers_drop_no_unit():
    x = symbol("x")
    with pytest.raises(UnsupportedError):
        arithmetic.make_product(2, {x: 1, J: 1})
    a, b = arithmetic.add(x, K), arithmetic.add(x, J)
    assert expansion.distribute(a, b) == interpreter().evaluate("x^2 + j*x + k*x - i")


@pytest.mark.parametrize(
    ("code", "command", "part"),
    [
        ("csgn(1 + j)", "csgn", "1 + j"),
        ("maximize(x, x = 0 .. j)", "maximize", "j"),
        ("implicitdiff({y = j*x}, y, x)", "implicitdiff", "j*x"),
        ("LinearAlgebra:-Permanent(<1, 2; 3, k>)", "Permanent", "k"),
        ("assume(q, quaternion): discont(1/(x - q), x)", "discont", "q"),
        ("randpoly(x, coeffs = j)", "randpoly", "j"),
        ("A := matrix([[1, j], [0, 1]]): linalg:-permanent(A)", "permanent", "j"),
        ("VectorCalculus:-ArcLength(<3*t*j, 4*t>, t = 0 .. 1)", "ArcLength", "3*j*t"),
        ("convert(j*sin(x), FPS)", "convert", "j"),
        ("Det(<1, j; 0, 1>) mod 5", "Det", "j"),
    ],
)
def test_an_undeclared_command_refuses(code, command, part):
    heading, _, rest = refusal(code).splitlines()[0].partition("the arguments must commute, but ")
    assert command in heading
    assert part in rest.removesuffix("has a j or k part")


@pytest.mark.parametrize(
    ("code", "hint"),
    [
        ("Determinant(<1, i; j, k>)", "StudyDeterminant"),
        ("LinearAlgebra:-Minor(<1, i; j, k>, 1, 1)", "StudyDeterminant"),
        ("linalg:-det([[j]])", "StudyDeterminant"),
        ("gcd(x - j, x)", "GCRD"),
        ("fsolve(x^2 = j)", "qsolve"),
    ],
)
def test_a_refusal_points_to_another_command(code, hint):
    assert hint in refusal(code)


@pytest.mark.parametrize(
    ("code", "result"),
    [
        ("iquo(23, 4, 'k')", "5"),
        (f"{LENGTHS}: fsolve('f(x)*g(x)' = 5, x = 0 .. 3)", "2.000000000"),
        (f"{LENGTHS}: evalf(Int('f(x)*g(x)', x = 0 .. 1))", "1.333333333"),
        (f"{LENGTHS}: evalf(Sum('f(n)*g(n)', n = 1 .. 2))", "7.000000000"),
        ("RandomTools:-Generate(choose([j]))", "j"),
        ("CurveFitting:-LeastSquares([0, 1], [j, k], x) - (j + (k - j)*x)", "0"),
    ],
)
def test_what_commutes_in_the_end_is_accepted(code, result):
    assert shown(code) == result


@pytest.mark.parametrize("command", ["Spline", "ThieleInterpolation", "LeastSquares"])
def test_a_curve_is_not_fitted_at_quaternion_points(command):
    assert "only the values" in refusal(f"CurveFitting:-{command}([0, j, 2], [1, 3, 4], x)")


def test_every_declaration_is_well_formed():
    load_builtins()
    for command in all_commands():
        assert command.quaternions in ("carries", "computes") or isinstance(command.quaternions, Refuses), command.name
        # The check cannot see an argument that is not evaluated yet.
        assert not (command.holds_arguments and isinstance(command.quaternions, Refuses)), command.name
