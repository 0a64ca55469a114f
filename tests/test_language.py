"""Runs the small programs in language/. A .mpl file starts without the Quaternions package.

`# expect: text` is the next line of output. `# error: text` and `# warning: text` are part of the next
diagnostic, and an error must point at the line of its comment.
"""

import re
from pathlib import Path

import pytest

from qlang.compiler.hot import writer
from qlang.frontends.running.interpreter import is_maple_file
from qlang.syntax.files import read_source
from tests.harness import interpreter

FOLDER = Path(__file__).parent / "language"
PROGRAMS = sorted(path for path in FOLDER.rglob("*") if path.suffix in (".q", ".mpl"))


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: str(path.relative_to(FOLDER)))
def test_program(path, tmp_path, monkeypatch):
    # Half of the programs run as hot code does, from their second round or call.
    if PROGRAMS.index(path) % 2:
        monkeypatch.setattr(writer, "HOT", 2)
    monkeypatch.chdir(tmp_path)
    source, qlang = read_source(path), interpreter(not is_maple_file(path))
    qlang.run(source, keep_going=True)
    comments = [
        (number, *match.groups())
        for number, line in enumerate(source.text.splitlines(), start=1)
        if (match := re.search(r"# (expect|error|warning): ?(.*)", line))
    ]
    assert comments
    diagnostics = re.split(r"(?m)^(?=Error,|Warning,)", qlang.stderr.getvalue())[1:]
    wanted = [comment for comment in comments if comment[1] != "expect"]
    for (number, kind, text), diagnostic in zip(wanted, diagnostics, strict=False):
        # The quoted source line holds the comment itself.
        message = "\n".join(line for line in diagnostic.splitlines() if not line.startswith("    "))
        assert message.startswith(kind.capitalize()) and text in message, f"line {number}: {diagnostic}"
        assert kind == "warning" or f"{path.name}:{number}:" in message, diagnostic
    assert len(diagnostics) == len(wanted), diagnostics[len(wanted) :]
    assert qlang.stdout.getvalue().splitlines() == [text for _, kind, text in comments if kind == "expect"]
