"""The rules of `simplify`, and proofs that a term is zero."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from qlang.runtime.registry import GLOBAL_COMMANDS
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.inspection import difference_of, size_of
from qlang.symbolic.mapping import bottom_up, real_linear
from qlang.symbolic.rings.tidying import factor_pairs, factored, is_rational_function, tidy
from qlang.symbolic.simplify.identities import EXPONENTIAL_FUNCTIONS, pythagorean_forms, vanishes_identically
from qlang.symbolic.simplify.product_to_sum import Lineariser
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, components, expansion
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.monomials import factors_of, is_quaternion_number, is_zero, split_coefficient
from qlang.terms.nonalgebraic import Collection
from qlang.terms.numbers import rational
from qlang.terms.numeric import floats
from qlang.terms.values import (
    PI,
    RATIONALS,
    REAL,
    Function,
    Name,
    Power,
    Product,
    Sum,
    Unit,
    Value,
    has_j_or_k,
    is_call,
    names_of,
    symbol,
    visible_field_of,
)

SIMPLIFICATIONS = ("trig", "power", "radical", "sqrt", "exp", "ln", "GAMMA", "symbolic", "size", "RootOf", "constant")
# Maple's names for rules that are among the general ones here.
GENERAL = ("abs", "signum", "piecewise", "polar", "hypergeom", "Ei", "arctrig", "constants", "factorial")
# SymPy's search takes seconds on a term of this size.
_LARGE = 150


def _root_of_powers(session: Session, base: Value, exponent: fmpq, symbolic: bool) -> Value:
    """Take out of a radical the factors whose signs allow it."""
    if visible_field_of(base) != REAL or floats.is_constant(base) or Kernels([base]).inexact or base == 0:
        return arithmetic.power(base, exponent)
    outside, inside = [], []
    for part, count in factor_pairs(base):
        whole = count * exponent
        if type(part) in RATIONALS:
            outside.append(arithmetic.power(abs(part), rational(whole)))
            inside.append(1 if part > 0 else -1)
        elif whole.q != 1 and abs(count) == 1:
            inside.append(arithmetic.power(part, count))
        elif assumptions.is_assumed_nonnegative(part):
            outside.append(arithmetic.power(part, rational(whole)))
        elif count % 2 == 0 and assumptions.is_assumed_real(part):
            outside.append(arithmetic.power(_by_signs(session, session.call_named("abs", part)), rational(whole)))
        elif symbolic:
            outside.append(arithmetic.power(part, rational(whole)))
        else:
            inside.append(arithmetic.power(part, count))
    rest = arithmetic.multiply_all(inside)
    if type(rest) is Power and rest.exponent == 2 and exponent.q == 2:
        root = arithmetic.multiply(session.call_named("csgn", rest.base), arithmetic.power(rest.base, int(exponent.p)))
        return arithmetic.multiply_all([*outside, root])
    return arithmetic.multiply_all([*outside, arithmetic.power(tidy(rest), exponent)])


def _by_signs(session: Session, call: Value) -> Value:
    if not is_call(call, "abs", "signum", "csgn", "Heaviside") or len(call.arguments) != 1:
        return call
    (argument,) = call.arguments
    signs = assumptions.possible_signs(argument)
    if signs is not None and call.name == "abs" and not {-1, 1} <= signs:
        return arithmetic.negate(argument) if -1 in signs else argument
    if signs in ({1}, {-1}):
        return session.call(call.head, min(signs))
    return session.call_named("signum", argument) if signs and call.name == "csgn" else call


def _local_rules(session: Session, value: Value, symbolic: bool) -> Value:
    def rule(part: Value) -> Value:
        if type(part) is Function:
            if symbolic and is_call(part, "csgn"):
                return 1
            arguments = tuple(tidy(a) if isinstance(a, Sum | Product | Power) else a for a in part.arguments)
            if part.name != "diff" and sum(map(size_of, arguments)) < sum(map(size_of, part.arguments)):
                part = session.call(part.head, *arguments)
            return _by_signs(session, part)
        if type(part) not in (Power, Product) or has_j_or_k(part):
            return part
        factors = [factor_rule(base, count) for base, count in factors_of(part).items()]
        return arithmetic.multiply_all([split_coefficient(part)[0], *factors])

    def factor_rule(base: Value, count: Value) -> Value:
        if base == -1 and type(count) is fmpq and count.q in (3, 4, 6):
            return components.quaternion([session.call_named(f, arithmetic.scale(count, PI)) for f in ("cos", "sin")])
        if type(count) is fmpq:
            return _root_of_powers(session, base, count, symbolic)
        return arithmetic.power(base, count % 2 if is_call(base, "csgn") else count)

    return bottom_up(session, value, rule)


def _is_inert(kernel: Value) -> bool:
    """Whether no identity could relate it to the other kernels."""
    if type(kernel) is Function and kernel.name not in GLOBAL_COMMANDS:
        return all(map(is_rational_function, kernel.arguments))
    return isinstance(kernel, Name | Unit) or is_call(kernel, "RootOf", "csgn")


def simplified(session: Session, value: Value, kinds: Iterable[str] = ()) -> Value:
    """One scalar. Rational functions never reach SymPy."""
    if is_quaternion_number(value) or isinstance(value, Name):
        return value
    if is_rational_function(value):
        return tidy(value)
    if isinstance(value, Series):
        return map_parts(value, lambda part: simplified(session, part, kinds))
    if not isinstance(value, Sum | Product | Power | Function):
        return value
    chosen = set(kinds)
    uses_identities = not chosen - {"symbolic", "trig"} and not has_j_or_k(value)
    if uses_identities and vanishes_identically(session, value):
        return 0
    value = _local_rules(session, value, "symbolic" in chosen)
    if symbol("RootOf") in names_of(value) and not has_j_or_k(value):
        value = _reduced_roots(session, value)
    normal = tidy(value)
    if symbol("RootOf") in names_of(normal) and has_j_or_k(normal) and components.is_explicit(normal):
        return real_linear(session, normal, lambda part: simplified(session, part, chosen))
    kernels = [kernel for kernel in Kernels([normal]).kernels if not _is_inert(kernel)]
    if not kernels or (all(map(_is_surd, kernels)) and not expansion.divides_by_sum(normal)):
        return normal
    if has_j_or_k(normal):
        if not components.is_explicit(normal):
            return normal
        return real_linear(session, normal, lambda part: simplified(session, part, chosen))
    is_polynomial = all(is_call(k, "sin", "cos", "exp") for k in kernels) and not expansion.divides_by_sum(normal)
    is_large = size_of(normal) > (_LARGE // 3 if is_polynomial else _LARGE)
    if uses_identities and is_large and all(_is_plain_exponential(k) or _is_surd(k) for k in kernels):
        forms = [normal, *pythagorean_forms(normal), Lineariser(session, {"trig", "exp"}).of(normal)]
        return min([*map(tidy, forms), value], key=size_of)
    from qlang.symbolic.sympy import simplifier

    start = min(normal, value, key=size_of) if isinstance(value, Product | Power) else normal
    return simplifier.simplified(session, start, chosen, lambda form: _local_rules(session, form, False))


def _is_plain_exponential(kernel: Value) -> bool:
    return is_call(kernel, *EXPONENTIAL_FUNCTIONS) and is_rational_function(kernel.arguments[0])


def _is_surd(kernel: Value) -> bool:
    return type(kernel) is Power and type(kernel.base) is int and kernel.exponent == arithmetic.HALF


def _reduced_roots(session: Session, value: Value) -> Value:
    roots = [kernel for kernel in Kernels([value]).kernels if is_call(kernel, "RootOf")]
    if roots and all(_is_inert(kernel) or _is_surd(kernel) for kernel in Kernels([value]).kernels):
        return session.call_named("evala", value)
    return value


def is_provably_zero(session: Session, value: Value) -> bool:
    """Whether simplify finds 0. False proves nothing."""
    return is_zero(simplified(session, value))


def shortest(value: Value) -> Value:
    """The smallest of the value, its normal form and its factored form."""
    if has_j_or_k(value) or not isinstance(value, Sum | Product | Power):
        return min(value, expansion.normal(value), key=size_of)
    return min(value, expansion.normal(value), factored(value), key=size_of)


def with_side_relations(session: Session, e: Value, relations: Value, *rest: Value) -> Value:
    """simplify(e, relations, names): the normal form modulo the ideal of the relations."""
    from qlang.symbolic.sympy import simplifier

    if len(rest) > 1 or not all(isinstance(names, Collection) for names in rest):
        raise QlangError("only a list or set of names may follow the side relations, but received %1", rest[-1])
    zeros, order = [difference_of(item) for item in relations.items], rest[0].items if rest else ()
    return real_linear(session, e, lambda scalar: simplifier.reduced_by(session, scalar, zeros, order))
