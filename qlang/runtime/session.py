"""The state of one interpreter: its variables, their evaluation, and its packages."""

from __future__ import annotations

import decimal
import time
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any, Protocol, TypeVar

from qlang.runtime import application, indexing, logic, packages, types
from qlang.runtime.callables import Applicable, Arguments, HeldTerm
from qlang.runtime.long_values import LONG, LongValues
from qlang.runtime.modules import Module
from qlang.runtime.multiple_assignment import assign_together
from qlang.runtime.registry import GLOBAL_COMMANDS, Command
from qlang.runtime.scopes import Binding, is_environment_variable
from qlang.support.errors import QlangError, too_deep
from qlang.support.limits import DEFAULTS, check_size
from qlang.syntax.resources import data_folder
from qlang.syntax.source import Source
from qlang.terms.arithmetic import real_domains
from qlang.terms.arithmetic.substitution import map_parts, substitute
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import List, Logical
from qlang.terms.numbers import DEFAULT_DIGITS, float_context
from qlang.terms.values import (
    CONSTANTS,
    FAIL,
    FALSE,
    INFINITY,
    LITERALS,
    NULL,
    PENDING,
    TRUE,
    UNIT_NAMES,
    Compound,
    Function,
    Indexed,
    LocalName,
    PolynomialSum,
    Product,
    Quoted,
    Symbol,
    Term,
    UnitName,
    Value,
    items_of,
    names_of,
    sequence,
    symbol,
)

State = TypeVar("State")

DIGITS, ROUNDING = symbol("Digits"), symbol("Rounding")
_ROUNDINGS = {
    symbol("nearest"): decimal.ROUND_HALF_EVEN,
    symbol("simple"): decimal.ROUND_HALF_UP,
    0: decimal.ROUND_DOWN,
    INFINITY: decimal.ROUND_CEILING,
    Product(-1, {INFINITY: 1}): decimal.ROUND_FLOOR,
}
_INITIAL_VALUES: dict[Symbol, Value] = {
    DIGITS: DEFAULT_DIGITS,
    symbol("Order"): 6,
    symbol("printlevel"): 1,
    symbol("constants"): (FALSE, symbol("gamma"), INFINITY, TRUE, symbol("Catalan"), FAIL, symbol("Pi")),
    # Programs add their own folders to this. No archive is read from them.
    symbol("libname"): str(data_folder("stdlib")),
    symbol("NULL"): NULL,
    symbol("Normalizer"): symbol("normal"),
    ROUNDING: symbol("nearest"),
}
_PROTECTED = CONSTANTS | {TRUE, FALSE, FAIL, symbol("NULL"), symbol("index")}
_LONGEST_CHAIN = 100_000


class Host(Protocol):
    """What a session needs from the interpreter around it."""

    read_only: bool
    initialising: bool

    def show(self, value: Value, assigned_to: Value = None) -> None: ...
    def write(self, text: str) -> None: ...
    def warn(self, message: str, *values: Value) -> None: ...
    def restarted(self) -> None: ...
    def read(self, path: Path, shows: bool = True) -> Value: ...
    def run_source(self, source: Source, shows: bool = True) -> Value: ...
    def show_help(self, topic: str, search: bool) -> None: ...


class Session:
    """The variables, packages and settings of one interpreter. `host` does its input and output."""

    def __init__(self, host: Host, quaternions: bool) -> None:
        self.host = host
        self.starts_with_quaternions = quaternions
        # While a Maple file that writes quaternions is read, J and K are the units even without the package.
        self.binds_j_and_k = False
        # Compiled code keeps references to these three, so they are never replaced.
        self.globals: dict[Symbol, Value] = {}
        self.guarded: set[Symbol] = set()
        self.context = float_context()
        self.presumptions: real_domains.Presumptions = {}
        self._commands: dict[Symbol, Command] = {}
        self.include_path: list[Path] = []
        self.limits = DEFAULTS.copy()
        # `currentdir` changes this, not the folder of the process, which other interpreters share.
        self.directory: Path | None = None
        self.restart()

    def restart(self) -> None:
        self.globals.clear()
        self.globals.update(_INITIAL_VALUES)
        self.guarded.clear()
        self.presumptions.clear()
        self.context.prec, self.context.rounding = DEFAULT_DIGITS, decimal.ROUND_HALF_EVEN
        self.unprotected: set[Symbol] = set()
        self.dittos: list[Value] = [NULL, NULL, NULL]
        self.has_objects = False
        self.opaque_modules = True
        self.shows_warnings = True
        self.started = time.process_time()
        # Values that are displayed under another name.
        self.aliases: dict[Value, Symbol | Indexed] = {}
        self._states: dict[Callable[[], Any], Any] = {}
        self._hidden_units: set[Symbol] = set()
        self.imports = packages.Imports(self)
        self.imports.switch_units(self.starts_with_quaternions, self.binds_j_and_k)

    def state(self, factory: Callable[[], State]) -> State:
        """The one object of this factory that belongs to this session, until the next restart."""
        if factory not in self._states:
            self._states[factory] = factory()
        state: State = self._states[factory]
        return state

    def path(self, name: Path | str) -> Path:
        return Path(name) if self.directory is None else self.directory / name

    @property
    def bindings(self) -> dict[str, Binding]:
        return self.imports.bindings

    @property
    def has_units(self) -> bool:
        """Whether the Quaternions package is loaded."""
        return self.imports.has_units

    def lookup(self, name: Symbol) -> Value | None:
        """What was assigned to the name."""
        if type(name) is Symbol:
            return self.globals.get(name)
        if isinstance(name, LocalName):
            return name.frame[name.slot]
        return self.globals.get(name.plain if isinstance(name, UnitName) else name)

    def command(self, name: Symbol) -> Command | None:
        if (found := self._commands.get(name)) is None and name.name in GLOBAL_COMMANDS and name is symbol(name.name):
            found = self._commands[name] = GLOBAL_COMMANDS[name.name]
        return found

    def resolve(self, value: Value) -> Value:
        """Follow names to the end, through to a procedure, table or module, and evaluate nothing else."""
        for _ in range(_LONGEST_CHAIN):
            if isinstance(value, Symbol):
                if (found := self.lookup(value)) is None:
                    return self.command(value) or value
            elif type(value) is not Indexed or (found := application.entry(self, value.base, value.indices)) is None:
                return value
            value = found
        raise too_deep()

    def evaluate(self, value: Value) -> Value:
        """Full evaluation, which stops at the last name before a procedure, table or module."""
        kind = type(value)
        if kind in LITERALS:
            return value
        if isinstance(value, Symbol):
            if (found := self.lookup(value)) is None:
                return value.unit if isinstance(value, UnitName) else value
            return value if isinstance(found, Term) and found.stops_evaluation else self.evaluate(found)
        if kind is tuple:
            return (
                sequence([self.evaluate(item) for item in value]) if len(value) == 1 or self._is_stale(value) else value
            )
        if not isinstance(value, Compound) or not self._is_stale(value):
            return value
        if isinstance(value, Function):
            return self._evaluate_call(value)
        if isinstance(value, Indexed):
            base, indices = self.evaluate(value.base), items_of(self.evaluate(value.indices))
            if (found := application.entry(self, base, indices)) is not None:
                return self.evaluate(found)
            return (
                value
                if base is value.base and indices == value.indices
                else application.unknown_entry(self, base, indices)
            )
        if isinstance(value, Quoted):
            return value.body
        if isinstance(value, PolynomialSum) and isinstance(value.variable, Symbol):
            point = self.evaluate(value.variable)
            return value if point is value.variable else substitute(value, {value.variable: point})
        result = map_parts(value, self.evaluate)
        return logic.evalb(self, result) if kind is Logical else result

    def _is_stale(self, value: Value) -> bool:
        """Whether evaluation could change the value: a name in it is assigned, or a call in it is pending."""
        variables = self.globals
        names: Collection[Symbol]
        if (type(value) is tuple and len(value) > LONG) or len(names := names_of(value)) > LONG:
            every, names = self.state(LongValues).names(value)
            if not variables.keys().isdisjoint(every):
                return True
        for name in names:
            if name in variables or name is PENDING:
                return True
            if type(name) is not Symbol and (type(name) is UnitName or self.lookup(name) is not None):
                return True
        return False

    def _evaluate_call(self, call: Function) -> Value:
        real_domains.require_real_case(call, self.evaluate)
        if (reduced := application.modular_call(self, call, self.evaluate)) is not None:
            return reduced
        head = self.evaluate(call.head)
        callee = self.resolve(head)
        if isinstance(callee, Applicable) and callee.holds_arguments:
            return callee.call_held(self, [HeldTerm(self, item, settled=False) for item in call.arguments], head)
        arguments = items_of(self.evaluate(call.arguments))
        tried = not call.pending and head is call.head and (callee is head or isinstance(callee, Command))
        return call if tried and arguments == call.arguments else self.call(head, *arguments)

    def call(self, function: Value, *arguments: Value) -> Value:
        """Apply a procedure, a name or any other value to arguments that are evaluated already."""
        return application.apply(self, function, arguments)

    def call_named(self, name: str, *arguments: Value) -> Value:
        """Call a built-in command, whatever the user has since assigned to its name."""
        return GLOBAL_COMMANDS[name].call(self, arguments, symbol(name))

    def is_true(self, value: Value) -> bool:
        return bool(logic.truth(self, value))

    def has_type(self, value: Value, type_: Value) -> bool:
        return types.has_type(self, value, type_)

    def is_protected(self, name: Symbol) -> bool:
        if name in self.guarded:
            return True
        if name in self.unprotected or is_environment_variable(name.name):
            return False
        command = self.command(name)
        return name in _PROTECTED or (command is not None and command.protected)

    def is_plain_global(self, name: Symbol) -> bool:
        """Whether assigning to the name needs no check, unless `protect` is used later."""
        return type(name) is Symbol and name not in (DIGITS, ROUNDING) and not self.is_protected(name)

    def check_target(self, name: Value) -> None:
        """Raises QlangError unless this is a name that may be assigned."""
        if not isinstance(name, Symbol | Indexed):
            raise QlangError("invalid left hand side in assignment: %1", name)
        if isinstance(name, Symbol) and self.is_protected(name) and not self.imports.release(name):
            hint = f"`local {name.name};` makes the name free, and the original stays :-{name.name}"
            raise QlangError("attempting to assign to `%1` which is protected", name, hint=hint)

    def assign(self, name: Value, value: Value) -> None:
        """Assigning a name to itself clears it."""
        if type(name) is Indexed:
            self._assign_entry(name.base, name.indices, None if value == name else value)
            return
        if isinstance(name, UnitName):
            value = name.plain if value is name else value
            self._note_hidden_unit(name := name.plain, value)
        self.check_target(name)
        if name is DIGITS:
            self._set_digits(value)
        if name is ROUNDING:
            self._set_rounding(value)
        if value is not name:
            check_not_recursive(name, value)
        if type(value) is Module and value.label is None:
            value.label = name.name
        if isinstance(name, LocalName):
            name.frame[name.slot] = None if value is name else value
        elif value is name:
            self.globals.pop(name, None)
        else:
            self.globals[name] = value

    def restore(self, name: Symbol, value: Value | None) -> None:
        """Put back what `lookup` returned."""
        self.assign(name, name if value is None else value)

    def _note_hidden_unit(self, name: Symbol, value: Value) -> None:
        if value is not name and name not in self._hidden_units:
            self._hidden_units.add(name)
            self.host.warn("%1 no longer means the quaternion unit; %1 := '%1' brings it back", name.name)

    def _set_digits(self, digits: Value) -> None:
        if type(digits) is not int or digits < 1:
            raise QlangError("invalid assignment to Digits: expected a positive integer, but received %1", digits)
        check_size("digits", digits)
        self.context.prec = digits

    def _set_rounding(self, mode: Value) -> None:
        if mode not in _ROUNDINGS:
            raise QlangError("Rounding must be one of %1, but received %2", tuple(_ROUNDINGS), mode)
        self.context.rounding = _ROUNDINGS[mode]

    def _assign_entry(self, base: Value, indices: Arguments, value: Value | None) -> None:
        container = self.resolve(base)
        if isinstance(container, Table):
            indexing.set_table_entry(container, indices, value)
        elif value is None:
            return
        elif isinstance(container, RTable):
            indexing.set_rtable_entry(container, indices, value)
        elif isinstance(container, Module) and len(indices) == 1:
            self.assign(application.member_at(container, indices[0]), value)
        elif type(container) is List:
            self.assign(base, indexing.list_with(container, indices, value))
        elif isinstance(container, Symbol | Indexed | Command):
            self.assign(base if isinstance(container, Command) else container, Table({indices: value}))
        else:
            raise QlangError("cannot assign to an entry of %1, whose value is %2", base, container)

    def assign_all(self, names: Iterable[Value], value: Value) -> None:
        targets, values = tuple(names), items_of(value)
        if len(targets) == 1:
            self.assign(targets[0], value)
            return
        if len(values) != len(targets):
            message = "mismatched multiple assignment of %1 variables on the left side and %2 values on the right side"
            raise QlangError(message, len(targets), len(values))
        assign_together(self, targets, values)

    def visible_units(self) -> set[str]:
        """The spellings that mean a unit at the top level just now."""
        return {n for n, unit in UNIT_NAMES.items() if self.bindings.get(n) is unit and unit.plain not in self.globals}


def check_not_recursive(name: Symbol, value: Value) -> None:
    if name in names_of(value):
        raise QlangError(
            "recursive assignment", hint=f"{name.name} has no value yet, so it cannot be built from itself"
        )
