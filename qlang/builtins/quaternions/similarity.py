"""Similarity of quaternions, and the relations akin to it."""

from __future__ import annotations

from qlang.algebra.equations import similarity
from qlang.runtime.options import requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.symbolic.qsolve.similarity import (
    congruence_ratio,
    constant_quaternion,
    require_zero_residuals,
    semisimilarity_solutions,
    witness_outputs,
)
from qlang.symbolic.rings.term_quaternions import TermQuaternion, reciprocal, tidy
from qlang.terms import arithmetic
from qlang.terms.values import Value

QUATERNIONS = "computes"


@builtin(
    "IsCongruent(a, b, output = ['query', 'p'])",
    {
        "IsCongruent(1 + i, 2 + 2j), IsCongruent(1 + i, -1 + i)": "true, false",
        "IsCongruent(i, 2j, output = 'p')": "i + j",
    },
    protected=False,
)
def is_congruent(session: Session, a: Scalar, b: Scalar, *, output: Value = None) -> Value:
    """Whether conjugate(p)*a*p = b for a nonzero quaternion p, which is a further output, or else FAIL.

    That is so when b is similar to a positive multiple of a.
    """
    wanted = requested_outputs(output, ["query", "p"])
    first, second = constant_quaternion(session, a), constant_quaternion(session, b)
    ratio = congruence_ratio(first, second)
    p = None if ratio is None else similarity.similarity_witness(first.scaled(ratio), second, first.units())
    if p is None:
        return witness_outputs(wanted, {})
    # conjugate(p)*a*p is the norm of p times the similar p^(-1)*a*p.
    p = p.scaled(arithmetic.square_root(tidy(arithmetic.multiply(ratio, reciprocal(session, p.norm())))))
    require_zero_residuals(p.conjugate() * first * p - second)
    return witness_outputs(wanted, {"p": p})


@builtin(
    "IsConsimilar(a, b, output = ['query', 'p'])",
    {"IsConsimilar(3 + 4i, 5j, output = ['query', 'p'])": "true, 3 - 4*i + 5*j", "IsConsimilar(1, 2)": "false"},
    protected=False,
)
def is_consimilar(session: Session, a: Scalar, b: Scalar, *, output: Value = None) -> Value:
    """Whether conjugate(p)^(-1)*a*p = b for a nonzero quaternion p, which is a further output, or else FAIL.

    That is so when a and b have the same length.
    """
    wanted = requested_outputs(output, ["query", "p"])
    first, second = constant_quaternion(session, a), constant_quaternion(session, b)
    if (p := similarity.consimilarity_witness(first, second, first.units())) is None:
        return witness_outputs(wanted, {})
    require_zero_residuals(first * p - p.conjugate() * second)
    return witness_outputs(wanted, {"p": p})


@builtin(
    "Semisimilar(a, b)",
    {"eval(Semisimilar(1 + i, 1 + j), [_t1 = 1, _t2 = 0])": "[i + j, -i/2 - j/2]", "Semisimilar(j, 2j)": "[]"},
    protected=False,
)
def semisimilar(session: Session, a: Scalar, b: Scalar) -> Value:
    """All solutions [x, y] of y*a*x = b and x*b*y = a, or [] if there is none.

    The real parameters _t1, _t2, ... take any values that are not all 0. For a = b = 0, x and y are both arbitrary.
    """
    return semisimilarity_solutions(
        constant_quaternion(session, a),
        constant_quaternion(session, b),
        similarity.semisimilarity_condition,
        lambda q: q,
    )


@builtin(
    "Consemisimilar(a, b)",
    {"eval(Consemisimilar(1, i), [_t1 = 1, _t2 = 0])": "[1, -i]", "Consemisimilar(1, 2)": "[]"},
    protected=False,
)
def consemisimilar(session: Session, a: Scalar, b: Scalar) -> Value:
    """All solutions [x, y] of conjugate(y)*a*x = b and conjugate(x)*b*y = a, or [] if there is none.

    The real parameters _t1, _t2, ... take any values that are not all 0. For a = b = 0, x and y are both arbitrary.
    """
    first, second = constant_quaternion(session, a), constant_quaternion(session, b)
    return semisimilarity_solutions(first, second, similarity.consemisimilarity_condition, TermQuaternion.conjugate)
