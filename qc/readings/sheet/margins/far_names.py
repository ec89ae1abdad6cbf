"""On a sheet that was left out, no header was read. So a size's name at any distance claims a number."""

from itertools import combinations

from qc.readings.cells import Kind
from qc.readings.ledger import Role
from qc.readings.sheet.margins.margin import Cell, Margin, Taken

_WORDS_OF_A_TITLE = 10


class FarNames:
    """The names that were met so far, as a sheet's cells are gone through row by row."""

    def __init__(self, margin: Margin) -> None:
        self._margin = margin
        self._by_row: dict[int, tuple[str, ...]] = {}
        self._by_column: dict[int, tuple[str, ...]] = {}
        sheet, first_row = margin.grid.origin.sheet or "", margin.row(0)
        self._of_the_sheet = margin.names_in(sheet)
        self._spoken_of = self._name_within(sheet) or self._name_within(" ".join(first_row.values()))

    def added_to(self, cell: Cell, taken: Taken) -> Taken:
        """A title that only speaks of a size claims no whole number, which may number a step."""
        if cell.kind == Kind.TEXT and (own := self._margin.names_in(cell.text)):
            self._by_row[cell.row] = self._by_column[cell.column] = own
        if taken.role != Role.UNREAD or taken.names:
            return taken
        names = self._by_row.get(cell.row) or self._by_column.get(cell.column) or self._of_the_sheet
        if not names and cell.value % 1 > 0:
            names = self._spoken_of
        return taken._replace(names=names)

    def _name_within(self, title: str) -> tuple[str, ...]:
        """As in "Re-check of flatness"."""
        words = title.split()[:_WORDS_OF_A_TITLE]
        for start, end in combinations(range(len(words) + 1), 2):
            if names := self._margin.names_in(" ".join(words[start:end])):
                return names
        return ()
