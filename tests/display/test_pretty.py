"""Results in two dimensions."""

import io
import random
import re

import pytest
from wcwidth import wcswidth

from qlang.frontends.running.interpreter import Interpreter
from tests.harness import ROOT, interpreter

SHAPES = [
    *["@ + @ - 2/3*@", "@*@", "(@)/(@)", "(@)^(@)", "(@)^7", "sqrt(@)", "f(@, @)", "10^30*(@) + j*z", "g([@, @], {@})"],
    *["Int(@, t = @ .. 1)", "Sum(@, t = 1 .. @)", "Diff(@, t)", "Limit(@, t = @)", "'piecewise'(t < 0, @, @)", "u[@]"],
    "h(Matrix([[@, 1], [@, @]]))",
]


@pytest.fixture(autouse=True)
def _terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")


def drawn(code, width=80, qlang=None):
    qlang = qlang or interpreter()
    qlang.width, qlang.stdout = width, io.StringIO()
    assert qlang.run(code), qlang.stderr.getvalue()
    return qlang.stdout.getvalue().rstrip("\n")


@pytest.mark.parametrize(
    ("code", "lines"),
    [
        ("(x - i)*(x - 2j)", ["x² + (-i - 2j)·x + 2k"]),
        ("-1/(x + 1)^2", ["     1", "- ────────", "  (x + 1)²"]),
        ("x^(n + 1)*y", [" n + 1", "x     ·y"]),
        ("(1 + 1/x)^3", ["⎛    1⎞³", "⎜1 + ─⎟", "⎝    x⎠"]),
        ("[sqrt(2)*x, sqrt(2*x + 1), 2*e, 2*x1, a[1]^2, 1/2]", ["[√2·x, √(2x + 1), 2·e, 2·x1, a₁², 1/2]"]),
        ("Matrix([[1]]), [1]", ["[ 1 ], [1]"]),
        ("[<1, 20>, <3, 4>]", ["⎡⎡  1 ⎤, ⎡ 3 ⎤⎤", "⎣⎣ 20 ⎦  ⎣ 4 ⎦⎦"]),
        ("<`中文`, abc>", ["⎡ 中文 ⎤", "⎣ abc  ⎦"]),
        ("Int(x, x = 0 .. 1)", ["1", "⌠", "⎮ x dx", "⌡", "0"]),
        ("diff(f(x), x)", ["d", "── f(x)", "dx"]),
        ("piecewise(x <= 0, 1, 2)", ["⎧ 1     x ≤ 0", "⎩ 2   otherwise"]),
        ("GCRD(j*x, steps = true):", ["[ j·x ]", "R₁ ← -j·R₁", "[ x ]"]),
        ("interface(prettyprint = 0): A := <x^2/2 | j>", ["A := Vector[row]([1/2*x^2, J])"]),
        ("interface(screenwidth = 12): a + b + c + d + e", ["a + b + c", "  + d + e"]),
    ],
)
def test_drawing(code, lines):
    assert drawn(code).split("\n") == lines


def test_the_transcript_in_the_manual():
    transcript = re.search(r"(?s)```terminal\n(.*?)```", (ROOT / "docs/output.md").read_text("utf-8"))
    for code, expected in re.findall(r"(?ms)^> (.*?)\n(.*?)(?=^> |\Z)", transcript[1]):
        assert drawn(code, 72) == expected.rstrip("\n")


def test_ascii(monkeypatch):
    code = "<x^2, sqrt(2)*Pi>, 1/x"
    qlang = Interpreter(stdout=io.TextIOWrapper(io.BytesIO(), "latin-1"))
    qlang.width = 80
    assert qlang.run(code)
    qlang.stdout.seek(0)
    by_encoding = qlang.stdout.read().rstrip("\n")
    monkeypatch.setenv("TERM", "vt100")
    expected = "                1\n[    x^2     ], -\n[ sqrt(2)*Pi ]  x"
    assert drawn(code) == by_encoding == expected


def random_expression(generator, names, depth):
    if not depth:
        names.append(generator.choice(["v{}w", "中{}w", "long_name_{}w"]).format(len(names)))
        return f"`{names[-1]}`"
    shape = generator.choice(SHAPES)
    return re.sub("@", lambda _: random_expression(generator, names, generator.randrange(depth)), shape)


@pytest.mark.parametrize("seed", range(60))
def test_lines_fit_and_nothing_is_lost(seed, monkeypatch):
    monkeypatch.setenv("TERM", "xterm" if seed % 2 else "dumb")
    generator, names, qlang = random.Random(seed), [], interpreter()
    shape = generator.choice(["{} + {}", "[{}, {}]", "Matrix([[{}, {}]])", "{} = {}", "[Vector([{}]), Vector([{}])]"])
    qlang.evaluate("thing := " + shape.format(*[random_expression(generator, names, 4) for _ in range(2)]))
    for width in (8, 13, generator.randint(20, 50), 80, 300):
        text = drawn("result := thing", width, qlang)
        assert max(map(wcswidth, text.split("\n"))) <= width
        assert seed % 2 or text.replace("中", "").isascii()
        assert "Shortened" not in text
        if width >= 20:
            assert [name for name in names if name not in text.replace("\\\n", "")] == []
        assert text.count("w") - text.count("otherwise") >= len(names)


@pytest.mark.parametrize("width", [8, 15, 31, 80])
@pytest.mark.parametrize(
    "code", ["expand((3*x - j + 2*k - 1)^9)", "[-7^120, expand((x - y)^12)]", "expand((x + y)^14)/expand((x - 2)^16)"]
)
def test_broken_lines_read_back(code, width, monkeypatch):
    monkeypatch.setenv("TERM", "dumb")
    qlang = interpreter()
    text = drawn(code, width, qlang).replace("\\\n", "")
    assert qlang.evaluate(re.sub(r"\n *", "", text)) == qlang.evaluate(code)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("10^3000 - 1", "9" * 25 + "…2950 digits…" + "9" * 25),
        ("-10^3000", "-1" + "0" * 24 + "…2951 digits…" + "0" * 25),
        ("evalf(1/3, 3000)", "…2950 digits…"),
        ("[$1 .. 500]", "10, …480 items…, 491"),
        ("add((1 + j)*x^n, n = 1 .. 300)", "(1 + j)·x²⁹¹ + …280 terms… + (1 + j)·x¹⁰"),
        ("expand((x + 1)^300)", "…281 terms…"),
        ("mul(x - n, n = 1 .. 300)", "…280 factors…"),
        ("series(1/(1 - x), x, 300)", "…280 terms…"),
        ("table([$1 .. 300])", "…280 entries…"),
        ('cat("a" $ 6000)', "…5950 characters…"),
        ("[[[$1 .. 30] $ 30] $ 30]", "[[[1, 2, 3, …25 items…, 29, 30]"),
        ("Matrix(11, 3)", "Shortened from 11 x 3."),
        ("Vector[row](11)", "0   … ]"),
    ],
)
def test_shortening_says_how_to_undo_it(code, expected):
    qlang = interpreter()
    text = drawn(f"thing := {code}", 2000, qlang)
    assert expected in text
    remedy = re.search(r"use lprint or (interface\(.*\))\.$", text)[1]
    assert not re.search("[…⋮]|Shortened", drawn(f"{remedy}: thing", 2000, qlang))
    assert not re.search("[…⋮]|Shortened", drawn(code, None))


def test_shared_parts_do_not_make_an_endless_result():
    text = drawn("e := [x]: to 60 do e := [e, e] end do: e")
    assert "Shortened" in text and len(text) < 40000


def test_rtablesize():
    assert drawn("interface(rtablesize = [1, 2]): <1, 2, 3; 4, 5, 6>").startswith("⎡ 1   2   … ⎤\n⎣ ⋮   ⋮   ⋱ ⎦")


def test_wide_matrices_go_by_columns():
    assert drawn("<10^6, 10^7, 3; 4, 5, 6>", 20).split("\n") == [
        *["column 1", "⎡ 1000000 ⎤", "⎣       4 ⎦", ""],
        *["columns 2 to 3", "⎡ 10000000   3 ⎤", "⎣        5   6 ⎦"],
    ]


def test_text_cannot_move_the_cursor():
    assert drawn('cat(`a`, StringTools:-Char(27), "\ufdd0")') == r"a\x1b\ufdd0"


def test_flat_arrays_display_as_lists():
    qlang = interpreter()
    qlang.run("A := Array([1, 2]); A .. A;")
    assert qlang.stdout.getvalue() == "A := [1, 2]\n[1, 2] .. [1, 2]\n"
