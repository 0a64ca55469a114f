"""The generalized hypergeometric function."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.symbolic.functions.hypergeometric import hypergeometric
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value


@builtin("hypergeom([a, ...], [b, ...], z)", {"hypergeom([1, 1], [2], 0.5)": "1.386294361"})
def hypergeom(upper: List, lower: List, z: Scalar) -> Value:
    """The generalized hypergeometric function. A series that ends is written out."""
    return hypergeometric(upper, lower, z)
