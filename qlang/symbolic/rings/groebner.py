"""Gröbner bases and remainders of terms, by conversion to FLINT's polynomials and back."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.algebra.multivariate.fglm import fglm
from qlang.algebra.multivariate.parametric import OrderedRing, ParametricIdeal
from qlang.algebra.rings.extension_field import Polynomial
from qlang.runtime.options import listed
from qlang.support.errors import QlangError
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.rings.coefficients import monomial_of, monomial_order, polynomial_coefficients
from qlang.symbolic.rings.commutative import Ring, sum_in_order
from qlang.terms import arithmetic
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.convert.size_estimates import check_divided
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection, Equation, List
from qlang.terms.values import Function, Value, inert


def _rings(values: Sequence[Value], order: Function) -> tuple[Ring, OrderedRing]:
    """The ring that reads and writes the terms, and the one that computes in the monomial order."""
    ring = Ring(values, monomial_order(order)[0])
    if ring.kernels.inexact or not ring.variables:
        raise QlangError("a Groebner basis needs exact coefficients and at least one variable")
    return ring, OrderedRing(ring.context, len(ring.variables), order.name, ring.tower)


def _numerators(ring: Ring, ordered: OrderedRing, values: Sequence[Value]) -> list[Polynomial]:
    return [ordered.encoded(top) for top, _ in map(ring.over_parameters, values) if not top.is_zero()]


def _written(ring: Ring, ordered: OrderedRing, p: Polynomial, below: Polynomial) -> Value:
    terms = []
    while not p.is_zero():
        m, c = ordered.lead(p)
        p -= c * ordered.term(m)
        terms.append(arithmetic.multiply(ring.write_quotient(c, below), monomial_of(ring.variables, m)))
    return sum_in_order(terms)


def _polynomials(values: Collection) -> list[Value]:
    found = [arithmetic.subtract(p.left, p.right) if type(p) is Equation else p for p in values.items]
    if not all(is_scalar(p) and not isinstance(p, Collection) for p in found):
        raise QlangError("expected polynomials, but received %1", values)
    return found


def reduced_basis(generators: Collection, order: Function) -> Value:
    """The reduced Gröbner basis in rising order, each member with coprime integer coefficients."""
    ring, ordered = _rings(values := _polynomials(generators), order)
    found = ParametricIdeal(ordered, _numerators(ring, ordered, values)).basis()
    return List([_written(ring, ordered, ring.primitive(p)[1], ring.context.constant(1)) for p in found] or [0])


def lexicographic_basis(zeros: Sequence[Value], unknowns: Sequence[Value]) -> list[Value] | None:
    """A plex basis in falling order. None unless the coefficients are rational and the solutions finitely many."""
    kernels = Kernels(zeros)
    names = [x for x in unknowns if x in kernels.kernels]
    if kernels.inexact or len(names) != len(kernels.kernels):
        return None
    ring, ordered = _rings(zeros, inert("tdeg", *names))
    found = fglm(ordered, ParametricIdeal(ordered, _numerators(ring, ordered, zeros)).basis())
    return None if found is None else list(map(ring.kernels.write, reversed(found)))


def remainders(f: Value, divisors: Collection, order: Function) -> Value:
    """The remainder of each polynomial in f by the divisors, which are tried in their order."""
    ring, ordered = _rings([*listed(f), *(values := _polynomials(divisors))], order)
    nonzero = _numerators(ring, ordered, values)

    def reduced(value: Value) -> Value:
        top, bottom = ring.over_parameters(value)
        check_divided(top := ordered.encoded(top), *nonzero)
        rest, multiplier = ordered.remainder(top, nonzero)
        return _written(ring, ordered, rest, multiplier * bottom)

    return each_scalar(reduced, f)


def leading_term_of(f: Value, order: Function) -> tuple[Value, Value]:
    """The leading coefficient and the leading monomial, which are 0 and 1 for the zero polynomial."""
    variables, key = monomial_order(order)
    if not (found := polynomial_coefficients(f, variables)):
        return 0, 1
    return found[top := max(found, key=key)], monomial_of(variables, top)
