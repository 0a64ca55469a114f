"""The order in which Maple usually lists solutions. Worksheets pick among them by position."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from qlang.symbolic.inspection import coefficients_in
from qlang.terms.monomials import factors_of
from qlang.terms.numeric import floats
from qlang.terms.values import RATIONALS, Product, Value


def ordered_roots(roots: Sequence[Value], zero: Value, x: Value) -> list[Value]:
    """Rational roots come first. A quadratic has the order of its formula, and a product that of its factors."""
    rationals = [root for root in roots if type(root) in RATIONALS]
    others = [root for root in roots if type(root) not in RATIONALS]
    lines = [line for base in factors_of(zero) if (line := coefficients_in(base, x)) and max(line) == 1]
    written = [(line.get(0, 0), line[1]) for line in lines if all(type(c) in RATIONALS for c in line.values())]
    counts = Counter(rationals)
    if written or len(roots) != 2:

        def place(root: Value) -> int:
            return next((n for n, (b, a) in enumerate(written) if a * root + b == 0), len(written))

        return sorted(rationals, key=lambda root: (place(root), root != 0, counts[root], abs(root), root < 0)) + others
    return sorted(rationals, key=lambda root: (root != 0, -root)) + others


def by_leading_sign(roots: Sequence[Value], zero: Value, x: Value) -> Sequence[Value]:
    """The quadratic formula gives the smaller root first when the leading coefficient is negative."""
    if type(zero) is Product or not all(map(floats.is_constant, roots)):
        return roots
    polynomial = coefficients_in(zero, x) or {}
    is_reversed = 0 in polynomial and max(polynomial) == 2 and floats.real_sign(polynomial[2]) == -1
    return roots[::-1] if is_reversed else roots


def ordered_points(solutions: Sequence[dict[Value, Value]], unknowns: Sequence[Value]) -> list[dict[Value, Value]]:
    """Whole points first, then rational ones, each by the size of their last coordinates."""
    rational = [s for s in solutions if all(type(s.get(x)) in RATIONALS for x in unknowns)]
    rational.sort(
        key=lambda s: (any(type(v) is not int for v in s.values()), [(abs(s[x]), s[x] < 0) for x in unknowns[::-1]])
    )
    return rational + [s for s in solutions if s not in rational]
