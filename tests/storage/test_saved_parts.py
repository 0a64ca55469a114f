"""Saved modules, objects and closures go on as the originals do, and so does what lprint writes."""

from pathlib import Path

import pytest

from qlang.display.linear import exact_text
from tests.harness import interpreter, refusal

COUNTER = """module() local n, ModuleLoad; export step, peek, log, me; global runs;
    print("body"); n := 0; log := table(); ModuleLoad := proc() print("load") end proc;
    step := proc() n := n + 1; runs := n; log[n] := n*j; n end proc; peek := () -> n; me := () -> thismodule
end module"""
POINT = """module Point() option object; local x := 0, made::static := 0; export get::static, count::static, own;
    export ModuleApply::static := proc(a) local p := Object(Point); p:-x := a; made := made + 1; p end proc;
    export `+`::static := proc(a, b) Point(a:-x + b:-x) end proc;
    get := proc(_self) x end proc; count := () -> made; own := () -> x
end module:"""
# Each is the definitions, the names to save, and what must then give the same in both interpreters.
PROGRAMS = {
    "module": (
        f"M := {COUNTER}: M:-step(): f := eval(M:-peek): g := M:-step: N := eval(M): T := eval(M:-log):",
        "f, M, g, N, T",
        "M:-step(), g(), f(), N:-peek(), runs, T[1], T[3], evalb(eval(M:-me()) = eval(M)), [exports(M)]",
    ),
    "one export": (f"M := {COUNTER}: M:-step(): g := eval(M:-step):", "g", "g(), g(), runs"),
    "objects": (
        f"{POINT} a := Point(2): b := Point(j): L := [a, a, b]:",
        "a, b, L, Point",
        "get(a + b), a:-own(), b:-own(), a:-count(), type(b, Point), evalb(L[2] = a), Object(b):-own()",
    ),
    "inheritance": (
        f"{POINT} module Named() option object(Point); export tag := 7; end module: c := Object(Named):",
        "c, Named, Point",
        "c:-tag, get(c), type(c, Point), type(c, Named), type(Point, Named)",
    ),
    "closures": (
        "up, look := proc(a, b) local c := 1, unused := DEQueue(); proc() c += a end proc, () -> c end proc(4):",
        "up, look",
        "up(), up(), look()",
    ),
    "nested": (
        "M := module() local k := 2; export In := module() export f := t -> k*t*j; end module,"
        " set := proc(v) k := v end proc, ModuleApply := t -> In:-f(t); end module: M:-set(5):",
        "M",
        "M(1), M:-set(7), M:-In:-f(2)",
    ),
    "imports": (
        "P := module() option package; export h := t -> t + 1, `&y` := (a, b) -> a - b; end module:"
        " M := module() uses P, LT = ListTools, LinearAlgebra; export f := t -> LT:-Reverse([h(t), 5 &y t,"
        " Trace(Matrix([t]))]);"
        " end module: g := proc(t) uses P; h(t) end proc:",
        "M, g",
        "M:-f(2), g(3)",
    ),
    "operators": (
        "P := module() option package; export `*` := (a, b) -> [a, b]; end module: with(P): f := t -> t*2: unwith(P):",
        "f",
        "f(3)",
    ),
    "hidden by a variable": (
        "f := proc(a) local b := 7; use c = y + a + b in use c = 2*c in proc(y, a) local b := 1; t -> [c, y, a, b, t]"
        " end proc(2, 3) end use end use end proc(5):",
        "f",
        "f(1)",
    ),
    "macros": ("macro(c = 5): alias(al = RootOf(_Z^2 - 2)): f := t -> [c, evala(al^2), t]:", "f", "f(1)"),
    "overload": (
        "M := module() local n := 3; export f := overload([proc(s::string) option overload; n end proc, t -> t + n]);"
        " end module:",
        "M",
        'M:-f("a"), M:-f(1)',
    ),
    "index": ("fs := [seq(t -> t*i, i = 1 .. 2)]:", "fs", "fs[1](2)"),
    "remember": ("f := proc(n) option remember; n*f(n - 1) end proc: f(0) := j:", "f", "f(3)"),
    "containers": (
        "A := Matrix(2, shape = symmetric): B := A: t := table([1 = A]): t[2] := eval(t): R := Record('link'):"
        " R:-link := eval(R): V := Vector(1): V[1] := [V]:",
        "A, B, t, R, V",
        "proc() :-A[1, 2] := 9 end proc(), B[2, 1], t[2][2][1][1, 2], evalb(eval(R:-link) = eval(R)),"
        " evalb(V[1][1] = V)",
    ),
    "escaped": ("a := proc() local z; z end proc(): b := a^2 + z:", "a, b", "diff(b, a) - 2*a, diff(b, z)"),
    "define": ("define(L, linear, L(1) = t): define(`&m`, flat, identity = e):", "L, `&m`", "L(2*x + 4), x &m e &m y"),
    "top-level locals": (
        "local gamma, I, x, y, j; gamma := 3: :-x := 8: j := 2: v := x*I + :-I: f := t -> [gamma, t*x, y]:"
        " assume(y > 0): w := y:",
        "gamma, j, v, f, :-x, w",
        "gamma, j, :-x, diff(v, x), diff(v, I), f(1), evalf(:-gamma), is(y > 0), hasassumptions(:-y), w - y",
    ),
    "changed assumptions": (
        "assume(0 < r, r < n, s > 0): u, v, w := r, n, s: assume(n < 0): additionally(s < 1):",
        "u, v, w",
        "is(u < v), is(v > 0), u - r, is(r < v), evalb(v = n), is(w < 1), w - s",
    ),
    "local assumptions": (
        "a, f := proc() local q, x; assume(q, quaternion, x > 0); q*j*x, () -> [q, x] end proc():",
        "a, f",
        "a - f()[1]*1j*f()[2], evalb(a = 1j*f()[1]*f()[2]), is(f()[2] > 0), hasassumptions(x)",
    ),
    "exports of an object": (
        "q := DEQueue(1): push := q:-push_back: pop := eval(q:-pop_front): q:-clear := 5: protect(q:-front):",
        "push, pop, q",
        "push(2), pop(), q:-front(), evalb(push = q:-push_back), q:-clear, type(q:-front, protected)",
    ),
    "reserved": ("v := table([1 = `#part 1`, 2 = `#part product`(2, 3)]): w := eval(v):", "v, w", "w[1], v[2]"),
    "package": ("LT := ListTools: r := ListTools:-Reverse: s := NULL: u := 'u':", "LT, r, s, u", "r([1, 2]), [s], u"),
}


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_saved_program_goes_on_as_the_original_does(program):
    definitions, names, probe = PROGRAMS[program]
    writer, reader, second = interpreter(), interpreter(False), interpreter()
    writer.evaluate(f'{definitions} save {names}, "first"')
    assert reader.run(f'read "first": save {names}, "second":'), reader.stderr.getvalue()
    assert reader.stdout.getvalue() == ""
    second.evaluate('read "second"')
    expected = exact_text(writer.evaluate(probe))
    assert [exact_text(qlang.evaluate(probe)) for qlang in (reader, second)] == [expected, expected]


def test_a_long_chain_of_records_is_saved():
    qlang = interpreter()
    qlang.evaluate('r := 0: for n to 150 do r := Record("rest" = eval(r, 1), "n" = n) end do: s := r: save r, "r"')
    qlang.evaluate('r := 0: read "r": total := 0: while r <> 0 do total += r:-n; r := eval(r:-rest) end do')
    assert qlang.evaluate("total") == 150 * 151 // 2


def test_a_plain_procedure_is_saved_as_its_source():
    interpreter().evaluate('f := t -> t*j + g(t): save f, "f"')
    assert Path("f").read_text().splitlines()[1:] == ["f := t -> t*Quaternions:-j + g(t);"]


@pytest.mark.parametrize(
    "parts",
    [
        *("[]", '[["local", 0]]', '[["procedure", 0, "1 +", [], []]]', "[3]", '[["x"]]', '[["protected", [a]]]'),
        *('[["built", "remove", ["f"], []]]', '[["built", "rand", ["a"], []]]', '[["built", "rand", [6], [1]]]'),
        *('[["built", "DEQueue", [`#part 1`], []]]', '[["built", "numerical solution", [[], [], [x], []], []]]'),
        *('[["assumed", "a", [a], ["blue"], [], [], []]]', '[["rtable", <1>], ["alias", [`#part 1`], [<1>], [4]]]'),
    ],
)
def test_damaged_parts_are_refused(parts):
    assert "the file is damaged" in refusal(f'RestoreValues([["a", [`#part 1`]]], {parts})')


def test_reading_keeps_the_names_that_are_already_declared_or_assumed():
    qlang = interpreter()
    qlang.evaluate('local x; assume(r < n): n := \'n\': v := x*r: before := v: save v, "v": read "v"')
    assert exact_text(qlang.evaluate("v - before, v - x*r")) == "0, 0"


def printed(definitions):
    qlang = interpreter()
    qlang.evaluate(definitions)
    before = len(qlang.stdout.getvalue()), len(qlang.stderr.getvalue())
    assert qlang.run("lprint(eval(v, 1)):")
    return qlang, qlang.stdout.getvalue()[before[0] :], qlang.stderr.getvalue()[before[1] :]


@pytest.mark.parametrize(
    ("definitions", "probe"),
    [
        (f"v := {COUNTER}: v:-step():", "v:-step(), v:-peek(), v:-log[1], runs"),
        ("v := proc() local c := 4; proc() c := c + 1 end proc end proc(): v():", "v(), v()"),
        ("v := proc() local f; f := n -> `if`(n = 0, j, n*f(n - 1)); eval(f) end proc():", "v(3)"),
        ("v := proc(n) option remember; n end proc: v(0) := 7:", "v(0), v(1)"),
        ("v := (a -> proc(x) local J := 2; a*x*J end proc)(x + j):", "v(3)"),
        ("v := module() local x := 1; export e := :-x + 2, f := () -> x; end module:", "v:-e, v:-f()"),
        ("v := module() uses ListTools; export f := t -> Reverse(t); end module:", "v:-f([1, 2])"),
        (PROGRAMS["nested"][0] + " v := eval(M):", "v(1), v:-set(7), v:-In:-f(2)"),
        ("v := proc() local c := 0; [proc() c++ end proc, () -> c] end proc():", "v[1](), v[2]()"),
        ("v := table([2 = 5]): v[1] := eval(v):", "v[1][1][2], evalb(eval(v[1]) = eval(v))"),
        (f"{POINT} v := Point(j):", "get(v), v:-own(), get(Object(v)), v:-count()"),
        ("define(d, flat): v := eval(d): undefine(d):", "v(d(1, 2), 3)"),
        ("v := module() export d; define(d, linear); end module:", "v:-d(2*x)"),
        (f"M := {COUNTER}: M:-step(): v := eval(M:-me):", "v():-step()"),
        ("v := module() export a := Vector(1), b := a; end module:", "proc() v:-a[1] := 4; v:-b end proc()"),
        ("use c = 2 in v := t -> c*t end use:", "v(4)"),
        (PROGRAMS["operators"][0] + " v := eval(f):", "v(3)"),
        ("v := module() local a; export f := () -> is(a > 0); assume(a > 0) end module:", "v:-f()"),
        ("v := Matrix(2, shape = symmetric):", "proc() :-v[1, 2] := 3; v[2, 1] end proc()"),
    ],
)
def test_lprint_writes_the_state(definitions, probe):
    writer, line, warning = printed(definitions)
    assert warning == "" and line.count("\n") == 1
    (reader := interpreter()).evaluate(f"v := {line}")
    assert exact_text(reader.evaluate(probe)) == exact_text(writer.evaluate(probe))


@pytest.mark.parametrize(
    ("definitions", "line", "reason"),
    [
        ("v := proc() local a; a + 1 end proc():", "a+1", "a is a local name"),
        ("v := proc() local a, t; unapply(a*t, t) end proc():", "t -> a*t", ": a is a local name\n"),
        ("assume(x > 0): v := x: x := 'x':", "x", "assumptions on x"),
        ("v := proc() local a; assume(a > 0); [a] end proc():", "[a]", "assumptions on a"),
        ("v := proc() local a, t; t := table(); t[1] := eval(t); [a, eval(t)] end proc():", ":-Restored", ": a is a"),
    ],
)
def test_lprint_warns_of_a_name_that_no_text_can_mean(definitions, line, reason):
    _, text, warning = printed(definitions)
    assert text.startswith(line) and "will not read back as the same value" in warning and reason in warning


@pytest.mark.parametrize(
    ("code", "line"),
    [
        ('lprint("q", DEQueue(1, j), Stack(), MutableSet(2))', '"q", DEQueue(1, J), Stack(), MutableSet(2)'),
        ("lprint(rand(6), NumberTheory:-ContinuedFraction(Pi))", "rand(0 .. 5), NumberTheory:-ContinuedFraction(Pi)"),
        ("A := <1>: lprint([A, A])", "[Vector([1]), Vector([1])]"),
        ("local x, I; lprint(x, :-x, I, :-I)", "x, :-x, I, 1i"),
        (
            'v := Vector(1): v[1] := [v]: lprint("v is", v)',
            """"v is", :-RestoredValue('[`#part 1`]', [["rtable", Vector(['[`#part 1`]'])]])""",
        ),
    ],
)
def test_the_line_of_lprint(code, line):
    qlang = interpreter()
    assert qlang.run(f"{code}:") and (qlang.stdout.getvalue(), qlang.stderr.getvalue()) == (line + "\n", "")


@pytest.mark.parametrize("last", ["Pi", "Digits", "V[9]", "sin(1)", "L[7]"])
@pytest.mark.parametrize(
    "first", ["a", "b", "V[1]", "V[1 .. 2]", "V(5)", "t[1]", "t[2]", "b[1]", "L[1]", "f(1)", "b(1)"]
)
def test_a_multiple_assignment_that_fails_assigns_nothing(first, last):
    qlang = interpreter()
    qlang.evaluate("a := 1: V := <1, 2>: t := table([1 = 2]): L := [1, 2]: f := x -> x:")
    state = "a, eval(b), V, eval(t), L, f(1), Digits"
    before = exact_text(qlang.evaluate(state))
    assert not qlang.run(f"{first}, {last} := 5, -6")
    assert exact_text(qlang.evaluate(state)) == before
