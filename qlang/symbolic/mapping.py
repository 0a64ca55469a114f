"""Carrying an operation on scalars through containers, quaternions and calls."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from qlang.runtime.application import reapply
from qlang.runtime.iteration import unwrap
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion, noncommuting, real_domains
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import map_parts, substitute, with_operands
from qlang.terms.binders import BINDERS, bound_names, free_names, occurs_free
from qlang.terms.containers import RTable, Table
from qlang.terms.monomials import is_scalar, terms_of
from qlang.terms.nonalgebraic import Collection, Logical, Pair
from qlang.terms.numbers import exact_value
from qlang.terms.traversal import contains_float, operands
from qlang.terms.values import (
    HELD_POWER,
    HELD_PRODUCT,
    Compound,
    Float,
    Function,
    Indexed,
    Name,
    Product,
    Sum,
    Value,
    flatten,
    has_j_or_k,
    is_call,
    names_of,
)

Operation = Callable[[Value], Value]


def entrywise(session: Session, value: Value, operation: Operation) -> Value:
    """Like `each_scalar`, and also in tables and logical forms."""

    def visit(part: Value) -> Value:
        if isinstance(part, Logical):
            return map_parts(part, partial(each_scalar, visit))
        if isinstance(table := unwrap(session, part), Table):
            return table.map(partial(each_scalar, visit))
        return operation(part)

    return each_scalar(visit, value)


def real_linear(session: Session, value: Value, operation: Operation, variables: Sequence[Value] = ()) -> Value:
    """A real-linear operation in the variables, entry by entry and component by component."""

    def on_scalar(scalar: Value) -> Value:
        if not names_of(scalar).isdisjoint((HELD_PRODUCT, HELD_POWER)):
            scalar = session.evaluate(scalar)
        if not has_j_or_k(scalar):
            return operation(scalar)
        if not components.is_explicit(scalar):
            words = noncommuting.by_word(expansion.multiply_out(scalar))
            if (
                not variables
                or any(real_domains.presumed_factors(scalar))
                or any(occurs_free(w, x) for w in words for x in variables)
            ):
                raise not_implemented("this operation on the quaternion expression %1", scalar)
            return arithmetic.add_all([arithmetic.multiply_all([operation(c), *word]) for word, c in words.items()])
        results = [part and operation(part) for part in components.coefficients_of_units(scalar)]
        for factor in real_domains.presumed_factors(scalar):
            # Such as an integral over values where the factor is not real.
            if new := next((r for r in results if not is_real(r) and not free_names(factor) <= free_names(r)), None):
                raise real_domains.not_real_error(factor, new)
        return components.quaternion(results)

    return entrywise(session, value, on_scalar)


def bottom_up(session: Session, value: Value, rule: Operation) -> Value:
    """The rule applied to every scalar part, innermost first. A call whose arguments change is carried out again."""

    def visit(part: Value) -> Value:
        if not isinstance(part, Compound) or isinstance(part, Name) or is_call(part, "RootOf", *BINDERS):
            return part
        if type(part) is Function:
            arguments = tuple(map(visit, part.arguments))
            return rule(part if arguments == part.arguments else session.call(part.head, *arguments))
        rebuilt = map_parts(part, visit)
        return rule(rebuilt) if is_scalar(rebuilt) else rebuilt

    return visit(value)


def renamed(value: Value, names: Mapping[Value, Value], free_only: bool = False) -> Value:
    """With other names, which gives no call a reason to be tried again."""

    def untouched(call: Function) -> Value | None:
        is_closed = free_only and bound_names(call) and not any(occurs_free(call, name) for name in names)
        return call if is_closed else None

    return substitute(value, names, lambda t: Function(t.head, t.arguments) if type(t) is Function else t, untouched)


def exact(value: Value) -> Value:
    """With each float as the rational that it is."""
    if not contains_float(value):
        return value
    if isinstance(value, RTable | Table):
        return value.map(exact)
    if type(value) is tuple:
        return tuple(map(exact, value))
    if type(value) is Float:
        return exact_value(value)
    if isinstance(value, Sum | Product) and Float in map(type, terms_of(value).values()):
        terms = terms_of(value).items()
        return arithmetic.add_all([arithmetic.multiply(exact_value(c), exact(m)) for m, c in terms])
    return map_parts(value, exact)


def map_over(session: Session, function: Callable[[Value], Value], value: Value) -> Value:
    """As `map` does: on each operand or entry, or on the value itself if it has none."""
    value = unwrap(session, value)
    if isinstance(value, RTable | Table):
        return value.map(function)
    if isinstance(value, Series):
        return Series(value.variable, value.point, {n: function(c) for n, c in value.terms.items()}, value.order)
    if not isinstance(value, Compound) or isinstance(value, Indexed):
        return function(value)
    return reapply(session, with_operands(value, [function(part) for part in operands(value)]))


def map_at(session: Session, f: Value, arguments: Sequence[Value], position: int) -> Value:
    """Maps f over the argument at this position, counted from 1, and passes the others unchanged."""
    if not 0 < position <= len(arguments):
        raise QlangError("invalid input: there is no %-1 argument to map over", position)
    before, after = arguments[: position - 1], arguments[position:]
    return map_over(session, lambda item: session.call(f, *flatten((*before, item, *after))), arguments[position - 1])


def each_scalar(function: Callable[[Value], Value], value: Value) -> Value:
    """Apply the function to every algebraic value in lists, sets, relations, ranges and rtables."""
    if isinstance(value, RTable):
        return value.map(partial(each_scalar, function))
    if isinstance(value, Collection | Pair):
        return map_parts(value, partial(each_scalar, function))
    if type(value) is tuple:
        return flatten(each_scalar(function, item) for item in value)
    return function(value) if is_scalar(value) else value
