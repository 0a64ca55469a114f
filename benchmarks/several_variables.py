"""Times unimodular completions and Smith transforms in several variables, on seeded random matrices over Q.

    python -m benchmarks.several_variables [--cut-off SECONDS] [--count N] [--seed N]

Times are processor time. Each case runs in a process of its own, one after another, since FLINT cannot be interrupted.
"""

from __future__ import annotations

import argparse
import math
import multiprocessing
import random
import signal
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from multiprocessing.connection import Connection

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.multivariate.column_operations import ColumnOperations
from qlang.algebra.multivariate.completion import unimodular_completion
from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial, PolynomialMatrix
from qlang.algebra.multivariate.smith import smith_transforms
from qlang.frontends.running.interpreter import Interpreter

Cases = Iterator[tuple[str, PolynomialMatrix]]

PAPER = """Smith(Matrix([[z2^3, -6*z2^2*z1^2 - 8*z2^2*z1 - z2^2 + 4*z2*z1^2 + 2*z2*z1 - z1^2, 0],
    [z1^2, -4 - 8*z1 + z2*z1 - 2*z2^2 + z2^3, z1 + 1],
    [z1 - 1, 2*z2^2 - z1*z2 - 6*z2 + 4*z1, 1]]), output = ['S', 'U', 'V']):"""


def linear(ring: MultivariateRing, source: random.Random) -> Polynomial:
    return sum(source.choice([1, -1, 2, 3]) * term for term in source.sample([ring.one, *ring.variables], 2))


def elementary_product(ring: MultivariateRing, source: random.Random, size: int, steps: int) -> PolynomialMatrix:
    work = ColumnOperations(ring, [], size)
    for _ in range(steps):
        target, other = source.sample(range(size), 2)
        work.add(target, other, linear(ring, source))
    return work.transform


def non_elementary(ring: MultivariateRing, source: random.Random, size: int) -> PolynomialMatrix:
    """Cohn's matrix between two products of elementary matrices."""
    x, y = source.sample(ring.variables, 2)
    cohn = ring.identity(size).with_submatrix(range(2), range(2), ring.matrix([[1 + x * y, x**2], [-y * y, 1 - x * y]]))
    return elementary_product(ring, source, size, 2) @ cohn @ elementary_product(ring, source, size, 2)


def completions(count: int, seed: int) -> Cases:
    for (height, width), variables, n in product([(1, 3), (2, 4), (3, 5)], (2, 3), range(count)):
        name = f"{height}x{width}/{variables}/{n}"
        source = random.Random(f"{seed} {name}")
        square = elementary_product(MultivariateRing(variables), source, width, source.randint(18, 24))
        yield name, square.submatrix(range(height), range(width))


def hidden_forms(count: int, seed: int) -> Cases:
    for (height, width), variables, n in product([(2, 2), (3, 3), (2, 4), (4, 3)], (2, 3), range(count)):
        name = f"{height}x{width}/{variables}/{n}"
        source, ring = random.Random(f"{seed} {name}"), MultivariateRing(variables)
        x, y, *others = source.sample(ring.variables, variables)
        first, second = x - y ** source.randint(1, 2) - sum(others), y - (others[0] if others else 3)
        last = first ** source.randint(1, 3) * second ** source.randint(1, 3)
        form = ring.diagonal([ring.one] * (min(height, width) - 1) + [last], (height, width))
        yield name, non_elementary(ring, source, height) @ form @ non_elementary(ring, source, width)


def _run(job: Callable[[], object], cut_off: float, sender: Connection) -> None:
    signal.setitimer(signal.ITIMER_PROF, cut_off)
    start = time.process_time()
    try:
        job()
    except CannotComputeError:
        sender.send(math.inf)
    else:
        sender.send(time.process_time() - start)


def seconds(job: Callable[[], object], cut_off: float) -> float:
    """Infinite if the job passes the cut-off or gives up."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=_run, args=(job, cut_off, sender))
    child.start()
    child.join()
    if child.exitcode not in (0, -signal.SIGPROF):
        raise RuntimeError(f"a case failed with the exit code {child.exitcode}")
    return float(receiver.recv()) if receiver.poll() else math.inf


def report(title: str, method: Callable[[PolynomialMatrix], object], cases: Cases, cut_off: float) -> None:
    times = {name: seconds(partial(method, matrix), cut_off) for name, matrix in cases}
    late = [name for name in times if times[name] > cut_off]
    median = statistics.median(times.values())
    print(f"{title}: median {median:.3f} s, {len(late)} of {len(times)} past {cut_off:g} s or refused", *late)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cut-off", type=float, default=2.0, help="seconds for each case")
    parser.add_argument("--count", type=int, default=10, help="cases for each shape and number of variables")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    print(f"the paper's example: {seconds(partial(Interpreter().evaluate, PAPER), options.cut_off):.3f} s")
    report("completions", unimodular_completion, completions(options.count, options.seed), options.cut_off)
    report("Smith transforms", smith_transforms, hidden_forms(options.count, options.seed), options.cut_off)


if __name__ == "__main__":
    main()
