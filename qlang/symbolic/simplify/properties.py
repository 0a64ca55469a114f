"""Properties as `assume` states them, and the names that carry them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qlang.display.linear import Printer
from qlang.runtime import logic
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.inspection import unknowns_of
from qlang.symbolic.mapping import renamed
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, expansion
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.monomials import terms_of
from qlang.terms.nonalgebraic import (
    Collection,
    Equation,
    Less,
    LessEqual,
    Logical,
    Range,
    Relation,
    Typed,
    Unequal,
    pair,
)
from qlang.terms.values import FALSE, INFINITY, Indexed, Symbol, Unit, Value, is_call, names_of, symbol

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
    """Whether it can stand on the right of `::` in an assumption."""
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


def _subjects(statements: Sequence[Value]) -> list[Value]:
    return unknowns_of(tuple(s.left if isinstance(s, Typed) else s for s in statements))


def record_statement(statement: Value) -> None:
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


def names_with_assumptions(session: Session, statements: Sequence[Value], keep: bool) -> dict[Value, Value]:
    """A new assumed name for each subject. It has the old one's properties too, if they are to be kept."""
    subjects = _subjects(statements)
    if keep:
        for subject in subjects:
            related = (*subject.inequalities, *subject.nonzero) if isinstance(subject, AssumedName) else ()
            subjects += [name for name in assumptions.assumed_names(related) if name not in subjects]
    names: dict[Value, Value] = {
        old: AssumedName(old.name if isinstance(old, Symbol) else Printer(session).text(old), original(old))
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
        record_statement(renamed(statement, names))
    for new in names.values():
        interval = assumptions.assumed_interval(new)
        if {"even", "odd"} <= new.properties or (interval is not None and interval.is_empty):
            raise QlangError("the assumptions on %1 contradict each other", new)
    return names


def original(name: Value) -> Value:
    """The name that an assumed name replaced. Any other name is its own."""
    return name.original if isinstance(name, AssumedName) else name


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
