"""The benchmark suite at tiny sizes. Nothing here depends on how long anything takes."""

import sys
from dataclasses import replace

import pytest

from benchmarks.__main__ import main
from benchmarks.suite import checks, peers, protocol, report, running
from benchmarks.suite.ours import prepared
from benchmarks.suite.rows import GROWTH, SCALE, Target, all_rows
from benchmarks.suite.running import Result, Run, Settings, run_row
from benchmarks.transcripts import same_output

ROWS = {row.name: row for row in all_rows(tiny=True)}
SETTINGS = Settings(tiny=True, with_peers=True, sage_python=None, limit=None, megabytes=2048)
# A form keeps its shape, so that only the comparison with the input can find the fault.
SPOILERS = {
    ("hermite", "popov", "smith", "gcrd", "lclm"): "R := `if`(R::Matrix, map(expand, R*x), expand(R*x))",
    ("product", "loop", "fib"): "R := R + 1",
    ("zeros",): "R := map(q -> q + 0.001*j, R)",
    ("quadratics",): "R := map(S -> map(q -> q + 0.001, S), R)",
    ("exact-kernel",): "R := {R[1]*0}",
    ("pinv", "svd", "exact", "grid"): "R := 2*R",
}

if sys.platform != "linux":
    pytest.skip("the benchmarks run on Linux", allow_module_level=True)


def solved(name):
    outcome = prepared(ROWS[name])
    outcome.qlang.evaluate(ROWS[name].code)
    return outcome


@pytest.mark.parametrize("name", [name for name, row in ROWS.items() if row.check and row.group not in (GROWTH, SCALE)])
def test_the_answer_passes_and_a_wrong_one_fails(name):
    outcome = solved(name)
    assert ROWS[name].check(outcome)
    outcome.qlang.evaluate(next(code for starts, code in SPOILERS.items() if name.startswith(starts)))
    assert not ROWS[name].check(outcome)


@pytest.mark.parametrize(
    ("name", "spoiler"),
    [
        ("gcrd-200", "R := 1"),
        ("hermite-h4", "R := IdentityMatrix(2)"),
        ("hermite-h4", "R := A"),
        ("hermite-q16-u", "R, U := map(expand, R*x), map(expand, U*x)"),
        ("smith-q-udv", "R[3, 3], R[2, 2] := expand(R[3, 3]*R[2, 2]), 1"),
    ],
)
def test_near_misses_fail(name, spoiler):
    outcome = solved(name)
    outcome.qlang.evaluate(spoiler)
    assert not ROWS[name].check(outcome)


@pytest.mark.parametrize("name", ["product", "hermite-h4", "smith-q16"])
def test_a_peer_must_agree(name):
    outcome = solved(name)
    given = outcome.matrix("f" if name == "product" else "A")
    ours = protocol.answer_in(protocol.parse("\n".join(protocol.term_lines(outcome.matrix()))))
    assert ROWS[name].agrees(ours, checks.Answer(outcome.matrix(), []))
    assert not ROWS[name].agrees(ours, checks.Answer(given, []))


def test_the_command_writes_between_the_markers(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"before\n{report.START}\nstale\n{report.END}\nafter\n")
    assert main(["--tiny", "--no-peers", "--write", str(page), "lclm"]) == 0
    text = page.read_text()
    assert text.startswith("before\n") and text.endswith("\nafter\n") and "stale" not in text
    assert "| LCLM, degree 6 |" in text and "2× passagemath: undecided" in text


def test_peers_that_are_right_wrong_missing_broken_or_too_large(monkeypatch):
    monkeypatch.setitem(peers.COMMANDS, "absent", ["no-such-program"])
    programs = {"right": "55", "wrong": "56", "absent": "55", "broken": "1/0", "large": "[b'x'*2**27, time.sleep(60)]"}
    others = tuple(replace(peers.cpython("", code), name=name) for name, code in programs.items())
    row = replace(ROWS["fib"], code=peers.cpython("", "55"), peers=others)
    runs = run_row(row, replace(SETTINGS, megabytes=100)).runs
    assert [runs[name].status for name in programs] == ["right", "WRONG", "missing", "FAILED", "out of memory"]


def test_a_hurried_run_keeps_only_what_decides_the_target():
    others = tuple(replace(peers.cpython("", "55"), name=name) for name in ("CPython", "other"))
    row = replace(ROWS["fib"], code=peers.cpython("", "55"), peers=others)
    runs = run_row(row, replace(SETTINGS, is_hurried=True)).runs
    assert [runs[name].status for name in ("CPython", "other")] == ["right", "skipped"]


def test_a_comparison_that_never_ends_leaves_the_peer_unchecked(monkeypatch):
    monkeypatch.setattr(running, "_COMPARING_SECONDS", 0.01)
    peer = peers.cpython("", "55")
    row = replace(ROWS["fib"], code=peer, peers=(peer,), agrees=lambda *_: any(n for n in iter(int, 1)))
    assert run_row(row, SETTINGS).runs["CPython"].status == running.UNCHECKED


def test_a_peer_that_never_ends_gives_a_bound():
    row = replace(ROWS["fib"], code=peers.cpython("", "any(iter(int, 1))"), peers=())
    run = run_row(row, replace(SETTINGS, limit=1)).runs["qlang"]
    assert run.status == running.OUT_OF_TIME and run.is_bound


@pytest.mark.parametrize(
    ("ours", "theirs", "word"),
    [
        (("right", 1), ("right", 2), "met"),
        (("right", 1), ("right", 1.9), "**missed**"),
        (("right", 1), ("out of time", 2), "met"),
        (("right", 1), ("out of time", 1.9), "undecided"),
        (("out of time", 1), ("right", 1.9), "**missed**"),
        (("out of time", 1), ("right", 9), "undecided"),
        (("WRONG", 1), ("right", 9), "undecided"),
        (("right", 1), ("missing", None), "undecided"),
    ],
)
def test_verdicts(ours, theirs, word):
    row = replace(ROWS["fib"], target=Target("peer", 2))
    assert report.verdict(Result(row, {"qlang": Run(*ours), "peer": Run(*theirs)})) == f"2× peer: {word}"


@pytest.mark.parametrize(
    ("ours", "maples", "same"),
    [
        ("-1/15", "-1\n--\n15", True),
        ("1/15", "-1\n--\n15", False),
        ("[1   23]", "[12   3]", False),
        ("x^2 + 1", " 2\nx  + 1", True),
        ("x^3 + 1", " 2\nx  + 1", False),
        ("[sqrt(2)   5]\n[1   0]", "[ 1/2     ]\n[2       5]\n[         ]\n[1       0]", True),
        ("[sqrt(3)   5]\n[1   0]", "[ 1/2     ]\n[2       5]\n[         ]\n[1       0]", False),
    ],
)
def test_transcripts_compare_by_value(ours, maples, same):
    assert same_output(ours, maples) is same
