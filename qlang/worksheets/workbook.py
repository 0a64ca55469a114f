"""The .maple workbook: an SQLite database that holds the element trees of .mw documents."""

from __future__ import annotations

import base64
import re
import sqlite3
from collections import defaultdict
from contextlib import closing
from xml.etree.ElementTree import Element

from qlang.worksheets.cells import finished
from qlang.worksheets.document import DEEPEST, read_tree
from qlang.worksheets.errors import WorksheetError
from qlang.worksheets.model import Cell, Heading, Prose, Worksheet

_CODE_FILE, _WORKSHEET, _TEXT = 5, 8, 101
_TAGS = {28: "Group", 31: "Presentation-Block", 32: "Input", 34: "Output", 37: "Section", 38: "Title", 40: "Plot"}
_TAGS |= {29: "Image", _WORKSHEET: "Worksheet"}
# The tables of attributes, each with the element that its rows describe.
_TABLES = {
    **{name: name for name in ("Group", "Font", "Equation", "Hyperlink", "Label", "RTable", "Table", "Spreadsheet")},
    "TextField": "Text-field",
    "StartupCode": "Startup-Code",
    "CodeEditorExecGroup": "CodeEditor-ExecGroup",
    "ECCodeEditor": "EC-CodeEditor",
    "ECCode": "EC-Code",
}
_READ_ATTACHMENT = re.compile(r"""\bread\s*\(?\s*"this:/+([^"]*)"\s*\)?\s*[;:]?""")


def read_workbook(data: bytes) -> Worksheet:
    """All the documents of a workbook as one worksheet. Raises WorksheetError."""
    # SQLite would fill up a last page that is cut short with zeros. A page size of 1 stands for 65536.
    page_size = int.from_bytes(data[16:18])
    if not page_size or len(data) % (65536 if page_size == 1 else page_size):
        raise WorksheetError("its database is damaged or cut short")
    # A copy in memory, marked as having no write-ahead log, so that no file appears beside the original.
    with closing(sqlite3.connect(":memory:")) as database:
        try:
            database.deserialize(data[:18] + b"\x01\x01" + data[20:])
            database.execute("PRAGMA trusted_schema = OFF")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, len(data))
            database.text_factory = bytes
            return _Workbook(database, len(data)).joined()
        except (sqlite3.Error, UnicodeDecodeError) as error:
            raise WorksheetError(f"its database is damaged or cut short ({error})") from None


def _text(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else "" if value is None else str(value)


class _Workbook:
    def __init__(self, database: sqlite3.Connection, size: int) -> None:
        self.database = database
        # Many elements can refer to one payload.
        self.budget = 20 * size
        # A view or a virtual table could compute without end.
        query = "SELECT name FROM sqlite_master WHERE type = 'table' AND sql NOT LIKE '%VIRTUAL%'"
        self.tables = {_text(name) for (name,) in database.execute(query)}
        if not {"WorkbookModel", "ModelContents"} <= self.tables:
            raise WorksheetError("it is an SQLite database, but not a Maple workbook")
        self.contents = {row.get("id"): row.get("contents") for row in self.rows("ModelContents")}
        self.names = {row.get("id"): _text(row.get("name")) for row in self.rows("WorkbookExplorerTree")}
        self.described = {row.get("pkid"): (tag, row) for table, tag in _TABLES.items() for row in self.rows(table)}
        self.kinds: dict[object, object] = {}
        self.children: defaultdict[object, list[object]] = defaultdict(list)
        for node, kind, parent in database.execute(
            "SELECT id, model_type, parentid FROM WorkbookModel ORDER BY position"
        ):
            if node not in self.kinds:
                self.kinds[node] = kind
                self.children[parent].append(node)

    def rows(self, table: str) -> list[dict[str, object]]:
        if table not in self.tables:
            return []
        cursor = self.database.execute(f'SELECT * FROM "{table}"')
        columns = [column[0] for column in cursor.description]
        return [dict(zip(columns, row, strict=True)) for row in cursor]

    def content(self, node: object) -> bytes:
        value = self.contents.get(node)
        data = value if isinstance(value, bytes) else _text(value).encode()
        self.budget -= len(data)
        if self.budget < 0:
            raise WorksheetError("it expands to more than qlang reads")
        return data

    def joined(self) -> Worksheet:
        """Each document has an engine of its own in Maple, so a `restart` stands between them."""
        whole = Worksheet()
        documents = [node for node, kind in self.kinds.items() if kind == _WORKSHEET]
        attached = {
            self.names.get(n, ""): _text(self.content(n)) for n, kind in self.kinds.items() if kind == _CODE_FILE
        }
        unread = dict(attached)

        def attachment(match: re.Match[str]) -> str:
            name = match[1].rpartition("/")[2]
            unread.pop(name, None)
            self.budget -= len(attached.get(name, ""))
            return (
                f"# {name}, from the workbook\n{attached[name]}\n" if name in attached and self.budget > 0 else match[0]
            )

        for node in documents:
            sheet = read_tree(self.element(node, 0))
            if len(documents) > 1:
                whole.items += [Heading(1, self.names.get(node, "")), Cell("restart:" * (node != documents[0]))]
            whole.items += sheet.items
            whole.rtables |= sheet.rtables
        for cell in whole.cells:
            cell.code = _READ_ATTACHMENT.sub(attachment, cell.code)
        whole.items += [Prose(f"Attached to the workbook as {name}:\n{code}") for name, code in unread.items()]
        return Worksheet(finished(whole.items), whole.rtables)

    def element(self, node: object, depth: int) -> Element:
        if depth > DEEPEST:
            raise WorksheetError("its elements are nested too deeply")
        kind = self.kinds[node]
        tag, row = self.described.get(node, (_TAGS.get(kind, "Other") if isinstance(kind, int) else "Other", {}))
        element = Element(tag, {key.replace("_", "-"): _text(value) for key, value in row.items() if value is not None})
        if "executable" in element.attrib:
            element.set("executable", "true" if row["executable"] in (1, b"true") else "false")
        if tag in ("Equation", "RTable"):
            element.set("display", base64.b64encode(self.content(row.get("display_reference"))).decode())
            element.text = base64.b64encode(self.content(row.get("reference"))).decode()
            return element
        if tag == "EC-CodeEditor":
            element.text = _escaped(self.content(node))
        for child in self.children[node]:
            if self.kinds[child] == _WORKSHEET:
                raise WorksheetError("it has a document inside a document")
            if self.kinds[child] != _TEXT:
                element.append(self.element(child, depth + 1))
            elif len(element):
                element[-1].tail = (element[-1].tail or "") + _escaped(self.content(child))
            else:
                element.text = (element.text or "") + _escaped(self.content(child))
        return element


def _escaped(data: bytes) -> str:
    """As a .mw file would hold the text."""
    return _text(data).replace("\\", "\\134")
