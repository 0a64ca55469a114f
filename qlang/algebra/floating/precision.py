"""Running an algorithm at a precision that makes the digits of its result right."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq, fmpq_mat

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.floating.adjoint import Grid, Real, from_parts
from qlang.algebra.real.representation import block_rows

HARDWARE_DIGITS = 15
GUARD_DIGITS = 20
# Up to this many entries, software floats are quick enough to be tried when hardware floats lose digits.
FEW_ENTRIES = 400
MOST_DOUBLINGS = 8


@dataclass
class Source:
    """A matrix as it was given: hardware components if they hold it, and exact ones on demand."""

    shape: tuple[int, int]
    hardware: Grid | None
    read_parts: Callable[[], Sequence[fmpq]]
    # The digits to which irrational entries were rounded, if there are any.
    accuracy: int | None = None

    @cached_property
    def parts(self) -> Sequence[fmpq]:
        return self.read_parts()

    @property
    def is_small(self) -> bool:
        return math.prod(self.shape) <= FEW_ENTRIES

    @cached_property
    def real_form(self) -> fmpq_mat:
        """The real representation, with a 4 x 4 block for each entry."""
        height, width = self.shape
        rows = block_rows(np.array(self.parts, object).reshape(height, width, 4).tolist(), 4)
        return fmpq_mat(4 * height, 4 * width, [number for row in rows for number in row])

    @cached_property
    def rank(self) -> int:
        return int(self.real_form.rank()) // 4


@dataclass
class Work:
    """The matrix at one working precision, whose round-off relative to the matrix's norm is at most `error`."""

    source: Source
    a: Grid
    error: Real
    digits: int
    # Whether the rounding of irrational entries makes more precision useless.
    is_final: bool = False

    @property
    def in_software(self) -> bool:
        return bool(self.a.dtype == object)

    def resolves(self, small: Real, large: Real) -> bool:
        """Whether round-off in proportion to the large number leaves the digits of the small one right."""
        return bool(small >= large * self.error * 10 ** (self.digits + 1))

    def resolves_all(self, values: Sequence[Real]) -> bool:
        """Like `resolves`, for the smallest of these descending singular values that is not known to be zero."""
        count = self.source.rank if self.in_software else len(values)
        return not count or self.resolves(values[count - 1], values[0])


@dataclass
class Rounded:
    """Real numbers, or a quaternion matrix, with a bound on the round-off in each, which broadcasts over them."""

    grid: Grid
    noise: Grid


@dataclass
class Outcome:
    """An algorithm's results. Unless `resolved`, round-off may have spoilt some of the digits that were asked for."""

    results: list[Rounded]
    resolved: bool


@contextmanager
def in_software(source: Source, digits: int, working: int) -> Iterator[Work]:
    from mpmath import mp

    with mp.workdps(working + 3), converging():
        parts = np.array([mp.mpf(int(part.p)) / int(part.q) for part in source.parts], object)
        error = mp.mpf(10) ** -min(working, source.accuracy or working) * math.isqrt(max(source.shape))
        yield Work(
            source, from_parts(parts.reshape(*source.shape, 4)), error, digits, working >= (source.accuracy or math.inf)
        )


@contextmanager
def converging() -> Iterator[None]:
    """Turn mpmath's failure to converge, on eigenvalues or singular values, into CannotComputeError."""
    try:
        yield
    except RuntimeError as error:
        if "converge" not in str(error):
            raise
        message = "the iteration for eigenvalues or singular values does not converge; another Digits may help"
        raise CannotComputeError(message) from error


def attempts(
    source: Source, digits: int, algorithm: Callable[[Work], Outcome | None]
) -> Generator[Outcome, None, None]:
    """The algorithm's outcomes at rising precision, for as long as more precision is affordable.

    Each is yielded while its working precision is still in force. The algorithm returns None to ask for more.
    """
    if digits <= HARDWARE_DIGITS and source.hardware is not None:
        work = Work(source, from_parts(source.hardware), 5e-16 * math.sqrt(max(*source.shape, 4)), digits)
        try:
            outcome = algorithm(work)
        except np.linalg.LinAlgError:
            outcome = None
        if outcome is not None:
            yield outcome
            if not source.is_small:
                return
    for doublings in range(MOST_DOUBLINGS):
        working = (digits + GUARD_DIGITS) << doublings
        with in_software(source, digits, working) as work:
            if (outcome := algorithm(work)) is not None:
                yield outcome
                if work.is_final:
                    return
    raise CannotComputeError(f"cannot find {digits} right digits, even when working with {working}")
