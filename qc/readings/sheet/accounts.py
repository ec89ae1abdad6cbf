"""Entering a sheet's cells in the ledger. A cell keeps the first role that it is given."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from qc.core.arrays import Bools, Ints
from qc.readings.grid import Grid
from qc.readings.ledger import NO_PART, Entry, Role
from qc.readings.table import Hints, Table
from qc.wording import Message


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
        at = _flat(grid, rows, columns)
        roles = grid.roles.ravel("F")
        is_open = grid.filled.ravel("F")[at] & (roles[at] == 0)
        if not is_open.any():
            return
        if not is_open.all():
            at, rows, columns, parts = at[is_open], rows[is_open], columns[is_open], parts[is_open]
        roles[at] = role.value
        entry = Entry(
            role=role,
            origin=grid.origin,
            contents=grid.pool.contents,
            numbers=grid.pool.values,
            codes=grid.codes.ravel("F")[at],
            rows=grid.lines[rows],
            columns=grid.numbers_of_columns(columns),
            parts=np.asarray(parts, np.int64),
            **context,
        )
        self.table.ledger.append(entry)

    def is_open(self, rows: Ints, columns: Ints) -> Bools:
        """Which of these cells are filled and have no role yet."""
        at = _flat(self.grid, rows, columns)
        return np.asarray(self.grid.filled.ravel("F")[at] & (self.grid.roles.ravel("F")[at] == 0))

    def pass_over(self, what: Message) -> None:
        """Tell `qc read` of a row or a column that holds no readings."""
        self.table.sources[-1].passed_over.append(what)


def _flat(grid: Grid, rows: Ints, columns: Ints) -> Ints:
    """The cells' indices into the grid's arrays, which lie in memory column after column."""
    return columns * grid.height + rows
