"""Extraneous roots with parameters, which clearing a radical or a logarithm brings in."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import coefficients_in, unknowns_of
from qlang.symbolic.numerics.sample_points import holds_somewhere
from qlang.symbolic.simplify.simplification import simplified
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, expansion
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.monomials import terms_of
from qlang.terms.nonalgebraic import Equation
from qlang.terms.numeric import floats
from qlang.terms.traversal import subterms
from qlang.terms.values import RATIONALS, Power, Product, Symbol, Value, is_call

_LEVEL = Symbol("level")


def without_extraneous(session: Session, zero: Value, x: Value, roots: Sequence[Value], warns: bool) -> list[Value]:
    """The roots, less those that solve only another branch of a radical or logarithm with parameters."""
    if unknowns_of(zero) == [x] or x in roots or not any(map(_has_branches, subterms(zero))):
        return list(roots)
    return plausible_roots(session, zero, x, roots, warns)


def plausible_roots(session: Session, zero: Value, x: Value, roots: Sequence[Value], warns: bool) -> list[Value]:
    """Drops each root that is proved wrong, and with a warning each that fails at all samples while another holds.

    So a root that holds only for some values of the parameters stays, as does a^2 for sqrt(x) = a.
    """
    roots = [root for root in roots if not _is_ruled_out(session, zero, x, root)]
    possible = [root for root in roots if holds_somewhere(zero, x, root) is not False]
    roots = [root for root in roots if root in possible or not _needs_other_branch(session, zero, x, root)]
    for root in dict.fromkeys(roots if possible and warns else ()):
        if root not in possible:
            message = "solutions may have been lost: %1 fails at the real values of the parameters that were tried"
            session.host.warn(message, Equation(x, root))
    return possible or roots


def _has_branches(part: Value) -> bool:
    if type(part) is Product:
        return any(type(exponent) is not int for exponent in part.factors.values())
    return is_call(part, "ln") or (type(part) is Power and type(part.exponent) is not int)


def _is_ruled_out(session: Session, zero: Value, x: Value, root: Value) -> bool:
    if not assumptions.assumed_names(zero):
        return False
    try:
        residual = simplified(session, evaluate_at(session, zero, {x: root}))
    except QlangError:
        return False
    return assumptions.assumed_sign(residual) in (1, -1)


def _is_square_root(part: Value) -> bool:
    return type(part) is Power and part.exponent == arithmetic.HALF


def _needs_other_branch(session: Session, zero: Value, x: Value, root: Value) -> bool:
    """Whether a square root would need a negative real part, which it has for no value of the parameters."""
    for radical in filter(_is_square_root, Kernels([zero]).kernels):
        line = coefficients_in(evaluate_at(session, zero, {radical: _LEVEL}), _LEVEL)
        if not line or max(line) != 1 or type(line[1]) not in RATIONALS:
            continue
        try:
            opposite = evaluate_at(session, arithmetic.divide(line.get(0, 0), line[1]), {x: root})
        except QlangError:
            continue
        terms = terms_of(expansion.multiply_out(opposite))
        if 1 in terms and all(floats.real_sign(c) == 1 and (m == 1 or _is_square_root(m)) for m, c in terms.items()):
            return True
    return False
