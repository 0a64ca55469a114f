"""A basis of the solutions of p(D) y = 0, where p has constant quaternion coefficients on the left."""

from __future__ import annotations

from math import comb

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.roots.field_zeros import (
    ClassGroup,
    CountedZero,
    central_zeros,
    class_groups,
    isolated_zeros,
    point,
    split_group,
)
from qlang.algebra.roots.real_fields import ONE, ZERO, FieldPolynomial, RealField, derivative
from qlang.algebra.roots.zeros import Point

MISSING_POWERS = (
    "the solutions with powers of t are missing: for a multiple zero that is neither real nor a sphere "
    "they need exact input and a zero in square roots"
)


def exponential_solutions(field: RealField, p: FieldPolynomial) -> list[tuple[CountedZero, list[list[Point]]]]:
    """Each zero q, and the coefficients of the polynomials P for which P(t)*exp(q*t) belongs to the basis."""
    found = []
    for group in (single for whole in class_groups(field, p) for single in split_group(whole)):
        if group.in_content:
            powers = [[point(field, c) for c in [ZERO] * n + [ONE]] for n in range(group.in_content)]
            found += [(CountedZero(zero, group.in_content), powers) for zero in central_zeros(group)]
        if group.in_norm:
            factors = [[point(group.field, c) for c in factor] for factor in _polynomial_factors(group)]
            found += [(CountedZero(zero, group.in_norm), factors) for zero in isolated_zeros(group)]
    return found


def _polynomial_factors(group: ClassGroup) -> list[FieldPolynomial]:
    """One P for each degree, starting at the multiplicity of the sphere in this class, or at 0 if there is none."""
    field, degrees = group.field, range(group.in_content, group.in_content + group.in_norm)
    if group.in_norm == 1 and not group.in_content:
        return [[ONE]]
    if len(group.real) > 3:
        raise CannotComputeError(MISSING_POWERS)
    zero, norm = group.niven_zero(), [ONE]
    for _ in range(group.in_norm):
        norm = field.product(norm, group.real)
    factor = field.gcrd(group.primitive, norm)
    if all(not field.reduced(c * zero - zero * c) for c in factor):
        return [[ZERO] * n + [ONE] for n in degrees]
    # factor*conjugate(factor) is real, so conjugate(factor)(D) turns t^n*exp(w*t) into a solution for each w
    # in the class. Its leading term is t^n*exp(zero*t) times the value at w, which must not be 0.
    mirrored = [c.conjugate() for c in factor]
    w = zero if field.value(mirrored, zero) else zero.conjugate()
    scale, values = field.inverse(field.value(mirrored, w)), []
    for _ in range(degrees.stop):
        values.append(field.value(mirrored, w) * scale)
        mirrored = derivative(mirrored)
    return [[values[n - m] * comb(n, m) for m in range(n + 1)] for n in degrees]
