"""The text of one cell of a delimited file as a value. It is data: no name is looked up and nothing is called."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import localcontext

from qlang.compiler.closures import LITERAL_RULES
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.syntax.parser import parse
from qlang.syntax.source import ParseError, Source
from qlang.syntax.spelling import GREEK_LETTERS
from qlang.syntax.typography import TO_PLAIN
from qlang.terms import arithmetic
from qlang.terms.numbers import current_digits
from qlang.terms.values import Indexed, Value, symbol

_VARIABLE = re.compile(rf"(?i:[^\W\d_]|{'|'.join(GREEK_LETTERS)})(?:_?[0-9]+)?")
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_DATE = re.compile(
    rf"""(?ix) [0-9]{{1,4}}([-/.])[0-9]{{1,2}}\1[0-9]{{1,4}}(?:[ T][0-9].*)? | [0-9]{{1,2}}:[0-9]{{2}}.*
    | [0-9]{{1,2}}[-/. ]+{_MONTH}(?:[-/., ]+[0-9]+)? | {_MONTH}[-/. ]+[0-9][0-9, ]*
    | 0[0-9][-/][0-9]+ | [0-9]+[-/]0[0-9] | [12][0-9]{{3}}-1[0-2]"""
)
_GROUPED = r"[-+]?[1-9][0-9]{{0,2}}(?:[{0}\s'][0-9]{{3}})+(?:[{1}][0-9]*)?"
_GROUPS = {".": re.compile(_GROUPED.format(",", ".")), ",": re.compile(_GROUPED.format(".", ","))}
_DECIMAL_MARK = re.compile(r"[.,](?=[0-9])")
_LITERAL = re.compile(r'`(?:[^`\\]|\\.)*`|"(?:[^"\\]|\\.)*"|\[[0-9, ]*\]')
_EXPECTED = "an entry is a number, a quaternion or a polynomial, such as 3/4, 1 - 2j or x^2 + k"


class NotAnEntry(Exception):
    """A cell that cannot be read. `reason` completes the sentence "the cell ...", and `fix` is the hint."""

    def __init__(self, reason: str, fix: str = _EXPECTED) -> None:
        self.reason, self.fix = reason, fix


def is_variable(word: str) -> bool:
    """Whether a word without backquotes is a variable. A long one is more likely a label or a missing value."""
    return _VARIABLE.fullmatch(word) is not None


def without_text_marks(cell: str) -> str:
    """Without the marks that keep a spreadsheet from changing a cell: '3/4 and ="3/4"."""
    cell = cell.strip().removeprefix("'")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def decimal_marks(cell: str) -> list[tuple[str, bool]]:
    """Each point or comma before a digit, and whether it could as well separate thousands."""
    if _DATE.fullmatch(cell) or re.search(r"[^\W\d]{3}", _LITERAL.sub("", cell).replace("sqrt", "")):
        return []
    is_grouped = any(groups.fullmatch(cell.translate(TO_PLAIN)) for groups in _GROUPS.values())
    return [(match[0], is_grouped) for match in _DECIMAL_MARK.finditer(_LITERAL.sub("", cell))]


def _outside_literals(pattern: str, replacement: str, cell: str) -> str:
    return re.sub(f"({_LITERAL.pattern})|{pattern}", lambda match: match[1] or replacement, cell)


class CellReader:
    """Thousands separators are read only if the user named the `decimal` mark."""

    def __init__(self, units: Mapping[str, Value], decimal: str = ".", allows_groups: bool = False) -> None:
        self._units, self._decimal, self._allows_groups = units, decimal, allows_groups

    def value(self, cell: str) -> Value:
        if cell.isascii() and cell.isdecimal() and len(cell) < 100 and cell[0] != "0":
            return int(cell)
        text = self._as_code(cell)
        try:
            (statement,) = parse(Source(text))
            with localcontext() as context:
                # A float keeps all the digits that the file has.
                lengths = [len(run.replace(".", "").lstrip("0")) for run in re.findall(r"[0-9]*\.?[0-9]*", text)]
                context.prec = max(current_digits(), *lengths)
                node = statement.statement
                return node.value if isinstance(node, nodes.String) else self._built(node)
        except (ParseError, ValueError):
            raise NotAnEntry("is not an entry") from None
        except ZeroDivisionError:
            raise NotAnEntry("divides by zero") from None
        except ArithmeticError:
            raise NotAnEntry("is out of range") from None
        except QlangError as error:
            raise NotAnEntry("has no value" + ("" if error.values else f": {error.message}")) from None

    def _as_code(self, cell: str) -> str:
        bare = _LITERAL.sub("x", cell).translate(TO_PLAIN)
        if _DATE.fullmatch(bare):
            fix = "a spreadsheet turns 3/4 into a date: format the cells as text, and type the entry again"
            raise NotAnEntry("looks like a date or a time", fix)
        if re.fullmatch(r"\([0-9.,]+\)|[0-9.,]+-", bare):
            raise NotAnEntry("may be a negative amount", "write a negative number with the minus sign first")
        if re.fullmatch(r"0[0-9]{2}(?:\.[0-9]*)?", bare):
            raise NotAnEntry("looks like the end of a number such as 1,000", "remove the separator or the zeros")
        if self._allows_groups and _GROUPS[self._decimal].fullmatch(bare):
            return re.sub(rf"[^-+0-9{self._decimal}]", "", bare).replace(",", ".")
        for mark, groups in _GROUPS.items():
            if groups.fullmatch(bare) and not re.fullmatch(rf"[-+]?[0-9]+[{self._decimal}][0-9]+", bare):
                fix = f'if it is one, decimal = "{mark}" reads it; or save the numbers without separators'
                raise NotAnEntry("seems to have a thousands separator", fix)
        if re.search(r"[0-9]?\.[0-9]" if self._decimal == "," else r"[0-9],[0-9]", bare):
            raise NotAnEntry(f'does not have the decimal mark "{self._decimal}"', "use one mark in the whole file")
        # Comments, directives and statements are no part of an entry.
        if re.search(r"[#$;:?\\\n]|\(\*", bare):
            raise NotAnEntry("is not an entry")
        cell = _outside_literals(r"(?<=[0-9])\s+(?=[ijkIJK]\b)", "", cell)
        return _outside_literals(r",(?=[0-9])", ".", cell) if self._decimal == "," else cell

    def _built(self, node: nodes.Node) -> Value:
        match node:
            case nodes.Integer() | nodes.Decimal() | nodes.UnitLiteral():
                return LITERAL_RULES[type(node)](node)
            case nodes.Name() if node.span.text.startswith("`") or is_variable(node.name):
                is_quoted = node.span.text.startswith("`")
                return symbol(node.name) if is_quoted else self._units.get(node.name, symbol(node.name))
            case nodes.Index(base=nodes.Name()) if all(isinstance(index, nodes.Integer) for index in node.indices):
                return Indexed(self._built(node.base), tuple(map(self._built, node.indices)))
            case nodes.Additive():
                terms = zip(node.signs, map(self._built, node.operands), strict=True)
                return arithmetic.add_all([arithmetic.negate(term) if sign == "-" else term for sign, term in terms])
            case nodes.Multiplicative():
                product = self._built(node.operands[0])
                for operator, operand in zip(node.operators[1:], node.operands[1:], strict=True):
                    operation = arithmetic.multiply if operator == "*" else arithmetic.divide
                    product = operation(product, self._built(operand))
                return product
            case nodes.Binary(operator="^"):
                return arithmetic.power(self._built(node.left), self._built(node.right))
            case nodes.Call(function=nodes.Name(name="sqrt"), arguments=(argument,)):
                return arithmetic.square_root(self._built(argument))
            case nodes.Name():
                fix = f"{_EXPECTED}; a variable of several letters needs backquotes, and the option strings keeps text"
                raise NotAnEntry("has text in it", fix)
        raise NotAnEntry("is not an entry")
