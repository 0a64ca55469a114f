"""Substituting for polynomial patterns, hiding subexpressions, and Horner's form."""

from __future__ import annotations

from qlang.runtime.conversions import conversion
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.rings.coefficients import horner_form, indeterminates
from qlang.symbolic.rings.division import substitution_remainder
from qlang.symbolic.rings.ordered_patterns import replace_product
from qlang.symbolic.simplify.expanding import Placeholders
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, multivariate
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.substitution import map_parts, substitute, with_operands
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Equation, List, Set
from qlang.terms.traversal import operands
from qlang.terms.values import (
    LITERALS,
    NUMBERS,
    Compound,
    Function,
    Name,
    Ordered,
    Power,
    Product,
    Sum,
    Symbol,
    Unit,
    Value,
    has_j_or_k,
    symbol,
)

QUATERNIONS = "carries"


def _as_polynomial(value: Value, hidden: Placeholders) -> Value:
    """With a name for each reciprocal, root and sum among the factors."""
    terms = []
    for monomial, coefficient in terms_of(value).items():
        factors = [coefficient]
        for base, exponent in factors_of(monomial).items():
            kernel = arithmetic.power(base, arithmetic.divide(1 if exponent > 0 else -1, int(exponent.denominator)))
            kernel = kernel if isinstance(kernel, Name | Function) else hidden.hide(kernel)
            factors.append(arithmetic.power(kernel, abs(int(exponent.numerator))))
        terms.append(arithmetic.multiply_all(factors))
    return arithmetic.add_all(terms)


@builtin(
    "algsubs(a = b, e, variables)",
    {"algsubs(x^2 = y, x^5 + f(x^2)), algsubs(a + b = c, 2*a + 2*b + 1)": "x*y^2 + f(y), 2*c + 1"},
    quaternions="computes",
)
def algsubs(session: Session, equation: Equation, e: Value, variables: List | None = None) -> Value:
    """Substitute b for the polynomial a wherever its leading monomial divides a term. Nothing is expanded first.

    A list of variables decides which monomial leads. A product of unknown quaternions matches adjacent factors.
    """
    pattern, new = equation.left, equation.right
    if isinstance(pattern, Product | Ordered | Power) and has_j_or_k(pattern) and not components.is_explicit(pattern):
        return session.evaluate(each_scalar(lambda value: _in_order(session, value, pattern, new), e))
    if not isinstance(pattern, Sum | Product | Power):
        return session.evaluate(substitute(e, {pattern: new}))
    if (not is_real(pattern) and has_j_or_k((pattern, e, new))) or has_j_or_k(new):
        raise not_implemented("algsubs of a product or a sum that does not commute", hint="use subs or eval")
    stand_in = Symbol("replacement")

    def inside(part: Value) -> Value:
        if type(part) is Function:
            return session.call(part.head, *each_scalar(visit, part.arguments))
        if isinstance(part, Sum):
            return map_parts(part, inside)
        return (
            map_parts(part, lambda base: (visit if isinstance(base, Sum) else inside)(base)) if _opens(part) else part
        )

    def reduced(value: Value) -> Value:
        hidden = Placeholders(value)
        divisor, dividend = _as_polynomial(pattern, hidden), _as_polynomial(value, hidden)
        own = multivariate.Kernels([divisor], () if variables is None else variables.items).kernels
        kernels = multivariate.Kernels([divisor, dividend, stand_in], own)
        f, g = kernels.fraction(dividend)[0], kernels.fraction(arithmetic.subtract(divisor, stand_in))[0]
        remainder = substitution_remainder(f, g)
        return value if remainder == f else hidden.restore(kernels.write(remainder))

    def visit(value: Value) -> Value:
        if not isinstance(value, Compound) or isinstance(value, Name):
            return value
        if has_j_or_k(value) and components.is_explicit(value):
            return components.quaternion([visit(part) for part in components.components(value)])
        if has_j_or_k(value):
            raise not_implemented("algsubs in %1, which does not commute,", value)
        return reduced(inside(value))

    return session.evaluate(substitute(each_scalar(visit, e), {stand_in: new}))


def _in_order(session: Session, value: Value, pattern: Value, new: Value) -> Value:
    """algsubs for a product with an unknown quaternion in it, also inside calls and denominators."""

    def visit(part: Value) -> Value:
        return replace_product(inside(part), pattern, new) if has_j_or_k(part) else inside(part)

    def inside(part: Value) -> Value:
        if type(part) is Function:
            return session.call(part.head, *each_scalar(visit, part.arguments))
        if type(part) is Power and isinstance(part.base, Sum | Product | Ordered):
            return map_parts(part, visit)
        return map_parts(part, inside) if isinstance(part, Sum | Product | Ordered | Power) else part

    return visit(value)


def _opens(value: Value) -> bool:
    return isinstance(value, Product | Power)


@builtin("frontend(f, [arguments], [types, kept], ...)", {"frontend(degree, [f(x)^2*x, x])": "1"})
def frontend(session: Session, f: Value, arguments: List, visible: List | None = None, *more: Value) -> Value:
    """Call f with names in place of all but the sums, products and integer powers in its arguments.

    The sets `types` and `kept` name further types and expressions to leave visible.
    """
    if visible is not None and [type(item) for item in visible.items] not in ([Set], [Set, Set]):
        raise QlangError("expected a list of a set of types and a set of expressions, but received %1", visible)
    types, kept = [item.items for item in (*(visible.items if visible else ()), Set(), Set())][:2]
    hidden = Placeholders(arguments)

    def visit(part: Value) -> Value:
        if type(part) in LITERALS or isinstance(part, Name | Unit) or part in kept:
            return part
        if type(part) is Power and type(part.exponent) is int:
            return arithmetic.power(visit(part.base), part.exponent)
        if isinstance(part, Sum | Product | Ordered) or any(session.has_type(part, kind) for kind in types):
            return with_operands(part, [visit(operand) for operand in operands(part)])
        return hidden.hide(part)

    return session.evaluate(hidden.restore(session.call(f, *map(visit, arguments.items), *more)))


class _Frozen(dict[Value, Symbol]):
    pass


@builtin("freeze(e)", {"thaw(expand(freeze(x + y)*(a + b)))": "(x + y)*a + (x + y)*b"})
def freeze(session: Session, e: Value) -> Value:
    """A name that stands for e until thaw."""
    if isinstance(e, Name) or type(e) in NUMBERS:
        return e
    frozen = session.state(_Frozen)
    if e not in frozen:
        spelling = f"freeze/R{len(frozen)}"
        frozen[e] = symbol(spelling)
        if has_j_or_k(e) or (session.has_units and not is_real(e)):
            frozen[e] = Symbol(spelling)
            frozen[e].commutes = False
    return frozen[e]


@builtin("thaw(e)", {"thaw(freeze(x + 1)^2)": "(x + 1)^2"})
def thaw(session: Session, e: Value) -> Value:
    """Put back what freeze replaced."""
    for value, name in reversed(session.state(_Frozen).items()):
        e = substitute(e, {name: value})
    return session.evaluate(e)


@conversion("horner", quaternions="computes")
def _horner(e: Value, x: Value = None) -> Value:
    return each_scalar(lambda value: horner_form(value, indeterminates(value, x)), e)
