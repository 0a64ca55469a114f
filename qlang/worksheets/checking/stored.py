"""Maple's stored results in the common form. This sees no session, so it cannot call or change anything."""

from __future__ import annotations

import decimal
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal

from qlang.support.errors import QlangError
from qlang.syntax.nodes import Assignment
from qlang.syntax.parser import parse_statements
from qlang.syntax.source import ParseError, Source
from qlang.terms import arithmetic
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import Array, Bounds, all_indices
from qlang.terms.nonalgebraic import Equation, List, Logical, Range, Set, pair
from qlang.terms.numbers import exact_decimal
from qlang.terms.values import (
    NULL,
    Float,
    I,
    Indexed,
    Quoted,
    Value,
    flatten,
    inert,
    is_call,
    items_of,
    sequence,
    symbol,
)
from qlang.worksheets.checking import forms
from qlang.worksheets.checking.computed import written_value
from qlang.worksheets.checking.forms import NotComparableError, form
from qlang.worksheets.dotm import Block, Node, decode
from qlang.worksheets.errors import NotConvertedError, WorksheetError
from qlang.worksheets.layout import LEAVES, ROWS, Element, element_of, read_layout
from qlang.worksheets.math_input import linear_text
from qlang.worksheets.model import Stored

_PAIRS = {"/": "=", "0": "<>", "1": "<=", "2": "<", ";": "..", "'": "::"}
_LOGICAL = {"3": "and", "5": "or", "4": "not"}
_KINDS = ("Array", "Matrix", "Vector[column]", "Vector[row]")
_LAYOUTS = LEAVES | ROWS | {"mfrac", "msup", "msub", "msubsup", "msqrt", "mroot", "mfenced", "mtable", "mcomplete"}
_SPECIAL_PARAMETERS = {0: "nargs", -1: "args", -2: "procname"}
_UNREADABLE = (WorksheetError, NotConvertedError, NotComparableError, QlangError)
_FEWEST_HARDWARE_DIGITS = 10


def stored_values(outputs: Sequence[Stored], rtables: Mapping[str, str], digits: int) -> list[list[Value]]:
    """The readings of a cell's results. Raises NotComparableError if there is none.

    A Matrix is recorded twice: as it was when the file was saved, and as it was drawn when the cell ran.
    """
    readings: list[list[Value]] = []
    problems = []
    for as_drawn in (False, True):
        reader = _Reader(rtables, digits, as_drawn)
        try:
            readings.append(reader.results(outputs))
        except _UNREADABLE as error:
            problems.append(forms.reason_for(error))
        if not reader.met_reference:
            break
    if not readings:
        raise NotComparableError(problems[-1])
    return readings


def _parts(node: Node) -> Iterator[Node]:
    waiting, seen = [node], set()
    while waiting:
        if (node := waiting.pop()) not in seen:
            seen.add(node)
            yield node
            waiting += reversed(node.children) if node.tag != "%" else ()


def _items(node: Node) -> tuple[Node, ...]:
    return node.children if node.tag == "6" else () if node.tag == "G" else (node,)


def _spelling(node: Node) -> str:
    if node.tag in "_'":
        return _spelling(node.children[node.tag == "_"])
    if node.tag == "&":
        return f"{_spelling(node.children[0])}[{','.join(map(_spelling, _items(node.children[1])))}]"
    return str(node.data) if node.tag in '%"' else ""


def _name(spelling: str) -> Value:
    # Maple V wrote the ditto operators with double quotes.
    return symbol(spelling.rpartition(":-")[2] if spelling.strip('"') else "%" * len(spelling))


def _head(node: Node) -> str:
    return _spelling(node.children[0]) if node.tag in "-K" else ""


def _drawn_value(element: Element) -> Value:
    text = "" if element.is_blank else linear_text(element, []).strip()
    if not text or text.endswith(":="):
        return NULL
    statements = list(parse_statements(Source(text + ";"), []))
    if len(statements) != 1 or isinstance(statements[0], ParseError):
        raise NotComparableError("the stored result is only drawn, in a way that qlang does not read")
    node = statements[0].statement
    return written_value(node.value if isinstance(node, Assignment) else node)


def _tables_in(element: Element) -> list[Element]:
    return [element] if element.name == "mtable" else [t for child in element.children for t in _tables_in(child)]


class _Reader:
    def __init__(self, rtables: Mapping[str, str], digits: int, as_drawn: bool) -> None:
        self.rtables = rtables
        self.digits = digits
        self.as_drawn = as_drawn
        self.met_reference = False
        self.open_handles: set[str] = set()
        self.drawings: list[Node] = []
        self.drawn_tables: list[Element] = []
        # The procedures around the node that is being read.
        self.procedures: list[Node] = []

    def results(self, outputs: Sequence[Stored]) -> list[Value]:
        results, labels = [], {}
        for output in outputs:
            node = decode(output.text)
            node = node.children[0] if node.tag == "6" and len(node.children) == 1 else node
            with decimal.localcontext(prec=self.digits):
                value = self._result(node, output.layout)
            if node.tag == ">" and re.fullmatch(r"%\d+", name := _spelling(node.children[0])):
                labels[symbol(name)] = value
            else:
                results.append(value)
        for _ in labels:
            results = [substitute(result, labels) for result in results]
        return results

    def _result(self, node: Node, layout: str) -> Value:
        self.drawings, self.drawn_tables = [], []
        if self.as_drawn and layout:
            with suppress(WorksheetError):
                self.drawn_tables = _tables_in(read_layout(layout))
        if layout and _head(node) in _LAYOUTS and any(_head(part) == "mtable" for part in _parts(node)):
            # Only the layout on the screen tells a Vector from a Matrix of one row or column.
            self.met_reference = True
            if self.as_drawn:
                drawing = read_layout(layout)
                value = _drawn_value(
                    drawing.children[0] if drawing.name == "mcomplete" and drawing.children else drawing
                )
                return form("Vector[column]", *value.arguments) if is_call(value, "Vector") else value
        if _head(node) == "mprintslash" and len(lists := _items(node.children[1])) >= 2:
            self.drawings = [part for part in _parts(lists[0]) if part.tag == "X" or _head(part) == "RTABLE"]
            node = Node("6", lists[1].children)
        return self._widened(node)

    def _widened(self, node: Node) -> Value:
        """With a precision at which building the value rounds none of its floats."""
        mantissas = [part.children[0].data for part in _parts(node) if part.tag == "$"]
        longest = max([exact_decimal(m).adjusted() + 1 for m in mantissas if isinstance(m, int)], default=0)
        with decimal.localcontext(prec=max(longest, decimal.getcontext().prec, _FEWEST_HARDWARE_DIGITS)):
            return self.value(node)

    def all(self, nodes: Sequence[Node]) -> tuple[Value, ...]:
        return flatten(map(self.value, nodes))

    def value(self, node: Node) -> Value:
        tag, children = node.tag, node.children
        if tag in '"Q':
            return node.data
        if tag == "%":
            return I if node.data == "I" else _name(str(node.data))
        if tag == "]" and isinstance(node.data, float):
            return Float(decimal.Context(max(self.digits, _FEWEST_HARDWARE_DIGITS)).create_decimal(repr(node.data)))
        if tag in "-K":
            return self._call(node)
        if tag in "f:":
            return self._procedure(node)
        if tag in "98T":
            return self._variable(node)
        if tag == "X":
            return self._block(node)
        if tag == "=":
            return self._table(node)
        if tag == "_" or (tag == ">" and not self.procedures):
            return self.value(children[1])
        return self._compound(tag, [self.value(child) for child in children])

    def _compound(self, tag: str, parts: list[Value]) -> Value:
        pairs = list(zip(parts[::2], parts[1::2], strict=False))
        match tag:
            case "G" | "6":
                return sequence(parts)
            case "7":
                return List(flatten(parts))
            case "<":
                return Set(flatten(parts))
            case "#":
                return arithmetic.divide(*parts)
            case "$":
                return _float(*parts)
            case "^" if parts:
                return arithmetic.add_all([*parts[:-1], arithmetic.multiply(parts[-1], I)])
            case ",":
                return arithmetic.add_all([term if c == 1 else arithmetic.multiply(c, term) for term, c in pairs])
            case "*" | ")":
                return arithmetic.multiply_all([base if e == 1 else arithmetic.power(base, e) for base, e in pairs])
            case "&":
                return Indexed(parts[0], items_of(parts[1]))
            case ".":
                return Quoted(parts[0])
            case "+" if parts:
                return _series(parts[0], list(zip(parts[1::2], parts[2::2], strict=False)))
            case ">":
                return form("assign", forms.single(parts[0]), parts[1])
            case "C":
                return forms.block(parts)
            case "@" | "?":
                return form("if" if tag == "@" else "for", *map(forms.single, parts))
            case "O" | "A" | "[":
                return form({"O": "return", "A": "read", "[": "break"}[tag], *parts)
        if tag in _PAIRS:
            return pair(_PAIRS[tag], *parts)
        if tag in _LOGICAL:
            return Logical(_LOGICAL[tag], tuple(parts))
        raise NotComparableError(f"the stored result has a part of the kind {tag!r}")

    def _call(self, node: Node) -> Value:
        name, given = _head(node), _items(node.children[1])
        if name in _LAYOUTS and given and all(part.tag in "-/Q" for part in given):
            return _drawn_value(element_of(node))
        if len(given) == 1 and given[0].tag == "/" and _spelling(given[0].children[0]) == "%id":
            return self._reference(name, _spelling(given[0].children[1]))
        if name == "RTABLE" and len(given) >= 2:
            self.met_reference = True
            if not self.as_drawn and (handle := _spelling(given[0])) in self.rtables:
                return self._saved(handle)
            return self._drawn_rtable(given)
        arguments = self.all(given)
        is_display = name.isupper() or (name in ("matrix", "vector", "table", "array") and not self.procedures)
        if is_display and (shown := _displayed(name.upper(), arguments, "array")) is not None:
            return shown
        return forms.call(self.value(node.children[0]), arguments)

    def _reference(self, kind: str, handle: str) -> Value:
        self.met_reference = True
        if not self.as_drawn:
            return self._saved(handle)
        # The drawings stand in the order of the references, and one Matrix may be drawn once for several.
        for drawing in self.drawings:
            if drawing.tag == "-" and _spelling(_items(drawing.children[1])[0]) == handle:
                return self._drawn_rtable(_items(drawing.children[1]))
        if blocks := [drawing for drawing in self.drawings if drawing.tag == "X"]:
            self.drawings.remove(blocks[0])
            return self._block(blocks[0])
        if self.drawings or not self.drawn_tables:
            raise NotComparableError(f"the worksheet does not hold the entries of the stored {kind}")
        rows = [[_drawn_value(cell) for cell in row.children] for row in self.drawn_tables.pop(0).children]
        return _rectangle("Vector[column]" if kind == "Vector" else kind, rows)

    def _saved(self, handle: str) -> Value:
        if handle not in self.rtables or handle in self.open_handles:
            raise NotComparableError("the worksheet does not hold the entries of the stored Matrix")
        self.open_handles.add(handle)
        node = decode(self.rtables[handle])
        value = self._widened(node.children[0] if node.tag == "%" else node)
        self.open_handles.remove(handle)
        return value

    def _drawn_rtable(self, given: Sequence[Node]) -> Value:
        drawing = _head(given[1])
        kind = _spelling(given[2]) if len(given) > 2 else "Matrix" if drawing == "MATRIX" else "Vector[row]"
        shown = _displayed(drawing, self.all(_items(given[1].children[1])), kind) if drawing else None
        if shown is None:
            raise NotComparableError(f"the worksheet does not hold the entries of the stored {kind}")
        return shown

    def _block(self, node: Node) -> Value:
        assert isinstance(node.data, Block)
        bounds = node.data.bounds
        by_columns = Array(bounds[::-1], [self.value(child) for child in node.children[1:]])
        entries = [by_columns.data[by_columns.offset(index[::-1])] for index in all_indices(bounds)]
        return forms.grid(_KINDS[node.data.kind], bounds, entries)

    def _table(self, node: Node) -> Value:
        indexing, bounds, entries = node.children
        parts = [self.value(child) for child in entries.children]
        found = {items_of(key): entry for key, entry in zip(parts[::2], parts[1::2], strict=False)}
        limits = None if _spelling(bounds) == "false" else _bounds(self.all(_items(bounds)))
        for function in map(_spelling, _items(indexing)) if limits is not None else ():
            for index in all_indices(limits or ()):
                if function == "symmetric" and index[::-1] in found:
                    found.setdefault(index, found[index[::-1]])
                elif function in ("sparse", "identity", "diagonal"):
                    found.setdefault(index, int(function == "identity" and len(set(index)) == 1))
        return forms.table(found, limits)

    def _procedure(self, node: Node) -> Value:
        if len(node.children) < 5:
            raise NotComparableError("the stored procedure is damaged")
        parameters, _, options, _, body = node.children[:5]
        self.procedures.append(node)
        code = forms.single(self.value(body))
        result = forms.procedure(self.all(_items(parameters)), self.all(_items(options)), code)
        self.procedures.pop()
        return result

    def _variable(self, node: Node) -> Value:
        position = node.data if isinstance(node.data, int) else 0
        if node.tag == "9" and position in _SPECIAL_PARAMETERS:
            return symbol(_SPECIAL_PARAMETERS[position])
        place = {"9": 0, "8": 1, "T": 7}[node.tag]
        lists = self.procedures[-1].children if self.procedures else ()
        declared = _items(lists[place]) if place < len(lists) else ()
        if not 0 < position <= len(declared) - (node.tag == "T"):
            raise NotComparableError("the stored procedure refers to a variable that it lacks")
        if node.tag == "T" and declared[position].tag not in "98T":
            return self.value(declared[position])
        name = declared[position - 1]
        return symbol(_spelling(name.children[0] if name.tag == ">" else name))


def _float(mantissa: Value, exponent: Value) -> Float:
    if type(mantissa) is int and type(exponent) is int and abs(exponent) < decimal.MAX_EMAX // 2:
        sign, digits, _ = exact_decimal(mantissa).as_tuple()
        return Float(Decimal((sign, digits, exponent)))
    if type(mantissa) is int and exponent in (symbol("infinity"), symbol("undefined")):
        return Float(Decimal("NaN" if exponent is symbol("undefined") else "-Inf" if mantissa < 0 else "Inf"))
    raise NotComparableError("the stored result has a float that qlang does not read")


def _series(base: Value, terms: Sequence[tuple[Value, Value]]) -> Value:
    powers = [(coefficient, arithmetic.power(base, exponent)) for coefficient, exponent in terms]
    return arithmetic.add_all([inert("O", p) if c == inert("O", 1) else arithmetic.multiply(c, p) for c, p in powers])


def _bounds(ranges: Sequence[Value]) -> Bounds:
    if not all(type(bound) is Range and type(bound.left) is type(bound.right) is int for bound in ranges):
        raise NotComparableError("the stored array has bounds that qlang does not read")
    return tuple((bound.left, bound.right) for bound in ranges)


def _rectangle(kind: str, rows: Sequence[Sequence[Value]]) -> Value:
    if len({len(row) for row in rows}) != 1:
        raise NotComparableError("the stored Matrix is not drawn in full")
    entries = [entry for row in rows for entry in row]
    is_flat = kind.startswith("Vector") or (kind == "Array" and len(rows) == 1)
    return forms.grid(kind, ((1, len(entries)),) if is_flat else ((1, len(rows)), (1, len(rows[0]))), entries)


def _displayed(name: str, arguments: Sequence[Value], kind: str) -> Value | None:
    """The value that one of Maple's display forms, such as MATRIX([[1, 2]]), stands for."""
    if not arguments or type(arguments[-1]) is not List:
        return None
    items = arguments[-1].items
    if name == "MATRIX" and all(type(row) is List for row in items):
        return _rectangle(kind, [row.items for row in items])
    if name == "VECTOR":
        return forms.grid(kind, ((1, len(items)),), items)
    if name in ("TABLE", "ARRAY") and all(type(item) is Equation for item in items):
        ranges = [part for argument in arguments[:-1] for part in getattr(argument, "items", [argument])]
        bounds = _bounds([part for part in ranges if type(part) is Range]) if name == "ARRAY" else None
        return forms.table({items_of(item.left): item.right for item in items}, bounds)
    if name == "PIECEWISE" and all(type(branch) is List and len(branch.items) == 2 for branch in arguments):
        branches = [(NULL if c is symbol("otherwise") else c, v) for v, c in (branch.items for branch in arguments)]
        return forms.call(symbol("piecewise"), flatten([part for branch in branches for part in branch]))
    return None
