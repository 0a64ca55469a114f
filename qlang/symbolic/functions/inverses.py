"""The inverse trigonometric and hyperbolic functions, on Maple's branches."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import Any

from flint import acb, arb, fmpq

from qlang.support.errors import division_by_zero
from qlang.symbolic.functions.table import (
    CIRCULAR,
    MINUS_INFINITY,
    at_zero,
    call,
    define,
    function,
    over_i,
    over_roots,
    sign_of,
    square,
    times,
    times_pi,
)
from qlang.symbolic.functions.trigonometric import special_sines
from qlang.terms.arithmetic import HALF, add, divide, multiply, negate, power, square_root, subtract
from qlang.terms.monomials import is_zero
from qlang.terms.numeric import floats
from qlang.terms.numeric.floats import looks_negative
from qlang.terms.numeric.intervals import Interval
from qlang.terms.numeric.math_functions import Form, Rule, Trait
from qlang.terms.values import INFINITY, PI, Function, I, Value, is_call


@cache
def _special_angles(name: str) -> dict[Value, Value]:
    """The angles of the first quadrant by their sine or tangent."""
    if name == "sin":
        return {value: times_pi(turn) for turn, value in special_sines().items()}
    root2, root3 = square_root(2), square_root(3)
    tangents = {0: 0, 2: subtract(2, root3), 3: subtract(root2, 1), 4: divide(root3, 3), 6: 1, 8: root3}
    tangents |= {9: add(root2, 1), 10: add(2, root3), 12: INFINITY}
    return {value: times_pi(divide(count, 24)) for count, value in tangents.items()}


def _first_quadrant(name: str, x: Value) -> Value | None:
    if is_call(x, name) and floats.is_constant(angle := x.arguments[0]):
        if sign_of(angle) == 1 == sign_of(subtract(times_pi(HALF), angle)):
            return angle
    if name in ("sec", "csc"):
        x = power(x, -1)
    if (angle := _special_angles("tan" if name in ("tan", "cot") else "sin").get(x)) is None:
        return None
    return angle if name in ("sin", "tan", "csc") else subtract(times_pi(HALF), angle)


def _circular(name: str, x: Value) -> Value | None:
    if (angle := _first_quadrant(name, x)) is not None:
        return angle
    if name in ("sin", "tan") and (y := over_i(x)) is not None:
        return multiply(I, call(f"arc{name}h", y))
    if looks_negative(x):
        mirrored = call(f"arc{name}", negate(x))
        return negate(mirrored) if name in ("sin", "tan", "csc") else subtract(PI, mirrored)
    return None


def _enclose_angle(y: acb, x: acb) -> acb:
    if x.imag.is_zero() and y.imag.is_zero():
        return acb(arb.atan2(y.real, x.real))
    return -acb(0, 1) * ((x + acb(0, 1) * y) / (x * x + y * y).sqrt()).log()


@function(
    "arctan(y, x)",
    {"arctan(1), arctan(1, -1)": "Pi/4, 3*Pi/4"},
    {
        1: Form(acb.atan, "atan", {0: lambda x: divide(1, add(1, square(x)))}),
        2: Form(
            _enclose_angle,
            "atan2",
            {
                0: lambda y, x: divide(x, add(square(x), square(y))),
                1: lambda y, x: divide(negate(y), add(square(x), square(y))),
            },
        ),
    },
    ["real", "smooth", "series_from_derivative", "integrated_by_parts"],
    image=Interval.same_signs,
)
def _arctan(y: Value, x: Value = None) -> Value | None:
    """The inverse tangent of y. With x, the angle of the point (x, y), above -Pi and at most Pi."""
    if x is None:
        return _circular("tan", y)
    across, up = sign_of(x), sign_of(y)
    if across == 0 and up is not None:
        return times_pi(divide(up, 2))
    if across == 1 and up is not None:
        return call("arctan", divide(y, x))
    if across == -1 and up is not None:
        return add(call("arctan", divide(y, x)), times_pi(up or 1))
    return None


@cache
def _hyperbolic_values() -> dict[str, dict[Value, Value]]:
    quarter, half = multiply(I, times_pi(fmpq(1, 2))), multiply(I, PI)
    return {
        "sinh": {0: 0, INFINITY: INFINITY},
        "cosh": {1: 0, 0: quarter, -1: half, INFINITY: INFINITY},
        "tanh": {0: 0, INFINITY: negate(quarter)},
        "coth": {0: negate(quarter), INFINITY: 0, MINUS_INFINITY: 0},
        "sech": {1: 0, -1: half, INFINITY: quarter},
        "csch": {INFINITY: 0},
    }


def _hyperbolic(name: str, x: Value) -> Value | None:
    if (name in ("tanh", "coth") and x in (1, -1)) or (name in ("sech", "csch") and is_zero(x)):
        raise division_by_zero()
    if (value := _hyperbolic_values()[name].get(x)) is not None:
        return value
    if type(x) is Function and x.name == name and sign_of(x.arguments[0]) == 1:
        return x.arguments[0]
    if name in ("sinh", "tanh") and (y := over_i(x)) is not None:
        return multiply(I, call(f"arc{name[:-1]}", y))
    if name in ("sinh", "tanh", "csch") and looks_negative(x):
        return negate(call(f"arc{name}", negate(x)))
    return None


def _define(name: str, point: str, shown: str, form: Form, traits: Sequence[Trait] = (), **fields: Any) -> None:
    direct = name.removeprefix("arc")
    fields.update(help=f"The principal inverse of {direct}.", examples={f"{name}({point})": shown})
    exact = partial(_circular if direct in CIRCULAR else _hyperbolic, direct)
    define(f"{name}(x)", {1: form}, ["series_from_derivative", *traits], exact=exact, **fields)


def _enclose_arccoth(z: acb) -> acb:
    return ((z + 1).log() - (z - 1).log()) / 2 if abs(z.real) < 1 else (1 / z).atanh()


def _arcsin_derivative(x: Value) -> Value:
    return over_roots(subtract(1, square(x)))


def _arctanh_derivative(x: Value) -> Value:
    return divide(1, subtract(1, square(x)))


def _arccosh_derivative(x: Value) -> Value:
    return over_roots(subtract(x, 1), add(x, 1))


def _arcsinh_derivative(x: Value) -> Value:
    return over_roots(add(1, square(x)))


def _of_reciprocal(method: str, derivative: Rule, sign: int = 1) -> Form:
    """f(1/x), where f is this method of FLINT's and has `sign` times this derivative."""
    sympy = {"acos": "asec", "asin": "acsc", "acosh": "asech", "asinh": "acsch"}[method]
    slope = {0: lambda x: times(-sign, power(x, -2), derivative(power(x, -1)))}
    return Form(lambda z: getattr(1 / z, method)(), sympy, slope)


def _at_plus_or_minus_one(x: Value) -> list[Value]:
    return [add(x, 1), subtract(x, 1)]


_LIKE_ARCSIN: tuple[Trait, ...] = ("continuous", "integrated_by_parts")

_define("arcsin", "1/2", "Pi/6", Form(acb.asin, "asin", {0: _arcsin_derivative}), _LIKE_ARCSIN)
_define("arccos", "-1/2", "2*Pi/3", Form(acb.acos, "acos", {0: lambda x: negate(_arcsin_derivative(x))}), _LIKE_ARCSIN)
_define(
    "arccot",
    "-1",
    "3*Pi/4",
    Form(lambda z: acb.pi() / 2 - z.atan(), None, {0: lambda x: divide(-1, add(1, square(x)))}),
    _LIKE_ARCSIN,
)
_define("arcsec", "2", "Pi/3", _of_reciprocal("acos", _arcsin_derivative, -1), breaks=at_zero)
_define("arccsc", "2", "Pi/6", _of_reciprocal("asin", _arcsin_derivative), breaks=at_zero)
_define(
    "arcsinh",
    "1.0",
    "0.8813735870",
    Form(acb.asinh, "asinh", {0: _arcsinh_derivative}),
    ["smooth", "integrated_by_parts"],
    image=Interval.same_signs,
)
_define("arccosh", "2.0", "1.316957897", Form(acb.acosh, "acosh", {0: _arccosh_derivative}), ["continuous"])
_define(
    "arctanh",
    "0.5",
    "0.5493061443",
    Form(acb.atanh, "atanh", {0: _arctanh_derivative}),
    ["integrated_by_parts"],
    breaks=_at_plus_or_minus_one,
)
_define(
    "arccoth",
    "2.0",
    "0.5493061443",
    Form(_enclose_arccoth, None, {0: _arctanh_derivative}),
    breaks=_at_plus_or_minus_one,
)
_define("arcsech", "0.5", "1.316957897", _of_reciprocal("acosh", _arccosh_derivative))
_define("arccsch", "1.0", "0.8813735870", _of_reciprocal("asinh", _arcsinh_derivative), breaks=at_zero)
