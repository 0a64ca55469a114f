"""Partial fractions."""

from __future__ import annotations

import decimal

from flint import fmpq

from qlang.algebra.rings.extension_field import Polynomial, degree_in
from qlang.runtime.signatures import word_of
from qlang.support.limits import check_size
from qlang.symbolic.mapping import exact
from qlang.symbolic.rings.commutative import Ring, sum_in_order
from qlang.symbolic.rings.factoring import extension_ring, factorization, irreducible_factors, product_of
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion, multivariate, noncommuting
from qlang.terms.numbers import current_digits
from qlang.terms.values import BASIS, I, Value, has_j_or_k, symbol

# A numerator over a constant, and the factor that it is divided by, with its exponent.
Piece = tuple[Polynomial, Polynomial, Polynomial, int]


def _decomposed(ring: Ring, e: Value) -> tuple[Polynomial, Polynomial, list[Piece]]:
    """The polynomial part as a quotient, and the other terms."""
    tower = ring.tower
    top, bottom = ring.fraction(e)
    ring.check_variables(e, top * bottom)
    check_size("degree", max(degree_in(top, 0), degree_in(bottom, 0)))
    common = tower.gcd(top, bottom)
    top, bottom = tower.quotient(top, common), tower.quotient(bottom, common)
    pieces = []
    for factor, count in irreducible_factors(ring, bottom):
        if degree_in(factor, 0) < 1:
            continue
        factor = tower.monic(factor) if ring.kernels.inexact else factor
        block = tower.reduce(factor**count)
        below, inverse, _ = tower.remainder_sequence(tower.quotient(bottom, block), block, 0)
        rest = tower.reduce(top * inverse)
        for exponent in range(count, 0, -1):
            multiplier, rest, digit = tower.pseudo_divide(rest, factor, 0)
            below = tower.reduce(below * multiplier)
            pieces.append((*tower.rationalized(digit, below), factor, exponent))
    multiplier, whole, _ = tower.pseudo_divide(top, bottom, 0)
    return whole, multiplier, pieces


def _with_float_poles(e: Value, x: Value, field: str) -> tuple[Ring, Value]:
    """An exact fraction whose denominator splits, and which agrees with e to about three times Digits."""
    top, bottom = expansion.numerator_and_denominator(exact(e))
    with decimal.localcontext(prec=3 * current_digits() + 30):
        unit, factors = factorization(bottom, symbol(field))
    exact_factors = [(exact(p), n) for p, n in factors]
    e = arithmetic.divide(top, product_of(exact(unit), exact_factors))
    ring = extension_ring(e, I if field == "complex" else None, [x])
    ring.kernels.inexact = True
    return ring, e


def _without_noise(pieces: list[Piece]) -> list[Piece]:
    largest = max((abs(c) for top, *_ in pieces for c in top.coeffs()), default=fmpq())
    least = largest / 10 ** (2 * current_digits() + 20)
    return [
        (top.context().from_dict({m: c for m, c in top.terms() if abs(c) > least}), below, factor, n)
        for top, below, factor, n in pieces
    ]


def partial_fractions(e: Value, x: Value, field: Value) -> Value:
    """The decomposition in x. `field` is None, radicals or RootOfs to adjoin, or `real` or `complex` for floats."""
    if has_j_or_k(e) and components.is_explicit(e):
        parts = [expansion.multiply_out(partial_fractions(part, x, field)) for part in components.components(e)]
        return arithmetic.add_all([noncommuting.spread(*pair) for pair in zip(parts, BASIS, strict=True)])
    kernels = multivariate.Kernels([e])
    numeric = word_of(field) if word_of(field) in ("real", "complex") else None
    if field is None and kernels.inexact and set(kernels.kernels) <= {x, I}:
        numeric = "real"
    ring, e = _with_float_poles(e, x, numeric) if numeric else (extension_ring(e, field, [x]), e)
    whole, multiplier, pieces = _decomposed(ring, e)
    terms = [
        ring.write_product([(top, 1), (below, -1), (factor, -exponent)])
        for top, below, factor, exponent in (_without_noise(pieces) if numeric else pieces)
        if not top.is_zero()
    ]
    return sum_in_order([ring.write_collected(whole, multiplier), *terms])
