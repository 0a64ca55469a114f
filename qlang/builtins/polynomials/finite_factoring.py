"""Factors, roots and irreducible polynomials over finite fields."""

from __future__ import annotations

import itertools

from flint import fmpz_mod_poly_ctx

from qlang.algebra.rings.extension_field import degree_in
from qlang.builtins.polynomials.registration import inert_form
from qlang.runtime.signatures import Positive, Scalar
from qlang.runtime.state.randomness import RandomState
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.integers.digits import digits_of, from_digits
from qlang.symbolic.integers.primes import prime_factors
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.modular import Modulus
from qlang.symbolic.rings.coefficients import from_coefficients
from qlang.symbolic.rings.factoring import factor_list, product_of
from qlang.symbolic.rings.finite_factoring import (
    finite_field_factors,
    finite_field_ring,
    modular_factorization,
    prime_field_polynomial,
)
from qlang.symbolic.rings.modular import require_prime
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.values import Name, Value


@inert_form("Factor(p, K)", {"Factor(x^2 + 1) mod 5": "(x + 2)*(x + 3)"})
def _factor(p: Value, field: Value = None, *, modulus: Modulus) -> Value:
    """Factor(p) mod q factors modulo a prime, over the extension by a RootOf that p holds or K names."""
    return each_scalar(lambda value: product_of(*modular_factorization(value, modulus, field)), p)


@inert_form("Factors(p, K)", {"Factors(x^2 + 1) mod 2": "[1, [[x + 1, 2]]]"})
def _factors(p: Scalar, field: Value = None, *, modulus: Modulus) -> Value:
    """Factors(p) mod q is [c, [[f, m], ...]], with monic irreducible f."""
    return factor_list(*modular_factorization(p, modulus, field))


@inert_form("Sqrfree(p)", {"Sqrfree(2*x^3 + 2) mod 3": "[2, [[x + 1, 3]]]"})
def _square_free(p: Scalar, *, modulus: Modulus) -> Value:
    """Sqrfree(p) mod q is [c, [[f, m], ...]], with square-free, coprime f."""
    return factor_list(*modular_factorization(p, modulus, method="factor_squarefree"))


@inert_form("Irreduc(p, K)", {"Irreduc(x^2 + 1) mod 3, Irreduc(x^2 + 1) mod 5": "true, false"})
def _is_irreducible(p: Scalar, field: Value = None, *, modulus: Modulus) -> bool:
    """Irreduc(p) mod q says whether p is irreducible modulo a prime."""
    return [n for _, n in modular_factorization(p, modulus, field)[1]] == [1]


@inert_form("Roots(p, K)", {"Roots(x^3 + x^2) mod 2": "[[0, 2], [1, 1]]"})
def _roots(p: Scalar, field: Value = None, *, modulus: Modulus) -> Value:
    """Roots(p) mod q is [[root, multiplicity], ...] modulo a prime."""
    ring = finite_field_ring(p, field, modulus)
    if (f := ring.polynomials()[0]).is_zero() or len(variables := ring.tower.free_variables(f)) > 1:
        raise QlangError("expected a nonzero polynomial in one variable, but received %1", ring.values[0])
    if ring.tower.relations or (dense := ring.dense(f)) is None:
        linear = [(g, int(n)) for g, n in finite_field_factors(ring, f) if degree_in(g, variables[0]) == 1]
        pairs = [List([ring.write(ring.context.gen(variables[0]) - g), n]) for g, n in linear]
        return List(Set(pairs).items)
    return List(List(pair) for pair in sorted((modulus.reduce(int(root)), int(n)) for root, n in dense.roots()))


@inert_form("Primitive(p)", {"Primitive(x^4 + x + 1) mod 2, Primitive(x^2 + 1) mod 3": "true, false"})
def _is_primitive(p: Scalar, *, modulus: Modulus) -> bool:
    """Primitive(p) mod q says whether p is irreducible and a root of it generates the units of its field."""
    f = prime_field_polynomial(p, modulus)
    if f.degree() < 1 or f[0] == 0 or not f.is_irreducible():
        return False
    units, x = modulus.value ** f.degree() - 1, f.context().gen() % f
    return not any(x.pow_mod(units // prime, f).is_one() for prime, _ in prime_factors(units))


@inert_form("Nextprime(p, x)", {"Nextprime(x^4, x) mod 2": "x^4 + x + 1"})
def _next_irreducible(p: Scalar, x: Name, *, modulus: Modulus) -> Value:
    """Nextprime(p, x) mod q is the next irreducible polynomial, when coefficients are read as digits in base q."""
    f, m = prime_field_polynomial(p, modulus, x), modulus.value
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
