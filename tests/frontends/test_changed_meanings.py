"""Where a convention changes what was typed, the result stands and one warning gives the way out."""

import pytest

from tests.harness import interpreter


def outputs(code, quaternions=True):
    qlang = interpreter(quaternions)
    assert qlang.run(code), qlang.stderr.getvalue()
    return qlang.stdout.getvalue(), qlang.stderr.getvalue()


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        ("roots(x^2 - i*x + x*j - k); roots(x*j - k);", "qsolve"),
        ("roots(x^2*(1 + j) + i, x, side = left);", "qsolve"),
        ("roots(x^2 + i*x*j + 1, multiplicities);", "qsolve"),
        ("roots(x^2 + x . j + 2k);", "qsolve"),
        ("a := 1 + j: p := x^2 + x*a - k: r := roots(expand(p));", "qsolve"),
        ("p := x^2 + x*j - k: p := p: q := x*i - j: roots(q);", "qsolve"),
        ("ExponentialSolutions(diff(u(t), t) = i*u(t) - u(t)*j, u(t));", "both sides"),
        ("ExponentialSolutions(diff(u(t), t) = i*u(t) - u(t)*j, u(t), side = right);", "both sides"),
        ("e := diff(u(t), t, t) + diff(u(t), t)*j: ExponentialSolutions(e, u(t));", "side = right"),
        ("dsolve({D(u)(t) = j*u(t) - u(t)*j, u(0) = 1});", "both sides"),
        ("F := x^2 + j*x + 1: F(k); F(i);", "eval(F, x = k)"),
        ("F := (t - 1)^2: F(2);", "eval(F, t = 2)"),
        ("F := a*x^2 + b: F(k);", "eval(F, x = k)"),
        ("assume(k > 0); assume(k > 1);", "another name"),
        ("assume(x > 0, 0 <= 2*j + 1);", "j is a unit"),
        ("sqrt(k^2) assuming k > 0;", "k is a unit"),
        ("f := k -> 2k + 1: f(3);", "2*k for the parameter"),
        ("f := proc(n, j) local g; g := () -> 3j^2; g() end proc: f(1, 2);", "3*j for the parameter"),
    ],
)
def test_the_result_stands_with_one_warning(code, advice):
    shown, warnings = outputs(code)
    assert advice in warnings and warnings.count("\n") == 1
    assert outputs("interface(warnlevel = 0): " + code) == (shown, "")


@pytest.mark.parametrize(
    "code",
    [
        "roots((x - i)*(x - j)); roots(x*(x - j)*(x - k)); roots(x^2 + j*x + k);",
        "roots(x^2 + x*j - k, side = right);",
        "roots(x^2 + x*i + 1); roots(x^2 + x*j + 1); roots(x^2 + x*2 + Pi*j*0 + k);",
        "p := x - j: roots(x*p*(x - i));",
        "p := x*j + k: p := j*x + k: roots(p);",
        "p := x*j + k: for n to 1 do p := j*x + k end do: roots(p);",
        "for k to 2 do roots(x^2 + x*k + i + j) end do; seq(roots(x*k + i + j), k = 1 .. 2);",
        "qsolve(x^2 - i*x + x*j - k, x);",
        "ExponentialSolutions(diff(u(t), t) = j*u(t) + u(t)*2, u(t));",
        "ExponentialSolutions(diff(u(t), t) = u(t)*j, u(t), side = right);",
        "dsolve(diff(u(t), t) = u(t)*I + exp(t)*I);",
        "F := f + g: F(t), F(1); G := sin^2 + 1: G(2); H := f^2: H(t); P := x -> x^2 + j: P(k); c := 1 + j: c(2);",
        "assume(x > 0, y <> i); assume(k[1] > 0); assume(abs(z + i) > 1);",
        "f := k -> 2*k + 1k + 2j: g := n -> 2k: h := proc() local i; for i to 2 do 2i end do end proc:",
    ],
)
def test_code_that_only_resembles_them_gets_no_warning(code):
    assert outputs(code)[1] == ""


def test_maple_programs_get_no_warning():
    assert outputs("F := x^2 + 1: F(2); assume(k > 0); f := k -> 2k:", quaternions=False)[1] == ""
