"""Expressions defined by cases."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from functools import partial, reduce

from qlang.runtime import logic
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import EVAL_RULES, evaluate_at
from qlang.symbolic.floats import FLOAT_RULES, floated
from qlang.symbolic.functions.table import sign_of
from qlang.terms import arithmetic
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Equation, Less, Logical, Relation, Typed, Unequal
from qlang.terms.numeric import floats
from qlang.terms.values import FAIL, FALSE, TRUE, Function, Name, Value, inert, is_call, items_of

Lazy = Callable[[], Value]


def _decide_relation(relation: Relation) -> Value:
    left, right = relation.left, relation.right
    if not (is_scalar(left) and is_scalar(right)):
        return logic.decide(relation.operator, left, right) or relation
    difference = 0 if left == right else arithmetic.subtract(left, right)
    sign = sign_of(difference)
    if sign is None and floats.is_constant(difference):
        sign = 0 if is_zero_value(difference) else 1 if isinstance(relation, Equation | Unequal) else None
    if sign is None:
        return relation
    if isinstance(relation, Equation | Unequal):
        return logic.boolean((sign == 0) == (type(relation) is Equation))
    return logic.boolean(sign < 0 or (sign == 0 and type(relation) is not Less))


def decided(session: Session, condition: Value) -> Value:
    """true, false, or what is left of the condition. Unlike evalb, it leaves x = 0 open."""
    if isinstance(condition, Relation):
        return _decide_relation(condition)
    if is_call(condition, "And", "Or", "Not"):
        parts = [decided(session, part) for part in condition.arguments]
        if condition.name == "Not":
            return logic.negation(*parts) if logic.is_truth_value(parts[0]) else inert("Not", *parts)
        settles, neutral = (FALSE, TRUE) if condition.name == "And" else (TRUE, FALSE)
        rest = [part for part in parts if part is not neutral] or [neutral]
        return settles if settles in rest else rest[0] if len(rest) == 1 else inert(condition.name, *rest)
    if type(condition) is Logical:
        parts = [decided(session, part) for part in condition.children()]
        if condition.operator == "not":
            return logic.negation(*parts)
        result = reduce(partial(logic.connect, condition.operator), parts)
        # Evaluating `x = 0 or x = 1` again would make it false.
        has_equation = any(isinstance(part, Equation | Unequal) for part in parts)
        inert_form = type(result) is Logical and has_equation and condition.operator in ("and", "or")
        return inert(condition.operator.title(), *parts) if inert_form else result
    if not isinstance(condition, Name | Function | Typed):
        raise QlangError("expected a condition, but received %1", condition)
    if type(condition) is Typed and not floats.is_constant(condition.left):
        return condition
    return logic.evalb(session, condition)


def _constant(value: Value) -> Lazy:
    return lambda: value


def choose(session: Session, arguments: Iterable[Lazy]) -> Value:
    """The value of piecewise. A branch whose condition is false is never evaluated."""
    waiting = deque(arguments)

    def take() -> Value | None:
        while waiting:
            if items := items_of(waiting.popleft()()):
                waiting.extendleft(map(_constant, reversed(items[1:])))
                return items[0]
        return None

    kept: list[Value] = []
    otherwise = None
    while otherwise is None and (item := take()) is not None:
        if not waiting:
            otherwise = item
        elif (condition := decided(session, item)) is TRUE:
            otherwise = take()
        elif condition is FALSE or condition is FAIL:
            waiting.popleft()
        elif (branch := take()) is not None:
            kept += [condition, branch]
    if all(branch == (0 if otherwise is None else otherwise) for branch in kept[1::2]):
        return 0 if otherwise is None else otherwise
    return inert("piecewise", *kept, *([] if otherwise is None else [otherwise]))


def _condition_at(session: Session, condition: Value, replacements: Mapping[Value, Value]) -> Value:
    if type(condition) is Logical:
        return condition.with_children([_condition_at(session, part, replacements) for part in condition.children()])
    return evaluate_at(session, condition, replacements)


def _piecewise_at(session: Session, call: Function, replacements: Mapping[Value, Value]) -> Value:
    return choose(session, [partial(_condition_at, session, item, replacements) for item in call.arguments])


def branch_at(session: Session, call: Function, replacements: Mapping[Value, Value]) -> Value | None:
    """The branch that applies at a point, not evaluated there; None if that cannot be decided."""
    for condition, branch in zip(call.arguments[::2], call.arguments[1::2], strict=False):
        if (verdict := decided(session, _condition_at(session, condition, replacements))) is not FALSE:
            return branch if verdict is TRUE else None
    return call.arguments[-1] if len(call.arguments) % 2 else 0


def map_branches(session: Session, call: Function, change: Callable[[Value], Value]) -> Value:
    """The piecewise call with each value changed and the conditions kept."""
    last = len(call.arguments) - 1
    items = [change(item) if n % 2 or n == last else item for n, item in enumerate(call.arguments)]
    return choose(session, map(_constant, items))


EVAL_RULES["piecewise"] = _piecewise_at
FLOAT_RULES["piecewise"] = lambda session, call: map_branches(session, call, partial(floated, session))
