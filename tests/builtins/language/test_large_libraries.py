"""What large Maple libraries ask of the language: aliases of rtables, subtypes and result counts."""

import itertools

import pytest

from tests.harness import interpreter, refusal, shown

COUNT = "f := proc() if _nresults = undefined then none else seq([_nresults, args], 1 .. _nresults) end if end: "
GRID = "with(ArrayTools): A := Array(0 .. 1, 1 .. 3, (r, c) -> 10*r + c, order = %s): "
FORTRAN, C = GRID % "Fortran_order", GRID % "C_order"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (COUNT + "a, b := f(f()): a, f()", "[2, none], none"),
        (COUNT + "g := proc() f(), 1 end: a, b := g(): a", "none"),
        (COUNT + "M := module() export h := eval(f); end: a, b, c := M:-h(): c", "[3]"),
        (FORTRAN + "convert(Alias(A, [6]), list)", "[1, 11, 2, 12, 3, 13]"),
        (C + "convert(Alias(A, 1, [4]), list)", "[2, 3, 11, 12]"),
        (FORTRAN + "B := Alias(A, [3, 2], C_order): B[2, 1], B[1, 2]", "2, 11"),
        (FORTRAN + "B := Alias(A, [3, 2]): B[1, 2] := p: A[0, 1] := q: A[1, 2], B[1, 1]", "p, q"),
        (FORTRAN + "B := Alias(A, [2]): map[inplace](x -> -x, B): A[1, 1], A[0, 2]", "-11, 2"),
        (FORTRAN + "B := copy(Alias(A)): B[0, 1] := 0: A[0, 1]", "1"),
        ("V := <1, 2, 3, 4>: M := ArrayTools:-Alias(V, [2, 2]): convert(M . M + M, listlist)", "[[8, 18], [12, 26]]"),
        (C + "rtable_options(A, order), rtable_options(<1 | 2>, subtype)", "C_order, Vector[row]"),
        ("map(type, [{}, {1}, {a}, [1]], nonemptyset(integer))", "[false, true, false, false]"),
        ("alias(w[n] = v): subs(w = 1, w + w[n]), evalb(w[n] = v), v^2", "w[n] + 1, true, w[n]^2"),
        ("alias(w[2] = v): w[2] := 5: v, assigned(w), w[3]", "5, false, w[3]"),
        ("alias(w[n] = v): proc(n) w[n] end(4)", "w[4]"),
        ("alias(w[n] = v): alias(w[n] = w[n]): v, evalb(v = w[n])", "v, false"),
        ('libname := "mine", libname: libname[1], nops([libname]), [anames(user)]', '"mine", 2, []'),
        ("type([], nonemptylist), type([a], nonemptylist)", "false, true"),
        ("subtype(float[8], extended_numeric), subtype(complex[8], extended_numeric)", "true, false"),
        ("subtype(complex[8], complex(extended_numeric)), subtype(anything, numeric)", "true, false"),
        ("subtype(integer, {even, odd}), subtype(prime, odd), subtype(prime, even)", "true, false, FAIL"),
        ("subtype(integer, integer[4]), subtype(set(posint), set(rational))", "FAIL, true"),
        ("evalf(arctan((sqrt(3) + 1)*(sqrt(3) - 1) - 2, -5))", "3.141592654"),
        ("evalf(arctan((sqrt(3) + 1)*(sqrt(3) - 1) - 2 - 1/10^300, -5))", "-3.141592654"),
    ],
)
def test_values(code, expected):
    assert shown(code, quaternions=False) == expected


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("alias(w[1] = w)", "a part of itself"),
        (FORTRAN + "Alias(A, 1, [6])", "does not fit"),
        (FORTRAN + "B := Alias(A, [2]): B(3) := 1", "cannot change its size"),
        ("V := <1, 2>: W := ArrayTools:-Alias(V): ArrayTools:-Append(V, 3): W[1]", "changed its size"),
        ("V := <1, 2>: rtable_options(V, readonly = true): V[1] := 0", "read-only"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(code, quaternions=False)


def test_subtype_agrees_with_type_on_other_values():
    types = ["posint", "nonnegint", "even", "rational", "float", "numeric", "negative", "complex(integer)", "name"]
    values = "[-8, -7, 0, 5, 6, -2/3, 7/3, -0.25, 3.5, -infinity, 3 + 4*I, 1/2 + I, y, y[2]]"
    pairs = list(itertools.product(types, repeat=2))
    claimed = ", ".join(f"subtype({s}, {t})" for s, t in pairs)
    observed = ", ".join(f"andmap(type, select(type, {values}, {s}), {t})" for s, t in pairs)
    assert shown(claimed, quaternions=False) == shown(observed, quaternions=False)


def test_describe_wraps_a_long_description():
    lines = shown(f'f := proc(x, $) description "{"word   " * 20}"; x end: Describe(f)').splitlines()
    assert lines == ["#" + " word" * 15, "#" + " word" * 5, "f(x, $)"]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("read f;", "1\n2"),
        ("read f:", "2"),
        ("proc() read f; 3 end proc();", "2\n3"),
        ("if true then read f fi;", "1\n2"),
    ],
)
def test_a_file_shows_its_results_only_where_read_would(code, expected, tmp_path):
    (path := tmp_path / "library.mpl").write_text("1; print(2);")
    assert (qlang := interpreter()).run(f'f := "{path.as_posix()}": {code}')
    assert qlang.stdout.getvalue() == expected + "\n"
