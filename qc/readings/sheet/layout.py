"""Finding the tables of a sheet, and the shape of each."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Ints
from qc.readings import drawing, labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.header import Header, Shape, correct_by_content, read_header
from qc.readings.table import Hints

TITLE_ROWS = 120
"""How far down any row may be a header. Beyond, only one without readings or with a label of ids."""
_KEY_COLUMNS = 8
"""A label of ids or names is looked for in so many columns."""
_NAMES = ("characteristic", "feature", "property")
_KEYS = ("part", "serial", "sample", "row", "characteristic", "feature")


class Found(NamedTuple):
    grid: Grid
    """The table's own columns."""
    header: Header


def tables_in(grid: Grid, hints: Hints) -> list[Found]:
    """Top to bottom, and left to right."""
    found = _sure(grid, hints) or _by_names_below(grid, hints) or _likely(grid, hints)
    return [table for table in found if table.header.measured]


def is_known(name: str, hints: Hints) -> bool:
    """Whether the spec knows a name, alone or with its limits after it."""
    return bool(hints.known(name) or hints.known(drawing.name_and_requirement(name, hints.fit)[0]))


def _candidate_rows(grid: Grid) -> list[int]:
    texts = grid.kinds == Kind.TEXT
    on_top = grid.pool.distinct(grid.codes[:TITLE_ROWS][texts[:TITLE_ROWS]])
    is_key = np.zeros(len(grid.pool.contents), bool)
    is_key[[code for code in on_top[:2000] if labels.built_in(grid.pool.text(code)) in _KEYS]] = True
    candidates = np.asarray(~grid.readings.any(axis=1) | is_key[grid.codes[:, :_KEY_COLUMNS]].any(axis=1))
    candidates[:TITLE_ROWS] = True
    return list(np.flatnonzero(candidates & texts.any(axis=1)).tolist())


def _sure(grid: Grid, hints: Hints) -> list[Found]:
    """From the bottom up, so that a title is never taken for the header of a table further down."""
    found: list[Found] = []
    for row in reversed(_candidate_rows(grid)):
        first_texts = np.flatnonzero(grid.kinds[row] == Kind.TEXT)[:50].tolist()
        if grid.has_decimals(row, slice(None)) and not _has_a_key_label(grid, hints, row, first_texts):
            continue
        own = list(_side_by_side(grid, hints, row, found))
        if own:
            start = max(table.header.start for table in own)
            found = own + [table for table in found if table.header.row >= start]
    return found


def _has_a_key_label(grid: Grid, hints: Hints, row: int, columns: list[int]) -> bool:
    """Beside decimals, "Lỗ" or a label that the spec knows is rather the name of a row of readings."""
    texts = [grid.cell(row, column) for column in columns]
    roles = {labels.column_role(text, hints) for text in texts if not hints.known(text)}
    return bool((roles - {"hole"}) & {*labels.IDS, *labels.NAMES})


def _side_by_side(grid: Grid, hints: Hints, row: int, found: list[Found]) -> Iterator[Found]:
    """The tables whose header is this row. Those that were `found` further down end them."""
    for strip in _strips(grid, hints, row):
        header = read_header(strip, hints, row, grid.height)
        header.end = next(
            (table.header.row for table in found if table.header.row >= header.start), grid.height
        )
        if not header.labels or _is_a_title(header):
            continue
        correct_by_content(strip, hints, header)
        if shape := _shape(strip, hints, header):
            header.shape = shape
            yield Found(strip, header)


def _strips(grid: Grid, hints: Hints, row: int) -> list[Grid]:
    """A table starts again wherever the row's first label of ids or names does."""
    cells = grid.row(row)
    keys = (text for text in list(cells.values())[:_KEY_COLUMNS] if labels.column_role(text, hints) in _KEYS)
    key = next(keys, None)
    starts = [column for column, text in cells.items() if text == key]
    if len(starts) < 2 or min(np.diff(starts)) < 2:
        return [grid]
    return [grid.strip(left, right) for left, right in pairwise([0, *starts[1:], grid.width])]


def _is_a_title(header: Header) -> bool:
    has_colon = any(text.endswith(":") for text in header.labels.values())
    return has_colon and len(header.roles) < len(header.labels) < 5


def _shape(grid: Grid, hints: Hints, header: Header) -> Shape | None:
    _find_the_names(grid, hints, header)
    if header.has(*_NAMES) and header.has("value"):
        return Shape.COLUMN_A_PART if _values_are_parts(hints, header) else Shape.LONG
    texts = [column for column in header.others if not header.labels[column].isdecimal()]
    if header.has("hole") and grid.readings[header.below][:, texts].any():
        return Shape.ROW_A_HOLE
    if _is_a_row_a_part(grid, hints, header, texts):
        return Shape.ROW_A_PART
    return Shape.COLUMN_A_PART if _is_a_column_a_part(grid, hints, header) else None


def _is_a_column_a_part(grid: Grid, hints: Hints, header: Header) -> bool:
    names = header.column(*_NAMES)
    if names is None or header.has(*labels.SURE_IDS):
        return False
    parts = [column for column in header.others if column > names or header.labels[column].isdecimal()]
    if not grid.readings[header.below][:, parts].any():
        return False
    return header.has(*labels.LIMITS, *labels.EXTREMES) or _names_in(grid, hints, header.below, names)


def _find_the_names(grid: Grid, hints: Hints, header: Header) -> None:
    """Where no label says which column has the names, their being known does; or else the limits stand in."""
    if header.has("feature", "characteristic", "property", "hole"):
        return
    if not (header.has("row", "value", "unit", *labels.LIMITS) or _numbers_parts(grid, header)):
        return
    if len(header.labels) < 3:
        return
    for column in sorted(header.labels)[:6]:
        is_free = header.roles.get(column) in (None, "note", "detail")
        is_free &= not hints.known(header.labels[column])
        if is_free and _names_in(grid, hints, header.below, column):
            header.roles[column] = "characteristic"
            return
    if header.has(*labels.LIMITS) and header.roles[header.columns(*labels.LIMITS)[0]] != "tolerance":
        _name_by_what_there_is(grid, hints, header)


def _numbers_parts(grid: Grid, header: Header) -> bool:
    """Whether the labels count up, as 1, 2, 3 or X3, X4, X5 do, right above a row of readings."""
    numbered = [re.fullmatch(r"\D*(\d{1,4})", header.labels[column]) for column in header.others]
    numbers = [int(match[1]) for match in numbered if match]
    counts_up = len(numbers) > 1 and all(after == before + 1 for before, after in pairwise(numbers))
    return counts_up and header.start < header.end and grid.has_decimals(header.start, header.others)


def _name_by_what_there_is(grid: Grid, hints: Hints, header: Header) -> None:
    """A form such as AS9102's has a number and a requirement for each row, and perhaps a description."""
    if any(is_known(header.labels[column], hints) for column in header.others):
        return
    first_limit = min(header.columns(*labels.LIMITS))
    before = [column for column in sorted(header.labels) if column < first_limit]
    described = [
        column
        for column in before
        if header.roles.get(column) in (None, "note")
        and (grid.kinds[header.below, column] == Kind.TEXT).any()
    ]
    numbered = [column for column in before if header.roles.get(column) == "row"]
    for column in [*described, *numbered][:1]:
        header.roles[column] = "characteristic"


def _values_are_parts(hints: Hints, header: Header) -> bool:
    """Reading 1, Reading 2 are parts where no column names one. Trial 1, Trial 2 are of the same part."""
    if header.has("part", "serial", "sample"):
        return False
    written = [header.labels[column] for column in header.columns("value")]
    stems = [re.sub(r"\d+", "", label) for label in written]
    if any(labels.built_in(stem) == "repeat" for stem in stems) or any(map(hints.role, written)):
        return False
    return len(set(written)) > 1 and len(set(stems)) == 1


def _is_a_row_a_part(grid: Grid, hints: Hints, header: Header, texts: list[int]) -> bool:
    known = [column for column in texts if is_known(header.labels[column], hints)]
    if known and header.has(*labels.SURE_IDS):
        return True
    if known:
        has_readings = grid.readings[header.start : header.end][:, known].any()
        return bool(has_readings) and not _is_a_row_of_results(grid, hints, header, known)
    return _has_unknown_names_over_numbered_parts(grid, header, texts)


def _has_unknown_names_over_numbered_parts(grid: Grid, header: Header, texts: list[int]) -> bool:
    first = min(header.labels)
    if header.roles.get(first) not in labels.SURE_IDS or not texts or header.start >= header.end:
        return False
    if not re.fullmatch(r"\S*\d\S*", grid.cell(header.start, first)):
        return False
    has_numbers = any(re.match(r"[+-]?\d", grid.cell(header.start, column)) for column in texts)
    return has_numbers and all(grid.is_text(header.row, column) for column in texts)


def _is_a_row_of_results(grid: Grid, hints: Hints, header: Header, known: list[int]) -> bool:
    """Whether known names are those of a title such as "Bore, 25", or of a table whose names run down."""
    if (grid.kinds[header.row] == Kind.NUMBER).sum() >= len(known):
        return True
    if len(known) > 1:
        return False
    neighbours = [row for row in (header.row - 1, header.start) if 0 <= row < grid.height]
    if any(is_known(grid.cell(row, known[0]), hints) for row in neighbours) and header.start < header.end:
        return not header.has(*labels.IDS) or not grid.readings[header.start, known[0]]
    has_verdicts = grid.readings[header.row].any() and not header.has(labels.DEFECTS)
    return bool(has_verdicts)


def _names_in(grid: Grid, hints: Hints, rows: Ints, column: int) -> bool:
    rows = rows[(grid.kinds[rows, column] == Kind.TEXT) & grid.readings[rows].any(axis=1)]
    return any(is_known(grid.pool.text(code), hints) for code in grid.pool.distinct(grid.codes[rows, column]))


def _by_names_below(grid: Grid, hints: Hints) -> list[Found]:
    """A column a part, where the column of names has no heading that we know."""
    for row in range(1, min(grid.height, TITLE_ROWS)):
        texts = np.flatnonzero(grid.kinds[row] == Kind.TEXT)[:1].tolist()
        if not texts or not _names_in(grid, hints, np.array([row]), texts[0]):
            continue
        column = texts[0]
        if (above := _row_of_parts(grid, row, column)) is None:
            continue
        rows = np.flatnonzero((grid.codes == grid.codes[above]).all(axis=1)).tolist()  # it may be repeated
        found = []
        for start, end in pairwise([*(r for r in rows if r >= above), grid.height]):
            header = read_header(grid, hints, start, end)
            header.labels.setdefault(column, "")
            correct_by_content(grid, hints, header)
            header.roles[column], header.shape = "characteristic", Shape.COLUMN_A_PART
            found.append(Found(grid, header))
        return found
    return []


def _row_of_parts(grid: Grid, first_readings: int, names: int) -> int | None:
    """The row above that has a cell over each reading. One with a label of ids, or with none, goes first."""
    over = grid.readings[first_readings].copy()
    over[:names] = False
    plain = [
        row
        for row in range(first_readings)
        if grid.filled[row][over].all()
        and not grid.has_decimals(row, slice(None))
        and ":" not in grid.cell(row, names)
        and labels.row_role(grid.cell(row, names)) is None
    ]
    labelled = [
        r for r in plain if labels.built_in(grid.cell(r, names)) in labels.IDS or not grid.filled[r, names]
    ]
    return next(reversed(labelled or plain), None)


def _likely(grid: Grid, hints: Hints) -> list[Found]:
    """Where no name is known: the first row of labels that stands over all the readings under it."""
    for row in range(min(grid.height, TITLE_ROWS)):
        header = read_header(grid, hints, row, grid.height)
        if not _stands_over_readings(grid, header):
            continue
        correct_by_content(grid, hints, header)
        if header.has("characteristic", "feature") and not header.has(*labels.IDS[:4]):
            header.shape = Shape.COLUMN_A_PART
        elif not header.has(*labels.IDS) and grid.readings[row].any():
            continue
        elif not any(grid.is_text(row, column) for column in header.measured) and len(header.labels) == 2:
            continue  # "Samples, 5" on a cover
        if grid.readings[header.start :][:, header.measured].any():
            return _with_those_below(grid, hints, header)
    return []


def _with_those_below(grid: Grid, hints: Hints, first: Header) -> list[Found]:
    """Another table starts wherever the label of ids stands again, perhaps beside other names."""
    key = first.column(*labels.IDS)
    if key is None:
        return [Found(grid, first)]
    starts = np.flatnonzero(grid.codes[first.start :, key] == grid.codes[first.row, key]) + first.start
    headers = [first]
    for row in starts.tolist():
        headers[-1].end = row
        headers.append(read_header(grid, hints, row, grid.height))
        correct_by_content(grid, hints, headers[-1])
        headers[-1].shape = first.shape
    return [Found(grid, header) for header in headers]


def _stands_over_readings(grid: Grid, header: Header) -> bool:
    texts = list(header.labels.values())
    if not (grid.kinds[header.row] == Kind.TEXT).any() or any(":" in text for text in texts):
        return False
    if labels.row_role(texts[0]) and len(texts) == 2:
        return False
    rows = header.below[:8]
    rows = rows[grid.readings[rows].any(axis=1)]
    unlabelled = [column for column in range(1, grid.width) if column not in header.labels]
    return len(rows) > 0 and not grid.readings[rows][:, unlabelled].any()
