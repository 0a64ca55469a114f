"""RandomTools: random values of a described flavour."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from qlang.runtime.logic import boolean
from qlang.runtime.objects.constructions import maker, with_construction
from qlang.runtime.objects.native import procedure_of
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Positive, Signature, Word
from qlang.runtime.state.randomness import RandomState, numeric_ends
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.floats import working_digits
from qlang.terms.nonalgebraic import Collection, List, Range, Set
from qlang.terms.numbers import current_digits, to_float
from qlang.terms.values import Function, Symbol, Value, flatten, symbol

QUATERNIONS = "carries"
_WIDEST = 499999999994


def _integer(session: Session, *, range_: Range | None = None) -> Value:
    low, high = numeric_ends(range_ or Range(-_WIDEST, _WIDEST))
    if not (type(low) is type(high) is int):
        raise QlangError("expected a range of integers, but received %1", range_)
    return session.state(RandomState).between(low, high)


def _positive(session: Session, *, range_: Positive = _WIDEST) -> Value:
    return session.state(RandomState).between(1, range_)


def _natural(session: Session, *, range_: Natural = _WIDEST) -> Value:
    return session.state(RandomState).between(0, range_)


def _float(
    session: Session, *, range_: Range | None = None, digits: Positive | None = None, method: Word = "uniform"
) -> Value:
    if method != "uniform":
        raise not_implemented("the method %1", method)
    with working_digits(session, digits or current_digits()):
        return to_float(session.state(RandomState).float_between(*numeric_ends(range_ or Range(0, 1))))


def _truth(session: Session) -> Value:
    return boolean(session.state(RandomState).below(2))


def _member(session: Session, items: Collection) -> Value:
    if not items.items:
        raise QlangError("there is nothing to choose from")
    return items.items[session.state(RandomState).below(len(items.items))]


def _list(session: Session, flavour: Value, count: Natural) -> List:
    check_size("entries", count)
    return List(flatten([_drawn(session, flavour) for _ in range(count)]))


def _set(session: Session, flavour: Value, count: Natural) -> Value:
    return Set(_list(session, flavour, count).items)


def _nested(session: Session, flavour: Value, rows: Natural, columns: Natural | None = None) -> Value:
    check_size("entries", rows * (width := rows if columns is None else columns))
    return List([_list(session, flavour, width) for _ in range(rows)])


def _identical(value: Value) -> Value:
    return value


_FLAVOURS: dict[str, Callable[..., Value]] = {
    "integer": _integer,
    "posint": _positive,
    "nonnegint": _natural,
    "float": _float,
    "truefalse": _truth,
    "choose": _member,
    "list": _list,
    "set": _set,
    "listlist": _nested,
    "identical": _identical,
}
_signature = cache(partial(Signature, quaternions="carries"))


def _drawn(session: Session, flavour: Value) -> Value:
    if isinstance(flavour, Collection):
        return flavour.with_children([_drawn(session, item) for item in flavour.items])
    name = flavour.name if isinstance(flavour, Function | Symbol) else ""
    if name not in _FLAVOURS:
        raise not_implemented("the flavour %1", flavour, hint=f"the flavours are {', '.join(_FLAVOURS)}")
    arguments = flavour.arguments if isinstance(flavour, Function) else ()
    positional, named = _signature(_FLAVOURS[name]).bind(session, arguments, symbol(name), None)
    return _FLAVOURS[name](*positional, **named)


@maker("RandomTools:-Generate")
@builtin(
    "RandomTools:-Generate(flavour, makeproc)", {"RandomTools:-Generate(list(integer(range = 1 .. 6), 3))": "[5, 2, 5]"}
)
def generate(session: Session, flavour: Value, *, makeproc: bool = False) -> Value:
    """A random value, or with makeproc a procedure that draws them.

    The flavours are integer(range = a .. b), posint(range = n), nonnegint(range = n), float(range = a .. b,
    digits = n), which is uniform, truefalse, choose(items), identical(e), list(flavour, n), set(flavour, n),
    listlist(flavour, m, n), and lists or sets of flavours.
    """

    def draw(session: Session, *ignored: Value) -> Value:
        return _drawn(session, flavour)

    if not makeproc:
        return draw(session)
    return with_construction(procedure_of("Generate", draw), "RandomTools:-Generate", flavour, symbol("makeproc"))


@builtin(
    "RandomTools:-MersenneTwister:-GenerateInteger(range = a .. b)",
    {"RandomTools:-MersenneTwister:-GenerateInteger(range = 1 .. 6)": "5"},
)
def generate_integer(session: Session, *, range_: Positive | Range = 10**12) -> Value:
    """A random integer from a .. b. `range = n` means 0 .. n - 1."""
    return _integer(session, range_=Range(0, range_ - 1) if isinstance(range_, int) else range_)


@builtin(
    "RandomTools:-MersenneTwister:-GenerateFloat(digits = n)",
    {"floor(RandomTools:-MersenneTwister:-GenerateFloat())": "0"},
)
def generate_float(session: Session, *, digits: Positive | None = None) -> Value:
    """A random float from 0 to 1."""
    return _float(session, digits=digits)
