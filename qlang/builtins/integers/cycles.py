"""Permutations as lists of images and as products of disjoint cycles."""

from __future__ import annotations

from qlang.runtime.conversions import conversion
from qlang.runtime.signatures import Natural
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value


def _are_distinct_points(points: list[Value], degree: int) -> bool:
    return all(type(point) is int and 1 <= point <= degree for point in points) and len(set(points)) == len(points)


@conversion("disjcyc")
def _to_cycles(images: List) -> Value:
    if not _are_distinct_points(list(images.items), len(images.items)):
        raise QlangError("expected a permutation of 1 .. n, but received %1", images)
    remaining, cycles = dict(enumerate(images.items, 1)), []
    for point in range(1, len(images.items) + 1):
        cycle = []
        while point in remaining:
            cycle.append(point)
            point = remaining.pop(point)
        if len(cycle) > 1:
            cycles.append(List(cycle))
    return List(cycles)


@conversion("permlist")
def _to_images(cycles: List, degree: Natural) -> Value:
    check_size("entries", degree)
    orbits = [cycle.items for cycle in cycles.items if isinstance(cycle, List)]
    if len(orbits) < len(cycles.items) or not _are_distinct_points([p for orbit in orbits for p in orbit], degree):
        raise QlangError("expected disjoint cycles on 1 .. %1, but received %2", degree, cycles)
    images = {orbit[n - 1]: point for orbit in orbits for n, point in enumerate(orbit)}
    return List(images.get(point, point) for point in range(1, degree + 1))
