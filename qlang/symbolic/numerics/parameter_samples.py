"""Values of the parameters on every side of the branch points, and enclosures of quaternion terms there.

The enclosures multiply complex 2 x 2 matrices. They share no code with the arithmetic of terms, so they can check it.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations, pairwise
from typing import Any

from flint import acb, acb_mat, arb, ctx, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from qlang.support.errors import QlangError
from qlang.symbolic.inspection import unknowns_of
from qlang.terms.arithmetic import assumptions, classification, expansion, real_domains
from qlang.terms.arithmetic.components import factor_list
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.containers import Matrix
from qlang.terms.numeric import balls, floats
from qlang.terms.numeric.math_functions import form_of
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import subterms
from qlang.terms.values import Compound, Function, I, Ordered, Power, Product, Sum, Value, has_j_or_k, is_call, names_of

Point = dict[Value, acb]

_BITS = 256
_RANDOM_POINTS = 12
_MOST_CELLS = 300
# Beyond these sizes the regions are only looked for along random lines.
_MOST_PROJECTED_NAMES = 3
_MOST_PROJECTED_TERMS = 40
_DEEPEST_NESTING = 4
# The signs of the real and imaginary part of these calls' arguments choose among branches.
_BRANCHING = ("abs", "signum", "csgn", "ln", "argument")


def parameter_points(values: Sequence[Value], borders: Sequence[Value] = ()) -> list[Point]:
    """Points that meet the assumptions. They lie on each side of the zeros of the radicands and of the `borders`."""
    conditions = _conditions(values)
    everything = (*values, *borders, *conditions)
    parts = _distinct_parts(everything)
    # Enclosing a RootOf takes long, so each point carries the enclosure.
    calls = [part for part in parts if is_call(part, "RootOf") and not has_j_or_k(part)]
    roots = {root: _enclosure(root, {}) for root in calls if floats.is_constant(root)}
    if not (names := [*(n for n in unknowns_of(everything) if not has_j_or_k(n)), *_opaque_calls(parts)]):
        return [roots]
    source = random.Random(0)
    dividing = list(dict.fromkeys([*borders, *conditions, *_branch_arguments(parts)]))
    rows = [[_random_number(source) for _ in names] for _ in range(_RANDOM_POINTS * (3 if dividing else 1))]
    with ctx.workprec(_BITS):
        context = fmpq_mpoly_ctx.get(("x", len(names)))
        polynomials = [p for value in dividing for p in _polynomials(value, names, context)]
        rows += _cell_points(polynomials, len(names), source) if polynomials else []
        points = [{name: _admissible(name, x, source) for name, x in zip(names, row, strict=True)} for row in rows]
        return [point | roots for point in points if all(_sign(condition, point) == 1 for condition in conditions)]


def _distinct_parts(values: Iterable[Value]) -> list[Value]:
    """Each compound subterm once, after those that it holds."""
    found: dict[Value, None] = {}

    def visit(value: Value) -> None:
        if isinstance(value, Compound) and value not in found:
            for child in value.children():
                visit(child)
            found[value] = None

    for value in values:
        visit(value)
    return list(found)


def _conditions(values: Sequence[Value]) -> list[Value]:
    """What is assumed to be positive, of the names in the values and of those that they are compared with."""
    found: set[Value] = set()
    while new := {c for n in assumptions.assumed_names((*values, *found)) for c in n.inequalities} - found:
        found |= new
    return sorted(found, key=sort_key)


def _opaque_calls(parts: Iterable[Value]) -> list[Value]:
    """A call such as f(t), which has no numerical rule, is one more parameter."""
    calls = [part for part in parts if type(part) is Function and not has_j_or_k(part)]
    return [call for call in calls if call.name != "RootOf" and not form_of(call.name, len(call.arguments)).enclosure]


def _branch_arguments(parts: Iterable[Value]) -> Iterator[Value]:
    for part in parts:
        if is_call(part, *_BRANCHING):
            yield part.arguments[0]
        elif type(part) is Power and type(part.exponent) is not int:
            yield part.base
        elif type(part) is Product:
            yield from (base for base, exponent in part.factors.items() if type(exponent) is not int)


def _random_number(source: random.Random) -> fmpq:
    return (
        fmpq(source.randrange(1, 10**6), 499979) * source.choice((1, -1)) * fmpq(5) ** source.choice((-1, 0, 0, 1, 2))
    )


def _admissible(name: Value, x: fmpq, source: random.Random) -> acb:
    properties = getattr(name, "properties", ())
    if "integer" in properties:
        whole = int(x.floor())
        return acb(whole + (("even" in properties and whole % 2) or ("odd" in properties and not whole % 2)))
    if "imaginary" in properties:
        return acb(0, x)
    return acb(x, _random_number(source) if "complex" in properties and "real" not in properties else 0)


def _polynomials(value: Value, names: list[Value], context: fmpq_mpoly_ctx, depth: int = 0) -> Iterator[fmpq_mpoly]:
    """Polynomials in the names that vanish at the value's zeros and poles, as far as square roots can be removed."""
    if floats.is_constant(value) or has_j_or_k(value) or depth > _DEEPEST_NESTING:
        return
    kernels = Kernels([value])
    roots = [k for k in kernels.kernels if k is I or (type(k) is Power and k.exponent == fmpq(1, 2) and unknowns_of(k))]
    for polynomial in kernels.fraction(value):
        if roots:
            outermost = kernels.positions[max(roots, key=lambda root: sum(1 for _ in subterms(root)))]
            flipped = [-x if n == outermost else x for n, x in enumerate(kernels.context.gens())]
            norm = polynomial * polynomial.compose(*flipped) if polynomial.degrees()[outermost] > 0 else polynomial
            yield from _polynomials(expansion.multiply_out(kernels.write(norm)), names, context, depth + 1)
            continue
        images = [context.constant(0)] * kernels.context.nvars()
        for kernel, position in kernels.positions.items():
            if kernel in names:
                images[position] = context.gen(names.index(kernel))
            elif floats.is_constant(kernel) and floats.is_real_constant(kernel):
                images[position] = context.constant(_nearby(balls.enclose(kernel).real))
            else:
                return
        yield polynomial.compose(*images, ctx=context)


def _nearby(x: arb) -> fmpq:
    mantissa, exponent = x.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def _cell_points(polynomials: list[fmpq_mpoly], count: int, source: random.Random) -> list[list[fmpq]]:
    """Values of the first variables in each open cell of a cylindrical algebraic decomposition."""
    if not count:
        return [[]]
    last = count - 1
    factors = list({str(f): f for p in polynomials if not p.is_constant() for f, _ in p.factor()[1]}.values())
    own = [f for f in factors if f.degrees()[last] > 0]
    projected = [f for f in factors if f.degrees()[last] <= 0]
    if 1 < count <= _MOST_PROJECTED_NAMES:
        small = [f for f in own if len(f) <= _MOST_PROJECTED_TERMS]
        pairs = [*((f, f.derivative(last)) for f in small), *combinations(small, 2)]
        projected += [f.resultant(g, last) for f, g in pairs]
    rows = []
    for row in _cell_points(projected, last, source):
        ends = sorted({root for f in own for root in _real_roots(f, row)}) or [_random_number(source)]
        ends = [ends[0] - 2, *ends, ends[-1] + 2]
        rows += [[*row, a + (b - a) * fmpq(source.randrange(300, 700), 1009)] for a, b in pairwise(ends)]
    return source.sample(rows, _MOST_CELLS) if len(rows) > _MOST_CELLS else rows


def _real_roots(polynomial: fmpq_mpoly, row: list[fmpq]) -> list[fmpq]:
    """Approximations, in the variable that follows those with the values in the row."""
    terms = polynomial.subs(dict(enumerate(row))).terms()
    line = sum((fmpq_poly([c]).left_shift(int(degrees[len(row)])) for degrees, c in terms), fmpq_poly())
    with ctx.workprec(64):
        roots: list[Any] = line.complex_roots()
    return [_nearby(root.real) for root, _ in roots if root.imag.is_zero()]


def _enclosure(value: Value, point: Point) -> acb:
    try:
        with ctx.workprec(_BITS):
            return balls.enclose(value, point)
    except (balls.NotNumeric, QlangError):
        return acb("nan", "nan")


def _sign(value: Value, point: Point) -> int | None:
    """0 for a zero or a pole, and None for what is not real."""
    if not (ball := _enclosure(value, point)).imag.contains(0):
        return None
    return int(ball.real > 0) - int(ball.real < 0)


def _is_real_at(factors: Iterable[Value], point: Point) -> bool:
    return all(_sign(factor, point) is not None for factor in factors)


def sampled_signs(value: Value, given: Sequence[Value]) -> set[int | None]:
    """The signs that the value takes where the roots and logarithms in `given` are real. None stands for not real."""
    factors = list(dict.fromkeys(f for entry in given for f in classification.partly_real_factors(entry)))
    points = parameter_points([value, *factors], [value])
    return {_sign(value, point) for point in points if _is_real_at(factors, point)} - {0}


def holds_at_samples(claim: Callable[[Point], bool], given: Sequence[Value], result: Sequence[Value]) -> bool:
    """Whether no point refutes a claim about a result.

    A point does not count if a root or logarithm in the input is not real there and the result still shows that,
    since evaluating the result there is an error.
    """
    typed = {factor for value in given for factor in classification.partly_real_factors(value)}
    presumed = {factor for value in result for factor in real_domains.presumed_factors(value)}
    # A long result repeats a few calls and radicands, so each is enclosed once, inner ones first.
    shared = [part for part in _distinct_parts(result) if isinstance(part, Function | Sum) and not has_j_or_k(part)]
    for point in parameter_points([*given, *result]):
        for part in shared:
            point[part] = _enclosure(part, point)
        try:
            with ctx.workprec(_BITS):
                if not claim(point) and (_is_real_at(typed, point) or _is_real_at(presumed, point)):
                    return False
        except (balls.NotNumeric, ZeroDivisionError):
            continue
    return True


def may_vanish(matrix: acb_mat) -> bool:
    """Whether no entry is proved to differ from 0."""
    return all(entry.contains(0) or not entry.is_finite() for entry in matrix.entries())


def enclose_at(value: Value, point: Point, quaternions: dict[Value, acb_mat] | None = None) -> acb_mat:
    """The complex 2 x 2 matrix of a term, with its factors in the order in which they stand."""
    if quaternions and value in quaternions:
        return quaternions[value]
    if not has_j_or_k(value) and names_of(value).isdisjoint(quaternions or ()):
        return _adjoint(balls.enclose(value, point), acb())
    if isinstance(value, Sum):
        terms = [enclose_at(m, point, quaternions) * balls.enclose(c) for m, c in value.terms.items()]
        return reduce(acb_mat.__add__, terms)
    if isinstance(value, Product | Ordered):
        factors = factor_list(value) if type(value) is Ordered else sorted(factor_list(value), key=has_j_or_k)
        return reduce(acb_mat.__mul__, [enclose_at(factor, point, quaternions) for factor in factors])
    if type(value) is Power and type(value.exponent) is int:
        base = enclose_at(value.base, point, quaternions)
        return (base if value.exponent > 0 else base.inv()) ** abs(value.exponent)
    if is_call(value, "conjugate", "Re", "abs"):
        inner = enclose_at(value.arguments[0], point, quaternions)
        if value.name == "conjugate":
            return inner.conjugate().transpose()
        return _adjoint(acb(inner[0, 0].real if value.name == "Re" else abs(inner.det()).sqrt()), acb())
    return _adjoint(*balls.enclose_quaternion(value))


def _adjoint(a: acb, b: acb) -> acb_mat:
    """Of a + b*j."""
    return acb_mat([[a, b], [-b.conjugate(), a.conjugate()]])


def enclose_matrix_at(matrix: Matrix, point: Point) -> acb_mat:
    """With a 2 x 2 block for each entry."""
    blocks = [[enclose_at(entry, point) for entry in row] for row in matrix.rows]
    return acb_mat([[block[m, n] for block in row for n in (0, 1)] for row in blocks for m in (0, 1)])
