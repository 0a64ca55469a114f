"""exp(A*t) for a quaternion Matrix with parameters or radicals, as a polynomial in A with real coefficients.

The polynomial interpolates exp(x*t) at the roots of A's real minimal polynomial. Only its coefficients hold
eigenvalues, and they multiply the real components of the powers of A, so no eigenvalue has to cross j.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from itertools import cycle

from qlang.runtime.session import Session
from qlang.symbolic.linear.eigenspaces import all_roots
from qlang.symbolic.linear.entries import by_components, components_of, dense_coefficients, from_columns, same_value
from qlang.symbolic.linear.quaternion_spectra import unverified_error
from qlang.symbolic.linear.real_radicals import RealRadicals, UndecidedError
from qlang.symbolic.linear.spectra import minimal_polynomial_of
from qlang.symbolic.numerics.parameter_samples import Point, enclose_at, enclose_matrix_at, holds_at_samples, may_vanish
from qlang.symbolic.rings.term_quaternions import tidy
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, expansion, matrices, noncommuting
from qlang.terms.arithmetic.components import is_known_real
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix
from qlang.terms.monomials import factors_of, powers_in
from qlang.terms.numbers import fraction
from qlang.terms.numeric.floats import is_constant
from qlang.terms.traversal import subterms
from qlang.terms.values import BASIS, Symbol, Value, inert, is_call, names_of

# Coefficients from the constant term up.
Polynomial = list[Value]


def interpolated_exponential(session: Session, a: Matrix, t: Value) -> Matrix:
    """For an exact square Matrix and a real t."""
    x, a = Symbol("x"), by_components(a)
    minimal = dense_coefficients(session, polynomial := minimal_polynomial_of(a, x, over_quaternions=True), x)
    roots = all_roots(session, polynomial, x, len(minimal) - 1)
    counts, is_decided = Counter(roots), True
    try:
        pairs = list(map(RealRadicals(session, a.data).parts, counts))
    except UndecidedError:
        if not all(map(_has_square_roots_only, roots)):
            raise
        # The sum over all the roots is real, whichever of them are.
        pairs, is_decided = [(root, 0) for root in counts], False
    powers = [Matrix.identity(a.row_count)]
    while len(powers) < len(roots):
        powers.append(matrices.matrix_product(powers[-1], a))
    flat = [[part for row in components_of(power) for entry in row for part in entry] for power in powers]
    by_component = list(zip(*flat, strict=True))
    totals: list[list[Value]] = [[] for _ in by_component]
    for weight, coefficients in _modes(session, t, minimal, pairs, counts):
        for total, parts in zip(totals, by_component, strict=True):
            total.append(arithmetic.multiply(weight, tidy(matrices.inner_product(coefficients, parts))))
    sums = [expansion.multiply_out(arithmetic.add_all(total)) for total in totals]
    if not is_decided:
        # Re keeps each sum whole, so that its complex terms never meet j.
        sums = [inert("Re", part) if not is_known_real(part) else part for part in sums]
    # A product with j would put each component over one denominator, which makes it far longer.
    pieces = list(map(noncommuting.spread, sums, cycle(BASIS)))
    result = a.with_data(arithmetic.add_all(pieces[n : n + 4]) for n in range(0, len(pieces), 4))

    def is_exponential(point: Point) -> bool:
        expected = (enclose_matrix_at(a, point) * enclose_at(t, point)[0, 0]).exp()
        return may_vanish(expected - enclose_matrix_at(result, point))

    if not holds_at_samples(is_exponential, [t, *a.data], result.data):
        raise unverified_error("the exponential")
    return result


def _has_square_roots_only(root: Value) -> bool:
    """Other roots with parameters give formulas that are too long to use."""
    exponents = [n for part in subterms(root) if not is_constant(part) for _, n in powers_in(part)]
    return (is_constant(root) or not is_call(root, "RootOf")) and all(n.denominator <= 2 for n in exponents)


def _modes(
    session: Session, t: Value, minimal: Polynomial, pairs: list[tuple[Value, Value]], counts: Counter[Value]
) -> Iterator[tuple[Value, Polynomial]]:
    """Functions of t, each with the polynomial that it multiplies. Two conjugate roots give a cosine and a sine."""

    def at(name: str, rate: Value) -> Value:
        return session.call_named(name, expansion.multiply_out(arithmetic.multiply(rate, t)))

    conjugates: list[Value] = []
    for (real, imaginary), (root, count) in zip(pairs, counts.items(), strict=True):
        if not is_constant(root):
            root = components.quaternion([real, imaginary])
        if imaginary != 0 and any(same_value(root, known) for known in conjugates):
            continue
        conjugates.append(components.quaternion([real, arithmetic.negate(imaginary)]))
        for order, basis in enumerate(_hermite_basis(session, minimal, root, count)):
            growth = arithmetic.multiply_all([fraction(1, math.factorial(order)), *[t] * order, at("exp", real)])
            if imaginary == 0:
                yield growth, basis
                continue
            parts = [components.components(arithmetic.scale(2, coefficient)) for coefficient in basis]
            yield arithmetic.multiply(growth, at("cos", imaginary)), [part[0] for part in parts]
            yield arithmetic.multiply_all([-1, growth, at("sin", imaginary)]), [part[1] for part in parts]


def _divided(polynomial: Polynomial, root: Value) -> tuple[Polynomial, Value]:
    """The quotient and the remainder by x - root."""
    steps: Polynomial = [0]
    for coefficient in reversed(polynomial):
        steps.append(tidy(arithmetic.add(coefficient, arithmetic.multiply(steps[-1], root))))
    return steps[-2:0:-1], steps[-1]


def _reciprocal(session: Session, minimal: Polynomial, root: Value, count: int) -> Value:
    """Of the first nonzero Taylor coefficient at the root, as a polynomial in the root. So no radical divides."""
    x = Symbol("x")

    def written(polynomial: Polynomial) -> Value:
        return matrices.inner_product(polynomial, [arithmetic.power(x, n) for n in range(len(polynomial))])

    taylor = [arithmetic.scale(math.comb(n, count), c) for n, c in enumerate(minimal)][count:]
    factors = factors_of(session.call_named("factor", expansion.numerator_and_denominator(written(minimal))[0]))
    for factor in (dense_coefficients(session, f, x) for f in factors if x in names_of(f)):
        if is_zero_value(_divided(factor, root)[1]):
            columns = [_remainder([0] * n + taylor, factor) for n in range(len(factor) - 1)]
            if (inverse := elimination.try_inverse(from_columns(columns, len(columns)))) is not None:
                return _divided(inverse.columns[0], root)[1]
    return arithmetic.power(_divided(taylor, root)[1], -1)


def _remainder(polynomial: Polynomial, divisor: Polynomial) -> Polynomial:
    """With one coefficient for each power below the divisor's degree."""
    rest = polynomial + [0] * (len(divisor) - 1 - len(polynomial))
    while len(rest) >= len(divisor):
        multiple = arithmetic.divide(rest.pop(), divisor[-1])
        for n in range(1, len(divisor)):
            rest[-n] = tidy(arithmetic.subtract(rest[-n], arithmetic.multiply(multiple, divisor[-1 - n])))
    return rest


def _hermite_basis(session: Session, minimal: Polynomial, root: Value, count: int) -> Iterator[Polynomial]:
    """For each n below the root's multiplicity, the remainder that is (x - root)^n there and 0 at the other roots."""
    quotients = [minimal]
    for _ in range(count):
        quotients.append(_divided(quotients[-1], root)[0])
    # The Taylor coefficients at the root of the last quotient, and of its reciprocal.
    rest, taylor = quotients[-1], []
    for _ in range(count):
        rest, coefficient = _divided(rest, root)
        taylor.append(coefficient)
    inverse = [_reciprocal(session, minimal, root, count)]
    for n in range(1, count):
        total = matrices.inner_product(taylor[1 : n + 1], inverse[::-1])
        inverse.append(tidy(arithmetic.multiply_all([-1, inverse[0], total])))
    padded = [quotient + [0] * n for n, quotient in enumerate(quotients[1:])]
    for order in range(count):
        used = padded[: count - order][::-1]
        yield [matrices.inner_product(inverse[: len(used)], column) for column in zip(*used, strict=True)]
