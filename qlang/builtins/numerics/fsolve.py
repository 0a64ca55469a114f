"""fsolve."""

from __future__ import annotations

from flint import ctx

from qlang.algebra.roots.root_isolation import sorting_key
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive, Refuses
from qlang.support.errors import QlangError
from qlang.symbolic.numerics.polynomial_roots import all_roots, coefficients_of
from qlang.symbolic.numerics.root_problems import RootProblem
from qlang.symbolic.numerics.root_search import Point, Search, contains, is_near
from qlang.symbolic.numerics.sampling import Sampler, not_numeric, wanted_bits
from qlang.terms.numbers import current_digits
from qlang.terms.numeric import balls, cancellation
from qlang.terms.values import Value, sequence

QUATERNIONS = Refuses("fsolve works with real and complex numbers: use roots or qsolve for quaternions")

# A search takes thousands of values, so it follows only numbers of up to 1000 digits.
_MOST_EXTRA_BITS = 6700


@builtin(
    "fsolve(equations, x = a..b)",
    {"fsolve(x^2 = 2)": "-1.414213562, 1.414213562", "fsolve(cos(x) = x, x = 0..1)": "0.7390851332"},
)
def fsolve(
    session: Session,
    equations: Value,
    *places: Value,
    complex_: bool = False,
    real: bool = False,
    fulldigits: bool = False,
    maxsols: Positive | None = None,
    avoid: Value = None,
) -> Value:
    """Solutions as floats of Digits digits: all real ones of a polynomial, and otherwise one.

    Each unknown may have a range or a starting value. `complex` allows complex solutions, `maxsols = n` limits
    their number, and `avoid = {x = a, ...}` rules some out. It is an error if the search finds none.
    """
    with ctx.workprec(4 * wanted_bits() + 64):
        problem = RootProblem(session, equations, places, complex_)
        problem.is_complex &= not real
        boxes, avoided = [problem.box(name) for name in problem.unknowns], problem.avoided(avoid)

        def is_wanted(point: Point) -> bool:
            return all(map(contains, boxes, point)) and not any(is_near(point, other) for other in avoided)

        try:
            is_single = len(boxes) == 1 and not problem.of_procedures
            if is_single and (p := coefficients_of(problem.residuals[0], problem.unknowns[0])) is not None:
                if not p:
                    raise QlangError("every number solves the equation")
                roots = [z for z in all_roots(p) if is_wanted([z]) and (problem.is_complex or z.imag.is_zero())]
                # Rounded, so that the real parts of conjugates compare as equal.
                roots.sort(key=lambda z: [sorting_key(part, current_digits() + 2) for part in (z.real, z.imag)])
                return sequence([problem.answer([z]) for z in roots[:maxsols]])
            functions = [Sampler(session, residual, problem.unknowns) for residual in problem.residuals]
            starts = [problem.starts.get(name) for name in problem.unknowns]
            with ctx.workprec(ctx.prec + min(cancellation.depth_of(tuple(problem.residuals)) // 2, _MOST_EXTRA_BITS)):
                found = next(filter(is_wanted, Search(functions, boxes, problem.is_complex).candidates(starts)), None)
        except balls.NotNumeric:
            raise not_numeric("fsolve", equations) from None
        if found is None:
            raise QlangError("no solution was found", hint="give a range or a starting value, or the option complex")
        return problem.answer(found)
