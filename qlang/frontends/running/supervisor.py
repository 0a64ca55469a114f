"""Stopping a script on Ctrl-C even inside FLINT, where Python handles no signal."""

from __future__ import annotations

import io
import mmap
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import NoReturn

from qlang.syntax.source import Span

GRACE_SECONDS = 0.5
INTERRUPTED = "Error, interrupted"
CRASHED = "Error, the computation crashed or ran out of memory"
_PLACE_BYTES = 4096


def continue_under_supervision() -> Callable[[Span], None] | None:
    """Returns in a child process, while this one waits for it. Without fork, or under a profiler, it does nothing.

    The result is to be called before each statement, so that a crash can be reported with its place.
    """
    if not hasattr(os, "fork") or signal.getsignal(signal.SIGINT) is signal.SIG_IGN or sys.getprofile():
        return None
    # A child that is killed must not take finished lines with it.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    lifeline, held_end = os.pipe()
    place = mmap.mmap(-1, _PLACE_BYTES)
    try:
        child = os.fork()
    except OSError:
        return None
    if child:
        _supervise(child, place)
    _end_with(lifeline)
    os.close(held_end)
    signal.signal(signal.SIGINT, _interrupt_once)

    def note_place(span: Span) -> None:
        text = f"{span.source.name}:{span.line}:{span.column}".encode(errors="replace")[1 - _PLACE_BYTES :]
        place[: len(text) + 1] = text + b"\0"

    return note_place


def _end_with(lifeline: int) -> None:
    """The system sends SIGIO when the pipe's other end closes. On Linux that ends a process without Python's help."""
    import fcntl

    signal.signal(signal.SIGIO, signal.SIG_DFL if sys.platform == "linux" else lambda number, frame: os._exit(1))
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _interrupt_once(number: int, frame: FrameType | None) -> None:
    """Ctrl-C comes twice: from the terminal and from the supervisor."""
    signal.signal(signal.SIGINT, lambda number, frame: None)
    raise KeyboardInterrupt


def _supervise(child: int, place: mmap.mmap) -> NoReturn:
    interrupted = False

    def send(number: int) -> None:
        with suppress(ProcessLookupError):
            os.kill(child, number)

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal interrupted
        if not interrupted:
            interrupted = True
            send(signal.SIGINT)
            signal.setitimer(signal.ITIMER_REAL, GRACE_SECONDS)

    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.signal(signal.SIGALRM, lambda number, frame: send(signal.SIGKILL))
    signal.signal(signal.SIGINT, interrupt)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status < 0:
        statement = place[: place.find(b"\0", 0)].decode(errors="replace")
        with suppress(OSError):
            print(INTERRUPTED if interrupted else f"{CRASHED}\n  {statement}".rstrip(), file=sys.stderr, flush=True)
        status = 128 + signal.SIGINT if interrupted else 1
    os._exit(status)
