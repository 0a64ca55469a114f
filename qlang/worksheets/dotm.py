"""Maple's dotm encoding, in which worksheets store values and the layout of 2-D math."""

from __future__ import annotations

import math
import struct
from dataclasses import dataclass

from flint import fmpz

from qlang.worksheets.errors import WorksheetError

# Nodes may be shared, so a short payload can stand for an enormous tree.
MOST_NODES = 2_000_000
DEEPEST = 150

_FIXED_CHILDREN = {
    **dict.fromkeys("#$)-&_/01235;'>", 2),
    **dict.fromkeys("4.OA", 1),
    **dict.fromkeys("=K", 3),
    ":": 7,
    "[": 0,
}
_COUNTED_CHILDREN = frozenset("^67<,*+fC@?")
_DENSE, _DOUBLES = 4, 6


@dataclass(frozen=True)
class Block:
    """The shape of an `X` node, whose children are its element type and then its elements, column by column."""

    # 0 for an Array, 1 for a Matrix, 2 for a column and 3 for a row Vector.
    kind: int
    bounds: tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class Node:
    """Integers have the tag `"` whatever their sign, and names the tag `%`. `G` stands for nothing."""

    tag: str
    children: tuple[Node, ...] = ()
    # The integer, double, text, position or Block.
    data: int | float | str | Block | None = None
    # Of the whole tree, with each shared node counted every time.
    size: int = 1
    depth: int = 1


NOTHING = Node("G")


def decode(payload: str) -> Node:
    """The tree that a payload encodes. Raises WorksheetError if it is damaged or too large."""
    reader = _Reader(payload)
    root = reader.node(1)
    if reader.position != len(payload):
        raise WorksheetError("the stored expression has text after its end")
    return root


def _built(tag: str, children: list[Node], data: int | float | str | Block | None = None) -> Node:
    size, depth = 1 + sum(child.size for child in children), 1 + max((child.depth for child in children), default=0)
    if size > MOST_NODES or depth > DEEPEST:
        raise WorksheetError("the stored expression expands to more than qlang reads")
    return Node(tag, tuple(children), data, size, depth)


class _Reader:
    def __init__(self, payload: str) -> None:
        self.payload = payload
        self.position = 0
        # None while a node's children are still being read.
        self.numbered: list[Node | None] = []

    def take(self, length: int = 1) -> str:
        start, self.position = self.position, self.position + length
        if self.position > len(self.payload):
            raise WorksheetError("the stored expression is cut short")
        return self.payload[start : self.position]

    def count(self) -> int:
        if "!" <= (character := self.take()) <= "Z":
            return ord(character) - 33
        value = 0
        for shift in range(0, 80, 4):
            if "k" <= character <= "z":
                return value + ((ord(character) - ord("k")) << shift)
            if not "[" <= character <= "j":
                break
            value, character = value + ((ord(character) - ord("[")) << shift), self.take()
        raise WorksheetError("the stored expression has a damaged count")

    def integer(self) -> int:
        wanted, digits = self.count(), []
        while wanted > 0:
            if not 0 <= (code := ord(self.take()) - 33) < 110:
                raise WorksheetError("the stored expression has a damaged integer")
            digits.append(str(code) if code < 10 else f"{code - 10:02}")
            wanted -= len(digits[-1])
        return int(fmpz("".join(reversed(digits)) or "0"))

    def text(self) -> str:
        data = bytearray()
        for _ in range(self.count()):
            character = self.take()
            data.append((32 if character == "~" else self.count() if character == "|" else ord(character)) & 255)
        try:
            return data.decode("utf-8")
        except UnicodeDecodeError:
            return data.decode("latin-1")

    def double(self) -> Node:
        try:
            return Node("]", data=struct.unpack(">d", bytes.fromhex(self.take(16)))[0])
        except (ValueError, struct.error):
            raise WorksheetError("the stored expression has a damaged float") from None

    def nodes(self, count: int, depth: int) -> list[Node]:
        return [self.node(depth + 1) for _ in range(count)]

    def node(self, depth: int) -> Node:
        if depth > DEEPEST:
            raise WorksheetError("the stored expression is nested too deeply")
        if (tag := self.take()) == "G":
            return NOTHING
        if tag == "F":
            if not 0 < (number := self.count()) <= len(self.numbered):
                raise WorksheetError("the stored expression refers to a part that it lacks")
            # Only the value or the attributes of a name refer back to a node that is still open.
            return self.numbered[number - 1] or NOTHING
        self.numbered.append(None)
        number = len(self.numbered)
        node = self.numbered[number - 1] = self._fields(tag, depth)
        return node

    def _fields(self, tag: str, depth: int) -> Node:
        if tag in '"!':
            return Node('"', data=self.integer() * (1 if tag == '"' else -1))
        if tag == "]":
            return self.double()
        if tag in "%IQ":
            text = self.text()
            return _built("Q" if tag == "Q" else "%", self.nodes(2 if tag == "I" else 1, depth), text)
        if tag in "98T":
            return Node(tag, data=self.count() - 2)
        if tag == "E":
            self.count()
            return _built(tag, self.nodes(2 * self.count(), depth))
        if tag == "X":
            return self._block(depth)
        if tag in _FIXED_CHILDREN or tag in _COUNTED_CHILDREN:
            return _built(tag, self.nodes(_FIXED_CHILDREN[tag] if tag in _FIXED_CHILDREN else self.count() - 1, depth))
        raise WorksheetError(f"the stored expression has a part of the unknown kind {tag!r}")

    def _block(self, depth: int) -> Node:
        self.count()
        element_type, _, _ = self.nodes(3, depth)
        _, encoding, kind, storage, order, _, _ = (self.count() for _ in range(7))
        rank, length = self.count(), self.count()
        bounds = tuple((self.count(), self.count()) for _ in range(rank))
        expected = math.prod(high - low + 1 for low, high in bounds)
        if encoding not in (0, _DOUBLES) or storage != _DENSE or order or kind > 3 or length != expected:
            raise WorksheetError("the stored Matrix has a kind of storage that qlang does not read")
        elements = [self.double() for _ in range(length)] if encoding == _DOUBLES else self.nodes(length, depth)
        return _built("X", [element_type, *elements], Block(kind, bounds))
