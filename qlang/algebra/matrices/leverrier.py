"""The Leverrier-Faddeev recurrence for a Gram matrix, with entries of any type."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

Entry = TypeVar("Entry")


def leverrier_faddeev(
    identity: list[list[Entry]],
    steps: Iterable[int],
    times_gram: Callable[[list[list[Entry]], int], list[list[Entry]]],
    coefficient_of: Callable[[list[Entry], int], Entry | None],
    add: Callable[[Entry, Entry], Entry],
) -> tuple[list[list[Entry]], list[Entry]]:
    """B[r] and a[1], ..., a[r], where B[1] = 1, a[n] = -trace(G*B[n])/n and B[n + 1] = G*B[n] + a[n].

    If r is the rank of G, the a[n] are the coefficients of its characteristic polynomial, and -G*B[r]/a[r] projects
    onto its range. This holds over H because a Hermitian matrix has real eigenvalues and a real trace.

    For each n in `steps`, `times_gram(B[n], n)` is G*B[n], of which the last step uses only the diagonal.
    `coefficient_of(diagonal, n)` is a[n], or None to stop before it.
    """
    cofactor = following = identity
    coefficients = []
    for step in steps:
        rows = times_gram(following, step)
        if (coefficient := coefficient_of([row[n] for n, row in enumerate(rows)], step)) is None:
            break
        coefficients.append(coefficient)
        for n, row in enumerate(rows):
            row[n] = add(row[n], coefficient)
        cofactor, following = following, rows
    return cofactor, coefficients
