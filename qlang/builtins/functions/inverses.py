"""The inverse trigonometric and hyperbolic functions, on Maple's branches."""

from __future__ import annotations

from functools import cache, partial

from flint import fmpq

from qlang.builtins.functions.registration import define, function
from qlang.builtins.functions.trigonometric import special_sines
from qlang.support.errors import division_by_zero
from qlang.symbolic.functions.table import MINUS_INFINITY, call, over_i, sign_of, times_pi
from qlang.terms.arithmetic import HALF, add, divide, multiply, negate, power, square_root, subtract
from qlang.terms.monomials import is_zero
from qlang.terms.numeric import floats
from qlang.terms.numeric.floats import looks_negative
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


@function("arctan(y, x)", {"arctan(1), arctan(1, -1)": "Pi/4, 3*Pi/4"}, counts=(1, 2))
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


for _name, _point, _value in (
    ("sin", "1/2", "Pi/6"),
    ("cos", "-1/2", "2*Pi/3"),
    ("cot", "-1", "3*Pi/4"),
    ("sec", "2", "Pi/3"),
    ("csc", "2", "Pi/6"),
    ("sinh", "1.0", "0.8813735870"),
    ("cosh", "2.0", "1.316957897"),
    ("tanh", "0.5", "0.5493061443"),
    ("coth", "2.0", "0.5493061443"),
    ("sech", "0.5", "1.316957897"),
    ("csch", "1.0", "0.8813735870"),
):
    _rule = partial(_hyperbolic if _name.endswith("h") else _circular, _name)
    define(f"arc{_name}(x)", f"The principal inverse of {_name}.", {f"arc{_name}({_point})": _value}, _rule)
