"""Min and Max: whether they are a table's limits, or the smallest and the largest that was measured."""

from collections.abc import Sequence

import numpy as np

from qc.core.arrays import Ints, groups
from qc.readings import labels
from qc.readings.grid import Grid
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header
from qc.readings.sheet.lines import Line

_PARTS_THAT_SHOW_A_LIMIT = 3
"""So many parts hardly have the same extremes by chance."""
_DEVIATIONS_BELOW = 0.2
"""Under this share of the readings, Min and Max are counted from a nominal."""


def differ_by_part(grid: Grid, header: Header, rows: Ints, parts: Ints, keys: list[Ints]) -> bool:
    """Limits do not change from part to part. If they change within a part, two sizes share a name.

    `keys` tell the sizes of a long table apart.
    """
    for column in header.columns(*labels.EXTREMES):
        filled = grid.filled[rows, column]
        if not filled.any():
            continue
        _, extremes = np.unique(grid.values(rows[filled], column), return_inverse=True)
        owners = parts[filled]
        for size in groups(*(key[filled] for key in keys)):
            own_parts, own = owners[size].tolist(), extremes[size].tolist()
            is_one_a_part = len(set(zip(own_parts, own, strict=True))) == len(set(own_parts))
            if is_one_a_part and len(set(own)) > 1:
                return True
    return False


def doubtful(grid: Grid, header: Header, rows: Ints, parts: Ints, value_column: int) -> dict[int, str]:
    """The headings, by column, of a Min and a Max that nothing shows to be limits. `rows` are of one size.

    They are limits if they stand before the readings and enough parts share them, or if they are deviations.
    """
    columns = header.columns(*labels.EXTREMES)
    if not columns or (max(columns) < value_column and len(np.unique(parts)) >= _PARTS_THAT_SHOW_A_LIMIT):
        return {}
    largest = np.nanmax(np.abs(grid.values(rows[0], columns)), initial=0)
    if largest < _DEVIATIONS_BELOW * np.nanmax(np.abs(grid.values(rows, value_column)), initial=0):
        return {}
    return {column: header.labels[column] for column in columns}


def drop_statistics(sheet: Sheet, lines: Sequence[Line]) -> None:
    """Min and Max are no limits where half of them are just the smallest and the largest reading."""
    matches = [match for line in lines for match in _match_the_extremes(sheet, line)]
    if matches and np.mean(matches) >= 0.5:
        for line in lines:
            line.limits = {role: at for role, at in line.limits.items() if role not in labels.EXTREMES}


def _match_the_extremes(sheet: Sheet, line: Line) -> list[bool]:
    grid = sheet.grid
    written = {role: at for role, at in line.limits.items() if role in labels.EXTREMES and grid.filled[at]}
    values = grid.values(line.rows, line.columns) if written else np.zeros(0)
    if np.isnan(values).all():
        return []
    extremes = {"minimum": np.nanmin(values), "maximum": np.nanmax(values)}
    return [bool(grid.values(*at) == extremes[role]) for role, at in written.items()]
