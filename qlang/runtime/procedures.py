"""Procedures written in the language."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from qlang.runtime.callables import Arguments, Held, Remembering
from qlang.runtime.scopes import Binding, Code, Constant, Layout, Scope, Slot, frame_above, local_name
from qlang.support.errors import QlangError, ReturnSignal
from qlang.syntax import nodes
from qlang.terms.values import Frame, Symbol, UnitName, Value, flatten

if TYPE_CHECKING:
    from qlang.runtime.parameters import Parameters
    from qlang.runtime.session import Session


Entry: TypeAlias = "Callable[[Procedure, Arguments, Value], Value]"


class HotTier(NamedTuple):
    """After how many calls a procedure is rewritten as one Python function, and the code generator that does it."""

    calls: int
    generate: Callable[[Template], Entry]


@dataclass(eq=False, repr=False)
class Template:
    """A compiled procedure without its environment."""

    definition: nodes.Procedure
    # What the names around the definition stand for.
    scope: Scope
    layout: Layout
    parameters: Parameters
    body: Code
    options: frozenset[str]
    recompile: Callable[[nodes.Procedure], Template]
    hot_tier: HotTier

    def __post_init__(self) -> None:
        self.remembers = bool(self.options & {"remember", "cache"})
        # A call with exactly this many arguments copies them to the first slots, with no matching.
        self.plain_count = len(self.definition.parameters) if self.parameters.are_plain else -1
        self.locals = (None,) * (len(self.layout.slots) - len(self.definition.parameters))
        self.slots = (None,) * len(self.layout.slots)
        self._calls = 0
        # Runs the body for a procedure, its arguments and the name that it was called by.
        self.enter: Entry = self._enter_closures

    def new_frame(self, owner: Procedure, arguments: Arguments, called_as: Value) -> Frame:
        if len(arguments) == self.plain_count:
            return [owner.environment, arguments, owner, called_as, None, *arguments, *self.locals]
        frame = [owner.environment, arguments, owner, called_as, None, *self.slots]
        self.parameters.bind(frame)
        return frame

    def _enter_closures(self, owner: Procedure, arguments: Arguments, called_as: Value) -> Value:
        self._calls += 1
        if self._calls >= self.hot_tier.calls:
            self.enter = self.hot_tier.generate(self)
            return self.enter(owner, arguments, called_as)
        frame = self.new_frame(owner, arguments, called_as)
        try:
            return self.body(frame)
        except ReturnSignal as signal:
            return signal.value
        except QlangError as error:
            error.inside(called_as)
            raise


class Procedure(Remembering):
    """A closure: compiled code, with the frame that it was created in."""

    def __init__(self, template: Template, environment: Frame) -> None:
        self.template = template
        self.environment = environment
        self.remembered = {} if template.remembers else None
        self.holds_arguments = template.parameters.hold_arguments

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        template, remembered = self.template, self.remembered
        if remembered is not None and (result := remembered.get(arguments)) is not None:
            return result
        result = template.enter(self, arguments, called_as)
        if template.remembers and remembered is not None:
            remembered[arguments] = result
        return result

    def call_held(self, session: Session, arguments: Sequence[Held], called_as: Value) -> Value:
        return self.call(session, flatten(self.template.parameters.evaluate(arguments)), called_as)

    def accepts(self, arguments: Arguments) -> bool:
        """Whether the arguments fit the declared parameters, as `overload` asks."""
        frame = [self.environment, arguments, self, self, None, *self.template.slots]
        try:
            self.template.parameters.bind(frame)
        except QlangError:
            return False
        return self.template.parameters.are_complete(frame)

    def frame_holding(self, slot: Slot) -> Frame:
        return frame_above(self.environment, self.template.layout.distance_to(slot.layout) - 1)

    def meaning(self, binding: Binding) -> Value | None:
        """What a free name of the body stands for: a name, or the value of an outer parameter."""
        if isinstance(binding, Slot):
            frame = self.frame_holding(binding)
            return local_name(frame, binding) if binding.position is None else frame[binding.index]
        if isinstance(binding, Constant):
            return binding.value
        return binding if isinstance(binding, Symbol) else None

    def value_written_for(self, node: nodes.Node) -> Value | None:
        """For an outer parameter, an alias or an embedded value in the body, what its text shows. Otherwise None."""
        if isinstance(node, nodes.Embedded):
            return node.value
        binding = self.template.layout.free_names.get(node)
        if (isinstance(binding, Slot) and binding.position is not None) or isinstance(binding, Constant):
            return self.meaning(binding)
        return None

    def substituted(self, replacements: Mapping[Value, Value]) -> Procedure:
        from qlang.syntax.rewrite import rewrite

        changes: dict[nodes.Node, nodes.Node] = {}
        for node, binding in self.template.layout.free_names.items():
            meaning = self.meaning(binding)
            if isinstance(meaning, UnitName) and meaning not in replacements:
                meaning = meaning.unit
            if meaning is not None and meaning in replacements:
                changes[node] = nodes.Embedded(node.span, replacements[meaning], "")
        if not changes:
            return self
        definition = rewrite(self.template.definition, changes.get)
        assert isinstance(definition, nodes.Procedure)
        return Procedure(self.template.recompile(definition), self.environment)
