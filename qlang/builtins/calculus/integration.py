"""int."""

from __future__ import annotations

from qlang.builtins.calculus._patience import is_tangled
from qlang.builtins.calculus.analysis import by_components, or_unevaluated, variable_and_place
from qlang.builtins.calculus.approximation import Approximation
from qlang.builtins.calculus.parts import (
    coefficients_in,
    depends_on,
    exact,
    has_unknown_function,
    highest_power,
    unknowns_of,
)
from qlang.builtins.language.evaluation import evaluate_at
from qlang.runtime.callables import Applicable
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.series import Series
from qlang.terms.nonalgebraic import Equation, List, Range
from qlang.terms.traversal import contains_float
from qlang.terms.values import INFINITY, Float, Symbol, Value, inert, is_call, names_of, symbol


def _is_finite(value: Value) -> bool:
    return INFINITY not in names_of(value) and not any(
        type(end) is Float and not end.value.is_finite() for end in (value.left, value.right)
    )


def _series_integral(session: Session, f: Series, x: Value, given: Value) -> Value:
    if f.order is None:
        return _integral(session, f.polynomial(), given)
    if x != f.variable and not depends_on(f.point, x) and not depends_on(given, f.variable):
        return Series(f.variable, f.point, {n: _integral(session, c, given) for n, c in f.terms.items()}, f.order)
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
    from qlang.builtins.calculus import _integration_rules, _primitives

    if (span is None or _is_finite(span)) and (coefficients := coefficients_in(f, x)) is not None:
        return _polynomial_integral(session, coefficients, x, span)
    if contains_float((f, span)):
        if span is not None and not _is_finite(span) and contains_float(span):
            return None
        found = _without_search(session, exact(f), x, span and exact(span))
        return None if found is None else session.call_named("evalf", found)
    found = _primitives.wave_integral(session, f, x, span)
    if found is not None:
        return found
    if span is None:
        return _integration_rules.by_rules(session, f, x)
    if (found := _primitives.euler_integral(f, x, span)) is not None or not _is_finite(span):
        return found
    return _integration_rules.by_rules_between(session, f, x, span)


def _integral(session: Session, f: Value, given: Value) -> Value:
    from qlang.builtins.calculus import _primitives

    x, span = variable_and_place(given)
    if isinstance(f, Series):
        return _series_integral(session, f, x, given)
    if span is not None and span.left == span.right:
        return 0
    is_unknown = has_unknown_function(f, x)
    if is_unknown and symbol("Dirac") not in names_of(f):
        # Nothing says that an unknown function is continuous, so a definite integral stays.
        found = _primitives.exact_primitive(session, f, x) if span is None else None
        return inert("int", f, given) if found is None else found
    if (found := _without_search(session, f, x, span)) is not None:
        return found
    if span is not None and session.state(Approximation).active and _is_finite(span) and is_tangled(f, x):
        # Quadrature will be done before a search could be.
        if not unknowns_of(call := inert("int", f, given)):
            return call

    def find() -> Value:
        from qlang.builtins.calculus import _integrals

        if not session.state(Approximation).active:
            check_size("degree", highest_power(f, x))
        if span is None:
            return _integrals.antiderivative(session, f, x)
        return _integrals.definite_integral(session, f, x, span)

    found = or_unevaluated(session, "int", f, given, find)
    if is_call(found, "int") and span is not None and contains_float((f, span)) and not unknowns_of(found):
        return session.call_named("evalf", inert("Int", f, given))
    return found


def _continuous_integral(session: Session, f: Value, given: Value) -> Value:
    x, span = variable_and_place(given)
    if span is None or not _is_finite(span) or is_call(primitive := _integral(session, f, x), "int"):
        return _integral(session, f, given)
    return _between(session, primitive, x, span)


@builtin(
    "int(f, x = a .. b)",
    {"int(j*x^2, x = 0 .. 3)": "9*j", "int(1/(1 + x^2), x)": "arctan(x)", "int(x*y, x = 0 .. y, y = 0 .. 2)": "2"},
    also="integrate",
)
def integrate(
    session: Session,
    f: Value,
    x: Value,
    *more: Value,
    numeric: bool = False,
    continuous: bool = False,
    digits: int | None = None,
    method: Value = None,
    epsilon: Value = None,
) -> Value:
    """An antiderivative, int(f, x), or a definite integral. Several variables go from the innermost outwards.

    The result holds for generic values of the parameters; where none is found, the call stays unevaluated. With
    continuous, the ends are put into an antiderivative without a look for jumps. The option numeric gives a float of
    `digits` digits, or more if the relative error `epsilon` needs them; one rule serves for every `method`.
    """
    variables = [item for given in (x, *more) for item in (given.items if type(given) is List else (given,))]
    if isinstance(session.resolve(f), Applicable) and type(x) is Range:
        f, variables[0] = session.call(f, own := Symbol("x")), Equation(own, x)
    for given in variables[1:]:
        if type(given) is Equation and type(given.right) is not Range:
            raise QlangError("int does not understand the option %1", given)
        if word_of(given) in ("CauchyPrincipalValue", "AllSolutions", "allsolutions"):
            raise not_implemented("the option %1 of int", given)
    if not numeric and (digits, method, epsilon) != (None, None, None):
        raise not_implemented("digits, method or epsilon without the option numeric")
    tolerance = [] if epsilon is None else [Equation(symbol("epsilon"), epsilon)]
    exactly = _continuous_integral if continuous else _integral

    def on_scalar(value: Value) -> Value:
        for given in variables:
            variable_and_place(given)
            value = inert("Int", value, given, *tolerance) if numeric else exactly(session, value, given)
        return session.call_named("evalf", value, *(() if digits is None else (digits,))) if numeric else value

    return by_components(session, f, tuple(variables), on_scalar)
