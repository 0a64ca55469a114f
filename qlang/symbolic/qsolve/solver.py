"""Choosing the method for equations in quaternion unknowns."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.symbolic.inspection import unknowns_of
from qlang.symbolic.qsolve.checks import require_numerical_solution
from qlang.symbolic.qsolve.linear import linear_solution
from qlang.symbolic.qsolve.one_sided import Monomial, one_sided_solutions, two_sided_monomials
from qlang.symbolic.qsolve.quadratic import quadratic_solutions
from qlang.symbolic.qsolve.real_systems import (
    linear_part,
    real_linear_system,
    real_polynomials,
    require_explicit_coefficients,
    total_degree,
)
from qlang.terms import arithmetic
from qlang.terms.traversal import subterms
from qlang.terms.values import Power, Symbol, Value, names_of, symbol

# Written out in components, higher powers grow fast, and no method here could use them.
_HIGHEST_EXPANDED_POWER = 4


def quaternion_solutions(session: Session, zeros: Sequence[Value], unknowns: Sequence[Symbol]) -> list[list[Value]]:
    """Each solution or family, as the values of the unknowns. The expressions are exact."""
    require_explicit_coefficients(zeros, unknowns)
    solutions = _solutions(session, zeros, unknowns)
    for solution in solutions:
        require_numerical_solution(session, zeros, unknowns, solution)
    return solutions


def _solutions(session: Session, zeros: Sequence[Value], unknowns: Sequence[Symbol]) -> list[list[Value]]:
    single = len(zeros) == len(unknowns) == 1
    if single and (found := _by_roots(session, zeros[0], unknowns[0])) is not None:
        return [[zero] for zero in found]
    if not _has_high_power(zeros, unknowns) and (polynomials := real_polynomials(session, zeros, unknowns)) is not None:
        if (degree := total_degree(polynomials)) <= 1:
            solution = linear_solution(session, linear_part(polynomials, 4 * len(unknowns)))
            return [] if solution is None else [solution]
        if degree == 2 and single:
            return [[zero] for zero in quadratic_solutions(session, polynomials)]
    hint = "qsolve takes real-linear systems, quadratics x^2 + L(x) + c, and polynomials with coefficients on one side"
    raise not_implemented("solving this quaternion " + ("equation" if len(zeros) == 1 else "system"), hint=hint)


def _has_high_power(zeros: Sequence[Value], unknowns: Sequence[Symbol]) -> bool:
    powers = [part for zero in zeros for part in subterms(zero) if type(part) is Power and type(part.exponent) is int]
    return any(abs(p.exponent) > _HIGHEST_EXPANDED_POWER and not p.names.isdisjoint(unknowns) for p in powers)


def _by_roots(session: Session, expression: Value, x: Symbol) -> list[Value] | None:
    terms = two_sided_monomials(expression, x)
    if not terms or (degree := max(term.degree for term in terms)) < 2:
        return None
    if others := [name for name in unknowns_of(expression) if name is not x]:
        raise not_implemented("solving a nonlinear quaternion equation with the parameter %1", others[0])
    found = one_sided_solutions(session, terms)
    if found is None and {term.degree for term in terms} <= {0, degree}:
        found = _roots_of_power(session, terms, degree, x)
    if found and degree == 2 and symbol("RootOf") in names_of(tuple(found)):
        # The general method gives real components instead of a quaternion RootOf.
        return None
    return found


def _roots_of_power(session: Session, terms: list[Monomial], degree: int, x: Symbol) -> list[Value] | None:
    """An equation that is linear in x^degree, and gives it one value or none."""
    linear = arithmetic.add_all([arithmetic.multiply_all([a, x if n else 1, b]) for a, n, b in terms])
    if (system := real_linear_system(session, [linear], [x])) is None:
        return None
    if (power := linear_solution(session, system)) is None:
        return []
    if unknowns_of(power[0]):
        return None
    return one_sided_solutions(session, [Monomial(1, degree, 1), Monomial(arithmetic.negate(power[0]), 0, 1)])
