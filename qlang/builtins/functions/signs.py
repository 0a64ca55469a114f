"""Signs and the polar form."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Refuses, Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.functions.quaternion_values import absolute_value
from qlang.symbolic.functions.signs import complex_sign, complex_signum
from qlang.symbolic.functions.table import call, sign_of
from qlang.terms.monomials import is_zero
from qlang.terms.numeric import floats
from qlang.terms.values import UNDEFINED, Value, has_j_or_k, inert, is_call


@builtin(
    "signum(x)", {"signum(-Pi), signum(3 + 4i), signum(-2*x)": "-1, 3/5 + 4*i/5, -signum(x)"}, quaternions="computes"
)
def signum(x: Scalar, of: Scalar | None = None, at_zero: Scalar | None = None) -> Value:
    """x/abs(x), and 0 at 0. signum(0, x, v) is v at 0, and signum(1, x) is the derivative."""
    if of is None:
        return call("signum", x) if has_j_or_k(x) else complex_signum(x)
    if x == 1 and at_zero is None:
        return inert("signum", 1, of) if (sign := sign_of(of)) is None else 0 if sign else UNDEFINED
    if x != 0 or at_zero is None:
        raise QlangError("expected signum(x), signum(1, x) or signum(0, x, value)")
    if is_zero(of):
        return at_zero
    return complex_signum(of) if floats.is_constant(of) or sign_of(of) else inert("signum", 0, of, at_zero)


@builtin("csgn(z)", {"csgn(-1 + 2i), csgn(i)": "-1, 1"}, quaternions=Refuses("use signum"))
def csgn(z: Scalar) -> Value:
    """The sign of the real part of z, or of its imaginary part if the real part is 0."""
    return complex_sign(z)


@builtin(
    "polar(r, t)",
    {"polar(1 + i)": "polar(sqrt(2), Pi/4)"},
    quaternions=Refuses("a quaternion has no complex polar form: use abs and argument"),
)
def polar(r: Scalar, t: Scalar | None = None) -> Value:
    """The complex number of absolute value r and argument t. polar(z) puts z into this form."""
    if t is not None:
        return inert("polar", r, t)
    return r if is_call(r, "polar") else inert("polar", absolute_value(r), call("argument", r))
