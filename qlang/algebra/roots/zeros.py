"""All zeros of a quaternion polynomial, exactly, with its coefficients on the left."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from flint import fmpq, fmpq_poly

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.roots.algebraic_numbers import IndexedRoot, RealNumber, RootPart, real_ball
from qlang.algebra.roots.root_isolation import sorting_key
from qlang.algebra.roots.square_roots import QuadraticFactor, is_positive, quadratic_factors, surd
from qlang.algebra.roots.zero_classes import NormFactor, zero_classes

_SORTING_PRECISION = 96


@dataclass(frozen=True)
class Point:
    """The quaternion with these components of 1, i, j and k."""

    parts: tuple[RealNumber, RealNumber, RealNumber, RealNumber]


@dataclass(frozen=True)
class Sphere:
    """Every quaternion whose real part is the centre and whose vector part has the radius as its length."""

    centre: RealNumber
    radius: RealNumber


Zero = Point | IndexedRoot | Sphere


def zeros(polynomial: QuaternionPolynomial) -> list[Zero]:
    """Each isolated zero and each sphere of zeros, once.

    A zero is written with rationals and square roots where its class belongs to a rational polynomial
    of degree 1, 2 or 4 that square roots solve. Any other is an IndexedRoot of a monic right factor of
    the polynomial, or a Sphere made of the parts of a complex root of a real factor.

    Points come first, by their components; then indexed roots, by factor and index; then spheres.
    """
    classes = zero_classes(polynomial)
    found = [zero for factor, _ in classes.real_factors for zero in _zeros_of_real_factor(factor)]
    found += [zero for factor in classes.isolated_factors() for zero in _isolated_zeros(factor)]
    return sorted(found, key=sort_key)


def zeros_with_multiplicities(polynomial: QuaternionPolynomial) -> list[tuple[Zero, int]]:
    """The zeros of the content and those of the rest, so also a point that a factor singles out on a sphere.

    The multiplicities add up to the degree if those of spheres count twice.
    """
    classes = zero_classes(polynomial)
    found: list[tuple[Zero, int]] = [(z, m) for real, m in classes.real_factors for z in _zeros_of_real_factor(real)]
    found += [(zero, factor.multiplicity) for factor in classes.norm_factors for zero in _isolated_zeros(factor)]
    return sorted(found, key=lambda pair: sort_key(pair[0]))


def _zeros_of_real_factor(factor: fmpq_poly) -> Iterator[Zero]:
    if factor.degree() == 1:
        yield _real_point(-factor[0])
    elif quadratics := quadratic_factors(factor):
        for field, centre, spread in quadratics:
            if is_positive(field.value(spread)):
                for sign in (-1, 1):
                    yield _real_point(surd(field.value(centre), fmpq(sign), field.value(spread)))
            else:
                yield Sphere(field.value(centre), surd(fmpq(0), fmpq(1), field.value(-spread)))
    else:
        yield from real_zeros_and_spheres(indexed_roots(QuaternionPolynomial(factor)))


def real_zeros_and_spheres(roots: list[IndexedRoot]) -> Iterator[Zero]:
    """What the complex roots of a real polynomial stand for among the quaternions."""
    for root in roots:
        real, imaginary, _, _ = root.enclosure(1)
        if imaginary.is_zero():
            yield root
        elif imaginary > 0:
            yield Sphere(fmpq(0) if real.is_zero() else RootPart(root, 0), RootPart(root, 1))


def _isolated_zeros(factor: NormFactor) -> list[Point] | list[IndexedRoot]:
    if factor.right_factor.degree() == 1:
        return [Point((-factor.right_factor.coefficient(0)).parts)]
    if quadratics := quadratic_factors(factor.norm):
        return [_zero_of_quadratic(factor.right_factor, quadratic) for quadratic in quadratics]
    return indexed_roots(factor.right_factor)


def _zero_of_quadratic(polynomial: QuaternionPolynomial, quadratic: QuadraticFactor) -> Point:
    """The zero of x^2 + b*x + c in the class x^2 - trace*x + norm = 0: (b + trace)^-1 * (norm - c)."""
    field, centre, spread = quadratic
    # These are polynomials in the field's real generator, not in x.
    slope = QuaternionPolynomial(2 * centre) + polynomial.coefficient(1)
    constant = QuaternionPolynomial(centre * centre - spread) - polynomial.coefficient(0)
    a, b, c, d = map(field.value, (slope.conjugate() * constant * field.inverse(slope.norm())).parts)
    return Point((a, b, c, d))


def indexed_roots(factor: QuaternionPolynomial) -> list[IndexedRoot]:
    """The roots with the indices 1 to the degree. The factor must have that many, as an irreducible one has."""
    return [IndexedRoot(factor, index) for index in range(1, factor.degree() + 1)]


def _real_point(value: RealNumber) -> Point:
    return Point((value, fmpq(0), fmpq(0), fmpq(0)))


def sort_key(zero: Zero) -> tuple[int, list[Decimal]]:
    """Points by their components, then indexed roots, which tie, then spheres by centre and radius."""
    if isinstance(zero, IndexedRoot):
        return 1, []
    kind, numbers = (0, zero.parts) if isinstance(zero, Point) else (2, (zero.centre, zero.radius))
    return kind, [sorting_key(real_ball(number, _SORTING_PRECISION)) for number in numbers]
