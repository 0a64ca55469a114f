"""Sweeps on a pool of processes."""

import io
import os
import signal
import subprocess
import sys

import psutil
import pytest

import qlang
from qlang.frontends.running.interpreter import Interpreter
from tests.harness import ROOT, interpreter, refusal, shown
from tests.processes import STUCK, is_alive, wait_until, wait_until_busy

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="sweeps run in one process here")
TWO = "Grid:-Setup(numnodes = 2): "


def test_immutable_results_equal_those_of_seq():
    values = """[n/7, 2^(200*n), evalf(Pi*n), "text", n + j, I*n, (x - n*j)*(x + k/3)^3, sin(y)^n/z,
        {a, n, cat(fresh, n)}, a[n] = 1 .. n, q*j*q, sqrt(p^2), roots(x^3 - n*j*x + 1), series(exp(x), x, n),
        true, sin, f, eval(f), 'g(n)']"""
    setup = "Digits := 30: assume(q, quaternion): assume(p > 0): f := t -> t: "
    code = f"{setup} A := [Grid:-Seq({values}, n = 1 .. 3)]: B := [seq({values}, n = 1 .. 3)]:"
    assert shown(TWO + code + "evalb(A = B), nops({A, B})") == "true, 1"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("Grid:-Seq(n, n = 1 .. 0), Grid:-Map(f, [])", "[]"),
        ("evalb([Grid:-Seq(n^2, n = 1 .. 999, 2)] = [seq(n^2, n = 1 .. 999, 2)])", "true"),
        ("Grid:-Map(n -> `if`(n = 2, NULL, op([n, n])), [1, 2, 3])", "[1, 1, 3, 3]"),
        ("Grid[Seq](i, i = 1 .. 2), Grid:-Seq[tasksize = 2](k, k = 1 .. 3), i^2", "1, 2, 1, 2, 3, -1"),
        ("with(Grid): with(LinearAlgebra): Seq(Trace(<i, 0; 0, i>), i = 1 .. 2)", "2, 4"),
        ("Grid:-Map(`*`, <1, 2; 3, 4>, j)", "Matrix([[j, 2*j], [3*j, 4*j]])"),
        ("Grid:-Seq([Grid:-Seq(m*n, m = 1 .. 2)], n = 1 .. 2)", "[1, 2], [2, 4]"),
        ("proc() local t, n; expand(`+`(Grid:-Seq(n*t, n = 1 .. 3)) - 6*t) end proc()", "0"),
        ("F := Grid:-Map(n -> (t -> t + n + c), [1, 2]): c := 10: F[1](5), F[2](5)", "16, 17"),
        ('F := Grid:-Map(parse, ["t -> t*c", "t -> t + j"]): c := 3: F[1](2), F[2](2)', "6, 2 + j"),
        ("F := Grid:-Map(unapply, [x^2, x + j], x): F[1](3), F[2](3)", "9, 3 + j"),
        ("T := Grid:-Map(proc(n) local t; t[x + n] := j; t end proc, [1, 2]): T[2][x + 2]", "j"),
        ("P := Grid:-Seq(plot(n*x, x = 0 .. 1), n = 1 .. 2): evalb([op(P[2])] = [op(plot(2*x, x = 0 .. 1))])", "true"),
        ("R := Grid:-Map(n -> Record('a' = n*j), [1, 2]): R[2]:-a", "2*j"),
        ("M := Grid:-Seq(module() export f; f := () -> 7 end module, n = 1 .. 2): M[2]:-f()", "7"),
        ("V := Grid:-Seq(Vector(1, datatype = float), n = 1 .. 1): V[1] := 2: type(V[1], float)", "true"),
        ("S := Grid:-Seq(SingularValues(<1., j; 0, n>, output = 'U'), n = 1 .. 2): Rank(S[2])", "2"),
    ],
)
def test_results(code, expected):
    assert shown(TWO + code) == expected


@needs_fork
def test_a_changed_argument_comes_back_as_a_changed_copy():
    assert shown("A := <1, 2>: Grid:-Map(proc(v) v[1] := 5; v end proc, [A])[1][1], A[1]") == "5, 1"
    assert shown("R := Record('a' = 1): Grid:-Map(proc(r) r:-a := 5; r end proc, [eval(R)])[1]:-a, R:-a") == "5, 1"
    counter = "module C() option object; local n := 0; export up := proc() n := n + 1 end proc; end module: "
    code = "c := Object(C): d := Grid:-Map(proc(o) o:-up(); o end proc, [c])[1]: d:-up(), c:-up(), type(d, C)"
    assert shown(counter + code) == "2, 1, true"


@needs_fork
def test_random_numbers_differ_by_input_and_not_by_the_number_of_processes():
    draws = [shown(f"Grid:-Setup(numnodes = {count}): Grid:-Seq(rand(), n = 1 .. 6)") for count in (1, 3)]
    assert draws[0] == draws[1]
    assert len(set(draws[0].split(", "))) == 6


def test_output_comes_in_order_up_to_the_first_error():
    session = interpreter()
    body = 'printf("%d:", n); print(n*j); WARNING("at %1", n); 1/((n - 3)*(n - 4))'
    assert not session.run(f"{TWO} f := proc(n) {body} end proc: Grid:-Map(f, [1, 2, 3, 4]);")
    assert session.stdout.getvalue() == "1:j\n2:2*j\n3:3*j\n"
    errors = session.stderr.getvalue()
    assert errors.startswith("Warning, at 1\nWarning, at 2\nWarning, at 3\nError, (in f) numeric exception")
    assert "division by zero (input 3 of 4: 3)" in errors


def test_errors():
    assert shown('try Grid:-Seq(1/n, n = 0 .. 1) catch "numeric exception": 7 end try') == "7"
    assert 'bad j (input 1 of 1: "5%1")' in refusal('Grid:-Map(proc(s) error "bad %1", j end proc, ["5%1"])')
    assert "recursion (input 1 of 1: 1)" in refusal("f := n -> f(n + 1) + 1: Grid:-Map(f, [1])")
    assert "tasksize = n" in refusal("Grid:-Map[tasksize = 0](f, [1])")
    assert "not implemented" in refusal("Grid:-Set('a' = 1)")


def test_files_get_each_line_once(tmp_path):
    path = (tmp_path / "log").as_posix()
    shown(f'd := fopen("{path}", WRITE): fprintf(d, "0\\n"): Grid:-Seq(fprintf(d, "%d\\n", n), n = 1 .. 3): fclose(d)')
    assert sorted((tmp_path / "log").read_text().split()) == ["0", "1", "2", "3"]


def test_verification_starts_no_process(monkeypatch):
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("forked"), raising=False)
    session = Interpreter(stdout=io.StringIO(), stderr=io.StringIO(), read_only=True)
    assert session.evaluate("Grid:-Seq(n^2, n = 1 .. 3)") == (1, 4, 9)
    assert not session.run("Grid:-Seq(1/n, n = -1 .. 1)")
    assert "(input 2 of 3: 0)" in session.stderr.getvalue()


def test_a_command_that_only_the_worker_loaded_is_itself():
    code = "evalb(Grid:-Seq(eval(ithprime), n = 1 .. 1) = eval(ithprime))"
    assert subprocess.check_output([sys.executable, "-m", "qlang", "-e", code], cwd=ROOT, text=True) == "true\n"


def test_from_python():
    assert str(qlang.Interpreter().evaluate("Grid:-Map(q -> q*j, [1, i])")) == "[j, k]"


@needs_fork
@pytest.mark.parametrize("ending", ["interrupt", "worker killed", "caller killed"])
def test_no_process_is_left(ending):
    code = f"Grid:-Setup(numnodes = 1): Grid:-Map(n -> `if`(n = 8, {STUCK}, n), [7, 8, 9])"
    with subprocess.Popen([sys.executable, "-m", "qlang", "-e", code], cwd=ROOT, stderr=subprocess.PIPE) as caller:
        family = psutil.Process(caller.pid)

        def workers():
            """The command supervises a child, which starts them."""
            return [worker for child in family.children() for worker in child.children()]

        try:
            wait_until(workers)
            wait_until_busy(workers()[-1].pid)
            started = family.children(recursive=True)
            if ending == "worker killed":
                workers()[0].kill()
            else:
                caller.send_signal(signal.SIGINT if ending == "interrupt" else signal.SIGKILL)
            errors = caller.communicate(timeout=90)[1].decode()
        finally:
            caller.kill()
    wait_until(lambda: not any(map(is_alive, started)))
    assert "Traceback" not in errors
    assert ("a worker process died (input 2 of 3: 8)" in errors) == (ending == "worker killed")


@needs_fork
def test_in_the_repl(tmp_path):
    from tests.terminal import Terminal

    with Terminal(tmp_path) as terminal:
        terminal.wait_for(">")
        terminal.type(TWO + 'Grid:-Seq(printf("line %d\\n", n), n = 1 .. 2)\r', "line 1", "line 2", ">")
        terminal.process.send(f'a := 41: Grid:-Seq(`if`(n = 1, printf("busy\\n"), {STUCK}), n = 1 .. 2)\r')
        terminal.until(lambda: "busy" in terminal.lines)
        terminal.process.send("\x03")
        terminal.until(lambda: terminal.lines[-1] == ">")
        assert terminal.number("Grid:-Seq(a + n, n = 1 .. 1)") == 42


@pytest.mark.skipif(sys.version_info < (3, 12), reason="older versions do not warn")
@pytest.mark.parametrize("has_own_thread", [False, True])
def test_python_warns_of_the_fork_only_beside_a_thread_that_is_not_ours(has_own_thread):
    code = f"""import threading, qlang
if {has_own_thread}: threading.Thread(target=threading.Event().wait, daemon=True).start()
qlang.Interpreter().run("timelimit(60, Grid:-Seq(n, n = 1 .. 2))")"""
    done = subprocess.run([sys.executable, "-Wdefault", "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, "multi-threaded" in done.stderr) == ("1, 2\n", has_own_thread)
