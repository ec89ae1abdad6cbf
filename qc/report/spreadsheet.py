"""Rows as CSV or as a workbook, in which a user's text can never become a formula."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from qc.core.errors import InputError
from qc.core.numbers import plain
from qc.core.text import printable

Value = str | float | int | None

SUFFIXES = (".csv", ".xlsx")
EXCEL_ROWS, EXCEL_COLUMNS = 1_048_576, 16_384


@dataclass(frozen=True)
class Sheet:
    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Value]]
    titles: Sequence[Sequence[Value]] = ()
    """Rows above the header."""
    fixed: int = 0
    """How many rows under the header belong to it."""
    blank: bool = False
    """It is to be filled in, so its empty cells are ruled."""


def check_name(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{path}: the name must end in .csv or .xlsx, which chooses the format")


def as_bytes(sheet: Sheet, path: Path) -> bytes:
    check_name(path)
    return as_csv(sheet).encode("utf-8-sig") if path.suffix.lower() == ".csv" else _as_workbook(sheet, path)


def as_csv(sheet: Sheet) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\r\n")
    for rows in (sheet.titles, [sheet.header], sheet.rows):
        writer.writerows([_csv_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        return "'" + printable(value) if re.match(r"\s*[=+\-@＝＋－＠]", value) else printable(value)
    return "" if value is None else plain(value)


def _as_workbook(sheet: Sheet, path: Path) -> bytes:
    import xlsxwriter

    if len(sheet.header) > EXCEL_COLUMNS:
        raise InputError(f"{path}: {len(sheet.header):,} columns are more than Excel holds; write a .csv")
    output = io.BytesIO()
    book = xlsxwriter.Workbook(output, {"in_memory": True})
    book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same rows give the same bytes
    page = book.add_worksheet(sheet.name)
    head = book.add_format(
        {"bold": True, "bg_color": "#E4E4E4", "border": 1, "text_wrap": True, "valign": "top"}
    )
    fixed = book.add_format({"italic": True, "bg_color": "#F4F4F4", "border": 1})
    ruled, as_text = (
        book.add_format({"border": 1}),
        book.add_format({"border": int(sheet.blank), "num_format": "@"}),
    )
    top = at = len(sheet.titles)
    for at, row in enumerate(row for rows in (sheet.titles, [sheet.header], sheet.rows) for row in rows):
        if at >= EXCEL_ROWS:
            raise InputError(f"{path}: there are more rows than Excel holds; write a .csv")
        style = (
            None
            if at < top
            else head
            if at == top
            else fixed
            if at <= top + sheet.fixed
            else ruled
            if sheet.blank
            else None
        )
        for column, value in enumerate(row):
            if isinstance(value, str):
                page.write_string(
                    at,
                    column,
                    printable(value),
                    as_text if style is ruled or (at < top and not value) else style,
                )
            else:
                page.write(at, column, value, style)
    for column, label in enumerate(sheet.header):
        page.set_column(column, column, 22 if column == 0 else min(max(len(label) + 2, 12), 24))
    page.freeze_panes(top + 1 + sheet.fixed, 1)
    page.repeat_rows(top, top + sheet.fixed)
    page.repeat_columns(0)
    page.set_landscape()
    page.set_paper(9)
    if not sheet.blank:
        page.autofilter(top, 0, at, len(sheet.header) - 1)
    book.close()
    return output.getvalue()
