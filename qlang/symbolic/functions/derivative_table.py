"""The derivatives of the known functions."""

from __future__ import annotations

from collections.abc import Callable

from qlang.symbolic.functions.table import call
from qlang.terms.arithmetic import HALF, add, divide, multiply, multiply_all, negate, power, scale, subtract
from qlang.terms.values import PI, Value, inert


def _times(*factors: Value) -> Value:
    return multiply_all(factors)


def _square(x: Value) -> Value:
    return power(x, 2)


def _over_root(*radicands: Value) -> Value:
    return multiply_all([power(radicand, -HALF) for radicand in radicands])


def _gauss(sign: int, x: Value) -> Value:
    return _times(2, call("exp", scale(sign, _square(x))), _over_root(PI))


def _bessel(name: str, below: int, above: int) -> Callable[[Value, Value], Value]:
    def rule(v: Value, x: Value) -> Value:
        return scale(HALF, add(scale(below, call(name, subtract(v, 1), x)), scale(above, call(name, add(v, 1), x))))

    return rule


def _lambert(*arguments: Value) -> Value:
    w = call("LambertW", *arguments)
    return divide(w, multiply(add(1, w), arguments[-1]))


def _next_order(name: str) -> Callable[..., Value]:
    """For f(x) or f(n, x), where n counts derivatives."""
    return lambda *arguments: call(name, add(arguments[0], 1) if len(arguments) > 1 else 1, arguments[-1])


def _beta(x: Value, y: Value) -> Value:
    return multiply(subtract(call("Psi", x), call("Psi", add(x, y))), call("Beta", x, y))


_UNARY: dict[str, Callable[[Value], Value]] = {
    "exp": lambda x: call("exp", x),
    "ln": lambda x: power(x, -1),
    "sin": lambda x: call("cos", x),
    "cos": lambda x: negate(call("sin", x)),
    "tan": lambda x: add(1, _square(call("tan", x))),
    "cot": lambda x: subtract(-1, _square(call("cot", x))),
    "sec": lambda x: _times(call("sec", x), call("tan", x)),
    "csc": lambda x: _times(-1, call("csc", x), call("cot", x)),
    "sinh": lambda x: call("cosh", x),
    "cosh": lambda x: call("sinh", x),
    "tanh": lambda x: subtract(1, _square(call("tanh", x))),
    "coth": lambda x: subtract(1, _square(call("coth", x))),
    "sech": lambda x: _times(-1, call("sech", x), call("tanh", x)),
    "csch": lambda x: _times(-1, call("csch", x), call("coth", x)),
    "arcsin": lambda x: _over_root(subtract(1, _square(x))),
    "arccos": lambda x: negate(_over_root(subtract(1, _square(x)))),
    "arctan": lambda x: divide(1, add(1, _square(x))),
    "arccot": lambda x: divide(-1, add(1, _square(x))),
    "arcsec": lambda x: _times(power(x, -2), _over_root(subtract(1, power(x, -2)))),
    "arccsc": lambda x: _times(-1, power(x, -2), _over_root(subtract(1, power(x, -2)))),
    "arcsinh": lambda x: _over_root(add(1, _square(x))),
    "arccosh": lambda x: _over_root(subtract(x, 1), add(x, 1)),
    "arctanh": lambda x: divide(1, subtract(1, _square(x))),
    "arccoth": lambda x: divide(1, subtract(1, _square(x))),
    "arcsech": lambda x: _times(-1, power(x, -2), _over_root(subtract(power(x, -1), 1), add(power(x, -1), 1))),
    "arccsch": lambda x: _times(-1, power(x, -2), _over_root(add(1, power(x, -2)))),
    "abs": lambda x: inert("abs", 1, x),
    "signum": lambda x: inert("signum", 1, x),
    "Heaviside": lambda x: call("Dirac", x),
    "GAMMA": lambda x: _times(call("Psi", x), call("GAMMA", x)),
    "factorial": lambda x: _times(call("Psi", add(x, 1)), inert("factorial", x)),
    "lnGAMMA": lambda x: call("Psi", x),
    "harmonic": lambda x: call("Psi", 1, add(x, 1)),
    "erf": lambda x: _gauss(-1, x),
    "erfc": lambda x: negate(_gauss(-1, x)),
    "erfi": lambda x: _gauss(1, x),
    "LambertW": _lambert,
    "Ei": lambda x: divide(call("exp", x), x),
    "Si": lambda x: divide(call("sin", x), x),
    "Ci": lambda x: divide(call("cos", x), x),
    "Shi": lambda x: divide(call("sinh", x), x),
    "Chi": lambda x: divide(call("cosh", x), x),
    "Li": lambda x: divide(1, call("ln", x)),
    "dilog": lambda x: divide(call("ln", x), subtract(1, x)),
    "FresnelS": lambda x: call("sin", _times(HALF, PI, _square(x))),
    "FresnelC": lambda x: call("cos", _times(HALF, PI, _square(x))),
    "EllipticK": lambda k: divide(
        subtract(divide(call("EllipticE", k), subtract(1, _square(k))), call("EllipticK", k)), k
    ),
    "EllipticE": lambda k: divide(subtract(call("EllipticE", k), call("EllipticK", k)), k),
}

# By name, number of arguments, and the position of the argument that varies.
PARTIALS: dict[tuple[str, int, int], Callable[..., Value]] = {
    **{(name, 1, 0): rule for name, rule in _UNARY.items()},
    **{(name, n, n - 1): _next_order(name) for name in ("Psi", "Zeta", "Dirac", "AiryAi", "AiryBi") for n in (1, 2)},
    ("abs", 2, 1): lambda _, x: inert("signum", 1, x),
    ("signum", 2, 1): lambda _, x: inert("signum", 1, x),
    ("arctan", 2, 0): lambda y, x: divide(x, add(_square(x), _square(y))),
    ("arctan", 2, 1): lambda y, x: divide(negate(y), add(_square(x), _square(y))),
    ("surd", 2, 0): lambda x, n: divide(call("surd", x, n), multiply(n, x)),
    ("GAMMA", 2, 1): lambda a, z: _times(-1, power(z, subtract(a, 1)), call("exp", negate(z))),
    ("Beta", 2, 0): _beta,
    ("Beta", 2, 1): lambda x, y: _beta(y, x),
    ("binomial", 2, 0): lambda n, k: _times(
        subtract(call("Psi", add(n, 1)), call("Psi", add(subtract(n, k), 1))), inert("binomial", n, k)
    ),
    ("binomial", 2, 1): lambda n, k: _times(
        subtract(call("Psi", add(subtract(n, k), 1)), call("Psi", add(k, 1))), inert("binomial", n, k)
    ),
    ("pochhammer", 2, 0): lambda z, n: _times(
        subtract(call("Psi", add(z, n)), call("Psi", z)), call("pochhammer", z, n)
    ),
    ("pochhammer", 2, 1): lambda z, n: _times(call("Psi", add(z, n)), call("pochhammer", z, n)),
    ("LambertW", 2, 1): _lambert,
    ("Ei", 2, 1): lambda a, z: negate(call("Ei", subtract(a, 1), z)),
    ("polylog", 2, 1): lambda s, z: divide(call("polylog", subtract(s, 1), z), z),
    ("BesselJ", 2, 1): _bessel("BesselJ", 1, -1),
    ("BesselY", 2, 1): _bessel("BesselY", 1, -1),
    ("BesselI", 2, 1): _bessel("BesselI", 1, 1),
    ("BesselK", 2, 1): _bessel("BesselK", -1, -1),
    ("EllipticF", 2, 0): lambda z, k: _over_root(subtract(1, _square(z)), subtract(1, _square(multiply(k, z)))),
    ("EllipticE", 2, 0): lambda z, k: divide(
        _over_root(subtract(1, _square(z))), _over_root(subtract(1, _square(multiply(k, z))))
    ),
}
