"""Readings that stand outside their table, and would be lost without a word."""

import re

import numpy as np

from qc.arrays import Ints
from qc.errors import InputError
from qc.readings import labels
from qc.readings.cells import NUMBER
from qc.readings.grid import Grid
from qc.readings.sheet.body import Body
from qc.readings.sheet.header import LONG, Header
from qc.readings.table import Hints, Table
from qc.text import quoted
from qc.wording import Message


def refuse_readings_above(grid: Grid, header: Header, rows: list[int], hints: Hints) -> None:
    """A row that sorting has moved above the header would be lost as a title."""
    known = {column: hints.known(header.labels[column]) for column in header.others}
    scales = {column: size.scale for column, size in known.items() if size and size.scale}
    for row in rows:
        label = next(iter(grid.row(row).values()))
        if ":" in label or labels.title_role(label) or hints.known(label):
            continue
        near = [c for c, scale in scales.items() if abs(grid.value[grid.codes[row, c]] / scale - 1) < 0.1]
        named = header.shape == LONG and any(
            hints.known(grid.cell(row, c)) for c in header.columns(*labels.NAMES)
        )
        if near or (named and grid.kinds[row, header.columns("value")[0]] == NUMBER):
            raise InputError(
                f"{grid.place(row)}: readings stand above the header; move the header to the top"
            )


def refuse_stray_cells(grid: Grid, header: Header, rows: Ints) -> None:
    """Readings under no heading are lost, and mostly mean that a decimal comma has split a cell in two."""
    cure = "give the column a heading, or delete the cell"
    if grid.separator == ",":
        cure += ". If the numbers have decimal commas, save the file with semicolons or as xlsx"
    _refuse_readings_as_names(grid, header, rows)
    for column in range(grid.codes.shape[1]):
        if column in header.labels or column in header.roles:
            continue
        counts_rows = column < min(header.labels) and not grid.has_decimals(rows, column)
        if not counts_rows and grid.readings[rows, column].any():
            row = rows[grid.readings[rows, column].argmax()]
            raise InputError(
                f"{grid.place(row, column)}: {quoted(grid.cell(row, column))} has no heading; {cure}"
            )
    if grid.separator != ",":
        return
    longer = grid.lengths[rows] > grid.lengths[header.row]
    for column in (*header.others, *header.columns("value")):
        if column + 1 < grid.codes.shape[1]:
            suspect = longer | (header.roles.get(column + 1) in ("note", "unit", "result", "inspector"))
            _refuse_split_number(grid, rows[suspect], column, header.labels[column])


def _refuse_readings_as_names(grid: Grid, header: Header, rows: Ints) -> None:
    """A name such as 162.3 that has no reading of its own is a reading that has slipped out of place."""
    suspects = [(header.row, c) for c in header.others if not grid.filled[rows, c].any()]
    if header.shape == LONG:
        empty = rows[~grid.filled[rows, header.columns("value")[0]]]
        suspects += [
            (row, c)
            for c in header.columns("characteristic")
            for row in empty[grid.kinds[empty, c] == NUMBER]
        ]
    for row, column in suspects:
        if grid.has_decimals(row, column):
            raise InputError(
                f"{grid.place(row, column)}: {quoted(grid.cell(row, column))} stands where a name belongs; "
                "a cell or a line break is missing before it"
            )


def set_aside_odd_columns(grid: Grid, header: Header, rows: Ints) -> None:
    """Among numbered parts, a column headed by a word is no part. It must not swell the sample."""
    odd = [column for column in header.others if not re.search(r"\d", header.labels[column])]
    for column in odd if len(odd) < len(header.others) else ():
        if grid.readings[rows, column].any():
            raise InputError(
                f"{grid.place(header.row, column)}: {quoted(header.labels[column])} stands among "
                'numbered parts. If it is a part, give it a number; if not, alias it to "note" or "nominal"'
            )
        header.roles[column] = "note"


def warn_of_lost_rows(grid: Grid, header: Header, body: Body, table: Table) -> None:
    """A closing Min or Max beyond every reading was worked out from a row that is gone."""
    for role, row in body.closing.items():
        outward = 1 if role == "maximum" else -1
        for column in header.others:
            readings = outward * grid.value[grid.codes[body.rows, column]]
            stated = outward * grid.value[grid.codes[row, column]]
            decimals = len(re.split("[.,]", grid.cell(row, column) + ".")[1])
            if stated > np.fmax.reduce(readings) + 0.51 * 10.0**-decimals:
                place = grid.place(row, column, header.labels[column])
                table.warnings.append(
                    Message("warning.beyond_readings", place=place, text=grid.cell(row, column))
                )


def _refuse_split_number(grid: Grid, rows: Ints, column: int, label: str) -> None:
    rows = rows[(grid.kinds[rows, column] == NUMBER) & (grid.kinds[rows, column + 1] == NUMBER)]
    for row in rows[grid.value[grid.codes[rows, column]] % 1 == 0]:
        whole, decimals = grid.cell(row, column), grid.cell(row, column + 1)
        if whole.lstrip("-").isdecimal() and decimals.isdecimal():
            raise InputError(
                f'{grid.place(row, column, label)}: "{whole},{decimals}" may be one number that its decimal'
                " comma has split in two cells; write it with a point, or save the file with semicolons or"
                " as xlsx"
            )
