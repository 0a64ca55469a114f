"""Giving names real values commutes with every command that is declared to compute with quaternions.

The calls are the help's examples, with a random quaternion put into an argument. On one side it has parameters and
hidden complex constants, and the result is evaluated afterwards. On the other its value is written out with the units.
QLANG_SEED changes the seed, QLANG_COUNT sets the comparisons wanted of each command, and `-s` shows the counts.
"""

import cmath
import gc
import os
import random
import re
from collections import Counter
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import pytest

from qlang.builtins import load_builtins
from qlang.runtime.conversions import CONVERSIONS
from qlang.runtime.registry import COMMANDS, all_commands
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.syntax.parser import parse
from qlang.syntax.rewrite import all_nodes
from qlang.syntax.source import ParseError, Source
from qlang.terms.arithmetic.series import Series
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import List, Pair, Set
from qlang.terms.values import Symbol, is_call, names_of, symbol
from tests.builtins.numerical_quaternions import FUNCTIONS, UNITS, H, NoValueError, value_of
from tests.fuzzing.wrong_calls import sweeping
from tests.harness import interpreter, qualified_name

SEED = os.environ.get("QLANG_SEED", "0")
COUNT = int(os.environ.get("QLANG_COUNT", "1"))
# A call that takes more CPU seconds than this is counted and dropped.
PATIENCE = 0.1 if COUNT == 1 else 0.5

# Why the promise says nothing about a command.
REASONS = {
    "the result is a residue, and eval does not reduce": "Expand Interp Power chrem modp mods",
    "the result depends on the choice of pivots": (
        "ColumnEchelonForm LinearAlgebra:-GaussianElimination linalg:-LUdecomp linalg:-ffgausselim linalg:-gausselim"
    ),
    "the result depends on the form of a fraction; MEANINGS has their quotient": "numer denom",
    "it waits for unevaluated arguments, and itself refuses a j or k part": "Im Quaternion",
    "it is for rational coefficients": "icontent",
    "it rounds the numbers that it can see": "fnormal",
}
EXEMPT = {name for names in REASONS.values() for name in names.split()}
# These take every name for a variable, so they are given only the hidden constants.
WITHOUT_PARAMETERS = {
    *("Hermite", "Popov", "Smith"),
    *(f"LinearAlgebra:-{name}Form" for name in ("Hermite", "Popov", "Smith")),
    "IsUnimodular",
    "PolynomialTools:-Homogenize",
    *("degree", "ldegree", "maxnorm", "norm", "sign"),
}
# With parameters, the order of the results is not known.
UNORDERED = {
    "LinearAlgebra:-JordanForm",
    "linalg:-jordan",
    "LinearAlgebra:-SingularValues",
    "linalg:-singularvals",
    "LinearAlgebra:-Eigenvalues",
    "linalg:-eigenvalues",
}
# Calls for the commands whose examples have no place for a quaternion. Each @ is one.
CALLS = {
    **{name: [f"@ {name} @"] for name in ("&*", "*", "+", "-", ".", "/")},
    "^": ["@^3", "@^(-2)", "@^(1/2)"],
    "Q:-*": ["Q:-`*`(@, @)"],
    "Q:-^": ["Q:-`^`(@, 2)"],
    "LinearAlgebra:-MatrixPower": ["LinearAlgebra:-MatrixPower(<@, 1; 0, @>, 2)"],
    "coeff": ["coeff(@*x^2*@ + x, x, 2)"],
    "convert/radians": ["convert(@*degrees, radians)"],
    **{name: [f"{name}(evalf(@), 2)"] for name in ("Beta", "EllipticF", "pochhammer", "surd")},
    "polylog": ["polylog(2, evalf(@))"],
    "Q:-CSSim": ["a := @: op(1, Q:-CSSim(a, a))"],
    "SmithEquivalent": ["SmithEquivalent(<x*@, 0; 0, x>, x)"],
    "linalg:-potential": ["a := @: linalg:-potential([a*y, a*x], [x, y], 'V'), V"],
    "linalg:-cholesky": ["a := @: linalg:-cholesky([[900, a], [conjugate(a), 900]])"],
    # Where the result is not unique, its defining identity is compared.
    **{
        name: ["A := <@, 1; 0, 2>: v, P := Eigenvectors(A): A . P - P . DiagonalMatrix(v)"]
        for name in ("LinearAlgebra:-Eigenvectors", "linalg:-eigenvectors")
    },
    "LinearAlgebra:-LUDecomposition": ["P, L, U := LinearAlgebra:-LUDecomposition(<@, 1; 2, @>): P . L . U"],
    **{f"convert/{name}": [f"convert([@, @], `{name}`)"] for name in "+*"},
    "student:-powsubs": ["student:-powsubs(x^2 = u, @*x^4*@)"],
    "RootOf": ["evalf(RootOf(_Z^2 - @, index = 1))", "evalf(RootOf(_Z^2 - j, index = 1))*@"],
    "evalr": ["evalr(@)"],
    "solve": ["solve(z = @*x*@, z)", "assume(q, quaternion): solve(@*q = @, q)"],
}
# What a call means, for quaternions a and b.
MEANINGS = {
    **{
        f"{name}(@a*@b)": lambda a, b: a * b
        for name in (
            "simplify",
            "expand",
            "normal",
            "factor",
            "combine",
            "evalc",
            "radnormal",
            "rationalize",
            "evala",
            "evalf",
            "value",
        )
    },
    **{f"{name}(@a/@b)": lambda a, b: a / b for name in ("simplify", "expand", "normal", "evalc", "rationalize")},
    **{f"{name}(@a)": lambda a, b, f=f: a.apply(f) for name, f in FUNCTIONS.items()},
    "numer(@a/@b)/denom(@a/@b)": lambda a, b: a / b,
    "conjugate(@a*@b)": lambda a, b: (a * b).conjugate(),
    "abs(@a*@b)": lambda a, b: H(abs(a) * abs(b)),
    "Re(@a*@b)": lambda a, b: H((a * b).z.real),
    "VectorPart(@a)": lambda a, b: a - H(a.z.real),
    "Quaternion(Components(@a*@b))": lambda a, b: a * b,
    "signum(@a)": lambda a, b: a / H(abs(a)),
    "@a . @b - @b &* @a": lambda a, b: a * b - b * a,
    "@a^(-2)*@b": lambda a, b: a**-2 * b,
    "mul([@a, @b, @a])": lambda a, b: a * b * a,
    "convert([@a, @b], `*`)": lambda a, b: a * b,
    "product(@a + n*@b, n = 1 .. 2)": lambda a, b: (a + b) * (a + b + b),
    "sum(@a*n*@b, n = 1 .. 3)": lambda a, b: H(6) * a * b,
    "int(@a*x*@b, x = 0 .. 2)": lambda a, b: H(2) * a * b,
    "limit(@a*sin(x)/x*@b, x = 0)": lambda a, b: a * b,
    "diff(@a*x*@b, x)": lambda a, b: a * b,
    "coeff(collect((x + @a)*(x + @b), x), x, 0)": lambda a, b: a * b,
    "coeftayl(@a*exp(x)*@b, x = 0, 1)": lambda a, b: a * b,
    "rrem(@b*x, x - @a, x)": lambda a, b: b * a,
    "lrem(@b*x, x - @a, x)": lambda a, b: a * b,
    "qsolve(@a*y = @b, y)[1]": lambda a, b: a.inverse() * b,
    "MatrixInverse(<@a, 1; 0, @b>)[1, 2]": lambda a, b: H(-1) / a / b,
    "LinearSolve(Matrix([[@a]]), <@b>)[1]": lambda a, b: a.inverse() * b,
    "pinv(Matrix([[@a]]))[1, 1]": lambda a, b: a.inverse(),
    "StudyDeterminant(<@a, 1; 0, @b>)": lambda a, b: H(abs(a * b) ** 2),
    "LinearAlgebra:-DotProduct(<@a>, <@b>)": lambda a, b: a.conjugate() * b,
    "LinearAlgebra:-KroneckerProduct(<@a>, <@b>)[1, 1]": lambda a, b: a * b,
    "LinearAlgebra:-Norm(<@a, @b>, 2)": lambda a, b: H((abs(a) ** 2 + abs(b) ** 2) ** 0.5),
}


class Sample(NamedTuple):
    """One value: as typed with parameters, as typed with only numbers and units, and as a number."""

    general: str
    special: str
    value: H

    def joined(self, operator, other):
        value = {"+": H.__add__, "*": H.__mul__, "/": H.__truediv__}[operator](self.value, other.value)
        return Sample(f"({self.general}{operator}{other.general})", f"({self.special}{operator}{other.special})", value)


class Samples:
    """Random quaternions in the parameters p1 and p2, of which p1 is negative half of the time."""

    def __init__(self, rng, parameters=True):
        self.rng = rng
        root, sign = Fraction(rng.choice([5, 7, 11]), rng.choice([3, 4])), rng.choice([1, -1])
        p1, p2 = sign * root**2, Fraction(rng.choice([-13, -5, 3, 11]), 7)
        self.values = f"[p1 = {p1}, p2 = {p2}]"
        self.real = [Sample("p1", f"({p1})", H(p1)), Sample("p2", f"({p2})", H(p2))]
        self.hidden = [
            Sample("(-1)^(1/3)", "(1/2 + sqrt(3)*I/2)", H(cmath.exp(1j * cmath.pi / 3))),
            Sample("RootOf(_Z^2 + _Z + 1, index = 1)", "(-1/2 + sqrt(3)*I/2)", H(cmath.exp(2j * cmath.pi / 3))),
            Sample("RootOf(_Z^2 + 4, index = 2)", "(-2*I)", H(-2j)),
            Sample("sqrt(p1)", f"({root}{'*I' * (sign < 0)})", H(cmath.sqrt(p1))),
            Sample("ln(p1)", f"(ln({abs(p1)}){' + Pi*I' * (sign < 0)})", H(cmath.log(p1))),
            Sample("sqrt(-p2^2)", f"({abs(p2)}*I)", H(1j * abs(p2))),
        ]
        if not parameters:
            self.real = [sample._replace(general=sample.special) for sample in self.real]
            del self.hidden[3:]

    def unit(self, names):
        name = self.rng.choice(names)
        return Sample(f"1{name.lower()}", f"1{name.lower()}", UNITS[name])

    def quaternion(self, hidden):
        """It has a j or k part for all values, so that no command changes over to its complex meaning."""
        factors = [self.rng.choice(self.hidden if hidden else self.real), self.unit("JK")]
        self.rng.shuffle(factors)
        rest = self.rng.choice([Sample("1", "1", H(1)), Sample("2", "2", H(2)), self.unit("I"), *self.real])
        return factors[0].joined("*", factors[1]).joined("+", rest)

    def any(self):
        """A hidden complex constant may stand alone, since the other operand brings the j."""
        kind = self.rng.randrange(4)
        return self.rng.choice(self.hidden) if kind == 0 else self.quaternion(hidden=kind > 1)


def templates(command):
    """Examples with @ beside or in place of an argument of the command, or of a part of one."""
    found = []
    names = {name for name, other in COMMANDS[command.package].items() if other is command}
    for example in command.examples:
        program = [node for top in parse(Source(example)) for node in all_nodes(top.statement)]
        calls = [
            node
            for node in program
            if isinstance(node, nodes.Call) and names & set(re.findall(r"\w+", node.function.span.text))
        ]
        for part in [part for call in calls for argument in call.arguments for part in all_nodes(argument)]:
            before, text, after = example[: part.span.start], part.span.text, example[part.span.end :]
            is_operand = re.search(r"[-+*/^(\[{<|,;=.] *$", before) and re.match(r" *[-+*/^)\]}>|,;=.]", after)
            if is_operand and not any(mark in text for mark in ("=", "..", '"', "'", "->")):
                shapes = ["@*(#)", "(#)*@"] if text != "0" else []
                shapes += ["(#) + @"] if text[0] not in "<[{" else []
                found += [f"{before}({shape.replace('#', text)}){after}" for shape in shapes]
    return found


def outcome(qlang, code, values=None):
    """The result in nested tuples, with the parameters given their values. A set becomes a list."""

    def opened(value):
        if isinstance(value, Symbol) and isinstance(table := qlang.session.resolve(value), Table):
            value = table
        if isinstance(value, Table):
            return tuple(opened(value.entries[key]) for key in sorted(value.entries, key=repr))
        if isinstance(value, Series):
            value = qlang.session.call_named("convert", value, qlang.evaluate("polynom"))
        if isinstance(value, tuple | RTable):
            return tuple(map(opened, value if isinstance(value, tuple) else value.data))
        if isinstance(value, List | Set | Pair) or is_call(value, "Sphere", "Circle"):
            return (list if isinstance(value, Set) else tuple)(map(opened, value.children()))
        if not values or not any(name.name in ("p1", "p2") for name in names_of(value)):
            return value
        qlang.session.globals[symbol("found")] = value
        written = qlang.stderr.tell()
        value = qlang.evaluate(f"timelimit({PATIENCE}, eval(found, {values}))")
        if "was taken as real" in qlang.stderr.getvalue()[written:]:
            raise QlangError("warned")
        return value

    last = parse(Source(code))[-1].statement.span
    return opened(qlang.evaluate(f"{code[: last.start]}timelimit({PATIENCE}, [{code[last.start :]}])").items)


def agree(a, b, ordered=True):
    if isinstance(a, tuple | list) or isinstance(b, tuple | list):
        if type(a) is not type(b) or len(a) != len(b):
            return False
        if type(a) is tuple and ordered:
            return all(map(agree, a, b))
        matches = [[agree(x, y, ordered) for y in b] for x in a]
        return all(map(any, [*matches, *zip(*matches, strict=True)]))
    return a == b or value_of(a).is_near(b if isinstance(b, H) else value_of(b))


class Tally:
    def __init__(self):
        self.counts = Counter()
        self.faults = []

    def compare(self, qlang, general, values, wanted, shown, ordered=True):
        """Whether a comparison was made. `wanted` gives the right value."""
        verdict = "no value"
        try:
            right = wanted()
            verdict = "refused"
            left = outcome(qlang, general, values)
            verdict = "not comparable"
            if not agree(left, right, ordered):
                # A result in which no parameter is left has not been evaluated, so its warning is still to come.
                outcome(qlang, "p1", values)
                self.faults.append(f"{general} at {values}, against {shown}")
            verdict = "compared"
        except QlangError as error:
            if error.message == "time expired":
                verdict = "slow"
            elif error.message == "warned":
                verdict = "warned"
            elif error.message.startswith("internal error"):
                self.faults.append(f"{general} at {values}, against {shown}: {error.__cause__!r}")
        except (NoValueError, ParseError):
            pass
        self.counts[verdict] += 1
        return verdict

    def check_calls(self, name, calls):
        """Whether the command answered for some quaternion."""
        rng, verdicts = random.Random(f"{SEED}{name}"), Counter()
        gc.collect(0)
        qlang, exact = interpreter(), interpreter()
        calls = rng.sample(calls, len(calls))
        # A place that takes no quaternion is tried once.
        while calls and verdicts["compared"] < COUNT and verdicts.total() - verdicts["no value"] < 2 * COUNT:
            general = special = call = calls.pop(0)
            parameters = name not in WITHOUT_PARAMETERS and rng.random() < 0.7
            samples = Samples(rng, parameters)
            for _ in range(call.count("@")):
                sample = samples.quaternion(hidden=not parameters or rng.random() < 0.5)
                general, special = general.replace("@", sample.general, 1), special.replace("@", sample.special, 1)
            verdict = self.compare(
                qlang, general, samples.values, partial(outcome, exact, special), special, name not in UNORDERED
            )
            verdicts[verdict] += 1
            if verdict == "warned":
                # A session gives each warning once.
                qlang = interpreter()
            if verdict in ("compared", "refused", "warned"):
                calls.append(call)
        return verdicts.total() > verdicts["no value"]

    def check_meaning(self, call, count):
        rng = random.Random(f"{SEED}{call}")
        gc.collect(0)
        qlang = interpreter()
        for _ in range(count):
            samples = Samples(rng)
            a, b = samples.quaternion(hidden=rng.random() < 0.6), samples.any()
            if "@b" in call and rng.random() < 0.5:
                a, b = b, a
            code = call.replace("@a", f"({a.general})").replace("@b", f"({b.general})")
            verdict = self.compare(
                qlang, code, samples.values, lambda a=a, b=b: (MEANINGS[call](a.value, b.value),), "its meaning"
            )
            if verdict == "warned":
                qlang = interpreter()


@pytest.fixture
def tally():
    with sweeping():
        # Garbage is collected between commands. Inside a call, that would use up its time and swallow its timelimit.
        gc.freeze()
        gc.disable()
        yield (tally := Tally())
        gc.enable()
        gc.unfreeze()
    print(dict(tally.counts))


def computing_calls():
    """The calls to try, for each command and each form of convert that computes with quaternions."""
    load_builtins()
    calls = {qualified_name(c): templates(c) for c in all_commands() if c.quaternions == "computes"}
    for form in CONVERSIONS:
        if CONVERSIONS[form].quaternions == "computes":
            arguments = ["@*sin(x)*@", "@*x^2/(x + 1) + @", "@*x^2 + x*@", "[@, @]"]
            calls[f"convert/{form}"] = [f"convert({argument}, `{form}`)" for argument in arguments]
    return calls


def test_the_tables_name_only_commands_that_compute():
    assert {*EXEMPT, *CALLS, *WITHOUT_PARAMETERS, *UNORDERED} <= set(computing_calls())


def test_values_commute_with_commands(tally):
    calls = {name: CALLS.get(name, found) for name, found in computing_calls().items() if name not in EXEMPT}
    unreached = [name for name in sorted(calls) if not tally.check_calls(name, calls[name])]
    assert not tally.faults, "\n".join(tally.faults)
    assert not unreached, "these need a help example that takes a quaternion, or an entry in CALLS"
    assert tally.counts["compared"] >= 0.6 * COUNT * len(calls)


def test_commands_have_their_numerical_meanings(tally):
    for call in MEANINGS:
        tally.check_meaning(call, 2 * COUNT)
    assert not tally.faults, "\n".join(tally.faults)
    assert tally.counts["compared"] >= COUNT * len(MEANINGS)


def test_a_planted_fault_is_caught(tally, monkeypatch):
    """This simplify takes (-1)^(1/3) for its conjugate, as happens when it is moved across j."""
    command = COMMANDS[""]["simplify"]
    wrong = interpreter().evaluate("(-1)^(1/3) = 1/2 - sqrt(3)*I/2")
    monkeypatch.setattr(command, "call", lambda session, given, *_: session.call_named("subs", wrong, given[0]))
    tally.check_meaning("simplify(@a*@b)", 60)
    assert tally.faults
    tally.faults.clear()
    for attempt in range(30):
        tally.check_calls(attempt, templates(command))
    assert tally.faults
