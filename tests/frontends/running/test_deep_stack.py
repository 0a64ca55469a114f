"""The large stack that programs run on must not use up a memory cap."""

import subprocess
import sys
import threading

import pytest

from qlang.frontends.running.deep_stack import with_deep_stack

UNDER_A_CAP = """
import resource
import qlang
resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, 4 * 10**9))
session, kept = qlang.Interpreter(), []
for _ in range(20):
    try:
        session.evaluate("1/0")
    except qlang.Error as error:
        kept.append(error)
print(sum("division by zero" in str(error) for error in kept), session.evaluate("Grid:-Seq(n^2, n = 3 .. 3)"))
"""


def test_other_threads_keep_the_usual_stack_size():
    assert with_deep_stack(threading.stack_size) == threading.stack_size() == 0


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_errors_that_are_kept_hold_no_stack():
    assert subprocess.check_output([sys.executable, "-c", UNDER_A_CAP], text=True) == "20 9\n"
