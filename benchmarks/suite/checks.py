"""Whether an answer is right. qlang's is held to its definition, and a peer's to qlang's."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING

from benchmarks.suite import modular
from benchmarks.suite.inputs import Inputs, Matrix, matrix_of
from qlang.algebra.euclidean.hermite import is_row_hermite
from qlang.algebra.euclidean.popov import is_row_popov, row_pivot
from qlang.algebra.euclidean.smith import is_diagonal, is_smith
from qlang.algebra.rings.quaternion import Quaternion
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.terms import containers
from qlang.terms.convert.univariate import PolynomialReader
from qlang.terms.values import TRUE, Float, symbol

if TYPE_CHECKING:
    from qlang.frontends.running.interpreter import Interpreter


_POINTS = [Random(seed).randrange(2**60) for seed in range(3)]


@dataclass
class Answer:
    """What processes tell each other of a result."""

    matrix: Matrix | None
    numbers: list[float]


class Outcome:
    """The inputs of a row, and the session in which it left its result as R, and transforms as U and V."""

    def __init__(self, inputs: Inputs, qlang: Interpreter) -> None:
        self.inputs = inputs
        self.qlang = qlang

    def matrix(self, code: str = "R") -> Matrix:
        value = self.qlang.evaluate(code)
        rows = value.rows if isinstance(value, containers.Matrix) else [[value]]
        entries = [PolynomialReader(symbol("x")).read_all(row) for row in rows]
        if None in entries:
            raise ValueError(f"{code} is not an expanded polynomial, or a matrix of them")
        return matrix_of(entries)

    def polynomial(self) -> QuaternionPolynomial:
        return self.matrix().rows[0][0]

    def numbers(self, code: str) -> list[float]:
        items = self.qlang.evaluate(f"[{code}]").items
        return [float(item.value if isinstance(item, Float) else item) for item in items]


Check = Callable[[Outcome], bool]


def holds(condition: str) -> Check:
    return lambda outcome: outcome.qlang.evaluate(f"evalb({condition})") is TRUE


def is_product(outcome: Outcome) -> bool:
    f, g, point = outcome.inputs["f"], outcome.inputs["g"], _POINTS[0]
    return outcome.polynomial().evaluate(point) == f.evaluate(point) * g.evaluate(point)


def _are_coprime(f: QuaternionPolynomial, g: QuaternionPolynomial) -> bool:
    """Enough for a GCRD of 1, and true of random inputs."""
    return f.norm().gcd(g.norm()) == 1


def is_gcrd(outcome: Outcome) -> bool:
    divisor = outcome.polynomial()
    (a, r), (b, s) = (outcome.inputs[name].right_divmod(divisor) for name in "fg")
    return divisor == divisor.monic() and not r and not s and _are_coprime(a, b)


def is_lclm(outcome: Outcome) -> bool:
    multiple, f, g = outcome.polynomial(), outcome.inputs["f"], outcome.inputs["g"]
    is_least = _are_coprime(f, g) and multiple.degree() == f.degree() + g.degree()
    return is_least and multiple == multiple.monic() and not any(multiple.right_divmod(p)[1] for p in (f, g))


def _is_unimodular(matrix: Matrix) -> bool:
    determinants = {int(modular.value_at(matrix, point).det()) for point in _POINTS}
    return len(determinants) == 1 and 0 not in determinants


def normal_form(form: str, transforms: str) -> Check:
    """`transforms` is "", "U" or "UV"."""
    has_shape = {"Hermite": is_row_hermite, "Popov": is_row_popov, "Smith": is_smith}[form]

    def check(outcome: Outcome) -> bool:
        given, result = outcome.inputs["A"], outcome.matrix()
        if result.shape != given.shape or not has_shape(result):
            return False
        if transforms:
            left, *right = map(outcome.matrix, transforms)
            first, *others = (modular.value_at(factor, _POINTS[0]) for factor in (left, given, *right))
            is_equal = math.prod(others, start=first) == modular.value_at(result, _POINTS[0])
            return is_equal and all(map(_is_unimodular, (left, *right)))
        if form == "Smith":
            return modular.invariant_factors(given) == modular.invariant_factors(result)
        return modular.same_row_module(given, result)

    return check


def is_pseudoinverse(outcome: Outcome) -> bool:
    """Penrose's four equations, exactly, at a real point."""
    a, p = (outcome.matrix(f"eval({name}, x = 1009)") for name in "AR")
    ap, pa = a @ p, p @ a
    return ap @ a == a and pa @ p == p and ap.adjoint() == ap and pa.adjoint() == pa


def are_zeros(outcome: Outcome) -> bool:
    """As many different points as the degree, at each of which the terms cancel to the digits shown."""
    f, parts = outcome.inputs["f"], outcome.numbers("seq(op(Components(q)), q in R)")
    zeros = {tuple(parts[n : n + 4]) for n in range(0, len(parts), 4)}
    sizes = [math.sqrt(f.coefficient(n).norm()) for n in range(f.degree() + 1)]

    def is_zero(zero: tuple[float, ...]) -> bool:
        value = f.evaluate(Quaternion(*[round(part * 2**40) for part in zero]) * Quaternion(2**40).inverse())
        scale = sum(size * math.hypot(*zero) ** n for n, size in enumerate(sizes))
        return math.hypot(*map(float, value.parts)) < 1e-8 * f.degree() * scale

    return len(zeros) == f.degree() and all(map(is_zero, zeros))


def equal(ours: Answer, theirs: Answer) -> bool:
    if ours.matrix != theirs.matrix or len(ours.numbers) != len(theirs.numbers):
        return False
    return all(
        math.isclose(a, b, rel_tol=1e-7) for a, b in zip(sorted(ours.numbers), sorted(theirs.numbers), strict=True)
    )


def same_basis(form: str) -> Callable[[Answer, Answer], bool]:
    """A Groebner basis is not scaled or ordered as our form is, but has its module and the degrees of its pivots."""

    def pivots(matrix: Matrix) -> list[int]:
        least: dict[int, int] = {}
        for row in filter(any, matrix.rows):
            first = next((entry.degree(), column) for column, entry in enumerate(row) if entry)
            degree, column = first if form == "Hermite" else row_pivot(matrix.ring, row[::-1])
            least[column] = min(degree, least.get(column, degree))
        return sorted(least.values())

    def agrees(ours: Answer, theirs: Answer) -> bool:
        if theirs.matrix is None or not modular.same_row_module(ours.matrix, theirs.matrix):
            return False
        if form == "Popov":
            degrees = [row_pivot(ours.matrix.ring, row)[0] for row in filter(any, ours.matrix.rows)]
            return sorted(degrees) == pivots(theirs.matrix)
        return pivots(ours.matrix) == pivots(theirs.matrix)

    return agrees


def same_invariants(ours: Answer, theirs: Answer) -> bool:
    if theirs.matrix is None or not is_diagonal(theirs.matrix):
        return False
    return modular.invariant_factors(ours.matrix) == modular.invariant_factors(theirs.matrix)
