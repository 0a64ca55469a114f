"""Matching the arguments of a call to the Python parameters of a built-in, and refusing quaternions."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from qlang.runtime.callables import Applicable
from qlang.runtime.modules import Module
from qlang.support.errors import QlangError, not_implemented
from qlang.terms.containers import Array, Matrix, RTable, Table, Vector
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection, Equation, List, Pair, Range, Relation, Set
from qlang.terms.numeric.math_functions import FUNCTIONS
from qlang.terms.values import (
    FALSE,
    LITERALS,
    NUMBERS,
    PENDING,
    RATIONALS,
    TRUE,
    Compound,
    Function,
    Indexed,
    Name,
    Symbol,
    Unit,
    UnitName,
    Value,
    has_j_or_k,
    is_held,
)

if TYPE_CHECKING:
    from qlang.runtime.session import Session


# Annotations that stand for a plain Python type, and for Maple's type of the same values.
Scalar = Value
Natural = int
Positive = int
Word = str
# A Vector is taken as the Matrix of one column or one row.
AnyMatrix = Matrix

_REJECTED = object()


def _instance(kind: Any) -> Callable[[Session, Value], Value]:
    return lambda session, value: value if isinstance(value, kind) else _REJECTED


def _named_object(kind: type) -> Callable[[Session, Value], Value]:
    return lambda session, value: found if isinstance(found := session.resolve(value), kind) else _REJECTED


def _satisfying(test: Callable[[Value], bool]) -> Callable[[Session, Value], Value]:
    return lambda session, value: value if test(value) else _REJECTED


def _any_matrix(session: Session, value: Value) -> Value:
    return value.as_matrix() if isinstance(value, Vector) else value if isinstance(value, Matrix) else _REJECTED


def word_of(value: Value) -> str | None:
    """The spelling of a name or the text of a string. A unit counts, since `K` is a likely name for a result."""
    return value if type(value) is str else value.name if isinstance(value, Symbol | Unit) else None


_KINDS: dict[str, tuple[str, Callable[[Session, Value], Value]]] = {
    "int": ("integer", _instance(int)),
    "Natural": ("nonnegint", _satisfying(lambda value: type(value) is int and value >= 0)),
    "Positive": ("posint", _satisfying(lambda value: type(value) is int and value > 0)),
    "Rational": ("rational", _satisfying(lambda value: type(value) in RATIONALS)),
    "Number": ("numeric", _satisfying(lambda value: type(value) in NUMBERS)),
    "Scalar": (
        "algebraic",
        _satisfying(lambda v: is_scalar(v) and not isinstance(v, Set | Range | Table | Applicable)),
    ),
    "bool": ("truefalse", lambda session, value: value is TRUE if value in (TRUE, FALSE) else _REJECTED),
    "str": ("string", _instance(str)),
    "Word": ("{string, symbol}", lambda session, value: _REJECTED if word_of(value) is None else word_of(value)),
    "Name": ("name", _instance(Name)),
    "Collection": ("{list, set}", _instance(Collection)),
    "Equation": ("equation", _instance(Equation)),
    **{
        kind.__name__: (kind.__name__.lower(), _instance(kind))
        for kind in (Symbol, List, Set, Range, Relation, Function)
    },
    **{kind.__name__: (kind.__name__, _instance(kind)) for kind in (Matrix, Vector, Array)},
    "AnyMatrix": ("{Matrix, Vector}", _any_matrix),
    "RTable": ("rtable", _instance(RTable)),
    "Table": ("table", _named_object(Table)),
    "Module": ("module", _named_object(Module)),
    "Applicable": ("procedure", _named_object(Applicable)),
}
_LITERAL_KINDS = frozenset({"int", "Natural", "Positive", "Rational", "Number", "bool", "str", "Word", "None"})


_UNITS_HINT = "i, j, k, J and K are units; unwith(Quaternions) frees them"


class Refuses(NamedTuple):
    """The command takes no quaternion. The hint says what to use in its place."""

    hint: str | None = None

    def check(self, session: Session, argument: Value) -> None:
        if (found := _quaternion_in(session, argument)) is not None:
            hint = self.hint or (_UNITS_HINT if type(argument) is Unit else None)
            raise QlangError("the arguments must commute, but %1 has a j or k part", found, hint=hint)


# A command "carries" quaternions if it only stores, moves, tests or prints them. One that "computes" with them must
# keep the order of factors, and tests/builtins/test_order.py holds it to that.
QuaternionUse: TypeAlias = Literal["carries", "computes"] | Refuses


def declared_use(function: Callable[..., Any], own: QuaternionUse | None) -> QuaternionUse:
    """The function's own declaration, or else the `QUATERNIONS` of its module, or else refusal."""
    use: QuaternionUse = function.__globals__.get("QUATERNIONS", Refuses()) if own is None else own
    return use


def _quaternion_in(session: Session, value: Value) -> Value | None:
    """The first entry, member or side that has a j or k part, or else None."""
    parts: Iterable[Value]
    if type(value) is tuple:
        parts = value
    elif isinstance(value, Collection | Pair):
        parts = value.children()
    elif isinstance(value, RTable):
        parts = value.data
    elif isinstance(table := session.resolve(value) if isinstance(value, Symbol) else value, Table):
        # An old array is passed by its name. An entry may be that name again, so entries are not opened.
        entries = table.entries.values() if table.bounds is not None else ()
        return next((entry for entry in entries if shows_quaternion(session, entry)), None)
    else:
        # In quotes, 'j' and 'k' name the places for results.
        return value if type(value) is not UnitName and shows_quaternion(session, value) else None
    if not LITERALS.issuperset(map(type, parts)):
        for part in parts:
            if (found := _quaternion_in(session, part)) is not None:
                return found
    return None


def shows_quaternion(session: Session, value: Value) -> bool:
    """A held product counts only by its factors, and a call that has yet to run may well give a real number."""
    if not has_j_or_k(value):
        return False
    if not isinstance(value, Compound) or PENDING not in value.names:
        return True
    if type(value) is Function and value.pending and not is_held(value):
        if value.name not in FUNCTIONS and isinstance(session.resolve(value.head), Applicable):
            return False
    return any(shows_quaternion(session, part) for part in value.children())


class _Parameter:
    def __init__(self, parameter: inspect.Parameter) -> None:
        self.name = parameter.name.rstrip("_")
        self.python_name = parameter.name
        kinds = [kind.strip() for kind in parameter.annotation.split("|")]
        self.kinds = [] if {"Value", "Held"} & set(kinds) else [_KINDS[kind] for kind in kinds if kind != "None"]
        self.is_literal = _LITERAL_KINDS.issuperset(kinds)
        self.is_switch = "bool" in kinds

    def check(self, session: Session, value: Value, called_as: Value, position: int | None) -> Value:
        for _, convert in self.kinds:
            if (converted := convert(session, value)) is not _REJECTED:
                return converted
        names = [name.strip("{}") if len(self.kinds) > 1 else name for name, _ in self.kinds]
        wanted = names[0] if len(names) == 1 else f"{{{', '.join(names)}}}"
        place = f"its option {self.name}" if position is None else f"its %-2 argument, {self.name},"
        hint = _UNITS_HINT if type(value) is Unit else None
        message = f"invalid input: %1 expects {place} to be of type {wanted}, but received %3"
        raise QlangError(message, called_as, position or 0, value, hint=hint)


class Signature:
    """The parameters of a built-in.

    - A first parameter `session` receives the session.
    - An annotation named in `_KINDS`, or a union of them, is checked. `Value` takes anything.
    - If the parameters are `Held`, the arguments arrive unevaluated.
    - A keyword-only parameter is a Maple option, `name = value`; a bare name switches on a `bool` option.
      A trailing underscore is not part of the name.
    - The keyword-only `subscripts` receives the `a` of `F[a](...)`, and `modulus` the `p` of `F(...) mod p`.

    Arguments, options and subscripts that nothing takes are errors. So is a j or k part, if `quaternions` refuses it.
    """

    def __init__(self, function: Callable[..., Any], quaternions: QuaternionUse) -> None:
        parameters = dict(inspect.signature(function).parameters)
        kind = inspect.Parameter
        self.takes_session = parameters.pop("session", None) is not None
        self.takes_subscripts = parameters.pop("subscripts", None) is not None
        self.takes_modulus = "modulus" in parameters and parameters["modulus"].kind is kind.KEYWORD_ONLY
        if self.takes_modulus:
            del parameters["modulus"]
        positional = [p for p in parameters.values() if p.kind is kind.POSITIONAL_OR_KEYWORD]
        self.positional = [_Parameter(p) for p in positional]
        self.required = sum(p.default is kind.empty for p in positional)
        self.rest = next((_Parameter(p) for p in parameters.values() if p.kind is kind.VAR_POSITIONAL), None)
        options = [_Parameter(p) for p in parameters.values() if p.kind is kind.KEYWORD_ONLY]
        self.options = {option.name: option for option in options}
        taking = (*self.positional, *filter(None, [self.rest]))
        self.first_checked = next((position for position, p in enumerate(taking) if p.kinds), sys.maxsize)
        # Arguments that must be numbers or text need no second look.
        is_open = self.takes_subscripts or not all(p.is_literal for p in (*taking, *options))
        self.refuses = quaternions if isinstance(quaternions, Refuses) and is_open else None

    def bind(
        self, session: Session, arguments: Sequence[Value], called_as: Value, modulus: Value
    ) -> tuple[Sequence[Value], dict[str, Value]]:
        named: dict[str, Value] = {}
        if type(called_as) is Indexed and not isinstance(session.resolve(called_as), Applicable):
            if not self.takes_subscripts:
                raise not_implemented("%1", called_as)
            named["subscripts"] = called_as.indices
        if modulus is not None:
            named["modulus"] = modulus
        if self.options:
            arguments = self._take_options(session, arguments, called_as, named)
        count, most = len(arguments), len(self.positional)
        if count < self.required:
            message = "invalid input: %1 uses a %-2 argument, %3, which is missing"
            raise QlangError(message, called_as, count + 1, self.positional[count].name)
        if count > most and self.rest is None:
            raise self._unexpected(arguments[most], called_as)
        if count > self.first_checked:
            arguments = [self._check(session, value, called_as, n) for n, value in enumerate(arguments)]
        if self.refuses is not None:
            for argument in (*arguments, *named.values()) if named else arguments:
                if type(argument) is not int:
                    self.refuses.check(session, argument)
        return ((session, *arguments) if self.takes_session else arguments), named

    def _check(self, session: Session, value: Value, called_as: Value, position: int) -> Value:
        parameter = self.positional[position] if position < len(self.positional) else self.rest
        if parameter is None or not parameter.kinds:
            return value
        try:
            return parameter.check(session, value, called_as, position + 1)
        except QlangError:
            if position >= self.required and type(value) is Equation and word_of(value.left):
                raise self._unexpected(value, called_as) from None
            raise

    def _unexpected(self, argument: Value, called_as: Value) -> QlangError:
        hint = f"the options are {', '.join(self.options)}" if self.options else None
        if type(argument) is Equation:
            return QlangError("%1 does not understand the option %2", called_as, argument, hint=hint)
        shown = argument.quoted() if hasattr(argument, "quoted") else argument
        return QlangError(
            "invalid input: too many arguments for %1; the first unused one is %2", called_as, shown, hint=hint
        )

    def _take_options(
        self, session: Session, arguments: Sequence[Value], called_as: Value, named: dict[str, Value]
    ) -> list[Value]:
        positional: list[Value] = []
        for argument in arguments:
            key, value = (argument.left, argument.right) if type(argument) is Equation else (argument, TRUE)
            option = self.options.get(key.name) if isinstance(key, Symbol) else None
            if option is None or len(positional) < self.required or (key is argument and not option.is_switch):
                positional.append(argument)
            else:
                named[option.python_name] = option.check(session, value, called_as, None) if option.kinds else value
        return positional
