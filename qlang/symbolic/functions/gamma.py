"""The gamma and zeta functions, and their relatives."""

from __future__ import annotations

import math
from functools import partial

from flint import acb, acb_series, arb, ctx, fmpq

from qlang.support.errors import division_by_zero
from qlang.support.limits import check_size
from qlang.symbolic.functions.factorials import EULER, factorial
from qlang.symbolic.functions.table import asymptotic_series, call, define, function, next_derivative, sign_of, times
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
from qlang.terms.monomials import is_zero
from qlang.terms.numbers import rational
from qlang.terms.numeric.balls import exact_integer
from qlang.terms.numeric.intervals import POSITIVE, Interval
from qlang.terms.numeric.math_functions import Form
from qlang.terms.values import INFINITY, PI, RATIONALS, Value, inert


def _is_half_integer(x: Value) -> bool:
    return type(x) is fmpq and x.q == 2


def is_nonpositive_integer(x: Value) -> bool:
    """Whether x is a pole of GAMMA."""
    return type(x) is int and x <= 0


def _psi_difference(a: Value, b: Value) -> Value:
    return subtract(call("Psi", a), call("Psi", b))


def _positive_on_positives(x: Interval) -> Interval | None:
    return POSITIVE if x.signs == {1} else None


@function(
    "pochhammer(z, n)",
    {"pochhammer(3, 4), pochhammer(z, 2)": "360, z*(z + 1)"},
    {
        2: Form(
            acb.rising,
            "RisingFactorial",
            {
                0: lambda z, n: times(_psi_difference(add(z, n), z), call("pochhammer", z, n)),
                1: lambda z, n: times(call("Psi", add(z, n)), call("pochhammer", z, n)),
            },
        )
    },
)
def _pochhammer(z: Value, n: Value) -> Value | None:
    """The rising factorial z*(z + 1)*...*(z + n - 1)."""
    if type(n) is not int:
        return None
    if is_nonpositive_integer(z) and n > -z:
        return 0
    check_size("terms", abs(n))
    product = multiply_all([add(z, k) for k in range(min(n, 0), max(n, 0))])
    return product if n >= 0 else power(product, -1)


def _incomplete_gamma_derivative(a: Value, z: Value) -> Value:
    return times(-1, power(z, subtract(a, 1)), call("exp", negate(z)))


@function(
    "GAMMA(x)",
    {"GAMMA(5), GAMMA(3/2)": "24, sqrt(Pi)/2"},
    {
        1: Form(acb.gamma, "gamma", {0: lambda x: times(call("Psi", x), call("GAMMA", x))}),
        2: Form(lambda a, z: z.gamma_upper(a), "uppergamma", {1: _incomplete_gamma_derivative}),
    },
    ["meromorphic", "conjugate_symmetric", "real"],
    image=_positive_on_positives,
)
def _gamma(x: Value, z: Value = None) -> Value | None:
    """The gamma function. GAMMA(a, z) is the upper incomplete one."""
    if z is not None:
        if is_zero(z) and sign_of(x) == 1:
            return call("GAMMA", x)
        return 0 if z is INFINITY else call("exp", negate(z)) if x == 1 else None
    if is_nonpositive_integer(x):
        raise division_by_zero()
    if _is_half_integer(x):
        return multiply(_pochhammer(HALF, rational(x - HALF)), square_root(PI))
    return factorial(x - 1) if type(x) is int else x if x is INFINITY else None


@function("lnGAMMA(x)", {"lnGAMMA(4)": "ln(6)"}, {1: Form(acb.lgamma, None, {0: partial(call, "Psi")})})
def _log_gamma(x: Value) -> Value | None:
    """The logarithm of GAMMA, continued from the positive axis."""
    return call("ln", call("GAMMA", x)) if type(x) is int or x is INFINITY else None


def _factorial_derivative(x: Value) -> Value:
    return times(call("Psi", add(x, 1)), inert("factorial", x))


def _enclose_binomial(n: acb, k: acb) -> acb:
    if k.imag.is_zero() and k.real.is_integer() and k.real >= 0:
        return (n - k + 1).rising(k) * (k + 1).rgamma()
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


_BINOMIAL_DERIVATIVES = {
    0: lambda n, k: times(_psi_difference(add(n, 1), add(subtract(n, k), 1)), inert("binomial", n, k)),
    1: lambda n, k: times(_psi_difference(add(subtract(n, k), 1), add(k, 1)), inert("binomial", n, k)),
}
define("binomial", {2: Form(_enclose_binomial, "binomial", _BINOMIAL_DERIVATIVES)})
define(
    "factorial",
    {1: Form(lambda z: (z + 1).gamma(), "factorial", {0: _factorial_derivative})},
    ["meromorphic", "real"],
    image=_positive_on_positives,
)


def _beta_derivative(x: Value, y: Value) -> Value:
    return multiply(_psi_difference(x, add(x, y)), call("Beta", x, y))


def _enclose_beta(a: acb, b: acb) -> acb:
    return a.gamma() * b.gamma() * (a + b).rgamma()


@function(
    "Beta(x, y)",
    {"Beta(2, 3)": "1/12"},
    {2: Form(_enclose_beta, "beta", {0: _beta_derivative, 1: lambda x, y: _beta_derivative(y, x)})},
)
def _beta(x: Value, y: Value) -> Value | None:
    """GAMMA(x)*GAMMA(y)/GAMMA(x + y)."""
    for n, other in ((x, y), (y, x)):
        if type(n) is int and n > 0 and (n == 1 or type(other) in RATIONALS):
            return divide(factorial(n - 1), _pochhammer(other, n))
    if _is_half_integer(x) and _is_half_integer(y):
        return (
            0 if is_nonpositive_integer(total := add(x, y)) else divide(multiply(_gamma(x), _gamma(y)), _gamma(total))
        )
    return None


def _reciprocal_powers(start: Value, count: int, exponent: Value) -> Value:
    check_size("terms", count)
    if type(exponent) is int and count > 1:
        # The common denominator gains a bit with each term.
        check_size("bits in a number" if exponent > 0 else "bits in a polynomial", count * abs(exponent))
    return add_all([power(add(start, k), negate(exponent)) for k in range(count)])


def _asymptotic_psi(u: Value, count: int) -> Value:
    tail = asymptotic_series(u, count, 2, lambda n: rational(-fmpq.bernoulli(2 * n + 2) / (2 * n + 2)))
    return add_all([call("ln", u), multiply(-HALF, power(u, -1)), tail])


@function(
    "Psi(n, x)",
    {"Psi(2), Psi(1, 1)": "-gamma + 1, Pi^2/6"},
    {
        1: Form(acb.digamma, None, {0: next_derivative("Psi")}),
        2: Form(lambda n, z: z.polygamma(n), "polygamma", {1: next_derivative("Psi")}),
    },
    ["meromorphic"],
    integer_argument=0,
    asymptotic=_asymptotic_psi,
)
def _psi(first: Value, second: Value = None) -> Value | None:
    """Psi(x) is the derivative of lnGAMMA, and Psi(n, x) is the n-th derivative of that."""
    n, x = (0, first) if second is None else (first, second)
    if second is not None and n == 0:
        return call("Psi", x)
    if is_nonpositive_integer(x):
        raise division_by_zero()
    if type(n) is not int or n < 0 or not (type(x) is int or (_is_half_integer(x) and x > 0)):
        return None
    start, weight = 1 if type(x) is int else HALF, factorial(n)
    steps = _reciprocal_powers(start, int(rational(x - start)), n + 1)
    if n == 0:
        return add_all([negate(EULER), steps, 0 if start == 1 else scale(-2, call("ln", 2))])
    whole = scale(1 if start == 1 else 2 ** (n + 1) - 1, call("Zeta", n + 1))
    return scale((-1) ** (n + 1) * weight, subtract(whole, steps))


def _enclose_zeta_derivative(order: acb, s: acb, shift: acb | int = 1) -> acb:
    n, cap = exact_integer(order, low=0), ctx.cap
    check_size("order of a series", n)
    ctx.cap = n + 1
    try:
        return acb(acb_series([s, 1], prec=n + 1).zeta(shift)[n] * math.factorial(n))
    finally:
        ctx.cap = cap


@function(
    "Zeta(s)",
    {"Zeta(2), Zeta(-1)": "Pi^2/6, -1/12"},
    {
        1: Form(acb.zeta, "zeta", {0: next_derivative("Zeta")}),
        2: Form(_enclose_zeta_derivative, None, {1: next_derivative("Zeta")}),
        3: Form(_enclose_zeta_derivative),
    },
    integer_argument=0,
    saturation=1,
)
def _zeta(s: Value, *more: Value) -> Value | None:
    """Riemann's zeta function. Zeta(n, s) is its n-th derivative, and Zeta(n, s, a) is that of Hurwitz's."""
    if more:
        return call("Zeta", more[0]) if s == 0 and more[1:] in ((), (1,)) else None
    if type(s) is not int:
        return 1 if s is INFINITY else None
    if s == 1:
        raise division_by_zero()
    if s > 0 and s % 2:
        return None
    if s < 0 and s % 2 == 0:
        return 0
    check_size("bits in a number", abs(s) * s.bit_length())
    if s <= 0:
        return rational(-fmpq.bernoulli(1 - s) / (1 - s)) if s else -HALF
    return scale(rational(abs(fmpq.bernoulli(s)) * 2 ** (s - 1) / factorial(s)), power(PI, s))


@function(
    "harmonic(n)",
    {"harmonic(4), harmonic(2, 2)": "25/12, 5/4"},
    {
        1: Form(lambda z: (z + 1).digamma() + arb.const_euler(), "harmonic", {0: lambda x: call("Psi", 1, add(x, 1))}),
        2: Form(lambda z, s: s.zeta() - s.zeta(z + 1), "harmonic"),
    },
    asymptotic=lambda x, count: add(_asymptotic_psi(add(x, 1), count), EULER),
)
def _harmonic(n: Value, s: Value = 1) -> Value | None:
    """The sum of 1/k for k from 1 to n. harmonic(n, s) sums 1/k^s."""
    if type(n) is not int:
        return None
    if n < 0:
        raise division_by_zero()
    check_size("terms", n)
    return rational(fmpq.harmonic(n)) if s == 1 else _reciprocal_powers(1, n, s)


@function(
    "polylog(s, z)",
    {"polylog(2, -1)": "-Pi^2/12"},
    {2: Form(lambda s, z: z.polylog(s), "polylog", {1: lambda s, z: divide(call("polylog", subtract(s, 1), z), z)})},
)
def _polylog(s: Value, z: Value) -> Value | None:
    """The sum of z^n/n^s for n from 1 on, continued to the plane."""
    if is_zero(z):
        return 0
    if s in (0, 1):
        return negate(call("ln", subtract(1, z))) if s else divide(z, subtract(1, z))
    if z in (1, -1) and sign_of(subtract(s, 1)) == 1:
        return multiply(1 if z == 1 else subtract(power(2, subtract(1, s)), 1), call("Zeta", s))
    return None


@function(
    "dilog(x)",
    {"dilog(0)": "Pi^2/6"},
    {1: Form(lambda z: (1 - z).polylog(2), None, {0: lambda x: divide(call("ln", x), subtract(1, x))})},
    ["series_from_derivative"],
)
def _dilog(x: Value) -> Value | None:
    """polylog(2, 1 - x)."""
    return _polylog(2, 1 - x) if type(x) is int and 0 <= x <= 2 else None
