"""Equations over the integers, and modulo an integer."""

from __future__ import annotations

from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.integers.equations import solve_in_integers, solve_modulo
from qlang.symbolic.solve.real_line import integers_where
from qlang.terms import arithmetic
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Equation, Less, LessEqual, Relation
from qlang.terms.values import Value


def _differences(equations: Value) -> list[Value]:
    found = []
    for item in listed(equations):
        if isinstance(item, Relation) and type(item) is not Equation:
            raise not_implemented("solving the inequality %1 in integers", item)
        found.append(arithmetic.subtract(item.left, item.right) if type(item) is Equation else item)
        if not is_scalar(found[-1]):
            raise QlangError("expected an equation, but received %1", item)
    return [multiply_out(difference) for difference in found]


@builtin(
    "isolve(equations, names)",
    {"isolve(3*x - 4*y = 7, t)": "{x = 4*t + 5, y = 3*t + 2}", "isolve(2*x^3 = x^2 + x)": "{x = 0}, {x = 1}"},
)
def integer_solutions(session: Session, equations: Value, names: Value = None) -> Value:
    """The integer solutions of linear equations, or of polynomial equations or bounded inequalities in one unknown.

    The free parameters are _Z1, _Z2, ..., or the given names.
    """
    if any(isinstance(item, Less | LessEqual) for item in listed(equations)):
        return integers_where(session, listed(equations))
    return solve_in_integers(_differences(equations), names)


@builtin(
    "msolve(equations, names, m)",
    {"msolve({3*x - 4*y = 1, 7*x + y = 2}, 19)": "{x = 15, y = 11}", "msolve(x^2 = 2, 7)": "{x = 3}, {x = 4}"},
)
def modular_solutions(equations: Value, names: Value, m: Value = None) -> Value:
    """The solutions modulo m of polynomial equations, or of a^x = b. The optional names are for free parameters.

    Equations in several unknowns that are not linear are solved by trial, so m must be small.
    """
    names, m = (None, names) if m is None else (names, m)
    if type(m) is not int or m < 1:
        raise QlangError("the modulus must be a positive integer, but received %1", m)
    return solve_modulo(_differences(equations), m, names)
