"""Exact zeros and linear factors over a real number field, by Niven's method.

A class with trace t and norm n holds a zero of p exactly when x^2 - t*x + n divides the norm of p. The remainder
of p by that quadratic is 0 for a sphere, and otherwise linear, with the zero as its root.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from flint import acb, acb_poly, ctx, fmpq, fmpq_mat

from qlang.algebra.errors import CannotComputeError, NoAnswerError
from qlang.algebra.rings.quaternion_polynomial import POLYNOMIAL_UNITS, QuaternionPolynomial
from qlang.algebra.roots.algebraic_numbers import IndexedRoot
from qlang.algebra.roots.complex_roots import precisions
from qlang.algebra.roots.real_fields import ONE, ZERO, FieldNumber, FieldPolynomial, RealField, as_rational
from qlang.algebra.roots.zero_classes import irreducible_factors
from qlang.algebra.roots.zeros import Point, Sphere, Zero, indexed_roots, real_zeros_and_spheres, sort_key

_HALF = fmpq(1, 2)


@dataclass(frozen=True)
class ZeroInClass:
    """The one zero that the polynomial with these coefficients has in the class of a complex root."""

    member: IndexedRoot
    coefficients: tuple[Point, ...]


class Piece(NamedTuple):
    """The classes of an irreducible real polynomial: their multiplicities in the content and in the rest's norm."""

    field: RealField
    real: FieldPolynomial
    in_content: int
    in_norm: int
    primitive: FieldPolynomial

    def right_factor(self) -> FieldPolynomial:
        """The monic right factor of the primitive part that has the norm `real`."""
        return self.field.gcrd(self.primitive, self.real)

    def niven_zero(self) -> QuaternionPolynomial:
        """For a single class: the root of the linear remainder."""
        constant, slope = self.field.divide(self.primitive, self.real)[1]
        return self.field.reduced(-self.field.inverse(slope) * constant)


class Counted(NamedTuple):
    """`on_sphere` marks a point that lies on one of the spheres of zeros."""

    zero: Zero | ZeroInClass
    multiplicity: int
    on_sphere: bool = False


def point(field: RealField, value: QuaternionPolynomial) -> Point:
    a, b, c, d = (FieldNumber(field, QuaternionPolynomial(part)) for part in field.reduced(value).parts)
    return Point((a, b, c, d))


def pieces(field: RealField, p: FieldPolynomial) -> list[Piece]:
    if not p:
        raise NoAnswerError("every quaternion is a zero of the zero polynomial")
    content = field.content(p)
    primitive = field.divide(p, content)[0]
    central = {tuple(f): m for f, m in field.factors(content)}
    isolated = {tuple(f): m for f, m in field.factors(field.norm(primitive))}
    return [Piece(field, list(f), central.get(f, 0), isolated.get(f, 0), primitive) for f in central | isolated]


def split(piece: Piece) -> Iterator[Piece]:
    """The piece as single classes, each over a field of its own, as far as square roots can do that."""
    if (square := _splitting_square(piece.field, piece.real)) is None:
        yield piece
        return
    step = piece.field.adjoin_square_root(square)
    for factor, _ in step.field.factors(step.lifted(piece.real)):
        yield from split(piece._replace(field=step.field, real=factor, primitive=step.lifted(piece.primitive)))


def _splitting_square(field: RealField, real: FieldPolynomial) -> QuaternionPolynomial | None:
    """A number whose square root brings a quadratic or quartic nearer to its real factors."""
    if len(real) == 3:
        spread = real[1] * real[1] * fmpq(1, 4) - real[0]
        return spread if field.sign(spread) > 0 else None
    if len(real) != 5:
        return None
    depressed: FieldPolynomial = []
    for c in reversed(real):
        depressed = field.sum(field.product(depressed, [real[3] * fmpq(-1, 4), ONE]), [c])
    r, q, p = depressed[:3]
    # Descartes' resolvent, as in square_roots.
    factors = [f for f, _ in field.factors(field.normal([-q * q, p * p - r * 4, p * 2, ONE]))]
    squares = [-f[0] for f in factors if len(f) == 2] + ([] if q else [p * p - r * 4])
    squares += [f[1] * f[1] * fmpq(1, 4) - f[0] for f in factors if len(f) == 3]
    return next((square for square in squares if field.sign(square) > 0), None)


def field_zeros(field: RealField, p: FieldPolynomial) -> list[Counted]:
    found = []
    for piece in (single for whole in pieces(field, p) for single in split(whole)):
        if piece.in_content:
            found += [Counted(zero, piece.in_content) for zero in central_zeros(piece)]
        if piece.in_norm:
            found += [Counted(zero, piece.in_norm, piece.in_content > 0) for zero in isolated_zeros(piece)]
    return sorted(found, key=lambda item: (1, []) if isinstance(item.zero, ZeroInClass) else sort_key(item.zero))


def central_zeros(piece: Piece) -> list[Zero]:
    """The real zeros and spheres of a piece that `split` has left."""
    field, real = piece.field, piece.real
    if len(real) == 2:
        return [point(field, -real[0])]
    if len(real) == 3:
        centre = FieldNumber(field, -real[1] * _HALF)
        step = field.adjoin_square_root(real[0] - centre.value * centre.value)
        return [Sphere(centre, FieldNumber(step.field, step.root))]
    return list(real_zeros_and_spheres(_own_roots(piece, _rational_multiple(piece), len(real) - 1)))


def isolated_zeros(piece: Piece) -> list[Zero | ZeroInClass]:
    if len(piece.real) == 3:
        return [point(piece.field, piece.niven_zero())]
    factor, real = piece.right_factor(), _rational_multiple(piece)
    if (multiple := _left_multiple(piece.field, factor, real.degree() // 2)) is not None:
        return list(_own_roots(piece, multiple, len(factor) - 1))
    # Conjugate fields put other zeros in these classes, so no rational polynomial isolates ours.
    members = [root for root in _own_roots(piece, real, len(piece.real) - 1) if root.enclosure(1)[1] > 0]
    return [ZeroInClass(member, tuple(point(piece.field, c) for c in factor)) for member in members]


def _rational_multiple(piece: Piece) -> QuaternionPolynomial:
    ((minimal, _),) = irreducible_factors(piece.field.multiplication(piece.real).charpoly())
    return QuaternionPolynomial(minimal)


def _left_multiple(field: RealField, factor: FieldPolynomial, degree: int) -> QuaternionPolynomial | None:
    """The monic left multiple of this degree with rational components, if there is one."""
    columns, remainder = [], [ONE]
    for n in range(degree + 1):
        for unit in POLYNOMIAL_UNITS if n < degree else (-ONE,):
            scaled = [unit * c for c in remainder]
            columns.append([entry for part in range(4) for entry in field.coordinates(scaled, len(factor) - 1, part)])
        remainder = field.divide([ZERO, *remainder], factor)[1]
    echelon, rank = fmpq_mat(columns).transpose().rref()
    if rank > 4 * degree:
        return None
    parts = ([echelon[4 * n + part, 4 * degree] for n in range(degree)] + [fmpq(int(part == 0))] for part in range(4))
    return QuaternionPolynomial(*parts)


def _own_roots(piece: Piece, multiple: QuaternionPolynomial, count: int) -> list[IndexedRoot]:
    """Those zeros of a rational multiple that lie in the piece's classes. All others are excluded by balls."""
    roots = indexed_roots(multiple)
    for precision in precisions():
        if len(roots) <= count:
            break
        with ctx.workprec(precision):
            real = acb_poly(piece.field.balls(piece.real)[0])
            balls = [root.enclosure(precision) for root in roots]
            members = [acb(a, (b * b + c * c + d * d).nonnegative_part().sqrt()) for a, b, c, d in balls]
            roots = [root for root, member in zip(roots, members, strict=True) if real(member).contains(0)]
    return roots


def linear_factors(field: RealField, p: FieldPolynomial) -> list[Point | IndexedRoot]:
    """q1, ..., qn with p = c*(x - q1)*...*(x - qn), where c is the leading coefficient."""
    found: list[Point | IndexedRoot] = []
    wholes = pieces(field, p)
    rest = wholes[0].primitive if wholes else p
    for whole in wholes:
        for _ in range(whole.in_norm):
            factor = field.gcrd(rest, whole.real)
            rest = field.divide(rest, factor)[0]
            found = _factors_of_irreducible(field, factor) + found
    for whole in wholes:
        for piece in split(whole) if whole.in_content else ():
            found += _factors_of_real(piece) * piece.in_content
    return found


def _factors_of_real(piece: Piece) -> list[Point | IndexedRoot]:
    if len(piece.real) > 3:
        return list(_own_roots(piece, _rational_multiple(piece), len(piece.real) - 1))
    (zero,) = central_zeros(piece)
    if isinstance(zero, Sphere) and isinstance(radius := zero.radius, FieldNumber):
        signed = (radius, FieldNumber(radius.field, -radius.value))
        return [Point((zero.centre, imaginary, fmpq(0), fmpq(0))) for imaginary in signed]
    return [point(piece.field, -piece.real[0])]


def _factors_of_irreducible(field: RealField, factor: FieldPolynomial) -> list[Point | IndexedRoot]:
    if len(factor) == 2:
        return [point(field, -factor[0])]
    if (square := _splitting_square(field, field.norm(factor))) is not None:
        step = field.adjoin_square_root(square)
        return linear_factors(step.field, step.lifted(factor))
    if all(c.is_complex() and c.degree() <= 0 for c in factor):
        return list(indexed_roots(as_rational(factor)))
    raise CannotComputeError(
        f"a factor of degree {len(factor) - 1} does not split in square roots; method = companion gives floats"
    )
