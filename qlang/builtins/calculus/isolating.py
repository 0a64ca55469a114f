"""isolate and eliminate."""

from __future__ import annotations

from qlang.builtins.calculus.solving import unknowns_in
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import coefficients_in, depends_on, difference_of
from qlang.symbolic.mapping import renamed
from qlang.symbolic.solve.equations import Solver
from qlang.symbolic.solve.systems import relations_of
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.nonalgebraic import Equation, List, Set
from qlang.terms.traversal import operands
from qlang.terms.values import Product, Sum, Symbol, Value, is_call


@builtin("isolate(equation, e)", {"isolate(2*sin(x) - a = 0, sin(x))": "sin(x) = a/2"})
def isolate(session: Session, equation: Scalar | Equation, e: Scalar) -> Value:
    """The equation with e alone on the left, or as nearly so as inverting functions allows."""
    own = Symbol("isolated")
    if len(relations := relations_of(renamed(equation, {e: own}))) != 1:
        raise QlangError("expected one equation, but received %1", equation)
    (relation,) = relations
    if not depends_on(relation, own):
        raise QlangError("%1 does not contain %2", equation, e)
    left, right = (
        (relation.left, relation.right) if not depends_on(relation.right, own) else (difference_of(relation), 0)
    )
    solver = Solver(session)
    while left is not own:
        if isinstance(left, Sum | Product) and (rest := [part for part in operands(left) if not depends_on(part, own)]):
            combine, undo = (
                (arithmetic.add_all, arithmetic.subtract)
                if isinstance(left, Sum)
                else (arithmetic.multiply_all, arithmetic.divide)
            )
            left, right = (
                combine([part for part in operands(left) if depends_on(part, own)]),
                undo(right, combine(rest)),
            )
        elif isinstance(left, Sum | Product):
            line = coefficients_in(expansion.numerator_and_denominator(arithmetic.subtract(left, right))[0], own)
            if line and max(line) == 1:
                left, right = own, solver.values(arithmetic.subtract(left, right), own)[0]
            break
        elif not is_call(left, "abs") and (steps := solver.inverted(left, right, own)):
            left, right = steps[0]
        else:
            break
    return evaluate_at(session, Equation(left, right), {own: e})


@builtin(
    "eliminate(equations, unknowns)", {"eliminate({x = t + 1, y = t^2}, t)": "[{t = x - 1}, {-x^2 + 2*x + y - 1}]"}
)
def eliminate(session: Session, equations: Value, unknowns: Value) -> Value:
    """[values of the unknowns, expressions that must then be zero]. Each unknown must occur linearly somewhere."""
    zeros, values = [difference_of(relation) for relation in relations_of(equations)], dict[Value, Value]()
    for x in unknowns_in(unknowns):
        zeros = [expansion.numerator_and_denominator(zero)[0] for zero in zeros]
        linear = [zero for zero in zeros if max(coefficients_in(zero, x) or [0]) == 1]
        if not linear:
            raise not_implemented("eliminating %1, which occurs linearly in no equation,", x)
        zeros.remove(linear[0])
        step = {x: Solver(session).values(linear[0], x)[0]}
        zeros = [evaluate_at(session, zero, step) for zero in zeros]
        values = {name: expansion.normal(evaluate_at(session, value, step)) for name, value in values.items()} | step
    remaining = [expansion.numerator_and_denominator(zero)[0] for zero in zeros]
    return List([Set(Equation(*item) for item in values.items()), Set(zero for zero in remaining if zero != 0)])
