import random
from pathlib import Path

import pytest

from qlang.display.linear import exact_text
from tests.harness import interpreter, refusal


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def expression(rng, depth):
    if not depth:
        number = rng.randint(-99, 99)
        return rng.choice(
            [
                f"({number})",
                f"({number}/7)",
                f"({number}.25e-9)",
                "x",
                "`a b`",
                "y[1]",
                "Pi",
                "(:-i)",
                "(:-J)",
                "(:-k)",
                "(1i)",
                "(1j)",
                "(1k)",
                "sqrt(2)",
                "10^30",
            ]
        )
    a, b = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    return rng.choice([f"({a} + {b})", f"({a} - {b})", f"({a}*{b})", f"({a}/x)", f"({a})^2", f"g({a}, {b})"])


def value(rng, depth):
    if not depth:
        return rng.choice([expression(rng, 2), expression(rng, 1), '"a\\n\\"é"', "true", "(x < 1)", "(1 .. x)"])
    a, b, e = value(rng, depth - 1), value(rng, depth - 1), expression(rng, 2)
    return rng.choice(
        [
            f"[{a}, {b}]",
            f"{{{e}, 1}}",
            f"table([1 = {a}, (x, {e}) = {b}])",
            f'Record("a" = {a}, "K" = {b}, "c")',
            f"Matrix([[{e}, 1], [0, {e}]])",
            f"Vector[row]([{e}])",
            f"Array(-1 .. 0, [{e}, 2])",
            f"({a} = {b})",
        ]
    )


@pytest.mark.parametrize("suffix", [".q", ".mpl", ".m"])
@pytest.mark.parametrize("writer_has_units", [True, False])
@pytest.mark.parametrize("reader_has_units", [True, False])
def test_random_values_come_back(suffix, writer_has_units, reader_has_units):
    rng = random.Random(f"{suffix}{writer_has_units}{reader_has_units}")
    writer, reader = interpreter(writer_has_units), interpreter(reader_has_units)
    for _ in range(25):
        code = value(rng, rng.randrange(3))
        before = writer.evaluate(f'v := {code}: save v, "v{suffix}": eval(v, 1)')
        after = reader.evaluate(f'read "v{suffix}": eval(v, 1)')
        # With the units bound, the text tells a unit from a plain name of its spelling.
        assert exact_text(after, interpreter().session) == exact_text(before, interpreter().session), code


@pytest.mark.parametrize("suffix", [".q", ".mpl"])
@pytest.mark.parametrize(
    ("has_units", "setup", "question", "answer"),
    [
        (True, "v := q -> q*j*K", "v(2)", "2*I"),
        (False, "v := q -> q*j*K", "evalb(v(2) = 2*(:-j)*(:-K))", "true"),
        (True, "v := n -> add(i, i = 1 .. n)", "v(3)", "6"),
        (False, "v := n -> [seq(k, k = 1 .. n)]", "v(2)", "[1, 2]"),
        (False, "v := proc() global k; k := 5 end proc", "v(): :-k", "5"),
        (True, "v := proc(n) option remember; n*v(n - 1) end proc: v(0) := j: v(2)", "v(3)", "6*J"),
        (True, "v := proc(a) x -> a*x end proc(j)", "v(2)", "2*J"),
        (True, "v := proc(A) n -> A[n] end proc(<5, 6>)", "v(2)", "6"),
        (True, "v := proc() local c := 0; proc() c := c + 1 end proc end proc(): v()", "v(), v()", "2, 3"),
        (True, "v := proc() local t; t[1] := 4; t end proc()", "v[1]", "4"),
        (True, "with(StringTools): v := s -> Reverse(s)", 'v("ab")', '"ba"'),
        (True, "v := proc(s) uses StringTools; Reverse(s) end proc", 'v("ab")', '"ba"'),
        (True, "v := subs(c = 2*j, x -> x/c)", "v(2)", "-J"),
        (True, "Digits := 20: v := x - evalf(1/3)", "v", "x-.33333333333333333333"),
        (True, "v := x^2: x := 3", "v", "x^2"),
        (True, "v := 'igcd(4, 6)'", "eval(v, 1)", "igcd(4, 6)"),
        (True, "v := 1, [x]", "v", "1, [x]"),
        (True, "v := unapply(x^2*j + y, x)", "x := 5: v(2)", "y+4*J"),
        (True, "v := unapply(a[1] - b, a[1], b::integer)", "v(5, 2)", "3"),
        (True, "v := series(1/(1 - x), x, 2)", "[op(v)]", "[1, 0, 1, 1, O(1), 2]"),
        (True, "v := NULL", "[v]", "[]"),
        (True, "v := Matrix(2, shape = symmetric)", "v[1, 2] := 3: v[2, 1]", "3"),
        (True, "v := Vector([1/2], datatype = float[8])", "v[1] := 1: type(v[1], float)", "true"),
        (True, "v := table(sparse)", "v[7]", "0"),
        (True, "v := [Float(infinity), x]", "v", "[Float(infinity), x]"),
    ],
)
def test_a_value_behaves_as_before(suffix, has_units, setup, question, answer):
    interpreter(has_units).evaluate(f'{setup}: save v, "v{suffix}"')
    assert exact_text(interpreter(not has_units).evaluate(f'read "v{suffix}": {question}')) == answer


def test_a_failure_leaves_the_old_file():
    Path("old").write_text("kept")
    assert "not UTF-8" in refusal('a := 1: v := cat(``, convert([200], bytes)): save a, v, "old"')
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("old", "kept")]


def test_the_file_names_its_format():
    interpreter().evaluate('a := 1: save a, "a"')
    header, line = Path("a").read_text().splitlines()
    assert "format 1" in header and line == "a := 1;"
