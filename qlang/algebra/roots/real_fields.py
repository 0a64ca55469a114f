"""Real number fields, built by adjoining one root at a time, and quaternion polynomials over them.

An element is a rational polynomial in the field's primitive element. A quaternion over the field is a
QuaternionPolynomial in that element, and a polynomial in x is the list of its coefficients, lowest first.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import count, zip_longest
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_mat, fmpq_poly

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.roots.complex_roots import precisions
from qlang.algebra.roots.zero_classes import irreducible_factors

FieldPolynomial = list[QuaternionPolynomial]
Monomial = tuple[tuple[Hashable, int], ...]
ZERO, ONE = QuaternionPolynomial(), QuaternionPolynomial(1)
_PRIMITIVE = QuaternionPolynomial([0, 1])
_LARGEST_DEGREE = 64


class Extension(NamedTuple):
    """A field, the adjoined root in it, and the primitive element of the smaller field in it."""

    field: RealField
    root: QuaternionPolynomial
    image: fmpq_poly

    def lifted(self, values: Sequence[QuaternionPolynomial]) -> FieldPolynomial:
        return [self.field.reduced(QuaternionPolynomial(*(p(self.image) for p in v.parts))) for v in values]


@dataclass(frozen=True, eq=False)
class RealField:
    """Q(t) for a real primitive element t with the minimal polynomial `modulus`.

    `primitive()` encloses t at the working precision. `basis` pairs each product of the adjoined roots with its value.
    """

    modulus: fmpq_poly
    primitive: Callable[[], arb]
    basis: tuple[tuple[Monomial, QuaternionPolynomial], ...]

    @property
    def degree(self) -> int:
        return self.modulus.degree()

    def reduced(self, value: QuaternionPolynomial) -> QuaternionPolynomial:
        return QuaternionPolynomial(*(part % self.modulus for part in value.parts))

    def inverse(self, value: QuaternionPolynomial) -> QuaternionPolynomial:
        if value.is_real():
            return QuaternionPolynomial(value.parts[0].xgcd(self.modulus)[1])
        return self.reduced(value.conjugate() * value.norm().xgcd(self.modulus)[1])

    def balls(self, p: FieldPolynomial) -> list[arb_poly]:
        """The four components of p, at the working precision."""
        primitive = self.primitive()
        return [arb_poly([arb_poly(c.parts[n])(primitive) for c in p]) for n in range(4)]

    def sign(self, value: QuaternionPolynomial) -> int:
        if not (value := self.reduced(value)):
            return 0
        balls = (FieldNumber(self, value).ball(precision) for precision in precisions())
        return next(1 if ball > 0 else -1 for ball in balls if not ball.contains(0))

    def normal(self, p: Sequence[QuaternionPolynomial]) -> FieldPolynomial:
        result = [self.reduced(c) for c in p]
        while result and not result[-1]:
            result.pop()
        return result

    def sum(self, p: FieldPolynomial, q: FieldPolynomial) -> FieldPolynomial:
        return self.normal([a + b for a, b in zip_longest(p, q, fillvalue=ZERO)])

    def product(self, p: FieldPolynomial, q: FieldPolynomial) -> FieldPolynomial:
        result = [ZERO] * (len(p) + len(q))
        for m, a in enumerate(p):
            for n, b in enumerate(q if a else ()):
                result[m + n] += a * b
        return self.normal(result)

    def monic(self, p: FieldPolynomial) -> FieldPolynomial:
        return self.product([self.inverse(p[-1])], p) if p else p

    def divide(self, p: FieldPolynomial, monic: FieldPolynomial) -> tuple[FieldPolynomial, FieldPolynomial]:
        """q and r with p = q*monic + r."""
        rest, quotient = list(p), []
        while len(rest) >= len(monic):
            quotient.append(top := self.reduced(rest.pop()))
            for n, c in enumerate(monic[:-1], len(rest) + 1 - len(monic)):
                rest[n] -= top * c
        return quotient[::-1], self.normal(rest)

    def gcrd(self, p: FieldPolynomial, q: FieldPolynomial) -> FieldPolynomial:
        while q:
            q = self.monic(q)
            p, q = q, self.divide(p, q)[1]
        return self.monic(p)

    def content(self, p: FieldPolynomial) -> FieldPolynomial:
        return reduce(self.gcrd, (self.normal([QuaternionPolynomial(c.parts[n]) for c in p]) for n in range(4)))

    def norm(self, p: FieldPolynomial) -> FieldPolynomial:
        return self.product(p, [c.conjugate() for c in p])

    def value(self, p: FieldPolynomial, point: QuaternionPolynomial) -> QuaternionPolynomial:
        return reduce(lambda total, c: self.reduced(total * point + c), reversed(p), ZERO)

    def factors(self, real: FieldPolynomial) -> list[tuple[FieldPolynomial, int]]:
        """The monic irreducible factors of a real polynomial with their multiplicities, by Trager's method."""
        if self.degree == 1:
            return [
                (over_field(QuaternionPolynomial(f)), m) for f, m in irreducible_factors(as_rational(real).parts[0])
            ]
        if len(real) == 1:
            return []
        real = self.monic(real)
        squarefree = self.divide(real, self.gcrd(real, derivative(real)))[0]
        shift, _, minimal = self._separating(squarefree)
        found = []
        for rational, _ in (pieces := irreducible_factors(minimal)):
            factor = squarefree if len(pieces) == 1 else self._common_factor(squarefree, rational, shift)
            multiplicity = 0
            while not (step := self.divide(real, factor))[1]:
                real, multiplicity = step[0], multiplicity + 1
            found.append((factor, multiplicity))
        return found

    def _common_factor(self, real: FieldPolynomial, rational: fmpq_poly, shift: int) -> FieldPolynomial:
        total: FieldPolynomial = []
        for c in reversed(rational.coeffs()):
            total = self.divide(self.sum(self.product(total, [_PRIMITIVE * shift, ONE]), [ONE * c]), real)[1]
        return self.gcrd(real, total)

    def coordinates(self, p: FieldPolynomial, length: int, unit: int = 0) -> list[fmpq]:
        """The rational coefficients of one component of p, padded to this many powers of x."""
        return [c.parts[unit][n] for c in p + [ZERO] * (length - len(p)) for n in range(self.degree)]

    def multiplication(self, monic: FieldPolynomial, shift: int = 0) -> fmpq_mat:
        """The matrix of x + shift*primitive, modulo a real polynomial."""
        size = len(monic) - 1
        basis = ([ZERO] * m + [_PRIMITIVE**n] for m in range(size) for n in range(self.degree))
        images = (self.divide(self.product(b, [_PRIMITIVE * shift, ONE]), monic)[1] for b in basis)
        return fmpq_mat([self.coordinates(image, size) for image in images]).transpose()

    def _separating(self, squarefree: FieldPolynomial) -> tuple[int, fmpq_mat, fmpq_poly]:
        """A shift whose multiplication matrix has distinct eigenvalues, that matrix, and their polynomial."""
        for shift in count():
            matrix = self.multiplication(squarefree, shift)
            minimal = matrix.charpoly()
            if minimal.gcd(minimal.derivative()).degree() == 0:
                return shift, matrix, minimal
        raise AssertionError("the count never ends")

    def adjoin(self, real: FieldPolynomial, root: Callable[[], arb], label: Hashable) -> Extension:
        """Adjoin the real root of the polynomial that `root` encloses at the working precision."""
        factors = [factor for factor, _ in self.factors(real)]
        for precision in precisions():
            with ctx.workprec(precision):
                factors = [factor for factor in factors if self.balls(factor)[0](root()).contains(0)]
            if len(factors) <= 1:
                break
        (factor,) = factors
        if (size := len(factor) - 1) == 1:
            return Extension(self, -factor[0], _PRIMITIVE.parts[0])
        if size * self.degree > _LARGEST_DEGREE:
            raise CannotComputeError(f"the radicals span a field of degree above {_LARGEST_DEGREE}; use evalf on them")
        shift, matrix, modulus = self._separating(factor)
        one, old = (fmpq_mat([self.coordinates(self.normal([c]), size)]).transpose() for c in (ONE, _PRIMITIVE))
        powers = [one]
        while len(powers) < modulus.degree():
            powers.append(matrix * powers[-1])
        image = fmpq_poly(fmpq_mat([power.entries() for power in powers]).transpose().solve(old).entries())
        bare = RealField(modulus, lambda: root() + shift * self.primitive(), ())
        step = Extension(bare, _PRIMITIVE - image * shift, image)
        basis = tuple(
            ((*monomial, (label, n)) if n else monomial, bare.reduced(step.lifted([element])[0] * step.root**n))
            for n in range(size)
            for monomial, element in self.basis
        )
        return step._replace(field=RealField(modulus, bare.primitive, basis))

    def adjoin_square_root(self, positive: QuaternionPolynomial) -> Extension:
        square = FieldNumber(self, self.reduced(positive))
        return self.adjoin([-square.value, ZERO, ONE], lambda: square.ball(ctx.prec).nonnegative_part().sqrt(), square)

    @cached_property
    def to_basis(self) -> fmpq_mat:
        return fmpq_mat([self.coordinates([element], 1) for _, element in self.basis]).inv()


RATIONAL_FIELD = RealField(fmpq_poly([0, 1]), lambda: arb(0), (((), ONE),))


@dataclass(frozen=True)
class FieldNumber:
    """A real element of a field. As the label of an adjoined root it stands for its square root."""

    field: RealField
    value: QuaternionPolynomial

    def ball(self, precision: int) -> arb:
        with ctx.workprec(precision):
            return arb_poly(self.value.parts[0])(self.field.primitive())

    def terms(self) -> list[tuple[fmpq, Monomial]]:
        """The number as a rational combination of products of the adjoined roots."""
        weights = (fmpq_mat([self.field.coordinates([self.value], 1)]) * self.field.to_basis).entries()
        return [(weight, monomial) for weight, (monomial, _) in zip(weights, self.field.basis, strict=True) if weight]


def derivative(p: FieldPolynomial) -> FieldPolynomial:
    """The derivative by x. The coefficients, which are polynomials in the primitive element, are constants for it."""
    return [c * n for n, c in enumerate(p) if n]


def over_field(p: QuaternionPolynomial) -> FieldPolynomial:
    """The list of p's coefficients, lowest first, which is p as a polynomial over any RealField."""
    return [QuaternionPolynomial.of(p.coefficient(n)) for n in range(p.degree() + 1)]


def as_rational(p: FieldPolynomial) -> QuaternionPolynomial:
    """The inverse of `over_field`."""
    return QuaternionPolynomial(*([c.parts[n][0] for c in p] for n in range(4)))
