"""Determinants and regular square systems of floats."""

from __future__ import annotations

import math
from decimal import Decimal, localcontext

import numpy as np

from qlang.algebra.floating.adjoint import Grid, adjoint, from_complex, from_parts, is_complex
from qlang.algebra.floating.precision import FEW_ENTRIES, GUARD_DIGITS, HARDWARE_DIGITS, Rounded
from qlang.symbolic.linear import floating
from qlang.terms.arithmetic import elimination
from qlang.terms.containers import Matrix
from qlang.terms.monomials import is_quaternion_number, make_sum, terms_of
from qlang.terms.numbers import current_digits, exact_value, float_context, padded, to_decimal
from qlang.terms.traversal import subterms
from qlang.terms.values import Float, Number, Value

ROUND_OFF = 2e-16
_LARGEST_LOGARITHM = 140
# Past this product of size and exponent, an exact solution takes far longer than one with guard digits.
_MOST_EXACT_DIGITS = 3000


def _hardware(a: Matrix) -> Grid | None:
    parts = floating.read(a).hardware if current_digits() <= HARDWARE_DIGITS and a.data else None
    return None if parts is None else from_parts(parts)


def _plain(grid: Grid) -> Grid:
    """A complex matrix as LAPACK takes it."""
    return grid[::2] if grid.imag.any() else grid[::2].real


def _well_conditioned(a: Matrix) -> Grid | None:
    """The hardware form of a square Matrix whose condition leaves Digits right."""
    if a.row_count != a.column_count or (grid := _hardware(a)) is None:
        return None
    values = np.linalg.svd(_plain(grid) if is_complex(grid) else adjoint(grid), compute_uv=False)
    return grid if values[-1] > values[0] * 10.0 ** (current_digits() - 16) else None


def try_determinant(a: Matrix) -> Value | None:
    """The determinant of a large real or complex Matrix by LAPACK. None unless that leaves Digits right."""
    if len(a.data) <= FEW_ENTRIES or (grid := _well_conditioned(a)) is None:
        return None
    sign, logarithm = np.linalg.slogdet(_plain(grid))
    share = (abs(logarithm) + a.row_count) * ROUND_OFF
    if abs(logarithm) >= _LARGEST_LOGARITHM or share >= 10.0 ** -current_digits():
        return None
    size = np.exp(logarithm)
    return floating.from_rounded(Rounded(from_complex(np.array([[sign * size]])), size * share)).data[0]


def _solve_in_hardware(a: Grid, b: Grid) -> Value:
    is_plain = is_complex(a) and is_complex(b)
    left, right = (_plain(a), _plain(b)) if is_plain else (adjoint(a), b)
    x = np.linalg.solve(left, right)
    # An estimate for each entry keeps the small ones of a badly scaled X. Round-off adds up like random errors.
    doubts = abs(right - left @ x) + ROUND_OFF * (abs(left) @ abs(x)) / math.sqrt(len(x))
    noise = abs(np.linalg.inv(left)) @ doubts
    result = Rounded(from_complex(x), noise) if is_plain else Rounded(x, np.maximum(noise[::2], noise[1::2]))
    return floating.from_rounded(result)


def try_solve(a: Matrix, b: Matrix) -> Value:
    """X with A . X = B. None unless A is square, and regular to the working precision."""
    if a.row_count != a.column_count or not b.data:
        return None
    is_regular = (left := _well_conditioned(a)) is not None
    if is_regular and len(a.data) > FEW_ENTRIES and (right := _hardware(b)) is not None:
        return _solve_in_hardware(left, right)
    if not is_regular and len(elimination.reduce_rows(a.map(_with_floats).rows, a.column_count)) < a.row_count:
        return None
    both = Matrix([p + q for p, q in zip(a.rows, b.rows, strict=True)])
    parts = [part.value for entry in both.data for part in subterms(entry) if type(part) is Float and part.value]
    is_short = a.row_count * max([abs(part.adjusted()) for part in parts], default=0) <= _MOST_EXACT_DIGITS
    rows = both.map(as_rational if is_short else _with_floats).rows
    with localcontext(float_context(3 * current_digits() + GUARD_DIGITS)):
        if elimination.reduce_rows(rows, both.column_count) != list(range(a.row_count)):
            return None
    return Matrix([row[a.column_count :] for row in rows]).map(_with_all_digits)


def _with_floats(entry: Value) -> Value:
    """Floats stay as they are, and other constants get enough digits for any condition that is accepted."""
    if type(entry) is Float:
        return entry
    with localcontext(float_context(3 * current_digits() + GUARD_DIGITS)):
        return elimination.float_entry(entry)


def padded_float(part: Decimal) -> Float:
    """Rounded to Digits, and showing all of them unless it is 0."""
    return Float(padded(+part) or Decimal(0))


def _with_all_digits(number: Value) -> Value:
    parts = terms_of(number).items()
    rounded: dict[Value, Number] = {unit: padded_float(to_decimal(part)) for unit, part in parts}
    return make_sum(rounded or {1: Float(Decimal(0))})


def as_rational(entry: Value) -> Value:
    """The exact value of a float, or of a close approximation to an irrational constant."""
    number = entry if is_quaternion_number(entry) else _with_floats(entry)
    return make_sum({unit: exact_value(part) for unit, part in terms_of(number).items()})
