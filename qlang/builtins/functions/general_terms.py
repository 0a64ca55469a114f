"""Formulas in n: the n-th derivative, and a power series as a Sum."""

from __future__ import annotations

from qlang.runtime.conversions import conversion
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.series.general_terms import degree_in, general_term, linear_parts, unused_index
from qlang.terms.arithmetic import add, add_all, make_product, multiply, multiply_all, power
from qlang.terms.monomials import factors_of
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.values import INFINITY, Name, Value, inert, symbol


@conversion("FormalPowerSeries", "FPS", "Sum")
def _to_power_series(session: Session, e: Scalar, x: Name | None = None, k: Name | None = None) -> Value:
    """At 0, for powers of x times an elementary function of c*x^m."""
    if x is None:
        if len(unknowns := session.call_named("indets", e, symbol("name")).items) != 1:
            raise QlangError("name the variable, as in convert(e, FormalPowerSeries, x)")
        (x,) = unknowns
    refusal = not_implemented("the general term of the power series of %1", e)
    k = k or unused_index(session, e)
    results = []
    for constant, part in linear_parts(e, x):
        factors = dict(factors_of(part))
        shift = factors.pop(x, 0)
        if not factors:
            results.append(multiply(constant, part))
            continue
        if (found := general_term(make_product(1, factors), x, k)) is None:
            raise refusal
        weight, u, exponent = found
        inner = linear_parts(u, x)
        if len(inner) != 1 or (degree := degree_in(inner[0][1], x)) is None:
            raise refusal
        scale, powers = power(inner[0][0], exponent), power(x, add(multiply(degree, exponent), shift))
        if inner[0][0] == -1 and exponent == k and power(-1, k) in factors_of(weight):
            scale = power(power(-1, k), -1)
        results.append(inert("Sum", multiply_all([constant, weight, scale, powers]), Equation(k, Range(0, INFINITY))))
    return add_all(results)
