"""Matrices of polynomials in several variables."""

from __future__ import annotations

from functools import partial

from qlang.algebra.multivariate import determinants, invariants, smith
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.forms.problems import Forms, Problem
from qlang.symbolic.rings.elements import Elements, written_matrix
from qlang.terms.containers import Matrix


class SeveralVariablesProblem(Problem):
    """This ring is not Euclidean, so there is no Hermite or Popov form, and a Smith form may lack transforms."""

    ring_name = "polynomials in several variables"

    def __init__(self, given: Elements, a: Matrix) -> None:
        self.variables, self.matrix = given.variable, given.matrix(a)
        self.write = partial(written_matrix, write=given.write)

    def refusal(self, subject: str) -> QlangError:
        hint = "name one variable after the Matrix; the others then become parameters"
        return UnsupportedError(f"{subject} needs one variable, but the entries have %1", self.variables, hint=hint)

    def smith(self, transforms: bool) -> Forms:
        if transforms:
            return tuple(map(self.write, smith.smith_transforms(self.matrix)))
        return self.write(smith.smith_form(self.matrix)), None, None

    def is_smith(self) -> bool:
        return invariants.is_smith(self.matrix)

    def is_unimodular(self) -> bool:
        return smith.is_unimodular(self.matrix)

    def rank(self) -> int:
        return determinants.rank(self.matrix)

    def unimodular_inverse(self) -> Matrix:
        return self.write(determinants.inverse(self.matrix))

    def has_equivalent_halves(self) -> bool:
        stacked = self.matrix
        half, columns = stacked.shape[0] // 2, range(stacked.shape[1])
        return smith.are_equivalent(*(stacked.submatrix(range(n, n + half), columns) for n in (0, half)))

    def is_equivalent_to_smith_form(self) -> bool | None:
        return smith.is_equivalent_to_smith_form(self.matrix)
