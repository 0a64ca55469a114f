"""Commands load on demand, and no answer depends on which have loaded."""

import json
import os
import random
import shutil
import subprocess
import sys

import pytest

from qlang.builtins import load_builtins
from qlang.runtime.registry import all_commands
from qlang.support import catalogue
from tests.harness import ROOT, shown

# Set this to a large number to try every example.
SAMPLE = int(os.environ.get("QLANG_FRESH_EXAMPLES", "20"))


def python(*arguments, cwd, path=ROOT, given=None):
    environment = {**os.environ, "PYTHONPATH": str(path)}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=cwd, env=environment, input=given, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_examples_hold_when_nothing_else_has_loaded(tmp_path):
    load_builtins()
    examples = sorted(pair for command in all_commands() for pair in command.examples.items())
    chosen = dict(random.Random(1).sample(examples, min(SAMPLE, len(examples))))
    # Each of these reaches an entry of a catalogue that another module defines.
    for code in (
        "type(x, taylor), type([1], list(posint))",
        "evalf(RootOf(_Z^3 - 2)), evalf(Int(x, x = 0 .. 1))",
        "convert(10, binary)",
        "eval('diff'(f(x), x), x = 1)",
        "Factor(x^2 + 1) mod 2",
        "Re(exp(a + b*I))",
        "[with(ListTools)]",
    ):
        chosen[code] = shown(code)
    answers = python("-m", "tests.fresh_state", cwd=tmp_path, given=json.dumps(list(chosen)))
    assert dict(zip(chosen, map(json.loads, answers.splitlines()), strict=True)) == chosen


_WATCH_LOADING = """
import importlib, pkgutil, sys
from importlib.machinery import SourceFileLoader

tables, execute = {}, SourceFileLoader.exec_module

def watched(loader, module):
    execute(loader, module)
    for name, table in vars(module).items() if module.__name__.startswith("qlang.") else ():
        if isinstance(table, dict | list | set) and not name.startswith("__"):
            tables.setdefault(id(table), (name, table, table.copy()))

SourceFileLoader.exec_module = watched
import qlang.builtins
index = qlang.builtins.build_index()
for module in pkgutil.walk_packages(qlang.__path__, "qlang."):
    if module.name != "qlang.__main__":
        importlib.import_module(module.name)
print(index == qlang.builtins.build_index(), *sorted(name for name, table, was in tables.values() if table != was))
"""


def test_loading_a_module_changes_only_catalogues_and_only_as_the_index_says(tmp_path):
    is_indexed, *changed = python("-c", _WATCH_LOADING, cwd=tmp_path).split()
    assert is_indexed == "True" and changed == ["COMMANDS", "INDEX", "LOADERS", "_REGISTERED", "_SYMBOLS"]


def test_the_index_follows_the_sources_and_spares_loading_them(tmp_path, monkeypatch):
    for folder in ("qlang", "stdlib", "grammar"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    probe = (
        "import sys; from qlang.frontends.cli import main; main(['-e', 'Twice(4), Thrice(4)']);"
        "print('qlang.builtins.forms.normal_forms' in sys.modules)"
    )
    new_file = tmp_path / "stdlib" / "new.q"
    new_file.write_text("## Twice(x)\nTwice := x -> 2*x:\n")
    assert python("-c", probe, cwd=tmp_path, path=tmp_path) == "8, Thrice(4)\nTrue\n"
    assert python("-c", probe, cwd=tmp_path, path=tmp_path) == "8, Thrice(4)\nFalse\n"
    new_file.write_text("## Thrice(x)\nThrice := x -> 3*x:\n")
    assert python("-c", probe, cwd=tmp_path, path=tmp_path) == "Twice(4), 12\nTrue\n"


@pytest.fixture
def table(monkeypatch):
    monkeypatch.setattr(catalogue, "INDEX", {"samples": {"a": "sample_module"}})
    return catalogue.Catalogue("samples")


def test_an_entry_cannot_be_replaced(table):
    first = catalogue.Origin("sample_module", object())
    table.define("a", 1, first)
    for origin in (first, catalogue.Origin("elsewhere", object())):
        with pytest.raises(ValueError, match="a is defined twice"):
            table.define("a", 2, origin)


def test_a_module_that_was_interrupted_loads_again(table, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(catalogue, "sample", (table, [2, 1]), raising=False)
    (tmp_path / "sample_module.py").write_text(
        "from qlang.support.catalogue import sample\n"
        "sample[0]['a'] = sample[1].pop()\n"
        "if sample[1]: raise KeyboardInterrupt\n"
    )
    with pytest.raises(KeyboardInterrupt):
        table["a"]
    assert table["a"] == 2
    del sys.modules["sample_module"]
