"""The examples in the README and docs/ run, and print what the pages show."""

import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from qlang.frontends import cli
from qlang.frontends.reference import reference_pages
from qlang.frontends.running.interpreter import Interpreter
from qlang.frontends.terminal.history import SharedHistory, history_path
from tests.harness import ROOT, refusal, shown
from tests.worksheets.drawing import section
from tests.worksheets.test_verify import write_worksheet

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCKS = [
    (f"{page.name}-{number}", language, text)
    for page in PAGES
    for number, (language, text) in enumerate(re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text("utf-8")))
]
# Installing software, starting what was installed, and runs of minutes, whose quick forms have their own tests.
NOT_RUN = re.compile(r"pip |sudo |export |python3 -m venv |jupyter |pytest |python -m (benchmarks( |$)|tests\.fuzzing)")


def blocks(*languages):
    return [pytest.param(language, text, id=name) for name, language, text in BLOCKS if language in languages]


def test_every_kind_of_block_has_a_test():
    # display/test_pretty.py runs the terminal block.
    tested = {"qlang", "maple", "pycon", "python", "sh", "console", "text", "terminal"}
    assert [name for name, language, _ in BLOCKS if language not in tested] == []


@pytest.mark.parametrize(("language", "transcript"), blocks("qlang", "maple"))
def test_transcript(language, transcript):
    screen = io.StringIO()
    qlang = Interpreter(language == "qlang", stdout=screen, stderr=screen)
    for line in re.findall(r"(?m)^> (.*)", transcript):
        screen.write(f"> {line}\n")
        qlang.run(line)
    assert screen.getvalue() == transcript


@pytest.mark.parametrize("page", [page for page in PAGES if ">>>" in page.read_text("utf-8")], ids=lambda p: p.name)
def test_python_examples(page):
    text = "\n".join(re.findall(r"(?ms)^```pycon\n(.*?)^```", page.read_text("utf-8")))
    failed, attempted = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0))
    assert attempted and not failed


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A working folder with the files that the pages name."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    shutil.copytree(ROOT / "examples", "examples")
    package = "Tools := module() option package; export twice; twice := x -> %s*x end module:"
    Path("Tools.mpl").write_text(package % 2)
    Path("Base.mpl").write_text("two := 2:")
    write_worksheet(Path("BuildTools.mw"), (package % "two", 0))
    write_worksheet(Path("uses-tools.mw"), ("with(Tools): twice(3);", 6))
    write_worksheet(sheet := Path("sheet.mw"), ("1 + 1;", 2), ("2 + 2;", 5))
    sheet.write_text(re.sub("<Group>.*</Group>", lambda cells: section("Sums", cells[0]), sheet.read_text()))


def python(*arguments, path=ROOT):
    environment = os.environ | {"PYTHONPATH": str(path)}
    done = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(("language", "script"), blocks("sh"))
def test_shell_commands(language, script, folder, capsys):
    commands = [part.strip() for part in re.split(r"\n|&&", re.sub(r"\w*\.?\w+/bin/", "", script).strip())]
    if not (commands := [command for command in commands if not NOT_RUN.match(command)]):
        pytest.skip("only installs software, or runs for minutes")
    for command in commands:
        program, *arguments = shlex.split(command, comments=True)
        if program == "python":
            assert python(*arguments)
        else:
            assert program == "qlang" and cli.main(arguments) == 0, (command, capsys.readouterr())
        assert "-o" not in arguments or Path(arguments[arguments.index("-o") + 1]).stat().st_size


@pytest.mark.parametrize(("language", "screen"), blocks("console"))
def test_a_command_with_its_output(language, screen, folder, capsys):
    command, _, output = screen.removeprefix("$ qlang ").partition("\n")
    cli.main(shlex.split(command))
    assert capsys.readouterr() == (output, "")


@pytest.mark.parametrize(("language", "text"), blocks("text"))
def test_an_error_without_its_place_or_a_history_file(language, text, folder):
    if text.startswith("> "):
        code, _, message = text[2:].partition("\n")
        assert re.sub(r"(?m)^  (<|  ).*\n", "", refusal(code)) == message
    else:
        history_path().parent.mkdir(parents=True)
        history_path().write_text(text, "utf-8")
        [entry] = SharedHistory(pytest.fail).load_history_strings()
        assert shown(entry + " f(i)") == "k"


# By a word in the example: the one file that it adds, and what code then shows.
EXTENSIONS = {
    "Commutator": ("qlang/builtins/quaternions/commutator.py", {"Commutator(i, j)": "2*k"}),
    "sinc": (
        "qlang/symbolic/functions/sinc.py",
        {
            "sinc(0), sinc(x), sinc(1.0), evalf(sinc(j))": "1, sinc(x), 0.8414709848, 1.175201194",
            "type(sinc, mathfunc), conjugate(sinc(x + i))": "true, sinc(x - i)",
            "eval(diff(sinc(2*x), x), x = 1)": "cos(2) - sinc(2)",
            "evalf(Int(sinc(x), x = 0 .. 1)), int(sinc(x), x)": "0.9460830704, Si(x)",
        },
    ),
}


@pytest.mark.parametrize(("language", "source"), blocks("python"))
def test_one_new_file_adds_a_command_or_a_function(language, source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for name in ("qlang", "grammar", "stdlib"):
        shutil.copytree(ROOT / name, name)
    [(file, results)] = [extension for word, extension in EXTENSIONS.items() if word in source]
    Path(file).write_text(source, "utf-8")
    # The first run builds the index, and the second loads from it.
    for _ in range(2):
        assert python("-m", "qlang", "-e", ";".join(results), path=tmp_path).splitlines() == list(results.values())


def test_the_reference_is_current():
    written = [ROOT / "docs/commands.md", *ROOT.glob("docs/reference/*.md")]
    pages = {page.relative_to(ROOT / "docs").as_posix(): page.read_text("utf-8") for page in written}
    is_current = pages == reference_pages()
    assert is_current, "run: python -m qlang.frontends.reference docs"


@pytest.mark.parametrize("page", [*PAGES, *sorted(ROOT.glob("docs/reference/*.md"))], ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
