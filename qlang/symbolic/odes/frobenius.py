"""Series at a regular singular point 0 of a homogeneous linear equation of the second order."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.session import Session
from qlang.symbolic.inspection import depends_on
from qlang.symbolic.odes.exponential_polynomials import rationalized
from qlang.symbolic.odes.jets import jets_of
from qlang.symbolic.odes.problems import Problem
from qlang.symbolic.odes.solving import unused_names
from qlang.symbolic.solve.polynomial_roots import roots_of
from qlang.terms.arithmetic import add, add_all, divide, multiply, multiply_all, negate, power, subtract
from qlang.terms.arithmetic.expansion import normal
from qlang.terms.arithmetic.series import Series
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import Value


def _taylor(session: Session, f: Value, x: Value, length: int) -> list[Value] | None:
    found = session.call_named("series", normal(f), x, length + 4)
    if not isinstance(found, Series):
        return None if depends_on(found, x) else [found, *[0] * length]
    is_analytic = all(type(n) is int and n >= 0 and not depends_on(c, x) for n, c in found.terms.items())
    is_long = found.order is None or found.order >= length
    return [found.terms.get(n, 0) for n in range(length)] if is_analytic and is_long else None


class _Recurrence:
    """Of x^2*y'' + x*p*y' + q*y = 0, from the Taylor coefficients of p and q."""

    def __init__(self, p: Sequence[Value], q: Sequence[Value]) -> None:
        self.p, self.q = p, q

    def carried(self, root: Value, known: Sequence[Value]) -> Value:
        n = len(known)
        weights = [add(multiply(add(root, m), self.p[n - m]), self.q[n - m]) for m in range(n)]
        return add_all(list(map(multiply, weights, known)))

    def following(self, root: Value, known: Sequence[Value], source: Value = 0) -> Value:
        r = add(root, len(known))
        indicial = add(multiply(r, add_all([r, -1, self.p[0]])), self.q[0])
        return rationalized(negate(divide(add(self.carried(root, known), source), indicial)))

    def plain(self, root: Value, length: int) -> list[Value]:
        found: list[Value] = [1]
        while len(found) < length:
            found.append(self.following(root, found))
        return found

    def beside_logarithm(self, high: Value, gap: int, first: Sequence[Value]) -> tuple[Value, list[Value]]:
        """k and b in the second solution k*ln(x)*y1 + x^(high - gap)*(b[0] + b[1]*x + ...)."""
        sources = [
            add_all([multiply_all([add_all([high, high, 2 * m - 1]), a]), *map(multiply, self.p, first[m::-1])])
            for m, a in enumerate(first)
        ]
        low = subtract(high, gap)
        found = self.plain(low, gap) if gap else []
        weight = rationalized(negate(divide(self.carried(low, found), sources[0]))) if gap else 1
        found.append(0)
        while len(found) < len(first):
            found.append(self.following(low, found, multiply(weight, sources[len(found) - gap])))
        return weight, found


def frobenius_solution(session: Session, problem: Problem, length: int) -> Value | None:
    """The general solution as two series of this length, or None if the equation is not of this kind."""
    x, jets = problem.x, jets_of(problem.zeros, problem.unknowns, problem.x)
    if problem.conditions or jets is None or not (equations := jets.linear()):
        return None
    (operator,), rest = equations[0]
    if rest != 0 or max(operator, default=0) != 2:
        return None
    scaled = [divide(multiply(operator.get(n, 0), power(x, 2 - n)), operator[2]) for n in (1, 0)]
    p, q = (_taylor(session, f, x, length) for f in scaled)
    if p is None or q is None:
        return None
    high, low = map(rationalized, roots_of(session, {2: 1, 1: subtract(p[0], 1), 0: q[0]}))
    gap, recurrence = rationalized(subtract(high, low)), _Recurrence(p, q)

    def series(root: Value, coefficients: Sequence[Value]) -> Value:
        return multiply(power(x, root), Series(x, 0, dict(enumerate(coefficients[:length])), length))

    first = recurrence.plain(high, length)
    if type(gap) is not int or gap >= length:
        second = series(low, recurrence.plain(low, length))
    else:
        weight, coefficients = recurrence.beside_logarithm(high, gap, first)
        logarithmic = (
            series(low, [*[0] * gap, *[rationalized(multiply(weight, a)) for a in first]]) if weight != 0 else 0
        )
        second = add(multiply(session.call_named("ln", x), logarithmic), series(low, coefficients))
    terms = list(map(multiply, unused_names("_C", problem), (series(high, first), second)))
    return Equation(problem.unknowns[0], add_all(terms))
