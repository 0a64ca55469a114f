"""Rank, invariant factors, kernels, inverses and equivalence, over the ring that Hermite would choose."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import AnyMatrix, Refuses
from qlang.symbolic.forms.dispatch import problem_of
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Name, Value, symbol

QUATERNIONS = "computes"


@builtin(
    "NormalRank(A, x)",
    {"NormalRank(<x + 1, x; 1 - x, -x>), NormalRank(<x + 1, x; 1 - x, -x>) mod 2": "2, 1"},
    protected=False,
)
def normal_rank(
    session: Session, a: AnyMatrix, x: Name | None = None, *, over: Value = None, modulus: Value = None
) -> int:
    """The rank of a Matrix of polynomials, in the exact arithmetic of Smith. It is the rank at all but a few x."""
    return problem_of(session, a, x, over, modulus).rank()


@builtin("InvariantFactors(A, x)", {"InvariantFactors(<x, 0; 0, x + 1>)": "[1, x^2 + x]"}, protected=False)
def invariant_factors(
    session: Session, a: AnyMatrix, x: Name | None = None, *, over: Value = None, modulus: Value = None
) -> Value:
    """The list of the nonzero entries of Smith(A)."""
    return List(problem_of(session, a, x, over, modulus).invariant_factors())


@builtin(
    "DeterminantalDivisors(A, x)",
    {"DeterminantalDivisors(<4, 0; 0, 6>)": "[2, 24]"},
    protected=False,
    quaternions=Refuses("over the quaternions use the invariant factors"),
)
def determinantal_divisors(
    session: Session, a: AnyMatrix, x: Name | None = None, *, over: Value = None, modulus: Value = None
) -> Value:
    """The list of the gcds of the minors of order 1, 2, ... up to the rank. The entries must commute."""
    divisors = List(problem_of(session, a, x, over, modulus).determinantal_divisors())
    return divisors if modulus is None else session.call(session.evaluate(symbol("mod")), divisors, modulus)


@builtin("LeftKernel(A, x)", {"LeftKernel(<j, 1; j*x, x>)": "Matrix([[x, -1]])"}, protected=False)
def left_kernel(
    session: Session, a: AnyMatrix, x: Name | None = None, *, over: Value = None, modulus: Value = None
) -> Value:
    """A Matrix N with N . A = 0, of whose rows every such row over the ring is one combination.

    Over polynomials N is in row Popov form, so its degrees are the least possible. Over Z it is LLL-reduced.
    """
    return problem_of(session, a, x, over, modulus).kernel(left=True)


@builtin("RightKernel(A, x)", {"RightKernel(Matrix([[x, x^2]]))": "Matrix([[x], [-1]])"}, protected=False)
def right_kernel(
    session: Session, a: AnyMatrix, x: Name | None = None, *, over: Value = None, modulus: Value = None
) -> Value:
    """A Matrix N with A . N = 0, whose columns are a basis over the ring. Otherwise like LeftKernel."""
    return problem_of(session, a, x, over, modulus).kernel(left=False)


@builtin("UnimodularInverse(A, x)", {"UnimodularInverse(<1, x; 0, j>)": "Matrix([[1, j*x], [0, -j]])"}, protected=False)
def unimodular_inverse(
    session: Session, a: AnyMatrix, x: Name | None = None, *, over: Value = None, modulus: Value = None
) -> Value:
    """The inverse of A, with entries in its ring. It is an error if there is none."""
    return problem_of(session, a, x, over, modulus).unimodular_inverse()


@builtin(
    "AreEquivalent(A, B, x)",
    {"AreEquivalent(<x, 0; 0, x + 1>, <1, 0; 0, x^2 + x>), AreEquivalent(<x, 0; 0, x>, <1, 0; 0, x^2>)": "true, false"},
    protected=False,
)
def are_equivalent(
    session: Session, a: AnyMatrix, b: AnyMatrix, x: Name | None = None, *, over: Value = None, modulus: Value = None
) -> bool:
    """Whether B = U . A . V for some unimodular U and V, over the smallest ring that holds both Matrices."""
    if a.sizes != b.sizes:
        return False
    return problem_of(session, Matrix([*a.rows, *b.rows], a.column_count), x, over, modulus).has_equivalent_halves()
