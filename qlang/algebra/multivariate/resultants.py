"""Members of a row's ideal that are free of one variable and come from only two entries."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.multivariate.groebner import bezout
from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial
from qlang.algebra.multivariate.sizes import check_product
from qlang.algebra.rings.extension_field import coefficients_in, degree_in, leading_in


@dataclass(frozen=True)
class Resultant:
    """value = p*row[first] + q*g, where g is row[second] plus the sum of mixture[n]*row[n]."""

    first: int
    second: int
    mixture: dict[int, Polynomial]
    value: Polynomial
    p: Polynomial
    q: Polynomial


def resultant(
    ring: MultivariateRing, row: Sequence[Polynomial], x: int, first: int, second: int, mixture: dict[int, Polynomial]
) -> Resultant:
    """The member of the row's ideal that pseudo-remainders give, with the cofactors' common factors taken out.

    If the first entry is monic in x, the value divides the true resultant.
    """
    g = row[second] + sum(c * row[n] for n, c in mixture.items())
    high, low = [row[first], ring.one, ring.zero], [g, ring.zero, ring.one]
    if degree_in(high[0], x) < degree_in(low[0], x):
        high, low = low, high
    while degree_in(low[0], x) > 0:
        while high[0] and (gap := degree_in(high[0], x) - degree_in(low[0], x)) >= 0:
            top, bottom = leading_in(high[0], x), leading_in(low[0], x)
            common = top.gcd(bottom)
            scale, shift = bottom / common, top / common * ring.variables[x] ** gap
            check_product([*high, *low], [scale, shift])
            high = [a * scale - b * shift for a, b in zip(high, low, strict=True)]
        content = ring.gcd(sorted(high, key=len))
        high, low = low, [part / content for part in high]
    scale = ring.constant(low[0].leading_coefficient()) if low[0] else ring.one
    return Resultant(first, second, mixture, *(part / scale for part in low))


def constant_mixtures(ring: MultivariateRing, row: Sequence[Polynomial], x: int, monic: int) -> Iterator[Resultant]:
    """The monic entry against each other one, and then against f2 + y*f3 + y^2*f4 + ... for y = 1, 2, ...

    Lombardi and Yengui show that these generate the unit ideal if the field has enough values for y.
    """
    second, *rest = others = [n for n in range(len(row)) if n != monic]
    for other in others:
        yield resultant(ring, row, x, monic, other, {})
    needed = len(rest) * degree_in(row[monic], x) + 1
    for y in range(1, min(needed, ring.prime or needed)):
        yield resultant(ring, row, x, monic, second, {n: ring.constant(y**k) for k, n in enumerate(rest, 1)})


def polynomial_mixtures(ring: MultivariateRing, row: Sequence[Polynomial], x: int, monic: int) -> Iterator[Resultant]:
    """Resultants that generate the unit ideal over any field, however small.

    Let f be the monic entry, g a second one, and h a combination of the rest that is 1 where f = g = 0. Let
    a[k] be the coefficients of Res(f, T - g), and c[k] the sum of a[n]*g^(n - k) over n >= k. Above a point at
    which a[k] is the first coefficient that is not 0, c[k] vanishes at exactly those roots of f at which g does
    not. So g + c[k]*h has no root in common with f there, and every point has such a k.
    """
    second, *rest = (n for n in range(len(row)) if n != monic)
    if (cofactors := bezout(row)) is None:
        raise NoAnswerError("the row is not unimodular")
    f, g = row[monic], row[second]
    *variables, t = MultivariateRing(len(ring.variables) + 1, ring.prime).variables
    characteristic = f.compose(*variables).resultant(t - g.compose(*variables), x)
    coefficients = coefficients_in(characteristic, len(variables))
    c = ring.zero
    for k in range(degree_in(f, x), -1, -1):
        a = coefficients[k].compose(*ring.variables, ring.zero) if k in coefficients else ring.zero
        c = _remainder(ring, c * g + a, f, x)
        check_product([c], cofactors)
        yield resultant(ring, row, x, monic, second, {n: _remainder(ring, c * cofactors[n], f, x) for n in rest})


def _remainder(ring: MultivariateRing, p: Polynomial, monic: Polynomial, x: int) -> Polynomial:
    while p and (gap := degree_in(p, x) - degree_in(monic, x)) >= 0:
        p = p - leading_in(p, x) / leading_in(monic, x) * ring.variables[x] ** gap * monic
    return p
