"""Functions of a Matrix, from their values and derivatives at its eigenvalues."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from flint import acb_mat, ctx

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.floats import floated
from qlang.symbolic.linear.determinants import complex_adjoint
from qlang.symbolic.linear.eigenspaces import eigenspaces
from qlang.symbolic.linear.entries import (
    has_floats,
    has_quaternions,
    is_numerical,
    rationalized,
    require_commuting,
)
from qlang.symbolic.linear.quaternion_exponential import interpolated_exponential
from qlang.symbolic.linear.quaternion_spectra import rational_blocks
from qlang.symbolic.linear.real_radicals import undecided_error
from qlang.symbolic.numerics.parameter_samples import sampled_signs
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.classification import is_real, partly_real_factors
from qlang.terms.containers import Matrix, require_square
from qlang.terms.monomials import factors_of, split_coefficient, terms_of
from qlang.terms.numbers import fraction
from qlang.terms.numeric import balls, floats
from qlang.terms.values import I, Value, has_j_or_k


def spectral_sum(session: Session, a: Matrix, derivative: Callable[[Value, int], Value]) -> Matrix:
    """f(A), where derivative(x, n) is the nth derivative of f at x."""
    require_commuting(a)
    require_square(a)
    inexact = has_floats(a)
    totals: list[list[Value]] = [[] for _ in a.data]
    for space in eigenspaces(session, rationalized(a)):
        for order, component in enumerate(space.components()):
            for value in space.values:
                weight = arithmetic.multiply(fraction(1, math.factorial(order)), derivative(value, order))
                if has_j_or_k(weight):
                    _require_known_field(value, a)
                for total, entry in zip(totals, space.at(value, component.data), strict=True):
                    # Multiplied out with a name, the parts of an exact entry would be rounded one by one.
                    rounds = inexact and not floats.is_constant(weight)
                    total.append(arithmetic.multiply(weight, floated(session, entry) if rounds else entry))
    result = a.with_data(expansion.multiply_out(arithmetic.add_all(total)) for total in totals)
    return floated(session, result) if inexact else result


def _require_known_field(eigenvalue: Value, a: Matrix) -> None:
    """Refuses an eigenvalue with a radical that would be taken as real beside j, although it may be complex."""
    if any(partly_real_factors(eigenvalue)) and None in sampled_signs(eigenvalue, a.data):
        raise undecided_error(eigenvalue)


def _euler(session: Session, exponent: Value) -> Value:
    """exp(a + b*I) as exp(a)*(cos(b) + I*sin(b)), so that conjugate eigenvalues add up to a real result."""
    terms = terms_of(expansion.multiply_out(exponent))
    turning = arithmetic.add_all([monomials.term(c, m) for m, c in terms.items() if I in factors_of(m)])
    rest = arithmetic.add_all([monomials.term(c, m) for m, c in terms.items() if I not in factors_of(m)])
    angle = expansion.multiply_out(arithmetic.multiply(arithmetic.negate(I), turning))
    turn = arithmetic.add(session.call_named("cos", angle), arithmetic.multiply(I, session.call_named("sin", angle)))
    return arithmetic.multiply(session.call_named("exp", rest), turn)


def _enclosed_exponential(a: Matrix) -> Matrix:
    """Every digit is certified. Entries share the enclosure of each working precision."""
    by_precision: dict[int, acb_mat] = {}

    blocks = 2 if has_quaternions(a) else 1

    def enclosure() -> acb_mat:
        if blocks == 1:
            return acb_mat(a.map(balls.enclose).rows)
        rows = [list(zip(*map(balls.enclose_quaternion, row), strict=True)) for row in a.rows]
        lower = [[-x.conjugate() for x in w] + [x.conjugate() for x in z] for z, w in rows]
        return acb_mat([[*z, *w] for z, w in rows] + lower)

    def parts(row: int, column: int) -> Value:
        if ctx.prec not in by_precision:
            by_precision[ctx.prec] = enclosure().exp()
        halves = [by_precision[ctx.prec][row - 1, column - 1 + n * a.row_count] for n in range(blocks)]
        return [part for half in halves for part in (half.real, half.imag)]

    try:
        return a.with_data(floats.refine(partial(parts, *index), a) for index in a.indices())
    except balls.NotNumeric:
        raise QlangError("cannot evaluate the entries of %1 to floats", a) from None


def _exact_exponential(session: Session, a: Matrix, t: Value) -> Matrix:
    if t == 1 and (common := _common_factor(a)) != 1:
        a, t = a.map(lambda entry: arithmetic.divide(entry, common)), common
    has_real_entries = is_real((t, *a.data))

    def derivative(value: Value, order: int) -> Value:
        exponent = arithmetic.multiply(value, t)
        growth = _euler(session, exponent) if has_real_entries else session.call_named("exp", exponent)
        return arithmetic.multiply(arithmetic.power(t, order), growth) if order else growth

    return spectral_sum(session, a, derivative)


def _common_factor(a: Matrix) -> Value:
    """The t of A*t for a rational A, or else 1."""
    monomials = {split_coefficient(entry)[1] for entry in a.data if entry != 0}
    return monomials.pop() if len(monomials) == 1 else 1


def exponential_of(session: Session, a: Matrix, t: Value) -> Matrix:
    """exp(A*t), by ball arithmetic for floats, and otherwise from the eigenvalues."""
    scaled = a.map(lambda entry: arithmetic.multiply(entry, t))
    require_square(a)
    if is_numerical(scaled):
        return _enclosed_exponential(scaled)
    if not has_j_or_k((t, *a.data)):
        return _exact_exponential(session, a, t)
    if not is_real(t):
        a, t = scaled, 1
    if rational_blocks(rationalized(a)) is None:
        result = interpolated_exponential(session, rationalized(a), *rationalized(Matrix([[t]])).data)
        return floated(session, result) if has_floats(scaled) else result
    # In the real form of the adjoint, conjugate eigenvalues add up to real components.
    size, adjoint = a.row_count, complex_adjoint(a).map(components.components).rows
    upper = [[p[0] for p in row] + [p[1] for p in row] for row in adjoint]
    lower = [[arithmetic.negate(p[1]) for p in row] + [p[0] for p in row] for row in adjoint]
    rows = _exact_exponential(session, Matrix(upper + lower), t).rows[:size]
    parts = [[row[column + n * size] for n in (0, 2, 1, 3)] for row in rows for column in range(size)]
    return a.with_data(map(components.quaternion, parts))
