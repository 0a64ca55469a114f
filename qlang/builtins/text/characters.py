"""StringTools: classes of characters, and commands that go through a string character by character."""

from __future__ import annotations

import math
import string
import time
from collections import Counter
from collections.abc import Callable
from decimal import Decimal

from qlang.builtins.text.basics import span_of, text_of
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Word
from qlang.runtime.state.randomness import RandomState
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.values import Float, Value

QUATERNIONS = "carries"
_ALPHANUMERIC = string.ascii_letters + string.digits
_ASCII = "".join(map(chr, range(128)))
# By short name: the name in Is... and Has..., and the members.
_CLASSES = {
    "alpha": ("Alpha", string.ascii_letters),
    "alnum": ("AlphaNumeric", _ALPHANUMERIC),
    "ascii": ("ASCII", _ASCII),
    "binary": ("BinaryDigit", "01"),
    "cntrl": ("ControlCharacter", _ASCII[:32] + _ASCII[127]),
    "digit": ("Digit", string.digits),
    "graph": ("Graphic", _ASCII[33:127]),
    "ident": ("Identifier", _ALPHANUMERIC + "_"),
    "ident1": ("Identifier1", string.ascii_letters + "_"),
    "lower": ("Lower", string.ascii_lowercase),
    "octal": ("OctalDigit", string.octdigits),
    "print": ("Printable", _ASCII[32:127]),
    "punct": ("Punctuation", string.punctuation),
    "space": ("Space", string.whitespace),
    "upper": ("Upper", string.ascii_uppercase),
    "vowel": ("Vowel", "aeiouAEIOU"),
    "xdigit": ("HexDigit", string.hexdigits),
}
CHARACTER_CLASSES = {name: members for name, (_, members) in _CLASSES.items()} | {"blank": " \t", "dna": "ACGT"}


def _define_tests(name: str, title: str, characters: str) -> None:
    members = frozenset(characters)

    def all_belong(s: Word) -> bool:
        return members.issuperset(s)

    def some_belong(s: Word) -> bool:
        return not members.isdisjoint(s)

    sample = f'"\\{ord(characters[-1]):03o}"' if name in ("ascii", "cntrl", "space") else f'"{characters[-1]}"'
    for prefix, test, amount in (("Is", all_belong, "every"), ("Has", some_belong, "some")):
        test.__doc__ = f"Whether {amount} character of s is in the ASCII class {name}."
        call = f"StringTools:-{prefix}{title}"
        builtin(f"{call}(s)", {f'{call}({sample}), {call}("§")': "true, false"})(test)


for _name, (_title, _characters) in _CLASSES.items():
    _define_tests(_name, _title, _characters)


def _alphabet(value: Value) -> str:
    """A string stands for its characters, and a name for a class."""
    return value if type(value) is str else CHARACTER_CLASSES[choice("the class", value, list(CHARACTER_CLASSES))]


@builtin("StringTools:-Char(n)", {"StringTools:-Char(97)": '"a"'})
def character(n: Natural) -> str:
    """The character with this code."""
    if n > 0x10FFFF or 0xD800 <= n <= 0xDFFF:
        raise QlangError("no character has the code %1", n)
    return chr(n) if n else ""


@builtin("StringTools:-Ord(c)", {'StringTools:-Ord("A")': "65"})
def code_of(c: Word) -> int:
    """The code of the first character."""
    return ord(c[0]) if c else 0


def _recased(s: str, place: Range | None, change: Callable[[str], str]) -> str:
    part = slice(0, len(s)) if place is None else span_of(s, place)
    return s[: part.start] + change(s[part]) + s[max(part.start, part.stop) :]


@builtin("StringTools:-UpperCase(s, a .. b)", {'StringTools:-UpperCase("abc", 2 .. 3)': '"aBC"'})
def upper_case(s: Word, place: Range | None = None) -> str:
    """s, or a range of it, in capitals."""
    return _recased(s, place, str.upper)


@builtin("StringTools:-LowerCase(s, a .. b)", {'StringTools:-LowerCase("ABc")': '"abc"'})
def lower_case(s: Word, place: Range | None = None) -> str:
    """s, or a range of it, in small letters."""
    return _recased(s, place, str.lower)


@builtin("StringTools:-OtherCase(s, a .. b)", {'StringTools:-OtherCase("aB")': '"Ab"'})
def other_case(s: Word, place: Range | None = None) -> str:
    """s with capitals and small letters exchanged."""
    return _recased(s, place, str.swapcase)


@builtin("StringTools:-Capitalize(s)", {'StringTools:-Capitalize("two words")': '"Two Words"'})
def capitalize(s: Word) -> str:
    """s with a capital at the start of each word."""
    return "".join(c if before.isalnum() or before == "'" else c.upper() for before, c in zip(" " + s, s, strict=False))


def _predicate(session: Session, test: Value) -> Callable[[str], bool]:
    return test.__contains__ if type(test) is str else lambda c: session.is_true(session.call(test, c))


@builtin("StringTools:-SelectRemove(test, s)", {'StringTools:-SelectRemove("an", "bandana")': '"anana", "bd"'})
def select_remove(session: Session, test: Value, s: Word) -> tuple[str, str]:
    """The characters that pass the test, and the others. The test is a procedure, or a string of characters."""
    passes, kept, dropped = _predicate(session, test), list[str](), list[str]()
    for c in s:
        (kept if passes(c) else dropped).append(c)
    return "".join(kept), "".join(dropped)


@builtin("StringTools:-Select(test, s)", {'StringTools:-Select(StringTools:-IsDigit, "a1b2")': '"12"'})
def select(session: Session, test: Value, s: Word) -> str:
    """The characters that pass the test, which is a procedure or a string of characters."""
    return select_remove(session, test, s)[0]


@builtin("StringTools:-Remove(test, s)", {'StringTools:-Remove("[,]", "[1,2]")': '"12"'})
def remove(session: Session, test: Value, s: Word) -> str:
    """The characters that fail the test, which is a procedure or a string of characters."""
    return select_remove(session, test, s)[1]


@builtin("StringTools:-Map(f, s)", {'StringTools:-Map(c -> cat(c, c), "ab")': '"aabb"'})
def map_characters(session: Session, f: Value, s: Word) -> str:
    """What f makes of each character, joined."""
    return "".join([text_of(session.call(f, c)) for c in s])


@builtin("StringTools:-AndMap(test, s)", {'StringTools:-AndMap(StringTools:-IsDigit, "1a")': "false"})
def and_map(session: Session, test: Value, s: Word) -> bool:
    """Whether every character passes the test."""
    return all(map(_predicate(session, test), s))


@builtin("StringTools:-OrMap(test, s)", {'StringTools:-OrMap(StringTools:-IsDigit, "1a")': "true"})
def or_map(session: Session, test: Value, s: Word) -> bool:
    """Whether some character passes the test."""
    return any(map(_predicate(session, test), s))


@builtin("StringTools:-Has(s, characters)", {'StringTools:-Has("abc", "xc")': "true"})
def has(s: Word, characters: Word) -> bool:
    """Whether s has any of the characters."""
    return not set(characters).isdisjoint(s)


@builtin("StringTools:-FirstFromLeft(c, s)", {'StringTools:-FirstFromLeft("a", "banana")': "2"})
def first_from_left(session: Session, test: Value, s: Word) -> int:
    """The position of the first character that is c, or passes the test c; 0 if there is none."""
    passes = _predicate(session, test)
    return next((position for position, c in enumerate(s, start=1) if passes(c)), 0)


@builtin("StringTools:-FirstFromRight(c, s)", {'StringTools:-FirstFromRight("n", "banana")': "5"})
def first_from_right(session: Session, test: Value, s: Word) -> int:
    """The position of the last character that is c, or passes the test c; 0 if there is none."""
    return (from_end := first_from_left(session, test, s[::-1])) and len(s) + 1 - from_end


@builtin("StringTools:-CharacterMap(old, new, s)", {'StringTools:-CharacterMap("ab", "ba", "abc")': '"bac"'})
def character_map(old: Word, new: Word, s: Word) -> str:
    """s with each character of `old` replaced by the one at the same place in `new`."""
    if len(old) != len(new):
        raise QlangError("the first two strings must have the same length")
    return s.translate(str.maketrans(old, new))


@builtin(
    "StringTools:-CharacterFrequencies(s, class)", {'StringTools:-CharacterFrequencies("bab")': '"a" = 1, "b" = 2'}
)
def frequencies(s: Word, only: Value = None) -> Value:
    """An equation character = count for each character, or for those of a class or a string."""
    wanted = s if only is None else _alphabet(only)
    return tuple(Equation(c, count) for c, count in sorted(Counter(s).items()) if c in wanted)


@builtin("StringTools:-CountCharacterOccurrences(s, c)", {'StringTools:-CountCharacterOccurrences("bab", "b")': "2"})
def occurrences(s: Word, c: Word) -> int:
    """How often the character occurs."""
    if len(c) != 1:
        raise QlangError("expected one character, but received %1", c)
    return s.count(c)


@builtin("StringTools:-Entropy(s)", {'StringTools:-Entropy("aabc")': "1.5"})
def entropy(s: Word) -> Float:
    """Shannon's entropy, in bits for each character."""
    bits = math.fsum(count / len(s) * math.log2(len(s) / count) for count in Counter(s).values())
    return Float(Decimal(f"{bits:.15g}"))


class _StringRandomState(RandomState):
    """As in Maple, random strings leave the numbers of `rand` alone."""


@builtin("StringTools:-Random(n, alphabet)", {"StringTools:-IsDigit(StringTools:-Random(5, digit))": "true"})
def random_string(session: Session, n: Natural, alphabet: Value = None) -> str:
    """n random characters from a string, or from a class such as lower, alpha or digit."""
    check_size("entries", n)
    if not (characters := "".join(map(chr, range(1, 256))) if alphabet is None else _alphabet(alphabet)):
        raise QlangError("the alphabet is empty")
    state = session.state(_StringRandomState)
    return "".join([characters[state.below(len(characters))] for _ in range(n)])


@builtin("StringTools:-Randomize(seed)", {"[StringTools:-Randomize(1)]": "[]"})
def randomize(session: Session, seed: Natural | None = None) -> None:
    """Seeds Random, from the clock if no seed is given. The numbers of `rand` are not affected."""
    session.state(_StringRandomState).seed(time.time_ns() // 1000 if seed is None else seed)
