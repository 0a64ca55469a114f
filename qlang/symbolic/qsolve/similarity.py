"""Whether two quaternions with terms as components are similar."""

from __future__ import annotations

from collections.abc import Mapping

from qlang.algebra.equations import similarity
from qlang.runtime.options import requested_outputs
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.rings.term_quaternions import TermQuaternion, exact_parts
from qlang.terms.numeric import floats
from qlang.terms.traversal import contains_float
from qlang.terms.values import FAIL, FALSE, TRUE, Value


def constant(session: Session, value: Value) -> TermQuaternion:
    """These relations are equalities, which round-off or the value of a name could make or break."""
    parts = exact_parts(value)
    if contains_float(value):
        hint = "convert(..., rational) makes the input exact"
        raise QlangError("%1 has a float in it, but this command is exact", value, hint=hint)
    if not all(floats.is_constant(part) and floats.try_float(part) is not None for part in parts):
        raise UnsupportedError("only constant quaternions are implemented, but received %1", value)
    return TermQuaternion(session, parts)


def verify(*differences: TermQuaternion) -> None:
    if any(differences):
        raise UnsupportedError("the result could not be verified")


def answer(wanted: list[str], witnesses: Mapping[str, TermQuaternion]) -> Value:
    results = {"query": TRUE if witnesses else FALSE, **{name: p.term for name, p in witnesses.items()}}
    return tuple(results.get(name, FAIL) for name in wanted)


def quaternions_are_similar(session: Session, a: Value, b: Value, output: Value) -> Value:
    """IsSimilar for two scalars. C is what it is for Matrices, the inverse of p."""
    wanted = requested_outputs(output, ["query", "p", "C"])
    first, second = constant(session, a), constant(session, b)
    if (p := similarity.similarity_witness(first, second, first.units())) is None:
        return answer(wanted, {})
    verify(first * p - p * second)
    return answer(wanted, {"p": p, "C": p.inverse()} if "C" in wanted else {"p": p})
