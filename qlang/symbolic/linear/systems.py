"""Linear systems and pseudoinverses. Multipliers act on the left, so entries may be quaternions."""

from __future__ import annotations

from functools import reduce

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import (
    from_columns,
    has_quaternions,
    is_numerical,
    like_input,
    rationalized,
    require_scalars,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.containers import Matrix, Vector
from qlang.terms.monomials import is_quaternion_number
from qlang.terms.values import Indexed, Name, Value, symbol


def scalars_modulo(modulus: Value) -> elimination.Scalars | None:
    """The arithmetic of GF(modulus), or None without a modulus."""
    return None if modulus is None else elimination.Residues(modulus)


def require_conjugation(conjugate: bool, *tables: Matrix | Vector) -> None:
    """Refuses conjugate = false if an entry has a j or k part."""
    if not conjugate and has_quaternions(*tables):
        raise QlangError(
            "conjugate = false needs commuting entries: the transpose does not reverse quaternion products"
        )


def simplified_product(*factors: Matrix) -> Matrix:
    """The product of the Matrices, with the entries in normal form after each step."""
    return reduce(lambda a, b: matrices.product(a, b).map(elimination.simplified), factors)


def pseudoinverse(session: Session, a: Matrix, conjugate: bool = True) -> Value:
    """The Moore-Penrose inverse, also for entries with radicals and complex names."""
    require_conjugation(conjugate, a)
    if is_numerical(a):
        return session.call_named("pinv", a)
    exact = rationalized(a)
    if conjugate and all(map(is_quaternion_number, exact.data)):
        return like_input(session, a, session.call_named("pinv", exact))
    # Radicals and complex names are beyond pinv's rings. With A = C . F of full ranks, the inverse is explicit.
    pivots = elimination.reduce_rows(rows := exact.rows, a.column_count)
    if not pivots:
        return a.transpose().map(lambda _: 0)
    factors = [from_columns([exact.columns[n] for n in pivots], a.row_count)]
    factors += [Matrix(rows[: len(pivots)])] * (len(pivots) < a.column_count)
    if len(pivots) == a.row_count:
        factors = [exact]
    result = []
    for factor in reversed(factors):
        star = factor.transpose()
        if conjugate:
            star = star.map(lambda entry: components.conjugate(entry, has_quaternions(a)))
        if factor.row_count == factor.column_count:
            result.append(elimination.inverse(factor))
        elif factor.row_count > factor.column_count:
            result += [elimination.inverse(simplified_product(star, factor)), star]
        else:
            result += [star, elimination.inverse(simplified_product(factor, star))]
    return like_input(session, a, simplified_product(*result))


def split_system(a: Matrix, b: Matrix | Vector | None) -> tuple[Matrix, Matrix | Vector]:
    """The two sides of a system that may be given as one augmented Matrix."""
    if b is None:
        if not a.column_count:
            raise QlangError("an augmented Matrix needs at least one column")
        return from_columns(a.columns[:-1], a.row_count), Vector(a.columns[-1])
    if b.sizes[0] != a.row_count:
        raise QlangError(f"the right side, a {b.describe()}, does not fit a {a.describe()}")
    return a, Vector(b.data) if isinstance(b, Vector) else b


def solution_of(
    session: Session,
    a: Matrix,
    b: Matrix | Vector | None,
    free: Name | None = None,
    modulus: Value = None,
    quaternions: bool = False,
) -> Value:
    """All X with A . X = B, in free parameters. An error if there is none. Without B, the Matrix is augmented."""
    if (solution := try_solve(session, *split_system(a, b), free, modulus, quaternions)) is None:
        rounded = " to the working precision" if is_numerical(a) else ""
        raise QlangError(f"inconsistent system{rounded}", hint="LeastSquares gives the nearest thing to a solution")
    return solution if modulus is None else session.call_named("modp", solution, modulus)


def try_solve(
    session: Session, a: Matrix, b: Matrix | Vector, free: Value, modulus: Value, quaternions: bool = False
) -> Matrix | Vector | None:
    """The general solution of A . X = B, or None. Free unknowns are quaternions if asked, or if an entry is one."""
    require_scalars(a, b)
    right, width, quaternions = matrices.as_matrix(b), a.column_count, quaternions or has_quaternions(a, b)
    rows = [p + q for p, q in zip(a.rows, right.rows, strict=True)]
    if modulus is None and is_numerical(Matrix(rows)):
        from qlang.symbolic.linear import float_systems

        if (quick := float_systems.try_solve(a, right)) is not None:
            return Vector(quick.data) if isinstance(b, Vector) else quick
    pivots = elimination.reduce_rows(rows, width + right.column_count, scalars_modulo(modulus))
    if pivots and pivots[-1] >= width:
        return None
    unbound = [n for n in range(width) if n not in pivots]

    def parameter(*index: int) -> Value:
        names = [Indexed(free or symbol("_t"), (*index, n)) for n in range(1, 5)]
        whole = components.quaternion(names) if quaternions else Indexed(free or symbol("_t"), index)
        return session.evaluate(whole)

    columns = []
    for side in range(right.column_count):
        solution = {
            n: parameter(n + 1) if isinstance(b, Vector) else parameter(count, side + 1)
            for count, n in enumerate(unbound, 1)
        }
        for row, pivot in zip(rows, pivots, strict=False):
            moved = [arithmetic.multiply(arithmetic.negate(row[n]), solution[n]) for n in unbound]
            solution[pivot] = arithmetic.add_all([row[width + side], *moved])
        columns.append([solution[n] for n in range(width)])
    return Vector(columns[0]) if isinstance(b, Vector) else from_columns(columns, width)
