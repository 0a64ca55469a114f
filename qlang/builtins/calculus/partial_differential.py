"""pdsolve."""

from __future__ import annotations

from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.functions import derivative_forms as forms
from qlang.symbolic.inspection import difference_of
from qlang.symbolic.mapping import exact
from qlang.symbolic.odes.problems import Problem
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import subterms
from qlang.terms.values import Function, Value, sequence


@builtin(
    "pdsolve(equations, u(x, y))",
    {"pdsolve(diff(u(x, y), x) = y*u(x, y), u(x, y))": "u(x, y) = _F1(y)*exp(x*y)"},
    also="pdesolve",
)
def pdsolve(session: Session, equations: Value, functions: Value = None) -> Value:
    """Solves partial differential equations whose unknowns are differentiated by one variable only.

    _F1, _F2, ... are arbitrary functions of the other variables.
    """
    from qlang.symbolic.odes.solving import solutions

    zeros = [difference_of(equation) for equation in listed(exact(equations))]
    derivatives = [forms.split_diff(forms.as_diff_form(part)) for part in subterms(List(zeros))]
    differentiated = sorted({call for call, variables in derivatives if variables}, key=sort_key)
    unknowns = differentiated if functions is None else list(listed(functions))
    points = {u.arguments if type(u) is Function and all(map(forms.is_variable, u.arguments)) else () for u in unknowns}
    variables = {x for call, variables in derivatives if call in unknowns for x in variables}
    if len(points) != 1 or () in points or not variables:
        raise QlangError("expected differential equations for functions of the same variables, such as u(x, y)")
    if len(variables) > 1:
        raise not_implemented("solving an equation with derivatives by several variables")
    is_supported = len(zeros) == len(unknowns)
    if not is_supported or not (found := solutions(session, Problem(zeros, [], unknowns, variables.pop()))):
        raise not_implemented("solving this partial differential equation")
    return sequence(Set(branch) if isinstance(equations, List | Set) else branch[0] for branch in found)
