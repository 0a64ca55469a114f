"""The syntax tree. Parentheses leave no node, and any expression may stand as a statement."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

from qlang.syntax.source import Span

_Class = TypeVar("_Class")


@dataclass_transform(eq_default=False)
def _node(cls: type[_Class]) -> type[_Class]:
    # Each generated method costs start-up time, so only __init__ is generated.
    return dataclass(eq=False, repr=False)(cls)


@_node
class Node:
    """The base of all nodes. They compare and hash by identity."""

    span: Span


Block = tuple[Node, ...]


@_node
class Integer(Node):
    """An integer literal. A minus sign before it is an `Additive`."""

    value: int


@_node
class Decimal(Node):
    """A float literal, as text that Python's `decimal` module reads."""

    text: str


@_node
class String(Node):
    """A string literal, with its escapes resolved and adjacent literals joined."""

    value: str


@_node
class Name(Node):
    """A name, without its backquotes."""

    name: str


@_node
class GlobalName(Node):
    """`:-name`."""

    name: str


@_node
class Member(Node):
    """`module:-name`."""

    module: Node
    name: str


@_node
class UnitLiteral(Node):
    """The `i`, `j` or `k` of `2i`, which no binding can hide."""

    name: str


@_node
class Ditto(Node):
    """`%`, `%%` or `%%%`."""

    depth: int


@_node
class Embedded(Node):
    """A run-time value put into a tree, with the text that stands for it. The parser makes none."""

    value: object
    text: str


@_node
class Sequence(Node):
    """`a, b, c`, or `()` when there are no items."""

    items: tuple[Node, ...]


@_node
class ListOf(Node):
    """`[a, b]`."""

    items: tuple[Node, ...]


@_node
class SetOf(Node):
    """`{a, b}`."""

    items: tuple[Node, ...]


@_node
class Angle(Node):
    """`<a, b; c, d>` has the separator `;`, and `<a, b | c, d>` has `|`. `<a, b>` is one group, with `,`."""

    separator: str
    groups: tuple[tuple[Node, ...], ...]


@_node
class Quote(Node):
    """`'body'`, which delays evaluation."""

    body: Node


@_node
class Call(Node):
    """`function(arguments)`."""

    function: Node
    arguments: tuple[Node, ...]


@_node
class Index(Node):
    """`base[indices]`."""

    base: Node
    indices: tuple[Node, ...]


@_node
class Additive(Node):
    """`a + b - c`, flat so that long sums need no deep recursion. `-a` is a single signed operand."""

    signs: tuple[str, ...]
    operands: tuple[Node, ...]


@_node
class Multiplicative(Node):
    """`a * b / c`, flat. There is one operator for each operand, and the first is `*`."""

    operators: tuple[str, ...]
    operands: tuple[Node, ...]


@_node
class Binary(Node):
    """Any other infix operator, as typed, except that `**` is `^`."""

    operator: str
    left: Node
    right: Node


@_node
class Unary(Node):
    """Prefix `not`, `$` or `&name`, or postfix `!` or `!!`."""

    operator: str
    operand: Node


@_node
class Elementwise(Node):
    """`a +~ b` has two operands and `-~ a` has one; `operator` lacks the tilde."""

    operator: str
    operands: tuple[Node, ...]


@_node
class ElementwiseFunction(Node):
    """The `f~` of `f~(x)`."""

    function: Node


@_node
class Range(Node):
    """`low .. high`. An end that is left out is None."""

    low: Node | None
    high: Node | None


@_node
class Assignment(Node):
    """`a, b := value`. A target may be `name::type`."""

    targets: tuple[Node, ...]
    value: Node


@_node
class CompoundAssignment(Node):
    """`a += b` has the operator `+`, and `a ,= b` has `,`."""

    operator: str
    target: Node
    value: Node


@_node
class Increment(Node):
    """`++a`, `a++`, `--a` or `a--`."""

    target: Node
    step: int
    prefix: bool


@_node
class Branch(Node):
    """The `if` part of a conditional, or one `elif` part."""

    condition: Node
    body: Block


@_node
class If(Node):
    """A conditional. `otherwise` is None if it has no `else`."""

    branches: tuple[Branch, ...]
    otherwise: Block | None


@_node
class Loop(Node):
    """Every form of loop. `for index, item in container` has two variables."""

    variables: tuple[Node, ...]
    start: Node | None
    step: Node | None
    stop: Node | None
    container: Node | None
    while_condition: Node | None
    body: Block
    until_condition: Node | None


@_node
class Jump(Node):
    """`break` or `next`, out of the loop with this variable or this many loops up."""

    keyword: str
    loop: str | int
    condition: Node | None


@_node
class Return(Node):
    """`return`, whose value is None if it stands alone."""

    value: Node | None


@_node
class Raise(Node):
    """The `error` statement."""

    arguments: tuple[Node, ...]


@_node
class Catch(Node):
    """With no prefixes it catches everything."""

    prefixes: tuple[Node, ...]
    body: Block


@_node
class Try(Node):
    """`try ... end try`. `final` is None if it has no `finally`."""

    body: Block
    catches: tuple[Catch, ...]
    final: Block | None


@_node
class Use(Node):
    """`use bindings in ... end use`. A binding is a package or an equation."""

    bindings: tuple[Node, ...]
    body: Block


@_node
class Read(Node):
    """`read file`."""

    file: Node


@_node
class Save(Node):
    """The names, then the file."""

    arguments: tuple[Node, ...]


@_node
class Quit(Node):
    """`quit`, `done` or `stop`."""

    status: Node | None


@_node
class Help(Node):
    """`?topic` has depth 1, and `??word` has depth 2."""

    topic: str
    depth: int


@_node
class Variable(Node):
    """`name::type := value` in a parameter list or a declaration."""

    name: str
    type: Node | None
    value: Node | None


@_node
class KeywordParameter(Node):
    """An item of `{...}` in a parameter list; `[colour, color] := 1` has an alias."""

    variable: Variable
    aliases: tuple[str, ...]


@_node
class Declaration(Node):
    """`local`, `global` or `export`. It is a statement, so that initial values are set in order."""

    keyword: str
    variables: tuple[Variable, ...]


@_node
class Definition(Node):
    """What procedures and modules share."""

    options: tuple[Node, ...]
    description: tuple[Node, ...]
    uses: tuple[Node, ...]
    body: Block


@_node
class Procedure(Definition):
    """`proc`, or an arrow. `closed` is the `$` that ends a parameter list."""

    parameters: tuple[Variable, ...]
    keywords: tuple[KeywordParameter, ...]
    closed: bool
    return_type: Node | None
    arrow: bool


@_node
class Module(Definition):
    """`module() ... end module`, or the statement `module name() ... end module`."""

    name: str | None


@_node
class TopLevel(Node):
    """A statement of a file. It is `shown` unless a colon ends it."""

    statement: Node
    shown: bool


def children(node: Node) -> Iterator[Node]:
    """The nodes directly below this one, in the order of its fields."""
    # Not vars(node), which would give each node a dictionary of its own.
    fields: tuple[str, ...] = node.__match_args__
    for field in fields[1:]:
        if isinstance(value := getattr(node, field), Node):
            yield value
        elif type(value) is tuple:
            yield from _nodes_in(value)


def _nodes_in(value: object) -> Iterator[Node]:
    if isinstance(value, Node):
        yield value
    elif isinstance(value, tuple):
        for item in value:
            yield from _nodes_in(item)
