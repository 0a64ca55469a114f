"""Reduction modulo an integer."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.symbolic.modular import reduced
from qlang.terms.values import Value

QUATERNIONS = "carries"


@builtin(
    "modp(e, m)",
    {"1/2 mod 5, (7*x - j) mod 5": "3, 2*x + 4*j", "2 &^ 100 mod 7": "2"},
    also="`mod`",
    quaternions="computes",
)
def positive_residue(session: Session, e: Value, m: Value) -> Value:
    """e mod m: each rational coefficient reduced to 0 .. |m| - 1. a &^ n is a power that is reduced as it grows."""
    return reduced(session, "modp", e, m)


@builtin("mods(e, m)", {"mods(4*x + 7, 5)": "-x + 2"}, quaternions="computes")
def symmetric_residue(session: Session, e: Value, m: Value) -> Value:
    """Like modp, with residues of least absolute value. After `mod` := mods, the operator does the same."""
    return reduced(session, "mods", e, m)
