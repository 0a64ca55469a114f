"""Start-up, loops and calls beside CPython, in CPU seconds: python benchmarks/evaluator.py [word in a task's name]"""

import compileall
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from qlang.frontends.running.interpreter import Interpreter

ROOT = Path(__file__).parent.parent
REPEATS = 5


def residues() -> int:
    s = 0
    for i in range(1, 10**6 + 1):
        s = s + i**2 % 7
    return s


total = index = 0


def global_residues() -> int:
    global total, index
    total = 0
    for index in range(1, 10**6 + 1):
        total = total + index**2 % 7
    return total


def fib(n: int) -> int:
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def primes() -> int:
    marks, count = [0] * 200_001, 0
    for n in range(2, 200_001):
        if marks[n] == 0:
            count += 1
            for m in range(n * n, 200_001, n):
                marks[m] = 1
    return count


def steps() -> int:
    seen = {1: 0}
    for n in range(2, 30_001):
        m, count = n, 0
        while m >= n:
            m, count = m // 2 if m % 2 == 0 else 3 * m + 1, count + 1
        seen[n] = seen[m] + count
    return seen[27]


def product() -> int:
    a = [[r - c for c in range(50)] for r in range(50)]
    b = [[0] * 50 for _ in range(50)]
    for r in range(50):
        for c in range(50):
            for m in range(50):
                b[r][c] = b[r][c] + a[r][m] * a[m][c]
    return b[1][2]


def text() -> int:
    s = ""
    for n in range(1, 20_001):
        s = s + str(n) + ","
    return len(s)


TASKS: dict[str, tuple[str, Callable[[], int]]] = {
    "loop at top level": ("s := 0: for i to 10^6 do s := s + (i^2 mod 7) od: s", global_residues),
    "loop in a procedure": ("proc() local s := 0, i; for i to 10^6 do s := s + (i^2 mod 7) od; s end()", residues),
    "add": ("add(i^2 mod 7, i = 1 .. 10^6)", residues),
    "fib(25)": ("fib := proc(n) if n < 2 then n else fib(n - 1) + fib(n - 2) fi end: fib(25)", lambda: fib(25)),
    "fib(25), typed": (
        "fib := proc(n::nonnegint) if n < 2 then return n fi; fib(n - 1) + fib(n - 2) end: fib(25)",
        lambda: fib(25),
    ),
    "sieve in an Array": (
        """proc() local A := Array(1 .. 200000), count := 0, n, m;
           for n from 2 to 200000 do if A[n] = 0 then count++; for m from n^2 by n to 200000 do A[m] := 1 od fi od;
           count end()""",
        primes,
    ),
    "Collatz in a table": (
        """proc() local T := table([1 = 0]), n, m, count;
           for n from 2 to 30000 do m, count := n, 0;
             while m >= n do m := `if`(type(m, even), m/2, 3*m + 1); count += 1 od; T[n] := T[m] + count od;
           T[27] end()""",
        steps,
    ),
    "loops on a Matrix": (
        """A := Matrix(50, 50, (r, c) -> r - c): B := Matrix(50, 50):
           for r to 50 do for c to 50 do for m to 50 do B[r, c] := B[r, c] + A[r, m]*A[m, c] od od od: B[2, 3]""",
        product,
    ),
    "seq, map and select": (
        "L := select(n -> irem(n, 3) = 1, map(n -> n^2, [seq(n, n = 1 .. 10^5)])): add(L[n], n = 1 .. nops(L))",
        lambda: sum(filter(lambda n: n % 3 == 1, [n**2 for n in range(1, 10**5 + 1)])),
    ),
    "building a string": ('s := "": for n to 20000 do s := cat(s, n, ",") od: length(s)', text),
}


def timed(work: Callable[[], object]) -> tuple[float, object]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def process_time(*arguments: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], cwd=ROOT, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def beside_python(code: str, in_python: Callable[[], int]) -> tuple[float, float]:
    (ours, answer), (theirs, wanted) = timed(lambda: Interpreter().evaluate(code)), timed(in_python)
    assert answer == wanted, (code, answer, wanted)
    return ours, theirs


def report(name: str, pairs: list[tuple[float, float]]) -> None:
    ours, theirs = (statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"{name:42}{ours:8.3f}{theirs:8.3f}{ours / theirs:8.2f}")


def main(word: str = "") -> None:
    print(f"{'':42}{'qlang':>8}{'CPython':>8}{'ratio':>8}")
    for name, task in TASKS.items():
        if word in name:
            report(name, [beside_python(*task) for _ in range(REPEATS)])
    # An installed package has its bytecode, as SymPy has here.
    compileall.compile_dir(ROOT / "qlang", quiet=1)
    for arguments in (["-e", "1+1"], ["examples/tour.q"]):
        if word in (name := f"start: {' '.join(arguments)}, import sympy"):
            runs = range(REPEATS)
            report(name, [(process_time("-m", "qlang", *arguments), process_time("-c", "import sympy")) for _ in runs])


if __name__ == "__main__":
    main(*sys.argv[1:])
