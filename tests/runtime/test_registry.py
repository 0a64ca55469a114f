import pytest

from qlang.builtins import load_builtins
from qlang.display.help import help_text
from qlang.runtime.registry import Builtin, all_commands
from tests.harness import qualified_name, shown

load_builtins()


@pytest.mark.parametrize("command", all_commands(), ids=qualified_name)
def test_a_command_has_help_and_examples_that_hold(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command.help and command.examples
    if isinstance(command, Builtin):
        assert command.signature is not None
    assert {code: shown(code) for code in command.examples} == dict(command.examples)


def test_help_shows_the_usage_the_definition_and_an_example():
    text = help_text("Smith")
    assert text.startswith("Smith(A") and "total divisor" in text and "> Smith(Matrix(" in text


def test_help_breaks_between_words_at_the_width_of_the_terminal():
    narrow, wide = help_text("GCRD", 60), help_text("GCRD")
    assert max(map(len, narrow.splitlines())) <= 60 < max(map(len, wide.splitlines()))
    assert narrow.split() == wide.split()
