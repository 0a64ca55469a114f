"""Registering an inert form that `mod` carries out."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qlang.runtime.registry import builtin, split_name
from qlang.runtime.signatures import QuaternionUse, Signature, declared_use
from qlang.support.errors import QlangError
from qlang.symbolic.modular import INERT_FORMS, Modulus
from qlang.terms.values import FALSE, TRUE, Function, Value, inert

Rule = Callable[..., Any]


def inert_form(
    usage: str, examples: dict[str, str], *, quaternions: QuaternionUse | None = None
) -> Callable[[Rule], Rule]:
    """Register a command that stays unevaluated, and the rule for it under `mod`, whose `modulus` is a Modulus.

    `quaternions` is about the rule. The unevaluated command holds anything.
    """
    name = split_name(usage)[1]

    def register(rule: Rule) -> Rule:
        use = declared_use(rule, quaternions)

        def unevaluated(*arguments: Value) -> Value:
            return inert(name, *arguments)

        def carry_out(modulus: Modulus, call: Function) -> Value:
            try:
                positional, named = Signature(rule, use).bind(modulus.session, call.arguments, call.head, modulus)
                result = rule(*positional, **named)
            except QlangError as error:
                raise error.inside(call.head) from None
            return (TRUE if result else FALSE) if type(result) is bool else result

        unevaluated.__doc__ = rule.__doc__
        builtin(usage, examples, protected=False, quaternions="computes" if use == "computes" else "carries")(
            unevaluated
        )
        INERT_FORMS[name] = carry_out
        return rule

    return register
