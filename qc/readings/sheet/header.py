"""Finding the header rows of a sheet, and with each the shape of the table under it."""

from dataclasses import dataclass, field

import numpy as np

from qc.readings import labels
from qc.readings.cells import NUMBER, TEXT
from qc.readings.grid import Grid
from qc.readings.table import Hints

LONG, ROW_A_PART, COLUMN_A_PART, ROW_A_HOLE = "long", "a row a part", "a column a part", "a row a hole"

_TITLE_ROWS = 120
_LOOK_BELOW = 300


@dataclass
class Header:
    row: int
    end: int
    """The row after the table's last."""
    labels: dict[int, str]
    roles: dict[int, str] = field(default_factory=dict)
    """The columns that hold no readings, and the value columns of a long table."""
    shape: str = ROW_A_PART

    def columns(self, *roles: str) -> list[int]:
        return [column for role in roles for column, own in self.roles.items() if own == role]

    def column(self, *roles: str) -> int | None:
        return next(iter(self.columns(*roles)), None)

    @property
    def others(self) -> list[int]:
        return [column for column in self.labels if column not in self.roles]


def find(grid: Grid, hints: Hints) -> list[Header]:
    """The headers, top to bottom. A sheet may hold several tables, one under another."""
    filled = np.flatnonzero(grid.filled.any(axis=1))
    candidates = np.zeros(len(grid.codes), bool)
    candidates[filled[:_TITLE_ROWS]] = True
    texts = grid.kinds == TEXT
    candidates |= texts.any(axis=1) & ~grid.has_readings
    found = _sure(
        grid, hints, np.flatnonzero(candidates & texts.any(axis=1)).tolist(), filled[:_TITLE_ROWS].tolist()
    )
    if found and found[0].shape == COLUMN_A_PART and found[0].labels:
        column = min(found[0].labels)  # part ids are often numbers, so its repeats look like rows of readings
        candidates |= grid.codes[:, column] == grid.codes[found[0].row, column]
        found = _sure(
            grid,
            hints,
            np.flatnonzero(candidates & texts.any(axis=1)).tolist(),
            filled[:_TITLE_ROWS].tolist(),
        )
    return found or _likely(grid, hints, filled[:_TITLE_ROWS].tolist())


def _header(grid: Grid, hints: Hints, row: int, end: int) -> Header:
    cells = grid.row(row)
    roles = {c: labels.column_role(text, hints) for c, text in cells.items() if grid.kinds[row, c] != NUMBER}
    header = Header(row, end, cells, {column: role for column, role in roles.items() if role})
    if header.column("value") is None and header.column("characteristic") is not None:
        results = header.columns("result")
        if results and (grid.kinds[row + 1 : end, results[0]] == NUMBER).any():
            header.roles[results[0]] = "value"
        elif header.column("part", "serial") is not None:  # part, characteristic, 1, 2, 3
            header.roles |= {column: "value" for column in header.others if cells[column].isdecimal()}
    # A column that holds decimals is one of readings, whatever its heading: ID may be an inside diameter.
    rows = np.arange(row + 1, min(end, row + _LOOK_BELOW))
    for column in header.columns("result", "hole", "pattern", "plane", "feature", "property", "sample"):
        if (header.roles[column] != "sample" or cells[column].upper() == "ID") and grid.has_decimals(
            rows, column
        ):
            del header.roles[column]
    return header


def _sure(grid: Grid, hints: Hints, rows: list[int], first_rows: list[int]) -> list[Header]:
    """From the bottom up, so that a title is never taken for the header of a table further down."""
    found: list[Header] = []
    for row in reversed(rows):
        words = (grid.cell(row, column) for column in np.flatnonzero(grid.kinds[row] == TEXT)[:50].tolist())
        if grid.readings[row].sum() > 200 and not any(labels.column_role(word, hints) for word in words):
            continue  # a long row of readings, which is slow to look through
        header = _header(grid, hints, row, found[-1].row if found else len(grid.codes))
        if (
            any(text.endswith(":") for text in header.labels.values())
            and len(header.roles) < len(header.labels) < 5
        ):
            continue
        if shape := _shape(grid, hints, header):
            header.shape = shape
            found.append(header)
    return found[::-1] or _by_names_below(grid, hints, first_rows)


def _shape(grid: Grid, hints: Hints, header: Header) -> str | None:
    below = slice(header.row + 1, min(header.end, header.row + _LOOK_BELOW))
    named = header.column("feature", "characteristic", "property") is not None
    if named and header.column("value") is not None:
        return LONG
    others = [c for c in header.others if grid.is_text(header.row, c)]
    if header.column("hole") is not None and others and grid.readings[below][:, others].any():
        return ROW_A_HOLE
    known = [column for column in others if hints.known(header.labels[column])]
    has_ids = header.column("part", "serial") is not None
    if known and not has_ids and grid.readings[header.row].sum() >= len(known):
        return None  # a row of readings, or a title such as "Bore, 25"
    if known and (has_ids or grid.readings[header.row + 1 : header.end][:, known].any()):
        return ROW_A_PART
    if named and header.others and not has_ids:
        column = header.columns("characteristic", "feature", "property")[0]
        if header.column(*labels.LIMITS) is not None or _names_in(grid, hints, below, column):
            return COLUMN_A_PART
    return None


def _names_in(grid: Grid, hints: Hints, rows: slice, column: int) -> bool:
    codes = np.unique(grid.codes[rows, column])
    return any(hints.known(grid.text(code)) for code in codes if grid.kind[code] == TEXT)


def _by_names_below(grid: Grid, hints: Hints, rows: list[int]) -> list[Header]:
    """A column a part, where the column of names has no heading that we know."""
    for at, row in enumerate(rows[1:], 1):
        column, name = next(iter(grid.row(row).items()))
        if not (grid.is_text(row, column) and hints.known(name) and grid.readings[row].any()):
            continue
        covering = [
            r
            for r in rows[:at]
            if grid.filled[r][grid.readings[row]].all() and ":" not in grid.cell(r, column)
        ]
        plain = [r for r in covering if labels.row_role(grid.cell(r, column)) is None]
        by_label = [
            r
            for r in plain
            if labels.built_in(grid.cell(r, column)) in labels.IDS or not grid.filled[r, column]
        ]
        if plain:
            header = _header(grid, hints, (by_label or plain)[-1], len(grid.codes))
            header.roles[column], header.shape = "characteristic", COLUMN_A_PART
            return [header]
    return []


def _likely(grid: Grid, hints: Hints, rows: list[int]) -> list[Header]:
    """Where no name is known: the first row of labels that stands over all the readings under it."""
    for at, row in enumerate(rows):
        header = _header(grid, hints, row, len(grid.codes))
        if not (grid.kinds[row] == TEXT).any() or any(":" in text for text in header.labels.values()):
            continue
        data = [r for r in rows[at + 1 : at + 9] if grid.readings[r].any()]
        if not data or not all(grid.filled[row, 1:][grid.readings[r, 1:]].all() for r in data):
            continue
        if labels.row_role(next(iter(header.labels.values()))) and len(header.labels) == 2:
            continue
        if header.column("characteristic", "feature") is not None and header.column(*labels.IDS[:4]) is None:
            header.shape = COLUMN_A_PART
            return [header]
        if header.column(*labels.IDS) is not None or not grid.readings[row].any():
            return [header]
    return []
