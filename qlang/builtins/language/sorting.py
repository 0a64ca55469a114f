"""Sorting lists, Arrays and Vectors, and the terms of polynomials."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cmp_to_key
from typing import Any

from qlang.runtime.application import index
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError
from qlang.symbolic.rings.coefficients import indeterminates, monomial_order
from qlang.terms.arithmetic import subtract
from qlang.terms.containers import RTable
from qlang.terms.monomials import factors_of
from qlang.terms.nonalgebraic import Equation, Less, List, Set
from qlang.terms.numbers import exact_value
from qlang.terms.numeric import floats
from qlang.terms.ordering import ordered_monomials, sort_key
from qlang.terms.traversal import subterms
from qlang.terms.values import INFINITY, NUMBERS, Float, Indexed, Product, Sum, Symbol, Value, symbol

QUATERNIONS = "carries"
_MONOMIAL_WORDS = ("plex", "tdeg", "ascending", "descending")


def _numeric_key(value: Value) -> tuple[int, Value] | None:
    if type(value) is Float and not value.value.is_finite():
        return None if value.value.is_nan() else (-1 if value.value < 0 else 1, 0)
    if type(value) in NUMBERS:
        return 0, exact_value(value)
    if type(value) is Product and value.monomial is INFINITY:
        return floats.real_sign(value.coefficient) or 0, 0
    return (1, 0) if value is INFINITY else None


def _default_key(value: Value) -> tuple[Any, ...]:
    if (number := _numeric_key(value)) is not None:
        return 0, number
    if type(value) is List:
        return 2, len(value.items), [_default_key(item) for item in value.items]
    return 1, sort_key(value)


def _spelling(value: Value) -> str:
    if (word := word_of(value)) is None:
        raise QlangError("lexorder sorts names and strings, but received %1", value)
    return word


def _by_test(values: Sequence[Value], precedes: Callable[[Value, Value], bool]) -> list[Any]:
    """Asking both ways keeps ties in place, whether or not the test is strict."""
    key = cmp_to_key(lambda a, b: -1 if precedes(a, b) and not precedes(b, a) else 0)
    return [key(value) for value in values]


def _keys(session: Session, values: Sequence[Value], order: Value) -> list[Any]:
    word = order.name if isinstance(order, Symbol) and order is symbol(order.name) else None
    if order is None:
        return list(values) if set(map(type, values)) <= {int} else [_default_key(value) for value in values]
    if word in ("<", "<=", ">", ">=", "numeric"):
        numbers = [_numeric_key(value) for value in values]
        return numbers if None not in numbers else _by_test(values, lambda a, b: _is_less(session, a, b))
    if word in ("lexorder", "string"):
        return [_spelling(value) for value in values]
    if type(order) is Indexed and word_of(order.base) == "lexorder":
        return [_spelling(index(session, value, order.indices)) for value in values]
    if word == "length":
        return [session.call_named("length", value) for value in values]
    if word in ("address", "setorder"):
        return [sort_key(value) for value in values]
    return _by_test(values, lambda a, b: session.is_true(session.call(order, a, b)))


def _is_less(session: Session, a: Value, b: Value) -> bool:
    if type(a) is str or type(b) is str or (sign := floats.real_sign(subtract(a, b))) is None:
        return session.is_true(Less(a, b))
    return sign < 0


def _sort_terms(e: Value, arguments: Sequence[Value], order: Value) -> Value:
    words = [word for argument in arguments if (word := word_of(argument)) in _MONOMIAL_WORDS]
    names = [argument for argument in arguments if word_of(argument) not in _MONOMIAL_WORDS]
    if len(names) + (order is not None) > 1:
        raise QlangError("invalid input: sort does not understand the argument %1", names[-1])
    rank: Callable[[Any], Any] = tuple if "plex" in words else lambda exponents: (sum(exponents), *exponents)
    chosen = indeterminates(e, names[0]) if names else None
    if order is not None:
        chosen, rank = monomial_order(order)
    for part in subterms(e):
        if isinstance(part, Sum):
            variables = indeterminates(part, None) if chosen is None else chosen
            keys = {m: rank(tuple(factors_of(m).get(x, 0) for x in variables)) for m in ordered_monomials(part)}
            part.order = tuple(sorted(keys, key=keys.__getitem__, reverse="ascending" not in words))
    return e


@builtin(
    "sort(L, order, key = f, output = sorted)",
    {
        "sort([3, 1/2, 2]), sort([1, 3, 2], `>`)": "[1/2, 2, 3], [3, 2, 1]",
        "sort([-3, 1, 2], key = abs, output = [sorted, permutation])": "[1, 2, -3], [2, 3, 1]",
        "sort(x^2 + 1 + x, x, ascending)": "1 + x + x^2",
    },
)
def sort(
    session: Session,
    e: Value,
    *how: Value,
    key: Value = None,
    output: Value = None,
    order: Value = None,
    inplace: bool = False,
    subscripts: tuple[Value, ...] = (),
) -> Value:
    """Sort a list, a Vector or a one-dimensional Array; ties keep their order. sort[inplace] changes an rtable itself.

    The order is `<`, `>`, numeric, lexorder, length, or a procedure that says whether its first argument comes first.
    sort(p, x) or sort(p, [x, y], plex, ascending) orders the terms of a polynomial, by default by falling total degree.
    """
    inplace = inplace or any(choice("the index", item, ["inplace"]) for item in subscripts)
    if not isinstance(e, List | RTable):
        if key is not None or output is not None:
            raise QlangError("key and output apply to a list, a Vector or an Array, not to %1", e)
        return e if type(e) is Set and not how else _sort_terms(e, how, order)
    if isinstance(e, RTable) and len(e.bounds) != 1:
        raise QlangError(f"only one dimension can be sorted, but received a {e.describe()}")
    if (how and (type(how[0]) is List or any(word_of(item) in ("plex", "tdeg") for item in how))) or order is not None:
        return _sort_terms(e, how, order)
    method: Value = how[0] if how else None
    if type(method) is Equation and word_of(method.left) in ("strict", "nonstrict"):
        method = method.right
    if len(how) > 1 or type(method) is Equation:
        raise QlangError("sort does not understand the argument %1", how[-1])
    if type(method) is Indexed and word_of(method.base) == "key":
        key, method = method.indices[0], None
    items = list(e.items if isinstance(e, List) else e.data)
    direction = word_of(method)
    method = None if direction in ("ascending", "descending") else method
    keys = _keys(session, items if key is None else [session.call(key, item) for item in items], method)
    places = sorted(range(len(items)), key=keys.__getitem__, reverse=direction in (">", ">=", "descending"))
    result = [items[place] for place in places]
    if isinstance(e, List):
        results: dict[str, Value] = {"sorted": List(result), "permutation": List([place + 1 for place in places])}
    else:
        if inplace:
            if e.readonly:
                raise QlangError("cannot sort a read-only rtable in place")
            e.data[:] = result
        permutation = List([place + e.bounds[0][0] for place in places])
        results = {"sorted": e if inplace else e.with_data(result), "permutation": permutation}
    return tuple(results[name] for name in requested_outputs(output, list(results)))
