"""A limit on SymPy's searches, some of which never end."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from qlang.runtime.session import Session
from qlang.support.forking import Watcher
from qlang.support.interrupts import raise_in_thread
from qlang.symbolic.floats import Approximation
from qlang.symbolic.inspection import coefficients_in, depends_on
from qlang.terms.traversal import subterms
from qlang.terms.values import Function, Power, Value, is_call

# Seconds of processor time, so that a busy machine gives the same answers.
TIME_LIMIT = 30.0


class OutOfTime(BaseException):
    """Not an Exception, which SymPy would catch."""


def search_time_limit(session: Session) -> float:
    """Seconds for finding an integral or a sum. Fewer inside evalf, which has a numerical method to fall back on."""
    return TIME_LIMIT / 10 if session.state(Approximation).active else TIME_LIMIT / 3


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raises OutOfTime inside the block once the process has used this much more processor time."""
    worker, deadline = threading.get_ident(), time.process_time() + seconds
    finished, lock = threading.Event(), threading.Lock()

    def watch() -> None:
        while not finished.wait(max(deadline - time.process_time(), 0.5)):
            with lock:
                if not finished.is_set() and time.process_time() > deadline:
                    raise_in_thread(worker, OutOfTime)
                    return

    Watcher(target=watch, daemon=True).start()
    try:
        yield
    finally:
        with lock:
            finished.set()


def has_nested_or_mixed_functions(f: Value, x: Value) -> bool:
    """Whether functions and radicals are nested or mixed. SymPy integrates such a term soon, or not at all."""
    exponentials = ("exp", "sin", "cos", "sinh", "cosh")
    degrees = {}
    for part in subterms(f):
        is_radical = type(part) is Power and type(part.exponent) is not int
        if (is_radical or type(part) is Function) and depends_on(part, x):
            if is_call(part, "piecewise", "abs", "signum", "Heaviside", "max", "min", "floor", "ceil"):
                return False
            inner = part.arguments[-1] if not is_radical else part.base if depends_on(part.base, x) else part.exponent
            coefficients = coefficients_in(inner, x)
            degrees[part] = 3 if coefficients is None else max(coefficients, default=0)
    highest = max(degrees.values(), default=0)
    return highest > 2 or len({is_call(part, *exponentials) for part in degrees}) > 1
