"""Maple's `type`: simple types by name, and the structured types built from them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from qlang.runtime.callables import Applicable
from qlang.runtime.modules import Module
from qlang.support.catalogue import Catalogue
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import List, Logical, Pair, Set
from qlang.terms.traversal import operands
from qlang.terms.values import (
    LITERALS,
    Function,
    Indexed,
    Power,
    Product,
    Quoted,
    Sum,
    Symbol,
    Unit,
    Value,
    items_of,
    symbol,
)

if TYPE_CHECKING:
    from qlang.runtime.session import Session


Test = TypeVar("Test", bound=Callable[..., bool])

# `test(session, value)` for a bare name, and `test(session, value, *parameters)` for `name(parameters)`.
SIMPLE_TYPES: Catalogue[Callable[[Session, Value], bool]] = Catalogue("simple types")
STRUCTURED_TYPES: Catalogue[Callable[..., bool]] = Catalogue("structured types")


def structured_type(*names: str) -> Callable[[Test], Test]:
    """Registers `test(session, value, *parameters)` as the type `name(parameters)`, for each name."""

    def register(test: Test) -> Test:
        STRUCTURED_TYPES.update(dict.fromkeys(names, test))
        return test

    return register


class UserTypes(dict[str, Value]):
    """What TypeTools:-AddType defined."""


def has_type(session: Session, value: Value, type_: Value) -> bool:
    """`type(value, type_)`. Raises QlangError if there is no such type."""
    if isinstance(type_, Symbol):
        if type(type_) is Symbol and (test := SIMPLE_TYPES.get(type_.name)) is not None:
            return test(session, value)
        return _has_named_type(session, value, type_, ())
    if type(type_) is Set:
        return any(has_type(session, value, choice) for choice in type_.items)
    if type(type_) is Function:
        return _has_function_type(session, value, type_)
    if type(type_) in LITERALS or type(type_) is Unit:
        return bool(value == type_)
    if type(type_) is Quoted:
        return type(value) is Quoted and has_type(session, value.body, type_.body)
    if isinstance(type_, Module):
        return isinstance(value, Module) and (value is type_ or type_ in value.ancestors)
    if type(type_) is Indexed:
        return _has_indexed_type(session, value, type_)
    if type(type_) is tuple:
        return _all_match(session, items_of(value), type_)
    if isinstance(type_, List | Pair | Power | Logical | Sum | Product):
        same_kind = isinstance(value, type(type_)) and getattr(value, "operator", "") == getattr(type_, "operator", "")
        return same_kind and _all_match(session, operands(value), operands(type_))
    raise QlangError("type %1 does not exist", type_)


def _all_match(session: Session, values: tuple[Value, ...], types: tuple[Value, ...]) -> bool:
    return len(values) == len(types) and all(has_type(session, v, t) for v, t in zip(values, types, strict=True))


def user_definition(session: Session, name: str) -> Value | None:
    """What AddType or an assignment to `type/name` defined, or None."""
    return session.state(UserTypes).get(name) or session.lookup(symbol(f"type/{name}"))


def _has_named_type(session: Session, value: Value, name: Symbol, parameters: tuple[Value, ...]) -> bool:
    definition = user_definition(session, name.name)
    if definition is not None:
        if isinstance(session.resolve(definition), Applicable) and getattr(definition, "name", "") not in SIMPLE_TYPES:
            return session.is_true(session.call(definition, *items_of(value), *parameters))
        return has_type(session, value, definition)
    found = session.resolve(name)
    if isinstance(found, Module):
        if (method := found.method("ModuleType")) is not None and has_type(session, value, found):
            return session.is_true(session.call(method, value, found, *parameters))
        return has_type(session, value, found)
    if name.name in SIMPLE_TYPES:
        return SIMPLE_TYPES[name.name](session, value)
    if found is name or isinstance(found, Applicable):
        raise QlangError("type `%1` does not exist", name)
    return has_type(session, value, found)


def _has_function_type(session: Session, value: Value, type_: Function) -> bool:
    if (test := STRUCTURED_TYPES.get(type_.name)) is not None:
        return test(session, value, *type_.arguments)
    if isinstance(type_.head, Symbol) and (
        user_definition(session, type_.name) is not None or isinstance(session.resolve(type_.head), Module)
    ):
        return _has_named_type(session, value, type_.head, type_.arguments)
    if type(type_.head) is Indexed and getattr(type_.head.base, "name", "") == "Vector":
        return has_type(session, value, type_.head) and STRUCTURED_TYPES["Vector"](session, value, *type_.arguments)
    if type_.name in SIMPLE_TYPES:
        raise QlangError("the type %1 takes no parameters", type_.head)
    return (
        type(value) is Function and value.head == type_.head and _all_match(session, value.arguments, type_.arguments)
    )


def _has_indexed_type(session: Session, value: Value, type_: Indexed) -> bool:
    if getattr(type_.base, "name", "") == "Vector" and len(type_.indices) == 1:
        return SIMPLE_TYPES["Vector"](session, value) and value.is_row == (type_.indices[0] is symbol("row"))
    return (
        type(value) is Indexed
        and has_type(session, value.base, type_.base)
        and _all_match(session, value.indices, type_.indices)
    )
