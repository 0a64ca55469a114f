"""The procedure that `overload` makes of several."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qlang.runtime.callables import Applicable, Arguments
from qlang.runtime.procedures import Procedure
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value, inert

if TYPE_CHECKING:
    from qlang.terms.printing import LinePrinter, Piece


class Overloaded(Applicable):
    """Tries its choices in turn. Only one with `option overload` passes on arguments that do not fit it."""

    def __init__(self, choices: Sequence[Value]) -> None:
        self.choices = choices

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        for choice in self.choices:
            callee = session.resolve(choice)
            may_pass = isinstance(callee, Procedure) and "overload" in callee.template.options
            if may_pass and not callee.accepts(arguments):
                continue
            try:
                if isinstance(callee, Applicable):
                    return callee.call(session, arguments, called_as)
                return session.call(choice, *arguments)
            except QlangError as error:
                if not (may_pass and error.message.startswith("invalid input")):
                    raise
        raise QlangError("invalid input: no implementation of %1 matches the arguments in call", called_as)

    def linear_text(self, printer: LinePrinter) -> Piece:
        return printer.piece(inert("overload", List(self.choices)))
