"""Immutable terms that are not algebraic: lists, sets, relations, ranges and logical forms."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Self

from qlang.terms import ordering
from qlang.terms.values import Compound, Value, flatten


class Collection(Compound):
    """A list or a set. No item may be a sequence: see `flatten`."""

    def __init__(self, items: Iterable[Value] = ()) -> None:
        self.items = tuple(items)

    def children(self) -> Sequence[Value]:
        return self.items

    def with_children(self, children: Sequence[Value]) -> Self:
        return type(self)(flatten(children))


class List(Collection):
    """`[a, b]`. Unlike a set, it is added and scaled item by item."""

    scalar = False


class Set(Collection):
    """`{a, b}`. Its items are distinct, and sorted by `ordering.sort_key`."""

    def __init__(self, items: Iterable[Value] = ()) -> None:
        self.items = ordering.in_set_order(set(items))

    @cached_property
    def members(self) -> frozenset[Value]:
        return frozenset(self.items)

    def key(self) -> Hashable:
        return self.members


class Pair(Compound):
    """An infix form with two sides, either of which may be a sequence."""

    operator: str

    def __init__(self, left: Value, right: Value) -> None:
        self.left = left
        self.right = right

    def children(self) -> Sequence[Value]:
        return self.left, self.right

    def with_children(self, children: Sequence[Value]) -> Value:
        return type(self)(*children)


class Relation(Pair):
    """An equation or an inequality. Arithmetic applies to both of its sides."""

    scalar = False


class Equation(Relation):
    """`a = b`, which is also the form of an option and of a substitution."""

    operator = "="


class Unequal(Relation):
    """`a <> b`, not yet decided."""

    operator = "<>"


class Less(Relation):
    """`a < b`, which is also how `b > a` is stored."""

    operator = "<"


class LessEqual(Relation):
    """`a <= b`, which is also how `b >= a` is stored."""

    operator = "<="


class Range(Pair):
    """An end that was left out is NULL."""

    operator = ".."


class Typed(Pair):
    """`a::t`, not yet checked."""

    operator = "::"


def pair(operator: str, left: Value, right: Value) -> Pair:
    """The term for an infix operator. `>` and `>=` become `<` and `<=` with the sides exchanged."""
    if operator in (">", ">="):
        return PAIRS[operator.replace(">", "<")](right, left)
    return PAIRS[operator](left, right)


PAIRS = {kind.operator: kind for kind in (Equation, Unequal, Less, LessEqual, Range, Typed)}


class Logical(Compound):
    """`and`, `or`, `xor`, `implies` or `not`, with operands that are not decided yet."""

    def __init__(self, operator: str, operands: tuple[Value, ...]) -> None:
        self.operator = operator
        self.operands = operands

    def children(self) -> Sequence[Value]:
        return self.operands

    def with_children(self, children: Sequence[Value]) -> Value:
        return Logical(self.operator, tuple(children))

    def key(self) -> Hashable:
        return self.operator, self.operands
