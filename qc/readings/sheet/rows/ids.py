"""Columns of ids that no label gives away."""

import numpy as np

from qc.core.arrays import Ints
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header


def unlabelled_ids(sheet: Sheet, header: Header, rows: Ints) -> int | None:
    """The corner cell is often left empty, or has a label that we do not know."""
    grid, first = sheet.grid, min(header.labels)
    if not len(rows):
        return None
    if first > 0 and grid.filled[rows, first - 1].all() and not grid.has_decimals(rows, first - 1):
        header.roles[first - 1] = "part"
        return first - 1
    is_taken = first in header.roles or sheet.hints.known(header.labels[first])
    if not is_taken and len(header.measured) > 1 and _holds_ids(grid, rows, first):
        header.roles[first] = "part"
        return first
    return None


def counts_rows(grid: Grid, rows: Ints, column: int) -> bool:
    """Whether a column is 1, 2, 3 and so on, each perhaps repeated."""
    numbers = grid.values(rows, column)
    return bool(len(rows) and numbers[0] in (0, 1) and np.isin(np.diff(numbers), (0, 1)).all())


def _holds_ids(grid: Grid, rows: Ints, column: int) -> bool:
    """Codes that vary; or numbers that count up, between which may stand the labels of limits and sums."""
    numbered = rows[grid.kinds[rows, column] != Kind.TEXT]
    if not len(numbered):
        return bool(np.ptp(grid.codes[rows, column]) > 0)
    return counts_rows(grid, numbered, column) and bool(grid.values(numbered, column)[-1] > 1)
