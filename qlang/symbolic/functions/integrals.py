"""The error functions, and the exponential, trigonometric and Fresnel integrals."""

from __future__ import annotations

from functools import partial
from math import prod

from flint import acb

from qlang.symbolic.functions.table import (
    LIKE_TANH,
    MINUS_INFINITY,
    asymptotic_series,
    call,
    function,
    over_i,
    over_roots,
    sign_of,
    square,
    tabulated,
    times,
    times_pi,
)
from qlang.terms.arithmetic import HALF, divide, multiply, multiply_all, negate, power, scale, square_root, subtract
from qlang.terms.monomials import is_zero
from qlang.terms.numbers import fraction
from qlang.terms.numeric.floats import looks_negative
from qlang.terms.numeric.intervals import Interval
from qlang.terms.numeric.math_functions import Form, Rule, Trait
from qlang.terms.values import INFINITY, PI, I, Value

_FROM_DERIVATIVE: tuple[Trait, ...] = ("series_from_derivative",)
_LIKE_CI: tuple[Trait, ...] = ("series_from_derivative", "logarithmic_at_zero")


def _odd(name: str, at_infinity: Value, x: Value) -> Value | None:
    return negate(call(name, negate(x))) if looks_negative(x) else {0: 0, INFINITY: at_infinity}.get(x)


def _gaussian(sign: int, x: Value) -> Value:
    return times(2, call("exp", scale(sign, square(x))), over_roots(PI))


def _asymptotic_erfc(u: Value, count: int) -> Value:
    tail = asymptotic_series(u, count, 1, lambda n: fraction(prod(range(1, 2 * n, 2)), (-2) ** n))
    return multiply_all([call("exp", negate(power(u, 2))), power(square_root(PI), -1), tail])


@function(
    "erf(x)",
    {"erf(infinity), erf(1.0)": "1, 0.8427007929"},
    {1: Form(acb.erf, "erf", {0: partial(_gaussian, -1)})},
    [*LIKE_TANH, "series_from_derivative", "integrated_by_parts"],
    image=Interval.same_signs_up_to_one,
    asymptotic=lambda x, count: subtract(1, _asymptotic_erfc(x, count)),
    saturation=2,
)
def _erf(x: Value) -> Value | None:
    """The error function."""
    if (y := over_i(x)) is not None:
        return multiply(I, call("erfi", y))
    return _odd("erf", 1, x)


@function(
    "erfc(x)",
    {"erfc(1.0)": "0.1572992071"},
    {1: Form(acb.erfc, "erfc", {0: lambda x: negate(_gaussian(-1, x))})},
    ["meromorphic", "certified_quadrature", "series_from_derivative"],
    asymptotic=_asymptotic_erfc,
    saturation=2,
)
def _erfc(x: Value) -> Value | None:
    """1 - erf(x)."""
    return {0: 1, INFINITY: 0, MINUS_INFINITY: 2}.get(x)


@function(
    "erfi(x)", {"erfi(1.0)": "1.650425759"}, {1: Form(acb.erfi, "erfi", {0: partial(_gaussian, 1)})}, _FROM_DERIVATIVE
)
def _erfi(x: Value) -> Value | None:
    """The imaginary error function, erf(I*x)/I."""
    return _odd("erfi", INFINITY, x)


def _over_x(name: str) -> dict[int, Rule]:
    return {0: lambda x: divide(call(name, x), x)}


@function(
    "Ei(x)",
    {"Ei(1.0)": "1.895117816"},
    {
        1: Form(acb.ei, "Ei", _over_x("exp")),
        2: Form(lambda a, z: z.expint(a), "expint", {1: lambda a, z: negate(call("Ei", subtract(a, 1), z))}),
    },
)
def _exponential_integral(x: Value, z: Value = None) -> Value | None:
    """The exponential integral. Ei(a, z) is the integral of exp(-t*z)/t^a for t from 1 to infinity."""
    if z is None:
        return tabulated({0: None, INFINITY: INFINITY, MINUS_INFINITY: 0}, x)
    if is_zero(z) and (sign := sign_of(subtract(x, 1))) is not None:
        return divide(1, subtract(x, 1) if sign > 0 else 0)
    return 0 if z is INFINITY else divide(call("exp", negate(z)), z) if x == 0 else None


@function("Li(x)", {"Li(2.0)": "1.045163780"}, {1: Form(acb.li, "li", {0: lambda x: divide(1, call("ln", x))})})
def _logarithmic_integral(x: Value) -> Value | None:
    """The logarithmic integral, Ei(ln(x))."""
    return tabulated({0: 0, 1: None, INFINITY: INFINITY}, x)


@function(
    "Si(x)",
    {"Si(1.0)": "0.9460830704"},
    {1: Form(acb.si, "Si", _over_x("sin"))},
    ["meromorphic", "certified_quadrature", "series_from_derivative", "integrated_by_parts"],
)
def _sine_integral(x: Value) -> Value | None:
    """The integral of sin(t)/t from 0 to x."""
    return _odd("Si", times_pi(HALF), x)


@function("Shi(x)", {"Shi(1.0)": "1.057250875"}, {1: Form(acb.shi, "Shi", _over_x("sinh"))}, _FROM_DERIVATIVE)
def _sinh_integral(x: Value) -> Value | None:
    """The integral of sinh(t)/t from 0 to x."""
    return _odd("Shi", INFINITY, x)


@function("Ci(x)", {"Ci(1.0)": "0.3374039229"}, {1: Form(acb.ci, "Ci", _over_x("cos"))}, _LIKE_CI)
def _cosine_integral(x: Value) -> Value | None:
    """The cosine integral."""
    return tabulated({0: None, INFINITY: 0}, x)


@function("Chi(x)", {"Chi(1.0)": "0.8378669410"}, {1: Form(acb.chi, "Chi", _over_x("cosh"))}, _LIKE_CI)
def _cosh_integral(x: Value) -> Value | None:
    """The hyperbolic cosine integral."""
    return tabulated({0: None, INFINITY: INFINITY}, x)


@function(
    "FresnelS(x)",
    {"FresnelS(1.0)": "0.4382591474"},
    {1: Form(acb.fresnel_s, "fresnels", {0: lambda x: call("sin", times(HALF, PI, square(x)))})},
    _FROM_DERIVATIVE,
)
def _fresnel_sine(x: Value) -> Value | None:
    """The integral of sin(Pi*t^2/2) from 0 to x."""
    return _odd("FresnelS", HALF, x)


@function(
    "FresnelC(x)",
    {"FresnelC(1.0)": "0.7798934004"},
    {1: Form(acb.fresnel_c, "fresnelc", {0: lambda x: call("cos", times(HALF, PI, square(x)))})},
    _FROM_DERIVATIVE,
)
def _fresnel_cosine(x: Value) -> Value | None:
    """The integral of cos(Pi*t^2/2) from 0 to x."""
    return _odd("FresnelC", HALF, x)
