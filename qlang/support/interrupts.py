"""Stopping a computation from another thread."""

from __future__ import annotations

import os
import threading
from functools import cache
from types import FrameType


def is_importing(frame: FrameType | None) -> bool:
    """Whether the frame runs inside an import. A library that is interrupted while it loads stays broken."""
    while frame is not None and "importlib" not in frame.f_code.co_filename:
        frame = frame.f_back
    return frame is not None


@cache
def starting_lock(process_id: int) -> threading.RLock:
    """Held while a thread starts. Until it runs it has its maker's id, and would take an exception meant for that.

    Each process has its own, since a fork may copy one that is held.
    """
    return threading.RLock()


def raise_in_thread(thread_id: int | None, exception: type[BaseException]) -> None:
    """The thread sees the exception when it next runs Python code."""
    import ctypes

    with starting_lock(os.getpid()):
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread_id or 0), ctypes.py_object(exception))
