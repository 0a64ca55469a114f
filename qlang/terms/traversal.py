"""The operands of a value, as `op`, `nops` and `map` see them, and searches through all its subterms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal

from flint import fmpq

from qlang.terms import monomials
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import Pair
from qlang.terms.ordering import ordered_factors, ordered_monomials
from qlang.terms.values import (
    Compound,
    Float,
    Function,
    Indexed,
    Ordered,
    PolynomialSum,
    Power,
    Product,
    Sum,
    Value,
    flatten,
)


def operands(value: Value) -> tuple[Value, ...]:
    """A value without parts is its own operand. A quaternion is the sum that it prints as."""
    if isinstance(value, Sum):
        return tuple(monomials.term(value.terms[monomial], monomial) for monomial in ordered_monomials(value))
    if isinstance(value, Product):
        factors = [monomials.factor(*item) for item in ordered_factors(value)]
        if type(factors[-1]) is Ordered:
            factors[-1:] = factors[-1].factors
        return tuple(factors if value.coefficient == 1 else [value.coefficient, *factors])
    if isinstance(value, Function | Indexed):
        return value.arguments if isinstance(value, Function) else value.indices
    if isinstance(value, Compound):
        return value.listed_operands()
    if type(value) is fmpq:
        return int(value.p), int(value.q)
    if type(value) is Float and value.value.is_finite():
        sign, digits, exponent = value.value.as_tuple()
        return int(Decimal((sign, digits, 0))), int(exponent)
    return (value,)


def members(value: Value) -> Iterable[Value]:
    """What `for x in value` and `seq` run over."""
    if type(value) is tuple or type(value) is str:
        return value
    if isinstance(value, RTable):
        return value.column_major()
    if isinstance(value, Table):
        return list(value.entries.values())
    return flatten(operands(value)) if isinstance(value, Pair) else operands(value)


def contains_float(value: Value) -> bool:
    """Whether one of the subterms is a float. Sums and products are not put in order to find that out."""
    if type(value) is Sum:
        return Float in map(type, value.terms.values()) or any(map(contains_float, value.terms))
    if type(value) is Product:
        return type(value.coefficient) is Float or any(map(contains_float, value.factors))
    if type(value) is Power:
        return contains_float(value.base) or contains_float(value.exponent)
    if type(value) is PolynomialSum:
        return contains_float(value.variable)
    if type(value) is tuple or isinstance(value, Compound | RTable | Table):
        return any(map(contains_float, _parts(value)))
    return type(value) is Float


def subterms(value: Value) -> Iterator[Value]:
    """The value and everything inside it, outermost first. Heads of calls and bases of indexed names are left out."""
    waiting = [value]
    while waiting:
        value = waiting.pop()
        if type(value) is not tuple:
            yield value
        if type(value) is tuple or isinstance(value, Compound | RTable | Table):
            waiting += reversed(list(_parts(value)))


def _parts(value: Value) -> Iterable[Value]:
    return value.children() if isinstance(value, Compound) and not value.operands_are_parts else members(value)
