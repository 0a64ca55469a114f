"""Eigenvalues and eigenvectors of float matrices: by LAPACK where it gives Digits, and otherwise by mpmath."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal, localcontext
from typing import Any

import numpy as np
from flint import fmpq_mat

from qlang.algebra.floating.adjoint import from_complex
from qlang.algebra.floating.precision import (
    FEW_ENTRIES,
    GUARD_DIGITS,
    HARDWARE_DIGITS,
    MOST_DOUBLINGS,
    Rounded,
    converging,
)
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.linear import floating
from qlang.symbolic.linear.entries import has_quaternions
from qlang.symbolic.linear.float_systems import ROUND_OFF, as_rational, padded_float
from qlang.terms.arithmetic.elimination import float_entry
from qlang.terms.containers import Matrix
from qlang.terms.monomials import is_quaternion_number, make_sum, terms_of
from qlang.terms.numbers import current_digits, float_context, to_decimal
from qlang.terms.values import Float, I, Value

# A NumPy array of hardware floats, or of mpmath's numbers.
Grid = Any

# Squares of entries must stay within the range of hardware floats.
_LARGEST_EXPONENT = 140
_IRRATIONAL_DEPTH = 4


def _parts(entry: Value) -> tuple[Decimal, Decimal]:
    terms = terms_of(entry if type(entry) is Float else float_entry(entry))
    real, imaginary = to_decimal(terms.get(1, 0)), to_decimal(terms.get(I, 0))
    if not (real.is_finite() and imaginary.is_finite()):
        raise QlangError("expected finite entries, but one of them is %1", entry)
    return real, imaginary


def _read(a: Matrix, factor: int = 1) -> list[tuple[Decimal, Decimal]]:
    with localcontext(float_context((current_digits() + GUARD_DIGITS) * factor)):
        return [_parts(entry) for entry in a.data]


def _approximation(a: Matrix) -> Grid | None:
    parts = _read(a)
    if any(part and abs(part.adjusted()) > _LARGEST_EXPONENT for pair in parts for part in pair):
        return None
    grid = np.array([complex(float(real), float(imaginary)) for real, imaginary in parts]).reshape(a.sizes)
    return grid if grid.imag.any() else grid.real


@contextmanager
def _software(a: Matrix, factor: int = 1) -> Iterator[tuple[Any, Any]]:
    """mpmath's context with guard digits, all times the factor, and the Matrix in it."""
    from mpmath import mp

    check_size("digits of working precision", digits := (current_digits() + GUARD_DIGITS) * factor)
    with mp.workdps(digits), converging():
        entries = [mp.mpc(str(real), str(imag)) if imag else mp.mpf(str(real)) for real, imag in _read(a, factor)]
        yield mp, mp.matrix(a.with_data(entries).rows)


def _grid(matrix: Any) -> Grid:
    return np.array(matrix.tolist(), dtype=object)


def _number(value: Any, noise: Any = 0) -> Value:
    """Components no larger than the noise are round-off of a zero."""
    real, imaginary = (padded_float(Decimal(str(p) if abs(p) > noise else 0)) for p in (value.real, value.imag))
    return make_sum({1: real, I: imaginary}) if imaginary else real


def _noise(grid: Grid) -> Any:
    """Only software floats have enough guard digits to tell round-off from a small result."""
    if grid.dtype != object or not grid.size:
        return 0
    largest = max(abs(entry) for entry in grid.flat)
    return largest / 10 ** (current_digits() + GUARD_DIGITS - 3)


def _numbers(grid: Grid) -> list[Value]:
    noise = _noise(grid)
    return [_number(entry, noise) for entry in grid.flat]


def _square_matrix(grid: Grid) -> Matrix:
    return Matrix.identity(len(grid)).with_data(_numbers(grid))


def _down_to(noise: Grid, grid: Grid) -> Value:
    """A Matrix of hardware floats, without the digits that are round-off."""
    return floating.from_rounded(Rounded(from_complex(grid), noise))


def eigenvalues(session: Session, a: Matrix) -> list[Value]:
    """The eigenvalues in floats, with repetitions: the right eigenvalues if there is a j or k part."""
    return floating.eigenvalues(session, a) if has_quaternions(a) else _eigensystem(session, a, with_vectors=False)[0]


def eigenvector_groups(session: Session, a: Matrix) -> list[tuple[Value, int, list[list[Value]]]]:
    """Each eigenvalue with its multiplicity and its eigenvectors of length 1."""
    values, vectors = (floating.eigensystem if has_quaternions(a) else _eigensystem)(session, a)
    groups: dict[Value, list[list[Value]]] = {}
    for value, column in zip(values, vectors.columns, strict=True):
        groups.setdefault(value, []).append(column)
    return [(value, len(columns), [column for column in columns if any(column)]) for value, columns in groups.items()]


def _conditions(vectors: Grid) -> Grid:
    """The condition numbers of the eigenvalues that have these eigenvectors."""
    try:
        with np.errstate(all="ignore"):
            return np.nan_to_num(np.linalg.norm(np.linalg.inv(vectors), axis=1), nan=1e100, posinf=1e100)
    except np.linalg.LinAlgError:
        return np.full(len(vectors), 1e100)


def _eigensystem(session: Session, a: Matrix, with_vectors: bool = True) -> tuple[list[Value], Matrix]:
    """The eigenvalues are ascending if A is hermitian."""
    sensitive = a.row_count
    if (grid := _approximation(a)) is not None:
        values, vectors = (np.linalg.eigh if (grid == grid.conj().T).all() else np.linalg.eig)(grid)
        conditions = _conditions(vectors)
        if current_digits() <= HARDWARE_DIGITS:
            errors = conditions * 1e-15 * (abs(grid).max() or 1)
            scales = abs(values)
            if with_vectors and len(a.data) <= FEW_ENTRIES:
                # The vectors of close eigenvalues are sensitive.
                scales = np.minimum(scales, (abs(values[:, None] - values) + np.diag(scales)).min(axis=1))
            if (errors * 10.0 ** current_digits() <= scales).all():
                return _down_to(errors[:, None] / 10, values[:, None]).data, _down_to(ROUND_OFF, vectors)
            if len(a.data) > FEW_ENTRIES:
                session.host.warn("some eigenvalues have wrong last digits; a Digits above 15 finds them, slowly")
                return _numbers(values), _square_matrix(vectors)
        sensitive = int((conditions > 1e5).sum())
    # Round-off moves an eigenvalue with a Jordan block of size m by its mth root.
    places = [part.adjusted() for pair in _read(a) for part in pair if part] or [0]
    depth = 1 + math.ceil(2 * (max(places) - min(places)) / (current_digits() + GUARD_DIGITS))
    for _ in range(MOST_DOUBLINGS):
        with _software(a, depth * max(sensitive, 1)) as (mp, matrix):
            found, columns = _software_eigensystem(mp, matrix)
            noise = mp.mpf(10) ** (max(places) + 4 - depth * (current_digits() + GUARD_DIGITS))
            doubtful = sum(abs(value) < noise * 10 ** (current_digits() + 1) for value in found)
            if not doubtful or _are_zero(a, doubtful, depth):
                return [_number(value, noise) for value in found], _square_matrix(_grid(columns))
        depth *= 2
    raise QlangError("cannot find %1 right digits of the smallest eigenvalue", current_digits())


def _software_eigensystem(mp: Any, matrix: Any) -> tuple[Any, Any]:
    if matrix == matrix.H:
        found, columns = mp.eigh(matrix)
    else:
        found, columns = mp.eig(matrix)[:2] if matrix.rows > 1 else ([matrix[0, 0]], mp.eye(1))
    for n in range(matrix.rows):
        largest = max(columns[:, n], key=abs)
        columns[:, n] *= abs(largest) / largest / mp.norm(columns[:, n])
    return found, columns


def _are_zero(a: Matrix, count: int, depth: int) -> bool:
    """Whether this many eigenvalues are 0. With irrational entries, staying tiny at a high precision counts as 0."""
    if not all(map(is_quaternion_number, a.data)):
        return depth >= _IRRATIONAL_DEPTH
    # The real form of a complex Matrix has each eigenvalue twice.
    parts = [[terms_of(as_rational(entry)) for entry in row] for row in a.rows]
    real, imaginary = (np.array([[p.get(unit, 0) for p in row] for row in parts], object) for unit in (1, I))
    form = np.block([[real, -imaginary], [imaginary, real]])
    return not any(fmpq_mat(form.tolist()).charpoly().coeffs()[: 2 * count])
