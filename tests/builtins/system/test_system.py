"""Dates, other programs, folders, and looking at a session."""

import shlex
import sys

import pytest

from qlang.frontends.cli import main
from tests.harness import refusal, shown


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("depends(Sum(a[n], n = 1 .. m), n), depends(Sum(a[n], n = 1 .. m), m)", "false, true"),
        ("depends(Int(f(x), x), x), depends(Int(f(x), x = 0 .. x), x), depends(<1, x>, [x])", "true, true, true"),
        ("Calendar:-DayOfWeek(2000, 1, 1), Calendar:-DayOfYear(2024, 12, 31)", "7, 366"),
        ('Calendar:-AdjustDateField(Date(2023, 3, 1), "date", -1)', "Date(2023, 2, 28, 12, 0, 0)"),
        ("seq(convert(n, ordinal), n in [1, 12, 23, 111])", '"1st", "12th", "23rd", "111th"'),
        ("[anames(integer)]", "[Digits, Order, printlevel]"),
    ],
)
def test_values(code, expected):
    assert shown(code) == expected


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("Date(2023, 2, 29)", "is no date"),
        ('Date(2023, 2, 1, timezone = "EST")', "not implemented"),
        ('ssystem("anything")', "--allow-system"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(code)


def test_walk(tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "f").touch()
    (tmp_path / "a" / "up").symlink_to(tmp_path)
    assert shown(f'seq(r:-files, r in FileTools:-Walk("{tmp_path}", bottomup))') == '["f", "up"], []'
    assert "leads back" in refusal(f'FileTools:-Walk("{tmp_path}", followlinks)')


def test_quoted_words_reach_the_program_as_text(capsys):
    command = f"{shlex.quote(sys.executable)} -c 'import sys; print(sys.argv[1]); sys.exit(3)' 'a | $b'"
    assert main(["--allow-system", "-e", f'ssystem("{command}")']) == 0
    assert capsys.readouterr().out == '[3, "a | $b"]\n'


@pytest.mark.parametrize("tail", ["a | b", "a > b", "a; b", "*", "$HOME", r"\"$HOME\"", "~", "a && b", "`a`"])
def test_shell_syntax_is_refused(tail, capsys):
    assert main(["--allow-system", "-e", f'system("echo {tail}")']) == 1
    assert "shell syntax" in capsys.readouterr().err
