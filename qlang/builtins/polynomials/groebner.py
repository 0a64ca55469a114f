"""The Groebner package."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Refuses, Scalar
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.rings.commutative import QUATERNION_HINT
from qlang.symbolic.rings.groebner import leading_term_of, reduced_basis, remainders
from qlang.terms.nonalgebraic import Collection
from qlang.terms.values import Function, Value

QUATERNIONS = Refuses(QUATERNION_HINT)


@builtin("Groebner:-Basis(F, order)", {"Groebner:-Basis([x^2 + y^2 - 1, x - y], plex(x, y))": "[2*y^2 - 1, x - y]"})
def basis(generators: Collection, order: Function) -> Value:
    """The reduced Groebner basis for plex(...), grlex(...) or tdeg(...). Other names are parameters."""
    return reduced_basis(generators, order)


@builtin("Groebner:-NormalForm(f, G, order)", {"Groebner:-NormalForm(x^2, [2*y^2 - 1, x - y], plex(x, y))": "1/2"})
def normal_form(f: Scalar | Collection, divisors: Collection, order: Function) -> Value:
    """The remainder of f by the polynomials G. It is unique if they are a Groebner basis."""
    return remainders(f, divisors, order)


@builtin(
    "Groebner:-LeadingTerm(f, order)",
    {"Groebner:-LeadingTerm(2*x + 3*y^2, tdeg(x, y))": "3, y^2"},
    quaternions="computes",
)
def leading_term(f: Scalar, order: Function) -> tuple[Value, Value]:
    """The leading coefficient and the leading monomial."""
    return leading_term_of(f, order)


@builtin(
    "Groebner:-LeadingMonomial(f, order)",
    {"Groebner:-LeadingMonomial(2*x + 3*y^2, plex(x, y))": "x"},
    quaternions="computes",
)
def leading_monomial(f: Scalar | Collection, order: Function) -> Value:
    """The greatest monomial of a polynomial, or of each in a list or set."""
    return each_scalar(lambda p: leading_term(p, order)[1], f)


@builtin(
    "Groebner:-LeadingCoefficient(f, order)",
    {"Groebner:-LeadingCoefficient(2*x + 3*y^2, plex(x, y))": "2"},
    quaternions="computes",
)
def leading_coefficient(f: Scalar | Collection, order: Function) -> Value:
    """The coefficient of the leading monomial."""
    return each_scalar(lambda p: leading_term(p, order)[0], f)
