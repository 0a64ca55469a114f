"""combine."""

from __future__ import annotations

from qlang.builtins.calculus.simplification import chosen_kinds
from qlang.runtime.pending import carried_out
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.symbolic.mapping import real_linear
from qlang.symbolic.simplify.combining import COMBINATIONS, has_powers_to_join
from qlang.symbolic.simplify.joining import LINEAR_HEADS, joined
from qlang.symbolic.simplify.product_to_sum import Lineariser
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Collection, List
from qlang.terms.values import Value, names_of

QUATERNIONS = "computes"


@builtin("combine(e, options)", {"combine(2*sin(x)*cos(x))": "sin(2*x)", "combine(ln(2) + ln(3))": "ln(6)"})
def combine(session: Session, e: Value, *options: Value) -> Value:
    """e with products of sines, of exponentials and of powers, and sums of logarithms, joined into single terms.

    The options trig, exp, ln, power and radical choose among these, and symbolic ignores branch cuts.
    Integrals or sums over one range are joined too, and so are those of one expression over adjacent ranges.
    """
    words = [word for option in options for word in (option.items if isinstance(option, Collection) else (option,))]
    kinds = chosen_kinds("combine", words, COMBINATIONS)
    wanted = kinds if kinds - {"symbolic"} else kinds | set(COMBINATIONS) - {"symbolic"}
    lineariser = Lineariser(session, wanted | {"exp"} if "power" in wanted else wanted)

    def on_scalar(value: Value) -> Value:
        if not LINEAR_HEADS.isdisjoint(names_of(value)):
            return joined(value, on_scalar, plain)
        return plain(value)

    def plain(value: Value) -> Value:
        value = lineariser.of(value)
        if not wanted & {"ln", "power", "radical"} or not has_powers_to_join(value, set()):
            return value
        if any(type(base) is List for term in terms_of(value) for base in factors_of(term)):
            return map_parts(value, lambda part: real_linear(session, part, on_scalar))
        from qlang.symbolic.sympy import simplifier

        return simplifier.combined(session, value, wanted)

    return real_linear(session, carried_out(session, e), on_scalar)
