"""Files of earlier releases open, and a failure leaves files and definitions whole."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import pytest

from qlang.display.linear import exact_text
from qlang.frontends.cli import main
from qlang.frontends.terminal.history import SharedHistory, history_path
from qlang.runtime import indexing
from qlang.runtime.objects.native import procedure_of
from qlang.support.errors import QlangError
from qlang.terms.values import symbol
from tests.harness import ROOT, interpreter, refusal

resource = pytest.importorskip("resource")
# These files were written by a release, and must never be written again. A new format gets a new file.
FORMATS = ROOT / "tests" / "formats"
WORKSHEET = str(ROOT / "examples" / "oscillator.mw")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))


@pytest.mark.parametrize("has_units", [True, False])
def test_a_file_saved_in_format_1_opens(has_units):
    qlang = interpreter(has_units)
    qlang.evaluate(f'read "{(FORMATS / "saved_1.txt").as_posix()}"')
    answers = {
        "number": f"{10**30}, -3/7, 1.50, 3.1415926535897932385, Float(infinity)",
        "p - (x - 1i)*(x - 2j), ordered - n*q*1j, evalb(q*1j = 1j*q), is(n > 0)": "0, 0, false, true",
        "text": '"a \\"b\\"\\né", `a b`',
        "zeros": "[Sphere(0, 1)], RootOf(_Z^3-2, index = 1)",
        "A[1, 2] := 5: A": "Matrix([[1, 5], [5, x]])",
        "others": "[Vector[row]([1, 2]), Array(0 .. 1, [3, 4]), table([(1, 2) = {x < 1}]), "
        'Record("a" = 1 .. 2), Date(2024, 2, 29, 12, 0, 0)]',
        "s": "series(1+x+O(x^2), x, 2)",
        "f(3), counter(), counter(), g(2), k": "-6*J, 5, 6, 4*K, 7",
    }
    assert {code: exact_text(qlang.evaluate(code)) for code in answers} == answers


@pytest.mark.parametrize("has_units", [True, False])
def test_a_file_saved_in_format_2_opens(has_units):
    qlang = interpreter(has_units)
    qlang.evaluate(f'read "{(FORMATS / "saved_2.txt").as_posix()}"')
    answers = {
        "Counter:-step(), look(), Counter:-log[2], shared:-both()": "3, 3, 2*J, 3",
        "get(p) - 1k*m[1], is(m[1] > 0), type(p, Point), get(Point(4))": "1.50, true, true, 4",
        "A[1, 2] := 7: shared:-matrix[2, 1]": "7",
        "L(2*x + 4), f(0), f(2), tools[2]([1, 2])": "2*L(x)+4*t, 1, [5, 2], [2, 1]",
    }
    assert {code: exact_text(qlang.evaluate(code)) for code in answers} == answers
    assert qlang.stdout.getvalue() == ""


@pytest.mark.parametrize("has_units", [True, False])
def test_a_file_of_format_2_with_built_in_objects_opens(has_units):
    qlang = interpreter(has_units)
    qlang.evaluate(f'read "{(FORMATS / "saved_2_objects.txt").as_posix()}"')
    answers = {
        "push(5), pop(), convert(Q, list), Q:-clear": "5, 1, [J, 5], 0",
        "S:-pop(), R:-dequeue(), member(2, U), Term(C, 0 .. 2), [seq(t:-dir, t in W)]": '2, 1, true, [3, 7, 15], ["d"]',
        "walker[2](), walker[1](), P[nextvalue](), B[nextvalue](), B[finished]": "1, true, [1, 4], {}, false",
        "die(), type(draw(), posint), op(flip(PLOT(POINTS([1, 2]))))": "5, true, POINTS([2.0, 1.0])",
        "solution(1), part(2)": "[t = 1.0, y(t) = 2.718281828], 7.389056099",
        "f(0), f(2), gamma, diff(own, D)": "1, 4, 3, 2*D",
        "is(old[1] < old[2]), old[1] - r, evalb(old[2] = n)": "true, 0, false",
        "ordered[1]*1j/ordered[2] - ordered[3], reserved[1], convert(reserved[2], bytes)": "0, `#part 1`, [200]",
        "view[1, 2] := 9: V[3], type(evaln(M:-e), protected), tables[1][1]": "9, true, 2",
    }
    assert {code: exact_text(qlang.evaluate(code)) for code in answers} == answers


def test_a_history_in_format_1_opens():
    history = SharedHistory(pytest.fail)
    shutil.copy(FORMATS / "history_1.txt", history_path())
    assert history.load_history_strings() == ["?Smith", "f := proc(q)\n  +q*j # é\n\nend proc:", "1 + j;"]


@contextmanager
def room_for(size):
    """Python ignores SIGXFSZ, so a write past the limit fails as one to a full disk does."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def files():
    return {path.name: path.read_text() for path in Path().iterdir()}


@pytest.mark.parametrize(
    "code",
    [
        'a := 10^99: save a, "old.svg"',
        'ExportMatrix("old.svg", Matrix(3, 3, 7))',
        'a := 1: SaveInputs("old.svg", overwrite)',
        'FileTools:-Text:-WriteFile("old.svg", "longer than that")',
        'Export("old.svg", plot([[0, 0], [1, 1]]))',
    ],
)
def test_a_full_disk_leaves_the_old_file(code):
    # With room it works, and whatever it caches is then in place.
    interpreter().evaluate(code)
    Path("old.svg").write_text("kept")
    with room_for(6):
        message = refusal(code)
    assert "file too large: old.svg" in message and files() == {"old.svg": "kept"}


def test_a_full_disk_leaves_the_old_port(capsys):
    assert main(["port", WORKSHEET, "-o", "old.q"]) == 0
    before = files()
    with room_for(6):
        status = main(["port", WORKSHEET, "-o", "old.q", "--force"])
    assert status == 1 and "cannot write old.q: File too large" in capsys.readouterr().err and files() == before


def test_a_full_disk_leaves_no_part_of_an_entry_in_the_history():
    warnings = []
    history = SharedHistory(warnings.append)
    history.store_string("first")
    with room_for(history_path().stat().st_size + 30):
        history.store_string("a := 1234567890")
    SharedHistory(pytest.fail).store_string("third")
    assert history.load_history_strings() == ["third", "first"]
    assert warnings == ["the history will not be kept: there is no room for it"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_history_on_a_full_device_is_given_up_once():
    warnings = []
    history = SharedHistory(warnings.append)
    history_path().unlink()
    history_path().symlink_to("/dev/full")
    history.store_string("first")
    history.store_string("second")
    assert len(warnings) == 1 and "No space left" in warnings[0]


def test_a_failed_write_is_not_tried_again():
    qlang = interpreter()
    with room_for(2):
        assert not qlang.run('fprintf("f", "abcd")')
    assert "file too large" in qlang.stderr.getvalue()
    assert qlang.run('fprintf("f", "e"): fclose("f")') and files() == {"f": "abe"}


@pytest.mark.parametrize("code", ['a := 1: save a, "loop"', 'fprintf("loop", "a")', 'readline("loop")'])
def test_a_loop_of_links_is_an_error(code):
    Path("loop").symlink_to("loop")
    assert "symbolic links: loop" in refusal(code)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("arguments", "redirection", "status", "message"),
    [
        (["-e", "1; 2"], ">/dev/full", 1, "No space left"),
        (["-e", "1"], ">&-", 1, "Bad file descriptor"),
        (["-e", "1/0"], "2>/dev/full", 1, ""),
        (["-e", "1/0"], "2>&-", 1, ""),
        ([], "<&-", 0, ""),
        (["-e", "do print(1) end do"], "| true", 0, ""),
        (["--version"], ">/dev/full", 1, "No space left"),
        (["port", WORKSHEET], ">/dev/full", 1, "No space left"),
        (["verify", WORKSHEET], ">/dev/full", 1, "No space left"),
    ],
)
def test_a_stream_that_fails_is_a_clean_error(arguments, redirection, status, message):
    command = ["sh", "-c", f'"$@" {redirection}', "sh", sys.executable, "-m", "qlang", *arguments]
    environment = {**os.environ, "PYTHONUNBUFFERED": ""}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=90, check=False)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr and len(done.stderr.splitlines()) == bool(message), done.stderr


DEFINITIONS = "a := 1: n := 2: A := <1, 2>: T := table([1 = 2]): f := t -> t + 1: assume(r > 0): Digits := 12:"
STATE = "a, n, m, i, A, eval(T), f(1), is(r > 0), hasassumptions(x), Digits, evalf(1/3), _EnvX, Reverse, j*k"


@pytest.mark.parametrize("failure", ["1/0", "interrupt()"])
@pytest.mark.parametrize(
    "statement",
    [
        "a := @",
        "a, n := 5, @",
        "a += @",
        "A[1] := @",
        "T[1] := @",
        "f := unapply(@, t)",
        "A := map(t -> `if`(t = 2, @, 0), A)",
        "seq(@, n = 5 .. 6)",
        "add(mul(@, m = 1 .. 2), i = 1 .. 2)",
        "for i to 3 do @ end do",
        "for i in [1] do @ end do",
        "evalf[30](@)",
        "evalf(@, 30)",
        "proc() Digits := 30; _EnvX := 1; @ end proc()",
        "proc() @ end proc() assuming x > 0, r < 1",
        "assume(x > 0, r < @)",
        "use ListTools in @ end use",
        "timelimit(50, seq(@, n = 1 .. 2))",
        "module() export a; Digits := 30; a := @ end module",
        'read "half.mpl"',
    ],
)
def test_a_failed_or_interrupted_statement_leaves_definitions_whole(statement, failure):
    Path("half.mpl").write_text(f"early := 1: {failure}: a := 9:")
    qlang = started()
    qlang.evaluate(f"fail := () -> {failure}")
    before = exact_text(qlang.evaluate(STATE))
    with pytest.raises(QlangError if failure == "1/0" else KeyboardInterrupt):
        qlang.evaluate(statement.replace("@", "fail()"))
    assert exact_text(qlang.evaluate(STATE)) == before
    assert exact_text(qlang.evaluate("early")) == ("1" if "read" in statement else "early")


@pytest.mark.parametrize(
    "statement",
    [
        "a, n := 5, 6, 7",
        "Pi, a := 5, 6",
        "A[9] := 5",
        "Digits := -1",
        "A[1 .. 2] := <7, 8, 9>",
        "assume(x > 0, r > 1, r < 0)",
        "additionally(r < 0)",
        "assume(x > 0, k, real)",
        "assume(x > 0, Pi > 0, sin > 0)",
        "with(ListTools, Reverse, nothing)",
        "a := 5 +",
    ],
)
def test_a_refused_statement_changes_nothing(statement):
    qlang = started()
    before = exact_text(qlang.evaluate(STATE))
    assert not qlang.run(statement)
    assert exact_text(qlang.evaluate(STATE)) == before


CONTAINERS = """N := Array([1, 2, 3], datatype = integer): M := Matrix([[1, 2], [3, 4]], datatype = integer):
    U := Matrix([[1, 2], [0, 3]], shape = triangular[upper]): S := Matrix([[1, 2], [2, 3]], shape = symmetric):
    h := heap:-new((s, t) -> `if`(s + t in {5, 9}, fail(), evalb(s < t)), 9, 8, 1, 2, 7, 0, 6): define(d, linear):
    module P() export e := 1; end module: alias(al = sqrt(2)):"""


@pytest.mark.parametrize(
    "statement",
    [
        *("N(5) := x", "N(3 .. 4) := Array([7, x])", "N ,= 4, x", "M(3, 3) := x", "U[.., 1] := <8, 9>", "U(3, 1) := 1"),
        *("ArrayTools:-Copy(Array([8, x, 1]), N)", "LinearAlgebra:-Map(t -> 6/(t + 1), M)"),
        *("LinearAlgebra:-Map(t -> `if`(t = 3, fail(), 0), S)", "map[inplace](t -> `if`(t = 3, fail(), 0), N)"),
        *("heap:-insert(x, h)", "heap:-insert(3, h)", "heap:-extract(h)", "definemore(d, d(1) = 5, nonsense)"),
        *(
            "assign(a = 5, T[1] = 0, f(1) = 0, A(3) = 1, Pi = 2)",
            "assign({a = 5, m = 1}, 3)",
            "unassign('a', 'T[1]', Pi)",
        ),
        *("module P() export e := 2; fail() end module", "alias(al = 5, m = 1, 3 = 4)", "macro(m = 5, 3)"),
    ],
)
@pytest.mark.parametrize("failure", ["1/0", "interrupt()"])
def test_a_change_in_place_happens_in_full_or_not_at_all(statement, failure):
    qlang = started()
    qlang.evaluate(f"fail := () -> {failure}: {CONTAINERS}")
    state = f"{STATE}, N, M, U, S, eval(h), d(1), P:-e, al, 2^(1/2)"
    before = exact_text(qlang.evaluate(state), qlang.session)
    with pytest.raises((QlangError, KeyboardInterrupt)):
        qlang.evaluate(statement)
    assert exact_text(qlang.evaluate(state), qlang.session) == before


@pytest.mark.parametrize("target", ["S[.., ..]", "S(1 .. 3, 1 .. 3)", "S(1 .. 4)"])
def test_an_interrupt_among_the_entries_of_a_block_undoes_them(target, monkeypatch):
    qlang, keep_shape, calls = started(), indexing._keep_shape, count()
    qlang.evaluate(CONTAINERS)

    def interrupted(*arguments):
        if next(calls) == 2:
            raise KeyboardInterrupt
        keep_shape(*arguments)

    monkeypatch.setattr(indexing, "_keep_shape", interrupted)
    with pytest.raises(KeyboardInterrupt):
        qlang.evaluate(f"{target} := 7")
    assert exact_text(qlang.evaluate("S")) == "Matrix([[1, 2], [2, 3]])"


def started():
    def interrupt():
        raise KeyboardInterrupt

    qlang = interpreter()
    qlang.session.assign(symbol("interrupt"), procedure_of("interrupt", interrupt))
    qlang.evaluate(DEFINITIONS)
    return qlang
