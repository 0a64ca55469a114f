"""StringTools: searching, replacing and regular expressions."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase

from qlang.builtins.text.basics import text_of
from qlang.builtins.text.characters import CHARACTER_CLASSES
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import Collection, Equation, List, Set
from qlang.terms.values import Name, Value

QUATERNIONS = "carries"
_POSIX_TOKEN = re.compile(r"\\.|\[\[:[<>]:\]\]|\[(\^?)(\]?(?:\[:\w+:\]|[^\]])*)\]|\$", re.DOTALL)
_BRACKET_TOKEN = re.compile(r"\[:(\w+):\]|[\\\[\]&~|]")
_ANCHORS = {"$": r"\Z", "[[:<:]]": r"\b(?=\w)", "[[:>:]]": r"\b(?<=\w)"}


def _positions(pattern: str, s: str) -> Iterator[int]:
    position = 0
    while position := s.find(pattern, position) + 1:
        yield position


@builtin("StringTools:-Search(pattern, s)", {'StringTools:-Search("an", "banana")': "2"})
def search(pattern: Word, s: Word | List) -> Value:
    """The position of the pattern in s, or 0. For a list of strings, the list of positions."""
    return s.find(pattern) + 1 if isinstance(s, str) else List(text_of(item).find(pattern) + 1 for item in s.items)


@builtin("StringTools:-SearchAll(pattern, s)", {'StringTools:-SearchAll("ana", "banana")': "2, 4"})
def search_all(pattern: Word | List, s: Word) -> Value:
    """The sequence of all positions of the pattern. For a list of patterns, the pairs [position, which]."""
    if isinstance(pattern, str):
        return tuple(_positions(pattern, s))
    found = [(at, n) for n, item in enumerate(pattern.items, start=1) for at in _positions(text_of(item), s)]
    return tuple(map(List, sorted(found)))


@builtin("StringTools:-Substitute(s, old, new)", {'StringTools:-Substitute("banana", "an", "-")': '"b-ana"'})
def substitute(s: Word, old: Word, new: Word) -> str:
    """s with the first occurrence of `old` replaced."""
    return s.replace(old, new, 1) if old else s


@builtin("StringTools:-SubstituteAll(s, old, new)", {'StringTools:-SubstituteAll("banana", "an", "-")': '"b--a"'})
def substitute_all(s: Word, old: Word, new: Word) -> str:
    """s with every occurrence of `old` replaced."""
    return s.replace(old, new) if old else s


def _sides(rule: Value) -> tuple[str, str]:
    if type(rule) is not Equation:
        raise QlangError("expected an equation between strings, but received %1", rule)
    return text_of(rule.left), text_of(rule.right)


@builtin("StringTools:-Subs(old = new, s)", {'StringTools:-Subs({"a" = "b", "b" = "a"}, "abc")': '"bac"'})
def subs(rules: Equation | Collection, s: Word) -> str:
    """s after replacements: those of a list one after another, those of a set at once and the longest first."""
    pairs = [(old, new) for old, new in map(_sides, listed(rules)) if old]
    if type(rules) is Set and (table := dict(pairs)):
        return re.sub("|".join(map(re.escape, sorted(table, key=len, reverse=True))), lambda m: table[m[0]], s)
    for old, new in pairs:
        s = s.replace(old, new)
    return s


@builtin("StringTools:-WildcardMatch(pattern, s)", {'StringTools:-WildcardMatch("*.?", "tour.q")': "true"})
def wildcard_match(pattern: Word, s: Word) -> bool:
    """Whether all of s fits a pattern with *, ? and [...]."""
    return fnmatchcase(s, pattern)


def _compiled(pattern: str) -> re.Pattern[str]:
    """A POSIX extended expression, in which a backslash between brackets is an ordinary character."""

    def in_brackets(match: re.Match[str]) -> str:
        if match[1] and match[1] not in CHARACTER_CLASSES:
            raise QlangError("there is no class of characters %1", match[0])
        return re.escape(CHARACTER_CLASSES[match[1]] if match[1] else match[0])

    def translated(match: re.Match[str]) -> str:
        if match[2] is None:
            return _ANCHORS.get(match[0], match[0])
        return f"[{match[1]}{_BRACKET_TOKEN.sub(in_brackets, match[2])}]"

    try:
        return re.compile(_POSIX_TOKEN.sub(translated, pattern), re.DOTALL)
    except (re.error, OverflowError) as error:
        raise QlangError("cannot compile the regular expression %1: %2", pattern, str(error)) from None


def _group(match: re.Match[str], number: int) -> str:
    return (match[number] or "") if number <= match.re.groups else ""


def _filled(template: str, match: re.Match[str]) -> str:
    def part(mark: re.Match[str]) -> str:
        return match[0] if mark[0] == "&" else _group(match, int(mark[1])) if mark[1].isdecimal() else mark[1]

    return re.sub(r"&|\\([0-9&\\])", part, template)


@builtin(
    "StringTools:-RegMatch(pattern, s, 'all', 'first', ...)",
    {"StringTools:-RegMatch(\"([[:digit:]]+)x\", \"a12x\", 'whole', 'n'), n": 'true, "12"'},
)
def regular_match(session: Session, pattern: Word, s: Word, *names: Name) -> bool:
    """Whether a POSIX regular expression occurs in s. The names receive the match and its groups.

    Where several alternatives of a|b fit, the first is taken; Maple takes the longest.
    """
    if (match := _compiled(pattern).search(s)) is None:
        return False
    for number, name in enumerate(names):
        session.assign(name, _group(match, number))
    return True


@builtin("StringTools:-RegSub(pattern, s, template)", {'StringTools:-RegSub("(a)(b)", "cab", "&:\\\\2")': '"ab:b"'})
def regular_extract(pattern: Word, s: Word, template: Word) -> str:
    r"""The template, with the match for & and its groups for \1 to \9; s itself if nothing matches."""
    return s if (match := _compiled(pattern).search(s)) is None else _filled(template, match)


@builtin("StringTools:-RegSubs(pattern = template, s)", {'StringTools:-RegSubs("a(.)" = "\\\\1", "abac")': '"bc"'})
def regular_replace(rule: Equation, s: Word) -> str:
    """s with every match replaced by the template, as in RegSub."""
    pattern, template = _sides(rule)
    return _compiled(pattern).sub(lambda match: _filled(template, match), s)


@builtin("StringTools:-RegSplit(pattern, s)", {'StringTools:-RegSplit("(, *)", "a,  b,c")': '["a", "b", "c"]'})
def regular_split(pattern: Word, s: Word) -> List:
    """The pieces between the matches."""
    cuts = [0, *[end for match in _compiled(pattern).finditer(s) if match[0] for end in match.span()], len(s)]
    return List(s[start:end] for start, end in zip(cuts[::2], cuts[1::2], strict=True))
