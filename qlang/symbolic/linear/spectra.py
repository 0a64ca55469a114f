"""Eigenvalues and Jordan chains by whichever method suits the entries, and similarity."""

from __future__ import annotations

from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.linear.determinants import complex_adjoint
from qlang.symbolic.linear.eigenspaces import Column, eigenspaces
from qlang.symbolic.linear.entries import (
    from_columns,
    has_quaternions,
    is_numerical,
    like_input,
    rationalized,
    require_scalars,
    same_value,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.convert import univariate
from qlang.terms.nonalgebraic import List
from qlang.terms.values import BASIS, Value


def range_points(session: Session, a: Matrix, n: int, boundary: bool, over: Value) -> tuple[List, Value]:
    """n points of the numerical range, on its boundary or spread over it, and the unit vectors that give them."""
    from qlang.symbolic.linear import floating

    quaternions = (over is not None and bool(choice("over", over, ["quaternions"]))) or has_quaternions(a)
    if not require_square(a):
        raise QlangError("a Matrix with no entries has no numerical range")
    check_size("entries", n * a.row_count)
    points, vectors = floating.numerical_range(session, a, n, boundary, quaternions)
    return List(points.data), vectors


def standard_problem(a: Matrix, c: Matrix | None) -> Matrix:
    """A . v = x*C . v as an ordinary eigenproblem."""
    require_scalars(a)
    require_square(a)
    if c is None:
        return a
    require_scalars(c)
    if c.sizes != a.sizes:
        raise QlangError(f"the two Matrices must have one size, but are a {a.describe()} and a {c.describe()}")
    if len(elimination.reduce_rows(c.rows, c.column_count)) < c.row_count:
        raise not_implemented("the generalized eigenproblem with a singular second Matrix")
    return matrices.matrix_product(elimination.inverse(c), a)


def is_over_quaternions(over: Value, *given: Matrix | None) -> bool:
    forced = over is not None and bool(choice("over", over, ["quaternions"]))
    return forced or has_quaternions(*(a for a in given if a is not None))


def eigenvalues_of(session: Session, a: Matrix, over_quaternions: bool = False) -> list[Value]:
    if is_numerical(a) and (has_quaternions(a) or not over_quaternions):
        from qlang.symbolic.linear import float_eigenvalues

        return float_eigenvalues.eigenvalues(session, a)
    if over_quaternions or has_quaternions(a):
        from qlang.symbolic.linear import quaternion_spectra

        return [like_input(session, a, value) for value in quaternion_spectra.eigenvalues(session, rationalized(a))]
    spaces = eigenspaces(session, rationalized(a))
    return [like_input(session, a, v) for space in spaces for v in space.values for _ in range(space.multiplicity)]


def jordan_chains(session: Session, a: Matrix, over_quaternions: bool = False) -> list[tuple[Value, list[Column]]]:
    require_scalars(a)
    require_square(a)
    if over_quaternions:
        from qlang.symbolic.linear import quaternion_spectra

        return quaternion_spectra.jordan_chains(session, rationalized(a))
    chains = []
    for space in eigenspaces(session, rationalized(a)):
        generic = space.chains()
        chains += [(value, [space.at(value, v) for v in chain]) for value in space.values for chain in generic]
    return chains


def are_similar(session: Session, a: Matrix, b: Matrix, over_quaternions: bool) -> bool:
    if over_quaternions:
        from qlang.algebra.matrices.similarity import are_similar
        from qlang.symbolic.linear.quaternion_spectra import constant_matrix

        if (left := constant_matrix(a)) is not None and (right := constant_matrix(b)) is not None:
            return are_similar(left, right)
        a, b = complex_adjoint(a), complex_adjoint(b)
    first, unused = jordan_chains(session, a), jordan_chains(session, b)
    for value, chain in first:
        if twin := next((item for item in unused if len(item[1]) == len(chain) and same_value(item[0], value)), None):
            unused.remove(twin)
    return not unused


def _coordinates(a: Matrix, over_quaternions: bool) -> list[Value]:
    """The entries, or their real components."""
    return [part for entry in a.data for part in components.components(entry)] if over_quaternions else a.data


def transformation(a: Matrix, b: Matrix, over_quaternions: bool) -> Matrix:
    """An invertible solution of C . A = B . C. Almost every solution is one, and it needs no eigenvalue."""
    import random

    from qlang.algebra.matrices.similarity import similarity_transform
    from qlang.symbolic.linear.quaternion_spectra import constant_matrix

    first, second = constant_matrix(a), constant_matrix(b)
    if over_quaternions and first and second and (found := similarity_transform(second, first)):
        return a.with_data(univariate.from_polynomial(entry, None) for row in found.rows for entry in row)
    size, left, right = a.row_count, a.rows, b.rows
    cells = [(r, c) for r in range(size) for c in range(size)]
    units = BASIS if over_quaternions else BASIS[:1]

    def residual(p: int, q: int, unit: Value) -> Matrix:
        """For the C whose only entry is this unit."""
        return a.with_data(
            arithmetic.subtract(
                arithmetic.multiply(unit, left[q][c]) if p == r else 0,
                arithmetic.multiply(right[r][p], unit) if q == c else 0,
            )
            for r, c in cells
        )

    images = [_coordinates(residual(p, q, unit), over_quaternions) for p, q in cells for unit in units]
    solutions = from_columns(elimination.null_space(from_columns(images, len(images))), len(images))
    samples = random.Random(0)
    for bound in range(1, 200):
        weights = Vector(samples.randint(0, bound) for _ in range(solutions.column_count))
        parts, step = matrices.product(solutions, weights).data, len(units)
        candidate = a.with_data(components.quaternion(parts[n : n + step]) for n in range(0, len(parts), step))
        if len(elimination.reduce_rows(candidate.rows, size)) == size:
            return candidate
    raise UnsupportedError("cannot find the transforming Matrix")
