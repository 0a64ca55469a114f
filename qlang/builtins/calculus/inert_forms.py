"""Int, Sum, Product, Limit and Eval, their values, and how eval treats the names that they bind."""

from __future__ import annotations

from qlang.runtime.pending import carried_out
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.symbolic.mapping import entrywise
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.values import Compound, Function, Name, Value, flatten, inert, symbol

QUATERNIONS = "carries"
_ACTIVE = {name: name.lower() for name in ("Int", "Sum", "Product", "Limit", "Eval", "Diff", "Normal", "Expand")}


@builtin("Int(f, x = a .. b)", {"Int(x, x = 0 .. 2)": "Int(x, x = 0 .. 2)"})
def inert_integral(f: Value, x: Value, *rest: Value) -> Value:
    """An integral that is not carried out. value finds it exactly, and evalf numerically."""
    return inert("Int", f, x, *rest)


@builtin("Sum(f, k = a .. b)", {"value(Sum(n, n = 1 .. 4))": "10"})
def inert_sum(f: Value, k: Value) -> Value:
    """A sum that is not carried out until value or evalf asks."""
    return inert("Sum", f, k)


@builtin("Product(f, k = a .. b)", {"value(Product(n, n = 1 .. 4))": "24"})
def inert_product(f: Value, k: Value) -> Value:
    """A product that is not carried out until value or evalf asks."""
    return inert("Product", f, k)


@builtin("Limit(f, x = a)", {"value(Limit(x + 1, x = 2))": "3"})
def inert_limit(f: Value, x: Value, *side: Value) -> Value:
    """A limit that is not taken until value or evalf asks."""
    return inert("Limit", f, x, *side)


@builtin("Eval(e, x = a)", {"value(Eval(x^2, x = 3))": "9"})
def inert_evaluation(e: Value, x: Value) -> Value:
    """An evaluation that waits for value or mod."""
    return inert("Eval", e, x)


@builtin("value(e)", {"value(Int(x, x = 0 .. 2))": "2", "value(%max(1, 2))": "2"}, quaternions="computes")
def value(session: Session, e: Value) -> Value:
    """e with its inert calls carried out: Int, Sum, Product, Limit, Diff, Eval and any %f."""

    def visit(part: Value) -> Value:
        if type(part) is not Function:
            return map_parts(part, visit) if isinstance(part, Compound) and not isinstance(part, Name) else part
        active = part.name[1:] if part.name.startswith("%") else _ACTIVE.get(part.name)
        arguments = flatten(entrywise(session, argument, visit) for argument in part.arguments)
        if active:
            return session.call(symbol(active), *arguments)
        return part if arguments == part.arguments else session.call(part.head, *arguments)

    return entrywise(session, carried_out(session, e), visit)
