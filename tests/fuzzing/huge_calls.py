"""Calls with huge numbers in them. `python -m tests.fuzzing.huge_calls SEED COUNT [NAME...]` lists the faults.

Each call runs in a process of its own, because FLINT can abort and cannot be interrupted.
"""

import faulthandler
import gc
import os
import random
import re
import resource
import signal
import sys
import tempfile
import traceback
from typing import NamedTuple

from qlang.frontends.running.deep_stack import fork_with_deep_stack
from qlang.runtime.registry import all_commands
from qlang.support.limits import DEFAULTS
from qlang.syntax import nodes
from qlang.syntax.parser import parse
from qlang.syntax.rewrite import all_nodes
from qlang.syntax.source import Source
from tests.fuzzing.wrong_calls import fault_of, sweeping
from tests.harness import qualified_name

INTEGERS = ["10^9", "10^12", "10^30", "-10^12", "2^64"]
OTHER_NUMBERS = ["1e1000000000", "1e-1000000000", "1e12", "10^12 + 1/2", "1/10^12"]
EXPRESSIONS = ["x^(10^9)", "x^(10^9) + 1", "(x + 1)^(10^9)", "1 .. 10^12", "exp(10^12)"]
# The language's own constructs, which no command's help shows.
CONSTRUCTS = r"""
    x $ 3 | $ 1 .. 3 | n $ n = 1 .. 3 | a || (1 .. 3) | "a" || (1 .. 3) | (f@@3)(x) | (sin@@3)(x) | (D@@3)(sin)
    (D@@3)(f)(0) | D[1 $ 3](f) | ((t -> t + 1)@@3)(0) | 2^3 | (2/3)^3 | 2.^3 | 2^(1/3) | 8^(2/3) | (1 + j)^3
    (1. + j)^3 | (1 + I)^(3/2) | sqrt(2)^3 | (1 + sqrt(2))^3 | (x + j)^3 | (2*x)^3 | (x*j + y)^3 | exp(2)^3 | 3! | 3!!
    (1/2)! | 2.5! | 2^3 mod 7 | 2 &^ 3 mod 7 | (x + 1)^3 mod 7 | x^3/2 mod 7 | 2.5 + 1/3 | evalb(2.5 < 1/3)
    if exp(2) < 3 then 1 end if | [a, b, c][2] | [a, b, c][1 .. 2] | "abc"[1 .. 2] | {a, b}[2] | (a, b)[1 .. 2]
    A := Array([]): A(3) := x | A := Array([]): A(2, 3) := x | A := Vector([x]): A(1 .. 3) := x
    A := Matrix([[x]]): A(2, 3) := x | A := Matrix([[x]]): A[1 .. 1, 1] | A := Array(0 .. 2): A[1 .. 2] := x
    L := [a, b]: L[2] := x | T := table(): T[1 .. 3] := x | Array(1 .. 2, 1 .. 3) | array(1 .. 2, 1 .. 3)
    <1, 1; 1, 0>^3 | <1, 1; 1, 0>^(-3) | <1., 1; 1, 0>^3 | <x, y; j, 0>^3 | <sqrt(2), y; 1, 0>^3 | <2, 3>^~3
    printf("%*d", 5, 3) | printf("%.*f", 5, 2.5) | printf("%d %f %e %g", 2, 2.5, 2.5, 2.5) | printf("%*a", 5, x)
    Digits := 3: 1/3. | Order := 3: series(sin(x), x) | Float(2, 3) | 3*[a, b] | assume(q, quaternion): (q*j)^3
    evalf(sin(10^3)) | round(exp(2)) | floor(Pi^3) | frac(2^(7/2)) | evalf(exp(exp(2))) | sin(3*Pi/4) | ln(2^3)
"""
CONSTRUCTS = [code for line in CONSTRUCTS.strip().splitlines() for code in line.strip().split(" | ")]
MEMORY = 4 * 2**30
_FINDINGS_OF_A_COMMAND = 3


class Finding(NamedTuple):
    kind: str
    places: list[str]


def _replacements(example):
    """Each place that may hold a size, with the values for it and how likely it is to be one."""
    program = [node for statement in parse(Source(example)) for node in all_nodes(statement)]
    entries = {
        id(part)
        for node in program
        if isinstance(node, nodes.ListOf | nodes.SetOf | nodes.Angle | nodes.Additive | nodes.Multiplicative)
        for part in nodes.children(node)
    }
    for node in program:
        if isinstance(node, nodes.Integer | nodes.Decimal):
            weight = 0.1 if id(node) in entries else 1
            yield from ((node.span, value, 3 * weight) for value in INTEGERS)
            yield from ((node.span, value, weight) for value in OTHER_NUMBERS)
        if isinstance(node, nodes.Call):
            yield from ((argument.span, value, 0.3) for argument in node.arguments for value in EXPRESSIONS)
            yield from ((argument.span, "10^12", 0.3) for argument in node.arguments)


def huge_calls(examples, seed, count):
    """The examples with one number or argument replaced, the likely sizes first."""
    rng = random.Random(f"{seed}{list(examples)}")
    calls = {
        f"{example[: span.start]}({value}){example[span.end :]}": rng.expovariate(weight)
        for example in examples
        for span, value, weight in _replacements(example)
    }
    return sorted(calls, key=calls.get)[:count]


def finding_of(code, seconds=1):
    """None if the code gives a result or a proper error within the time and the memory."""
    with tempfile.TemporaryFile("w+") as log:

        def child():
            try:
                for stream in (1, 2):
                    os.dup2(log.fileno(), stream)
                resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
                resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
                faulthandler.enable(log)
                for alarm in (signal.SIGPROF, signal.SIGALRM):
                    signal.signal(alarm, signal.SIG_DFL)
                    faulthandler.register(alarm, log, chain=True)
                signal.setitimer(signal.ITIMER_PROF, seconds)
                signal.alarm(10 * seconds)
                if fault := fault_of(code):
                    frames = traceback.format_tb(fault.__traceback__)[::-1]
                    os.write(2, f"{type(fault).__name__}\n{''.join(frames)}".encode())
                os._exit(bool(fault))
            finally:
                os._exit(2)

        status = os.waitstatus_to_exitcode(os.waitpid(fork_with_deep_stack(child, DEFAULTS["maxrecursion"]), 0)[1])
        log.seek(0)
        text = log.read()
    if not status:
        return None
    kind = text.split()[0] if status == 1 else "slow" if -status in (signal.SIGPROF, signal.SIGALRM) else "abort"
    return Finding(kind, [":".join(place) for place in re.findall(r'/qlang/([^"]+)", line (\d+)', text)])


def subjects():
    return {
        **{qualified_name(command): list(command.examples) for command in all_commands()},
        **{code: [code] for code in CONSTRUCTS},
    }


def _sweep(seed, count, names):
    calls = 0
    for name, examples in subjects().items():
        if names and name not in names:
            continue
        # What the examples load is then there for every child.
        for example in examples:
            fault_of(example)
        gc.collect()
        gc.freeze()
        found = 0
        for code in huge_calls(examples, seed, count):
            calls += 1
            if finding := finding_of(code):
                print(f"{finding.kind}\t{name}\t{code!r}\t{' '.join(finding.places[:4])}", flush=True)
                if (found := found + 1) == _FINDINGS_OF_A_COMMAND:
                    break
    print(f"{calls} calls")


if __name__ == "__main__":
    with sweeping():
        _sweep(sys.argv[1], int(sys.argv[2]), sys.argv[3:])
