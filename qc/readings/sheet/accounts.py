"""Entering a sheet's cells in the ledger. A cell keeps the first role that it is given."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from qc.arrays import Ints
from qc.readings.grid import Grid
from qc.readings.ledger import NO_PART, Entry, Role
from qc.readings.table import Hints, Table


@dataclass
class Sheet:
    """What each step of reading works on: the cells, the spec's hints, and the table that is being filled."""

    grid: Grid
    hints: Hints
    table: Table

    def enter(
        self, role: Role, rows: Ints | int, columns: Ints | int, parts: Ints | int = NO_PART, **context: Any
    ) -> None:
        """Give a role to those of these cells that are filled and have none. `context` is that of `Entry`."""
        grid = self.grid
        rows, columns, parts = np.broadcast_arrays(*map(np.atleast_1d, (rows, columns, parts)))
        is_open = grid.filled[rows, columns] & (grid.roles[rows, columns] == 0)
        if not is_open.any():
            return
        if not is_open.all():
            rows, columns, parts = rows[is_open], columns[is_open], parts[is_open]
        grid.roles[rows, columns] = role
        codes = grid.codes[rows, columns].astype(np.int64)
        entry = Entry(
            role=role,
            origin=grid.origin,
            contents=grid.pool.contents,
            codes=codes,
            values=grid.pool.values[codes],
            rows=grid.lines[rows],
            columns=grid.column_numbers[columns],
            parts=np.array(parts, np.int64),
            **context,
        )
        self.table.ledger.append(entry)

    def is_open(self, rows: Ints | int, columns: Ints | int) -> np.ndarray:
        """Which of these cells are filled and have no role yet."""
        return np.asarray(self.grid.filled[rows, columns] & (self.grid.roles[rows, columns] == 0))

    def pass_over(self, what: str) -> None:
        """Tell `qc read` of a row or a column that holds no readings."""
        self.table.sources[-1].passed_over.append(what)
