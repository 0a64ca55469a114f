"""StringTools: cutting, joining and rearranging."""

from __future__ import annotations

import re
import string

from qlang.builtins.text.basics import span_of, substring, text_of
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Natural, Positive, Word
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import List, Range
from qlang.terms.values import Value

QUATERNIONS = "carries"
_WORD = re.compile(r"(?:[^\W_]|')+")


@builtin("StringTools:-Length(s)", {'StringTools:-Length("abc")': "3"})
def length(s: Word) -> int:
    """The number of characters."""
    return len(s)


@builtin("StringTools:-Explode(s)", {'StringTools:-Explode("ab")': '["a", "b"]'})
def explode(s: Word) -> List:
    """The list of the characters."""
    return List(s)


@builtin("StringTools:-Implode(L)", {'StringTools:-Implode(["a", "b"])': '"ab"'})
def implode(parts: List) -> str:
    """The characters as one string."""
    return join(parts, "")


@builtin("StringTools:-Join(L, separator)", {'StringTools:-Join(["a", "b"])': '"a b"'})
def join(parts: List | RTable, separator: Word = " ") -> str:
    """The strings as one, with a space or the separator between them."""
    return separator.join(map(text_of, parts.items if isinstance(parts, List) else parts.data))


@builtin("StringTools:-Split(s, separators)", {'StringTools:-Split("a,b;;c", ",;")': '["a", "b", "", "c"]'})
def split(s: Word, separators: Word = string.whitespace) -> List:
    """The pieces between any of the separating characters, which are white space unless given."""
    return List(re.split(f"[{re.escape(separators)}]", s) if separators else [s])


@builtin("StringTools:-StringSplit(s, separator)", {'StringTools:-StringSplit("a, b,c", ", ")': '["a", "b,c"]'})
def string_split(s: Word, separator: Word) -> List:
    """The pieces between the occurrences of a whole string."""
    return List(s.split(separator) if separator else s)


@builtin("StringTools:-LengthSplit(s, n)", {'StringTools:-LengthSplit("abcde", 2)': '"ab", "cd", "e"'})
def length_split(s: Word, n: Positive) -> Value:
    """The sequence of pieces of n characters."""
    return tuple(s[start : start + n] for start in range(0, len(s), n))


@builtin("StringTools:-Words(s)", {'StringTools:-Words("It\'s one, two.")': '["It\'s", "one", "two"]'})
def words(s: Word) -> List:
    """The runs of letters, digits and apostrophes."""
    return List(_WORD.findall(s))


@builtin("StringTools:-WordCount(s)", {'StringTools:-WordCount("one, two")': "2"})
def word_count(s: Word) -> int:
    """The number of Words."""
    return len(_WORD.findall(s))


@builtin("StringTools:-SubString(s, a .. b)", {'StringTools:-SubString("abcd", 2 .. 3)': '"bc"'})
def part_of(s: Word, place: int | Range) -> Value:
    """Part of a string."""
    return substring(s, place)


def _prefix_length(s: str, end: int | str) -> int:
    return end if isinstance(end, int) else next((n for n, c in enumerate(s) if c in end), len(s))


@builtin("StringTools:-Take(s, n)", {'StringTools:-Take("abc", 2), StringTools:-Take("a#b", ";#")': '"ab", "a"'})
def take(s: Word, end: Natural | str) -> str:
    """The first n characters, or those before any character of the string n."""
    return s[: _prefix_length(s, end)]


@builtin("StringTools:-Drop(s, n)", {'StringTools:-Drop("abc", 2)': '"c"'})
def drop(s: Word, end: Natural | str) -> str:
    """What Take leaves."""
    return s[_prefix_length(s, end) :]


@builtin("StringTools:-Chop(s)", {'StringTools:-Chop("abc")': '"ab"'})
def chop(s: Word) -> str:
    """s without its last character."""
    return s[:-1]


@builtin("StringTools:-Chomp(s)", {'StringTools:-Chomp("a\\n")': '"a"'})
def chomp(s: Word) -> str:
    """s without the line break at its end."""
    return s[:-2] if s.endswith("\r\n") else s[:-1] if s.endswith(("\r", "\n")) else s


@builtin("StringTools:-Insert(s, position, t)", {'StringTools:-Insert("ad", 1, "bc")': '"abcd"'})
def insert(s: Word, position: Natural, t: Word) -> str:
    """s with t after the position."""
    if position > len(s):
        raise QlangError("the position %1 is beyond the end of the string", position)
    return s[:position] + t + s[position:]


@builtin("StringTools:-Delete(s, a .. b)", {'StringTools:-Delete("abcd", 2 .. 3)': '"ad"'})
def delete(s: Word, place: Range) -> str:
    """s without a range of its characters."""
    part = span_of(s, place)
    return s[: part.start] + s[max(part.start, part.stop) :]


@builtin("StringTools:-Trim(s)", {'StringTools:-Trim(" a b ")': '"a b"'})
def trim(s: Word) -> str:
    """s without the white space at its ends."""
    return s.strip(string.whitespace)


@builtin("StringTools:-TrimLeft(s)", {'StringTools:-TrimLeft(" a ")': '"a "'})
def trim_left(s: Word) -> str:
    """s without the white space at its start."""
    return s.lstrip(string.whitespace)


@builtin("StringTools:-TrimRight(s)", {'StringTools:-TrimRight(" a ")': '" a"'})
def trim_right(s: Word) -> str:
    """s without the white space at its end."""
    return s.rstrip(string.whitespace)


@builtin("StringTools:-Squeeze(s)", {'StringTools:-Squeeze("a   b")': '"a b"'})
def squeeze(s: Word) -> str:
    """s with one space for each run of white space."""
    return re.sub(r"(?a)\s+", " ", s)


@builtin("StringTools:-DeleteSpace(s)", {'StringTools:-DeleteSpace(" a b")': '"ab"'})
def delete_space(s: Word) -> str:
    """s without any white space."""
    return re.sub(r"(?a)\s+", "", s)


@builtin("StringTools:-Repeat(s, n)", {'StringTools:-Repeat("ab", 2)': '"abab"'}, also="StringTools:-Fill")
def repeat(s: Word, n: Natural) -> str:
    """n copies of s."""
    check_size("characters", len(s) * n)
    return s and s * n


@builtin("StringTools:-PadLeft(s, width)", {'StringTools:-PadLeft("a", 3)': '"  a"'})
def pad_left(s: Word, width: Natural) -> str:
    """s after enough spaces to fill the width."""
    return repeat(" ", max(width - len(s), 0)) + s


@builtin("StringTools:-PadRight(s, width)", {'StringTools:-PadRight("a", 3)': '"a  "'})
def pad_right(s: Word, width: Natural) -> str:
    """s before enough spaces to fill the width."""
    return s + repeat(" ", max(width - len(s), 0))


@builtin("StringTools:-Center(s, width)", {'StringTools:-Center("a", 3)': '" a "'}, also="StringTools:-Centre")
def center(s: Word, width: Natural) -> str:
    """s between enough spaces to fill the width."""
    return pad_right(pad_left(s, (width + len(s)) // 2), width)


@builtin("StringTools:-Reverse(s)", {'StringTools:-Reverse("abc")': '"cba"'})
def reverse(s: Word) -> str:
    """s backwards."""
    return s[::-1]


@builtin("StringTools:-Rotate(s, n)", {'StringTools:-Rotate("qlang", 2)': '"ngqla"'})
def rotate(s: Word, n: int) -> str:
    """s turned n places to the right."""
    cut = -n % max(len(s), 1)
    return s[cut:] + s[:cut]


@builtin("StringTools:-Exchange(s, m, n)", {'StringTools:-Exchange("abc", 1, 3)': '"cba"'})
def exchange(s: Word, m: Positive, n: Positive) -> str:
    """s with the characters at two positions swapped."""
    if max(m, n) > len(s):
        raise QlangError("the position %1 is beyond the end of the string", max(m, n))
    characters = list(s)
    characters[m - 1], characters[n - 1] = s[n - 1], s[m - 1]
    return "".join(characters)


@builtin("StringTools:-Sort(s)", {'StringTools:-Sort("banana")': '"aaabnn"'})
def sort(s: Word) -> str:
    """The characters in the order of their codes."""
    return "".join(sorted(s))


@builtin("StringTools:-Unique(s)", {'StringTools:-Unique("banana")': '"ban"'})
def unique(s: Word) -> str:
    """The first occurrence of each character."""
    return "".join(dict.fromkeys(s))


@builtin("StringTools:-Fence(s, left, right)", {'StringTools:-Fence("a", "{", "}")': '"{a}"'})
def fence(s: Word, left: Word, right: Word) -> str:
    """s between two others."""
    return left + s + right
