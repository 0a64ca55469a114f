"""Applying a function to many inputs on a pool of forked processes."""

from __future__ import annotations

import mmap
import multiprocessing
import os
import signal
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from multiprocessing.process import BaseProcess

from qlang.algebra import progress
from qlang.display.messages import format_message
from qlang.parallel import worker
from qlang.parallel.transfer import InheritedObjects
from qlang.parallel.worker import IDLE, Job, Nodes, Report, work
from qlang.runtime.exceptions import catchable
from qlang.runtime.session import Session
from qlang.runtime.state.randomness import RandomState
from qlang.support.errors import QlangError, UnsupportedError
from qlang.support.forking import forking
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value, items_of

# Enough to even out inputs of unequal cost.
_TASKS_PER_WORKER = 32
_LONGEST_PAUSE = 0.02


def sweep(
    session: Session, function: Callable[[Value], Value], inputs: Sequence[Value], task_size: int | None
) -> list[Value]:
    """The results for all inputs, in order. Where forking is not possible or allowed, it runs in this process."""
    nodes = session.state(Nodes)
    may_fork = hasattr(os, "fork") and not session.host.read_only and not multiprocessing.current_process().daemon
    if not inputs or not may_fork or nodes.own_number is not None:
        return [_applied(session, function, inputs, position) for position in range(len(inputs))]
    size = task_size or -(-len(inputs) // (nodes.count * _TASKS_PER_WORKER))
    tasks = [range(first, min(first + size, len(inputs))) for first in range(0, len(inputs), size)]
    count, context = min(nodes.count, len(tasks)), multiprocessing.get_context("fork")
    worker.flush_files(session)
    with ExitStack() as stack:
        spools = [stack.enter_context(tempfile.TemporaryFile()) for _ in range(count)]
        seed = session.state(RandomState).below(2**64)
        pids, positions = context.Array("q", count), context.RawArray("q", [IDLE] * count)
        job = Job(session, function, inputs, seed, InheritedObjects(session), spools, pids, positions)
        return _run(job, ProcessPoolExecutor(count, context, worker.start, (job,)), tasks)


def _applied(session: Session, function: Callable[[Value], Value], inputs: Sequence[Value], position: int) -> Value:
    try:
        return function(inputs[position])
    except Exception as raised:
        if (error := catchable(raised)) is None:
            raise
        raise _with_input(session, error, inputs, position) from None


def _described(session: Session, inputs: Sequence[Value], position: int) -> str:
    # In a list, a string keeps its quotes.
    text = format_message(session, "%1", [List(items_of(inputs[position]))])
    return f"input {position + 1} of {len(inputs)}: {text[1:].removesuffix(']')}"


def _with_input(session: Session, error: QlangError, inputs: Sequence[Value], position: int) -> QlangError:
    """The message keeps its start, which `catch` looks at."""
    text = _described(session, inputs, position)
    error.message += f" ({text.replace('%', '%%') if error.values else text})"
    return error


def _run(job: Job, pool: ProcessPoolExecutor, tasks: Sequence[range]) -> list[Value]:
    results: list[Value] = []
    # The pool offers no way to stop a running task before Python 3.14.
    workers: dict[int, BaseProcess] = vars(pool)["_processes"]
    try:
        try:
            # The first task forks all the workers, before the pool starts its threads.
            with forking():
                futures = [pool.submit(work, task) for task in tasks]
            for future in progress.counted("Grid task", futures):
                _receive(job, _awaited(job, future), results)
        except BaseException:
            for process in list(workers.values()):
                process.terminate()
            raise
        finally:
            pool.shutdown(cancel_futures=True)
    except BrokenProcessPool:
        raise _death(job, workers) from None
    return results


def _awaited(job: Job, future: Future[tuple[int, int, int]]) -> Report:
    # An interrupt reaches this thread only between waits.
    pause = _LONGEST_PAUSE / 64
    while not future.done():
        time.sleep(pause := min(2 * pause, _LONGEST_PAUSE))
    number, offset, length = future.result()
    with mmap.mmap(job.spools[number].fileno(), offset + length, access=mmap.ACCESS_READ) as spool:
        report: Report = job.inherited.loads(spool[offset:])
    return report


def _receive(job: Job, report: Report, results: list[Value]) -> None:
    session, loads = job.session, job.inherited.loads
    session.has_objects |= report.has_objects
    for method, arguments in report.shown:
        getattr(session.host, method)(*loads(arguments))
    results += map(loads, report.results)
    if report.error is not None:
        is_unsupported, fields = loads(report.error)
        error = (UnsupportedError if is_unsupported else QlangError)(fields["message"])
        vars(error).update(fields)
        raise _with_input(session, error, job.inputs, len(results))


def _death(job: Job, workers: dict[int, BaseProcess]) -> QlangError:
    """The pool terminates the other workers when one dies."""
    statuses = {pid: process.exitcode for pid, process in workers.items()}
    dead = [pid for pid, status in statuses.items() if status != -signal.SIGTERM] or list(statuses)
    positions = [position for pid, position in zip(job.pids, job.positions, strict=True) if pid in dead]
    suspects = "; or ".join(_described(job.session, job.inputs, n) for n in sorted(positions) if n != IDLE)
    hint = "it was killed or ran out of memory; Grid:-Setup(numnodes = n) sets how many run at once"
    return QlangError(f"a worker process died ({suspects})" if suspects else "a worker process died", hint=hint)
