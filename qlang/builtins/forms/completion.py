"""Completing rows of polynomials to a unimodular matrix."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.support.errors import QlangError
from qlang.terms.containers import Matrix, Vector
from qlang.terms.values import Value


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
    from qlang.symbolic.forms.multivariate_input import read_multivariate

    if isinstance(f, Vector) and not f.is_row:
        raise QlangError("expected a Matrix or a row Vector, but received a column Vector", hint="transpose it")
    given = read_multivariate(f.as_matrix() if isinstance(f, Vector) else f, modulus)
    return given.write(unimodular_completion(given.matrix))
