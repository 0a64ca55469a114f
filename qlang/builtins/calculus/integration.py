"""int."""

from __future__ import annotations

from qlang.runtime.callables import Applicable
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.integrate.integrals import continuous_integral, integral
from qlang.symbolic.integrate.operands import by_components, variable_and_place
from qlang.terms.nonalgebraic import Equation, List, Range
from qlang.terms.values import Symbol, Value, inert, symbol

QUATERNIONS = "computes"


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
    exactly = continuous_integral if continuous else integral

    def on_scalar(value: Value) -> Value:
        for given in variables:
            variable_and_place(given)
            value = inert("Int", value, given, *tolerance) if numeric else exactly(session, value, given)
        return session.call_named("evalf", value, *(() if digits is None else (digits,))) if numeric else value

    return by_components(session, f, tuple(variables), on_scalar, [variable_and_place(given)[0] for given in variables])
