"""The rows under a header: which hold readings, which limits, and which only titles or sums."""

import re
from dataclasses import dataclass, field

import numpy as np

from qc.arrays import Bools, Ints
from qc.readings import facts, labels
from qc.readings.cells import NOT_TAKEN
from qc.readings.grid import Grid
from qc.readings.sheet.header import COLUMN_A_PART, LONG, ROW_A_PART, Header
from qc.readings.table import Fact, Hints, Table
from qc.units import unit_named
from qc.wording import Message

_SYMBOLS = ("X", "X̄", "x̄", "R", "s", "S", "σ", "n", "SD")
"""Of closing rows, unless the parts too are named by letters."""


@dataclass
class Body:
    rows: Ints
    """The rows of parts or of readings."""
    labelled: dict[str, int] = field(default_factory=dict)
    """Rows that say something of each column, such as its unit or its nominal."""
    closing: dict[str, int] = field(default_factory=dict)
    """The rows of the smallest and the largest reading."""
    facts: list[tuple[int, Fact]] = field(default_factory=list)
    """With the row of each."""


def sort_rows(grid: Grid, header: Header, hints: Hints, table: Table) -> Body:
    start = header.row + 1
    body = Body(np.flatnonzero(grid.filled[start : header.end].any(axis=1)) + start)
    _take_second_header_row(grid, header, hints, body)
    keys = _key_columns(header)
    grid.unmerge(start, [*keys, *header.columns(*labels.FACTS, "plane", "subgroup", "unit", *labels.LIMITS)])
    label_columns = _label_columns(grid, body.rows, keys)
    roles = _row_roles(grid, header, hints, body.rows, label_columns)
    roles |= _closing_rows_without_ids(grid, header, body.rows, label_columns, roles)
    keep = np.ones(len(body.rows), bool)
    keep[list(roles)] = False
    measured = body.rows[keep & grid.has_readings[body.rows]]
    first, last = (int(measured[0]), int(measured[-1])) if len(measured) else (header.end, header.row)
    for at, role in roles.items():
        row = int(body.rows[at])
        label = grid.cell(row, label_columns[at])
        if _describes_columns(header, role, label, above_readings=row < first):
            body.labelled[role] = row
        elif role in (*labels.FACTS, "title"):
            body.facts += [(row, fact) for fact in facts.in_row(grid, row)]
        else:
            table.sources[-1].passed_over.append(
                f"{'row' if grid.origin.sheet else 'line'} {grid.lines[row]} ({label})"
            )
            if role in ("minimum", "maximum") and header.shape == ROW_A_PART:
                body.closing[role] = row
            if first < row < last and grid.readings[row].any() and header.shape != COLUMN_A_PART:
                table.warnings.append(Message("warning.row_skipped", place=grid.place(row), label=label))
    body.rows = body.rows[keep & ~_remarks(grid, header, body.rows, label_columns, last)]
    return body


def _describes_columns(header: Header, role: str, label: str, above_readings: bool) -> bool:
    if header.shape == COLUMN_A_PART:
        return role in (*labels.FACTS, "result", "subgroup") and ":" not in label
    limits = (*labels.LIMITS, "unit", *(labels.STATISTICS if above_readings else ()))
    return header.shape == ROW_A_PART and role in limits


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
    used = np.flatnonzero(np.bincount(codes, minlength=len(grid.kind))).tolist()
    wordy = {
        code: text for code in used if not (text := str(grid.contents[code]))[-1].isdigit() or ":" in text
    }
    ids_are_numbered = len(used) > len(wordy)
    by_code = {}
    for code, text in wordy.items():
        role = labels.column_role(text, hints) if header.shape == COLUMN_A_PART else None
        if ":" in text and labels.title_role(text.partition(":")[0]) in (*labels.FACTS, "note", "unit"):
            by_code[code] = "title"
        elif hints.known(text):
            continue
        elif role := role or (labels.row_role(text) if header.shape != COLUMN_A_PART else None):
            by_code[code] = role
        elif ids_are_numbered and header.shape == ROW_A_PART and text.strip() in _SYMBOLS:
            by_code[code] = "statistic"
    if header.shape != COLUMN_A_PART and header.column(*labels.IDS) is not None:
        pairs = {code for code, text in wordy.items() if len(text) == 2 and text.isalpha()}
        if pairs - by_code.keys():  # among parts AA, AB and so on, CP and TB are parts too
            by_code = {code: role for code, role in by_code.items() if code not in pairs}
    people = header.columns("inspector", "supplier", "note") if header.column(*labels.IDS) is None else []
    found = {
        at: by_code[int(codes[at])]
        for at in np.flatnonzero(np.isin(codes, list(by_code))).tolist()
        if columns[at] not in people
    }
    # A row of decimals is readings whatever it is called: a part may be CA or LO, and a size "hole".
    measured = [*header.others, *header.columns("value")]
    figures = (*labels.LIMITS, *labels.STATISTICS, "derived", "title")
    # So is a row that has limits of its own, such as a "deviation" of up to 0.05.
    limits = header.columns(*labels.LIMITS) if header.shape in (COLUMN_A_PART, LONG) else []
    return {
        at: role
        for at, role in found.items()
        if (role in figures or not grid.has_decimals(rows[at], measured))
        and not (columns[at] in header.columns(*labels.NAMES) and grid.readings[rows[at], limits].any())
    }


def _closing_rows_without_ids(
    grid: Grid, header: Header, rows: Ints, label_columns: Ints, roles: dict[int, str]
) -> dict[int, str]:
    """At the end of a table, "mean" may stand to the right of its numbers, or on the line above them."""
    found: dict[int, str] = {}
    keys = _key_columns(header)
    for at in range(len(rows) - 1, max(len(rows) - 12, 0), -1) if header.shape == ROW_A_PART else ():
        if at in roles:
            continue
        words = {
            c: labels.row_role(text) for c, text in grid.row(rows[at]).items() if grid.is_text(rows[at], c)
        }
        beside = any(
            role in (labels.STATISTICS if column not in header.labels else ("statistic",))
            for column, role in words.items()
            if header.roles.get(column, "note") == "note"
        )
        above = roles.get(at - 1) in labels.STATISTICS and not grid.has_readings[rows[at - 1]]
        if label_columns[at] in keys or not (beside or above):
            break
        found[at] = "statistic"
    return found


def _remarks(grid: Grid, header: Header, rows: Ints, label_columns: Ints, last: int) -> Bools:
    """Rows of prose or rules, such as a line to sign on. A bare id is a part that was not measured."""
    remarks = np.zeros(len(rows), bool)
    keys = _key_columns(header)
    words_of_an_id = max(len(grid.cell(last, column).split()) for column in keys) if keys else 0
    for at in np.flatnonzero(~grid.has_readings[rows]):
        row, cells = rows[at], grid.row(rows[at])
        label, is_key = cells[int(label_columns[at])], label_columns[at] in keys
        if not any(character.isalnum() for text in cells.values() for character in text):
            remarks[at] = True
        elif row > last > header.row and not (grid.kinds[row] == NOT_TAKEN).any():
            prose = ":" in label or len(label.split()) > max(words_of_an_id, 2)
            caption = len(label) > 3 and not re.search(r"\d", " ".join(cells.values()))
            remarks[at] = prose and (header.shape != LONG or len(cells) < 2) if is_key else prose or caption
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
