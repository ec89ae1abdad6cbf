"""Reading a header from its first row on."""

import re
from itertools import takewhile

import numpy as np

from qc.core.units import split_unit
from qc.readings import labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet import captions
from qc.readings.sheet.header.by_content import are_mostly_decimals
from qc.readings.sheet.header.model import Header
from qc.readings.sheet.header.subheadings import has_sub_headings, take_sub_headings
from qc.readings.table import Hints

_MOST_ROWS = 4
_FIRST_ROWS = 20
"""So many rows of readings tell whether a column without a label belongs to the table."""


def read_header(grid: Grid, hints: Hints, row: int, end: int) -> Header:
    """The header that this row would be, with the rows of sub-headings under it."""
    header = Header(row, row + 1, end, _labels_in(grid, row))
    header.cells = [(row, column) for column in header.labels]
    for column, label in header.labels.items():
        if grid.kinds[row, column] != Kind.NUMBER and (role := labels.column_role(label, hints)):
            header.roles[column] = role
    while header.start - row < _MOST_ROWS and has_sub_headings(grid, hints, header):
        take_sub_headings(grid, hints, header)
    if _numbers_the_columns(grid, header):
        header.cells += [(header.start, column) for column in grid.row(header.start)]
        header.start += 1
    _spread_over_readings(grid, hints, header)
    _name_by_caption(grid, hints, header)
    return header


def _labels_in(grid: Grid, row: int) -> dict[int, str]:
    """The row's cells; but not a title such as "Lot: L-1", or a panel, beside the table."""
    cells = grid.row(row)
    columns = list(cells)
    for position in range(2, len(columns)):
        column = columns[position]
        if grid.column_numbers[column] - grid.column_numbers[columns[position - 1]] == 1:
            continue
        if position == 2 and _starts_a_table_after_a_fact(cells[columns[0]], cells[column]):
            return {right: cells[right] for right in columns[position:]}
        if ":" in cells[column] or _heads_a_panel(grid, row, column):
            return {left: cells[left] for left in columns[:position]}
    return cells


def _starts_a_table_after_a_fact(first: str, label: str) -> bool:
    is_a_fact = labels.title_role(first) in (*labels.FACTS, "detail")
    return is_a_fact and labels.built_in(label) in (*labels.IDS, "characteristic")


def _heads_a_panel(grid: Grid, row: int, column: int) -> bool:
    """Labels run down under it, with their values in a column without a heading."""
    if column + 1 >= grid.width or grid.filled[row, column + 1 :].any():
        return False
    below = slice(row + 1, row + 4)
    return bool(grid.filled[below, column + 1].any() and (grid.kinds[below, column] != Kind.NUMBER).all())


def _numbers_the_columns(grid: Grid, header: Header) -> bool:
    """Vietnamese forms often have a row 1, 2, 3 or A, B, 1, 2 under their labels."""
    if header.start >= grid.height:
        return False
    texts = list(grid.row(header.start).values())
    is_bracketed = all(text.startswith("(") for text in texts)
    if len(texts) != len(header.labels) or not (is_bracketed or header.has("row")):
        return False
    numbers = [text.strip("()") for text in texts if not re.fullmatch("[A-E]", text.strip("()"))]
    return len(numbers) > 2 and numbers == list(map(str, range(1, len(numbers) + 1)))


def _spread_over_readings(grid: Grid, hints: Hints, header: Header) -> None:
    """One label over several columns of decimals: over samples without numbers, or over repeats of a size."""
    for first in header.measured + header.columns("result", "sample"):
        label, columns = header.labels[first], _columns_under(grid, header, first)
        if len(columns) == 1:
            continue
        is_merged = _is_merged(grid, header.row, columns)
        if hints.known(label) and is_merged:
            header.labels |= dict.fromkeys(columns, label)
        elif header.has("characteristic", "feature", "spec") and (is_merged or first in header.roles):
            unit = split_unit(label)[1] or header.units.get(first, "")
            for number, column in enumerate(columns, 1):
                header.labels[column], header.roles[column], header.units[column] = str(number), "value", unit


def _columns_under(grid: Grid, header: Header, first: int) -> list[int]:
    """A column of decimals, and those after it that have no label."""
    columns = [first]
    while _is_headless_beside(grid, header, columns[-1]) and grid.has_decimals(header.below, first):
        columns.append(columns[-1] + 1)
    return columns


def _is_merged(grid: Grid, row: int, columns: list[int]) -> bool:
    return (row, columns[0], columns[-1]) in ((merge.top, merge.left, merge.right) for merge in grid.merges)


def _is_headless_beside(grid: Grid, header: Header, column: int) -> bool:
    after = column + 1
    if after >= grid.width or after in header.labels:
        return False
    is_adjacent = grid.column_numbers[after] - grid.column_numbers[column] == 1
    first_rows = np.array(
        list(takewhile(lambda row: grid.readings[row].any(), header.below[:_FIRST_ROWS])), np.int64
    )
    return bool(is_adjacent) and are_mostly_decimals(grid, first_rows, after)


def _name_by_caption(grid: Grid, hints: Hints, header: Header) -> None:
    """A table of "Sample, Value" is of the characteristic that its caption names."""
    if not header.has("value") or not header.has(*labels.IDS) or header.has(*labels.NAMES):
        return
    if header.others or _names_its_first_row(grid, hints, header):
        return
    if not (name := captions.characteristic_above(grid, hints, header.row)):
        return
    for column in header.columns("value"):
        header.units.setdefault(column, split_unit(header.labels[column])[1] or "")
        header.labels[column] = name
        del header.roles[column]


def _names_its_first_row(grid: Grid, hints: Hints, header: Header) -> bool:
    """As a column "Description" may, whose label does not say that it holds names."""
    if header.start >= grid.height:
        return False
    return any(hints.known(grid.cell(header.start, column)) for column in header.columns("note", "detail"))
