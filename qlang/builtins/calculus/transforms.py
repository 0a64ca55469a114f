"""The package inttrans."""

from __future__ import annotations

from collections.abc import Callable

from qlang.runtime.registry import GLOBAL_COMMANDS, builtin
from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.factorials import check_factorial_size
from qlang.symbolic.inspection import depends_on, has_unknown_function, highest_power
from qlang.symbolic.mapping import real_linear
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.values import Function, Name, Value, inert, is_call, symbol

QUATERNIONS = "computes"


def _linearly(f: Value, x: Value, of_known: Callable[[Value], Value], of_unknown: Callable[[Value], Value]) -> Value:
    # Either way, a power brings its factorial.
    check_factorial_size(highest_power(f, x))
    if not has_unknown_function(f, x) and symbol("laplace") not in getattr(f, "names", ()):
        return of_known(f)
    terms = []
    for monomial, coefficient in terms_of(expansion.multiply_out(f)).items():
        factors = factors_of(monomial)
        varying = arithmetic.make_product(1, {b: n for b, n in factors.items() if depends_on(b, x)})
        constant = arithmetic.make_product(coefficient, {b: n for b, n in factors.items() if not depends_on(b, x)})
        transform = of_unknown if has_unknown_function(varying, x) or is_call(varying, "laplace") else of_known
        terms.append(arithmetic.multiply(constant, transform(varying)))
    return arithmetic.add_all(terms)


@builtin(
    "inttrans:-laplace(f, t, s)", {"inttrans:-laplace(sin(t), t, s)": "1/(s^2 + 1)"}, also="laplace", protected=False
)
def laplace(session: Session, f: Value, t: Name, s: Value) -> Value:
    """The Laplace transform. That of a derivative is written in the transform of the function."""
    from qlang.symbolic.sympy.laplace import laplace

    def of_unknown(part: Value) -> Value:
        if is_call(part, "diff") and part.arguments[-1] == t:
            lower = part.arguments[0] if len(part.arguments) == 2 else inert("diff", *part.arguments[:-1])
            return arithmetic.subtract(
                expansion.multiply_out(arithmetic.multiply(s, of_unknown(lower))), _at_zero(session, lower, t)
            )
        if type(part) is Function and part.name not in GLOBAL_COMMANDS:
            return inert("laplace", part, t, s)
        raise not_implemented("the Laplace transform of %1", part)

    return real_linear(session, f, lambda part: _linearly(part, t, lambda e: laplace(session, e, t, s), of_unknown))


def _at_zero(session: Session, value: Value, t: Value) -> Value:
    return evaluate_at(
        session, session.call_named("convert", value, symbol("D")) if is_call(value, "diff") else value, {t: 0}
    )


@builtin(
    "inttrans:-invlaplace(F, s, t)",
    {"inttrans:-invlaplace(1/(s - 2), s, t)": "exp(2*t)"},
    also="invlaplace",
    protected=False,
)
def inverse_laplace(session: Session, f: Value, s: Name, t: Name) -> Value:
    """The function of t > 0 whose Laplace transform is F."""
    from qlang.symbolic.sympy.laplace import inverse_laplace

    def of_unknown(part: Value) -> Value:
        if is_call(part, "laplace") and part.arguments[2] == s:
            return evaluate_at(session, part.arguments[0], {part.arguments[1]: t})
        raise not_implemented("the inverse Laplace transform of %1", part)

    return real_linear(
        session, f, lambda part: _linearly(part, s, lambda e: inverse_laplace(session, e, s, t), of_unknown)
    )
