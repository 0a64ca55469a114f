"""Degrees of polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.symbolic.inspection import occurs
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.series import Series
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numeric import floats
from qlang.terms.values import FAIL, INFINITY, Function, Name, PolynomialSum, Value


def _degree(p: Value, x: Value, pick: Callable[[Iterable[tuple[int, ...]]], tuple[int, ...]]) -> Value:
    if type(p) is Series and x in (None, p.variable):
        exponents = [n for n in (*p.terms, p.order) if n is not None] if p.is_finite else []
        return (max if pick is max else min)(exponents, default=FAIL)
    variables = None if x is None else listed(x)
    vectors = []
    for monomial in terms_of(expansion.multiply_out(p)):
        powers = {}
        for base, exponent in factors_of(monomial).items():
            if variables is None and floats.is_constant(base):
                continue
            if isinstance(base, Name | Function) if variables is None else base in variables:
                if not isinstance(exponent, int):
                    return FAIL
                powers[base] = exponent
            elif variables is None or occurs(base, set(variables)):
                return FAIL
        vectors.append(tuple(powers.get(name, 0) for name in x.items) if type(x) is List else (sum(powers.values()),))
    return sum(pick(vectors)) if vectors else arithmetic.scale(-1 if pick is max else 1, INFINITY)


@builtin("degree(p, x)", {"degree((x - i)*(x - j), x), degree(x^2*y^3), degree(0)": "2, 5, -infinity"})
def degree(p: Scalar, x: Value = None) -> Value:
    """The degree in x, the total degree in a set of names or in all of them, or FAIL if p is no polynomial."""
    if type(p) is PolynomialSum and x in (None, p.variable):
        return p.polynomial.degree()
    return _degree(p, x, max)


@builtin("ldegree(p, x)", {"ldegree(x^3 + j*x, x)": "1"})
def low_degree(p: Scalar, x: Value = None) -> Value:
    """The lowest degree of a term, otherwise like degree."""
    return _degree(p, x, min)
