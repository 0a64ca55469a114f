"""StringTools: tests of whole strings, and how alike two of them are."""

from __future__ import annotations

from qlang.builtins.text.basics import text_of
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Word
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.nonalgebraic import Collection
from qlang.terms.values import Value


@builtin("StringTools:-CompareCI(a, b)", {'StringTools:-CompareCI("a", "B")': "true"})
def compare_any_case(a: Word, b: Word) -> bool:
    """lexorder without regard to case."""
    return a.lower() <= b.lower()


@builtin("StringTools:-IsPrefix(start, s)", {'StringTools:-IsPrefix("ab", "abc")': "true"})
def is_prefix(start: Word, s: Word) -> bool:
    """Whether s starts this way."""
    return s.startswith(start)


@builtin("StringTools:-IsSuffix(end, s)", {'StringTools:-IsSuffix("ab", "abc")': "false"})
def is_suffix(end: Word, s: Word) -> bool:
    """Whether s ends this way."""
    return s.endswith(end)


@builtin("StringTools:-IsSubSequence(part, s)", {'StringTools:-IsSubSequence("ac", "abc")': "true"})
def is_subsequence(part: Word, s: Word) -> bool:
    """Whether s has these characters in this order, with any others between them."""
    rest = iter(s)
    return all(c in rest for c in part)


@builtin("StringTools:-IsPalindrome(s)", {'StringTools:-IsPalindrome("level")': "true"})
def is_palindrome(s: Word) -> bool:
    """Whether s is the same backwards."""
    return s == s[::-1]


@builtin("StringTools:-IsAnagram(a, b)", {'StringTools:-IsAnagram("ring", "grin")': "true"})
def is_anagram(a: Word, b: Word) -> bool:
    """Whether the strings have the same characters, equally often."""
    return sorted(a) == sorted(b)


@builtin("StringTools:-Anagrams(s, words)", {'StringTools:-Anagrams("tea", ["eat", "toe", "ate"])': '"eat", "ate"'})
def anagrams(s: Word, words: Collection) -> Value:
    """The sequence of the words that have the characters of s."""
    letters = sorted(s)
    return tuple(word for word in words.items if sorted(text_of(word)) == letters)


@builtin("StringTools:-IsSorted(s)", {'StringTools:-IsSorted("abbey")': "true"})
def is_sorted(s: Word) -> bool:
    """Whether the codes of the characters never decrease."""
    return list(s) == sorted(s)


@builtin("StringTools:-IsBalanced(s, left, right)", {'StringTools:-IsBalanced("[(])", "[(", "])")': "false"})
def is_balanced(s: Word, left: Word, right: Word) -> bool:
    """Whether the brackets in s pair up. Each character of `left` is closed by the one at its place in `right`."""
    if len(left) != len(right):
        raise QlangError("there must be as many opening as closing brackets")
    closers, waiting = dict(zip(left, right, strict=True)), list[str]()
    for c in s:
        if waiting and c == waiting[-1]:
            waiting.pop()
        elif c in closers:
            waiting.append(closers[c])
        elif c in right:
            return False
    return not waiting


@builtin("StringTools:-Period(s)", {'StringTools:-Period("abcabca")': "3"})
def period(s: Word) -> int:
    """The least shift under which s agrees with itself."""
    return next((shift for shift in range(1, len(s)) if s.startswith(s[shift:])), len(s))


@builtin("StringTools:-CommonPrefix(a, b)", {'StringTools:-CommonPrefix("abc", "abd")': "2"})
def common_prefix(a: Word, b: Word) -> int:
    """The length of the longest common start."""
    return next((n for n, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


@builtin("StringTools:-CommonSuffix(a, b)", {'StringTools:-CommonSuffix("abc", "bc")': "2"})
def common_suffix(a: Word, b: Word) -> int:
    """The length of the longest common end."""
    return common_prefix(a[::-1], b[::-1])


@builtin("StringTools:-HammingDistance(a, b)", {'StringTools:-HammingDistance("abc", "axc")': "1"})
def hamming_distance(a: Word, b: Word) -> int:
    """The number of places where two strings of one length differ."""
    if len(a) != len(b):
        raise QlangError("the strings must have the same length")
    return sum(x != y for x, y in zip(a, b, strict=True))


@builtin("StringTools:-Levenshtein(a, b)", {'StringTools:-Levenshtein("kitten", "sitting")': "3"})
def levenshtein(a: Word, b: Word) -> int:
    """The fewest insertions, deletions and replacements that turn a into b."""
    row = list(range(len(b) + 1))
    for count, x in enumerate(a, start=1):
        above, row = row, [count]
        for n, y in enumerate(b):
            row.append(min(above[n] + (x != y), above[n + 1] + 1, row[n] + 1))
    return row[-1]


@builtin("StringTools:-LongestCommonSubString(a, b)", {'StringTools:-LongestCommonSubString("abcd", "xbcy")': '"bc"'})
def longest_common_substring(a: Word, b: Word) -> str:
    """A longest string that is part of both."""
    best = ""
    for start in range(len(a)):
        while start + len(best) < len(a) and (longer := a[start : start + len(best) + 1]) in b:
            best = longer
    return best


@builtin(
    "StringTools:-LongestCommonSubSequence(a, b)", {'StringTools:-LongestCommonSubSequence("abcd", "xbyd")': '"bd"'}
)
def longest_common_subsequence(a: Word, b: Word) -> str:
    """A longest string whose characters are in both, in order."""
    check_size("entries", len(a) * len(b))
    row = [""] * (len(b) + 1)
    for x in a:
        above, row = row, [""]
        for n, y in enumerate(b):
            row.append(above[n] + x if x == y else max(above[n + 1], row[n], key=len))
    return row[-1]
