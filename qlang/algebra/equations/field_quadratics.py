"""The quadratic x^2 + L(x) + c = 0 when its entries lie in a real number field."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import partial

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_mat, fmpq_poly

from qlang.algebra.equations.quadratic_equation import Round, Slice, Vector, squared_step
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.roots.algebraic_numbers import IndexedRoot
from qlang.algebra.roots.complex_roots import precisions
from qlang.algebra.roots.real_fields import Extension, FieldPolynomial, RealField
from qlang.algebra.roots.zero_classes import irreducible_factors

Label = Callable[[IndexedRoot], Hashable]
_ELIMINANT_DEGREE = 8


def field_solutions(field: RealField, columns: FieldPolynomial, label: Label) -> Iterator[tuple[RealField, Round]]:
    """Each solution with the field that it lies in; a point has no directions.

    The columns are L(1), L(i), L(j), L(k) and c. `label` names a root that has to be adjoined.
    """
    samples = [_slice(columns, fmpq_poly([t])) for t in range(_ELIMINANT_DEGREE + 1)]
    # The determinant needs no factors of its own: the eliminant vanishes wherever a singular system is solvable.
    for factor, _ in field.factors(_interpolated(field, [sample.eliminant() for sample in samples])):
        for step in _real_roots(field, factor, label):
            yield from _with_real_part(step.field, step.lifted(columns), step.root)


def _slice(columns: FieldPolynomial, t: fmpq_poly) -> Slice:
    return Slice([[column.parts[m] for column in columns[:4]] for m in range(4)], list(columns[4].parts), t)


def _interpolated(field: RealField, values: Vector) -> FieldPolynomial:
    """The polynomial with these values at 0, 1, 2, ...."""
    powers = fmpq_mat([[t**n for n in range(len(values))] for t in range(len(values))])
    coordinates = fmpq_mat([[(value % field.modulus)[n] for n in range(field.degree)] for value in values])
    return field.normal([QuaternionPolynomial(fmpq_poly(row)) for row in powers.solve(coordinates).tolist()])


def _real_roots(field: RealField, factor: FieldPolynomial, label: Label) -> Iterator[Extension]:
    if len(factor) == 2:
        yield Extension(field, -factor[0], fmpq_poly([0, 1]))
    elif len(factor) == 3:
        centre = factor[1] * fmpq(-1, 2)
        if field.sign(spread := centre * centre - factor[0]) > 0:
            step = field.adjoin_square_root(spread)
            yield from (step._replace(root=step.lifted([centre])[0] + step.root * sign) for sign in (-1, 1))
    else:
        for root in _indexed_roots(field, factor):
            if root.enclosure(1)[1].is_zero():
                yield field.adjoin(factor, partial(_real_ball, root), label(root))


def _real_ball(root: IndexedRoot) -> arb:
    return root.enclosure(ctx.prec)[0]


def _indexed_roots(field: RealField, factor: FieldPolynomial) -> list[IndexedRoot]:
    """The roots of an irreducible factor, among those of its rational multiple."""
    ((multiple, _),) = irreducible_factors(field.multiplication(factor).charpoly())
    roots = [IndexedRoot(QuaternionPolynomial(fmpq_poly(multiple.numer())), n + 1) for n in range(multiple.degree())]
    for precision in precisions():
        if len(roots) < len(factor):
            break
        with ctx.workprec(precision):
            polynomial = acb_poly(field.balls(factor)[0])
            roots = [root for root in roots if polynomial(acb(*root.enclosure(precision)[:2])).contains(0)]
    return roots


def _with_real_part(
    field: RealField, columns: FieldPolynomial, t: QuaternionPolynomial
) -> Iterator[tuple[RealField, Round]]:
    section = _slice(columns, t.parts[0]).section(field.modulus)
    if section is None or (sign := field.sign(QuaternionPolynomial(section.squared_radius))) < 0:
        return
    if not sign:
        yield field, section._replace(directions=[])
    elif len(section.directions) > 1:
        yield field, section
    else:
        step = field.adjoin_square_root(QuaternionPolynomial(squared_step(section, field.modulus)))
        centre, direction = step.lifted([QuaternionPolynomial(*v) for v in (section.centre, *section.directions)])
        equation = _slice(step.lifted(columns), centre.parts[0])
        for side in (-1, 1):
            point = step.field.reduced(centre + step.root * direction * side)
            yield step.field, equation.verified(Round(list(point.parts), fmpq_poly(), []), step.field.modulus)
