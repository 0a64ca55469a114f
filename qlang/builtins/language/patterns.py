"""Matching expressions against patterns, in which `name::type` stands for any value of that type."""

from __future__ import annotations

from qlang.runtime.application import reapply
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, too_deep
from qlang.symbolic.patterns import MOST_PASSES, matches, rewritten
from qlang.terms.arithmetic.substitution import with_operands
from qlang.terms.nonalgebraic import Equation, List
from qlang.terms.traversal import operands
from qlang.terms.values import Compound, Name, Value

QUATERNIONS = "carries"


@builtin(
    "patmatch(e, pattern, 'name')", {"patmatch(3*x + 5, a::integer*x + b::integer, 's'), s": "true, [a = 3, b = 5]"}
)
def patmatch(session: Session, e: Value, pattern: Value, name: Name | None = None) -> bool:
    """Whether e matches the pattern. The name, if given, is assigned the equations that make it match."""
    found = next(matches(session, pattern, e, {}), None)
    if found is not None and name is not None:
        session.assign(name, List(Equation(*item) for item in found.items()))
    return found is not None


@builtin("applyrule(rules, e)", {"applyrule(f(n::integer) = n^2, f(2) + f(x))": "4 + f(x)"})
def applyrule(session: Session, rules: Value, e: Value) -> Value:
    """e rewritten by pattern = replacement, or a list of those, wherever and for as long as one matches."""
    for rule in listed(rules):
        if type(rule) is not Equation:
            raise QlangError("invalid input: expected pattern = replacement, but received %1", rule)

    def visit(part: Value) -> Value:
        if (result := rewritten(session, listed(rules), part)) is not None:
            return result
        if not isinstance(part, Compound):
            return part
        new = tuple(visit(operand) for operand in operands(part))
        return part if new == operands(part) else reapply(session, with_operands(part, new))

    for _ in range(MOST_PASSES):
        before, e = e, visit(e)
        if e == before:
            return e
    raise too_deep()
