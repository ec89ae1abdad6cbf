"""Rows as CSV or as a workbook, in which a user's text can never become a formula."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any, Self

from qc.core.errors import refusal
from qc.core.numbers import plain
from qc.core.place import Place
from qc.core.text import printable

Value = str | float | int | None

SUFFIXES = (".csv", ".xlsx")
EXCEL_ROWS, EXCEL_COLUMNS = 1_048_576, 16_384
_STARTS_A_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_CREATED = datetime.datetime(2000, 1, 1)
"""Of every workbook, so that the same rows give the same bytes."""
A4 = 9
"""Excel's number for that paper."""
_FIRST_WIDTH, _LEAST_WIDTH, _MOST_WIDTH = 22, 12, 24


@dataclass(frozen=True)
class Sheet:
    """A table to be written."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Value]]
    titles: Sequence[Sequence[Value]] = ()
    """Rows above the header."""
    fixed: int = 0
    """How many rows under the header belong to it."""
    blank: bool = False
    """It is to be filled in, so its empty cells are ruled."""
    in_a_workbook: "Sheet | None" = None
    """The same in people's words. A CSV keeps the spec's names, for scripts."""


def check_name(path: Path) -> None:
    """Refuse a name that does not tell the format."""
    if path.suffix.lower() not in SUFFIXES:
        raise refusal(Place(str(path)), "spreadsheet.suffix")


def as_bytes(sheet: Sheet, path: Path) -> bytes:
    """In the format that the name's end asks for."""
    check_name(path)
    if path.suffix.lower() == ".csv":
        return as_csv(sheet).encode("utf-8-sig")
    return _as_workbook(sheet.in_a_workbook or sheet, Place(str(path)))


def as_csv(sheet: Sheet) -> str:
    """With commas and decimal points."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\r\n")
    for rows in (sheet.titles, [sheet.header], sheet.rows):
        writer.writerows([_csv_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _csv_cell(value: Value) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        return plain(value)
    if _STARTS_A_FORMULA.match(value):
        return "'" + printable(value)
    return printable(value)


class _Styles:
    """The look of each kind of row in one workbook."""

    def __init__(self, book: Any, sheet: Sheet) -> None:
        self._sheet = sheet
        self._header = book.add_format(
            {"bold": True, "bg_color": "#E4E4E4", "border": 1, "text_wrap": True, "valign": "top"}
        )
        self._fixed = book.add_format({"italic": True, "bg_color": "#F4F4F4", "border": 1})
        self._ruled = book.add_format({"border": 1})
        self._typed_as_text = book.add_format({"border": int(sheet.blank), "num_format": "@"})

    def of(self, row: int, value: Value) -> Any:
        """Where a lot or an id is to be typed, Excel must not make a number or a date of it."""
        header = len(self._sheet.titles)
        if row < header:
            return self._typed_as_text if value == "" else None
        if row == header:
            return self._header
        if row <= header + self._sheet.fixed:
            return self._fixed
        if not self._sheet.blank:
            return None
        return self._typed_as_text if isinstance(value, str) else self._ruled


class Workbook:
    """An XlsxWriter workbook in memory. Its bytes are there once the `with` block has ended."""

    def __init__(self) -> None:
        import xlsxwriter

        self._output = io.BytesIO()
        self.book: Any = xlsxwriter.Workbook(self._output, {"in_memory": True})
        self.book.set_properties({"created": _CREATED})
        self.content = b""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.book.close()
        self.content = self._output.getvalue()


def cell_name(row: int, column: int) -> str:
    """As A1, from numbers that start at 0."""
    from xlsxwriter.utility import xl_rowcol_to_cell

    return str(xl_rowcol_to_cell(row, column))


def _as_workbook(sheet: Sheet, place: Place) -> bytes:
    if len(sheet.header) > EXCEL_COLUMNS:
        raise refusal(place, "spreadsheet.columns", n=len(sheet.header))
    with Workbook() as workbook:
        _write(workbook.book, sheet, place)
    return workbook.content


def _write(book: Any, sheet: Sheet, place: Place) -> None:
    page, styles = book.add_worksheet(sheet.name), _Styles(book, sheet)
    row = 0
    for row, values in enumerate(chain(sheet.titles, [sheet.header], sheet.rows)):
        if row >= EXCEL_ROWS:
            raise refusal(place, "spreadsheet.rows")
        for column, value in enumerate(values):
            if isinstance(value, str):
                page.write_string(row, column, printable(value), styles.of(row, value))
            else:
                page.write(row, column, value, styles.of(row, value))

    _lay_out(page, sheet, last_row=row)


def _lay_out(page: Any, sheet: Sheet, last_row: int) -> None:
    """The header stays in view, on the screen and on every printed page."""
    header = len(sheet.titles)
    for column, label in enumerate(sheet.header):
        page.set_column(column, column, min(max(len(label) + 2, _LEAST_WIDTH), _MOST_WIDTH))
    page.set_column(0, 0, _FIRST_WIDTH)
    page.freeze_panes(header + 1 + sheet.fixed, 1)
    page.repeat_rows(header, header + sheet.fixed)
    page.repeat_columns(0)
    page.set_landscape()
    page.set_paper(A4)
    if not sheet.blank:
        page.autofilter(header, 0, last_row, len(sheet.header) - 1)
