"""The statements that a session has run."""

from __future__ import annotations

from qlang.syntax import nodes


class Inputs(list[tuple[nodes.TopLevel, bool]]):
    """The top-level statements since the last restart, each with whether it finished."""
