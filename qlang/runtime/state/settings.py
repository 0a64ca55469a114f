"""The settings of `interface` and `kernelopts`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from qlang.runtime.scopes import Constant
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import DEFAULTS, check_setting
from qlang.support.stack import allow_recursion, check_recursion
from qlang.terms.nonalgebraic import Equation, List
from qlang.terms.values import FALSE, INFINITY, TRUE, I, Symbol, Value, sequence, symbol

ReadOnly = Mapping[str, Callable[[], Value]]


class Setting(NamedTuple):
    default: Value
    accepts: Callable[[Value], bool]
    apply: Callable[[Session, Value], None] | None = None


class _Changed(dict[str, Value]):
    """The settings that were given a value."""


def _is_switch(value: Value) -> bool:
    return value is TRUE or value is FALSE


def _is_size(value: Value) -> bool:
    return value is INFINITY or (type(value) is int and value >= 0)


def _is_word(value: Value) -> bool:
    return word_of(value) is not None


def _between(low: int, high: int) -> Callable[[Value], bool]:
    return lambda value: type(value) is int and low <= value <= high


def _set_warnings(session: Session, level: Value) -> None:
    session.shows_warnings = level > 0


def _set_opaque(session: Session, switch: Value) -> None:
    session.opaque_modules = switch is TRUE


def _set_imaginary_unit(session: Session, name: Value) -> None:
    old, new = word_of(setting(session, "imaginaryunit")), word_of(name)
    assert old is not None and new is not None
    session.imports.bind(old, None)
    session.imports.bind("I", symbol("I"))
    session.imports.bind(new, Constant(I))
    session.aliases.pop(I, None)
    if new != "I":
        session.aliases[I] = symbol(new)


_INTERFACE = {
    "warnlevel": Setting(3, _between(0, 4), _set_warnings),
    "imaginaryunit": Setting(symbol("I"), _is_word, _set_imaginary_unit),
    "rtablesize": Setting(List([10, 10]), lambda v: all(map(_is_size, v.items)) if type(v) is List else _is_size(v)),
    "displayprecision": Setting(-1, _between(-1, 100)),
    "prettyprint": Setting(1, _between(-2, 3)),
    "verboseproc": Setting(1, _between(0, 3)),
    "showassumed": Setting(1, _between(0, 2)),
    "echo": Setting(1, _between(0, 4)),
    "errorbreak": Setting(1, _between(0, 3)),
    "screenwidth": Setting(79, _is_size),
    "screenheight": Setting(25, _is_size),
    "indentamount": Setting(4, _is_size),
    "labelwidth": Setting(20, _is_size),
    "historysize": Setting(1000, _is_size),
    "typesetting": Setting(symbol("standard"), _is_word),
    "prompt": Setting("> ", _is_word),
    "plotdevice": Setting(symbol("default"), _is_word),
    "plotoutput": Setting(symbol("terminal"), _is_word),
    "plotoptions": Setting("", _is_word),
    **dict.fromkeys(("quiet", "ansi"), Setting(FALSE, _is_switch)),
    **dict.fromkeys(("errorcursor", "longdelim", "autoassign", "labelling"), Setting(TRUE, _is_switch)),
    "elisionthreshold": Setting(10000, _is_size),
    "elisiondigitsthreshold": Setting(2000, _is_size),
    "elisiontermsthreshold": Setting(200, _is_size),
    **dict.fromkeys(("elisiondigitsbefore", "elisiondigitsafter"), Setting(25, _is_size)),
    **dict.fromkeys(("elisiontermsbefore", "elisiontermsafter"), Setting(10, _is_size)),
}
KERNEL = {
    "assertlevel": Setting(0, _between(0, 2)),
    "opaquemodules": Setting(TRUE, _is_switch, _set_opaque),
    "printbytes": Setting(FALSE, _is_switch),
    "gcfreq": Setting(10**6, _is_size),
    "numcpus": Setting(1, _is_size),
}


def setting(session: Session, name: str) -> Value:
    """The present value of a setting of `interface` or `kernelopts`."""
    return session.state(_Changed).get(name, (_INTERFACE.get(name) or KERNEL[name]).default)


def is_changed(session: Session, name: str) -> bool:
    """Whether the setting was given a value since the last restart, even its default."""
    return name in session.state(_Changed)


def version() -> Value:
    """qlang's version as a name, the way `interface(version)` returns it."""
    from importlib import metadata

    return symbol(f"qlang {metadata.version('qlang')}")


def _checked(request: Value, settings: Mapping[str, Setting], read_only: ReadOnly) -> tuple[str, Value]:
    """The name, and the new value or None."""
    key, new = (request.left, request.right) if type(request) is Equation else (request, None)
    if not isinstance(key, Symbol | str):
        raise QlangError("the name of a setting is expected, but received %1", key, hint="put it in quotes")
    name = (key if isinstance(key, str) else key.name).replace("labeling", "labelling")
    is_limit = settings is KERNEL and name in DEFAULTS
    if not (is_limit or name in settings or name in read_only):
        raise not_implemented("the setting %1", name)
    if new is None:
        return name, None
    if name in read_only:
        raise QlangError("%1 cannot be set", name)
    if is_limit:
        check_setting(name, new)
        if name == "maxrecursion":
            check_recursion(new)
    elif not settings[name].accepts(new):
        raise QlangError("%1 is not a valid value for %2", new, name)
    return name, List([new, new]) if name == "rtablesize" and type(new) is not List else new


def _exchange_limit(session: Session, name: str, new: Value) -> int:
    old = session.limits[name]
    if new is not None:
        if name == "maxrecursion":
            allow_recursion(new)
        session.limits[name] = new
    return old


def _exchange(session: Session, name: str, new: Value, settings: Mapping[str, Setting]) -> Value:
    if name not in settings:
        return _exchange_limit(session, name, new)
    old = setting(session, name)
    if new is not None:
        if (apply := settings[name].apply) is not None:
            apply(session, new)
        session.state(_Changed)[name] = symbol(word_of(new) or "") if name == "imaginaryunit" else new
    return old


def exchange_settings(
    session: Session, requests: Sequence[Value], settings: Mapping[str, Setting], read_only: ReadOnly
) -> Value:
    """Reads each `name`, sets each `name = value`, and returns the old values. A failure changes nothing."""
    checked = [_checked(request, settings, read_only) for request in requests]
    read = {name: read_only[name]() for name, _ in checked if name in read_only}
    return sequence([read[name] if name in read else _exchange(session, name, new, settings) for name, new in checked])


def exchange_interface(session: Session, requests: Sequence[Value]) -> Value:
    """Carries out the arguments of `interface`, and gives the old values."""
    return exchange_settings(session, requests, _INTERFACE, {"version": version})
