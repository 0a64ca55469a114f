"""The inert forms of linear algebra that `mod` carries out. An old array gives old arrays."""

from __future__ import annotations

import math

from qlang.builtins.polynomials.finite_fields import expand_modulo, normal_modulo
from qlang.builtins.polynomials.registration import inert_form
from qlang.runtime.options import assign_if_named
from qlang.runtime.registry import COMMANDS
from qlang.support.errors import QlangError
from qlang.symbolic.linear.old_arrays import as_old, to_rtable
from qlang.symbolic.linear.systems import solution_of
from qlang.symbolic.modular import Modulus
from qlang.symbolic.rings.commutative import require_commuting
from qlang.symbolic.rings.modular import require_prime
from qlang.terms.arithmetic import elimination
from qlang.terms.containers import Matrix, Vector
from qlang.terms.nonalgebraic import Set
from qlang.terms.values import RATIONALS, Name, Value, symbol


class _FieldScalars(elimination.Scalars):
    """A finite field, or the rational functions over one."""

    def __init__(self, modulus: Modulus) -> None:
        require_prime(modulus)
        self.modulus = modulus

    def simplified(self, value: Value) -> Value:
        if type(value) in RATIONALS:
            return self.modulus.reduce(value)
        return normal_modulo(value, modulus=self.modulus)

    def inverse(self, value: Value) -> Value:
        return self.simplified(super().inverse(value))

    def pivot(self, candidates: list[Value]) -> int | None:
        return next((row for row, entry in enumerate(candidates) if entry != 0), None)


def _read(a: Value, modulus: Modulus) -> Matrix:
    if not isinstance(found := a if isinstance(a, Matrix) else to_rtable(modulus.session, a), Matrix):
        raise QlangError("expected a Matrix, but received %1", a)
    require_commuting(*found.data)
    return found.map(modulus.reduce)


def _like(given: Value, result: Value) -> Value:
    return result if isinstance(given, Matrix) else as_old(result)


def _linear_algebra(modulus: Modulus, name: str, *arguments: Value) -> Value:
    return COMMANDS["LinearAlgebra"][name].call(modulus.session, arguments, symbol(name))


@inert_form("Det(A)", {"Det(<1, 2; 3, 4>) mod 5": "3"})
def _determinant(a: Value, *, modulus: Modulus) -> Value:
    """Det(A) mod m is the determinant."""
    return expand_modulo(_linear_algebra(modulus, "Determinant", _read(a, modulus)), modulus=modulus)


@inert_form("Charpoly(A, x)", {"Charpoly(<1, 2; 3, 4>, x) mod 5": "x^2 + 3"})
def _characteristic_polynomial(a: Value, x: Name, *, modulus: Modulus) -> Value:
    """Charpoly(A, x) mod m is the characteristic polynomial."""
    return expand_modulo(_linear_algebra(modulus, "CharacteristicPolynomial", _read(a, modulus), x), modulus=modulus)


@inert_form("Inverse(A)", {"convert(Inverse(<1, 2; 3, 4>) mod 5, listlist)": "[[3, 1], [4, 2]]"})
def _inverse(a: Value, *, modulus: Modulus) -> Value:
    """Inverse(A) mod m is the inverse of a Matrix."""
    determinant = _determinant(matrix := _read(a, modulus), modulus=modulus)
    if type(determinant) is int and math.gcd(determinant, modulus.value) > 1:
        raise QlangError("singular matrix modulo %1", modulus.value)
    inverse = _linear_algebra(modulus, "MatrixInverse", matrix)
    is_rational = all(type(entry) in RATIONALS for entry in matrix.data)
    return _like(a, modulus.reduce(inverse) if is_rational else normal_modulo(inverse, modulus=modulus))


def _echelon(a: Value, rank: Name | None, determinant: Name | None, modulus: Modulus, reduced: bool) -> Value:
    scalars = _FieldScalars(modulus)
    matrix = _read(a, modulus).map(scalars.simplified)
    rows, width = matrix.rows, matrix.column_count
    found = len(elimination.eliminate(rows, width, scalars, reduced))
    if determinant is not None:
        modulus.session.assign(determinant, _determinant(matrix, modulus=modulus))
    assign_if_named(modulus.session, rank, found)
    return _like(a, Matrix(rows, width))


@inert_form("Gausselim(A, 'r', 'd')", {"Gausselim(<1, 2; 3, 4>) mod 5": "Matrix([[1, 2], [0, 3]])"})
def _row_echelon(a: Value, r: Name | None = None, d: Name | None = None, *, modulus: Modulus) -> Value:
    """Gausselim(A) mod p is a row echelon form. r and d are assigned the rank and the determinant."""
    return _echelon(a, r, d, modulus, reduced=False)


@inert_form("Gaussjord(A, 'r', 'd')", {"Gaussjord(<2, 1; 1, 3>) mod 5": "Matrix([[1, 3], [0, 0]])"})
def _reduced_row_echelon(a: Value, r: Name | None = None, d: Name | None = None, *, modulus: Modulus) -> Value:
    """Gaussjord(A) mod p is the reduced row echelon form. r and d are as for Gausselim."""
    return _echelon(a, r, d, modulus, reduced=True)


@inert_form("Nullspace(A)", {"Nullspace(<2, 1; 1, 3>) mod 5": "{Vector([2, 1])}"})
def _null_space(a: Value, *, modulus: Modulus) -> Value:
    """Nullspace(A) mod p is a basis of the Vectors that A takes to zero."""
    return Set(_like(a, Vector(line)) for line in elimination.null_space(_read(a, modulus), _FieldScalars(modulus)))


@inert_form("Linsolve(A, b)", {"Linsolve(<1, 2; 3, 4>, <1, 1>) mod 5": "Vector([4, 1])"})
def _solve(a: Value, b: Value, *, modulus: Modulus) -> Value:
    """Linsolve(A, b) mod p is the general solution of A . x = b, in the parameters _t[n]."""
    if not isinstance(right := to_rtable(modulus.session, b), Matrix | Vector):
        raise QlangError("expected a Vector or a Matrix, but received %1", b)
    return _like(a, modulus.reduce(solution_of(modulus.session, _read(a, modulus), right, modulus=modulus.value)))
