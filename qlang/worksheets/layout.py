"""Layout trees: how a piece of 2-D math looks, in elements named after those of MathML."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from html.entities import html5

from qlang.worksheets.dotm import Node, decode
from qlang.worksheets.errors import WorksheetError

_ENTITY = re.compile(r"&(?:#(\d{1,7})|#x([0-9a-fA-F]{1,6})|(\w+));")
# Maple draws epsilon and varepsilon the other way round from HTML.
_ENTITIES = html5 | {"uminus0;": "-", "conjugate0;": "\u0305", "epsilon;": "ϵ", "epsi;": "ϵ", "varepsilon;": "ε"}
# Real layouts stay far below this many nodes for each character of their encoding.
_MOST_NODES_PER_CHARACTER = 300
ROWS = frozenset({"mrow", "mstyle", "mtd", "mpadded", "math"})
LEAVES = frozenset({"mi", "mn", "mo", "mtext", "ms", "mverbatim"})


@dataclass(eq=False)
class Element:
    """A node of a layout tree, such as `mfrac` or `mi`. Only the `LEAVES` have text."""

    name: str
    children: list[Element] = field(default_factory=list)
    attributes: dict[str, str] = field(default_factory=dict)
    text: str = ""

    @property
    def meaning(self) -> str:
        return self.attributes.get("msemantics", "")

    @property
    def is_blank(self) -> bool:
        if self.name in LEAVES:
            return self.name != "ms" and not self.text.strip(" \xa0\u2061\u2062")
        return self.name in ("mspace", "none") or (self.name in ROWS and all(c.is_blank for c in self.children))

    def visible(self) -> list[Element]:
        """The parts of a row, however it is nested, without the blank ones."""
        if self.name in ROWS:
            return [part for child in self.children for part in child.visible()]
        return [] if self.is_blank else [self]

    def sole(self) -> Element:
        """The one thing in a row, or else the row."""
        return parts[0] if len(parts := self.visible()) == 1 else self

    def content(self) -> Element:
        return Element("mrow", self.children)


def read_layout(payload: str) -> Element:
    """The layout in a dotm payload. Raises WorksheetError."""
    root = decode(payload)
    if root.size > _MOST_NODES_PER_CHARACTER * len(payload):
        raise WorksheetError("the stored expression expands to more than qlang reads")
    return element_of(root)


def _name(node: Node) -> str:
    return _name(node.children[1]) if node.tag == "_" else str(node.data) if node.tag in '%Q"' else ""


def element_of(node: Node) -> Element:
    """The layout that a decoded call of Typesetting's functions describes. Raises WorksheetError."""
    if node.tag == "6":
        return Element("mrow", [element_of(child) for child in node.children])
    if node.tag != "-":
        raise WorksheetError("the 2-D math is not stored as a layout")
    head, arguments = node.children
    element = Element(_name(head))
    for argument in arguments.children if arguments.tag == "6" else (arguments,):
        if argument.tag == "/":
            element.attributes[_name(argument.children[0])] = _unescaped(_name(argument.children[1]))
        elif element.name in LEAVES:
            element.text += _unescaped(_name(argument))
        else:
            element.children.append(element_of(argument))
    return element


def _unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        if match[3]:
            return _ENTITIES.get(match[3] + ";", match[0])
        code = int(match[1]) if match[1] else int(match[2], 16)
        return chr(code) if code < 0x110000 and not 0xD800 <= code < 0xE000 else match[0]

    return re.sub(r"\r\n?", "\n", _ENTITY.sub(character, text))


def fences(element: Element) -> tuple[str, str]:
    """The opening and closing bracket of an `mfenced`. Either may be empty."""
    return element.attributes.get("open", "(").strip(), element.attributes.get("close", ")").strip()


def sketch(element: Element) -> str:
    """The math as a person would type it on one line. It is for prose and reports, and is never run."""
    if element.name in LEAVES:
        text = element.text.replace("\u2061", "").replace("\u2062", " ")
        return f'"{text}"' if element.name == "ms" else "(label)" if element.name == "mverbatim" else text
    if element.name == "mspace":
        return "\n" if element.attributes.get("linebreak") == "newline" else ""
    parts = [sketch(child) for child in element.children]
    if element.name == "mfenced":
        return "".join(parts).join(fences(element))
    if element.name in ("mtable", "mtr"):
        return ("; " if element.name == "mtable" else ", ").join(parts)
    if element.name in ("msqrt", "mroot"):
        return f"sqrt({''.join(parts)})" if element.name == "msqrt" else f"root({', '.join(parts)})"
    signs = {"mfrac": "/", "msup": "^", "mover": "^", "msub": "_", "munder": "_", "msubsup": "_^", "munderover": "_^"}
    if element.name not in signs or not parts:
        return "".join(parts)
    first, *others = (part if part.isalnum() or len(part) < 2 else f"({part})" for part in map(str.strip, parts))
    start = first if element.name == "mfrac" else parts[0]
    return start + "".join(sign + part for sign, part in zip(signs[element.name], others, strict=False))
