"""The conversions between integers and their digits."""

from __future__ import annotations

import re

from flint import fmpz

from qlang.runtime.conversions import conversion
from qlang.runtime.signatures import Natural, Positive, Word, word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.integers.digits import digits_of, from_digits
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import integer_text
from qlang.terms.values import Number, Value, symbol

_BASES = {"binary": 2, "octal": 8, "hex": 16, "hexadecimal": 16}
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_ROMAN = dict(
    zip(
        ("M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"),
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        strict=True,
    )
)


@conversion("base")
def _base(n: int | List, base: int, new_base: int | None = None) -> Value:
    if isinstance(n, List) == (new_base is None):
        raise QlangError("expected an integer and a base, or a list of digits and two bases")
    if base < 2 or (new_base is not None and new_base < 2):
        raise QlangError("a base must be at least 2")
    number = from_digits(n.items, base) if isinstance(n, List) else n
    digits = digits_of(abs(number), new_base or base) or [0]
    return List(digits if number >= 0 else [-digit for digit in digits])


def _written_in(n: Number, code: str) -> int:
    if type(n) is not int:
        raise not_implemented("this conversion of %1, which is no integer,", n)
    return int(fmpz(format(n, code)))


@conversion("binary")
def _binary(n: Number) -> Value:
    return _written_in(n, "b")


@conversion("octal")
def _octal(n: Number) -> Value:
    return _written_in(n, "o")


@conversion("hex", "hexadecimal")
def _hexadecimal(n: Natural) -> Value:
    return symbol(f"{n:X}")


@conversion("decimal")
def _decimal(numeral: int | Word, base: int | Word) -> Value:
    radix = base if isinstance(base, int) else _BASES.get(base, 0)
    if not 2 <= radix <= len(_DIGITS):
        raise QlangError("the base must be binary, octal, hex, or from 2 to 36, but received %1", base)
    text = integer_text(numeral) if isinstance(numeral, int) else numeral.upper()
    digits = [_DIGITS.find(letter) for letter in reversed(text.removeprefix("-"))]
    if not digits or not all(0 <= digit < radix for digit in digits):
        raise QlangError("%1 is not an integer in base %2", numeral, radix)
    return from_digits(digits, radix) * (-1 if text.startswith("-") else 1)


@conversion("roman")
def _roman(n: Positive) -> str:
    check_size("entries", n // 1000)
    text = ""
    for letters, worth in _ROMAN.items():
        count, n = divmod(n, worth)
        text += letters * count
    return text


@conversion("arabic")
def _arabic(numeral: Value) -> Value:
    text = (word_of(numeral) or "").upper()
    if not text or not re.fullmatch("M*(CM|CD|D?C{0,4})(XC|XL|L?X{0,4})(IX|IV|V?I{0,4})", text):
        raise QlangError("%1 is not a Roman numeral", numeral)
    return sum(_ROMAN[letters] for letters in re.findall("|".join(_ROMAN), text))
