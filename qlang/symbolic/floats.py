"""Rounding the constants in a value to floats, as `evalf` does."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction

from qlang.runtime.iteration import unwrap
from qlang.runtime.session import DIGITS, Session
from qlang.support.catalogue import Catalogue
from qlang.terms import arithmetic
from qlang.terms.arithmetic.substitution import map_parts, substitute
from qlang.terms.containers import RTable, Table
from qlang.terms.monomials import is_scalar
from qlang.terms.numbers import current_digits, exact_value, fraction, to_float
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import record_of
from qlang.terms.traversal import operands, subterms
from qlang.terms.values import (
    INFINITY,
    RATIONALS,
    UNDEFINED,
    Compound,
    Float,
    Function,
    Indexed,
    Power,
    Product,
    Sum,
    Value,
    sequence,
    symbol,
)

# For calls whose arguments cannot simply be made floats, such as integrals. None leaves the call as it is.
FLOAT_RULES: Catalogue[Callable[[Session, Function], Value | None]] = Catalogue("rules of evalf")


class Approximation:
    """Inside evalf, an integral or sum with no closed form is no error: it stays inert, and evalf finds its number."""

    active = False


@contextmanager
def approximating(session: Session) -> Iterator[None]:
    """Marks the session as being inside evalf."""
    state = session.state(Approximation)
    before, state.active = state.active, True
    try:
        yield
    finally:
        state.active = before


def _simplest_near(value: Float, digits: int) -> Value:
    """The first convergent that agrees with the float to this many digits."""
    exact = exact_value(value)
    target = Fraction(int(exact.numerator), int(exact.denominator))
    tolerance = Fraction(10) ** (value.value.adjusted() + 1 - digits) / 2
    rest, (p, q), (old_p, old_q) = target, (1, 0), (0, 1)
    while not q or abs(Fraction(p, q) - target) > tolerance:
        whole, part = divmod(rest, 1)
        (p, q), (old_p, old_q), rest = (
            (whole * p + old_p, whole * q + old_q),
            (p, q),
            1 / part if part else rest,
        )
    return fraction(p, q)


def nearest_rationals(e: Value, digits: int | None = None) -> Value:
    """With each float as the simplest fraction that agrees with it to so many digits, or to Digits."""
    found = {part for part in subterms(e) if type(part) is Float}
    return substitute(e, {part: _simplest_near(part, digits or current_digits()) for part in found})


@contextmanager
def working_digits(session: Session, digits: Value) -> Iterator[None]:
    """Sets Digits for the length of the block."""
    before = current_digits()
    session.assign(DIGITS, digits)
    try:
        yield
    finally:
        session.assign(DIGITS, before)


def floated(session: Session, value: Value) -> Value:
    """The value with each constant in it rounded to Digits. Indices and rational exponents stay exact."""

    def visit(part: Value) -> Value:
        if type(part) is tuple:
            return sequence([visit(item) for item in part])
        if isinstance(table := unwrap(session, part), RTable | Table):
            return table.map(visit)
        if part is INFINITY or part is UNDEFINED:
            return Float(Decimal("Infinity" if part is INFINITY else "NaN"))
        if is_scalar(part) and (number := floats.try_float(part)) is not None:
            return number
        if isinstance(part, Sum):
            return arithmetic.add_all([visit(term) for term in operands(part)])
        if isinstance(part, Product):
            coefficient = part.coefficient if part.coefficient in (1, -1) else to_float(part.coefficient)
            return arithmetic.multiply_all([coefficient, *[visit(f) for f in operands(part)[part.coefficient != 1 :]]])
        if isinstance(part, Power) and type(part.exponent) in RATIONALS:
            return arithmetic.power(visit(part.base), part.exponent)
        if isinstance(part, Function):
            return _floated_call(session, part, visit)
        return map_parts(part, visit) if isinstance(part, Compound) and not isinstance(part, Indexed) else part

    return visit(value)


def _floated_call(session: Session, call: Function, visit: Callable[[Value], Value]) -> Value:
    if (rule := FLOAT_RULES.get(call.name)) is not None:
        return call if (result := rule(session, call)) is None else result
    if session.lookup(own_rule := symbol(f"evalf/{call.name}")) is not None:
        return session.call(own_rule, *call.arguments)
    exact = record_of(call.name).integer_argument if len(call.arguments) > 1 else None
    return session.call(call.head, *[item if n == exact else visit(item) for n, item in enumerate(call.arguments)])
