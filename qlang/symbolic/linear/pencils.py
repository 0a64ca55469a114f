"""Pencils into the algebra layer, and their Kronecker forms back."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.algebra.matrices.jordan import Chain
from qlang.algebra.matrices.kronecker import Part, Structure, kronecker_structure
from qlang.algebra.real import representation
from qlang.algebra.rings.quaternion import Quaternion
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import COMPLEX_POLYNOMIALS, RATIONAL_POLYNOMIALS
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.linear.eigenspaces import Column
from qlang.symbolic.linear.entries import block_diagonal, from_columns, jordan_block, same_value
from qlang.symbolic.linear.quaternion_spectra import eigenvalue_term, vectors_at
from qlang.symbolic.rings.elements import Rings, entry_names
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms import arithmetic
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import Matrix
from qlang.terms.convert import univariate
from qlang.terms.values import Value

# A diagonal block, its rows of U and its columns of V.
_Block = tuple[Matrix, list[Column], list[Column]]


def pencil_structure(p: Matrix, x: Value, over: Value = None) -> tuple[Structure, Value]:
    """Over the smallest of Q, Q(i) and H that holds the coefficients. The variable is returned too."""
    given = smallest_ring(p, Rings.RATIONAL | Rings.COMPLEX | Rings.QUATERNION, x, over)
    width = 1 if given.ring is RATIONAL_POLYNOMIALS else 2 if given.ring is COMPLEX_POLYNOMIALS else 4
    entries = list(map(QuaternionPolynomial, given.entries)) if width == 1 else given.entries
    for position, entry in enumerate(entries):
        if entry.degree() > 1:
            place = entry_names(p)(position)
            raise QlangError(
                f"expected a pencil, whose entries have degree at most 1, but {place} is %1", p.data[position]
            )
    constant, slope = (
        representation.represented(p.with_data(entry.coefficient(n) for entry in entries).rows, p.column_count, width)
        for n in (0, 1)
    )
    return kronecker_structure(slope, -constant, width), given.variable


def kronecker_form(p: Matrix, x: Value, over: Value) -> tuple[Matrix, Matrix, Matrix]:
    """K, U and V with K = U . P . V, which is checked."""
    structure, x = pencil_structure(p, x, over)
    found = [
        _jordan_block(item, x) if isinstance(item, Chain) else _rational_block(item, x, structure.width)
        for item in (*structure.right, *structure.left, *structure.infinite, *structure.finite_blocks())
    ]
    form = block_diagonal([block for block, _, _ in found])
    u = Matrix([row for _, rows, _ in found for row in rows], p.row_count)
    v = from_columns([column for _, _, columns in found for column in columns], p.column_count)
    product = matrices.matrix_product(matrices.matrix_product(u, p), v)
    if form.sizes != p.sizes or not all(map(same_value, product.data, form.data)):
        raise UnsupportedError("cannot confirm that U . P . V is the Kronecker form that was found")
    return form, u, v


def _terms(vectors: Sequence[Sequence[Quaternion]]) -> list[Column]:
    return [[univariate.from_polynomial(QuaternionPolynomial.of(q), None) for q in vector] for vector in vectors]


def _rational_block(part: Part, x: Value, width: int) -> _Block:
    e, a = representation.rows_of(part.e, width), representation.rows_of(part.a, width)
    variable = QuaternionPolynomial([0, 1])
    rows = [
        [univariate.from_polynomial(variable * slope - constant, x) for slope, constant in zip(*pair, strict=True)]
        for pair in zip(e, a, strict=True)
    ]
    block = Matrix(rows, part.e.ncols() // width)
    return block, _terms(representation.rows_of(part.u, width)), _terms(representation.columns_of(part.v, width))


def _jordan_block(chain: Chain, x: Value) -> _Block:
    value = eigenvalue_term(chain.eigenvalue)
    block = jordan_block(arithmetic.subtract(value, x), len(chain.columns)).map(arithmetic.negate)
    return block, vectors_at(value, chain.rows, on_left=True), vectors_at(value, chain.columns)
