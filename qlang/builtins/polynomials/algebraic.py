"""RootOf, and arithmetic with algebraic numbers and functions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from flint import ctx, fmpq

from qlang.builtins.calculus.parts import exact
from qlang.builtins.language.evaluation import EVAL_RULES, evaluate_at
from qlang.builtins.polynomials.coefficients import by_powers
from qlang.builtins.polynomials.factoring import factorization
from qlang.builtins.polynomials.quotients import inside_kernels
from qlang.builtins.polynomials.rings import Ring, each_scalar, sum_in_order
from qlang.runtime.conversions import conversion
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar, word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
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
from qlang.terms.arithmetic.substitution import map_parts, substitute
from qlang.terms.convert import root_of
from qlang.terms.convert.root_of import INDEX, PLACEHOLDER
from qlang.terms.monomials import is_zero
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.numbers import rational
from qlang.terms.numeric import balls, floats
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    CONSTANTS,
    QUATERNION,
    RATIONALS,
    Compound,
    Function,
    I,
    Indexed,
    Name,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    field_of,
    inert,
    is_call,
)

_BITS = 256
_EVALA_COMMANDS = ("Factor", "Factors", "Gcd", "Gcdex", "Lcm", "Quo", "Rem", "Divide", "Resultant", "Roots", "Sqrfree")


def _free_names(value: Value) -> set[Value]:
    if isinstance(value, Name):
        return {value} - CONSTANTS
    if is_call(value, "RootOf"):
        return _free_names(value.arguments[0]) - {PLACEHOLDER}
    parts = value.arguments if type(value) is Function else value.children() if isinstance(value, Compound) else ()
    return set().union(*map(_free_names, parts))


def _coefficients(p: Value) -> list[Value] | None:
    """By rising powers of _Z, if p is a polynomial in it."""
    found = by_powers(p, [PLACEHOLDER], strict=False)
    if any(not isinstance(n, int) or n < 0 or root_of.holds_placeholder(c) for (n,), c in found.items()):
        return None
    check_size("degree", degree := int(max(found, default=(0,))[0]))
    return [found.get((n,), 0) for n in range(degree + 1)]


def _canonical(e: Value) -> Value:
    top = expansion.numerator_and_denominator(exact(e))[0]
    kernels = multivariate.Kernels([top], [PLACEHOLDER])
    p = kernels.fraction(top)[0]
    return top if p.is_zero() else arithmetic.scale(rational(1 / multivariate.content(p)), top)


def _index_near(p: Value, degree: int, selector: Value) -> int:
    with ctx.workprec(_BITS):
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


@builtin(
    "RootOf(p, x, index = n)",
    {
        "RootOf(2*x^2 = 4, x), RootOf(a*x + b, x)": "RootOf(_Z^2 - 2), -b/a",
        "RootOf(x^2 - 2, -1.4)": "RootOf(_Z^2 - 2, index = 2)",
    },
)
def root_of_call(e: Scalar | Equation, *more: Value) -> Value:
    """A root of p, written in _Z. Roots are counted counterclockwise from the positive real axis, then by modulus.

    In place of the index, a number chooses the nearest root and a range one that lies in it.
    """
    e = subtract(e.left, e.right) if type(e) is Equation else e
    if more and isinstance(more[0], Name) and more[0] not in CONSTANTS:
        x, more = more[0], more[1:]
    elif PLACEHOLDER in (names := _free_names(e)) or len(names) == 1:
        x = PLACEHOLDER if PLACEHOLDER in names else names.pop()
    else:
        raise QlangError("the variable must be named, unless the expression has exactly one: %1", e)
    if x is not PLACEHOLDER and any(is_call(part, "RootOf") and x in _free_names(part) for part in subterms(e)):
        raise not_implemented("a RootOf in %1 that holds another RootOf in it", x)
    selector: Value = more[0] if more else None
    label = word_of(selector.left) if type(selector) is Equation else None
    if len(more) > 1 or (type(selector) is Equation and label not in ("index", "label")):
        raise QlangError("RootOf does not understand the argument %1", more[-1])
    e = substitute(e, {x: PLACEHOLDER})
    if label == "index" and isinstance(selector.right, Indexed):
        raise not_implemented("the selector %1", selector)
    if field_of(e) == QUATERNION:
        call = inert("RootOf", expansion.multiply_out(e), *more)
        if label != "index" or root_of.indexed_root(call) is None:
            message = "a RootOf with a j or k part needs rational coefficients and index = n"
            raise QlangError(message, hint="roots(p) finds all zeros")
        return call
    p = _canonical(e)
    if PLACEHOLDER not in _free_names(p):
        raise QlangError("the expression %1 does not depend on %2", e, x)
    if (coefficients := _coefficients(p)) is None:
        return inert("RootOf", e, *more)
    degree = len(coefficients) - 1
    if label == "index" and not isinstance(selector.right, Name) and selector.right not in range(1, degree + 1):
        raise QlangError("root index %1 is out of range: the polynomial has degree %2", selector.right, degree)
    if selector is not None and label is None:
        more = (Equation(INDEX, _index_near(p, degree, selector)),)
    if degree == 1:
        return expansion.normal(divide(negate(coefficients[0]), coefficients[1]))
    terms = [multiply(c, power(PLACEHOLDER, n)) for n, c in enumerate(coefficients)]
    return inert("RootOf", sum_in_order(terms[::-1]), *more)


def _root_at(session: Session, call: Function, replacements: Mapping[Value, Value]) -> Value | None:
    """A RootOf binds its _Z."""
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


def _radical_roots(coefficients: Sequence[Value]) -> list[Value] | None:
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
    if degree % 2 == 0 and all(c == 0 for c in lower[1::2]) and (squares := _radical_roots(coefficients[::2])):
        return [multiply(sign, square_root(square)) for square in squares for sign in (1, -1)]
    if all(c == 0 for c in lower[1:]):
        root = power(negate(monic[0]), fmpq(1, degree))
        return [multiply(root, power(-1, rational(fmpq(2 * n, degree)))) for n in range(degree)]
    return None


def _values_of(call: Function, explicit: bool = True) -> list[Value]:
    p, *selectors = call.arguments
    if field_of(p) == QUATERNION:
        return [call]
    if (coefficients := _coefficients(p)) is None:
        raise not_implemented("finding the values of %1, whose equation is not polynomial,", call)
    chosen = selectors[0].right if selectors and _is_index(selectors[0]) else None
    indexed = [inert("RootOf", p, Equation(INDEX, n)) for n in range(1, len(coefficients))]
    values: list[Value] = []
    for factor, multiplicity in factorization(p)[1] if explicit else ():
        if len(parts := _coefficients(factor) or ()) > 1:
            roots = _radical_roots(parts) or [root_of_call(factor, Equation(INDEX, n)) for n in range(1, len(parts))]
            values += roots * multiplicity
    if not explicit:
        values = indexed
    try:
        with ctx.workprec(_BITS):
            values.sort(key=lambda value: root_of.position_of(balls.enclose(value), _BITS))
    except balls.NotNumeric:
        if chosen is not None and not (len(coefficients) == 3 and coefficients[1:] == [0, 1]):
            return [call]
    if chosen is not None:
        return [values[chosen - 1]] if type(chosen) is int else [call]
    return values


def _is_index(selector: Value) -> bool:
    return type(selector) is Equation and selector.left is INDEX


def _innermost_roots(value: Value, done: frozenset[Value]) -> Iterator[Function]:
    return (part for part in reversed(list(subterms(value))) if is_call(part, "RootOf") and part not in done)


def _replaced(session: Session, value: Value, call: Value, new: Value) -> Value:
    return session.evaluate(substitute(value, {call: new}))


@builtin("allvalues(e)", {"allvalues(RootOf(x^2 - 2) + 1)": "sqrt(2) + 1, -sqrt(2) + 1"})
def allvalues(session: Session, e: Value, *options: Value) -> Value:
    """e at every value of its RootOfs; equal RootOfs take equal values.

    The values are radicals up to degree 3 and for simple higher degrees, otherwise indexed RootOfs, as they all are
    with the option `implicit`.
    """
    explicit = "implicit" not in [choice("an option", word, ["explicit", "implicit", "dependent"]) for word in options]

    def values(value: Value, done: frozenset[Value]) -> Iterator[Value]:
        if (call := next(_innermost_roots(value, done), None)) is None:
            yield value
            return
        for root in _values_of(call, explicit):
            yield from values(_replaced(session, value, call, root), done | {root})

    return tuple(values(e, frozenset()))


@conversion("radical")
def _as_radical(session: Session, e: Value) -> Value:
    done: frozenset[Value] = frozenset()
    while (call := next(_innermost_roots(e, done), None)) is not None:
        root = _values_of(call)[0] if _coefficients(call.arguments[0]) else call
        root = call if is_call(root, "RootOf") else root
        e, done = _replaced(session, e, call, root), done | {root}
    return e


@conversion("RootOf")
def _as_root_of(e: Value) -> Value:
    def visit(part: Value) -> Value:
        if part is I:
            return inert("RootOf", add(power(PLACEHOLDER, 2), 1), Equation(INDEX, 1))
        if type(part) is Power and type(part.exponent) is fmpq:
            p = subtract(power(PLACEHOLDER, int(part.exponent.q)), visit(part.base))
            # The principal root has the least argument, unless it lies below the real axis.
            below = floats.real_sign(inert("Im", part.base)) == -1
            index = Equation(INDEX, int(part.exponent.q) if below else 1)
            return power(inert("RootOf", p, index), int(part.exponent.p))
        if type(part) is Product:
            return arithmetic.multiply_all([visit(factor) for factor in components.factor_list(part)])
        return map_parts(part, visit) if isinstance(part, Compound) and not is_call(part, "RootOf") else part

    if field_of(e) == QUATERNION:
        raise not_implemented("the conversion to RootOf of a value with a j or k part")
    return each_scalar(visit, e)


def _rationalized(session: Session, e: Value, prepare: Callable[[Value], Value] = lambda value: value) -> Value:
    def visit(value: Value) -> Value:
        if not isinstance(value, Sum | Product | Power | Function):
            return value
        if value.field == QUATERNION and components.is_explicit(value):
            return components.quaternion([visit(part) for part in components.components(value)])
        value = prepare(inside_kernels(session, visit, value))
        ring = Ring([value], functions=True)
        return ring.write_quotient(*ring.fraction(value))

    return each_scalar(visit, e)


@builtin(
    "evala(e)",
    {"r := RootOf(x^2 - 2): evala(r^3), evala(Normal(1/(r + 1)))": "2*RootOf(_Z^2 - 2), RootOf(_Z^2 - 2) - 1"},
)
def evala(session: Session, e: Value) -> Value:
    """Reduce by the polynomials of RootOfs and radicals, and clear them from denominators.

    It also carries out Normal, Expand, Simplify, Factor, Factors, Gcd, Gcdex, Quo, Rem, Divide, Resultant and Roots.
    """
    if is_call(e, *_EVALA_COMMANDS):
        return session.call_named(e.name.lower(), *[evala(session, argument) for argument in e.arguments])
    inner = [part for part in subterms(e) if is_call(part, "Normal", "Expand", "Simplify", *_EVALA_COMMANDS)]
    if is_call(e, "Normal", "Expand", "Simplify"):
        if len(e.arguments) != 1:
            raise QlangError("%1 takes one argument here", e.head)
        result = evala(session, e.arguments[0])
        return each_scalar(expansion.multiply_out, result) if e.name == "Expand" else result
    return _rationalized(session, substitute(e, {part: evala(session, part) for part in inner}) if inner else e)


@builtin("Simplify(e)", {"evala(Simplify(RootOf(x^2 + 1)^2))": "-1"})
def inert_simplify(e: Value) -> Value:
    """An inert form for evala."""
    return inert("Simplify", e)


@builtin("rationalize(e)", {"rationalize(1/(1 + sqrt(2)))": "sqrt(2) - 1"})
def rationalize(session: Session, e: Value) -> Value:
    """Clear radicals from denominators."""
    return _rationalized(session, e)


def _denested(value: Value) -> Value:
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


@builtin("radnormal(e)", {"radnormal(sqrt(3 + 2*sqrt(2))), radnormal(sqrt(2)*sqrt(3) - sqrt(6))": "sqrt(2) + 1, 0"})
def radnormal(session: Session, e: Value, form: Symbol | None = None) -> Value:
    """A normal form for expressions with radicals, in which a number that is zero shows as 0.

    Denominators are always cleared of radicals, as the option `rationalized` asks.
    """
    choice("the option", form, ["rationalized"])
    return _rationalized(session, e, _denested)
