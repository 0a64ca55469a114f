"""Evaluating the calls that `subs` or quotes left unevaluated."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qlang.runtime.application import modular_call
from qlang.runtime.callables import Applicable
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.containers import RTable
from qlang.terms.values import PENDING, Compound, Function, Name, Quoted, Value, items_of, names_of, sequence

if TYPE_CHECKING:
    from qlang.runtime.session import Session


def carried_out(session: Session, value: Value) -> Value:
    """Innermost calls first. Unlike evaluation, this gives no name its value."""
    known: dict[Value, Value] = {}

    def visit(part: Value) -> Value:
        if type(part) is tuple:
            return sequence(map(visit, part))
        if isinstance(part, RTable):
            return part.map(visit) if PENDING in names_of(tuple(part.data)) else part
        if not isinstance(part, Compound) or isinstance(part, Name | Quoted) or PENDING not in part.names:
            return part
        if type(part) is not Function:
            return map_parts(part, visit)
        if part not in known:
            known[part] = call(part)
        return known[part]

    def call(part: Function) -> Value:
        if (reduced := modular_call(session, part, visit)) is not None:
            return reduced
        head = visit(part.head)
        if isinstance(callee := session.resolve(head), Applicable) and callee.holds_arguments:
            return session.evaluate(part)
        return session.call(head, *items_of(visit(part.arguments)))

    return visit(value)
