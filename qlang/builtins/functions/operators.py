"""Functions made from expressions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qlang.builtins.language.evaluation import evaluate_at
from qlang.runtime.callables import Arguments, Remembering
from qlang.runtime.objects.constructions import Blueprint, Contents, maker
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.syntax import ranks
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.nonalgebraic import List, Typed
from qlang.terms.printing import LinePrinter, Piece
from qlang.terms.values import Indexed, Name, Symbol, Value, flatten, items_of, names_of, sequence


class Operator(Remembering):
    """An arrow whose body is a term."""

    is_arrow = True

    def __init__(self, parameters: Sequence[Symbol], body: Value, types: Mapping[int, Value] | None = None) -> None:
        self.parameters = tuple(parameters)
        self.body = body
        self.types = types or {}

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        if self.remembered and arguments in self.remembered:
            return self.remembered[arguments]
        for position, name in enumerate(self.parameters):
            if position >= len(arguments) and substitute(self.body, {name: Symbol("")}) is not self.body:
                message = "invalid input: %1 uses a %-2 argument, %3, which is missing"
                raise QlangError(message, called_as, position + 1, name)
        for position, (name, argument) in enumerate(zip(self.parameters, arguments, strict=False)):
            if position in self.types and not session.has_type(argument, self.types[position]):
                message = "invalid input: %1 expects its %-2 argument, %3, to be of type %4, but received %5"
                raise QlangError(message, called_as, position + 1, name, self.types[position], argument)
        try:
            return session.evaluate(
                evaluate_at(session, self.body, dict(zip(self.parameters, arguments, strict=False)))
            )
        except QlangError as error:
            error.inside(called_as)
            raise

    def substituted(self, replacements: Mapping[Value, Value]) -> Operator:
        fresh = {name: Symbol(name.name) for name in self.parameters}
        return Operator(list(fresh.values()), substitute(self.body, {**replacements, **fresh}), self.types)

    def declared(self) -> list[Value]:
        return [Typed(name, self.types[n]) if n in self.types else name for n, name in enumerate(self.parameters)]

    @property
    def blueprint(self) -> Blueprint:
        def entries() -> list[Value]:
            return [List([List(key), *items_of(entry)]) for key, entry in (self.remembered or {}).items()]

        def remember(rows: Sequence[Value]) -> None:
            for key, *entry in (row.items for row in rows):
                self.remember(key.items, sequence(entry))

        arguments = List(self.declared()), List(items_of(self.body))
        return Blueprint("arrow of unapply", arguments, Contents(entries, remember))

    def linear_text(self, printer: LinePrinter) -> Piece:
        declared = self.declared()
        front = printer.listed(declared)
        front = front if len(declared) == 1 and not self.types else f"({front})"
        return f"{front} -> {printer.text(self.body, ranks.ITEM)}", ranks.ITEM


@maker("arrow of unapply")
def _arrow(declared: List, body: List) -> Value:
    names = [item.left if type(item) is Typed else item for item in declared.items]
    types = {position: item.right for position, item in enumerate(declared.items) if type(item) is Typed}
    if not all(isinstance(name, Symbol) for name in names):
        raise QlangError("variables must be unique and of type name, but received %1", declared)
    return Operator(names, sequence(body.items), types)


@builtin("unapply(e, x, ...)", {"f := unapply(x^2 + y, x, y): f(3, j)": "9 + j", "unapply(x^2, x)": "x -> x^2"})
def unapply(e: Value, *variables: Value) -> Value:
    """The function of the variables, which may be given as a list, whose value is e as it is now."""
    declared = flatten(map(listed, variables))
    names = [item.left if type(item) is Typed else item for item in declared]
    if not all(isinstance(name, Name) for name in names) or len(set(names)) < len(names):
        raise QlangError("variables must be unique and of type name, but received %1", declared)
    taken = {name.name for name in names_of((e, *names))}
    renamed: dict[Value, Value] = {}
    for position, name in enumerate(names, start=1):
        if type(name) is Indexed:
            spelling = f"{getattr(name.base, 'name', 'x')}_{position}"
            renamed[name] = Symbol(spelling + "_" * (spelling in taken))
    types = {position: item.right for position, item in enumerate(declared) if type(item) is Typed}
    return Operator([renamed.get(name, name) for name in names], substitute(e, renamed), types)
