"""Bases of subspaces, and orthogonal ones. Columns take their scalars on the right, and rows on the left."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.matrix_commands import command
from qlang.runtime.options import listed, requested_outputs
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import (
    from_columns,
    has_quaternions,
    is_numerical,
    like_input,
    mirrored,
    rationalized,
    require_commuting,
    require_scalars,
)
from qlang.symbolic.linear.gram_schmidt import GramSchmidt
from qlang.symbolic.linear.systems import scalars_modulo
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.containers import Matrix, Vector
from qlang.terms.nonalgebraic import Collection, List, Set
from qlang.terms.values import Value

QUATERNIONS = "computes"


@command("NullSpace(A)", {"NullSpace(<1, j; i, k>)": "{Vector([-j, 1])}"}, everywhere=True, student=True)
def null_space(session: Session, a: Matrix, *, modulus: Value = None) -> Value:
    """A set of columns v with A . v = 0 that is a basis of all of them. For floats it is orthonormal."""
    require_scalars(a)
    if modulus is None and is_numerical(a) and not has_quaternions(a):
        from qlang.symbolic.linear import floating

        return Set(map(Vector, floating.null_space(session, a).columns))
    return Set(map(Vector, elimination.null_space(a, scalars_modulo(modulus))))


@command("RowSpace(A)", {"RowSpace(<2, 4; 1, 2>)": "[Vector[row]([1, 2])]"}, student=True)
def row_space(a: Matrix) -> List:
    """The list of the nonzero rows of the reduced echelon form."""
    require_scalars(a)
    pivots = elimination.reduce_rows(rows := a.rows, a.column_count)
    return List(Vector(row, is_row=True) for row in rows[: len(pivots)])


@command("ColumnSpace(A)", {"ColumnSpace(<j, 1; k, i>)": "[Vector([1, i])]"}, student=True)
def column_space(a: Matrix) -> List:
    """The list of the nonzero columns of the reduced column echelon form."""
    quaternions = has_quaternions(a)
    return List(mirrored(row, quaternions) for row in row_space(mirrored(a, quaternions)).items)


def _vectors_in(value: Value) -> list[Vector]:
    found = list(listed(value))
    if not all(isinstance(item, Vector) and item.describe() == found[0].describe() for item in found):
        raise QlangError("expected Vectors of one length and orientation, but received %1", value)
    require_scalars(*found)
    return found


def _scalars_on_left(vectors: Sequence[Vector]) -> bool:
    return vectors[0].is_row and has_quaternions(*vectors)


def _as_columns(vectors: Sequence[Vector], mirror: bool) -> Matrix:
    columns = from_columns([vector.data for vector in vectors], len(vectors[0].data))
    return columns.map(components.conjugate) if mirror else columns


def _independent(vectors: Sequence[Vector]) -> list[Vector]:
    if not vectors:
        return []
    rows = _as_columns(vectors, _scalars_on_left(vectors)).rows
    return [vectors[n] for n in elimination.reduce_rows(rows, len(vectors))]


@command("Basis(vectors)", {"Basis([<1, 2>, <2, 4>, <0, 1>])": "[Vector([1, 2]), Vector([0, 1])]"}, student=True)
def basis(vectors: Vector | Collection) -> Value:
    """Those of the Vectors that do not depend on earlier ones. A list gives a list, and otherwise it is a set."""
    return (List if type(vectors) is List else Set)(_independent(_vectors_in(vectors)))


def _container(spaces: List) -> type[List] | type[Set]:
    return List if spaces.items and all(type(space) is List for space in spaces.items) else Set


@command("SumBasis([space, ...])", {"SumBasis([[<1, 0>], [<2, 0>]])": "[Vector([1, 0])]"}, student=True)
def sum_basis(spaces: List) -> Value:
    """A basis of the sum of spaces, each given by a Vector or by a list or set of Vectors that span it."""
    return _container(spaces)(_independent(_vectors_in(List(v for space in spaces.items for v in listed(space)))))


@command(
    "IntersectionBasis([space, ...])",
    {"IntersectionBasis([[<1, 0, 0>, <0, 1, 0>], [<1, 1, 0>, <0, 0, 1>]])": "[Vector([1, 1, 0])]"},
    student=True,
)
def intersection_basis(spaces: List) -> Value:
    """A basis of the intersection of spaces, given as for SumBasis."""
    everything = _vectors_in(List(v for space in spaces.items for v in listed(space)))
    bases = [_independent(listed(space)) for space in spaces.items]
    if not bases or not all(bases):
        return _container(spaces)()
    model, mirror = everything[0], _scalars_on_left(everything)
    common = bases[0]
    for other in bases[1:]:
        span = _as_columns(other, mirror)
        relations = elimination.null_space(_as_columns([*common, *other], mirror))
        found = [matrices.product(span, Vector(relation[len(common) :])) for relation in relations]
        common = [model.with_data((v.map(components.conjugate) if mirror else v).data) for v in found]
    return _container(spaces)(common)


@command(
    "GramSchmidt(vectors, normalized)",
    {"GramSchmidt([<1, 1>, <1, 0>])": "[Vector([1, 1]), Vector([1/2, -1/2])]"},
)
def gram_schmidt(session: Session, vectors: Collection, *, normalized: bool = False, conjugate: bool = True) -> Value:
    """Orthogonal Vectors with the same span, in a list or set as given. Dependent ones are dropped."""
    given = _vectors_in(vectors)
    if not given:
        return vectors
    whole = Matrix([vector.data for vector in given])
    if given[0].is_row:
        require_commuting(whole)
    if is_numerical(whole):
        # Dependence to the working precision is lost once floats are exact.
        whole = Matrix([whole.rows[n] for n in elimination.reduce_rows(whole.columns, whole.row_count)])
    process = GramSchmidt(rationalized(whole).rows, conjugate)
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
    process = GramSchmidt(columns, conjugate)
    rank = len(process.columns)
    for unit in Matrix.identity(a.row_count).rows if fullspan else ():
        process.include(unit)
    rows = [
        [arithmetic.multiply(scale, process.inner(u, column)) for column in columns]
        for u, scale in zip(process.columns, process.scales(session), strict=True)
    ]
    factors = {"Q": from_columns(process.normalized(session), a.row_count), "R": Matrix(rows, a.column_count)}
    return tuple(rank if name == "rank" else like_input(session, a, factors[name]) for name in wanted)
