"""The grammar's builders for declarations, procedures, arrows and modules."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from qlang.syntax import nodes
from qlang.syntax.nodes import Block, KeywordParameter, Node, Variable
from qlang.syntax.source import ParseError, Span
from qlang.syntax.tokens import Token

# The token is the `$` that ends a parameter list.
_Parameter = Variable | Token | list[KeywordParameter]


class _Clause(NamedTuple):
    keyword: str
    items: list[Node]


class _Group(NamedTuple):
    """The `(a, b) := value` of a declaration."""

    span: Span
    variables: list[Variable]
    value: Node | None


def variable(span: Span, name: Token, _: Token | None, declared: Node | None, value: Node | None) -> Variable:
    return Variable(span, name.text, declared, value)


def declared_group(span: Span, variables: list[Variable], value: Node | None) -> _Group:
    return _Group(span, variables, value)


def declared_module(span: Span, named: nodes.Module) -> Variable:
    """`local module M() ...` is `local M := module() ...`."""
    if named.name is None:
        raise ParseError("a declared module needs a name", span, "write `local module M() ... end module`")
    return Variable(span, named.name, None, replace(named, name=None))


def local_declaration(span: Span, declared: list[Variable | _Group]) -> list[Node]:
    return _declarations(span, "local", declared)


def declaration(span: Span, scope: Token, declared: list[Variable | _Group]) -> list[Node]:
    return _declarations(span, scope.text, declared)


def _declarations(span: Span, scope: str, declared: list[Variable | _Group]) -> list[Node]:
    """`local (a, b) := value` is two statements: `local a, b` and `a, b := value`."""
    statements: list[Node] = []
    variables: list[Variable] = []
    for entry in declared:
        variables += [entry] if isinstance(entry, Variable) else entry.variables
        if isinstance(entry, _Group) and entry.value is not None:
            targets = tuple(nodes.Name(target.span, target.name) for target in entry.variables)
            statements.append(nodes.Declaration(span, scope, tuple(variables)))
            statements.append(nodes.Assignment(entry.span, targets, entry.value))
            variables = []
    if variables:
        statements.append(nodes.Declaration(span, scope, tuple(variables)))
    return statements


def clause(span: Span, word: Token, items: list[Node] | None) -> _Clause:
    return _Clause("option" if word.text == "options" else word.text, items or [])


def _sections(members: list[Node | _Clause]) -> tuple[Block, Block, Block, Block]:
    """The options, description, uses and body."""
    found: dict[str, list[Node]] = {"option": [], "description": [], "uses": []}
    body = []
    for member in members:
        if isinstance(member, _Clause):
            found[member.keyword] += member.items
        else:
            body.append(member)
    return tuple(found["option"]), tuple(found["description"]), tuple(found["uses"]), tuple(body)


def _signature(parameters: list[_Parameter]) -> tuple[tuple[Variable, ...], tuple[KeywordParameter, ...], bool]:
    positional: list[Variable] = []
    keywords: list[KeywordParameter] = []
    closed = False
    for parameter in parameters:
        if isinstance(parameter, Variable):
            positional.append(parameter)
        elif isinstance(parameter, list):
            keywords += parameter
        elif parameter is parameters[-1]:
            closed = True
        else:
            raise ParseError("`$` must come last in a parameter list", parameter.span)
    seen = set()
    for entry in (*positional, *(option.variable for option in keywords)):
        if entry.name in seen:
            raise ParseError(f"the parameter `{entry.name}` is listed twice", entry.span)
        seen.add(entry.name)
    return tuple(positional), tuple(keywords), closed


def keyword(
    span: Span, spellings: list[Token], _: Token | None, declared: Node | None, value: Node | None
) -> KeywordParameter:
    name, *aliases = (token.text for token in spellings)
    return KeywordParameter(span, Variable(span, name, declared, value), tuple(aliases))


def keyword_group(span: Span, keywords: list[KeywordParameter] | None) -> list[KeywordParameter]:
    return keywords or []


def procedure(
    span: Span, parameters: list[_Parameter] | None, return_type: Node | None, members: list[Node | _Clause]
) -> Node:
    return nodes.Procedure(span, *_sections(members), *_signature(parameters or []), return_type, False)


def module(span: Span, name: Token | None, members: list[Node | _Clause]) -> Node:
    return nodes.Module(span, *_sections(members), None if name is None else name.text)


def arrow_locals(span: Span, variables: list[Variable], value: Node) -> list[Node]:
    return [nodes.Declaration(span, "local", tuple(variables)), value]


def arrow(span: Span, head: Node, body: list[Node]) -> Node:
    """An arrow's parameters are parsed as an expression, because nothing marks them until the `->` is reached."""
    return_type = None
    match head:
        case nodes.Binary(operator="=", left=nodes.Name() | nodes.Quote() | nodes.GlobalName() as option):
            # In `key = x -> ...` an equation cannot be meant as the parameter.
            return nodes.Binary(span, "=", option, arrow(span, head.right, body))
        case nodes.Binary(operator="::", left=left, right=right) if left.span.start > head.span.start:
            head, return_type = left, right
    parameters = [_parameter(item) for item in _entries(head)]
    return nodes.Procedure(span, (), (), (), tuple(body), *_signature(parameters), return_type, True)


def closed_arrow(span: Span, items: list[Node] | None, marker: Token, body: list[Node]) -> Node:
    parameters = [*map(_parameter, items or ()), marker]
    return nodes.Procedure(span, (), (), (), tuple(body), *_signature(parameters), None, True)


def _entries(head: Node) -> list[Node]:
    """Regroups `a, b := 1, c := 2`, which was read as `(a, b) := ((1, c) := 2)`, by its commas."""
    entries: list[Node] = []
    target: Node | None = None
    rest: Node | None = head
    while rest is not None:
        if isinstance(rest, nodes.Assignment) and rest.targets:
            items, rest = list(rest.targets), rest.value
        elif isinstance(rest, nodes.Sequence) and (rest.items or target is None):
            items, rest = list(rest.items), None
        else:
            items, rest = [rest], None
        if target is not None:
            items[0] = nodes.Assignment(target.span, (target,), items[0])
        target = None if rest is None else items.pop()
        entries += items
    return entries


def _parameter(item: Node) -> _Parameter:
    if not isinstance(item, nodes.SetOf):
        return _variable(item)
    entries = [entry for part in item.items for entry in _entries(part)]
    return [KeywordParameter(entry.span, _variable(entry), ()) for entry in entries]


def _variable(item: Node) -> Variable:
    target, value = item, None
    if isinstance(item, nodes.Assignment) and len(item.targets) == 1:
        target, value = item.targets[0], item.value
    match target:
        case nodes.Name(name=name):
            return Variable(item.span, name, None, value)
        case nodes.Binary(operator="::", left=nodes.Name(name=name), right=declared):
            return Variable(item.span, name, declared, value)
    hint = "write `x -> ...` or `(x, y) -> ...`, in parentheses if it is part of a larger expression"
    raise ParseError("the parameters before `->` must be names", target.span, hint)
