"""A header, and the shapes of table."""

from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from qc.core.arrays import Ints

At = tuple[int, int]
"""A cell's row and column."""

_LOOK_BELOW = 300
"""How many rows under a header are looked at to tell what its columns hold."""


class Shape(StrEnum):
    """What a row of a table is. The values stand in the JSON of `qc read`."""

    LONG = "long"
    ROW_A_PART = "a row a part"
    COLUMN_A_PART = "a column a part"
    ROW_A_HOLE = "a row a hole"


@dataclass
class Header:
    """The labels of a table's columns, by column."""

    row: int
    start: int
    """The first row under it."""
    end: int
    """The row after the table's last."""
    labels: dict[int, str]
    cells: list[At] = field(default_factory=list)
    """The cells that the labels were made of."""
    roles: dict[int, str] = field(default_factory=dict)
    """The columns that hold no readings, and the value columns of a long table."""
    units: dict[int, str] = field(default_factory=dict)
    specs: dict[int, At] = field(default_factory=dict)
    """Limits that stand under a column's name."""
    spanned_by: dict[int, str] = field(default_factory=dict)
    """The label that stands over a column and its neighbours."""
    shape: Shape = Shape.ROW_A_PART

    def columns(self, *roles: str) -> list[int]:
        """The columns with these roles, in the order of the roles."""
        return [column for role in roles for column in sorted(self.roles) if self.roles[column] == role]

    def column(self, *roles: str) -> int | None:
        """The first column with one of these roles."""
        return next(iter(self.columns(*roles)), None)

    def set_role(self, column: int, role: str | None) -> None:
        """Without a role, a column holds a characteristic or a part."""
        self.roles.pop(column, None)
        if role:
            self.roles[column] = role

    def has(self, *roles: str) -> bool:
        """Whether a column has one of these roles."""
        return any(role in roles for role in self.roles.values())

    @property
    def others(self) -> list[int]:
        """The columns without a role: characteristics, or parts."""
        return sorted(column for column in self.labels if column not in self.roles)

    @property
    def measured(self) -> list[int]:
        """The columns that may hold readings."""
        return sorted([*self.others, *self.columns("value")])

    @property
    def below(self) -> Ints:
        """The first rows under it."""
        return np.arange(self.start, min(self.end, self.start + _LOOK_BELOW))
