"""The front end's side of a session: sends inputs, passes on their output, and enforces interrupts."""

from __future__ import annotations

import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import NoReturn, Protocol

from qlang.frontends.editing.vocabulary import vocabulary_of
from qlang.frontends.live.channel import Channel, Notice
from qlang.frontends.live.engine import Engine
from qlang.frontends.live.messages import Failure, Finished, LineWanted, Output, Replaced, Run, Text
from qlang.frontends.live.worker import run_keeper
from qlang.frontends.running.deep_stack import fork_with_deep_stack
from qlang.frontends.running.supervisor import CRASHED, GRACE_SECONDS, INTERRUPTED

_TICK_SECONDS = 0.1


class FrontEnd(Protocol):
    def show(self, output: Output) -> None: ...
    def read_line(self) -> str: ...
    def tick(self, seconds: float, progress: str) -> None: ...


class Evaluator:
    """Evaluates in this process, so an interrupt waits for FLINT."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self.vocabulary = vocabulary_of(engine.interpreter.session)

    def run(self, request: Run, front_end: FrontEnd) -> int | None:
        """The exit status, if the input asked to quit."""
        lock, done, started = threading.Lock(), threading.Event(), time.monotonic()

        def show(output: Output) -> None:
            with lock:
                front_end.show(output)

        def read_line() -> str:
            nonlocal started
            with lock:
                asked = time.monotonic()
                line = front_end.read_line()
                started += time.monotonic() - asked
                return line

        def tick() -> None:
            while not done.wait(_TICK_SECONDS):
                with lock:
                    front_end.tick(time.monotonic() - started, "")

        self._engine.connect(show, read_line)
        (ticker := threading.Thread(target=tick, daemon=True)).start()
        try:
            return self._engine.run(request)
        except KeyboardInterrupt:
            show(Failure(INTERRUPTED))
            return None
        finally:
            done.set()
            ticker.join()
            self.vocabulary = vocabulary_of(self._engine.interpreter.session)

    def close(self) -> None:
        """Ends the session."""


class _ForkingEvaluator(Evaluator):
    """Evaluates in the processes that worker.py describes."""

    def __init__(self, engine: Engine) -> None:
        super().__init__(engine)
        self._notice = Notice()
        self._interrupted_at: float | None = None
        self._is_reading = False
        self._start()

    def _start(self) -> None:
        self._channel, theirs = Channel.pair()
        lifeline, self._lifeline = os.pipe()

        def child() -> NoReturn:
            self._channel.close()
            os.close(self._lifeline)
            run_keeper(self._engine, theirs, self._notice, lifeline)

        self._keeper = fork_with_deep_stack(child, self._engine.interpreter.session.limits["maxrecursion"])
        theirs.close()
        os.close(lifeline)
        worker = self._channel.receive()
        assert isinstance(worker, int)
        self._worker = worker
        self._channel.receive()

    def close(self) -> None:
        self._channel.close()
        os.close(self._lifeline)
        with suppress(ChildProcessError):
            os.waitpid(self._keeper, 0)

    def run(self, request: Run, front_end: FrontEnd) -> int | None:
        with self._noting_interrupts():
            try:
                # The worker may have been killed while it was idle, which loses nothing.
                while self._channel.wait(0) or not self._has_worker():
                    self._follow(front_end, expects_output=False)
                self._send(request)
                return self._follow(front_end)
            except EOFError:
                front_end.show(Failure("Error, the session's processes were killed; a new session has started"))
                self.close()
                self._start()
                self.vocabulary = vocabulary_of(self._engine.interpreter.session)
                return None

    def _send(self, message: object) -> None:
        """Raises EOFError if the session is gone, since a BrokenPipeError may come from the front end's output."""
        try:
            self._channel.send(message)
        except BrokenPipeError:
            raise EOFError from None

    def _has_worker(self) -> bool:
        try:
            os.kill(self._worker, 0)
        except OSError:
            return False
        return True

    @contextmanager
    def _noting_interrupts(self) -> Iterator[None]:
        def note(number: int, frame: FrameType | None) -> None:
            self._interrupted_at = self._interrupted_at or time.monotonic()
            if self._is_reading:
                self._is_reading = False
                raise KeyboardInterrupt

        self._interrupted_at = None
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        usual = signal.signal(signal.SIGINT, note)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, usual)

    def _follow(self, front_end: FrontEnd, expects_output: bool = True) -> int | None:
        """Handles messages until the input is finished."""
        started = ticked = time.monotonic()
        killed, loss = False, None
        while True:
            message = self._channel.receive() if self._channel.wait(_TICK_SECONDS / 2) else None
            if isinstance(message, Output):
                front_end.show(message)
            elif isinstance(message, LineWanted):
                started += self._answer(front_end)
            elif isinstance(message, Replaced):
                loss = f"{INTERRUPTED if killed else CRASHED}\n  the session is as it was before {message.place}"
                self._worker, self._interrupted_at, killed = message.pid, None, False
                self._send(message)
            elif isinstance(message, Finished) and not killed:
                self.vocabulary = message.vocabulary
                if expects_output and (loss or message.interrupted):
                    front_end.show(Failure(loss or INTERRUPTED))
                return message.quit_status
            if (now := time.monotonic()) - ticked >= _TICK_SECONDS:
                ticked = now
                front_end.tick(now - started, self._notice.read())
                killed = killed or self._enforce_interrupt()

    def _answer(self, front_end: FrontEnd) -> float:
        """Returns how long the user took."""
        asked, line = time.monotonic(), None
        try:
            try:
                self._is_reading = True
                line = None if self._interrupted_at else front_end.read_line()
            finally:
                self._is_reading = False
        except KeyboardInterrupt:
            self._interrupted_at = self._interrupted_at or time.monotonic()
        if line is not None:
            self._send(line)
        return time.monotonic() - asked

    def _enforce_interrupt(self) -> bool:
        """Whether the worker had to be killed."""
        if self._interrupted_at is None:
            return False
        is_late = time.monotonic() - self._interrupted_at > GRACE_SECONDS
        with suppress(ProcessLookupError):
            # The whole group, so that a program that `system` started stops too.
            os.kill(self._worker, signal.SIGKILL) if is_late else os.killpg(self._keeper, signal.SIGINT)
        return is_late


def evaluator_for(engine: Engine, front_end: FrontEnd | None = None) -> Evaluator:
    """Call this before other threads start, because it forks."""
    if hasattr(os, "fork"):
        try:
            return _ForkingEvaluator(engine)
        except (OSError, EOFError) as error:
            if front_end is not None:
                front_end.show(Text(f"Warning, no process could be started, so Ctrl-C may be slow: {error}\n", True))
    return Evaluator(engine)
