"""How `eval` treats the names that integrals, sums, limits and the like bind."""

from __future__ import annotations

from collections.abc import Mapping

from qlang.runtime.session import Session
from qlang.symbolic.evaluation import EVAL_RULES, evaluate_at
from qlang.symbolic.inspection import depends_on, unknowns_of
from qlang.symbolic.mapping import renamed
from qlang.terms.binders import BINDERS, TRANSFORMS, bound_around, bound_names, scoped_parts
from qlang.terms.nonalgebraic import Collection, Equation
from qlang.terms.values import Function, Name, Symbol, Value, inert, names_of, symbol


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
    captured = {name for old, new in replacements.items() for name in _binders_around(call, old) & names_of(new)}
    taken = call.names | names_of(tuple(replacements.values()))
    fresh: dict[Value, Value] = {name: _unused(name, taken) for name in captured}

    def at_place(place: Value) -> Value:
        if isinstance(place, Collection):
            return place.with_children([at_place(item) for item in place.items])
        if type(place) is not Equation or place.left not in bound:
            return evaluate_at(session, place, inner)
        outer = bound_around(call, place)
        free = {old: new for old, new in replacements.items() if old not in outer}
        ends = renamed(place.right, {name: fresh[name] for name in outer if name in fresh})
        return Equation(fresh.get(place.left, place.left), evaluate_at(session, ends, free))

    if call.name in TRANSFORMS and bound:
        places = [fresh.get(places[0], places[0]), evaluate_at(session, places[1], replacements)]
    else:
        places = [at_place(place) for place in places]
    arguments = (evaluate_at(session, renamed(body, fresh), inner), *places)
    return call if arguments == call.arguments else session.call(call.head, *arguments)


def _binders_around(call: Function, old: Value) -> set[Value]:
    """The names that the call binds in the parts where `old` may be replaced."""
    reached = [bound for part, bound in scoped_parts(call) if names_of(old) <= names_of(part)]
    return {name for bound in reached if not depends_on(old, *bound) for name in bound}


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


# An `eval` that stayed unevaluated has a rule of its own, beside the derivatives that it holds.
EVAL_RULES.update({name: _binder_at for name in (*BINDERS, *TRANSFORMS) if name != "eval"})
