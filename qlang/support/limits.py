"""Sizes past which qlang refuses, because FLINT ends the process when memory runs out.

Each session has its own values. Those of the running one are in a context variable, as its float precision is.
"""

from __future__ import annotations

import math
import mmap
from contextvars import ContextVar
from typing import NamedTuple

from qlang.support.errors import QlangError, raising_hint
from qlang.syntax.nesting import USUAL_NESTING


class Limit(NamedTuple):
    name: str
    default: int
    # Working memory for each unit of size, in bytes.
    cost: float = 0


LIMITS = {
    "bits in a number": Limit("maxbits", 10**8, 2),
    "digits": Limit("maxdigits", 10**7, 8),
    "digits of working precision": Limit("maxdigits", 10**7, 8),
    "degree": Limit("maxdegree", 10**6, 400),
    "terms": Limit("maxterms", 1_500_000, 1500),
    "bits in a polynomial": Limit("maxtotalbits", 2 * 10**9, 1),
    "bits in a matrix": Limit("maxtotalbits", 2 * 10**9, 1),
    "bits of work": Limit("maxtotalbits", 2 * 10**9, 1),
    "order of a series": Limit("maxorder", 10**4),
    "entries in a matrix": Limit("maxentries", 10**7, 60),
    "entries": Limit("maxlength", 2 * 10**7, 60),
    "characters": Limit("maxcharacters", 10**8, 4),
    "nesting": Limit("maxnesting", USUAL_NESTING),
    "recursion": Limit("maxrecursion", 50_000),
}
DEFAULTS = {limit.name: limit.default for limit in LIMITS.values()}
# The range of every limit. Below it qlang's own library would not run, and above it sizes overflow FLINT's words.
LEAST, GREATEST = 1000, 10**12
_LEAST_BYTES_CHECKED = 2**26

current_limits: ContextVar[dict[str, int]] = ContextVar("limits", default=DEFAULTS)


def check_size(kind: str, size: int) -> None:
    """Raises QlangError if a result of this size is past its limit or would not fit in memory. See `LIMITS`."""
    if size <= LEAST:
        return
    name, _, cost = LIMITS[kind]
    if size > (limit := current_limits.get()[name]):
        shown = size if size < 10**30 else "more than 10^30"
        hint = raising_hint(name, size) if size <= GREATEST else f"{raising_hint(name)}, but not that far"
        raise QlangError(f"the result is too large ({kind}: {shown}; the limit {name} is {limit})", hint=hint)
    if (needed := math.ceil(size * cost)) > _LEAST_BYTES_CHECKED and not _has_room(needed):
        raise QlangError(f"out of memory: the result ({kind}: {size}) needs about {needed // 10**6} MB more")


def _has_room(size: int) -> bool:
    """Asks the system for the memory, and gives it back untouched."""
    try:
        mmap.mmap(-1, size).close()
    except (OSError, OverflowError):
        return False
    return True


def check_setting(name: str, value: object) -> int:
    """The value, if the limit of this name may be set to it. Otherwise raises QlangError."""
    if name not in DEFAULTS:
        raise QlangError(f"there is no such limit; the limits are {', '.join(DEFAULTS)}")
    if type(value) is not int or not LEAST <= value <= GREATEST:
        raise QlangError(f"{name} must be an integer from {LEAST} to 10^12")
    return value
