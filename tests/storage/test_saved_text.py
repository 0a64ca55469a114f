"""What save and lprint write reads back as an equal value, for every kind of value."""

import importlib
import os
import pkgutil
import random
import re
from decimal import Context

import pytest

from qlang.builtins import load_builtins
from qlang.display.linear import exact_text
from qlang.runtime.iteration import iterate
from qlang.runtime.modules import Module
from qlang.runtime.packages import MissingCommand
from qlang.runtime.registry import Command
from qlang.storage.lprint import lprint_line
from qlang.terms.containers import RTable, Table
from qlang.terms.traversal import operands
from qlang.terms.values import Compound, Float, Symbol, Term, Unit, items_of, symbol
from tests.harness import interpreter

SEED = os.environ.get("QLANG_SEED", "")
ASSUMPTIONS = "assume(p, quaternion, q, quaternion, n, posint, 0 < r, r < n, z <> 0, m[1] > 0, m[2], quaternion):"
# In a template, <e> is any expression, <c> one that commutes, <v> any value and <n> an integer.
NUMBERS = ["<n>", "<n>/7", "10^30 + <n>", "<n>.25e-9", "<n>.", "1.50", "2.5e400"]
NAMES = ["x", "`a b`", "`if`", "`a``b`", "``", "`1`", "é", "Pi", ":-i", ":-J", ":-k", "y[1]", "n", "r", "z"]
COMMUTING = ["<c> + <c>", "<c>*<c>", "<c>/x", "<c>^2", "x^<c>", "(x + 1)^(<n>/3)", "g(<c>, <c>)", "sqrt(2)", "1i*<c>"]
EXPRESSIONS = ["<e> + <e>", "<e> - <e>", "<e>*<e>", "<e>/x", "<c>", "<n> + 1j", "1k", "1i", "p", "q"]
MODULE = """module() local s, h; export a, f, u::static;
    s := STATE; a := <n>; u := 1j; h := t -> [t, s]; f := t -> [h(t), a] end module"""
KINDS = {
    "int": ["<n>", "-7^200"],
    "fmpq": ["(7*<n> + 1)/7"],
    "str": ['""', r'"a\n\t\"é\\ `"', r'"\001\e\r"', '"# (* ’ − "', 'cat("a", <n>)', "convert([97, 200], bytes)"],
    "tuple": ["<v>, <v>", "NULL"],
    "Float": [
        "<n>.5",
        "evalf[30](Pi)",
        "Float(infinity)",
        "-Float(infinity)",
        "Float(undefined)",
        "0.",
        "1e-400",
        "1e10",
    ],
    "Symbol": [
        "x",
        "`a b`",
        "`end`",
        "`a\\nb`",
        "`+`",
        "`&x`",
        "`%`",
        "`%f`",
        "`x~`",
        "true",
        "FAIL",
        "infinity",
        ":-K",
    ],
    "AssumedName": ["q", "n", "r", "z", "m[1]", "m[2]*1j*m[1]*q"],
    "Unit": ["1i", "1j", "1k"],
    "Sum": ["w + <e> + 1", "1.5 - 2.j + <n>.k", "w + evalf[25](1/3)", "Float(infinity) + 1j", "w - infinity"],
    "PolynomialSum": ["LCLM(x - 1i, x^2 + <n>*1j)", "expand((x + y + <n>)^9)", "LCLM(x^101 + <n>/7, x - 1j)"],
    "Product": ["2*w*x*1j", "-w/(x + <n>)", "2.5*w", "w*2^(1/3)", "-infinity", "factor(2*x^2 - 2)", "w/3/(x + 1)"],
    "Power": ["w^(x + <n>)", "(-2)^w", "(1/2)^w", "(w^x)^y", "1/w", "w^1.5", "1/q", "(p + q)^(-1)"],
    "Ordered": ["p*q", "q*1j*p", "q*1i", "p/q", "q^2*p*q"],
    "Function": [
        *("g(<v>)", "g()", "g[1](x)(y)", "sin(w)", "Int(g(x), x = 0 .. <n>)", "diff(g(x), x, x)", "D(g)(0)", "w!"),
        *("RootOf(_Z^5 - _Z - 1, index = 2)", "Sphere(<n>, 2)", "conjugate(q)", "piecewise(x < 0, <n>, w)", "g@h"),
        *("w &x y", "w union y", "w $ y", "`mod`(g(w), y)", "%sin(0)", "ifactor(4)^(1/2)*0 + g(``(2))", "w . y"),
    ],
    "Indexed": ["y[<c>]", "y[]", 'y[1, "a"][2]'],
    "Quoted": ["'''x'''"],
    "Series": [
        *("series(exp(x), x, 3)", "series(1/(x*(1 - x)), x, 2)", "series(ln(x), x = 1, 3)", "series(1 + x, x)"),
        *("series(sqrt(x)/(1 - x), x, 2)", "series(1/(x + 1), x = infinity, 3)", "series(x^5, x, 3)"),
    ],
    "List": [
        *(
            "[<v>, <v>]",
            "[]",
            "Quaternions:-roots((x^2 + 1)*(x - 1j - 2))",
            "Quaternions:-roots(x^3 + 1j*x + 1)",
            "qsolve(x^2 = -1, x)",
        ),
        *("qsolve(1i*x = x*1j, x)", "Semisimilar(1i, 1j)"),
    ],
    "Set": ["{<e>, <c>, 1}", "{}", '{[<c>], "a", {x}}'],
    "Equation": ["<v> = <v>", "x = ()", "x = (1, 2)"],
    "Unequal": ["<e> <> <e>"],
    "Less": ["<c> < <c>", "x > -1"],
    "LessEqual": ["<c> <= <c>"],
    "Range": ["<c> .. <c>", "() .. 2", "(1 .. 2) .. 3"],
    "Typed": ["x::list(integer)", "(x + 1)::{name, set}"],
    "Logical": ["a and (b or c)", "not a", "(a implies b) implies c", "a xor b", "x < 1 and a"],
    "Plot": ['plot([[0, <n>], [1, 2]], title = "t")', "plot3d(x*y, x = 0 .. 1, y = 0 .. 1, grid = [2, 2])"],
    "Date": ["Date(2024, 2, 29)"],
    "Table": [
        *("table([1 = <v>, (x, <c>) = <v>])", "table()", "table(symmetric, [(1, 2) = <e>])", "table(sparse)"),
        *(
            "table([() = 1, 2 = (3, 4), 5 = ()])",
            "array(0 .. 1, [<e>, 2])",
            "array(1 .. 2, 1 .. 2)",
            "table([(a = b) = 1])",
        ),
    ],
    "Array": [
        *(
            "Array(-1 .. 0, [<e>, 2])",
            "Array([])",
            "Array(1 .. 2, 0 .. 1, 1 .. 1, fill = <c>)",
            "Array(1 .. 0, 1 .. 2)",
        ),
        *(
            "Array(1 .. 2, t -> [t, x])",
            "proc() local A := Array(1 .. 3); A[1] := (x, <n>); A[2] := NULL; A end proc()",
            "Array(1 .. 2, datatype = integer[4])",
            "Array(1 .. 2, 1 .. 2, order = C_order)",
        ),
    ],
    "Matrix": [
        *("Matrix([[<e>, 1], [0, <e>]])", "Matrix(0, 3)", "Matrix(2, 0)", "Matrix(2, 2, (s, t) -> [s, t])"),
        *("Matrix([[1, 2], [2, 3]], shape = symmetric)", "Matrix([[1, 2], [0, 3]], shape = triangular[upper])"),
        *("Matrix(2, shape = scalar[x])", "Matrix(<1, 2>, shape = diagonal)", "Matrix(2, shape = zero)"),
        *("Matrix(2, {(1, 2) = 1i}, shape = hermitian)", "Matrix(2, {(1, 2) = <n>}, shape = antisymmetric)"),
        *("Matrix(2, 2, 7, shape = triangular[lower, unit])", "Matrix(2, shape = constant[<e>])"),
        *("Matrix([[<n>/3]], datatype = float[8])", "Matrix([[1]], readonly = true)", "Matrix(2, shape = identity)"),
        *(
            "Hermite(Matrix([[x, 1j], [1k, x]]))",
            "Matrix(1, 2, (s, t) -> Vector([t]))",
            "Matrix(1, 1, (s, t) -> (s = t))",
        ),
    ],
    "Vector": ["Vector([<e>, <e>])", "Vector[row]([<e>])", "Vector(0)", "Vector(2, t -> [t])", "Vector(2, t -> <t>)"],
    "Module": [
        'Record("a" = <v>, "K" = <v>, "c")',
        "Record()",
        *("DEQueue(<v>, <v>)", "DEQueue([[<e>]])", "MutableSet({{<c>}})", "Stack(<v>)", "Queue([<v>])", "DEQueue()"),
        MODULE.replace("STATE", "<v>"),
        MODULE.replace("STATE", "DEQueue(<e>)").replace("[t, s]", "[t, front(s)]"),
        MODULE.replace("STATE", "<e>").replace("local", "option object; local"),
    ],
    "LocalName": ["proc() local a; a end proc()", "proc() local a; [a^2 + <c>, g(a), a[1]] end proc()"],
    "Defined": ["proc() undefine(d); define(d, linear, d(1) = <n>); eval(d) end proc()"],
    "Procedure": [
        *(
            "t -> t*1j + <n>",
            "proc(t::integer := 2, {u := 1}, $) local s; s := t; s^2 end proc",
            "(t -> u -> t*u)(p + <n>*1j)",
        ),
        *("t -> add(i*t, i = 1 .. 3)", "subs(c = x + 1k, t -> t*c)", "(s -> t -> [s, t])([<n>, x])"),
    ],
    "Operator": ["unapply(t^2*x/<n>.5 + t, t)", "unapply([t, y[1]], t::integer)", "unapply(t*1j, t)"],
    "Builtin": ["eval(nops)", "eval(ListTools:-Reverse)"],
    "MissingCommand": ["eval(LinearAlgebra:-StronglyConnectedBlocks)"],
    "_Method": ["eval(MutableSet(3, <e>):-member)"],
    "Solution": ["dsolve({diff(y(x), x) = -y(x)/7, y(0) = <n>}, y(x), numeric)"],
    "_FunctionCommand": ["eval(erfc)"],
    "_LinearCommand": ["eval(LinearAlgebra:-Trace)"],
    "_Statement": ["eval(ERROR)"],
    "LibraryCommand": ["eval(foldl)"],
    "Overloaded": ["overload([proc(t::string) option overload; 1 end proc, t -> t + <n>])"],
    "UnitName": ["proc() use Quaternions in evaln(j) end use end proc()"],
}
# Bases of other kinds, and a step that is only ever shown.
NO_VALUES = {
    "_Postponed",
    "Compound",
    "Collection",
    "Pair",
    "Relation",
    "RTable",
    "Applicable",
    "Remembering",
    "Command",
    "Operation",
}
PLAIN = [template for kind in ("Float", "str", "Symbol", "Set", "Less", "Vector", "Matrix") for template in KINDS[kind]]
# What comes before the values are made, and what comes after.
OWN_NAMES = {
    "escaped": ("x, w := proc() local x, w; x, w end proc():", "x, w := 'x', 'w':"),
    "top-level": ("local x, w, O, gamma;", ""),
    "no longer assumed": ("assume(x, real, w, real):", "x, w := 'x', 'w':"),
}
SETTINGS = {"units": (True, ""), "no units": (False, ""), "assigned": (True, "i, j, k, J, K := 2, 3, 4, 5, 6:")}


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def filled(rng, template, depth=2):
    choices = {
        "<n>": lambda: str(rng.randint(-99, 99)),
        "<c>": lambda: rng.choice(COMMUTING if depth > 0 else rng.choice([NUMBERS, NAMES])),
        "<e>": lambda: rng.choice(EXPRESSIONS if depth > 0 else EXPRESSIONS[4:]),
        "<v>": lambda: rng.choice(PLAIN),
    }
    template = template.replace("<n>.", f"{rng.randint(0, 99)}.")
    for mark, choose in choices.items():
        first, *rest = template.split(mark)
        template = first + "".join(f"({filled(rng, choose(), depth - 1)}){text}" for text in rest)
    return template


def started(setting):
    has_units, setup = SETTINGS[setting]
    qlang = interpreter(has_units)
    qlang.evaluate(setup)
    return qlang


def described(qlang, value):
    """Plain data that is equal for equal values, even those of two interpreters. A procedure is what it does."""
    kind = type(value).__name__.replace("PolynomialSum", "Sum")

    def each(values):
        return [described(qlang, part) for part in values]

    if isinstance(value, Symbol | Unit):
        facts = [*getattr(value, "inequalities", {}).items(), *getattr(value, "nonzero", [])]
        return kind, value.name, sorted(getattr(value, "properties", [])), sorted(map(exact_text, map(_fact, facts)))
    if isinstance(value, Float):
        return kind, str(value.value.normalize(Context(1000)))
    if isinstance(value, RTable):
        storage = value.shape, value.readonly, value.is_row_major
        return kind, value.bounds, getattr(value, "is_row", None), storage, each([value.datatype, *value.data])
    if isinstance(value, Table):
        return kind, value.indexing, value.bounds, sorted(each(value.entries.items()), key=repr)
    if isinstance(value, Module) and value.method("ModuleIterator"):
        return value.label, list(value.exports), each(qlang.in_session(lambda: list(iterate(qlang.session, value))))
    if isinstance(value, Module):
        members = {name: each([qlang.session.lookup(member)]) for name, member in value.members.items()}
        return kind, members, list(value.exports), value.options, value.static
    if kind in ("Procedure", "Operator", "Overloaded", "Defined", "_Method", "Solution"):
        return each([qlang.in_session(lambda: qlang.session.call(value, 3))])
    if kind == "MissingCommand":
        return kind, value.name
    if kind in ("Sum", "Product", "Set"):
        return kind, sorted(each(operands(value)), key=repr)
    if isinstance(value, Compound):
        listed = value.listed_operands() if kind in ("Plot", "Series") else ()
        return kind, getattr(value, "operator", ""), each(value.children()), each(listed)
    return each(value) if type(value) is tuple else value


def _fact(fact):
    return (fact[0], int(fact[1])) if type(fact) is tuple else fact


def subclasses(base):
    return {kind for child in base.__subclasses__() for kind in (child, *subclasses(child))}


def test_every_kind_of_value_has_a_generator():
    load_builtins()
    for module in pkgutil.walk_packages(importlib.import_module("qlang").__path__, "qlang."):
        if not module.name.startswith(("qlang.__main__", "qlang.frontends", "qlang.worksheets", "qlang.api")):
            importlib.import_module(module.name)
    names = {kind.__name__ for kind in subclasses(Term)}
    assert names - NO_VALUES == set(KINDS) - {"int", "fmpq", "str", "tuple"}


def cases(kind, setting):
    rng = random.Random(f"{kind}{setting}{SEED}")
    writer = started("no units" if setting == "no units" else "units")
    writer.evaluate(ASSUMPTIONS)
    values = [(code := filled(rng, template), writer.evaluate(f"v := ({code})")) for template in KINDS[kind]]
    assert kind in {type(value).__name__ for _, value in values}
    writer.evaluate(SETTINGS[setting][1])
    return writer, values


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("kind", KINDS)
def test_what_save_writes_reads_back(kind, setting):
    writer, values = cases(kind, setting)
    readers = [started(other) for other in SETTINGS]
    for number, (code, value) in enumerate(values):
        file = f"v{number}" + [".q", ".mpl", ".m"][number % 3]
        writer.session.assign(symbol("v"), value)
        writer.evaluate(f'save v, "{file}"')
        for reader in readers:
            reader.evaluate(f'read "{file}"')
            assert described(reader, reader.session.lookup(symbol("v"))) == described(writer, value), code


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ("UnitName", "LocalName", "Defined")])
def test_what_lprint_writes_reads_back(kind, setting):
    qlang, values = cases(kind, setting)
    for code, value in values:
        if setting == "assigned" and re.search(r"(?<!\w):-", code):
            continue  # Such a name now has a value, which reading the text would put in.
        text, losses = lprint_line(qlang.session, items_of(value))
        assert "\n" not in text and not losses
        # Maple's notation is kept wherever it says everything.
        assert ("RestoredValue" in text) == (kind in ("_Method", "Solution")), text
        # As in Maple, the text is evaluated when it is read: a name gives its value, and a pair of quotes goes.
        found = qlang.evaluate(f"eval(({text}))" if isinstance(value, Command | MissingCommand) else f"({text})")
        once = value.body if kind == "Quoted" else value
        assert described(qlang, found) == described(qlang, once), (code, text)


@pytest.mark.parametrize("names", OWN_NAMES)
def test_every_kind_of_value_can_hold_names_that_are_not_global(names):
    rng, writer, reader = random.Random(f"{names}{SEED}"), started("units"), started("no units")
    before, after = OWN_NAMES[names]
    writer.evaluate(ASSUMPTIONS + before)
    templates = [template for listed in KINDS.values() for template in listed if re.search(r"\b[xw]\b", template)]
    codes = [filled(rng, template) for template in templates if "'" not in template and "qsolve" not in template]
    values = [writer.evaluate(f"v{number} := ({code})") for number, code in enumerate(codes)]
    writer.evaluate(f'{after} save {", ".join(f"v{number}" for number in range(len(codes)))}, "v"')
    reader.evaluate('read "v"')
    for number, value in enumerate(values):
        found = reader.session.lookup(symbol(f"v{number}"))
        assert described(reader, found) == described(writer, value), codes[number]


@pytest.mark.parametrize("seed", range(4))
def test_names_that_lost_their_assumptions_keep_them_in_the_value(seed):
    rng, writer, reader = random.Random(f"{seed}{SEED}"), started("units"), started("no units")
    writer.evaluate(ASSUMPTIONS + "assume(c, complex):")
    templates = [*KINDS["Ordered"], *KINDS["Power"], *KINDS["AssumedName"], *EXPRESSIONS, "c*1j*<e>", "1j*c/q*sqrt(r)"]
    templates += ["g(q)*1k*g(p)", "(<e>)*conjugate(q)*(<e>)", "Matrix(2, {(1, 2) = q*p}, shape = hermitian)"]
    value = writer.evaluate(f"v := [{', '.join(filled(rng, template) for template in templates)}]")
    for name in rng.sample("pqnrzmc", rng.randint(4, 7)):
        writer.evaluate(f"{name} := '{name}'")
    writer.evaluate('save v, "v"')
    reader.evaluate('read "v"')
    assert described(reader, reader.session.lookup(symbol("v"))) == described(writer, value)
    present = "map(hasassumptions, [p, q, n, r, z, m[1], c]), is(r > 0)"
    assert exact_text(reader.evaluate(present)) == exact_text(writer.evaluate(present))


def test_reading_keeps_a_name_whose_assumptions_are_the_same():
    qlang = interpreter()
    qlang.evaluate('assume(q, quaternion, 0 < r, r < n): v := q*j*r: before := v: save v, "v": read "v"')
    assert qlang.evaluate("v - before") == 0
    assert exact_text(qlang.evaluate('assume(r < 0): read "v": is(r > 0), is(r < n), v - q*j*r')) == "true, true, 0"
