"""Values as text in the formats of printf."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from decimal import ROUND_HALF_UP, localcontext

from qlang.display.linear import Printer, as_string
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.terms.containers import RTable
from qlang.terms.monomials import is_scalar
from qlang.terms.numbers import current_digits, float_context, integer_text
from qlang.terms.numeric import floats
from qlang.terms.values import Float, Value

_SPECIFICATION = re.compile(r"%([-+ 0#]*)(\*|\d*)(?:\.(\*|\d*))?[lL]?((?:Z|z.)?.?)", re.DOTALL)
_NUMERIC = "dioxXeEfgG"


def _float_digits(value: Value, code: str, precision: int | None) -> str:
    digits = 6 if precision is None else precision
    with localcontext(float_context(max(current_digits(), digits + 20))) as context:
        number = value if type(value) is Float else floats.try_float(value) if is_scalar(value) else None
        if type(number) is not Float:
            raise QlangError("number expected for floating point format, but received %1", value)
        context.rounding = ROUND_HALF_UP
        exact, letter = number.value, "E" if code.isupper() else "e"
        if not exact.is_finite():
            return "NaN" if exact.is_nan() else "-" * exact.is_signed() + "Inf"
        if trims := code in "gG":
            digits = max(digits, 1)
            size = int(format(exact, f".{digits - 1}e").partition("e")[2]) if exact else 0
            code, digits = ("f", digits - 1 - size) if -5 < size < digits else ("g", digits - 1)
        check_size("digits", exact.adjusted() if code == "f" and exact else 0)
        mantissa, _, exponent = format(exact, f".{digits}{'f' if code == 'f' else 'e'}").partition("e")
        if trims and "." in mantissa:
            mantissa = mantissa.rstrip("0").rstrip(".")
        return mantissa + (f"{letter}{int(exponent) if exact else 0:+03d}" if exponent else "")


def _converted(session: Session, value: Value, code: str, precision: int | None) -> str:
    if code in "dioxX":
        if type(value) is not int:
            raise QlangError("integer expected for integer format, but received %1", value)
        digits = integer_text(abs(value)) if code in "di" else format(abs(value), code)
        return "-" * (value < 0) + digits.zfill(precision or 0)
    if code in "eEfgG":
        return _float_digits(value, code, precision)
    if code in "sc":
        if (text := word_of(value)) is None:
            raise QlangError("string expected for string format, but received %1", value)
        return text[: 1 if code == "c" else precision]
    return (as_string(value) if code == "A" else Printer(session, exact=True).text(value))[:precision]


def _field(session: Session, value: Value, flags: str, width: int, precision: int | None, code: str) -> str:
    if isinstance(value, RTable) and code not in "aA":
        cells = [_field(session, entry, flags, width, precision, code) for entry in value.data]
        step = max(value.sizes[-1], 1)
        return "\n".join(" ".join(cells[start : start + step]) for start in range(0, len(cells), step))
    if len(code) > 1:
        real, imaginary = (session.call_named(part, value) for part in ("Re", "Im"))
        between, suffix = ("", "I") if code[0] == "Z" else (code[1], "")
        first = _field(session, real, flags, width, precision, code[-1])
        second = _field(session, imaginary, flags + "+" * (not between), width, precision, code[-1])
        return first + between + second + suffix
    text, is_number = _converted(session, value, code, precision), code in _NUMERIC
    if is_number and not text.startswith("-"):
        text = ("+" if "+" in flags else " " if " " in flags else "") + text
    if "-" in flags or width < 0:
        return text.ljust(abs(width))
    return text.zfill(width) if is_number and "0" in flags else text.rjust(width)


def formatted(session: Session, template: str, values: Sequence[Value]) -> str:
    """What `sprintf(template, values)` gives. Too few values are an error, and extra ones are ignored."""
    waiting: Iterator[Value] = iter(values)

    def take() -> Value:
        if (value := next(waiting, None)) is None:
            raise QlangError("insufficient parameters for the format %1", template)
        return value

    def size(text: str) -> int:
        if type(number := take() if text == "*" else int(text or 0)) is not int:
            raise QlangError("integer expected for a width or a precision, but received %1", number)
        check_size("digits", abs(number))
        return number

    def fill(match: re.Match[str]) -> str:
        flags, width, precision, code = match.groups()
        if code == "%":
            return "%"
        if "#" in flags or code in ("m", "y", "Y", "{", "P", "v", "V"):
            raise not_implemented("the format %1", match[0])
        if not code or code[-1] not in (_NUMERIC if len(code) > 1 else _NUMERIC + "scaAqQ"):
            raise QlangError("the format %1 is not understood", match[0])
        columns, digits = size(width), None if precision is None else size(precision)
        if code in ("q", "Q"):
            rest = ", ".join(_converted(session, value, "a" if code == "q" else "A", None) for value in waiting)
            return _field(session, rest, flags, columns, digits, "s")
        return _field(session, take(), flags, columns, digits, code)

    return _SPECIFICATION.sub(fill, template)
