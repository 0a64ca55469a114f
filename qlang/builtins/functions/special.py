"""Special functions, with their common exact values. Their numerical rules are in `terms/numeric/balls.py`."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from flint import fmpq, fmpq_poly

from qlang.builtins.functions.registration import define, function
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError, division_by_zero, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.functions.factorials import EULER, factorial, value_at
from qlang.symbolic.functions.table import MINUS_INFINITY, call, over_i, sign_of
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
from qlang.terms.convert.size_estimates import check_long_polynomial
from qlang.terms.monomials import factors_of, is_zero
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import rational
from qlang.terms.numeric import floats
from qlang.terms.numeric.floats import looks_negative
from qlang.terms.traversal import contains_float
from qlang.terms.values import INFINITY, PI, QUATERNION, RATIONALS, I, Value, field_of, inert, is_call

_HALF_PI = scale(HALF, PI)
_PI_SQUARED = power(PI, 2)


def _is_half_integer(x: Value) -> bool:
    return type(x) is fmpq and x.q == 2


def _is_pole(x: Value) -> bool:
    return type(x) is int and x <= 0


@function("pochhammer(z, n)", {"pochhammer(3, 4), pochhammer(z, 2)": "360, z*(z + 1)"})
def _pochhammer(z: Value, n: Value) -> Value | None:
    """The rising factorial z*(z + 1)*...*(z + n - 1)."""
    if type(n) is not int:
        return None
    if _is_pole(z) and n > -z:
        return 0
    check_size("terms", abs(n))
    product = multiply_all([add(z, k) for k in range(min(n, 0), max(n, 0))])
    return product if n >= 0 else power(product, -1)


@function("GAMMA(x)", {"GAMMA(5), GAMMA(3/2)": "24, sqrt(Pi)/2"}, counts=(1, 2))
def _gamma(x: Value, z: Value = None) -> Value | None:
    """The gamma function. GAMMA(a, z) is the upper incomplete one."""
    if z is not None:
        if is_zero(z) and sign_of(x) == 1:
            return call("GAMMA", x)
        return 0 if z is INFINITY else call("exp", negate(z)) if x == 1 else None
    if _is_pole(x):
        raise division_by_zero()
    if _is_half_integer(x):
        return multiply(_pochhammer(HALF, rational(x - HALF)), square_root(PI))
    return factorial(x - 1) if type(x) is int else x if x is INFINITY else None


@function("lnGAMMA(x)", {"lnGAMMA(4)": "ln(6)"})
def _log_gamma(x: Value) -> Value | None:
    """The logarithm of GAMMA, continued from the positive axis."""
    return call("ln", call("GAMMA", x)) if type(x) is int or x is INFINITY else None


@function("Beta(x, y)", {"Beta(2, 3)": "1/12"})
def _beta(x: Value, y: Value) -> Value | None:
    """GAMMA(x)*GAMMA(y)/GAMMA(x + y)."""
    for n, other in ((x, y), (y, x)):
        if type(n) is int and n > 0 and (n == 1 or type(other) in RATIONALS):
            return divide(factorial(n - 1), _pochhammer(other, n))
    if _is_half_integer(x) and _is_half_integer(y):
        return 0 if _is_pole(total := add(x, y)) else divide(multiply(_gamma(x), _gamma(y)), _gamma(total))
    return None


def _reciprocal_powers(start: Value, count: int, exponent: Value) -> Value:
    check_size("terms", count)
    if type(exponent) is int and count > 1:
        # The common denominator gains a bit with each term.
        check_size("bits in a number" if exponent > 0 else "bits in a polynomial", count * abs(exponent))
    return add_all([power(add(start, k), negate(exponent)) for k in range(count)])


@function("Psi(n, x)", {"Psi(2), Psi(1, 1)": "-gamma + 1, Pi^2/6"}, counts=(1, 2))
def _psi(first: Value, second: Value = None) -> Value | None:
    """Psi(x) is the derivative of lnGAMMA, and Psi(n, x) is the n-th derivative of that."""
    n, x = (0, first) if second is None else (first, second)
    if second is not None and n == 0:
        return call("Psi", x)
    if _is_pole(x):
        raise division_by_zero()
    if type(n) is not int or n < 0 or not (type(x) is int or (_is_half_integer(x) and x > 0)):
        return None
    start, weight = 1 if type(x) is int else HALF, factorial(n)
    steps = _reciprocal_powers(start, int(rational(x - start)), n + 1)
    if n == 0:
        return add_all([negate(EULER), steps, 0 if start == 1 else scale(-2, call("ln", 2))])
    whole = scale(1 if start == 1 else 2 ** (n + 1) - 1, call("Zeta", n + 1))
    return scale((-1) ** (n + 1) * weight, subtract(whole, steps))


@function("Zeta(s)", {"Zeta(2), Zeta(-1)": "Pi^2/6, -1/12"}, counts=(1, 2, 3))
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


@function("harmonic(n)", {"harmonic(4), harmonic(2, 2)": "25/12, 5/4"}, counts=(1, 2))
def _harmonic(n: Value, s: Value = 1) -> Value | None:
    """The sum of 1/k for k from 1 to n. harmonic(n, s) sums 1/k^s."""
    if type(n) is not int:
        return None
    if n < 0:
        raise division_by_zero()
    check_size("terms", n)
    return rational(fmpq.harmonic(n)) if s == 1 else _reciprocal_powers(1, n, s)


@function("LambertW(x)", {"LambertW(exp(1)), LambertW(1.0)": "1, 0.5671432904"}, counts=(1, 2))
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


@function("Ei(x)", {"Ei(1.0)": "1.895117816"}, counts=(1, 2))
def _exponential_integral(x: Value, z: Value = None) -> Value | None:
    """The exponential integral. Ei(a, z) is the integral of exp(-t*z)/t^a for t from 1 to infinity."""
    if z is None:
        return _tabulated({0: None, INFINITY: INFINITY, MINUS_INFINITY: 0}, x)
    if is_zero(z) and (sign := sign_of(subtract(x, 1))) is not None:
        return divide(1, subtract(x, 1) if sign > 0 else 0)
    return 0 if z is INFINITY else divide(call("exp", negate(z)), z) if x == 0 else None


@function("erf(x)", {"erf(infinity), erf(1.0)": "1, 0.8427007929"})
def _erf(x: Value) -> Value | None:
    """The error function."""
    if (y := over_i(x)) is not None:
        return multiply(I, call("erfi", y))
    return _odd("erf", 1, x)


@function("polylog(s, z)", {"polylog(2, -1)": "-Pi^2/12"})
def _polylog(s: Value, z: Value) -> Value | None:
    """The sum of z^n/n^s for n from 1 on, continued to the plane."""
    if is_zero(z):
        return 0
    if s in (0, 1):
        return negate(call("ln", subtract(1, z))) if s else divide(z, subtract(1, z))
    if z in (1, -1) and sign_of(subtract(s, 1)) == 1:
        return multiply(1 if z == 1 else subtract(power(2, subtract(1, s)), 1), call("Zeta", s))
    return None


def _tabulated(values: Mapping[Value, Value], x: Value) -> Value | None:
    """A value of None in the table is a singularity."""
    if x in values and values[x] is None:
        raise division_by_zero()
    return values.get(x)


def _odd(name: str, at_infinity: Value, x: Value) -> Value | None:
    return negate(call(name, negate(x))) if looks_negative(x) else {0: 0, INFINITY: at_infinity}.get(x)


for _name, _description, _at_infinity, _at_one in (
    ("erfi", "The imaginary error function, erf(I*x)/I.", INFINITY, "1.650425759"),
    ("Si", "The integral of sin(t)/t from 0 to x.", _HALF_PI, "0.9460830704"),
    ("Shi", "The integral of sinh(t)/t from 0 to x.", INFINITY, "1.057250875"),
    ("FresnelS", "The integral of sin(Pi*t^2/2) from 0 to x.", HALF, "0.4382591474"),
    ("FresnelC", "The integral of cos(Pi*t^2/2) from 0 to x.", HALF, "0.7798934004"),
):
    define(f"{_name}(x)", _description, {f"{_name}(1.0)": _at_one}, partial(_odd, _name, _at_infinity))

_TABLES: list[tuple[str, str, dict[Value, Value], str, str]] = [
    ("erfc", "1 - erf(x).", {0: 1, INFINITY: 0, MINUS_INFINITY: 2}, "1.0", "0.1572992071"),
    ("Ci", "The cosine integral.", {0: None, INFINITY: 0}, "1.0", "0.3374039229"),
    ("Chi", "The hyperbolic cosine integral.", {0: None, INFINITY: INFINITY}, "1.0", "0.8378669410"),
    ("Li", "The logarithmic integral, Ei(ln(x)).", {0: 0, 1: None, INFINITY: INFINITY}, "2.0", "1.045163780"),
    ("dilog", "polylog(2, 1 - x).", {1: 0, 0: divide(_PI_SQUARED, 6), 2: divide(_PI_SQUARED, -12)}, "0", "Pi^2/6"),
    (
        "EllipticK",
        "The complete elliptic integral of the first kind, of modulus x.",
        {0: _HALF_PI, 1: None},
        "0",
        "Pi/2",
    ),
]
for _name, _description, _values, _point, _value in _TABLES:
    define(f"{_name}(x)", _description, {f"{_name}({_point})": _value}, partial(_tabulated, _values))


@function("EllipticE(k)", {"EllipticE(0), EllipticE(0.5)": "Pi/2, 1.467462209"}, counts=(1, 2))
def _elliptic_e(z: Value, k: Value = None) -> Value | None:
    """The elliptic integral of the second kind and modulus k. EllipticE(z, k) ends at the angle arcsin(z)."""
    return {0: _HALF_PI, 1: 1}.get(z) if k is None else _incomplete("EllipticE", z, k)


def _incomplete(complete: str, z: Value, k: Value) -> Value | None:
    return 0 if z == 0 else call(complete, k) if z == 1 else call("arcsin", z) if k == 0 else None


define(
    "EllipticF(z, k)",
    "The elliptic integral of the first kind and modulus k, up to the angle arcsin(z).",
    {"EllipticF(1/2, 0)": "Pi/6"},
    partial(_incomplete, "EllipticK"),
)


def _bessel(kind: str, order: Value, x: Value) -> Value | None:
    if type(order) is int and order < 0:
        return scale(-1 if kind in "JY" and order % 2 else 1, call(f"Bessel{kind}", -order, x))
    if is_zero(x) and (sign := sign_of(order)) is not None:
        if kind in "YK" or sign < 0:
            raise division_by_zero()
        return 1 - sign
    if order not in (HALF, -HALF):
        return None
    if kind == "K":
        return multiply_all([square_root(_HALF_PI), call("exp", negate(x)), power(x, -HALF)])
    wave = {"J": ("cos", "sin"), "Y": ("sin", "cos"), "I": ("cosh", "sinh")}[kind][order == HALF]
    return multiply_all(
        [-1 if (kind, wave) == ("Y", "cos") else 1, power(_HALF_PI, -HALF), call(wave, x), power(x, -HALF)]
    )


for _name, _description, _value in (
    ("J", "Bessel function of the first kind", "0.7651976866"),
    ("Y", "Bessel function of the second kind", "0.08825696422"),
    ("I", "modified Bessel function of the first kind", "1.266065878"),
    ("K", "modified Bessel function of the second kind", "0.4210244382"),
):
    define(f"Bessel{_name}(v, x)", f"The {_description}.", {f"Bessel{_name}(0, 1.0)": _value}, partial(_bessel, _name))


def _airy(name: str, first: Value, second: Value = None) -> Value | None:
    n, x = (0, first) if second is None else (first, second)
    if second is not None and n == 0:
        return call(name, x)
    if type(n) is int and n > 1:
        check_long_polynomial(n)
        # The derivative is p*A + q*A', since A'' = x*A.
        p, q = fmpq_poly([0, 1]), fmpq_poly()
        for _ in range(n - 2):
            p, q = p.derivative() + q.left_shift(1), p + q.derivative()
        return add_all([multiply(value_at(c, x), call(name, order, x)) for order, c in enumerate((p, q)) if c])
    if x != 0 or n not in (0, 1):
        return None
    third = fmpq(2 - n, 3)
    return multiply_all(
        [square_root(3) if name == "AiryBi" else (-1) ** n, power(3, -third), power(inert("GAMMA", third), -1)]
    )


for _name, _value in (("AiryAi", "0.1352924163"), ("AiryBi", "1.207423595")):
    _description = f"An Airy function. {_name}(n, x) is its n-th derivative."
    define(f"{_name}(x)", _description, {f"{_name}(1.0)": _value}, partial(_airy, _name), (1, 2))


@builtin("hypergeom([a, ...], [b, ...], z)", {"hypergeom([1, 1], [2], 0.5)": "1.386294361"})
def hypergeom(upper: List, lower: List, z: Scalar) -> Value:
    """The generalized hypergeometric function. A series that ends is written out."""
    if field_of((upper, lower, z)) == QUATERNION:
        raise not_implemented("hypergeom of a value with a j or k part")
    above, below = list(upper.items), list(lower.items)
    if ends := [-a for a in above if _is_pole(a)]:
        check_size("terms", min(ends))
        if RATIONALS.issuperset(map(type, (*above, *below, z))) and z != 0:
            check_size("bits in a polynomial", min(ends) ** 2 // 2)
        terms: list[Value] = [1]
        for n in range(min(ends)):
            ratio = divide(multiply_all([add(a, n) for a in above]), multiply_all([add(b, n) for b in (1, *below)]))
            terms.append(multiply_all([terms[-1], ratio, z]))
        return add_all(terms)
    if any(map(_is_pole, below)):
        raise QlangError("the series has a zero denominator, since a lower parameter is 0 or a negative integer")
    for item in upper.items:
        if item in below:
            above.remove(item)
            below.remove(item)
    if z == 0:
        return 1
    if not below and len(above) < 2:
        return power(subtract(1, z), negate(above[0])) if above else call("exp", z)
    result = inert("hypergeom", List(above), List(below), z)
    inexact = contains_float(result)
    return number if inexact and (number := floats.try_float(result)) is not None else result
