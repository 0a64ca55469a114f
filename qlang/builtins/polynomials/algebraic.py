"""RootOf, and arithmetic with algebraic numbers and functions."""

from __future__ import annotations

from collections.abc import Iterator

from flint import ctx, fmpq

from qlang.runtime.conversions import conversion
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Refuses, Scalar, word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.rings.algebraic import (
    BITS,
    canonical,
    coefficients_in_placeholder,
    denested,
    index_near,
    innermost_roots,
    is_index,
    radical_roots,
    rationalized,
    replaced,
)
from qlang.symbolic.rings.commutative import sum_in_order
from qlang.symbolic.rings.factoring import factorization
from qlang.terms import arithmetic
from qlang.terms.arithmetic import add, components, divide, expansion, multiply, negate, power, subtract
from qlang.terms.arithmetic.substitution import map_parts, substitute
from qlang.terms.binders import PLACEHOLDER, free_names
from qlang.terms.convert import root_of
from qlang.terms.convert.root_of import INDEX
from qlang.terms.nonalgebraic import Equation
from qlang.terms.numeric import balls, floats
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    CONSTANTS,
    Compound,
    Function,
    I,
    Indexed,
    Name,
    Power,
    Product,
    Symbol,
    Value,
    has_j_or_k,
    inert,
    is_call,
)

QUATERNIONS = "computes"
_EVALA_COMMANDS = ("Factor", "Factors", "Gcd", "Gcdex", "Lcm", "Quo", "Rem", "Divide", "Resultant", "Roots", "Sqrfree")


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
    elif PLACEHOLDER in (names := free_names(e)) or len(names) == 1:
        x = PLACEHOLDER if PLACEHOLDER in names else next(iter(names))
    else:
        raise QlangError("the variable must be named, unless the expression has exactly one: %1", e)
    if x is not PLACEHOLDER and any(is_call(part, "RootOf") and x in free_names(part) for part in subterms(e)):
        raise not_implemented("a RootOf in %1 that holds another RootOf in it", x)
    selector: Value = more[0] if more else None
    label = word_of(selector.left) if type(selector) is Equation else None
    if len(more) > 1 or (type(selector) is Equation and label not in ("index", "label")):
        raise QlangError("RootOf does not understand the argument %1", more[-1])
    e = substitute(e, {x: PLACEHOLDER})
    if label == "index" and isinstance(selector.right, Indexed):
        raise not_implemented("the selector %1", selector)
    if has_j_or_k(e):
        call = inert("RootOf", expansion.multiply_out(e), *more)
        if label != "index" or root_of.indexed_root(call) is None:
            message = "a RootOf with a j or k part needs rational coefficients and index = n"
            raise QlangError(message, hint="roots(p) finds all zeros")
        return call
    p = canonical(e)
    if PLACEHOLDER not in free_names(p):
        raise QlangError("the expression %1 does not depend on %2", e, x)
    if (coefficients := coefficients_in_placeholder(p)) is None:
        return inert("RootOf", e, *more)
    degree = len(coefficients) - 1
    if label == "index" and not isinstance(selector.right, Name) and selector.right not in range(1, degree + 1):
        raise QlangError("root index %1 is out of range: the polynomial has degree %2", selector.right, degree)
    if selector is not None and label is None:
        more = (Equation(INDEX, index_near(p, degree, selector)),)
    if degree == 1:
        return expansion.normal(divide(negate(coefficients[0]), coefficients[1]))
    terms = [multiply(c, power(PLACEHOLDER, n)) for n, c in enumerate(coefficients)]
    return inert("RootOf", sum_in_order(terms[::-1]), *more)


def _values_of(call: Function, explicit: bool = True) -> list[Value]:
    p, *selectors = call.arguments
    if has_j_or_k(p):
        return [call]
    if (coefficients := coefficients_in_placeholder(p)) is None:
        raise not_implemented("finding the values of %1, whose equation is not polynomial,", call)
    chosen = selectors[0].right if selectors and is_index(selectors[0]) else None
    indexed = [inert("RootOf", p, Equation(INDEX, n)) for n in range(1, len(coefficients))]
    values: list[Value] = []
    for factor, multiplicity in factorization(p)[1] if explicit else ():
        if len(parts := coefficients_in_placeholder(factor) or ()) > 1:
            roots = radical_roots(parts) or [root_of_call(factor, Equation(INDEX, n)) for n in range(1, len(parts))]
            values += roots * multiplicity
    if not explicit:
        values = indexed
    try:
        with ctx.workprec(BITS):
            values.sort(key=lambda value: root_of.position_of(balls.enclose(value), BITS))
    except balls.NotNumeric:
        if chosen is not None and not (len(coefficients) == 3 and coefficients[1:] == [0, 1]):
            return [call]
    if chosen is not None:
        return [values[chosen - 1]] if type(chosen) is int else [call]
    return values


@builtin("allvalues(e)", {"allvalues(RootOf(x^2 - 2) + 1)": "sqrt(2) + 1, -sqrt(2) + 1"})
def allvalues(session: Session, e: Value, *options: Value) -> Value:
    """e at every value of its RootOfs; equal RootOfs take equal values.

    The values are radicals up to degree 3 and for simple higher degrees, otherwise indexed RootOfs, as they all are
    with the option `implicit`.
    """
    explicit = "implicit" not in [choice("an option", word, ["explicit", "implicit", "dependent"]) for word in options]

    def values(value: Value, done: frozenset[Value]) -> Iterator[Value]:
        if (call := next(innermost_roots(value, done), None)) is None:
            yield value
            return
        for root in _values_of(call, explicit):
            yield from values(replaced(session, value, call, root), done | {root})

    return tuple(values(e, frozenset()))


@conversion("radical")
def _as_radical(session: Session, e: Value) -> Value:
    done: frozenset[Value] = frozenset()
    while (call := next(innermost_roots(e, done), None)) is not None:
        root = _values_of(call)[0] if coefficients_in_placeholder(call.arguments[0]) else call
        root = call if is_call(root, "RootOf") else root
        e, done = replaced(session, e, call, root), done | {root}
    return e


@conversion("RootOf", quaternions=Refuses())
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
    return rationalized(session, substitute(e, {part: evala(session, part) for part in inner}) if inner else e)


@builtin("Simplify(e)", {"evala(Simplify(RootOf(x^2 + 1)^2))": "-1"})
def inert_simplify(e: Value) -> Value:
    """An inert form for evala."""
    return inert("Simplify", e)


@builtin("rationalize(e)", {"rationalize(1/(1 + sqrt(2)))": "sqrt(2) - 1"})
def rationalize(session: Session, e: Value) -> Value:
    """Clear radicals from denominators."""
    return rationalized(session, e)


@builtin("radnormal(e)", {"radnormal(sqrt(3 + 2*sqrt(2))), radnormal(sqrt(2)*sqrt(3) - sqrt(6))": "sqrt(2) + 1, 0"})
def radnormal(session: Session, e: Value, form: Symbol | None = None) -> Value:
    """A normal form for expressions with radicals, in which a number that is zero shows as 0.

    Denominators are always cleared of radicals, as the option `rationalized` asks.
    """
    choice("the option", form, ["rationalized"])
    return rationalized(session, e, denested)
