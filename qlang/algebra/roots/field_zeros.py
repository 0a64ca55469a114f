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


class ClassGroup(NamedTuple):
    """The classes of the roots of one irreducible real polynomial, `real`.

    With p = content * primitive, `real` divides the content `in_content` times, and the norm of `primitive` `in_norm`
    times.
    """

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


class CountedZero(NamedTuple):
    """A zero with its multiplicity. `on_sphere` marks a point that lies on one of the spheres of zeros."""

    zero: Zero | ZeroInClass
    multiplicity: int
    on_sphere: bool = False


def point(field: RealField, value: QuaternionPolynomial) -> Point:
    """A quaternion over the field, as a Point with exact components."""
    a, b, c, d = (FieldNumber(field, QuaternionPolynomial(part)) for part in field.reduced(value).parts)
    return Point((a, b, c, d))


def class_groups(field: RealField, p: FieldPolynomial) -> list[ClassGroup]:
    """One group for each irreducible factor of the norm of p. Raises NoAnswerError if p is zero."""
    if not p:
        raise NoAnswerError("every quaternion is a zero of the zero polynomial")
    content = field.content(p)
    primitive = field.divide(p, content)[0]
    central = {tuple(f): m for f, m in field.factors(content)}
    isolated = {tuple(f): m for f, m in field.factors(field.norm(primitive))}
    return [ClassGroup(field, list(f), central.get(f, 0), isolated.get(f, 0), primitive) for f in central | isolated]


def split_group(group: ClassGroup) -> Iterator[ClassGroup]:
    """The group as single classes, each over a field of its own, as far as square roots can separate them."""
    if (square := _splitting_square(group.field, group.real)) is None:
        yield group
        return
    step = group.field.adjoin_square_root(square)
    for factor, _ in step.field.factors(step.lifted(group.real)):
        yield from split_group(group._replace(field=step.field, real=factor, primitive=step.lifted(group.primitive)))


def _splitting_square(field: RealField, real: FieldPolynomial) -> QuaternionPolynomial | None:
    """A positive number whose square root helps to split a real quadratic or quartic. None if there is none."""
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


def field_zeros(field: RealField, p: FieldPolynomial) -> list[CountedZero]:
    """All zeros of p, with its coefficients on the left, exactly and in the order of `sort_key`."""
    found = []
    for group in (single for whole in class_groups(field, p) for single in split_group(whole)):
        if group.in_content:
            found += [CountedZero(zero, group.in_content) for zero in central_zeros(group)]
        if group.in_norm:
            found += [CountedZero(zero, group.in_norm, group.in_content > 0) for zero in isolated_zeros(group)]
    return sorted(found, key=lambda item: (1, []) if isinstance(item.zero, ZeroInClass) else sort_key(item.zero))


def central_zeros(group: ClassGroup) -> list[Zero]:
    """The real zeros and the spheres of a group that `split_group` has produced."""
    field, real = group.field, group.real
    if len(real) == 2:
        return [point(field, -real[0])]
    if len(real) == 3:
        centre = FieldNumber(field, -real[1] * _HALF)
        step = field.adjoin_square_root(real[0] - centre.value * centre.value)
        return [Sphere(centre, FieldNumber(step.field, step.root))]
    return list(real_zeros_and_spheres(_roots_in_classes(group, _rational_multiple(group), len(real) - 1)))


def isolated_zeros(group: ClassGroup) -> list[Zero | ZeroInClass]:
    """The one zero that the primitive part has in each class of a group that `split_group` has produced."""
    if len(group.real) == 3:
        return [point(group.field, group.niven_zero())]
    factor, real = group.right_factor(), _rational_multiple(group)
    if (multiple := _left_multiple(group.field, factor, real.degree() // 2)) is not None:
        return list(_roots_in_classes(group, multiple, len(factor) - 1))
    # Conjugate fields put other zeros in these classes, so no rational polynomial isolates ours.
    members = [root for root in _roots_in_classes(group, real, len(group.real) - 1) if root.enclosure(1)[1] > 0]
    return [ZeroInClass(member, tuple(point(group.field, c) for c in factor)) for member in members]


def _rational_multiple(group: ClassGroup) -> QuaternionPolynomial:
    ((minimal, _),) = irreducible_factors(group.field.multiplication(group.real).charpoly())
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


def _roots_in_classes(group: ClassGroup, multiple: QuaternionPolynomial, count: int) -> list[IndexedRoot]:
    """Those zeros of a rational multiple that lie in the group's classes. All others are excluded by balls."""
    roots = indexed_roots(multiple)
    for precision in precisions():
        if len(roots) <= count:
            break
        with ctx.workprec(precision):
            real = acb_poly(group.field.balls(group.real)[0])
            balls = [root.enclosure(precision) for root in roots]
            members = [acb(a, (b * b + c * c + d * d).nonnegative_part().sqrt()) for a, b, c, d in balls]
            roots = [root for root, member in zip(roots, members, strict=True) if real(member).contains(0)]
    return roots


def linear_factors(field: RealField, p: FieldPolynomial) -> list[Point | IndexedRoot]:
    """q1, ..., qn with p = c*(x - q1)*...*(x - qn), where c is the leading coefficient."""
    found: list[Point | IndexedRoot] = []
    wholes = class_groups(field, p)
    rest = wholes[0].primitive if wholes else p
    for whole in wholes:
        for _ in range(whole.in_norm):
            factor = field.gcrd(rest, whole.real)
            rest = field.divide(rest, factor)[0]
            found = _factors_of_irreducible(field, factor) + found
    for whole in wholes:
        for group in split_group(whole) if whole.in_content else ():
            found += _factors_of_real(group) * group.in_content
    return found


def _factors_of_real(group: ClassGroup) -> list[Point | IndexedRoot]:
    if len(group.real) > 3:
        return list(_roots_in_classes(group, _rational_multiple(group), len(group.real) - 1))
    (zero,) = central_zeros(group)
    if isinstance(zero, Sphere) and isinstance(radius := zero.radius, FieldNumber):
        signed = (radius, FieldNumber(radius.field, -radius.value))
        return [Point((zero.centre, imaginary, fmpq(0), fmpq(0))) for imaginary in signed]
    return [point(group.field, -group.real[0])]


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
