"""RealRange and Open, in which solve writes the solutions of inequalities."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.terms.values import Value, inert


@builtin("RealRange(a, b)", {"is(1/2, RealRange(0, Open(1)))": "true"})
def real_range(a: Scalar, b: Scalar) -> Value:
    """The real numbers from a to b. An end that is left out is written Open(a)."""
    return inert("RealRange", a, b)


@builtin("Open(a)", {"is(1, RealRange(0, Open(1)))": "false"})
def open_end(a: Scalar) -> Value:
    """An end of a RealRange that does not belong to it."""
    return inert("Open", a)
