"""A line of cells in a table: the readings of one characteristic, or what stands beside them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from qc.core.arrays import Ints
from qc.readings.sheet.header import At


@dataclass(kw_only=True)
class Line:
    """Where the readings of one characteristic stand, and what the sheet says of them."""

    name: str
    rows: Ints
    columns: Ints
    parts: Ints
    heading: str = ""
    """The heading of their column, if that is not their name."""
    unit: str = ""
    length_unit: str = ""
    """The unit of their whole row, which holds if they are lengths."""
    limits: Mapping[str, At] = field(default_factory=dict)
    doubtful_extremes: Mapping[int, str] = field(default_factory=dict)
    """By column, the headings Min and Max of limits that could as well have been measured."""
    plane: str = ""
    also: tuple[str, ...] = ()
    result_column: int | None = None
    bonus_column: int | None = None
    by_part: bool = False
    """Their columns are parts."""
    round: int = 0
    """How often the table's ids had started again before these."""

    @property
    def label(self) -> str:
        """What their column is called."""
        return "" if self.by_part else self.heading or self.name


@dataclass(kw_only=True)
class Side:
    """Cells of a table that are no readings, and that share a label and a characteristic."""

    label: str
    role: str | None
    """What the label means."""
    rows: Ints
    columns: Ints
    parts: Ints
    name: str = ""
    """The characteristic in whose rows they stand, or that they are a statistic of."""
    sources: list[int] = field(default_factory=list)
    """The columns that hold that characteristic's readings in the same rows."""
    of_whole_parts: bool = False
    """A verdict here is on the part, and not on one of its readings."""


@dataclass
class Lines:
    """All the cells of a table's own rows."""

    readings: list[Line] = field(default_factory=list)
    sides: list[Side] = field(default_factory=list)
