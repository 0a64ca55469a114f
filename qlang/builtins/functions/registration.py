"""Registering a mathematical function as a command."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.functions.table import RULES, call
from qlang.terms.arithmetic.components import SIMPLIFIERS
from qlang.terms.values import Value

# A rule gives the simplified value of a call, or None to leave it as it is.
Rule = TypeVar("Rule", bound=Callable[..., Value])


def define(
    usage: str, description: str, examples: Mapping[str, str], rule: Callable[..., Value], counts: tuple[int, ...] = ()
) -> None:
    """Register a function of scalars. It takes as many arguments as `usage` shows, or else one of `counts`."""
    name = usage.partition("(")[0]
    allowed = counts or (usage.count(",") + 1,)
    RULES[name] = rule
    SIMPLIFIERS[name] = partial(call, name)

    def command(*arguments: Scalar) -> Value:
        if len(arguments) not in allowed:
            wanted = " or ".join(map(str, allowed)) + (" argument" if allowed == (1,) else " arguments")
            raise QlangError(f"expecting {wanted}, got %1", len(arguments))
        return call(name, *arguments)

    command.__doc__ = description
    builtin(usage, examples)(command)


def function(usage: str, examples: Mapping[str, str], counts: tuple[int, ...] = ()) -> Callable[[Rule], Rule]:
    def decorate(rule: Rule) -> Rule:
        define(usage, rule.__doc__ or "", examples, rule, counts)
        return rule

    return decorate
