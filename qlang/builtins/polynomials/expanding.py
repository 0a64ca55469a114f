"""expand, and its rules for functions."""

from __future__ import annotations

from qlang.runtime.pending import carried_out
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.symbolic.simplify.expanding import Expander
from qlang.terms.values import Value

QUATERNIONS = "computes"


@builtin(
    "expand(e, frozen, ...)",
    {"expand((x + 1)*(x - 2))": "x^2 - x - 2", "expand((x + 1)*(y + z), x + 1)": "(x + 1)*y + (x + 1)*z"},
)
def expand(session: Session, e: Value, *frozen: Value) -> Value:
    """Multiply out products and powers, and apply the addition rules of exp, ln, sin, cos, binomial and the like.

    Constant factors leave integrals and sums, and move into lists.
    Further arguments are subexpressions or function names to leave alone. A procedure `expand/f` expands calls of f.
    """
    e = carried_out(session, e)
    expander = Expander(session, e, frozen)
    return expander.placeholders.restore(expander.visit(e))
