"""RootOf: its canonical form, its values, and arithmetic with algebraic numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from flint import ctx, fmpq

from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import EVAL_RULES, evaluate_at
from qlang.symbolic.mapping import each_scalar, exact
from qlang.symbolic.rings.coefficients import by_powers
from qlang.symbolic.rings.commutative import Ring
from qlang.symbolic.rings.quotients import inside_kernels
from qlang.terms import arithmetic
from qlang.terms.arithmetic import (
    add,
    add_all,
    components,
    divide,
    expansion,
    multiply,
    multivariate,
    negate,
    power,
    square_root,
    subtract,
)
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.binders import PLACEHOLDER, occurs_free
from qlang.terms.convert.root_of import INDEX
from qlang.terms.monomials import is_zero
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.numbers import rational
from qlang.terms.numeric import balls, floats
from qlang.terms.traversal import subterms
from qlang.terms.values import RATIONALS, Function, I, Power, Product, Sum, Value, has_j_or_k, inert, is_call

BITS = 256


def coefficients_in_placeholder(p: Value) -> list[Value] | None:
    """By rising powers of _Z, if p is a polynomial in it."""
    found = by_powers(p, [PLACEHOLDER], strict=False)
    if any(not isinstance(n, int) or n < 0 or occurs_free(c, PLACEHOLDER) for (n,), c in found.items()):
        return None
    check_size("degree", degree := int(max(found, default=(0,))[0]))
    return [found.get((n,), 0) for n in range(degree + 1)]


def canonical(e: Value) -> Value:
    """The numerator of e, exact and primitive, so that equal equations give equal RootOfs."""
    top = expansion.numerator_and_denominator(exact(e))[0]
    kernels = multivariate.Kernels([top], [PLACEHOLDER])
    p = kernels.fraction(top)[0]
    return top if p.is_zero() else arithmetic.scale(rational(1 / multivariate.content(p)), top)


def index_near(p: Value, degree: int, selector: Value) -> int:
    """The index of the root of p that is nearest to a number, or of the first that lies in a range."""
    with ctx.workprec(BITS):
        try:
            roots = [balls.enclose(inert("RootOf", p, Equation(INDEX, n))) for n in range(1, degree + 1)]
            ends = [balls.enclose(end) for end in (selector.children() if type(selector) is Range else [selector])]
        except balls.NotNumeric:
            raise not_implemented("choosing a root of %1 by %2", p, selector) from None
        if len(ends) == 1:
            return 1 + min(range(degree), key=lambda n: abs(roots[n] - ends[0]).mid())
        low, high = ends
        for index, root in enumerate(roots, start=1):
            if not (root.real < low.real or root.real > high.real or root.imag < low.imag or root.imag > high.imag):
                return index
    raise QlangError("there is no root of %1 in %2", p, selector)


def _root_at(session: Session, call: Function, replacements: Mapping[Value, Value]) -> Value | None:
    """A RootOf binds its _Z."""
    if any(occurs_free(call, old) and occurs_free(new, PLACEHOLDER) for old, new in replacements.items()):
        raise QlangError("_Z cannot be put into %1, where it would become the root's own variable", call)
    if PLACEHOLDER not in replacements:
        return None
    others = {old: new for old, new in replacements.items() if old is not PLACEHOLDER}
    return evaluate_at(session, call, others) if others else call


EVAL_RULES["RootOf"] = _root_at


def _cubic_roots(d: Value, c: Value, b: Value) -> list[Value]:
    """Cardano's formula for x^3 + b*x^2 + c*x + d."""
    p = expansion.normal(subtract(divide(c, 3), divide(power(b, 2), 9)))
    q = expansion.normal(add_all([divide(multiply(b, c), 6), divide(d, -2), divide(power(b, 3), -27)]))
    flat = is_zero(p)
    cube = multiply(2, q) if flat else add(q, square_root(expansion.normal(add(power(q, 2), power(p, 3)))))
    u = negate(power(negate(cube), fmpq(1, 3))) if floats.real_sign(cube) == -1 else power(cube, fmpq(1, 3))
    v = 0 if flat else divide(negate(p), u)
    middle = subtract(divide(add(u, v), -2), divide(b, 3))
    height = arithmetic.multiply_all([fmpq(1, 2), I, square_root(3), subtract(u, v)])
    return [add_all([u, v, divide(b, -3)]), add(middle, height), subtract(middle, height)]


def radical_roots(coefficients: Sequence[Value]) -> list[Value] | None:
    """The roots of an irreducible polynomial, where a short formula gives them."""
    *lower, lead = coefficients
    monic = [expansion.normal(divide(c, lead)) for c in lower]
    degree = len(lower)
    if degree == 1:
        return [negate(monic[0])]
    if degree == 2:
        c, b = lower
        root = square_root(expansion.multiply_out(subtract(power(b, 2), multiply(4, multiply(lead, c)))))
        if b == 0 and type(lead) in RATIONALS:
            root = multiply(multiply(2, lead), square_root(negate(monic[0])))
        return [divide(add(negate(b), multiply(sign, root)), multiply(2, lead)) for sign in (1, -1)]
    if degree == 3:
        return _cubic_roots(*monic)
    if degree % 2 == 0 and all(c == 0 for c in lower[1::2]) and (squares := radical_roots(coefficients[::2])):
        return [multiply(sign, square_root(square)) for square in squares for sign in (1, -1)]
    if all(c == 0 for c in lower[1:]):
        root = power(negate(monic[0]), fmpq(1, degree))
        return [multiply(root, power(-1, rational(fmpq(2 * n, degree)))) for n in range(degree)]
    return None


def is_index(selector: Value) -> bool:
    """Whether an argument of RootOf is `index = n`."""
    return type(selector) is Equation and selector.left is INDEX


def innermost_roots(value: Value, done: frozenset[Value]) -> Iterator[Function]:
    """The RootOfs in the value that are not done yet, inner ones before those that hold them."""
    return (part for part in reversed(list(subterms(value))) if is_call(part, "RootOf") and part not in done)


def replaced(session: Session, value: Value, call: Value, new: Value) -> Value:
    """The value with `new` in place of the RootOf, evaluated again."""
    return session.evaluate(substitute(value, {call: new}))


def rationalized(session: Session, e: Value, prepare: Callable[[Value], Value] = lambda value: value) -> Value:
    """Reduced by the relations among its radicals and RootOfs, which leave the denominators."""

    def visit(value: Value) -> Value:
        if not isinstance(value, Sum | Product | Power | Function):
            return value
        if has_j_or_k(value) and components.is_explicit(value):
            return components.quaternion([visit(part) for part in components.components(value)])
        value = prepare(inside_kernels(session, visit, value))
        ring = Ring([value], functions=True)
        return ring.write_quotient(*ring.fraction(value))

    return each_scalar(visit, e)


def denested(value: Value) -> Value:
    """sqrt(a + r) as two square roots, where a and r^2 are rational and a^2 - r^2 is a square."""
    replacements = {}
    for part in subterms(value):
        if type(part) is Power and type(part.exponent) is fmpq and part.exponent.q == 2 and type(part.base) is Sum:
            a = part.base.terms.get(1, 0)
            r = subtract(part.base, a)
            if type(a) in RATIONALS and floats.real_sign(a) == 1 and (sign := floats.real_sign(r)):
                gap = square_root(subtract(power(a, 2), power(r, 2)))
                if type(gap) in RATIONALS:
                    large, small = (square_root(divide(add(a, multiply(s, gap)), 2)) for s in (1, -1))
                    replacements[part] = power(add(large, multiply(sign, small)), int(part.exponent.p))
    return substitute(value, replacements) if replacements else value
