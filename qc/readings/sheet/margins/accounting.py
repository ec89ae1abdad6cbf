"""Entering a sheet's margin in the ledger, row by row."""

from collections.abc import Sequence

import numpy as np

from qc.readings.cells import Kind
from qc.readings.ledger import NO_PART, Role
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.margins import legends, numbers, results, texts
from qc.readings.sheet.margins.far_names import FarNames
from qc.readings.sheet.margins.margin import Cell, Margin, Span

_MOST_CELLS = 5000
"""Beyond this many, cells are not looked at one by one. They are unread, and the guard sees their numbers."""


def account_for(sheet: Sheet, spans: Sequence[Span]) -> None:
    """`spans` are the sheet's tables. A sheet without any was left out."""
    grid, left_out = sheet.grid, not spans
    rows, columns = np.nonzero(grid.filled & (grid.roles == 0))
    margin = Margin(
        sheet, spans, zip(rows[:_MOST_CELLS].tolist(), columns[:_MOST_CELLS].tolist(), strict=True)
    )

    for at in legends.legend_cells(grid, margin.rows, left_out):
        sheet.enter(Role.HEADING, *at, left_out=left_out, settled=True)

    far_names = FarNames(margin) if left_out else None
    for row, cells in margin.rows.items():
        for column in cells:
            cell = margin.cell(row, column)
            rules = numbers if cell.kind == Kind.NUMBER else texts
            taken = results.with_its_characteristic(margin, cell, rules.taken_for(margin, cell))
            role, heading, names, settled = far_names.added_to(cell, taken) if far_names else taken
            context = {"heading": heading, "names": names, "settled": settled, "left_out": left_out}
            sheet.enter(role, row, column, _part_beside(sheet, cell, role), **context)
        margin.note_labels(row)

    rows, columns = rows[_MOST_CELLS:], columns[_MOST_CELLS:]
    for column in np.unique(columns).tolist():
        own_rows = rows[columns == column]
        first = margin.cell(int(own_rows[0]), column)
        names = margin.names_in_line(first) or margin.names_by_label(first)
        sheet.enter(Role.UNREAD, own_rows, column, names=names, left_out=left_out)


def _part_beside(sheet: Sheet, cell: Cell, role: Role) -> int:
    """A number right after a part's id, at the start of a row, is of that part though in no table."""
    if role != Role.UNREAD or cell.kind != Kind.NUMBER:
        return NO_PART
    (_, first), *rest = sheet.grid.row(cell.row).items()
    if not rest or rest[0][0] != cell.column:
        return NO_PART
    return sheet.table.parts.get(("", first), NO_PART)
