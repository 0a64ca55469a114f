"""Whether one type lies within another."""

from __future__ import annotations

from decimal import Decimal

from flint import fmpq

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import List, Range, Set
from qlang.terms.values import FAIL, FALSE, INFINITY, TRUE, Float, I, Indexed, Symbol, Value, inert, is_call, symbol

QUATERNIONS = "carries"
_INTEGERS = {"integer", "posint", "negint", "nonnegint", "nonposint", "even", "odd"}
_SIGNS = {"positive", "negative", "nonnegative", "nonpositive"}
_REALS = _INTEGERS | _SIGNS | {"fraction", "rational", "float", "sfloat", "numeric", "extended_numeric"}
_OTHERS = {"anything", "nothing", "complex", "algebraic", "name", "symbol", "indexed", "string", "list", "set"}
# Each of these takes or refuses whole classes of values, and `_samples` has a member of every class.
_DECIDED = _REALS | _OTHERS


def _samples() -> list[Value]:
    positive = [1, 2, fmpq(1, 2), Float(Decimal("1.5")), INFINITY]
    reals = [0, Float(Decimal("0.0")), *positive, *map(arithmetic.negate, positive), symbol("undefined")]
    numbers = [arithmetic.add(a, arithmetic.multiply(b, I)) for a in reals for b in reals]
    x = symbol("_sample")
    return [*reals, *numbers, x, Indexed(x, (1,)), arithmetic.add(x, 1), "ab", List([x]), Set([x]), Range(1, 2)]


def _is_decided(type_: Value) -> bool:
    if type(type_) is Set:
        return all(map(_is_decided, type_.items))
    if is_call(type_, "complex") and len(type_.arguments) == 1:
        return getattr(type_.arguments[0], "name", "") in _REALS and isinstance(type_.arguments[0], Symbol)
    return type(type_) is Symbol and type_.name in _DECIDED


def _is_hardware(type_: Value) -> bool:
    return type(type_) is Indexed and getattr(type_.base, "name", "") in ("float", "integer", "complex")


def _widened(type_: Value) -> Value:
    """float[8] and its like hold values of the plain type."""
    if type_ is symbol("hfloat"):
        return symbol("float")
    if not _is_hardware(type_):
        return type_
    return inert("complex", symbol("float")) if type_.base.name == "complex" else type_.base


@builtin("subtype(s, t)", {"subtype(posint, rational), subtype(list(numeric), list(integer))": "true, false"})
def subtype(session: Session, inner: Value, outer: Value) -> Value:
    """Whether every value of the type s has the type t, or FAIL where qlang cannot tell."""
    if inner == outer or outer is symbol("anything"):
        return TRUE
    if type(inner) is Set:
        answers = {subtype(session, choice, outer) for choice in inner.items}
        return FALSE if FALSE in answers else FAIL if FAIL in answers else TRUE
    if type(outer) is Set and any(subtype(session, inner, choice) is TRUE for choice in outer.items):
        return TRUE
    if is_call(inner, "list", "set") and len(inner.arguments) == 1:
        if outer is inner.head:
            return TRUE
        if is_call(outer, inner.name) and len(outer.arguments) == 1:
            return subtype(session, inner.arguments[0], outer.arguments[0])
    if _is_hardware(outer) or outer is symbol("hfloat"):
        return FAIL
    inner = _widened(inner)
    if any(session.has_type(value, inner) and not session.has_type(value, outer) for value in _samples()):
        return FALSE
    return TRUE if _is_decided(inner) and _is_decided(outer) else FAIL
