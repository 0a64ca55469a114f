"""Matrices of polynomials in several variables."""

from __future__ import annotations

from qlang.algebra.multivariate import determinants, invariants, smith
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.forms.multivariate_input import read_multivariate
from qlang.symbolic.forms.problems import Forms, Problem, Request
from qlang.terms.containers import Matrix


class SeveralVariablesProblem(Problem):
    ring_name = "polynomials in several variables"

    def __init__(self, request: Request) -> None:
        self.variables = request.variables
        self.given = read_multivariate(request.matrix, request.prime)

    def refusal(self, subject: str) -> QlangError:
        hint = "name one variable after the Matrix; the others then become parameters"
        return UnsupportedError(f"{subject} needs one variable, but the entries have %1", self.variables, hint=hint)

    def smith(self, transforms: bool) -> Forms:
        if transforms:
            return tuple(map(self.given.write, smith.smith_transforms(self.given.matrix)))
        return self.given.write(smith.smith_form(self.given.matrix)), None, None

    def is_smith(self) -> bool:
        return invariants.is_smith(self.given.matrix)

    def is_unimodular(self) -> bool:
        return smith.is_unimodular(self.given.matrix)

    def rank(self) -> int:
        return determinants.rank(self.given.matrix)

    def unimodular_inverse(self) -> Matrix:
        return self.given.write(determinants.inverse(self.given.matrix))

    def has_equivalent_halves(self) -> bool:
        stacked = self.given.matrix
        half, columns = stacked.shape[0] // 2, range(stacked.shape[1])
        return smith.are_equivalent(*(stacked.submatrix(range(n, n + half), columns) for n in (0, half)))

    def is_equivalent_to_smith_form(self) -> bool | None:
        return smith.is_equivalent_to_smith_form(self.given.matrix)
