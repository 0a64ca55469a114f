"""is and coulditbe. A statement holds for all values by a proof, and for some by an example."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.symbolic.simplify.deciding import has_example, verdict
from qlang.terms.nonalgebraic import Equation, Typed
from qlang.terms.values import FAIL, FALSE, NUMBERS, TRUE, Value

QUATERNIONS = "carries"


@builtin(
    "is(statement)",
    {
        "is(sqrt(2) < 3/2)": "true",
        "is(x^2 >= 0)": "false",
        "is(x^2 >= 0) assuming real": "true",
        "is(x + j, `+`)": "true",
    },
)
def is_(session: Session, statement: Value, kind: Value = None) -> Value:
    """true if the statement holds for all values that the assumptions allow, false if not, or FAIL if undecided.

    is(e, p) asks whether e has the property p, as in assume; with any other type it is a type test.
    """
    statement = statement if kind is None else Typed(statement, kind)
    if (found := verdict(session, statement)) is not FAIL:
        return found
    return FALSE if has_example(session, statement, FALSE) else FAIL


@builtin("coulditbe(statement)", {"coulditbe(x^2 = 4)": "true", "coulditbe(x < 0) assuming x > 1": "false"})
def could_it_be(session: Session, statement: Value, kind: Value = None) -> Value:
    """true if the statement holds for some values that the assumptions allow, false if for none, or else FAIL."""
    if kind is not None:
        statement = Equation(statement, kind) if type(kind) in NUMBERS else Typed(statement, kind)
    if (found := verdict(session, statement)) is not FAIL:
        return found
    return TRUE if has_example(session, statement, TRUE) else FAIL
