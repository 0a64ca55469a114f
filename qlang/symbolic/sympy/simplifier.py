"""The part of simplify and combine that SymPy does."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import sympy
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction, TrigonometricFunction

from qlang.runtime.registry import GLOBAL_COMMANDS
from qlang.runtime.session import Session
from qlang.support.limits import check_size, current_limits
from qlang.symbolic.inspection import highest_power, size_of, unknowns_of
from qlang.symbolic.sympy.bridge import GIVING_UP, Bridge, Expr, attempting
from qlang.symbolic.sympy.spot_checks import agree, number_at
from qlang.symbolic.sympy.time_limits import TIME_LIMIT, OutOfTime, time_limit
from qlang.terms.arithmetic import subtract
from qlang.terms.arithmetic.assumptions import is_assumed_nonnegative
from qlang.terms.arithmetic.zero_test import is_nonzero_somewhere
from qlang.terms.binders import BINDERS
from qlang.terms.monomials import factors_of
from qlang.terms.numeric.math_functions import has_trait
from qlang.terms.traversal import subterms
from qlang.terms.values import Function, I, Power, Product, Value

Rewrite = Callable[[Expr], Expr]

_MOST_TURNS = 1000
_STEEPEST = 60
_KEEP_REALS = {"D", "@@", "diff", "Diff", *BINDERS}
_PERIODIC = (TrigonometricFunction, HyperbolicFunction)


def _by_exponentials(expr: Expr) -> Expr:
    return sympy.expand(sympy.numer(sympy.together(sympy.expand(expr.rewrite(*_PERIODIC, sympy.exp)))))


def _by_minimal_polynomial(expr: Expr) -> Expr:
    return sympy.S.Zero if expr.is_algebraic and sympy.minimal_polynomial(expr).is_Symbol else expr


def _by_sine(expr: Expr) -> Expr:
    """A real angle between -1 and 1 is 0 if its sine is. The size is that of the sum without its denominator."""
    if expr.free_symbols or not expr.has(InverseTrigonometricFunction):
        return expr
    whole, turn = sympy.expand(sympy.numer(sympy.together(expr))), sympy.S.One
    counts = whole.as_coefficients_dict()
    if (size := number_at(whole, {})) is None or not (size.is_real and abs(size) < 1):
        return expr
    if not all(
        count.is_Integer and (abs(count) <= _MOST_TURNS or angle is sympy.pi) for angle, count in counts.items()
    ):
        return expr
    for angle, count in counts.items():
        if angle is not sympy.pi:
            turn *= (sympy.cos(angle) + sympy.I * sympy.sin(angle)) ** count
    return sympy.simplify(sympy.im(sympy.expand_complex(turn)))


_ZERO_PROOFS: tuple[Rewrite, ...] = (
    _by_exponentials,
    _by_minimal_polynomial,
    _by_sine,
    lambda e: sympy.simplify(sympy.expand(e, trig=True, func=True)),
    lambda e: sympy.simplify(sympy.expand_log(e, factor=True)),
    lambda e: sympy.gammasimp(e.rewrite(sympy.gamma)),
    lambda e: sympy.simplify(sympy.expand(e.rewrite(sympy.log))),
    lambda e: sympy.simplify(e.rewrite(sympy.erf)),
)


def _hiding(parts: Sequence[Expr], prefix: str, rewrite: Rewrite, expr: Expr) -> Expr:
    """The rewrite, with unknown functions standing in for the parts."""
    hidden = {
        part: sympy.Function(f"{prefix}{n}")(*sympy.ordered(part.free_symbols), n)
        for n, part in enumerate(sympy.ordered(parts))
    }
    return rewrite(expr.xreplace(hidden)).xreplace({new: old for old, new in hidden.items()})


def _steep_calls(expr: Expr, *functions: Expr) -> list[Expr]:
    """Such as exp(900*t) or sin(900*t), which SymPy writes as polynomials of degree 900."""
    return [
        call
        for call in expr.atoms(*functions)
        if any(abs(term.as_coeff_Mul(rational=True)[0].p) > _STEEPEST for term in sympy.Add.make_args(call.args[0]))
    ]


def _guarding_factoring(rewrite: Rewrite) -> Rewrite:
    """SymPy's trigonometric rules factor the whole expression, which a steep exponential makes very slow."""
    return lambda e: _hiding(_steep_calls(e, sympy.exp) if e.has(TrigonometricFunction) else [], "e", rewrite, e)


def _tried(rewrites: Sequence[Rewrite], expr: Expr) -> Iterator[Expr]:
    highest = current_limits.get()["maxdegree"]
    # SymPy would write these out as dense polynomials past the limit.
    powers = [power for power in expr.atoms(sympy.Pow) if power.exp.is_Rational and abs(power.exp.p) > highest]
    for rewrite in rewrites:
        try:
            with time_limit(TIME_LIMIT / 2):
                form = _hiding(powers, "p", rewrite, expr)
        except (*GIVING_UP, OutOfTime, MemoryError):
            continue
        yield form


def _radicals(expr: Expr) -> Expr:
    denested = sympy.sqrtdenest(expr)
    return denested if expr.free_symbols else sympy.expand(sympy.radsimp(denested))


def _powers(expr: Expr) -> Expr:
    return sympy.powsimp(sympy.expand_log(expr, factor=True))


def _symbolic(expr: Expr) -> Expr:
    expr = expr.replace(sympy.log, lambda z: sympy.expand_log(sympy.log(sympy.factor(z)), force=True))
    return sympy.simplify(sympy.powdenest(expr, force=True), inverse=True, doit=False)


_REWRITES: dict[str, Rewrite] = {
    "trig": _guarding_factoring(sympy.trigsimp),
    **dict.fromkeys(("radical", "sqrt"), _radicals),
    **dict.fromkeys(("power", "exp", "ln"), _powers),
    "GAMMA": sympy.gammasimp,
}


def _keeps_value(bridge: Bridge, expr: Expr, form: Expr) -> bool:
    """Some of SymPy's rules, such as those that write cosh under a root, hold only near the real axis."""
    if form == expr:
        return True
    if agree(expr, form, signed=True) is False:
        return False
    try:
        return not is_nonzero_somewhere(subtract(bridge.term(expr), bridge.term(form)))
    except GIVING_UP:
        return True


def simplified(session: Session, value: Value, kinds: set[str], tidy: Callable[[Value], Value]) -> Value:
    """The smallest of several equal forms. The value itself is one, so a failure of SymPy loses nothing."""
    bridge = Bridge(session)
    try:
        expr = bridge.expr(value)
    except GIVING_UP:
        return value
    rewrites = [_REWRITES[kind] for kind in sorted(kinds & _REWRITES.keys())]
    if not rewrites:
        if _keeps_value(bridge, expr, sympy.S.Zero) and _proves_zero(expr):
            return bridge.result(sympy.S.Zero)
        rewrites = [_guarding_factoring(lambda e: sympy.simplify(e, doit=False)), _powers, _radicals]
        if expr.has(*_PERIODIC) and not _steep_calls(expr, *_PERIODIC):
            rewrites.append(_guarding_factoring(lambda e: sympy.trigsimp(sympy.expand_trig(e))))
    symbolic = "symbolic" in kinds
    forms = []
    for form in dict.fromkeys(_tried([*rewrites, *[_symbolic] * symbolic], expr)):
        if symbolic or _keeps_value(bridge, expr, form):
            with suppress(*GIVING_UP):
                forms.append(tidy(bridge.result(form)))
    if not unknowns_of(value) and not kinds and (denested := next(_tried([_radicals], expr), expr)) != expr:
        # Maple leaves no radical in the denominator of a constant, even where that is longer.
        with suppress(*GIVING_UP):
            if denested.is_algebraic and sympy.count_ops(denested) <= 3 * sympy.count_ops(expr):
                return tidy(bridge.result(denested))
    return min([value, *forms] if not symbolic else [*forms, value], key=size_of)


def _proves_zero(expr: Expr) -> bool:
    is_numerically_zero = agree(expr, sympy.S.Zero)
    proofs = _ZERO_PROOFS if is_numerically_zero else _ZERO_PROOFS[:1]
    return any(form == 0 for form in _tried(proofs, expr))


def _joined_radicals(expr: Expr, force: bool) -> Expr:
    """SymPy would split the product again, so it is built unevaluated."""

    def join(*factors: Expr) -> Expr:
        roots = [f for f in factors if f.is_Pow and f.exp.is_Rational and abs(f.exp) == sympy.S.Half]
        doubtful = [root for root in roots if not (force or root.base.is_nonnegative)]
        roots = [root for root in roots if root not in doubtful[1:] and (root not in doubtful or root.exp > 0)]
        if len(roots) < 2:
            return sympy.Mul(*factors)
        inside = sympy.Mul(*[root.base ** (2 * root.exp) for root in roots])
        joined = sympy.Pow(inside, sympy.S.Half, evaluate=False)
        return sympy.Mul(*[f for f in factors if f not in roots], joined, evaluate=False)

    return expr.replace(sympy.Mul, join)


def _joined_logarithms(expr: Expr, force: bool) -> Expr:
    for product in expr.atoms(sympy.Mul):
        count, rest = product.as_coeff_Mul()
        for inside in [factor.args[0] for factor in sympy.Mul.make_args(rest) if isinstance(factor, sympy.log)]:
            number = inside.as_coeff_Mul(rational=True)[0]
            check_size("bits in a number", int(abs(count)) * (max(abs(number.p), number.q).bit_length() - 1))
    return sympy.logcombine(expr, force=force)


def combined(session: Session, value: Value, kinds: set[str]) -> Value:
    """With powers, logarithms or radicals joined. Without `symbolic`, a step that changes the value is dropped."""
    force = "symbolic" in kinds
    steps: dict[str, Rewrite] = {
        "power": lambda e: sympy.powdenest(sympy.powsimp(e, deep=True, combine="exp"), force=force),
        "ln": lambda e: _joined_logarithms(e, force),
        "radical": lambda e: _joined_radicals(e, force),
    }
    bridge = Bridge(session)
    with attempting("combining %1", value):
        expr = bridge.expr(value)
        for kind, step in steps.items():
            if kind in kinds:
                form = step(expr)
                expr = form if force or _keeps_value(bridge, expr, form) else expr
        return bridge.result(expr)


def _keeps_reals(call: Value) -> bool:
    """Whether a call that SymPy does not know is real if its names and undefined functions are. A RootOf is not."""

    def may_leave(part: Value) -> bool:
        if type(part) in (Power, Product):
            return any(type(n) is not int and not is_assumed_nonnegative(base) for base, n in factors_of(part).items())
        is_command = type(part) is Function and part.name in GLOBAL_COMMANDS
        return part is I or (is_command and part.name not in _KEEP_REALS and not has_trait(part, "real"))

    return not any(map(may_leave, subterms(call)))


def real_and_imaginary_parts(session: Session, value: Value) -> tuple[Value, Value]:
    """The real and imaginary parts, with every name real."""
    bridge = Bridge(session)
    for name in unknowns_of(value):
        if not getattr(name, "is_real", False):
            bridge.declare(name, real=True)
    with attempting("splitting %1 into real and imaginary parts", value):
        expr = bridge.expr(value)
        plain = expr.replace(sympy.arg, lambda z: sympy.atan2(sympy.im(z), sympy.re(z)))
        real, imaginary = sympy.expand_complex(plain).as_real_imag()
        unknown = {
            part: part.args[0] if isinstance(part, sympy.re) else 0
            for part in (real + imaginary).atoms(sympy.re, sympy.im)
            if isinstance(call := part.args[0], sympy.core.function.AppliedUndef)
            and all(a.is_real for a in call.args)
            and _keeps_reals(bridge.term(call))
        }
        real, imaginary = real.subs(unknown), imaginary.subs(unknown)
        if agree(expr, real + sympy.I * imaginary, signed=True) is False or (real + imaginary).has(sympy.re, sympy.im):
            raise NotImplementedError
        return bridge.result(real), bridge.result(imaginary)


def reduced_by(session: Session, value: Value, relations: Sequence[Value], order: Sequence[Value]) -> Value:
    """The remainders of numerator and denominator by a Groebner basis of the relations."""
    check_size("degree", highest_power((value, *relations)))
    bridge = Bridge(session)
    with attempting("simplifying %1 by these side relations", value):
        zeros = [sympy.numer(sympy.together(bridge.expr(relation))) for relation in relations]
        parts = sympy.fraction(sympy.together(bridge.expr(value)))
        first = [bridge.expr(name) for name in order]
        found = sympy.parallel_poly_from_expr([*zeros, *parts])[1].gens
        # Names that the relations define, such as the s of x + y = s, rank last, so that the result is in them.
        rest = sorted((g for g in found if g not in first), key=lambda g: not any(part.has(g) for part in parts))
        generators = [*first, *rest]
        basis = sympy.groebner(zeros, *generators, order="lex", domain="QQ")
        top, bottom = (basis.reduce(sympy.expand(part))[1] for part in parts)
        if basis.exprs == [1] or bottom == 0:
            raise ZeroDivisionError
        return bridge.result(sympy.cancel(top / bottom))
