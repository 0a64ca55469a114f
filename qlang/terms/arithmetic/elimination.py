"""Gaussian elimination on terms. Multipliers act on the left, so quaternions may be among them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal, localcontext
from typing import NamedTuple

from flint import fmpq, fmpz

from qlang.algebra.growth import expect_echelon_form, expect_minors
from qlang.algebra.real import constant_matrices
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion, matrices, rational_functions
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix, require_square
from qlang.terms.convert import number_matrices, univariate
from qlang.terms.monomials import is_quaternion_number, is_zero, terms_of
from qlang.terms.numbers import current_digits, float_context, to_decimal
from qlang.terms.numeric import floats
from qlang.terms.values import Float, Name, Value, has_j_or_k

_GUARD_DIGITS = 10


def simplified(value: Value) -> Value:
    """The normal form in which elimination keeps an exact entry."""
    return value if is_quaternion_number(value) else expansion.normal(value)


def simplified_product(*factors: Value) -> Value:
    """The product in this order, in normal form."""
    return simplified(arithmetic.multiply_all(factors))


class Scalars:
    """The arithmetic of one elimination. This one is exact, and takes names as generic values."""

    def simplified(self, value: Value) -> Value:
        return simplified(value)

    def inverse(self, value: Value) -> Value:
        return arithmetic.power(value, -1)

    def pivot(self, candidates: list[Value]) -> int | None:
        """The position of the simplest candidate that is not zero. None if they are all zero."""
        ranks = [0 if is_quaternion_number(entry) else 1 if isinstance(entry, Name) else 2 for entry in candidates]
        simplest_first = sorted(range(len(candidates)), key=ranks.__getitem__)
        return next((row for row in simplest_first if not is_zero_value(candidates[row])), None)

    def subtract_multiple(self, row: list[Value], factor: Value, other: list[Value]) -> None:
        negated = arithmetic.negate(factor)
        row[:] = [
            self.simplified(arithmetic.add(entry, arithmetic.multiply(negated, above))) if above else entry
            for entry, above in zip(row, other, strict=True)
        ]


class RoundedScalars(Scalars):
    """Pivots are the largest entries. An entry is zero once it is round-off beside the largest value it has had."""

    def __init__(self, digits: int) -> None:
        self.digits = digits
        # The largest magnitude of each entry, by the id of its row. Holding the row stops Python reusing that id.
        self._peaks: dict[int, tuple[list[Value], list[Decimal]]] = {}

    def pivot(self, candidates: list[Value]) -> int | None:
        best = max(range(len(candidates)), key=lambda row: _magnitude(candidates[row]), default=None)
        return best if best is not None and candidates[best] else None

    def subtract_multiple(self, row: list[Value], factor: Value, other: list[Value]) -> None:
        _, peaks = self._peaks.setdefault(id(row), (row, [Decimal(0)] * len(row)))
        peaks[:] = map(max, peaks, map(_magnitude, row))
        super().subtract_multiple(row, factor, other)
        for n, peak in enumerate(peaks):
            if _magnitude(row[n]) <= peak.scaleb(2 - self.digits):
                row[n] = Float(Decimal(0))


class Residues(Scalars):
    """The field of integers modulo a prime."""

    def __init__(self, prime: Value) -> None:
        if type(prime) is not int or prime < 2 or not fmpz(prime).is_probable_prime():
            raise QlangError("the modulus must be a prime, but is %1", prime)
        self.prime = prime

    def simplified(self, value: Value) -> Value:
        if not isinstance(value, int | fmpq):
            raise not_implemented("elimination modulo a prime with the entry %1", value)
        if not value.denominator % self.prime:
            raise QlangError("the modular inverse does not exist")
        return int(value.numerator) * pow(int(value.denominator), -1, self.prime) % self.prime


@contextmanager
def scalars_for(rows: list[list[Value]], *results: list[list[Value]]) -> Iterator[Scalars]:
    """The arithmetic that suits the rows. Floats get guard digits, and the rows and results are rounded at the end."""
    entries = [entry for row in rows for entry in row]
    if not any(map(expansion.has_float_coefficient, entries)) or not all(map(floats.is_constant, entries)):
        yield Scalars()
        return
    digits = current_digits()
    with localcontext(float_context(digits + _GUARD_DIGITS)):
        rows[:] = [list(map(float_entry, row)) for row in rows]
        yield RoundedScalars(digits)
    for table in (rows, *results):
        table[:] = [list(map(float_entry, row)) for row in table]


def float_entry(entry: Value) -> Value:
    """The entry at the current precision. An error unless it is a constant."""
    if (number := floats.try_float(entry)) is None:
        raise QlangError("cannot evaluate the entry %1 to a float", entry)
    return number


def reduce_rows(rows: list[list[Value]], column_count: int, scalars: Scalars | None = None) -> list[int]:
    """Bring the first columns to reduced echelon form, in place, and return the pivot columns."""
    if scalars is not None:
        rows[:] = [list(map(scalars.simplified, row)) for row in rows]
        return [step.column for step in eliminate(rows, column_count, scalars, reduced=True)]
    if rows and column_count == len(rows[0]) and (reduced := _reduced_by_flint(Matrix(rows))) is not None:
        rows[:] = reduced.rows
        return [row.index(1) for row in rows if 1 in row]
    with scalars_for(rows) as suitable:
        return [step.column for step in eliminate(rows, column_count, suitable, reduced=True)]


def _reduced_by_flint(matrix: Matrix) -> Matrix | None:
    if (exact := matrices.rational_matrix(matrix)) is not None:
        expect_echelon_form(exact)
        return matrices.from_rational_matrix(exact.rref()[0])
    if size := number_matrices.block_size(matrix):
        return number_matrices.write(constant_matrices.reduced_echelon_form(number_matrices.read(matrix), size))
    return None


def _over_quaternion_polynomials(matrix: Matrix) -> tuple[RingMatrix[QuaternionPolynomial], Value | None] | None:
    """The Matrix over H[x] and its variable, if it needs that ring, whose algorithms avoid growing fractions."""
    reader = univariate.PolynomialReader(dense_only=True)
    if not has_j_or_k(tuple(matrix.data)) or (entries := reader.read_all(matrix.data)) is None:
        return None
    # The algorithms over H[x] are imported late, which keeps them out of start-up.
    from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS

    width = matrix.column_count
    rows = [entries[start : start + width] for start in range(0, len(entries), width)]
    return RingMatrix(QUATERNION_POLYNOMIALS, rows, width), reader.variable


def rank(matrix: Matrix) -> int:
    """The rank for generic values of the names."""
    if (exact := matrices.rational_matrix(matrix)) is not None:
        return int(exact.rank())
    if size := number_matrices.block_size(matrix):
        return constant_matrices.rank(number_matrices.read(matrix), size)
    if polynomial := _over_quaternion_polynomials(matrix):
        from qlang.algebra.euclidean import unimodular

        return unimodular.rank(polynomial[0])
    return len(reduce_rows(matrix.rows, matrix.column_count))


class Step(NamedTuple):
    """One pivot: its column, the row that was exchanged into place, and the multiples of it that were subtracted."""

    column: int
    exchanged: int
    multipliers: list[Value]


def eliminate(rows: list[list[Value]], column_count: int, scalars: Scalars, reduced: bool = False) -> list[Step]:
    """Bring the first columns to echelon form, in place. Unless it is `reduced`, each lower row has a multiplier."""
    steps: list[Step] = []
    for column in range(column_count):
        top = len(steps)
        if (chosen := scalars.pivot([row[column] for row in rows[top:]])) is None:
            for row in rows[top:]:
                row[column] = 0
            continue
        rows[top], rows[top + chosen] = rows[top + chosen], rows[top]
        scale = scalars.inverse(rows[top][column])
        if reduced:
            rows[top] = [scalars.simplified(arithmetic.multiply(scale, entry)) for entry in rows[top]]
            rows[top][column] = 1
            targets = [row for row in rows if row is not rows[top] and not is_zero(row[column])]
            multipliers = [row[column] for row in targets]
        else:
            targets = rows[top + 1 :]
            multipliers = [scalars.simplified(arithmetic.multiply(row[column], scale)) for row in targets]
        for row, multiplier in zip(targets, multipliers, strict=True):
            scalars.subtract_multiple(row, multiplier, rows[top])
            row[column] = 0
        steps.append(Step(column, top + chosen, multipliers))
    return steps


def null_space(matrix: Matrix, scalars: Scalars | None = None) -> list[list[Value]]:
    """A basis with one column for each free unknown, in which that unknown is 1 and the other free ones are 0."""
    width = matrix.column_count
    pivots = reduce_rows(rows := matrix.rows, width, scalars)
    check_size("entries in a matrix", width * (width - len(pivots)))
    bound, tidy = dict(zip(pivots, rows, strict=False)), scalars.simplified if scalars else simplified
    return [
        [tidy(arithmetic.negate(bound[n][free])) if n in bound else int(n == free) for n in range(width)]
        for free in range(width)
        if free not in bound
    ]


def _magnitude(value: Value) -> Decimal:
    return max([abs(to_decimal(part)) for part in terms_of(value).values()], default=Decimal(0))


def try_inverse(matrix: Matrix) -> Matrix | None:
    """None if the Matrix is singular."""
    count = require_square(matrix)
    if (exact := matrices.rational_matrix(matrix)) is not None:
        expect_minors(exact, count * count)
        return matrices.from_rational_matrix(exact.inv()) if exact.det() else None
    if size := number_matrices.block_size(matrix):
        found = constant_matrices.try_inverse(number_matrices.read(matrix), size)
        return None if found is None else number_matrices.write(found)
    if polynomial := _over_quaternion_polynomials(matrix):
        from qlang.algebra.euclidean import unimodular
        from qlang.algebra.matrices import pseudoinverse

        over_ring, variable = polynomial
        if unimodular.rank(over_ring) < count:
            return None
        top, bottom = pseudoinverse.pseudoinverse(over_ring)
        return Matrix([[rational_functions.rational_function(p, bottom, variable) for p in row] for row in top.rows])
    rows = [[*row, *unit] for row, unit in zip(matrix.rows, Matrix.identity(count).rows, strict=True)]
    return Matrix([row[count:] for row in rows], count) if len(reduce_rows(rows, count)) == count else None


def inverse(matrix: Matrix) -> Matrix:
    """Like `try_inverse`, but a singular Matrix is an error."""
    if (found := try_inverse(matrix)) is None:
        rounded = " to the working precision" if any(map(expansion.has_float_coefficient, matrix.data)) else ""
        raise QlangError(f"singular matrix{rounded}: it has no inverse", hint="pinv gives the pseudoinverse")
    return found
