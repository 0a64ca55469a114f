"""Least-squares solutions of least norm, for expressions that are real-linear in quaternion unknowns."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.callables import Held
from qlang.runtime.options import listed, requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import like_input, rationalized
from qlang.symbolic.linear.least_norm import least_squares
from qlang.symbolic.qsolve.real_systems import real_linear_system
from qlang.symbolic.qsolve.unknowns import read_with_unknowns
from qlang.symbolic.rings.term_quaternions import rationalized_constant, require_finite, tidy
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, matrices
from qlang.terms.containers import Matrix, RTable
from qlang.terms.nonalgebraic import Equation, List, Set
from qlang.terms.values import Value

QUATERNIONS = "computes"


@builtin(
    "LeastNorm(expression, x, output = ['solution', 'residual', 'norm'])",
    {
        "LeastNorm(i*x - x*i - 1 - 2k, x, output = ['solution', 'residual'])": "j, -1",
        "LeastNorm([x + y - 2j], [x, y])": "[j, j]",
    },
    protected=False,
)
def least_norm(session: Session, expression: Held, *rest: Held) -> Value:
    """The smallest x that minimises the norm of an expression that is real-linear in x and conjugate(x).

    x does not commute inside the call. An equation stands for the difference of its sides. For a list, set, Vector
    or Matrix of expressions the sum of the squared norms is minimised, and a list of unknowns gives a list.
    'residual' is the value of the expression at the solution, and 'norm' is the norm of that.
    """
    unknowns, output = _unknowns_and_output(rest)
    wanted = requested_outputs(output, ["solution", "residual", "norm"])
    reading = read_with_unknowns(session, expression, unknowns)
    given = reading.value
    expressions = [_difference(item) for item in (given.data if isinstance(given, RTable) else listed(given))]
    if (system := real_linear_system(session, expressions, reading.unknowns)) is None:
        raise QlangError("%1 is not real-linear in %2", given, reading.given)
    augmented = Matrix([[*row, right] for row, right in zip(*system, strict=True)], 4 * len(reading.unknowns) + 1)
    solution = [rationalized_constant(session, part) for part in least_squares(augmented)]
    residual = [tidy(matrices.inner_product(row, [*solution, -1])) for row in rationalized(augmented).rows]

    def result(name: str) -> Value:
        if name == "norm":
            return arithmetic.square_root(tidy(matrices.inner_product(residual, residual)))
        return _shaped_like(given, residual) if name == "residual" else _shaped_like(reading.given, solution)

    if type(reading.given) is Set and "solution" in wanted:
        raise QlangError("the unknowns must be in a list, which gives the order of the result, not in a set")
    return tuple(like_input(session, augmented, result(name)) for name in wanted)


def _unknowns_and_output(arguments: Sequence[Held]) -> tuple[Held | None, Value]:
    unknowns, output = None, None
    for position, argument in enumerate(arguments):
        sides = argument.split()
        if sides is not None and sides[0] == "=" and sides[1].written_name() == "output":
            output = sides[2].value()
        elif sides is None and position == 0:
            unknowns = argument
        else:
            raise QlangError("unexpected argument %1", argument.quoted(), hint="the only option is output")
    return unknowns, output


def _difference(item: Value) -> Value:
    sides = item.children() if type(item) is Equation else (item, 0)
    for side in sides:
        require_finite(side)
    return arithmetic.subtract(*sides)


def _shaped_like(model: Value, parts: Sequence[Value]) -> Value:
    values = [components.quaternion(parts[n : n + 4]) for n in range(0, len(parts), 4)]
    if isinstance(model, RTable):
        return model.with_data(values)
    return List(tuple(values)) if isinstance(model, List | Set) else values[0]
