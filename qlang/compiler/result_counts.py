"""`_nresults`: how many values the multiple assignment that called a procedure expects."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qlang.compiler import calls
from qlang.runtime.scopes import OWNER, Code, Slot
from qlang.syntax import nodes
from qlang.terms.values import NULL, Frame, Value, symbol

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler
    from qlang.runtime.session import Session


class _Expected(dict[Value, int]):
    """The procedure that is about to be called, with the count."""


def _is_plain_name(node: nodes.Node) -> bool:
    """Whether evaluating it once more does no harm."""
    return isinstance(node, nodes.Name | nodes.GlobalName) or (
        isinstance(node, nodes.Member) and _is_plain_name(node.module)
    )


def expecting(compiler: Compiler, node: nodes.Node, count: int) -> Code:
    """The right side of a multiple assignment."""
    if not isinstance(node, nodes.Call) or not _is_plain_name(node.function):
        return compiler.expression(node)
    session, function = compiler.session, compiler.expression(node.function)

    def announce(frame: Frame) -> Value:
        session.state(_Expected)[session.resolve(function(frame))] = count
        return NULL

    call = calls.call(compiler, node, announce)

    def run(frame: Frame) -> Value:
        try:
            return call(frame)
        finally:
            session.state(_Expected).clear()

    return run


def counting(session: Session, body: Code, slot: Slot) -> Code:
    """The body of a procedure that reads `_nresults`."""

    def run(frame: Frame) -> Value:
        frame[slot.index] = session.state(_Expected).pop(frame[OWNER], symbol("undefined"))
        return body(frame)

    return run
