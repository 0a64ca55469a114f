"""evalf."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal

from qlang.builtins.calculus.approximation import approximating
from qlang.runtime.callables import Held
from qlang.runtime.iteration import unwrap
from qlang.runtime.registry import builtin
from qlang.runtime.session import DIGITS, Session
from qlang.support.catalogue import Catalogue
from qlang.terms import arithmetic
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.containers import RTable, Table
from qlang.terms.monomials import is_scalar
from qlang.terms.numbers import current_digits, to_float
from qlang.terms.numeric import floats
from qlang.terms.traversal import operands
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
# The position of an argument that counts derivatives or names a branch, and so stays an integer.
_COUNTING_ARGUMENTS = {"surd": 1} | dict.fromkeys(
    ("abs", "signum", "Dirac", "Psi", "Zeta", "LambertW", "AiryAi", "AiryBi"), 0
)


@contextmanager
def working_digits(session: Session, digits: Value) -> Iterator[None]:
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
        if isinstance(part, RTable):
            return part.map(visit)
        if isinstance(table := unwrap(session, part), Table):
            return Table({key: visit(entry) for key, entry in table.entries.items()}, table.indexing, table.bounds)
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
    exact = _COUNTING_ARGUMENTS.get(call.name) if len(call.arguments) > 1 else None
    return session.call(call.head, *[item if n == exact else visit(item) for n, item in enumerate(call.arguments)])


@builtin(
    "evalf(e, n)",
    {"evalf(Pi + j/3)": "3.141592654 + 0.3333333333*j", "evalf[20](sqrt(2))": "1.4142135623730950488"},
)
def evalf(session: Session, e: Held, n: Held | None = None, *, subscripts: Value = ()) -> Value:
    """e with its constants as floats of n digits, or of Digits digits. Every digit shown is right.

    A value that cancels to more than 1200 digits beyond twice that precision is taken as 0. For one component of a
    number that is not 0, 120 digits suffice. Very large or small numbers in e add four times their digits to both.
    """
    digits = sequence(subscripts) if n is None else n.value()
    with working_digits(session, current_digits() if digits == () else digits), approximating(session):
        return floated(session, e.value())
