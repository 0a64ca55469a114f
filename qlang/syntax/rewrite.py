"""Copies of syntax trees with some nodes replaced."""

from collections.abc import Callable, Iterator
from dataclasses import fields
from typing import Any

from qlang.syntax.nodes import Embedded, Node, children


def all_nodes(root: Node) -> Iterator[Node]:
    """The root and every node below it, parents first. Embedded values are not entered."""
    waiting = [root]
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, Embedded):
            waiting += children(node)


def rewrite(node: Node, replace: Callable[[Node], Node | None]) -> Node:
    """A copy of the tree. Where `replace` returns a node, that is used as it is; elsewhere the copy descends.

    Nodes are offered parents first, in the order of their fields. Unchanged leaves are shared.
    """
    finished: list[Node] = []
    # A count marks a node whose children, that many, are the last ones finished.
    work: list[tuple[Node, int | None]] = [(node, None)]
    while work:
        current, count = work.pop()
        if count is not None:
            copies = finished[: -count - 1 : -1]
            values = [_refilled(getattr(current, field.name), copies) for field in fields(current)[1:]]
            finished[-count:] = [type(current)(current.span, *values)]
        elif (replacement := replace(current)) is not None:
            finished.append(replacement)
        elif not isinstance(current, Embedded) and (parts := list(children(current))):
            work.append((current, len(parts)))
            work += [(part, None) for part in reversed(parts)]
        else:
            finished.append(current)
    return finished[0]


def _refilled(value: object, copies: list[Node]) -> Any:
    if isinstance(value, Node):
        return copies.pop()
    if isinstance(value, tuple):
        return tuple(_refilled(item, copies) for item in value)
    return value
