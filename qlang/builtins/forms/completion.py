"""Completing rows of polynomials to a unimodular matrix."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Refuses
from qlang.support.errors import QlangError
from qlang.symbolic.rings.elements import Rings, written_matrix
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms.arithmetic.elimination import Residues
from qlang.terms.arithmetic.matrices import as_matrix
from qlang.terms.containers import Matrix, Vector
from qlang.terms.values import Value

QUATERNIONS = Refuses("j does not commute, and the coefficients must be rational here")


@builtin(
    "CompleteUnimodular(F)",
    {"CompleteUnimodular(Matrix([[1 + x*y, x^2]]))": "Matrix([[x*y + 1, x^2], [-y^2, -x*y + 1]])"},
    protected=False,
)
def complete_unimodular(f: Matrix | Vector, *, modulus: Value = None) -> Value:
    """A square matrix with a constant nonzero determinant whose first rows are F.

    The entries are polynomials in any number of variables, over the rationals or, with `mod p`, over GF(p).
    F must be zero left prime: its largest minors have no common zero.
    """
    from qlang.algebra.multivariate.completion import unimodular_completion

    if isinstance(f, Vector) and not f.is_row:
        raise QlangError("expected a Matrix or a row Vector, but received a column Vector", hint="transpose it")
    matrix, prime = as_matrix(f), None if modulus is None else Residues(modulus).prime
    given = smallest_ring(matrix, Rings.SEVERAL_VARIABLES, modulus=prime)
    return written_matrix(unimodular_completion(given.matrix(matrix)), given.write)
