"""Exact eigenvalues of a Matrix with commuting entries, with their eigenvectors, Jordan chains and projectors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from flint import fmpq, fmpq_poly

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.symbolic.linear.determinants import characteristic_of
from qlang.symbolic.linear.entries import dense_coefficients, diagonal_of, from_columns, same_value, shifted
from qlang.terms import arithmetic
from qlang.terms.arithmetic import elimination, expansion, matrices
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import Matrix
from qlang.terms.convert import root_of, univariate
from qlang.terms.monomials import factors_of
from qlang.terms.numbers import rational
from qlang.terms.numeric import floats
from qlang.terms.values import RATIONALS, Symbol, Value, items_of, names_of

Column = list[Value]

# No program can spell this name.
_ROOT = Symbol("eigenvalue")


class _NumberField(elimination.Scalars):
    """Polynomials in one root of an irreducible polynomial, so that one elimination serves all of its roots."""

    def __init__(self, modulus: fmpq_poly) -> None:
        self.modulus = modulus

    def _read(self, value: Value) -> fmpq_poly:
        polynomial = univariate.PolynomialReader(_ROOT).read(expansion.multiply_out(value))
        assert polynomial is not None
        return polynomial.parts[0]

    def simplified(self, value: Value) -> Value:
        return univariate.from_polynomial(QuaternionPolynomial(self._read(value) % self.modulus), _ROOT)

    def inverse(self, value: Value) -> Value:
        return univariate.from_polynomial(QuaternionPolynomial(self._read(value).xgcd(self.modulus)[1]), _ROOT)


@dataclass
class Eigenspace:
    """Eigenvalues that share one computation, in which `generic` stands for any one of them."""

    matrix: Matrix
    values: list[Value]
    multiplicity: int
    generic: Value
    scalars: elimination.Scalars = field(default_factory=elimination.Scalars)

    def at(self, value: Value, entries: Sequence[Value]) -> list[Value]:
        """The entries, with one of the eigenvalues in place of `generic`."""
        if self.generic is not _ROOT:
            return list(entries)
        return [expansion.multiply_out(substitute(entry, {_ROOT: value})) for entry in entries]

    def _product(self, a: Matrix, b: Matrix) -> Matrix:
        return matrices.matrix_product(a, b).map(self.scalars.simplified)

    def _kernel(self, a: Matrix) -> list[Column]:
        return elimination.null_space(a, None if matrices.rational_matrix(a) is not None else self.scalars)

    @cached_property
    def shifted(self) -> Matrix:
        return shifted(self.matrix, self.generic)

    @cached_property
    def eigenvectors(self) -> list[Column]:
        if not 0 < len(found := self._kernel(self.shifted)) <= self.multiplicity:
            raise self._undecided()
        return found

    def _undecided(self) -> UnsupportedError:
        return UnsupportedError("cannot find the eigenvectors of %1: its zero tests are too hard", self.values[0])

    @cached_property
    def kernels(self) -> list[list[Column]]:
        """Bases of the null spaces of the powers 1, 2, ... of A - eigenvalue, while they grow."""
        found, power = [self.eigenvectors], self.shifted
        while len(found[-1]) < self.multiplicity:
            power = self._product(power, self.shifted)
            found.append(self._kernel(power))
            if not len(found[-2]) < len(found[-1]) <= self.multiplicity:
                raise self._undecided()
        return found

    @property
    def index(self) -> int:
        """The size of the largest Jordan block."""
        return 1 if self.multiplicity == 1 else len(self.kernels)

    def chains(self) -> list[list[Column]]:
        """Jordan chains, longest first, each starting with its eigenvector."""
        size = self.matrix.row_count
        chains: list[list[Column]] = []
        for level in reversed(range(len(self.kernels))):
            for chain in chains:
                chain.insert(0, self._product(self.shifted, from_columns(chain[:1], size)).data)
            known = (self.kernels[level - 1] if level else []) + [chain[0] for chain in chains]
            columns = known + self.kernels[level]
            pivots = elimination.reduce_rows(from_columns(columns, size).rows, len(columns), self.scalars)
            chains += [[columns[n]] for n in pivots if n >= len(known)]
        return chains

    def components(self) -> list[Matrix]:
        """(A - eigenvalue)^n . P for each n below the index, where P projects onto the generalized eigenspace."""
        size = self.matrix.row_count
        transposed = Eigenspace(self.matrix.transpose(), self.values, self.multiplicity, self.generic, self.scalars)
        right, left = from_columns(self.kernels[-1], size), Matrix(transposed.kernels[-1])
        rows = [p + q for p, q in zip(self._product(left, right).rows, left.rows, strict=True)]
        elimination.reduce_rows(rows, self.multiplicity, self.scalars)
        found = [self._product(right, Matrix([row[self.multiplicity :] for row in rows]))]
        while len(found) < self.index:
            found.append(self._product(self.shifted, found[-1]))
        return found


def either_root(session: Session, value: Value) -> Value:
    """One of the two square roots, with every square factor outside."""
    kernels = Kernels([value])
    above, below = kernels.fraction(value)
    content, factors = (above * below).factor_squarefree()
    inside, outside = kernels.context.constant(content), kernels.context.constant(1)
    for factor, count in factors:
        inside, outside = inside * factor ** (count % 2), outside * factor ** (count // 2)
    root = session.call_named("sqrt", expansion.multiply_out(kernels.write(inside)))
    return arithmetic.divide(arithmetic.multiply(kernels.write(outside), root), kernels.write(below))


def _low_degree_roots(session: Session, terms: Sequence[Value]) -> list[Value]:
    """For the coefficients, from the constant up, of a linear or quadratic polynomial."""
    monic = [expansion.normal(arithmetic.divide(term, terms[-1])) for term in terms]
    if len(monic) == 2:
        return [arithmetic.negate(monic[0])]
    discriminant = expansion.normal(arithmetic.subtract(arithmetic.power(monic[1], 2), arithmetic.scale(4, monic[0])))
    root = 0 if discriminant == 0 else either_root(session, discriminant)
    return [
        arithmetic.scale(arithmetic.HALF, arithmetic.subtract(r, monic[1])) for r in (root, arithmetic.negate(root))
    ]


def _rational_roots(session: Session, factor: fmpq_poly) -> list[Value]:
    terms = [rational(term) for term in factor.coeffs()]
    if len(terms) <= 3:
        return _low_degree_roots(session, terms)
    if len(terms) == 5 and not any(terms[1::2]):
        roots = [session.call_named("sqrt", square) for square in _low_degree_roots(session, terms[::2])]
        return [signed for root in roots for signed in (root, arithmetic.negate(root))]
    return [root_of.root_term(QuaternionPolynomial(factor), n) for n in range(1, len(terms))]


def _factor_roots(session: Session, factor: Value, x: Value) -> list[Value]:
    terms = dense_coefficients(session, factor, x)
    if len(terms) <= 3:
        return _low_degree_roots(session, terms)
    if RATIONALS.issuperset(map(type, terms)):
        parts = fmpq_poly(terms).factor()[1]
        return [root for part, count in parts for root in _rational_roots(session, part) * count]
    if len(terms) == 5 and not all(map(floats.is_constant, terms)):
        centre = expansion.normal(arithmetic.divide(terms[3], arithmetic.scale(-4, terms[4])))
        centred = dense_coefficients(session, substitute(factor, {x: arithmetic.add(x, centre)}), x)
        if centre != 0 and all(same_value(term, 0) for term in centred[1::2]):
            roots = [session.call_named("sqrt", square) for square in _low_degree_roots(session, centred[::2])]
            return [arithmetic.add(centre, signed) for root in roots for signed in (root, arithmetic.negate(root))]
    return list(items_of(session.call_named("solve", factor, x)))


def is_triangular(a: Matrix) -> bool:
    """Whether it is upper or lower triangular. Only a literal 0 counts as zero."""
    cells = [(r, c) for (r, c), entry in zip(a.indices(), a.data, strict=True) if entry != 0]
    return all(r <= c for r, c in cells) or all(r >= c for r, c in cells)


def _general_roots(session: Session, a: Matrix) -> list[Value]:
    """The roots of the characteristic polynomial, repeated by their multiplicities."""
    if is_triangular(a):
        return diagonal_of(a)
    return all_roots(session, characteristic_of(a, _ROOT), _ROOT, a.row_count)


def all_roots(session: Session, polynomial: Value, x: Value, degree: int) -> list[Value]:
    """The roots of a Matrix's characteristic or minimal polynomial, repeated by their multiplicities."""
    numerator = expansion.numerator_and_denominator(polynomial)[0]
    roots: list[Value] = []
    for factor, count in factors_of(session.call_named("factor", numerator)).items():
        if x in names_of(factor):
            roots += _factor_roots(session, factor, x) * int(count)
    if len(roots) != degree:
        raise UnsupportedError("cannot find all the roots of the characteristic polynomial")
    return roots


def _factor_order(factor: fmpq_poly) -> tuple[int, fmpq]:
    """Rational eigenvalues come first, ascending."""
    return factor.degree(), -factor[0] / factor.leading_coefficient()


def eigenspaces(session: Session, a: Matrix) -> list[Eigenspace]:
    """For a square Matrix without floats. Names count as generic values."""
    if (exact := matrices.rational_matrix(a)) is not None:
        spaces = []
        factors = sorted(exact.charpoly().factor()[1], key=lambda item: _factor_order(item[0]))
        for factor, count in factors:
            roots = _rational_roots(session, factor)
            scalars = _NumberField(factor) if len(roots) > 1 else elimination.Scalars()
            spaces.append(Eigenspace(a, roots, count, _ROOT if len(roots) > 1 else roots[0], scalars))
        return spaces
    spaces = []
    for root in _general_roots(session, a):
        if known := next((space for space in spaces if same_value(space.generic, root)), None):
            known.multiplicity += 1
        else:
            spaces.append(Eigenspace(a, [root], 1, root))
    return spaces
