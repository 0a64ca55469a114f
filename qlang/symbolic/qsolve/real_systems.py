"""Expressions in quaternion unknowns, read as real polynomials in the components of those unknowns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice

from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import unknowns_of
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.monomials import factors_of, is_zero, terms_of
from qlang.terms.values import Symbol, Value, has_j_or_k, names_of, symbol

# The coefficient of each monomial, which is the sorted positions of its factors: 4*n + m for part m of unknown n.
RealPolynomial = dict[tuple[int, ...], Value]
# Real rows, four for each expression with four columns for each unknown, and the right side.
LinearSystem = tuple[list[list[Value]], list[Value]]


def real_polynomials(
    session: Session, expressions: Sequence[Value], unknowns: Sequence[Symbol]
) -> list[RealPolynomial] | None:
    """The four components of each expression. None unless all are polynomials in those of the unknowns."""
    require_explicit_coefficients(expressions, unknowns)
    parts = [_real_name(f"{unknown.name}{n}") for unknown in unknowns for n in range(4)]
    point = {unknown: components.quaternion(parts[4 * n : 4 * n + 4]) for n, unknown in enumerate(unknowns)}
    positions: dict[Value, int] = {part: n for n, part in enumerate(parts)}
    found = []
    for expression in expressions:
        for component in components.components(evaluate_at(session, expression, dict(point.items()))):
            if (polynomial := _collected(component, positions)) is None:
                return None
            found.append(polynomial)
    return found


def require_explicit_coefficients(expressions: Sequence[Value], unknowns: Sequence[Symbol]) -> None:
    """Refuse a quaternion name that is not an unknown, since it has no real components to compute with."""
    for name in unknowns_of(tuple(expressions)):
        if has_j_or_k(name) and name not in unknowns:
            raise not_implemented("the quaternion %1 as a coefficient", name, hint="write it by its real components")


def _real_name(spelling: str) -> AssumedName:
    name = AssumedName(spelling, Symbol(spelling))
    name.properties.add("real")
    return name


def _collected(value: Value, positions: dict[Value, int]) -> RealPolynomial | None:
    groups: dict[tuple[int, ...], list[Value]] = {}
    for monomial, number in terms_of(expansion.multiply_out(value)).items():
        key: list[int] = []
        rest = {}
        for base, exponent in factors_of(monomial).items():
            if base in positions and type(exponent) is int and exponent > 0:
                key += [positions[base]] * exponent
            elif names_of(base).isdisjoint(positions):
                rest[base] = exponent
            else:
                return None
        groups.setdefault(tuple(sorted(key)), []).append(arithmetic.make_product(number, rest))
    sums = {key: expansion.normal(arithmetic.add_all(terms)) for key, terms in groups.items()}
    return {key: total for key, total in sums.items() if not is_zero(total)}


def total_degree(polynomials: Sequence[RealPolynomial]) -> int:
    """The highest in any of the polynomials; 0 if all are zero."""
    return max((len(key) for polynomial in polynomials for key in polynomial), default=0)


def linear_part(polynomials: Sequence[RealPolynomial], width: int) -> LinearSystem:
    """A and b such that the terms of degree at most 1 are A.x - b."""
    rows = [[polynomial.get((n,), 0) for n in range(width)] for polynomial in polynomials]
    return rows, [arithmetic.negate(polynomial.get((), 0)) for polynomial in polynomials]


def real_linear_system(
    session: Session, expressions: Sequence[Value], unknowns: Sequence[Symbol]
) -> LinearSystem | None:
    """A and b such that the expressions have the components A.x - b. None unless they are real-linear."""
    polynomials = real_polynomials(session, expressions, unknowns)
    if polynomials is None or total_degree(polynomials) > 1:
        return None
    return linear_part(polynomials, 4 * len(unknowns))


def free_parameters(session: Session, number: int, beside: Value = ()) -> list[Symbol]:
    """The first of _t1, _t2, ... that have no value and do not stand in `beside`."""
    names: Iterator[Symbol] = (symbol(f"_t{n}") for n in count(1))
    taken = names_of(beside)
    return list(islice((name for name in names if name not in taken and session.lookup(name) is None), number))
