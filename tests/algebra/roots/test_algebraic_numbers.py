import cmath
import math

import pytest
from flint import acb, acb_poly, arb, ctx, fmpq
from hypothesis import given

from qlang.algebra.errors import AlgebraError
from qlang.algebra.roots.algebraic_numbers import IndexedRoot, root_count
from tests.algebra.generators import ONE, I, J, K, X, generators, random_polynomial


def enclosures(polynomial, bits=60):
    return [IndexedRoot(polynomial, n + 1).enclosure(bits) for n in range(root_count(polynomial))]


def complex_values(polynomial):
    return [complex(float(a), float(b)) for a, b, _, _ in enclosures(polynomial)]


def on_rays(turns, moduli):
    return [cmath.rect(modulus, 2 * math.pi * turn) for turn in turns for modulus in moduli]


GOLDEN = (1 + 5**0.5) / 2
EIGHTHS = [1 / 8, 3 / 8, 5 / 8, 7 / 8]


@pytest.mark.parametrize(
    "polynomial, wanted",
    [
        (X * (X - 2) * (X - 1) ** 2 * (X + 3) * (X + 1), [0, 1, 1, 2, -1, -3]),
        (X**3 - 2, on_rays([0, 1 / 3, 2 / 3], [2 ** (1 / 3)])),
        (X**4 + 3 * X**2 + 1, on_rays([1 / 4, 3 / 4], [1 / GOLDEN, GOLDEN])),
        ((X**4 + 16) * (X**4 + 1), on_rays(EIGHTHS, [1, 2])),
        (X**8 + 7 * X**4 + 1, on_rays(EIGHTHS, [1 / GOLDEN, GOLDEN])),
        (X**2 - (1 + 2 * I) * 3 * X + (1 + 2 * I) ** 2, [(1 + 2j) / GOLDEN**2, (1 + 2j) * GOLDEN**2]),
        ((X + I) ** 2 * (X - I) * (X - 1 + I), [1j, -1j, -1j, 1 - 1j]),
    ],
)
def test_order_of_complex_roots(polynomial, wanted):
    assert complex_values(polynomial) == pytest.approx(wanted)


def test_arguments_that_nearly_tie_are_told_apart():
    tiny = fmpq(1, 10**120)
    assert complex_values((X - 2 - (2 - tiny) * I) * (X - 1 - I)) == pytest.approx([2 + 2j, 1 + 1j])
    assert complex_values((X - 2 - (2 + tiny) * I) * (X - 1 - I)) == pytest.approx([1 + 1j, 2 + 2j])
    assert IndexedRoot(X - tiny - I, 1).enclosure(10)[0] > 0


@given(generators)
def test_complex_roots_multiply_out_to_the_polynomial(rng):
    factors = [random_polynomial(rng, rng.randint(1, 3), 2, rng.randint(1, 2)) for _ in range(2)]
    polynomial = math.prod(rng.choice(factors) for _ in range(3)).monic()
    with ctx.workprec(200):
        product = acb_poly.from_roots([acb(a, b) for a, b, _, _ in enclosures(polynomial, 150)])
        difference = product - acb_poly(polynomial.parts[0]) - acb_poly(polynomial.parts[1]) * acb(0, 1)
        assert all(abs(c) < 1e-30 for c in difference.coeffs())
    arguments = [cmath.phase(z) % math.tau for z in complex_values(polynomial)]
    assert arguments == pytest.approx(sorted(arguments))


def test_isolated_zeros_are_distinct_and_exclude_spheres():
    polynomial = (X**2 + 4) * (X + 1) * (X - 3) ** 2 * (X - 2 * K) * (X - J) ** 2
    values = [float(part) for parts in enclosures(polynomial) for part in parts]
    assert values == pytest.approx([3, 0, 0, 0, 0, 0, 1, 0, -1, 0, 0, 0])


def test_components_that_vanish_are_exact():
    assert [part.is_zero() for part in IndexedRoot(X**3 - 2, 1).enclosure(30)] == [False, True, True, True]
    assert IndexedRoot(X**6 + 2, 2).enclosure(30)[0].is_zero()
    for _, i, _, k in enclosures(K * (X**3 + J * X + 1)):
        assert i.is_zero() and k.is_zero()


def test_a_root_keeps_its_index_at_every_accuracy():
    polynomial = X**7 - 2 * (10**6 * X - J) ** 2 + K * X**3
    for rough, fine in zip(enclosures(polynomial, 5), enclosures(polynomial, 1000), strict=True):
        assert all(a.overlaps(b) and b.rad() < arb(2) ** -990 for a, b in zip(rough, fine, strict=True))


@pytest.mark.parametrize("polynomial, index", [(X**2 + 1, 0), (X**2 + 1, 3), (ONE, 1), (J * X**2 + J, 1)])
def test_index_out_of_range(polynomial, index):
    with pytest.raises(AlgebraError, match="out of range"):
        IndexedRoot(polynomial, index)
