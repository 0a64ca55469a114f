"""Tables."""

from __future__ import annotations

from qlang.runtime import indexing
from qlang.runtime.iteration import indexed_members, unwrap
from qlang.runtime.modules import Module
from qlang.runtime.objects.copying import copy_module
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.terms.containers import INDEXING_FUNCTIONS, RTable, Table
from qlang.terms.nonalgebraic import Collection, Equation, List
from qlang.terms.ordering import sort_key
from qlang.terms.values import Symbol, Value, items_of, sequence

QUATERNIONS = "carries"


@builtin("table(indexing, [index = entry, ...])", {"t := table([a = 1]): t[b, 2] := 5: t[a] + t[b, 2]": "6"})
def table(session: Session, *arguments: Value) -> Value:
    """A table, which grows as entries are assigned. A list without equations is numbered from 1.

    The optional indexing is symmetric, antisymmetric, sparse, diagonal or identity.
    """
    result = Table()
    for argument in arguments:
        if isinstance(argument, Symbol) and not isinstance(unwrap(session, argument), Table):
            result.indexing = choice("the indexing function", argument, INDEXING_FUNCTIONS)
    for argument in arguments:
        source = unwrap(session, argument)
        if isinstance(source, Collection) and all(type(item) is Equation for item in source.items):
            pairs = [(item.left, item.right) for item in source.items]
        elif isinstance(source, Collection | Table | RTable):
            pairs = list(indexed_members(session, source))
        elif isinstance(source, Symbol):
            continue
        else:
            raise QlangError("invalid input: expected a list of entries, but received %1", argument)
        for key, entry in pairs:
            indexing.set_table_entry(result, items_of(key), entry)
    return result


def _define_listing(name: str, side: int, examples: dict[str, str]) -> None:
    def listing(
        session: Session,
        container: Table | RTable | Collection,
        *,
        nolist: bool = False,
        pairs: bool = False,
        indexorder: bool = False,
    ) -> Value:
        found = list(indexed_members(session, container))
        if indexorder or all(type(key) is int for key, _ in found):
            found.sort(key=lambda item: sort_key(item[0]))
        if pairs:
            return tuple(Equation(*item) for item in found)
        return sequence([item[side] if nolist else List(items_of(item[side])) for item in found])

    listing.__doc__ = f"The {name}, each in a list unless nolist is given. With pairs, equations index = entry."
    builtin(f"{name}(T, nolist, pairs, indexorder)", examples)(listing)


_define_listing("indices", 0, {"indices(table([a = 1, b = 2]))": "[a], [b]"})
_define_listing("entries", 1, {"entries(table([a = 1, b = 2]), nolist)": "1, 2"})


@builtin("copy(T, deep)", {"A := <1, 2>: B := copy(A): B[1] := 7: A": "Vector([1, 2])"})
def copy(session: Session, value: Value, *, deep: bool = False) -> Value:
    """A new table, rtable, record or object with the same entries. Assignment alone shares the old one."""
    original = unwrap(session, value)
    if isinstance(original, Module):
        return session.call_named("Object", original) if original.is_object else copy_module(original)
    if not isinstance(original, Table | RTable):
        return value
    result = original.copy()
    if deep and isinstance(result, Table):
        result.entries = {key: copy(session, entry, deep=True) for key, entry in result.entries.items()}
    elif deep and isinstance(result, RTable):
        result.data = [copy(session, entry, deep=True) for entry in result.data]
    return result
