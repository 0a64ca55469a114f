"""Evaluating a held argument while some of its names are quaternions, which commute only with reals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import NamedTuple

from qlang.compiler.calls import Argument, HeldArgument
from qlang.runtime.callables import Held
from qlang.runtime.options import listed
from qlang.runtime.scopes import Slot
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import unknowns_of
from qlang.syntax import nodes
from qlang.terms.arithmetic.assumptions import AssumedName, quaternion_unknown
from qlang.terms.containers import RTable, Table
from qlang.terms.values import Compound, Indexed, Symbol, Value, has_j_or_k, names_of, symbol

ASSUME_HINT = "write the expression inside the call, or say assume(x, quaternion) before forming it"


class ExpressionInUnknowns(NamedTuple):
    """The value of a held argument, formed while its unknowns did not commute."""

    value: Value
    # The noncommuting names in the value, and the user's names that they stand for.
    unknowns: list[Symbol]
    names: list[Symbol]
    # The argument that named them: a name, a list or a set.
    given: Value
    # Those of `names` that are typed in the argument itself, and not only part of a value stored earlier.
    written: list[Symbol]


def read_with_unknowns(session: Session, expression: Held, unknowns: Held | None) -> ExpressionInUnknowns:
    """The value of an expression in which the unknowns do not commute. With none given it must have one name."""
    mentions = _mentions(session, expression)
    values = [value for _, value in mentions]
    stored = _stored_names(session, [value for value in values if not _is_free_name(session, value)])
    written = [value for value in values if _is_free_name(session, value)]
    given = _only_name([*written, *stored]) if unknowns is None else session.evaluate(unknowns.value())
    names = list(dict.fromkeys(map(_checked, listed(given))))
    if not names:
        raise QlangError("invalid input: no unknown is named")
    stand_ins: dict[Value, Value] = {name: quaternion_unknown(name) for name in names if not has_j_or_k(name)}
    temporary = dict(stand_ins)
    # Values that were stored before an `assume` still hold the commuting name.
    stand_ins |= {n.original: n for n in names if isinstance(n, AssumedName) and session.evaluate(n.original) is n}
    stored += _names_before_evaluation(session, expression)
    with ExitStack() as restoring:
        for held, value in mentions:
            # A parameter or a local is evaluated one step only, so it would still give the commuting name.
            if held is not None and isinstance(value, Symbol) and value in stand_ins:
                frame, slot = held.cell()
                restoring.callback(frame.__setitem__, slot, frame[slot])
                frame[slot] = stand_ins[value]
        for name, unknown in temporary.items():
            restoring.callback(session.restore, name, None)
            session.assign(name, unknown)
        result = expression.value()
        late = stand_ins.keys() & unknowns_of(result)
        if isinstance(result, RTable):
            result = result.map(session.evaluate)
        elif late:
            result = session.evaluate(result)
        if stand_ins.keys() & unknowns_of(result):
            result = evaluate_at(session, result, stand_ins)
    if unknowns is None:
        _only_name([stand_ins.get(given, given), *unknowns_of(result)])
    for name in stand_ins:
        if name in late or name in stored:
            message = "a stored expression was formed while %1 commuted, so it has lost any term such as %1*j - j*%1;"
            session.host.warn(message + " say assume(%1, quaternion) before forming it", name)
    return ExpressionInUnknowns(
        result, [stand_ins.get(n, n) for n in names], names, given, [n for n in names if n in written]
    )


def _checked(name: Value) -> Symbol:
    if type(name) is Indexed:
        raise not_implemented("the indexed unknown %1", name, hint="assume(x[1], quaternion) makes it one")
    if not isinstance(name, Symbol) or unknowns_of(name) != [name]:
        raise QlangError("invalid input: cannot solve for %1, which is not a name", name)
    if isinstance(name, AssumedName) and not has_j_or_k(name):
        raise QlangError("%1 has assumptions, so it cannot stand for any quaternion", name, hint="x := 'x' drops them")
    return name


def _only_name(names: Sequence[Value]) -> Value:
    if len(found := tuple(dict.fromkeys(names))) > 1:
        raise QlangError("the unknown must be named, since the input has several names: %1", found)
    if not found:
        raise QlangError("the unknown must be named, since the input shows none", hint=ASSUME_HINT)
    return found[0]


def _is_free_name(session: Session, value: Value) -> bool:
    return isinstance(value, Symbol) and unknowns_of(value) == [value] and session.resolve(value) is value


def _mentions(session: Session, expression: Held) -> list[tuple[Held | None, Value]]:
    """What each name in the argument stands for, with the variable itself if it lives in a procedure's frame."""
    if not isinstance(expression, HeldArgument):
        return [(None, session.evaluate(name)) for name in unknowns_of(expression.quoted())]
    compiler = expression.argument.compiler
    found: list[tuple[Held | None, Value]] = []
    for node in _name_nodes(expression.argument.node):
        held = HeldArgument(Argument(compiler, node, compiler.expression(node)), expression.frame)
        try:
            found.append((held if isinstance(held.argument.slot, Slot) else None, held.value()))
        except QlangError:
            # Such as a missing parameter. If the argument does use it, its evaluation reports that.
            continue
    return found


def _names_before_evaluation(session: Session, expression: Held) -> list[Value]:
    """The names in the formulas that the argument's global variables hold."""
    if not isinstance(expression, HeldArgument):
        return []
    scope, found = expression.argument.compiler.scope, _name_nodes(expression.argument.node)
    spellings = [node.name for node in found if isinstance(node, nodes.Name) and scope.find(node.name) is None]
    formulas = [session.lookup(symbol(spelling)) for spelling in spellings]
    return unknowns_of(tuple(formula for formula in formulas if isinstance(formula, Compound)))


def _name_nodes(node: nodes.Node) -> Iterator[nodes.Node]:
    if isinstance(node, nodes.Name | nodes.Ditto):
        yield node
    for child in nodes.children(node):
        yield from _name_nodes(child)


def _stored_names(session: Session, values: Sequence[Value]) -> list[Value]:
    """The free names in values that were formed earlier."""
    found: list[Value] = []
    for value in map(session.resolve, values):
        contents = tuple(value.entries.values()) if isinstance(value, Table) else value
        if isinstance(contents, RTable) or names_of(contents):
            found += [name for name in unknowns_of(contents) if session.resolve(name) == name]
    return found
