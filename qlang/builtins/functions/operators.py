"""Functions made from expressions."""

from __future__ import annotations

from qlang.runtime.objects.constructions import maker
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.support.errors import QlangError
from qlang.symbolic.functions.operators import Operator
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.nonalgebraic import List, Typed
from qlang.terms.values import Indexed, Name, Symbol, Value, flatten, names_of, sequence

QUATERNIONS = "carries"


@maker("arrow of unapply")
def _arrow(declared: List, body: List) -> Value:
    names = [item.left if type(item) is Typed else item for item in declared.items]
    types = {position: item.right for position, item in enumerate(declared.items) if type(item) is Typed}
    if not all(isinstance(name, Symbol) for name in names):
        raise QlangError("variables must be unique and of type name, but received %1", declared)
    return Operator(names, sequence(body.items), types)


@builtin("unapply(e, x, ...)", {"f := unapply(x^2 + y, x, y): f(3, j)": "9 + j", "unapply(x^2, x)": "x -> x^2"})
def unapply(e: Value, *variables: Value) -> Value:
    """The function of the variables, which may be given as a list, whose value is e as it is now."""
    declared = flatten(map(listed, variables))
    names = [item.left if type(item) is Typed else item for item in declared]
    if not all(isinstance(name, Name) for name in names) or len(set(names)) < len(names):
        raise QlangError("variables must be unique and of type name, but received %1", declared)
    taken = {name.name for name in names_of((e, *names))}
    renamed: dict[Value, Value] = {}
    for position, name in enumerate(names, start=1):
        if type(name) is Indexed:
            spelling = f"{getattr(name.base, 'name', 'x')}_{position}"
            renamed[name] = Symbol(spelling + "_" * (spelling in taken))
    types = {position: item.right for position, item in enumerate(declared) if type(item) is Typed}
    return Operator([renamed.get(name, name) for name in names], substitute(e, renamed), types)
