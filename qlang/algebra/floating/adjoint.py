"""An m x n quaternion matrix, stored as the 2m x n complex array of every other column of its complex adjoint.

The entry z + w*j has the block [[z, w], [-conj(w), conj(z)]] in the adjoint. Its first column is enough, and storing
only that keeps round-off from breaking the structure. The entries are hardware floats or mpmath's numbers.
"""

from __future__ import annotations

from typing import Any

import numpy as np

Grid = Any
Real = Any


def from_complex(upper: Grid, lower: Grid = 0) -> Grid:
    """The stored form with these even and odd rows. Without `lower`, that of the complex matrix `upper`."""
    result = np.zeros((2 * len(upper), *upper.shape[1:]), object if upper.dtype == object else complex)
    result[::2], result[1::2] = upper, lower
    return result


def from_parts(parts: Grid) -> Grid:
    """The stored form of an m x n x 4 array of real components."""
    return from_complex(parts[..., 0] + 1j * parts[..., 1], 1j * parts[..., 3] - parts[..., 2])


def real_part(a: Grid) -> Grid:
    """Entry by entry. NumPy's own `real` leaves an array of mpmath's numbers unchanged."""
    return np.frompyfunc(lambda z: z.real, 1, 1)(a) if a.dtype == object else a.real


def to_parts(a: Grid) -> Grid:
    """The m x n x 4 array of real components, from the stored form."""
    return np.stack([real_part(part) for part in (a[::2], -1j * a[::2], -a[1::2], -1j * a[1::2])], axis=-1)


def other_columns(a: Grid) -> Grid:
    """The other columns of the adjoint, which are those of -A*j."""
    result = np.empty_like(a)
    result[::2], result[1::2] = -a[1::2].conj(), a[::2].conj()
    return result


def adjoint(a: Grid) -> Grid:
    """The whole 2m x 2n complex adjoint, from the stored form."""
    result = np.empty((len(a), 2 * a.shape[1]), a.dtype)
    result[:, ::2], result[:, 1::2] = a, other_columns(a)
    return result


def times(a: Grid, b: Grid) -> Grid:
    """The quaternion matrix product A*B. Both factors and the result are in the stored form."""
    return adjoint(a) @ b


def conjugate_transpose(a: Grid) -> Grid:
    """The quaternion conjugate transpose A*, from stored form to stored form."""
    return from_complex(a[::2].conj().T, -a[1::2].T)


def is_complex(a: Grid) -> bool:
    """Whether every j and k part is exactly zero."""
    return not np.count_nonzero(a[1::2])


def largest(a: Grid) -> Real:
    """The largest modulus among the stored complex numbers; 0 for an empty matrix."""
    return abs(a).max(initial=0)


def length(a: Grid) -> Real:
    """The Frobenius norm."""
    flat = a.ravel()
    square = (flat.conj() @ flat).real
    return square**0.5 if square else square
