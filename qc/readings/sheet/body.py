"""The rows under a header: which hold readings, which limits, and which only titles or sums."""

import re
from dataclasses import dataclass, field

import numpy as np

from qc.arrays import Bools, Ints
from qc.errors import InputError
from qc.readings import facts, labels
from qc.readings.cells import NOT_TAKEN, NUMBER, TEXT
from qc.readings.grid import Grid
from qc.readings.sheet.header import COLUMN_A_PART, LONG, ROW_A_PART, Header
from qc.readings.table import Fact, Hints, Table
from qc.text import quoted
from qc.units import unit_named
from qc.wording import Message


@dataclass
class Body:
    rows: Ints
    """The rows of parts or of readings."""
    labelled: dict[str, int] = field(default_factory=dict)
    """Rows that say something of each column, such as its unit or its nominal."""
    facts: list[tuple[int, Fact]] = field(default_factory=list)
    """With the row of each."""


def sort_rows(grid: Grid, header: Header, hints: Hints, table: Table) -> Body:
    start = header.row + 1
    body = Body(np.flatnonzero(grid.filled[start : header.end].any(axis=1)) + start)
    _take_second_header_row(grid, header, hints, body)
    key_columns = _key_columns(header)
    for column in (*key_columns, *header.columns(*labels.FACTS, "plane", "subgroup", "unit", *labels.LIMITS)):
        for top, bottom, _ in (
            merged for merged in grid.merged if merged[2] == column and merged[0] >= start
        ):
            for array in (grid.codes, grid.kinds, grid.filled):
                array[top : bottom + 1, column] = array[top, column]
    label_columns = _label_columns(grid, body.rows, key_columns)
    keep = np.ones(len(body.rows), bool)
    roles = _row_roles(grid, header, hints, body.rows, label_columns)
    keep[list(roles)] = False
    measured = body.rows[keep & grid.readings[body.rows].any(axis=1)]
    first, last = (measured[0], measured[-1]) if len(measured) else (header.end, header.row)
    for at, role in roles.items():
        row = int(body.rows[at])
        label = grid.cell(row, label_columns[at])
        if (
            header.shape == COLUMN_A_PART
            and role in (*labels.FACTS, "result", "subgroup")
            and ":" not in label
        ):
            body.labelled[role] = row
        elif role in (*labels.FACTS, "title"):
            body.facts += [(row, fact) for fact in facts.in_row(grid, row)]
        elif header.shape == ROW_A_PART and (
            role in (*labels.LIMITS, "unit") or (row < first and role in labels.STATISTICS)
        ):
            body.labelled[role] = row
        else:
            table.sources[-1].passed_over.append(f"{grid.origin.row_word} {grid.lines[row]} ({label})")
            if first < row < last and grid.readings[row].any() and header.shape != COLUMN_A_PART:
                table.warnings.append(Message("warning.row_skipped", place=grid.place(row), label=label))
    keep &= ~_remarks(grid, header, body.rows, label_columns, int(last))
    body.rows = body.rows[keep]
    _refuse_stray_cells(grid, header, body.rows)
    return body


def _key_columns(header: Header) -> list[int]:
    names = header.columns("characteristic", "feature", "property", "pattern", "hole")
    return names if header.shape == COLUMN_A_PART else header.columns(*labels.IDS) + names


def _label_columns(grid: Grid, rows: Ints, key_columns: list[int]) -> Ints:
    """For each row, its first key cell that is filled; or else its first filled cell."""
    columns: Ints = grid.filled[rows].argmax(axis=1)
    for column in reversed(key_columns):
        columns[grid.filled[rows, column]] = column
    return columns


def _row_roles(grid: Grid, header: Header, hints: Hints, rows: Ints, columns: Ints) -> dict[int, str]:
    """By their place in `rows`, the rows that their label sets apart."""
    codes = grid.codes[rows, columns]
    by_code = {}
    for code in np.flatnonzero(
        (np.bincount(codes, minlength=len(grid.kind)) > 0) & (grid.kind == TEXT)
    ).tolist():
        text = str(grid.contents[code])
        if ":" in text and labels.title_role(text.partition(":")[0]) in (*labels.FACTS, "note", "unit"):
            by_code[code] = "title"
        elif not text[-1].isdigit():
            role = labels.row_role(text)
            if header.shape == COLUMN_A_PART:
                role = labels.column_role(text, hints)
            if role and not hints.known(text):
                by_code[code] = role
    found = np.flatnonzero(np.isin(codes, list(by_code))) if by_code else ()
    people = header.columns("inspector", "supplier", "note") if header.column(*labels.IDS) is None else []
    return {int(at): by_code[int(codes[at])] for at in found if columns[at] not in people}


def _remarks(grid: Grid, header: Header, rows: Ints, label_columns: Ints, last: int) -> Bools:
    """Rows of prose or rules, such as a line to sign on. A bare id is a part that was not measured."""
    remarks = np.zeros(len(rows), bool)
    keys = _key_columns(header)
    for at in np.flatnonzero(~grid.readings[rows].any(axis=1)):
        row, cells = rows[at], grid.row(rows[at])
        if not any(character.isalnum() for text in cells.values() for character in text):
            remarks[at] = True
        elif row > last and not (grid.kinds[row] == NOT_TAKEN).any():
            label = cells[int(label_columns[at])]
            wordy = not re.search(r"\d", " ".join(cells.values())) and label_columns[at] not in keys
            remarks[at] = (wordy and len(label) > 3) or ":" in label or len(label.split()) > 2
            remarks[at] &= last > header.row and (
                header.shape != LONG or len(cells) < 2 or label_columns[at] not in keys
            )
    return remarks


def _take_second_header_row(grid: Grid, header: Header, hints: Hints, body: Body) -> None:
    """A row of units, or of names under a heading that spans them."""
    if not len(body.rows) or header.shape == COLUMN_A_PART:
        return
    row = int(body.rows[0])
    cells = grid.row(row)
    under = {column: text for column, text in cells.items() if column not in _key_columns(header)}
    units = [unit_named(text.strip("()[] ")) or not text.strip("-–") for text in cells.values()]
    if (
        not grid.readings[row].any()
        and any(isinstance(unit, str) for unit in units)
        and sum(map(bool, units)) >= len(under)
    ):
        body.labelled["unit"], body.rows = row, body.rows[1:]
        return
    ids = header.columns(*labels.IDS)
    if header.shape != ROW_A_PART or not ids or any(column in cells for column in ids) or len(body.rows) < 2:
        return
    counting = (
        all(re.fullmatch(r"\d{1,3}", text) for text in cells.values()) and next(iter(cells.values())) == "1"
    )
    if not (counting or all(grid.is_text(row, column) for column in cells)) or labels.row_role(
        next(iter(cells.values()))
    ):
        return
    above = dict(header.labels)
    for column, text in cells.items():
        spanning = above[max((c for c in above if c <= column), default=min(above))]
        header.labels[column] = text if hints.known(text) or labels.built_in(text) else f"{spanning} {text}"
        header.roles.pop(column, None)
        if role := labels.column_role(text, hints):
            header.roles[column] = role
    body.rows = body.rows[1:]
    _take_second_header_row(grid, header, hints, body)


def _refuse_stray_cells(grid: Grid, header: Header, rows: Ints) -> None:
    """Readings under no heading are lost, and mostly mean that a decimal comma has split a cell in two."""
    cure = "give the column a heading, or delete the cell"
    if grid.separator == ",":
        cure += ". If the numbers have decimal commas, save the file with semicolons or as xlsx"
    for column in range(min(header.labels, default=0), grid.codes.shape[1]):
        if column not in header.labels and column not in header.roles and grid.readings[rows, column].any():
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


def _refuse_split_number(grid: Grid, rows: Ints, column: int, label: str) -> None:
    rows = rows[(grid.kinds[rows, column] == NUMBER) & (grid.kinds[rows, column + 1] == NUMBER)]
    for row in rows[grid.value[grid.codes[rows, column]] % 1 == 0]:
        whole, decimals = grid.cell(row, column), grid.cell(row, column + 1)
        if whole.lstrip("-").isdecimal() and decimals.isdecimal():
            raise InputError(
                f'{grid.place(row, column, label)}: "{whole},{decimals}" may be one number that its decimal comma '
                "has split in two cells; write it with a point, or save the file with semicolons or as xlsx"
            )
