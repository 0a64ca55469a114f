"""The rules of `combine`."""

from __future__ import annotations

from qlang.terms.monomials import factors_of
from qlang.terms.values import RATIONALS, Compound, Name, Power, Sum, Value, is_call

COMBINATIONS = ("trig", "exp", "ln", "power", "radical", "symbolic")


def has_powers_to_join(value: Value, seen: set[Value]) -> bool:
    """A quick test that spares loading SymPy. `seen` holds the subterms that were looked at already."""
    if not isinstance(value, Compound) or isinstance(value, Name) or value in seen:
        return False
    seen.add(value)
    if is_call(value, "ln") or (type(value) is Power and type(value.exponent) not in RATIONALS):
        return True
    roots = [base for base, count in factors_of(value).items() if type(count) is not int]
    symbolic = [base for base in roots if type(base) not in RATIONALS]
    # The root of a number joins only that of a sum; any other product is split again at once.
    if len(symbolic) > 1 or any(not isinstance(base, Name | Sum) for base in symbolic):
        return True
    if len(roots) > 1 and any(isinstance(base, Sum) for base in symbolic):
        return True
    return any(has_powers_to_join(child, seen) for child in value.children())
