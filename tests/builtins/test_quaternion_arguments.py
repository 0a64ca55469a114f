"""A command that was written for commuting terms is right on quaternions, or refuses."""

import pytest

from qlang.support.errors import QlangError, UnsupportedError
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.values import J, K, symbol
from tests.harness import interpreter, refusal

PARTS = [
    ["x^2 - 1", "x*y", "(x + 1)^2", "2*x"],
    ["1/(x + 1)", "x/(x + 2)", "sqrt(2)*x", "1/(x + 1)^2"],
    ["exp(x)", "sin(x)^2", "x*exp(2*x)", "cos(x)*sin(x)"],
]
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
