"""Rules that write one family of functions in terms of another."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from qlang.runtime import application
from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.symbolic.functions.table import CIRCULAR, call, from_sine_and_cosine, over_i
from qlang.terms.arithmetic import (
    HALF,
    add,
    add_all,
    divide,
    multiply,
    multiply_all,
    negate,
    power,
    scale,
    square_root,
    subtract,
)
from qlang.terms.arithmetic.substitution import rewritten
from qlang.terms.monomials import term, terms_of
from qlang.terms.values import PI, Function, I, Value, has_j_or_k, inert, names_of, symbol

Rules = Mapping[tuple[str, int], Callable[..., Value]]
_TRIGONOMETRIC = (*CIRCULAR, *[f"{name}h" for name in CIRCULAR])
DEGREES = symbol("degrees")


def conversion_by_rules(rules: Rules) -> Callable[[Session, Value], Value]:
    """A conversion that rewrites each call that has a rule, by its name and number of arguments."""

    def rewrite(session: Session, e: Value) -> Value:
        def change(part: Value) -> Value:
            if type(part) is not Function or (rule := rules.get((part.name, len(part.arguments)))) is None:
                return application.reapply(session, part) if getattr(part, "pending", False) else part
            if has_j_or_k(part.arguments):
                raise not_implemented("rewriting %1, whose argument does not commute,", part)
            return rule(*part.arguments)

        return rewritten(e, change)

    return rewrite


def _with_exp(name: str, x: Value) -> Value:
    unit = 1 if name.endswith("h") else I
    up, down = call("exp", multiply(unit, x)), call("exp", multiply(unit, negate(x)))
    return from_sine_and_cosine(name, divide(subtract(up, down), scale(2, unit)), scale(HALF, add(up, down)))


def _with_sincos(name: str, x: Value) -> Value:
    suffix = "h" * name.endswith("h")
    return from_sine_and_cosine(name, call(f"sin{suffix}", x), call(f"cos{suffix}", x))


def _with_tan(name: str, x: Value) -> Value:
    t = call("tan", scale(HALF, x))
    below = add(1, power(t, 2))
    return from_sine_and_cosine(name, divide(scale(2, t), below), divide(subtract(1, power(t, 2)), below))


def _exp_as_trig(x: Value) -> Value:
    angle = add_all([over_i(term(c, m)) or 0 for m, c in terms_of(x).items()])
    real = subtract(x, multiply(I, angle))
    return multiply(
        add(call("cosh", real), call("sinh", real)), add(call("cos", angle), multiply(I, call("sin", angle)))
    )


def _arcsinh(x: Value) -> Value:
    return call("ln", add(x, square_root(add(power(x, 2), 1))))


def _arccosh(x: Value) -> Value:
    return call("ln", add(x, multiply(square_root(subtract(x, 1)), square_root(add(x, 1)))))


def _half_log_ratio(a: Value, b: Value) -> Value:
    return scale(HALF, subtract(call("ln", add(a, b)), call("ln", subtract(a, b))))


def _arcsin(x: Value) -> Value:
    return multiply_all([-1, I, _arcsinh(multiply(I, x))])


def _arctan(x: Value) -> Value:
    return multiply_all([-1, I, _half_log_ratio(1, multiply(I, x))])


_LOGARITHMS: dict[str, Callable[[Value], Value]] = {
    "arcsin": _arcsin,
    "arccos": lambda x: subtract(scale(HALF, PI), _arcsin(x)),
    "arctan": _arctan,
    "arccot": lambda x: subtract(scale(HALF, PI), _arctan(x)),
    "arcsec": lambda x: subtract(scale(HALF, PI), _arcsin(power(x, -1))),
    "arccsc": lambda x: _arcsin(power(x, -1)),
    "arcsinh": _arcsinh,
    "arccosh": _arccosh,
    "arctanh": lambda x: _half_log_ratio(1, x),
    "arccoth": lambda x: _half_log_ratio(x, 1),
    "arcsech": lambda x: _arccosh(power(x, -1)),
    "arccsch": lambda x: _arcsinh(power(x, -1)),
}


def _gamma_family(gamma: Callable[[Value], Value]) -> Rules:
    return {
        ("GAMMA", 1): gamma,
        ("factorial", 1): lambda n: gamma(add(n, 1)),
        ("binomial", 2): lambda n, k: divide(
            gamma(add(n, 1)), multiply(gamma(add(k, 1)), gamma(add(subtract(n, k), 1)))
        ),
        ("Beta", 2): lambda x, y: divide(multiply(gamma(x), gamma(y)), gamma(add(x, y))),
        ("pochhammer", 2): lambda z, n: divide(gamma(add(z, n)), gamma(z)),
    }


def _as_factorial(x: Value) -> Value:
    return call("GAMMA", x) if not names_of(x) else inert("factorial", subtract(x, 1))


FAMILIES: dict[str, Rules] = {
    "exp": {(name, 1): partial(_with_exp, name) for name in _TRIGONOMETRIC},
    "sincos": {(name, 1): partial(_with_sincos, name) for name in _TRIGONOMETRIC},
    "tan": {(name, 1): partial(_with_tan, name) for name in ("sin", "cos", "sec", "csc")}
    | {("cot", 1): lambda x: power(call("tan", x), -1)},
    "trig": {("exp", 1): _exp_as_trig},
    "ln": {(name, 1): rule for name, rule in _LOGARITHMS.items()},
    "GAMMA": _gamma_family(partial(call, "GAMMA")),
    "factorial": _gamma_family(_as_factorial),
}
FAMILIES["expln"] = {**FAMILIES["exp"], **FAMILIES["ln"]}
