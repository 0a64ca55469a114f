"""Factors, roots and irreducible polynomials over finite fields."""

from __future__ import annotations

import itertools
from typing import Any

from flint import fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly_ctx

from qlang.algebra.growth import expect_factoring
from qlang.algebra.rings.extension_field import Polynomial, coefficients_in, degree_in
from qlang.builtins.integers.numerals import digits_of, from_digits
from qlang.builtins.integers.primes import prime_factors
from qlang.builtins.language.modular import Modulus
from qlang.builtins.polynomials.construction import from_coefficients
from qlang.builtins.polynomials.factoring import factor_list, product_of
from qlang.builtins.polynomials.modular_ring import ModularRing, inert_form, require_prime
from qlang.builtins.polynomials.rings import each_scalar
from qlang.runtime.signatures import Positive, Scalar
from qlang.runtime.state.randomness import RandomState
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.terms.convert.size_estimates import check_exponents
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.values import Name, Value, is_call


def _ring_over(e: Value, field: Value, modulus: Modulus) -> ModularRing:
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


def _factors_in(ring: ModularRing, p: Polynomial, method: str = "factor") -> list[tuple[Polynomial, int]]:
    if method == "factor":
        expect_factoring(p)
    if ring.tower.relations:
        return _factors_in_extension(ring, p, method)
    if (dense := ring.dense(p)) is None:
        check_exponents(p)
        return list(getattr(p, method)()[1])
    return [(ring.sparse(factor), n) for factor, n in getattr(dense, method)()[1]]


def _factorization(
    e: Value, modulus: Modulus, field: Value = None, method: str = "factor"
) -> tuple[Value, list[tuple[Value, int]]]:
    ring = _ring_over(e, field, modulus)
    top, bottom = ring.tower.rationalized(*ring.fraction(ring.values[0]))
    if top.is_zero():
        return 0, []
    powers: dict[str, tuple[Polynomial, int]] = {}
    for p, sign in ((top, 1), (bottom, -1)):
        # A denominator that is free of the RootOf may share factors with the numerator.
        for factor, n in _factors_in(ring, p, method):
            _, before = powers.get(str(factor), (factor, 0))
            powers[str(factor)] = factor, before + sign * int(n)
    found = [pair for pair in powers.values() if pair[1]]
    found.sort(key=lambda pair: (pair[0].total_degree(), len(pair[0]), [int(c) for c in pair[0].coeffs()]))
    return ring.write(ring.tower.leading_number(top)), [(ring.write(p), n) for p, n in found]


@inert_form("Factor(p, K)", {"Factor(x^2 + 1) mod 5": "(x + 2)*(x + 3)"})
def _factor(p: Value, field: Value = None, *, modulus: Modulus) -> Value:
    """Factor(p) mod q factors modulo a prime, over the extension by a RootOf that p holds or K names."""
    return each_scalar(lambda value: product_of(*_factorization(value, modulus, field)), p)


@inert_form("Factors(p, K)", {"Factors(x^2 + 1) mod 2": "[1, [[x + 1, 2]]]"})
def _factors(p: Scalar, field: Value = None, *, modulus: Modulus) -> Value:
    """Factors(p) mod q is [c, [[f, m], ...]], with monic irreducible f."""
    return factor_list(*_factorization(p, modulus, field))


@inert_form("Sqrfree(p)", {"Sqrfree(2*x^3 + 2) mod 3": "[2, [[x + 1, 3]]]"})
def _square_free(p: Scalar, *, modulus: Modulus) -> Value:
    """Sqrfree(p) mod q is [c, [[f, m], ...]], with square-free, coprime f."""
    return factor_list(*_factorization(p, modulus, method="factor_squarefree"))


@inert_form("Irreduc(p, K)", {"Irreduc(x^2 + 1) mod 3, Irreduc(x^2 + 1) mod 5": "true, false"})
def _is_irreducible(p: Scalar, field: Value = None, *, modulus: Modulus) -> bool:
    """Irreduc(p) mod q says whether p is irreducible modulo a prime."""
    return [n for _, n in _factorization(p, modulus, field)[1]] == [1]


@inert_form("Roots(p, K)", {"Roots(x^3 + x^2) mod 2": "[[0, 2], [1, 1]]"})
def _roots(p: Scalar, field: Value = None, *, modulus: Modulus) -> Value:
    """Roots(p) mod q is [[root, multiplicity], ...] modulo a prime."""
    ring = _ring_over(p, field, modulus)
    if (f := ring.polynomials()[0]).is_zero() or len(variables := ring.tower.free_variables(f)) > 1:
        raise QlangError("expected a nonzero polynomial in one variable, but received %1", ring.values[0])
    if ring.tower.relations or (dense := ring.dense(f)) is None:
        linear = [(g, int(n)) for g, n in _factors_in(ring, f) if degree_in(g, variables[0]) == 1]
        pairs = [List([ring.write(ring.context.gen(variables[0]) - g), n]) for g, n in linear]
        return List(Set(pairs).items)
    return List(List(pair) for pair in sorted((modulus.reduce(int(root)), int(n)) for root, n in dense.roots()))


def _over_prime_field(p: Value, modulus: Modulus, x: Value = None) -> Polynomial:
    ring = ModularRing(modulus, [p], x)
    if ring.tower.relations or (dense := ring.dense(ring.polynomials()[0])) is None:
        raise not_implemented("this command on %1, whose coefficients are not integers,", p)
    return dense


@inert_form("Primitive(p)", {"Primitive(x^4 + x + 1) mod 2, Primitive(x^2 + 1) mod 3": "true, false"})
def _is_primitive(p: Scalar, *, modulus: Modulus) -> bool:
    """Primitive(p) mod q says whether p is irreducible and a root of it generates the units of its field."""
    f = _over_prime_field(p, modulus)
    if f.degree() < 1 or f[0] == 0 or not f.is_irreducible():
        return False
    units, x = modulus.value ** f.degree() - 1, f.context().gen() % f
    return not any(x.pow_mod(units // prime, f).is_one() for prime, _ in prime_factors(units))


@inert_form("Nextprime(p, x)", {"Nextprime(x^4, x) mod 2": "x^4 + x + 1"})
def _next_irreducible(p: Scalar, x: Name, *, modulus: Modulus) -> Value:
    """Nextprime(p, x) mod q is the next irreducible polynomial, when coefficients are read as digits in base q."""
    f, m = _over_prime_field(p, modulus, x), modulus.value
    candidates = (digits_of(n, m) for n in itertools.count(max(from_digits([int(c) for c in f.coeffs()], m) + 1, m)))
    found = next(digits for digits in candidates if f.context()(digits).is_irreducible())
    return modulus.reduce(from_coefficients(found, x))


@inert_form("Randprime(n, x)", {"Randprime(2, x) mod 2": "x^2 + x + 1"})
def _random_irreducible(n: Positive, x: Name, *, modulus: Modulus) -> Value:
    """Randprime(n, x) mod p is a random monic irreducible polynomial of degree n."""
    require_prime(modulus)
    check_size("degree", n)
    state, m = modulus.session.state(RandomState), modulus.value
    while True:
        digits = [*[state.below(m) for _ in range(n)], 1]
        if fmpz_mod_poly_ctx(m)([*digits]).is_irreducible():
            return modulus.reduce(from_coefficients(digits, x))
