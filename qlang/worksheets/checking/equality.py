"""Whether two results in the common form have the same value. Only a proof makes them equal."""

from __future__ import annotations

import decimal
import random
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from enum import IntEnum
from functools import cache

from flint import acb, ctx, fmpq

from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.substitution import map_parts, substitute
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Equation, Logical, Range, Set
from qlang.terms.numeric import balls
from qlang.terms.numeric.math_functions import form_of
from qlang.terms.traversal import contains_float
from qlang.terms.values import (
    CONSTANTS,
    INFINITY,
    NUMBERS,
    UNDEFINED,
    Compound,
    Float,
    Function,
    Indexed,
    Power,
    Product,
    Sum,
    Symbol,
    Unit,
    Value,
    is_call,
    names_of,
    symbol,
)
from qlang.worksheets.checking.forms import is_form

_PROBE_BITS = 256
_PROBES = 2
_FEWEST_TELLING_DIGITS = 5
_BINDERS = ("Sum", "sum", "Product", "product", "Int", "int")
_ALGEBRAIC = (Sum, Product, Power, Function, Indexed, Symbol, Unit, *NUMBERS)


class Verdict(IntEnum):
    """From best to worst."""

    SAME = 0
    OTHER_FORM = 1
    UNPROVED = 2
    DIFFERENT = 3

    @property
    def matches(self) -> bool:
        return self <= Verdict.OTHER_FORM


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict when all must match. It stops at the first that is DIFFERENT."""
    result = Verdict.SAME
    for verdict in verdicts:
        if (result := max(result, verdict)) is Verdict.DIFFERENT:
            break
    return result


def best(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict when any may match. It stops at the first that does."""
    result = Verdict.DIFFERENT
    for verdict in verdicts:
        if (result := min(result, verdict)).matches:
            break
    return result


def floats_agree(stored: Decimal, computed: Decimal, digits: int) -> bool:
    """Within one unit of the last stored digit, if there are at least `digits` of them.

    A shorter float must be the computed one rounded, and a very short one such as 2.5 has zeros after its end.
    """
    if not (stored.is_finite() and computed.is_finite() and stored):
        return Float(stored) == Float(computed)
    length, tolerance = len(stored.as_tuple().digits), Decimal(1)
    if length < digits:
        length, tolerance = (digits, tolerance) if length < _FEWEST_TELLING_DIGITS else (length, tolerance / 2)
    with decimal.localcontext(prec=length + 10, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN):
        return abs(stored - computed) <= tolerance.scaleb(stored.adjusted() - length + 1)


def _is_algebraic(value: Value) -> bool:
    return isinstance(value, _ALGEBRAIC) and not is_form(value)


def _bound_variable(value: Value) -> Symbol | None:
    """That of a definite sum, product or integral."""
    match value.arguments if is_call(value, *_BINDERS) else None:
        case (_, Equation(left=Symbol() as name, right=Range())):
            return name
    return None


class Comparer:
    """`command` calls a built-in command in a session of its own. The stored value is always the first argument."""

    def __init__(self, digits: int, command: Callable[..., Value]) -> None:
        self.digits = digits
        self.command = command

    def compare(self, stored: Value, computed: Value) -> Verdict:
        if type(stored) is Float and type(computed) is Float:
            return Verdict.SAME if floats_agree(stored.value, computed.value, self.digits) else Verdict.DIFFERENT
        if stored == computed:
            return Verdict.SAME
        if type(stored) in NUMBERS and type(computed) in NUMBERS:
            return Verdict.DIFFERENT
        if _is_algebraic(stored) and _is_algebraic(computed):
            return self._algebraic(stored, computed)
        return self._by_parts(stored, computed)

    def in_order(self, stored: Sequence[Value], computed: Sequence[Value]) -> Verdict:
        return worst(map(self.compare, stored, computed)) if len(stored) == len(computed) else Verdict.DIFFERENT

    def in_any_order(
        self,
        stored: Sequence[Value],
        computed: Sequence[Value],
        compare: Callable[[Value, Value], Verdict] | None = None,
    ) -> Verdict:
        """Each item has a partner of its own."""
        if len(stored) != len(computed):
            return Verdict.DIFFERENT
        free, waiting = list(computed), []
        for item in stored:
            if item in free:
                free.remove(item)
            else:
                waiting.append(item)
        result = Verdict.SAME
        for item in waiting:
            closest = Verdict.DIFFERENT
            for position, other in enumerate(free):
                if (closest := min(closest, (compare or self.compare)(item, other))).matches:
                    del free[position]
                    break
            if not (result := max(result, closest)).matches:
                break
        return result

    def _by_parts(self, stored: Value, computed: Value) -> Verdict:
        if type(stored) is not type(computed):
            return Verdict.DIFFERENT
        if type(stored) is tuple:
            return self.in_order(stored, computed)
        if type(stored) is Set:
            return self.in_any_order(stored.items, computed.items)
        if not isinstance(stored, Compound) or (type(stored) is Logical and stored.operator != computed.operator):
            return Verdict.DIFFERENT
        if type(stored) is Function and (is_form(stored) or is_form(computed)) and stored.head is not computed.head:
            return Verdict.DIFFERENT
        wanted, bound = _bound_variable(stored), _bound_variable(computed)
        if wanted is not None and bound is not None and wanted not in names_of(computed):
            body, (_, limits) = computed.arguments[0], computed.arguments[1].children()
            renamed = (computed.head, substitute(body, {bound: wanted}), Equation(wanted, limits))
            return max(self.in_order(stored.children(), renamed), Verdict.OTHER_FORM)
        return self.in_order(stored.children(), computed.children())

    def _algebraic(self, stored: Value, computed: Value) -> Verdict:
        try:
            if contains_float(stored) or contains_float(computed):
                return self._with_floats(stored, computed)
            if type(stored) is type(computed) is Function and (alike := self._by_parts(stored, computed)).matches:
                return alike
            if {INFINITY, UNDEFINED} & {*terms_of(stored), *terms_of(computed)}:
                return self._term_by_term(stored, computed)
            return self._exact(stored, computed)
        except QlangError:
            return Verdict.UNPROVED

    def _with_floats(self, stored: Value, computed: Value) -> Verdict:
        if (verdict := self._term_by_term(stored, computed)).matches:
            return verdict
        expanded = [expansion.multiply_out(value) for value in (stored, computed)]
        if expanded == [stored, computed]:
            return verdict
        return max(self._term_by_term(*expanded), Verdict.OTHER_FORM)

    def _term_by_term(self, stored: Value, computed: Value) -> Verdict:
        left, right = (list(terms_of(value).items()) for value in (stored, computed))
        if not left and not right:
            return Verdict.SAME if type(stored) is type(computed) else Verdict.DIFFERENT
        return self.in_any_order(left, right, self._term)

    def _term(self, stored: Value, computed: Value) -> Verdict:
        (left, a), (right, b) = stored, computed
        if type(left) is not int and type(left) is not Unit:
            # Whether -x keeps a coefficient of -1. says nothing about the value.
            a, b = (Float(Decimal(c)) if c in (1, -1) and Float in (type(a), type(b)) else c for c in (a, b))
        if not (verdict := self.compare(a, b)).matches or left == right:
            return verdict
        return self.in_any_order(list(factors_of(left).items()), list(factors_of(right).items()), self._factor)

    def _factor(self, stored: Value, computed: Value) -> Verdict:
        (left, a), (right, b) = stored, computed
        if a != b:
            return Verdict.DIFFERENT
        if left == right:
            return Verdict.SAME
        if isinstance(left, Sum) and isinstance(right, Sum):
            return self._term_by_term(left, right)
        return self._by_parts(left, right)

    def _exact(self, stored: Value, computed: Value) -> Verdict:
        difference = arithmetic.subtract(*self._frozen(stored, computed))
        if _is_seen_nonzero(difference, is_complex=False):
            # A RootOf was treated as an unknown, but it may be another way to write the same number.
            return Verdict.UNPROVED if symbol("RootOf") in names_of((stored, computed)) else Verdict.DIFFERENT
        if _is_seen_nonzero(difference, is_complex=True):
            return Verdict.UNPROVED
        if expansion.is_identically_zero(difference):
            return Verdict.OTHER_FORM
        for steps in (("expand",), ("simplify",), ("radnormal",), ("exp", "expand", "simplify")):
            value = difference
            try:
                for step in steps:
                    value = self.command("convert", value, symbol(step)) if step == "exp" else self.command(step, value)
                if expansion.is_identically_zero(value):
                    return Verdict.OTHER_FORM
            except QlangError:
                continue
        return Verdict.UNPROVED

    def _frozen(self, stored: Value, computed: Value) -> tuple[Value, Value]:
        """With plain names for all but known functions, so that the proof evaluates no call that qlang left."""
        kernels: list[tuple[Value, Symbol]] = []

        @cache
        def visit(part: Value) -> Value:
            if isinstance(part, Sum | Product | Power):
                return map_parts(part, visit)
            if type(part) in NUMBERS or type(part) is Unit or part in CONSTANTS - {INFINITY, UNDEFINED}:
                return part
            if type(part) is Function and form_of(part.name, len(part.arguments)).enclosure:
                return Function(part.head, tuple(map(visit, part.arguments)))
            for kernel, name in kernels if type(part) is Function else ():
                if type(kernel) is Function and kernel.head == part.head and self._by_parts(kernel, part).matches:
                    return name
            kernels.append((part, symbol(f"v{len(kernels)}")))
            return kernels[-1][1]

        return visit(stored), visit(computed)


def _is_seen_nonzero(value: Value, is_complex: bool) -> bool:
    """A rigorous enclosure at a sample point can show that a term is not zero, and never that it is."""
    source = random.Random(0)
    unknowns = sorted(names_of(value) - CONSTANTS, key=lambda name: name.name)

    def coordinate() -> fmpq:
        return fmpq(source.randrange(10**5, 10**6), 999983)

    for _ in range(_PROBES):
        with ctx.workprec(_PROBE_BITS):
            point: dict[Value, acb] = {
                name: acb(-coordinate(), 7 * coordinate()) if is_complex else acb(coordinate()) for name in unknowns
            }
            try:
                ball = balls.enclose(value, point)
            except (balls.NotNumeric, QlangError):
                return False
        if ball.is_finite() and not ball.contains(0):
            return True
    return False
