"""What became of each cell, and the totals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from qlang.worksheets.model import Cell

Status = Literal["same", "other form", "different", "cannot compare", "error", "timeout", "not converted", "no result"]


@dataclass
class Outcome:
    """`reason` explains the status. `failure` is why the cell did not run to its end, even if its results match."""

    status: Status
    reason: str = ""
    expected: str = ""
    got: str = ""
    failure: str = ""
    # The command of the statement that went wrong.
    command: str = ""

    @property
    def matched(self) -> bool:
        return self.status in ("same", "other form")


def has_result(cell: Cell) -> bool:
    """Whether Maple stored a value or printed text for the cell. Plots, warnings and errors do not count."""
    return any(output.kind in ("value", "printed") for output in cell.stored)


def totals(cells: Sequence[Cell], outcomes: Sequence[Outcome]) -> dict[str, int]:
    """Counts of cells."""
    judged = [outcome.status for cell, outcome in zip(cells, outcomes, strict=True) if has_result(cell)]
    kinds = [{output.kind for output in cell.stored} for cell in cells]
    return {
        "cells": len(cells),
        "converted": sum(not cell.problem for cell in cells),
        "ran": sum(not outcome.failure for outcome in outcomes),
        "stored": len(judged),
        "matched": sum(outcome.matched for outcome in outcomes),
        "other_form": judged.count("other form"),
        "different": judged.count("different"),
        "not_compared": judged.count("cannot compare"),
        "stored_plots": sum("plot" in found for found in kinds),
        "stored_warnings": sum("warning" in found for found in kinds),
        "stored_errors": sum("error" in found for found in kinds),
    }
