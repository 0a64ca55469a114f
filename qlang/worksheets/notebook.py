"""A port as a Jupyter notebook."""

from __future__ import annotations

import html
import json
import re

from qlang.worksheets.model import Heading, Prose
from qlang.worksheets.porting import Port, printable, printable_lines

_METADATA = {
    "kernelspec": {"name": "qlang", "display_name": "qlang", "language": "qlang"},
    "language_info": {"name": "qlang", "file_extension": ".q"},
}
_MARKUP = re.compile(r"[\\`*_\[\]#|~$]|^[-+=]|(?<=^\d)[.)]")


def notebook(port: Port) -> str:
    """The JSON text of the notebook, with no outputs."""
    cells = [{"id": f"cell-{number}", "metadata": {}, **_cell(part)} for number, part in enumerate(port.parts, 1)]
    document = {"cells": cells, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(document, indent=1, ensure_ascii=False, sort_keys=True) + "\n"


def _cell(part: Heading | Prose | str) -> dict[str, object]:
    if isinstance(part, str):
        return {"cell_type": "code", "execution_count": None, "outputs": [], "source": _lines(part)}
    if isinstance(part, Heading):
        text = f"{'#' * min(max(part.level, 1), 6)} {_literal(printable(part.text))}"
    else:
        text = "  \n".join(map(_literal, printable_lines(part.text)))
    return {"cell_type": "markdown", "source": _lines(text)}


def _lines(text: str) -> list[str]:
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def _literal(line: str) -> str:
    """Markdown that shows this line as it is: no HTML, link, image or formula."""
    text = line.lstrip(" \t")
    return "&nbsp;" * (len(line) - len(text)) + html.escape(_MARKUP.sub(r"\\\g<0>", text), quote=False)
