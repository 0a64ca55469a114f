"""Rational functions: the normal form, numerators and denominators."""

from __future__ import annotations

from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.rings.quotients import inside_kernels, normal_scalar, numer_and_denom
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.values import Value

QUATERNIONS = "computes"


@builtin(
    "normal(e, expanded)",
    {
        "normal((x^2 - 1)/(x - 1)), normal(1/x + 1/(x + 1))": "x + 1, (2*x + 1)/((x + 1)*x)",
        "normal(1/x + 1/(x + 1), expanded)": "(2*x + 1)/(x^2 + x)",
    },
)
def normal(session: Session, e: Value, form: Value = None) -> Value:
    """One quotient without common factors, also inside calls. With `expanded`, both parts are multiplied out."""
    expanded = form is not None and bool(choice("the form", form, ["expanded"]))

    def visit(value: Value) -> Value:
        return normal_scalar(inside_kernels(session, visit, value), expanded)

    return each_scalar(visit, e)


@builtin("numer(e)", {"numer(2/3), numer(1/x + 1/y), numer(i/2 + j/3)": "2, x + y, 3*i + 2*j"})
def numer(e: Scalar | List | Set | RTable) -> Value:
    """The numerator, after a sum is brought over one denominator."""
    return each_scalar(lambda value: numer_and_denom(value)[0], e)


@builtin("denom(e)", {"denom(2/3), denom(1/x + 1/y), denom(1/(x - j))": "3, x*y, x^2 + 1"})
def denom(e: Scalar | List | Set | RTable) -> Value:
    """The denominator that goes with numer. That of a quaternion is real."""
    return each_scalar(lambda value: numer_and_denom(value)[1], e)
