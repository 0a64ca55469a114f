"""Tokens to statements, with recovery after a broken one."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal

from qlang.syntax.automaton import Automaton
from qlang.syntax.diagnosis import diagnose
from qlang.syntax.nesting import USUAL_NESTING, nesting_error, skip_statement
from qlang.syntax.nodes import TopLevel
from qlang.syntax.source import ParseError, Source
from qlang.syntax.tokens import TERMINATORS, Token

Status = Literal["complete", "incomplete", "invalid"]


def statements_in(
    tokens: Sequence[Token], source: Source, nesting_limit: Callable[[], int] = lambda: USUAL_NESTING
) -> Iterator[TopLevel | ParseError]:
    """Each statement among the source's tokens, or the error in it. The tokens hold no directives."""
    end = len(source.text)
    pending = [Token("END_OF_TEXT", "", source, end, end), *reversed(tokens)]
    while len(pending) > 1:
        if pending[-1].kind in TERMINATORS:
            pending.pop()
            continue
        automaton = Automaton(pending)
        try:
            result = automaton.run() or diagnose(automaton)
        except ParseError as error:
            result = error
        if isinstance(result, ParseError):
            yield result
            skip_statement(automaton.consumed, pending)
        elif too_deep := nesting_error(automaton.consumed, nesting_limit()):
            yield too_deep
        else:
            yield from result


def status_of(statements: Iterable[TopLevel | ParseError]) -> Status:
    """What the first error, if there is one, says about the text."""
    error = next((result for result in statements if isinstance(result, ParseError)), None)
    return "complete" if error is None else "incomplete" if error.incomplete else "invalid"
