"""`define`: functions and operators given by their properties and by rules."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.callables import Held
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.functions.defined import Defined
from qlang.terms.values import Symbol, flatten

QUATERNIONS = "carries"


def _add_facts(session: Session, name: Held, facts: Sequence[Held], fresh: bool) -> None:
    if not isinstance(target := name.name(), Symbol):
        raise QlangError("invalid input: expected a name, but received %1", target)
    old = session.lookup(target)
    if old is not None and (fresh or not isinstance(old, Defined)):
        raise QlangError("%1 is assigned already", target, hint="definemore adds to a definition")
    # The facts mention the name, which must not act on them yet.
    definition = old or Defined(target)
    try:
        session.assign(target, Defined(target))
        stated = flatten([fact.value() for fact in facts])
        # A trial finds a fact that is refused before the definition has learnt any.
        for learner in (Defined(definition.name), definition):
            for fact in stated:
                learner.learn(fact)
        old = definition
    finally:
        session.restore(target, old)


@builtin(
    "define(f, property, rule, ...)",
    {
        "define(L, linear, L(1) = t); L(2*x + 4)": "2*L(x) + 4*t",
        "define(f, f(0) = 1, f(n::posint) = n*f(n - 1)); f(5), f(x)": "120, f(x)",
    },
)
def define(session: Session, name: Held, *facts: Held) -> None:
    """Defines a function or a neutral operator by rules pattern = value, and by properties.

    The properties are linear, multilinear, flat, orderless, identity = e and zero = z.
    """
    _add_facts(session, name, facts, fresh=True)


@builtin("definemore(f, property, rule, ...)", {"define(f, orderless); definemore(f, f(1, 2) = 3); f(2, 1)": "3"})
def define_more(session: Session, name: Held, *facts: Held) -> None:
    """Adds to what `define` said."""
    _add_facts(session, name, facts, fresh=False)


@builtin("undefine(f)", {"define(f, f(1) = 2); undefine(f); f(1)": "f(1)"})
def undefine(session: Session, name: Symbol) -> None:
    """Undoes `define`."""
    session.assign(name, name)
