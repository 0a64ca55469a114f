"""The one command of the package Q that must see its arguments unevaluated. The others are in stdlib/Q."""

from __future__ import annotations

from qlang.builtins.language.evaluation import evaluate, evaluate_at, replacements_in
from qlang.runtime.callables import Arguments, Held
from qlang.runtime.plain_units import with_units
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.simple_types import is_algebraic
from qlang.terms.arithmetic import expansion
from qlang.terms.containers import RTable
from qlang.terms.values import Name, Value, symbol


@builtin("Q:-eval(p, q)", {"Q:-eval(I*x^2 + K*x, J), Q:-eval(x + y, y = 1)": "-2*i, x + 1"})
def evaluate_polynomial(session: Session, p: Held, q: Held | None = None) -> Value:
    """The polynomial p at x = q, with its coefficients on the left. eval(e) and eval(e, equations) are as usual."""
    if q is None:
        return evaluate(session, p)
    point, value = q.value(), p.value()
    is_formula = is_algebraic(value) and not (isinstance(value, Name) and session.resolve(value) is not value)
    if type(point) is int and not is_formula and not isinstance(value, RTable):
        return evaluate(session, p, q)

    def at_point(arguments: Arguments) -> Value:
        formula, where = arguments
        if not is_algebraic(where) or session.resolve(where) is not where:
            return evaluate_at(session, formula, replacements_in(session, where))
        result = evaluate_at(session, formula, {symbol("x"): where})
        return result.map(expansion.multiply_out) if isinstance(result, RTable) else expansion.multiply_out(result)

    return with_units(session, (value, point), at_point)
