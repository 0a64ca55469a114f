"""seq, add, mul and `$`."""

from __future__ import annotations

from qlang.runtime import held_products, logic
from qlang.runtime.callables import Held
from qlang.runtime.iteration import repeated_values, steps, substituted_index
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.values import Value, flatten, inert, items_of, sequence

QUATERNIONS = "carries"


@builtin("seq(e, n = a .. b, step)", {"seq(n^2, n = 1 .. 4)": "1, 4, 9, 16", "seq(k*2k, k in [1, 2])": "2*k, 4*k"})
def seq(session: Session, e: Held, index: Held | None = None, step: Held | None = None) -> Value:
    """The sequence of the values of e as n runs over a range, or over the members of a container."""
    return sequence(repeated_values(session, e, index, step))


@builtin("add(e, n = a .. b, step)", {"add(i*j, i = 1 .. 3)": "6*j", "add([1, 2, x])": "x + 3"}, quaternions="computes")
def add(session: Session, e: Held, index: Held | None = None, step: Held | None = None) -> Value:
    """The sum of what seq would give."""
    return arithmetic.add_all(flatten(repeated_values(session, e, index, step)))


@builtin("mul(e, n = a .. b, step)", {"mul(x - q, q in [j, i])": "x^2 + (-i - j)*x - k"}, quaternions="computes")
def mul(session: Session, e: Held, index: Held | None = None, step: Held | None = None) -> Value:
    """The product of what seq would give, in that order."""
    return held_products.multiply_all(session, flatten(repeated_values(session, e, index, step)))


@builtin("`$`(e, n)", {"x $ 3": "x, x, x", "$ 2 .. 4": "2, 3, 4", "n^2 $ n = 1 .. 3": "1, 4, 9"})
def repeat(session: Session, e: Value, n: Value = None) -> Value:
    """`e $ n` repeats e, `$ a .. b` counts, and `e $ n = a .. b` substitutes for n in the value of e."""
    span = e if n is None else n.right if type(n) is Equation else n
    if type(span) is int and span is n:
        check_size("entries", len(items_of(e)) * n)
        return items_of(e) * n
    if type(span) is not Range or logic.compare(span.left, span.right) is None:
        return inert("$", e, () if n is None else n)
    if type(n) is Equation:
        return sequence([substituted_index(session, e, n.left, value) for value in steps(span)])
    return sequence(steps(span)) if n is None else repeat(session, e, len(steps(span)))
