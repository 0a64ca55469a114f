"""Questions about a term: its unknowns, its size, and how it depends on a variable."""

from __future__ import annotations

from qlang.runtime.registry import GLOBAL_COMMANDS
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.binders import PLACEHOLDER, bound_names, free_names
from qlang.terms.containers import RTable
from qlang.terms.monomials import factors_of, is_scalar, terms_of
from qlang.terms.nonalgebraic import Collection, Equation, List, Pair
from qlang.terms.numbers import exact_value
from qlang.terms.numeric.floats import is_constant
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    COMPLEX,
    NUMBERS,
    Compound,
    Float,
    Function,
    Indexed,
    Name,
    PolynomialSum,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    has_j_or_k,
    is_call,
    names_of,
    symbol,
    visible_field_of,
)


def unknowns_of(value: Value) -> list[Value]:
    """The free names, in set order, without _Z."""
    return sorted(free_names(value) - {PLACEHOLDER}, key=sort_key)


def depends_on(value: Value, *unknowns: Value) -> bool:
    """Whether one of the unknowns is free in the value. A call such as y(x) counts wherever it stands."""
    if all(isinstance(unknown, Name) for unknown in unknowns):
        return not free_names(value).isdisjoint(unknowns)
    return value in unknowns or (
        isinstance(value, Compound) and any(depends_on(c, *unknowns) for c in value.children())
    )


def is_complex_modulus(value: Value) -> bool:
    """abs(z), where z visibly holds I and has no j or k part."""
    return is_call(value, "abs") and len(value.arguments) == 1 and visible_field_of(value.arguments) == COMPLEX


def size_of(value: Value) -> int:
    """A count of the nodes and coefficients, for choosing the shorter of two forms."""
    if isinstance(value, Sum | Product):
        terms = terms_of(value)
        return sum(1 + (c not in (1, -1) and m != 1) for m, c in terms.items()) + sum(map(size_of, value.children()))
    return 1 + sum(map(size_of, value.children())) if isinstance(value, Compound) else 1


def difference_of(equation: Value) -> Value:
    """left - right. Any other value is taken as equal to 0 already."""
    return arithmetic.subtract(equation.left, equation.right) if type(equation) is Equation else equation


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
    """Whether it is a quotient of polynomials in x, whatever their coefficients are."""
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


def is_unknown(value: Value) -> bool:
    """An expression that becomes a number once its names have values."""
    if type(value) is str or isinstance(value, Collection | Pair):
        return False
    return is_scalar(value) and not is_constant(value) and not has_j_or_k(value)


def occurs(value: Value, wanted: set[Value]) -> bool:
    """Whether one of the wanted values is a subterm, a head or a base, as `has` asks. Bound names count."""
    if type(value) is PolynomialSum and all(type(item) is Symbol for item in wanted):
        return occurs(value.variable, wanted)
    for part in subterms(value):
        if part in wanted or (isinstance(part, Function | Indexed) and occurs(part.children()[0], wanted)):
            return True
    return False
