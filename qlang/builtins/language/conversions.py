"""convert. Other modules add the forms that belong to their topics."""

from __future__ import annotations

from qlang.display.linear import as_string, nested_lists
from qlang.display.messages import ordinal
from qlang.runtime import held_products
from qlang.runtime.conversions import CONVERSIONS, conversion
from qlang.runtime.iteration import iterate, unwrap
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Signature, word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.floats import floated, nearest_rationals
from qlang.symbolic.linear.old_arrays import from_old_array
from qlang.symbolic.mapping import exact
from qlang.terms import arithmetic
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.ordering import sort_key
from qlang.terms.values import Indexed, Symbol, Value, flatten, symbol

QUATERNIONS = "carries"


@builtin(
    "convert(e, form, ...)",
    {"convert(<1, j>, list)": "[1, j]", "convert(0.25*x + 0.5j, rational)": "x/4 + j/2"},
)
def convert(session: Session, e: Value, form: Value, *more: Value) -> Value:
    """e in another form, such as list, set, listlist, Matrix, Vector, string, rational, float, `+` or `*`."""
    name = word_of(form.base if type(form) is Indexed else form)
    if name in ("Matrix", "Vector", "Array", "table"):
        return session.call(form, List(e.items) if type(e) is Set else e, *more)
    if session.lookup(own := symbol(f"convert/{name}")) is not None:
        return session.call(own, e, *more)
    if name is None or name not in CONVERSIONS or type(form) is Indexed:
        raise not_implemented("the conversion to %1", form)
    function, quaternions = CONVERSIONS[name]
    positional, named = Signature(function, quaternions).bind(session, (e, *more), own, None)
    return function(*positional, **named)


def _as_rtable(session: Session, e: Value) -> Value:
    """An old array lists its entries by index, not in the order that they were set."""
    value = unwrap(session, e)
    return from_old_array(value, e) if isinstance(value, Table) and value.bounds is not None else value


def _members(session: Session, e: Value) -> tuple[Value, ...]:
    value = _as_rtable(session, e)
    if isinstance(value, Table):
        return flatten([value.entries[key] for key in sorted(value.entries, key=sort_key)])
    return flatten(iterate(session, value))


def _parts(session: Session, e: Value, operator: Value) -> tuple[Value, ...]:
    """With `+` or `*`, the terms or the factors, of which anything else has one."""
    return _members(session, e) if operator is None or session.has_type(e, operator) else (e,)


@conversion("list")
def _list(session: Session, e: Value, operator: Symbol | None = None, *, nested: bool = False) -> Value:
    return _list_of_lists(session, e) if nested else List(_parts(session, e, operator))


@conversion("set")
def _set(session: Session, e: Value, operator: Symbol | None = None) -> Value:
    return Set(_parts(session, e, operator))


@conversion("listlist")
def _list_of_lists(session: Session, e: Value) -> Value:
    value = _as_rtable(session, e)
    if type(value) is List:
        return value
    if not isinstance(value, RTable):
        raise QlangError("cannot convert %1 to a list of lists", e)
    return nested_lists(value.data, value.sizes)


@conversion("+", quaternions="computes")
def _sum(session: Session, e: Value) -> Value:
    return arithmetic.add_all(_members(session, e))


@conversion("*", quaternions="computes")
def _product(session: Session, e: Value) -> Value:
    return held_products.multiply_all(session, _members(session, e))


@conversion("symbol", "name")
def _symbol(e: Value) -> Value:
    return symbol(as_string(e))


@conversion("float", quaternions="computes")
def _float(session: Session, e: Value) -> Value:
    return floated(session, e)


conversion("string", quaternions="carries")(as_string)


@conversion("rational", "fraction", quaternions="computes")
def _rational(e: Value, digits: int | Symbol | None = None) -> Value:
    if isinstance(digits, Symbol) and digits is not symbol("exact"):
        raise QlangError("expected a number of digits or `exact`, but received %1", digits)
    return exact(e) if isinstance(digits, Symbol) else nearest_rationals(e, digits)


@conversion("ordinal")
def _to_ordinal(n: Natural) -> str:
    return ordinal(n)
