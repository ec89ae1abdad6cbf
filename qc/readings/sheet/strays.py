"""Cells that have slipped out of place. A table that has them is refused, since it would be misread."""

import numpy as np

from qc.core.arrays import Ints
from qc.core.errors import refusal
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.header import Header, Shape

_NEVER_DIGITS = ("note", "unit", "result", "inspector")


def refuse_slipped_cells(grid: Grid, header: Header, rows: Ints) -> None:
    """`rows` are the table's own."""
    _refuse_readings_as_names(grid, header, rows)
    if grid.pool.separator != ",":
        return
    longer = grid.lengths[rows] > grid.lengths[header.row]
    for column in header.measured:
        if column + 1 in header.labels:
            suspect = longer | (header.roles.get(column + 1) in _NEVER_DIGITS)
            _refuse_split_number(grid, rows[suspect], column, header.labels[column])


def _refuse_readings_as_names(grid: Grid, header: Header, rows: Ints) -> None:
    """A name such as 162.3 that has no reading of its own is a reading that has slipped out of place."""
    suspects = [(header.row, c) for c in header.others if not grid.filled[rows, c].any()]
    if header.shape == Shape.LONG:
        empty = rows[~grid.filled[rows, header.columns("value")[0]]]
        for column in header.columns("characteristic"):
            suspects += [(row, column) for row in empty[grid.kinds[empty, column] == Kind.NUMBER].tolist()]
    for row, column in suspects:
        if grid.has_decimals(row, column):
            raise refusal(grid.place(row, column), "sheet.reading_as_name", text=grid.cell(row, column))


def _refuse_split_number(grid: Grid, rows: Ints, column: int, label: str) -> None:
    rows = rows[np.all(grid.kinds[rows, column : column + 2] == Kind.NUMBER, axis=1)]
    for row in rows[grid.values(rows, column) % 1 == 0].tolist():
        whole, decimals = grid.cell(row, column), grid.cell(row, column + 1)
        if whole.lstrip("-").isdecimal() and decimals.isdecimal():
            raise refusal(grid.place(row, column, label), "sheet.split_number", text=f"{whole},{decimals}")
