"""Calls of every command with wrong arguments. `python -m tests.fuzzing.wrong_calls SEED COUNT` lists the faults."""

import contextlib
import io
import random
import signal
import sys
import tempfile
import traceback

from qlang.builtins import load_builtins
from qlang.display.messages import describe_error
from qlang.frontends.running.interpreter import Interpreter
from qlang.runtime.registry import all_commands
from qlang.syntax import nodes
from qlang.syntax.parser import parse
from qlang.syntax.rewrite import all_nodes
from qlang.syntax.source import Source
from tests.harness import qualified_name

ARGUMENTS = r"""
    0; 1; -1; 2; 7; -3/2; 0.; 2.5; Float(infinity); Float(undefined); infinity; undefined; I; 1 + j; 0.5*k; Pi; sqrt(2)
    x; y[1]; x^2 - 1; x*y + j; 1/x; sin(x); g(); true; FAIL; ""; "a b"; "%"; ``; NULL; (1, 2); x = 1; 1 = 2; x < 1
    x = 0 .. 1; x = 1 .. 0; x = a .. b; 1 .. 3; 3 .. 1; a .. b; x::integer; (a and b); []; [[]]; [0]; [1, 2]; [x, y]
    ["a", 1]; [[1, 2], [3]]; [[1, 2], [3, 4]]; [x = 1]; {}; {1, x}; {[]}; table(); table([1 = x]); Record("a" = 1)
    Matrix(0, 0); Matrix(2, 0); Matrix(2, 2); <1,2;3,4>; <x,j;1,y>; <1,2,3;4,5,6.>; Matrix([["a"]])
    Vector(0); <0, 0>; <1 | x | j>; Array([]); Array(0 .. 1, 0 .. 1); Array(1 .. 2, 1 .. 1, 1 .. 2); array(1 .. 2)
    (t -> t); (() -> NULL); (t -> "a"); sin; module() end module; series(exp(x), x, 2); RootOf(_Z^3 - 2); output = []
"""
ARGUMENTS = [argument for line in ARGUMENTS.strip().splitlines() for argument in line.strip().split("; ")]


def _arguments_in(example, name):
    program = [node for statement in parse(Source(example)) for node in all_nodes(statement)]
    calls = [node for node in program if isinstance(node, nodes.Call) and name in node.function.span.text]
    arguments = [argument for call in calls for argument in call.arguments]
    # The value of an option, or one entry of a list, may be the wrong thing too.
    inner = [part for argument in arguments for part in nodes.children(argument)]
    return [node.span for node in [*arguments, *arguments, *inner]]


def wrong_calls(command, seed, count):
    """Most are the help's examples with one argument replaced, since those get past the first checks."""
    rng = random.Random(f"{seed}{qualified_name(command)}")
    name = f"{command.package}{':-' * bool(command.package)}`{command.name}`"
    places = [(example, span) for example in command.examples for span in _arguments_in(example, command.name)]
    for _ in range(count):
        if places and rng.random() < 0.7:
            example, span = rng.choice(places)
            yield example[: span.start] + rng.choice(ARGUMENTS) + example[span.end :]
        else:
            yield f"{name}({', '.join(rng.choices(ARGUMENTS, k=rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4])))})"


def fault_of(code):
    """The Python exception behind an internal error, a lack of memory or a traceback, if any. No file is changed."""
    qlang = Interpreter(stdout=io.StringIO(), stderr=io.StringIO(), read_only=True)
    errors = []
    qlang.report = lambda error: (errors.append(error), describe_error(qlang.session, error))
    qlang.width = 60 if len(code) % 2 else None
    try:
        qlang.run(code)
    except Exception as escaped:
        return escaped
    faults = [e for e in errors if e.message.startswith("internal error") or isinstance(e.__cause__, MemoryError)]
    return faults[0].__cause__ if faults else None


@contextlib.contextmanager
def sweeping():
    for library in ("numpy", "sympy"):
        __import__(library)
    load_builtins()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        yield


def _sweep(seed, count):
    signal.signal(signal.SIGPROF, signal.default_int_handler)
    for command in all_commands():
        for code in wrong_calls(command, seed, count):
            signal.setitimer(signal.ITIMER_PROF, 1)
            try:
                if fault := fault_of(code):
                    frames = traceback.extract_tb(fault.__traceback__)
                    place = [frame for frame in frames if "/qlang/" in frame.filename][-1]
                    print(
                        f"{place.filename.rpartition('/qlang/')[2]}:{place.lineno}\t{fault!r:.100}\t{code}", flush=True
                    )
            except KeyboardInterrupt:
                print(f"slow\t\t{code}", flush=True)
    signal.setitimer(signal.ITIMER_PROF, 0)


if __name__ == "__main__":
    with sweeping():
        _sweep(sys.argv[1], int(sys.argv[2]))
