"""Similarity of constant quaternions, and the relations akin to it."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qlang.algebra.equations import similarity
from qlang.algebra.rings.division_ring import same_norm
from qlang.runtime.options import requested_outputs
from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.symbolic.qsolve.real_systems import free_parameters
from qlang.symbolic.rings.elements import require_exact
from qlang.symbolic.rings.term_quaternions import TermQuaternion, exact_parts, rationalized_constant, reciprocal, tidy
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, expansion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import List
from qlang.terms.numeric import floats
from qlang.terms.values import FAIL, FALSE, TRUE, Value


def constant_quaternion(session: Session, value: Value) -> TermQuaternion:
    """Floats and names are refused, because round-off or a name's value could change whether an equality holds."""
    parts = exact_parts(value)
    require_exact(value)
    if not all(floats.is_constant(part) and floats.try_float(part) is not None for part in parts):
        raise UnsupportedError("only constant quaternions are implemented, but received %1", value)
    return TermQuaternion(session, parts)


def require_zero_residuals(*differences: TermQuaternion) -> None:
    """The check of a witness against its defining equations."""
    if any(differences):
        raise UnsupportedError("the result could not be verified")


def witness_outputs(wanted: list[str], witnesses: Mapping[str, TermQuaternion]) -> Value:
    """The outputs asked for. With no witnesses, `query` is false and the others are FAIL."""
    results = {"query": TRUE if witnesses else FALSE, **{name: p.term for name, p in witnesses.items()}}
    return tuple(results.get(name, FAIL) for name in wanted)


def quaternions_are_similar(session: Session, a: Value, b: Value, output: Value) -> Value:
    """IsSimilar for two scalars, with a*p = p*b. The output C is the inverse of p, as it is for Matrices."""
    wanted = requested_outputs(output, ["query", "p", "C"])
    first, second = constant_quaternion(session, a), constant_quaternion(session, b)
    if (p := similarity.similarity_witness(first, second, first.units())) is None:
        return witness_outputs(wanted, {})
    require_zero_residuals(first * p - p * second)
    return witness_outputs(wanted, {"p": p, "C": p.inverse()} if "C" in wanted else {"p": p})


def congruence_ratio(a: TermQuaternion, b: TermQuaternion) -> Value | None:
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


def semisimilarity_solutions(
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
    require_zero_residuals(bar(numerator) * a * x - b.scaled(norm), bar(x) * b * numerator - a.scaled(norm))
    return List((x.term, expansion.normal(expansion.quotient(numerator.term, norm))))
