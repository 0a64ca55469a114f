"""convert(e, parfrac, x, K)."""

from __future__ import annotations

from qlang.runtime.conversions import conversion
from qlang.runtime.signatures import word_of
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.rings.commutative import only_variable
from qlang.symbolic.rings.partial_fractions import partial_fractions
from qlang.terms.values import Value

QUATERNIONS = "computes"


@conversion("parfrac")
def _parfrac(e: Value, x: Value = None, field: Value = None) -> Value:
    if field is None and word_of(x) in ("real", "complex"):
        x, field = None, x
    return each_scalar(lambda value: partial_fractions(value, only_variable(value) if x is None else x, field), e)
