"""Quaternions with terms as components, so that the algebra layer's algorithms take radicals and real names."""

from __future__ import annotations

from collections.abc import Iterable

from qlang.algebra.rings.hamilton import UNIT_SIGNS
from qlang.runtime.session import Session
from qlang.runtime.simple_types import is_algebraic
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.mapping import exact
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import is_scalar, is_zero
from qlang.terms.numeric import floats
from qlang.terms.traversal import subterms
from qlang.terms.values import INFINITY, RATIONALS, UNDEFINED, Float, Value


def require_finite(value: Value) -> None:
    """Refuses what is no algebraic expression, or holds infinity or undefined."""
    if not is_scalar(value) or not is_algebraic(value):
        raise QlangError("expected a quaternion, but received %1", value)
    for part in subterms(value):
        if part is INFINITY or part is UNDEFINED or (type(part) is Float and not part.value.is_finite()):
            raise QlangError("expected a finite quaternion, but received %1", value)


def exact_parts(value: Value) -> list[Value]:
    """The four real components, with each float as the fraction that it is."""
    if type(value) in RATIONALS:
        return [value, 0, 0, 0]
    require_finite(value)
    if not components.is_explicit(value):
        hint = "write it as a + b*i + c*j + d*k with real names"
        raise UnsupportedError("the components of %1 are not known", value, hint=hint)
    return components.components(components.with_real_names(exact(value)))


def tidy(value: Value) -> Value:
    """Multiplied out, or in normal form if it divides by a sum."""
    if type(value) in RATIONALS:
        return value
    return expansion.normal(value) if expansion.divides_by_sum(value) else expansion.multiply_out(value)


def rationalized_constant(session: Session, value: Value) -> Value:
    """A constant's radicals leave the denominator, which keeps later results short."""
    if type(value) not in RATIONALS and floats.is_constant(value) and expansion.divides_by_sum(value):
        value = session.call_named("rationalize", value)
    return tidy(value)


def reciprocal(session: Session, value: Value) -> Value:
    """1/value for a real value, with no radicals in the denominator of a constant."""
    return rationalized_constant(session, arithmetic.power(value, -1))


class TermQuaternion:
    """Names are real and generic: a component is zero only if it is so for all their values."""

    def __init__(self, session: Session, parts: Iterable[Value]) -> None:
        self.session = session
        self.parts = [tidy(part) for part in parts]

    @property
    def term(self) -> Value:
        return components.quaternion(self.parts)

    def with_parts(self, parts: Iterable[Value]) -> TermQuaternion:
        return TermQuaternion(self.session, parts)

    def units(self) -> list[TermQuaternion]:
        """1, i, j and k."""
        return [self.with_parts(int(m == n) for m in range(4)) for n in range(4)]

    def scaled(self, real: Value) -> TermQuaternion:
        return self.with_parts(arithmetic.multiply(real, part) for part in self.parts)

    def conjugate(self) -> TermQuaternion:
        return self.with_parts([self.parts[0], *map(arithmetic.negate, self.parts[1:])])

    def norm(self) -> Value:
        """The squared length."""
        return tidy(arithmetic.add_all([arithmetic.power(part, 2) for part in self.parts]))

    def inverse(self) -> TermQuaternion:
        if all(map(is_zero, self.parts[1:])):
            return self.with_parts([reciprocal(self.session, self.parts[0]), 0, 0, 0])
        return self.conjugate().scaled(reciprocal(self.session, self.norm()))

    def __bool__(self) -> bool:
        return not all(map(is_zero_value, self.parts))

    def __add__(self, other: TermQuaternion) -> TermQuaternion:
        return self.with_parts(map(arithmetic.add, self.parts, other.parts))

    def __sub__(self, other: TermQuaternion) -> TermQuaternion:
        return self.with_parts(map(arithmetic.subtract, self.parts, other.parts))

    def __mul__(self, other: TermQuaternion) -> TermQuaternion:
        return self.with_parts(
            arithmetic.add_all(
                [arithmetic.multiply_all([UNIT_SIGNS[m][m ^ n], self.parts[m], other.parts[m ^ n]]) for m in range(4)]
            )
            for n in range(4)
        )
