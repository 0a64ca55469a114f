"""Times one row through the language, and checks the result: python -m benchmarks.suite.ours ROW CONTENDER [tiny]."""

from __future__ import annotations

import gc
import io
import resource
import sys
import time

from benchmarks.suite import protocol
from benchmarks.suite.checks import Outcome
from benchmarks.suite.inputs import assignments
from benchmarks.suite.rows import OURS, PLAIN, Row, all_rows
from qlang.frontends.running.interpreter import Interpreter


def prepared(row: Row) -> Outcome:
    outcome = Outcome(row.inputs(), Interpreter(stdout=io.StringIO()))
    outcome.qlang.evaluate(assignments(outcome.inputs) + row.setup)
    return outcome


def _sample(row: Row, qlang: Interpreter, code: str) -> float:
    clock = time.perf_counter if row.by_wall_clock else time.process_time
    spent, count = 0.0, 0
    while spent < protocol.SAMPLE_SECONDS:
        qlang.evaluate(row.prepare)
        before = clock()
        qlang.evaluate(code)
        spent, count = spent + clock() - before, count + 1
    return spent / count


def measure(row: Row, contender: str, samples: int) -> None:
    task = row if contender in (OURS, PLAIN) else row.baseline
    outcome, code = prepared(row), task.plain if contender == PLAIN else task.code
    gc.collect()
    print("ready", time.process_time(), flush=True)
    spent = 0.0
    for _ in range(samples):
        # Inside the session, as in a script, a statement does not start a thread.
        seconds = outcome.qlang.in_session(lambda: _sample(row, outcome.qlang, code))
        print("time", seconds, flush=True)
        if (spent := spent + seconds) > protocol.SAMPLING_SECONDS:
            break
    print("peak", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    # The check has its own allowance, so that a slow one does not look like a slow answer.
    soft, hard = resource.getrlimit(resource.RLIMIT_CPU)
    if soft != resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_CPU, (hard - 1, hard))
    print("checked", task.check(outcome), flush=True)
    if row.peers and contender == OURS:
        if row.numbers:
            print("\n".join(f"number {value}" for value in outcome.numbers(row.numbers)))
        else:
            print("\n".join(protocol.term_lines(outcome.matrix())))
    print("done")


if __name__ == "__main__":
    name, who, *tiny = sys.argv[1:]
    measure(next(row for row in all_rows(bool(tiny)) if row.name == name), who, 1 if tiny else protocol.MOST_SAMPLES)
