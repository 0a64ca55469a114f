"""Built-in objects and procedures, wherever they are nested, go on in another interpreter as the originals do."""

import random
from pathlib import Path

import pytest

from qlang.builtins import load_builtins
from qlang.display.linear import exact_text
from qlang.runtime.objects.constructions import MAKERS
from tests.harness import interpreter, refusal, shown
from tests.storage.test_saved_text import ASSUMPTIONS, SEED, filled

PENDULUM = "{diff(y(x), x, x) = -sin(y(x)), y(0) = <n>/100, D(y)(0) = 1/3}"
REFUSED = "proc() try a:-n := 1; 0 catch: lastexception[2] end try end proc(), a:-m"
# For each maker and each other kind of state: statements that set v, and a question about a and b, which are both v.
STATES = {
    "DEQueue": (
        "v := DEQueue(<v>, <e>): push_front(v, v)",
        "push_back(a, 7), pop_back(b), back(front(a)), numelems(b)",
    ),
    "Stack": ("v := Stack([<e>], <v>)", "a:-push(1), b:-pop(), b:-pop(), a:-top(), a:-depth()"),
    "Queue": ("v := Queue(<v>, 2): v:-enqueue(<e>): v:-dequeue()", "a:-dequeue(), b:-dequeue(), a:-empty()"),
    "MutableSet": ("v := MutableSet({1, <c>})", "member(1, a), numelems(insert(a, w)), convert(b, set)"),
    "method of an object": ("s := Stack(<e>): v := [eval(s:-push), eval(s:-pop)]", "a[1](4), b[2](), b[2]()"),
    "export of an object": ("s := Stack(<e>): v := Vector([s:-pop, s:-depth])", "a[1](), b[2]()"),
    "getNext of an iterator": ("v := DEQueue(1, <v>, 3):-ModuleIterator()[2]: v()", "a(), b()"),
    "hasNext of an iterator": ("v := [Queue(<e>):-ModuleIterator()]", "a[1](), b[2](), a[1]()"),
    "nextvalue of an iterator": (
        "v := [combinat:-cartprod([[1, <e>], {x, y}]), combinat:-subsets({1, 2})]:"
        " seq(v[t][nextvalue](), t = [1, 2, 2])",
        "a[1][nextvalue](), b[1][nextvalue](), a[1][finished], seq(a[2][nextvalue](), t = 1 .. 2), b[2][finished]",
    ),
    "folders of a walk": (
        'mkdir("d/e", recurse): v := FileTools:-Walk("d"): rmdir("d/e")',
        "[seq([t:-dir, t:-subdirs], t in a)]",
    ),
    "NumberTheory:-ContinuedFraction": (
        "v := NumberTheory:-ContinuedFraction(sqrt(2 + <n>^2))",
        "Term(a, 0 .. 30), Convergent(b, 4), Value(a)",
    ),
    "rand": ("v := [rand(<n> .. 200), rand(0.5 .. 2)]", "randomize(5), a[1](), b[2]()"),
    "RandomTools:-Generate": (
        "v := RandomTools:-Generate(list(choose([<e>, 1]), 4), makeproc)",
        "randomize(5), a(), b()",
    ),
    "plottools:-transform": ("v := plottools:-transform((s, t) -> [t, s + <n>])", "op(a(PLOT(POINTS([1, 2]))))"),
    "numerical solution": (
        f"v := [dsolve({PENDULUM}, numeric), dsolve({{diff(y(x), x, x) = y(x), y(0) = 1, y(1) = <n>}}, numeric)]",
        "evalf[17](a[1](0.7)), b[1](-2), evalf[17](a[2](1/2)), op(plots:-odeplot(a[1], 0 .. 1, numpoints = 3))",
    ),
    "component of a numerical solution": (
        f"s := dsolve({PENDULUM}, numeric, output = listprocedure): v := [rhs(s[2]), rhs(s[3])(x)]",
        "a[1](1), eval(b[2], x = 1.5)",
    ),
    "arrow of unapply": ("v := unapply(t*q*<e>, t::integer): v(0) := (1, <v>)", "a(0), b(2), type(a, procedure)"),
    "alias": (
        "A := Vector([1, 2, <e>, 4]): v := module() export e := ArrayTools:-Alias(A, [2, 2]), f := A; end module",
        "proc() a:-e[1, 2] := 9 end proc(), b:-f, b:-e",
    ),
    "datatype": (
        "v := Vector([table([1 = <e>])], datatype = table): v := [v, DEQueue(v)]",
        "a[1][1][1], proc() try :-a[1][1] := 5 catch: 0 end try end proc(), front(b[2])[1][1]",
    ),
    "protected export": ("v := module() export n, m := <e>; protect('n') end module", REFUSED),
    "protected field": ('v := Record("n", "m" = <e>): protect(v:-n)', REFUSED),
}
# How to hold a value, and how to get it out again.
NESTS = [
    ("[<n>, @]", "@[2]"),
    ("table([1 = <e>, x = @])", "@[x]"),
    ("Matrix(1, 2, {(1, 2) = @})", "@[1, 2]"),
    ('Record("f" = @)', "@:-f"),
    ("DEQueue(0, @)", "back(@)"),
    ("(t -> () -> eval(t, 1))(@)", "@()"),
]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_maker_has_a_generator():
    load_builtins()
    assert set(MAKERS) <= set(STATES)


def nested(rng):
    holder, path = "eval(v, 1)", "@"
    for wrap, unwrap in rng.choices(NESTS, k=rng.randint(0, 3)):
        holder, path = filled(rng, wrap).replace("@", holder), path.replace("@", unwrap)
    return holder, path


@pytest.mark.parametrize("way", ["save", "lprint"])
@pytest.mark.parametrize("kind", STATES)
def test_a_state_goes_on_as_the_original_does(kind, way):
    rng, (setup, question) = random.Random(f"{kind}{way}{SEED}"), STATES[kind]
    (first, to_first), (second, to_second) = nested(rng), nested(rng)
    writer, reader = interpreter(), interpreter(way == "lprint" or rng.random() < 0.5)
    writer.evaluate(f"{ASSUMPTIONS} {filled(rng, setup)}: kept := [{first}, {second}]:")
    if way == "save":
        writer.evaluate('save kept, "kept"')
        reader.evaluate('read "kept": save kept, "kept": restart: read "kept"')
    else:
        assert writer.run("lprint(kept):") and writer.stdout.getvalue().count("\n") == 1
        reader.evaluate(f"{ASSUMPTIONS} kept := {writer.stdout.getvalue()}")
    assert "read back" not in writer.stderr.getvalue()
    question = f"a := {to_first.replace('@', 'kept[1]')}: b := {to_second.replace('@', 'kept[2]')}: {question}"
    assert exact_text(reader.evaluate(question)) == exact_text(writer.evaluate(question)), (setup, first, second)


def test_the_makers_of_a_saved_file_are_named_in_it():
    interpreter().evaluate('q := DEQueue(1, x): save q, "q"')
    assert """'["built", "DEQueue", [], [1, x]]'""" in Path("q").read_text()


def test_a_copy_of_a_built_in_object_has_its_own_contents():
    code = "q := DEQueue(1): c := copy(q): push_back(c, 2): Object(q):-clear(): convert(q, list), convert(c, list)"
    assert shown(code) == "[1], [1, 2]"


def test_an_iterator_that_has_ended_says_so():
    assert "no more values" in refusal("DEQueue():-ModuleIterator()[2]()")
