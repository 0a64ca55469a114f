"""diff, D and implicitdiff, and the value of a derivative at a point."""

from __future__ import annotations

from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.functions import derivative_forms as forms
from qlang.symbolic.functions.derivatives import derive, implicit_slopes
from qlang.symbolic.functions.differentiation import derivative
from qlang.symbolic.series.general_terms import derivative_of_order
from qlang.terms.arithmetic import add, add_all, expansion, multiply, subtract
from qlang.terms.nonalgebraic import Collection, Equation, List, Set
from qlang.terms.values import (
    FAIL,
    Function,
    Name,
    Value,
    flatten,
    inert,
    is_call,
)


@builtin(
    "diff(e, x, ...)", {"diff(sin(x^2), x)": "2*x*cos(x^2)", "diff(j*x^3*y, x$2, y)": "6*j*x"}, quaternions="computes"
)
def diff(session: Session, e: Value, x: Value, *more: Value) -> Value:
    """The derivative of e by each variable in turn; x$n repeats one. Quaternion factors keep their order.

    A procedure `diff/f` gives the rule for f.
    """
    for variable in flatten([item.items if type(item) is List else item for item in (x, *more)]):
        if is_call(variable, "$"):
            if len(variable.arguments) != 2 or not forms.is_variable(variable.arguments[0]):
                raise QlangError("invalid input: expected x$n for a name x, but received %1", variable)
            e = derivative_of_order(session, e, *variable.arguments)
        else:
            e = derivative(session, e, variable)
    return e


@builtin("Diff(e, x, ...)", {"Diff(x^2, x)": "Diff(x^2, x)"}, quaternions="carries")
def inert_diff(e: Value, x: Value, *more: Value) -> Value:
    """A derivative that is not carried out until `value` is applied."""
    return inert("Diff", e, x, *more)


@builtin(
    "D(f)",
    {"D(sin), D(x -> x^3)(2)": "cos, 12", "D[2]((x, y) -> x*y^2)(3, 1), (D@@2)(f)(0)": "6, (D@@2)(f)(0)"},
    quaternions="computes",
)
def differential(session: Session, f: Value, *, subscripts: Value = None) -> Value:
    """The derivative of a function, as a function. D[n](f) varies the n-th argument, and D@@n repeats D."""
    return f if subscripts == () else derive(session, f, [None] if subscripts is None else list(subscripts))


@builtin("implicitdiff(f, y, x, ...)", {"implicitdiff(x^2 + y^2 = 1, y, x)": "-x/y"})
def implicitdiff(session: Session, f: Value, y: Value, x: Value, *more: Value) -> Value:
    """The derivative of y by x, where the equation f defines y; FAIL if it does not.

    For a system, implicitdiff({f, g}, {y, z}, y, x) names the dependent variables and then the one to differentiate.
    """
    residuals = [subtract(e.left, e.right) if type(e) is Equation else e for e in listed(f)]
    unknowns = [item.head if type(item) is Function else item for item in listed(y)]
    target, variables = (x, more) if isinstance(y, Collection) else (unknowns[0], (x, *more))
    if not variables or not all(isinstance(name, Name) for name in (*listed(target), *variables)):
        raise QlangError("expected the dependent variables, and then names to differentiate by")
    results = list(listed(target))
    for variable in variables:
        if (slopes := implicit_slopes(session, residuals, unknowns, variable)) is None:
            return FAIL
        for n, e in enumerate(results):
            through = add_all([multiply(derivative(session, e, name), slope) for name, slope in slopes.items()])
            results[n] = expansion.normal(add(derivative(session, e, variable), through))
    if not isinstance(target, Collection):
        return results[0]
    if len(set(variables)) > 1:
        raise not_implemented("mixed derivatives of several implicit functions at once")
    names = [forms.derived_operator(name, [None] * len(variables)) for name in target.items]
    return Set(map(Equation, names, results))
