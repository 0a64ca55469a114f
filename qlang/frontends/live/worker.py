"""The processes behind a front end, which form a process group of their own.

The worker evaluates. Before each statement it forks a standby, which sleeps and takes over if the worker dies, so a
FLINT call that cannot be interrupted can be killed. The keeper ends the whole group when the front end is gone.
"""

from __future__ import annotations

import os
import signal
import sys
import time
import traceback
from contextlib import suppress
from types import FrameType
from typing import NoReturn

from qlang.algebra import progress
from qlang.frontends.live.channel import Channel, Notice
from qlang.frontends.live.engine import Engine
from qlang.frontends.live.messages import LineWanted, Replaced, Run
from qlang.storage.files import OpenFiles
from qlang.support.interrupts import is_importing
from qlang.syntax.source import Span

_PR_SET_CHILD_SUBREAPER = 36
# An input of thousands of short statements gets a standby for each only while that is cheap.
_FREE_FORKS = 200
_FORKS_PER_SECOND = 10


def run_keeper(engine: Engine, channel: Channel, notice: Notice, lifeline: int) -> NoReturn:
    """Becomes the keeper. The thread that forked this process is now its main thread, and gets the signals."""
    import resource

    os.setsid()
    try:
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        if os.fork() == 0:
            _work(_Worker(engine, channel, notice))
        channel.close()
        _adopt_orphans()
        os.read(lifeline, 1)
    finally:
        os.killpg(0, signal.SIGKILL)
        os._exit(1)


def _adopt_orphans() -> None:
    """Workers that were killed would stay as zombies in a container with no init process."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))


def _work(worker: _Worker) -> NoReturn:
    try:
        worker.serve()
    except (EOFError, BrokenPipeError):
        pass
    except BaseException:
        if worker.engine.interpreter.debug:
            traceback.print_exc()
    finally:
        os._exit(1)


class _Worker:
    def __init__(self, engine: Engine, channel: Channel, notice: Notice) -> None:
        self.engine = engine
        self._channel = channel
        self._notice = notice
        self._interruptible = False
        # The standby sleeps on a pipe. A byte dismisses it, and the end of the pipe wakes it.
        self._standby_pipe: int | None = None
        self._standbys: list[int] = []
        self._standby_is_current = False
        self._forks = 0
        self._started = 0.0

    def serve(self) -> None:
        signal.signal(signal.SIGINT, self._on_interrupt)
        progress.listen(self._notice.post)
        self.engine.connect(self._channel.send, self._read_line)
        self.engine.interpreter.before_statement = self._before_statement
        self._channel.send(os.getpid())
        interrupted, quit_status = False, None
        while True:
            self._stand_by("this input")
            self._standby_is_current = True
            self._channel.send(self.engine.finished(interrupted, quit_status))
            while not isinstance(request := self._channel.receive(), Run):
                pass
            interrupted, quit_status = self._run(request)

    def _run(self, request: Run) -> tuple[bool, int | None]:
        self._forks, self._started = 0, time.monotonic()
        try:
            try:
                self._interruptible = True
                return False, self.engine.run(request)
            finally:
                self._interruptible = False
        except KeyboardInterrupt:
            return True, None

    def _on_interrupt(self, number: int, frame: FrameType | None) -> None:
        """The front end repeats the signal until it is honoured, so one at a bad moment can be dropped."""
        if self._interruptible and not is_importing(frame):
            self._interruptible = False
            raise KeyboardInterrupt

    def _read_line(self) -> str:
        self._channel.send(LineWanted())
        self._channel.wait(None)
        interruptible, self._interruptible = self._interruptible, False
        line = self._channel.receive()
        self._interruptible = interruptible
        return str(line)

    def _before_statement(self, span: Span) -> None:
        self._notice.post("")
        allowance = _FREE_FORKS + _FORKS_PER_SECOND * (time.monotonic() - self._started)
        if self._standby_is_current:
            self._standby_is_current = False
        elif self._forks < allowance:
            self._forks += 1
            interruptible, self._interruptible = self._interruptible, False
            if self._stand_by(f"the statement at {span.source.name}:{span.line}:{span.column}"):
                raise KeyboardInterrupt
            self._interruptible = interruptible

    def _stand_by(self, place: str) -> bool:
        """Fork a standby. This returns False at once, and True in a standby that has taken over."""
        took_over = False
        while self._fork_standby():
            took_over = True
            self._channel.send(Replaced(os.getpid(), place))
            # Whatever was sent to the dead worker is void.
            while not isinstance(self._channel.receive(), Replaced):
                pass
        return took_over

    def _fork_standby(self) -> bool:
        self._standbys = [pid for pid in self._standbys if os.waitpid(pid, os.WNOHANG)[0] == 0]
        files = self.engine.interpreter.session.state(OpenFiles).files.values()
        # Processes share their position in a file.
        readers = [file.stream.fileno() for file in files if file.stream.readable() and file.stream.seekable()]
        positions = {reader: os.lseek(reader, 0, os.SEEK_CUR) for reader in readers}
        sleeping_end, waking_end = os.pipe()
        try:
            pid = os.fork()
        except OSError:
            # With no room for another process, the older standby is better than none.
            os.close(sleeping_end)
            os.close(waking_end)
            return False
        older, self._standby_pipe = self._standby_pipe, waking_end if pid else None
        if older is not None:
            # The new standby dismisses the old, so that there is exactly one whenever the worker dies.
            if pid == 0:
                with suppress(BrokenPipeError):
                    os.write(older, b".")
            os.close(older)
        if pid:
            os.close(sleeping_end)
            self._standbys.append(pid)
            return False
        os.close(waking_end)
        if os.read(sleeping_end, 1):
            os._exit(0)
        os.close(sleeping_end)
        self._standbys = []
        for reader, position in positions.items():
            os.lseek(reader, position, os.SEEK_SET)
        return True
