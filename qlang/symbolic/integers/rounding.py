"""Rounding real and complex constants to integers, with certainty."""

from __future__ import annotations

from collections.abc import Callable

from flint import arb, ctx, fmpq

from qlang.support.errors import QlangError, UnsupportedError
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic.components import components, quaternion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import is_quaternion_number
from qlang.terms.numbers import exact_value, fraction
from qlang.terms.numeric import balls, floats
from qlang.terms.values import (
    INFINITY,
    NUMBERS,
    UNDEFINED,
    Float,
    Sum,
    Value,
    has_j_or_k,
    inert,
    is_call,
    names_of,
)

_MOST_BITS = 2**22
_HALF = fmpq(1, 2)
_ROUNDINGS: dict[str, Callable[[fmpq], Value]] = {
    "floor": fmpq.floor,
    "ceil": fmpq.ceil,
    "trunc": lambda x: x.floor() if x > 0 else x.ceil(),
    "round": lambda x: (x + _HALF).floor() if x > 0 else (x - _HALF).ceil(),
}


def _equivalent_rational(x: Value) -> fmpq | None:
    """A rational that every rounding treats as it does the real constant x. None if x has no numerical value."""
    bits, whole_bits = 64, 0
    while bits <= whole_bits + _MOST_BITS:
        try:
            with ctx.workprec(bits):
                doubled: arb = 2 * balls.enclose(x).real
                check_size("bits in a number", whole_bits := balls.least_bits(doubled) - 1)
                below, near = doubled.floor().unique_fmpz(), doubled.unique_fmpz()
        except balls.NotNumeric:
            return None
        if below is not None and not doubled.contains_integer():
            return fmpq(2 * below + 1, 4)
        if near is not None and (doubled.is_exact() or doubled.rad() < arb(2) ** -200):
            if doubled.is_exact() or is_zero_value(arithmetic.subtract(x, fraction(int(near), 2))):
                return fmpq(near, 2)
        bits = whole_bits + 4 * max(bits - whole_bits, 16)
    raise UnsupportedError("cannot decide between which integers %1 lies", x)


def _rounded_real(name: str, x: Value) -> Value:
    if type(x) is Float and not x.value.is_finite():
        return x
    exact = exact_value(x) if type(x) in NUMBERS else _equivalent_rational(x)
    return inert(name, x) if exact is None else int(_ROUNDINGS[name](fmpq(exact)))


def _complex_floor(real: Value, imaginary: Value) -> Value:
    """Maple's choice: a Gaussian integer at a distance below 1."""
    m, n = _rounded_real("floor", real), _rounded_real("floor", imaginary)
    a, b = arithmetic.subtract(real, m), arithmetic.subtract(imaginary, n)
    if _rounded_real("floor", arithmetic.add(a, b)) == 0:
        return quaternion([m, n, 0, 0])
    leans_real = _rounded_real("floor", arithmetic.subtract(a, b)) == 0
    return quaternion([arithmetic.add(m, int(leans_real)), arithmetic.add(n, int(not leans_real)), 0, 0])


def rounded_to_integer(name: str, x: Value) -> Value:
    """floor, ceil, trunc or round, by name. The call stays unevaluated if x has no numerical value."""
    if type(x) is int:
        return x
    if type(x) in NUMBERS:
        return _rounded_real(name, x)
    if x in (INFINITY, UNDEFINED, arithmetic.negate(INFINITY)) or is_call(x, *_ROUNDINGS):
        return x
    if name in ("floor", "ceil") and has_j_or_k(x):
        raise QlangError("%1 has a j or k part", x, hint="round and trunc act on each component")
    if not floats.is_constant(x) or names_of(x) & {INFINITY, UNDEFINED}:
        if name in ("floor", "ceil") and isinstance(x, Sum) and type(whole := x.terms.get(1)) is int:
            return arithmetic.add(rounded_to_integer(name, arithmetic.subtract(x, whole)), whole)
        return inert(name, x)
    if not has_j_or_k(x) and (is_real := floats.is_real_constant(x)) is not False:
        return _rounded_real(name, x) if is_real else inert(name, x)
    parts = components(x) if has_j_or_k(x) or is_quaternion_number(x) else _complex_parts(x)
    if name == "floor":
        return _complex_floor(parts[0], parts[1])
    if name == "ceil":
        return arithmetic.negate(_complex_floor(arithmetic.negate(parts[0]), arithmetic.negate(parts[1])))
    return quaternion([_rounded_real(name, part) for part in parts])


def _complex_parts(x: Value) -> list[Value]:
    return [inert("Re", x), inert("Im", x), 0, 0]
