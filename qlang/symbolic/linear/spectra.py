"""Eigenvalues, singular values and Jordan chains by whichever method suits the entries, and similarity."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.linear.determinants import characteristic_of, complex_adjoint
from qlang.symbolic.linear.eigenspaces import Column, Eigenspace, eigenspaces
from qlang.symbolic.linear.entries import (
    by_components,
    from_columns,
    has_floats,
    has_quaternions,
    is_numerical,
    is_over_quaternions,
    like_input,
    rationalized,
    require_scalars,
    same_value,
)
from qlang.symbolic.linear.sylvester import from_coordinates, sylvester_map
from qlang.terms import arithmetic
from qlang.terms.arithmetic import elimination, matrices
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.convert import univariate
from qlang.terms.monomials import terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import to_decimal
from qlang.terms.numeric import floats
from qlang.terms.values import Symbol, Value


def range_points(session: Session, a: Matrix, n: int, boundary: bool, over: Value) -> tuple[List, Value]:
    """n points of the numerical range, on its boundary or spread over it, and the unit vectors that give them."""
    from qlang.symbolic.linear import floating

    quaternions = is_over_quaternions(over, a)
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


def eigenvalues_of(session: Session, a: Matrix, over_quaternions: bool = False) -> list[Value]:
    """The eigenvalues with repetitions. Over the quaternions they are the right eigenvalues."""
    if is_numerical(a) and (has_quaternions(a) or not over_quaternions):
        from qlang.symbolic.linear import float_eigenvalues

        return float_eigenvalues.eigenvalues(session, a)
    if over_quaternions or has_quaternions(a):
        from qlang.symbolic.linear import quaternion_spectra

        return [like_input(session, a, value) for value in quaternion_spectra.eigenvalues(session, rationalized(a))]
    spaces = eigenspaces(session, rationalized(a))
    return [like_input(session, a, v) for space in spaces for v in space.values for _ in range(space.multiplicity)]


def jordan_chains(session: Session, a: Matrix, over_quaternions: bool = False) -> list[tuple[Value, list[Column]]]:
    """Each Jordan block's eigenvalue and basis, from the eigenvector on. Floats count as fractions."""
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
    """Whether two exact square Matrices of one size have the same Jordan blocks."""
    if over_quaternions:
        from qlang.algebra.matrices.similarity import are_similar
        from qlang.symbolic.linear.quaternion_spectra import constant_matrix

        if (left := constant_matrix(a)) is not None and (right := constant_matrix(b)) is not None:
            return are_similar(left, right)
        a, b = complex_adjoint(a), complex_adjoint(b)
    x = Symbol("x")
    if not same_value(characteristic_of(a, x), characteristic_of(b, x)):
        return False
    # A's eigenvalues serve for both, since B's may be written in other radicals, such as sqrt(w^2) and -sqrt(w^2).
    is_rational = matrices.rational_matrix(b) is not None
    for space in eigenspaces(session, a):
        if space.multiplicity > 1:
            twins = (
                [replace(space, matrix=b)]
                if is_rational
                else [Eigenspace(b, [v], space.multiplicity, v) for v in space.values]
            )
            if any(list(map(len, twin.kernels)) != list(map(len, space.kernels)) for twin in twins):
                return False
    return True


def similarity_matrix(a: Matrix, b: Matrix, over_quaternions: bool) -> Matrix:
    """An invertible solution of C . A = B . C. Almost every solution is one, and it needs no eigenvalue."""
    import random

    from qlang.algebra.matrices.similarity import similarity_transform
    from qlang.symbolic.linear.quaternion_spectra import constant_matrix

    first, second = constant_matrix(a), constant_matrix(b)
    if over_quaternions and first and second and (found := similarity_transform(second, first)):
        return a.with_data(univariate.from_polynomial(entry, None) for row in found.rows for entry in row)
    system = sylvester_map(b, a, over_quaternions, negated=True)
    solutions, size = from_columns(elimination.null_space(system), system.column_count), a.row_count
    samples = random.Random(0)
    for bound in range(1, 200):
        weights = Vector(samples.randint(0, bound) for _ in range(solutions.column_count))
        candidate = from_coordinates(a, matrices.product(solutions, weights).data, over_quaternions)
        if len(elimination.reduce_rows(candidate.rows, size)) == size:
            return candidate
    raise UnsupportedError("cannot find the transforming Matrix")


def eigenvector_groups(session: Session, a: Matrix, over_quaternions: bool) -> list[tuple[Value, int, list[Column]]]:
    """Each eigenvalue with its multiplicity and a basis of its eigenvectors."""
    if is_numerical(a) and (has_quaternions(a) or not over_quaternions):
        from qlang.symbolic.linear import float_eigenvalues

        return float_eigenvalues.eigenvector_groups(session, a)
    groups = []
    if over_quaternions:
        chains = jordan_chains(session, a, over_quaternions)
        for value in dict.fromkeys(value for value, _ in chains):
            own = [chain for other, chain in chains if other == value]
            groups.append((value, sum(map(len, own)), [chain[0] for chain in own]))
    else:
        for space in eigenspaces(session, rationalized(a)):
            groups += [(x, space.multiplicity, [space.at(x, v) for v in space.eigenvectors]) for x in space.values]
    rounded = partial(like_input, session, a)
    return [(rounded(value), count, [rounded(Vector(v)).data for v in vectors]) for value, count, vectors in groups]


def minimal_polynomial_of(a: Matrix, x: Value, over_quaternions: bool) -> Value:
    """For an exact square Matrix. Over the quaternions the coefficients are real."""
    from qlang.symbolic.linear.quaternion_spectra import rational_blocks

    if (flint := (rational_blocks if over_quaternions else matrices.rational_matrix)(a)) is not None:
        return univariate.from_polynomial(QuaternionPolynomial(flint.minpoly()), x)
    a = complex_adjoint(a) if over_quaternions else a
    powers = [Matrix.identity(a.row_count)]
    while not (relations := elimination.null_space(from_columns([power.data for power in powers], len(a.data)))):
        powers.append(matrices.matrix_product(powers[-1], a))
    return arithmetic.add_all([arithmetic.multiply(c, arithmetic.power(x, n)) for n, c in enumerate(relations[0])])


def is_all_floats(a: Matrix) -> bool:
    """Whether every entry is a float number. It reads the entries for the algorithms, which saves a slow pass."""
    if not has_floats(a):
        return False
    from qlang.symbolic.linear import floating

    return floating.read_floats(a) is not None


def singular_values_of(session: Session, a: Matrix, conjugate: bool = True) -> list[Value]:
    """The singular values, largest first if they are constants."""
    if is_all_floats(a) or is_numerical(a):
        from qlang.symbolic.linear import floating

        return floating.singular_values(session, a)
    require_scalars(a)
    quaternions = has_quaternions(a)
    if quaternions and not conjugate:
        raise QlangError("conjugate = false has no meaning for entries with a j or k part")
    a = by_components(a) if quaternions else a
    star = matrices.hermitian_transpose(a, real_names=quaternions) if conjugate else a.transpose()
    gram = matrices.matrix_product(*((a, star) if a.row_count <= a.column_count else (star, a)))
    squares = eigenvalues_of(session, complex_adjoint(gram))[::2] if quaternions else eigenvalues_of(session, gram)
    if all(map(floats.is_constant, squares)):
        squares.sort(key=lambda square: to_decimal(terms_of(floats.try_float(square)).get(1, 0)), reverse=True)
    return [session.call_named("sqrt", square) for square in squares]
