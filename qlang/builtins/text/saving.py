"""The `save` statement."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.storage.files import file_name, replace_file
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Symbol, Value

QUATERNIONS = "carries"


@builtin('save name, ..., "file"', {'q := 1 + j: save q, "q.txt": q := 0: read "q.txt": q': "1 + j"})
def save(session: Session, *arguments: Value) -> None:
    """Writes the values of the names to a file, from which `read` assigns them again.

    The file is text, whatever its extension. Modules, objects such as a DEQueue, procedures and numerical solutions
    keep their present state, and names that are saved together still share what they shared. Assumptions on the names
    in the values are saved too. If anything fails, the old file stays as it was.
    """
    from qlang.storage.saved_text import file_text

    if len(arguments) < 2:
        raise QlangError("save needs at least one name, and then a file")
    *names, file = arguments
    for name in names:
        if not isinstance(name, Symbol):
            raise QlangError("save can only save names, but received %1", name)
    text = file_text(session, names)
    try:
        data = text.encode()
    except UnicodeEncodeError:
        raise QlangError("cannot save a name whose bytes are not UTF-8") from None
    replace_file(session, file_name(file), data)


@builtin(
    "RestoreValues(assignments, parts)",
    {'RestoreValues([["a", [`#part 1`]], ["b", [`#part 1`]]], [["rtable", <1, 2>]]): a[1] := 5: b[1]': "5"},
    protected=False,
)
def restore_values(session: Session, assignments: List, parts: List) -> None:
    """Assigns values that are built from numbered parts, such as modules and procedures. Saved files use it."""
    from qlang.storage.restored_parts import restore_names

    restore_names(session, assignments.items, parts.items)


@builtin(
    "RestoredValue(items, parts)",
    {'T := RestoredValue([`#part 1`], [["table", table(), [[1], [`#part 1`]], [[2], [5]]]]): T[1][1][2]': "5"},
    protected=False,
)
def value_of_parts(session: Session, items: List, parts: List) -> Value:
    """The items, built from numbered parts. lprint writes a call of it where Maple's notation would lose something."""
    from qlang.storage.restored_parts import restored_value

    return restored_value(session, items, parts.items)
