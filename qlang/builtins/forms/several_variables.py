"""Equivalence to the Smith form in several variables, and Serre's reduction."""

from __future__ import annotations

from qlang.runtime.options import requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import AnyMatrix, Positive, Refuses
from qlang.symbolic.forms.dispatch import problem_of
from qlang.symbolic.rings.elements import Rings, written_matrix
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms.containers import Matrix
from qlang.terms.values import FAIL, Name, Value

QUATERNIONS = "computes"


@builtin(
    "SmithEquivalent(F, x)",
    {
        "SmithEquivalent(Matrix([[x, 0], [0, y]]))": "false",
        "SmithEquivalent(Matrix([[x, 1], [0, y]]))": "true",
    },
    protected=False,
)
def smith_equivalent(session: Session, f: AnyMatrix, x: Name | None = None, *, modulus: Value = None) -> Value:
    """Whether U . F . V = Smith(F) for some unimodular U and V: true, false, or FAIL where qlang cannot decide.

    It is false if the minors of some order, divided by their gcd, have a common zero. Otherwise it is true if the
    theorems of Li and Liang apply or transforms are found. In one variable, or with x named, it is always true.
    """
    from qlang.symbolic.forms.several_variables import SeveralVariablesProblem

    problem = problem_of(session, f, x, None, modulus)
    verdict = problem.is_equivalent_to_smith_form() if isinstance(problem, SeveralVariablesProblem) else True
    return FAIL if verdict is None else verdict


@builtin(
    "SerreReduction(T, n, output = ['R', 'U', 'V', 'compact'])",
    {
        "SerreReduction(Matrix([[1, x, 0], [0, y, 1], [1, 0, 0]]), 2)": "Matrix([[1, 0, 0], [0, y, 1], [1, -x, 0]])",
        "SerreReduction(Matrix([[1, x, 0], [0, y, 1], [1, 0, 0]]), 2, output = 'compact')": "Matrix([[y, 1], [-x, 0]])",
    },
    protected=False,
    quaternions=Refuses(),
)
def serre_reduction(t: Matrix, n: Positive, *, output: Value = None, modulus: Value = None) -> Value:
    """Serre's reduction R = U . T . V of the Rosenbrock system matrix T = [[F, B], [-C, D]], where F is n x n.

    R has Smith(F) in place of F. U and V are unimodular and leave the inputs and outputs alone. `compact` is the
    smaller system, with the same transfer function, that remains when the states with a 1 on the diagonal are
    eliminated. The entries are polynomials in any number of variables, over the rationals or GF(p).
    """
    from qlang.algebra.multivariate import serre

    names = ["R", "U", "V", "compact"]
    wanted, given = requested_outputs(output, names), smallest_ring(t, Rings.SEVERAL_VARIABLES, modulus=modulus)
    results = serre.serre_reduction(given.matrix(t), n)
    return tuple(written_matrix(results[names.index(name)], given.write) for name in wanted)
