"""Long polynomials as strings of coefficients, which are read far faster than their terms."""

from __future__ import annotations

import re

from flint import fmpq_poly, fmpz

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.registry import builtin
from qlang.support.errors import QlangError
from qlang.terms.convert import univariate
from qlang.terms.values import CONSTANTS, REAL, Name, Value

_PART = re.compile(r"((?:\s*+-?[0-9]++(?![^\s/]))*+)\s*+(?:/\s*+(0*+[1-9][0-9]*+)\s*+)?")


def _read_part(text: str, position: int) -> fmpq_poly:
    if (match := _PART.fullmatch(text)) is None:
        raise QlangError("the %-1 string must hold integers, and then perhaps / and a positive denominator", position)
    return fmpq_poly(list(map(fmpz, match[1].split())), fmpz(match[2] or 1))


@builtin(
    'UnpackPolynomial(x, "real part", "i part", "j part", "k part")',
    {'UnpackPolynomial(x, "1 0 3", "", "0 -1 / 2")': "3*x^2 - j*x/2 + 1"},
)
def unpack_polynomial(x: Name, real: str, i: str = "", j: str = "", k: str = "") -> Value:
    """The polynomial with these components, which is how save writes a long one.

    Each string lists integers from the constant term up, and may end with / and their common denominator.
    """
    if x.visible_field != REAL or x in CONSTANTS:
        raise QlangError("the variable must be a real name, but received %1", x)
    parts = [_read_part(text, position) for position, text in enumerate((real, i, j, k), 1)]
    return univariate.from_polynomial(QuaternionPolynomial(*parts), x)
