"""The option steps = true."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qlang.algebra.euclidean.elementary import Step
from qlang.algebra.rings.matrix import RingMatrix
from qlang.display.steps import Operation
from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.symbolic.forms.problems import EuclideanProblem, Forms, Problem


class WorkedProblem(Problem):
    """Shows the matrix, then each operation and the matrix after it. The transforms are those operations' product."""

    def __init__(self, session: Session, problem: Problem) -> None:
        if not isinstance(problem, EuclideanProblem):
            hint = "name one variable after the Matrix; the others then become parameters"
            message = f"steps = true needs integers or one variable, and is not implemented over {problem.ring_name}"
            raise UnsupportedError(message, hint=hint)
        self.host, self.problem = session.host, problem

    def hermite(self, by_rows: bool, transform: bool) -> Forms:
        form, left, right = self._shown(self.problem.hermite_steps(by_rows), transform)
        return form, left if by_rows else right

    def popov(self, by_rows: bool, transform: bool) -> Forms:
        form, left, right = self._shown(self.problem.popov_steps(by_rows), transform)
        return form, left if by_rows else right

    def smith(self, transforms: bool) -> Forms:
        return self._shown(self.problem.smith_steps(normalize=True), transforms)

    def unnormalized_smith(self, transforms: bool) -> Forms:
        return self._shown(self.problem.smith_steps(normalize=False), transforms)

    def _shown(self, steps: Iterable[Step[Any]], transforms: bool) -> Forms:
        problem, matrix = self.problem, self.problem.matrix
        sides = [RingMatrix.identity(matrix.ring, size) for size in matrix.shape]
        self.host.show(problem.write(matrix))
        for step in steps:
            matrix = step.applied(matrix)
            if transforms:
                side = 0 if step.on_rows else 1
                sides[side] = step.applied(sides[side])
            multiplier = problem.write_entry(step.multiplier)
            self.host.show(Operation(step.kind, step.target, step.source, multiplier, step.on_rows))
            self.host.show(problem.write(matrix))
        return problem.write_all(matrix, *(sides if transforms else (None, None)))
