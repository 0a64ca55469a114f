"""Stopping a computation from another thread."""

from __future__ import annotations

from types import FrameType


def is_importing(frame: FrameType | None) -> bool:
    """Whether the frame runs inside an import. A library that is interrupted while it loads stays broken."""
    while frame is not None and "importlib" not in frame.f_code.co_filename:
        frame = frame.f_back
    return frame is not None


def raise_in_thread(thread_id: int | None, exception: type[BaseException]) -> None:
    """The thread sees the exception when it next runs Python code."""
    import ctypes

    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread_id or 0), ctypes.py_object(exception))
