"""The steps of Dixon's lifting in NumPy. Floats add and multiply integers below 2^53 exactly, and many times faster."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpz_mat, nmod_mat
from numpy.typing import NDArray

from qlang.algebra.real.representation import expansion

_Array = NDArray[Any]


def unexpanded(matrix: fmpz_mat | nmod_mat, parts: int) -> _Array:
    """The rows from which an expansion is made, as Python's integers. The inverse of an expansion is one too."""
    columns = range(matrix.ncols())
    return np.array([[int(matrix[n, m]) for m in columns] for n in range(0, matrix.nrows(), parts)], object)


def _expanded(rows: _Array) -> _Array:
    """The square expansion in the last two axes, in floats."""
    *stack, height, width = rows.shape
    places = np.array(expansion([list(range(1, width + 1))], width // height), int)
    expanded = rows.astype(float).take(abs(places) - 1, axis=-1)
    expanded *= np.sign(places)
    return expanded.reshape(*stack, width, width)


def long_digits(
    rows: _Array, targets: _Array, inverse: _Array, prime: int, bits: int, steps: int
) -> Iterator[list[int]]:
    """The solution's digits in the base prime^steps, from unexpanded rows. No entry has more than `bits` bits."""
    count = max(2, bits // (prime.bit_length() - 1) + 1)
    slices, inverted = _expanded(_digits(rows, prime, count)), _expanded(inverse)
    residual, digits = _digits(targets, prime, count), np.empty((steps, *targets.shape))
    while True:
        for digit in digits:
            digit[:] = ((residual[0] % prime).astype(float) @ inverted).astype(np.int64) % prime
            residual -= (digit @ slices).astype(np.int64)
            residual[1] += residual[0] // prime
            residual[:-1] = residual[1:]
            residual[-1] = 0
        yield _integers(digits.reshape(steps, -1), prime)


def _integers(digits: _Array, prime: int) -> list[int]:
    """The number that each column spells, by way of its digits in the base 2^16."""
    length = 2 * ((prime ** len(digits)).bit_length() // 16 + 1)
    powers = [np.frombuffer((prime**n).to_bytes(length, "little"), "<u2") for n in range(len(digits))]
    sums = (np.array(powers, float).T @ digits).astype(np.int64)
    for lower, upper in pairwise(sums):
        upper += lower >> 16
    data = sums.T.astype("<u2").tobytes()
    return [int.from_bytes(data[n : n + length], "little") for n in range(0, len(data), length)]


def _digits(rest: _Array, prime: int, count: int) -> NDArray[np.int64]:
    """The matrices of digits, lowest first. The last carries the signs."""
    digits: list[NDArray[np.int64]] = []
    while count - len(digits) > 3:
        triple, rest = (rest % prime**3).astype(np.int64), rest // prime**3
        digits += [triple // prime**place % prime for place in range(3)]
    top = rest.astype(np.int64)
    while count - len(digits) > 1:
        top, digit = np.divmod(top, prime)
        digits.append(digit)
    return np.array([*digits, top])
