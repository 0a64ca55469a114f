"""interface and kernelopts."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.state.settings import KERNEL, exchange_interface, exchange_settings, version
from qlang.support.errors import not_implemented
from qlang.terms.values import FALSE, Float, Value

QUATERNIONS = "carries"


def seconds(amount: float) -> Float:
    """A time as a float of the language, to the millisecond."""
    return Float(Decimal(f"{amount:.3f}"))


def _peak_memory() -> int:
    if sys.platform == "win32":
        raise not_implemented("measuring memory on Windows")
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


_READ_ONLY: dict[str, Callable[[], Value]] = {
    "version": version,
    "dirsep": lambda: os.sep,
    "pathsep": lambda: os.pathsep,
    "platform": lambda: "windows" if os.name == "nt" else "unix",
    "system": lambda: sys.platform,
    "homedir": lambda: os.path.expanduser("~"),
    "mapledir": lambda: str(Path(__file__).parents[2]),
    "pid": os.getpid,
    "maximmediate": lambda: sys.maxsize // 2,
    "wordsize": lambda: sys.maxsize.bit_length() + 1,
    "multithreaded": lambda: FALSE,
    "cputime": lambda: seconds(time.process_time()),
    "bytesalloc": _peak_memory,
    "bytesused": _peak_memory,
}


@builtin("interface(name = value, ...)", {"interface(warnlevel = 0), interface(warnlevel)": "3, 0"})
def interface(session: Session, *requests: Value) -> Value:
    """Reads or changes settings, and returns their old values.

    warnlevel = 0 hides warnings, and imaginaryunit renames I. On a terminal, prettyprint = 0 shows results in
    the notation of lprint, rtablesize is the most rows and columns shown, screenwidth narrows the output, and
    elisionthreshold = infinity shows long numbers, sums and lists whole. Maple's other settings for the look of
    the output are stored and change nothing.
    """
    return exchange_interface(session, requests)


@builtin("kernelopts(name = value, ...)", {"kernelopts(assertlevel = 1), kernelopts(assertlevel)": "0, 1"})
def kernelopts(session: Session, *requests: Value) -> Value:
    """Reads or changes settings, and returns their old values.

    assertlevel = 1 turns ASSERT on, and opaquemodules = false lets :- reach the locals of a module. version, dirsep,
    platform, wordsize, cputime and the like can only be read. bytesalloc and bytesused are both the most
    memory that the process has held.

    The limits are maxbits (of a number), maxdigits, maxdegree, maxterms, maxtotalbits (of a polynomial or Matrix),
    maxorder (of a series), maxentries (of a Matrix or Array), maxlength (of a sequence), maxcharacters, maxnesting
    and maxrecursion. A restart keeps them.
    """
    return exchange_settings(session, requests, KERNEL, _READ_ONLY)
