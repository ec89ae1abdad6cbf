"""Telling a PC-DMIS report, and filling a table from its lines."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import PurePath

import numpy as np

from qc.readings import facts
from qc.readings.file import File
from qc.readings.grid import Grid
from qc.readings.ledger import Role
from qc.readings.machines.entries import Item, Reading, distinct_names, gather
from qc.readings.machines.pcdmis import blocks, tolerances
from qc.readings.machines.pcdmis.line import Line
from qc.readings.sheet import reader
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.margins import Span
from qc.readings.table import Hints, Table

FORMAT = "PC-DMIS"

_SEARCHED_CELLS = 5000
"""The first header stands within so many distinct cells."""


def recognises(file: File) -> bool:
    """Whether a sheet is such a report."""
    return any(map(_is_report, file.sheets))


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """A table for each file."""
    tables = []
    for file in files:
        is_alone = sum(not grid.hidden for grid in file.sheets) == 1
        tables.append(reader.read_file(file, hints, partial(_read_report, is_alone=is_alone)))
    return tables


def _is_report(grid: Grid) -> bool:
    """The capitals stay English in every language. A table with its own part column is a plain one."""
    texts = {content.strip() for content in grid.pool.written[:_SEARCHED_CELLS] if isinstance(content, str)}
    if not {"NOMINAL", "MEAS", "+TOL"} <= texts:
        return False
    headers = blocks.header_rows(grid)
    for row in range(headers[0]):
        if any(FORMAT in text.upper() for text in grid.row(row).values()):
            return True
    return len(headers) > 1 and "BONUS" in grid.row(headers[0]).values()


def _read_report(sheet: Sheet, *, is_alone: bool) -> list[Span]:
    grid, table = sheet.grid, sheet.table
    if not _is_report(grid):
        return reader.read_tables(sheet)
    table.sources[-1].format = FORMAT
    headers = blocks.header_rows(grid)
    part = _read_titles(sheet, headers[0], is_alone=is_alone)
    lines = list(blocks.lines_of(sheet, headers))

    entries = []
    for line, item in zip(lines, _items(lines), strict=True):
        entries += [(item, reading) for reading in _readings(line, part, int(grid.lines[line.row]))]
        _account_for(sheet, line, part, item.name)
    if lines:
        table.series += gather(grid.origin, entries, int(grid.column_numbers[lines[0].columns["MEAS"]]))
    return [Span(int(grid.lines[headers[0]]), int(grid.lines[-1]), [])]


def _read_titles(sheet: Sheet, first_header: int, *, is_alone: bool) -> int:
    """Keep the facts on top, and give the part that they name."""
    grid = sheet.grid
    said = {}
    for row in range(first_header):
        for fact in facts.in_row(grid, row):
            said[fact.key] = fact.text
            if fact.key not in ("serial", "unit", "lot"):
                sheet.table.facts.append(fact)

    unnamed = PurePath(grid.origin.file).stem
    if not is_alone:
        unnamed += f" {grid.origin.sheet}"
    return sheet.table.part(said.get("serial", unnamed), said.get("lot", ""))


def _items(lines: list[Line]) -> Iterator[Item]:
    """The characteristic of each line. A position's coordinates are basic, unless they have limits."""
    is_magnitude = tolerances.minus_tol_is_magnitude(lines)
    names = distinct_names({line.key: line.names for line in lines})
    positions = {line.key[0] for line in lines if line.is_position}
    for line in lines:
        stated = tolerances.stated(line, is_magnitude=is_magnitude)
        yield Item(
            name=names[line.key],
            stated=stated,
            unit=line.unit,
            also=line.names,
            basic=not stated.limited and line.key[0] in positions,
            position=line.is_position,
        )


def _readings(line: Line, part: int, row: int) -> Iterator[Reading]:
    for capital in line.judged_by:
        value = line.numbers.get(capital, math.nan)
        yield Reading(part=part, value=value, row=row, claim=line.claim, bonus=line.bonus)


def _account_for(sheet: Sheet, line: Line, part: int, name: str) -> None:
    sheet.enter(Role.HEADING, line.row, np.arange(min(line.columns.values())))
    for capital, column in line.columns.items():
        sheet.enter(line.role(capital), line.row, column, part, heading=capital, names=(name,))
