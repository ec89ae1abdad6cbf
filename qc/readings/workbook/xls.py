"""The old xls format, through xlrd."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd import biffh

from qc.core.place import Place
from qc.readings.grid import Aside, Content, Grid, Merge
from qc.readings.table import Source
from qc.readings.workbook.pages import page_texts
from qc.readings.workbook.shown import by_strike, shown, shown_error

_HEADER, _FOOTER = 0x14, 0x15
"""The codes of those records."""
_FIRST_WITH_UNICODE = 80
"""Excel 97, as xlrd numbers the versions."""


def grids(source: Source) -> list[Grid]:
    """Each worksheet."""
    book = xlrd.open_workbook(
        file_contents=source.content,
        formatting_info=True,
        ragged_rows=True,
        logfile=io.StringIO(),
        on_demand=True,  # which keeps the file's records at hand
    )
    return [_grid(book, sheet, Place(source.path, sheet.name)) for sheet in book.sheets()]


def _grid(book: Any, sheet: Any, origin: Place) -> Grid:
    asides = [Aside(row + 1, column, note.text) for (row, column), note in sheet.cell_note_map.items()]
    grid = Grid.of_cells(origin, _filled_cells(book, sheet, asides))
    for top, end, left, stop in sheet.merged_cells:
        grid.note_merge(Merge(top + 1, end, left, stop - 1))
    grid.asides = asides
    grid.hidden = bool(sheet.visibility)
    _add_what_xlrd_drops(book, sheet, grid)
    return grid


def _add_what_xlrd_drops(book: Any, sheet: Any, grid: Grid) -> None:
    """The pages' header and footer, and text boxes. A comment is kept in a text box too."""
    comments = {note.text for note in sheet.cell_note_map.values()}
    for code, data in _records(book, sheet):
        if code in (_HEADER, _FOOTER) and data:
            grid.page_texts += page_texts(_string(book, data))
        elif code == biffh.XL_TXO and (box := sheet.handle_txo(data)) and box.text not in comments:
            grid.asides.append(Aside(None, None, box.text))


def _records(book: Any, sheet: Any) -> Iterator[tuple[int, bytes]]:
    """The code and the data of each record of a sheet, and of the charts that are nested in it."""
    book._position, depth = sheet._position, 1
    while depth:
        code, _, data = book.get_record_parts()
        if code in biffh.bofcodes:
            depth += 1
        elif code == biffh.XL_EOF:
            depth -= 1
        yield code, data


def _string(book: Any, data: bytes) -> str:
    if book.biff_version >= _FIRST_WITH_UNICODE:
        return str(biffh.unpack_unicode(data, 0))
    return str(biffh.unpack_string(data, 0, book.encoding))


def _filled_cells(book: Any, sheet: Any, asides: list[Aside]) -> Iterator[tuple[int, int, Content]]:
    """What is struck through goes to `asides`."""
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.value == "":
                continue
            style = book.xf_list[cell.xf_index]
            content = shown(_value(book, cell), book.format_map[style.format_key].format_str or "General")
            fonts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ())]
            content, struck = _by_strike(book, content, fonts)
            if struck:
                asides.append(Aside(row + 1, column, struck, struck=True))
            if content != "":
                yield row + 1, column, content


def _by_strike(book: Any, content: Content, fonts: list[tuple[int, int]]) -> tuple[Content, str]:
    """What stands, and what is struck through. `fonts` has where each font starts in the text."""
    if not any(book.font_list[font].struck_out for _, font in fonts):
        return content, ""
    text = str(content)
    ends = [start for start, _ in fonts[1:]] + [len(text)]
    return by_strike(
        (text[start:end], book.font_list[font].struck_out)
        for (start, font), end in zip(fonts, ends, strict=True)
    )


def _value(book: Any, cell: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return shown_error(xlrd.error_text_from_code.get(cell.value, ""))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    return cell.value
