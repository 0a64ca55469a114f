"""The series of a term at a point, to the order asked for."""

from __future__ import annotations

from collections.abc import Mapping
from math import ceil, inf

from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.table import call
from qlang.symbolic.series.expander import LOGARITHM, Expander
from qlang.symbolic.series.truncated import Order, TooFewTerms, Truncated, from_exponent
from qlang.terms.arithmetic import add, multiply, real_domains
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.binders import occurs_free
from qlang.terms.containers import RTable
from qlang.terms.monomials import terms_of
from qlang.terms.nonalgebraic import Collection, Equation
from qlang.terms.numbers import fraction
from qlang.terms.values import INFINITY, Value, has_j_or_k, is_call, names_of, symbol

_ATTEMPTS = 6
_FAR = 10**12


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


def require_real_near(session: Session, e: Value, places: Mapping[Value, Value]) -> None:
    """Refuses a series beside j or k unless its powers, and what was taken as real, are real just past the point."""
    if not has_j_or_k(e):
        return
    for variable, point in places.items():
        if not is_real((variable, point)) and any(has_j_or_k(t) and occurs_free(t, variable) for t in terms_of(e)):
            raise not_implemented("a series in a complex variable beside quaternion coefficients")
    near = {
        x: substitute(a, {INFINITY: _FAR}) if INFINITY in names_of(a) else add(a, fraction(1, _FAR))
        for x, a in places.items()
    }
    for factor in real_domains.presumed_factors(e):
        if not is_real(value := evaluate_at(session, factor, near)):
            message = "%1 was taken as real beside j or k, but is not real near %2, so the order of the factors is lost"
            raise QlangError(message, factor, tuple(Equation(*place) for place in places.items()))
        real_domains.presume_real(value)


def series_at(session: Session, e: Value, variable: Value, point: Value, n: Value) -> Value:
    """The series of e below the order n, or below Order if n is None. Of leadterm(e), only the first term."""
    if isinstance(e, RTable | Collection | str):
        raise QlangError("expected an algebraic expression, but received %1", e, hint="use map for a container")
    require_real_near(session, e.arguments[0] if is_call(e, "leadterm") else e, {variable: point})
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
