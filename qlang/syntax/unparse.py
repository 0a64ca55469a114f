"""Syntax trees to text that parses back to the same tree."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from enum import Enum

from qlang.syntax import nodes, ranks
from qlang.syntax.nodes import Block, Node
from qlang.syntax.parser import parse
from qlang.syntax.ranks import ITEM, POSTFIX, STATEMENT
from qlang.syntax.source import ParseError, Source
from qlang.syntax.spelling import quote_name, quote_string


class _Layout(Enum):
    """A space on one line. Otherwise a new line, with the value as its change of indentation."""

    INDENT = 1
    NEXT = 0
    DEDENT = -1


class _Number(str):
    """Text that a unit may follow directly."""


# A node comes with the loosest rank that can stand in its place without parentheses.
_Piece = str | _Layout | tuple[Node, int]

_TIGHT = frozenset({"^", "::", "||"})
_MERGING = frozenset({"++", "--", "!!", "<>"})


def unparse(node: Node, indent: bool = False) -> str:
    """The text of the node: one line or, with `indent`, a line for each statement."""
    output: list[str] = []
    depth = 0
    work: list[_Piece] = [(node, STATEMENT)]
    while work:
        piece = work.pop()
        if isinstance(piece, _Layout):
            depth += piece.value
            output.append("\n" + "    " * depth if indent else " ")
        elif isinstance(piece, str):
            if output and output[-1][-1:] + piece[:1] in _MERGING:
                output.append(" ")
            output.append(piece)
        elif isinstance(piece[0], nodes.UnitLiteral):
            if len(output) > 1 and output[-1] == "*" and isinstance(output[-2], _Number):
                output[-1] = piece[0].name
            else:
                output.append(f"(1{piece[0].name})")
        else:
            pieces = _pieces(piece[0])
            work += reversed(["(", *pieces, ")"] if _needs_parentheses(*piece) else pieces)
    return "".join(output).rstrip("\n")


def _needs_parentheses(node: Node, loosest: int) -> bool:
    if loosest == STATEMENT:
        return False
    if not isinstance(node, nodes.Embedded):
        return ranks.rank(node) < loosest
    try:
        statements = parse(Source(f" {node.text}"))
    except ParseError:
        return True
    return len(statements) != 1 or ranks.rank(statements[0].statement) < loosest


def _joined(groups: Iterable[list[_Piece]], *separator: _Piece) -> list[_Piece]:
    pieces: list[_Piece] = []
    for position, group in enumerate(groups):
        pieces += [*separator, *group] if position else group
    return pieces


def _commas(items: Iterable[Node], loosest: int = ITEM) -> list[_Piece]:
    return _joined(([(item, loosest)] for item in items), ", ")


def _arguments(items: Block) -> list[_Piece]:
    alone = len(items) == 1 and not isinstance(items[0], nodes.Sequence | nodes.Embedded)
    return _joined(([(item, STATEMENT if alone or isinstance(item, nodes.Range) else ITEM)] for item in items), ", ")


def _guarded(items: Block) -> list[_Piece]:
    """Items of `<...>` or `use`, which a bare `>` or `in` would end."""

    def loosest(item: Node) -> int:
        return ITEM if isinstance(item, nodes.Binary) and item.operator == "=" else ranks.RANGE

    return _joined(([(item, loosest(item))] for item in items), ", ")


def _optional(word: str, node: Node | None, loosest: int = ITEM) -> list[_Piece]:
    return [] if node is None else [word, (node, loosest)]


def _pieces(node: Node) -> list[_Piece]:
    match node:
        case nodes.Name():
            return [quote_name(node.name)]
        case nodes.Integer():
            # Decimal, unlike str, has no limit on the number of digits.
            return [_Number(Decimal(node.value))]
        case nodes.Decimal():
            return [_Number(node.text)]
        case nodes.String():
            return [quote_string(node.value)]
        case nodes.GlobalName():
            return [":-" + quote_name(node.name)]
        case nodes.Member():
            return [(node.module, POSTFIX), ":-" + quote_name(node.name)]
        case nodes.Ditto():
            return ["%" * node.depth]
        case nodes.Embedded():
            return [node.text]
        case nodes.Sequence():
            return _commas(node.items) or ["()"]
        case nodes.ListOf():
            return ["[", *_arguments(node.items), "]"]
        case nodes.SetOf():
            return ["{", *_arguments(node.items), "}"]
        case nodes.Angle():
            return ["<", *_joined(map(_guarded, node.groups), " | " if node.separator == "|" else "; "), ">"]
        case nodes.Quote():
            return ["'", (node.body, ranks.ASSUMING), "'"]
        case nodes.Call():
            return [(node.function, POSTFIX), "(", *_arguments(node.arguments), ")"]
        case nodes.Index():
            return [(node.base, POSTFIX), "[", *_arguments(node.indices), "]"]
        case nodes.ElementwiseFunction():
            return [(node.function, POSTFIX), "~"]
        case nodes.Additive():
            return _sum(node)
        case nodes.Multiplicative():
            return _product(node)
        case nodes.Binary():
            return _infix(node.operator, node.operator, node.left, node.right)
        case nodes.Unary():
            return _unary(node.operator, node.operator, node.operand)
        case nodes.Elementwise():
            text = node.operator + (" ~" if node.operator[0] == "&" else "~")
            if len(node.operands) == 1:
                return _unary(node.operator, text, node.operands[0])
            return _infix(node.operator, text, *node.operands)
        case nodes.Range():
            low: list[_Piece] = [] if node.low is None else [(node.low, ranks.SUM), " "]
            return [*low, "..", *_optional(" ", node.high, ranks.SUM)]
        case nodes.Increment():
            pieces: list[_Piece] = ["++" if node.step > 0 else "--", (node.target, ranks.TYPED)]
            return pieces if node.prefix else pieces[::-1]
    return _statement(node)


def _infix(operator: str, text: str, left: Node, right: Node) -> list[_Piece]:
    left_rank, right_rank = ranks.operand_ranks(operator)
    return [(left, left_rank), text if text in _TIGHT else f" {text} ", (right, right_rank)]


def _unary(operator: str, text: str, operand: Node) -> list[_Piece]:
    own = ranks.unary_rank(operator)
    if own == ranks.FACTORIAL:
        return [(operand, own), text]
    return [text + " ", (operand, own + (own in (ranks.SUM, ranks.REPETITION)))]


def _sum(node: nodes.Additive) -> list[_Piece]:
    first = node.operands[0]
    pieces: list[_Piece] = [node.signs[0], (first, ranks.PRODUCT)]
    if node.signs[0] == "+" and len(node.operands) > 1:
        pieces = [(first, ranks.SUM + isinstance(first, nodes.Additive))]
    for sign, operand in zip(node.signs[1:], node.operands[1:], strict=True):
        pieces += [f" {sign} ", (operand, ranks.PRODUCT)]
    return pieces


def _product(node: nodes.Multiplicative) -> list[_Piece]:
    first = node.operands[0]
    pieces: list[_Piece] = [(first, ranks.PRODUCT + isinstance(first, nodes.Multiplicative))]
    for operator, operand in zip(node.operators[1:], node.operands[1:], strict=True):
        if isinstance(operand, nodes.UnitLiteral):
            # The unit of `x*-2i` or `x^-2i` must still touch its number.
            match pieces[-1]:
                case (nodes.Additive(operands=(nodes.Integer() | nodes.Decimal(),)) as signed, ranks.POWER):
                    pieces[-1] = (signed, STATEMENT)
                case (nodes.Binary(operator="^", right=nodes.Additive(operands=(number,))) as power, _) if isinstance(
                    number, nodes.Integer | nodes.Decimal
                ):
                    pieces[-1:] = [(power.left, ranks.FACTORIAL), "^", (power.right, STATEMENT)]
        pieces += [operator, (operand, ranks.POWER)]
    return pieces


def _lines(lines: list[list[_Piece]]) -> list[_Piece]:
    if not lines:
        return [_Layout.NEXT]
    return [_Layout.INDENT, *_joined(lines, ";", _Layout.NEXT), _Layout.DEDENT]


def _block(body: Block) -> list[_Piece]:
    return _lines([[(statement, STATEMENT)] for statement in body])


def _statement(node: Node) -> list[_Piece]:
    match node:
        case nodes.TopLevel():
            ending = "" if isinstance(node.statement, nodes.Help) else ";" if node.shown else ":"
            return [(node.statement, STATEMENT), ending]
        case nodes.Assignment():
            return [*(_commas(node.targets) or ["()"]), " := ", (node.value, ranks.ASSUMING)]
        case nodes.CompoundAssignment():
            return [(node.target, ranks.SEQUENCE), f" {node.operator}= ", (node.value, ranks.ASSUMING)]
        case nodes.If():
            branches = _joined(([(branch, STATEMENT)] for branch in node.branches), "elif ")
            otherwise = [] if node.otherwise is None else ["else", *_block(node.otherwise)]
            return ["if ", *branches, *otherwise, "end if"]
        case nodes.Branch():
            return [(node.condition, ranks.ASSUMING), " then", *_block(node.body)]
        case nodes.Loop():
            return _loop(node)
        case nodes.Jump():
            target = quote_name(node.loop) if isinstance(node.loop, str) else str(node.loop)
            return [node.keyword if node.loop == 1 else f"{node.keyword} {target}", *_optional(" if ", node.condition)]
        case nodes.Return():
            return ["return", *_optional(" ", node.value, ranks.ASSUMING)]
        case nodes.Raise():
            return ["error " if node.arguments else "error", *_commas(node.arguments)]
        case nodes.Try():
            final = [] if node.final is None else ["finally", *_block(node.final)]
            return ["try", *_block(node.body), *((catch, STATEMENT) for catch in node.catches), *final, "end try"]
        case nodes.Catch():
            return ["catch " if node.prefixes else "catch", *_commas(node.prefixes), ":", *_block(node.body)]
        case nodes.Use():
            return ["use ", *_guarded(node.bindings), " in", *_block(node.body), "end use"]
        case nodes.Read():
            return ["read ", (node.file, ITEM)]
        case nodes.Save():
            return ["save ", *_commas(node.arguments)]
        case nodes.Quit():
            return ["quit"] if node.status is None else ["quit(", (node.status, STATEMENT), ")"]
        case nodes.Help():
            return ["?" * node.depth + (" " if node.topic.startswith("?") else "") + node.topic + "\n"]
        case nodes.Declaration():
            return [node.keyword + " ", *_commas(node.variables, STATEMENT)]
        case nodes.Variable():
            return [quote_name(node.name), *_type_and_value(node)]
        case nodes.KeywordParameter():
            names = ", ".join(map(quote_name, (node.variable.name, *node.aliases)))
            return [f"[{names}]" if node.aliases else names, *_type_and_value(node.variable)]
        case nodes.Procedure():
            return _procedure(node)
        case nodes.Module():
            head = "module()" if node.name is None else f"module {quote_name(node.name)}()"
            return [head, *_definition(node), "end module"]
    raise TypeError(f"cannot write a {type(node).__name__} node")


def _loop(node: nodes.Loop) -> list[_Piece]:
    counters: list[_Piece] = ["for ", *_commas(node.variables, ranks.TYPED)]
    clauses: list[list[_Piece]] = [
        counters if node.variables else [],
        _optional("in ", node.container),
        _optional("from ", node.start),
        _optional("by ", node.step),
        _optional("to ", node.stop),
        _optional("while ", node.while_condition),
        ["do", *_block(node.body), *(_optional("until ", node.until_condition) or ["end do"])],
    ]
    return _joined(filter(None, clauses), " ")


def _type_and_value(variable: nodes.Variable) -> list[_Piece]:
    return [*_optional("::", variable.type, POSTFIX), *_optional(" := ", variable.value)]


def _procedure(node: nodes.Procedure) -> list[_Piece]:
    groups: list[list[_Piece]] = [
        _commas(node.parameters, STATEMENT),
        ["{", *_commas(node.keywords, STATEMENT), "}"] if node.keywords else [],
        ["$"] if node.closed else [],
    ]
    head: list[_Piece] = ["(", *_joined(filter(None, groups), ", "), ")"]
    head += _optional("::", node.return_type, POSTFIX)
    if not ranks.is_arrow(node):
        return ["proc", *head, "" if node.return_type is None else ";", *_definition(node), "end proc"]
    if len(head) == 3 and node.parameters and node.parameters[0].type is node.parameters[0].value is None:
        head = head[1:2]
    *declarations, value = node.body
    body: list[list[_Piece]] = [[(declaration, STATEMENT)] for declaration in declarations]
    body.append([(value, STATEMENT if isinstance(value, nodes.If) else ITEM)])
    return [*head, " -> ", *_joined(body, "; ")]


def _definition(node: nodes.Definition) -> list[_Piece]:
    lines: list[list[_Piece]] = [[(statement, STATEMENT)] for statement in node.body]
    start = next((at for at, line in enumerate(node.body) if not isinstance(line, nodes.Declaration)), len(lines))
    clauses = (("option ", node.options), ("description ", node.description), ("uses ", node.uses))
    lines[start:start] = [[word, *_commas(items)] for word, items in clauses if items]
    return _lines(lines)
