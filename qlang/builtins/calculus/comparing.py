"""evalc, testeq and verify."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal

from qlang.builtins.calculus.deciding import is_
from qlang.runtime import logic
from qlang.runtime.options import listed
from qlang.runtime.pending import carried_out
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar, word_of
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.symbolic.functions.derivative_forms import split_diff, split_operator
from qlang.symbolic.inspection import difference_of, is_complex_modulus, unknowns_of
from qlang.symbolic.mapping import bottom_up, entrywise, renamed
from qlang.symbolic.rings.tidying import is_rational_function
from qlang.symbolic.simplify.simplification import is_provably_zero, simplified
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.binders import BINDERS
from qlang.terms.containers import RTable
from qlang.terms.monomials import factors_of, is_scalar, is_zero, split_coefficient, terms_of
from qlang.terms.nonalgebraic import Equation, Less, LessEqual, List, Relation, Set
from qlang.terms.numbers import current_digits, to_decimal
from qlang.terms.numeric import floats
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    FAIL,
    FALSE,
    HELD_PRODUCT,
    NUMBERS,
    TRUE,
    Function,
    I,
    Indexed,
    Name,
    Power,
    Product,
    Symbol,
    Value,
    has_j_or_k,
    is_call,
    names_of,
    symbol,
)

QUATERNIONS = "carries"


@builtin(
    "evalc(e)",
    {"evalc(1/(a + I*b))": "a/(a^2 + b^2) - i*b/(a^2 + b^2)", "evalc(abs(a + I*b))": "sqrt(a^2 + b^2)"},
    quaternions="computes",
)
def evalc(session: Session, e: Value) -> Value:
    """e in the form a + b*I, with every name taken as real."""
    # A product that waits for its factors would lose their conjugates.
    e = session.evaluate(e) if HELD_PRODUCT in names_of(e) else e

    def is_plain(kernel: Value) -> bool:
        return is_rational_function(kernel) or is_call(kernel, "RootOf") or bool(floats.is_real_constant(kernel))

    def without_polar(part: Value) -> Value:
        if not is_call(part, "polar") or len(part.arguments) != 2:
            return part
        modulus, angle = part.arguments
        return arithmetic.multiply(modulus, session.call_named("exp", arithmetic.multiply(I, angle)))

    def length(z: Value) -> Value:
        real, imaginary = components.components(on_scalar(z))[:2]
        if imaginary == 0:
            return session.call_named("abs", real)
        square = arithmetic.add(arithmetic.power(real, 2), arithmetic.power(imaginary, 2))
        return arithmetic.square_root(simplified(session, expansion.multiply_out(square)))

    def modulus(z: Value) -> Value:
        """Factor by factor. SymPy would go on to split the square root, whose sign it does not see."""
        if type(z) not in (Product, Power):
            return length(z)
        lengths = [
            arithmetic.power(length(base), n) if type(n) is int else length(arithmetic.power(base, n))
            for base, n in factors_of(z).items()
        ]
        return arithmetic.multiply_all([length(split_coefficient(z)[0]), *lengths])

    def on_scalar(value: Value) -> Value:
        if symbol("polar") in names_of(value):
            value = bottom_up(session, value, without_polar)
        others = [] if has_j_or_k(value) else [k for k in Kernels([value]).kernels if not is_plain(k)]
        if all(map(is_complex_modulus, others)):
            split = expansion.multiply_out(components.quaternion(components.components(value)))
            with suppress(UnsupportedError):
                return substitute(split, {k: modulus(k.arguments[0]) for k in others}) if others else split
        unknown = {part: Symbol("f") for part in subterms(value) if _is_real_unknown(session, part)}
        # Under an integral or a derivative, a name in place of f(x) would pass for a constant.
        operations = {part for part in subterms(value) if is_call(part, "diff", "Diff", "eval", "RootOf", *BINDERS)}
        if unknown and operations <= unknown.keys():
            plain = carried_out(session, substitute(value, unknown))
            return renamed(on_scalar(plain), {name: part for part, name in unknown.items()})
        from qlang.symbolic.sympy import simplifier

        real, imaginary = simplifier.real_and_imaginary_parts(session, value)
        return arithmetic.add(real, arithmetic.multiply(I, imaginary))

    return entrywise(session, e, on_scalar)


def _is_real_unknown(session: Session, value: Value) -> bool:
    """An undefined function of names, or its derivative."""
    call = split_diff(value)[0]
    if type(call) is not Function or not all(isinstance(item, Name) for item in call.arguments):
        return False
    head = split_operator(call.head)[0]
    root = head.base if type(head) is Indexed else head
    return isinstance(root, Symbol) and session.resolve(root) is root and not has_j_or_k(call)


@builtin("testeq(a = b)", {"testeq((x + 1)^2 = x^2 + 2*x + 1)": "true", "testeq(x, x^2)": "false"})
def test_equal(session: Session, a: Scalar | Equation, b: Scalar = 0) -> Value:
    """Whether two expressions are equal, by their values at sample points. FAIL if that cannot be told."""
    gap = arithmetic.subtract(difference_of(a), b)
    if is_zero_value(gap):
        return TRUE
    return FALSE if is_rational_function(gap) or not unknowns_of(gap) else is_(session, Equation(gap, 0))


def _within_ulps(a: Value, b: Value, ulps: Value, *options: Value) -> Value:
    digits = current_digits()
    for option in options:
        if type(option) is not Equation or word_of(option.left) != "digits" or type(option.right) is not int:
            raise not_implemented("the option %1 of a float verification", option)
        digits = option.right
    x, y = floats.try_float(a), floats.try_float(b)
    if x is None or y is None or type(ulps) not in NUMBERS:
        return FALSE
    size, error = (
        max([abs(to_decimal(c)) for c in terms_of(v).values()], default=Decimal(0))
        for v in (y, arithmetic.subtract(x, y))
    )
    return logic.boolean(error <= to_decimal(ulps).scaleb(size.adjusted() + 1 - digits))


def _all(results: list[Value]) -> Value:
    return FALSE if FALSE in results else FAIL if FAIL in results else TRUE


def _any(results: list[Value]) -> Value:
    return TRUE if TRUE in results else FAIL if FAIL in results else FALSE


def _containers(a: Value, b: Value, kind: str, same: Callable[[Value, Value], Value]) -> Value:
    if kind == "set":
        if type(a) is not Set or type(b) is not Set:
            return FALSE
        table = [[same(x, y) for y in b.items] for x in a.items]
        return _all([*map(_any, table), *[_any([row[n] for row in table]) for n in range(len(b.items))]])
    if kind == "list":
        is_alike = type(a) is List and type(b) is List and len(a.items) == len(b.items)
        return _all(list(map(same, a.items, b.items))) if is_alike else FALSE
    if kind in ("equation", "relation"):
        is_alike = isinstance(a, Relation) and type(a) is type(b)
        return _all(list(map(same, a.children(), b.children()))) if is_alike else FALSE
    is_alike = isinstance(a, RTable) and type(a).__name__ == kind and type(a) is type(b) and a.bounds == b.bounds
    return _all(list(map(same, a.data, b.data))) if is_alike else FALSE


_ORDERS: dict[str, Callable[[Value, Value], Value]] = {
    "equal": Equation,
    "less_than": Less,
    "less_equal": LessEqual,
    "greater_than": lambda a, b: Less(b, a),
    "greater_equal": lambda a, b: LessEqual(b, a),
}


@builtin(
    "verify(a, b, how)",
    {"verify((x + 1)^2, x^2 + 2*x + 1, expand)": "true", "verify([1.0], [1.000000001], 'list'('float'(2)))": "true"},
)
def verify(session: Session, a: Value, b: Value, how: Value = None) -> Value:
    """Whether a and b are the same in the given sense, or in any of a set of senses.

    The senses are simplify, expand, normal, evala, testeq, float(ulps), equal, less_than, less_equal, greater_than and
    greater_equal, and list, set, equation, Matrix, Vector and Array, which may take a sense for their entries.
    """
    if how is None or word_of(how) in ("boolean", "evalb"):
        return logic.boolean(logic.equal(a, b))
    if type(how) is Set:
        return _any([verify(session, a, b, one) for one in listed(how)])
    name, parameters = (how.name, how.arguments) if type(how) is Function else (word_of(how), ())
    if name in ("list", "set", "equation", "relation", "Matrix", "Vector", "Array"):
        return _containers(a, b, name, lambda x, y: verify(session, x, y, *parameters[:1]))
    if name not in (*_ORDERS, "simplify", "expand", "normal", "evala", "testeq", "float"):
        raise not_implemented("the verification %1", how)
    if not all(is_scalar(side) and type(side) is not Set for side in (a, b)):
        return logic.boolean(a == b)
    if name == "float":
        if not parameters:
            raise QlangError("the verification float needs a number of units in the last place, as in float(10)")
        return _within_ulps(a, b, *parameters)
    if name in _ORDERS:
        return is_(session, _ORDERS[name](a, b))
    gap = arithmetic.subtract(a, b)
    if name == "testeq":
        return test_equal(session, gap)
    if name == "simplify" and not parameters:
        return logic.boolean(is_provably_zero(session, gap))
    return logic.boolean(is_zero(session.call_named(name, gap, *parameters)))
