"""A lexicographic Groebner basis from one by total degree, which is far cheaper to find (the FGLM method)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq_mat

from qlang.algebra.multivariate.groebner import monomial_divides
from qlang.support.limits import check_size
from qlang.symbolic.rings.groebner import leading_term_of, reduced_basis, remainders
from qlang.terms import arithmetic
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import rational
from qlang.terms.values import Value, inert

Exponents = tuple[int, ...]


def _raised(m: Exponents) -> list[Exponents]:
    return [(*m[:n], m[n] + 1, *m[n + 1 :]) for n in range(len(m))]


def _is_multiple(m: Exponents, leads: Sequence[Exponents]) -> bool:
    return any(monomial_divides(lead, m) for lead in leads)


def _monomial(m: Exponents, names: Sequence[Value]) -> Value:
    return arithmetic.multiply_all(list(map(arithmetic.power, names, m)))


def _multiplication_matrices(basis: Value, names: Sequence[Value]) -> list[fmpq_mat] | None:
    """How each name acts on the rows of coefficients of normal forms. None for infinitely many solutions."""
    order = inert("tdeg", *names)
    heads = [leading_term_of(p, order)[1] for p in basis.items]
    leads = [tuple(int(factors_of(head).get(x, 0)) for x in names) for head in heads]
    if not all(any(lead[n] == sum(lead) for lead in leads) for n in range(len(names))):
        return None
    standard = [(0,) * len(names)]
    for m in standard:
        standard += [up for up in _raised(m) if up not in standard and not _is_multiple(up, leads)]
        check_size("entries", len(standard) ** 2)
    monomials = [_monomial(m, names) for m in standard]
    products = List(dict.fromkeys(arithmetic.multiply(x, m) for x in names for m in monomials))
    forms = remainders(products, basis, order).items
    terms: dict[Value, Mapping[Value, Value]] = dict(zip(products.items, map(terms_of, forms), strict=True))
    return [
        fmpq_mat([[terms[arithmetic.multiply(x, row)].get(column, 0) for column in monomials] for row in monomials])
        for x in names
    ]


def lexicographic_basis(zeros: Sequence[Value], unknowns: Sequence[Value]) -> list[Value] | None:
    """None unless the coefficients are rational and the solutions are finitely many."""
    ring = Kernels(zeros)
    names = [x for x in unknowns if x in ring.kernels]
    if ring.inexact or len(names) != len(ring.kernels):
        return None
    basis = reduced_basis(List(zeros), inert("tdeg", *names))
    if basis.items == (1,):
        return [1]
    if (matrices := _multiplication_matrices(basis, names)) is None:
        return None
    pending = {(0,) * len(names): fmpq_mat([[1] + [0] * (matrices[0].nrows() - 1)])}
    kept: dict[Exponents, fmpq_mat] = {}
    found: dict[Exponents, Value] = {}
    while pending:
        vector = pending.pop(m := min(pending))
        if _is_multiple(m, list(found)):
            continue
        reduced, rank = fmpq_mat([row.entries() for row in (*kept.values(), vector)]).transpose().rref()
        if rank > len(kept):
            kept[m] = vector
            pending.update({up: vector * matrix for up, matrix in zip(_raised(m), matrices, strict=True)})
        else:
            tail = [arithmetic.scale(rational(reduced[n, rank]), _monomial(low, names)) for n, low in enumerate(kept)]
            found[m] = arithmetic.subtract(_monomial(m, names), arithmetic.add_all(tail))
    return list(found.values())[::-1]
