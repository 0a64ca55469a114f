"""Equations as numerical functions, with their starting points and ranges."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, arb

from qlang.runtime.callables import Applicable
from qlang.runtime.options import listed
from qlang.runtime.session import Session
from qlang.runtime.signatures import shows_quaternion
from qlang.support.errors import QlangError
from qlang.symbolic.numerics.polynomial_roots import root_value
from qlang.symbolic.numerics.root_search import Box, Point
from qlang.symbolic.numerics.sampling import constant_ball, not_numeric
from qlang.terms import arithmetic
from qlang.terms.binders import free_names
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection, Equation, List, Range, Set
from qlang.terms.numeric import balls
from qlang.terms.ordering import in_set_order
from qlang.terms.values import COMPLEX, Name, Symbol, Value, flatten, visible_field_of


class RootProblem:
    """The arguments of fsolve: residuals, their unknowns, and where to look for each."""

    def __init__(self, session: Session, equations: Value, places: Sequence[Value], is_complex: bool) -> None:
        self.session = session
        self.residuals = [arithmetic.subtract(*e.children()) if type(e) is Equation else e for e in listed(equations)]
        self.of_procedures = all(isinstance(session.resolve(f), Applicable) for f in self.residuals)
        if not all(map(is_scalar, self.residuals)) or not self.residuals:
            raise QlangError("expected equations or expressions, but received %1", equations)
        if any(shows_quaternion(session, residual) for residual in self.residuals):
            raise QlangError("fsolve works with real and complex numbers", hint="use roots or qsolve for quaternions")
        self.gives_sets = any(isinstance(item, Collection) for item in (equations, *places[:1]))
        self.is_complex = is_complex or visible_field_of((*self.residuals, *places)) == COMPLEX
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
