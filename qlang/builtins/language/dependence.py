"""Whether an expression varies with a name."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.support.errors import QlangError
from qlang.terms.binders import occurs_free
from qlang.terms.nonalgebraic import Collection
from qlang.terms.values import Name, Value

QUATERNIONS = "carries"


@builtin("depends(e, x)", {"depends(sin(x) + y, {x, z}), depends(Int(f(x), x = 0 .. y), x)": "true, false"})
def depends(e: Value, x: Name | Collection) -> bool:
    """Whether a name, or any of a list or set, is free in e. The variable of a definite integral or sum is not."""
    names = x.items if isinstance(x, Collection) else (x,)
    if not all(isinstance(name, Name) for name in names):
        raise QlangError("expected names, but received %1", x)
    return any(occurs_free(e, name) for name in names)
