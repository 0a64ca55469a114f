"""The differential operators Q(t)[D] and the shift operators Q(n)[S]. The centre of each is only Q."""

from dataclasses import dataclass
from itertools import zip_longest

from flint import fmpq_poly

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.rings.protocols import PolynomialRing


class RationalFunction:
    """In lowest terms, with a monic denominator."""

    def __init__(self, top, bottom=1):
        top, bottom = fmpq_poly(top), fmpq_poly(bottom)
        common = top.gcd(bottom) * bottom.leading_coefficient()
        self.top, self.bottom = top // common, bottom // common

    def __add__(self, other):
        if not self or not other:
            return self or other
        return RationalFunction(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __mul__(self, other):
        return RationalFunction(self.top * other.top, self.bottom * other.bottom) if self and other else ZERO

    def __neg__(self):
        return RationalFunction(-self.top, self.bottom)

    def __bool__(self):
        return bool(self.top)

    def __eq__(self, other):
        return (self.top, self.bottom) == (other.top, other.bottom)

    def __repr__(self):
        return f"({self.top})/({self.bottom})"

    def inverse(self):
        return RationalFunction(self.bottom, self.top)

    def shifted(self, step):
        inner = fmpq_poly([step, 1])
        return RationalFunction(self.top(inner), self.bottom(inner)) if step and self else self

    def derivative(self, sign):
        if not sign or not self:
            return ZERO
        top = self.top.derivative() * self.bottom - self.top * self.bottom.derivative()
        return RationalFunction(sign * top, self.bottom**2)


ZERO, ONE = RationalFunction(0), RationalFunction(1)


@dataclass(frozen=True)
class Operator:
    """The sum of coefficients[m] * X^m. Operators of different rings are never equal, and cannot be combined."""

    ring: "OreRing"
    coefficients: tuple

    def __add__(self, other):
        assert self.ring is other.ring
        return self.ring.element(a + b for a, b in zip_longest(self.coefficients, other.coefficients, fillvalue=ZERO))

    def __sub__(self, other):
        return self + -other

    def __mul__(self, other):
        assert self.ring is other.ring
        total = self.ring.zero
        for m, a in enumerate(self.coefficients):
            other = self.ring.variable_times(other) if m else other
            total += self.ring.element(a * b for b in other.coefficients)
        return total

    def __neg__(self):
        return self.ring.element(-a for a in self.coefficients)

    def __bool__(self):
        return bool(self.coefficients)


class OreRing(PolynomialRing):
    """Q(t)[X] with X*a(t) = a(t + step)*X + sign*a'(t), where the step or the sign is 0.

    The opposite ring has both negated. It is a different object, so an algorithm that confuses the two fails.
    """

    def __init__(self, name, step, sign, opposite=None):
        self.name, self._step, self._sign = name, step, sign
        self.zero, self.one, self.variable = self.element([]), self.element([ONE]), self.element([ZERO, ONE])
        self.t = self.element([RationalFunction([0, 1])])
        self._opposite = opposite or type(self)(f"the opposite of {name}", -step, -sign, self)

    def element(self, coefficients):
        coefficients = list(coefficients)
        while coefficients and not coefficients[-1]:
            coefficients.pop()
        return Operator(self, tuple(coefficients))

    def variable_times(self, a):
        raised = self.element([ZERO, *(c.shifted(self._step) for c in a.coefficients)])
        return raised + self.element(c.derivative(self._sign) for c in a.coefficients)

    def is_commutative(self):
        return False

    def opposite(self):
        return self._opposite

    def to_opposite(self, a):
        image = self._opposite.zero
        for c in reversed(a.coefficients):
            image = self._opposite.variable_times(image) + self._opposite.element([c])
        return image

    def degree(self, a):
        return len(a.coefficients) - 1

    def right_quotient(self, f, g):
        if not g:
            raise NoAnswerError("division by zero")
        quotient = self.zero
        while (excess := self.degree(f) - self.degree(g)) >= 0:
            leading = f.coefficients[-1] * g.coefficients[-1].shifted(excess * self._step).inverse()
            term = self.element([*[ZERO] * excess, leading])
            quotient, f = quotient + term, f - term * g
        return quotient

    def normalizer(self, a):
        return self.element([a.coefficients[-1].inverse()]) if a else self.one


class OreRingWithSmithForm(OreRing):
    def ideal_multipliers(self, b):
        """The powers of t up to the order of b.

        Their products with b span its repeated commutators with t. Under D these end in a unit, and under S they
        separate the terms of b, the lowest of which generates the ideal.
        """
        return [self.element([RationalFunction([0] * m + [1])]) for m in range(max(self.degree(b), 0) + 1)]


DIFFERENTIAL = OreRingWithSmithForm("Q(t)[D]", step=0, sign=1)
SHIFT = OreRingWithSmithForm("Q(n)[S]", step=1, sign=0)


def operator_maker(ring):
    """Coefficients are short, since they swell: an integer or linear numerator, and now and then a denominator."""

    def coefficient(rng, bound):
        top = [rng.choice((-1, 1)) * rng.randint(1, bound), rng.randint(0, 1)]
        return RationalFunction(top, [rng.randint(0, 2), 1] if rng.random() < 0.2 else 1)

    return lambda rng, degree, bound: ring.element(coefficient(rng, bound) for _ in range(degree + 1))
