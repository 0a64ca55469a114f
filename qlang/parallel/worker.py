"""One process of a sweep: a copy of the session that records what it would show."""

from __future__ import annotations

import ctypes
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import IO, Any

from qlang.algebra import progress
from qlang.parallel.transfer import InheritedObjects
from qlang.runtime.exceptions import catchable
from qlang.runtime.session import Session
from qlang.runtime.state.randomness import RandomState
from qlang.storage.files import OpenFiles
from qlang.support.errors import QlangError, QuitSignal, UnsupportedError
from qlang.syntax.source import ParseError
from qlang.terms.values import Value

_PR_SET_PDEATHSIG = 1
IDLE = -1


_job: Job
_report: Report
_number: int


@dataclass
class Job:
    """Workers inherit this through the fork."""

    session: Session
    function: Callable[[Value], Value]
    inputs: Sequence[Value]
    seed: int
    inherited: InheritedObjects
    # A file for each worker's reports. A long message in the pool's pipe would block it for good if its writer died.
    spools: Sequence[IO[bytes]]
    # Shared memory: for each worker its process id, and the position of the input that it is working on.
    pids: Any
    positions: Any
    parent: int = field(default_factory=os.getpid)


@dataclass
class Report:
    """The outcome of consecutive inputs, up to the first error. Values are pickled by `InheritedObjects.dumps`."""

    # Calls of the host's methods: the name, and the arguments.
    shown: list[tuple[str, bytes]] = field(default_factory=list)
    results: list[bytes] = field(default_factory=list)
    error: bytes | None = None
    has_objects: bool = False


def flush_files(session: Session) -> None:
    """Call this before a fork, and before a worker reports, so that no output is doubled or lost."""
    for file in session.state(OpenFiles).files.values():
        file.stream.flush()


def start(job: Job) -> None:
    """Sets up a newly forked worker, which ignores Ctrl-C and ends with its parent."""
    global _job, _number
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    _end_with(job.parent)
    with job.pids.get_lock():
        _job, _number = job, job.pids[:].index(0)
        job.pids[_number] = os.getpid()
    job.session.state(Nodes).own_number = _number
    progress.listen(None)
    recorders = {method: _recorder(method) for method in ("show", "write", "warn")}
    vars(job.session.host).update(recorders, before_statement=None)


def _recorder(method: str) -> Callable[..., None]:
    def record(*arguments: Value) -> None:
        if method != "warn" or _job.session.shows_warnings:
            _report.shown.append((method, _packed(arguments)))

    return record


def _end_with(parent: int) -> None:
    """Ends this process when its parent ends. Linux does so even inside FLINT, which no thread can interrupt."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, *map(ctypes.c_ulong, (signal.SIGKILL, 0, 0, 0)))
    threading.Thread(target=watch, daemon=True).start()


def _packed(value: object) -> bytes:
    try:
        return _job.inherited.dumps(value)
    except Exception as error:
        raise UnsupportedError("a value cannot be sent back from its process: %1", str(error)) from None


def _language_error(raised: Exception) -> QlangError:
    if isinstance(raised, ParseError):
        return QlangError("%1", raised.message).at(raised.span)
    if isinstance(raised, QuitSignal):
        return QlangError("quit cannot be used in a sweep")
    if isinstance(raised, MemoryError | OSError):
        return QlangError("%1", getattr(raised, "strerror", None) or "out of memory")
    return catchable(raised) or UnsupportedError("internal error: %1", f"{type(raised).__name__}: {raised}")


def work(positions: range) -> tuple[int, int, int]:
    """Runs these inputs and writes a report. Returns where it is: the spool's number, the offset and the length."""
    global _report
    _report, session = Report(), _job.session
    for position in positions:
        _job.positions[_number] = position
        # Each input has its own random numbers, whichever process takes it.
        session.state(RandomState).generator.seed(_job.seed + position)
        try:
            _report.results.append(_packed(_job.function(_job.inputs[position])))
        except Exception as raised:
            error = _language_error(raised)
            _report.error = _packed((isinstance(error, UnsupportedError), vars(error)))
            break
    flush_files(session)
    _report.has_objects = session.has_objects
    spool, data = _job.spools[_number], _packed(_report)
    offset = spool.tell()
    spool.write(data)
    spool.flush()
    _job.positions[_number] = IDLE
    return _number, offset, len(data)


class Nodes:
    """How many workers a session's sweeps use, and which of them this process is."""

    def __init__(self) -> None:
        self.count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        # None outside a worker.
        self.own_number: int | None = None
