"""The series of a term at a point, to the order asked for."""

from __future__ import annotations

from math import ceil, inf

from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError
from qlang.support.limits import check_size
from qlang.symbolic.functions.table import call
from qlang.symbolic.series.expander import LOGARITHM, Expander
from qlang.symbolic.series.truncated import Order, TooFewTerms, Truncated, from_exponent
from qlang.terms.arithmetic import multiply
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import Collection
from qlang.terms.values import INFINITY, Value, is_call, symbol

_ATTEMPTS = 6


def wanted_order(session: Session, n: Value) -> Order:
    """The order that the user gave, checked, or the value of Order if n is None."""
    n = session.evaluate(symbol("Order")) if n is None else n
    if n is INFINITY:
        return inf
    if type(n) is not int or n < 0:
        raise QlangError("the order of a series must be a nonnegative integer, but received %1", n)
    check_size("order of a series", n)
    return n


def _expanded(
    session: Session, e: Value, variable: Value, point: Value, order: Order, leading: bool = False
) -> Truncated:
    """Below the order, or as far as the O terms inside e allow."""
    length, reached = max(order, 1), None
    for _ in range(_ATTEMPTS):
        try:
            result = Expander(session, variable, point, length).of(e)
            if leading and result.valuation != inf:
                result.leading()
        except TooFewTerms:
            length = 2 * length + 2
            continue
        if leading or result.order >= order or result.order == reached:
            return result if leading else result.cut(order)
        length, reached = length + ceil(order - result.order), result.order
        check_size("order of a series", int(length - order))
    raise UnsupportedError("cannot find the series of %1: its terms cancel as far as they were computed", e)


def series_at(session: Session, e: Value, variable: Value, point: Value, n: Value) -> Value:
    """The series of e below the order n, or below Order if n is None. Of leadterm(e), only the first term."""
    if isinstance(e, RTable | Collection | str):
        raise QlangError("expected an algebraic expression, but received %1", e, hint="use map for a container")
    if is_call(e, "leadterm"):
        result = _expanded(session, e.arguments[0], variable, point, wanted_order(session, n), leading=True)
        result = Truncated(dict(list(result.terms.items())[:1]))
    else:
        result = _expanded(session, e, variable, point, wanted_order(session, n))
    return 0 if result.valuation == inf else _as_series(result, variable, point)


def _as_series(result: Truncated, variable: Value, point: Value) -> Series:
    logarithm = {LOGARITHM: call("ln", Series(variable, point, {}, None).base)}
    if point is INFINITY:
        logarithm[LOGARITHM] = multiply(-1, call("ln", variable))
    terms = {from_exponent(n): substitute(c, logarithm) for n, c in result.terms.items()}
    return Series(variable, point, terms, None if result.order == inf else from_exponent(result.order))
