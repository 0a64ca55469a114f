"""Evaluating a term at a point, as `eval` does."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qlang.runtime import application, logic
from qlang.runtime.iteration import unwrap
from qlang.runtime.options import listed
from qlang.runtime.session import Session
from qlang.support.catalogue import Catalogue
from qlang.support.errors import QlangError
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import Table
from qlang.terms.nonalgebraic import Equation, Logical
from qlang.terms.values import Function, Value, sequence

# For calls that substitution would spoil, because they bind a name or must not evaluate every argument.
# A rule returns the call's value under the replacements, or None for the usual treatment.
EVAL_RULES: Catalogue[Callable[[Session, Function, Mapping[Value, Value]], Value | None]] = Catalogue("rules of eval")


def replacements_in(session: Session, equations: Value) -> dict[Value, Value]:
    """From an equation, a list or set of them, or a table. The first equation for a name wins."""
    if isinstance(table := unwrap(session, equations), Table):
        return {sequence(key): entry for key, entry in table.entries.items()}
    found: dict[Value, Value] = {}
    for equation in listed(equations):
        if type(equation) is not Equation:
            raise QlangError(
                "invalid input: expected an equation, or a list or set of them, but received %1", equations
            )
        found.setdefault(equation.left, equation.right)
    return found


def evaluate_at(session: Session, value: Value, replacements: Mapping[Value, Value]) -> Value:
    """Substitutes all at once and carries out the calls that changed. Bound names are left alone."""

    def finish(term: Value) -> Value:
        return logic.evalb(session, term) if type(term) is Logical else application.reapply(session, term)

    def intercept(call: Function) -> Value | None:
        if call.name == "mod":
            return application.modular_call(
                session, call, lambda part: session.evaluate(evaluate_at(session, part, replacements))
            )
        rule = EVAL_RULES.get(call.name)
        return rule and rule(session, call, replacements)

    return substitute(unwrap(session, value), replacements, finish, intercept)
