"""Seeded inputs with integer components in [-9, 9], and their text in the language."""

from __future__ import annotations

from random import Random

from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial as Polynomial
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS

# Every exact input and answer is a matrix over H[x]; a polynomial is 1 x 1.
Matrix = RingMatrix[Polynomial]
Inputs = dict[str, Matrix | Polynomial]


def matrix_of(rows: list[list[Polynomial]]) -> Matrix:
    return RingMatrix(QUATERNION_POLYNOMIALS, rows)


def polynomial(source: Random, degree: int, parts: int = 4) -> Polynomial:
    while True:
        result = Polynomial(*[source.choices(range(-9, 10), k=degree + 1) for _ in range(parts)])
        if result.degree() == degree:
            return result


def matrix(source: Random, height: int, width: int, degree: int, parts: int = 4) -> Matrix:
    return matrix_of([[polynomial(source, degree, parts) for _ in range(width)] for _ in range(height)])


def pair(source: Random, degree: int, shared_degree: int = 0) -> Inputs:
    """f and g, with a common right divisor."""
    divisor = polynomial(source, shared_degree) if shared_degree else Polynomial(1)
    return {name: polynomial(source, degree - shared_degree) * divisor for name in "fg"}


def deficient(source: Random, size: int, rank: int, degree: int, parts: int = 4) -> Matrix:
    return matrix(source, size, rank, degree // 2, parts) @ matrix(source, rank, size, degree - degree // 2, parts)


def structured(source: Random, size: int, parts: int = 4) -> Matrix:
    """U . D . V with unimodular U and V of degree 1. D repeats a linear factor and a real quadratic."""

    def triangular(degree: int) -> Matrix:
        def entry(row: int, column: int) -> Polynomial:
            return polynomial(source, degree, parts) if column < row else Polynomial(int(row == column))

        return matrix_of([[entry(row, column) for column in range(size)] for row in range(size)])

    linear, real = polynomial(source, 1, parts), Polynomial([2, 1, 1])
    entries = [linear ** min(n, 2) * real ** (2 * n >= size) for n in range(size)]
    left, right = (triangular(1) @ triangular(0).adjoint() for _ in range(2))
    return left @ RingMatrix.diagonal(QUATERNION_POLYNOMIALS, entries) @ right


def real_text(coefficients: list[object]) -> str:
    """Every peer reads this too."""
    return "(" + ("+".join(f"({c})*x^{n}" for n, c in enumerate(coefficients) if c) or "0") + ")"


def polynomial_text(value: Polynomial, units: tuple[str, ...] = ("1", "i", "j", "k")) -> str:
    terms = [f"{real_text(part.coeffs())}*{unit}" for part, unit in zip(value.parts, units, strict=True) if part]
    return "+".join(terms) or "0"


def assignments(inputs: Inputs) -> str:
    def text(value: Matrix | Polynomial) -> str:
        if isinstance(value, Polynomial):
            return f"expand({polynomial_text(value)})"
        if all(entry.degree() <= 0 for row in value.rows for entry in row):
            parts = ([[entry.parts[n][0] for entry in row] for row in value.rows] for n in range(4))
            return " + ".join(f"{unit}*Matrix({part})" for unit, part in zip("1ijk", parts, strict=True))
        return "Matrix([" + ", ".join(f"[{', '.join(map(text, row))}]" for row in value.rows) + "])"

    return "".join(f"{name} := {text(value)}:\n" for name, value in inputs.items())
