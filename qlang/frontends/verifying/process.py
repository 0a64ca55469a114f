"""Running a worksheet in a worker process that may be stopped, or may die, at any statement.

At the time limit a cell is interrupted. If that does not work, as inside FLINT, the worker ends. A new one then
repeats the earlier statements, without those that failed to finish. That is safe because they change nothing outside.
"""

from __future__ import annotations

import faulthandler
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path

from qlang.display.messages import describe_error
from qlang.frontends.running.deep_stack import with_deep_stack
from qlang.frontends.running.interpreter import load_file
from qlang.frontends.verifying.outcome import Outcome, has_result
from qlang.frontends.verifying.runner import CellRunner
from qlang.support.errors import QlangError
from qlang.support.interrupts import is_importing, raise_in_thread
from qlang.syntax.source import ParseError
from qlang.worksheets.model import Cell, Worksheet

_HAS_TIMERS = hasattr(signal, "setitimer")
_GRACE_SECONDS = 1.5
# Where processor time can be limited, the clock only has to catch a cell that waits.
_CLOCK_FACTOR = 10 if _HAS_TIMERS else 1
_START_SECONDS = 120
_LEAST_MEMORY_BYTES = 4 * 2**30


@dataclass
class _Job:
    sheet: Worksheet
    path: Path
    seconds: float
    init_files: Sequence[Path]
    outcomes: list[Outcome] = field(default_factory=list)
    # For a cell that did not finish, the position of its first statement that is not to be repeated.
    stops: dict[int, int] = field(default_factory=dict)


@dataclass
class _Progress:
    cell: int
    statement: int
    # What holds if the worker is never heard of again.
    outcome: Outcome | None = None


class _Expired(BaseException):
    """No `catch` in the language sees this."""


def verify_worksheet(sheet: Worksheet, path: Path, seconds: float, init_files: Sequence[Path] = ()) -> list[Outcome]:
    """The outcome of each cell. Raises ChildProcessError if no worker can start, or an initialisation file fails."""
    job = _Job(sheet, path, seconds, init_files)
    while len(job.outcomes) < len(sheet.cells):
        _supervise(job)
    return job.outcomes


def _stopped(timed_out: bool, seconds: float) -> Outcome:
    if timed_out:
        return Outcome("timeout", failure=f"stopped at the time limit of {seconds:g} s")
    return Outcome("error", failure="the computation crashed or ran out of memory")


def _supervise(job: _Job) -> None:
    context = multiprocessing.get_context("fork") if sys.platform == "linux" else multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    worker = context.Process(target=_work, args=(job, sender, receiver), daemon=True)
    worker.start()
    sender.close()
    progress, timed_out, wait = None, False, _START_SECONDS + job.seconds * _CLOCK_FACTOR * bool(job.init_files)
    refusal = "the process that runs the worksheet did not start" + " or --init did not finish" * bool(job.init_files)
    try:
        while len(job.outcomes) < len(job.sheet.cells):
            if timed_out := not receiver.poll(wait):
                break
            if isinstance(message := receiver.recv(), Outcome):
                job.outcomes.append(message)
            elif isinstance(message, str):
                refusal = message
            else:
                progress, wait = message, job.seconds * _CLOCK_FACTOR + _GRACE_SECONDS
                if message.outcome is not None and message.outcome.status == "timeout":
                    job.stops[message.cell] = message.statement
        else:
            return
    except (EOFError, OSError):
        worker.join(1)
        timed_out = _HAS_TIMERS and worker.exitcode == -signal.SIGVTALRM
    finally:
        worker.kill()
        worker.join()
        receiver.close()
    if progress is None:
        raise ChildProcessError(refusal)
    if progress.outcome is None:
        job.stops[progress.cell] = progress.statement
    if progress.cell == len(job.outcomes):
        job.outcomes.append(progress.outcome or _stopped(timed_out, job.seconds))


def _work(job: _Job, sender: Connection, receiver: Connection) -> None:
    receiver.close()
    _isolate()
    _Worker(job, sender).run()


def _isolate() -> None:
    """No standard streams, no terminal, no core file, and not all of the machine's memory."""
    faulthandler.disable()
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in range(3):
        os.dup2(nothing, descriptor)
    if sys.platform != "win32":
        import resource

        os.setsid()
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            most = max(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2, _LEAST_MEMORY_BYTES)
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


class _Worker:
    def __init__(self, job: _Job, sender: Connection) -> None:
        self.job = job
        self.sender = sender
        self.runner = CellRunner(job.path)
        self.timed_thread: int | None = None

    def run(self) -> None:
        if _HAS_TIMERS:
            signal.signal(signal.SIGPROF, lambda number, frame: self._interrupt())
            signal.signal(signal.SIGVTALRM, signal.SIG_DFL)
        with_deep_stack(self._run_cells)

    def _interrupt(self) -> None:
        if (thread := self.timed_thread) is None:
            return
        if is_importing(sys._current_frames()[thread]):
            self._set_timers(self.job.seconds)
        elif self.timed_thread is not None:
            self.timed_thread = None
            raise_in_thread(thread, _Expired)

    def _set_timers(self, seconds: float) -> None:
        if _HAS_TIMERS:
            signal.setitimer(signal.ITIMER_PROF, seconds)
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds and seconds + _GRACE_SECONDS)

    def _in_time(self, work: Callable[[], object], seconds: float) -> bool:
        try:
            try:
                self.timed_thread = threading.get_ident()
                self._set_timers(seconds)
                work()
            finally:
                self.timed_thread = None
                self._set_timers(0)
        except _Expired:
            return False
        return True

    def _initialise(self) -> str:
        """Why the initialisation files failed, if they did."""
        try:
            files = [(path, load_file(path)) for path in self.job.init_files]
            if not self._in_time(lambda: self.runner.initialise(files), self.job.seconds):
                return f"--init was {_stopped(True, self.job.seconds).failure}"
        except OSError as error:
            return f"cannot read {error.filename}: {error.strerror}"
        except (QlangError, ParseError) as error:
            message, *place = describe_error(self.runner.session, error).split("\n")[:2]
            return " ".join(["--init failed:", message.removeprefix("Error, "), *[f"({x.strip()})" for x in place]])
        return ""

    def _run_cells(self) -> None:
        if self.job.init_files and (refusal := self._initialise()):
            self.sender.send(refusal)
            return
        for number, cell in enumerate(self.job.sheet.cells):
            is_new = number >= len(self.job.outcomes)
            self.sender.send(_Progress(number, 0))
            if cell.problem:
                outcome = Outcome("not converted", failure=cell.problem)
            else:
                outcome = self._run_cell(number, cell, is_new)
            if is_new:
                self.sender.send(outcome)

    def _run_cell(self, number: int, cell: Cell, is_new: bool) -> Outcome:
        progress, outcome = _Progress(number, 0), Outcome("no result")

        def may_start(position: int) -> bool:
            if position >= self.job.stops.get(number, sys.maxsize):
                return False
            progress.statement = position
            self.sender.send(progress)
            return True

        def run() -> None:
            outcome.failure = self.runner.run_cell(cell, is_new and has_result(cell), may_start)

        if not self._in_time(run, self.job.seconds * (1 if is_new else 2)):
            outcome = _stopped(True, self.job.seconds)
        elif outcome.failure or has_result(cell):
            outcome.status = "error" if outcome.failure else "cannot compare"
        outcome.command, outcome.reason = self.runner.command, "the comparison did not finish" * has_result(cell)
        progress.outcome = outcome
        self.sender.send(progress)
        if is_new:
            try:
                self._in_time(lambda: self.runner.judge(cell, self.job.sheet.rtables, outcome), self.job.seconds)
            except Exception as error:
                outcome.reason = f"the comparison failed with {type(error).__name__}: {error}"[:200]
        return outcome
