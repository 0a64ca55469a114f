"""The rounding functions, max and min. Their commands find the exact values."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from flint import acb, arb

from qlang.symbolic.functions.table import call, define, times_pi
from qlang.terms.numeric.balls import of_reals
from qlang.terms.numeric.intervals import LINE
from qlang.terms.numeric.math_functions import Form
from qlang.terms.values import Value


def _by_parts(rule: Callable[[arb], arb]) -> Callable[[acb], acb]:
    return lambda z: acb(rule(z.real), rule(z.imag))


def _truncated(x: arb) -> arb:
    return x.sgn() * abs(x).floor()


def _at_integers(x: Value) -> list[Value]:
    return [call("sin", times_pi(x))]


define("floor", {1: Form(of_reals(arb.floor), "floor")}, ["real"], breaks=_at_integers, image=lambda x: LINE)
define("ceil", {1: Form(of_reals(arb.ceil), "ceiling")}, ["real"], breaks=_at_integers, image=lambda x: LINE)
define("trunc", {1: Form(_by_parts(_truncated))}, ["real"], image=lambda x: LINE)
define("round", {1: Form(_by_parts(lambda x: _truncated(x + x.sgn() / 2)))}, ["real"], image=lambda x: LINE)
define("frac", {1: Form(_by_parts(lambda x: x - _truncated(x)))}, ["real"])
define("max", dict.fromkeys(range(2, 9), Form(of_reals(lambda *xs: reduce(arb.max, xs)))))
define("min", dict.fromkeys(range(2, 9), Form(of_reals(lambda *xs: reduce(arb.min, xs)))))
