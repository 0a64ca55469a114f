"""Factors of polynomials over finite fields."""

from __future__ import annotations

from typing import Any

from flint import fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly_ctx

from qlang.algebra.growth import expect_factoring
from qlang.algebra.rings.extension_field import Polynomial, coefficients_in, degree_in
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.modular import Modulus
from qlang.symbolic.rings.modular import ModularRing
from qlang.terms.convert.size_estimates import check_exponents
from qlang.terms.values import Value, is_call


def ring_over(e: Value, field: Value, modulus: Modulus) -> ModularRing:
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


def factors_in(ring: ModularRing, p: Polynomial, method: str = "factor") -> list[tuple[Polynomial, int]]:
    if method == "factor":
        expect_factoring(p)
    if ring.tower.relations:
        return _factors_in_extension(ring, p, method)
    if (dense := ring.dense(p)) is None:
        check_exponents(p)
        return list(getattr(p, method)()[1])
    return [(ring.sparse(factor), n) for factor, n in getattr(dense, method)()[1]]


def factorization(
    e: Value, modulus: Modulus, field: Value = None, method: str = "factor"
) -> tuple[Value, list[tuple[Value, int]]]:
    ring = ring_over(e, field, modulus)
    top, bottom = ring.tower.rationalized(*ring.fraction(ring.values[0]))
    if top.is_zero():
        return 0, []
    powers: dict[str, tuple[Polynomial, int]] = {}
    for p, sign in ((top, 1), (bottom, -1)):
        # A denominator that is free of the RootOf may share factors with the numerator.
        for factor, n in factors_in(ring, p, method):
            _, before = powers.get(str(factor), (factor, 0))
            powers[str(factor)] = factor, before + sign * int(n)
    found = [pair for pair in powers.values() if pair[1]]
    found.sort(key=lambda pair: (pair[0].total_degree(), len(pair[0]), [int(c) for c in pair[0].coeffs()]))
    return ring.write(ring.tower.leading_number(top)), [(ring.write(p), n) for p, n in found]


def over_prime_field(p: Value, modulus: Modulus, x: Value = None) -> Polynomial:
    ring = ModularRing(modulus, [p], x)
    if ring.tower.relations or (dense := ring.dense(ring.polynomials()[0])) is None:
        raise not_implemented("this command on %1, whose coefficients are not integers,", p)
    return dense
