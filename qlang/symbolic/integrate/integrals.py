"""Choosing the method for an integral."""

from __future__ import annotations

from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.floats import Approximation
from qlang.symbolic.inspection import coefficients_in, depends_on, has_unknown_function, highest_power, unknowns_of
from qlang.symbolic.integrate.operands import or_unevaluated, variable_and_place
from qlang.symbolic.mapping import exact
from qlang.symbolic.sympy.time_limits import has_nested_or_mixed_functions
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.series import Series
from qlang.terms.nonalgebraic import Range
from qlang.terms.traversal import contains_float
from qlang.terms.values import INFINITY, Float, Value, inert, is_call, names_of, symbol


def _is_finite(value: Value) -> bool:
    return INFINITY not in names_of(value) and not any(
        type(end) is Float and not end.value.is_finite() for end in (value.left, value.right)
    )


def _series_integral(session: Session, f: Series, x: Value, given: Value) -> Value:
    if f.order is None:
        return integral(session, f.polynomial(), given)
    if x != f.variable and not depends_on(f.point, x) and not depends_on(given, f.variable):
        return Series(f.variable, f.point, {n: integral(session, c, given) for n, c in f.terms.items()}, f.order)
    if given != f.variable or not f.is_finite or f.order <= -1 or depends_on(tuple(f.terms.values()), x):
        raise not_implemented("this integral of the series %1", f, hint="convert(s, polynom) drops the O term")
    logarithm = session.call_named("ln", f.base)
    raised = {
        n + 1: arithmetic.divide(c, n + 1) if n != -1 else arithmetic.multiply(c, logarithm) for n, c in f.terms.items()
    }
    return Series(x, f.point, raised, f.order + 1)


def _polynomial_integral(session: Session, coefficients: dict[int, Value], x: Value, span: Range | None) -> Value:
    primitive = arithmetic.add_all(
        [arithmetic.multiply(arithmetic.divide(c, n + 1), arithmetic.power(x, n + 1)) for n, c in coefficients.items()]
    )
    return primitive if span is None else _between(session, primitive, x, span)


def _between(session: Session, primitive: Value, x: Value, span: Range) -> Value:
    top, bottom = (evaluate_at(session, primitive, {x: end}) for end in (span.right, span.left))
    return expansion.multiply_out(arithmetic.subtract(top, bottom))


def _without_search(session: Session, f: Value, x: Value, span: Range | None) -> Value | None:
    from qlang.symbolic.integrate import antiderivatives, rules

    if (span is None or _is_finite(span)) and (coefficients := coefficients_in(f, x)) is not None:
        return _polynomial_integral(session, coefficients, x, span)
    if contains_float((f, span)):
        if span is not None and not _is_finite(span) and contains_float(span):
            return None
        found = _without_search(session, exact(f), x, span and exact(span))
        return None if found is None else session.call_named("evalf", found)
    found = antiderivatives.exponential_polynomial_integral(session, f, x, span)
    if found is not None:
        return found
    if span is None:
        return rules.elementary_antiderivative(session, f, x)
    if (found := antiderivatives.euler_integral(f, x, span)) is not None or not _is_finite(span):
        return found
    return rules.elementary_definite_integral(session, f, x, span)


def integral(session: Session, f: Value, given: Value) -> Value:
    """The value of int(f, given): by our own rules, or else by SymPy, or else unevaluated."""
    from qlang.symbolic.integrate import antiderivatives

    x, span = variable_and_place(given)
    if isinstance(f, Series):
        return _series_integral(session, f, x, given)
    if span is not None and span.left == span.right:
        return 0
    is_unknown = has_unknown_function(f, x)
    if is_unknown and symbol("Dirac") not in names_of(f):
        # Nothing says that an unknown function is continuous, so a definite integral stays.
        found = antiderivatives.antiderivative_of_total_derivative(session, f, x) if span is None else None
        return inert("int", f, given) if found is None else found
    if (found := _without_search(session, f, x, span)) is not None:
        return found
    if (
        span is not None
        and session.state(Approximation).active
        and _is_finite(span)
        and has_nested_or_mixed_functions(f, x)
    ):
        # Inside evalf, quadrature is quicker than a search by SymPy.
        if not unknowns_of(call := inert("int", f, given)):
            return call

    def find() -> Value:
        from qlang.symbolic.sympy import integrals

        if not session.state(Approximation).active:
            check_size("degree", highest_power(f, x))
        if span is None:
            return integrals.antiderivative(session, f, x)
        return integrals.definite_integral(session, f, x, span)

    found = or_unevaluated(session, "int", f, given, find)
    if is_call(found, "int") and span is not None and contains_float((f, span)) and not unknowns_of(found):
        return session.call_named("evalf", inert("Int", f, given))
    return found


def continuous_integral(session: Session, f: Value, given: Value) -> Value:
    """The difference of an antiderivative at the ends, with no check for jumps or poles between them."""
    x, span = variable_and_place(given)
    if span is None or not _is_finite(span) or is_call(primitive := integral(session, f, x), "int"):
        return integral(session, f, given)
    return _between(session, primitive, x, span)
