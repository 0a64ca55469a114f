"""Rebuilding a term from new parts or operands. A value that does not commute goes to the right of its coefficient."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, starmap
from operator import is_

from flint import fmpq

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import classification, components, expansion, noncommuting, real_domains
from qlang.terms.arithmetic.root_powers import evaluate_at_root, reduced_power
from qlang.terms.binders import bound_names, free_names
from qlang.terms.containers import RTable, Table
from qlang.terms.convert import univariate
from qlang.terms.monomials import factors_of, is_quaternion_number, is_scalar, is_zero, terms_of
from qlang.terms.numbers import current_digits, exact_decimal, rational, to_decimal
from qlang.terms.numeric.math_functions import FUNCTIONS
from qlang.terms.values import (
    COMPLEX,
    NUMBERS,
    PENDING,
    QUATERNION,
    REAL,
    Compound,
    Float,
    Function,
    Indexed,
    Name,
    Ordered,
    PolynomialSum,
    Power,
    Product,
    Rational,
    Sum,
    Symbol,
    Term,
    Value,
    flatten,
    has_j_or_k,
    is_call,
    names_of,
    sequence,
)

Visit = Callable[[Value], Value]
_KERNELS: frozenset[type[Function | Indexed]] = frozenset({Function, Indexed})
_UNSEEN = Term()


def map_parts(term: Compound, visit: Visit) -> Value:
    """The term with each part visited; the term itself if none changed. Coefficients are not parts."""
    if term.real_case_of is not None:
        real_domains.require_real_case(term, visit)
    if term.visible_field == QUATERNION:
        real_domains.require_real_factors(term, visit)
    if term.visible_field and term.names and (rationalised := _over_real_denominators(term, visit)) is not None:
        return visit(rationalised)
    if isinstance(term, Sum):
        new = [monomial if type(monomial) is int else visit(monomial) for monomial in term.terms]
        if all(map(is_, term.terms, new)):
            return term
        return arithmetic.add_all(list(map(arithmetic.multiply, term.terms.values(), new)))
    if isinstance(term, Product | Power) and (isinstance(term, Product) or term.base in factors_of(term)):
        return _map_product(term, visit)
    old = term.children()
    new = [visit(child) for child in old]
    if all(map(is_, old, new)):
        return term
    if isinstance(term, Power):
        return arithmetic.power(*new)
    return arithmetic.multiply_all(new) if isinstance(term, Ordered) else term.with_children(new)


def rewritten(value: Value, change: Visit) -> Value:
    """With each compound part changed, from the leaves up."""
    calls: dict[Value, Value | None] = {}

    def visit(part: Value) -> Value:
        if isinstance(part, RTable):
            return part.map(visit)
        if type(part) is tuple:
            return tuple(map(visit, part))
        if type(part) is Function and PENDING not in part.names:
            if part not in calls:
                new = change(map_parts(part, visit))
                calls[part] = None if new is part else new
            return part if (known := calls[part]) is None else known
        return change(map_parts(part, visit)) if isinstance(part, Compound) else part

    return visit(value)


def _map_product(term: Product | Power, visit: Visit) -> Value:
    factors = [(base, visit(base), exponent) for base, exponent in factors_of(term).items()]
    changed = [(old, new, exponent) for old, new, exponent in factors if new is not old]
    if not changed:
        return term
    coefficient = term.coefficient if isinstance(term, Product) else 1
    if (
        all(new.__class__ in _KERNELS and new.visible_field != QUATERNION for _, new, _ in changed)
        and term.visible_field != QUATERNION
    ):
        exponents: dict[Value, Rational] = {}
        for _, new, exponent in factors:
            exponents[new] = rational(exponents[new] + exponent) if new in exponents else exponent
        return arithmetic.make_product(coefficient, exponents)
    fields = [classification.field_of(new) for _, new, _ in changed]
    is_ordered = max(*fields, term.visible_field) == QUATERNION
    # A factor whose names stay real is only worked out further, whatever its value turns out to be.
    given = [old for old, _, _ in changed if is_ordered and not has_j_or_k(old) and _gets_nonreal_names(old, visit)]
    complex_given = [old for old in given if not classification.is_real(old)]
    if any(isinstance(old, Sum) and old in complex_given and count >= 1 for old, _, count in changed):
        return visit(expansion.multiply_out(term))
    if complex_given and has_j_or_k(term):
        raise _commuted_already(term, complex_given[0])
    if max(fields) == REAL or not is_ordered:
        if sum(isinstance(new, RTable) for _, new, _ in changed) > 1:
            raise _order_lost(*[old for old, new, _ in changed if isinstance(new, RTable)][:2])
        return arithmetic.multiply_all([coefficient, *[_power(*item) for item in factors]])
    for old, new, _ in changed:
        if not classification.is_real(term) and any(_was_commuting(name, old, visit) for name in names_of(new)):
            raise _commuted_already(term, old)
    staying: list[Value] = [coefficient]
    moving = []
    for old, new, exponent in factors:
        value = _power(old, new, exponent)
        if old in given and classification.field_of(new) > classification.field_of(old):
            moving.append((old, value))
        else:
            staying.append(value)
    for (first, a), (second, b) in combinations(moving, 2):
        for old, value in ((first, a), (second, b)):
            if any(_was_commuting(name, old, visit) for name in names_of(value)) and not _commute(a, b):
                raise _commuted_already(term, old)
        # Real functions of one name commute, whatever its value.
        is_one_name = len(names_of(first)) == 1 and names_of(first) == names_of(second) and not complex_given
        if not is_one_name and not _commute(a, b):
            raise _order_lost(first, second)
    return arithmetic.multiply_all(staying + [value for _, value in moving])


def _gets_nonreal_names(factor: Value, visit: Visit) -> bool:
    """A call of an unknown function counts as a name, since its definition comes later."""
    if (
        type(factor) is Function
        and factor.name not in FUNCTIONS
        and not bound_names(factor)
        and classification.is_real(factor)
    ):
        return True
    if isinstance(factor, Sum | Product | Power | Function):
        return any(_gets_nonreal_names(part, visit) for part in factor.children()[type(factor) is Function :])
    return isinstance(factor, Name) and classification.field_of(visit(factor)) > classification.field_of(factor)


def _over_real_denominators(term: Compound, visit: Visit) -> Value | None:
    """The same value without complex denominators, if they are about to get values that they do not commute with.

    Coefficients stand on the left only over a real denominator. A lone 1/(x - i) needs no such rule, and None is given.
    """
    if not isinstance(term, Sum | Product) or not expansion.divides_by_sum(term):
        return None
    terms, least = terms_of(term), COMPLEX if has_j_or_k(term) else QUATERNION

    def is_divisor(base: Value, exponent: Rational) -> bool:
        if (
            not isinstance(base, Sum)
            or type(exponent) is not int
            or exponent > 0
            or classification.field_of(base) != COMPLEX
        ):
            return False
        return any(
            classification.field_of(name) < least <= classification.field_of(visit(name)) for name in free_names(base)
        )

    if not any(len(factors := factors_of(m)) > 1 and any(starmap(is_divisor, factors.items())) for m in terms):
        return None
    pieces = []
    for monomial, coefficient in terms.items():
        above: list[Value] = [coefficient]
        below: list[Value] = []
        for base, exponent in factors_of(monomial).items():
            if is_divisor(base, exponent):
                above.append(arithmetic.power(components.conjugate(base), -exponent))
                below.append(arithmetic.power(components.squared_norm(base), exponent))
            else:
                above.append(monomials.factor(base, exponent))
        pieces.append(
            noncommuting.spread(arithmetic.multiply_all(below), expansion.multiply_out(arithmetic.multiply_all(above)))
        )
    return arithmetic.add_scalars(pieces)


def _power(old: Value, new: Value, exponent: Value) -> Value:
    """The power of a quaternion unknown is reduced where its new value is algebraic."""
    is_unknown = new is not old and isinstance(old, Symbol) and old.visible_field == QUATERNION
    if is_unknown and type(exponent) is int and exponent > 1 and (reduced := reduced_power(new, exponent)) is not None:
        return reduced
    return arithmetic.power(new, exponent)


def _was_commuting(name: Symbol, old: Value, visit: Visit) -> bool:
    """Whether the old factor holds a commuting name that `assume` has since replaced by this quaternion name."""
    original = getattr(name, "original", None)
    return name.visible_field == QUATERNION and original in names_of(old) and visit(original) is name


def _commuted_already(term: Value, factor: Value) -> QlangError:
    return QlangError(
        "%1 was formed while %2 commuted with the units, so the order of its factors is lost",
        term,
        factor,
        hint="say assume(x, quaternion) before forming the expression, or use roots for coefficients on the left",
    )


def _commute(a: Value, b: Value) -> bool:
    if not (is_scalar(a) and is_scalar(b)):
        return False
    product = arithmetic.multiply(a, b)
    difference = expansion.normal(arithmetic.subtract(product, arithmetic.multiply(b, a)))
    if not expansion.has_float_coefficient(difference):
        return is_zero(difference)
    error, size = (max(abs(to_decimal(c)) for c in terms_of(v).values()) for v in (difference, product))
    return error <= size.scaleb(3 - current_digits())


def _order_lost(first: Value, second: Value) -> QlangError:
    return QlangError(
        "%1 and %2 were multiplied as commuting values, so the order of their new values is unknown",
        first,
        second,
        hint="give them their values before forming the product, or write the product with `.`",
    )


def polynomial_at(term: PolynomialSum, point: Value) -> Value | None:
    """The value at a rational quaternion, by FLINT, or at a RootOf, reduced. None at any other point."""
    if is_call(point, "RootOf"):
        return evaluate_at_root(term.polynomial, point)
    if not is_quaternion_number(point) or (constant := univariate.PolynomialReader().read(point)) is None:
        return None
    check_size("bits in a number", term.polynomial.degree() * (constant.height_bits() - 1))
    value = term.polynomial.evaluate(constant.coefficient(0))
    return univariate.from_polynomial(QuaternionPolynomial(*value.parts), None)


def substitute(
    value: Value,
    replacements: Mapping[Value, Value],
    finish: Visit | None = None,
    intercept: Callable[[Function], Value | None] | None = None,
) -> Value:
    """Replace whole subterms, all at once.

    `finish` sees each term whose parts changed. `intercept` may take over a call, such as one that binds a name.
    """
    only_names = all(isinstance(key, Symbol) for key in replacements)
    kinds = {Sum if type(key) is PolynomialSum else type(key) for key in replacements}
    numeric_keys = not kinds.isdisjoint(NUMBERS)
    whole_terms = numeric_keys or Product in kinds or Power in kinds
    kinds.add(PolynomialSum if Sum in kinds else Symbol)
    # A long sum repeats a few calls and indexed names. None stands for no change.
    seen: dict[Value, Value | None] = {}
    at_root = any(is_call(new, "RootOf") for new in replacements.values())

    def visit(part: Value) -> Value:
        if type(part) is not Function and type(part) is not Indexed:
            return replaced(part)
        if (new := seen.get(part, _UNSEEN)) is _UNSEEN:
            new = replaced(part)
            seen[part] = None if new is part else new
        return part if new is None else new

    def replaced(part: Value) -> Value:
        if type(part) is tuple:
            new = flatten([visit(item) for item in part])
            return part if len(new) == len(part) and all(map(is_, part, new)) else sequence(new)
        if (type(part) in kinds or not isinstance(part, Compound)) and (found := replacements.get(part)) is not None:
            return found
        if not isinstance(part, Compound):
            return _visit_container(part, visit, replacements)
        if (
            only_names
            and isinstance(part, Sum)
            and part.real_case_of is None
            and (shortcut := _polynomial_shortcut(part)) is not None
        ):
            return shortcut
        if intercept and type(part) is Function and (taken := intercept(part)) is not None:
            return taken
        rebuilt = _map_operands(part, visit, replacements, numeric_keys) if whole_terms else map_parts(part, visit)
        return finish(rebuilt) if finish and rebuilt is not part else rebuilt

    def _polynomial_shortcut(part: Sum) -> Value | None:
        if at_root and type(part) is not PolynomialSum:
            reader = univariate.PolynomialReader()
            if (polynomial := reader.read(expansion.multiply_out(part))) is not None and reader.variable is not None:
                part = PolynomialSum(polynomial, reader.variable)
        if type(part) is not PolynomialSum or type(part.variable) is not Symbol:
            return None
        return polynomial_at(part, replacements[part.variable]) if part.variable in replacements else None

    return visit(value)


def _visit_container(value: Value, visit: Visit, replacements: Mapping[Value, Value]) -> Value:
    if isinstance(value, RTable):
        return value.map(visit)
    if isinstance(value, Table):
        return value.map(visit)
    return value.substituted(replacements) if isinstance(value, Term) else value


def _map_operands(term: Compound, visit: Visit, replacements: Mapping[Value, Value], numbers: bool) -> Value:
    """Like `map_parts`, but a key may be a whole term of a sum, a power in a product, or a number."""
    if isinstance(term, Sum):
        old = [monomials.term(coefficient, monomial) for monomial, coefficient in term.terms.items()]
        new = [visit(item) for item in old]
        return term if all(map(is_, old, new)) else arithmetic.add_all(new)
    if isinstance(term, Product):
        if term.coefficient != 1:
            coefficient, monomial = visit(term.coefficient), visit(old_monomial := term.monomial)
            same = coefficient is term.coefficient and monomial is old_monomial
            return term if same else arithmetic.multiply(coefficient, monomial)
        powers = [monomials.factor(*item) for item in term.factors.items()]
        if numbers or any(type(power) is Power and power in replacements for power in powers):
            is_changed = any(visit(power) is not power for power in powers)
            return _map_product(Product(1, dict.fromkeys(powers, 1)), visit) if is_changed else term
    if isinstance(term, Power) and numbers:
        base, exponent = visit(term.base), visit(term.exponent)
        return term if base is term.base and exponent is term.exponent else arithmetic.power(base, exponent)
    return map_parts(term, visit)


def with_operands(value: Value, new: Sequence[Value]) -> Value:
    """The inverse of `operands`. A call is not evaluated."""
    if isinstance(value, Sum):
        return arithmetic.add_all(flatten(new))
    if isinstance(value, Product | Ordered):
        return arithmetic.multiply_all(flatten(new))
    if isinstance(value, Power):
        return arithmetic.power(*new)
    if isinstance(value, Function | Indexed):
        return value.with_children((value.children()[0], *new))
    if isinstance(value, Compound):
        return value.with_operands(new)
    if type(value) is fmpq:
        return arithmetic.divide(*new)
    if type(value) is Float and value.value.is_finite():
        match new:
            case (int(mantissa), int(exponent)):
                return Float(exact_decimal(mantissa).scaleb(exponent))
        raise QlangError("the operands of a float are two integers, its mantissa and its exponent")
    return new[0]
