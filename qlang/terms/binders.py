"""Which names are free in a term, and which an integral, a sum, a limit, a transform or a RootOf binds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import Collection, Equation, Range
from qlang.terms.values import (
    CONSTANTS,
    FAIL,
    FALSE,
    TRUE,
    Compound,
    Function,
    Indexed,
    PolynomialSum,
    Symbol,
    Value,
    symbol,
)

PLACEHOLDER = symbol("_Z")
# In a list of these, each range lies inside the later ones: Int(f, [x = 0 .. y, y = 0 .. 1]).
_OVER_RANGES = ("int", "Int", "sum", "Sum", "product", "Product")
# All the points of these are taken at once.
_AT_POINTS = ("limit", "Limit", "eval", "Eval")
# The calls whose later arguments `x = ...` bind x in the first.
BINDERS = (*_OVER_RANGES, *_AT_POINTS)
# The calls F(f, t, s) that bind t in f.
TRANSFORMS = ("laplace", "invlaplace")
_NO_VARIABLES = CONSTANTS | {TRUE, FALSE, FAIL}
_NONE: frozenset[Value] = frozenset()


def places_of(call: Function) -> list[Equation]:
    """The equations `x = a .. b` or `x = a` by which a call binds names, innermost first."""
    if call.name not in BINDERS:
        return []
    return [
        item
        for position, argument in enumerate(call.arguments[1:])
        for item in (argument.items if isinstance(argument, Collection) else (argument,))
        # Any other equation is an option, such as epsilon = 0.01.
        if type(item) is Equation and (position == 0 or type(item.right) is Range or call.name in _AT_POINTS)
    ]


def bound_names(call: Function) -> frozenset[Value]:
    """The names that a call binds in its first argument. The variable of an indefinite integral stays free."""
    if call.name == "RootOf":
        return frozenset((PLACEHOLDER,))
    if call.name in TRANSFORMS and len(call.arguments) == 3:
        return frozenset(call.arguments[1:2])
    return frozenset(place.left for place in places_of(call))


def bound_around(call: Function, place: Equation) -> frozenset[Value]:
    """The names that a call binds in the right side of one of its places."""
    places = places_of(call) if call.name in _OVER_RANGES else []
    position = next((n for n, other in enumerate(places) if other is place), len(places))
    return frozenset(outer.left for outer in places[position + 1 :])


def scoped_parts(value: Compound | RTable | tuple[Value, ...]) -> Iterator[tuple[Value, frozenset[Value]]]:
    """The parts that make up the value, each with the names that the value binds in it. Options are no parts."""
    if type(value) is not Function:
        parts = value if isinstance(value, tuple) else value.data if isinstance(value, RTable) else value.children()
        yield from ((part, _NONE) for part in parts)
    elif value.arguments and (bound := bound_names(value)):
        yield value.arguments[0], bound
        yield from ((place.right, bound_around(value, place)) for place in places_of(value))
        if value.name in TRANSFORMS:
            yield value.arguments[2], _NONE
    else:
        yield from ((argument, _NONE) for argument in value.arguments)


class _FreeNames(NamedTuple):
    # An indexed name is one name here.
    whole: frozenset[Value] = _NONE
    # Those in indices, and in heads of calls such as f[n](x).
    inner: frozenset[Value] = _NONE
    # A term that holds an rtable can change, so its names are not kept.
    can_change: bool = False


def _free(value: Value) -> _FreeNames:
    if isinstance(value, Symbol):
        return _FreeNames(value.names)
    if not isinstance(value, Compound):
        return _collected(value) if type(value) is tuple or isinstance(value, RTable) else _FreeNames()
    if (found := value.free) is None:
        found = _free(value.variable) if type(value) is PolynomialSum else _collected(value)
        # An indexed name is among its own names, and must not refer to itself.
        value.free = None if found.can_change or type(value) is Indexed else found
    assert isinstance(found, _FreeNames)
    return found


def _collected(value: Compound | RTable | tuple[Value, ...]) -> _FreeNames:
    whole: set[Value] = set()
    inner: set[Value] = set()
    can_change = isinstance(value, RTable)
    for part, bound in scoped_parts(value.indices if type(value) is Indexed else value):
        found = _free(part)
        whole |= found.whole - bound if bound else found.whole
        inner |= found.inner - bound
        can_change |= found.can_change
    if type(value) is Indexed:
        whole, inner = {value}, whole | inner
    if isinstance(value, Function | Indexed) and isinstance(head := value.children()[0], Compound):
        found = _free(head)
        inner |= found.inner if type(head) is Indexed else found.whole | found.inner
    return _FreeNames(frozenset(whole), frozenset(inner), can_change)


def free_names(value: Value) -> frozenset[Value]:
    """The free names, without constants and the names of functions. `a[n]` is one name, and hides its n."""
    return _free(value).whole - _NO_VARIABLES


def occurs_free(value: Value, name: Value) -> bool:
    """Whether the name is free in the value, if only in an index."""
    found = _free(value)
    return name in found.whole or name in found.inner
