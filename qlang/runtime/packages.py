"""Finding packages, and the names that `with`, `alias`, `macro` and a top-level `local` bind."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from qlang.runtime.callables import Applicable, Arguments
from qlang.runtime.maple_names import maple_names
from qlang.runtime.modules import Module, standalone_name
from qlang.runtime.registry import COMMANDS, name_for_command
from qlang.runtime.scopes import Binding
from qlang.runtime.signatures import word_of
from qlang.runtime.unknown_calls import in_other_case
from qlang.support.errors import QlangError, not_implemented
from qlang.syntax import ranks
from qlang.syntax.spelling import quote_name
from qlang.terms.values import UNIT_NAMES, Indexed, Symbol, Value, symbol

if TYPE_CHECKING:
    from qlang.runtime.session import Session


QUATERNIONS = "Quaternions"
ARCHIVE_HINT = "qlang does not read archives (.mla); `read` the package's source, or start with --init SOURCE"


class MissingCommand(Applicable):
    """A member of one of Maple's packages that qlang lacks."""

    def __init__(self, name: str) -> None:
        self.name = name

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        raise not_implemented("Maple's command %1", self.name)

    def linear_text(self, printer: Any) -> Any:
        qualified = ":-".join(map(quote_name, self.name.split(":-")))
        return (qualified, ranks.ATOM) if printer.exact else printer.piece(symbol(self.name))


class Imports:
    """The packages that one session has loaded, and the bindings that hide global names at its top level."""

    def __init__(self, session: Session) -> None:
        self.session = session
        # Replaced on every change, because compiled procedures keep the bindings that they were defined under.
        self.bindings: dict[str, Binding] = {}
        self.loaded: dict[Module, dict[str, Symbol]] = {}
        self._mentioned: set[Symbol] = set()
        self._own_bindings: dict[str, Binding] = {}
        self.builtin_packages: dict[str, Module] = {}
        quaternions = self.builtin_package(QUATERNIONS)
        assert quaternions is not None
        self.quaternions = quaternions

    @property
    def has_units(self) -> bool:
        return self.quaternions in self.loaded

    def load(self, package: Module, names: dict[str, Symbol] | None = None) -> None:
        self.loaded[package] = self.loaded.pop(package, {}) | (names or package.exported_names())
        self._rebind()

    def unload(self, package: Module) -> None:
        self.loaded.pop(package, None)
        self._rebind()

    def switch_units(self, loaded: bool, binds_j_and_k: bool = False) -> None:
        self.session.binds_j_and_k = binds_j_and_k
        if loaded != self.has_units:
            (self.load if loaded else self.unload)(self.quaternions)
        else:
            self._rebind()

    def bind(self, name: str, binding: Binding | None) -> None:
        if binding is None:
            self._own_bindings.pop(name, None)
        else:
            self._own_bindings[name] = binding
        self._rebind()

    @contextmanager
    def bindings_kept_on_failure(self) -> Iterator[None]:
        before = self._own_bindings.copy(), self.session.aliases.copy()
        try:
            yield
        except BaseException:
            self._own_bindings, self.session.aliases = before
            self._rebind()
            raise

    def top_level_local(self, spelling: str) -> Symbol | None:
        found = self._own_bindings.get(spelling)
        return found if isinstance(found, Symbol) else None

    def release(self, name: Symbol) -> bool:
        """Lets a program assign to a name that a lower-case package exports, as Maple V did. True if it may."""
        for label, package in self.builtin_packages.items():
            if label.islower() and package.members.get(name.name) is name is self.bindings.get(name.name):
                kept = standalone_name(name.name, self.session.lookup(name))
                package.members[name.name] = kept
                self.session.guarded.add(kept)
                self.session.guarded.discard(name)
                self.bind(name.name, name)
                message = f"%1 now hides {label}:-{name.name}; modern Maple refuses this assignment"
                self.session.host.warn(message, name)
                return True
        return False

    def _rebind(self) -> None:
        imported = {name: member for names in self.loaded.values() for name, member in names.items()}
        units = {name: UNIT_NAMES[name] for name in "JK" if self.session.binds_j_and_k}
        self.bindings = {**units, **imported, **self._own_bindings}

    def mention_package(self, name: Value) -> None:
        """Warn once that a call stays unevaluated only because its package is not loaded."""
        # Short names, such as T or phi, are more likely the user's own unknown functions.
        if type(name) is Symbol and len(name.name) > 5 and name not in self._mentioned:
            self._mentioned.add(name)
            if package := next((package for package, members in COMMANDS.items() if name.name in members), None):
                self.session.host.warn("%1 stays unevaluated; with(%2) loads the command of that name", name, package)

    def find_package(self, value: Value) -> Module | None:
        """The module that a value is or names, or else the built-in package of that name."""
        found = self.session.resolve(value)
        if isinstance(found, Module):
            return found
        if type(value) is Indexed and len(value.indices) == 1 and (word := word_of(value.indices[0])):
            outer = self.find_package(value.base)
            return outer and self.find_package(self.member(outer, word))
        if isinstance(found, Applicable):
            found = value
        return self.builtin_package(found.name) if type(found) is Symbol else None

    def package(self, value: Value) -> Module:
        if (package := self.find_package(value)) is None:
            is_unknown = type(self.session.resolve(value)) is Symbol
            meant = in_other_case(word_of(value) or "", [*COMMANDS, "Quaternions"])
            hint = f"letter case matters: write {meant}" if meant else ARCHIVE_HINT if is_unknown else None
            raise QlangError("%1 is not a module or a package", value, hint=hint)
        return package

    def is_builtin(self, module: Module) -> bool:
        return self.builtin_packages.get(module.label or "") is module

    def member(self, module: Module, name: str, private: bool = False) -> Symbol:
        label = module.label or ""
        if name not in module.members and self.is_builtin(module) and label in maple_names():
            raise not_implemented("%1:-%2", label, name)
        return module.export(name, private)

    def lacks(self, member: Symbol) -> bool:
        """Whether the member is a Maple command that qlang lacks, or a package of only such commands."""
        value = self.session.lookup(member)
        if isinstance(value, Module) and self.is_builtin(value):
            return all(map(self.lacks, value.members.values()))
        return isinstance(value, MissingCommand)

    def offered(self, module: Module, names: Iterable[str]) -> list[str]:
        """Those of these exports that qlang has."""
        return [name for name in names if not (self.is_builtin(module) and self.lacks(module.members[name]))]

    def builtin_package(self, name: str) -> Module | None:
        if name in self.builtin_packages:
            return self.builtin_packages[name]
        is_ours = name == QUATERNIONS
        known = {} if is_ours else maple_names()
        if not name or not any(f"{other}:-".startswith(f"{name}:-") for other in (*COMMANDS, *known)):
            return None
        found = {member: standalone_name(member, MissingCommand(f"{name}:-{member}")) for member in known.get(name, ())}
        found |= {member: name_for_command(name, member) for member in COMMANDS.get(name, ())}
        for other in (*COMMANDS, *known):
            if other.startswith(f"{name}:-"):
                inner = other.removeprefix(f"{name}:-").partition(":-")[0]
                found[inner] = standalone_name(inner, self.builtin_package(f"{name}:-{inner}"))
        if not found:
            raise not_implemented("Maple's package %1", name)
        members: dict[str, Symbol] = {member: found[member] for member in sorted(found)}
        self.session.guarded.update(members.values())
        if is_ours:
            members |= UNIT_NAMES
        package = self.builtin_packages[name] = Module(self.session, members, members, ["package"])
        package.label = name
        return package
