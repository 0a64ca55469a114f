"""First-order equations that are not linear in y': Clairaut's lines, and singular solutions."""

from __future__ import annotations

from contextlib import suppress

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import coefficients_in, depends_on
from qlang.symbolic.odes.jets import Jets, jets_of
from qlang.symbolic.odes.problems import Problem
from qlang.symbolic.odes.solving import Branch, unused_names
from qlang.symbolic.simplify.simplification import simplified
from qlang.symbolic.solve.equations import Solver
from qlang.terms.arithmetic import add, divide, multiply, negate, subtract
from qlang.terms.arithmetic.expansion import multiply_out, normal, numerator_and_denominator
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import Value, names_of, symbol


def _first_order(problem: Problem) -> Jets | None:
    jets = jets_of(problem.zeros, problem.unknowns, problem.x)
    return jets if jets is not None and jets.is_one_of_first_order() else None


def clairaut_lines(session: Session, problem: Problem) -> tuple[list[Branch], list[Value]] | None:
    """For y = x*y' + f(y'), the lines y = C*x + f(C), and C."""
    if (jets := _first_order(problem)) is None:
        return None
    y, slope = jets.names[0]
    line = coefficients_in(numerator_and_denominator(jets.zeros[0])[0], y)
    if not line or max(line) != 1:
        return None
    intercept = normal(subtract(negate(divide(line.get(0, 0), line[1])), multiply(jets.x, slope)))
    if depends_on(intercept, jets.x):
        return None
    constant = next(unused_names("_C", problem))
    formula = add(multiply(constant, jets.x), multiply_out(evaluate_at(session, intercept, {slope: constant})))
    return [[Equation(problem.unknowns[0], formula)]], [constant]


def singular_solutions(session: Session, problem: Problem) -> list[Branch]:
    """The curves on which F(x, y, y') and its derivative by y' are both zero, if they are proved to be solutions."""
    if (jets := _first_order(problem)) is None:
        return []
    (y, slope), zero = jets.names[0], numerator_and_denominator(jets.zeros[0])[0]
    solver = Solver(session)
    solver.warns = False
    try:
        places = solver.system([zero, session.call_named("diff", zero, slope)], [y, slope])
    except QlangError:
        return []
    found = []
    for formula in dict.fromkeys(place.get(y, y) for place in places):
        with suppress(QlangError):
            is_explicit = not depends_on(formula, y, slope) and symbol("RootOf") not in names_of(formula)
            if is_explicit and jets.hold_for(session, [formula := simplified(session, formula)]):
                found.append([Equation(problem.unknowns[0], formula)])
    return found
