"""Applying a function to the members of a container or the operands of an expression."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qlang.runtime import logic
from qlang.runtime.application import reapply
from qlang.runtime.iteration import iterate, unwrap
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.mapping import map_at
from qlang.terms.arithmetic.substitution import with_operands
from qlang.terms.containers import Array, RTable, Table, Vector
from qlang.terms.nonalgebraic import Collection, List
from qlang.terms.traversal import operands
from qlang.terms.values import (
    FAIL,
    FALSE,
    NULL,
    TRUE,
    UNDEFINED,
    Compound,
    Function,
    Indexed,
    Power,
    Product,
    Sum,
    Value,
    flatten,
    sequence,
    symbol,
)

QUATERNIONS = "carries"
_INPLACE = symbol("inplace")


@builtin("map(f, e, ...)", {"map(q -> q*j, [1, i])": "[j, k]", "map(f, a + b, 2)": "f(a, 2) + f(b, 2)"})
def map_function(session: Session, f: Value, e: Value, *more: Value, subscripts: Value = ()) -> Value:
    """e with f applied to each operand or entry. map[n] maps over the n-th argument, and map[inplace] changes e."""
    positions = [index for index in subscripts if index is not _INPLACE]
    if len(positions) > 1 or any(type(index) is not int for index in positions):
        raise QlangError("map does not understand the index %1", sequence(subscripts))
    position = positions[0] if positions else 1
    result = map_at(session, f, (e, *more), position)
    target = unwrap(session, (e, *more)[position - 1])
    if _INPLACE in subscripts and isinstance(target, RTable):
        target.data[:] = result.data if target.convert is None else list(map(target.convert, result.data))
        return target
    if _INPLACE in subscripts and isinstance(target, Table):
        target.entries.update(result.entries)
        return target
    return result


@builtin("map2(f, a, e, ...)", {"map2(`*`, j, [1, i])": "[j, -k]"})
def map_second(session: Session, f: Value, a: Value, e: Value, *more: Value) -> Value:
    """Like map, with a as the first argument of every call."""
    return map_at(session, f, (a, e, *more), 2)


def _partition(session: Session, f: Value, e: Value, more: Sequence[Value]) -> tuple[Value, Value]:
    e = unwrap(session, e)
    if isinstance(e, Table):
        chosen = {key: session.is_true(session.call(f, entry, *more)) for key, entry in e.entries.items()}
        kept, dropped = (
            Table({k: v for k, v in e.entries.items() if chosen[k] is side}, e.indexing) for side in (True, False)
        )
        return kept, dropped
    is_atom = not isinstance(e, Compound | RTable | str) or isinstance(e, Indexed)
    groups: tuple[list[Value], list[Value]] = ([], [])
    for item in [e] if is_atom else iterate(session, e):
        groups[not session.is_true(session.call(f, item, *more))].append(item)
    kept, dropped = (sequence(group) if is_atom else _container_like(e, group) for group in groups)
    return kept, dropped


def _container_like(model: Value, items: list[Value]) -> Value:
    if isinstance(model, str):
        return "".join(items)
    if isinstance(model, RTable):
        return model.with_data(items) if isinstance(model, Vector) else Array(((1, len(items)),), items)
    if isinstance(model, Collection | Function | Sum | Product) or len(items) == len(operands(model)):
        return with_operands(model, items)
    if not items and type(model) is Power:
        return UNDEFINED
    raise QlangError("selecting some operands of %1 leaves no valid expression", model)


@builtin("select(f, e, ...)", {"select(type, [1, x, 2], integer)": "[1, 2]"})
def select(session: Session, f: Value, e: Value, *more: Value) -> Value:
    """The operands or entries of e for which f is true."""
    return _partition(session, f, e, more)[0]


@builtin("remove(f, e, ...)", {"remove(has, x + y + 1, x)": "y + 1"})
def remove(session: Session, f: Value, e: Value, *more: Value) -> Value:
    """The operands or entries of e for which f is not true."""
    return _partition(session, f, e, more)[1]


@builtin("selectremove(f, e, ...)", {"selectremove(n -> n > 1, {1, 2, 3})": "{2, 3}, {1}"})
def select_remove(session: Session, f: Value, e: Value, *more: Value) -> Value:
    """What select and remove give."""
    return sequence(_partition(session, f, e, more))


def _quantify(session: Session, settles: Value, f: Value, e: Value, more: Sequence[Value]) -> Value:
    result = logic.negation(settles)
    for item in iterate(session, e):
        verdict = logic.truth(session, session.call(f, item, *more))
        if verdict is (settles is TRUE):
            return settles
        result = FAIL if verdict is None else result
    return result


@builtin("andmap(f, e, ...)", {"andmap(type, [1, 2], posint)": "true"})
def for_all(session: Session, f: Value, e: Value, *more: Value) -> Value:
    """Whether f is true for every operand or entry of e."""
    return _quantify(session, FALSE, f, e, more)


@builtin("ormap(f, e, ...)", {"ormap(has, [1, x], y)": "false"})
def for_some(session: Session, f: Value, e: Value, *more: Value) -> Value:
    """Whether f is true for some operand or entry of e."""
    return _quantify(session, TRUE, f, e, more)


@builtin("zip(f, u, v, default)", {"zip(`*`, [i, j], [j, i])": "[k, -k]", "zip(`+`, [1, 2], [5], 0)": "[6, 2]"})
def zip_with(session: Session, f: Value, u: List | RTable, v: List | RTable, default: Value = None) -> Value:
    """f applied to corresponding entries. The longer one is cut, or with a default the shorter one is filled."""
    if isinstance(u, RTable) and len(u.bounds) > 1 and getattr(v, "sizes", None) != u.sizes:
        raise QlangError(f"cannot pair the entries of a {u.describe()} with those of %1", v)
    left, right = (list(side.items if isinstance(side, List) else side.data) for side in (u, v))
    if default is not None:
        left, right = (side + [default] * (max(len(left), len(right)) - len(side)) for side in (left, right))
    results = [session.call(f, a, b) for a, b in zip(left, right, strict=False)]
    if isinstance(u, RTable):
        return u.with_data(results) if len(results) == len(u.data) else _container_like(u, results)
    return List(flatten(results))


def _transform(
    session: Session,
    value: Value,
    type_: Value,
    change: Callable[[Value], Value],
    evaluates: bool,
    flat: bool,
) -> Value:
    def visit(part: Value) -> Value:
        if flat and session.has_type(part, type_):
            return change(part)
        rebuilt = part
        if isinstance(part, RTable):
            rebuilt = part.map(visit)
        elif isinstance(part, Compound):
            old = operands(part)
            new = [visit(item) for item in old]
            if any(a is not b for a, b in zip(old, new, strict=True)):
                rebuilt = reapply(session, with_operands(part, new)) if evaluates else with_operands(part, new)
        elif type(part) is tuple:
            return sequence([visit(item) for item in part])
        return change(rebuilt) if not flat and session.has_type(rebuilt, type_) else rebuilt

    return visit(value)


def _is_flat(subscripts: Value) -> bool:
    if subscripts not in (NULL, (symbol("flat"),)):
        raise QlangError("the only index that is understood is flat, but received %1", sequence(subscripts))
    return bool(subscripts)


@builtin("subsindets(e, t, f, ...)", {"subsindets([x^2, 3], integer, n -> n + 1)": "[x^3, 4]"})
def substitute_by_type(session: Session, e: Value, t: Value, f: Value, *more: Value, subscripts: Value = ()) -> Value:
    """e with f applied to each subterm of type t, innermost first. With the index flat, only to the outermost."""
    return _transform(session, e, t, lambda part: session.call(f, part, *more), False, _is_flat(subscripts))


@builtin("evalindets(e, t, f, ...)", {"evalindets(abs(x), name, n -> -2)": "2"})
def evaluate_by_type(session: Session, e: Value, t: Value, f: Value, *more: Value, subscripts: Value = ()) -> Value:
    """Like subsindets, and the calls that change are evaluated."""
    return _transform(session, e, t, lambda part: session.call(f, part, *more), True, _is_flat(subscripts))
