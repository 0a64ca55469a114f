"""Infinite sums by Levin's u-transform, with checks against the values that it gives to divergent series."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from math import comb

from flint import acb, arb, ctx

Term = Callable[[int], acb]

_FAR = (10**4, 10**6)
_WINDOW = 12
_STARTS = (10, 100, 1000, 10_000)


def _window_size(term: Term, start: int) -> arb:
    """The sum of the absolute values of a few terms from `start` on."""
    return sum([abs(term(start + n)) for n in range(_WINDOW)], arb())


def _may_converge(term: Term) -> bool:
    """Terms must tend to 0, and faster than 1/n unless neighbours cancel."""
    near, far = (_window_size(term, start) for start in _FAR)
    near_total, far_total = (abs(sum([term(start + n) for n in range(_WINDOW)], acb())) * start for start in _FAR)
    return far.is_finite() and (far.contains(0) or (far < near * 0.9 and not far_total > near_total * 0.9))


def _keeps_falling(term: Term, start: int) -> bool:
    """Whether the terms decrease from `start` on. Extrapolating from before a peak or a plateau would miss it."""
    here = _window_size(term, start)
    later = (_window_size(term, start * 2**n) for n in range(1, (_FAR[0] * 4 // start).bit_length()))
    return not any(size > here * (2 if n == 0 else 0.8) for n, size in enumerate(later))


def _levin_tail(term: Term, start: int, block: int, depth: int) -> acb:
    """Terms are taken in blocks, which smooths a periodic pattern of signs and zeros."""
    running, above, below = acb(), acb(), acb()
    for n in range(depth + 1):
        place = start + n * block
        running += (step := sum([term(place + m) for m in range(block)], acb()))
        weight = (-1) ** n * comb(depth, n) * arb(place) ** (depth - 2) / step
        above, below = above + weight * running, below + weight
    return above / below


def infinite_sum(function: Term, first: int, bits: int) -> acb | None:
    """The sum from `first` on, to `bits` bits. None unless the terms die out or two extrapolations agree."""
    origin, tolerance, depth = max(first, 0), arb(2) ** -bits, bits // 2 + 8
    term: Term = cache(lambda n: function(origin + n))
    with ctx.workprec(ctx.prec + 16 * depth):
        if not _may_converge(term):
            return None
        for start in filter(partial(_keeps_falling, term), _STARTS):
            head = sum([term(n) for n in range(first - origin, start)], acb())
            left_out = sum(
                [_window_size(term, place) * place for place in (start, 2 * start, *_STARTS, *_FAR) if place >= start]
            )
            if not head.is_finite() or left_out <= abs(head) * tolerance / 1000:
                return head
            for block in (1, 2, 3, 4, 12):
                later = start + 7 * block
                one = head + _levin_tail(term, start, block, depth)
                other = head + sum(map(term, range(start, later)), acb()) + _levin_tail(term, later, block, depth + 3)
                if abs(one - other) <= abs(one) * tolerance / 16:
                    return other.mid()
    return None
