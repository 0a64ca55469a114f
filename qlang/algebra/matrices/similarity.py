"""Similarity of constant square quaternion matrices, without their eigenvalues.

The Jordan form over H can be read from that of the real representation, so two matrices are similar just when their
real representations are. Rational matrices that are similar have a rational transform.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import count

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat

from qlang.algebra.matrices.polynomial_determinant import PolynomialMatrix
from qlang.algebra.real.representation import represented, right_multiplication
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion import UNITS
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS

# Lattice reduction costs more than all the rest on a basis with more entries.
_LARGEST_SHORTENED = 14_000


def are_similar(a: PolynomialMatrix, b: PolynomialMatrix) -> bool:
    """Whether A*S = S*B for an invertible quaternion matrix S. A and B must be constant and square."""
    if a.shape != b.shape or a == b:
        return a == b
    first, second = _real(a), _real(b)
    if (characteristic := first.charpoly()) != second.charpoly():
        return False
    # Each factor's multiplicity is even, and 2 leaves room for one Jordan block only.
    return all(
        _ranks_of_powers(first, factor) == _ranks_of_powers(second, factor)
        for factor, multiplicity in characteristic.factor()[1]
        if multiplicity > 2
    )


def similarity_transform(a: PolynomialMatrix, b: PolynomialMatrix) -> PolynomialMatrix | None:
    """An invertible S with A*S = S*B and coprime integer components, if there is one."""
    size = a.shape[0]
    if a == b:
        return RingMatrix.identity(a.ring, size)
    if not are_similar(a, b):
        return None
    solutions = _intertwiners(a, b)
    if solutions.nrows() * solutions.ncols() <= _LARGEST_SHORTENED:
        solutions = _short_basis(solutions)
    candidates = (_from_components(row, size) for row in _combinations(solutions))
    return next(candidate for candidate in candidates if _real(candidate).det())


def _real(matrix: PolynomialMatrix) -> fmpq_mat:
    return represented([[entry.coefficient(0) for entry in row] for row in matrix.rows], matrix.shape[1], 4)


def _ranks_of_powers(matrix: fmpq_mat, factor: fmpq_poly) -> list[int]:
    """The ranks of the powers 0, 1, 2, ... of factor(matrix), until they stop falling."""
    identity, value = matrix**0, matrix * 0
    for coefficient in reversed(factor.coeffs()):
        value = value * matrix + identity * coefficient
    ranks, power = [matrix.nrows()], value
    while (rank := power.rank()) < ranks[-1]:
        ranks.append(rank)
        power *= value
    return ranks


def _intertwiners(a: PolynomialMatrix, b: PolynomialMatrix) -> fmpz_mat:
    """Rows that hold the components of a basis of all S with A*S = S*B.

    S takes B^n*v*u to A^n*S*v*u for each unit u. So the images of a few vectors v whose chains span everything fix S,
    and the relation that ends each chain is all that they must obey: 4*size unknowns a chain, where S has 4*size^2.
    """
    length = 4 * a.shape[0]
    first, second = _real(a), _real(b)
    units = [right_multiplication(unit, 4 * a.shape[0], 4) for unit in UNITS]
    vectors: list[list[fmpq]] = []
    # For each of those vectors, and for the one past each chain: its chain, and the map from S*v to its image.
    images: list[tuple[int, fmpq_mat]] = []
    ends: list[tuple[fmpq_mat, fmpq_mat]] = []
    for start in range(0, length, 4):
        vector, power, known = fmpq_mat([[int(n == start)] for n in range(length)]), units[0], len(vectors)
        while len(vectors) < length and fmpq_mat([*vectors, vector.entries()]).rank() > len(vectors):
            vectors += [(unit * vector).entries() for unit in units]
            images += [(len(ends), unit * power) for unit in units]
            vector, power = second * vector, first * power
        if len(vectors) > known:
            ends.append((vector, power))
    to_coordinates = fmpq_mat(vectors).transpose().inv()
    equations = []
    for last, (vector, power) in enumerate(ends):
        blocks = [-power if chain == last else power * 0 for chain in range(len(ends))]
        for coordinate, (chain, image) in zip((to_coordinates * vector).entries(), images, strict=True):
            if coordinate:
                blocks[chain] += image * coordinate
        equations += _side_by_side(blocks)
    kernel, dimension = fmpz_mat([_primitive(row) for row in equations]).nullspace()
    basis = [_primitive(row) for row in kernel.transpose().tolist()[:dimension]]
    starts = [fmpq_mat([row[n : n + length] for row in basis]) for n in range(0, len(basis[0]), length)]
    # One product changes from the chains back to the standard basis, for all the solutions at once.
    on_chains = fmpq_mat([(starts[chain] * image.transpose()).entries() for chain, image in images])
    columns = (fmpq_mat(to_coordinates.transpose().tolist()[::4]) * on_chains).tolist()
    solutions = _side_by_side([fmpq_mat(dimension, length, column) for column in columns])
    return fmpz_mat([_primitive(row) for row in solutions])


def _side_by_side(blocks: list[fmpq_mat]) -> list[list[fmpq]]:
    return [[entry for row in rows for entry in row] for rows in zip(*(b.tolist() for b in blocks), strict=True)]


def _primitive(row: list[fmpq] | list[fmpz]) -> list[int]:
    """The multiple of the row that has coprime integers."""
    integers = fmpq_poly(row).numer()
    content = integers.content() or 1
    return [int(integers[n] // content) for n in range(len(row))]


def _short_basis(rows: fmpz_mat) -> fmpz_mat:
    """A reduced basis of all the integer vectors in the rational span of the independent rows."""
    triangle = fmpq_mat(rows.transpose().hnf().tolist()[: rows.nrows()])
    return triangle.transpose().solve(fmpq_mat(rows)).numer_denom()[0].lll()


def _combinations(rows: fmpz_mat) -> Iterator[list[int]]:
    """The first rows, then random combinations with ever larger weights, of which some must be invertible."""
    yield from ([int(entry) for entry in row] for row in rows.tolist()[:4])
    generator = random.Random(0)
    for bound in count(1):
        weights = fmpz_mat([[generator.randint(-bound, bound) for _ in range(rows.nrows())]])
        yield _primitive([fmpq(entry) for entry in (weights * rows).entries()])


def _from_components(components: list[int], size: int) -> PolynomialMatrix:
    """The square matrix whose entries have these components, four for each, column by column."""
    entries = [QuaternionPolynomial(*components[n : n + 4]) for n in range(0, len(components), 4)]
    return RingMatrix(QUATERNION_POLYNOMIALS, (entries[row::size] for row in range(size)), size)
