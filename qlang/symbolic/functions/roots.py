"""Chosen solutions of w^n = x and of w*exp(w) = x: surd and LambertW."""

from __future__ import annotations

from flint import acb, arb, fmpq

from qlang.support.errors import QlangError
from qlang.symbolic.functions.table import call, function, sign_of
from qlang.terms.arithmetic import add, divide, multiply, negate, power
from qlang.terms.monomials import factors_of, is_zero
from qlang.terms.numbers import fraction
from qlang.terms.numeric import floats
from qlang.terms.numeric.balls import exact_integer
from qlang.terms.numeric.math_functions import Form
from qlang.terms.values import INFINITY, Value, is_call


def _enclose_surd(z: acb, index: acb) -> acb:
    n = exact_integer(index)
    if abs(n) == 2:
        return z.sqrt() ** (n // 2)
    if z.imag.is_zero() and (n % 2 or z.real >= 0):
        size = acb(abs(z.real))
        return z.sgn() * (size.root(n) if 0 < n < 2**31 else size ** (1 / index))
    angle = z.arg() / (2 * arb.pi())
    if (z.real * z.imag).is_zero() or abs(z.real) == abs(z.imag):
        # An exact angle settles a tie between two roots. It goes to the one met when turning counter-clockwise.
        angle = (8 * angle + fmpq(1, 2)).floor() / 8
    turns = (angle * abs(n - 1) - fmpq(1, 2)).ceil() * (1 if n > 0 else -1)
    return z ** (1 / index) * (2 * acb(turns) / n).exp_pi_i()


@function(
    "surd(x, n)",
    {"surd(-8, 3)": "-2"},
    {2: Form(_enclose_surd, None, {0: lambda x, n: divide(call("surd", x, n), multiply(n, x))})},
    integer_argument=1,
)
def _surd(x: Value, n: Value) -> Value | None:
    """The n-th root whose argument is nearest to that of x: the real root, for real x and odd n."""
    if type(n) is not int:
        if floats.is_constant(n):
            raise QlangError("the index of a root must be an integer, but received %1", n)
        return None
    if (sign := sign_of(x)) is None and abs(n) > 2:
        return None
    if sign == -1 and n % 2:
        return negate(power(negate(x), fraction(1, n)))
    return power(x, fraction(1, n)) if sign != -1 or abs(n) == 2 else None


def _lambert_derivative(*arguments: Value) -> Value:
    w = call("LambertW", *arguments)
    return divide(w, multiply(add(1, w), arguments[-1]))


@function(
    "LambertW(x)",
    {"LambertW(exp(1)), LambertW(1.0)": "1, 0.5671432904"},
    {
        1: Form(acb.lambertw, "LambertW", {0: _lambert_derivative}),
        2: Form(lambda k, z: z.lambertw(exact_integer(k)), None, {1: _lambert_derivative}),
    },
    ["continuous"],
    integer_argument=0,
)
def _lambert(x: Value, on_branch: Value = None) -> Value | None:
    """The principal solution w of w*exp(w) = x. LambertW(k, x) is the k-th branch."""
    if on_branch is not None:
        return (
            call("LambertW", on_branch) if x == 0 else -1 if (x, on_branch) == (-1, negate(call("exp", -1))) else None
        )
    if is_zero(x) or x is INFINITY:
        return x
    for base in factors_of(x):
        if is_call(base, "exp") and x == multiply(w := base.arguments[0], base) and sign_of(add(w, 1)) in (0, 1):
            return w
    return None
