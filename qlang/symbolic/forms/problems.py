"""What the commands may ask of a Matrix once its ring is chosen. Each kind of ring is a subclass of Problem."""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate
from typing import Any

from qlang.algebra.euclidean import elementary, hermite, popov, smith, unimodular
from qlang.algebra.euclidean.fast_forms import automatic
from qlang.algebra.euclidean.row_operations import Reduction
from qlang.algebra.matrices import invariants
from qlang.algebra.rings.matrix import RingMatrix
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.rings.elements import written_matrix
from qlang.terms.arithmetic import multiply
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.containers import Matrix
from qlang.terms.values import Value

# A form and then its transforms, which are None unless asked for.
Forms = tuple[Matrix | None, ...]


class Problem:
    """A Matrix with the algorithms of its ring. What a subclass does not override is refused."""

    ring_name = "this ring"
    # Whether to keep to elimination where the ring has a faster method.
    plain = False

    def refusal(self, subject: str) -> QlangError:
        return UnsupportedError(f"{subject} is not implemented over {self.ring_name}")

    def hermite(self, by_rows: bool, transform: bool) -> Forms:
        raise self.refusal("the Hermite form")

    def popov(self, by_rows: bool, transform: bool) -> Forms:
        raise self.refusal("the Popov form")

    def smith(self, transforms: bool) -> Forms:
        raise self.refusal("the Smith form")

    def unnormalized_smith(self, transforms: bool) -> Forms:
        """The Smith form with powers of the variable left in its entries, in a ring where those are units."""
        return self.smith(transforms)

    def is_hermite(self, by_rows: bool) -> bool:
        raise self.refusal("the Hermite form")

    def is_popov(self, by_rows: bool) -> bool:
        raise self.refusal("the Popov form")

    def is_smith(self) -> bool:
        raise self.refusal("the test for a Smith form")

    def is_unimodular(self) -> bool:
        raise self.refusal("the test for a unimodular matrix")

    def invariant_factors(self) -> list[Value]:
        form = self.smith(transforms=False)[0]
        assert form is not None
        return [entry for entry in form.data if entry != 0]

    def determinantal_divisors(self) -> list[Value]:
        """The gcds of the minors of each order. The caller must reduce them modulo the prime, if there is one."""
        return list(accumulate(self.invariant_factors(), lambda a, b: multiply_out(multiply(a, b))))

    def rank(self) -> int:
        return len(self.invariant_factors())

    def kernel(self, left: bool) -> Matrix:
        raise self.refusal("a basis of the kernel")

    def unimodular_inverse(self) -> Matrix:
        raise self.refusal("the inverse of a unimodular matrix")

    def has_equivalent_halves(self) -> bool:
        """Whether the upper and lower half are equivalent. Two matrices are stacked so that they share a ring."""
        raise self.refusal("the test of equivalence")


class EuclideanProblem(Problem):
    """A Matrix over a ring with division, whose forms need only the methods of `EuclideanRing`."""

    def __init__(self, matrix: RingMatrix[Any], write_entry: Callable[[Any], Value]) -> None:
        self.matrix = matrix
        self.write_entry = write_entry
        self.ring_name = matrix.ring.name

    def write(self, matrix: RingMatrix[Any]) -> Matrix:
        return written_matrix(matrix, self.write_entry)

    def write_all(self, *matrices: RingMatrix[Any] | None) -> Forms:
        return tuple(None if matrix is None else self.write(matrix) for matrix in matrices)

    def hermite(self, by_rows: bool, transform: bool) -> Forms:
        return self._reduced(hermite.row_hermite if self.plain else automatic.row_hermite, by_rows, transform)

    def popov(self, by_rows: bool, transform: bool) -> Forms:
        return self._reduced(popov.row_popov if self.plain else automatic.row_popov, by_rows, transform)

    def smith(self, transforms: bool) -> Forms:
        return self.write_all(*(smith.smith if self.plain else automatic.smith)(self.matrix, transforms))

    def _reduced(
        self, row_form: Callable[[RingMatrix[Any], bool], Reduction[Any]], by_rows: bool, transform: bool
    ) -> Forms:
        found = row_form(self.matrix, transform) if by_rows else row_form(self.matrix.adjoint(), transform).adjoint()
        return self.write_all(*found)

    def hermite_steps(self, by_rows: bool) -> list[elementary.Step[Any]]:
        return elementary.hermite_steps(self.matrix, by_rows)

    def popov_steps(self, by_rows: bool) -> list[elementary.Step[Any]]:
        return elementary.popov_steps(self.matrix, by_rows)

    def smith_steps(self, normalize: bool) -> list[elementary.Step[Any]]:
        return elementary.smith_steps(self.matrix)

    def is_hermite(self, by_rows: bool) -> bool:
        return (hermite.is_row_hermite if by_rows else hermite.is_column_hermite)(self.matrix)

    def is_popov(self, by_rows: bool) -> bool:
        return (popov.is_row_popov if by_rows else popov.is_column_popov)(self.matrix)

    def is_smith(self) -> bool:
        return smith.is_smith(self.matrix)

    def is_unimodular(self) -> bool:
        return unimodular.is_unimodular(self.matrix)

    def determinantal_divisors(self) -> list[Value]:
        return list(map(self.write_entry, invariants.determinantal_divisors(self.matrix)))

    def rank(self) -> int:
        return unimodular.rank(self.matrix)

    def kernel(self, left: bool) -> Matrix:
        return self.write((invariants.left_kernel if left else invariants.right_kernel)(self.matrix))

    def unimodular_inverse(self) -> Matrix:
        return self.write(invariants.unimodular_inverse(self.matrix))

    def has_equivalent_halves(self) -> bool:
        rows, columns = map(range, self.matrix.shape)
        upper, lower = rows[: len(rows) // 2], rows[len(rows) // 2 :]
        return invariants.are_equivalent(self.matrix.submatrix(upper, columns), self.matrix.submatrix(lower, columns))
