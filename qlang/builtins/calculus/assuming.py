"""Making assumptions: assume, additionally, assuming and about."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qlang.builtins.calculus.parts import bound_names, renamed, unknowns_of
from qlang.display.linear import Printer
from qlang.runtime import logic
from qlang.runtime.callables import Held
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, expansion
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import RTable
from qlang.terms.monomials import terms_of
from qlang.terms.nonalgebraic import (
    Collection,
    Equation,
    Less,
    LessEqual,
    List,
    Logical,
    Range,
    Relation,
    Typed,
    Unequal,
    pair,
)
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    FALSE,
    INFINITY,
    QUATERNION,
    Function,
    Indexed,
    Name,
    Symbol,
    Unit,
    Value,
    is_call,
    names_of,
    sequence,
    symbol,
)

# Each kind of number, with the kinds that it implies.
KINDS = {
    "quaternion": "quaternion",
    "complex": "complex",
    "imaginary": "imaginary",
    "real": "real",
    "rational": "rational real",
    "integer": "integer rational real",
    **{kind: f"{kind} integer rational real" for kind in ("even", "odd", "prime")},
}
# A kind, and how the value compares with 0.
_SIGNED = {
    "positive": ("real", ">"),
    "negative": ("real", "<"),
    "nonnegative": ("real", ">="),
    "nonpositive": ("real", "<="),
    "nonneg": ("real", ">="),
    "nonzero": (None, "<>"),
    "posint": ("integer", ">"),
    "negint": ("integer", "<"),
    "natural": ("integer", ">"),
    "nonnegint": ("integer", ">="),
    "nonposint": ("integer", "<="),
}


def is_property(value: Value) -> bool:
    if isinstance(value, Symbol):
        return value.name in KINDS or value.name in _SIGNED
    if is_call(value, "AndProp", "And", "Non"):
        return all(map(is_property, value.arguments)) or value.arguments == (0,)
    return type(value) is Range or is_call(value, "RealRange")


def _bound(low: Value, high: Value) -> Iterator[Value]:
    if INFINITY not in names_of((low, high)):
        ends = [end.arguments[0] if is_call(end, "Open") else end for end in (low, high)]
        yield (Less if is_call(low, "Open") or is_call(high, "Open") else LessEqual)(*ends)


def elementary(statement: Value) -> Iterator[Value]:
    """The statement as relations, and as `e::kind` for the kinds of number."""
    if isinstance(statement, Collection) or is_call(statement, "And"):
        for part in statement.items if isinstance(statement, Collection) else statement.arguments:
            yield from elementary(part)
    elif isinstance(statement, Logical) and statement.operator == "and":
        for part in statement.operands:
            yield from elementary(part)
    elif isinstance(statement, Relation):
        yield statement
    elif isinstance(statement, Typed):
        yield from _elementary_property(statement.left, statement.right)
    else:
        raise not_implemented("the assumption %1", statement)


def _elementary_property(subject: Value, kind: Value) -> Iterator[Value]:
    if not is_property(kind) or (is_call(kind, "Non") and kind.arguments != (0,)):
        raise not_implemented("the property %1", kind)
    if is_call(kind, "Non"):
        yield Unequal(subject, 0)
    elif is_call(kind, "AndProp", "And"):
        for part in kind.arguments:
            yield from _elementary_property(subject, part)
    elif not isinstance(kind, Symbol):
        low, high = kind.children()[-2:]
        yield from (Typed(subject, symbol("real")), *_bound(low, subject), *_bound(subject, high))
    elif kind.name in KINDS:
        yield Typed(subject, symbol(kind.name))
        if kind.name == "prime":
            yield LessEqual(2, subject)
    else:
        number, operator = _SIGNED[kind.name]
        if number is not None:
            yield Typed(subject, symbol(number))
        yield pair(operator, subject, 0)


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


def _subjects(statements: Sequence[Value]) -> list[Value]:
    return unknowns_of(tuple(s.left if isinstance(s, Typed) else s for s in statements))


def _record(statement: Value) -> None:
    if isinstance(statement, Typed):
        if isinstance(statement.left, AssumedName):
            statement.left.properties.update(KINDS[statement.right.name].split())
        elif type(statement.left) is Unit and statement.right.name not in ("complex", "quaternion"):
            hint = "use another name, or unwith(Quaternions) to free i, j and k"
            raise QlangError("%1 is a unit, so nothing can be assumed of it", statement.left, hint=hint)
        elif statement.right.name not in ("real", "complex"):
            raise not_implemented("assuming that the expression %1 is %2", statement.left, statement.right)
        return
    gap = expansion.multiply_out(arithmetic.subtract(statement.right, statement.left))
    terms = terms_of(gap)
    is_linear = all(isinstance(m, AssumedName) or assumptions.is_assumed_real(m) for m in terms)
    if type(statement) is Equation and not is_linear:
        raise not_implemented("the assumption %1", statement)
    for name in assumptions.assumed_names(gap):
        if type(statement) is Unequal:
            name.nonzero.append(gap)
            continue
        if is_linear and name in terms:
            name.properties.add("real")
        if INFINITY not in terms:
            name.inequalities[gap] = type(statement) is Less or name.inequalities.get(gap, False)
        if type(statement) is Equation:
            name.inequalities.setdefault(arithmetic.negate(gap), False)


def _new_names(session: Session, statements: Sequence[Value], keep: bool) -> dict[Value, Value]:
    """A new assumed name for each subject. It has the old one's properties too, if they are to be kept."""
    subjects = _subjects(statements)
    if keep:
        for subject in subjects:
            related = (*subject.inequalities, *subject.nonzero) if isinstance(subject, AssumedName) else ()
            subjects += [name for name in assumptions.assumed_names(related) if name not in subjects]
    names: dict[Value, Value] = {
        old: AssumedName(old.name if isinstance(old, Symbol) else Printer(session).text(old), _original(old))
        for old in subjects
    }
    for old, new in names.items():
        if keep and isinstance(old, AssumedName):
            new.properties = set(old.properties)
            new.inequalities = {renamed(gap, names): strict for gap, strict in old.inequalities.items()}
            new.nonzero = [renamed(gap, names) for gap in old.nonzero]
    # The kinds come first, since they decide how the names multiply.
    for statement in sorted(statements, key=lambda statement: not isinstance(statement, Typed)):
        if not _subjects([statement]) and isinstance(statement, Relation) and logic.evalb(session, statement) is FALSE:
            raise QlangError("the assumption %1 is false", statement)
        _record(renamed(statement, names))
    for new in names.values():
        interval = assumptions.assumed_interval(new)
        if {"even", "odd"} <= new.properties or (interval is not None and interval.is_empty):
            raise QlangError("the assumptions on %1 contradict each other", new)
    return names


def _original(name: Value) -> Value:
    return name.original if isinstance(name, AssumedName) else name


@builtin("assume(x > 0, n::integer, ...)", {"assume(x > 0); simplify(sqrt(x^2))": "x"})
def assume(session: Session, *statements: Value) -> None:
    """Gives names properties, in place of those that they had. x := 'x' takes them away.

    A statement is a relation, x::p, or the two arguments x, p. The properties are real, positive, negative,
    nonnegative, nonpositive, nonzero, integer, posint, negint, nonnegint, even, odd, prime, rational, imaginary,
    complex, quaternion and RealRange(a, b). A quaternion commutes only with reals.
    """
    for new in _new_names(session, _statements(statements), keep=False).values():
        session.assign(new.original, new)


@builtin("additionally(x < 1, ...)", {"assume(x > 0); additionally(x < 1); is(x^2 < 1)": "true"})
def additionally(session: Session, *statements: Value) -> None:
    """Like assume, but the names keep the properties that they have."""
    for old, new in _new_names(session, _statements(statements), keep=True).items():
        session.assign(new.original, new)
        if isinstance(old, AssumedName):
            session.assign(old, new)


def stated_facts(names: Sequence[AssumedName]) -> list[Value]:
    """What is assumed of the names, as statements about the global names of their spellings."""
    facts: list[Value] = []
    for name in names:
        facts += [Typed(name, symbol(kind)) for kind in KINDS if kind in name.properties]
        facts += [(Less if strict else LessEqual)(0, gap) for gap, strict in name.inequalities.items()]
        facts += [Unequal(0, gap) for gap in name.nonzero]
    plain: dict[Value, Value] = {
        name: name.original if type(name.original) is Indexed else symbol(name.name)
        for name in assumptions.assumed_names(tuple(facts))
    }
    return list(dict.fromkeys(renamed(fact, plain) for fact in facts))


@builtin("RestoreAssumptions('[statements]')", {"RestoreAssumptions('[0 < x]'); is(x > 0)": "true"}, protected=False)
def restore_assumptions(session: Session, statements: Collection) -> None:
    """Like assume, but names that have just these properties already stay the same names. Saved files use it."""
    names = _new_names(session, _statements(statements.items), keep=False)
    for old, new in names.items():
        related = [new, *assumptions.assumed_names((*new.inequalities, *new.nonzero))]
        present = [found for name in related if isinstance(found := session.resolve(name.original), AssumedName)]
        if set(stated_facts(present)) != set(stated_facts(related)):
            session.assign(_original(old), new)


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
    names = _new_names(session, [part for statement in given for part in elementary(statement)], keep=True)
    if any(new.field == QUATERNION != old.field for old, new in names.items()):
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
