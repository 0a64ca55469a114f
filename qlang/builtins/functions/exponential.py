"""exp, logarithms and roots."""

from __future__ import annotations

from flint import fmpq, fmpz

from qlang.builtins.functions.registration import function
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError, division_by_zero
from qlang.symbolic.functions.quaternion_values import symbolic_root
from qlang.symbolic.functions.table import MINUS_INFINITY, call, over_i, sign_of, times_pi
from qlang.terms.arithmetic import HALF, add, components, divide, multiply, negate, power, scale
from qlang.terms.arithmetic.assumptions import is_assumed_integer
from qlang.terms.monomials import is_quaternion_number, is_zero, split_coefficient
from qlang.terms.numbers import fraction
from qlang.terms.numeric import floats
from qlang.terms.values import INFINITY, PI, RATIONALS, I, Power, Rational, Value, inert, is_call, sequence


@function("exp(x)", {"exp(I*Pi), exp(ln(x))": "-1, x", "exp(Pi/2*j)": "j"})
def _exp(x: Value) -> Value | None:
    """The exponential function. For a quaternion a + v it is exp(a)*(cos(|v|) + v/|v|*sin(|v|))."""
    if is_zero(x):
        return 1
    if x in (INFINITY, MINUS_INFINITY):
        return INFINITY if x is INFINITY else 0
    coefficient, monomial = split_coefficient(x)
    if is_call(monomial, "ln") and type(coefficient) in RATIONALS:
        return power(monomial.arguments[0], coefficient)
    if (angle := over_i(x)) is not None:
        turn = divide(angle, PI)
        if is_assumed_integer(turn) or (type(turn) is fmpq and turn.q in (2, 3, 4, 6)):
            return add(call("cos", angle), multiply(I, call("sin", angle)))
    return None


def _perfect_power(x: Rational) -> tuple[Rational, int]:
    """b and the greatest n with x = b^n, for positive x other than 1."""
    top, bottom, count, n = fmpz(x.numerator), fmpz(x.denominator), 1, 2
    while n <= max(top, bottom).bit_length() and top.is_perfect_power() and bottom.is_perfect_power():
        while top.root(n) ** n == top and bottom.root(n) ** n == bottom:
            top, bottom, count = top.root(n), bottom.root(n), count * n
        n += 1
    return fraction(int(top), int(bottom)), count


@function("ln(x)", {"ln(8), ln(-1)": "3*ln(2), i*Pi", "ln(j)": "j*Pi/2"})
def _ln(x: Value) -> Value | None:
    """The natural logarithm, with imaginary part above -Pi and at most Pi."""
    if is_zero(x):
        raise division_by_zero()
    if x in (1, INFINITY):
        return 0 if x == 1 else INFINITY
    if floats.is_constant(x) and sign_of(x) == -1:
        return add(call("ln", negate(x)), multiply(I, PI))
    if type(x) in RATIONALS:
        if x.numerator == 1:
            return negate(call("ln", int(x.denominator)))
        base, count = _perfect_power(x)
        return scale(count, inert("ln", base))
    if is_call(x, "exp") and components.is_known_real(x.arguments[0]):
        return x.arguments[0]
    if type(x) is Power and type(x.exponent) in RATIONALS and sign_of(x.base) == 1:
        return scale(x.exponent, call("ln", x.base))
    if is_quaternion_number(x) and (y := over_i(x)) is not None and (sign := sign_of(y)):
        return add(call("ln", scale(sign, y)), multiply(I, times_pi(HALF * sign)))
    return None


def _logarithm(x: Value, base: Value) -> Value:
    if any(map(floats.is_float_number, (x, base))) and not is_zero(x):
        if (number := floats.try_float(divide(inert("ln", x), inert("ln", base)))) is not None:
            return number
    if type(x) is fmpq and type(base) in RATIONALS and min(x, base) > 0 and (x < 1) != (base < 1):
        return negate(divide(call("ln", power(x, -1)), call("ln", base)))
    return divide(call("ln", x), call("ln", base))


@builtin("log[b](x)", {"log[2](8), log(x)": "3, ln(x)"})
def log(x: Scalar, b: Scalar | None = None, *, subscripts: Value = ()) -> Value:
    """The logarithm to the base b, also written log(x, b). Without b it is ln."""
    if len(subscripts) + (b is not None) > 1:
        raise QlangError("a logarithm has only one base")
    base = sequence(subscripts) if subscripts else b
    return call("ln", x) if base is None else _logarithm(x, base)


@builtin("log10(x)", {"log10(1000)": "3"})
def log10(x: Scalar) -> Value:
    """The logarithm to the base 10."""
    return _logarithm(x, 10)


@builtin("log2(x)", {"log2(1/8)": "-3"})
def log2(x: Scalar) -> Value:
    """The logarithm to the base 2."""
    return _logarithm(x, 2)


@function("surd(x, n)", {"surd(-8, 3)": "-2"})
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


@builtin("root(x, n)", {"root(8, 3), root[3](x^3, symbolic)": "2, x"})
def root(x: Scalar, n: int | None = None, *, symbolic: bool = False, subscripts: Value = ()) -> Value:
    """The principal n-th root, also written root[n](x). `symbolic` takes every name as positive."""
    index = sequence((*subscripts, *([] if n is None else [n])))
    if type(index) is not int:
        raise QlangError("root needs one integer index, as in root(x, 3) or root[3](x)")
    return symbolic_root(x, fraction(1, index)) if symbolic else power(x, fraction(1, index))
