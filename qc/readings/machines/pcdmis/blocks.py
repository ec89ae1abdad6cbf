"""The blocks of a PC-DMIS report: a title with a unit, a header of capitals, and a line for each axis."""

import re
from collections.abc import Iterator

import numpy as np

from qc.core.units import unit_named
from qc.readings.grid import Grid
from qc.readings.ledger import Role
from qc.readings.machines.entries import number
from qc.readings.machines.pcdmis.line import CAPITALS, TRUE_POSITION, Line
from qc.readings.sheet.accounts import Sheet

_AXIS = re.compile(r"[XYZDRMATLVH]|D[FD1-3]|TP|P[RAD]|R[NST]|LF|WF")
_MATERIAL_CONDITIONS = ("MMC", "LMC", "RFS")
"""A position has one of these in place of its nominal."""


def header_rows(grid: Grid) -> list[int]:
    """The rows in which MEAS stands."""
    codes = []
    for code, content in enumerate(grid.pool.written):
        if isinstance(content, str) and content.strip() == "MEAS":
            codes.append(code)
    return [int(row) for row in np.flatnonzero(np.isin(grid.codes, codes).any(axis=1))]


def lines_of(sheet: Sheet, headers: list[int]) -> Iterator[Line]:
    """The lines of all blocks. A block's unit holds until another is named."""
    grid, unit = sheet.grid, None
    for header, end in zip(headers, [*headers[1:], grid.height], strict=True):
        unit = _read_unit(sheet, header) or unit
        titles = grid.row(header)
        sheet.enter(Role.HEADING, header, np.array(list(titles)), settled=True)
        columns = {text: column for column, text in titles.items() if text in CAPITALS}
        for row in range(header + 1, end):
            if _is_a_line(grid, row, columns):
                yield _line(grid, row, columns, unit)


def _read_unit(sheet: Sheet, header: int) -> str | None:
    """It stands in the block's title, right above the header."""
    grid = sheet.grid
    if header == 0 or not grid.follows(header):
        return None
    title = grid.row(header - 1)
    for text in reversed(title.values()):
        if unit := unit_named(text):
            if not grid.readings[header - 1].any():
                sheet.enter(Role.HEADING, header - 1, np.array(list(title)))
            return unit
    return None


def _is_a_line(grid: Grid, row: int, columns: dict[str, int]) -> bool:
    """The title of the next block may reach under the capitals too, but has no reading and no MEAS."""
    filled = grid.filled[row]
    if not filled[list(columns.values())].any():
        return False
    return bool(grid.readings[row].any() or filled[columns["MEAS"]])


def _line(grid: Grid, row: int, columns: dict[str, int], unit: str | None) -> Line:
    cells, first_capital = grid.row(row), min(columns.values())
    key = tuple(text for column, text in cells.items() if column < first_capital)
    axis = next(filter(_AXIS.fullmatch, reversed(key)), "")
    numbers = _numbers(grid, row, columns)
    if axis == TRUE_POSITION and "DEV" in numbers:
        numbers.setdefault("MEAS", numbers["DEV"])
    return Line(
        row=row,
        columns=columns,
        key=key or (f"row {grid.lines[row]}",),
        axis=axis,
        block_unit=unit,
        numbers=numbers,
    )


def _numbers(grid: Grid, row: int, columns: dict[str, int]) -> dict[str, float]:
    cells = grid.row(row)
    numbers = {}
    for capital, column in columns.items():
        text = cells.get(column, "")
        if text not in _MATERIAL_CONDITIONS and (value := number(text, grid.place(row, column))) is not None:
            numbers[capital] = value + 0.0  # a report may print -0.000
    return numbers
