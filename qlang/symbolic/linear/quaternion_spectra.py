"""Exact right eigenvalues and Jordan chains of a quaternion Matrix: A . v = v*x, with Im(x) >= 0."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq_mat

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
from qlang.symbolic.linear.entries import diagonal_of, from_columns
from qlang.symbolic.rings.algebraic_terms import algebraic_term
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, expansion
from qlang.terms.arithmetic.zero_test import is_zero_value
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
        return [_complex_member(session, entry) for entry in diagonal_of(a)]
    spaces = _upper_spaces(session, a)
    return [value for space, value, is_real in spaces for _ in range(space.multiplicity // (2 if is_real else 1))]


def _complex_member(session: Session, q: Value) -> Value:
    radius = session.call_named("sqrt", components.squared_norm(components.vector_part(q)))
    return arithmetic.add(components.components(q)[0], arithmetic.multiply(radius, I))


def _upper_spaces(session: Session, a: Matrix) -> list[tuple[Eigenspace, Value, bool]]:
    """The complex adjoint's eigenvalues that are not below the real axis, and whether each is on it."""
    found = []
    for space in eigenspaces(session, complex_adjoint(a)):
        for value in space.values:
            imaginary = components.components(value)[1]
            side = 0 if is_zero_value(imaginary) else floats.real_sign(imaginary)
            if side is None:
                hint = "give the names values, or use evalf"
                raise UnsupportedError("cannot decide the sign of Im(x) for the eigenvalue x = %1", value, hint=hint)
            if side >= 0:
                found.append((space, value, side == 0))
    return found


def jordan_chains(session: Session, a: Matrix) -> list[tuple[Value, list[Column]]]:
    """Each block's eigenvalue and basis, from the eigenvector on."""
    if (exact := rational_blocks(a)) is not None:
        chains = [chain for p, _ in characteristic_factors(exact) for chain in jordan.jordan_chains(exact, p, 4)]
        return [(value := eigenvalue_term(chain.eigenvalue), vectors_at(value, chain.columns)) for chain in chains]
    found = []
    for space, value, is_real in _upper_spaces(session, a):
        bases = [[_quaternion_column(space.at(value, v)) for v in chain] for chain in space.chains()]
        if is_real:
            # The adjoint has each block twice. Chains are independent if their eigenvectors are.
            heads = from_columns([basis[0] for basis in bases], a.row_count)
            bases = [bases[n] for n in elimination.reduce_rows(heads.rows, len(bases))]
        found += [(value, basis) for basis in bases]
    return found


def _quaternion_column(column: Column) -> Column:
    """The v whose complex adjoint has this first column."""
    half = len(column) // 2
    return [
        expansion.multiply_out(arithmetic.subtract(upper, arithmetic.multiply(BASIS[2], lower)))
        for upper, lower in zip(column[:half], column[half:], strict=True)
    ]
