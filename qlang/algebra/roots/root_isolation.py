"""Certified roots of a squarefree polynomial whose coefficients are balls, whatever their sizes."""

from __future__ import annotations

from decimal import Decimal
from itertools import pairwise

from flint import acb, acb_poly, arb, ctx, fmpz_poly

# With longer coefficients, roots may be so far apart or so close that FLINT takes hours to isolate them.
_MOST_BITS_PER_ROOT = 100


def sorting_key(x: arb, digits: int = 16) -> Decimal:
    """The midpoint, rounded so that equal numbers tie. Unlike a hardware float it cannot overflow."""
    return Decimal(x.mid().str(digits, radius=False))


def isolated_roots(polynomial: acb_poly, bits: int) -> list[acb] | None:
    """Disjoint balls of this relative accuracy, or None if the working precision is too low for that."""
    if polynomial[0].is_zero():
        rest = isolated_roots(polynomial.right_shift(1), bits) if not polynomial[1].contains(0) else None
        return None if rest is None else [acb(), *rest]
    try:
        # FLINT's tolerance is absolute.
        roots = polynomial.roots(polynomial.root_bound().max(1) * arb(2) ** -(ctx.prec // 2), ctx.prec)
    except ValueError:
        # FLINT takes few steps, from near the unit circle, and may miss roots that are very large, small or close.
        points = _starting_points(polynomial)
        # Most steps are taken at low precision, where they are cheap.
        for halvings in reversed(range(max(ctx.prec.bit_length() - 7, 1))):
            with ctx.workprec(ctx.prec >> halvings):
                _improve(polynomial, points)
        roots = _enclosed(polynomial, points)
    return roots if len(roots) == polynomial.degree() and all(z.rel_accuracy_bits() >= bits for z in roots) else None


def with_real_ones_exact(roots: list[acb]) -> list[acb] | None:
    """The isolated roots of a real polynomial. The real ones come first, with an imaginary part of exactly 0.

    A root is real if no other can be its conjugate. None if the balls are too wide to decide that.
    """
    doubtful = [z for z in roots if z.imag.contains(0)]
    if any(sum(map(z.conjugate().overlaps, roots)) != 1 for z in doubtful):
        return None
    real = sorted((acb(z.real) for z in doubtful), key=lambda z: z.real.mid())
    return real + [root for z in roots if z.imag > 0 for root in (z, z.conjugate(exact=True))]


def counted_roots(polynomial: fmpz_poly) -> list[tuple[acb, int]]:
    """The roots to the working precision, with multiplicities. A real root has an imaginary part of exactly 0."""
    if polynomial.height_bits() <= _MOST_BITS_PER_ROOT * max(polynomial.degree(), 5):
        # The type stubs omit the multiplicities that come with the roots.
        return polynomial.complex_roots()  # type: ignore[return-value]
    return [(root, count) for factor, count in polynomial.factor_squarefree()[1] for root in _simple_roots(factor)]


def _simple_roots(polynomial: fmpz_poly) -> list[acb]:
    bits = precision = ctx.prec
    while True:
        with ctx.workprec(precision := 3 * precision):
            if roots := with_real_ones_exact(isolated_roots(acb_poly(polynomial), bits) or []):
                return roots


def _starting_points(polynomial: acb_poly) -> list[acb]:
    """Each edge of the Newton polygon gives the size of as many roots as it is wide."""
    hull: list[tuple[int, arb]] = []
    for n, coefficient in enumerate(polynomial.coeffs()):
        if coefficient.mid().is_zero():
            continue
        height = abs(coefficient.mid()).log().mid()
        while len(hull) > 1:
            (first, low), (second, middle) = hull[-2:]
            if (middle - low) * (n - first) > (height - low) * (second - first):
                break
            hull.pop()
        hull.append((n, height))
    return [
        # The angles avoid any symmetry of the roots, which the steps would keep.
        acb((low - high) / (last - first), 2 * arb.pi() * n / (last - first) + first + 0.7).exp().mid()
        for (first, low), (last, high) in pairwise(hull)
        for n in range(last - first)
    ]


def _improve(polynomial: acb_poly, points: list[acb]) -> None:
    """Aberth's method, in place. A step gains about a bit even on the way into a cluster."""
    slope, moving = polynomial.derivative(), set(range(len(points)))
    for _ in range(ctx.prec):
        for n in sorted(moving):
            z = points[n]
            pull = sum((1 / (z - other) for m, other in enumerate(points) if m != n), acb())
            step = 1 / (slope(z) / polynomial(z) - pull)
            if step.is_finite() and not step.contains(0):
                points[n] = (z - step).mid()
            if points[n] == z:
                moving.remove(n)


def _enclosed(polynomial: acb_poly, points: list[acb]) -> list[acb]:
    """A root lies within degree*|p/p'| of any point. Empty unless those discs are disjoint."""
    slope, boxes = polynomial.derivative(), list[acb]()
    for z in points:
        radius = (polynomial.degree() * abs(polynomial(z) / slope(z))).upper()
        if not radius.is_finite() or any(map((box := z + acb(arb(0, radius), arb(0, radius))).overlaps, boxes)):
            return []
        boxes.append(box)
    return boxes
