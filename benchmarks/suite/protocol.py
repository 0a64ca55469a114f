"""The lines that a timed process prints.

    ready SECONDS                            the CPU time that start-up and input took
    time SECONDS                             one sample
    peak KILOBYTES                           the memory up to here; without it, that of the whole process
    term ROW COLUMN DEGREE UNIT COEFFICIENT  a term of the answer; all count from 0, and the units are 1, i, j, k
    number VALUE                             a number of the answer
    checked True|False                       qlang alone
    done

A sample repeats the work until SAMPLE_SECONDS have passed, since some clocks count milliseconds.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from flint import fmpq

from benchmarks.suite.checks import Answer
from benchmarks.suite.inputs import Matrix, matrix_of
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial

SAMPLE_SECONDS = 0.05
MOST_SAMPLES = 5
# No further sample starts after this.
SAMPLING_SECONDS = 2

Lines = dict[str, list[list[str]]]


def parse(output: str) -> Lines:
    lines: Lines = defaultdict(list)
    for word, *rest in filter(None, map(str.split, output.splitlines())):
        lines[word].append(rest)
    return lines


def term_lines(matrix: Matrix) -> Iterator[str]:
    for r, row in enumerate(matrix.rows):
        for c, entry in enumerate(row):
            for unit, part in enumerate(entry.parts):
                yield from (f"term {r} {c} {n} {unit} {value}" for n, value in enumerate(part.coeffs() or [0]))


def answer_in(lines: Lines) -> Answer:
    parts: dict[tuple[int, int, int], dict[int, fmpq]] = defaultdict(dict)
    for row, column, degree, unit, coefficient in lines["term"]:
        parts[int(row), int(column), int(unit)][int(degree)] = fmpq(coefficient)

    def entry(row: int, column: int) -> QuaternionPolynomial:
        found = [parts.get((row, column, unit), {}) for unit in range(4)]
        return QuaternionPolynomial(*[[part.get(n, 0) for n in range(max(part, default=0) + 1)] for part in found])

    numbers = [float(value) for (value,) in lines["number"]]
    if not parts:
        return Answer(None, numbers)
    height, width = (max(key[axis] for key in parts) + 1 for axis in (0, 1))
    return Answer(matrix_of([[entry(row, column) for column in range(width)] for row in range(height)]), numbers)
