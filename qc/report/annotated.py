"""The user's sheets written back as a workbook, each cell coloured by what it was taken for."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import printable
from qc.readings.ledger import Entry, Role
from qc.readings.table import Source, Table
from qc.report.spreadsheet import EXCEL_COLUMNS, EXCEL_ROWS, Workbook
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
_ROOM_FOR_A_NUMBER = 8
"""Of that, what is kept free to tell sheets of the same name apart."""
_RESERVED_NAME = "history"
"""Excel keeps this name for itself."""

# Widths of columns, in characters.
_NARROWEST_COLUMN = 8
_WIDEST_COLUMN = 28
_WIDEST_LONE_COLUMN = 150
_PADDING = 2
_ROLE_COLUMN, _MEANING_COLUMN = 18, 110

_LONGEST_COMMENT = 2000
_DOTTED_BORDER = 4

At = tuple[int, int]
"""A row and a column, both from 0."""


class _Cell(NamedTuple):
    content: str | float
    role: Role | None


class _Aside(NamedTuple):
    """A comment, a text box, or what was struck through. It is written as a comment."""

    text: str
    role: Role


@dataclass
class Page:
    """A sheet, or the lines of a machine's text."""

    cells: dict[At, _Cell] = field(default_factory=dict)
    asides: dict[At, list[_Aside]] = field(default_factory=dict)


def workbook(tables: Sequence[Table], voice: Voice) -> bytes:
    """A sheet for each sheet or text file, with every cell where it was; and a last one with the legend."""
    pages = pages_of(tables)
    with Workbook() as annotated:
        _write(annotated.book, pages, voice)
    return annotated.content


def _write(book: Any, pages: dict[Place, Page], voice: Voice) -> None:
    styles = {}
    for role, colour in COLOURS.items():
        styles[role] = book.add_format({"bg_color": colour, "border": _DOTTED_BORDER})

    taken_names = {voice("annotate.legend").casefold(), _RESERVED_NAME}
    for origin, page in pages.items():
        sheet = book.add_worksheet(_free_name(origin, taken_names))
        _write_cells(sheet, origin, page, styles)
        _write_asides(sheet, page, styles, voice)
        _fit_columns(sheet, page)
    counts = Counter(cell.role for page in pages.values() for cell in page.cells.values())
    _write_legend(book, counts, styles, voice)


def pages_of(tables: Sequence[Table]) -> dict[Place, Page]:
    """Each sheet and file, with what each cell was taken for."""
    pages: dict[Place, Page] = {}
    for table in tables:
        for entry in table.ledger:
            if entry.columns is not None or entry.origin.sheet is not None:
                _add(pages.setdefault(entry.origin, Page()), entry)
    with_cells = {origin.file for origin in pages}
    for table in tables:
        for source in table.sources:
            if source.path not in with_cells:
                _add_lines(pages.setdefault(Place(source.path), Page()), source, table)
    return pages


def _add(page: Page, entry: Entry) -> None:
    if entry.stands_in and entry.role == Role.FACT:  # the sheet's name, which its copy bears too
        return
    if entry.rows is None or entry.columns is None:  # a text box, or a page's header
        page.asides.setdefault((0, 0), []).append(_Aside(entry.text(0), entry.role))
        return
    places = zip((entry.rows - 1).tolist(), entry.columns.tolist(), strict=True)
    for at, code in zip(places, entry.codes.tolist(), strict=True):
        if not entry.is_aside:
            page.cells[at] = _Cell(entry.contents[code], entry.role)
            continue
        aside = _Aside(entry.text(0), entry.role)
        if not entry.doubt and aside not in page.asides.get(at, ()):
            page.asides.setdefault(at, []).append(aside)


def _add_lines(page: Page, source: Source, table: Table) -> None:
    """A machine's text has no cells, so each line is coloured by the gravest thing on it."""
    if not page.cells:
        text = source.content.decode(source.encoding or "utf-8", "replace").lstrip("\ufeff")
        for row, line in enumerate(re.split(r"\r*\n|\r", text)):
            page.cells[row, 0] = _Cell(line.replace("\t", "  "), role=None)
    for number, role in _roles_of_lines(source.path, table):
        at = number - 1, 0
        if cell := page.cells.get(at):
            page.cells[at] = _Cell(cell.content, max(role, cell.role or role))


def _roles_of_lines(file: str, table: Table) -> Iterator[tuple[int, Role]]:
    """A line with readings is no fact for also holding a date."""
    readings = _lines_with_readings(file, table)
    for line in readings:
        yield line, Role.READING
    for fact in table.facts:
        if fact.place.file == file and fact.place.row and fact.place.row not in readings:
            yield fact.place.row, Role.FACT
    for entry in table.ledger:
        if entry.origin.file == file and entry.rows is not None:
            for line in entry.rows.tolist():
                yield line, entry.role


def _lines_with_readings(file: str, table: Table) -> set[int]:
    lines: set[int] = set()
    for series in table.series:
        if series.origin.file == file:
            lines.update(np.unique(series.rows).tolist())
    return lines


def _free_name(origin: Place, taken: set[str]) -> str:
    """A name that Excel allows for a sheet, and that no other has."""
    wanted = re.sub(r"[\[\]:*?/\\']", "_", printable(origin.sheet or PurePath(origin.file).name))
    name, attempt = wanted[:_LONGEST_NAME], 1
    while name.casefold() in taken:
        attempt += 1
        name = f"{wanted[: _LONGEST_NAME - _ROOM_FOR_A_NUMBER]} ({attempt})"
    taken.add(name.casefold())
    return name


def _write_cells(sheet: Any, origin: Place, page: Page, styles: dict[Role, Any]) -> None:
    for (row, column), (content, role) in page.cells.items():
        if row >= EXCEL_ROWS or column >= EXCEL_COLUMNS:
            raise refusal(origin, "annotate.too_large")
        style = styles[role] if role else None
        if isinstance(content, str):
            sheet.write_string(row, column, printable(" ".join(content.splitlines())), style)
        else:
            sheet.write_number(row, column, content, style)


def _write_asides(sheet: Any, page: Page, styles: dict[Role, Any], voice: Voice) -> None:
    for at, asides in page.asides.items():
        if at not in page.cells:
            sheet.write_blank(*at, None, styles[asides[0].role])
        lines = [f"{_name_of(aside.role, voice)}: {printable(aside.text)}" for aside in asides]
        sheet.write_comment(*at, "\n".join(lines)[:_LONGEST_COMMENT])


def _fit_columns(sheet: Any, page: Page) -> None:
    """A lone column holds the lines of a machine's text, and may be wider."""
    widths: dict[int, int] = {}
    for (_, column), cell in page.cells.items():
        widths[column] = max(widths.get(column, _NARROWEST_COLUMN), len(str(cell.content)) + _PADDING)
    widest = _WIDEST_COLUMN if len(widths) > 1 else _WIDEST_LONE_COLUMN
    for column, width in widths.items():
        sheet.set_column(column, column, min(width, widest))


def _name_of(role: Role, voice: Voice) -> str:
    return voice(f"role.{role.name.lower()}")


def _write_legend(book: Any, counts: Counter[Role | None], styles: dict[Role, Any], voice: Voice) -> None:
    sheet = book.add_worksheet(voice("annotate.legend"))
    headings = [voice(f"annotate.{key}") for key in ("colour", "cells", "meaning")]
    sheet.write_row(0, 0, headings, book.add_format({"bold": True}))
    for row, role in enumerate(Role, 1):
        sheet.write_string(row, 0, _name_of(role, voice), styles[role])
        sheet.write_number(row, 1, counts[role])
        sheet.write_string(row, 2, voice(f"role_means.{role.name.lower()}"))
    sheet.set_column(0, 0, _ROLE_COLUMN)
    sheet.set_column(2, 2, _MEANING_COLUMN)
