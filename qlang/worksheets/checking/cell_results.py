"""Comparing a cell's results, up to the names that Maple generates, the order of solutions and display settings."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice, permutations
from typing import NamedTuple

from qlang.runtime.maple_names import maple_names
from qlang.runtime.signatures import word_of
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.nonalgebraic import List
from qlang.terms.traversal import subterms
from qlang.terms.values import Indexed, Symbol, Value, names_of, symbol
from qlang.worksheets.checking.equality import Comparer, Verdict, best, worst

# A name may only take the place of one in its own family: _Z1 is any integer, but _B1 is 0 or 1.
_FAMILIES = {"C": r"_C\d+|c__\d+", "t": r"_t\d*", "Z": r"_Z\d+", "B": r"_B\d+", "N": r"_N\d+", "NN": r"_NN\d+"}
_MOST_RENAMINGS = 120
UNORDERED_COMMANDS = frozenset(
    {"solve", "isolve", "dsolve", "allvalues", "eigenvals", "eigenvalues", "eigenvects", "eigenvectors"}
)


class Shown(NamedTuple):
    """A computed result, with the command of the statement that gave it."""

    value: Value
    command: str


def compare_results(
    comparer: Comparer, stored: Sequence[Value], shown: Sequence[Shown], code: str, aliases: Mapping[Value, Value]
) -> Verdict:
    """The best verdict under any renaming of generated names, such as _C1. `code` is the cell's input."""
    if len(stored) != len(shown):
        return Verdict.DIFFERENT
    sides = [stored, [result.value for result in shown]]
    if aliases:
        sides = [[substitute(value, aliases) for value in side] for side in sides]
    expected, computed = (_without_tildes(side) for side in sides)

    def attempt(renaming: Mapping[Value, Value]) -> Verdict:
        renamed = [substitute(value, renaming) for value in computed] if renaming else computed
        verdicts = (_result(comparer, a, b, s.command) for a, b, s in zip(expected, renamed, shown, strict=True))
        return max(worst(verdicts), Verdict.OTHER_FORM if renaming else Verdict.SAME)

    return best(map(attempt, chain([{}], islice(_renamings(expected, computed, code), _MOST_RENAMINGS))))


def _result(comparer: Comparer, stored: Value, computed: Value, command: str) -> Verdict:
    verdict = comparer.compare(stored, computed)
    if command == "with" and not verdict.matches and type(stored) is List and type(computed) is List:
        return max(comparer.compare(_without_missing(stored, computed), computed), Verdict.OTHER_FORM)
    if verdict.matches or command.strip("[]") not in UNORDERED_COMMANDS or type(stored) is not type(computed):
        return verdict
    if type(stored) is List and command.startswith("["):
        stored, computed = stored.items, computed.items
    return max(comparer.in_any_order(stored, computed), Verdict.OTHER_FORM) if type(stored) is tuple else verdict


def _without_missing(stored: List, computed: List) -> List:
    """Maple's list of a package's members, less those that `with` binds but does not list since qlang lacks them."""
    listed = {word_of(name) for name in computed.items}
    extra = {word_of(name) for name in stored.items} - listed
    known = maple_names()
    for package, members in known.items():
        inner = {other.removeprefix(f"{package}:-") for other in known if other.startswith(f"{package}:-")}
        if package and extra <= members | inner:
            return List(name for name in stored.items if word_of(name) in listed)
    return stored


def _without_tildes(values: Sequence[Value]) -> Sequence[Value]:
    """Whether Maple marks a name that has assumptions is a setting of the display."""
    names = names_of(tuple(values))
    plain: dict[Value, Value] = {name: symbol(name.name[:-1]) for name in names if name.name.endswith("~")}
    plain = {name: bare for name, bare in plain.items() if bare not in names}
    return [substitute(value, plain) for value in values] if plain else values


def _generated(values: Sequence[Value], code: str) -> dict[str, list[Value]]:
    """The generated names in the values, by family. One that the cell's own code spells out is not generated."""
    written = set(re.findall(r"\w+", code))
    found: dict[str, list[Value]] = defaultdict(list)
    for part in dict.fromkeys(subterms(tuple(values))):
        name = part.base if type(part) is Indexed else part
        if isinstance(name, Symbol) and name.name not in written:
            for family, pattern in _FAMILIES.items():
                if re.fullmatch(pattern, name.name):
                    found[family].append(part)
    return found


def _renamings(stored: Sequence[Value], computed: Sequence[Value], code: str) -> Iterator[dict[Value, Value]]:
    """The one-to-one renamings of the computed side."""
    wanted, present = _generated(stored, code), _generated(computed, code)

    def extended(families: Sequence[str]) -> Iterator[dict[Value, Value]]:
        if not families:
            yield {}
            return
        for order in permutations(wanted[families[0]]):
            for rest in extended(families[1:]):
                yield dict(zip(present[families[0]], order, strict=True)) | rest

    if present and all(len(wanted[family]) == len(names) for family, names in present.items()):
        yield from extended(list(present))
