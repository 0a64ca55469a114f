"""Exact right eigenvalues and Jordan chains of a quaternion Matrix: A . v = v*x, with Im(x) >= 0."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb_mat, acb_poly, fmpq_mat

from qlang.algebra.matrices import jordan
from qlang.algebra.matrices.cyclic_subspaces import characteristic_factors
from qlang.algebra.real import representation
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS
from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.symbolic.linear.determinants import complex_adjoint
from qlang.symbolic.linear.eigenspaces import Column, Eigenspace, eigenspaces, is_triangular
from qlang.symbolic.linear.entries import block_diagonal, diagonal_of, from_columns, jordan_block, same_value
from qlang.symbolic.linear.real_radicals import ASSUME_HINT, RealRadicals
from qlang.symbolic.numerics.parameter_samples import Point, enclose_at, enclose_matrix_at, holds_at_samples, may_vanish
from qlang.symbolic.rings.algebraic_terms import algebraic_term
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, expansion
from qlang.terms.containers import Matrix
from qlang.terms.convert import univariate
from qlang.terms.numeric import floats
from qlang.terms.values import BASIS, I, Value


def constant_matrix(a: Matrix) -> RingMatrix[QuaternionPolynomial] | None:
    """The Matrix over H[x]. None unless the entries are rational quaternions."""
    entries = univariate.PolynomialReader().read_all(a.data)
    if entries is None or any(entry.degree() > 0 for entry in entries):
        return None
    return RingMatrix(QUATERNION_POLYNOMIALS, a.with_data(entries).rows, a.column_count)


def rational_blocks(a: Matrix) -> fmpq_mat | None:
    """The real representation. None unless the entries are rational quaternions."""
    if (matrix := constant_matrix(a)) is None:
        return None
    return representation.represented(
        [[entry.coefficient(0) for entry in row] for row in matrix.rows], a.column_count, 4
    )


def eigenvalue_term(eigenvalue: jordan.Eigenvalue) -> Value:
    """The exact eigenvalue as a complex term."""
    upper = algebraic_term(eigenvalue.upper)
    return expansion.multiply_out(components.conjugate(upper) if eigenvalue.side < 0 else upper)


def vectors_at(value: Value, vectors: Sequence[Sequence[QuaternionPolynomial]], on_left: bool = False) -> list[Column]:
    """The entries at the value, whose powers go to the right of the coefficients unless they are `on_left`."""
    powers: list[Value] = [1]
    for _ in range(max((p.degree() for vector in vectors for p in vector), default=0)):
        powers.append(expansion.multiply_out(arithmetic.multiply(powers[-1], value)))

    def term(p: QuaternionPolynomial, n: int) -> Value:
        factors = [univariate.from_polynomial(QuaternionPolynomial.of(p.coefficient(n)), None), powers[n]]
        return expansion.multiply_out(arithmetic.multiply_all(factors[::-1] if on_left else factors))

    return [[arithmetic.add_all([term(p, n) for n in range(p.degree() + 1)]) for p in vector] for vector in vectors]


def eigenvalues(session: Session, a: Matrix) -> list[Value]:
    """With repetitions, for a square Matrix without floats."""
    if (exact := rational_blocks(a)) is not None:
        return [value for root, count in jordan.right_eigenvalues(exact) for value in [eigenvalue_term(root)] * count]
    if is_triangular(a):
        values = [_complex_member(session, entry) for entry in diagonal_of(a)]
    else:
        values = [found.value for found in _classes(session, a) for _ in range(found.multiplicity)]
    _require_spectrum(a, values)
    return values


def _complex_member(session: Session, q: Value) -> Value:
    radius = session.call_named("sqrt", components.squared_norm(components.vector_part(q)))
    return arithmetic.add(components.components(q)[0], arithmetic.multiply(radius, I))


class _Class(NamedTuple):
    """A class of right eigenvalues, by its member `value` with Im >= 0, and how often it occurs."""

    value: Value
    multiplicity: int
    # The complex adjoint's eigenspace of either the value or its conjugate, and the eigenvalue that it has.
    space: Eigenspace
    root: Value
    # 1 where the root is the value, and j where it is the conjugate.
    turn: Value = 1


def _classes(session: Session, a: Matrix) -> list[_Class]:
    """The complex adjoint has each real eigenvalue twice, and each other one with its conjugate."""
    adjoint, radicals = complex_adjoint(a), RealRadicals(session, a.data)
    found: list[_Class] = []
    for space, root in [(shared, root) for shared in eigenspaces(session, adjoint) for root in shared.values]:
        real, imaginary = radicals.parts(root)
        if not floats.is_constant(root):
            root = components.quaternion([real, imaginary])
            space = Eigenspace(adjoint, [root], space.multiplicity, root)
        if imaginary == 0:
            found.append(_Class(root, space.multiplicity // 2, space, root))
        elif (sign := radicals.sign(imaginary)) == 1:
            found.append(_Class(root, space.multiplicity, space, root))
        elif sign is None and not any(same_value(components.conjugate(root), known.root) for known in found):
            size = session.call_named("sqrt", arithmetic.power(imaginary, 2))
            half = arithmetic.divide(imaginary, arithmetic.scale(2, size))
            turn = components.quaternion(
                [arithmetic.add(arithmetic.HALF, half), 0, arithmetic.subtract(arithmetic.HALF, half)]
            )
            found.append(_Class(components.quaternion([real, size]), space.multiplicity, space, root, turn))
    return found


def jordan_chains(session: Session, a: Matrix) -> list[tuple[Value, list[Column]]]:
    """Each block's eigenvalue and basis, from the eigenvector on."""
    if (exact := rational_blocks(a)) is not None:
        chains = [chain for p, _ in characteristic_factors(exact) for chain in jordan.jordan_chains(exact, p, 4)]
        return [(value := eigenvalue_term(chain.eigenvalue), vectors_at(value, chain.columns)) for chain in chains]
    classes = _classes(session, a)
    _require_spectrum(a, [item.value for item in classes for _ in range(item.multiplicity)])
    found = []
    for value, count, space, root, turn in classes:
        bases = [[_quaternion_column(space.at(root, v), turn) for v in chain] for chain in space.chains()]
        if count < space.multiplicity:
            # The adjoint has each block twice. Chains are independent if their eigenvectors are.
            heads = from_columns([basis[0] for basis in bases], a.row_count)
            bases = [bases[n] for n in elimination.reduce_rows(heads.rows, len(bases))]
        found += [(value, basis) for basis in bases]
    _require_jordan_basis(a, found)
    return found


def unverified_error(what: str) -> UnsupportedError:
    """For a formula that fails at some values of the parameters."""
    message = f"cannot find {what} for all values of the names: cannot decide which eigenvalues are real or complex"
    return UnsupportedError(message, hint=ASSUME_HINT)


def _require_spectrum(a: Matrix, values: list[Value]) -> None:
    """The values and their conjugates must be the roots of the complex adjoint's characteristic polynomial."""

    def is_spectrum(point: Point) -> bool:
        upper = [enclose_at(value, point)[0, 0] for value in values]
        gap = enclose_matrix_at(a, point).charpoly() - acb_poly.from_roots(upper + [z.conjugate() for z in upper])
        return may_vanish(acb_mat([gap.coeffs()])) and not any(z.imag < 0 for z in upper)

    if len(values) != a.row_count or not holds_at_samples(is_spectrum, a.data, values):
        raise unverified_error("the eigenvalues")


def _require_jordan_basis(a: Matrix, chains: list[tuple[Value, list[Column]]]) -> None:
    """A . Q = Q . J, with an invertible Q."""
    form = block_diagonal([jordan_block(value, len(chain)) for value, chain in chains])
    basis = from_columns([column for _, chain in chains for column in chain], a.row_count)

    def is_basis(point: Point) -> bool:
        given, q, j = (enclose_matrix_at(matrix, point) for matrix in (a, basis, form))
        is_singular = (size := q.det()).is_finite() and size.contains(0)
        return may_vanish(given * q - q * j) and not is_singular

    if basis.sizes != a.sizes or not holds_at_samples(is_basis, a.data, form.data + basis.data):
        raise unverified_error("the eigenvectors")


def _quaternion_column(column: Column, turn: Value) -> Column:
    """v*turn, for the v whose complex adjoint has this first column."""
    half = len(column) // 2
    return [
        expansion.multiply_out(
            arithmetic.multiply(arithmetic.subtract(upper, arithmetic.multiply(BASIS[2], lower)), turn)
        )
        for upper, lower in zip(column[:half], column[half:], strict=True)
    ]
