"""A quick seeded run of each fuzzer. docs/development.md says how to run them for longer."""

import random
import subprocess
import sys

import pytest

from qlang.builtins import load_builtins
from qlang.runtime.registry import all_commands
from tests.fuzzing.huge_calls import subjects
from tests.fuzzing.targets import TARGETS
from tests.fuzzing.wrong_calls import fault_of, wrong_calls
from tests.harness import ROOT, refusal, shown
from tests.support.test_limits import needs_a_cap

load_builtins()


@pytest.mark.parametrize("name", TARGETS)
def test_damaged_input_is_read_or_refused(name):
    check, generate = TARGETS[name]
    for seed in range(40 if name == "maple" else 300):
        check(generate(random.Random(seed)))


def test_wrong_arguments_are_no_internal_error(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    codes = [code for command in all_commands()[::10] for code in wrong_calls(command, 1, 1)]
    assert {code: fault for code in codes if (fault := fault_of(code))} == {}


@needs_a_cap
def test_huge_arguments_are_answered_or_refused():
    """In a fresh process, since this one may have threads, or be past the cap."""
    command = [sys.executable, "-m", "tests.fuzzing.huge_calls", "1", "2", *list(subjects())[::40]]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, cwd=ROOT)
    *findings, count = done.stdout.splitlines()
    assert [line for line in findings if not line.startswith("slow")] == [] and int(count.split()[0]) > 30


@pytest.mark.parametrize(
    "code",
    [
        "`assuming`([x = 1], x = 1 .. 0)",
        "`assuming`(0., [x = 1])",
        "fsolve(cos(x) = x, 1/x)",
        "isolate([x, y] = 0, sin(x))",
    ],
)
def test_calls_that_a_longer_run_found(code):
    assert fault_of(code) is None


def test_an_undefined_float_has_an_undefined_sign():
    assert shown("signum(Float(undefined)), csgn(Float(undefined)*x)") == "Float(undefined), Float(undefined)"


def test_roots_of_special_floats():
    code = "sqrt(Float(undefined)), sqrt(Float(infinity)), Float(infinity)^(-1/3)"
    assert shown(code) == "Float(undefined), Float(infinity), 0."


def test_an_error_is_reported_even_if_its_value_cannot_be_shown():
    module = "module() export ModulePrint; ModulePrint := () -> 1/0 end module"
    assert refusal(f'error "bad: %1", {module}').startswith("Error, bad: (a value that cannot be shown)")
