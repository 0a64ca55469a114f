"""Every solution of x^2 + L(x) + c = 0 in the quaternions, for a real-linear map L.

With x = t + v the vector part is the linear system (2t + M)v = r(t), and the real part says that v lies on a
sphere. Where the system is regular, t is a root of one polynomial of degree 8. Where it is singular, its
solutions are a line, a plane or all of space, which meets the sphere in points, a circle or the whole of it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.roots.complex_roots import roots_of_irreducible
from qlang.algebra.roots.zero_classes import irreducible_factors

# Polynomials, or their residues modulo an irreducible one.
Vector = list[fmpq_poly]
_T = fmpq_poly([0, 1])


class Conjugates(NamedTuple):
    """One solution for each real root of the monic irreducible modulus: the four parts at that root."""

    modulus: fmpq_poly
    parts: Vector


class Round(NamedTuple):
    """A circle, a sphere or a pair of points: those at one distance from the centre, along the span of `directions`.

    The directions are perpendicular pure quaternions. With none, it is the centre alone.
    """

    centre: Vector
    squared_radius: fmpq_poly
    directions: list[Vector]


class Slice:
    """The equation for the x with real part t. `linear` holds the rows of L, which acts on the components of x."""

    def __init__(self, linear: list[Vector], constant: Vector, t: fmpq_poly) -> None:
        self.linear, self.constant, self.t = linear, constant, t
        self.rows = [[2 * t * int(m == n) + linear[m][n] for n in (1, 2, 3)] for m in (1, 2, 3)]
        self.right = [-linear[m][0] * t - constant[m] for m in (1, 2, 3)]
        self.centre = [entry / 2 for entry in linear[0][1:]]
        self.squared_radius = t * t + linear[0][0] * t + constant[0] + _dot(self.centre, self.centre)
        self.determinant = _determinant(self.rows)

    def numerators(self) -> Vector:
        """The vector part times the determinant, by Cramer's rule."""
        return [
            _determinant([[*row[:n], entry, *row[n + 1 :]] for row, entry in zip(self.rows, self.right, strict=True)])
            for n in range(3)
        ]

    def eliminant(self) -> fmpq_poly:
        """Where the determinant is not zero, this vanishes exactly at the real parts of solutions."""
        offset = _plus_multiple(self.numerators(), -self.determinant, self.centre)
        return self.determinant**2 * self.squared_radius - _dot(offset, offset)

    def section(self, modulus: fmpq_poly) -> Round | None:
        """Where the linear system's solutions meet the sphere, over a number field. The radius may be imaginary."""
        if (space := _solution_space(self.rows, self.right, modulus)) is None:
            return None
        point, basis = space
        directions: list[Vector] = []
        for vector in basis:
            directions.append(_perpendicular_part(vector, directions, modulus))
        offset = _perpendicular_part(_plus_multiple(point, fmpq_poly([-1]), self.centre), directions, modulus)
        centre = _reduced([self.t, *_plus_multiple(self.centre, fmpq_poly([1]), offset)], modulus)
        squared_radius = (self.squared_radius - _dot(offset, offset)) % modulus
        return self.verified(Round(centre, squared_radius, [[fmpq_poly(), *u] for u in directions]), modulus)

    def verified(self, found: Round, modulus: fmpq_poly) -> Round:
        """The same solutions, after an exact check that they solve the equation."""
        # At centre + u, for a pure u, the value is that at the centre, plus a term linear in u, minus |u|^2.
        x = QuaternionPolynomial(*found.centre)
        residuals = [x * x + self._image(x) + QuaternionPolynomial(*self.constant) - found.squared_radius]
        for u in (QuaternionPolynomial(*direction) for direction in found.directions):
            residuals.append(x * u + u * x + self._image(u))
        if any(part % modulus for residual in residuals for part in residual.parts):
            raise CannotComputeError("a solution of the quadratic equation failed its check")
        return found

    def _image(self, x: QuaternionPolynomial) -> QuaternionPolynomial:
        return QuaternionPolynomial(*[_dot(row, x.parts) for row in self.linear])


def rational_solutions(linear: list[Vector], constant: Vector) -> tuple[list[Conjugates], list[Round]]:
    """The isolated solutions, and the circles and spheres, when all entries are constants."""
    equation = Slice(linear, constant, _T)
    points, families = [], []
    for modulus in _factors_with_real_roots(equation.eliminant()):
        if equation.determinant % modulus:
            scale = _inverse(equation.determinant, modulus)
            points.append(Conjugates(modulus, _reduced([_T, *[p * scale for p in equation.numerators()]], modulus)))
    for modulus in _factors_with_real_roots(equation.determinant):
        if (section := equation.section(modulus)) is None:
            continue
        if not section.squared_radius:
            points.append(Conjugates(modulus, section.centre))
        elif len(section.directions) == 1:
            points += _on_both_sides(section.centre, section.directions[0], squared_step(section, modulus), modulus)
        # Here t is a multiple root of a rational cubic, so it is rational.
        elif section.squared_radius[0] > 0:
            families.append(section)
    for modulus, parts in points:
        equation.verified(Round(parts, fmpq_poly(), []), modulus)
    return points, families


def squared_step(section: Round, modulus: fmpq_poly) -> fmpq_poly:
    """y^2, where centre + y*direction is one of the two points on a line."""
    (direction,) = section.directions
    return section.squared_radius * _inverse(_dot(direction, direction), modulus) % modulus


def _on_both_sides(centre: Vector, direction: Vector, square: fmpq_poly, modulus: fmpq_poly) -> Iterator[Conjugates]:
    """centre + y*direction with y^2 = square, written in one generator y + shift*t of both t and y."""
    size = modulus.degree()

    def coordinates(even: fmpq_poly, odd: fmpq_poly) -> list[fmpq]:
        return [part[n] for part in (even, odd) for n in range(size)]

    for shift in count():
        even, odd, powers = fmpq_poly([1]), fmpq_poly(), []
        for _ in range(2 * size + 1):
            powers.append(coordinates(even, odd))
            even, odd = _reduced([shift * _T * even + square * odd, even + shift * _T * odd], modulus)
        if (basis := fmpq_mat(powers[:-1])).det():
            break
    wanted = fmpq_mat([powers[-1], *map(coordinates, centre, direction)])
    top_power, *parts = map(fmpq_poly, (wanted * basis.inv()).tolist())
    for factor in _factors_with_real_roots(_T ** (2 * size) - top_power):
        yield Conjugates(factor, _reduced(parts, factor))


def _solution_space(matrix: list[Vector], right: Vector, modulus: fmpq_poly) -> tuple[Vector, list[Vector]] | None:
    """One solution and a basis of the kernel, over the number field. None if there is no solution."""
    rows = [_reduced([*row, entry], modulus) for row, entry in zip(matrix, right, strict=True)]
    bound: dict[int, Vector] = {}
    for column in range(3):
        if (pivot := next((row for row in rows if row[column]), None)) is None:
            continue
        rows.remove(pivot)
        scale = _inverse(pivot[column], modulus)
        pivot = _reduced([entry * scale for entry in pivot], modulus)
        for row in (*rows, *bound.values()):
            row[:] = _reduced(_plus_multiple(row, -row[column], pivot), modulus)
        bound[column] = pivot
    if any(row[3] for row in rows):
        return None
    kernel = [
        [-bound[n][free] if n in bound else fmpq_poly([int(n == free)]) for n in range(3)]
        for free in range(3)
        if free not in bound
    ]
    return [bound[n][3] if n in bound else fmpq_poly() for n in range(3)], kernel


def _perpendicular_part(vector: Vector, perpendiculars: list[Vector], modulus: fmpq_poly) -> Vector:
    for other in perpendiculars:
        ratio = _dot(vector, other) * _inverse(_dot(other, other), modulus)
        vector = _reduced(_plus_multiple(vector, -ratio, other), modulus)
    return vector


def _factors_with_real_roots(polynomial: fmpq_poly) -> list[fmpq_poly]:
    factors = [factor for factor, _ in irreducible_factors(polynomial)]
    return [f for f in factors if f.degree() % 2 or any(root.is_real() for root in roots_of_irreducible(f))]


def _determinant(rows: list[Vector]) -> fmpq_poly:
    a, b, c = rows
    return _dot(a, [b[n - 2] * c[n - 1] - b[n - 1] * c[n - 2] for n in range(3)])


def _dot(a: Sequence[fmpq_poly], b: Sequence[fmpq_poly]) -> fmpq_poly:
    return sum((p * q for p, q in zip(a, b, strict=True)), fmpq_poly())


def _plus_multiple(a: Vector, factor: fmpq_poly, b: Vector) -> Vector:
    return [p + factor * q for p, q in zip(a, b, strict=True)]


def _reduced(vector: Vector, modulus: fmpq_poly) -> Vector:
    return [entry % modulus for entry in vector]


def _inverse(element: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    _, inverse, _ = element.xgcd(modulus)
    return inverse
