"""Factors of polynomials over finite fields."""

from __future__ import annotations

from typing import Any

from flint import fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly_ctx

from qlang.algebra.growth import expect_factoring
from qlang.algebra.rings.extension_field import Polynomial, coefficients_in, degree_in
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.modular import Modulus
from qlang.symbolic.rings.factoring import merged_factors
from qlang.symbolic.rings.modular import ModularRing
from qlang.terms.convert.size_estimates import check_exponents
from qlang.terms.values import Value, is_call


def finite_field_ring(e: Value, field: Value, modulus: Modulus) -> ModularRing:
    """The ring of e over GF(p), extended by the RootOf that e holds or `field` names."""
    if field is not None and not is_call(field, "RootOf"):
        raise QlangError("the extension must be a RootOf, but received %1", field)
    return ModularRing(modulus, [e] if field is None else [e, field])


def _factors_in_extension(ring: ModularRing, p: Polynomial, method: str) -> list[tuple[Polynomial, int]]:
    if not (variables := ring.tower.free_variables(p)):
        return []
    if len(variables) > 1:
        raise not_implemented("factoring in several variables over an extension of a finite field")
    ((generator, relation),) = ring.tower.relations.items()
    x, root = ring.context.gen(variables[0]), ring.context.gen(generator)

    def coordinates(element: Polynomial) -> list[Any]:
        terms = {int(exponents[generator]): int(c) for exponents, c in element.terms()}
        return [terms.get(n, 0) for n in range(max(terms, default=0) + 1)]

    def element(c: Any) -> Polynomial:
        return sum(int(digit) * root**n for n, digit in enumerate(c.to_list()))

    field: Any = fq_default_ctx(modulus=fmpz_mod_poly_ctx(ring.modulus.value)(coordinates(relation)))
    check_size("degree", degree := degree_in(p, variables[0]))
    terms = coefficients_in(p, variables[0])
    polynomials: Any = fq_default_poly_ctx(field)
    dense = polynomials([field(coordinates(terms[n]) if n in terms else 0) for n in range(degree + 1)])
    return [
        (sum(element(c) * x**n for n, c in enumerate(factor.coeffs())), count)
        for factor, count in getattr(dense, method)()[1]
    ]


def finite_field_factors(ring: ModularRing, p: Polynomial, method: str = "factor") -> list[tuple[Polynomial, int]]:
    """Monic factors and their exponents. `method` is FLINT's: factor or factor_squarefree."""
    if method == "factor":
        expect_factoring(p)
    if ring.tower.relations:
        return _factors_in_extension(ring, p, method)
    if (dense := ring.dense(p)) is None:
        check_exponents(p)
        return list(getattr(p, method)()[1])
    return [(ring.sparse(factor), n) for factor, n in getattr(dense, method)()[1]]


def modular_factorization(
    e: Value, modulus: Modulus, field: Value = None, method: str = "factor"
) -> tuple[Value, list[tuple[Value, int]]]:
    """A constant, and the factors with exponents, which are negative in the denominator."""
    ring = finite_field_ring(e, field, modulus)
    top, bottom = ring.tower.rationalized(*ring.fraction(ring.values[0]))
    if top.is_zero():
        return 0, []
    # A denominator that is free of the RootOf may share factors with the numerator.
    halves = ((top, 1), (bottom, -1))
    found = merged_factors([(f, sign * int(n)) for p, sign in halves for f, n in finite_field_factors(ring, p, method)])
    found.sort(key=lambda pair: (pair[0].total_degree(), len(pair[0]), [int(c) for c in pair[0].coeffs()]))
    return ring.write(ring.tower.leading_number(top)), [(ring.write(p), n) for p, n in found]


def prime_field_polynomial(p: Value, modulus: Modulus, x: Value = None) -> Polynomial:
    """A polynomial in one variable with integer coefficients, as FLINT's dense type modulo the prime."""
    ring = ModularRing(modulus, [p], x)
    if ring.tower.relations or (dense := ring.dense(ring.polynomials()[0])) is None:
        raise not_implemented("this command on %1, whose coefficients are not integers,", p)
    return dense
