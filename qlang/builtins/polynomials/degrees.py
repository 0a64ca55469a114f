"""Degrees of polynomials."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.symbolic.rings.coefficients import extreme_degree
from qlang.terms.values import PolynomialSum, Value

QUATERNIONS = "computes"


@builtin("degree(p, x)", {"degree((x - i)*(x - j), x), degree(x^2*y^3), degree(0)": "2, 5, -infinity"})
def degree(p: Scalar, x: Value = None) -> Value:
    """The degree in x, the total degree in a set of names or in all of them, or FAIL if p is no polynomial."""
    if type(p) is PolynomialSum and x in (None, p.variable):
        return p.polynomial.degree()
    return extreme_degree(p, x, max)


@builtin("ldegree(p, x)", {"ldegree(x^3 + j*x, x)": "1"})
def low_degree(p: Scalar, x: Value = None) -> Value:
    """The lowest degree of a term, otherwise like degree."""
    return extreme_degree(p, x, min)
