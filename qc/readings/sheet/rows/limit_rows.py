"""In a table with a row a part: the rows that give each column its unit and limits."""

from qc.readings import labels
from qc.readings.grid import Grid
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header
from qc.readings.sheet.rows.body import OF_COLUMNS, Body, role_of_label
from qc.readings.sheet.rows.labelled import Labelled

_LIMIT_ROWS_ABOVE = 6


def take_limit_rows(sheet: Sheet, header: Header, body: Body, labelled: list[Labelled]) -> None:
    """Under the header or above it. Min and Max are limits only before the parts."""
    first_part = body.rows[0] if len(body.rows) else header.end
    for row, column, role in labelled:
        is_a_limit = role in OF_COLUMNS or (role in labels.EXTREMES and row < first_part)
        if is_a_limit and not _is_of_the_next_table(sheet.grid, header, body, row):
            _take_limit_row(header, body, row, column, role)
    _take_limit_rows_above(sheet, header, body)
    _take_sizes_over_tolerances(sheet.grid, header, body)


def _is_of_the_next_table(grid: Grid, header: Header, body: Body, row: int) -> bool:
    """Whether an empty line parts a row from this table's parts, and another table follows."""
    if header.end == grid.height or not len(body.rows):
        return False
    return not all(map(grid.follows, range(int(body.rows[-1]) + 1, row + 1)))


def _take_limit_row(header: Header, body: Body, row: int, label_column: int, role: str) -> None:
    if label_column not in header.measured and body.row_of(role) is None:
        body.label(row, label_column, role)


def _take_limit_rows_above(sheet: Sheet, header: Header, body: Body) -> None:
    grid = sheet.grid
    for row in range(header.row - 1, max(header.row - 1 - _LIMIT_ROWS_ABOVE, -1), -1):
        cells = grid.row(row)
        if not cells or ":" in cells[min(cells)].rstrip(":") or grid.roles[row].any():
            return
        role = role_of_label(sheet, cells[min(cells)])
        if role not in (*labels.LIMITS, "unit") or not set(list(cells)[1:]) <= set(header.measured):
            return
        is_a_title = len(cells) == 2 and len(header.measured) > 1 and not grid.readings[row].any()
        if is_a_title:
            return
        _take_limit_row(header, body, row, min(cells), str(role))


def _take_sizes_over_tolerances(grid: Grid, header: Header, body: Body) -> None:
    """Right above the tolerances, a row labelled "Kích thước" or "Dimension" has the nominals."""
    below = body.row_of("tolerance") or body.row_of("upper_tolerance")
    if (
        below is None
        or body.row_of("nominal") is not None
        or below - 1 < header.start
        or below - 1 in body.rows
    ):
        return
    column = body.label_columns[below]
    if labels.built_in(grid.cell(below - 1, column)) == "characteristic":
        _take_limit_row(header, body, below - 1, column, "nominal")
