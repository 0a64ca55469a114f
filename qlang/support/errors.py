"""Errors of a running program, and the signals that carry its control flow."""

from __future__ import annotations

from typing import Any

from qlang.syntax.source import Span


class QlangError(Exception):
    """An error that `try` can catch. `%1`, `%2`, ... in the message stand for the values, as in Maple."""

    def __init__(self, message: str, *values: Any, hint: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.values = values
        self.hint = hint
        self.procedure: Any = None
        self.span: Span | None = None

    def at(self, span: Span | None) -> QlangError:
        """Records where the error happened, unless a place further in is already recorded."""
        if self.span is None:
            self.span = span
        return self

    def inside(self, procedure: Any) -> QlangError:
        if self.procedure is None:
            self.procedure = procedure
        return self


class UnsupportedError(QlangError):
    """Something qlang lacks. A `catch` for every error lets it pass, so that it cannot turn into an answer."""


def not_implemented(what: str, *values: Any, hint: str | None = None) -> UnsupportedError:
    """The error "`what` is not implemented". `what` may have `%1`, `%2`, ... for the values."""
    return UnsupportedError(f"{what} is not implemented", *values, hint=hint)


def division_by_zero() -> QlangError:
    """With Maple's wording, which programs match in `catch`."""
    return QlangError("numeric exception: division by zero")


def raising_hint(limit: str, value: int | str = "N") -> str:
    """The hint that tells a user how to raise the limit of this name."""
    return f"kernelopts({limit} = {value}) or qlang --limit {limit}={value} raises the limit"


def too_deep() -> QlangError:
    """The error for recursion past the limit maxrecursion."""
    return QlangError("too many levels of recursion", hint=f"if it does end, {raising_hint('maxrecursion')}")


class ReturnSignal(Exception):
    """`return`, on its way to the call of the enclosing procedure."""

    def __init__(self, value: Any) -> None:
        self.value = value


class JumpSignal(Exception):
    """`break` or `next`, on its way to one loop."""

    def __init__(self, loop: object, leaves: bool) -> None:
        self.loop = loop
        self.leaves = leaves


class QuitSignal(Exception):
    """`quit`, on its way to the front end. `status` is the exit code."""

    def __init__(self, status: int) -> None:
        self.status = status
