"""The Cholesky and orthogonal factorisations."""

from __future__ import annotations

from qlang.builtins.linear_algebra.spaces import vectors_in
from qlang.runtime.matrix_commands import command
from qlang.runtime.options import requested_outputs
from qlang.runtime.session import Session
from qlang.symbolic.linear.decompositions import Orthogonal
from qlang.symbolic.linear.entries import (
    from_columns,
    is_numerical,
    like_input,
    rationalized,
    require_commuting,
    require_scalars,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import elimination
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import Collection
from qlang.terms.values import Value


@command(
    "GramSchmidt(vectors, normalized)",
    {"GramSchmidt([<1, 1>, <1, 0>])": "[Vector([1, 1]), Vector([1/2, -1/2])]"},
)
def gram_schmidt(session: Session, vectors: Collection, *, normalized: bool = False, conjugate: bool = True) -> Value:
    """Orthogonal Vectors with the same span, in a list or set as given. Dependent ones are dropped."""
    given = vectors_in(vectors)
    if not given:
        return vectors
    whole = Matrix([vector.data for vector in given])
    if given[0].is_row:
        require_commuting(whole)
    if is_numerical(whole):
        # Dependence to the working precision is lost once floats are exact.
        whole = Matrix([whole.rows[n] for n in elimination.reduce_rows(whole.columns, whole.row_count)])
    process = Orthogonal(rationalized(whole).rows, conjugate)
    lines = process.normalized(session) if normalized else process.columns
    return vectors.with_children([like_input(session, whole, given[0].with_data(line)) for line in lines])


@command(
    "QRDecomposition(A, fullspan, output = ['Q', 'R'])",
    {"QRDecomposition(<3, 0; 4, 5>)": "Matrix([[3/5, -4/5], [4/5, 3/5]]), Matrix([[5, 4], [0, 3]])"},
    everywhere=True,
    student=True,
)
def qr_decomposition(
    session: Session, a: Matrix, *, fullspan: bool = False, output: Value = None, conjugate: bool = True
) -> Value:
    """Q, R with A = Q . R, orthonormal columns in Q, and R upper triangular. A further output is rank.

    For exact entries Q has as many columns as the rank. With fullspan it is square. For floats the diagonal of R
    is real and not negative.
    """
    require_scalars(a)
    wanted = requested_outputs(output, ["Q", "R", "rank"], ["Q", "R"])
    if is_numerical(a):
        from qlang.symbolic.linear import floating

        q, r = floating.qr(session, a, fullspan)
        return tuple(floating.rank(session, a) if name == "rank" else q if name == "Q" else r for name in wanted)
    columns = rationalized(a).columns
    process = Orthogonal(columns, conjugate)
    rank = len(process.columns)
    for unit in Matrix.identity(a.row_count).rows if fullspan else ():
        process.include(unit)
    rows = [
        [arithmetic.multiply(scale, process.inner(u, column)) for column in columns]
        for u, scale in zip(process.columns, process.scales(session), strict=True)
    ]
    factors = {"Q": from_columns(process.normalized(session), a.row_count), "R": Matrix(rows, a.column_count)}
    return tuple(rank if name == "rank" else like_input(session, a, factors[name]) for name in wanted)
