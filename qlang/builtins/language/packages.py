"""Loading packages, and other commands that change what names mean."""

from __future__ import annotations

from qlang.runtime.callables import Held
from qlang.runtime.registry import builtin
from qlang.runtime.scopes import Constant
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import Equation, List
from qlang.terms.values import Indexed, Symbol, Value, symbol

QUATERNIONS = "carries"


@builtin("with(package, name, ...)", {"unwith(Quaternions): with(Quaternions): j*i": "-k"})
def load(session: Session, package: Value, *names: Word) -> Value:
    """Makes the exports of a package, or just those named, known by their short names. Lists those qlang has."""
    module = session.imports.package(package)
    chosen = {name: session.imports.member(module, name) for name in names}
    session.imports.load(module, chosen)
    if module.label == "Quaternions":
        return List(map(symbol, sorted(chosen or module.exports)))
    return List(module.members[name] for name in session.imports.offered(module, sorted(chosen or module.exports)))


@builtin("unwith(package)", {"unwith(Quaternions): evalb(i*j = j*i)": "true"})
def unload(session: Session, package: Value) -> None:
    """Undoes `with`."""
    session.imports.unload(session.imports.package(package))


@builtin("restart", {"a := 1: restart; a": "a"})
def restart(session: Session) -> None:
    """Forgets every definition, loads the packages that were loaded at the start, and runs the --init files again."""
    session.restart()
    session.host.restarted()


def _label(spelling: str) -> Symbol | Indexed:
    base, is_indexed, indices = spelling.partition("\0")
    if not is_indexed:
        return symbol(base)
    return Indexed(
        symbol(base), tuple(int(word) if word.isdecimal() else symbol(word) for word in indices.split(",") if word)
    )


def _bind_all(session: Session, definitions: tuple[Held, ...], shown: bool) -> None:
    for definition in definitions:
        equation = definition.quoted()
        if type(equation) is not Equation:
            raise QlangError("invalid input: expected name = value, but received %1", equation)
        sides = definition.split()
        name = sides and sides[1].alias_spelling()
        if name is None:
            raise QlangError("the left side must be a name, but is %1", equation.left)
        value = sides[2].value() if shown and sides else equation.right
        label = _label(name)
        session.aliases = {old: alias for old, alias in session.aliases.items() if alias != label}
        undoes = sides is not None and sides[2].alias_spelling() == name
        if type(label) is Indexed and not undoes and value in (label.base, *label.indices):
            raise QlangError("the alias %1 cannot stand for a part of itself", label)
        session.imports.bind(name, None if undoes else Constant(value))
        if shown and not undoes:
            session.aliases[value] = label


@builtin("alias(name = value, ...)", {"alias(s = sqrt(2)): s^2, [2^(1/2)]": "2, [s]"})
def alias(session: Session, *definitions: Held) -> Value:
    """From now on the name reads as the value, and the value is shown as the name. name = name undoes it.

    The name may have indices that are names or integers, as in P[k].
    """
    with session.imports.bindings_kept_on_failure():
        _bind_all(session, definitions, shown=True)
    return tuple(session.aliases.values())


@builtin("macro(name = value, ...)", {"macro(n = 5): n + 1": "6"})
def macro(session: Session, *definitions: Held) -> None:
    """Like alias, for input only."""
    with session.imports.bindings_kept_on_failure():
        _bind_all(session, definitions, shown=False)


@builtin("protect('name', ...)", {"protect('a'): try a := 1 catch: \"refused\" end try": '"refused"'})
def protect(session: Session, *names: Symbol) -> None:
    """Makes assigning to the names an error."""
    session.guarded.update(names)


@builtin("unprotect('name', ...)", {"unprotect('gamma'): gamma := 2: gamma": "2"})
def unprotect(session: Session, *names: Symbol) -> None:
    """Allows assigning to the names."""
    session.guarded.difference_update(names)
    session.unprotected.update(names)
