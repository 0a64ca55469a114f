"""Dirac's impulse. SymPy loses the slope of its argument, and the whole impulse beside abs or at 0."""

from __future__ import annotations

import sympy

from qlang.symbolic.sympy.bridge import Expr, NoAnswer


def _impulse(argument: Expr, order: Expr) -> Expr:
    return sympy.DiracDelta(argument, order) if order else sympy.DiracDelta(argument)


def with_simple_impulses(f: Expr, x: Expr) -> Expr:
    """Each as a multiple of Dirac(n, x - a)."""

    def simple(argument: Expr, order: Expr = sympy.S.Zero) -> Expr:
        if (slope := argument.diff(x)) in (0, 1):
            return _impulse(argument, order)
        if not slope.has(x):
            return _impulse(x + argument.subs(x, 0) / slope, order) / (abs(slope) * slope**order)
        split = _impulse(argument, order).expand(diracdelta=True, wrt=x)
        reals = {name: sympy.Dummy(real=True) for name in argument.free_symbols if name.is_real is None}
        lines = [impulse.args[0] for impulse in split.atoms(sympy.DiracDelta)]
        if order or not all(line.diff(x) in (1, -1) and line.xreplace(reals).is_real for line in lines):
            raise NoAnswer
        return split

    return f.replace(sympy.DiracDelta, simple)


def _sifted(factor: Expr, impulse: Expr, x: Expr) -> Expr:
    """The antiderivative of their product, by parts."""
    line, order = (*impulse.args, sympy.S.Zero)[:2]
    slope, real, terms = line.diff(x), sympy.Dummy(real=True), []
    place = -line.subs(x, 0) / slope
    for n in range(order + 1):
        derivative = factor.xreplace({x: real}).diff(real, n)
        if (value := derivative.subs(real, place)) is sympy.nan:
            value = sympy.limit(derivative, real, place, "+-")
        if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.AccumBounds):
            raise NoAnswer
        primitive = sympy.Heaviside(x - place) if n == order else _impulse(x - place, order - n - 1)
        terms.append((-1) ** n * slope**order * sympy.binomial(order, n) * value * primitive)
    return sympy.Add(*terms)


def split_impulses(f: Expr, x: Expr) -> tuple[Expr, Expr]:
    """The antiderivative of the terms that have an impulse, and the other terms."""
    f, primitives = with_simple_impulses(f, x), []
    for impulse in sympy.ordered(f.atoms(sympy.DiracDelta)):
        if impulse.has(x) and f.has(impulse):
            marked = f.xreplace({impulse: (mark := sympy.Dummy())})
            if (factor := marked.diff(mark)).has(mark):
                raise NoAnswer
            primitives.append(_sifted(factor, impulse, x))
            f = marked.xreplace({mark: sympy.S.Zero})
    return sympy.Add(*primitives), f


def steps_at(steps: Expr, x: Expr, end: Expr) -> Expr:
    """The value of an antiderivative of impulses. At infinity it is past them all, wherever they are."""
    if end not in (sympy.oo, -sympy.oo):
        return steps.subs(x, end)
    calls = [call for call in steps.atoms(sympy.Heaviside, sympy.DiracDelta) if call.has(x)]
    return steps.xreplace({call: sympy.S(int(end is sympy.oo and call.func is sympy.Heaviside)) for call in calls})
