"""Hermite and Popov forms of any shape and rank, from a nonsingular block of the matrix.

In the block's columns, the other rows and the unit rows generate the quotient by the block. With the other rows
ordered lowest, a relation led by one of them is a row of the kernel, and a relation led by a unit row is a row of the
form. Division by the block completes each relation to a row of the transform, which is unimodular by construction.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz_mat, fmpz_poly

from qlang.algebra.euclidean.fast_forms.adjugate import cyclic_hermite
from qlang.algebra.euclidean.fast_forms.coordinates import (
    Row,
    UnluckyError,
    component_rows,
    independent_columns,
    over_one_denominator,
    part_count,
    product,
    ring_matrix,
    row_products,
)
from qlang.algebra.euclidean.fast_forms.quotient import Quotient
from qlang.algebra.euclidean.fast_forms.relations import Staircase
from qlang.algebra.euclidean.hermite import is_row_hermite
from qlang.algebra.euclidean.popov import is_row_popov, polynomial_ring, row_pivot, row_popov
from qlang.algebra.euclidean.row_operations import Reduction
from qlang.algebra.real.representation import expansion
from qlang.algebra.rings.matrix import RingMatrix


class Probe(NamedTuple):
    """A prime and a value of x, at which ranks are guessed."""

    prime: int
    point: int


class Block(NamedTuple):
    """The positions of the rows and the columns of a nonsingular submatrix."""

    rows: list[int]
    columns: list[int]


class Basis(NamedTuple):
    """A square form in the block's columns, and a function that computes its transform, with the kernel's rows last."""

    form: RingMatrix[Any]
    transform: Callable[[], RingMatrix[Any]]


def hermite(matrix: RingMatrix[Any], transform: bool, probe: Probe) -> Reduction[Any]:
    """The row Hermite form H, and on request U with H = U*A. Raises UnluckyError if the probe gave a wrong rank."""
    block = first_block(matrix, probe)
    transformed = transform or len(block.columns) < matrix.shape[1]
    popov_block = independent_popov(matrix.submatrix(*block), transformed)
    basis = RowModule(matrix, block, popov_block, probe.prime).hermite_basis()
    found = _completed(matrix, block, basis, transformed)
    if not is_row_hermite(found.form):
        raise UnluckyError
    return found if transform else Reduction(found.form, None)


def popov(matrix: RingMatrix[Any], transform: bool, probe: Probe) -> Reduction[Any]:
    """The row Popov form P, and on request U with P = U*A. Raises UnluckyError if the probe gave a wrong rank."""
    ring, (height, width) = polynomial_ring(matrix.ring), matrix.shape
    rows = first_block(matrix, probe).rows
    if len(rows) == height:
        return independent_popov(matrix, transform)
    transformed = transform or len(rows) < width
    # Rows that span the same space over the rational functions have their Popov pivots in the same columns.
    form, left = independent_popov(matrix.submatrix(rows, range(width)), transformed)
    block = Block(rows, sorted(row_pivot(ring, row)[1] for row in form.rows))
    popov_block = Reduction(form.submatrix(range(len(rows)), block.columns), left)
    form, left = _completed(
        matrix, block, RowModule(matrix, block, popov_block, probe.prime).popov_basis(), transformed
    )
    order = [*sorted(range(len(rows)), key=lambda n: row_pivot(ring, form.rows[n])), *range(len(rows), height)]
    form = form.submatrix(order, range(width))
    if not is_row_popov(form):
        raise UnluckyError
    return Reduction(form, left.submatrix(order, range(height)) if transform and left is not None else None)


def first_block(matrix: RingMatrix[Any], probe: Probe) -> Block:
    """The first independent rows and columns at the probe. They are surely independent, but others may be missed."""
    parts = part_count(matrix.ring)
    rows = ([entry(probe.point) for entry in over_one_denominator(row)[0]] for row in component_rows(matrix))
    values = fmpz_mat(expansion(rows, parts))
    block = Block(*(independent_columns(side, parts, probe.prime) for side in (values.transpose(), values)))
    if not block.rows:
        raise UnluckyError
    return block


def independent_popov(matrix: RingMatrix[Any], transform: bool) -> Reduction[Any]:
    """The row Popov form. If the top coefficients of the rows are independent, a constant matrix leads to it."""
    ring, (height, width), parts = matrix.ring, matrix.shape, part_count(matrix.ring)
    rows, scales = zip(*map(over_one_denominator, component_rows(matrix)), strict=True)
    degree = max(entry.degree() for row in rows for entry in row)
    size, columns = height * parts, width * parts
    # The powers of x side by side, from the lowest.
    layers = expansion(([entry[power] for power in range(degree + 1) for entry in row] for row in rows), parts)
    # Pivots are the last entries of highest degree, so the columns are reversed.
    leading = [[*row[: -columns - 1 : -1], *[0] * n, 1, *[0] * (size - n - 1)] for n, row in enumerate(layers)]
    echelon, denominator, _ = fmpz_mat(leading).rref()
    if not any(echelon[size - 1, n] for n in range(columns)):
        return row_popov(matrix, transform)
    left = [[echelon[n, columns + m] for m in range(size)] for n in range(size - 1, -1, -parts)]
    found = (fmpz_mat(left) * fmpz_mat(layers)).tolist()
    form = [[fmpq_poly(fmpz_poly(row[n::columns]), denominator) for n in range(columns)] for row in found]
    if not transform:
        return Reduction(ring_matrix(ring, form, width), None)
    scaled = [[fmpq_poly(number * scales[n // parts], denominator) for n, number in enumerate(row)] for row in left]
    return Reduction(ring_matrix(ring, form, width), ring_matrix(ring, scaled, height))


class RowModule:
    """The span of the matrix's rows in the block's columns.

    `popov_block` is the block's Popov form. It must come with its transform if any transform is to be computed.
    """

    def __init__(self, matrix: RingMatrix[Any], block: Block, popov_block: Reduction[Any], prime: int) -> None:
        self._ring, self._parts = polynomial_ring(matrix.ring), part_count(matrix.ring)
        self._block, self._size, self._prime = block, len(block.rows), prime
        self._block_rows = component_rows(matrix.submatrix(*block))
        self._others = [n for n in range(matrix.shape[0]) if n not in block.rows]
        self._other_rows = component_rows(matrix.submatrix(self._others, block.columns))
        (form, left), places = popov_block, range(self._size)
        order = sorted(places, key=lambda n: row_pivot(self._ring, form.rows[n])[1])
        self._quotient = Quotient(component_rows(form.submatrix(order, places)), self._parts)
        self._to_popov = None if left is None else component_rows(left.submatrix(order, places))

    def popov_basis(self) -> Basis:
        """The Popov form, with its rows ordered so that the pivots are on the diagonal."""
        return self._basis(self._units(), [range(self._size)])

    def hermite_basis(self, units: RingMatrix[Any] | None = None) -> Basis:
        """The Hermite form in the coordinates of the rows of `units`, a unimodular matrix."""
        if units is None and self._parts == 1 and not self._others and (rows := cyclic_hermite(self._block_rows)):
            form = ring_matrix(self._ring, rows, self._size)
            return Basis(form, lambda: self._transform(rows, rows))
        blocks = [[n] for n in reversed(range(self._size))]
        return self._basis(self._units() if units is None else component_rows(units), blocks)

    def _units(self) -> list[Row]:
        return component_rows(RingMatrix.identity(self._ring, self._size))

    def _basis(self, units: list[Row], blocks: Sequence[Sequence[int]]) -> Basis:
        generators, size = units + self._other_rows, self._size
        staircase = Staircase(self._quotient, generators, [range(size, len(generators)), *blocks], self._prime)
        relations = cache(staircase.relations)
        # If the other rows span the quotient modulo a prime, they span it, and the form needs no solving.
        rows = relations()[:size] if any(staircase.lengths[:size]) else self._units()
        form = ring_matrix(self._ring, [row[: size * self._parts] for row in rows], size)
        return Basis(form, lambda: self._transform(relations(), row_products(relations(), generators, self._parts)))

    def _transform(self, relations: list[Row], multiples: list[Row]) -> RingMatrix[Any]:
        """`multiples` are the relations applied to the generators, which makes them multiples of the block."""
        assert self._to_popov is not None
        parts, size, height = self._parts, self._size, len(relations)
        on_block = row_products(self._quotient.quotients(multiples), self._to_popov, parts)
        rows = [
            [*row, *(-a for a in relation[size * parts :])] for row, relation in zip(on_block, relations, strict=True)
        ]
        rows[size:] = [[-a for a in row] for row in rows[size:]]
        places = [*self._block.rows, *self._others]
        return ring_matrix(self._ring, rows, height).submatrix(range(height), list(map(places.index, range(height))))


def _completed(matrix: RingMatrix[Any], block: Block, basis: Basis, transformed: bool) -> Reduction[Any]:
    """Fill in the columns outside the block. That the kernel's rows vanish there too proves the rank."""
    (height, width), rank = matrix.shape, len(block.rows)
    form = RingMatrix.diagonal(matrix.ring, [], matrix.shape).with_submatrix(range(rank), block.columns, basis.form)
    if not transformed:
        return Reduction(form, None)
    left = basis.transform()
    if outside := [n for n in range(width) if n not in block.columns]:
        form = form.with_submatrix(range(height), outside, product(left, matrix.submatrix(range(height), outside)))
    if any(map(any, form.rows[rank:])):
        raise UnluckyError
    return Reduction(form, left)
