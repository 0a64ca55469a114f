"""Building quaternions and taking them apart."""

from __future__ import annotations

from collections.abc import Callable

from qlang.runtime.held_products import may_become_quaternion
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.functions.quaternion_values import absolute_value, complex_part, names_are_real, symbolic_root
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, noncommuting
from qlang.terms.arithmetic.assumptions import assumed_names, possible_signs
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.containers import RTable
from qlang.terms.monomials import factors_of, is_quaternion_number, is_scalar, split_coefficient
from qlang.terms.nonalgebraic import Collection, Equation, List
from qlang.terms.numeric import floats
from qlang.terms.values import COMPLEX, NUMBERS, UNDEFINED, Function, Value, has_j_or_k, inert, symbol, visible_field_of

QUATERNIONS = "computes"


def _entrywise(session: Session, name: str, value: Value, function: Callable[[Value, bool], Value]) -> Value:
    real_names = names_are_real(session, value)

    def visit(part: Value) -> Value:
        if isinstance(part, RTable):
            return part.map(visit)
        if isinstance(part, Collection | Equation):
            return part.with_children([visit(child) for child in part.children()])
        if not is_scalar(part):
            raise QlangError("expected a number or an algebraic expression, but received %1", part)
        if session.has_units and may_become_quaternion(session, part):
            return Function(symbol(name), (part,), pending=True)
        return function(part, real_names or floats.is_constant(part) or components.is_known_real(part))

    return visit(value)


@builtin("Quaternion(a, b, c, d)", {"Quaternion(1, 2, 0, x)": "k*x + 1 + 2*i"}, protected=False)
def quaternion(a: Scalar, b: Scalar, c: Scalar, d: Scalar) -> Value:
    """a + b*i + c*j + d*k, for real a, b, c and d."""
    for part in (a, b, c, d):
        if not is_real(part):
            raise QlangError("the components of a quaternion must be real, but received %1", part)
    return components.quaternion((a, b, c, d))


@builtin("Components(q)", {"Components((x - i)*(x - j))": "[x^2, -x, -x, 1]"}, protected=False)
def components_of(q: Scalar) -> Value:
    """The list of the four real components of q. Names count as real."""
    return List(components.components(q))


@builtin("VectorPart(q)", {"VectorPart(2 + i - j)": "i - j"}, protected=False)
def vector_part(session: Session, q: Value) -> Value:
    """q without its real part. Names count as real."""
    return _entrywise(session, "VectorPart", q, lambda part, _: components.vector_part(part))


@builtin("conjugate(q)", {"conjugate((x - i)*(x - j))": "x^2 + (i + j)*x - k", "conjugate(z)": "conjugate(z)"})
def conjugate(session: Session, q: Value) -> Value:
    """The conjugate, which reverses products. Names count as real only beside a quaternion."""
    return _entrywise(session, "conjugate", q, components.conjugate)


@builtin("Re(q)", {"Re(2 + j)": "2", "Re((x - i)*(x - i))": "x^2 - 1"})
def real_part(session: Session, q: Value) -> Value:
    """The real part. Names count as real only beside a quaternion."""
    return _entrywise(session, "Re", q, lambda part, real_names: complex_part("Re", part, real_names))


@builtin("Im(z)", {"Im(2 + 3i)": "3"})
def imaginary_part(session: Session, z: Value) -> Value:
    """The imaginary part of a complex value, which is real."""

    def part_of(part: Value, real_names: bool) -> Value:
        if has_j_or_k(part):
            raise QlangError("%1 has a j or k part, so it has no real imaginary part", part, hint="use VectorPart")
        return complex_part("Im", part, real_names)

    return _entrywise(session, "Im", z, part_of)


@builtin("abs(q)", {"abs(1 + i + j + k)": "2", "abs(1 - sqrt(2))": "-1 + sqrt(2)", "abs(-2*x)": "2*abs(x)"})
def absolute(session: Session, q: Value, x: Scalar | None = None) -> Value:
    """The absolute value: the length of a quaternion. abs(1, x) is its derivative at a real x."""
    if x is not None:
        if q != 1 or visible_field_of(x):
            raise QlangError("expected abs(x), or abs(1, x) for a real x")
        return inert("abs", 1, x) if (sign := floats.real_sign(x)) is None else sign or UNDEFINED
    return _entrywise(session, "abs", q, absolute_value)


@builtin("sqrt(q)", {"sqrt(-12)": "2*i*sqrt(3)", "sqrt(2j)": "1 + j"})
def square_root(q: Scalar, *, symbolic: bool = False) -> Value:
    """The principal square root, whose real part is not negative. `symbolic` takes every name as positive."""
    if symbolic:
        return symbolic_root(q, arithmetic.HALF)
    if visible_field_of(q) == COMPLEX and is_quaternion_number(q) and not floats.is_float_number(q):
        if type(length := absolute_value(q)) in NUMBERS and length:
            return noncommuting.fractional_power(q, arithmetic.HALF)
    if assumed_names(q) and not has_j_or_k(q):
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
