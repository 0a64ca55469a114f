"""Forking while qlang's own threads run, without the warning that Python gives from 3.12 on."""

from __future__ import annotations

import os
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from qlang.support.interrupts import starting_lock
from qlang.support.stack import DeepThread


class Watcher(threading.Thread):
    """A thread that waits for something, and takes no lock that a forked process would need."""

    def start(self) -> None:
        with starting_lock(os.getpid()):
            super().start()


@contextmanager
def forking() -> Iterator[None]:
    """Hides the warning, unless the host program has threads of its own, which may hold any lock."""
    current = threading.current_thread()
    ours = current, current.caller if isinstance(current, DeepThread) else None
    if not all(thread in ours or isinstance(thread, Watcher) for thread in threading.enumerate()):
        yield
        return
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "This process .* is multi-threaded", DeprecationWarning)
        yield
