"""Int, Sum, Product, Limit and Eval, their values, and how eval treats the names that they bind."""

from __future__ import annotations

from collections.abc import Mapping

from qlang.builtins.calculus.parts import BINDERS, bound_names, depends_on, entrywise, renamed, unknowns_of
from qlang.builtins.language.evaluation import EVAL_RULES, evaluate_at
from qlang.runtime.pending import carried_out
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.nonalgebraic import Collection, Equation
from qlang.terms.values import Compound, Function, Name, Symbol, Value, flatten, inert, names_of, symbol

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


@builtin("value(e)", {"value(Int(x, x = 0 .. 2))": "2", "value(%max(1, 2))": "2"})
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


def _binder_at(session: Session, call: Function, replacements: Mapping[Value, Value]) -> Value:
    if call.head in replacements:
        renamed_call = session.call(replacements[call.head], *call.arguments)
        others = {old: new for old, new in replacements.items() if old is not call.head}
        return evaluate_at(session, renamed_call, others) if others else renamed_call
    body, *places = call.arguments
    bound = bound_names(call)
    if not bound and places and isinstance(places[0], Name) and places[0] in replacements:
        return _indefinite_at(session, call, replacements)
    inner = {old: new for old, new in replacements.items() if not (bound and depends_on(old, *bound))}
    # A bound name that a new value also holds would capture it.
    arriving = names_of(tuple(new for old, new in inner.items() if names_of(old) <= names_of(body)))
    fresh: dict[Value, Value] = {name: _unused(name, arriving | call.names) for name in bound if name in arriving}

    def at_place(place: Value, later: list[Value]) -> Value:
        if isinstance(place, Collection):
            items = list(place.items)
            return place.with_children([at_place(item, items[n + 1 :] + later) for n, item in enumerate(items)])
        if type(place) is not Equation or place.left not in bound:
            return evaluate_at(session, place, inner)
        outer = bound_names(Function(call.head, (body, *later)))
        free = {old: new for old, new in replacements.items() if old not in outer}
        ends = renamed(place.right, {name: fresh[name] for name in outer if name in fresh})
        return Equation(fresh.get(place.left, place.left), evaluate_at(session, ends, free))

    new_places = [at_place(place, places[n + 1 :]) for n, place in enumerate(places)]
    arguments = (evaluate_at(session, renamed(body, fresh), inner), *new_places)
    return call if arguments == call.arguments else session.call(call.head, *arguments)


def _unused(name: Symbol, taken: frozenset[Symbol]) -> Symbol:
    return Symbol(next(text for n in range(len(taken) + 1) if symbol(text := f"{name.name}{n}") not in taken))


def _indefinite_at(session: Session, call: Function, replacements: Mapping[Value, Value]) -> Value:
    """The variable of an antiderivative can take a new name, but takes a value only afterwards."""
    x = call.arguments[1]
    others = {old: new for old, new in replacements.items() if old != x}
    found = evaluate_at(session, call, others) if others else call
    point = replacements[x]
    if type(found) is not Function or found.head is not call.head:
        return evaluate_at(session, found, {x: point})
    if unknowns_of(point) == [point] and not depends_on(found, point):
        return renamed(found, {x: point})
    return inert("Eval", found, Equation(x, point))


EVAL_RULES.update(dict.fromkeys(BINDERS, _binder_at))
