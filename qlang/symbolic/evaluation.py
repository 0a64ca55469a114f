"""Evaluating a term at a point, as `eval` does."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress

from qlang.runtime import application, logic
from qlang.runtime.iteration import unwrap
from qlang.runtime.options import listed
from qlang.runtime.session import Session
from qlang.support.catalogue import Catalogue
from qlang.support.errors import QlangError
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import Table
from qlang.terms.nonalgebraic import Equation, Logical
from qlang.terms.values import Function, Symbol, Value, sequence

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


def warn_outside_real_domain(session: Session, replacements: Mapping[Value, Value]) -> None:
    """A root that was taken as real may have left no trace, as in (j*sqrt(x))^2, or no j to stand beside."""
    for old, new in replacements.items() if session.has_units else ():
        if isinstance(old, Symbol) and old.name in session.presumptions and is_real(new):
            for factor in session.presumptions[old.name] - (warned := session.state(_Warned)):
                with suppress(QlangError):
                    if not is_real(evaluate_at(session, factor, replacements)):
                        warned.add(factor)
                        message = "%1 was taken as real earlier, so what was computed from it may not hold at %2"
                        session.host.warn(message, factor, Equation(old, new))


class _Warned(set[Value]):
    pass
