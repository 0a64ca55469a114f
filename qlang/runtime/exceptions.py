"""Errors as a program sees them: `error`, `catch` and `lastexception`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qlang.algebra.errors import AlgebraError
from qlang.runtime.registry import language_error
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, UnsupportedError, too_deep
from qlang.terms.values import Value, items_of, sequence, symbol

if TYPE_CHECKING:
    from qlang.runtime.session import Session


_LAST_EXCEPTION, _LAST_ERROR = symbol("lastexception"), symbol("lasterror")


def catchable(raised: BaseException) -> QlangError | None:
    """The error of the language that a Python exception stands for."""
    if isinstance(raised, RecursionError):
        return too_deep()
    if isinstance(raised, AlgebraError):
        return language_error(raised)
    return raised if isinstance(raised, QlangError) else None


def is_caught(error: QlangError, prefixes: Sequence[Value]) -> bool:
    """Whether a `catch` with these message prefixes takes the error. None takes an UnsupportedError."""
    if isinstance(error, UnsupportedError):
        return False
    return not prefixes or any(error.message.startswith(word_of(prefix) or "") for prefix in prefixes)


def record_exception(session: Session, error: QlangError) -> None:
    """Sets the global names `lastexception` and `lasterror`."""
    session.globals[_LAST_EXCEPTION] = sequence([error.procedure or 0, error.message, *error.values])
    session.globals[_LAST_ERROR] = sequence([error.message, *error.values])


def exception_from(session: Session, arguments: Sequence[Value]) -> QlangError:
    """The error that `error arguments` raises. With no arguments it is the last exception again."""
    if not arguments:
        procedure, message, *values = items_of(session.globals.get(_LAST_EXCEPTION, (0, "unspecified error")))
        return QlangError(message, *values).inside(procedure or None)
    if (message := word_of(arguments[0])) is None:
        return QlangError("%0", *arguments)
    return QlangError(message, *arguments[1:])
