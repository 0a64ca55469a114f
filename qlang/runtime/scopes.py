"""What each name in the source stands for, and the layout of the frames that hold locals."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from qlang.syntax import nodes
from qlang.syntax.spelling import quote_name
from qlang.terms.values import Frame, I, LocalName, Symbol, Value, symbol

# A frame is a list that starts with these fields. Its slots follow.
PARENT, ARGUMENTS, OWNER, CALLED_AS, LOCAL_NAMES = range(5)
FIRST_SLOT = 5

Code: TypeAlias = Callable[[Frame], Value]

_ENVIRONMENT_VARIABLES = frozenset(
    ["Digits", "Order", "Rounding", "printlevel", "mod", "Normalizer", "Testzero", "UseHardwareFloats"]
)


def is_environment_variable(name: str) -> bool:
    """Whether a procedure that assigns to this name restores it on return, as it does Digits."""
    return name in _ENVIRONMENT_VARIABLES or name.startswith("_Env")


class Layout:
    """The frame of one procedure or module."""

    def __init__(self, parent: Layout | None, is_module: bool = False) -> None:
        self.parent = parent
        self.is_module = is_module
        self.slots: list[Slot] = []
        # The names in the body that reach outside it.
        self.free_names: dict[nodes.Node, Binding] = {}

    def add(self, name: str, position: int | None = None) -> Slot:
        self.slots.append(Slot(self, FIRST_SLOT + len(self.slots), name, position))
        return self.slots[-1]

    def distance_to(self, owner: Layout) -> int:
        return 0 if self is owner or self.parent is None else 1 + self.parent.distance_to(owner)


@dataclass(eq=False, repr=False)
class Slot:
    """A local, or with a `position` a parameter."""

    layout: Layout
    index: int
    name: str
    position: int | None


@dataclass(eq=False, repr=False)
class Constant:
    """`I`, an alias or a macro."""

    value: Value


@dataclass(eq=False, repr=False)
class Rewritten:
    """The binding of `use name = expression`: the expression is compiled wherever the name occurs."""

    node: nodes.Node
    scope: Scope


Binding: TypeAlias = Slot | Symbol | Constant | Rewritten

_IMAGINARY_UNIT = Constant(I)


@dataclass(eq=False, repr=False)
class Scope:
    """`imports` marks the bindings of `with`, `use` and `uses`, which alone can rebind an operator."""

    parent: Scope | None
    bindings: Mapping[str, Binding]
    layout: Layout | None
    imports: bool = False

    def find(self, name: str, imports_only: bool = False) -> Binding | None:
        scope: Scope | None = self
        while scope is not None:
            if name in scope.bindings and (scope.imports or not imports_only):
                return scope.bindings[name]
            scope = scope.parent
        return None

    def resolve(self, name: str) -> Binding:
        return self.find(name) or global_binding(name)

    def declares(self, name: str) -> bool:
        """Whether a procedure or module around this place declares the name, as a variable or as global."""
        if name in self.bindings and not self.imports:
            return True
        return self.parent is not None and self.parent.declares(name)

    def imported_operators(self) -> list[str]:
        """The imported names, such as `+`, that a syntax tree holds as operators and not as names."""
        own = [name for name in self.bindings if quote_name(name) != name] if self.imports else []
        return own + (self.parent.imported_operators() if self.parent else [])

    def extended(self, bindings: Mapping[str, Binding], imports: bool = False) -> Scope:
        return Scope(self, bindings, self.layout, imports)


def global_binding(name: str) -> Symbol | Constant:
    """What a name means where nothing declares or imports it: the global name, or the imaginary unit."""
    return _IMAGINARY_UNIT if name in ("I", "_I") else symbol(name)


def frame_above(frame: Frame, distance: int) -> Frame:
    """The frame that is `distance` lexical levels further out."""
    for _ in range(distance):
        frame = frame[PARENT]
    return frame


def local_name(frame: Frame, slot: Slot) -> LocalName:
    """The one name of this slot in this frame, made when it is first needed."""
    names = frame[LOCAL_NAMES]
    if names is None:
        names = frame[LOCAL_NAMES] = {}
    name: LocalName | None = names.get(slot)
    if name is None:
        name = names[slot] = LocalName(slot.name, frame, slot.index)
    return name
