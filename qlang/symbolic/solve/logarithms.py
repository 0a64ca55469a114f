"""Equations in several logarithms. What comes out may have more solutions, which the solver discards."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.session import Session
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.reductions import common_measure
from qlang.symbolic.inspection import coefficients_in, depends_on
from qlang.symbolic.mapping import renamed
from qlang.symbolic.simplify.simplification import simplified
from qlang.terms.arithmetic import add, divide, expansion, multiply, multiply_all, negate, power, subtract
from qlang.terms.numeric import floats
from qlang.terms.values import Symbol, Value, inert, is_call

_LEVEL = Symbol("level")


def without_logarithms(session: Session, zero: Value, kernels: Sequence[Value]) -> Value | None:
    """For a sum of multiples of logarithms, an equation without them that has all its solutions."""
    if not all(is_call(kernel, "ln") for kernel in kernels):
        return None
    lines = [coefficients_in(evaluate_at(session, zero, {kernel: _LEVEL}), _LEVEL) or {} for kernel in kernels]
    if any(max(line, default=0) != 1 or depends_on(line[1], *kernels) for line in lines):
        return None
    if (measure := common_measure([line[1] for line in lines])) is None:
        return None
    if sum(measure[1]) < 0:
        measure = negate(measure[0]), [-n for n in measure[1]]
    rest = evaluate_at(session, zero, dict.fromkeys(kernels, 0))
    level = simplified(session, session.call_named("exp", expansion.multiply_out(divide(negate(rest), measure[0]))))
    return subtract(multiply_all([power(k.arguments[0], n) for k, n in zip(kernels, measure[1], strict=True)]), level)


def in_one_logarithm(session: Session, zero: Value, kernels: Sequence[Value], x: Value) -> list[Value] | None:
    """For logarithms of monomials in x, the equation in ln(x) for positive x, and in ln(-x) for negative x."""
    monomials = [coefficients_in(kernel.arguments[0], x) if is_call(kernel, "ln") else None for kernel in kernels]
    shapes = [shape for monomial in monomials if monomial and len(monomial) == 1 for shape in monomial.items()]
    if len(shapes) != len(kernels) or not all(floats.real_sign(c) for _, c in shapes):
        return None
    found = []
    for sign in (1, -1):
        own = inert("ln", multiply(sign, x))
        forms = [add(multiply(n, own), session.call_named("ln", multiply(sign**n, c))) for n, c in shapes]
        found.append(renamed(zero, dict(zip(kernels, forms, strict=True))))
    return found
