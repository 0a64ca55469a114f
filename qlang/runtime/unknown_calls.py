"""Warnings for calls that are very likely mistakes. The calls keep the meaning that they have in Maple."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qlang.runtime.callables import Applicable, Arguments
from qlang.runtime.registry import COMMANDS, GLOBAL_COMMANDS
from qlang.syntax.spelling import GREEK_LETTERS
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.traversal import subterms
from qlang.terms.values import CONSTANTS, Function, Indexed, Sum, Symbol, Value, names_of, symbol, visible_field_of

if TYPE_CHECKING:
    from qlang.runtime.session import Session


class WarnedNames(set[str]):
    """The names that a warning has called undefined."""


class _Checked(set[Symbol]):
    pass


def in_other_case(name: str, known: Iterable[str]) -> str:
    """The known names that differ from this one only in letter case, joined by "or". Empty if there is none."""
    return " or ".join(sorted({other for other in known if other.lower() == name.lower() and other != name}))


def defined_functions(session: Session) -> set[str]:
    """The names of the global commands, of what is imported, and of the user's procedures."""
    own = [name.name for name, value in session.globals.items() if isinstance(value, Applicable)]
    return {*GLOBAL_COMMANDS, *session.bindings, *own}


def warn_of_call(session: Session, function: Value, arguments: Arguments) -> bool:
    """Checks the first call of each name, and returns whether the name has had a warning.

    Without the Quaternions package nothing is checked, because Maple programs call unknown names on purpose.
    """
    name = function.base if type(function) is Indexed else function
    if not session.has_units or type(name) is not Symbol:
        return False
    if name in (checked := session.state(_Checked)):
        return name.name in session.state(WarnedNames)
    checked.add(name)
    if name.name in GLOBAL_COMMANDS or name in session.globals or name.name in ("And", "Or", "Not"):
        return False
    inside = arguments[0] if len(arguments) == 1 and function is name else None
    if isinstance(inside, Sum) and any(name in factors_of(monomial) for monomial in inside.terms):
        session.host.warn("%1(%2) is a call, not a product; write %1*(%2)", name, inside)
    elif len(name.name) < 3 or name.name.lower() in GREEK_LETTERS:
        return False
    elif name.name in COMMANDS["LinearAlgebra"]:
        # Norm is a command in its own right, not a misspelling of norm.
        session.host.warn("%1 stays unevaluated; with(LinearAlgebra) loads the command of that name", name)
    elif meant := in_other_case(name.name, defined_functions(session)):
        session.host.warn("%1 is not defined, and letter case matters; did you mean %2?", name, meant)
    else:
        return False
    session.state(WarnedNames).add(name.name)
    return True


def warn_of_polynomial_call(session: Session, name: Symbol, formula: Value, arguments: Arguments) -> None:
    """F(k) applies each name in F to k. That suits a sum of functions, as in (f + g)(t), but not a polynomial."""
    if name in session.state(_Checked) or not arguments:
        return
    unknowns = names_of(formula) - CONSTANTS
    if not unknowns or any(session.resolve(x) is not x for x in unknowns):
        return
    if any(type(part) is Function for part in subterms(formula)):
        return
    has_power = any(n != 1 for monomial in terms_of(formula) for n in factors_of(monomial).values())
    is_polynomial = len(unknowns) == 1 or has_power or visible_field_of(formula)
    if is_polynomial and (names_of(arguments) - CONSTANTS <= unknowns or visible_field_of((formula, arguments))):
        session.state(_Checked).add(name)
        x = symbol("x") if symbol("x") in unknowns else min(unknowns, key=lambda unknown: unknown.name)
        message = "%1 is a formula, not a function, so %1(%2) does not substitute; write eval(%1, %3 = %2)"
        session.host.warn(message, name, arguments[0], x)
