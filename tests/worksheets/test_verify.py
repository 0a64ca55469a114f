"""`qlang verify`, on worksheets whose stored results are written here in Maple's encoding."""

import base64
import json
import os
import subprocess
import sys
from pathlib import Path
from xml.sax.saxutils import escape

import pytest

from qlang.builtins import load_builtins
from qlang.frontends import verify
from qlang.frontends.verifying import process
from qlang.frontends.verifying.outcome import Outcome, totals
from qlang.frontends.verifying.runner import CellRunner
from qlang.runtime.registry import COMMANDS
from qlang.worksheets.model import Cell, Stored, Worksheet
from tests.harness import ROOT


def count(n):
    return chr(33 + n)


def dotm(part):
    """An int is an integer, a tuple is a tag with its children, and a word is a name."""
    if isinstance(part, int):
        digits = str(abs(part))
        return '"!'[part < 0] + count(len(digits)) + "".join(count(int(d)) for d in reversed(digits))
    if isinstance(part, bytes):
        return part.decode()
    if isinstance(part, str):
        return "%" + count(len(part)) + part.replace("~", "|ir") + "G"
    tag, *children = part
    return tag + (count(len(children) + 1) if tag in "^67<,*+fC@" else "") + "".join(map(dotm, children))


def call(name, *arguments):
    return ("-", name, ("6", *arguments))


def leaf(kind, text):
    return call(kind, f"Q{count(len(text))}{text}G".encode())


def arrow(name, body):
    return ("f", ("6", name), ("6",), ("6", "operator", "arrow"), ("6",), body, ("6",), ("6",), ("6",))


def stored(*values):
    return [value if isinstance(value, Stored) else Stored("value", dotm(value)) for value in values]


def drawn_column(meaning=""):
    attributes = {"open": "[", "close": "]", "msemantics": meaning}
    table = call("mtable", *[call("mtr", call("mtd", leaf("mn", n))) for n in "12"])
    return call("mfenced", table, *[("/", key, f"Q{count(len(v))}{v}G".encode()) for key, v in attributes.items()])


PARAMETER = b"9$"
MATRIX = 'X,%)anythingG6"6"[gl!"%!!!#%"#"#"""""$""#""%'
REFERENCE = call("Matrix", ("/", "%id", 17))
LOST_REFERENCE = call("Matrix", ("/", "%id", 18))
DRAWN = call("mtable", *[call("mtr", call("mtd", leaf("mn", n)), call("mtd", leaf("mi", "x"))) for n in "12"])
SQUARE_LESS_ONE = (",", ("*", "x", 2), 1, -1, 1)
TWO_CONSTANTS = (",", ("*", "_C2", 1, "x", 1), 1, "_C1", 1)
SERIES = ("+", "x", 1, 0, 1, 1, call("O", 1), 2)

CASES = [
    ("1 + 2;", [3], "same"),
    ("1 + 3;", [3], "different"),
    ("3.0;", [3], "different"),
    ("5/2;", [("$", 25, -1)], "different"),
    ("x + 1/2;", [(",", "x", 1, ("$", 5, -1), 1)], "different"),
    ("2.50;", [("$", 25, -1)], "same"),
    ("2.54;", [("$", 25, -1)], "different"),
    ("evalf(Pi, 20);", [("$", 3141592654, -9)], "same"),
    ("evalf(Pi);", [("$", 31416, -4)], "same"),
    ("evalf(Pi);", [("$", 31415, -4)], "different"),
    ("3.141592656;", [("$", 3141592654, -9)], "different"),
    ("evalf(Pi)*x;", [(",", "x", ("$", 314159265358979, -14))], "different"),
    ("sin(0.3333333334*x);", [call("sin", (",", "x", ("$", 3333333333, -10)))], "same"),
    ("(x - 1)*(x + 1);", [SQUARE_LESS_ONE], "other form"),
    ("x^2 - 1 + 1/10^200;", [SQUARE_LESS_ONE], "different"),
    ("f((x - 1)*(x + 1)) + 1;", [(",", call("f", SQUARE_LESS_ONE), 1, 1, 1)], "other form"),
    ("sin(x)^2 + cos(x)^2;", [1], "other form"),
    ("sin(x)^2 + cos(x)^2 + exp(-900);", [1], "cannot compare"),
    ("sqrt(x^2);", ["x"], "cannot compare"),
    ("abs(x)^2;", [("*", "x", 2)], "cannot compare"),
    ("'int(1, x)';", ["x"], "different"),
    ("-infinity;", ["infinity"], "different"),
    ("Sum(1/m, m = 1 .. n);", [call("Sum", ("*", "k", -1), ("/", "k", (";", 1, "n")))], "other form"),
    ("{2, 1};", [("<", 1, 2)], "same"),
    ("[2, 1];", [("7", 1, 2)], "different"),
    ("[1, 2];", [("<", 1, 2)], "different"),
    ("2, 1;", [("6", 1, 2)], "different"),
    ("1 = x;", [("/", "x", 1)], "different"),
    ('"x";', ["x"], "different"),
    ("solve(x^2 = 4); solve(x^2 = 4);", [("6", 2, -2), ("6", -2, 2)], "other form"),
    ("1; 2;", [1, 3], "different"),
    ("1; 2;", [1], "different"),
    ("plotsetup(png): plot(x, x = 0 .. 1); 1;", [Stored("plot"), 1], "same"),
    ("a := 3;", [call("mrow", leaf("mi", "a"), leaf("mo", ":="), leaf("mn", "3"))], "same"),
    ("a := NULL;", [call("mrow", leaf("mi", "a"), leaf("mo", ":="))], "same"),
    ("diff(u(x, t), x, t);", [call("diff", call("diff", call("u", "x", "t"), "t"), "x")], "same"),
    ("1:", [1], "different"),
    ("a := 3;", [call("mprintslash", ("7", (">", "a", 3)), ("7", 3))], "same"),
    ("a := 3;", [("6", (">", "a", 3))], "same"),
    ("a := 3: a;", ["a"], "different"),
    ("f := () -> 3: 3;", [call("f")], "different"),
    ("<1, 2; 3, 4>;", [REFERENCE], "same"),
    ("<1, 3; 2, 4>;", [REFERENCE], "different"),
    ("A := <1, 2; 3, 4>; A[1, 1] := 0:", [MATRIX.encode()], "same"),
    ("<1, 2>;", [Stored("value", dotm(drawn_column()), dotm(drawn_column("ColVector")))], "same"),
    ("<1 | 2>;", [Stored("value", dotm(drawn_column()), dotm(drawn_column("ColVector")))], "different"),
    ("<1, x; 2, x>;", [Stored("value", dotm(LOST_REFERENCE), dotm(DRAWN))], "same"),
    ("<1, x; 3, x>;", [Stored("value", dotm(LOST_REFERENCE), dotm(DRAWN))], "different"),
    ("<1, 2; 3, 4>;", [LOST_REFERENCE], "cannot compare"),
    ("matrix([[1, 2]]);", [call("MATRIX", ("7", ("7", 1, 2)))], "same"),
    ("table([1 = a]);", [call("TABLE", ("7", ("/", 1, "a")))], "same"),
    ("series(exp(x), x, 2);", [SERIES], "same"),
    ("1 + x;", [SERIES], "different"),
    ("x -> x^2;", [arrow("x", ("*", PARAMETER, 2))], "same"),
    ("unapply(x*x, x);", [arrow("x", ("*", PARAMETER, 2))], "same"),
    ("x -> 1 - 2*x;", [arrow("x", call("+", 1, call("-", call("*", 2, PARAMETER))))], "same"),
    ("x -> 1 + 2*x;", [arrow("x", call("+", 1, call("-", call("*", 2, PARAMETER))))], "different"),
    ("x -> x^3;", [arrow("x", ("*", PARAMETER, 2))], "different"),
    ("alias(r = RootOf(x^3 - 2)): r + 1;", [(",", "r", 1, 1, 1)], "same"),
    ("assume(x > 0): x;", ["x~"], "same"),
    ("diff(y(x), x, x);", [call("diff", call("y", "x"), call("$", "x", 2))], "same"),
    ("[y + 1];", [("7", "%1"), (">", "%1", (",", "y", 1, 1, 1))], "same"),
    ("c__ || 1*x + c__ || 2;", [TWO_CONSTANTS], "other form"),
    ("_C || 1*x + _C || 1;", [TWO_CONSTANTS], "different"),
    ("_C1*x + _C2;", [TWO_CONSTANTS], "different"),
    ("_B || 1;", ["_Z1"], "different"),
    ('printf("a  %d\\n", 12);', [Stored("printed", "a 12")], "same"),
    ('printf("a 1 2");', [Stored("printed", "a 12")], "different"),
    ("1;", [b"?"], "cannot compare"),
    ("1; 1/0; 2;", [1, 2], "error"),
]


@pytest.mark.parametrize(("code", "values", "status"), CASES)
def test_results_are_compared_by_value(code, values, status):
    runner, cell = CellRunner(Path("sheet.mw")), Cell(code, stored=stored(*values))

    def judged():
        failure = runner.run_cell(cell, True, lambda position: True)
        outcome = Outcome("error" if failure else "cannot compare", failure=failure)
        runner.judge(cell, {"17": MATRIX}, outcome)
        return outcome

    assert runner.in_session(judged).status == status


def outcomes(folder, *cells, seconds=20):
    sheet = Worksheet([Cell(code, stored=stored(*values)) for code, *values in cells])
    return process.verify_worksheet(sheet, folder / "sheet.mw", seconds)


def statuses(*arguments, **options):
    return [outcome.status for outcome in outcomes(*arguments, **options)]


def test_every_cell_runs_and_stored_results_feed_nothing(tmp_path):
    (tmp_path / "beside.mpl").write_text("c := 7:")
    cells = [("a := 1;", 2), ("a;", 1), ("1/0: a := 5:",), ("quit;",), ('read "beside.mpl": a + c;', 8)]
    assert statuses(tmp_path, *cells) == ["different", "same", "error", "no result", "same"]


def test_plots_and_messages_are_not_results():
    cells = [Cell("1;", stored=[Stored(kind, "text")]) for kind in ("plot", "warning", "error")]
    counts = totals(cells, [Outcome("no result")] * 3)
    assert [counts[key] for key in ("stored", "stored_plots", "stored_warnings", "stored_errors")] == [0, 1, 1, 1]


@pytest.mark.parametrize("endless", ["do try 1 catch: end try end do;", "isprime(2^1257787 - 1);"])
def test_the_time_limit_loses_no_definition(tmp_path, monkeypatch, endless):
    monkeypatch.setattr(process, "_GRACE_SECONDS", 0.7)
    cells = [("a := 1:",), (f"b := 2: {endless} b := 0:", 1), ("a + b;", 3)]
    assert statuses(tmp_path, *cells, seconds=0.3) == ["no result", "timeout", "same"]


@pytest.mark.skipif(sys.platform != "linux", reason="only a forked worker inherits the patch")
def test_a_crash_loses_no_definition(tmp_path, monkeypatch):
    monkeypatch.setattr(CellRunner, "write", lambda self, text: os.abort())
    cells = [("a := 1:",), ('a := a + 1: printf("x");', 1), ("a := a + 1;", 3), ('printf("x");',), ("a;", 3)]
    assert statuses(tmp_path, *cells) == ["no result", "error", "same", "error", "same"]


def test_a_worksheet_cannot_act_on_the_machine(tmp_path):
    (tmp_path / "old").write_text("kept")
    (tmp_path / "folder").mkdir()
    attempts = [
        'a := 1: save a, "new";',
        'a := 1: save a, "old";',
        'fopen("old", WRITE);',
        'fopen("new", APPEND);',
        'fprintf("new", "x");',
        'writeline("old", "x");',
        'writebytes("new", [1]);',
        'mkdir("new");',
        'rmdir("folder");',
        'fremove("old");',
        'FileTools:-Rename("old", "new");',
        'FileTools:-Copy("old", "new");',
        'writeto("new"); 1;',
        'appendto("old"); 1;',
        'ExportMatrix("new", <1, 2; 3, 4>);',
        "FileTools:-TemporaryDirectory();",
        'system("touch new");',
        'ssystem("touch new");',
        "readline();",
        'Export("new.png", plot(x, x = 0 .. 1));',
    ]
    for attempt, outcome in zip(attempts, outcomes(tmp_path, *[(code,) for code in attempts]), strict=True):
        assert any(word in outcome.failure for word in ("verified", "--allow-system", "not implemented")), attempt
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["folder", "old"]
    assert (tmp_path / "old").read_text() == "kept"


def write_worksheet(path, *cells):
    groups = "".join(
        f'<Group><Input><Text-field style="Maple Input">{escape(code)}</Text-field></Input><Output><Text-field>'
        f"<Equation>{base64.b64encode(dotm(value).encode()).decode()}</Equation></Text-field></Output></Group>"
        for code, value in cells
    )
    path.write_text(f'<?xml version="1.0"?><Worksheet>{groups}</Worksheet>')
    return str(path)


def test_the_report_and_the_exit_status(tmp_path, capsys):
    good = write_worksheet(tmp_path / "good.mw", ("1 + 2;", 3))
    assert verify.main([good, "--json"]) == 0
    counts = json.loads(capsys.readouterr().out)
    assert [counts[key] for key in ("cells", "converted", "ran", "stored", "matched")] == [1] * 5
    bad = write_worksheet(tmp_path / "bad.mw", ("1 + 2;", 3), ("2 + 2;", 5), ('error "\\033[2J";', 1))
    assert verify.main([bad]) == 1
    report = capsys.readouterr().out
    assert "cell 2: the results differ\n  > 2 + 2;\n  Maple | qlang\n  5     | 4\n" in report
    assert "1 of 3 matched" in report and "\\x1b[2J" in report and "\x1b" not in report
    (tmp_path / "plain.mw").write_text("1;")
    assert verify.main([str(tmp_path / "plain.mw")]) == verify.main([str(tmp_path / "absent.mw")]) == 2


def test_the_benchmark_ranks_first_causes(tmp_path):
    for name in ("one.mw", "copy.mw"):
        write_worksheet(tmp_path / name, ("a := 1/0;", 1), ("a + 1;", 2), ("3;", 3))
    command = [sys.executable, ROOT / "benchmarks" / "worksheets.py", tmp_path]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    report = subprocess.run(command, capture_output=True, text=True, check=True, env=environment).stdout
    assert "matched: 1 of 3" in report and "2     1  error: numeric exception: division by zero" in report


@pytest.mark.parametrize(("extra", "status"), [("hilbert", 0), ("unheard_of", 1)])
def test_the_members_that_with_leaves_out_are_no_difference(tmp_path, extra, status):
    load_builtins()
    names = sorted([*COMMANDS["inttrans"], extra])
    sheet = write_worksheet(tmp_path / "sheet.mw", ("with(inttrans);", ("7", *names)))
    assert verify.main([sheet, "--json"]) == status
