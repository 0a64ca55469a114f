"""Equations over the integers, and modulo an integer."""

from __future__ import annotations

from itertools import product

from flint import fmpz_poly

from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.integers.equations import (
    MOST_TRIALS,
    differences_of,
    integer_polynomials,
    is_linear,
    passing,
    solution,
    solve_exponential,
    solve_linear,
    value_at,
)
from qlang.symbolic.integers.residues import modular_roots
from qlang.symbolic.solve.real_line import integers_where
from qlang.terms.nonalgebraic import Less, LessEqual
from qlang.terms.values import Value


@builtin(
    "isolve(equations, names)",
    {"isolve(3*x - 4*y = 7, t)": "{x = 4*t + 5, y = 3*t + 2}", "isolve(2*x^3 = x^2 + x)": "{x = 0}, {x = 1}"},
)
def integer_solutions(session: Session, equations: Value, names: Value = None) -> Value:
    """The integer solutions of linear equations, or of polynomial equations or bounded inequalities in one unknown.

    The free parameters are _Z1, _Z2, ..., or the given names.
    """
    if any(isinstance(item, Less | LessEqual) for item in listed(equations)):
        return integers_where(session, listed(equations))
    unknowns, polynomials = integer_polynomials(differences_of(equations))
    if is_linear(polynomials):
        return solve_linear(unknowns, polynomials, 0, names)
    if len(unknowns) > 1:
        raise not_implemented("isolve for equations in several unknowns that are not linear")
    first = next(filter(None, polynomials))
    check_size("degree", degree := max(first)[0])
    roots = sorted(int(root) for root, _ in fmpz_poly([first.get((n,), 0) for n in range(degree + 1)]).roots())
    return tuple(solution(unknowns, [x]) for x in roots if not any(value_at(p, [x], None) for p in polynomials))


@builtin(
    "msolve(equations, names, m)",
    {"msolve({3*x - 4*y = 1, 7*x + y = 2}, 19)": "{x = 15, y = 11}", "msolve(x^2 = 2, 7)": "{x = 3}, {x = 4}"},
)
def modular_solutions(equations: Value, names: Value, m: Value = None) -> Value:
    """The solutions modulo m of polynomial equations, or of a^x = b. The optional names are for free parameters.

    Equations in several unknowns that are not linear are solved by trial, so m must be small.
    """
    names, m = (None, names) if m is None else (names, m)
    if type(m) is not int or m < 1:
        raise QlangError("the modulus must be a positive integer, but received %1", m)
    differences = differences_of(equations)
    if len(differences) == 1 and (found := solve_exponential(differences[0], m, names)) is not None:
        return found
    unknowns, polynomials = integer_polynomials(differences, m)
    if len(unknowns) == 1:
        first = next(filter(None, polynomials))
        points = [(root,) for root in modular_roots({degree: c for (degree,), c in first.items()}, m)]
        return passing(unknowns, polynomials, points, m)
    if is_linear(polynomials):
        return solve_linear(unknowns, polynomials, m, names)
    if m ** len(unknowns) > MOST_TRIALS:
        raise not_implemented("msolve for equations in several unknowns that are not linear, with so large a modulus")
    return passing(unknowns, polynomials, product(range(m), repeat=len(unknowns)), m)
