"""A function made from an expression, as `unapply` does."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qlang.runtime.callables import Arguments, Remembering
from qlang.runtime.objects.constructions import Construction, Contents
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.syntax import ranks
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.nonalgebraic import List, Typed
from qlang.terms.printing import LinePrinter, Piece
from qlang.terms.values import Symbol, Value, items_of, sequence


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
    def construction(self) -> Construction:
        def entries() -> list[Value]:
            return [List([List(key), *items_of(entry)]) for key, entry in (self.remembered or {}).items()]

        def remember(rows: Sequence[Value]) -> None:
            for key, *entry in (row.items for row in rows):
                self.remember(key.items, sequence(entry))

        arguments = List(self.declared()), List(items_of(self.body))
        return Construction("arrow of unapply", arguments, Contents(entries, remember))

    def linear_text(self, printer: LinePrinter) -> Piece:
        declared = self.declared()
        front = printer.listed(declared)
        front = front if len(declared) == 1 and not self.types else f"({front})"
        return f"{front} -> {printer.text(self.body, ranks.ITEM)}", ranks.ITEM
