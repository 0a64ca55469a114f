"""Matching expressions against patterns, in which `name::type` stands for any value of that type."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import Equation, Typed
from qlang.terms.traversal import operands, subterms
from qlang.terms.values import Power, Product, Sum, Value, has_j_or_k, is_call

Matches = dict[Value, Value]

MOST_PASSES = 1000


def _has_variable(pattern: Value) -> bool:
    return any(type(part) is Typed for part in subterms(pattern))


def matches(session: Session, pattern: Value, value: Value, known: Matches) -> Iterator[Matches]:
    """Every way to give the pattern's names values that turn it into this value."""
    if type(pattern) is Typed:
        if known.get(pattern.left, value) == value and session.has_type(value, pattern.right):
            yield known | {pattern.left: value}
    elif is_call(pattern, "conditional"):
        for found in matches(session, pattern.arguments[0], value, known):
            if _holds(session, evaluate_at(session, pattern.arguments[1], found)):
                yield found
    elif not _has_variable(pattern):
        if pattern == value:
            yield known
    elif isinstance(pattern, Sum | Product):
        parts = operands(value) if isinstance(value, Sum if isinstance(pattern, Sum) else Product) else (value,)
        wanted = sorted(operands(pattern), key=lambda part: (type(part) is Typed, _has_variable(part)))
        if isinstance(pattern, Sum) or not has_j_or_k(value):
            yield from _in_any_order(session, wanted, parts, known, isinstance(pattern, Sum))
    elif type(pattern) is Power and type(value) is not Power:
        yield from _in_order(session, pattern.children(), (value, 1), known)
    elif type(value) is type(pattern):
        yield from _in_order(session, pattern.children(), value.children(), known)


def _holds(session: Session, condition: Value) -> bool:
    if is_call(condition, "_type"):
        return session.has_type(*condition.arguments)
    try:
        return session.is_true(condition)
    except QlangError:
        return False


def _in_order(
    session: Session, patterns: Sequence[Value], values: Sequence[Value], known: Matches
) -> Iterator[Matches]:
    if len(patterns) == len(values) == 0:
        yield known
    elif len(patterns) == len(values):
        for found in matches(session, patterns[0], values[0], known):
            yield from _in_order(session, patterns[1:], values[1:], found)


def _in_any_order(
    session: Session, patterns: Sequence[Value], parts: Sequence[Value], known: Matches, adds: bool
) -> Iterator[Matches]:
    """Each pattern takes some of the terms or factors. One that takes none matches 0 or 1."""
    join = arithmetic.add_all if adds else arithmetic.multiply_all
    if len(patterns) == 1:
        yield from matches(session, patterns[0], join(parts), known)
        return
    for size in (*range(1, len(parts) + 1), 0) if type(patterns[0]) is Typed else (1,):
        for taken in combinations(range(len(parts)), size):
            rest = [part for position, part in enumerate(parts) if position not in taken]
            for found in matches(session, patterns[0], join([parts[position] for position in taken]), known):
                yield from _in_any_order(session, patterns[1:], rest, found, adds)


def rewritten(session: Session, rules: Sequence[Equation], value: Value) -> Value | None:
    """By the first rule that matches the whole value and changes it."""
    for rule in rules:
        for found in matches(session, rule.left, value, {}):
            if (result := session.evaluate(evaluate_at(session, rule.right, found))) != value:
                return result
    return None
