"""Showing values."""

from __future__ import annotations

from qlang.runtime.registry import Command, builtin
from qlang.runtime.session import Session
from qlang.terms.values import Value, sequence, symbol

QUATERNIONS = "carries"


@builtin("print(e, ...)", {"print(i*j, 1/2)": "k, 1/2"})
def show(session: Session, *values: Value) -> None:
    """Shows the values, from anywhere. A name of a procedure or a table shows its contents."""
    objects = [session.resolve(value) for value in values]
    shows_inside = [getattr(found, "stops_evaluation", False) and not isinstance(found, Command) for found in objects]
    session.host.show(
        sequence([o if inside else v for v, o, inside in zip(values, objects, shows_inside, strict=True)])
    )


@builtin("lprint(e, ...)", {"lprint(Matrix([[x - j/2, 0.5]]))": "Matrix([[x-1/2*J, .5]])"})
def lprint(session: Session, *values: Value) -> None:
    """Writes one line that reads back as the same values, with the units as I, J and K.

    Where Maple's notation would lose part of a value, as of a table that contains itself, the line is a call of
    RestoredValue. No text can mean a local name outside its procedure, so that is written plainly, with a warning.
    """
    from qlang.storage.lprint import lprint_line

    text, losses = lprint_line(session, values)
    session.host.write(text + "\n")
    if losses:
        session.host.warn("this line will not read back as the same value: %1", symbol("; ".join(losses)))
