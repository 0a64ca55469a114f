"""Solving one equation, and systems of them. An equation is a term that is to be zero."""

from __future__ import annotations

from collections.abc import Sequence

from flint import ctx

from qlang.algebra.rings import extension_field
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions import reductions
from qlang.symbolic.functions.reductions import COSINE, SINE
from qlang.symbolic.functions.table import CIRCULAR
from qlang.symbolic.inspection import (
    coefficients_in,
    depends_on,
    has_unknown_function,
    is_complex_modulus,
    size_of,
    unknowns_of,
)
from qlang.symbolic.mapping import bottom_up
from qlang.symbolic.rings.groebner import lexicographic_basis
from qlang.symbolic.rings.tidying import factor_pairs, is_rational_function, tidy
from qlang.symbolic.simplify.simplification import is_provably_zero, simplified
from qlang.symbolic.solve import logarithms
from qlang.symbolic.solve.extraneous import plausible_roots, without_extraneous
from qlang.symbolic.solve.polynomial_roots import roots_of
from qlang.symbolic.solve.solution_order import ordered_roots
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.elimination import reduce_rows
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numeric import balls
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    INFINITY,
    REAL,
    UNDEFINED,
    Function,
    Name,
    Power,
    Symbol,
    Value,
    inert,
    is_call,
    names_of,
    visible_field_of,
)

Solution = dict[Value, Value]

_CIRCULAR = [name + h for name in CIRCULAR for h in ("", "h")]
INVERSES = {"exp": "ln", "ln": "exp"} | {f: f"arc{f}" for f in _CIRCULAR} | {f"arc{f}": f for f in _CIRCULAR}
_ONE_TO_ONE = ("exp", "ln", "sinh", "tanh", *[f"arc{name}" for name in _CIRCULAR])


def formulas_of(part: Value) -> Sequence[Value]:
    """The formulas among which a function of a real variable chooses. There are none for other terms."""
    if is_call(part, "piecewise"):
        return [*part.arguments[1::2], part.arguments[-1] if len(part.arguments) % 2 else 0]
    if is_call(part, "max", "min"):
        return list(part.arguments)
    if is_call(part, "abs", "signum") and len(part.arguments) == 1:
        return (part.arguments[0], arithmetic.negate(part.arguments[0])) if part.name == "abs" else (1, 0, -1)
    return (1, -1) if is_call(part, "abs") and part.arguments[0] == 1 else ()


def with_real_moduli(session: Session, value: Value, x: Value) -> Value:
    """With each modulus of a complex function of x, such as abs(1 + I*x), written out for real names."""

    def rule(part: Value) -> Value:
        return session.call_named("evalc", part) if is_complex_modulus(part) and depends_on(part, x) else part

    return bottom_up(session, value, rule) if any(map(is_complex_modulus, subterms(value))) else value


def _nonzero_coefficients(value: Value, x: Value) -> dict[int, Value] | None:
    coefficients = coefficients_in(value, x)
    if is_rational_function(value) and not expansion.divides_by_sum(value):
        return coefficients and {n: c for n, c in coefficients.items() if c != 0}
    return coefficients and {n: c for n, c in coefficients.items() if not is_zero_value(c)}


class Solver:
    """Solves equations and systems, and records whether any solutions may have been passed over."""

    def __init__(self, session: Session, in_radicals: bool = True) -> None:
        self.session = session
        self.in_radicals = in_radicals
        # Set once a real solution may have been passed over, as when a periodic function is inverted.
        self.principal_only = False
        # Whether a case that holds everywhere is passed over instead of refused, and whether one was.
        self.skips_intervals = self.skipped_interval = False
        # Whether a RootOf may stand for what has no formula, and for all the conjugate solutions of a system.
        self.implicit = self.groups_conjugates = False
        # Whether a warning names each candidate that is dropped without a proof.
        self.warns = True

    def values(self, zero: Value, x: Value, repeated: bool = True) -> list[Value]:
        """The solutions for x, `repeated` by their multiplicities. x itself stands for every value."""
        numerator = expansion.numerator_and_denominator(zero)[0]
        if is_zero_value(numerator):
            if is_provably_zero(self.session, numerator):
                return [x]
            if not (self.skips_intervals and any(formulas_of(part) for part in subterms(numerator))):
                raise not_implemented("solving %1 = 0, which may hold on a whole interval,", zero)
        found: list[Value] = []
        for factor, count in factor_pairs(numerator):
            if depends_on(factor, x):
                count = count if repeated and coefficients_in(factor, x) is not None else 1
                check_size("degree", count)
                found += self._of_factor(factor, x) * count
        if coefficients_in(zero, x) is None:
            found = [root for root in dict.fromkeys(found) if self.satisfies([zero], {x: root})]
        return ordered_roots(found, zero, x)

    def _of_factor(self, factor: Value, x: Value) -> list[Value]:
        kernels = [kernel for kernel in Kernels([factor]).kernels if depends_on(kernel, x)]
        if kernels == [x]:
            return roots_of(self.session, _nonzero_coefficients(factor, x) or {}, self.in_radicals)
        return without_extraneous(self.session, factor, x, self._candidates(factor, kernels, x), self.warns)

    def _candidates(self, factor: Value, kernels: list[Value], x: Value) -> list[Value]:
        # A modulus takes its value along a curve, whose real points are the ones that are wanted.
        if (for_reals := with_real_moduli(self.session, factor, x)) != factor:
            if found := [root for root in self.values(for_reals, x) if self.satisfies([factor], {x: root})]:
                return found
        if len(kernels) == 1 and (inverted := self._through(kernels[0], factor, x)) is not None:
            return inverted
        for part in subterms(factor):
            if formulas_of(part) and depends_on(part, x) and (part.name == "abs" or unknowns_of(factor) == [x]):
                return self._by_cases(factor, part, x)
        if circular := reductions.in_one_angle(self.session, factor, kernels, x):
            return self.on_circle(*circular, x)
        if (exponential := reductions.in_one_exponential(self.session, factor, x)) and exponential[1]:
            levels = roots_of(self.session, exponential[1], self.in_radicals)
            return list(map(reductions.as_rational, self._at_levels(inert("exp", exponential[0]), levels, x)))
        if (cleared := logarithms.without_logarithms(self.session, factor, kernels)) is not None:
            if x not in (candidates := self.values(cleared, x)):
                return candidates
        elif len(kernels) > 1 and (sides := logarithms.in_one_logarithm(self.session, factor, kernels, x)):
            if not any(map(is_zero_value, sides)):
                return [root for side in sides for root in self.values(side, x)]
        try:
            return self._transcendental(factor, kernels, x)
        except UnsupportedError:
            if not self.implicit or not any(type(kernel) is Function for kernel in kernels):
                raise
        self.principal_only = True
        return [self.session.call_named("RootOf", factor, x)]

    def _transcendental(self, factor: Value, kernels: Sequence[Value], x: Value) -> list[Value]:
        mixes_angles = x in kernels and any(is_call(kernel, *CIRCULAR) for kernel in kernels)
        if mixes_angles or has_unknown_function(factor, x):
            raise not_implemented("solving %1 = 0 for %2", factor, x, hint="fsolve looks for a solution numerically")
        from qlang.symbolic.sympy import solvers

        roots, is_complete = solvers.solve_transcendental(self.session, factor, x)
        self.principal_only |= not is_complete
        if is_complete or unknowns_of(factor) == [x]:
            return roots
        return plausible_roots(self.session, factor, x, roots, self.warns)

    def _at_levels(self, kernel: Value, levels: Sequence[Value], x: Value) -> list[Value]:
        steps = [step for level in dict.fromkeys(levels) for step in self.inverted(kernel, level, x) or ()]
        return [root for inside, value in steps for root in self.values(arithmetic.subtract(inside, value), x)]

    def repeated(self, angle: Value) -> Value:
        """The angle, standing for all that differ from it by whole turns."""
        self.principal_only = True
        return angle

    def on_circle(self, angle: Value, polynomial: Value, x: Value) -> list[Value]:
        """The roots in x of a polynomial in the SINE and COSINE of the angle."""
        for name, gone, kept in (("cos", SINE, COSINE), ("sin", COSINE, SINE)):
            even, odd = reductions.even_and_odd(polynomial, gone, kept)
            if is_zero_value(odd):
                if is_zero_value(even):
                    return [x]
                return self._at_levels(inert(name, angle), self.values(even, kept), x)
        if (form := reductions.in_tangent(polynomial, tangent := Symbol("tangent"))) is not None:
            found = self._at_levels(inert("tan", angle), self.values(form, tangent), x)
            is_upright = is_zero_value(evaluate_at(self.session, polynomial, {SINE: 1, COSINE: 0}))
            return found + self._at_levels(inert("cos", angle), [0] * is_upright, x)
        even, odd = reductions.even_and_odd(polynomial, SINE, COSINE)
        square = arithmetic.subtract(1, arithmetic.power(COSINE, 2))
        norm = arithmetic.subtract(arithmetic.power(even, 2), arithmetic.multiply_all([odd, odd, square]))
        found = []
        for c in dict.fromkeys(self.values(expansion.multiply_out(norm), COSINE)):
            a, b, s2 = (expansion.multiply_out(evaluate_at(self.session, p, {COSINE: c})) for p in (even, odd, square))
            if is_zero_value(b):
                sines = [arithmetic.multiply(sign, arithmetic.square_root(s2)) for sign in (1, -1)]
            else:
                sines = [tidy(arithmetic.divide(arithmetic.negate(a), b))]
            for s in dict.fromkeys(sines):
                level = self.repeated(self.session.call_named("arctan", s, c))
                found += self.values(arithmetic.subtract(angle, level), x)
        return found

    def _through(self, kernel: Value, factor: Value, x: Value) -> list[Value] | None:
        """The roots of a polynomial in one function of x. None if that function has no known inverse."""
        ring = Kernels([factor], first=[kernel])
        parts = extension_field.coefficients_in(ring.fraction(factor)[0], 0)
        coefficients = {degree: ring.write(part) for degree, part in parts.items()}
        found = []
        for level in roots_of(self.session, coefficients, self.in_radicals):
            if (equations := self.inverted(kernel, level, x)) is None:
                return None
            found += [
                root for inside, value in equations for root in self.values(arithmetic.subtract(inside, value), x)
            ]
        return found

    def inverted(self, kernel: Value, level: Value, x: Value) -> list[tuple[Value, Value]] | None:
        """What the inside of a call or power must be, for it to have this value."""
        call = self.session.call_named
        if type(kernel) is Power and not depends_on(kernel.exponent, x):
            return [(kernel.base, arithmetic.power(level, arithmetic.power(kernel.exponent, -1)))]
        if type(kernel) is Power and not depends_on(kernel.base, x):
            return [] if level == 0 else [(kernel.exponent, self._logarithm(level, kernel.base))]
        if is_call(kernel, "surd") and not depends_on(kernel.arguments[1], x):
            return [(kernel.arguments[0], arithmetic.power(level, kernel.arguments[1]))]
        if type(kernel) is not Function or len(kernel.arguments) != 1:
            return None
        (inside,) = kernel.arguments
        if kernel.name == "abs":
            return [(inside, level), (inside, arithmetic.negate(level))]
        if kernel.name == "exp" and level == 0:
            return []
        if kernel.name not in INVERSES:
            return None
        self.principal_only |= kernel.name not in _ONE_TO_ONE or (
            kernel.name in ("exp", "sinh", "tanh") and visible_field_of(inside) != REAL
        )
        try:
            return [(inside, call(INVERSES[kernel.name], level))]
        except UnsupportedError:
            raise
        except QlangError:
            # The inverse has a pole at a value that the function never takes.
            return []

    def _logarithm(self, level: Value, base: Value) -> Value:
        return reductions.as_rational(arithmetic.divide(*[self.session.call_named("ln", v) for v in (level, base)]))

    def _by_cases(self, factor: Value, choice: Value, x: Value) -> list[Value]:
        cases = [evaluate_at(self.session, factor, {choice: case}) for case in formulas_of(choice)]
        found = [root for case in cases for root in self.values(case, x)]
        if x in found:
            if not self.skips_intervals:
                raise not_implemented("solving %1 = 0, which may hold on a whole interval,", factor)
            self.skipped_interval = True
        return [root for root in found if root != x]

    def satisfies(self, zeros: Sequence[Value], solution: Solution) -> bool:
        """False where a term is undefined, or is a constant that is certainly not zero."""
        for zero in zeros:
            try:
                residual = evaluate_at(self.session, zero, solution)
                if expansion.divides_by_sum(residual) and is_zero_value(
                    expansion.numerator_and_denominator(residual)[1]
                ):
                    return False
                with ctx.workprec(256):
                    if names_of(residual) & {INFINITY, UNDEFINED} or not balls.enclose(residual).contains(0):
                        return False
            except balls.NotNumeric:
                continue
            except UnsupportedError:
                raise
            except QlangError:
                return False
        return True

    def system(self, zeros: Sequence[Value], unknowns: Sequence[Value]) -> list[Solution]:
        """The solutions of several equations. An unknown that is left out of a solution is free."""
        if (linear := _linear_solutions(zeros, unknowns)) is not None:
            return linear
        found = [s for s in self._branches(zeros, list(unknowns), False) if self.satisfies(zeros, s)]
        if self.groups_conjugates:
            found = [{x: self._reduced(value) for x, value in solution.items()} for solution in found]
        distinct = list({frozenset(solution.items()): solution for solution in found}.values())
        return [s for s in distinct if not any(len(t) < len(s) and self._covers(t, s) for t in distinct)]

    def _reduced(self, value: Value) -> Value:
        has_group = any(is_call(part, "RootOf") and len(part.arguments) == 1 for part in subterms(value))
        return simplified(self.session, value) if has_group else value

    def _covers(self, family: Solution, member: Solution) -> bool:
        try:
            gaps = [evaluate_at(self.session, arithmetic.subtract(x, value), member) for x, value in family.items()]
        except QlangError:
            return False
        return all(map(is_zero_value, gaps))

    def _branches(self, zeros: Sequence[Value], unknowns: list[Value], is_basis: bool) -> list[Solution]:
        numerators = [expansion.numerator_and_denominator(zero)[0] for zero in zeros]
        zeros = sorted((zero for zero in dict.fromkeys(numerators) if not is_zero_value(zero)), key=size_of)
        if not zeros:
            return [{}]
        if not all(depends_on(zero, *unknowns) for zero in zeros):
            return []
        shapes = [(zero, x, c) for zero in zeros for x in unknowns if (c := _nonzero_coefficients(zero, x)) and max(c)]
        for zero, x, coefficients in shapes:
            if max(coefficients) == 1 and not depends_on(coefficients[1], *unknowns):
                return self._with_values(x, roots_of(self.session, coefficients), zero, zeros, unknowns)
        # Splitting each of many equations into its factors would multiply the cases.
        is_crowded = not is_basis and len(zeros) > len(unknowns) + 1 and all(map(is_rational_function, zeros))
        if is_crowded and (basis := lexicographic_basis(zeros, unknowns)) is not None:
            return self._branches(basis, unknowns, True)
        for zero in zeros:
            factors = [(base, n) for base, n in factor_pairs(zero) if depends_on(base, *unknowns)]
            if sum(count for _, count in factors) > 1:
                others = [other for other in zeros if other is not zero]
                return [s for base, _ in factors for s in self._branches([base, *others], unknowns, is_basis)]
        if len(zeros) > 1 and not is_basis and all(map(is_rational_function, zeros)):
            if (basis := lexicographic_basis(zeros, unknowns)) is None:
                from qlang.symbolic.sympy import solvers

                basis = solvers.triangular_basis(self.session, zeros, unknowns)
            return self._branches(basis, unknowns, True)
        # A periodic equation comes last, since it gives only some of its solutions.
        for zero in sorted(zeros, key=lambda zero: any(name.name in _CIRCULAR for name in names_of(zero))):
            if len(present := [x for x in unknowns if depends_on(zero, x)]) == 1:
                if (grouped := self._grouped(present[0], zero, zeros, unknowns)) is not None:
                    return grouped
                return self._with_values(present[0], self.values(zero, present[0]), zero, zeros, unknowns)
        if not shapes:
            x = next(x for x in unknowns if depends_on(zeros[0], x))
            self.principal_only = True
            return self._with_values(x, self.values(zeros[0], x), zeros[0], zeros, unknowns)
        zero, x, coefficients = min(shapes, key=lambda shape: max(shape[2]))
        found = self._with_values(x, roots_of(self.session, coefficients, self.in_radicals), zero, zeros, unknowns)
        if depends_on(leading := coefficients[max(coefficients)], *unknowns):
            rest = arithmetic.subtract(zero, arithmetic.multiply(leading, arithmetic.power(x, max(coefficients))))
            found += self._branches([leading, rest, *[other for other in zeros if other is not zero]], unknowns, False)
        return found

    def _grouped(self, x: Value, zero: Value, zeros: Sequence[Value], unknowns: list[Value]) -> list[Solution] | None:
        """The solutions for all the roots of an irreducible polynomial at once, if they are rational in its root."""
        if not self.groups_conjugates or not all(
            is_rational_function(z) and visible_field_of(z) == REAL for z in zeros
        ):
            return None
        root = self.session.call_named("RootOf", zero, x)
        found = Solver(self.session)._with_values(x, [root], zero, zeros, unknowns)
        kernels = Kernels([value for solution in found for value in solution.values()]).kernels
        return found if all(isinstance(kernel, Name) or kernel == root for kernel in kernels) else None

    def _with_values(
        self, x: Value, values: Sequence[Value], used: Value, zeros: Sequence[Value], unknowns: list[Value]
    ) -> list[Solution]:
        found = []
        for value in dict.fromkeys(values):
            try:
                rest = [evaluate_at(self.session, zero, {x: value}) for zero in zeros if zero is not used]
            except UnsupportedError:
                raise
            except QlangError:
                continue
            is_constant = not unknowns_of(value)
            for solution in self._branches(rest, [other for other in unknowns if other != x], is_constant):
                if self.satisfies([arithmetic.subtract(x, value)], solution):
                    found.append(
                        {x: tidy(evaluate_at(self.session, value, solution)) if solution else value} | solution
                    )
        return found


def _linear_solutions(zeros: Sequence[Value], unknowns: Sequence[Value]) -> list[Solution] | None:
    """One solution or none, or None unless the equations are linear. An unknown that is left out is free."""
    columns = {x: n for n, x in enumerate(unknowns)}
    rows = []
    for zero in zeros:
        cells: list[list[Value]] = [[] for _ in range(len(unknowns) + 1)]
        for monomial, coefficient in terms_of(expansion.multiply_out(zero)).items():
            factors = dict(factors_of(monomial))
            x = next((base for base in factors if base in columns), None)
            if factors.pop(x, 1) != 1 or any(depends_on(base, *unknowns) for base in factors):
                return None
            cells[columns.get(x, -1)].append(arithmetic.make_product(coefficient, factors))
        rows.append([arithmetic.add_all(cell) for cell in cells])
    pivots = reduce_rows(rows, len(unknowns))
    if not all(is_zero_value(row[-1]) for row in rows[len(pivots) :]):
        return []
    free = [(n, x) for n, x in enumerate([*unknowns, 1]) if n not in pivots]
    sums = (arithmetic.add_all([arithmetic.multiply_all([-1, row[n], x]) for n, x in free]) for row in rows)
    return [{unknowns[pivot]: expansion.normal(total) for pivot, total in zip(pivots, sums, strict=False)}]
