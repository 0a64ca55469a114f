"""Quaternion Householder reflections. Their product is unitary whatever the matrix that they reduce."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qlang.algebra.floating.adjoint import (
    Grid,
    Real,
    adjoint,
    conjugate_transpose,
    from_complex,
    largest,
    length,
    other_columns,
)

_UNDERFLOW = 1e-280
# Hardware floats multiply matrices much faster than they apply this many reflections one by one.
_GROUP = 16


class Reflection(NamedTuple):
    """The unitary (1 - v v*) diag(phase, 1, ..., 1), as the adjoints of v and of the unit quaternion."""

    v: Grid
    phase: Grid

    def undo(self, block: Grid) -> None:
        """Multiply on the left by the inverse, in place."""
        block -= self.v @ (self.v.conj().T @ block)
        block[:2] = self.phase.conj().T @ block[:2]

    def image(self, halves: Grid) -> Grid:
        """The adjoint of X v, given X times the even rows of `self.v`.

        With a and b the upper and lower complex parts of v, those rows have the columns a and -conj(b).
        """
        return adjoint(halves[:, :1] - other_columns(halves[:, 1:]))

    def apply_on_right(self, block: Grid) -> None:
        block -= self.image(block @ self.v[::2]) @ self.v[::2].conj().T
        block[:, :1] = adjoint(block[:, :1]) @ self.phase[:, :1]


def _direction(x: Grid) -> tuple[Grid, Real]:
    """A unit column and the length, without squaring anything tiny."""
    if (scale := largest(x)) <= (0 if x.dtype == object else _UNDERFLOW):
        return np.eye(len(x), 1, dtype=x.dtype), 0 * scale
    size = length(x := x / scale)
    return x / size, size * scale


def reflection(column: Grid) -> tuple[Reflection, Real]:
    """The reflection whose inverse takes the column to (length, 0, ..., 0), and that length."""
    v, size = _direction(column)
    if not size:
        return Reflection(adjoint(0 * v), adjoint(v[:2])), size
    phase, first = _direction(v[:2])
    v[:2] += phase
    return Reflection(adjoint(v / (1 + first) ** 0.5), adjoint(-phase)), size


def product(steps: Sequence[Reflection], size: int, count: int, dtype: Grid) -> Grid:
    """The first columns of the product of reflections, each of which acts on the last rows."""
    result = from_complex(np.eye(size, count, dtype=dtype))
    # A phase commutes with the later reflections, which leave its row alone.
    for step in steps:
        n = size - len(step.v) // 2
        result[2 * n : 2 * n + 2, n] = step.phase[:, 0]
    group = 1 if result.dtype == object else _GROUP
    for first in reversed(range(0, len(steps), group)):
        members, start = steps[first : first + group], size - len(steps[first].v) // 2
        block = result[2 * start :, start:]
        v = np.zeros((len(block), 2 * len(members)), result.dtype)
        for n, step in enumerate(members):
            v[2 * n :, 2 * n : 2 * n + 2] = step.v
        shares = v.conj().T
        if group > 1:
            shares = np.linalg.inv(np.triu(shares @ v, 1) + np.eye(len(shares))) @ shares
        block -= v @ (shares @ block)
    return result


def triangularize(a: Grid) -> tuple[list[Reflection], Grid]:
    """A = Q R, with Q as a list of reflections. R has a real diagonal that is not negative."""
    r, steps = a.copy(), []
    for n in range(min(len(a) // 2, a.shape[1])):
        step, size = reflection(r[2 * n :, n : n + 1])
        step.undo(r[2 * n :, n + 1 :])
        r[2 * n :, n], r[2 * n, n] = 0, size
        steps.append(step)
    return steps, r


def bidiagonalize(a: Grid) -> tuple[list[Reflection], Grid, list[Reflection]]:
    """A = U B V* with B real, square and upper bidiagonal, for A with no more columns than rows."""
    size = a.shape[1]
    left: list[Reflection] = []
    right: list[Reflection] = []
    b = np.zeros((size, size), object if a.dtype == object else float)
    # What is left to reduce is a - y @ w, and the products are only subtracted a group at a time.
    y, w = a[:, :0], a[:0]
    for n in range(size):
        column = a[:, :1] - y @ w[:, :1]
        step, b[n, n] = reflection(adjoint(column) @ right[-1].phase[:, :1] if right else column)
        left.append(step)
        if n + 1 == size:
            break
        a, w, dual = a[:, 1:], w[:, 1:], step.v.conj().T
        y, w = np.concatenate([y, step.v], axis=1), np.concatenate([w, dual @ a - (dual @ y) @ w])
        step, b[n, n + 1] = reflection(conjugate_transpose(step.phase.conj().T @ (a[:2] - y[:2] @ w)))
        right.append(step)
        a, y, even = a[2:], y[2:], step.v[::2].copy()
        y, w = np.concatenate([y, step.image(a @ even - y @ (w @ even))], axis=1), np.concatenate([w, even.conj().T])
        if a.dtype == object or len(w) >= 2 * _GROUP:
            a, y, w = a - y @ w, y[:, :0], w[:0]
    return left, b, right


def tridiagonalize(a: Grid) -> tuple[list[Reflection], Grid]:
    """A = Q T Q* with T real and tridiagonal, for a hermitian A."""
    size, steps = a.shape[1], []
    t = np.zeros((size, size), object if a.dtype == object else float)
    for n in range(size):
        t[n, n] = a[0, 0].real
        if n + 1 < size:
            step, t[n, n + 1] = reflection(a[2:, :1])
            t[n + 1, n] = t[n, n + 1]
            steps.append(step)
            step.undo(a := a[2:, 1:].copy())
            step.apply_on_right(a)
    return steps, t
