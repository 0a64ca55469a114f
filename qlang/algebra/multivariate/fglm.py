"""A lexicographic Gröbner basis from one by total degree, which is far cheaper to find (the FGLM method)."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq_mat, fmpq_mpoly

from qlang.algebra.growth import expect
from qlang.algebra.multivariate.groebner import Monomial, monomial_divides
from qlang.algebra.multivariate.parametric import OrderedRing


def _times_each_variable(m: Monomial) -> list[Monomial]:
    return [(*m[:n], m[n] + 1, *m[n + 1 :]) for n in range(len(m))]


def _is_multiple(m: Monomial, leads: Iterable[Monomial]) -> bool:
    return any(monomial_divides(lead, m) for lead in leads)


def _multiplication_matrices(ring: OrderedRing, basis: list[fmpq_mpoly]) -> list[fmpq_mat] | None:
    """How each variable acts on the rows of coefficients of normal forms. None for infinitely many zeros."""
    leads = [ring.lead(p)[0] for p in basis]
    if not all(any(lead[n] == sum(lead) for lead in leads) for n in range(ring.size)):
        return None
    standard = [(0,) * ring.size]
    for m in standard:
        standard += [up for up in _times_each_variable(m) if up not in standard and not _is_multiple(up, leads)]
        expect("entries", len(standard) ** 2)
    products, columns = list(map(_times_each_variable, standard)), list(map(ring.encode, standard))
    forms = {m: ring.remainder(ring.term(m), basis)[0].to_dict() for m in set().union(*products)}
    return [fmpq_mat([[forms[m].get(c, 0) for c in columns] for m in rows]) for rows in zip(*products, strict=True)]


def fglm(ring: OrderedRing, basis: list[fmpq_mpoly]) -> list[fmpq_mpoly] | None:
    """The reduced lexicographic basis, monic and in rising order. None if there are infinitely many zeros.

    The ring has rational coefficients. The result's exponents are not encoded.
    """
    if basis[0].is_one():
        return basis
    if (matrices := _multiplication_matrices(ring, basis)) is None:
        return None
    pending = {(0,) * ring.size: fmpq_mat([[1] + [0] * (matrices[0].nrows() - 1)])}
    independent: dict[Monomial, fmpq_mat] = {}
    found: dict[Monomial, fmpq_mpoly] = {}
    while pending:
        vector = pending.pop(m := min(pending))
        if _is_multiple(m, found):
            continue
        reduced, rank = fmpq_mat([row.entries() for row in (*independent.values(), vector)]).transpose().rref()
        if rank > len(independent):
            independent[m] = vector
            pending.update({up: vector * matrix for up, matrix in zip(_times_each_variable(m), matrices, strict=True)})
        else:
            found[m] = ring.context.from_dict({m: 1} | {low: -reduced[n, rank] for n, low in enumerate(independent)})
    return list(found.values())
