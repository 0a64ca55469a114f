"""Looking at terms, and carrying a scalar operation through containers and quaternions."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qlang.runtime.iteration import unwrap
from qlang.runtime.registry import GLOBAL_COMMANDS
from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.substitution import map_parts, substitute
from qlang.terms.containers import RTable, Table
from qlang.terms.monomials import factors_of, is_scalar, terms_of
from qlang.terms.nonalgebraic import Collection, Equation, List, Logical, Pair, Range
from qlang.terms.numbers import exact_value
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import (
    COMPLEX,
    CONSTANTS,
    FAIL,
    FALSE,
    NUMBERS,
    QUATERNION,
    TRUE,
    Compound,
    Float,
    Function,
    Indexed,
    Name,
    Power,
    Product,
    Sum,
    Value,
    field_of,
    is_call,
    names_of,
    sequence,
    symbol,
)

Operation = Callable[[Value], Value]

# Calls whose later arguments `x = ...` bind x in the first.
BINDERS = ("int", "Int", "sum", "Sum", "product", "Product", "limit", "Limit", "Eval")
_NO_UNKNOWNS = CONSTANTS | {TRUE, FALSE, FAIL, symbol("_Z")}


def entrywise(session: Session, value: Value, operation: Operation) -> Value:
    """The operation on each scalar in lists, sets, relations, ranges, tables and rtables."""

    def visit(part: Value) -> Value:
        if type(part) is tuple:
            return sequence(map(visit, part))
        if isinstance(part, RTable):
            return part.map(visit)
        if isinstance(part, Collection | Pair | Logical):
            return map_parts(part, visit)
        if isinstance(part, Name | Table) and isinstance(table := unwrap(session, part), Table):
            return Table({key: visit(entry) for key, entry in table.entries.items()}, table.indexing, table.bounds)
        return operation(part) if is_scalar(part) else part

    return visit(value)


def real_linear(session: Session, value: Value, operation: Operation) -> Value:
    """A real-linear operation, entry by entry and component by component."""

    def on_scalar(scalar: Value) -> Value:
        if field_of(scalar) != QUATERNION:
            return operation(scalar)
        if not components.is_explicit(scalar):
            raise not_implemented("this operation on the quaternion expression %1", scalar)
        return components.quaternion([part and operation(part) for part in components.components(scalar)])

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


def bound_names(call: Function) -> list[Value]:
    if call.name not in BINDERS:
        return []
    items = [item for a in call.arguments[1:] for item in (a.items if isinstance(a, Collection) else (a,))]
    binds_points = call.name in ("limit", "Limit", "Eval")
    return [e.left for e in items if type(e) is Equation and (binds_points or type(e.right) is Range)]


def unknowns_of(value: Value) -> list[Value]:
    """The free names, in set order, without constants and the names of functions."""
    return sorted(_free_names(value), key=sort_key)


def _free_names(value: Value) -> set[Value]:
    if isinstance(value, Name):
        return set() if value in _NO_UNKNOWNS else {value}
    if type(value) is Function:
        arguments = value.arguments[:1] if value.name in ("RootOf", "Open") else value.arguments
        if bound := bound_names(value):
            ends = tuple(a.right for a in arguments[1:] if type(a) is Equation and a.left in bound)
            return (_free_names(arguments[0]) - set(bound)) | _free_names(ends)
        return _free_names(arguments)
    parts = value.children() if isinstance(value, Compound) else value.data if isinstance(value, RTable) else value
    return set().union(*map(_free_names, parts)) if isinstance(parts, tuple | list) else set()


def depends_on(value: Value, *unknowns: Value) -> bool:
    """An unknown may be a name or a call such as y(x)."""
    if all(isinstance(unknown, Name) for unknown in unknowns):
        return not _free_names(value).isdisjoint(unknowns)
    return value in unknowns or (
        isinstance(value, Compound) and any(depends_on(c, *unknowns) for c in value.children())
    )


def renamed(value: Value, names: Mapping[Value, Value]) -> Value:
    """With other names, which gives no call a reason to be tried again."""
    return substitute(value, names, lambda t: Function(t.head, t.arguments) if type(t) is Function else t)


def is_complex_modulus(value: Value) -> bool:
    return is_call(value, "abs") and len(value.arguments) == 1 and field_of(value.arguments) == COMPLEX


def size_of(value: Value) -> int:
    if isinstance(value, Sum | Product):
        terms = terms_of(value)
        return sum(1 + (c not in (1, -1) and m != 1) for m, c in terms.items()) + sum(map(size_of, value.children()))
    return 1 + sum(map(size_of, value.children())) if isinstance(value, Compound) else 1


def difference_of(equation: Value) -> Value:
    return arithmetic.subtract(equation.left, equation.right) if type(equation) is Equation else equation


def exact(value: Value) -> Value:
    """With each float as the rational that it is."""
    if not contains_float(value) or isinstance(value, Table):
        return value
    if isinstance(value, RTable):
        return value.map(exact)
    if type(value) is tuple:
        return tuple(map(exact, value))
    if type(value) is Float:
        return exact_value(value)
    if isinstance(value, Sum | Product) and Float in map(type, terms_of(value).values()):
        terms = terms_of(value).items()
        return arithmetic.add_all([arithmetic.multiply(exact_value(c), exact(m)) for m, c in terms])
    return map_parts(value, exact)


def coefficients_in(value: Value, x: Value) -> dict[int, Value] | None:
    """The coefficient of each power of x, or None unless the value is a polynomial in x."""
    found: dict[int, list[Value]] = {}
    for monomial, coefficient in terms_of(expansion.multiply_out(value)).items():
        factors = dict(factors_of(monomial))
        degree = factors.pop(x, 0)
        if type(degree) is not int or degree < 0 or any(depends_on(base, x) for base in factors):
            return None
        found.setdefault(degree, []).append(arithmetic.make_product(coefficient, factors))
    return {degree: arithmetic.add_all(terms) for degree, terms in found.items()}


def highest_power(value: Value, x: Value = None) -> int:
    """The greatest modulus of a numeric exponent on something that depends on x, or on any unknown."""
    exponents = [
        abs(int(exact_value(n)))
        for part in subterms(value)
        if type(part) is Power and type(n := part.exponent) in NUMBERS and (type(n) is not Float or n.value.is_finite())
        if (unknowns_of(part.base) if x is None else depends_on(part.base, x))
    ]
    return max(exponents, default=0)


def is_rational_in(value: Value, x: Value) -> bool:
    if value == x or not depends_on(value, x):
        return True
    if not isinstance(value, Sum | Product | Power):
        return False
    factors = [item for monomial in terms_of(value) for item in factors_of(monomial).items()]
    return all(
        not depends_on(base, x) or (type(n) is int and base != value and is_rational_in(base, x)) for base, n in factors
    )


def has_unknown_function(value: Value, x: Value) -> bool:
    """Whether x stands in a function, or in the index of a name, that has no definition."""
    if type(value) is tuple or isinstance(value, RTable):
        return any(has_unknown_function(part, x) for part in (value.data if isinstance(value, RTable) else value))
    if not isinstance(value, Compound) or not names_of(x) <= names_of(value):
        return False
    if type(value) is Indexed:
        return value != x and (depends_on(List(value.indices), x) or has_unknown_function(tuple(value.children()), x))
    if type(value) is not Function:
        return any(has_unknown_function(part, x) for part in value.children())
    if x in bound_names(value):
        return depends_on(value, x)
    if value.name not in GLOBAL_COMMANDS and depends_on(value, x):
        return True
    return has_unknown_function((value.head, *value.arguments), x)


def derivative_head(head: Value) -> tuple[Value, int]:
    """The f and n of D(f), D(D(f)) or (D@@n)(f). Any other head has order 0."""
    if type(head) is Function and len(head.arguments) == 1:
        operator, count = head.head.arguments if is_call(head.head, "@@") else (head.head, 1)
        if operator is symbol("D") and type(count) is int and count > 0:
            function, order = derivative_head(head.arguments[0])
            return function, order + count
    return head, 0
