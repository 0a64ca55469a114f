"""Matrices of generalized polynomials, whose exponents are rational, by transfer to ordinary polynomials."""

from __future__ import annotations

from dataclasses import replace
from math import lcm
from typing import Any

from flint import fmpq

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.euclidean.elementary import Elimination, Step, smith_steps
from qlang.algebra.euclidean.laurent import Laurent, LaurentRing, laurent_hermite, laurent_smith
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import PolynomialRing
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.forms.exponents import Coefficients, NotGeneralizedError, coefficients_of, expression_of
from qlang.symbolic.forms.one_variable import polynomial_problem
from qlang.symbolic.forms.problems import EuclideanProblem, Forms, Problem, Request
from qlang.symbolic.rings.polynomial_input import entry_names
from qlang.terms.containers import Matrix
from qlang.terms.convert.univariate import PolynomialReader
from qlang.terms.values import Symbol, Value


def has_generalized_exponent(request: Request) -> bool:
    """Whether a negative or fractional power of the variable is left after multiplying out."""
    if request.polynomials is not None:
        return False
    for x in request.variables:
        reader = PolynomialReader(x)
        for entry in request.matrix.data:
            try:
                exponents = coefficients_of(entry, x) if reader.read(entry) is None else {}
            except NotGeneralizedError:
                continue
            if any(exponent < 0 or exponent.q != 1 for exponent in exponents):
                return True
    return False


def generalized_problem(request: Request) -> Problem:
    if len(request.variables) > 1:
        raise QlangError(
            "generalized polynomials have one variable, but the input has %1; name one, and the others are parameters",
            request.variables,
        )
    return _GeneralizedProblem(request)


class _GeneralizedProblem(EuclideanProblem):
    """With t = x^(1/scale), the Matrix is polynomials * t^shift. Both numbers are read before reduction mod p."""

    def __init__(self, request: Request) -> None:
        a = request.matrix
        self.variable = x = next(iter(request.variables), Symbol("x"))
        entries = _read_entries(a, x)
        exponents = {exponent for entry in entries for exponent in entry} or {fmpq()}
        self.scale = lcm(*(int(exponent.q) for exponent in exponents))
        self.shift = int(min(exponents) * self.scale)
        _check_degree(max(int(max(exponents) * self.scale), 0) - min(self.shift, 0), self.scale, request)
        transferred = [
            expression_of({exponent * self.scale - self.shift: c for exponent, c in entry.items()}, x)
            for entry in entries
        ]
        # One more row brings the variable itself into the ring that the entries choose.
        width = max(a.column_count, 1)
        rows = [*(a.with_data(transferred).rows if a.data else ()), [x] * width]
        self.ordinary = polynomial_problem(replace(request, matrix=Matrix(rows, width), variables=(x,)))
        base, read = self.ordinary.matrix.ring, self.ordinary.matrix.rows
        assert isinstance(base, PolynomialRing)
        self.ring = LaurentRing(base, read[-1][0])
        self.polynomials = RingMatrix(base, read[:-1] if a.data else a.rows, a.column_count)
        super().__init__(self.ring.matrix(self.polynomials, self.shift), self._written)
        self.ring_name = "generalized polynomials"

    def _written(self, entry: Laurent[Any]) -> Value:
        body = coefficients_of(self.ordinary.write_entry(entry.body), self.variable)
        return expression_of({(degree + entry.order) / self.scale: c for degree, c in body.items()}, self.variable)

    def smith(self, transforms: bool) -> Forms:
        return self._smith(transforms, normalize=True)

    def unnormalized_smith(self, transforms: bool) -> Forms:
        return self._smith(transforms, normalize=False)

    def _smith(self, transforms: bool, normalize: bool) -> Forms:
        form, left, right = laurent_smith(self.ring, self.polynomials, self.shift, transforms, normalize)
        if left is not None and right is not None and left @ self.matrix @ right != form:
            raise CannotComputeError("the transforms that were found fail the check U . A . V = S")
        return self.write_all(form, left, right)

    def hermite(self, by_rows: bool, transform: bool) -> Forms:
        polynomials = self.polynomials if by_rows else self.polynomials.adjoint()
        found = laurent_hermite(self.ring, polynomials, self.shift, transform)
        return self.write_all(*(found if by_rows else found.adjoint()))

    def popov(self, by_rows: bool, transform: bool) -> Forms:
        raise self._no_popov_form()

    def smith_steps(self, normalize: bool) -> list[Step[Any]]:
        """As `laurent_smith` does it: by way of the polynomials."""
        work, ring = Elimination(self.matrix), self.ring
        for row in range(self.matrix.shape[0]):
            work.scale(row, ring.element(ring.base.one, -self.shift))
        work.take(step._replace(multiplier=ring.element(step.multiplier)) for step in smith_steps(self.polynomials))
        for n in range(min(self.matrix.shape) if normalize else 0):
            work.normalize(n, n)
        return work.steps

    def popov_steps(self, by_rows: bool) -> list[Step[Any]]:
        raise self._no_popov_form()

    def is_popov(self, by_rows: bool) -> bool:
        raise self._no_popov_form()

    def _no_popov_form(self) -> QlangError:
        return QlangError(
            "there is no Popov form over generalized polynomials: powers of %1 are units, so no degree is least",
            self.variable,
            hint="Hermite and Smith work with negative and fractional exponents",
        )


def _read_entries(a: Matrix, x: Value) -> list[Coefficients]:
    entries = []
    for position, entry in enumerate(a.data):
        try:
            entries.append(coefficients_of(entry, x))
        except NotGeneralizedError as error:
            message = f"{entry_names(a)(position)}, %1, is not a generalized polynomial: %2 is no rational power of %3"
            raise QlangError(message, entry, error.factor, x) from None
    return entries


def _check_degree(degree: int, scale: int, request: Request) -> None:
    try:
        check_size("degree", degree)
        # Outside GF(p), one division can leave `degree` coefficients of about `degree` bits each.
        if request.prime is None and len(request.matrix.data) > 1:
            check_size("bits in a polynomial", degree**2)
    except QlangError as error:
        message = f"{error.message}: over their common denominator %1, the exponents span the degree %2"
        raise QlangError(message, scale, degree) from None
