"""The user's sheets written back as a workbook, each cell coloured by what it was taken for."""

import datetime
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

import numpy as np
import xlsxwriter

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import printable
from qc.readings.ledger import Entry, Role
from qc.readings.table import Source, Table
from qc.report.spreadsheet import EXCEL_COLUMNS, EXCEL_ROWS
from qc.wording import Voice

COLOURS = {
    Role.READING: "#B7E4C0",
    Role.HEADING: "#D9D9D9",
    Role.ID: "#B9D7F5",
    Role.LIMIT: "#DCCDF0",
    Role.FACT: "#EFE3CE",
    Role.VERDICT: "#FFC98B",
    Role.DERIVED: "#C6F1F0",
    Role.REMARK: "#FFF59D",
    Role.UNREAD: "#F79A9A",
}
_LONGEST_NAME = 31
"""Of a sheet, in Excel."""
_WIDEST_COLUMN = 28

At = tuple[int, int]
"""A row and a column, both from 0."""


@dataclass
class _Page:
    cells: dict[At, tuple[str | float, Role | None]] = field(default_factory=dict)
    asides: dict[At, list[tuple[str, Role]]] = field(default_factory=dict)


def workbook(tables: Sequence[Table], voice: Voice) -> bytes:
    """A sheet for each sheet or text file, with every cell where it was; and a last one with the legend."""
    output = io.BytesIO()
    book = xlsxwriter.Workbook(output, {"in_memory": True})
    book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same input gives the same bytes
    styles = {role: book.add_format({"bg_color": colour, "border": 4}) for role, colour in COLOURS.items()}
    pages, names = _pages(tables), {voice("annotate.legend").casefold()}
    for origin, page in pages.items():
        _write(book.add_worksheet(_free_name(origin, names)), origin, page, styles, voice)
    counts = Counter(role for page in pages.values() for _, role in page.cells.values())
    _write_legend(book, counts, styles, voice)
    book.close()
    return output.getvalue()


def _pages(tables: Sequence[Table]) -> dict[Place, _Page]:
    pages: dict[Place, _Page] = {}
    for table in tables:
        for entry in table.ledger:
            if entry.columns is not None or entry.origin.sheet is not None:
                _add(pages.setdefault(entry.origin, _Page()), entry)
    with_cells = {origin.file for origin in pages}
    for table in tables:
        for source in table.sources:
            if source.path not in with_cells:
                _add_lines(pages.setdefault(Place(source.path), _Page()), source, table)
    return pages


def _add(page: _Page, entry: Entry) -> None:
    if entry.rows is None or entry.columns is None:  # a text box
        page.asides.setdefault((0, 0), []).append((entry.text(0), entry.role))
        return
    places = zip((entry.rows - 1).tolist(), entry.columns.tolist(), strict=True)
    for at, code in zip(places, entry.codes.tolist(), strict=True):
        if not entry.is_aside:
            page.cells[at] = entry.contents[code], entry.role
        elif not entry.doubt and (entry.text(0), entry.role) not in page.asides.get(at, ()):
            page.asides.setdefault(at, []).append((entry.text(0), entry.role))


def _add_lines(page: _Page, source: Source, table: Table) -> None:
    """A machine's text has no cells, so each line is coloured by the gravest thing on it."""
    if not page.cells:
        text = source.content.decode(source.encoding or "utf-8", "replace").lstrip("\ufeff")
        for row, line in enumerate(re.split(r"\r*\n|\r", text)):
            page.cells[row, 0] = line.replace("\t", "  "), None
    for number, role in _roles_of_lines(source, table):
        if (number - 1, 0) in page.cells:
            line, earlier = page.cells[number - 1, 0]
            page.cells[number - 1, 0] = line, max(role, earlier or role)


def _roles_of_lines(source: Source, table: Table) -> Iterator[tuple[int, Role]]:
    readings: set[int] = set()
    for series in table.series:
        if series.origin.file == source.path:
            readings.update(np.unique(series.rows).tolist())
    yield from ((line, Role.READING) for line in readings)
    for fact in table.facts:
        if fact.place.file == source.path and fact.place.row and fact.place.row not in readings:
            yield fact.place.row, Role.FACT
    for entry in table.ledger:
        if entry.origin.file == source.path and entry.rows is not None:
            yield from ((line, entry.role) for line in entry.rows.tolist())


def _free_name(origin: Place, taken: set[str]) -> str:
    """A name that Excel allows for a sheet, and that no other has."""
    wanted = re.sub(r"[\[\]:*?/\\']", "_", printable(origin.sheet or PurePath(origin.file).name))
    name, attempt = wanted[:_LONGEST_NAME], 1
    while name.casefold() in taken or name.casefold() == "history":
        attempt += 1
        name = f"{wanted[: _LONGEST_NAME - 8]} ({attempt})"
    taken.add(name.casefold())
    return name


def _write(sheet: Any, origin: Place, page: _Page, styles: dict[Role, Any], voice: Voice) -> None:
    widths: dict[int, int] = {}
    for (row, column), (content, role) in page.cells.items():
        if row >= EXCEL_ROWS or column >= EXCEL_COLUMNS:
            raise refusal(origin, "annotate.too_large")
        style = styles[role] if role else None
        if isinstance(content, str):
            sheet.write_string(row, column, printable(" ".join(content.splitlines())), style)
        else:
            sheet.write_number(row, column, content, style)
        widths[column] = max(widths.get(column, 8), len(str(content)) + 2)
    for at, asides in page.asides.items():
        if at not in page.cells:
            sheet.write_blank(*at, None, styles[asides[0][1]])
        texts = (f"{voice(f'role.{role.name.lower()}')}: {printable(text)}" for text, role in asides)
        sheet.write_comment(*at, "\n".join(texts)[:2000])
    for column, width in widths.items():
        sheet.set_column(column, column, min(width, _WIDEST_COLUMN if len(widths) > 1 else 150))


def _write_legend(book: Any, counts: Counter[Role | None], styles: dict[Role, Any], voice: Voice) -> None:
    sheet = book.add_worksheet(voice("annotate.legend"))
    headings = [voice(f"annotate.{key}") for key in ("colour", "cells", "meaning")]
    sheet.write_row(0, 0, headings, book.add_format({"bold": True}))
    for row, role in enumerate(Role, 1):
        sheet.write_string(row, 0, voice(f"role.{role.name.lower()}"), styles[role])
        sheet.write_number(row, 1, counts[role])
        sheet.write_string(row, 2, voice(f"role_means.{role.name.lower()}"))
    sheet.set_column(0, 0, 18)
    sheet.set_column(2, 2, 110)
