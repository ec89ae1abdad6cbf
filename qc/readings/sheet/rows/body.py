"""The rows of a table, once they are sorted."""

import re
from dataclasses import dataclass, field

from qc.core.arrays import Ints
from qc.readings import labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header

OF_COLUMNS = (*labels.LIMITS, "unit")
"""What a labelled row can say of each characteristic."""
OF_PARTS = (*labels.FACTS, *labels.DETAILS, *labels.VERDICTS, "subgroup", "note", "serial")
"""And of each part, where parts are columns."""


@dataclass
class Body:
    """A table without its header."""

    rows: Ints
    """The rows of parts or of readings."""
    labelled: dict[int, str] = field(default_factory=dict)
    """The role of each row that says something of every column, such as its unit or its nominal."""
    label_columns: dict[int, int] = field(default_factory=dict)
    """Where the label of each such row stands."""

    def row_of(self, role: str) -> int | None:
        """The first labelled row with this role."""
        return next((row for row, own in self.labelled.items() if own == role), None)

    def label(self, row: int, column: int, role: str) -> None:
        """Take note of a labelled row."""
        self.labelled[row], self.label_columns[row] = role, column


def role_of_label(sheet: Sheet, label: str) -> str | None:
    """What a row is by its label, or by the alias of that."""
    alias = sheet.hints.role(label)
    return alias if alias in (*OF_COLUMNS, *OF_PARTS) else labels.row_role(label)


def has_limits(grid: Grid, header: Header, row: int) -> bool:
    """Whether a row has both readings and limits of its own."""
    columns = header.columns(*labels.LIMITS)
    if not (grid.readings[row, header.measured].any() and columns):
        return False
    return any(
        grid.kinds[row, c] == Kind.NUMBER or re.search(r"\d[.,]\d", grid.cell(row, c)) for c in columns
    )
