"""Making assumptions: assume, additionally, assuming and about."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.display.linear import Printer
from qlang.runtime.callables import Held
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.inspection import unknowns_of
from qlang.symbolic.mapping import renamed
from qlang.symbolic.simplify.properties import (
    KINDS,
    elementary,
    is_property,
    names_with_assumptions,
    original,
    stated_facts,
)
from qlang.terms.arithmetic import assumptions
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.binders import bound_names
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import Collection, Less, LessEqual, List, Logical, Relation, Typed, Unequal
from qlang.terms.traversal import subterms
from qlang.terms.values import QUATERNION, Function, Indexed, Name, Symbol, Value, is_call, sequence

QUATERNIONS = "carries"


def _statements(arguments: Sequence[Value]) -> list[Value]:
    """assume(x, p, y, q) pairs its arguments; any other argument is a statement."""
    found: list[Value] = []
    items = iter(arguments)
    for item in items:
        if not isinstance(item, Relation | Typed | Logical | Collection) and not is_call(item, "And"):
            if (kind := next(items, None)) is None:
                raise QlangError("invalid input: expected a relation, or a property after %1", item)
            item = Typed(item, kind)
        found += elementary(item)
    return found


@builtin("assume(x > 0, n::integer, ...)", {"assume(x > 0); simplify(sqrt(x^2))": "x"})
def assume(session: Session, *statements: Value) -> None:
    """Gives names properties, in place of those that they had. x := 'x' takes them away.

    A statement is a relation, x::p, or the two arguments x, p. The properties are real, positive, negative,
    nonnegative, nonpositive, nonzero, integer, posint, negint, nonnegint, even, odd, prime, rational, imaginary,
    complex, quaternion and RealRange(a, b). A quaternion commutes only with reals.
    """
    for new in names_with_assumptions(session, _statements(statements), keep=False).values():
        session.assign(new.original, new)


@builtin("additionally(x < 1, ...)", {"assume(x > 0); additionally(x < 1); is(x^2 < 1)": "true"})
def additionally(session: Session, *statements: Value) -> None:
    """Like assume, but the names keep the properties that they have."""
    for old, new in names_with_assumptions(session, _statements(statements), keep=True).items():
        session.assign(new.original, new)
        if isinstance(old, AssumedName):
            session.assign(old, new)


@builtin("RestoreAssumptions('[statements]')", {"RestoreAssumptions('[0 < x]'); is(x > 0)": "true"}, protected=False)
def restore_assumptions(session: Session, statements: Collection) -> None:
    """Like assume, but names that have just these properties already stay the same names. Saved files use it."""
    names = names_with_assumptions(session, _statements(statements.items), keep=False)
    for old, new in names.items():
        related = [new, *assumptions.assumed_names((*new.inequalities, *new.nonzero))]
        present = [found for name in related if isinstance(found := session.resolve(name.original), AssumedName)]
        if set(stated_facts(present)) != set(stated_facts(related)):
            session.assign(original(old), new)


def _leaves(session: Session, call: Value) -> Value:
    """The call with its names replaced by their values, and still not carried out."""
    tables = {name: value for name in unknowns_of(call) if isinstance(value := session.resolve(name), RTable)}
    return substitute(call, tables) if tables else call


def _every_name(session: Session, call: Value) -> list[Value]:
    bound = {name for part in subterms(call) if type(part) is Function for name in bound_names(part)}
    values = tuple(session.evaluate(name) for name in unknowns_of(call))
    return [name for name in unknowns_of(values) if name not in bound and session.resolve(name) == name]


@builtin(
    "assuming([e], [statements])",
    {"simplify(sqrt(x^2)) assuming x < 0": "-x", "is(a + b > 0) assuming positive": "true"},
)
def assuming(session: Session, e: Held, statements: Held) -> Value:
    """`e assuming statements` evaluates e under assumptions that end with it. A bare property is for every name."""
    call, stated = _leaves(session, e.quoted()), statements.value()
    if type(call) is not List or type(stated) is not List:
        raise QlangError("invalid input: expected two lists", hint="write it as e assuming x > 0")
    given: list[Value] = []
    for item in stated.items:
        if isinstance(item, Name) or is_property(item):
            given += [Typed(name, item) for name in _every_name(session, call)] or [Typed(Symbol("any"), item)]
        else:
            given.append(item)
    names = names_with_assumptions(session, [part for statement in given for part in elementary(statement)], keep=True)
    if any(new.visible_field == QUATERNION != old.visible_field for old, new in names.items()):
        hint = "say assume(q, quaternion) first"
        raise QlangError("`assuming` comes too late to keep the order of a quaternion's products", hint=hint)
    # Plain names are assigned, so that procedures see the assumptions too.
    assigned = [old for old in names if type(old) is not Indexed and not session.is_protected(old)]
    indexed = {old: new for old, new in names.items() if type(old) is Indexed}
    if indexed:
        call = substitute(call, {name: session.evaluate(name) for name in unknowns_of(call)})
    try:
        for old in assigned:
            session.assign(old, names[old])
        result = session.evaluate(_with_tables_renamed(call, names, indexed))
    finally:
        for old in assigned:
            session.restore(old, None)
    return renamed(sequence(result.items), {new: old for old, new in names.items()})


def _with_tables_renamed(call: Value, names: dict[Value, Value], indexed: dict[Value, Value]) -> Value:
    """Evaluation does not enter an rtable."""
    tables = {part: renamed(part, names) for part in subterms(call) if isinstance(part, RTable)}
    changes = {old: new for old, new in tables.items() if new.data != old.data} | indexed
    return substitute(call, changes) if changes else call


@builtin("hasassumptions(x)", {"assume(x > 0); hasassumptions(x), hasassumptions(y)": "true, false"})
def has_assumptions(x: Value) -> bool:
    """Whether anything is assumed of x."""
    return bool(assumptions.assumed_names(x))


@builtin("about(x, ...)", {"assume(n, posint); about(n)": "n is assumed to be: integer, 0 < n"})
def about(session: Session, *names: Value) -> None:
    """Prints what is assumed of each name."""
    text = Printer(session).text
    for name in names:
        facts = []
        if isinstance(name, AssumedName):
            facts = [kind for kind in KINDS if kind in name.properties][-1:]
            facts += [text((Less if strict else LessEqual)(0, gap)) for gap, strict in name.inequalities.items()]
            facts += [text(Unequal(gap, 0)) for gap in name.nonzero]
        said = f"{text(name)} is assumed to be: {', '.join(facts)}" if facts else f"nothing is known about {text(name)}"
        session.host.write(said + "\n")
