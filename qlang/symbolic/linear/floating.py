"""Matrices of terms to and from the floating-point quaternion algorithms."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from flint import fmpq

from qlang.algebra.floating import factorisations, spectra
from qlang.algebra.floating.adjoint import Grid, to_parts
from qlang.algebra.floating.decimals import hardware_floats
from qlang.algebra.floating.precision import GUARD_DIGITS, HARDWARE_DIGITS, Outcome, Rounded, Source, Work, attempts
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import require_scalars
from qlang.terms.arithmetic.elimination import float_entry
from qlang.terms.containers import Matrix
from qlang.terms.monomials import is_quaternion_number, is_scalar, make_sum, terms_of
from qlang.terms.numbers import current_digits, exact_decimal, exact_value, float_context, padded, to_decimal, to_float
from qlang.terms.values import BASIS, Float, I, J, K, Number, Sum, Value

# Products of a few entries must stay within the range of hardware floats.
_LARGEST = 1e100
_ZERO = Float(Decimal(0))
# Reading takes longer than most algorithms, so it is kept for as long as the Matrix has these entries.
_READ: WeakKeyDictionary[Matrix, tuple[list[Value], Source]] = WeakKeyDictionary()


def _float_parts(entries: Sequence[Value]) -> list[Decimal] | None:
    """Four components for each entry, if all are floats."""
    parts: list[Decimal] = []
    zero, units = _ZERO, frozenset(BASIS)
    try:
        for entry in entries:
            if type(entry) is Float:
                parts += entry.value, zero.value, zero.value, zero.value
                continue
            if type(entry) is not Sum and not is_scalar(entry):
                return None
            terms: dict[Value, Any] = entry.terms if type(entry) is Sum else terms_of(entry)
            if len(terms) == 4:
                parts += terms[1].value, terms[I].value, terms[J].value, terms[K].value
            elif units.issuperset(terms):
                get = terms.get
                parts += get(1, zero).value, get(I, zero).value, get(J, zero).value, get(K, zero).value
            else:
                return None
    except (KeyError, AttributeError):
        return None
    return parts


def _source(a: Matrix, parts: list[Decimal], exact: Callable[[], list[fmpq]], accuracy: int | None = None) -> Source:
    grid = hardware_floats(parts)
    unusual = [parts[n] for n in np.flatnonzero(~((abs(grid) < _LARGEST) & (abs(grid) > 1 / _LARGEST))).tolist()]
    if not all(map(Decimal.is_finite, unusual)):
        raise QlangError("expected finite entries, but one of them is infinite or undefined")
    hardware = None if any(unusual) else grid.reshape(*a.sizes, 4)
    return Source((a.row_count, a.column_count), hardware, exact, accuracy)


def read_floats(a: Matrix) -> Source | None:
    """None unless every entry is a float number."""
    if (known := _READ.get(a)) is not None and known[1].shape == a.sizes and known[0] == a.data:
        return known[1]
    if (parts := _float_parts(a.data)) is None:
        return None
    source = _source(a, parts, lambda: [fmpq(exact_value(Float(part))) for part in parts])
    _READ[a] = a.data.copy(), source
    return source


def read(a: Matrix) -> Source:
    """The constant entries, in the form from which the algorithms take them at any precision."""
    if (source := read_floats(a)) is not None:
        return source
    require_scalars(a)
    numbers: list[Number] = []
    accuracy, fine = None, 4 * (current_digits() + GUARD_DIGITS)
    with localcontext(float_context(fine + 3)):
        for entry in a.data:
            if not is_quaternion_number(number := entry):
                accuracy, number = fine, float_entry(entry)
            numbers += [terms_of(number).get(unit, 0) for unit in BASIS]
        return _source(a, list(map(to_decimal, numbers)), lambda: [fmpq(exact_value(n)) for n in numbers], accuracy)


def _decimal(part: Grid) -> Decimal:
    if isinstance(part, float | int):
        return Decimal(part)
    from mpmath import mp

    mantissa, exponent = part.man_exp
    if abs(exponent) > 1000:
        return Decimal(mp.nstr(part, current_digits() + GUARD_DIGITS))
    with localcontext(float_context(current_digits() + GUARD_DIGITS)):
        return exact_decimal(mantissa) * Decimal(2) ** int(exponent) * (-1 if part < 0 else 1)


def _last_place(noise: Grid) -> int | float:
    """The power of ten of the last digit that the noise leaves right."""
    return _decimal(noise).adjusted() + 1 if noise else -math.inf


def _rounded(part: Decimal, place: int | float) -> Float:
    """To Digits, or to fewer where the next digit would be round-off."""
    value = padded(+part) if part.adjusted() - current_digits() >= place else part.quantize(Decimal(f"1e{place}"))
    return Float(value) if value else _ZERO


def _floats(parts: Grid, noise: Grid, digits: int) -> list[Float]:
    flat = parts.ravel().tolist()
    if parts.dtype == object:
        result, doubtful = [_ZERO] * len(flat), np.arange(len(flat))
    else:
        result = list(map(Float, map(Decimal, (f"%.{digits - 1}e " * len(flat) % tuple(flat)).split())))
        doubtful = np.flatnonzero(abs(parts) <= noise * 10.0 ** (digits + 1))
    with localcontext(float_context(digits)):
        places = np.broadcast_to(np.frompyfunc(_last_place, 1, 1)(noise), parts.shape).ravel()
        for n in doubtful.tolist():
            result[n] = _rounded(_decimal(flat[n]), places[n]) if flat[n] else _ZERO
    return result


def _entries(parts: Grid, noise: Grid, digits: int) -> list[Value]:
    numbers = iter(_floats(parts, np.asarray(noise)[..., None], digits))
    return [
        Sum({1: a, I: b, J: c, K: d})
        if a.value and b.value and c.value and d.value
        else make_sum({1: a, I: b, J: c, K: d})
        for a, b, c, d in zip(numbers, numbers, numbers, numbers, strict=True)
    ]


def from_rounded(result: Rounded) -> Value:
    """An algorithm's result as a list of real floats or a Matrix, without the digits that are round-off."""
    if result.grid.ndim == 1:
        return _floats(result.grid, result.noise, current_digits())
    parts = to_parts(result.grid)
    return Matrix.deferred(parts.shape[0], parts.shape[1], partial(_entries, parts, result.noise, current_digits()))


def _run(session: Session, a: Matrix, algorithm: Callable[[Work], Outcome | None], warn: bool = True) -> list[Value]:
    source = read(a)
    tries = attempts(source, current_digits(), algorithm)
    try:
        for outcome in tries:
            results = [from_rounded(result) for result in outcome.results]
            if outcome.resolved:
                return results
    finally:
        tries.close()
    if warn and not source.is_small and any(_has_zero(result) for result in results):
        session.host.warn(
            "values that are lost in round-off are shown as 0.; a Digits above 15 tells them from 0, slowly"
        )
    return results


def _has_zero(result: Value) -> bool:
    return _ZERO in (result if isinstance(result, list) else result.data if result.column_count == 1 else ())


def _zeros(row_count: int, column_count: int) -> Matrix:
    return Matrix([[_ZERO] * column_count] * row_count, column_count)


def singular_values(session: Session, a: Matrix) -> list[Value]:
    """The singular values, largest first."""
    return list(_run(session, a, factorisations.singular_values)[0]) if a.data else []


def _matrix_by(algorithm: Callable[[Work], Outcome | None], session: Session, a: Matrix) -> Value:
    return _run(session, a, algorithm, warn=False)[0]


def _number_by(algorithm: Callable[[Work], Outcome | None], session: Session, a: Matrix) -> Value:
    return _matrix_by(algorithm, session, a)[0]


# Each takes a session and a Matrix, and gives the one result of its algorithm in floats.
cholesky = partial(_matrix_by, factorisations.cholesky)
inverse = partial(_matrix_by, factorisations.inverse)
pseudoinverse = partial(_matrix_by, factorisations.pseudoinverse)
null_space = partial(_matrix_by, factorisations.null_space)
spectral_norm = partial(_number_by, factorisations.spectral_norm)
condition_number = partial(_number_by, factorisations.condition_number)


def rank(session: Session, a: Matrix) -> int:
    """The number of singular values that are not round-off."""
    return int(_number_by(factorisations.rank, session, a).value)


def singular_value_decomposition(session: Session, a: Matrix, full: bool) -> list[Value]:
    """U, the singular values and Vt. With `full`, U and Vt are square."""
    if not a.data:
        m, n = a.sizes
        return [Matrix.identity(m), [], Matrix.identity(n)] if full else [_zeros(m, 0), [], _zeros(0, n)]
    return _run(session, a, partial(factorisations.singular_value_decomposition, full=full))


def polar(session: Session, a: Matrix, left: bool) -> list[Value]:
    """U and P with A = U . P, or with A = P . U if `left`."""
    if not a.data:
        return [a.with_data([]), _zeros(*[a.sizes[not left]] * 2)]
    return _run(session, a, partial(factorisations.polar, left=left), warn=False)


def qr(session: Session, a: Matrix, full: bool) -> list[Value]:
    """Q and R with A = Q . R. With `full`, Q is square."""
    return _run(session, a, partial(factorisations.qr, full=full), warn=False)


def least_squares(session: Session, a: Matrix, b: Matrix) -> Value:
    """The shortest X that minimises the norm of A . X - B."""
    both = Matrix([p + q for p, q in zip(a.rows, b.rows, strict=True)])
    return _run(session, both, partial(factorisations.least_squares, width=a.column_count), warn=False)[0]


def digits_of_inverse(a: Matrix, condition: Number) -> int:
    """How many digits of the norm of `inverse` are right. Only hardware floats on a large Matrix give too few."""
    source = read(a)
    if source.is_small or source.hardware is None or current_digits() > HARDWARE_DIGITS:
        return current_digits()
    return max(HARDWARE_DIGITS - 2 - to_float(condition).value.adjusted(), 1)


def eigenvalues(session: Session, a: Matrix) -> list[Value]:
    """The right eigenvalues, each class as its complex member with Im(x) >= 0."""
    return list(_run(session, a, partial(spectra.eigensystem, with_vectors=False))[0].data)


def eigensystem(session: Session, a: Matrix) -> tuple[list[Value], Matrix]:
    """The right eigenvalues, and the Matrix whose columns are their eigenvectors."""
    values, vectors = _run(session, a, partial(spectra.eigensystem, with_vectors=True))
    return values.data, vectors


def numerical_range(session: Session, a: Matrix, count: int, boundary: bool, quaternions: bool) -> list[Value]:
    """Points of the numerical range, and the Matrix of the unit vectors that give them."""
    algorithm = partial(spectra.numerical_range, count=count, boundary=boundary, quaternions=quaternions)
    return _run(session, a, algorithm, warn=False)
