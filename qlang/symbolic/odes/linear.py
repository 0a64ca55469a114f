"""Linear equations whose coefficients vary, or whose forcing calls for variation of parameters."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from qlang.symbolic.inspection import coefficients_in, depends_on, size_of
from qlang.symbolic.odes import constant_coefficients
from qlang.symbolic.odes.exponential_polynomials import ExponentialAlgebra, Operator
from qlang.symbolic.odes.integrating import Integrator, exponential, joined_exponentials
from qlang.symbolic.odes.jets import Family, LinearEquation
from qlang.symbolic.simplify.simplification import simplified
from qlang.symbolic.solve.equations import Solver
from qlang.symbolic.solve.polynomial_roots import roots_of
from qlang.terms.arithmetic import HALF, add, add_all, divide, multiply, multiply_all, negate, power, subtract
from qlang.terms.arithmetic.expansion import multiply_out, normal
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numbers import fraction
from qlang.terms.numeric.floats import looks_negative
from qlang.terms.values import Symbol, Value, inert


def _derivatives(integral: Integrator, f: Value, order: int) -> list[Value]:
    found = [f]
    for _ in range(order):
        found.append(integral.session.call_named("diff", found[-1], integral.x))
    return found


def _euler(integral: Integrator, monic: Operator, rest: Value) -> Family | None:
    """x = exp(t) makes the coefficients constant."""
    session, x, order, t = integral.session, integral.x, max(monic), Symbol("t")
    scaled = {n: normal(multiply(c, power(x, order - n))) for n, c in monic.items()}
    if not constant_coefficients.has_constant_coefficients([scaled], x):
        return None
    indicial = add_all([multiply_all([c, *[subtract(t, k) for k in range(n)]]) for n, c in scaled.items()])
    changes = {inert("ln", x): t, x: inert("exp", t)}
    equation = LinearEquation(
        [coefficients_in(indicial, t) or {}], substitute(multiply_out(multiply(rest, power(x, order))), changes)
    )
    if (family := constant_coefficients.solve(ExponentialAlgebra(session, t), [equation])) is None:
        return None
    formula = joined_exponentials(session, substitute(family.formulas[0], {t: inert("ln", x)}))
    return Family([formula], family.constants)


def _square_root(integral: Integrator, value: Value) -> Value:
    root = roots_of(integral.session, {2: 1, 0: negate(value)})[0]
    return negate(root) if looks_negative(root) else root


def _bessel(integral: Integrator, p: Value, q: Value) -> list[Value] | None:
    """For y'' + p*y' + q*y with x*p = a and x^2*q = b*x^k + c, or with p = 0 and q linear."""
    call, x = integral.session.call_named, integral.x
    if p == 0 and (line := coefficients_in(q, x)) and max(line) == 1:
        sign = 1 if looks_negative(line[1]) else -1
        scale = multiply(sign, power(multiply(-sign, line[1]), fraction(1, 3)))
        return [call(name, normal(multiply(scale, divide(q, line[1])))) for name in ("AiryAi", "AiryBi")]
    a, scaled = normal(multiply(p, x)), multiply_out(normal(multiply(q, power(x, 2))))
    degrees = {factors_of(monomial).get(x, 0) for monomial in terms_of(scaled)} - {0}
    if depends_on(a, x) or len(degrees) != 1:
        return None
    k, c = degrees.pop(), add_all([multiply(n, m) for m, n in terms_of(scaled).items() if not depends_on(m, x)])
    if depends_on(b := normal(divide(subtract(scaled, c), power(x, k))), x):
        return None
    names, b = (("BesselI", "BesselK"), negate(b)) if looks_negative(b) else (("BesselJ", "BesselY"), b)
    shift, width = multiply(HALF, subtract(1, a)), divide(2, abs(k))
    order = multiply(width, _square_root(integral, subtract(power(shift, 2), c)))
    argument = multiply_all([width, _square_root(integral, b), power(x, multiply(HALF, k))])
    return [multiply(power(x, shift), call(name, order, argument)) for name in names]


def _from_simple_solution(integral: Integrator, p: Value, q: Value) -> list[Value] | None:
    """Reduction of order, where a linear function or exp(x) or exp(-x) is one solution."""
    session, x = integral.session, integral.x
    guesses = [session.call_named("exp", x), session.call_named("exp", negate(x))]
    for first in [normal(divide(p, q)), *guesses] if p != 0 and q != 0 else guesses:
        if is_zero_value(add_all(list(map(multiply, (q, p, 1), _derivatives(integral, first, 2))))):
            wronskian = exponential(session, negate(integral(p)))
            return [first, multiply_out(multiply(first, integral(divide(wronskian, power(first, 2)))))]
    return None


def basis(integral: Integrator, operator: Operator) -> list[Value] | None:
    """Independent solutions of the homogeneous equation, or None if no method here finds them."""
    session, order = integral.session, max(operator)
    monic = {n: normal(divide(c, operator[order])) for n, c in operator.items()}
    algebra = ExponentialAlgebra(session, integral.x)
    if constant_coefficients.has_constant_coefficients([monic], integral.x):
        return [algebra.write(polynomial) for polynomial in constant_coefficients.basis(algebra, monic)]
    if order == 1:
        return [exponential(session, negate(integral(monic[0])))]
    if family := _euler(integral, monic, 0):
        return [session.call_named("diff", family.formulas[0], constant) for constant in family.constants]
    if 0 not in monic:
        lower = basis(integral, {n - 1: c for n, c in monic.items()})
        return lower and [1, *map(integral, lower)]
    if order > 2:
        return None
    p, q = monic.get(1, 0), monic[0]
    return _bessel(integral, p, q) or _from_simple_solution(integral, p, q)


def _particular(integral: Integrator, functions: Sequence[Value], forcing: Value) -> Value:
    """Variation of parameters, for a monic equation."""
    session, rates = integral.session, [Symbol("rate") for _ in functions]
    if len(functions) == 1:
        return multiply(functions[0], integral(divide(forcing, functions[0])))
    columns = [_derivatives(integral, f, len(functions) - 1) for f in functions]
    zeros = [add_all(list(map(multiply, row, rates))) for row in zip(*columns, strict=True)]
    (weights,) = Solver(session).system([*zeros[:-1], subtract(zeros[-1], 1)], rates)
    integrands = [multiply(simplified(session, weights[rate]), forcing) for rate in rates]
    total = joined_exponentials(session, add_all(list(map(multiply, functions, map(integral, integrands)))))
    return min(total, simplified(session, total), key=size_of)


def general_solution(integral: Integrator, equations: Sequence[LinearEquation]) -> Family | None:
    """The solution of a linear equation or system with its free constants, or None if no method here applies."""
    session = integral.session
    if family := constant_coefficients.solve(ExponentialAlgebra(session, integral.x), equations):
        return family
    if len(equations) > 1:
        return _one_by_one(integral, equations)
    (operator,), rest = equations[0]
    if not operator:
        return None
    leading = operator[order := max(operator)]
    if order == 0:
        return Family([normal(negate(divide(rest, leading)))], [])
    monic, rest = {n: normal(divide(c, leading)) for n, c in operator.items()}, normal(divide(rest, leading))
    if family := _euler(integral, monic, rest):
        return family
    if (functions := basis(integral, monic)) is None:
        return None
    constants: list[Value] = [Symbol("C") for _ in functions]
    particular = 0 if rest == 0 else joined_exponentials(session, _particular(integral, functions, negate(rest)))
    return Family([reduce(add, map(multiply, constants, functions), particular)], constants)


def _one_by_one(integral: Integrator, equations: Sequence[LinearEquation]) -> Family | None:
    """A system in which each equation brings in one more unknown."""
    known: dict[int, Value] = {}
    constants: list[Value] = []
    pending = list(equations)
    while pending:
        news = [[n for n, operator in enumerate(e.operators) if operator and n not in known] for e in pending]
        if (position := next((k for k, new in enumerate(news) if len(new) == 1), None)) is None:
            return None
        (operators, rest), (new,) = pending.pop(position), news[position]
        for n, formula in known.items():
            values = _derivatives(integral, formula, max(operators[n], default=0))
            rest = add_all([rest, *[multiply(c, values[order]) for order, c in operators[n].items()]])
        if (family := general_solution(integral, [LinearEquation([operators[new]], rest)])) is None:
            return None
        known[new] = family.formulas[0]
        constants += family.constants
    return Family([known[n] for n in range(len(equations))], constants)
