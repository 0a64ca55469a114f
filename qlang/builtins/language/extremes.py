"""The least and the greatest of some values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qlang.runtime import logic
from qlang.runtime.registry import builtin
from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.containers import RTable
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection
from qlang.terms.ordering import in_set_order
from qlang.terms.traversal import members
from qlang.terms.values import INFINITY, REAL, Value, inert, is_call, sequence, symbol, visible_field_of

QUATERNIONS = "carries"


def _candidates(name: str, values: Sequence[Value]) -> Iterator[Value]:
    for value in values:
        if isinstance(value, Collection | RTable) or is_call(value, name):
            yield from _candidates(name, list(members(value)))
        elif visible_field_of(value) != REAL or not (is_scalar(value) or type(value) is str):
            raise QlangError("only real values can be compared, but received %1", value)
        else:
            yield value


def _extreme(name: str, sign: int, values: Sequence[Value], subscripts: Value) -> Value:
    candidates = list(_candidates(name, values))
    best: list[Value] = []
    for value in candidates:
        orders = [logic.compare(value, other) for other in best]
        if all(order is None or order == sign for order in orders):
            best = [*[other for other, order in zip(best, orders, strict=True) if order is None], value]
    if subscripts:
        if subscripts != (symbol("index"),) or len(best) != 1:
            raise QlangError(
                f"{name}[%1] needs the index `index`, and values that can be compared", sequence(subscripts)
            )
        return candidates.index(best[0]) + 1
    if len(best) > 1:
        return inert(name, *in_set_order(best))
    return best[0] if best else arithmetic.scale(-sign, INFINITY)


@builtin("max(a, b, ...)", {"max(1, [sqrt(5), 2])": "sqrt(5)", "max(x, 1, 2)": "max(2, x)"})
def maximum(*values: Value, subscripts: Value = ()) -> Value:
    """The greatest of the values, looking inside containers. max[index] gives its position."""
    return _extreme("max", 1, values, subscripts)


@builtin("min(a, b, ...)", {"min(3, 1/2, 0.75)": "1/2"})
def minimum(*values: Value, subscripts: Value = ()) -> Value:
    """The least of the values, looking inside containers. min[index] gives its position."""
    return _extreme("min", -1, values, subscripts)
