"""fsolve."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, arb, ctx

from qlang.algebra.roots.root_isolation import sorting_key
from qlang.builtins.numerics.polynomial_roots import all_roots, coefficients_of, root_value
from qlang.builtins.numerics.root_search import Box, Point, Search, contains, is_near
from qlang.builtins.numerics.sampling import Sampler, constant_ball, free_names, not_numeric, wanted_bits
from qlang.runtime.callables import Applicable
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive
from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection, Equation, List, Range, Set
from qlang.terms.numbers import current_digits
from qlang.terms.numeric import balls, cancellation
from qlang.terms.ordering import in_set_order
from qlang.terms.values import COMPLEX, QUATERNION, Name, Symbol, Value, field_of, flatten, sequence

# A search takes thousands of values, so it follows only numbers of up to 1000 digits.
_MOST_EXTRA_BITS = 6700


class _Problem:
    def __init__(self, session: Session, equations: Value, places: Sequence[Value], is_complex: bool) -> None:
        self.session = session
        self.residuals = [arithmetic.subtract(*e.children()) if type(e) is Equation else e for e in listed(equations)]
        self.of_procedures = all(isinstance(session.resolve(f), Applicable) for f in self.residuals)
        if not all(map(is_scalar, self.residuals)) or not self.residuals:
            raise QlangError("expected equations or expressions, but received %1", equations)
        if field_of(tuple(self.residuals)) == QUATERNION:
            raise QlangError("fsolve works with real and complex numbers", hint="use roots or qsolve for quaternions")
        self.gives_sets = any(isinstance(item, Collection) for item in (equations, *places[:1]))
        self.is_complex = is_complex or field_of((*self.residuals, *places)) == COMPLEX
        self.starts: dict[Value, acb] = {}
        self.boxes: dict[Value, Box] = {}
        self.unknowns = self._read(flatten(map(listed, places)))

    def _read(self, places: Sequence[Value]) -> list[Value]:
        if self.of_procedures:
            present: list[Value] = [Symbol("x") for _ in self.residuals]
            places = [Equation(name, place) for name, place in zip(present * 2, places, strict=False)]
        else:
            present = list(in_set_order(set().union(*map(free_names, self.residuals))))
        named: dict[Value, None] = {}
        for place in places:
            name, where = place.children() if type(place) is Equation else (place, None)
            if where is None and not (isinstance(name, Name) and free_names(name)) and len(named or present) == 1:
                name, where = next(iter(named or present)), place
            if not isinstance(name, Name):
                raise QlangError("expected an unknown, x = start or x = a..b, but received %1", place)
            named[name] = None
            if type(where) is Range:
                low, high = (self._number(end) for end in where.children())
                self.boxes[name] = (high.mid(), low.mid()) if low.real > high.real else (low.mid(), high.mid())
            elif where is not None:
                self.starts[name] = self._number(where)
        unknowns = list(named or present)
        if missing := [name for name in present if name not in unknowns]:
            raise QlangError("%1 is in the equation, and is not solved for", missing[0])
        if len(unknowns) != len(self.residuals):
            message = "the number of equations, %1, does not match the number of unknowns, %2"
            raise QlangError(message, len(self.residuals), len(unknowns))
        return unknowns

    def _number(self, value: Value) -> acb:
        try:
            return constant_ball(self.session, value)
        except balls.NotNumeric:
            raise not_numeric("fsolve", value) from None

    def box(self, name: Value) -> Box:
        corner = acb(arb.pos_inf(), arb.pos_inf() if self.is_complex else 0)
        return self.boxes.get(name, (-corner, corner))

    def avoided(self, avoid: Value) -> list[Point]:
        points = []
        for item in () if avoid is None else listed(avoid):
            values = dict((e.left, e.right) if type(e) is Equation else (self.unknowns[0], e) for e in listed(item))
            if set(values) != set(self.unknowns):
                raise QlangError("a point to avoid must give each unknown a value, but received %1", item)
            points.append([self._number(values[name]) for name in self.unknowns])
        return points

    def answer(self, point: Point) -> Value:
        values = [root_value(z) for z in point]
        if self.of_procedures:
            return List(values) if len(values) > 1 else values[0]
        return Set(map(Equation, self.unknowns, values)) if self.gives_sets else values[0]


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
        problem = _Problem(session, equations, places, complex_)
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
