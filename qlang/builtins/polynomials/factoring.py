"""Factors and roots of polynomials with commuting coefficients."""

from __future__ import annotations

from decimal import Decimal
from functools import reduce

from qlang.algebra.rings.extension_field import Polynomial, coefficients_in, degree_in
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Refuses, Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.rings.commutative import QUATERNION_HINT, Ring, only_variable
from qlang.symbolic.rings.factoring import extension_ring, factor_list, factorization, irreducible_factors, product_of
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Float, Name, Power, Product, Sum, Value

QUATERNIONS = Refuses(QUATERNION_HINT)


@builtin(
    "factor(e, K)",
    {
        "factor(x^3 - 1), factor(1/(x^2 - y^2))": "(x - 1)*(x^2 + x + 1), 1/((x - y)*(x + y))",
        "factor(x^2 - 2, sqrt(2))": "(x - sqrt(2))*(x + sqrt(2))",
    },
    quaternions="computes",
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
