"""What a table's caption, or its sheet's name, says that its own columns do not: its part or its size."""

import re

from qc.readings import facts, labels
from qc.readings.grid import Grid
from qc.readings.table import Hints

_ROWS_ABOVE = 4
"""How far above its header a table's caption may stand."""
_NUMBERED = re.compile(r"(\D+?)[ :#.-]*\d+:?")


def characteristic_above(grid: Grid, hints: Hints, header_row: int) -> str | None:
    """The one name that the spec knows, as in "1. Bore"."""
    for row in range(header_row - 1, max(header_row - 1 - _ROWS_ABOVE, -1), -1):
        if _is_in_a_list_of_names(grid, hints, row):
            break
        cells = grid.row(row).values()
        texts = [re.sub(r"^\d{1,2}[.)] +", "", text).rpartition(": ")[2] for text in cells]
        if names := [text for text in texts if hints.known(text)]:
            return names[0] if len(names) == 1 else None
        if grid.readings[row].sum() > 1 and not any(map(labels.title_role, cells)):
            break  # a row of the table before
    return grid.origin.sheet if hints.known(grid.origin.sheet or "") else None


def _is_in_a_list_of_names(grid: Grid, hints: Hints, row: int) -> bool:
    """The last row of a long table has a name too; but so has the row before it, and both have readings."""
    if row == 0 or not grid.readings[row - 1 : row + 1].any(axis=1).all():
        return False
    named = [column for column, text in grid.row(row).items() if hints.known(text)]
    return any(hints.known(grid.cell(row - 1, column)) for column in named)


def parts_named(grid: Grid, header_row: int, other_rows: list[int]) -> list[tuple[int, str]]:
    """Each caption such as "Sample 2" or "Serial: SN-7", with its row: above the header, or in these rows."""
    found = []
    for row in (*range(max(header_row - _ROWS_ABOVE, 0), header_row), *other_rows):
        cells = list(grid.row(row).values())
        found += [(row, fact.text) for fact in facts.in_row(grid, row) if fact.key == "serial"]
        if len(cells) == 1 and names_a_part(cells[0]):
            found.append((row, cells[0].rstrip(":")))
    return found


def names_a_part(text: str) -> bool:
    """As "Sample 2" does, and "Page 2" does not."""
    match = _NUMBERED.fullmatch(text)
    return bool(match and labels.built_in(match[1]) in ("part", "serial", "sample"))
