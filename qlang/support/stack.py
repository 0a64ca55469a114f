"""How deep the running thread may recurse."""

from __future__ import annotations

import sys
import threading

from qlang.support.errors import QlangError

# A call in the language takes about five Python frames, and a frame at most about a kilobyte of stack.
FRAMES_PER_LEVEL = 5
BYTES_PER_LEVEL = 1024 * FRAMES_PER_LEVEL


class DeepThread(threading.Thread):
    """A thread whose stack holds this many levels of recursion."""

    levels = 0
    # The thread that does nothing but wait for this one.
    caller: threading.Thread | None = None


def check_recursion(levels: int) -> None:
    """Raises QlangError if the stack of this thread is too small for that many nested calls."""
    thread = threading.current_thread()
    if isinstance(thread, DeepThread) and levels > thread.levels:
        hint = f"start with qlang --limit maxrecursion={levels}"
        raise QlangError(f"the stack of this session holds only {thread.levels} levels of recursion", hint=hint)


def allow_recursion(levels: int) -> None:
    """Sets Python's recursion limit so that calls in the language can nest that deep."""
    check_recursion(levels)
    sys.setrecursionlimit(levels * FRAMES_PER_LEVEL)
