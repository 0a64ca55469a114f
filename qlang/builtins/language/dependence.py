"""Whether an expression varies with a name."""

from __future__ import annotations

from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.support.errors import QlangError
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import Collection, Equation
from qlang.terms.traversal import operands
from qlang.terms.values import Compound, Indexed, Name, Value, is_call, symbol

_BINDERS = ("int", "Int", "sum", "Sum", "product", "Product", "limit", "Limit", "eval", "Eval")


def _depends(e: Value, x: Value) -> bool:
    if e == x:
        return True
    if isinstance(e, RTable):
        return any(_depends(entry, x) for entry in e.data)
    if is_call(e, "RootOf") and x is symbol("_Z"):
        return False
    if is_call(e, *_BINDERS) and len(e.arguments) > 1:
        places = [place for place in listed(e.arguments[1]) if type(place) is Equation]
        if any(place.left == x for place in places):
            return any(_depends(place.right, x) for place in places)
    if type(e) is Indexed:
        return _depends(e.indices, x)
    parts = e if type(e) is tuple else operands(e) if isinstance(e, Compound) else ()
    return any(_depends(part, x) for part in parts)


@builtin("depends(e, x)", {"depends(sin(x) + y, {x, z}), depends(Int(f(x), x = 0 .. y), x)": "true, false"})
def depends(e: Value, x: Name | Collection) -> bool:
    """Whether a name, or any of a list or set, is free in e. The variable of a definite integral or sum is not."""
    names = x.items if isinstance(x, Collection) else (x,)
    if not all(isinstance(name, Name) for name in names):
        raise QlangError("expected names, but received %1", x)
    return any(_depends(e, name) for name in names)
