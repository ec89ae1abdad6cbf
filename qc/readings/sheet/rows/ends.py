"""Where a table's own rows end."""

import re
from itertools import pairwise

import numpy as np

from qc.core.arrays import Bools, Ints
from qc.readings import labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header, Shape
from qc.readings.sheet.layout import is_known
from qc.readings.sheet.rows.body import has_limits

_LONGEST_TAIL = 100
"""How many of a table's last rows may be no rows of it."""


def start_of_another_table(grid: Grid, header: Header, rows: Ints, own: Bools) -> int:
    """The row of labels at which something else starts, such as a count of good and bad parts."""
    if not own.any():
        return header.end
    others = rows[~own & (rows > rows[own][0])]
    for row in others[~(grid.kinds[others] == Kind.NUMBER).any(axis=1)].tolist():
        cells = grid.row(row)
        roles = [labels.title_role(text) for text in cells.values()]
        if len(cells) < 2 or not set(cells) & set(header.measured):
            continue
        if roles[0] in (*labels.IDS, *labels.NAMES) and all(roles):
            return int(row)
        if sum(map(bool, roles)) > 1 and not grid.has_decimals(rows[rows > row][:1, None], header.measured):
            return int(row)
    return header.end


def end_of_table(sheet: Sheet, header: Header, rows: Ints) -> int:
    """After its last decimal or known name, a table goes on only as long as nothing interrupts it."""
    grid, names = sheet.grid, header.columns(*labels.NAMES)
    tail = rows[-_LONGEST_TAIL:].tolist()
    for at in reversed(range(len(tail))):
        is_named = any(is_known(grid.cell(tail[at], column), sheet.hints) for column in names)
        is_limited = bool(names) and has_limits(grid, header, tail[at])
        if is_named or is_limited or grid.has_decimals(tail[at], header.measured):
            breaks = (row for before, row in pairwise(tail[at:]) if _is_a_break(grid, header, before, row))
            return next(breaks, header.end)
    return header.end


def closing_rows_without_ids(grid: Grid, header: Header, rows: Ints, own: Bools) -> Bools:
    """At either end of a row a part: rows without an id, or with "mean" beside or above their numbers."""
    found = np.zeros(len(rows), bool)
    positions = np.flatnonzero(own)
    if header.shape != Shape.ROW_A_PART or len(positions) < 2:
        return found
    has_id = np.asarray(grid.filled[rows[positions]][:, header.columns(*labels.IDS)].any(axis=1))
    if has_id.any():
        first, last = np.flatnonzero(has_id)[[0, -1]]
        found[positions[:first]] = True
        if has_id[first : last + 1].all() and last > first:  # or else an empty id continues the part above
            found[positions[last + 1 :]] = True
        return found
    for at in positions[:0:-1].tolist():
        if not _is_called_a_statistic(grid, header, int(rows[at])):
            break
        found[at] = True
    return found


def _is_a_break(grid: Grid, header: Header, before: int, row: int) -> bool:
    """Whether something stands between two rows, and the second has not simply the next id."""
    if row == before + 1 and grid.follows(row):
        return False
    for column in header.columns(*labels.IDS):
        last, own = (re.fullmatch(r"(.*?)(\d{1,9})", grid.cell(at, column)) for at in (before, row))
        if last and own and last[1] == own[1] and int(own[2]) == int(last[2]) + 1:
            return False
    return True


def _is_called_a_statistic(grid: Grid, header: Header, row: int) -> bool:
    for column, text in grid.row(row).items():
        role = labels.row_role(text) if grid.is_text(row, column) else None
        if role in labels.STATISTICS and (column not in header.labels or role not in labels.EXTREMES):
            return True
    above = grid.row(row - 1)
    return not grid.readings[row - 1].any() and any(
        labels.row_role(text) in labels.STATISTICS for text in above.values()
    )
