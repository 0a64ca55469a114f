"""Matrices of exact complex numbers and quaternions, into and out of the algebra layer."""

from __future__ import annotations

from typing import cast

from flint import fmpq

from qlang.algebra.real.constant_matrices import Parts, Rows
from qlang.terms.containers import Matrix
from qlang.terms.monomials import is_quaternion_number, make_sum, terms_of
from qlang.terms.numbers import rational
from qlang.terms.values import BASIS, RATIONALS, Value, has_j_or_k


def _is_exact_number(entry: Value) -> bool:
    return is_quaternion_number(entry) and RATIONALS.issuperset(map(type, terms_of(entry).values()))


def block_size(*matrices: Matrix) -> int | None:
    """How many components the entries need. None if a Matrix is empty, or an entry has one that is not rational."""
    if not all(matrix.data and all(map(_is_exact_number, matrix.data)) for matrix in matrices):
        return None
    return 4 if any(has_j_or_k(tuple(matrix.data)) for matrix in matrices) else 2


def read(matrix: Matrix) -> Rows:
    """The four components of each entry, for a Matrix that `block_size` accepts."""
    rows = [map(terms_of, row) for row in matrix.rows]
    return cast(Rows, [[[terms.get(unit, 0) for unit in BASIS] for terms in row] for row in rows])


def _entry(parts: Parts) -> Value:
    return make_sum({unit: rational(fmpq(part)) for unit, part in zip(BASIS, parts, strict=False) if part})


def write(rows: Rows) -> Matrix:
    """The inverse of `read`. An entry may have fewer than four components."""
    return Matrix([list(map(_entry, row)) for row in rows])
