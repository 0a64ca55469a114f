"""Terms as SymPy expressions, and back. Only constructors are used: no text of a user ever reaches SymPy."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from qlang.runtime.registry import GLOBAL_COMMANDS
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import derivative_head, unknowns_of
from qlang.symbolic.mapping import renamed
from qlang.symbolic.sympy.time_limits import TIME_LIMIT, OutOfTime, time_limit
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions
from qlang.terms.convert.root_of import INDEX
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Equation, List, Logical, Relation, pair
from qlang.terms.numbers import exact_value, fraction
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import FUNCTIONS, form_of
from qlang.terms.values import (
    FALSE,
    INFINITY,
    NUMBERS,
    PI,
    TRUE,
    UNDEFINED,
    Float,
    Function,
    I,
    Name,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    has_j_or_k,
    is_call,
    symbol,
)

Expr: TypeAlias = Any

_CONSTANTS: dict[Value, Expr] = {
    I: sympy.I,
    PI: sympy.pi,
    INFINITY: sympy.oo,
    UNDEFINED: sympy.nan,
    TRUE: sympy.true,
    FALSE: sympy.false,
    symbol("gamma"): sympy.EulerGamma,
    symbol("Catalan"): sympy.Catalan,
}
_CONSTANT_TERMS = {expr: term for term, expr in _CONSTANTS.items()}

# By name and number of arguments, the functions that SymPy lacks or defines differently.
_TRANSLATED: dict[tuple[str, int], Callable[..., Expr]] = {
    ("arccot", 1): lambda z: sympy.pi / 2 - sympy.atan(z),
    # SymPy's acoth is odd, which Maple's is not between -1 and 1.
    ("arccoth", 1): lambda z: (sympy.log(z + 1) - sympy.log(z - 1)) / 2,
    ("arctan", 2): lambda y, x: (
        -sympy.I * sympy.log((x + sympy.I * y) / sympy.sqrt(x**2 + y**2)) if x.has(sympy.I) else sympy.atan2(y, x)
    ),
    ("Psi", 1): lambda z: sympy.polygamma(0, z),
    ("dilog", 1): lambda z: sympy.polylog(2, 1 - z),
    ("LambertW", 2): lambda branch, z: sympy.LambertW(z, branch),
    ("Dirac", 2): lambda order, z: sympy.DiracDelta(z, order),
}
STEPWISE = (sympy.Abs, sympy.sign, sympy.Piecewise, sympy.Heaviside, sympy.Max, sympy.Min, sympy.floor)
_RELATIONS = {"=": sympy.Eq, "<>": sympy.Ne, "<": sympy.Lt, "<=": sympy.Le}
_CONNECTIVES = {"and": sympy.And, "or": sympy.Or, "not": sympy.Not}


def counterpart(name: str, count: int) -> Any:
    """What builds the SymPy expression for a call with so many arguments, or None."""
    return _TRANSLATED.get((name, count)) or getattr(sympy, form_of(name, count).sympy or "", None)


@cache
def _function_names() -> dict[tuple[Any, int], str]:
    """Our name for each function of SymPy's, by that function and its number of arguments."""
    forms = [(name, count, form) for name, record in FUNCTIONS.items() for count, form in record.forms.items()]
    return {(getattr(sympy, form.sympy), count): name for name, count, form in forms if form.sympy}


class NoAnswer(Exception):
    """SymPy found nothing, or something that has no term or fails its check."""


# SymPy gives up with errors of many kinds, its own bugs among them.
GIVING_UP = (
    NoAnswer,
    NotImplementedError,
    ValueError,
    TypeError,
    ArithmeticError,
    AttributeError,
    LookupError,
    AssertionError,
    RecursionError,
    sympy.polys.polyerrors.BasePolynomialError,
    sympy.PoleError,
)


@contextmanager
def attempting(what: str, *values: Value, hint: str | None = None, seconds: float = TIME_LIMIT) -> Iterator[None]:
    """Turns SymPy's giving up, or its searching for too long, into "not implemented"."""
    try:
        with time_limit(seconds):
            yield
    except (*GIVING_UP, OutOfTime) as error:
        raise not_implemented(what, *values, hint=hint) from error


class Bridge:
    """One translation. Floats cross as the rationals that they are, and `result` rounds what comes back."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.inexact = False
        self._symbols: dict[Value, Expr] = {}
        self._terms: dict[Expr, Value] = {}
        self._functions: dict[Value, Any] = {}
        self._builders: dict[Any, Callable[..., Value]] = {}

    def declare(self, name: Value, **properties: bool) -> Expr:
        """A symbol for the name with just these properties, whatever was assumed."""
        expr = self._symbols[name] = sympy.Symbol(f"s{len(self._terms):03}", **properties)
        self._terms[expr] = name
        return expr

    def bound(self, value: Value, x: Value, **properties: bool) -> tuple[Expr, Expr]:
        """The value in a variable of its own, which the bounds cannot hold and assumptions do not reach."""
        own = Symbol(getattr(x, "name", "x"))
        variable = self.declare(own, **properties)
        return self.expr(renamed(value, {x: own}, free_only=True)), variable

    def name_symbol(self, expr: Expr, term: Value) -> None:
        """Give a term to a symbol that SymPy made up."""
        self._terms[expr] = term

    def expr(self, value: Value) -> Expr:
        if type(value) in NUMBERS:
            if type(value) is Float:
                self.inexact = True
                if not value.value.is_finite():
                    return sympy.nan if value.value.is_nan() else sympy.oo * (-1) ** value.value.is_signed()
            exact = exact_value(value)
            return sympy.Rational(int(exact.numerator), int(exact.denominator))
        if has_j_or_k(value):
            raise not_implemented("this operation on the quaternion expression %1", value)
        if (known := _CONSTANTS.get(value, self._symbols.get(value))) is not None:
            return known
        if isinstance(value, Name):
            return self.declare(value, **_properties(value))
        if isinstance(value, Sum):
            return sympy.Add(*[self.expr(c) * self.expr(m) for m, c in value.terms.items()])
        if type(value) is Product:
            powers = [self.expr(base) ** self.expr(count) for base, count in value.factors.items()]
            return sympy.Mul(self.expr(value.coefficient), *powers)
        if type(value) is Power:
            return self.expr(value.base) ** self.expr(value.exponent)
        if type(value) is Function:
            return self._call(value)
        raise QlangError("invalid input: expected an algebraic expression, but received %1", value)

    def condition(self, value: Value) -> Expr:
        if isinstance(value, Relation):
            return _RELATIONS[value.operator](self.expr(value.left), self.expr(value.right))
        if isinstance(value, Logical) and value.operator in _CONNECTIVES:
            return _CONNECTIVES[value.operator](*map(self.condition, value.operands))
        if is_call(value, "And", "Or", "Not"):
            return _CONNECTIVES[value.name.lower()](*map(self.condition, value.arguments))
        if value in (TRUE, FALSE):
            return _CONSTANTS[value]
        raise NoAnswer

    def _call(self, call: Function) -> Expr:
        name, arguments = call.name if call.head is symbol(call.name) else "", call.arguments
        if name == "piecewise":
            pieces = [(self.expr(v), self.condition(c)) for c, v in zip(arguments[::2], arguments[1::2], strict=False)]
            return sympy.Piecewise(*pieces, (self.expr(arguments[-1] if len(arguments) % 2 else 0), True))
        if name == "RootOf" or not all(is_scalar(a) and _is_algebraic(a) for a in arguments):
            return self._opaque(call)
        if name in ("int", "Int", "sum", "Sum", "product", "Product", "Diff", "laplace", "invlaplace"):
            return self._opaque(call)
        inside = [self.expr(argument) for argument in arguments]
        if name == "diff":
            return sympy.Derivative(*inside)
        if name in ("floor", "ceil") and inside[0].has(sympy.I):
            # SymPy rounds the real and imaginary parts separately, and Maple does not.
            return self._opaque(call)
        if name in ("max", "min"):
            return (sympy.Max if name == "max" else sympy.Min)(*inside)
        if name in ("AiryAi", "AiryBi") and len(inside) == 2 and inside[0].is_Integer:
            point = sympy.Dummy()
            return counterpart(name, 1)(point).diff(point, inside[0]).subs(point, inside[1])
        if function := counterpart(name, len(inside)):
            return function(*inside)
        head, order = derivative_head(call.head)
        if order and len(inside) == 1:
            point = sympy.Dummy()
            return self.function(head)(point).diff(point, order).subs(point, inside[0])
        return self.function(call.head)(*inside)

    def function(self, head: Value, build: Callable[..., Value] | None = None) -> Any:
        if head not in self._functions:
            function = self._functions[head] = sympy.Function(f"f{len(self._functions):03}")
            self._builders[function] = build or (lambda *arguments: self.session.call(head, *arguments))
        return self._functions[head]

    def _opaque(self, call: Function) -> Expr:
        """A call that SymPy cannot look into is an unknown function of its free names."""
        names = unknowns_of(call)
        if not names:
            sign = floats.real_sign(call)
            return self.declare(call, **({"positive" if sign > 0 else "negative": True} if sign else {}))

        def build(*arguments: Value) -> Value:
            changes = {name: new for name, new in zip(names, arguments, strict=True) if new != name}
            return evaluate_at(self.session, call, changes) if changes else call

        return self.function(List([call]), build)(*map(self.expr, names))

    def with_names(self, expr: Expr, spell: Callable[[Value], str]) -> Expr:
        """With the names of the terms in place of the numbered ones, which mean nothing outside this translation."""
        for head, function in self._functions.items():
            expr = expr.replace(function, sympy.Function(spell(head.items[0] if type(head) is List else head)))
        return expr.xreplace({s: sympy.Symbol(spell(self.term(s))) for s in expr.free_symbols})

    def result(self, expr: Expr) -> Value:
        term = self.term(expr)
        return self.session.call_named("evalf", term) if self.inexact else term

    def term(self, expr: Expr) -> Value:
        if expr.is_Rational:
            return fraction(int(expr.p), int(expr.q))
        if (known := self._terms.get(expr, _CONSTANT_TERMS.get(expr))) is not None:
            return known
        if expr is sympy.E:
            return self._apply("exp", 1)
        if expr is sympy.S.NegativeInfinity:
            return arithmetic.negate(INFINITY)
        if expr is sympy.GoldenRatio:
            return self.term((1 + sympy.sqrt(5)) / 2)
        if isinstance(expr, sympy.Piecewise):
            items = [self.term(item) for value, condition in expr.args for item in (condition, value)]
            if items[-2] is TRUE:
                del items[-2]
            else:
                items.append(UNDEFINED)
            return self._apply("piecewise", *items)
        if isinstance(expr, sympy.Derivative):
            return self._apply("diff", self.term(expr.expr), *map(self.term, expr.variables))
        if isinstance(expr, sympy.Subs):
            return self._at_point(expr)
        if isinstance(expr, sympy.RootSum):
            return self._root_sum(expr)
        if isinstance(expr, sympy.hyper):
            upper, lower = (List(map(self.term, items)) for items in (expr.ap, expr.bq))
            return self._apply("hypergeom", upper, lower, self.term(expr.argument))
        if (plainer := _in_known_functions(expr)) is not None:
            return self.term(plainer)
        if not expr.args:
            raise NoAnswer
        return self._compound(expr, [self.term(argument) for argument in _arguments(expr)])

    def _compound(self, expr: Expr, parts: list[Value]) -> Value:
        if expr.is_Add:
            return arithmetic.add_all(parts)
        if expr.is_Mul:
            return arithmetic.multiply_all(parts)
        if expr.is_Pow:
            return arithmetic.power(*parts)
        if expr.is_Relational:
            return pair({"==": "=", "!=": "<>"}.get(expr.rel_op, expr.rel_op), *parts)
        if isinstance(expr, sympy.And | sympy.Or):
            whole = parts[0]
            for part in parts[1:]:
                whole = Logical(type(expr).__name__.lower(), (whole, part))
            return whole
        if isinstance(expr, AppliedUndef) and expr.func in self._builders:
            return self._builders[expr.func](*parts)
        if isinstance(expr, sympy.Max | sympy.Min):
            return self._apply(type(expr).__name__.lower(), *parts)
        if isinstance(expr, sympy.LambertW | sympy.DiracDelta):
            return self._apply(_function_names()[expr.func, 1], *parts[::-1])
        if isinstance(expr, sympy.airyaiprime | sympy.airybiprime):
            return self._apply("AiryAi" if isinstance(expr, sympy.airyaiprime) else "AiryBi", 1, *parts)
        if isinstance(expr, sympy.Heaviside):
            if expr.args[1] != sympy.S.Half:
                return self.term(expr.rewrite(sympy.Piecewise))
            return self._apply("Heaviside", parts[0])
        if isinstance(expr, sympy.polygamma) and parts[0] == 0:
            return self._apply("Psi", parts[1])
        if (name := _function_names().get((expr.func, len(parts)))) is None:
            raise NoAnswer
        return self._apply(name, *parts)

    def _at_point(self, expr: Expr) -> Value:
        inside = expr.expr
        if isinstance(inside, sympy.Derivative) and inside.expr.args == tuple(expr.variables[:1]):
            heads = [head for head, function in self._functions.items() if function == inside.expr.func]
            if heads and not isinstance(operator := heads[0], List):
                for _ in inside.variables:
                    operator = self._apply("D", operator)
                return self.session.call(operator, self.term(expr.point[0]))
        raise NoAnswer

    def _root_sum(self, expr: Expr) -> Value:
        """Over the roots of a polynomial with rational coefficients, one by one."""
        if not all(coefficient.is_Rational for coefficient in expr.poly.all_coeffs()):
            raise NoAnswer
        unknown, variable = Symbol("root"), sympy.Dummy()
        self.name_symbol(variable, unknown)
        polynomial, summand = self.term(expr.poly.as_expr(variable)), self.term(expr.fun(variable))
        roots = [self._apply("RootOf", polynomial, Equation(INDEX, n + 1)) for n in range(expr.poly.degree())]
        return arithmetic.add_all([evaluate_at(self.session, summand, {unknown: root}) for root in roots])

    def _apply(self, name: str, *arguments: Value) -> Value:
        if name not in GLOBAL_COMMANDS:
            raise NoAnswer
        try:
            return self.session.call_named(name, *arguments)
        except UnsupportedError as error:
            raise NoAnswer from error


def _is_algebraic(value: Value) -> bool:
    return type(value) in NUMBERS or value is I or isinstance(value, Name | Sum | Product | Power | Function)


def _arguments(expr: Expr) -> list[Expr]:
    return list(expr.as_ordered_terms() if expr.is_Add else expr.args)


def _in_known_functions(expr: Expr) -> Expr | None:
    if isinstance(expr, sympy.exp_polar):
        return sympy.exp(expr.args[0])
    if isinstance(expr, sympy.acot):
        return sympy.atan(1 / expr.args[0])
    if isinstance(expr, sympy.acoth):
        return sympy.atanh(1 / expr.args[0])
    if isinstance(expr, sympy.lowergamma):
        return sympy.gamma(expr.args[0]) - sympy.uppergamma(*expr.args)
    if isinstance(expr, sympy.FallingFactorial):
        return sympy.gamma(expr.args[0] + 1) / sympy.gamma(expr.args[0] - expr.args[1] + 1)
    return None


def _properties(name: Value) -> dict[str, bool]:
    if not isinstance(name, assumptions.AssumedName):
        return {}
    found = dict.fromkeys(name.properties, True)
    if (signs := assumptions.possible_signs(name)) is not None:
        found |= {word: False for word, sign in (("negative", -1), ("zero", 0), ("positive", 1)) if sign not in signs}
    return found


def closed_form(expr: Expr) -> Expr:
    """The result without exp_polar, so that checks see what the user gets. NoAnswer if part of it is unevaluated."""
    if expr.has(sympy.Integral, sympy.Sum, sympy.Product, sympy.Limit):
        raise NoAnswer
    if not expr.has(sympy.exp_polar):
        return expr
    turned = sympy.exp_polar(sympy.I * sympy.pi)
    expr = expr.replace(
        lambda part: isinstance(part, sympy.Ei) and turned in sympy.Mul.make_args(part.args[0]),
        lambda part: sympy.I * sympy.pi - sympy.expint(1, part.args[0].xreplace({turned: 1})),
    )
    return expr.replace(sympy.exp_polar, sympy.exp)


def shortest_form(expr: Expr) -> Expr:
    """The shortest of the expression and SymPy's simplifications of it. A large one is left alone."""
    if sympy.count_ops(expr) > 150 or not expr.has(sympy.Function):
        return expr
    return min(expr, sympy.simplify(expr), sympy.gammasimp(expr), key=sympy.count_ops)


def generic_case(expr: Expr, *variables: Expr) -> Expr:
    """Without the cases that hold only for special values of the parameters."""

    def choose(*pieces: Expr) -> Expr:
        def settled(condition: Expr) -> Expr:
            special = [r for r in condition.atoms(sympy.Eq, sympy.Ne) if not r.has(*variables)]
            return condition.xreplace({r: sympy.true if isinstance(r, sympy.Ne) else sympy.false for r in special})

        return sympy.Piecewise(*[(value, settled(condition)) for value, condition in pieces])

    return expr.replace(sympy.Piecewise, choose)
