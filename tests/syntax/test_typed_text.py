"""Text as people save and paste it means what the clean text means."""

import pickle
import random
import sys
import unicodedata

import pytest

from qlang.frontends.cli import main
from qlang.syntax.files import typed_source
from qlang.syntax.lexer import scan
from qlang.syntax.parser import parse, parse_statements
from qlang.syntax.source import Source
from qlang.syntax.spelling import quote_name
from qlang.syntax.unparse import unparse
from qlang.worksheets.porting import port_text, script
from tests.harness import interpreter, refusal, shown


def statements(source):
    return [(unparse(item.statement), item.shown) for item in parse(source)]


@pytest.mark.parametrize(
    ("rough", "clean"),
    [
        ("i∗(2 −\xa01)·j × k ÷ 2 – 1", "i*(2 - 1)*j * k / 2 - 1"),
        ("1e−5 + 2.5E–3", "1e-5 + 2.5E-3"),
        ("f ≔−1; x −> xˆ2; x → x ≤ 1; a ≠ b", "f := -1; x -> x^2; x -> x <= 1; a <> b"),
        ("coeﬀ(𝑥, 2𝐢); if a then b ﬁ; 2π, ∞", "coeff(x, 2i); if a then b fi; 2Pi, infinity"),
        ("x⁻¹ + x¹⁰ + xⁿ + x²ⁿ⁺¹ - 2³", "x^(-1) + x^10 + x^n + x^(2n+1) - 2^3"),
        ("3x²y + x³j + (a + b)²/2", "3x^2*y + x^3j + (a + b)^2/2"),
        ('“a − "b"”, „c“, ‘H’, ’U’, ‘a b‘, ‘f(‘x’)’', r""""a − \"b\"", "c", 'H', 'U', `a b`, 'f('x')'"""),
        ("a (* ×) “ *) + b # ” ²\r+ c (∗ d ∗)", "a + b + c"),
        ("\ufeff#!/usr/bin/env qlang\r\na;\u200b\r\nb\x1a", "a; b"),
        ("# note\n\n> a := 1;\n      a := 1\n> a\n1\n>b:", "a := 1; a; b:"),
        ("qlang 1.0. ? shows help\n> a\na\n> b", "a; b"),
        ("> v := <1,\n  2\n  >;\n[1]\n> w := <1,\n2\n>;\n> x", "v := <1, 2>; w := <1, 2>; x"),
        ("> p := x\n> + 1\n> *y;\n> q := x\n  - 1;\n> r\n  -3", "p := x + 1*y; q := x - 1; r"),
        ("> a:\n  f := proc(x)\n    x;\n  end;\n  f := proc(x)\n    x;\n  end\n", "a: f := proc(x) x end;"),
        ("> f;\n     proc(x) local a;\n     a := 1;\n  end proc\n> g", "f; g"),
        ('> $define N 3\n> s := "a\n> b", N\n> t', 's := "a\nb", 3; t'),
        ("> a := 5\n> (a + 1)^2\n36\n> p := x\n> # c\n> + 1;", "a := 5; (a + 1)^2; p := x + 1"),
        ("> ?GCRD\n  > GCRD(a, b)\n> 1\n  1\n  > 2", "?GCRD\n1; 2"),
        ("v := <1,\n2\n>;\nb := a\n> 1;", "v := <1, 2>; b := a > 1;"),
    ],
)
def test_same_as_clean_text(rough, clean):
    source = typed_source(rough)
    assert statements(source) == statements(Source(clean)) and not source.ambiguities


def test_strings_and_quoted_names_stay_as_typed():
    text = "x² − “ﬁ” ‘π’\xa0×"
    assert [token.text for token in scan(Source(f'"{text}" `{text}` {quote_name("π")}'))] == [text, text, "π"]
    assert [token.text for name in ("ﬁx", "xⁿ", "𝑥") for token in scan(Source(quote_name(name)))] == ["ﬁx", "xⁿ", "𝑥"]


def test_a_cross_multiplies_in_order():
    assert shown("f := n -> n × i × j / 2: f(4), (2 × <1, 2>)[2]") == "2*k, 4"


def test_no_superscript_or_fraction_joins_a_name():
    for character in map(chr, [*range(0xA0, 0x400), *range(0x1D00, 0x2200)]):
        if unicodedata.decomposition(character).startswith(("<super>", "<fraction>")):
            assert scan(Source(f"x{character}"))[0].text == "x", character


@pytest.mark.parametrize(
    ("code", "part"),
    [
        ("Aᵀ", "Transpose"),
        ("xᵐⁿ", "no certain meaning"),
        ("x⁻", "no certain meaning"),
        ("sin²(x)", "f(x)^(2)"),
        ("x²3", "missing operator"),
        ("u := <1, 2, 3>: 2*u × u", "CrossProduct"),
        ("y'", "diff"),
        ("x⅓", "1/3"),
        ("a··b", "expected an expression"),
        ("“a", "never closed"),
        ("ﬁx := 1 − 1/0", "1:11\n    ﬁx := 1 − 1/0\n              ^^^"),
        ("> 1\n1\n  > a := 1/0 # c\n> 2", "3:10\n      > a := 1/0 # c\n             ^^^"),
    ],
)
def test_refusals_and_their_places(code, part):
    assert part in refusal(code)


@pytest.mark.parametrize(
    ("code", "ambiguity"),
    [("> a := 1:\na := 2;\n> a", "line 2 has no prompt"), ("> a := 2\n> -1:\n> a", "rest of line 1")],
)
def test_a_doubtful_transcript_says_so(code, ambiguity, tmp_path):
    (path := tmp_path / "t").write_text(code)
    assert ambiguity in refusal(f'$include "{path.as_posix()}"')
    qlang = interpreter()
    assert qlang.run(pickle.loads(pickle.dumps(typed_source(code))))
    assert qlang.stdout.getvalue() == "1\n" and ambiguity in qlang.stderr.getvalue()


def test_every_way_in(tmp_path, capsys, monkeypatch):
    text = "> a := 2 − 3²:\r\n> b := a:\r\n   b := 0\r\n"
    (path := tmp_path / "t.q").write_bytes(text.encode("utf-16"))
    for arguments in (
        ["-e", text + "> b"],
        ["-e", f'read "{path.as_posix()}": b'],
        ["-e", f'$include "{path.as_posix()}"\nb'],
        ["--init", str(path), "-e", "b"],
        ["-e", script(port_text(typed_source(text))) + "b"],
    ):
        assert (main(arguments), *capsys.readouterr()) == (0, "-7\n", "")
    path.write_bytes((text + "> b").encode("utf-16"))
    with path.open() as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        assert (main([]), main([str(path)]), *capsys.readouterr()) == (0, 0, "-7\n-7\n", "")


def test_random_rough_text_keeps_its_lines_and_raises_nothing():
    pieces = [*'\n\n\n;:“”‘’"²⁻ⁿ−·()<>x1#\\?', "\n> ", "\n> ", "\n  ", "proc()", " end", "(*", "*)", "$define "]
    generator = random.Random(1)
    for _ in range(1500):
        text = "> " + "".join(generator.choices(pieces, k=generator.randrange(14)))
        source = typed_source(text)
        assert source.text.count("\n") == text.count("\n")
        assert all(item.span.column >= 1 for item in parse_statements(source)), text
