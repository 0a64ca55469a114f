"""Errors, warnings and checks in the form of calls."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.display.linear import as_string, exact_text
from qlang.display.messages import format_message
from qlang.runtime import application
from qlang.runtime.callables import Held
from qlang.runtime.exceptions import catchable, exception_from, is_caught, record_exception
from qlang.runtime.options import listed
from qlang.runtime.registry import Builtin, builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Signature, Word, word_of
from qlang.runtime.state.settings import setting
from qlang.support.errors import QlangError, ReturnSignal
from qlang.terms.values import NULL, Value, flatten, is_call, items_of, sequence, symbol

QUATERNIONS = "carries"
_LAST_ERROR, _INFOLEVEL = symbol("lasterror"), symbol("infolevel")
_NO_NAME, _NO_INDENT, _NO_NEWLINE = map(symbol, ("NoName", "NoIndent", "NoNewline"))


class _Statement(Builtin):
    """A command whose errors belong to the procedure that calls it."""

    def _run(self, session: Session, arguments: Sequence[Value], called_as: Value, modulus: Value) -> Value:
        try:
            return super()._run(session, arguments, called_as, modulus)
        except QlangError as error:
            if error.procedure is called_as:
                error.procedure = None
            raise


def _values(arguments: Sequence[Held]) -> tuple[Value, ...]:
    return flatten([argument.value() for argument in arguments])


@builtin("ERROR(message, ...)", {'traperror(ERROR("too big"))': '"too big"'}, kind=_Statement)
def raise_error(session: Session, *parts: Value) -> None:
    """The old form of the `error` statement."""
    error = exception_from(session, parts)
    if error.values and "%" not in error.message:
        error.message += ", %0"
    raise error


@builtin("RETURN(e, ...)", {"proc() RETURN(1, 2); 3 end proc()": "1, 2"})
def return_values(*values: Value) -> None:
    """The old form of the `return` statement."""
    raise ReturnSignal(sequence(values))


@builtin('WARNING("message", ...)', {'[WARNING("%1 is large", 7)]': "[]"})
def warning(session: Session, message: Word, *values: Value) -> None:
    """Writes a warning, in which %1, %2, ... stand for the values."""
    session.host.warn(message, *values)


@builtin(
    'ASSERT(condition, "message")',
    {'kernelopts(assertlevel = 1): traperror(ASSERT(1 > 2, "no"))': '"assertion failed, %1", "no"'},
    kind=_Statement,
)
def assertion(session: Session, condition: Held, *message: Held) -> None:
    """An error if the condition is not true. It is only looked at after kernelopts(assertlevel = 1)."""
    if setting(session, "assertlevel") and not session.is_true(condition.value()):
        parts = _values(message)
        raise QlangError("assertion failed, %1", sequence(parts)) if parts else QlangError("assertion failed")


def _attempt(arguments: Sequence[Held]) -> Value:
    """The value, or the error that `catch` would take."""
    try:
        return sequence(_values(arguments))
    except Exception as raised:
        if (error := catchable(raised)) is None or not is_caught(error, ()):
            raise
        return error


@builtin("traperror(e)", {"evalb(traperror(1/0) = lasterror), traperror(1/2)": "true, 1/2"})
def traperror(session: Session, *expressions: Held) -> Value:
    """The value of e, or the message of its error, which is then also in `lasterror`."""
    session.globals.pop(_LAST_ERROR, None)
    if not isinstance(result := _attempt(expressions), QlangError):
        return result
    record_exception(session, result)
    return session.globals[_LAST_ERROR]


@builtin("userinfo(level, name, e, ...)", {'infolevel[f] := 2: userinfo(2, f, "step", 1)': "f: step 1"})
def userinfo(session: Session, level: Held, topics: Held, *parts: Held) -> None:
    """Writes a line if infolevel[name] or infolevel[all] is at least the level."""
    if session.lookup(_INFOLEVEL) is None:
        return
    if type(needed := level.value()) is not int:
        raise QlangError("the level must be an integer, but received %1", needed)
    names = listed(topics.value())
    keys = [*names, *[symbol(word) for name in names if (word := word_of(name))], symbol("all")]
    if not any(
        type(found := application.entry(session, _INFOLEVEL, (key,))) is int and found >= needed for key in keys
    ):
        return
    shown = [part for part in parts if is_call(part.quoted(), "print", "lprint")]
    values = _values([part for part in parts if part not in shown])
    words = [as_string(value) for value in values if value not in (_NO_NAME, _NO_INDENT, _NO_NEWLINE)]
    label = [] if _NO_NAME in values or not names else [f"{as_string(names[0])}:"]
    session.host.write(" ".join(label + words) + "\n" * (_NO_NEWLINE not in values))
    _values(shown)


def _test_options(verification: Value = None, *, label: Value = NULL, quiet: bool = False) -> tuple[Value, Value, bool]:
    return verification, label, quiet


@builtin(
    "CodeTools:-Test(e, expected, verification, label = ..., quiet)",
    {'CodeTools:-Test(1 + 1, 2, label = "sum")': "Test passed: sum"},
)
def test(session: Session, expression: Held, expected: Held, *options: Held) -> None:
    """An error unless e has the expected value, by `verify` if a verification is given.

    With the verification `testerror`, e must raise an error that starts with the expected text.
    """
    positional, named = Signature(_test_options, "carries").bind(session, _values(options), symbol("Test"), None)
    verification, label, quiet = _test_options(*positional, **named)
    found, wanted = _attempt([expression]), expected.value()
    failed = isinstance(found, QlangError)
    if failed:
        found = format_message(session, found.message, found.values)
    if verification is symbol("testerror"):
        passed = failed and found.startswith(as_string(wanted))
    elif failed or verification in (None, symbol("boolean")):
        passed = not failed and found == wanted
    else:
        passed = session.call(symbol("verify"), *items_of(found), wanted, verification) is symbol("true")
    suffix = "" if label == NULL else f": {as_string(label)}"
    if not passed:
        raise QlangError("TEST FAILED%1: expected %2, but received %3", suffix, exact_text(wanted), found)
    if not quiet:
        session.host.write(f"Test passed{suffix}\n")
