"""Relations among the rows of a matrix in several variables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, count, islice
from math import prod

from qlang.algebra.multivariate.completion import unimodular_completion
from qlang.algebra.multivariate.determinants import minors, rank
from qlang.algebra.multivariate.groebner import graded_key, leading_monomial
from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial, PolynomialMatrix, ring_of, transpose

_MOST_UNKNOWNS = 300


def primitive(ring: MultivariateRing, row: Sequence[Polynomial]) -> list[Polynomial]:
    """The nonzero row without its common factor, and with its last nonzero entry monic."""
    last = next(entry for entry in reversed(row) if entry)
    common = ring.monic(ring.gcd(row)) * last.leading_coefficient()
    return [entry / common for entry in row]


def _independent_rows(matrix: PolynomialMatrix) -> list[int]:
    chosen: list[int] = []
    for n in range(matrix.shape[0]):
        if rank(matrix.submatrix([*chosen, n], range(matrix.shape[1]))) > len(chosen):
            chosen.append(n)
    return chosen


def row_relations(matrix: PolynomialMatrix) -> dict[int, list[Polynomial]]:
    """For each row that depends on those above it, a primitive w with w . matrix = 0 that ends at that row.

    They come from Cramer's rule. A single relation is a basis of the left kernel; several need not be.
    """
    ring, (height, width) = ring_of(matrix), matrix.shape
    basis = _independent_rows(matrix)
    columns = _independent_rows(transpose(matrix.submatrix(basis, range(width))))
    relations = {}
    for n in sorted(set(range(height)) - set(basis)):
        rows, relation = [*basis, n], [ring.zero] * height
        for place, minor in enumerate(minors(matrix.submatrix(rows, columns), len(basis))):
            relation[rows[-1 - place]] = -minor if place % 2 else minor
        relations[n] = primitive(ring, relation)
    return relations


def small_relations(matrix: PolynomialMatrix, modulus: Polynomial) -> Iterator[list[Polynomial]]:
    """The start of a Gröbner basis of the w with w . matrix = 0 modulo the modulus, which may be 0.

    Multiples of the rows by rising monomials are put into echelon form, until there are too many of them.
    """
    ring, (height, width) = ring_of(matrix), matrix.shape
    used = [z for n, z in enumerate(ring.variables) if any(p.degrees()[n] > 0 for row in matrix.rows for p in row)]
    monomials = (
        monomial
        for degree in (count() if used else [0])
        for monomial in sorted(
            (prod(factors, start=ring.one) for factors in combinations_with_replacement(used, degree)),
            key=lambda term: graded_key(leading_monomial(term)),
        )
    )
    echelon: dict[tuple[int, tuple[int, ...]], list[Polynomial]] = {}
    leads: list[list[Polynomial]] = [[] for _ in range(height)]
    for monomial in islice(monomials, _MOST_UNKNOWNS // height):
        for n, row in enumerate(matrix.rows):
            if any(not monomial % lead for lead in leads[n]):
                continue
            # The product, followed by the w that gives it.
            line = [monomial * entry % modulus if modulus else monomial * entry for entry in row]
            line += [monomial if place == n else ring.zero for place in range(height)]
            while (column := next((c for c in range(width) if line[c]), None)) is not None:
                key, coefficient = (column, line[column].monomial(0)), line[column].leading_coefficient()
                if key not in echelon:
                    echelon[key] = [entry / ring.constant(coefficient) for entry in line]
                    break
                line = [a - b * coefficient for a, b in zip(line, echelon[key], strict=True)]
            else:
                leads[n].append(monomial)
                yield line[width:]


def completed_above(rows: PolynomialMatrix) -> PolynomialMatrix:
    """A unimodular matrix whose last rows are those given."""
    square, count = unimodular_completion(rows).rows, rows.shape[0]
    return ring_of(rows).matrix(square[count:] + square[:count])
