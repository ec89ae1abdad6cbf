"""A grid, with the questions that the reader of a gauge study asks of its cells."""

from collections.abc import Sequence
from itertools import pairwise

from qc.readings.cells import Kind
from qc.readings.grid import Grid

_LEAST_OF_A_RUN = 3
"""Two numbers that differ by 1 may well be readings."""


class Sheet:
    """`rows[row][column]` is the text of a filled cell."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.rows = [grid.row(row) for row in range(grid.height)]

    def text(self, row: int, column: int) -> str:
        """Empty for an empty cell."""
        return self.rows[row].get(column, "")

    def value(self, row: int, column: int) -> float:
        """NaN for a cell that is no number."""
        return float(self.grid.values(row, column))

    def is_number(self, row: int, column: int) -> bool:
        """Whether a cell is a number, or a spoilt one."""
        return self.grid.kinds[row, column] in (Kind.NUMBER, Kind.MANGLED)

    def is_empty(self, row: int, column: int) -> bool:
        """Whether a cell is empty, or says that no reading was taken."""
        return self.grid.kinds[row, column] in (Kind.BLANK, Kind.NOT_TAKEN)

    def is_merged_from_above(self, row: int, column: int) -> bool:
        """Whether a cell is covered by one in a row above it."""
        return any(merge.top < row <= merge.bottom and merge.left == column for merge in self.grid.merges)

    def numbers(self, row: int) -> list[int]:
        """The columns in which a row has numbers."""
        return [column for column in self.rows[row] if self.is_number(row, column)]

    def texts(self, row: int) -> dict[int, str]:
        """The other filled cells of a row, by column."""
        return {column: text for column, text in self.rows[row].items() if not self.is_number(row, column)}

    def has_decimals(self, row: int) -> bool:
        """Whether a row has a number that is not whole."""
        return any(not self.value(row, column).is_integer() for column in self.numbers(row))

    def values_down(self, rows: Sequence[int], column: int) -> list[float]:
        """The numbers that a column has in some rows."""
        return [self.value(row, column) for row in rows if self.is_number(row, column)]


def counts_up(values: Sequence[float]) -> bool:
    """Whether they are whole numbers that rise by equal steps, as 1, 2, 3 and 1, 6, 11 do."""
    steps = {after - before for before, after in pairwise(values)}
    are_whole = all(value.is_integer() for value in values)
    return len(values) >= _LEAST_OF_A_RUN and are_whole and len(steps) == 1 and min(steps) > 0


def is_numbering(values: Sequence[float]) -> bool:
    """Whether they run as the numbers of parts or trials do: 1, 2, 3, 1, 2, 3 or 1, 1, 2, 2."""
    if len(set(values)) < 2 or values[0] != 1:
        return False
    return all(after in (1, before, before + 1) for before, after in pairwise(values))
