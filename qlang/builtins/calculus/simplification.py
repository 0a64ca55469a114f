"""simplify."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError
from qlang.symbolic.mapping import entrywise
from qlang.symbolic.simplify.simplification import GENERAL, SIMPLIFICATIONS, shortest, simplified, with_side_relations
from qlang.terms.nonalgebraic import Collection, Equation, List
from qlang.terms.values import Function, Value, symbol

QUATERNIONS = "computes"


def chosen_kinds(command: str, options: Sequence[Value], known: Sequence[str]) -> set[str]:
    """The options as words. One that is not among the known ones is an error."""
    for option in options:
        if word_of(option) not in known:
            message = f"{command} does not understand the option %1"
            raise QlangError(message, option, hint=f"the options are {', '.join(known)}")
    return {word_of(option) or "" for option in options}


@builtin(
    "simplify(e, options)",
    {
        "simplify(sin(x)^2 + cos(x)^2)": "1",
        "simplify((x^2*j - j)/(x - 1))": "j*x + j",
        "simplify(sqrt(x^2), symbolic)": "x",
        "simplify(x^2 + y^2, {x + y = 3, x*y = 1})": "7",
    },
)
def simplify(session: Session, e: Value, *options: Value) -> Value:
    """A simpler form of e, entry by entry in a container.

    The options trig, power, radical, exp, ln and GAMMA choose the rules, and size only looks for a short form.
    symbolic ignores branch cuts, and assume = p gives every name the property p. A set or list of equations is
    side relations; a list of names after it says which to eliminate first.
    """
    if not options:
        return entrywise(session, e, lambda scalar: simplified(session, scalar))
    for option in options:
        if type(option) is Equation and word_of(option.left) == "assume":
            call = Function(symbol("simplify"), (e, *[o for o in options if o is not option]), pending=True)
            return session.call_named("assuming", List([call]), List([option.right]))
    if isinstance(options[0], Collection) and not all(word_of(item) in SIMPLIFICATIONS for item in options[0].items):
        return with_side_relations(session, e, *options)
    words = [word for option in options for word in (option.items if isinstance(option, Collection) else (option,))]
    kinds = chosen_kinds("simplify", words, (*SIMPLIFICATIONS, *GENERAL))
    kinds = kinds & {"symbolic"} if kinds & set(GENERAL) else kinds
    if kinds == {"size"}:
        return entrywise(session, e, shortest)
    return entrywise(session, e, lambda scalar: simplified(session, scalar, kinds))
