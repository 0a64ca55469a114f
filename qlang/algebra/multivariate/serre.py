"""Serre's reduction of a Rosenbrock system matrix [[F, B], [-C, D]]."""

from __future__ import annotations

from typing import NamedTuple

from qlang.algebra.errors import AlgebraError, CannotComputeError, NoAnswerError
from qlang.algebra.multivariate.matrices import PolynomialMatrix, ring_of
from qlang.algebra.multivariate.smith import smith_transforms


class SerreReduction(NamedTuple):
    """reduced = left . system . right has the Smith form of F in its place. Inputs and outputs are not mixed."""

    reduced: PolynomialMatrix
    left: PolynomialMatrix
    right: PolynomialMatrix
    compact: PolynomialMatrix
    """The system that remains when the states with a 1 on the diagonal are eliminated."""


def serre_reduction(system: PolynomialMatrix, state_count: int) -> SerreReduction:
    """Bring F, the leading block of size `state_count`, to Smith form, and eliminate the states that this frees."""
    ring, (height, width), states = ring_of(system), system.shape, range(state_count)
    if not 0 < state_count <= min(height, width):
        raise AlgebraError(f"a {height} x {width} system matrix cannot have {state_count} states")
    try:
        form, u, v = smith_transforms(system.submatrix(states, states))
    except (NoAnswerError, CannotComputeError) as error:
        raise type(error)(f"in the leading {state_count} x {state_count} block, {error}") from error
    left = ring.identity(height).with_submatrix(states, states, u)
    right = ring.identity(width).with_submatrix(states, states, v)
    reduced = left @ system @ right
    solved = range(sum(form.rows[n][n].is_one() for n in states))
    rows, columns = range(len(solved), height), range(len(solved), width)
    through = reduced.submatrix(rows, solved) @ reduced.submatrix(solved, columns)
    pairs = zip(reduced.submatrix(rows, columns).rows, through.rows, strict=True)
    compact = ring.matrix(([a - b for a, b in zip(*pair, strict=True)] for pair in pairs), len(columns))
    return SerreReduction(reduced, left, right, compact)
