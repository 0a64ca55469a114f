"""The Bits package. Bits are numbered from 0, the lowest."""

from __future__ import annotations

from collections.abc import Callable

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Natural, Positive
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.integers.digits import digits_of, from_digits
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value

_OPERATIONS: dict[str, tuple[Callable[[int, int], int], str, int]] = {
    "And": (lambda a, b: a & b, "both have", 8),
    "Or": (lambda a, b: a | b, "a or b has", 14),
    "Xor": (lambda a, b: a ^ b, "just one has", 6),
    "Nand": (lambda a, b: ~(a & b), "not both have", 7),
    "Nor": (lambda a, b: ~(a | b), "neither has", 1),
    "Iff": (lambda a, b: ~(a ^ b), "both or neither have", 9),
    "Implies": (lambda a, b: ~a | b, "b has or a lacks", 11),
}


def _lowest(n: int, bits: int) -> int:
    check_size("bits in a number", bits)
    return n & ((1 << bits) - 1)


def _register(name: str, operation: Callable[[int, int], int], meaning: str, example: int) -> None:
    def command(a: Natural, b: Natural, *, bits: Positive | None = None) -> Value:
        return _lowest(operation(a, b), bits or (a | b).bit_length())

    command.__doc__ = f"The bits that {meaning}, among the lowest n, or else as many as the longer has."
    builtin(f"Bits:-{name}(a, b, bits = n)", {f"Bits:-{name}(12, 10)": str(example)})(command)


for _name, _details in _OPERATIONS.items():
    _register(_name, *_details)


@builtin("Bits:-Not(a, bits = n)", {"Bits:-Not(12), Bits:-Not(12, bits = 8)": "3, 243"})
def complement(a: Natural, *, bits: Positive | None = None) -> Value:
    """a with its lowest n bits inverted, or else all up to its highest."""
    return _lowest(~a, bits or a.bit_length())


@builtin("Bits:-Split(a, width, bits = n)", {"Bits:-Split(6), Bits:-Split(255, 3)": "[0, 1, 1], [7, 7, 3]"})
def split(a: Natural, width: Positive = 1, *, bits: Positive | None = None) -> List:
    """The digits of a in base 2^width, from the lowest. With n, they cover just that many bits."""
    check_size("entries", max(width, bits or 0))
    digits = digits_of(_lowest(a, bits) if bits else a, 1 << width)
    return List(digits + [0] * (-(-(bits or 0) // width) - len(digits)))


@builtin("Bits:-Join(digits, width)", {"Bits:-Join([0, 1, 1])": "6"})
def join(digits: List, width: Positive = 1) -> Value:
    """The integer with these digits in base 2^width, from the lowest."""
    check_size("bits in a number", width * max(len(digits.items), 1))
    return from_digits(digits.items, 1 << width)


@builtin("Bits:-String(a, msbfirst, bits = n)", {"Bits:-String(6), Bits:-String(6, msbfirst)": '"011", "110"'})
def as_text(a: Natural, *, lsbfirst: bool = False, msbfirst: bool = False, bits: Positive | None = None) -> Value:
    """The bits as a string, from the lowest unless msbfirst is given."""
    if lsbfirst and msbfirst:
        raise QlangError("lsbfirst and msbfirst exclude each other")
    return "".join(map(str, split(a, bits=bits).items))[:: -1 if msbfirst else 1]
