"""A basis of the solutions of p(D) y = 0, where p has constant quaternion coefficients on the left."""

from __future__ import annotations

from math import comb

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.roots.field_zeros import Counted, Piece, central_zeros, isolated_zeros, pieces, point, split
from qlang.algebra.roots.real_fields import ONE, ZERO, FieldPolynomial, RealField, derivative
from qlang.algebra.roots.zeros import Point

MISSING_POWERS = (
    "the solutions with powers of t are missing: for a multiple zero that is neither real nor a sphere "
    "they need exact input and a zero in square roots"
)


def exponential_solutions(field: RealField, p: FieldPolynomial) -> list[tuple[Counted, list[list[Point]]]]:
    """Each zero q, and the coefficients of the polynomials P for which P(t)*exp(q*t) belongs to the basis."""
    found = []
    for piece in (single for whole in pieces(field, p) for single in split(whole)):
        if piece.in_content:
            powers = [[point(field, c) for c in [ZERO] * n + [ONE]] for n in range(piece.in_content)]
            found += [(Counted(zero, piece.in_content), powers) for zero in central_zeros(piece)]
        if piece.in_norm:
            factors = [[point(piece.field, c) for c in factor] for factor in _polynomial_factors(piece)]
            found += [(Counted(zero, piece.in_norm), factors) for zero in isolated_zeros(piece)]
    return found


def _polynomial_factors(piece: Piece) -> list[FieldPolynomial]:
    """One P of each degree from the sphere's multiplicity on."""
    field, degrees = piece.field, range(piece.in_content, piece.in_content + piece.in_norm)
    if piece.in_norm == 1 and not piece.in_content:
        return [[ONE]]
    if len(piece.real) > 3:
        raise CannotComputeError(MISSING_POWERS)
    zero, norm = piece.niven_zero(), [ONE]
    for _ in range(piece.in_norm):
        norm = field.product(norm, piece.real)
    factor = field.gcrd(piece.primitive, norm)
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
