"""The QR, singular value, polar and Cholesky factorisations, the pseudoinverse, and what follows from them."""

from __future__ import annotations

import numpy as np

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.floating import householder
from qlang.algebra.floating.adjoint import (
    Grid,
    adjoint,
    conjugate_transpose,
    from_complex,
    is_complex,
    length,
    real_part,
    times,
)
from qlang.algebra.floating.precision import Outcome, Rounded, Work


def _plain_svd(b: Grid, full: bool = False) -> tuple[Grid, Grid, Grid]:
    """U, S and V* of an ordinary matrix: a real one, or a complex one in hardware floats."""
    if b.dtype != object:
        u, s, vt = np.linalg.svd(b if b.imag.any() else b.real, full_matrices=full)
        return u, s, vt
    from mpmath import mp

    u, s, vt = (np.array(m.tolist(), object) for m in mp.svd_r(mp.matrix(b.tolist())))
    return u, s.ravel(), vt


def svd(a: Grid, full: bool = False) -> tuple[Grid, Grid, Grid]:
    """U, S and V with A = U S V*.

    LAPACK's factors of the adjoint are not adjoints where values cluster, so it gets a real bidiagonal matrix.
    """
    height, width = len(a) // 2, a.shape[1]
    if a.dtype != object and is_complex(a):
        u, s, vt = _plain_svd(a[::2], full)
        return from_complex(u), s, from_complex(vt.conj().T)
    if height < width:
        v, s, u = svd(conjugate_transpose(a), full)
        return u, s, v
    left, b, right = householder.bidiagonalize(a)
    p, s, qt = _plain_svd(b)
    u = householder.product(left, height, height if full else width, a.dtype)
    u[:, :width] = u[:, :width] @ p
    return u, s, householder.product(right, width, width, a.dtype) @ qt.T


def _values(a: Grid) -> Grid:
    if a.dtype == object:
        from mpmath import mp

        b = householder.bidiagonalize(a if len(a) >= 2 * a.shape[1] else conjugate_transpose(a))[1]
        return np.array(list(mp.svd_r(mp.matrix(b.tolist()), compute_uv=False)), object)
    if is_complex(a):
        return np.linalg.svd(a[::2] if a.imag.any() else a[::2].real, compute_uv=False)
    return np.linalg.svd(adjoint(a), compute_uv=False)[::2]


def singular_values(work: Work) -> Outcome:
    """The min(m, n) singular values, largest first."""
    s = _values(work.a)
    return Outcome([Rounded(s, s[0] * work.error)], work.resolves_all(s))


def spectral_norm(work: Work) -> Outcome:
    """The largest singular value."""
    s = _values(work.a)[:1]
    return Outcome([Rounded(s, s[0] * work.error)], work.resolves(1, 1))


def are_separated(work: Work, values: Grid) -> bool:
    """False if these sorted values are so close that their vectors should be computed again with more precision."""
    if work.in_software or not work.source.is_small or len(values) < 2:
        return True
    return work.resolves(abs(np.diff(values)).min(), abs(values).max())


def singular_value_decomposition(work: Work, full: bool) -> Outcome:
    """U, S and V* with A = U S V*. U and V are square if `full`, and otherwise have min(m, n) columns."""
    u, s, v = svd(work.a, full)
    results = [Rounded(u, work.error), Rounded(s, s[0] * work.error), Rounded(conjugate_transpose(v), work.error)]
    return Outcome(results, work.resolves_all(s) and are_separated(work, s))


def _significant(work: Work, s: Grid) -> int:
    """The numerical rank: smaller singular values are lost in the entries' last digit."""
    return sum(1 for value in s if value * 10 ** max(work.digits - 1, 2) > s[0] and value > s[0] * work.error)


def rank(work: Work) -> Outcome:
    """The number of singular values that are not lost in the last digit of the entries."""
    return Outcome([Rounded(np.array([float(_significant(work, _values(work.a)))]), 0.1)], work.resolves(1, 1))


def pseudoinverse(work: Work) -> Outcome:
    """The Moore-Penrose inverse, with the singular values beyond the numerical rank taken as 0."""
    u, s, v = svd(work.a)
    if not (count := _significant(work, s)):
        return Outcome([Rounded(conjugate_transpose(work.a), 0)], True)
    return _inverted(work, u[:, :count], s[:count], v[:, :count])


def _inverted(work: Work, u: Grid, s: Grid, v: Grid) -> Outcome:
    return Outcome(
        [Rounded(times(v / s, conjugate_transpose(u)), work.error * s[0] / s[-1] / s[-1])], work.resolves(s[-1], s[0])
    )


def null_space(work: Work) -> Outcome:
    """Orthonormal columns that span the numerical null space."""
    height, width = work.source.shape
    _, s, v = svd(work.a, full=height < width)
    if not (count := _significant(work, s)) or count == width:
        return Outcome([Rounded(v[:, count:], work.error)], work.resolves(1, 1))
    gap = s[count - 1] - (s[count] if count < len(s) else 0)
    return Outcome([Rounded(v[:, count:], work.error * s[0] / gap)], work.resolves(gap, s[0]))


def least_squares(work: Work, width: int) -> Outcome:
    """The shortest X that minimises |A X - B|, from the matrix <A | B> in which A has this width."""
    a, b = work.a[:, :width], work.a[:, width:]
    u, s, v = svd(a)
    if not (count := _significant(work, s)):
        return Outcome([Rounded(times(conjugate_transpose(a), b), 0)], True)
    x = times(v[:, :count] / s[:count], times(conjugate_transpose(u[:, :count]), b))
    sizes, misses = (np.array([length(column) for column in m.T]) for m in (x, b - times(a, x)))
    # Where there is a residual, round-off grows with the square of the condition number.
    reach = (sizes + misses / s[count - 1]) * (s[0] / s[count - 1])
    # No precision resolves a column that is 0.
    is_deep = work.in_software and work.error * 10 ** (6 * work.digits + 60) < 1
    return Outcome([Rounded(x, reach * work.error)], is_deep or all(map(work.resolves, sizes, reach)))


def _shows_full_rank(work: Work, s: Grid) -> bool:
    if s[-1] > 100 * s[0] * work.error:
        return True
    if work.source.rank < len(s) or work.is_final:
        raise NoAnswerError("singular matrix")
    return False


def inverse(work: Work) -> Outcome | None:
    """The inverse of a square matrix. None asks for more precision; a singular matrix raises NoAnswerError."""
    u, s, v = svd(work.a)
    return _inverted(work, u, s, v) if _shows_full_rank(work, s) else None


def condition_number(work: Work) -> Outcome | None:
    """The largest singular value over the smallest. None asks for more precision, as in `inverse`."""
    if not _shows_full_rank(work, s := _values(work.a)):
        return None
    ratio = s[:1] / s[-1]
    return Outcome([Rounded(ratio, ratio[0] ** 2 * work.error)], work.resolves(s[-1], s[0]))


def polar(work: Work, left: bool) -> Outcome:
    """U and P with A = U P, or A = P U on the left."""
    u, s, v = svd(work.a)
    basis = u if left else v
    p = times(basis * s, conjugate_transpose(basis))
    results = [
        Rounded(times(u, conjugate_transpose(v)), work.error),
        Rounded((p + conjugate_transpose(p)) / 2, s[0] * work.error),
    ]
    return Outcome(results, work.resolves_all(s))


def qr(work: Work, full: bool) -> Outcome:
    """Q and R with A = Q R, where R has a real diagonal that is not negative. Q is square if `full`."""
    height, width = work.source.shape
    count = height if full else min(height, width)
    steps, r = householder.triangularize(work.a)
    sizes = np.array([length(column) for column in work.a.T])
    resolved = [work.resolves(r[2 * n, n].real, sizes[n]) for n in range(len(steps))]
    if work.in_software and not all(resolved):
        # The diagonal vanishes where a column depends on those before it, and after that Q is not unique.
        resolved = resolved[: _independent_columns(work)]
    q = householder.product(steps, height, count, work.a.dtype)
    return Outcome([Rounded(q, work.error), Rounded(r[: 2 * count], sizes * work.error)], all(resolved))


def _independent_columns(work: Work) -> int:
    """How many of the first columns are exactly independent."""
    reduced, count = work.source.real_form.rref()
    return next((n for n in range(count) if not reduced[n, n]), int(count)) // 4


def cholesky(work: Work) -> Outcome | None:
    """L with A = L L*, for an A that is hermitian but for its last digits."""
    diagonal = real_part(work.a[::2].diagonal())
    roots = abs(diagonal) ** 0.5
    tolerance = np.outer(np.repeat(roots, 2), roots) / 10 ** max(work.digits - 2, 0)
    if (abs(work.a - conjugate_transpose(work.a)) > tolerance).any():
        raise NoAnswerError("the Cholesky method needs a symmetric or hermitian Matrix")
    rest, lower, least = (work.a + conjugate_transpose(work.a)) / 2, 0 * work.a, 1
    for n, entry in enumerate(diagonal):
        pivot, noise = rest[0, 0].real, abs(entry) * work.error / least
        if pivot <= noise:
            if entry <= 0 or pivot < -noise or work.is_final or work.source.rank < len(diagonal):
                raise NoAnswerError("the Matrix is not positive-definite")
            return None
        column = rest[2:, :1] / pivot**0.5
        lower[2 * n, n], lower[2 * n + 2 :, n : n + 1] = pivot**0.5, column
        rest, least = rest[2:, 1:] - times(column, conjugate_transpose(column)), min(least, pivot / entry)
    # In hardware the bound is that of the identity A = L L*, which fewer digits would spoil.
    noise = roots[:, None] * (work.error / least if work.in_software else work.error)
    return Outcome([Rounded(lower, noise)], work.resolves(least, 1))
