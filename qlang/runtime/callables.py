"""What can be called, and arguments that reach their callee unevaluated."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import Indexed, LocalName, Quoted, Symbol, Term, UnitName, Value, flatten, is_call, items_of

if TYPE_CHECKING:
    from qlang.runtime.session import Session


Arguments = tuple[Value, ...]


class Applicable(Term):
    """The base of procedures, commands and every other value that runs code when it is called."""

    stops_evaluation = True
    # Whether calls written in source text go to `call_held`.
    holds_arguments = False

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        """`called_as` is the name that the caller used, with its indices, or else this object."""
        raise NotImplementedError

    def call_held(self, session: Session, arguments: Sequence[Held], called_as: Value) -> Value:
        return self.call(session, flatten([argument.value() for argument in arguments]), called_as)


class Remembering(Applicable):
    """A callable that may have a remember table, which `f(0) := 1` writes to."""

    remembered: dict[Arguments, Value] | None = None

    def remember(self, arguments: Arguments, value: Value) -> None:
        if self.remembered is None:
            self.remembered = {}
        self.remembered[arguments] = value


class Held:
    """An argument that the callee evaluates when, how and as often as it likes."""

    session: Session

    def value(self) -> Value:
        raise NotImplementedError

    def repeated(self, times: int) -> Callable[[], Value]:
        """A function that does what `value` does, optimised for being called this many times."""
        return self.value

    def value_with(self, stand_ins: Mapping[str, Value]) -> Value:
        """`value`, with other procedures in place of these commands where only operators stand around their calls."""
        return self.value()

    def quoted(self) -> Value:
        """As it would be inside quotes."""
        raise NotImplementedError

    def name(self) -> Value:
        """Evaluated only as far as a name, like the left side of an assignment."""
        raise NotImplementedError

    def written_name(self) -> str | None:
        """The spelling, if the argument is a bare name, whatever that name is bound to."""
        return quoted.name if isinstance(quoted := self.quoted(), Symbol) else None

    def alias_spelling(self) -> str | None:
        """The key under which `alias` binds the argument, if it can."""
        return self.written_name()

    def split(self) -> tuple[str, Held, Held] | None:
        """The operator and the sides of `a = b` or `a in b`."""
        raise NotImplementedError

    def cell(self) -> tuple[Any, Any]:
        """The container and key that hold this variable's value."""
        name = self.name()
        if isinstance(name, LocalName):
            return name.frame, name.slot
        if not isinstance(name, Symbol) or self.session.is_protected(name):
            raise QlangError("illegal use of %1 as an index variable", name)
        return self.session.globals, name.plain if isinstance(name, UnitName) else name


class HeldTerm(Held):
    """An argument of a call that was built as a value. If it is `settled` it is not evaluated again."""

    def __init__(self, session: Session, term: Value, settled: bool) -> None:
        self.session = session
        self.term = term
        self.settled = settled

    def value(self) -> Value:
        return self.term if self.settled else self.session.evaluate(self.term)

    def quoted(self) -> Value:
        return self.term

    def name(self) -> Value:
        term = self.term.body if type(self.term) is Quoted else self.term
        if type(term) is Indexed and not self.settled:
            return Indexed(term.base, items_of(self.session.evaluate(term.indices)))
        return term

    def split(self) -> tuple[str, Held, Held] | None:
        if type(self.term) is Equation:
            operator, sides = "=", self.term.children()
        elif is_call(self.term, "in") and len(self.term.arguments) == 2:
            operator, sides = "in", self.term.arguments
        else:
            return None
        left, right = (HeldTerm(self.session, side, self.settled) for side in sides)
        return operator, left, right
