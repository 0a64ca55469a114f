"""Seeded random elements and matrices. A new ring needs one entry in ELEMENT_MAKERS."""

import random

from flint import fmpq_mpoly_ctx, fmpq_poly, fmpz_mod_mpoly_ctx
from hypothesis import strategies

from qlang.algebra.rings.extension_field import Tower
from qlang.algebra.rings.field_polynomials import FieldPolynomials, FieldQuaternion, FieldQuaternions
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import POLYNOMIAL_UNITS, QuaternionPolynomial
from qlang.algebra.rings.standard import (
    COMPLEX_POLYNOMIALS,
    INTEGERS,
    QUATERNION_POLYNOMIALS,
    RATIONAL_POLYNOMIALS,
    prime_field_polynomials,
)
from tests.algebra.ore_rings import DIFFERENTIAL, SHIFT, operator_maker

X = QuaternionPolynomial([0, 1])
ONE, I, J, K = POLYNOMIAL_UNITS

generators = strategies.integers(0, 2**32).map(random.Random)


def random_polynomial(rng, degree, bound=9, part_count=4):
    """A polynomial of exactly this degree, with integer components in [-bound, bound]."""
    while True:
        parts = [[rng.randint(-bound, bound) for _ in range(degree + 1)] for _ in range(part_count)]
        if (polynomial := QuaternionPolynomial(*parts)).degree() == degree:
            return polynomial


def _modulo(prime):
    ring = prime_field_polynomials(prime)
    return {
        ring: lambda rng, degree, bound: ring.element(
            [*(rng.randrange(prime) for _ in range(degree)), rng.randrange(1, prime)]
        )
    }


ELEMENT_MAKERS = {
    INTEGERS: lambda rng, degree, bound: rng.choice((-1, 1)) * rng.randint(1, bound ** (degree + 1)),
    RATIONAL_POLYNOMIALS: lambda *options: fmpq_poly(random_polynomial(*options, 1).parts[0]),
    COMPLEX_POLYNOMIALS: lambda *options: random_polynomial(*options, 2),
    QUATERNION_POLYNOMIALS: random_polynomial,
    **_modulo(2),
    **_modulo(2**89 - 1),
}
RINGS = list(ELEMENT_MAKERS)
POLYNOMIAL_RINGS = [ring for ring in RINGS if ring is not INTEGERS]


def _over_field(name, context, relation=None):
    """K[x], where K has the context's other variables; the last is a root of the relation, if there is one."""
    x, *others = context.gens()
    tower = Tower()
    if relation is not None:
        tower.relations[len(others)] = relation(others[-1])
    ring = FieldPolynomials(context, tower, name)

    def make(rng, degree, bound):
        while True:
            terms = [
                (rng.randint(-bound, bound) + rng.randint(0, 1) * rng.choice(others)) * x**n for n in range(degree + 1)
            ]
            if ring.degree(element := ring.element(sum(terms))) == degree:
                return element

    return ring, make


def _over_quaternions(centre, make):
    ring = FieldQuaternions(centre)
    return ring, lambda *options: FieldQuaternion(tuple(make(*options) for _ in range(4)))


_TWO, _THREE = (fmpq_mpoly_ctx.get(("z", count), "lex") for count in (2, 3))
# Coefficients swell in these rings, so only the laws and small matrices are tested in them.
_FIELD_MAKERS = dict(
    [
        _over_field("Q(2^(1/3))[x]", _TWO, lambda r: r**3 - 2),
        _over_field("Q(a)[x]", _TWO),
        _over_field("Q(a,i)[x]", _THREE, lambda r: r**2 + 1),
        _over_field("GF(9)(a)[x]", fmpz_mod_mpoly_ctx.get(("z", 3), ordering="lex", modulus=3), lambda r: r**2 + 1),
        _over_quaternions(*_over_field("Q(sqrt(2))[x]", _TWO, lambda r: r**2 - 2)),
    ]
)
FIELD_RINGS = list(_FIELD_MAKERS)
ELEMENT_MAKERS.update(_FIELD_MAKERS)
ORE_RINGS = [DIFFERENTIAL, SHIFT]
ELEMENT_MAKERS.update({ring: operator_maker(ring) for ring in ORE_RINGS})


def random_element(rng, ring, degree, bound=9):
    """A nonzero element. For integers the degree sets the magnitude."""
    return ELEMENT_MAKERS[ring](rng, degree, bound)


def any_element(rng, ring, degree=3, bound=3):
    """An element of at most this degree, often zero or a unit."""
    chosen = rng.randint(-1, degree)
    return ring.zero if chosen < 0 else random_element(rng, ring, chosen, bound)


def random_matrix(rng, ring, height, width, degree, bound=9):
    rows = [[random_element(rng, ring, degree, bound) for _ in range(width)] for _ in range(height)]
    return RingMatrix(ring, rows, width)


def random_unimodular(rng, ring, size, degree=1):
    rows = [list(row) for row in RingMatrix.identity(ring, size).rows]
    for _ in range(2 * size if size > 1 else 0):
        target, source = rng.sample(range(size), 2)
        factor = random_element(rng, ring, rng.randint(0, degree), 2)
        rows[target] = [a + factor * b for a, b in zip(rows[target], rows[source], strict=True)]
    rng.shuffle(rows)
    return RingMatrix(ring, [[unit * a for a in row] for row in rows for unit in [_unit(rng, ring)]], size)


def _unit(rng, ring):
    return ring.normalizer(random_element(rng, ring, 0, 1))


def disguised(rng, matrix):
    """The matrix between two random unimodular ones."""
    left, right = (random_unimodular(rng, matrix.ring, size) for size in matrix.shape)
    return left @ matrix @ right


def any_matrix(rng, ring, largest=4):
    """A small matrix of any shape, empty ones too: sparse, of low rank, or with repeated factors."""
    height, width = (rng.choice([0, *range(1, largest + 1), *range(2, largest + 1)]) for _ in range(2))
    rank = rng.randint(min(height, width) // 2, min(height, width))
    kind = rng.randrange(4)
    if kind == 0:
        rows = [[any_element(rng, ring, 2) for _ in range(width)] for _ in range(height)]
        return RingMatrix(ring, rows, width)
    if kind == 1:
        return random_matrix(rng, ring, height, rank, 1, 2) @ random_matrix(rng, ring, rank, width, 1, 2)
    a, b = (random_element(rng, ring, 1, 2) for _ in range(2))
    norm = a * ring.to_opposite(a) if ring.opposite() is ring else b * a
    entries = [rng.choice([ring.one, a, b, a * a, a * b, norm]) for _ in range(rank)]
    diagonal = RingMatrix.diagonal(ring, entries, (height, width))
    return diagonal if kind == 2 else disguised(rng, diagonal)


def quaternion_matrix(*rows):
    """A matrix over H[x], whose entries may be typed as integers."""
    return RingMatrix(QUATERNION_POLYNOMIALS, [map(QuaternionPolynomial.of, row) for row in rows])
