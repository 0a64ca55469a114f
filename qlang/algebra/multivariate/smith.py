"""The Smith form in several variables, whether a matrix is equivalent to it, and the transforms if so."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qlang.algebra.errors import CannotComputeError, NoAnswerError
from qlang.algebra.multivariate import invariants
from qlang.algebra.multivariate.completion import reducing_transform
from qlang.algebra.multivariate.determinants import determinant, inverse
from qlang.algebra.multivariate.graphs import prime_factors, triangular_order
from qlang.algebra.multivariate.matrices import PolynomialMatrix, ring_of, transpose
from qlang.algebra.multivariate.peeling import peel
from qlang.algebra.multivariate.pivoting import Pivoting
from qlang.algebra.multivariate.searches import (
    Step,
    by_adjugate,
    by_relation,
    by_small_relation,
    by_unimodular_row,
    small_relation_last,
)
from qlang.algebra.multivariate.sizes import TooLargeError, multiplied

Route = Callable[[PolynomialMatrix], Step | None]


def smith_form(matrix: PolynomialMatrix) -> PolynomialMatrix:
    """The quotients of the determinantal divisors, each monic in the ring's order of terms."""
    work = Pivoting(matrix, transforms=False)
    work.simplify()
    rest = [work.content * factor for factor in invariants.invariant_factors(work.block)]
    return work.ring.diagonal(work.diagonal + rest, matrix.shape)


def is_unimodular(matrix: PolynomialMatrix) -> bool:
    """Whether the matrix is square with a nonzero constant determinant."""
    return matrix.shape[0] == matrix.shape[1] and ring_of(matrix).is_unit(determinant(matrix))


def is_equivalent_to_smith_form(matrix: PolynomialMatrix) -> bool | None:
    """Whether U . matrix . V is the Smith form for some unimodular U and V. None where it cannot be decided."""
    work = Pivoting(matrix)
    work.simplify()
    if invariants.obstructing_order(work.block) is not None:
        return False
    if work.is_finished or _is_equivalent_by_theorem(work.block):
        return True
    try:
        _finish(work, shortcuts=True)
        _checked(matrix, work)
    except CannotComputeError:
        return None
    return True


def are_equivalent(a: PolynomialMatrix, b: PolynomialMatrix) -> bool:
    """Whether b = U . a . V for some unimodular U and V.

    Raises CannotComputeError unless the Smith forms differ, or one of the matrices is equivalent to its own.
    """
    if a == b:
        return True
    if smith_form(a) != smith_form(b):
        return False
    verdicts = {is_equivalent_to_smith_form(a), is_equivalent_to_smith_form(b)}
    if True not in verdicts or None in verdicts:
        raise CannotComputeError(
            "cannot decide whether the matrices are equivalent: they have one Smith form, "
            "but are not known to be equivalent to it"
        )
    return False not in verdicts


def _is_equivalent_by_theorem(block: PolynomialMatrix) -> bool:
    """The hypotheses of Li and Liang's Theorems 4 and 5, whose proof holds for any number of triangular factors."""
    factors = invariants.invariant_factors(block)
    return (
        len(factors) == min(block.shape)
        and all(factor.is_one() for factor in factors[:-1])
        and triangular_order(ring_of(block), prime_factors(factors[-1])) is not None
    )


def smith_transforms(
    matrix: PolynomialMatrix, shortcuts: bool = True
) -> tuple[PolynomialMatrix, PolynomialMatrix, PolynomialMatrix]:
    """S, U and V with S = U . matrix . V. Without `shortcuts`, only the general algorithm is applied to the matrix."""
    work = Pivoting(matrix)
    _finish(work, shortcuts)
    return _checked(matrix, work)


def _checked(matrix: PolynomialMatrix, work: Pivoting) -> tuple[PolynomialMatrix, PolynomialMatrix, PolynomialMatrix]:
    form, (u, v) = work.ring.diagonal(work.diagonal, matrix.shape), work.transforms()
    product = multiplied(multiplied(u, matrix), v)
    if product != form or not (invariants.is_smith(form) and is_unimodular(u) and is_unimodular(v)):
        raise CannotComputeError("the transforms to the Smith form failed their check")
    return form, u, v


def _finish(work: Pivoting, shortcuts: bool) -> None:
    while not work.is_finished:
        if shortcuts:
            work.simplify()
            while not work.is_finished and _is_in_one_variable(work.block):
                work.euclidean_step()
                work.simplify()
        if not work.is_finished:
            work.apply(*_next_step(work, shortcuts))


def _is_in_one_variable(block: PolynomialMatrix) -> bool:
    return len({n for row in block.rows for entry in row for n, degree in enumerate(entry.degrees()) if degree > 0}) < 2


def _next_step(work: Pivoting, shortcuts: bool) -> Step:
    block = work.block
    overflows: list[TooLargeError] = []
    routes: list[Route] = [by_small_relation, _by_small_annihilator] if shortcuts else []
    routes.append(partial(_by_peeling, shortcuts))
    for route in routes:
        if step := _on_rows_or_columns(route, block, overflows):
            return step
    if (order := invariants.obstructing_order(block)) is not None:
        order += len(work.diagonal)
        raise NoAnswerError(
            f"the matrix is not equivalent to its Smith form: its {order} x {order} minors, divided by their gcd, "
            "have a common zero, so they do not generate the unit ideal"
        )
    for route in (by_relation, by_unimodular_row, by_adjugate) if shortcuts else (by_relation,):
        if step := _on_rows_or_columns(route, block, overflows):
            return step
    if overflows:
        raise overflows[0]
    raise CannotComputeError(
        "cannot decide whether the matrix is equivalent to its Smith form: the reduced minors of every order "
        "generate the unit ideal, but no transforms were found"
    )


def _on_rows_or_columns(route: Route, block: PolynomialMatrix, overflows: list[TooLargeError]) -> Step | None:
    """Try the route on the rows and then on the columns. Its failure proves nothing about the matrix."""
    for flipped in False, True:
        try:
            step = route(transpose(block) if flipped else block)
        except TooLargeError as error:
            overflows.append(error.with_traceback(None))
            continue
        except (NoAnswerError, CannotComputeError):
            continue
        if step:
            return (transpose(step[1]), transpose(step[0])) if flipped else step
    return None


def _by_small_annihilator(block: PolynomialMatrix) -> Step | None:
    """For the form diag(1, ..., 1, d): if w . block = 0 modulo d, the rows that complete w give the ones."""
    ring, (height, width) = ring_of(block), block.shape
    if not 1 < height <= width or len(factors := invariants.invariant_factors(block)) < height:
        return None
    if factors[-1].is_one() or not factors[-2].is_one() or not (u := small_relation_last(block, factors[-1])):
        return None
    top = range(height - 1)
    p, v = _transforms(ring.matrix(u.rows[:-1]) @ block)
    return ring.identity(height).with_submatrix(top, top, p) @ u, v


def _by_peeling(shortcuts: bool, block: PolynomialMatrix) -> Step | None:
    ring, (height, width) = ring_of(block), block.shape
    if height > width or len(factors := invariants.invariant_factors(block)) < height:
        return None
    u, prime = peel(block, factors, _left_transform)
    if height == width:
        return u, inverse(prime)
    if not shortcuts or factors[-1].is_one():
        return u, reducing_transform(prime)[0]
    # From P . prime . V = [I 0] follows prime . V . diag(P, I) = [I 0].
    p, v = _transforms(prime)
    return u, v @ ring.identity(width).with_submatrix(range(height), range(height), p)


def _transforms(matrix: PolynomialMatrix) -> Step:
    work = Pivoting(matrix)
    _finish(work, shortcuts=True)
    return work.transforms()


def _left_transform(matrix: PolynomialMatrix) -> PolynomialMatrix:
    return _transforms(matrix)[0]
