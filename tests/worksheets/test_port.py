"""`qlang port`."""

import json
import re

import pytest

from qlang.frontends.cli import main
from qlang.frontends.running.interpreter import load_program
from tests.harness import ROOT, interpreter
from tests.worksheets.drawing import code, document, math, prose, section

EXAMPLES = ROOT / "examples"


@pytest.fixture
def port(tmp_path, capsys):
    def port(content, *options, status=0):
        file = tmp_path / ("in.mw" if isinstance(content, bytes) else "in.mpl")
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        assert main(["port", str(file), *map(str, options)]) == status
        return capsys.readouterr()

    return port


def output(program, quaternions=True):
    qlang = interpreter(quaternions)
    assert qlang.run(program), qlang.stderr.getvalue()
    return qlang.stdout.getvalue()


@pytest.mark.parametrize(
    "program",
    [
        "i*j - j*i;",
        "J*K - K*J;",
        "roots(x - 2);",
        "(2 + I)^2;",
        "(f + g)(x);",
        'parse("i^2", statement);',
        'cat(``, "i")^2;',
        '(``||"k")^2;',
        'convert("j", name)^2;',
        "conjugate(x*sqrt(-1)) + conjugate(x)*sqrt(-1);",
        "2 &* 3;",
        "restart; i^2; restart: j^2; restart(); k^2;",
        "if true then restart end if; i^2;",
        "restart # now\n; i^2;",
        'p := proc() f(restart, "restart"); end proc: p(), i^2;',
        "$define UNIT i\nUNIT^2;",
    ],
)
def test_a_port_means_what_the_file_meant(port, program):
    assert output(port(program).out) == output(program, quaternions=False)


def test_the_package_is_unloaded_only_where_it_matters(port):
    assert port("restart;\n  x := 1:   # i\n") == ("restart;\n  x := 1:   # i\n", "All the code was converted.\n")
    ported = port(document(code("restart"), code("i^2"))).out
    assert ported.startswith("unwith(Quaternions):") and output(ported) == "i^2\n"


@pytest.mark.parametrize("gap", [*"\n\r\v\f\x1c\x85\u2028\u2029\0\x1b\u202e", "\r\n", "\\\n", "*)", "(*"], ids=ascii)
def test_prose_stays_a_comment(port, gap):
    text = f"one{gap}print(1);{gap}$include <x>\\"
    ported = port(document(section(text, prose(text), code(f"+ + {text}"), code("42")))).out
    *comments, last = filter(None, ported.splitlines())
    assert all(line.startswith("#") and line.isprintable() and not line.endswith("\\") for line in comments)
    assert (last, ported.count("print(1);"), output(ported)) == ("42;", 3, "42\n")


def test_unconverted_cells_are_marked_and_listed(port):
    out, err = port(document(section("Guess", code("1"), math("a&approx;b"), code("3"))))
    assert re.search(r"# NOT CONVERTED \(cell 2\): .*\n# a≈b\n", out) and output(out) == "1\n3\n"
    assert 'cell 2 (under "Guess")' in err


@pytest.mark.parametrize(
    ("program", "marked"),
    [
        ("1; a b; (2);", "a b;"),
        ("a b;\n1;\n(2);\n3 4", "3 4"),
        ("(1);\nf := proc()\n  a b;\nend proc; # f\n2;", "end proc;"),
        ('1; 2; "open\nquit;', "quit;"),
    ],
)
def test_broken_statements_become_comments(port, program, marked):
    out, err = port(program)
    assert output(out) == "1\n2\n" and f"# {marked}\n" in out and "NOT CONVERTED" in out and "  line " in err


def test_a_file_with_directives_is_kept_whole(port):
    out, err = port('$include "absent.mpl"\n1;')
    assert out.endswith('$include "absent.mpl"\n1;\n') and "NOT CONVERTED" in out and "cannot find" in err


def test_missing_commands_are_listed(port, monkeypatch):
    known = {"": {"lost", "mine", "mapped", "sin"}, "Known": {"far", "near"}, "Bare": set()}
    monkeypatch.setattr("qlang.worksheets.requirements.maple_names", lambda: known)
    program = "mine := 1: mine(); lost(sin(x)); map(mapped, L); f(x); near(); with(Bare): Known[far](); Known:-odd();"
    assert port(program).err.endswith("qlang lacks: Known:-far, Known:-odd, lost, mapped, the package Bare\n")
    assert port("p := proc() uses Known; near() end proc:").err.endswith("qlang lacks: Known:-near\n")


def test_nothing_is_run(port, tmp_path):
    port(f'a := 1: save a, "{(tmp_path / "saved").as_posix()}": do end do:')
    assert [path.name for path in tmp_path.iterdir()] == ["in.mpl"]


def test_no_file_is_lost(port, tmp_path):
    target = tmp_path / "out.q"
    target.write_text("mine")
    assert "--force" in port("1;", "-o", target, status=2).err
    port(b"<?xml", "-o", target, "--force", status=1)
    assert target.read_text() == "mine"
    port("1;", "-o", target, "--force")
    assert target.read_text() == "1;\n"
    assert "being ported" in port("i;", "-o", tmp_path / "in.mpl", "--force", status=2).err
    assert "cannot write" in port("1;", "-o", tmp_path / "no" / "out.q", status=1).err
    assert main(["port", str(tmp_path / "absent.mw")]) == 2


def test_notebook(port, tmp_path):
    text = "<script>x</script> [a](b) $c$\n    <b>"
    port(document(section("<i>", prose(text), code("a := i:\na^2"))), "-o", tmp_path / "out.ipynb")
    notebook = json.loads((tmp_path / "out.ipynb").read_text(encoding="utf-8"))
    assert (notebook["nbformat"], notebook["metadata"]["kernelspec"]["name"]) == (4, "qlang")
    texts = {"code": [], "markdown": []}
    for cell in notebook["cells"]:
        texts[cell["cell_type"]].append("".join(cell["source"]))
    assert output("\n".join(texts["code"])) == "i^2\n"
    escaped = "&lt;script&gt;x&lt;/script&gt; \\[a\\](b) \\$c\\$  \n" + "&nbsp;" * 4 + "&lt;b&gt;"
    assert texts["markdown"] == ["# &lt;i&gt;", escaped]


def test_the_example_and_its_port(port):
    sheet, script = (EXAMPLES / "oscillator.mw").read_bytes(), (EXAMPLES / "oscillator.q").read_text(encoding="utf-8")
    assert port(sheet).out == script
    assert output(script) == output(load_program(sheet, "sheet"), quaternions=False)
