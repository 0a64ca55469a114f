"""What lprint writes: Maple's notation where that reads back, and otherwise a call that builds the values."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile

from qlang.display.round_trip import RoundTripPrinter, StateLostError
from qlang.runtime.objects.constructions import construction_of
from qlang.runtime.session import Session
from qlang.terms.ordering import in_set_order
from qlang.terms.values import Value, names_of


def lprint_line(session: Session, values: Sequence[Value]) -> tuple[str, list[str]]:
    """The text, and the reasons why it will not read back as the same values."""
    with suppress(StateLostError):
        return _plainly(RoundTripPrinter(session, must_keep_state=True), values)
    from qlang.storage.saved_parts import UnsavableError

    with suppress(UnsavableError):
        return _in_parts(session, values)
    return _plainly(RoundTripPrinter(session), values)


def _plainly(line: RoundTripPrinter, values: Sequence[Value]) -> tuple[str, list[str]]:
    return line.listed(values), list(line.losses)


def _in_parts(session: Session, values: Sequence[Value]) -> tuple[str, list[str]]:
    """Labels, such as the string in lprint("queue", q), stay outside the call."""
    from qlang.storage.saved_text import is_literal, restoring_call

    line, labels = RoundTripPrinter(session), list(takewhile(is_literal, values[:-1]))
    # An escaped local beside the state comes back as another name, so it still earns its warning.
    line.listed(in_set_order([name for name in names_of(tuple(values)) if construction_of(name) is None]))
    texts = [*[line.listed([label]) for label in labels], restoring_call(session, values[len(labels) :])]
    return ", ".join(texts), list(line.losses)
