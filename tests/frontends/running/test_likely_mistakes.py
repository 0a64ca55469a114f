"""Common mistakes get their cause and a hint, and code that only resembles them gets no warning."""

import pytest

from tests.harness import interpreter, refusal


def outputs(code, quaternions=True):
    qlang = interpreter(quaternions)
    assert qlang.run(code), qlang.stderr.getvalue()
    return qlang.stdout.getvalue(), qlang.stderr.getvalue()


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        ("gcrd(f, g); gcrd(g, f);", "GCRD?"),
        ("hermite[column](A);", "Hermite?"),
        ("f := proc() Sin(1) end proc: f();", "sin?"),
        ("Norm(<1, 2>, 2);", "with(LinearAlgebra)"),
        ("myNorm := x -> x: mynorm(1);", "myNorm?"),
        ("x = 3;\nx + 1; x;", "on line 1 is an equation; to assign, write x := 3"),
        ("p = x^2 + 1: q := 1: roots(p);", "p := x^2 + 1"),
        ("f = (x -> x^2): f(2);", "f := x -> x^2"),
        ("f(x) = x^2; f(2);", "f := x -> x^2"),
        ("f(x, y) := x*y; f(2, 3);", "f := (x, y) -> x*y"),
        ("s := 0: for n to 3 do s = s + n end do: s;", "s := s + n"),
        ("f := proc(n) local a; if n > 0 then a = n end if; a end proc: f(1);", "a := n"),
        ("3x(x + 1);", "x*(x + 1)"),
        ("a := x\n(x^2 - 1);", "not a product"),
        ("1 + 2ij;", "i*j?"),
        ("evalf(pi);", "Pi?"),
    ],
)
def test_a_slip_keeps_its_meaning_and_is_mentioned_once(code, advice):
    shown, warnings = outputs(code)
    assert advice in warnings and warnings.count("\n") == 1
    assert outputs("interface(warnlevel = 0): " + code) == (shown, "")


@pytest.mark.parametrize(
    "code",
    [
        "x = 3; subs(%, x + 1);",
        "x = 3; x = 4; x := 5; x + 1;",
        "x = 3; solve(x^2 = 9, x);",
        "y(t) = t^2; diff(y(t), t);",
        "f(0) := 1: f(1);",
        "a := 2: a = 2; 'a' = a + 1;",
        "f := proc(n) if n > 0 then x = n else y = n end if end proc: f(1);",
        "zeta(t) + psi(t) + beta(t) + f(f(x) + 1) + y(t + 1) + Int(x, x);",
        "a[ij] + add(jk, jk = 1 .. 2) + ki; pi := 3: pi;",
    ],
)
def test_no_false_alarm(code):
    assert outputs(code)[1] == ""


def test_maple_programs_are_left_alone():
    assert outputs("x = 3; x + pi; gcrd(a, b);", quaternions=False)[1] == ""


@pytest.mark.parametrize(
    ("code", "cause", "hint"),
    [
        ("f := proc(n) n + 1;\nf(2);", "missing `end proc`", "write `end proc`"),
        ("with(linearalgebra);", "not a module", "LinearAlgebra"),
        ("Hermite(<1/(x + 1), 1; 1, j>);", "entry [1, 1]", "no denominator"),
        ("Hermite([[x, 1], [1, x]]);", "type Matrix", "<1, 2; 3, 4>"),
        ("GCRD(x - 0.5j, x);", "float", "rational"),
        ("roots(x - x, x);", "zero polynomial", "expand(p) = 0"),
    ],
)
def test_cause_and_hint(code, cause, hint):
    first, *_, last = refusal(code).splitlines()
    assert cause in first and last.startswith("  hint: ") and hint in last
