"""The classic .mws format: nested records in braces."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from qlang.worksheets.cells import Group, drawn_math, finished
from qlang.worksheets.document import DEEPEST
from qlang.worksheets.errors import WorksheetError
from qlang.worksheets.model import Heading, Item, Stored, Worksheet

_TOKEN = re.compile(r'\{(\w*)|(\})|"((?:[^"\\]++|\\.)*+)"|([^\s{}"]+)|(")')
_ESCAPE = re.compile(r"\\(?:([0-3][0-7]{2})|(.))")
_HEADING_LEVELS = {"18": 1, "3": 1, "4": 2, "5": 3, "20": 4}
_OLD_TOKEN = re.compile(r"""\#[^\n]*|`[^`]*`|\.\.+|"{1,3}|(?:[A-Za-z_]\w*|\d+(?:\.(?!\.)\d*)?)|\.""")
_OLD_TOKEN_WITH_STRINGS = re.compile(r'"(?:[^"\\]|\\.)*"|' + _OLD_TOKEN.pattern)
# The versions of the format that came with the `%` ditto and with the `||` operator.
_PERCENT_DITTO, _BAR_CONCATENATION = 3, 4


@dataclass
class _Record:
    keyword: str
    values: list[str] = field(default_factory=list)
    records: list[_Record] = field(default_factory=list)

    def value(self, position: int) -> str:
        return self.values[position] if position < len(self.values) else ""


def read_classic(data: bytes) -> Worksheet:
    """Raises WorksheetError for a damaged file. Code from Maple V is converted to today's syntax."""
    root = _parse(data.decode("latin-1").replace("\r", "").replace("\n", ""))
    if not any(record.keyword == "SECT" for record in root.records):
        raise WorksheetError("it is cut short: it has no content")
    stated = root.records[0].value(0)
    items: list[Item] = []
    _walk(root, int(stated) if stated in ("1", "2", "3") else _BAR_CONCATENATION, items)
    return Worksheet(finished(items))


def _unescaped(match: re.Match[str]) -> str:
    return chr(int(match[1], 8)) if match[1] else {"n": "\n", "t": "\t", "+": ""}.get(match[2], match[2])


def _parse(text: str) -> _Record:
    open_records = [_Record("")]
    for match in _TOKEN.finditer(text):
        keyword, closer, string, word, stray = match.groups()
        if keyword is not None:
            open_records[-1].records.append(_Record(keyword))
            open_records.append(open_records[-1].records[-1])
            if len(open_records) > DEEPEST:
                raise WorksheetError("its records are nested too deeply")
        elif stray:
            raise WorksheetError("it is cut short inside a string")
        elif not closer:
            open_records[-1].values.append(word or _ESCAPE.sub(_unescaped, string))
        elif len(open_records) == 1:
            raise WorksheetError("it is damaged: a brace closes nothing")
        else:
            open_records.pop()
    if len(open_records) > 1:
        raise WorksheetError("it is cut short inside a record")
    return open_records[0]


def _walk(section: _Record, version: int, items: list[Item]) -> None:
    for record in section.records:
        if record.keyword == "SECT":
            _walk(record, version, items)
        elif record.keyword in ("EXCHG", "PARA"):
            group = Group()
            for paragraph in record.records if record.keyword == "EXCHG" else [record]:
                if paragraph.keyword == "PARA":
                    _paragraph(paragraph, group, items)
            if version < _BAR_CONCATENATION:
                group.cell.code = _modernised(group.cell.code, version)
            items += group.items()


def _paragraph(paragraph: _Record, group: Group, items: list[Item]) -> None:
    style, parts = paragraph.value(0), paragraph.records
    if paragraph.value(2) == "1":
        group.cell.stored += _stored(style, parts)
        return
    if style in _HEADING_LEVELS and not any(map(_is_code, parts)):
        items.append(Heading(_HEADING_LEVELS[style], "".join(map(_prose, parts))))
        return
    for part in parts:
        if not _is_code(part):
            group.add_prose(_prose(part))
        elif part.keyword == "MPLTEXT":
            group.add_code(part.value(3))
            if part.value(2) != str(len(part.value(3))):
                group.cell.problem = "its text is damaged: it has not the length that the file states"
        elif part.value(2).startswith("Typesetting:-"):
            group.add_math(part.value(3))
        else:
            group.add_code(part.value(2))
            group.cell.two_dimensional = True
    group.end_paragraph()


def _is_code(part: _Record) -> bool:
    return part.keyword == "MPLTEXT" or (part.keyword == "XPPEDIT" and part.value(1) == "1")


def _prose(part: _Record) -> str:
    if part.keyword == "XPPEDIT":
        return drawn_math(part.value(3)) if part.value(2).startswith("Typesetting:-") else part.value(2).rstrip(";")
    return {"TEXT": part.value(2), "HYPERLNK": part.value(1), "SPREADSHEET": "(spreadsheet)"}.get(part.keyword, "")


def _stored(style: str, parts: list[_Record]) -> list[Stored]:
    if any("PLOT" in part.keyword for part in parts):
        return [Stored("plot")]
    if values := [Stored("value", part.value(1)) for part in parts if part.keyword == "XPPMATH"]:
        return values
    text = "".join(map(_prose, parts))
    return [Stored("warning" if style == "7" else "error" if style == "8" else "printed", text)] if text.strip() else []


def _modernised(code: str, version: int) -> str:
    """Maple V joined names with a dot, and until its last release wrote the ditto as a double quote."""

    def replacement(match: re.Match[str]) -> str:
        if match[0][0] == '"' and version < _PERCENT_DITTO:
            return "%" * len(match[0])
        before = code[max(match.start() - 80, 0) : match.start()].rstrip()
        follows_name = re.search(r"""(?:[A-Za-z_]\w*|[`)"])\Z""", before) is not None
        is_keyword = re.search(r"\b(?:by|to|from|then|else|do|if|elif|while|and|or|not|in)\Z", before) is not None
        return "||" if match[0] == "." and follows_name and not is_keyword else match[0]

    return (_OLD_TOKEN if version < _PERCENT_DITTO else _OLD_TOKEN_WITH_STRINGS).sub(replacement, code)
