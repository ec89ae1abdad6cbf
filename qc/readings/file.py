"""An input, opened as text or as sheets, and the form that every reader has."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from qc.core.files import is_workbook
from qc.core.place import Place
from qc.readings import decoding, delimited, workbook
from qc.readings.grid import Grid
from qc.readings.table import Hints, Source, Table
from qc.wording import Message


class File:
    """One input. Its text and its sheets are each made once, and only if a reader asks."""

    def __init__(self, source: Source, hints: Hints) -> None:
        self.source = source
        self.path = source.path
        self.is_workbook = is_workbook(source.content)
        self.warnings: list[Message] = []
        self._hints = hints

    @cached_property
    def text(self) -> str:
        """With every line ended by a line feed. A workbook has none."""
        if self.is_workbook:
            return ""
        return decoding.decode(self.source, self._hints.encoding, self.warnings)

    @cached_property
    def sheets(self) -> list[Grid]:
        """The sheets of a workbook, hidden ones too; or the text as one sheet."""
        if self.is_workbook:
            return workbook.grids(self.source)
        return [delimited.grid(self.text, self.source, self._hints)]

    def line(self, number: int) -> Place:
        """The place of a line, counted from 1."""
        return Place(self.path, row=number)


class Format(NamedTuple):
    """An entry of the registry in `qc.readings.formats`."""

    recognises: Callable[[File], bool]
    read: Callable[[Sequence[File], Hints], list[Table]]
    """It gets all the files that it recognised, since some only make sense together."""


def table_of(files: Sequence[File], format_name: str = "") -> Table:
    """The empty table that a reader fills from these files."""
    table = Table([file.source for file in files])
    for file in files:
        file.source.format = format_name or file.source.format
        table.warnings += file.warnings
    return table
