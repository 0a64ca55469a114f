"""Factors of polynomials with commuting coefficients."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.algebra.growth import expect_factoring
from qlang.algebra.rings.extension_field import Polynomial
from qlang.runtime.options import listed
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.rings.commutative import Ring, only_variable, require_commuting
from qlang.symbolic.rings.quotients import Factors
from qlang.terms import arithmetic
from qlang.terms.convert import root_of, univariate
from qlang.terms.convert.size_estimates import check_exponents
from qlang.terms.monomials import is_scalar, terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import to_decimal
from qlang.terms.numeric import floats
from qlang.terms.values import NUMBERS, I, Power, Value, inert

Factorization = tuple[Value, list[tuple[Value, int]]]


def _simplest_first(factor: tuple[Polynomial, int]) -> tuple[object, ...]:
    p = factor[0]
    return len(p) > 1, p.total_degree(), [tuple(-n for n in exponents) for exponents in p.monoms()], p.coeffs()


def irreducible_factors(ring: Ring, p: Polynomial) -> Factors:
    """Over the ring's algebraic numbers, simplest first, and without the constant."""
    check_exponents(p)
    expect_factoring(p)
    found = [(factor, int(n)) for factor, n in p.factor()[1]]
    if ring.tower.relations:
        found = merged_factors([(inner, m * n) for factor, n in found for inner, m in ring.tower.factor(factor)])
    return sorted(found, key=_simplest_first)


def merged_factors(factors: Factors) -> Factors:
    """Equal factors are joined, and those whose exponents cancel are dropped."""
    totals: dict[str, tuple[Polynomial, int]] = {}
    for p, n in factors:
        totals[str(p)] = p, n + totals.get(str(p), (p, 0))[1]
    return [(p, n) for p, n in totals.values() if n]


def extension_ring(value: Value, field: Value, variables: Sequence[Value] = ()) -> Ring:
    """The ring of the value, extended by the radicals or RootOfs that `field` lists."""
    generators = () if field is None else listed(field)
    for generator in generators:
        if not is_scalar(generator) or not floats.is_constant(generator):
            raise QlangError("the field must be real, complex, or given by radicals or RootOfs, not by %1", generator)
    return Ring([value, *generators], variables)


def _unit(ring: Ring, top: Polynomial, bottom: Polynomial, factors: Factors) -> Value:
    top, bottom = ring.tower.leading_number(top), ring.tower.leading_number(bottom)
    for p, n in factors:
        lead = ring.tower.leading_number(p)
        top, bottom = (top, bottom * lead**n) if n > 0 else (top * lead**-n, bottom)
    return ring.write_quotient(top, bottom)


def factorization(value: Value, field: Value = None) -> Factorization:
    """A constant, and the irreducible factors with exponents, which are negative in the denominator."""
    require_commuting(value)
    if type(value) in NUMBERS:
        return value, []
    numeric = word_of(field) if word_of(field) in ("real", "complex") else None
    ring = extension_ring(value, None if numeric else field)
    top, bottom = ring.fraction(value)
    if top.is_zero():
        return 0, []
    factors = merged_factors(irreducible_factors(ring, top) + [(p, -n) for p, n in irreducible_factors(ring, bottom)])
    if numeric or (ring.kernels.inexact and len(ring.tower.free_variables(top * bottom)) == 1):
        monic = [(ring.tower.monic(p), n) for p, n in factors]
        unit = floats.try_float(_unit(ring, top, bottom, monic))
        ring.kernels.inexact = False
        pieces = [(piece, n) for p, n in monic for piece in _float_factors(ring.write(p), value, numeric)]
        return unit, pieces
    if ring.kernels.inexact:
        factors = [(ring.tower.monic(p), n) for p, n in factors]
    return _unit(ring, top, bottom, factors), [(ring.write(p), n) for p, n in factors]


def _float_factors(p: Value, whole: Value, field: str | None) -> list[Value]:
    x = only_variable(whole)
    if (polynomial := univariate.PolynomialReader(x).read(p)) is None:
        raise not_implemented("numerical factoring of %1, whose coefficients are not complex rationals or floats,", p)
    if p == x:
        return [x]
    linear, quadratic = [], []
    for index in range(1, polynomial.degree() + 1):
        root = root_of.root_term(polynomial, index)
        zero = floats.try_float(root)
        height = terms_of(zero).get(I)
        if height is None or field == "complex" or not polynomial.is_real():
            linear.append(zero)
        elif floats.real_sign(height) == 1:
            trace = floats.try_float(arithmetic.scale(-2, inert("Re", root)))
            norm = floats.try_float(Power(inert("abs", root), 2))
            quadratic.append(arithmetic.add_all([Power(x, 2), arithmetic.multiply(trace, x), norm]))
    linear.sort(key=lambda zero: [to_decimal(terms_of(zero).get(unit, 0)) for unit in (1, I)])
    return [arithmetic.subtract(x, zero) for zero in linear] + quadratic


def product_of(unit: Value, factors: Sequence[tuple[Value, int]]) -> Value:
    """A factorization as one product, which is not multiplied out."""
    return arithmetic.multiply_all([unit, *[arithmetic.power(p, n) for p, n in factors]])


def factor_list(unit: Value, factors: Sequence[tuple[Value, int]]) -> List:
    """A factorization as Maple lists it: [c, [[f, m], ...]]."""
    return List([unit, List([List(pair) for pair in factors])])
