"""The commands and packages of Maple that qlang lacks. Using one is an error, never an unevaluated call."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from qlang.support.errors import not_implemented
from qlang.terms.values import Symbol, Value, symbol


@cache
def maple_names() -> dict[str, frozenset[str]]:
    """Maple's commands by package, with the top-level ones under "". A package may be listed without members."""
    names: dict[str, set[str]] = {"": set()}
    members = names[""]
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            members = names.setdefault(line.strip("[]"), set())
        elif not line.startswith("#"):
            members.update(line.split())
    return {package: frozenset(commands) for package, commands in names.items()}


def refuse_missing_command(name: Value) -> None:
    """For a name without a value: raises UnsupportedError if Maple has a top-level command so named."""
    if isinstance(name, Symbol) and name is symbol(name.name) and name.name in maple_names()[""]:
        raise not_implemented("Maple's command %1", name)
