"""Where in an input something stands."""

from dataclasses import dataclass

from qc.wording import Voice


@dataclass(frozen=True)
class Place:
    """A file, and as much of a sheet, a row and a column as is known."""

    file: str
    sheet: str | None = None
    row: int | None = None
    """As the user counts it: from 1."""
    column: int | None = None
    """From 0."""
    heading: str = ""
    """What the column is called."""
    name: str = ""
    """The characteristic, where no heading names it."""
    has_lines: bool = True
    """A text file has lines; a sheet or a DataFrame has rows."""

    def worded(self, voice: Voice) -> str:
        """As in: lot.xlsx, sheet "Data", cell C4, column "bore"."""
        pieces = [self.file]
        if self.sheet is not None:
            pieces.append(voice("place.sheet", sheet=self.sheet))
        if self.row is not None:
            pieces.append(self._row_or_cell(voice))
        if self.heading:
            pieces.append(voice("place.heading", heading=self.heading))
        elif self.name:
            pieces.append(voice("place.name", name=self.name))
        elif self.column is not None and self.sheet is None:
            pieces.append(voice("place.column", column=self.column + 1))
        return ", ".join(pieces)

    def _row_or_cell(self, voice: Voice) -> str:
        if self.sheet is not None and self.column is not None:
            return voice("place.cell", cell=f"{column_letters(self.column)}{self.row}")
        if self.sheet is None and self.has_lines:
            return voice("place.line", row=self.row)
        return voice("place.row", row=self.row)

    def __str__(self) -> str:
        return self.worded(Voice())


def column_letters(column: int) -> str:
    """A for column 0, and AA for column 26."""
    before = column_letters(column // 26 - 1) if column >= 26 else ""
    return before + chr(ord("A") + column % 26)
