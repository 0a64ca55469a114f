"""Whether a Maple file writes quaternions with J and K, or uses them as ordinary names, say for a stiffness.

It writes quaternions if it has I, J and K side by side, if it takes values apart by J or K and has no other use for
them, or if it uses what such a file defined.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from qlang.compiler.definitions import assigned_names, own_nodes
from qlang.runtime.modules import Module
from qlang.runtime.procedures import Procedure
from qlang.runtime.session import Session
from qlang.syntax import nodes
from qlang.syntax.parser import parse_statements
from qlang.syntax.source import Source
from qlang.terms.values import Value, has_j_or_k, symbol

_MAY_MENTION_UNITS = re.compile(r"(?<![^\W\d])[JK]\b|\$include")
_SELECTING = frozenset({"coeff", "coeffs", "lcoeff", "tcoeff", "degree", "collect", "has", "depends", "sort", "freeof"})
_SUBSTITUTING = frozenset({"subs", "eval", "algsubs"})


class _Definitions(dict[str, tuple[str, Value]]):
    """By each name that a file with quaternions made usable: the global name that it assigned, and the value."""


class MapleFile:
    """The uses of global names in a file's statements."""

    def __init__(self, session: Session, sources: Sequence[Source]) -> None:
        self.session = session
        self.assigned: set[str] = set()
        self.free: dict[nodes.Node, str] = {}
        self.parts: list[nodes.Node] = []
        self.sources = sources
        self.has_own_quaternions = False
        if any(_MAY_MENTION_UNITS.search(source.text) for source in sources):
            self._scan()

    def writes_quaternions(self) -> bool:
        """The answer may change when the file reads another."""
        defined = self.session.state(_Definitions)
        if defined and not self.parts:
            self._scan()
        used = [defined[name] for name in defined.keys() & set(self.free.values()) - self.assigned]
        return self.has_own_quaternions or any(self.session.lookup(symbol(name)) is value for name, value in used)

    def note_definitions(self) -> None:
        """Call this after a file with quaternions has run."""
        for name in self.assigned:
            value = self.session.lookup(symbol(name))
            if isinstance(value, Procedure | Module) or has_j_or_k(value):
                for usable in (name, *(value.exports if isinstance(value, Module) else ())):
                    self.session.state(_Definitions)[usable] = name, value

    def _scan(self) -> None:
        session = self.session
        body = [
            item.statement
            for source in self.sources
            for item in parse_statements(source, session.include_path, lambda: session.limits["maxnesting"])
            if isinstance(item, nodes.TopLevel)
        ]
        self.assigned = {name for node in own_nodes(body) for name in assigned_names(node)}
        self._visit(list(own_nodes(body)), set())
        self.has_own_quaternions = any(map(self._has_all_units, self.parts)) or self._only_takes_apart()

    def _visit(self, parts: list[nodes.Node], bound: set[str]) -> None:
        self.parts += parts
        for node in parts:
            if isinstance(node, nodes.Name) and node.name not in bound:
                self.free[node] = node.name
            elif isinstance(node, nodes.Definition):
                inner = list(own_nodes(list(nodes.children(node))))
                own = {part.name for part in inner if isinstance(part, nodes.Variable)}
                own.update(name for part in inner for name in assigned_names(part))
                shared = [part for part in inner if isinstance(part, nodes.Declaration) and part.keyword == "global"]
                self._visit(inner, (bound | own) - {variable.name for part in shared for variable in part.variables})

    def _has_all_units(self, node: nodes.Node) -> bool:
        """As in a + b*I + c*J + d*K, [I, J, K] and subs(I = 0, J = 0, K = 0, q)."""
        if not isinstance(node, nodes.Additive | nodes.ListOf | nodes.SetOf | nodes.Call):
            return False
        found = [
            "".join(name for factor in _factors(item) if (name := self.free.get(factor)) in ("I", "J", "K"))
            for item in nodes.children(node)
        ]
        return [names for names in found if names] == ["I", "J", "K"]

    def _only_takes_apart(self) -> bool:
        calls = [call for call in self.parts if isinstance(call, nodes.Call)]
        selectors = {node: getattr(call.function, "name", "") for call in calls for node in self._selectors(call)}
        commands = {command for node, command in selectors.items() if self.free.get(node) in ("J", "K")}
        # coeff(q, I) beside coeff(q, J) leaves no doubt.
        if any(self.free.get(node) == "I" and command in commands for node, command in selectors.items()):
            return True
        others = {node for node, name in self.free.items() if name in ("J", "K")} - selectors.keys()
        return bool(commands) and others <= {node for part in self.parts for node in self._placed_as_units(part)}

    def _selectors(self, call: nodes.Call) -> Iterator[nodes.Node]:
        """The J of coeff(q, J), select(has, q, J), subs(J = 0, q) and subs(J = -J, q)."""
        command = getattr(call.function, "name", "")
        if command in _SELECTING or command in ("select", "remove", "selectremove", "map"):
            yield from _listed(call.arguments[command != "freeof" :])
        elif command == "member":
            yield from call.arguments[:1]
        elif command in _SUBSTITUTING:
            for item in _listed(call.arguments):
                if isinstance(item, nodes.Binary) and item.operator == "=":
                    new = item.right.operands if isinstance(item.right, nodes.Additive) else (item.right,)
                    if all(getattr(n, "value", None) == 0 or self.free.get(n) in ("I", "J", "K") for n in new):
                        yield from (item.left, *new)

    def _placed_as_units(self, node: nodes.Node) -> Sequence[nodes.Node]:
        """A unit is a term or a last factor, with no global unknown beside it."""
        if not isinstance(node, nodes.Additive | nodes.Multiplicative):
            return ()
        if isinstance(node, nodes.Additive):
            places = node.operands
        else:
            places = node.operands[-1:] if node.operators[-1] == "*" else ()
        if all(self.free.get(place) not in ("J", "K") for place in places):
            return ()
        called = {part.function for part in own_nodes(node.operands) if isinstance(part, nodes.Call)}
        names = {self.free.get(part) for part in own_nodes(node.operands) if part not in called}
        return places if names <= {None, "I", "J", "K"} else ()


def _factors(node: nodes.Node) -> Sequence[nodes.Node]:
    if isinstance(node, nodes.Binary) and node.operator == "=":
        return (node.left,)
    return node.operands if isinstance(node, nodes.Multiplicative) else (node,)


def _listed(items: Sequence[nodes.Node]) -> Iterator[nodes.Node]:
    for item in items:
        yield from item.items if isinstance(item, nodes.ListOf | nodes.SetOf) else (item,)
