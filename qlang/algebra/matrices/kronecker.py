"""The Kronecker form of a pencil x*E - A over Q, Q(i) or H, for matrices in their real representation."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq_mat

from qlang.algebra.matrices.cyclic_subspaces import (
    Cycle,
    X,
    characteristic_factors,
    companion_cycles,
    cycles,
    growing_kernels,
    unit_multiples,
)
from qlang.algebra.matrices.jordan import Chain, has_radical_roots, jordan_chains
from qlang.algebra.real import representation, subspaces
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial


class Part(NamedTuple):
    """A diagonal block x*e - a of an equivalent pencil, with the rows of U and the columns of V that give it."""

    u: fmpq_mat
    e: fmpq_mat
    a: fmpq_mat
    v: fmpq_mat

    def inner(self, rows: fmpq_mat, columns: fmpq_mat) -> Part:
        return Part(rows * self.u, rows * self.e * columns, rows * self.a * columns, self.v * columns)

    def split(self, rows: list[fmpq_mat], columns: list[fmpq_mat]) -> list[Part]:
        """Given bases of subspaces that fill both spaces, where e and a send columns[n] into the span of rows[n]."""
        if not rows:
            return []
        duals = subspaces.cut_rows(subspaces.beside(*rows).inv(), [basis.ncols() for basis in rows])
        return [self.inner(dual, basis) for dual, basis in zip(duals, columns, strict=True)]

    def adjoint(self) -> Part:
        return Part(self.v.transpose(), self.e.transpose(), self.a.transpose(), self.u.transpose())


@dataclass
class Structure:
    """The singular and the infinite blocks, each kind by rising size, and the rest as x*I - a."""

    right: list[Part]
    left: list[Part]
    infinite: list[Part]
    finite: Part
    width: int

    def indices(self) -> list[list[int]]:
        """The right, the left and the infinite Kronecker indices, as three lists."""
        kinds = (self.right, self.left, self.infinite)
        return [[min(part.e.nrows(), part.e.ncols()) // self.width for part in kind] for kind in kinds]

    def finite_blocks(self) -> list[Part | Chain]:
        """Jordan chains for the eigenvalues that square roots express, and companion blocks for the others."""
        a, width = self.finite.a, self.width
        factors = [p for p, _ in characteristic_factors(a)]
        bases = [
            growing_kernels(representation.polynomial_action(QuaternionPolynomial(p), a, width))[-1] for p in factors
        ]
        found: list[Part | Chain] = []
        for p, part in zip(factors, self.finite.split(bases, bases), strict=True):
            if has_radical_roots(p):
                found += jordan_chains(part.a, p, width, (part.u, part.v))
            else:
                spans = [
                    unit_multiples(cycle.vectors(part.a), width, width) for cycle in companion_cycles(part.a, p, width)
                ]
                found += part.split(spans, spans)
        return found


def kronecker_structure(e: fmpq_mat, a: fmpq_mat, width: int) -> Structure:
    """Split x*e - a into its singular, infinite and finite parts. `width` is the size of an entry's real block."""
    right, rest = _right_blocks(Part(subspaces.identity(e.nrows()), e, a, subspaces.identity(e.ncols())), width)
    left, rest = _right_blocks(rest.adjoint(), width)
    infinite, finite = _regular_parts(rest.adjoint())
    nilpotent = infinite.e

    def chain(cycle: Cycle) -> fmpq_mat:
        return unit_multiples(
            subspaces.columns_at(cycle.vectors(nilpotent), reversed(range(cycle.height))), width, width
        )

    spans = [chain(cycle) for cycle in sorted(cycles(nilpotent, X, width, width), key=lambda cycle: cycle.height)]
    return Structure(right, [part.adjoint() for part in left], infinite.split(spans, spans), finite, width)


def _regular_parts(pencil: Part) -> list[Part]:
    """x*N - I with a nilpotent N, and x*I - F. They live on the limits of Wong's two sequences of subspaces."""

    def limit(space: fmpq_mat, source: fmpq_mat, target: fmpq_mat) -> fmpq_mat:
        while (following := subspaces.preimage(source, target * space)).ncols() != space.ncols():
            space = following
        return space

    size = pencil.e.nrows()
    infinite, finite = limit(fmpq_mat(size, 0), pencil.e, pencil.a), limit(subspaces.identity(size), pencil.a, pencil.e)
    return pencil.split([pencil.a * infinite, pencil.e * finite], [infinite, finite])


def _right_blocks(pencil: Part, width: int) -> tuple[list[Part], Part]:
    """The blocks with one more column than rows, and what is left."""
    found = []
    while chain := _shortest_chain(pencil.e, pencil.a, width):
        block, pencil = _split_off(pencil, chain, width)
        found.append(block)
    return found, pencil


def _shortest_chain(e: fmpq_mat, a: fmpq_mat, width: int) -> list[fmpq_mat]:
    """The coefficients of a polynomial null vector of least degree: a*v[0] = 0, a*v[n + 1] = e*v[n], e*v[-1] = 0."""
    spaces = [subspaces.kernel(a)]
    while not (ends := subspaces.kernel(e * spaces[-1])).ncols():
        spaces.append(subspaces.preimage(a, e * spaces[-1]))
        if spaces[-1].ncols() == spaces[-2].ncols():
            return []
    chain = [spaces[-1] * subspaces.columns_at(ends, range(width))]
    for space in reversed(spaces[:-1]):
        chain.append(space * subspaces.solution(e * space, a * chain[-1]))
    return chain[::-1]


def _split_off(pencil: Part, chain: list[fmpq_mat], width: int) -> tuple[Part, Part]:
    """The chain's block L and the rest R. Any completed bases give <L, D; 0, R>; then L*X + Y*R = -D removes D."""
    index, columns = len(chain) - 1, subspaces.beside(*chain)
    images = pencil.e * subspaces.columns_at(columns, range(index * width))
    other_columns = subspaces.new_columns(columns, subspaces.identity(columns.nrows()))
    other_images = subspaces.new_columns(images, subspaces.identity(images.nrows()))
    rows, other_rows = subspaces.cut_rows(
        subspaces.beside(images, other_images).inv(), [index * width, other_images.ncols()]
    )
    if index and other_columns.ncols():
        e, a = pencil.e * other_columns, pencil.a * other_columns
        rows += _row_correction(rows * e, rows * a, other_rows * e, other_rows * a, width) * other_rows
        last = subspaces.rows_at(rows, range((index - 1) * width, index * width))
        other_columns -= columns * subspaces.stacked(rows * e, last * a)
    return pencil.inner(rows, columns), pencil.inner(other_rows, other_columns)


def _row_correction(d_e: fmpq_mat, d_a: fmpq_mat, e: fmpq_mat, a: fmpq_mat, width: int) -> fmpq_mat:
    """Y with Y[n + 1]*e - Y[n]*a = d_a[n] - d_e[n + 1]. It exists since x*e - a has no shorter chain than L."""
    index = d_e.nrows() // width
    if index == 1:
        return fmpq_mat(width, e.nrows())
    zero = e * 0
    system = subspaces.stacked(
        *(
            subspaces.beside(*(-a if r == c else e if r == c + 1 else zero for c in range(index - 1)))
            for r in range(index)
        )
    )
    bands = zip(subspaces.cut_rows(d_e, [width] * index), subspaces.cut_rows(d_a, [width] * index), strict=True)
    target = subspaces.beside(*(upper[1] - lower[0] for upper, lower in pairwise(bands)))
    found = subspaces.solution(system.transpose(), target.transpose())
    return subspaces.beside(*subspaces.cut_rows(found, [e.nrows()] * index)).transpose()
