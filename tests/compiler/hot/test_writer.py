"""Hot loops and procedures run as written Python functions, which must do exactly what their closures do."""

import random

import pytest

from qlang.compiler.hot import writer
from tests.harness import interpreter, refusal, shown

NEVER = 10**9


def transcript(code, hot, monkeypatch):
    monkeypatch.setattr(writer, "HOT", hot)
    qlang = interpreter()
    qlang.run(code, keep_going=True)
    assert "internal error" not in qlang.stderr.getvalue(), qlang.stderr.getvalue()
    return qlang.stdout.getvalue(), qlang.stderr.getvalue()


PROGRAMS = [
    "s := 0: for n to 9 do s := s + n; if n = 4 then n := n + 5/2 fi od: s, n;",
    "s := 0: for n from 9 by -2 to 1 do s := s*10 + n od: s, n;",
    "s := 0: d := -2: for n from 9 by d to 1 do s := s + n od: s, n;",
    "d := -2: s := 0: for n by -d to 7 do s := s + n od: s, n; for n by 0 to 3 do s := s + 1 until s > 30: s, n;",
    'for c from "a" to "f" do s := s, c od: for n from 0.5 to 4 do t := n od: t, n; for n to y do 1 od:',
    "for n to 9 do if n = 5 then `mod` := mods fi; a[n] := n mod 4 od: seq(a[n], n = 1 .. 9);",
    "s := 0: for n to 9 do if n = 5 then protect('s') fi; s := s + 1 od: s, n;",
    "for n to 9 do if n = 5 then protect('n') fi od: n;",
    "s := 0: for n to 6 do if n = 4 then unprotect(irem); irem := 7 fi; s := s + irem(n, 2) od: s;",
    "f := n -> n: s := 0: for n to 9 do s := s + f(n); if n = 5 then f := n -> -n fi od: s;",
    "f := n -> n: s := 0: for n to 9 do s := s + f(1); if n = 5 then f(1) := 100 fi od: s;",
    "f := proc(a, b) a + b end: seq(f(n, 1), n = 1 .. 5); f(1, 2, 3); f((1, 2)); f(1);",
    "f := proc(a::posint, b::list) a end: seq(f(n, []), n = 1 .. 5); f(1, 2); f(0, []); f(1);",
    "f := proc(n) local m; for m to 9 do try if m = n then return m fi; next finally print(m) end od end: f(5); f(2);",
    "for m to 4 do for n to 4 do next m if n > m; break 2 if m = 4; s := m, n, 1 od od: s, m, n;",
    "f := proc() local n; for n to 9 do if n > 6 then break elif n > 4 then next fi; n od end: f(); f(); f();",
    "n := 0: do n++; next if n < 8; n := n + 10 until n > 5: n; for a, b in [5, 6, 7, 8] do t := a*b od: t;",
    "s := 0: for n to 6 do if FAIL or n > 4 then s++ fi; if FAIL and n > 1 then s := x fi od: s;",
    "L := [1, 2, y]: y := 5: s := 0: for n from -3 to 4 do if n <> 0 then s := s + L[n] fi od: s;",
    "A := Array(-1 .. 1, 2 .. 4): for n to 3 do for m to 3 do A[n - 2, m + 1] := n*z^m od od: z := 2: A;"
    "add(add(A[n, m], n = -1 .. 1), m = 2 .. 4); for m from 2 to 5 do A[0, m] := 1 od:",
    "A := Matrix(4, 4, shape = symmetric): V := Vector(4, datatype = float): for n to 4 do A[1, n] := n; V[n] := n od:"
    "A, V; R := Vector(4, readonly): for n to 9 do if n > 4 then R[1] := 0 fi od:",
    "T := table(sparse): U := table(symmetric): for n to 5 do U[n, 1] := T[n] + n; W[n] := W[n + 1] od: U[1, 5], W[1];",
    "x := 3: for n to 12 do x := x^2 od: length(x); for n from -4 to 4 do s := 10 mod n od: n;",
    "f := proc() local a, b, n; a, b := 0, 1; for n to 9 do a, b := b, a + b od; b := 'b'; a, b end: f(); f(); f();",
    "f := proc() local a, n; for n to 9 do if n > 5 then a := a + 1 fi od end: f();",
    "s, t := 0, 0: for n from 20 by -3 to -7 do s += n; if n < 9 then t += s mod (n + 1) else t += 1 fi od: s, t, n;",
    "s, t := 2, 0: for n by 2 to 30 do t := t + n; s := s^2 od: length(s), t, n; for n to 0 do t := 1 od: t, n;",
    "f := proc(m) local s := 0, n; for n to m do s := s + n*m od end: seq(f(m), m = 0 .. 9); f(7/2);",
    "for a to 1 do " * 25 + "s := a" + " od" * 25 + ": s;",
]


@pytest.mark.parametrize("code", PROGRAMS)
def test_written_code_agrees_with_the_closures(code, monkeypatch):
    wanted = transcript(code, NEVER, monkeypatch)
    assert any(wanted) and "syntax" not in wanted[1]
    assert transcript(code, 0, monkeypatch) == transcript(code, 3, monkeypatch) == wanted


def random_expression(rng, depth):
    if not depth:
        return rng.choice(["a", "b", "n", "n", "2", "7", "(-3)", "0"])
    forms = ["(@ + @)", "(@ - @ + @)", "(-@)", "(@*@ mod 11)", "(@ mod @)", "(@^2 mod 5)", "irem(@, 3)", "iquo(@, @)"]
    first, *rest = rng.choice([*forms, "abs(@)", "max(@, @)", "min(@, @)", "same(@)", "(@/2)"]).split("@")
    return first + "".join(random_expression(rng, rng.randrange(depth)) + part for part in rest)


def random_block(rng, depth):
    def statement():
        left, right = random_expression(rng, 2), random_expression(rng, 2)
        kind = rng.randrange(7 if depth else 4)
        if kind < 4:
            return f"{rng.choice('ab')} := {left}"
        test = f"{left} {rng.choice(['<', '<=', '=', '<>', '>', '>='])} {right}"
        if kind == 4:
            return f"{rng.choice(['next', 'break'])} if {test} {rng.choice(['and', 'or'])} n > 5"
        return f"if {test} then {random_block(rng, depth - 1)} else {random_block(rng, depth - 1)} fi"

    return "; ".join(statement() for _ in range(rng.randint(1, 3)))


def test_random_loops_agree_with_the_closures(monkeypatch):
    rng = random.Random(1)
    for _ in range(60):
        loop = f"a := 1: b := 2: for n from -2 to 8 do {random_block(rng, 2)} od"
        code = f"same := x -> x: {loop}: %, a, b, n; proc() local a, b, n; {loop} end();"
        assert transcript(code, 2, monkeypatch) == transcript(code, NEVER, monkeypatch), code


def test_a_long_loop_is_written_once(monkeypatch):
    written, function = [], writer.Writer.function
    monkeypatch.setattr(writer.Writer, "function", lambda *parts: written.append(1) or function(*parts))
    assert shown("s := 0: for n to 5000 do s := s + (n^2 mod 7) od: s") == str(sum(n * n % 7 for n in range(5001)))
    assert len(written) == 1


def test_an_interrupted_loop_keeps_the_values_of_a_whole_round():
    loop = "for n to 10^12 do s := s + 1; t := t + 2 od"
    code = f"s, t := 0, 0: try timelimit(0.05, proc() global s, t, n; {loop} end()) catch: end:"
    assert shown(code + "evalb(s > 1000), t - 2*s, member(n - s, {0, 1})") == "true, 0, true"


def test_hot_recursion_goes_deep_and_still_ends():
    assert shown("f := n -> if n = 0 then 0 else 1 + f(n - 1) fi: f(20000)") == "20000"
    assert "too many levels of recursion" in refusal("f := n -> f(n + 1): f(1);")
