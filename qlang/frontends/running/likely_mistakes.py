"""Warnings for statements that are valid Maple, but very likely not what was meant. Each is given once."""

from __future__ import annotations

import re
from collections.abc import Iterator

from qlang.compiler.definitions import own_nodes
from qlang.frontends.running.changed_meanings import changed_meanings
from qlang.runtime.registry import GLOBAL_COMMANDS
from qlang.runtime.session import Session
from qlang.syntax import nodes
from qlang.syntax.unparse import unparse
from qlang.terms.values import symbol

# Not ki, which is a controller's integral gain.
_MEANT = {"pi": "Pi"} | {name: "*".join(name) for name in ("ij", "ji", "jk", "kj", "ik", "ijk")}
_SUSPECT_NAME = re.compile(rf"(?<![^\W\d])(?:{'|'.join(_MEANT)})\b")
_EQUALS = re.compile(r"(?<![:<>])=")
_TAKE_UNKNOWNS = frozenset(
    {"solve", "fsolve", "qsolve", "dsolve", "roots", "diff", "int", "limit", "series", "eval", "isolate", "collect"}
    | {"coeff", "degree", "plot", "plot3d", "seq", "add", "mul", "sum", "product", "unapply"}
)


class _Suspects:
    """Statements such as `x = 3` and `f(x) := x^2`, by name. They are mistakes if the name's value is then used."""

    def __init__(self) -> None:
        self.waiting: dict[str, nodes.Node] = {}
        self.mentioned: set[str] = set()


def warn_of_likely_mistakes(session: Session, item: nodes.TopLevel) -> None:
    """Call this before the statement runs. Its tree is walked only if its text gives cause."""
    suspects, statement, text = session.state(_Suspects), item.statement, item.span.text
    found = list(_uses_of_suspects(session, statement, suspects.waiting)) if suspects.waiting else []
    if _SUSPECT_NAME.search(text):
        found += _suspect_names(session, statement)
    if _EQUALS.search(text) and "%" not in text:
        found += _equations_without_effect(session, statement)
    found += changed_meanings(session, item)
    for name, message in found:
        if name not in suspects.mentioned:
            suspects.mentioned.add(name)
            session.host.warn("%1", message)
    if (defined := _seems_to_define(statement)) and _is_free(session, defined):
        suspects.waiting[defined] = statement


def _is_free(session: Session, name: str) -> bool:
    return symbol(name) not in session.globals and name not in session.bindings and name not in GLOBAL_COMMANDS


def _left_side(statement: nodes.Node) -> nodes.Node | None:
    if isinstance(statement, nodes.Binary) and statement.operator == "=":
        return statement.left
    if isinstance(statement, nodes.Assignment) and isinstance(statement.targets[0], nodes.Call):
        return statement.targets[0]
    return None


def _seems_to_define(statement: nodes.Node) -> str | None:
    left = _left_side(statement)
    if isinstance(left, nodes.Call) and left.arguments and all(isinstance(a, nodes.Name) for a in left.arguments):
        left = left.function
    return left.name if isinstance(left, nodes.Name) else None


def _shown(node: nodes.Node) -> str:
    text = unparse(node)
    return text if len(text) <= 40 else "..."


def _equation_message(name: str, equation: nodes.Binary) -> str:
    value = _shown(equation.right)
    return f"`{name} = {value}` on line {equation.span.line} is an equation; to assign, write {name} := {value}"


def _uses_of_suspects(
    session: Session, statement: nodes.Node, waiting: dict[str, nodes.Node]
) -> Iterator[tuple[str, str]]:
    parts = list(own_nodes([statement]))
    if waiting and any(isinstance(node, nodes.Ditto) for node in parts):
        # The equation itself is being used.
        waiting.popitem()
    for node in parts:
        # The name gets a value here, or is an unknown, as in solve(e, x) and plot(e, x = 0 .. 1).
        unknowns = node.targets if isinstance(node, nodes.Assignment) else ()
        unknowns = node.variables if isinstance(node, nodes.Loop) else unknowns
        if isinstance(node, nodes.Call) and isinstance(node.function, nodes.Name):
            unknowns = node.arguments[1:] if node.function.name in _TAKE_UNKNOWNS else ()
        for unknown in own_nodes(unknowns):
            if isinstance(unknown, nodes.Name):
                waiting.pop(unknown.name, None)
    for node in parts:
        head = node.function if isinstance(node, nodes.Call) else node
        if not isinstance(head, nodes.Name) or head.name not in waiting or node is _left_side(statement):
            continue
        name, suspect = head.name, waiting[head.name]
        left = _left_side(suspect)
        if not _is_free(session, name) and isinstance(suspect, nodes.Binary):
            del waiting[name]
        elif isinstance(left, nodes.Name) and isinstance(suspect, nodes.Binary):
            yield name, _equation_message(name, suspect)
            del waiting[name]
        elif isinstance(left, nodes.Call) and isinstance(node, nodes.Call) and unparse(node) != unparse(left):
            names = ", ".join(map(unparse, left.arguments))
            right = suspect.right if isinstance(suspect, nodes.Binary) else list(nodes.children(suspect))[-1]
            arrow = f"{names if len(left.arguments) == 1 else f'({names})'} -> {_shown(right)}"
            yield name, f"line {suspect.span.line} does not define {name} for other arguments; write {name} := {arrow}"
            del waiting[name]


def _suspect_names(session: Session, statement: nodes.Node) -> Iterator[tuple[str, str]]:
    parts = list(own_nodes([statement]))
    # A name that is assigned, indexed, called, or used as an index or a counter is the user's own.
    owned: list[nodes.Node] = []
    for node in parts:
        if isinstance(node, nodes.Assignment | nodes.Loop):
            owned += node.targets if isinstance(node, nodes.Assignment) else node.variables
        elif isinstance(node, nodes.Index | nodes.Call):
            owned += [node.function] if isinstance(node, nodes.Call) else [node.base, *node.indices]
        elif isinstance(node, nodes.Binary) and node.operator in ("=", "in"):
            owned.append(node.left)
    names = {node.name for node in parts if isinstance(node, nodes.Name)}
    for name in sorted(names & _MEANT.keys() - {node.name for node in owned if isinstance(node, nodes.Name)}):
        if _is_free(session, name):
            yield name, f"{name} is a name without a value; did you mean {_MEANT[name]}?"


def _equations_without_effect(session: Session, statement: nodes.Node) -> Iterator[tuple[str, str]]:
    """`a = 1` in a procedure, where it is neither shown nor returned, and `s = s + 1` where s has a value."""
    blocks: list[tuple[tuple[nodes.Node, ...], bool, bool]] = [((statement,), False, False)]
    while blocks:
        body, in_procedure, is_dropped = blocks.pop()
        for node in body:
            dropped = in_procedure and (is_dropped or node is not body[-1])
            inner = node.value if isinstance(node, nodes.Assignment) else node
            if isinstance(inner, nodes.Definition):
                blocks.append((inner.body, True, False))
            elif isinstance(node, nodes.Loop):
                blocks.append((node.body, in_procedure, dropped))
            elif isinstance(node, nodes.If):
                bodies = [*(branch.body for branch in node.branches), node.otherwise or ()]
                blocks += [(branch, in_procedure, dropped) for branch in bodies]
            elif isinstance(node, nodes.Binary) and node.operator == "=" and isinstance(node.left, nodes.Name):
                name = node.left.name
                updates = not in_procedure and symbol(name) in session.globals and _is_operand(name, node.right)
                if dropped or updates:
                    yield name, _equation_message(name, node)


def _is_operand(name: str, node: nodes.Node) -> bool:
    operands = node.operands if isinstance(node, nodes.Additive | nodes.Multiplicative) else ()
    return any(isinstance(operand, nodes.Name) and operand.name == name for operand in operands)
