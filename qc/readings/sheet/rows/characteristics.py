"""The rows of a table that has a column a part."""

import numpy as np

from qc.core.arrays import Ints
from qc.readings import labels, words
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header
from qc.readings.sheet.layout import is_known
from qc.readings.sheet.rows.body import OF_PARTS, Body, has_limits
from qc.readings.sheet.rows.ends import end_of_table, start_of_another_table


def rows_of_characteristics(sheet: Sheet, header: Header, rows: Ints) -> Body:
    """Its own rows are characteristics. Its labelled rows say something of each part."""
    grid, names = sheet.grid, header.columns(*labels.NAMES)
    body, own = Body(rows[:0]), []
    for row in rows.tolist():
        cells = grid.row(row)
        column = next((name for name in names if name in cells), min(cells))
        role = labels.column_role(cells[column], sheet.hints) or labels.row_role(cells[column])
        if column in names and is_known(cells[column], sheet.hints):
            own.append(row)
        elif _is_a_title_or_legend(cells, column):
            continue
        elif _is_an_unknown_characteristic(grid, header, row, column, role):
            own.append(row)
        elif _is_by_part(grid, header, row, column, role):
            body.label(row, column, str(role))
    body.rows = np.array(own, np.int64)
    body.rows = body.rows[body.rows < start_of_another_table(grid, header, rows, np.isin(rows, own))]
    body.rows = body.rows[body.rows < end_of_table(sheet, header, body.rows)]
    return body


def _is_a_title_or_legend(cells: dict[int, str], label_column: int) -> bool:
    has_colon = ":" in cells[label_column] + cells[min(cells)]
    return has_colon or (len(cells) == 2 and bool(words.defined(": ".join(cells.values()))))


def _is_an_unknown_characteristic(
    grid: Grid, header: Header, row: int, column: int, role: str | None
) -> bool:
    if has_limits(grid, header, row) and role not in labels.VERDICTS:
        return True
    has_decimals = grid.has_decimals(row, header.measured)
    if role:
        return has_decimals and role in labels.NAMES
    is_named = header.roles.get(column) in labels.NAMES and not words.counted(grid.cell(row, column))
    return has_decimals or (is_named and bool(grid.filled[row].sum() > 1))


def _is_by_part(grid: Grid, header: Header, row: int, label_column: int, role: str | None) -> bool:
    """Whether a labelled row has cells under the parts, and is no line of titles such as one to sign on."""
    columns = [column for column in grid.row(row) if column > label_column]
    if role not in OF_PARTS or not columns or columns[0] not in header.measured:
        return False
    texts = [grid.cell(row, column) for column in columns if grid.is_text(row, column)]
    has_another_label = (grid.kinds[row, :label_column] == Kind.TEXT).any()
    return not (has_another_label or _is_a_choice(grid, row, columns, texts) or any(map(_is_a_title, texts)))


def _is_a_choice(grid: Grid, row: int, columns: list[int], texts: list[str]) -> bool:
    has_tick = any(words.is_one_of(text, "ticks") for text in texts)
    return has_tick and bool((grid.kinds[row, columns] == Kind.NO_GO).any())


def _is_a_title(text: str) -> bool:
    return labels.title_role(text) not in (None, labels.DEFECTS, labels.PASSES)
