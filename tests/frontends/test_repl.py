"""The REPL in a real pseudo-terminal."""

import io
import os
import re
import signal
import subprocess
import sys

import psutil
import pytest

from tests.harness import ROOT

if not hasattr(os, "fork"):
    pytest.skip("there are no pseudo-terminals here", allow_module_level=True)

from qlang.builtins import load_builtins
from qlang.runtime.registry import GLOBAL_COMMANDS
from tests.processes import STUCK, is_alive, wait_until, wait_until_busy
from tests.terminal import Terminal

CUT = "this terminal cuts lines at 4095 bytes; break the line, or `read` a file"


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    with Terminal(home) as opened:
        opened.home = home
        opened.wait_for(">")
        yield opened


@pytest.fixture
def terminal(shared):
    shared.process.send("\x03")
    shared.until(lambda: shared.lines[-1] == ">")
    shared.type('restart: printf("fresh\\n")\r', "fresh", ">")
    shared.clear()
    return shared


def status_of(terminal):
    return re.fullmatch(r"\[(\d+\.\d) s; (.*)Ctrl-C stops\]", terminal.lines[-1])


def test_entry_continues_with_indentation_until_the_statement_is_complete(terminal):
    terminal.type("f := proc(q)\rif q = 0 then\r1\relse\rq*j\rend if\rend proc:\r", "  end proc:", ">")
    assert terminal.lines[:6] == [
        "> f := proc(q)",
        "    if q = 0 then",
        "      1",
        "    else",
        "      q*j",
        "    end if",
    ]
    terminal.type("f(i), f(0)\r", "k, 1", ">")
    terminal.type("[%][1]*j\r", "-i", ">")
    terminal.type("<f(i), 100 | 1, f(j)>\r", "⎡  k     1 ⎤", "⎣ 100   -1 ⎦", "", ">")


def test_colours_and_matching_brackets(terminal):
    terminal.type("if sin(j)", "> if sin(j)")
    terminal.until(lambda: terminal.cell(-1, 8).underscore)
    assert terminal.cell(-1, 2).bold and (terminal.cell(-1, 5).fg, terminal.cell(-1, 9).fg) == ("cyan", "magenta")


def test_completion_and_signature(terminal):
    terminal.type("twice_over := (value, n) -> 2*value:\r", ">")
    terminal.type("twice_o\t", "> twice_over")
    terminal.type("(", "> twice_over(", "  twice_over(value, n)")
    terminal.type("ListTools:-Revers\t", "> twice_over(ListTools:-Reverse", "  twice_over(value, n)")
    terminal.type("([1, 2])[1])\r", "> twice_over(ListTools:-Reverse([1, 2])[1])", "4", ">")
    terminal.process.send("Smith(A, o\t")
    terminal.until(lambda: any("over =" in line for line in terminal.lines))
    terminal.process.send("\t\rx")
    terminal.until(lambda: "> Smith(A, output = x" in terminal.lines)


def test_help_and_misspellings(terminal):
    terminal.process.send("?GCRD\r")
    terminal.until(lambda: terminal.lines[-1] == ">" and any(line.startswith("  > GCRD(") for line in terminal.lines))
    terminal.type("GRCD(x, x)\r", "Warning, GRCD is not defined; did you mean GCRD?", ">")
    terminal.type("exit\r", "Warning, exit is only a name here; quit or Ctrl-D leaves", ">")


def test_pasted_transcript_and_saved_inputs(terminal):
    terminal.paste("> a := i*j\ra := k\r> f := proc(q)\r    q*a\r  end proc:\r> f(k);\r-1\r", "  f(k);")
    terminal.type("\r", "a := k", "-1", ">")
    terminal.type('SaveInputs("mine.q"): restart: a\r', "a", ">")
    assert (terminal.home / "mine.q").read_text() == (
        'printf("fresh\\n");\na := i*j;\nf := proc(q)\n  q*a\nend proc:\nf(k);\n'
    )
    terminal.type('read "min\t', '> read "mine.q')
    terminal.type('";\r', "a := k", "-1", ">")


def test_an_interrupt_in_the_language_keeps_what_the_loop_did(terminal):
    terminal.type('a := 6: do b := 7; if c <> 1 then c := 1; printf("started\\n") end if end do:\r', "started")
    terminal.type("\x03", "Error, interrupted", ">")
    terminal.type("a*b\r", "42", ">")


@pytest.mark.parametrize("in_file", [False, True])
def test_time_ticks_inside_flint_and_an_interrupt_loses_only_that_statement(terminal, in_file):
    code = f"a := 6:\nb := {STUCK}:\nc := 1:"
    (terminal.home / "long.q").write_text(code)
    terminal.paste('read "long.q"' if in_file else code, *(['> read "long.q"'] if in_file else ["  c := 1:"]))
    terminal.process.send("\r")
    terminal.until(lambda: status_of(terminal))
    first = status_of(terminal)[1]
    terminal.until(lambda: (status := status_of(terminal)) and status[1] != first)
    terminal.process.send("\x03")
    terminal.until(lambda: terminal.lines[-1] == ">")
    assert terminal.lines[-3] == "Error, interrupted" and terminal.lines[-2].endswith(":2:1")
    terminal.type("a*7, b, c\r", "42, b, c", ">")


def test_progress_is_shown(terminal):
    terminal.process.send("Hermite(Matrix(30, 30, (r, c) -> x^3 + irem(r^c, 101)*j*x + irem(c^r, 97)*i + r*k*x^2)):\r")
    terminal.until(lambda: (status := status_of(terminal)) and re.search(r"\d+ of \d+", status[2]))
    terminal.process.send("\x03")
    terminal.until(lambda: terminal.lines[-1] == ">")
    assert not any("Ctrl-C stops" in line for line in terminal.lines)


def test_a_worker_that_dies_loses_nothing_else(terminal):
    (terminal.home / "lines").write_text("".join(f"{n}\n" for n in range(9000)))
    terminal.type('a := 6: readline("lines")\r', '"0"', ">")
    idle = psutil.Process(terminal.number("kernelopts(pid)"))
    idle.kill()
    wait_until(lambda: not idle.is_running())
    worker = terminal.number("kernelopts(pid)")
    terminal.type(f'proc() to 5000 do readline("lines") od; printf("now\\n"); {STUCK} end()\r', "now")
    os.kill(worker, signal.SIGABRT)
    terminal.wait_for(
        "Error, the computation crashed or ran out of memory", "  the session is as it was before this input", ">"
    )
    terminal.type('a, add(parse(readline("lines")), n = 1..3000)\r', "6, 4501500", ">")


def test_readline_reads_the_terminal_and_can_be_interrupted(terminal):
    terminal.type('printf("Name? "): cat("Hello ", readline())\r', "Name?")
    terminal.type("you\r", "Name? you", '"Hello you"', ">")
    terminal.type('printf("Again? "): readline()\r', "Again?")
    terminal.process.send("\x03")
    terminal.until(lambda: "Error, interrupted" in terminal.lines and terminal.lines[-1] == ">")
    terminal.type("6*7\r", "42", ">")


def test_history_outlives_the_process_and_no_color_is_honoured(terminal):
    terminal.type("sin(j*0) + 12345\r", "12345", ">")
    terminal.type("2 + 2\r", "4", ">")
    with Terminal(terminal.home, NO_COLOR="1") as again:
        again.wait_for(">")
        again.type("sin", "> sin")
        again.type("\x1b[A", "> sin(j*0) + 12345")
        assert {again.cell(-1, column).fg for column in range(18)} == {"default"}
        again.type("\r", "12345", ">")
        assert again.leave("\x04") == 0


def test_a_file_before_the_repl_can_be_interrupted_and_nothing_outlives_the_front_end(tmp_path):
    (tmp_path / "first.q").write_text(f"a := 6:\n{STUCK};")
    with Terminal(tmp_path, "-i", "first.q") as terminal:
        terminal.until(lambda: terminal.lines and status_of(terminal))
        terminal.type("\x03", ">")
        assert terminal.number("a*7") == 42
        worker = terminal.number("kernelopts(pid)")
        terminal.process.send(f"{STUCK}\r")
        wait_until_busy(worker)
        family = psutil.Process(terminal.process.pid).children(recursive=True)
        assert worker in [process.pid for process in family]
        terminal.process.kill(signal.SIGKILL)
        wait_until(lambda: not any(map(is_alive, family)))


def test_without_fork(tmp_path):
    with Terminal(tmp_path, prelude="import os, asyncio, random; del os.fork") as terminal:
        terminal.wait_for(">")
        assert terminal.number("kernelopts(pid)") == terminal.process.pid
        terminal.process.send("a := 6: do end do\r")
        terminal.until(lambda: status_of(terminal))
        terminal.type("\x03", "Error, interrupted", ">")
        assert terminal.number("a*7") == 42
        assert terminal.leave("quit(3)\r") == 3


@pytest.mark.parametrize(
    ("target", "number", "status", "message"),
    [
        ("command", signal.SIGINT, 130, "Error, interrupted\n"),
        ("command", signal.SIGKILL, -signal.SIGKILL, ""),
        ("worker", signal.SIGKILL, 1, "Error, the computation crashed or ran out of memory\n  <-e>:1:18\n"),
    ],
)
def test_a_script_stops_inside_flint(target, number, status, message):
    command = [sys.executable, "-m", "qlang", "-e", f"kernelopts(pid); {STUCK}"]
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as script:
        try:
            worker = psutil.Process(int(script.stdout.readline()))
            wait_until_busy(worker.pid)
            os.kill(script.pid if target == "command" else worker.pid, number)
            assert (script.communicate(timeout=90)[1], script.returncode) == (message, status)
            wait_until(lambda: not is_alive(worker))
        finally:
            script.kill()


def test_bytes_that_are_not_utf8_are_read_as_in_a_file(tmp_path):
    with Terminal(tmp_path, PYTHONIOENCODING="utf-8:strict") as terminal:
        terminal.wait_for(">")
        terminal.type(b's := "caf\xe9"\r', 's := "café"', ">")
        terminal.type('printf("Name? "): evalb(readline() = s)\r', "Name?")
        terminal.type(b"caf\xe9\r", "true", ">")
    assert '+s := "café"' in (tmp_path / "qlang/history").read_text(encoding="utf-8")


def test_a_line_typed_ahead_goes_to_readline_and_not_to_the_prompt(terminal):
    terminal.type("length(readline())\rquit\r6*7\r", "quit", "4", "> 6*7", "42", ">")


def test_an_interrupt_drops_the_lines_typed_ahead(terminal):
    terminal.type('printf("started\\n"): do end do\ra := 1:\r', "started")
    terminal.type("\x03", "Error, interrupted", ">")
    terminal.type("a\r", "Error, interrupted", "> a", "a", ">")


def test_the_status_fits_beside_wide_characters(terminal):
    terminal.process.send('printf("%s", cat("漢" $ 42)): do end do\r')
    terminal.until(lambda: terminal.lines[-1].startswith("漢") and " [" in terminal.lines[-1])
    assert (terminal.screen.cursor.x, len(terminal.lines)) == (84, 2)


def test_a_long_signature_is_broken_between_words(terminal):
    load_builtins()
    usage = GLOBAL_COMMANDS["Smith"].usage
    terminal.process.send("Smith(")
    terminal.until(lambda: len(terminal.lines) > 2 and " ".join(terminal.lines[1:]).split() == usage.split())
    assert terminal.lines[2].startswith("      ")


@pytest.mark.parametrize("kind", ["dumb", "unknown"])
def test_a_terminal_that_cannot_be_drawn_on(tmp_path, kind):
    with Terminal(tmp_path, TERM=kind) as terminal:
        terminal.process.logfile_read = received = io.BytesIO()
        terminal.wait_for(">")
        terminal.type("f := proc(q)\r", "> f := proc(q)")
        terminal.until(lambda: received.getvalue().endswith(b"\n  "))
        terminal.type("q*jj\x7f end proc:\r", "  q*j end proc:", ">")
        terminal.type("f(", "> f(")
        terminal.type("\x03", "> f(^C", ">")
        terminal.type("f(i)\r", "k", ">")
        if sys.platform == "linux":
            terminal.type(f"length({'1' * 5000}\r", f"Error, {CUT}", ">")
        assert terminal.leave("\x04") == 0
    assert b"\x1b" not in received.getvalue()
    assert "+f := proc(q)\n+q*j end proc:\n" in (tmp_path / "qlang/history").read_text()


def test_redirected_output_holds_only_the_results(tmp_path):
    with Terminal(tmp_path, prelude="import os; os.dup2(os.open('out', os.O_WRONLY | os.O_CREAT), 1)") as terminal:
        terminal.wait_for(">")
        terminal.type("6*7\r", "> 6*7", ">")
        terminal.type("\x1b[A", "> 6*7", "> 6*7")
        assert terminal.leave("\x03\x04") == 0
    assert (tmp_path / "out").read_text() == "42\n"


def test_a_closed_output_pipe_is_not_taken_for_a_crash(tmp_path):
    with Terminal(tmp_path, prelude="import os; r, w = os.pipe(); os.dup2(w, 1); os.close(r)") as terminal:
        terminal.wait_for(">")
        assert terminal.leave("6*7\r") == 1
        assert b"killed" not in terminal.process.before
