"""A Matrix as one over Q[z1, ..., zn] or GF(p)[z1, ..., zn], and the way back."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial, PolynomialMatrix
from qlang.runtime.simple_types import is_algebraic
from qlang.support.errors import QlangError, UnsupportedError
from qlang.support.limits import check_size
from qlang.symbolic.rings.coefficients import monomial_of
from qlang.symbolic.rings.polynomial_input import written_matrix
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion, multivariate
from qlang.terms.arithmetic.elimination import Residues
from qlang.terms.containers import Matrix
from qlang.terms.numbers import rational
from qlang.terms.numeric import floats
from qlang.terms.ordering import in_set_order
from qlang.terms.traversal import contains_float
from qlang.terms.values import QUATERNION, Name, Value, field_of


@dataclass(eq=False, repr=False)
class MultivariateInput:
    ring: MultivariateRing
    matrix: PolynomialMatrix
    variables: tuple[Value, ...]
    """The names, in the order of the ring's variables."""

    def write_entry(self, p: Polynomial) -> Value:
        number = rational if self.ring.prime is None else int
        count = len(self.variables)
        return arithmetic.add_scalars(
            [
                arithmetic.scale(number(c), monomial_of(self.variables, [int(n) for n in exponents[:count]]))
                for exponents, c in p.terms()
            ]
        )

    def write(self, matrix: PolynomialMatrix) -> Matrix:
        return written_matrix(matrix, self.write_entry)


def read_multivariate(matrix: Matrix, modulus: Value = None) -> MultivariateInput:
    """Every name in the entries is a variable."""
    residues = None if modulus is None else Residues(modulus)
    width = matrix.column_count
    places = [f"entry [{n // width + 1}, {n % width + 1}], %1," for n in range(len(matrix.data))]
    entries = [_checked(entry, place) for entry, place in zip(matrix.data, places, strict=True)]
    variables = tuple(in_set_order(set(multivariate.Kernels(entries).kernels)))
    kernels = multivariate.Kernels(entries, variables)
    ring = MultivariateRing(len(variables), None if residues is None else residues.prime)

    def read(entry: Value, place: str) -> Polynomial:
        top, bottom = kernels.fraction(entry)
        check_size("degree", int(max(top.degrees())))
        quotient, rest = divmod(top, bottom)
        if rest:
            raise QlangError(f"{place} is not a polynomial", entry)
        terms: dict[tuple[int, ...], fmpq] = quotient.to_dict()
        if residues is None:
            return ring.context.from_dict(terms)
        if any(c.q % residues.prime == 0 for c in terms.values()):
            raise QlangError(f"{place} has a denominator that is 0 modulo %2", entry, modulus)
        reduced = {exponents: residues.simplified(rational(c)) for exponents, c in terms.items()}
        return ring.context.from_dict({exponents: c for exponents, c in reduced.items() if c})

    rows = matrix.with_data([read(entry, place) for entry, place in zip(entries, places, strict=True)]).rows
    return MultivariateInput(ring, ring.matrix(rows, width), variables)


def _checked(entry: Value, place: str) -> Value:
    """The entry, if it is a rational function of commuting names with rational coefficients."""
    if not is_algebraic(entry):
        raise QlangError(f"{place} is not a polynomial", entry)
    if contains_float(entry):
        hint = "convert(..., rational) makes the input exact"
        raise QlangError(f"{place} has a float in it, but this command is exact", entry, hint=hint)
    if field_of(entry) == QUATERNION:
        raise UnsupportedError(f"{place} does not commute, but the coefficients must be rational here", entry)
    if any(not isinstance(kernel, Name) for kernel in multivariate.Kernels([entry]).kernels):
        entry = expansion.normal(entry)
    for kernel in multivariate.Kernels([entry]).kernels:
        if floats.is_constant(kernel):
            raise UnsupportedError(f"{place} contains %2, but the coefficients must be rational here", entry, kernel)
        if not isinstance(kernel, Name):
            raise QlangError(f"{place} is not a polynomial: it contains %2", entry, kernel)
    return entry
