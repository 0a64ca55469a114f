"""The derivative of a term by one real or complex variable."""

from __future__ import annotations

from contextlib import suppress

from flint import fmpq

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.callables import Applicable
from qlang.runtime.iteration import unwrap
from qlang.runtime.pending import carried_out
from qlang.runtime.registry import Command
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions import derivative_forms as forms
from qlang.symbolic.functions.piecewise import branch_at, map_branches
from qlang.symbolic.functions.table import call as apply_function
from qlang.symbolic.inspection import coefficients_in, unknowns_of
from qlang.terms.arithmetic import add, add_all, divide, expansion, multiply, multiply_all, negate, power, subtract
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.components import factor_list
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.binders import PLACEHOLDER, occurs_free
from qlang.terms.containers import RTable, Table
from qlang.terms.convert import univariate
from qlang.terms.monomials import is_zero
from qlang.terms.nonalgebraic import Collection, Equation, LessEqual, List, Range, Relation
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import form_of
from qlang.terms.traversal import operands, subterms
from qlang.terms.values import (
    INFINITY,
    NUMBERS,
    UNDEFINED,
    Function,
    Name,
    Ordered,
    PolynomialSum,
    Power,
    Product,
    Sum,
    Value,
    has_j_or_k,
    inert,
    items_of,
    names_of,
    symbol,
    visible_field_of,
)

_BESIDE = fmpq(1, 10**30)


def derivative(session: Session, value: Value, variable: Value) -> Value:
    """Keeps the order of quaternion factors, and refuses where the chain rule would need them to commute."""
    if not forms.is_variable(variable):
        hint = "i, j and k are units; unwith(Quaternions) frees them" if visible_field_of(variable) else None
        raise QlangError(
            "invalid input: a derivative needs a name as its variable, but received %1", variable, hint=hint
        )
    if has_j_or_k(variable):
        raise not_implemented("the derivative by the quaternion %1", variable)
    return _Differentiator(session, variable).of(value)


class _Differentiator:
    def __init__(self, session: Session, variable: Value) -> None:
        self.session = session
        self.x = variable
        self.known: dict[Value, Value] = {variable: 1}

    def of(self, value: Value) -> Value:
        if type(value) is PolynomialSum and value.variable == self.x:
            parts = [part.derivative() for part in value.polynomial.parts]
            return univariate.from_polynomial(QuaternionPolynomial(*parts), self.x)
        if (result := self.known.get(value)) is None:
            result = self.known[value] = self._find(value)
        return result

    def _find(self, value: Value) -> Value:
        if isinstance(value, RTable):
            return value.map(self.of)
        if isinstance(value, Collection | Equation | Range):
            return value.with_children([self.of(child) for child in value.children()])
        if isinstance(value, Relation | Table | Applicable | str):
            raise QlangError("cannot differentiate %1, which is not an algebraic expression", value)
        if isinstance(value, Name) and isinstance(table := unwrap(self.session, value), Table):
            return table.map(self.of)
        if value is UNDEFINED:
            return value
        if isinstance(value, Name) or not occurs_free(value, self.x):
            return 0
        if isinstance(value, Sum):
            return add_all([self._scaled(c, self.of(monomial)) for monomial, c in value.terms.items()])
        if isinstance(value, Product | Ordered):
            return self._product(factor_list(value))
        if isinstance(value, Power):
            return self._power(value)
        if isinstance(value, Series):
            return self._series(value)
        if isinstance(value, Function):
            return self._call(value)
        raise not_implemented("the derivative of %1", value)

    @staticmethod
    def _scaled(a: Value, b: Value) -> Value:
        return 0 if b == 0 else multiply(a, b)

    def _product(self, factors: list[Value], operator: str = "*") -> Value:
        varied = [[*factors[:n], d, *factors[n + 1 :]] for n, item in enumerate(factors) if (d := self.of(item)) != 0]
        return add_all([multiply_all(f) if operator == "*" else self.session.call_named(operator, *f) for f in varied])

    def _require_commuting(self, whole: Value, *parts: Value) -> None:
        if not has_j_or_k(parts):
            return
        for n, a in enumerate(parts):
            if not all(is_zero_value(subtract(multiply(a, b), multiply(b, a))) for b in parts[:n]):
                hint = "the chain rule needs a quaternion that commutes with its own derivative"
                raise not_implemented("the derivative of %1", whole, hint=hint)

    def _power(self, value: Power) -> Value:
        base, exponent = value.base, value.exponent
        inner, outer = self.of(base), self.of(exponent)
        if has_j_or_k(base) and type(exponent) is int:
            if exponent == -1:
                return multiply_all([-1, value, inner, value])
            check_size("terms", abs(exponent))
            return self._product([base if exponent > 0 else power(base, -1)] * abs(exponent))
        self._require_commuting(value, base, exponent, inner, outer)
        if type(exponent) in NUMBERS:
            return multiply_all([exponent, power(base, subtract(exponent, 1)), inner])
        by_base = 0 if inner == 0 else multiply_all([exponent, inner, power(base, -1)])
        return multiply(value, add(0 if outer == 0 else multiply(outer, apply_function("ln", base)), by_base))

    def _series(self, series: Series) -> Value:
        if occurs_free(series.point, self.x):
            raise not_implemented("the derivative of a series by its point")
        if series.variable != self.x:
            return Series(series.variable, series.point, {n: self.of(c) for n, c in series.terms.items()}, series.order)
        step = -1 if series.is_finite else 1
        slope = expansion.normal(divide(self.of(series.base), series.power(1 + step)))
        terms = {
            add(n, step): expansion.multiply_out(
                add(multiply_all([n, slope, c]), self._scaled(series.power(-step), self.of(c)))
            )
            for n, c in series.terms.items()
        }
        return Series(self.x, series.point, terms, None if series.order is None else add(series.order, step))

    def _call(self, call: Function) -> Value:
        name, arguments = call.name, call.arguments
        if self.session.lookup(own := symbol(f"diff/{name}")) is not None:
            return self.session.call(own, *arguments, self.x)
        if name == "diff" and call.pending and (done := carried_out(self.session, call)) != call:
            return self.of(done)
        if name in ("diff", "Diff"):
            return self._derivative_again(call)
        if name in ("int", "Int", "sum", "Sum") and len(arguments) == 2:
            return self._integral_or_sum(call)
        if name == "piecewise":
            return self._piecewise(call)
        if name in ("max", "min"):
            first, rest = arguments[0], self.session.call(call.head, *arguments[1:])
            order = LessEqual(rest, first) if name == "max" else LessEqual(first, rest)
            return self._piecewise(inert("piecewise", order, first, rest))
        if name in (".", "&*", "*"):
            return self._product(list(arguments), name)
        if name == "RootOf":
            by_root = derivative(self.session, arguments[0], PLACEHOLDER)
            self._require_commuting(call, call, change := self.of(arguments[0]), by_root)
            return evaluate_at(self.session, negate(divide(change, by_root)), {PLACEHOLDER: call})
        if name in ("Re", "Im", "conjugate") and (has_j_or_k(arguments) or hasattr(self.x, "is_real")):
            if has_j_or_k(arguments) or self.x.is_real:
                return self.session.call(call.head, self.of(arguments[0]))
        if name in ("Re", "Im", "conjugate", "argument", "eval"):
            return inert("diff", call, self.x)
        if name == "O":
            return inert("O", divide(arguments[0], self.x)) if self._is_power_of_x(arguments[0]) else self._refuse(call)
        if name == "hypergeom" and not occurs_free(arguments[:2], self.x):
            above, below = (multiply_all(side.items) for side in arguments[:2])
            raised = [List([add(item, 1) for item in side.items]) for side in arguments[:2]]
            return multiply_all(
                [divide(above, below), self.session.call(call.head, *raised, arguments[2]), self.of(arguments[2])]
            )
        return self._chain_rule(call)

    def _is_power_of_x(self, value: Value) -> bool:
        return bool((value.base if type(value) is Power else value) == self.x)

    def _refuse(self, call: Function) -> Value:
        raise not_implemented("the derivative of %1 by %2", call, self.x)

    def _chain_rule(self, call: Function) -> Value:
        arguments = call.arguments
        is_command = isinstance(self.session.resolve(call.head), Command)
        if occurs_free(call.head, self.x) and call.head != self.x:
            return inert("diff", call, self.x)
        is_plain = forms.has_plain_arguments(call) and not forms.split_operator(call.head)[1]
        if not is_command and is_plain and self.x in arguments:
            return inert("diff", call, self.x)
        terms = []
        for position, argument in enumerate(arguments):
            if not occurs_free(argument, self.x) or (inner := self.of(argument)) == 0:
                continue
            if isinstance(inner, Collection | Equation | Range):
                return self._refuse(call) if is_command else inert("diff", call, self.x)
            self._require_commuting(call, argument, inner)
            if (rule := form_of(call.name, len(arguments)).derivatives.get(position)) is not None:
                if call.name in ("abs", "signum") and not is_real(argument):
                    return self._refuse(call)
                outer = rule(*arguments)
            elif is_command:
                return self._refuse(call)
            else:
                outer = Function(
                    forms.derived_operator(call.head, [position + 1 if len(arguments) > 1 else None]), arguments
                )
            terms.append(multiply(inner, outer))
        return add_all(terms)

    def _derivative_again(self, call: Function) -> Value:
        inner, variables = forms.split_diff(call)
        if call.name == "Diff":
            return inert("Diff", call, self.x)
        return 0 if self.of(inner) == 0 else forms.nested_diff(inner, [*variables, self.x])

    def _integral_or_sum(self, call: Function) -> Value:
        body, where = call.arguments
        if where == self.x and call.name.lower() == "int":
            return body
        index, limits = (where.left, where.right) if type(where) is Equation else (where, Range(0, 0))
        is_sum = call.name.lower() == "sum"
        if not isinstance(index, Name) or type(limits) is not Range or (is_sum and occurs_free(limits, self.x)):
            return self._refuse(call)
        if where == self.x:
            return self._refuse(call)
        inside = 0 if index == self.x else self.of(body)
        terms = [0 if inside == 0 else self.session.call(call.head, inside, where)]
        for sign, end in ((1, limits.right), (-1, limits.left)):
            if (speed := self.of(end)) != 0:
                terms.append(multiply_all([sign, speed, evaluate_at(self.session, body, {index: end})]))
        return add_all(terms)

    def _piecewise(self, call: Function) -> Value:
        """Branch by branch, and `undefined` where two branches do not join smoothly."""
        result = map_branches(self.session, call, self.of)
        conditions = call.arguments[: len(call.arguments) // 2 * 2 : 2]
        borders: dict[Value, None] = {}
        for relation in subterms(conditions):
            if isinstance(relation, Relation) and occurs_free(gap := subtract(relation.left, relation.right), self.x):
                borders |= dict.fromkeys(self._borders(gap))
        exceptions: list[Value] = []
        for border in borders:
            slope = self._slope_at(call, border)
            try:
                if slope is not UNDEFINED and evaluate_at(self.session, result, {self.x: border.right}) == slope:
                    continue
            except QlangError:
                pass
            exceptions += [border, slope]
        rest = operands(result) if type(result) is Function and result.name == "piecewise" else (result,)
        return inert("piecewise", *exceptions, *rest) if exceptions else result

    def _borders(self, gap: Value) -> list[Value]:
        slope = self.of(gap)
        if not occurs_free(slope, self.x) and not is_zero(slope):
            return [Equation(self.x, expansion.normal(subtract(self.x, divide(gap, slope))))]
        if unknowns_of(gap) == [self.x] and coefficients_in(gap, self.x) is not None:
            roots = dict.fromkeys(items_of(self.session.call_named("solve", gap, self.x)))
            return [Equation(self.x, root) for root in roots if floats.is_real_constant(root)]
        return [Equation(gap, 0)]

    def _slope_at(self, call: Function, border: Equation) -> Value:
        if border.left != self.x:
            return UNDEFINED
        point, slopes = border.right, []
        try:
            height = evaluate_at(self.session, call, {self.x: point})
            for side in (-_BESIDE, _BESIDE):
                if (branch := branch_at(self.session, call, {self.x: add(point, side)})) is None:
                    return UNDEFINED
                slopes.append(self._one_sided_slope(subtract(branch, height), point, "left" if side < 0 else "right"))
        except UnsupportedError:
            raise
        except QlangError:
            return UNDEFINED
        return slopes[0] if UNDEFINED not in slopes and is_zero_value(subtract(*slopes)) else UNDEFINED

    def _one_sided_slope(self, rise: Value, point: Value, side: str) -> Value:
        place = Equation(self.x, point)
        with suppress(QlangError):
            local = self.session.call_named("series", rise, place, 2)
            terms = {} if is_zero(local) else local.terms
            if not occurs_free(tuple(terms.values()), self.x):
                return UNDEFINED if any(n < 1 for n in terms) else terms.get(1, 0)
        slope = self.session.call_named("limit", divide(rise, subtract(self.x, point)), place, symbol(side))
        return UNDEFINED if type(slope) is Range or INFINITY in names_of(slope) else slope
