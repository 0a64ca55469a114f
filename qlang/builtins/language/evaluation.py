"""Controlling evaluation: eval, subs, and the names that hold values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qlang.compiler.assignments import assign_to_call
from qlang.compiler.expressions import Compiler
from qlang.runtime import application, logic
from qlang.runtime.callables import Applicable, Arguments, Held
from qlang.runtime.multiple_assignment import Assignments
from qlang.runtime.options import listed
from qlang.runtime.plain_units import warn_of_name_for_unit, with_units
from qlang.runtime.registry import builtin
from qlang.runtime.scopes import Scope
from qlang.runtime.session import Session
from qlang.runtime.simple_types import is_algebraic
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at, replacements_in, warn_outside_real_domain
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.classification import is_real, partly_real_factors
from qlang.terms.arithmetic.substitution import map_parts, substitute
from qlang.terms.binders import free_names
from qlang.terms.containers import RTable, Table
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection, Equation
from qlang.terms.values import (
    Compound,
    Function,
    Indexed,
    Name,
    Quoted,
    Symbol,
    Term,
    Value,
    flatten,
    items_of,
    sequence,
    symbol,
    visible_field_of,
)

QUATERNIONS = "carries"
_TAKE_NAMES_AS_REAL = ("abs", "Re", "Im", "VectorPart", "argument", "signum")


def _to_depth(session: Session, value: Value, depth: int) -> Value:
    if depth == 0:
        return value
    if type(value) is tuple:
        return sequence([_to_depth(session, item, depth) for item in value])
    if isinstance(value, Name):
        found = (
            session.lookup(value)
            if isinstance(value, Symbol)
            else application.entry(session, value.base, value.indices)
        )
        return value if found is None else _to_depth(session, found, depth - 1)
    if type(value) is Quoted:
        return value.body
    if type(value) is Function:
        return session.call(value.head, *items_of(_to_depth(session, value.arguments, depth)))
    return map_parts(value, lambda part: _to_depth(session, part, depth)) if isinstance(value, Compound) else value


def _through_last_name(session: Session, value: Value) -> Value:
    if type(value) is tuple:
        return tuple(_through_last_name(session, item) for item in value)
    found = session.resolve(value)
    return found if isinstance(found, Term) and found.stops_evaluation else value


@builtin(
    "eval(e, x = v)",
    {"eval(i*x^2 + k*x, x = 1 + j)": "-i + 3*k", "f := x -> x^2: eval(f)": "x -> x^2"},
    quaternions="computes",
)
def evaluate(session: Session, e: Held, where: Held | None = None) -> Value:
    """The value of e at x = v, or at a list or set of equations. Coefficients stay on the left of v.

    eval(e) evaluates fully, through to a procedure, table or module. eval(e, n) follows names for n steps.
    """
    if where is None:
        value = _through_last_name(session, session.evaluate(e.value()))
        return value.map(session.evaluate) if isinstance(value, RTable) and _is_stale(session, value) else value
    if type(point := where.value()) is int:
        return _to_depth(session, e.name() if isinstance(e.quoted(), Name) else e.quoted(), point)
    if not session.has_units:
        return evaluate_at(session, e.value(), replacements_in(session, point))
    replacements = replacements_in(session, point)
    value = e.value_with({name: _Postponed(name, replacements) for name in _TAKE_NAMES_AS_REAL})
    result = evaluate_at(session, value, replacements)
    warn_outside_real_domain(session, replacements)
    return result


class _Postponed(Applicable):
    """A command that would take names as real. It waits for their values where its argument has a unit."""

    def __init__(self, name: str, replacements: Mapping[Value, Value]) -> None:
        self.name = name
        self.replacements = replacements

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        if len(arguments) == 1 and is_scalar(argument := arguments[0]) and visible_field_of(argument):
            given = [new for old, new in self.replacements.items() if old in free_names(argument)]
            if given and (not is_real(tuple(given)) or any(partly_real_factors(argument))):
                return Function(symbol(self.name), arguments, pending=True)
        return session.call_named(self.name, *arguments)


def _is_stale(session: Session, table: RTable) -> bool:
    return any(session.evaluate(entry) is not entry for entry in table.data)


@builtin(
    "subs(x = v, ..., e)",
    {"subs(x = j, i*x + y)": "y + k", "subs({x = y, y = x}, [x, y])": "[y, x]"},
    quaternions="computes",
)
def subs(session: Session, first: Value, *rest: Value, subscripts: Value = ()) -> Value:
    """e with subterms replaced, one argument after another; a list or set of equations acts at once.

    The result is simplified, but calls in it are not evaluated, unless written subs[eval].
    """
    *steps, value = first, *rest
    if subscripts and [getattr(index, "name", None) for index in subscripts] != ["eval"]:
        raise QlangError("subs does not understand the index %1", sequence(subscripts))
    for equations in steps:
        replacements = replacements_in(session, equations)
        for name, new in replacements.items():
            if type(new) is int and not new:
                warn_of_name_for_unit(session, name, value)
        value = substitute(value, replacements) if replacements else value
        warn_outside_real_domain(session, replacements)
    return session.evaluate(value) if subscripts else value


@builtin("evalb(e)", {"evalb(i*j = j*i)": "false", "evalb(x < 1)": "x < 1"})
def evalb(session: Session, e: Value) -> Value:
    """A relation as true or false, where that can be decided. `=` compares forms, so expand or normal first."""
    return logic.evalb(session, e)


@builtin("evaln(e)", {"n := 2: a[2] := 5: evaln(a[n])": "a[2]"})
def evaln(e: Held) -> Value:
    """e evaluated only as far as a name."""
    return e.name()


@builtin("assigned(name)", {"t[1] := 5: assigned(t[1]), assigned(t[2])": "true, false"})
def assigned(session: Session, name: Held) -> bool:
    """Whether the name, or the table entry, has a value."""
    target = name.name()
    if isinstance(target, Symbol):
        return session.lookup(target) is not None or session.command(target) is not None
    if type(target) is Function:
        return target.arguments in (getattr(session.resolve(target.head), "remembered", None) or {})
    if type(target) is not Indexed:
        return True
    container = session.resolve(target.base)
    if isinstance(container, Table) and container.indexing == "sparse":
        return target.indices in container.entries
    try:
        return application.entry(session, container, target.indices) is not None
    except QlangError:
        return False


def _assign_equations(session: Session, equations: Sequence[Value], done: Assignments) -> None:
    for equation in equations:
        if isinstance(equation, Collection):
            _assign_equations(session, equation.items, done)
        elif type(equation) is Equation and type(equation.left) is Function:
            done.note_call(equation.left.head, equation.left.arguments)
            compiler = Compiler(session, Scope(None, {}, None))
            assign_to_call(compiler, equation.left.head, equation.left.arguments, equation.right)
        elif type(equation) is Equation:
            for name in items_of(equation.left):
                done.note(name)
            session.assign_all(items_of(equation.left), equation.right)
        else:
            raise QlangError("invalid input: expected equations, but received %1", equation)


@builtin("assign(name = value, ...)", {"assign({a = 1, b = 2}); a + b": "3"})
def assign(session: Session, *arguments: Value) -> None:
    """Makes each equation an assignment. assign(name, value) works too."""
    if arguments and isinstance(arguments[0], Name):
        session.assign(arguments[0], sequence(arguments[1:]))
    else:
        with Assignments(session) as done:
            _assign_equations(session, arguments, done)


@builtin("unassign('name', ...)", {"a := 1: unassign('a'); a": "a"})
def unassign(session: Session, *names: Value) -> None:
    """Clears the names."""
    with Assignments(session) as done:
        for name in flatten(map(listed, names)):
            if not isinstance(name, Name):
                raise QlangError("cannot unassign %1, which is not a name", name, hint="put the name in quotes")
            done.note(name)
            session.assign(name, name)


@builtin("ifelse(condition, a, b)", {"`if`(1 < 2, yes, 1/0)": "yes"}, also="`if`")
def choose(session: Session, condition: Held, a: Held, b: Held) -> Value:
    """a if the condition holds and otherwise b. Only the chosen one is evaluated."""
    return a.value() if session.is_true(condition.value()) else b.value()


@builtin("Q:-eval(p, q)", {"Q:-eval(I*x^2 + K*x, J), Q:-eval(x + y, y = 1)": "-2*i, x + 1"}, quaternions="computes")
def evaluate_polynomial(session: Session, p: Held, q: Held | None = None) -> Value:
    """The polynomial p at x = q, with its coefficients on the left. eval(e) and eval(e, equations) are as usual."""
    if q is None:
        return evaluate(session, p)
    point, value = q.value(), p.value()
    is_formula = is_algebraic(value) and not (isinstance(value, Name) and session.resolve(value) is not value)
    if type(point) is int and not is_formula and not isinstance(value, RTable):
        return evaluate(session, p, q)

    def at_point(arguments: Arguments) -> Value:
        formula, where = arguments
        if not is_algebraic(where) or session.resolve(where) is not where:
            return evaluate_at(session, formula, replacements_in(session, where))
        result = evaluate_at(session, formula, {symbol("x"): where})
        return result.map(expansion.multiply_out) if isinstance(result, RTable) else expansion.multiply_out(result)

    return with_units(session, (value, point), at_point)
