"""Building quaternions and taking them apart."""

from __future__ import annotations

from collections.abc import Callable

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import components, noncommuting
from qlang.terms.arithmetic.assumptions import assumed_names, possible_signs
from qlang.terms.containers import RTable
from qlang.terms.monomials import factors_of, is_quaternion_number, is_scalar, split_coefficient, terms_of
from qlang.terms.nonalgebraic import Collection, Equation, List
from qlang.terms.numeric import floats
from qlang.terms.values import (
    COMPLEX,
    INFINITY,
    NUMBERS,
    QUATERNION,
    UNDEFINED,
    I,
    Power,
    Rational,
    Value,
    field_of,
    inert,
    is_call,
)


def names_are_real(session: Session, value: Value) -> bool:
    """Beside a quaternion they are. Elsewhere a name may be complex, as in Maple."""
    field = field_of(tuple(value.data) if isinstance(value, RTable) else value)
    return field == QUATERNION or (field == COMPLEX and session.has_units)


def _entrywise(session: Session, value: Value, function: Callable[[Value, bool], Value]) -> Value:
    real_names = names_are_real(session, value)

    def visit(part: Value) -> Value:
        if isinstance(part, RTable):
            return part.map(visit)
        if isinstance(part, Collection | Equation):
            return part.with_children([visit(child) for child in part.children()])
        if not is_scalar(part):
            raise QlangError("expected a number or an algebraic expression, but received %1", part)
        return function(part, real_names or floats.is_constant(part) or components.is_known_real(part))

    return visit(value)


@builtin("Quaternion(a, b, c, d)", {"Quaternion(1, 2, 0, x)": "k*x + 1 + 2*i"}, protected=False)
def quaternion(a: Scalar, b: Scalar, c: Scalar, d: Scalar) -> Value:
    """a + b*i + c*j + d*k, for real a, b, c and d."""
    for part in (a, b, c, d):
        if not noncommuting.is_real(part):
            raise QlangError("the components of a quaternion must be real, but received %1", part)
    return components.quaternion((a, b, c, d))


@builtin("Components(q)", {"Components((x - i)*(x - j))": "[x^2, -x, -x, 1]"}, protected=False)
def components_of(q: Scalar) -> Value:
    """The list of the four real components of q. Names count as real."""
    return List(components.components(q))


@builtin("VectorPart(q)", {"VectorPart(2 + i - j)": "i - j"}, protected=False)
def vector_part(session: Session, q: Value) -> Value:
    """q without its real part. Names count as real."""
    return _entrywise(session, q, lambda part, _: components.vector_part(part))


@builtin("conjugate(q)", {"conjugate((x - i)*(x - j))": "x^2 + (i + j)*x - k", "conjugate(z)": "conjugate(z)"})
def conjugate(session: Session, q: Value) -> Value:
    """The conjugate, which reverses products. Names count as real only beside a quaternion."""
    return _entrywise(session, q, components.conjugate)


def _complex_part(name: str, value: Value, real_names: bool) -> Value:
    if real_names:
        return components.components(value)[name == "Im"]
    parts = []
    for monomial, coefficient in terms_of(value).items():
        factors = factors_of(monomial)
        real = {b: e for b, e in factors.items() if components.is_known_real(monomials.factor(b, e))}
        rest = arithmetic.make_product(1, {b: e for b, e in factors.items() if b not in real and b is not I})
        wanted = ("Im" if name == "Re" else "Re") if I in factors else name
        part = components.components(rest)[wanted == "Im"] if floats.is_constant(rest) else inert(wanted, rest)
        sign = -1 if I in factors and name == "Re" else 1
        parts.append(arithmetic.multiply_all([sign, coefficient, arithmetic.make_product(1, real), part]))
    return arithmetic.add_all(parts)


@builtin("Re(q)", {"Re(2 + j)": "2", "Re((x - i)*(x - i))": "x^2 - 1"})
def real_part(session: Session, q: Value) -> Value:
    """The real part. Names count as real only beside a quaternion."""
    return _entrywise(session, q, lambda part, real_names: _complex_part("Re", part, real_names))


@builtin("Im(z)", {"Im(2 + 3i)": "3"})
def imaginary_part(session: Session, z: Value) -> Value:
    """The imaginary part of a complex value, which is real."""

    def part_of(part: Value, real_names: bool) -> Value:
        if field_of(part) == QUATERNION:
            raise QlangError("%1 has a j or k part, so it has no real imaginary part", part, hint="use VectorPart")
        return _complex_part("Im", part, real_names)

    return _entrywise(session, z, part_of)


def absolute_value(value: Value, real_names: bool = False) -> Value:
    if (sign := floats.real_sign(value)) is not None:
        return arithmetic.negate(value) if sign < 0 else value
    if assumed_names(value) and (signs := possible_signs(value)) is not None and not {1, -1} <= signs:
        return arithmetic.negate(value) if -1 in signs else value
    if is_call(value, "exp") and field_of(value) != QUATERNION:
        real = _complex_part("Re", value.arguments[0], real_names or components.is_known_real(value.arguments[0]))
        return 1 if real == 0 else inert("exp", real)
    if is_call(value, "conjugate", "polar"):
        return absolute_value(value.arguments[0], real_names)
    if type(value) in NUMBERS or value is INFINITY or is_call(value, "abs"):
        return value
    coefficient, monomial = split_coefficient(value)
    factors = factors_of(monomial)
    if coefficient != 1 or len(factors) > 1:
        known = {b: e for b, e in factors.items() if floats.is_constant(b) or field_of(b) == QUATERNION}
        rest = arithmetic.make_product(1, {b: e for b, e in factors.items() if b not in known})
        outside = [
            absolute_value(part, real_names) for part in (coefficient, *map(monomials.factor, known, known.values()))
        ]
        return arithmetic.multiply_all(
            [*outside, absolute_value(rest, real_names) if len(factors_of(rest)) < 2 else inert("abs", rest)]
        )
    if type(value) is Power and value.base in factors:
        return arithmetic.power(absolute_value(value.base, real_names), value.exponent)
    is_split = (real_names or floats.is_constant(value)) and not noncommuting.is_real(value)
    if is_split and not is_call(value, "RootOf") and components.is_explicit(value):
        return arithmetic.square_root(components.squared_norm(value))
    return inert("abs", arithmetic.negate(value) if floats.looks_negative(value) else value)


@builtin("abs(q)", {"abs(1 + i + j + k)": "2", "abs(1 - sqrt(2))": "-1 + sqrt(2)", "abs(-2*x)": "2*abs(x)"})
def absolute(session: Session, q: Value, x: Scalar | None = None) -> Value:
    """The absolute value: the length of a quaternion. abs(1, x) is its derivative at a real x."""
    if x is not None:
        if q != 1 or field_of(x):
            raise QlangError("expected abs(x), or abs(1, x) for a real x")
        return inert("abs", 1, x) if (sign := floats.real_sign(x)) is None else sign or UNDEFINED
    return _entrywise(session, q, absolute_value)


def symbolic_root(value: Value, exponent: Rational) -> Value:
    """A root taken factor by factor, without regard to branches."""
    if field_of(value) == QUATERNION or floats.is_constant(value):
        return arithmetic.power(value, exponent)
    coefficient, monomial = split_coefficient(value)
    roots = [arithmetic.power(base, arithmetic.multiply(n, exponent)) for base, n in factors_of(monomial).items()]
    return arithmetic.multiply_all([arithmetic.power(coefficient, exponent), *roots])


@builtin("sqrt(q)", {"sqrt(-12)": "2*i*sqrt(3)", "sqrt(2j)": "1 + j"})
def square_root(q: Scalar, *, symbolic: bool = False) -> Value:
    """The principal square root, whose real part is not negative. `symbolic` takes every name as positive."""
    if symbolic:
        return symbolic_root(q, arithmetic.HALF)
    if field_of(q) == COMPLEX and is_quaternion_number(q) and not floats.is_float_number(q):
        if type(length := absolute_value(q)) in NUMBERS and length:
            return noncommuting.fractional_power(q, arithmetic.HALF)
    if assumed_names(q) and field_of(q) != QUATERNION:
        return _assumed_root(q)
    return arithmetic.square_root(q)


def _assumed_root(value: Value) -> Value:
    """Real squares and nonnegative factors leave the root."""
    coefficient, monomial = split_coefficient(value)
    outside, inside = [], {}
    for base, exponent in factors_of(monomial).items():
        signs = possible_signs(base)
        if signs is not None and (-1 not in signs or (type(exponent) is int and exponent % 2 == 0)):
            outside.append(arithmetic.power(absolute_value(base), arithmetic.divide(exponent, 2)))
        else:
            inside[base] = exponent
    return arithmetic.multiply_all([*outside, arithmetic.square_root(arithmetic.make_product(coefficient, inside))])
