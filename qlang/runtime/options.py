"""Options that many commands share."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import Collection
from qlang.terms.values import Value


def listed(value: Value) -> tuple[Value, ...]:
    """The items of a list or set, or else the value alone."""
    return value.items if isinstance(value, Collection) else (value,)


def choice(option: str, value: Value, choices: Sequence[str]) -> str:
    """The word among `choices` that the option's value spells, or the first choice if the value is None."""
    if value is None:
        return choices[0]
    word = word_of(value)
    if word is None or word not in choices:
        hint = None if word else "a name that has a value needs quotes here"
        raise QlangError(f"{option} must be one of {', '.join(choices)}, but received %1", value, hint=hint)
    return word


def requested_outputs(output: Value, choices: Sequence[str], default: Sequence[str] = ()) -> list[str]:
    """What `output = [...]` asks for, in order."""
    if output is None:
        return list(default or choices[:1])
    return [choice("output", item, choices) for item in listed(output)]


def assign_if_named(session: Session, name: Value, value: Value) -> None:
    """For an optional argument that names a variable to receive a result. None assigns nothing."""
    if name is not None:
        session.assign(name, value)
