"""Completion, pasting, spelling hints, the history file and SaveInputs, without a terminal."""

import io
import os
import subprocess
import sys
import threading

import pytest
from pygments.token import Name, String

from qlang.algebra import progress
from qlang.display.syntax_help import SYNTAX_PAGES
from qlang.frontends.editing.completion import complete, current_call, help_at
from qlang.frontends.editing.highlighting import QlangLexer
from qlang.frontends.editing.indentation import indentation
from qlang.frontends.editing.vocabulary import vocabulary_of
from qlang.frontends.live.channel import Channel
from qlang.frontends.live.engine import Engine
from qlang.frontends.running.interpreter import Interpreter
from qlang.frontends.terminal.history import SharedHistory, history_path
from qlang.syntax.files import without_prompts
from tests.harness import ROOT


def session_after(code, folder=None, quaternions=True):
    screen = io.StringIO()
    qlang = Interpreter(quaternions, stdout=screen, stderr=screen)
    qlang.session.directory = folder
    Engine(qlang)
    qlang.run(code, keep_going=True)
    return qlang.session, screen.getvalue()


@pytest.fixture(scope="module")
def vocabulary(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    (folder / "data").mkdir()
    (folder / "data" / "my file.q").touch()
    (folder / 'say "a"').mkdir()
    (folder / 'say "a"' / 'b"c').touch()
    code = "myvalue := 1: M := module() export go; go := proc(a, {fast := 1}) a end end module: with(ListTools):"
    return vocabulary_of(session_after(code, folder)[0])


@pytest.mark.parametrize(
    ("typed", "completed"),
    [
        ("1 + myv", ["1 + myvalue"]),
        ("2myv", ["2myvalue"]),
        ("extendedgcr", ["ExtendedGCRD"]),
        ("M:-", ["M:-go"]),
        ("StringTools:-UpperC", ["StringTools:-UpperCase"]),
        ("MakeUni", ["MakeUnique"]),
        ("UpperC", []),
        ("?UpperC", ["?UpperCase"]),
        ("with(StringToo", ["with(StringTools"]),
        ("Hermite(f(1, 2), outp", ["Hermite(f(1, 2), output = "]),
        ('read "da', ['read "data/']),
        ('read "data/', ['read "data/my file.q']),
        ('read "nowhere/', []),
        ('read "sa', [r'read "say \"a\"/']),
        (r'read "say \"a\"/b\"', [r'read "say \"a\"/b\"c']),
        (r"`a\`b` + myv", [r"`a\`b` + myvalue"]),
        ('"a#b", myv', ['"a#b", myvalue']),
        ("# myv", []),
    ],
)
def test_completion(vocabulary, typed, completed):
    start, candidates = complete(typed, vocabulary)
    assert [typed[:start] + candidate.text for candidate in candidates] == completed


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("f(g(1), [2, (3", "f"),
        ('f(")", g(', "g"),
        ("Hermite[column](A", "Hermite"),
        ("ListTools[Reverse](", "ListTools:-Reverse"),
        ("map(proc(x) ", None),
        ("f(1)", None),
    ],
)
def test_the_call_at_the_cursor(typed, name):
    assert current_call(typed) == name


def test_help_at_the_cursor(vocabulary):
    assert help_at("GCRD(a, b)", 2, vocabulary).startswith("GCRD(")
    assert help_at("GCRD(myvalue, b)", 8, vocabulary).startswith("GCRD(")
    assert help_at("M:-go(", 6, vocabulary) == "go(a, fast = ...)"
    assert help_at("1 + nothing", 7, vocabulary) is None


@pytest.mark.parametrize(
    ("pasted", "code"),
    [
        ("a := <1,\n2\n> ;", "a := <1,\n2\n> ;"),
        ("> a := 1 # one\n        a := 1\n\n> a + 1\n2\n> ", "a := 1; # one\na + 1;"),
        ("> f := proc(x)\n>   x\n> end proc;\n   f := proc(x) x end proc\n", "f := proc(x)\n  x\nend proc;"),
        ("  > ?GCRD\n  text;\n  > 1;\n    2:\n1", "?GCRD\n1;\n2:"),
        ("> 1/0;\nError, division by zero\n  <input 1>:1:1\n    1/0;\n> 2", "1/0;\n2"),
    ],
)
def test_transcripts(pasted, code):
    assert without_prompts(pasted) == code


@pytest.mark.parametrize(("word", "example"), {page: (word, page[2]) for word, page in SYNTAX_PAGES.items()}.values())
def test_help_for_statements(word, example, tmp_path):
    assert f"> {example[0]}" in session_after(f"?{word}")[1]
    assert session_after(example[0], tmp_path)[1].splitlines()[-1] == example[1]


def test_indentation():
    assert indentation("f := proc() if a then\nfor n do") == "    "
    assert indentation("f := proc()\n", "end proc") == ""
    assert indentation('f := proc() "text') is None


@pytest.mark.parametrize(
    ("code", "meant"),
    [
        ("A := popov(B): popov(C):", ["Popov"]),
        ("Rank(Smtih(B)):", ["Smith"]),
        ("square := x -> x^2: sqaure(2):", ["square"]),
        ("diff(theta(t), t): f(x): sinn(x) - sinn(x): type([], specfunc(f)):", []),
        ("p := proc() Smtih(1) end proc:", []),
    ],
)
def test_misspellings(code, meant):
    lines = session_after(code)[1].splitlines()
    assert [line.split()[-1][:-1] for line in lines if line.startswith("Warning") and "you mean" in line] == meant


def test_saved_inputs_run_again(tmp_path):
    code = 'old := 1: restart;\n$define N 3\ni := (N + 1):\n?GCRD\nf(1,\n1/0); (i + 1)*2; SaveInputs("s.q");'
    session_after(code, tmp_path, quaternions=False)
    assert "# did not finish: f(1,\n# 1/0);" in (script := (tmp_path / "s.q").read_text())
    assert session_after(script + "old;")[1] == "10\nold\n"
    assert "exists" in session_after('SaveInputs("s.q")', tmp_path)[1] and (tmp_path / "s.q").read_text() == script
    session_after('1; SaveInputs("s.q", overwrite)', tmp_path)
    assert (tmp_path / "s.q").read_text() == "1;\n"


def test_history_survives_damage_and_other_writers(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    first, second = SharedHistory(pytest.fail), SharedHistory(pytest.fail)
    history_path().write_bytes(b"\n# 2026-01-01 10:00:00.5\n+old\n+ +1\n\xff\x00junk\n# 2026\n")
    entries = [[f"{name}{n}\n\n# {'x' * 9000}" for n in range(20)] for name in "ab"]
    threads = [
        threading.Thread(target=lambda h=history, e=own: list(map(h.store_string, e)))
        for history, own in zip((first, second), entries, strict=True)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    *new, old = first.load_history_strings()
    assert old == "old\n +1" and sorted(new) == sorted(entries[0] + entries[1])


def test_a_history_that_cannot_be_written_warns_once(tmp_path, monkeypatch):
    (tmp_path / "qlang").touch()
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    warnings = []
    history = SharedHistory(warnings.append)
    history.store_string("1")
    assert len(warnings) == 1 and not history.load_history_strings()


def test_progress_is_reported_and_withdrawn():
    reports = []
    progress.listen(reports.append)
    try:
        for _ in progress.counted("row", "ab"):
            next(iter(progress.counted("step", "xyz")))
    finally:
        progress.listen(None)
    assert reports[:4] == ["row 1 of 2", "row 1 of 2, step 1 of 3", "row 1 of 2", "row 2 of 2"] and reports[-1] == ""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="channels join forked processes")
def test_a_message_that_was_cut_off_does_not_spoil_the_next(monkeypatch):
    ours, theirs = Channel.pair()
    write = os.write

    def write_once(descriptor, data):
        write(descriptor, data)
        raise InterruptedError

    with monkeypatch.context() as patch, pytest.raises(InterruptedError):
        patch.setattr(os, "write", write_once)
        theirs.send("x" * 10_000)
    theirs.send("y" * 5000)
    assert ours.receive() == "y" * 5000
    ours.close()
    theirs.close()


def test_importing_the_pygments_plugin_loads_no_commands():
    code = "import sys, qlang.frontends.highlighting; print({'qlang.builtins', 'flint'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"


def test_highlighting_ends_strings_and_names_where_the_lexer_does():
    tokens = [('"a\\\nb"', String), ("`c\\`d`", Name.Variable), ("sin", Name.Builtin), ("sine", Name)]
    found = QlangLexer().get_tokens(" ".join(text for text, _ in tokens))
    assert [(text, kind) for kind, text in found if text.strip()] == tokens
