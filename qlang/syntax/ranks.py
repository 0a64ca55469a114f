"""How tightly each kind of node binds, loosest first. It mirrors the rules of the grammar."""

from qlang.syntax import nodes
from qlang.syntax.nodes import Node

(
    STATEMENT,
    ASSUMING,
    SEQUENCE,
    ITEM,
    IMPLIES,
    XOR,
    OR,
    AND,
    NOT,
    REPETITION,
    RELATION,
    RANGE,
    SUM,
    PRODUCT,
    POWER,
    FACTORIAL,
    DOUBLE_NEUTRAL,
    NEUTRAL,
    PREFIXED,
    TYPED,
    POSTFIX,
    ATOM,
) = range(22)

_INFIX = {
    "assuming": ASSUMING,
    "implies": IMPLIES,
    "xor": XOR,
    "or": OR,
    "and": AND,
    "$": REPETITION,
    **dict.fromkeys(("=", "<>", "<", "<=", ">", ">=", "in"), RELATION),
    **dict.fromkeys(("+", "-", "union", "minus", "mod"), SUM),
    **dict.fromkeys(("*", "/", ".", "&*", "@", "intersect"), PRODUCT),
    "subset": RANGE,
    "^": POWER,
    "@@": POWER,
    "::": TYPED,
    "||": POSTFIX,
}
_UNARY = {"not": NOT, "$": REPETITION, "+": SUM, "-": SUM, "!": FACTORIAL, "!!": FACTORIAL}
_UNCHAINED = frozenset({IMPLIES, REPETITION, RELATION, RANGE, POWER, DOUBLE_NEUTRAL})

_BY_CLASS: dict[type[Node], int] = {
    **dict.fromkeys((nodes.Name, nodes.GlobalName, nodes.String, nodes.UnitLiteral, nodes.Ditto), ATOM),
    **dict.fromkeys((nodes.ListOf, nodes.SetOf, nodes.Angle, nodes.Quote, nodes.Module), ATOM),
    **dict.fromkeys((nodes.Call, nodes.Index, nodes.Member, nodes.ElementwiseFunction), POSTFIX),
    nodes.Additive: SUM,
    nodes.Multiplicative: PRODUCT,
    nodes.Increment: PREFIXED,
}


def infix_rank(operator: str) -> int:
    """An operator that is not in the table is taken as a neutral one, such as `&x` or `&&x`."""
    return _INFIX.get(operator, DOUBLE_NEUTRAL if operator.startswith("&&") else NEUTRAL)


def operand_ranks(operator: str) -> tuple[int, int]:
    """The loosest ranks that can stand to the left and to the right of an infix operator."""
    own = infix_rank(operator)
    return own + (own in _UNCHAINED), own + (own != DOUBLE_NEUTRAL)


def unary_rank(operator: str) -> int:
    """For a prefix or postfix operator. One that is not in the table is taken as neutral."""
    return _UNARY.get(operator, PREFIXED)


def is_arrow(procedure: nodes.Procedure) -> bool:
    """Whether the procedure is an arrow and has nothing that only `proc` can say."""
    match procedure.body:
        case (_,) | (nodes.Declaration(keyword="local"), _):
            return procedure.arrow and not (procedure.options or procedure.description or procedure.uses)
    return False


def rank(node: Node) -> int:
    """How tightly the node's text binds. It needs parentheses wherever a higher rank is required."""
    if known := _BY_CLASS.get(type(node)):
        return known
    match node:
        case nodes.Integer(value=value):
            return SUM if value < 0 else ATOM
        case nodes.Decimal(text=text):
            return SUM if text.startswith("-") else ATOM
        case nodes.Binary(operator=operator) | nodes.Elementwise(operator=operator, operands=(_, _)):
            return infix_rank(operator)
        case nodes.Unary(operator=operator) | nodes.Elementwise(operator=operator):
            return unary_rank(operator)
        case nodes.Sequence(items=items):
            return SEQUENCE if items else ATOM
        case nodes.Range(high=high):
            # An open end could swallow what follows, so it stands bare only in a list of arguments.
            return STATEMENT if high is None else RANGE
        case nodes.Procedure():
            return ITEM if is_arrow(node) else ATOM
    return STATEMENT
