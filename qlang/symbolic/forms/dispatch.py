"""The ring of a Matrix chooses the algorithms for its normal forms."""

from __future__ import annotations

from qlang.runtime.session import Session
from qlang.symbolic.forms.generalized import GeneralizedProblem
from qlang.symbolic.forms.problems import EuclideanProblem, Problem
from qlang.symbolic.rings.elements import Rings
from qlang.symbolic.rings.generalized import GeneralizedElements
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms.containers import Matrix
from qlang.terms.values import Value


def problem_of(
    session: Session, a: Matrix, x: Value = None, over: Value = None, modulus: Value = None, rings: Rings = Rings.ALL
) -> Problem:
    """The algorithms for the smallest of `rings` that holds the entries."""
    given = smallest_ring(a, rings, x, over, modulus, session)
    if isinstance(given, GeneralizedElements):
        return GeneralizedProblem(given, a)
    if type(given.variable) is tuple:
        from qlang.symbolic.forms.several_variables import SeveralVariablesProblem

        return SeveralVariablesProblem(given, a)
    return EuclideanProblem(given.matrix(a), given.write)


def with_steps(session: Session, problem: Problem, steps: bool) -> Problem:
    """The same problem, which shows each elementary operation if `steps` is true."""
    if not steps:
        return problem
    from qlang.symbolic.forms.steps import WorkedProblem

    return WorkedProblem(session, problem)
