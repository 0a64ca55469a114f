"""Equations over the integers, and modulo an integer."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import product

from flint import fmpq, fmpz_mat, fmpz_poly

from qlang.runtime.options import listed
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.integers.residues import modular_logarithm, modular_roots, order_modulo
from qlang.terms import arithmetic
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Equation, Set
from qlang.terms.values import CONSTANTS, NULL, RATIONALS, Name, Power, Value, symbol, visible_field_of

# Integer coefficients, by the exponents of the unknowns.
Polynomial = dict[tuple[int, ...], int]

_MOST_TRIALS = 10**6


def solve_in_integers(differences: Sequence[Value], names: Value) -> Value:
    """The common integer zeros of expanded expressions. `names` are for the free parameters."""
    unknowns, polynomials = _integer_polynomials(differences)
    if _is_linear(polynomials):
        return _solve_linear(unknowns, polynomials, 0, names)
    if len(unknowns) > 1:
        raise not_implemented("isolve for equations in several unknowns that are not linear")
    first = next(filter(None, polynomials))
    check_size("degree", degree := max(first)[0])
    roots = sorted(int(root) for root, _ in fmpz_poly([first.get((n,), 0) for n in range(degree + 1)]).roots())
    return _solutions_among([(root,) for root in roots], unknowns, polynomials, None)


def solve_modulo(differences: Sequence[Value], m: int, names: Value) -> Value:
    """The common zeros modulo m of expanded expressions. `names` are for the free parameters."""
    if len(differences) == 1 and (found := _solve_exponential(differences[0], m, names)) is not None:
        return found
    unknowns, polynomials = _integer_polynomials(differences, m)
    if len(unknowns) == 1:
        first = next(filter(None, polynomials))
        points = [(root,) for root in modular_roots({degree: c for (degree,), c in first.items()}, m)]
        return _solutions_among(points, unknowns, polynomials, m)
    if _is_linear(polynomials):
        return _solve_linear(unknowns, polynomials, m, names)
    if m ** len(unknowns) > _MOST_TRIALS:
        raise not_implemented("msolve for equations in several unknowns that are not linear, with so large a modulus")
    return _solutions_among(product(range(m), repeat=len(unknowns)), unknowns, polynomials, m)


def _integer_polynomials(differences: Sequence[Value], modulus: int = 1) -> tuple[tuple[Value, ...], list[Polynomial]]:
    """The unknowns, and the equations without their denominators."""
    rows: list[list[tuple[dict[Value, Value], Value]]] = [
        [({} if m == 1 else factors_of(m), c) for m, c in terms_of(difference).items() if c]
        for difference in differences
    ]
    for difference, row in zip(differences, rows, strict=True):
        powers = [power for factors, _ in row for power in factors.items()]
        plain = all(isinstance(b, Name) and b not in CONSTANTS and type(e) is int and e > 0 for b, e in powers)
        if not plain or visible_field_of(difference) or not all(type(c) in RATIONALS for _, c in row):
            raise not_implemented("solving %1, which is no polynomial over the rationals, in integers", difference)
    unknowns = Set(name for row in rows for factors, _ in row for name in factors).items
    polynomials = []
    for row in rows:
        scale = math.lcm(*[int(fmpq(c).q) for _, c in row])
        if math.gcd(scale, modulus) > 1:
            raise QlangError("the modular inverse does not exist")
        polynomials.append({tuple(int(f.get(name, 0)) for name in unknowns): int(fmpq(c * scale).p) for f, c in row})
    return unknowns, polynomials


def _is_linear(polynomials: Sequence[Polynomial]) -> bool:
    return all(sum(exponents) <= 1 for polynomial in polynomials for exponents in polynomial)


def _parameters(given: Value, count: int) -> list[Value]:
    names = [] if given is None else list(listed(given))
    if not all(isinstance(name, Name) for name in names):
        raise QlangError("expected names for the parameters, but received %1", given)
    return (names + [symbol(f"_Z{n + 1}") for n in range(count)])[:count]


def _as_equations(unknowns: Sequence[Value], values: Sequence[Value]) -> Set:
    return Set(map(Equation, unknowns, values))


def _solve_linear(unknowns: Sequence[Value], polynomials: Sequence[Polynomial], modulus: int, names: Value) -> Value:
    """In the Hermite form of [equations | identity], the rows that are zero on the left span the solutions."""
    count, height = len(unknowns), len(polynomials)
    # With the constant first, the first row of the kernel is a particular solution and the others are directions.
    # The unknowns follow in reverse, which makes the last ones the free parameters.
    monomials = [tuple(int(n == place) for n in range(count)) for place in range(count, -1, -1)]
    rows = [[p.get(m, 0) for p in polynomials] + [int(m == other) for other in monomials] for m in monomials]
    rows += [[modulus * (n == place) for n in range(height + count + 1)] for place in range(height)]
    kernel = [[int(entry) for entry in row[height:]] for row in fmpz_mat(rows).hnf().tolist() if not any(row[:height])]
    if not kernel or kernel[0][0] != 1:
        return NULL
    directions = [row for row in kernel[1:] if any(entry % modulus if modulus else entry for entry in row)]
    weights = [1, *_parameters(names, len(directions))]
    values = [
        arithmetic.add_all(list(map(arithmetic.multiply, column, weights)))
        for column in zip(kernel[0], *directions, strict=True)
    ]
    return _as_equations(unknowns, values[:0:-1])


def _value_at(polynomial: Polynomial, point: Sequence[int], modulus: int | None) -> int:
    total: int = sum(
        c * math.prod(pow(x, e, modulus) for x, e in zip(point, exponents, strict=True))
        for exponents, c in polynomial.items()
    )
    return total % modulus if modulus else total


def _solve_exponential(difference: Value, modulus: int, names: Value) -> Value | None:
    """For a^x = b, with a coprime to the modulus."""
    terms = dict(terms_of(difference))
    constant = terms.pop(1, 0)
    if len(terms) != 1 or type(constant) is not int:
        return None
    ((power, sign),) = terms.items()
    if type(power) is not Power or type(power.base) is not int or not isinstance(power.exponent, Name):
        return None
    if type(sign) is not int or math.gcd(sign * power.base, modulus) > 1:
        return None
    if (least := modular_logarithm(-constant * pow(sign, -1, modulus), power.base, modulus)) is None:
        return NULL
    period = arithmetic.multiply(order_modulo(power.base, modulus), _parameters(names, 1)[0])
    return _as_equations([power.exponent], [arithmetic.add(least, period)])


def _solutions_among(
    points: Iterable[Sequence[int]], unknowns: Sequence[Value], polynomials: list[Polynomial], m: int | None
) -> Value:
    return tuple(_as_equations(unknowns, x) for x in points if not any(_value_at(p, x, m) for p in polynomials))
