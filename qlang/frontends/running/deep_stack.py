"""Running deeply recursive programs, which the main thread's stack is too small for."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable
from typing import NoReturn, TypeVar

from qlang.support.errors import QlangError
from qlang.support.forking import forking
from qlang.support.interrupts import raise_in_thread
from qlang.support.limits import DEFAULTS
from qlang.support.stack import BYTES_PER_LEVEL, DeepThread, allow_recursion

Result = TypeVar("Result")

_USUAL_LEVELS = DEFAULTS["maxrecursion"]
_this_thread = threading.local()
# The stack size of new threads is a setting of the whole process.
_starting = threading.Lock()


def fork_with_deep_stack(child: Callable[[], NoReturn], levels: int) -> int:
    """The pid of a process whose main thread, which gets the signals, runs `child` and may recurse deeply."""

    def fork() -> int:
        with forking():
            pid = os.fork()
        if pid == 0:
            _this_thread.is_deep = True
            allow_recursion(levels)
            sys.set_int_max_str_digits(0)
            child()
        return pid

    # Python 3.13.0 misses signals after a fork from another thread. It needs no large stack: it limits recursion in C.
    return fork() if sys.version_info[:2] == (3, 13) else with_deep_stack(fork, levels)


def _start(thread: DeepThread) -> None:
    """Only this thread gets the large stack: a few more of that size would use up a memory cap."""
    megabytes = thread.levels * BYTES_PER_LEVEL // 2**20 + 1
    with _starting:
        usual_size = threading.stack_size(megabytes * 2**20)
        try:
            thread.start()
        except RuntimeError:
            raise QlangError(f"out of memory: no room for a stack of {megabytes} MB") from None
        finally:
            threading.stack_size(usual_size)


def with_deep_stack(work: Callable[[], Result], levels: int = _USUAL_LEVELS) -> Result:
    """Ctrl-C is passed on to the work."""
    if isinstance(threading.current_thread(), DeepThread) or getattr(_this_thread, "is_deep", False):
        return work()
    results: list[Result] = []
    errors: list[BaseException] = []
    finished = threading.Event()

    def run() -> None:
        try:
            with _starting:  # The work may fork or start threads, so it waits for the usual size to be back.
                allow_recursion(levels)
            results.append(work())
        except BaseException as error:
            errors.append(error)
        finally:
            finished.set()

    thread = DeepThread(target=run, name="qlang", daemon=True)
    thread.caller = threading.current_thread()
    # A stack cannot grow, so it has room for a program to raise the limit.
    thread.levels = max(levels, 2 * _USUAL_LEVELS)
    usual_limit = sys.getrecursionlimit()
    # Messages and SymPy write integers with str, which by default refuses those of over 4300 digits.
    usual_digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        _start(thread)
        while not finished.is_set():
            try:
                finished.wait(0.5)
            except KeyboardInterrupt:
                raise_in_thread(thread.ident, KeyboardInterrupt)
        # From Python 3.13 on, the stack would stay mapped for as long as an error's traceback holds the thread.
        thread.join()
    finally:
        sys.setrecursionlimit(usual_limit)
        sys.set_int_max_str_digits(usual_digits)
    if errors:
        raise errors[0]
    return results[0]
