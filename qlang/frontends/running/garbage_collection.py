"""Running Python's cycle collector less often, where it would find nothing to free."""

import gc
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def collect_seldom() -> None:
    """Only for a process of qlang's own. Terms have no cycles, so frequent collections just cost time."""
    gc.set_threshold(50_000)


def without_collecting(work: Callable[[], Result]) -> Result:
    """Runs `work` with the collector off, which would walk a long statement's tree again and again."""
    if not gc.isenabled():
        return work()
    try:
        gc.disable()
        return work()
    finally:
        gc.enable()
