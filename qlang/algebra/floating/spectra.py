"""Right eigenvalues with their vectors, and points of the numerical range."""

from __future__ import annotations

from random import Random

import numpy as np
from flint import acb, acb_mat, arb, ctx

from qlang.algebra.floating import householder
from qlang.algebra.floating.adjoint import (
    Grid,
    adjoint,
    conjugate_transpose,
    from_complex,
    largest,
    length,
    other_columns,
    times,
)
from qlang.algebra.floating.factorisations import are_separated
from qlang.algebra.floating.precision import Outcome, Rounded, Work
from qlang.algebra.roots.root_isolation import counted_roots

# Eigenvalues with a larger condition number may be those of a defective matrix.
_WORST_CONDITION = 1e5


def _eigh(a: Grid) -> tuple[Grid, Grid]:
    if a.dtype != object:
        values, vectors = np.linalg.eigh(a)
        return values, vectors
    from mpmath import mp

    values, vectors = mp.eigh(mp.matrix(a.tolist()))
    return np.array(list(values), object), np.array(vectors.tolist(), object)


def eigensystem(work: Work, with_vectors: bool) -> Outcome | None:
    """A column of eigenvalues with imaginary parts at least 0, and unit columns with A v = v*value.

    A column is zero where a defective matrix lacks an eigenvector.
    """
    if (work.a == conjugate_transpose(work.a)).all():
        steps, t = householder.tridiagonalize(work.a)
        values, vectors = _eigh(t)
        if with_vectors:
            vectors = householder.product(steps, len(t), len(t), work.a.dtype) @ vectors
        noise = largest(values) * work.error
        resolved = work.resolves_all(sorted(abs(values), reverse=True)) and are_separated(work, values)
    elif (found := _from_roots(work, with_vectors) if work.in_software else _from_lapack(work)) is None:
        return None
    else:
        values, vectors, noise, resolved = found
    results = [Rounded(from_complex(values[:, None]), noise)]
    return Outcome([*results, Rounded(vectors, work.error)] if with_vectors else results, resolved)


def _independent(vectors: Grid, count: int) -> list[int]:
    """The positions of columns that are independent over the quaternions, by Gram-Schmidt with pivoting."""
    rest, chosen = vectors.copy(), []
    for _ in range(count):
        chosen.append(best := int(np.argmax((abs(rest) ** 2).sum(axis=0))))
        pair = adjoint(rest[:, best : best + 1] / length(rest[:, best]))
        rest -= pair @ (pair.conj().T @ rest)
    return chosen


def _from_lapack(work: Work) -> tuple[Grid, Grid, Grid, bool] | None:
    """The adjoint has each eigenvalue and its conjugate, so a real one comes with two vectors for each one wanted."""
    whole = adjoint(work.a)
    values, vectors = np.linalg.eig(whole)
    with np.errstate(all="ignore"):
        conditions = np.linalg.norm(np.linalg.inv(vectors), axis=1)
    if not conditions.max() < _WORST_CONDITION:
        return None
    sizes = conditions * np.linalg.norm(whole, 2)
    errors = sizes * work.error
    upper, real = np.flatnonzero(values.imag > errors), np.flatnonzero(abs(values.imag) <= errors)
    if 2 * len(upper) + len(real) != len(values):
        return None
    chosen = np.concatenate([upper, real[_independent(vectors[:, real], len(real) // 2)]])
    chosen = chosen[np.argsort(values[chosen])]
    gaps = abs(values[chosen, None] - values)
    gaps[range(len(chosen)), chosen] = np.inf
    distances = np.minimum(abs(values[chosen]), gaps.min(axis=1)) if work.source.is_small else abs(values[chosen])
    resolved = all(map(work.resolves, distances, sizes[chosen]))
    return values[chosen], vectors[:, chosen], errors[chosen, None], resolved


def _from_roots(work: Work, with_vectors: bool) -> tuple[Grid, Grid, Grid, bool] | None:
    """Certified roots of the exact characteristic polynomial, which tell a multiple eigenvalue from a cluster."""
    from mpmath import mp

    classes = []
    with ctx.workprec(mp.prec + 20):
        # The real form has the eigenvalues of the adjoint twice.
        for root, count in counted_roots(work.source.real_form.charpoly().numer()):
            if root.imag >= 0:
                value = mp.mpc(*[mp.mpf(tuple(map(int, part.mid().man_exp()))) for part in (root.real, root.imag)])
                classes.append((value, count // (2 if value.imag else 4)))
    classes.sort(key=lambda item: (mp.mpf(mp.nstr(item[0].real, work.digits + 5)), item[0].imag))
    values = np.array([value for value, count in classes for _ in range(count)], object)
    noise, size = abs(values)[:, None] * work.error, largest(work.a)
    if work.source.accuracy:
        # Rounding irrational entries moves an eigenvalue of multiplicity m by the mth root of the error.
        near = [sum(abs(values - value) <= size * work.error ** (0.5 / len(values))) for value in values]
        noise = np.array([[10 * size * work.error ** (mp.one / int(count))] for count in near], object)
    resolved = all(noise[:, 0] * 10 ** (work.digits + 1) <= abs(values))
    if not with_vectors:
        return values, None, noise, resolved
    distinct = [value for value, _ in classes] + [value.conjugate() for value, _ in classes if value.imag]
    scales = [abs(p - q) for n, p in enumerate(distinct) for q in distinct[:n]]
    scales += [abs(entry) for entry in work.a.flat if entry]
    if not work.source.accuracy and not work.resolves((min(scales) / size) ** 2, 1):
        return None
    samples = Random(0)
    return values, np.hstack([_eigenvectors(work, *item, samples) for item in classes]), noise, resolved


def _eigenvectors(work: Work, value: Grid, count: int, samples: Random) -> Grid:
    from mpmath import mp

    shifted, size = adjoint(work.a) - np.eye(len(work.a), dtype=object) * value, largest(work.a)
    if count == 1:
        found = _inverse_iteration(shifted + np.eye(len(work.a), dtype=object) * (size * mp.eps * 64), samples)
    else:
        _, s, vt = mp.svd_c(mp.matrix(shifted.tolist()))
        nullity = sum(1 for singular in s if singular <= size * work.error * 10)
        found = np.array(vt.H.tolist(), object)[:, len(work.a) - nullity :]
        if not value.imag:
            found = found[:, _independent(found, nullity // 2)]
    result = np.zeros((len(work.a), count), object)
    for n, column in enumerate(found.T[:count]):
        # The largest entry is made as nearly real as the eigenvalue allows.
        top = int(np.argmax(abs(column)))
        if value.imag:
            column = column * column[top].conjugate()
        else:
            column = column * column[top & ~1].conjugate() - other_columns(column) * column[top | 1]
        result[:, n] = column / length(column)
    return result


def _inverse_iteration(shifted: Grid, samples: Random) -> Grid:
    from mpmath import mp

    def ball(part: Grid) -> arb:
        mantissa, exponent = part.man_exp
        return arb((int(mantissa) * (-1 if part < 0 else 1), int(exponent)))

    with ctx.workprec(mp.prec + 20):
        matrix = acb_mat([[acb(ball(z.real), ball(z.imag)) for z in row] for row in shifted])
        x = acb_mat([[acb(samples.random(), samples.random())] for _ in shifted])
        for _ in range(2):
            x = matrix.solve(x, algorithm="approx")
        parts = [[mp.mpf(tuple(map(int, part.mid().man_exp()))) for part in (z.real, z.imag)] for z in x.entries()]
    return np.array([[mp.mpc(*pair)] for pair in parts], object)


def numerical_range(work: Work, count: int, boundary: bool, quaternions: bool) -> Outcome:
    """A column of points x* A x, and the unit columns x. They are the same at every call."""
    whole = adjoint(work.a) if quaternions else work.a[::2]
    samples, columns = Random(0), []
    for n in range(count):
        if boundary:
            # The point that lies farthest in a direction belongs to the top eigenvector of a hermitian part.
            turned = whole * _root_of_unity(-n, count, work.in_software)
            x = _eigh(turned + turned.conj().T)[1][:, -1]
        else:
            x = np.array([complex(samples.gauss(), samples.gauss()) for _ in whole]) * (0 * whole[0, 0] + 1)
        columns.append(x / length(x))
    x = np.array(columns, whole.dtype).T
    x = x if quaternions else from_complex(x)
    images = times(work.a, x)
    points = from_complex((x.conj() * images).sum(axis=0), (other_columns(x).conj() * images).sum(axis=0))
    results = [Rounded(points[:, None], length(work.a) * work.error), Rounded(x, work.error)]
    return Outcome(results, work.resolves(1, 1))


def _root_of_unity(power: int, order: int, in_software: bool) -> Grid:
    if not in_software:
        return np.exp(2j * np.pi * power / order)
    from mpmath import mp

    return mp.expjpi(mp.mpf(2 * power) / order)
