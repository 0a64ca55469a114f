"""Logarithms to any base, and principal roots."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.functions.exponential import logarithm
from qlang.symbolic.functions.quaternion_values import symbolic_root
from qlang.symbolic.functions.table import call
from qlang.terms.arithmetic import power
from qlang.terms.numbers import fraction
from qlang.terms.values import Value, sequence

QUATERNIONS = "computes"


@builtin("log[b](x)", {"log[2](8), log(x)": "3, ln(x)"})
def log(x: Scalar, b: Scalar | None = None, *, subscripts: Value = ()) -> Value:
    """The logarithm to the base b, also written log(x, b). Without b it is ln."""
    if len(subscripts) + (b is not None) > 1:
        raise QlangError("a logarithm has only one base")
    base = sequence(subscripts) if subscripts else b
    return call("ln", x) if base is None else logarithm(x, base)


@builtin("log10(x)", {"log10(1000)": "3"})
def log10(x: Scalar) -> Value:
    """The logarithm to the base 10."""
    return logarithm(x, 10)


@builtin("log2(x)", {"log2(1/8)": "-3"})
def log2(x: Scalar) -> Value:
    """The logarithm to the base 2."""
    return logarithm(x, 2)


@builtin("root(x, n)", {"root(8, 3), root[3](x^3, symbolic)": "2, x"})
def root(x: Scalar, n: int | None = None, *, symbolic: bool = False, subscripts: Value = ()) -> Value:
    """The principal n-th root, also written root[n](x). `symbolic` takes every name as positive."""
    index = sequence((*subscripts, *([] if n is None else [n])))
    if type(index) is not int:
        raise QlangError("root needs one integer index, as in root(x, 3) or root[3](x)")
    return symbolic_root(x, fraction(1, index)) if symbolic else power(x, fraction(1, index))
