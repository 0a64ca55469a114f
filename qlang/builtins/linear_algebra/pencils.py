"""The Kronecker form of a matrix pencil, and its indices."""

from __future__ import annotations

from qlang.runtime.options import requested_outputs
from qlang.runtime.registry import builtin
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Name, Value

QUATERNIONS = "computes"


@builtin(
    "Kronecker(P, x, output = ['K', 'U', 'V'], over = quaternions)",
    {
        "Kronecker(<j*x, k, 0; 0, 0, x - j>)": "Matrix([[x, -1, 0], [0, 0, x - i]])",
        "Kronecker(<x, 1; 2, x>)": "Matrix([[x + sqrt(2), 0], [0, x - sqrt(2)]])",
    },
    protected=False,
)
def kronecker(p: Matrix, x: Name | None = None, *, output: Value = None, over: Value = None) -> Value:
    """The Kronecker form K = U . P . V of the pencil P = x*E - A, with U and V constant and invertible.

    Its diagonal holds the blocks of the right indices, those of the left indices, the infinite blocks x*N - I, and
    the finite blocks x*I - F. F is a Jordan block where square roots express the eigenvalue, and otherwise a companion
    block. P may have any shape and rank; its coefficients are rational, complex or quaternion numbers.
    """
    from qlang.symbolic.linear.pencils import kronecker_form

    wanted = requested_outputs(output, list("KUV"))
    results = dict(zip("KUV", kronecker_form(p, x, over), strict=True))
    return tuple(results[name] for name in wanted)


@builtin(
    "KroneckerIndices(P, x)", {"KroneckerIndices(<x, j, 0; 0, 0, k; 0, 0, 0>)": "[[1], [0], [1]]"}, protected=False
)
def kronecker_indices(p: Matrix, x: Name | None = None) -> Value:
    """The sorted lists [right, left, infinite] of the pencil P = x*E - A.

    A right index n is a block of n rows and n + 1 columns, and a left index its transpose. So an index 0 is a zero
    column or row of the Kronecker form. The infinite indices are the sizes of the blocks x*N - I.
    """
    from qlang.symbolic.linear.pencils import pencil_structure

    return List(map(List, pencil_structure(p, x)[0].indices()))
