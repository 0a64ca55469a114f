"""Factors and roots of polynomials with commuting coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from functools import reduce

from qlang.algebra.growth import expect_factoring
from qlang.algebra.rings.extension_field import Polynomial, coefficients_in, degree_in
from qlang.builtins.polynomials.quotients import Factors
from qlang.builtins.polynomials.rings import Ring, each_scalar, only_variable, require_commuting
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar, word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.terms import arithmetic
from qlang.terms.convert import root_of, univariate
from qlang.terms.convert.size_estimates import check_exponents
from qlang.terms.monomials import is_scalar, terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import to_decimal
from qlang.terms.numeric import floats
from qlang.terms.values import NUMBERS, Float, I, Name, Power, Product, Sum, Value, inert

Factorization = tuple[Value, list[tuple[Value, int]]]


def simplest_first(factor: tuple[Polynomial, int]) -> tuple[object, ...]:
    p = factor[0]
    return len(p) > 1, p.total_degree(), [tuple(-n for n in exponents) for exponents in p.monoms()], p.coeffs()


def irreducible_factors(ring: Ring, p: Polynomial) -> Factors:
    check_exponents(p)
    expect_factoring(p)
    found = [(factor, int(n)) for factor, n in p.factor()[1]]
    if ring.tower.relations:
        found = _merged([(inner, m * n) for factor, n in found for inner, m in ring.tower.factor(factor)])
    return sorted(found, key=simplest_first)


def _merged(factors: Factors) -> Factors:
    totals: dict[str, tuple[Polynomial, int]] = {}
    for p, n in factors:
        totals[str(p)] = p, n + totals.get(str(p), (p, 0))[1]
    return [(p, n) for p, n in totals.values() if n]


def extension_ring(value: Value, field: Value, variables: Sequence[Value] = ()) -> Ring:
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
    factors = _merged(irreducible_factors(ring, top) + [(p, -n) for p, n in irreducible_factors(ring, bottom)])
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
    return arithmetic.multiply_all([unit, *[arithmetic.power(p, n) for p, n in factors]])


def factor_list(unit: Value, factors: Sequence[tuple[Value, int]]) -> List:
    return List([unit, List([List(pair) for pair in factors])])


@builtin(
    "factor(e, K)",
    {
        "factor(x^3 - 1), factor(1/(x^2 - y^2))": "(x - 1)*(x^2 + x + 1), 1/((x - y)*(x + y))",
        "factor(x^2 - 2, sqrt(2))": "(x - sqrt(2))*(x + sqrt(2))",
    },
)
def factor(e: Value, field: Value = None) -> Value:
    """The irreducible factors of a polynomial or a rational function, over the field of its coefficients.

    K extends that field by radicals, I or RootOfs, or is `real` or `complex` for factors with floats.
    """

    def visit(value: Value) -> Value:
        if not isinstance(value, Sum | Product | Power):
            return value
        unit, found = factorization(value, field)
        return product_of(1 if found and unit == Float(Decimal(1)) else unit, found)

    return each_scalar(visit, e)


@builtin("factors(p, K)", {"factors(2*x^3 - 2*x^2)": "[2, [[x, 2], [x - 1, 1]]]"})
def factors(p: Scalar, field: Value = None) -> Value:
    """[c, [[f, m], ...]], where p is c times the product of the irreducible f^m. See factor."""
    return factor_list(*factorization(p, field))


@builtin("irreduc(p, K)", {"irreduc(x^2 + 1), irreduc(x^2 + 1, I)": "true, false"})
def irreduc(p: Scalar, field: Value = None) -> bool:
    """Whether a polynomial is irreducible; a constant is not. See factor."""
    Ring([p]).polynomial(p)
    return [n for _, n in factorization(p, field)[1]] == [1]


@builtin("sqrfree(p, x)", {"sqrfree(2*(x^2 - 1)^2*(x + 3))": "[2, [[x + 3, 1], [x^2 - 1, 2]]]"})
def sqrfree(p: Scalar, x: Value = None) -> Value:
    """[c, [[f, m], ...]] with square-free, coprime f. Factors that are free of the names x go into c."""
    variables = () if x is None else listed(x)
    ring = Ring([p], variables)
    top, bottom = ring.over_parameters(p) if variables else (ring.polynomial(p), ring.context.constant(1))
    if top.is_zero():
        return factor_list(0, [])
    if ring.tower.involves(top):
        groups: dict[int, Polynomial] = {}
        for piece, n in irreducible_factors(ring, top):
            if not variables or any(piece.degrees()[: len(variables)]):
                groups[n] = ring.tower.reduce(groups.get(n, 1) * piece)
        found = [(piece, n) for n, piece in groups.items()]
    else:
        found = [(piece, int(n)) for piece, n in top.factor_squarefree()[1]]
        found = [(piece, n) for piece, n in found if not variables or any(piece.degrees()[: len(variables)])]
    found.sort(key=lambda pair: pair[1])
    unit = ring.write_quotient(top, reduce(lambda total, pair: total * pair[0] ** pair[1], found, bottom))
    return factor_list(unit, [(ring.write(piece), n) for piece, n in found])


@builtin("roots(p, x, K)", {":-roots(2*x^3 - x^2), :-roots(x^2 + 1, I)": "[[0, 2], [1/2, 1]], [[i, 1], [-i, 1]]"})
def roots(p: Scalar, x: Value = None, field: Value = None) -> Value:
    """[[root, multiplicity], ...] in the field of the coefficients, extended by the radicals or RootOfs K.

    This is Maple's command. The Quaternions package has its own, which finds all zeros.
    """
    require_commuting(p)
    if not isinstance(x, Name) and field is None:
        x, field = None, x
    ring = extension_ring(p, field, [only_variable(p) if x is None else x])
    top, _ = ring.over_parameters(p)
    if top.is_zero():
        raise QlangError("every value is a root of the zero polynomial")
    found = []
    for piece, n in irreducible_factors(ring, top):
        if degree_in(piece, 0) == 1:
            parts = coefficients_in(piece, 0)
            found.append(List([ring.write_quotient(-parts.get(0, piece * 0), parts[1]), n]))
    return List(found)
