"""Source text to statements."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from qlang.syntax.nesting import USUAL_NESTING
from qlang.syntax.nodes import TopLevel
from qlang.syntax.preprocessor import preprocess
from qlang.syntax.source import ParseError, Source
from qlang.syntax.statements import Status, statements_in, status_of


def parse_statements(
    source: Source, include_path: Sequence[Path] = (), nesting_limit: Callable[[], int] = lambda: USUAL_NESTING
) -> Iterator[TopLevel | ParseError]:
    """Each statement in turn, or the error in it; parsing then resumes after the broken statement.

    The limit is asked for each statement, since running one may change it.
    """
    yield from statements_in(preprocess(source, include_path), source, nesting_limit)


def parse(source: Source, include_path: Sequence[Path] = ()) -> list[TopLevel]:
    """All the statements. Raises the first ParseError."""
    statements = []
    for result in parse_statements(source, include_path):
        if isinstance(result, ParseError):
            raise result
        statements.append(result)
    return statements


def input_status(text: str) -> Status:
    """Whether the text can run as it is, could after more lines, or never can."""
    return status_of(parse_statements(Source(text)))
