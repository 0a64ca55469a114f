"""Joining names, strings and integers into new global names or strings."""

from __future__ import annotations

from qlang.runtime.signatures import word_of
from qlang.support.limits import check_size
from qlang.terms.nonalgebraic import Range
from qlang.terms.numbers import integer_text
from qlang.terms.values import NULL, Value, inert, items_of, sequence, symbol


def range_members(span: Range) -> list[Value] | None:
    """The members of a range of integers or of characters."""
    low, high = span.left, span.right
    if type(low) is int and type(high) is int:
        check_size("entries", high - low)
        return list(range(low, high + 1))
    if type(low) is str and type(high) is str and len(low) == len(high) == 1:
        return [chr(code) for code in range(ord(low), ord(high) + 1)]
    return None


def concatenate(left: Value, right: Value) -> Value:
    """A sequence or a range on the right gives a sequence."""
    if right == NULL:
        return left
    rights = [part for item in items_of(right) for part in _parts(item)]
    check_size("entries", len(items_of(left)) * len(rights))
    return sequence([_joined(first, second) for first in items_of(left) for second in rights])


def _parts(value: Value) -> list[Value]:
    found = range_members(value) if type(value) is Range else None
    return [value] if found is None else found


def _joined(left: Value, right: Value) -> Value:
    first, second = (integer_text(part) if type(part) is int else word_of(part) for part in (left, right))
    if first is None or second is None:
        return inert("||", left, right)
    check_size("characters", len(first) + len(second))
    return first + second if type(left) is str else symbol(first + second)
