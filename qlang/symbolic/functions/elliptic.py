"""Elliptic integrals, by their modulus k."""

from __future__ import annotations

from flint import acb

from qlang.symbolic.functions.table import call, function, over_roots, square, tabulated, times_pi
from qlang.terms.arithmetic import HALF, divide, multiply, subtract
from qlang.terms.numeric.math_functions import Form
from qlang.terms.values import Value


def _is_on_arcsin_cut(z: acb) -> bool:
    """FLINT's Legendre forms jump where arcsin(z) has the real part Pi/2, so Carlson's forms are used there."""
    return z.imag.is_zero() and abs(z) > 1


def _enclose_f(z: acb, k: acb) -> acb:
    if _is_on_arcsin_cut(z):
        return z * acb.elliptic_rf(1 - z * z, 1 - k * k * z * z, 1)
    return acb.elliptic_f(z.asin(), k * k)


def _enclose_e(z: acb, k: acb) -> acb:
    if _is_on_arcsin_cut(z):
        return _enclose_f(z, k) - k * k * z**3 * acb.elliptic_rd(1 - z * z, 1 - k * k * z * z, 1) / 3
    return acb.elliptic_e_inc(z.asin(), k * k)


def _incomplete(complete: str, z: Value, k: Value) -> Value | None:
    return 0 if z == 0 else call(complete, k) if z == 1 else call("arcsin", z) if k == 0 else None


def _arcsin_derivative(x: Value) -> Value:
    return over_roots(subtract(1, square(x)))


def _k_derivative(k: Value) -> Value:
    return divide(subtract(divide(call("EllipticE", k), subtract(1, square(k))), call("EllipticK", k)), k)


def _e_derivative(k: Value) -> Value:
    return divide(subtract(call("EllipticE", k), call("EllipticK", k)), k)


@function("EllipticK(x)", {"EllipticK(0)": "Pi/2"}, {1: Form(lambda k: (k * k).elliptic_k(), None, {0: _k_derivative})})
def _elliptic_k(k: Value) -> Value | None:
    """The complete elliptic integral of the first kind, of modulus x."""
    return tabulated({0: times_pi(HALF), 1: None}, k)


@function(
    "EllipticE(k)",
    {"EllipticE(0), EllipticE(0.5)": "Pi/2, 1.467462209"},
    {
        1: Form(lambda k: (k * k).elliptic_e(), None, {0: _e_derivative}),
        2: Form(_enclose_e, None, {0: lambda z, k: divide(_arcsin_derivative(z), _arcsin_derivative(multiply(k, z)))}),
    },
)
def _elliptic_e(z: Value, k: Value = None) -> Value | None:
    """The elliptic integral of the second kind and modulus k. EllipticE(z, k) ends at the angle arcsin(z)."""
    return {0: times_pi(HALF), 1: 1}.get(z) if k is None else _incomplete("EllipticE", z, k)


@function(
    "EllipticF(z, k)",
    {"EllipticF(1/2, 0)": "Pi/6"},
    {2: Form(_enclose_f, None, {0: lambda z, k: multiply(_arcsin_derivative(z), _arcsin_derivative(multiply(k, z)))})},
)
def _elliptic_f(z: Value, k: Value) -> Value | None:
    """The elliptic integral of the first kind and modulus k, up to the angle arcsin(z)."""
    return _incomplete("EllipticK", z, k)
