"""The .mw format: an XML document of sections, groups and paragraphs."""

from __future__ import annotations

import base64
import binascii
import re
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from qlang.worksheets.cells import Group, drawn_math, finished
from qlang.worksheets.errors import WorksheetError
from qlang.worksheets.model import Cell, Heading, Item, Prose, Stored, Worksheet, label_variable

DEEPEST = 120
_NOT_TEXT = {"Plot": "(plot)", "Image": "(image)", "Spreadsheet": "(spreadsheet)", "Drawing-Root": "(drawing)"}
_SKIPPED = re.compile(r"Styles|Task.*|Metadata.*|Annotation.*|View-Properties|Plot|Image|Spreadsheet")


class _GuardedBuilder(TreeBuilder):
    depth = 0

    def doctype(self, name: str, public: str | None, system: str | None) -> None:
        raise WorksheetError("it declares XML entities or a document type, which Maple never writes")

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self.depth += 1
        if self.depth > DEEPEST:
            raise WorksheetError("its XML is nested too deeply")
        return super().start(tag, attributes)

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(tag)


def read_document(data: bytes) -> Worksheet:
    """Raises WorksheetError for XML that is damaged, too deep, or declares entities."""
    parser = XMLParser(target=_GuardedBuilder())
    try:
        # In small pieces, because the parser finishes a piece before it reports a refusal.
        for start in range(0, min(len(data), 4096), 64):
            parser.feed(data[start : start + 64])
        parser.feed(data[4096:])
        root = parser.close()
    except (ParseError, LookupError, ValueError) as error:
        raise WorksheetError(f"its XML is damaged or cut short ({error})") from None
    if root.tag != "Worksheet":
        raise WorksheetError(f"it is XML, but its root is <{root.tag}> and not <Worksheet>")
    sheet = read_tree(root)
    return Worksheet(finished(sheet.items), sheet.rtables)


def read_tree(root: Element) -> Worksheet:
    """The worksheet in an element tree. Its items must still go through `finished`."""
    reader = _Reader()
    reader.items += [Cell(_unescaped(code.get("startupcode"))) for code in root.iter("Startup-Code")]
    reader.walk(root, 0)
    return Worksheet(reader.items, {table.get("handle", ""): _dotm(table.text) for table in root.iter("RTable")})


def _unescaped(text: str | None) -> str:
    if not text or "\\" not in text:
        return text or ""
    data = re.sub(rb"\\([0-3][0-7]{2})", lambda match: bytes([int(match[1], 8)]), text.encode(errors="replace"))
    return data.decode(errors="replace")


def _dotm(encoded: str | None) -> str:
    """Decodes base64. Damaged text gives a payload that fails only when it is used."""
    try:
        return base64.b64decode(encoded or "").decode("latin-1")
    except (binascii.Error, ValueError):
        return " "


class _Reader:
    def __init__(self) -> None:
        self.items: list[Item] = []
        # In document mode, the cells whose results stand in a generated group with this label.
        self.redirected: dict[str, Cell] = {}

    def walk(self, element: Element, level: int) -> None:
        for child in element:
            if child.tag in ("Group", "CodeEditor-ExecGroup"):
                self.group(child, level)
            elif child.tag == "Title":
                self.items.append(Heading(max(level, 1), " ".join(map(_prose, child))))
            elif child.tag == "Text-field":
                self.items.append(_heading(child) or Prose(_prose(child)))
                self.tables(child, level)
            elif child.tag.startswith("EC-"):
                self.items.append(Prose(_prose(child)))
            elif not _SKIPPED.fullmatch(child.tag):
                self.walk(child, level + (child.tag == "Section"))

    def tables(self, paragraph: Element, level: int) -> None:
        for child in paragraph:
            if child.tag == "Table":
                self.walk(child, level)
            else:
                self.tables(child, level)

    def group(self, element: Element, level: int) -> None:
        group = Group()
        cell, label = group.cell, element.get("labelreference", "")
        paragraphs = [*element.findall("Input/Text-field"), *element.findall("Text-field")]
        for paragraph in paragraphs:
            if heading := _heading(paragraph):
                self.items.append(heading)
            else:
                _gather(paragraph, group, is_code=False)
                group.end_paragraph()
        for editor in [*element.findall("EC-CodeEditor"), *element.findall("EC-Code")]:
            is_maple = editor.get("code-language", "text/maple") == "text/maple"
            (group.add_code if is_maple else group.add_prose)(_unescaped(editor.text or editor.get("contents")))
            group.end_paragraph()
        cell.stored = [stored for output in element.findall("Output/Text-field") if (stored := _stored(output))]
        cell.label = label_variable(label) if label else None
        if cell.code.rstrip().endswith("# input placeholder"):
            if label in self.redirected:
                self.redirected[label].stored = cell.stored
            return
        if target := element.get("redirect-target"):
            self.redirected[target] = cell
        self.items += group.items()
        for paragraph in paragraphs:
            self.tables(paragraph, level)


def _heading(paragraph: Element) -> Heading | None:
    match = re.match(r"Title|Heading (\d)", paragraph.get("style", ""))
    if match is None or any(part.get("executable") == "true" for part in paragraph.iter()):
        return None
    return Heading(int(match[1] or 1), _prose(paragraph))


def _is_code(element: Element, inherited: bool) -> bool:
    if (executable := element.get("executable")) is not None:
        return executable == "true"
    return element.get("style", "Maple Input" if inherited else "") == "Maple Input"


def _gather(element: Element, group: Group, is_code: bool) -> None:
    is_code = _is_code(element, is_code)
    add = group.add_code if is_code else group.add_prose
    add(_unescaped(element.text))
    for child in element:
        if child.tag == "Equation" and child.get("executable") == "true":
            group.add_math(_dotm(child.get("display") or child.text))
        elif child.tag == "Label" and _is_code(child, is_code):
            group.cell.references.append(label_variable(child.get("label", "")))
            group.add_code(group.cell.references[-1])
        elif child.tag in ("Font", "Hyperlink"):
            _gather(child, group, is_code)
        else:
            group.add_prose(_prose(child))
        add(_unescaped(child.tail))


def _prose(element: Element) -> str:
    if element.tag == "Equation":
        return element.get("input-equation") or drawn_math(_dotm(element.get("display") or element.text))
    if element.tag in _NOT_TEXT or element.tag == "Table":
        return _NOT_TEXT.get(element.tag, "")
    if element.tag.startswith("EC-"):
        return f"(embedded component: {element.tag[3:]})\n{_component_code(element)}"
    return _unescaped(element.text) + "".join(_prose(child) + _unescaped(child.tail) for child in element)


def _component_code(component: Element) -> str:
    """What a button or a slider runs when it is used."""
    return "\n".join(_unescaped(part.text) for part in component.iter() if part.tag in ("Maple-Code", "EC-CodeEditor"))


def _stored(paragraph: Element) -> Stored | None:
    styles = " ".join(part.get("style", "") for part in paragraph.iter())
    if "Plot" in styles or paragraph.find(".//Plot") is not None:
        return Stored("plot")
    if (equation := paragraph.find(".//Equation")) is not None:
        return Stored("value", _dotm(equation.text), _dotm(equation.get("display")))
    text = _prose(paragraph)
    if not text.strip() or text.startswith("output redirected"):
        return None
    return Stored("error" if "Error" in styles else "warning" if "Warning" in styles else "printed", text)
