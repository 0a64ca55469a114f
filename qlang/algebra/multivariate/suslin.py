"""Suslin's elimination of one variable at a time from a unimodular row.

If a resultant r of two entries divides b - c, a unimodular matrix takes the row at x = b to the row at x = c.
Resultants that generate the unit ideal therefore lead from x to 0 in as many steps.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations, count, islice, product

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.multivariate.column_operations import RowReduction
from qlang.algebra.multivariate.groebner import bezout, generates_unit_ideal
from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial
from qlang.algebra.multivariate.resultants import Resultant, constant_mixtures, polynomial_mixtures, resultant
from qlang.algebra.multivariate.shortcuts import try_shortcuts
from qlang.algebra.multivariate.sizes import check_product, composed
from qlang.algebra.rings.extension_field import degree_in, leading_in

Cover = list[tuple[Resultant, Polynomial]]
"""Resultants, each with its share of 1: a multiple of its value."""

_TRIALS = 64


def reduce_row(work: RowReduction, shortcuts: bool = True) -> None:
    """Take a row to (1, 0, ..., 0). Raises NoAnswerError unless it is unimodular."""
    ring, row = work.ring, work.row
    while not (try_shortcuts(work) if shortcuts else work.finish()):
        if not generates_unit_ideal(row):
            raise NoAnswerError("the row is not unimodular")
        if shortcuts and _eliminate_by_pairs(work):
            continue
        x, monic, shifts = _monic_position(ring, row)
        there, back = ([z + sign * shifts.get(n, 0) for n, z in enumerate(ring.variables)] for sign in (1, -1))
        changed = RowReduction(ring, [composed(entry, there) for entry in row])
        mixtures = (method(ring, changed.row, x, monic) for method in (constant_mixtures, polynomial_mixtures))
        if (cover := find_cover(chain.from_iterable(mixtures))) is None:
            raise AssertionError("the resultants of a unimodular row with a monic entry generate the unit ideal")
        eliminate(changed, x, cover)
        reduce_row(changed, shortcuts)
        transform, inverse = (
            ring.matrix([composed(entry, back) for entry in line] for line in matrix.rows) if shifts else matrix
            for matrix in (changed.transform, changed.inverse)
        )
        work.apply(range(work.width), transform, inverse)


def _variables_by_degree(ring: MultivariateRing, row: Sequence[Polynomial]) -> list[int]:
    weights = {x: sum(max(degree_in(entry, x), 0) for entry in row) for x in range(len(ring.variables))}
    return sorted((x for x in weights if weights[x]), key=weights.__getitem__)


def _eliminate_by_pairs(work: RowReduction) -> bool:
    """The resultants of plain pairs often suffice, and then no entry need be monic."""
    covers = []
    for x in _variables_by_degree(work.ring, work.row):
        found = [resultant(work.ring, work.row, x, a, b, {}) for a, b in combinations(range(work.width), 2)]
        if cover := find_cover(sorted(found, key=lambda r: r.value.total_degree())):
            height = max(degree_in(entry, x) for entry in work.row)
            covers.append((len(cover) * height * max(share.total_degree() for _, share in cover), x, cover))
    if covers:
        eliminate(work, *min(covers)[1:])
    return bool(covers)


def _monic_position(ring: MultivariateRing, row: Sequence[Polynomial]) -> tuple[int, int, dict[int, Polynomial]]:
    """A variable x, an entry, and what to add to the other variables to make that entry monic in x."""
    variables = _variables_by_degree(ring, row)
    for choices in _shift_patterns(ring, len(variables) - 1):
        found = []
        for x in variables:
            others = zip((n for n in variables if n != x), choices, strict=True)
            shifts = {n: c * ring.variables[x] ** exponent for n, (c, exponent) in others if c}
            images = [z + shifts.get(n, 0) for n, z in enumerate(ring.variables)]
            for position, entry in enumerate(row):
                if entry and ring.is_unit(leading_in(image := composed(entry, images), x)):
                    found.append((degree_in(image, x), x, position, shifts))
        if found:
            return min(found)[1:]
    raise AssertionError("Nagata's substitution makes every polynomial monic")


def _shift_patterns(ring: MultivariateRing, size: int) -> Iterator[tuple[tuple[int, int], ...]]:
    """Coefficients and exponents of x: linear changes first, and at last Nagata's, which cannot fail."""
    linear = [(c, 1) for c in range(min(ring.prime or 4, 4))]
    yield ((0, 1),) * size
    yield ((1, 1),) * size
    yield from islice(product(linear, repeat=size), _TRIALS)
    yield from islice(product([(0, 1), (1, 1), (1, 2), (1, 3)], repeat=size), _TRIALS)
    for base in count(2):
        yield tuple((1, base ** (n + 1)) for n in range(size))


def find_cover(resultants: Iterable[Resultant]) -> Cover | None:
    """As few of the first resultants as generate the unit ideal."""
    chosen: list[Resultant] = []
    for candidate in (r for r in resultants if r.value):
        chosen.append(candidate)
        if generates_unit_ideal(r.value for r in chosen):
            break
    else:
        return None
    for spare in sorted(chosen[:-1], key=lambda r: -r.value.total_degree()):
        if generates_unit_ideal(r.value for r in chosen if r is not spare):
            chosen = [r for r in chosen if r is not spare]
    cofactors = bezout(r.value for r in chosen)
    return None if cofactors is None else [(r, r.value * c) for r, c in zip(chosen, cofactors, strict=True)]


def eliminate(work: RowReduction, x: int, cover: Cover) -> None:
    """Take the row to its value at x = 0."""
    row, start = list(work.row), work.ring.variables[x]
    for link, share in cover:
        end = start - share * work.ring.variables[x]
        work.follow(_step(work.ring, row, x, link, start, end))
        start = end


def _step(
    ring: MultivariateRing, row: Sequence[Polynomial], x: int, link: Resultant, start: Polynomial, end: Polynomial
) -> RowReduction:
    """From the row at x = start to the row at x = end. The resultant divides start - end."""

    def at(point: Polynomial, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
        images = [point if n == x else z for n, z in enumerate(ring.variables)]
        return [composed(p, images) for p in polynomials]

    step, target, r = RowReduction(ring, at(start, row)), at(end, row), link.value
    pair = first, second = link.first, link.second
    for n, c in zip(link.mixture, at(start, link.mixture.values()), strict=True):
        step.add(second, n, c)
    mixed = dict(zip(link.mixture, at(end, link.mixture.values()), strict=True))
    check_product(mixed.values(), target)
    f, g, (p, q) = step.row[first], step.row[second], at(start, (link.p, link.q))
    f_end, g_end = target[first], target[second] + sum(c * target[n] for n, c in mixed.items())
    p_end, q_end = at(end, (link.p, link.q))
    check_product([*step.row, g_end, *target], [p, q, p_end, q_end])
    for n in range(len(row)):
        if n not in pair:
            change = (target[n] - step.row[n]) / r
            step.add(n, first, change * p)
            step.add(n, second, change * q)
    a, b = (p * f_end + g * q_end) / r, (p * g_end - g * p_end) / r
    c, d = (q * f_end - f * q_end) / r, (q * g_end + f * p_end) / r
    step.apply(pair, ring.matrix([[a, b], [c, d]]), ring.matrix([[d, -b], [-c, a]]))
    for n, multiplier in mixed.items():
        step.add(second, n, -multiplier)
    return step
