"""The derivatives of operators and procedures, and the value of a derivative at a point."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qlang.runtime import held_products
from qlang.runtime.callables import Applicable
from qlang.runtime.options import listed
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import Command
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.evaluation import EVAL_RULES, evaluate_at, replacements_in
from qlang.symbolic.floats import FLOAT_RULES
from qlang.symbolic.functions import derivative_forms as forms
from qlang.symbolic.functions.differentiation import derivative
from qlang.symbolic.functions.operators import Operator
from qlang.terms.arithmetic import add_all, divide, expansion, multiply, negate, subtract
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.binders import occurs_free
from qlang.terms.nonalgebraic import Collection, Equation, Set
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import record_of
from qlang.terms.values import Function, Power, Product, Sum, Symbol, Value, flatten, inert, is_call, names_of


def _parameters(callee: Value, positions: Sequence[Value]) -> list[Symbol]:
    if isinstance(callee, Operator):
        return [Symbol(name.name) for name in callee.parameters]
    if isinstance(callee, Procedure):
        return [Symbol(parameter.name) for parameter in callee.template.definition.parameters]
    return [Symbol(name) for name in ("z" if positions == [None] else "xy")]


def _derive_procedure(session: Session, f: Value, callee: Applicable, positions: list[Value]) -> Value:
    parameters = _parameters(callee, positions)
    if None in positions and len(parameters) > 1:
        raise QlangError("%1 takes %2 arguments, so D needs an index, as in D[1]", f, len(parameters))
    if not all(position is None or 0 < position <= len(parameters) for position in positions):
        raise QlangError("index out of range: %1 takes %2 arguments", f, len(parameters))
    if not parameters:
        return 0
    try:
        body = session.call(f, *parameters)
    except QlangError as error:
        hint = "it must accept names as arguments; write cases with piecewise"
        raise not_implemented("the derivative of the procedure %1", f, hint=hint) from error
    has_rule = type(body) is Function and any(form.derivatives for form in record_of(body.name).forms.values())
    if type(body) is Function and session.resolve(body.head) is callee and not has_rule:
        return forms.derived_operator(f, positions)
    for position in positions:
        body = derivative(session, body, parameters[(position or 1) - 1])
    if floats.is_constant(body):
        return body
    if isinstance(callee, Command) and (bare := _as_operator(body, tuple(parameters))) is not None:
        return bare
    return Operator(parameters, body)


def _as_operator(body: Value, parameters: tuple[Value, ...]) -> Value | None:
    """-sin for -sin(z)."""
    heads = {Function(name, parameters): name for name in names_of(body)}
    bare = substitute(body, heads)
    return None if names_of(bare) & set(parameters) else bare


def derive(session: Session, f: Value, positions: list[Value]) -> Value:
    """D[positions](f) for a procedure, or for a sum, product or composition of operators."""
    if isinstance(f, Collection | Equation):
        return f.with_children([derive(session, child, positions) for child in f.children()])
    if floats.is_constant(f) and type(f) is not Function:
        return 0
    if any(position is not None and type(position) is not int for position in positions):
        return forms.derived_operator(f, positions)
    if isinstance(callee := session.resolve(f), Applicable):
        return _derive_procedure(session, f, callee, positions)
    if len(positions) > 1 and (isinstance(f, Sum | Product | Power) or is_call(f, "@", "*")):
        return derive(session, derive(session, f, positions[:1]), positions[1:])
    if is_call(f, "*"):
        slopes = [derive(session, factor, positions) for factor in f.arguments]
        varied = [(*f.arguments[:n], slope, *f.arguments[n + 1 :]) for n, slope in enumerate(slopes) if slope != 0]
        return add_all([held_products.multiply_all(session, factors) for factors in varied])
    if is_call(f, "@"):
        outer, inner = f.arguments[0], session.call_named("@", *f.arguments[1:])
        slope = derive(session, outer, [None])
        slope = slope if floats.is_constant(slope) else session.call_named("@", slope, inner)
        return multiply(slope, derive(session, inner, positions))
    if isinstance(f, Sum | Product | Power):
        stand_ins = {part: Symbol("f") for part in _operator_parts(f)}
        plain, back = substitute(f, stand_ins), {name: part for part, name in stand_ins.items()}
        partials = {part: substitute(derivative(session, plain, name), back) for part, name in stand_ins.items()}
        return add_all([multiply(derive(session, part, positions), slope) for part, slope in partials.items()])
    return forms.derived_operator(f, positions)


def _operator_parts(f: Value) -> list[Value]:
    if isinstance(f, Sum | Product | Power):
        return [part for child in f.children() for part in _operator_parts(child)]
    return [] if floats.is_constant(f) else [f]


def _derivative_at(session: Session, call: Function, replacements: Mapping[Value, Value]) -> Value | None:
    inner, variables = forms.split_diff(call)
    if call.name == "Diff":
        inner, variables = call.arguments[0], list(flatten(map(listed, call.arguments[1:])))
    arguments = inner.arguments if call.name == "diff" and type(inner) is Function else ()
    point = {key: new for key, new in replacements.items() if key in variables or key in arguments}
    if not point:
        return None
    # Functions are replaced before the derivative is taken, and the point after.
    others = {key: new for key, new in replacements.items() if key not in point}
    if others and (changed := evaluate_at(session, call, others)) != call:
        return evaluate_at(session, changed, point)
    if (operator_form := forms.as_operator_form(call)) is not call:
        moved = evaluate_at(session, operator_form.arguments, point)
        return forms.as_diff_form(Function(operator_form.head, flatten([moved])))
    new = list(point.values())
    if all(forms.is_variable(name) and not occurs_free(call, name) for name in new) and len(set(new)) == len(new):
        return substitute(call, point)
    equations = [Equation(*item) for item in point.items() if item[0] != item[1]]
    return inert("eval", call, equations[0] if len(equations) == 1 else Set(equations)) if equations else call


def _inert_eval_at(session: Session, call: Function, replacements: Mapping[Value, Value]) -> Value | None:
    if len(call.arguments) != 2 or not isinstance(call.arguments[1], Equation | Collection):
        return None
    point = {
        key: evaluate_at(session, new, replacements) for key, new in replacements_in(session, call.arguments[1]).items()
    }
    free = {key: new for key, new in replacements.items() if key not in point}
    return evaluate_at(session, evaluate_at(session, call.arguments[0], free) if free else call.arguments[0], point)


EVAL_RULES.update({"diff": _derivative_at, "Diff": _derivative_at, "eval": _inert_eval_at})
FLOAT_RULES["eval"] = lambda session, call: None


def implicit_slopes(
    session: Session, residuals: list[Value], unknowns: list[Value], x: Value
) -> dict[Value, Value] | None:
    """The derivative of each unknown by x, by elimination."""
    rows = [[derivative(session, residual, name) for name in (*unknowns, x)] for residual in residuals]
    for column in range(len(unknowns)):
        found = next((n for n in range(column, len(rows)) if not is_zero_value(rows[n][column])), None)
        if found is None:
            return None
        rows[column], rows[found] = rows[found], rows[column]
        pivot = rows[column] = [expansion.normal(divide(entry, rows[column][column])) for entry in rows[column]]
        for row in rows:
            if row is not pivot:
                row[:] = [
                    expansion.normal(subtract(a, multiply(row[column], b))) for a, b in zip(row, pivot, strict=True)
                ]
    if not all(is_zero_value(row[-1]) for row in rows[len(unknowns) :]):
        return None
    return {name: negate(row[-1]) for name, row in zip(unknowns, rows, strict=False)}
