"""Similarity of quaternions, and the relations akin to it."""

from __future__ import annotations

from collections.abc import Callable

from qlang.algebra.equations import similarity
from qlang.algebra.rings.division_ring import same_norm
from qlang.runtime.options import requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import UnsupportedError
from qlang.symbolic.qsolve.real_systems import free_parameters
from qlang.symbolic.qsolve.similarity import answer, constant, verify
from qlang.symbolic.rings.term_quaternions import TermQuaternion, rationalized_constant, reciprocal, tidy
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, expansion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import List
from qlang.terms.numeric import floats
from qlang.terms.values import Value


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
    first, second = constant(session, a), constant(session, b)
    ratio = _congruence_ratio(first, second)
    p = None if ratio is None else similarity.similarity_witness(first.scaled(ratio), second, first.units())
    if p is None:
        return answer(wanted, {})
    # conjugate(p)*a*p is the norm of p times the similar p^(-1)*a*p.
    p = p.scaled(arithmetic.square_root(tidy(arithmetic.multiply(ratio, reciprocal(session, p.norm())))))
    verify(p.conjugate() * first * p - second)
    return answer(wanted, {"p": p})


def _congruence_ratio(a: TermQuaternion, b: TermQuaternion) -> Value | None:
    """The only positive number that could make a multiple of a similar to b."""
    if not a or not b:
        return None if a or b else 1
    if is_zero_value(a.parts[0]):
        return arithmetic.square_root(tidy(arithmetic.multiply(b.norm(), reciprocal(a.session, a.norm()))))
    ratio = tidy(arithmetic.multiply(b.parts[0], reciprocal(a.session, a.parts[0])))
    if is_zero_value(ratio):
        return None
    if (sign := floats.real_sign(ratio)) is None:
        raise UnsupportedError("cannot decide the sign of %1", ratio)
    return ratio if sign > 0 else None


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
    first, second = constant(session, a), constant(session, b)
    if (p := similarity.consimilarity_witness(first, second, first.units())) is None:
        return answer(wanted, {})
    verify(first * p - p.conjugate() * second)
    return answer(wanted, {"p": p})


@builtin(
    "Semisimilar(a, b)",
    {"eval(Semisimilar(1 + i, 1 + j), [_t1 = 1, _t2 = 0])": "[i + j, -i/2 - j/2]", "Semisimilar(j, 2j)": "[]"},
    protected=False,
)
def semisimilar(session: Session, a: Scalar, b: Scalar) -> Value:
    """All solutions [x, y] of y*a*x = b and x*b*y = a, or [] if there is none.

    The real parameters _t1, _t2, ... take any values that are not all 0. For a = b = 0, x and y are both arbitrary.
    """
    return _solution_pairs(constant(session, a), constant(session, b), similarity.semisimilarity_condition, _same)


@builtin(
    "Consemisimilar(a, b)",
    {"eval(Consemisimilar(1, i), [_t1 = 1, _t2 = 0])": "[1, -i]", "Consemisimilar(1, 2)": "[]"},
    protected=False,
)
def consemisimilar(session: Session, a: Scalar, b: Scalar) -> Value:
    """All solutions [x, y] of conjugate(y)*a*x = b and conjugate(x)*b*y = a, or [] if there is none.

    The real parameters _t1, _t2, ... take any values that are not all 0. For a = b = 0, x and y are both arbitrary.
    """
    first, second = constant(session, a), constant(session, b)
    return _solution_pairs(first, second, similarity.consemisimilarity_condition, TermQuaternion.conjugate)


def _same(value: TermQuaternion) -> TermQuaternion:
    return value


def _solution_pairs(
    a: TermQuaternion,
    b: TermQuaternion,
    condition: Callable[[TermQuaternion, TermQuaternion], tuple[TermQuaternion, TermQuaternion]],
    bar: Callable[[TermQuaternion], TermQuaternion],
) -> List:
    """The solutions of bar(y)*a*x = b and bar(x)*b*y = a."""
    if not same_norm(a, b):
        return List(())
    names = free_parameters(a.session, 8)
    if not a:
        return List((components.quaternion(names[:4]), components.quaternion(names[4:])))
    left, right = condition(a, b)
    system = Matrix([(left * unit - unit * right).parts for unit in a.units()]).transpose()
    if not (basis := elimination.null_space(system)):
        return List(())
    x = a.with_parts([0] * 4)
    for vector, name in zip(basis, names, strict=False):
        x += a.with_parts(rationalized_constant(a.session, part) for part in vector).scaled(name)
    # y is this numerator over the norm of x, which keeps the check polynomial.
    numerator, norm = bar(b * x.conjugate() * a.inverse()), x.norm()
    verify(bar(numerator) * a * x - b.scaled(norm), bar(x) * b * numerator - a.scaled(norm))
    return List((x.term, expansion.normal(expansion.quotient(numerator.term, norm))))
