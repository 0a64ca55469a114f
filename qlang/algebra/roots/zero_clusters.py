"""Which zeros of a polynomial with rounded coefficients are really one multiple zero, real zero or sphere.

A cluster of zeros is joined into one if the derivatives that vanish at such a zero are small there: no larger than
rounding the coefficients could have made them.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, factorial

from flint import acb, acb_mat, arb, arb_poly

from qlang.algebra.roots.simple_zeros import Approximation, class_polynomial, length, norm_of, remainder_zero

_REFINING_STEPS = 12
# The segment between two zeros of a cluster may stray a little from where the polynomial is negligible.
_SLACK = 16
# Other zeros must be this many times as far from the centre of a cluster as its own.
_ISOLATION = 5


def _taylor_coefficient(polynomial: arb_poly, order: int) -> arb_poly:
    for _ in range(order):
        polynomial = polynomial.derivative()
    return polynomial * (1 / arb(factorial(order))) if order > 1 else polynomial


def _weight(item: Approximation) -> int:
    return item.multiplicity * (2 if item.is_sphere() else 1)


class RoundedPolynomial:
    """A polynomial, by its four components, whose coefficients are known only up to the relative `tolerance`."""

    def __init__(self, parts: Sequence[arb_poly], tolerance: arb) -> None:
        self.parts, self.tolerance, self.norm = parts, tolerance, norm_of(parts)
        degree = max(part.degree() for part in parts)
        self.error = arb_poly([tolerance * length([part[n] for part in parts]) for n in range(degree + 1)])

    def joined(self, found: list[Approximation]) -> list[Approximation]:
        """The zeros, with each cluster that the tolerance accounts for replaced by one multiple zero or sphere."""
        if not found:
            return []
        groups = [[item] for item in found]
        owner = list(range(len(found)))
        results = [self._merged(group, found) or group for group in groups]
        for first, second in _spanning_edges([item.member for item in found]):
            if self._may_vanish((found[first].member + found[second].member) / 2):
                kept, gone = owner[first], owner[second]
                owner = [kept if group == gone else group for group in owner]
                groups[kept] = groups[kept] + groups[gone]
                results[kept], results[gone] = self._merged(groups[kept], found) or results[kept] + results[gone], []
        return [item for result in results for item in result]

    def _may_vanish(self, z: acb) -> bool:
        values = [part(z.mid()) for part in self.parts]
        error = self.error(abs(z).mid())
        return not abs(sum((v * v for v in values), acb(0))).mid() > _SLACK * error * (2 * length(values) + error)

    def _merged(self, group: list[Approximation], everything: list[Approximation]) -> list[Approximation] | None:
        if len(group) == 1 and group[0].member.imag.is_zero():
            return None
        total = sum(map(_weight, group))
        mean = (sum((item.member * _weight(item) for item in group), acb(0)) / total).mid()
        # The size of p at the real point says at once, for nearly every single zero, that it is not real.
        if len(group) > 1 or self._is_negligible(acb(mean.real), 0, _SLACK):
            z = _refined([_taylor_coefficient(part, total - 1) for part in self.parts], acb(mean.real))
            if _is_isolated(z, group, everything) and self._parts_vanish(z, total):
                return [Approximation(acb(z.real), None, total)]
        if len(group) == 1:
            return None
        for spheres in range(total // 2, -1, -1):
            equations = (
                [_taylor_coefficient(p, spheres - 1) for p in self.parts]
                if spheres
                else [_taylor_coefficient(self.norm, total - 1)]
            )
            z = _refined(equations, mean)
            is_near = all(abs(item.member - z) < z.imag for item in group) and _is_isolated(z, group, everything)
            if is_near and self._parts_vanish(z, spheres) and self._norm_vanishes(z, total):
                found = [Approximation(z, None, spheres)] if spheres else []
                if rest := total - 2 * spheres:
                    quotient = [part // class_polynomial(z) ** spheres for part in self.parts]
                    found.append(Approximation(z, remainder_zero(quotient, z), rest, spheres > 0))
                return found
        return None

    def _is_negligible(self, z: acb, order: int, slack: int = 1) -> bool:
        size = length([_taylor_coefficient(part, order)(z) for part in self.parts])
        return size <= slack * _taylor_coefficient(self.error, order)(abs(z).mid()).mid()

    def _parts_vanish(self, z: acb, order: int) -> bool:
        if not all(self._is_negligible(z, n) for n in range(order)):
            return False
        if order <= 2:
            return True
        # One change of the coefficients must make all these derivatives vanish. Moving z takes care of the last.
        orders, errors = range(order - 1), self.error.coeffs()
        effect = acb_mat([[e * comb(n, m) * z ** max(n - m, 0) for n, e in enumerate(errors)] for m in orders])
        values = acb_mat([[_taylor_coefficient(part, m)(z) for part in self.parts] for m in orders])
        adjoint = effect.transpose().conjugate()
        least_change = adjoint * (effect * adjoint).solve(values, nonstop=True, algorithm="approx")
        return length(least_change.entries()) ** 2 <= len(errors)

    def _norm_vanishes(self, z: acb, order: int) -> bool:
        sizes = arb_poly([length([_taylor_coefficient(part, n)(z) for part in self.parts]) for n in range(order)])
        errors = arb_poly([_taylor_coefficient(self.error, n)(abs(z).mid()) for n in range(order)])
        bounds = errors * (sizes * 2 + errors)
        return all(length([_taylor_coefficient(self.norm, n)(z)]) <= bounds[n].mid() for n in range(order))


def _is_isolated(z: acb, group: list[Approximation], everything: list[Approximation]) -> bool:
    """Whether no other zero is near the group around z. Derivatives are also small near other ill-conditioned zeros."""
    spread = max(abs(item.member - z).mid() for item in group)
    return sum(abs(item.member - z).mid() <= _ISOLATION * spread for item in everything) == len(group)


def _refined(equations: Sequence[arb_poly], z: acb) -> acb:
    """Gauss-Newton steps towards a common root."""
    derivatives = [equation.derivative() for equation in equations]
    for _ in range(_REFINING_STEPS):
        slopes = [derivative(z) for derivative in derivatives]
        step = sum((s.conjugate() * f(z) for s, f in zip(slopes, equations, strict=True)), acb(0)) / length(slopes) ** 2
        if not step.is_finite():
            break
        z = (z - step).mid()
    return z


def _spanning_edges(points: list[acb]) -> list[tuple[int, int]]:
    """The edges of a shortest tree through the points, shortest first."""
    nearest = {n: (abs(points[n] - points[0]).mid(), 0) for n in range(1, len(points))}
    edges = []
    while nearest:
        new = min(nearest, key=lambda n: nearest[n][0])
        distance, old = nearest.pop(new)
        edges.append((distance, old, new))
        for n, (best, _) in nearest.items():
            if (distance := abs(points[n] - points[new]).mid()) < best:
                nearest[n] = distance, new
    return [(old, new) for _, old, new in sorted(edges)]
