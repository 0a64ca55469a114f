"""Keeping Python's cycle collector away from work that only builds."""

import gc
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def collect_seldom() -> None:
    """For a process of qlang's own. Terms have no cycles, and Python's default would keep walking the live ones."""
    gc.set_threshold(50_000)


def without_collecting(work: Callable[[], Result]) -> Result:
    """The collector would walk a long statement's tokens, tree and closures again and again, and free none of them."""
    if not gc.isenabled():
        return work()
    try:
        gc.disable()
        return work()
    finally:
        gc.enable()
