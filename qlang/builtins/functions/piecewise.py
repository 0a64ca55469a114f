"""Expressions defined by cases."""

from __future__ import annotations

from qlang.runtime.callables import Held
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.symbolic.functions.piecewise import choose
from qlang.terms.values import Value

QUATERNIONS = "carries"


@builtin("piecewise(c1, v1, ..., otherwise)", {"eval(piecewise(x = 0, 1, sin(x)/x), x = 0)": "1"})
def piecewise(session: Session, *arguments: Held) -> Value:
    """The value after the first condition that holds; or else the last argument, or 0 if there is none."""
    return choose(session, [argument.value for argument in arguments])
