"""Finding out what qlang has: help, ?? and the lists of a package's members."""

import pytest

from qlang.builtins import load_builtins
from qlang.display.help import help_text, search_text, wrapped_code
from qlang.runtime.maple_names import maple_names
from qlang.runtime.registry import COMMANDS
from tests.harness import interpreter, refusal, shown


@pytest.mark.parametrize(
    ("call", "topic"),
    [
        ("help()", ""),
        ('help("")', ""),
        ("help(Smith)", "Smith"),
        ('help("Smith")', "Smith"),
        ("Smith := 3: help(Smith)", "Smith"),
        ('s := "for": help(s)', "for"),
        ("help(roots)", "roots"),
        ("help('`for`')", "for"),
        ("map(help, [igcd]): NULL", "igcd"),
        ("help(ListTools)", "ListTools"),
        ("help(ListTools:-Reverse)", "ListTools:-Reverse"),
        ("help(ListTools[Reverse])", "ListTools:-Reverse"),
        ("with(ListTools): help(ListTools[Reverse])", "ListTools:-Reverse"),
        ("help(ListTools, Reverse)", "ListTools:-Reverse"),
        ("help(Student:-Calculus1)", "Student:-Calculus1"),
        ("help(Student[Calculus1][Tangent])", "Student:-Calculus1:-Tangent"),
    ],
)
def test_help_shows_what_a_question_mark_shows(call, topic):
    assert shown(call) == shown(f"?{topic}") != ""


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("help(Smiht)", "did you mean Smith"),
        ("help(1/2)", "no help for 1/2"),
        ('help("\\t(")', "no help for ("),
        ("help(GraphTheory)", "qlang lacks it"),
        ("?pdetest", "qlang lacks it"),
    ],
)
def test_a_topic_without_help(call, words):
    assert words in refusal(call)


def test_a_program_may_have_its_own_help():
    assert shown("help := x -> x + 1: help(1)") == "2"


@pytest.mark.parametrize("make", [lambda width: search_text("divisor", width), lambda width: help_text("Smith", width)])
def test_help_is_broken_between_words(make):
    load_builtins()
    narrow = make(50)
    assert max(map(len, narrow.splitlines())) <= 50 and narrow.split() == make(100).split()


def test_code_is_not_broken_inside_quotes():
    assert wrapped_code('  > f("a b c", `d e`, g)', 8) == '  > f("a b c",\n      `d e`,\n      g)'


def test_every_package_lists_just_the_members_that_qlang_has():
    qlang = interpreter(quaternions=False)
    for package in filter(None, {*(name for name, members in maple_names().items() if members), *COMMANDS}):
        if package != "Quaternions":
            inner = {other.removeprefix(f"{package}:-") for other in COMMANDS if other.startswith(f"{package}:-")}
            expected = sorted({*COMMANDS.get(package, ()), *(other.partition(":-")[0] for other in inner)})
            for code in (f"restart: [exports({package})]", f"with({package})"):
                assert [name.name for name in qlang.evaluate(code).items] == expected, code


def test_a_member_that_is_not_listed_still_says_that_it_is_missing():
    assert shown("with(plots, conformal, display)") == "[display]"
    assert "plots:-conformal is not implemented" in refusal("with(plots): conformal(z)")
