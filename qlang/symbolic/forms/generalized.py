"""Matrices of generalized polynomials, whose exponents are rational, by transfer to ordinary polynomials."""

from __future__ import annotations

from typing import Any

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.euclidean.elementary import Elimination, Step, smith_steps
from qlang.algebra.euclidean.laurent import laurent_hermite, laurent_smith
from qlang.support.errors import QlangError
from qlang.symbolic.forms.problems import EuclideanProblem, Forms
from qlang.symbolic.rings.generalized import GeneralizedElements
from qlang.terms.containers import Matrix


class GeneralizedProblem(EuclideanProblem):
    """The forms are computed on `polynomials`, the Matrix divided by its lowest power of the variable."""

    def __init__(self, given: GeneralizedElements, a: Matrix) -> None:
        super().__init__(given.matrix(a), given.write)
        self.ring, self.variable, self.shift = given.ring, given.variable, given.shift
        self.polynomials = given.polynomials.matrix(a)
        self.ring_name = "generalized polynomials"

    def smith(self, transforms: bool) -> Forms:
        return self._smith(transforms, normalize=True)

    def unnormalized_smith(self, transforms: bool) -> Forms:
        return self._smith(transforms, normalize=False)

    def _smith(self, transforms: bool, normalize: bool) -> Forms:
        form, left, right = laurent_smith(self.ring, self.polynomials, self.shift, transforms, normalize)
        if left is not None and right is not None and left @ self.matrix @ right != form:
            raise CannotComputeError("the transforms that were found fail the check U . A . V = S")
        return self.write_all(form, left, right)

    def hermite(self, by_rows: bool, transform: bool) -> Forms:
        polynomials = self.polynomials if by_rows else self.polynomials.adjoint()
        found = laurent_hermite(self.ring, polynomials, self.shift, transform)
        return self.write_all(*(found if by_rows else found.adjoint()))

    def popov(self, by_rows: bool, transform: bool) -> Forms:
        raise self._no_popov_form()

    def smith_steps(self, normalize: bool) -> list[Step[Any]]:
        """The steps of `laurent_smith`: divide out the lowest power, then reduce the ordinary polynomials."""
        work, ring = Elimination(self.matrix), self.ring
        for row in range(self.matrix.shape[0]):
            work.scale(row, ring.element(ring.base.one, -self.shift))
        work.take(step._replace(multiplier=ring.element(step.multiplier)) for step in smith_steps(self.polynomials))
        for n in range(min(self.matrix.shape) if normalize else 0):
            work.normalize(n, n)
        return work.steps

    def popov_steps(self, by_rows: bool) -> list[Step[Any]]:
        raise self._no_popov_form()

    def is_popov(self, by_rows: bool) -> bool:
        raise self._no_popov_form()

    def _no_popov_form(self) -> QlangError:
        return QlangError(
            "there is no Popov form over generalized polynomials: powers of %1 are units, so no degree is least",
            self.variable,
            hint="Hermite and Smith work with negative and fractional exponents",
        )
