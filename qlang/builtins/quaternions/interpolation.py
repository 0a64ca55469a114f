"""Polynomials with given zeros or given values at quaternion nodes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq_poly

from qlang.algebra.equations.interpolation import InconsistentDataError, Nodes
from qlang.algebra.rings.quaternion import Quaternion
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.floats import floated
from qlang.symbolic.rings.term_quaternions import TermQuaternion, exact_parts
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components
from qlang.terms.containers import Matrix, Vector
from qlang.terms.convert.univariate import from_polynomial
from qlang.terms.nonalgebraic import Collection, List
from qlang.terms.numbers import rational
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import RATIONALS, Name, Value, has_j_or_k

QUATERNIONS = "computes"


class _Problem:
    """Nodes and columns of values in the fastest arithmetic that holds them all, and the way back."""

    def __init__(self, session: Session, x: Name, nodes: Sequence[Value], columns: Sequence[Sequence[Value]]) -> None:
        self.session, self.x = session, x
        tables = [[exact_parts(value) for value in values] for values in (nodes, *columns)]
        given = [value for values in (nodes, *columns) for value in values]
        for value in given:
            if x in subterms(value):
                raise QlangError("the data must not depend on the variable %1, but %2 does", x, value)
        self.has_floats = any(map(contains_float, given))
        self.is_rational = all(type(part) in RATIONALS for table in tables for parts in table for part in parts)
        points, *self.columns = ([self._element(parts) for parts in table] for table in tables)
        self.nodes: Nodes[Any] = Nodes(points, self._element([1, 0, 0, 0]))

    def _element(self, parts: Sequence[Value]) -> Any:
        return Quaternion(*parts) if self.is_rational else TermQuaternion(self.session, parts)

    def constant(self, element: Any) -> Value:
        return self._rounded(components.quaternion(self._parts(element)))

    def polynomial(self, coefficients: Sequence[Any]) -> Value:
        if self.is_rational and not has_j_or_k(self.x):
            parts = [fmpq_poly([coefficient.parts[n] for coefficient in coefficients]) for n in range(4)]
            return self._rounded(from_polynomial(QuaternionPolynomial(*parts), self.x))
        terms = [
            arithmetic.multiply(self.constant(coefficient), arithmetic.power(self.x, degree))
            for degree, coefficient in enumerate(coefficients)
            if coefficient
        ]
        return arithmetic.add_all(terms[::-1])

    def _parts(self, element: Any) -> list[Value]:
        return [rational(part) if self.is_rational else part for part in element.parts]

    def _rounded(self, value: Value) -> Value:
        return floated(self.session, value) if self.has_floats else value


@builtin(
    "VanishingPolynomial([c, ...], x)",
    {"VanishingPolynomial([i, j, k], x)": "x^2 + 1", "eval(VanishingPolynomial([i, 1 + j], x), x = 1 + j)": "0"},
    protected=False,
)
def vanishing_polynomial(session: Session, nodes: Collection, x: Name) -> Value:
    """The monic polynomial of least degree, with coefficients on the left, that is zero at every node.

    A repeated node counts once. Two nodes on one sphere make the whole sphere zeros.
    """
    problem = _Problem(session, x, nodes.items, [])
    return problem.polynomial(problem.nodes.vanishing_polynomial)


@builtin(
    "Interpolate([[c, d], ...], x, method = newton, output = ['polynomial', 'basis', 'differences', 'nodes'])",
    {
        "Interpolate([[i, i], [j, j], [k, k]], x)": "x",
        "Interpolate([[0, 1], [i, 1 + k]], x, output = ['basis', 'differences'])": "[1, x], [1, -j]",
    },
    protected=False,
)
def interpolate(session: Session, data: Collection, x: Name, *, method: Value = None, output: Value = None) -> Value:
    """The polynomial of least degree, with coefficients on the left, that has the value d at each node c.

    The values are quaternions, or Matrices or Vectors of one size. The methods are newton and lagrange.
    'basis' is the method's basis, and 'differences' are the divided differences: the left coefficients of Newton's.
    Both follow 'nodes', which leaves out repeated nodes and all but two on each sphere.
    """
    is_newton = choice("method", method, ["newton", "lagrange"]) == "newton"
    wanted = requested_outputs(output, ["polynomial", "basis", "differences", "nodes"])
    if "differences" in wanted and not is_newton:
        raise QlangError("divided differences belong to method = newton")
    points, values = _pairs(data)
    columns, assemble = _entrywise(values)
    problem = _Problem(session, x, points, columns)
    nodes = problem.nodes
    try:
        polynomials = [(nodes.newton if is_newton else nodes.lagrange)(column) for column in problem.columns]
    except InconsistentDataError as error:
        raise _no_fit([points[n] for n in error.positions], [values[n] for n in error.positions]) from error

    def result(name: str) -> Value:
        if name == "polynomial":
            return assemble([problem.polynomial(polynomial) for polynomial in polynomials])
        if name == "basis":
            return List(tuple(map(problem.polynomial, nodes.newton_basis if is_newton else nodes.lagrange_basis)))
        if name == "nodes":
            return List(tuple(points[n] for n in nodes.independent))
        tables = [nodes.divided_differences(column) for column in problem.columns]
        orders = range(len(nodes.newton_basis))
        return List(tuple(assemble([problem.constant(table[n]) for table in tables]) for n in orders))

    return tuple(map(result, wanted))


def _pairs(data: Collection) -> tuple[list[Value], list[Value]]:
    for pair in data.items:
        if type(pair) is not List or len(pair.items) != 2:
            raise QlangError("each item of the data must be a list [node, value], but one is %1", pair)
    return [pair.items[0] for pair in data.items], [pair.items[1] for pair in data.items]


def _entrywise(values: Sequence[Value]) -> tuple[list[Sequence[Value]], Callable[[list[Value]], Value]]:
    """The values of each entry at all the nodes, and how one result for each entry makes a whole."""
    kinds = [value.describe() if isinstance(value, Matrix | Vector) else "scalar" for value in values]
    for kind in kinds:
        if kind != kinds[0]:
            raise QlangError(f"the values must be of one kind and size, but there is a {kinds[0]} and a {kind}")
    if not values or kinds[0] == "scalar":
        return [values], lambda results: results[0]
    return list(zip(*[value.data for value in values], strict=True)), values[0].with_data


def _no_fit(points: Sequence[Value], values: Sequence[Value]) -> QlangError:
    if len(points) == 2:
        return QlangError("no polynomial fits the data: the node %1 has the two values %2 and %3", points[0], *values)
    return QlangError(
        "no polynomial fits the data: the nodes %1, %2 and %3 lie on one sphere, "
        "where the values at the first two fix another value than %4 at the third",
        *points,
        values[2],
    )
