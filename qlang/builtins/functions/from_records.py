"""A command for each mathematical function whose record has help."""

from __future__ import annotations

from functools import cached_property

from qlang.runtime.registry import Builtin, register
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.terms.numeric.math_functions import EVALUATORS, FUNCTIONS
from qlang.terms.values import Value


class _FunctionCommand(Builtin):
    """Reads its record only when it is called or its help is wanted, so that one function does not load them all."""

    def __init__(self, name: str) -> None:
        def command(*arguments: Scalar) -> Value:
            if len(arguments) not in (counts := FUNCTIONS[name].forms):
                wanted = " or ".join(map(str, counts)) + (" argument" if list(counts) == [1] else " arguments")
                raise QlangError(f"expecting {wanted}, got %1", len(arguments))
            return EVALUATORS[name](*arguments)

        self.package, self.name, self.function = "", name, command
        self.protected, self.holds_arguments, self.quaternions = True, False, "computes"

    usage = cached_property(lambda self: FUNCTIONS[self.name].usage)
    description = cached_property(lambda self: FUNCTIONS[self.name].help)
    examples = cached_property(lambda self: FUNCTIONS[self.name].examples)


# The index is built from symbolic/functions before builtins, so every name is known here.
for _name in EVALUATORS:
    register(_FunctionCommand(_name))
