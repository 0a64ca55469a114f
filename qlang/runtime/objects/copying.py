"""Copying objects and records, and inheriting from a prototype."""

from __future__ import annotations

import copy

from qlang.runtime.modules import Module, standalone_name
from qlang.runtime.objects.constructions import construct_empty, construction_of, fill
from qlang.runtime.procedures import Procedure
from qlang.runtime.scopes import LOCAL_NAMES, OWNER, local_name
from qlang.terms.values import LocalName


def copy_module(original: Module) -> Module:
    """Static members are shared. Procedures among the others see the copy's members."""
    if (construction := construction_of(original)) is not None:
        made: Module = construct_empty(original.session, construction.maker, construction.arguments)
        fill(made, construction.held())
        return made
    session, result = original.session, copy.copy(original)
    result.label = None
    result.ancestors = (
        (original, *original.ancestors) if original.label or not original.ancestors else original.ancestors
    )
    if original.frame is None:
        result.members = {
            name: standalone_name(name, session.lookup(member)) for name, member in original.members.items()
        }
        return result
    frame = result.frame = original.frame.copy()
    frame[OWNER], frame[LOCAL_NAMES] = result, None
    result.members = original.members | {
        slot.name: local_name(frame, slot) for slot in original.frame[LOCAL_NAMES] or ()
    }
    for name, member in result.members.items():
        if isinstance(member, LocalName) and name not in result.static:
            value = frame[member.slot]
            if isinstance(value, Procedure) and value.environment is original.frame:
                frame[member.slot] = Procedure(value.template, frame)
    return result


def inherit(child: Module, parent: Module) -> None:
    """Makes `parent` the prototype of `child`, and assigns the values of its members to those of `child`."""
    child.ancestors = (parent, *parent.ancestors)
    for name, member in parent.members.items():
        if (value := parent.session.lookup(member)) is not None:
            child.session.assign(child.members[name], value)
