"""Measuring and limiting time."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable

from qlang.builtins.system.settings import seconds
from qlang.runtime.callables import Held
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive, Signature
from qlang.support.errors import QlangError
from qlang.support.forking import Watcher
from qlang.support.interrupts import raise_in_thread
from qlang.terms.numeric import floats
from qlang.terms.values import INFINITY, NUMBERS, Value, flatten, sequence, symbol

QUATERNIONS = "carries"
_STARTED = time.monotonic()
_POLLING_SECONDS = 0.02


@builtin("time(e)", {"type(time(), float), type(time[real](2^100), float)": "true, true"})
def elapsed(*expressions: Held, subscripts: Value = ()) -> Value:
    """The seconds of processor time used so far, or in evaluating e. time[real] reads the clock instead."""
    clock: Callable[[], float] = time.process_time
    if subscripts and choice("the index", sequence(subscripts), ["real"]):
        clock = lambda: time.monotonic() - _STARTED  # noqa: E731
    start = clock() if expressions else 0
    for expression in expressions:
        expression.value()
    return seconds(clock() - start)


@builtin(
    "timelimit(seconds, e)",
    {'try timelimit(0.05, proc() do end do end proc()) catch "time expired": "stopped" end try': '"stopped"'},
)
def timelimit(limit: Held, expression: Held) -> Value:
    """The value of e, or the error "time expired" once it has used that much processor time."""
    allowed = limit.value()
    if allowed is INFINITY or allowed == -1:
        return expression.value()
    number = floats.try_float(allowed) if type(allowed) in NUMBERS else None
    if number is None or not (amount := float(number.value)) > 0:
        raise QlangError("the time limit must be a positive number, but received %1", allowed)

    # A class for each call, so that neither a `catch` nor another timelimit inside e takes the signal.
    class Expired(BaseException):
        pass

    deadline, worker = time.process_time() + amount, threading.get_ident()
    finished, deciding = threading.Event(), threading.Lock()

    def watch() -> None:
        while not finished.wait(_POLLING_SECONDS):
            with deciding:
                if time.process_time() >= deadline and not finished.is_set():
                    raise_in_thread(worker, Expired)
                    return

    watcher = Watcher(target=watch, daemon=True)
    try:
        try:
            watcher.start()
            return expression.value()
        finally:
            with deciding:
                finished.set()
    except Expired:
        raise QlangError("time expired") from None


def _usage_options(*, output: Value = None, iterations: Positive = 1, quiet: bool = False) -> tuple[Value, int, bool]:
    return output, iterations, quiet


@builtin("CodeTools:-Usage(e, output = ..., iterations = n, quiet)", {"CodeTools:-Usage(2^10, quiet)": "1024"})
def usage(session: Session, expression: Held, *options: Held) -> Value:
    """The value of e, after a line on the time it took. The outputs are output, cputime and realtime."""
    given = flatten([option.value() for option in options])
    _, named = Signature(_usage_options, "carries").bind(session, given, symbol("Usage"), None)
    output, iterations, quiet = _usage_options(**named)
    wanted = requested_outputs(output, ["output", "cputime", "realtime"])
    processor, real = time.process_time(), time.monotonic()
    for _ in range(iterations):
        value = expression.value()
    processor, real = (time.process_time() - processor) / iterations, (time.monotonic() - real) / iterations
    if not quiet and output is None:
        session.host.write(f"cpu time={processor * 1000:.2f}ms, real time={real * 1000:.2f}ms\n")
    results = {"output": value, "cputime": seconds(processor), "realtime": seconds(real)}
    return sequence([results[name] for name in wanted])
