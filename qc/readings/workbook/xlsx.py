"""xlsx, through openpyxl.

Its parser of one sheet is used directly. That gives values, formulas, formats and merges in one pass, and
only for the cells that the file has. `load_workbook` takes two passes, and fills in the empty cells.
"""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple, cast

from defusedxml.ElementTree import fromstring
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.comments.comment_sheet import CommentSheet
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings import bounds
from qc.readings.cells import UNCALCULATED
from qc.readings.grid import Aside, Content, Grid, Merge
from qc.readings.table import Source
from qc.readings.workbook.pages import page_texts
from qc.readings.workbook.shown import by_strike, shown, shown_error

_WORKBOOK = "xl/workbook.xml"
_HEADER_OR_FOOTER = re.compile(rb"<(?:\w+:)?(?:odd|even|first)(?:Header|Footer)\b[^<>]*>([^<]+)")
_STRICT_NAMESPACES = {
    b"purl.oclc.org/ooxml/spreadsheetml/main": b"schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"purl.oclc.org/ooxml/officeDocument/relationships": (
        b"schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}


def grids(source: Source) -> list[Grid]:
    """Each worksheet."""
    book = _Book(_in_usual_dialect(source))
    found = []
    for sheet, link in book.reader.parser.find_sheets():
        if link.Type.endswith("/worksheet"):
            origin = Place(source.path, sheet.name)
            found.append(book.grid(origin, link.target, hidden=sheet.state != "visible"))
    return found


def _checked_parts(source: Source) -> dict[str, bytes]:
    """The XML in the file, once it is known to be a workbook within the bounds."""
    place = Place(source.path)
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > bounds.UNPACKED_BYTES:
            raise refusal(place, "file.unpacks", most=bounds.UNPACKED_BYTES // 2**20)
        parts = {name: archive.read(name) for name in archive.namelist() if name.endswith((".xml", ".rels"))}
    if any(b"<!DOCTYPE" in part or b"<!ENTITY" in part for part in parts.values()):
        raise refusal(place, "file.entities")
    if _WORKBOOK not in parts:
        raise refusal(place, "file.no_workbook")
    return parts


def _in_usual_dialect(source: Source) -> bytes:
    """The file; with the namespaces that openpyxl knows, if it was saved as Strict Open XML."""
    parts = _checked_parts(source)
    if not any(strict in parts[_WORKBOOK] for strict in _STRICT_NAMESPACES):
        return source.content

    usual = io.BytesIO()
    with zipfile.ZipFile(usual, "w") as archive:
        for name, part in parts.items():
            for strict, transitional in _STRICT_NAMESPACES.items():
                part = part.replace(strict, transitional)
            archive.writestr(name, part)
    return usual.getvalue()


class _Style(NamedTuple):
    number_format: str = "General"
    is_struck: bool = False


_PLAIN = _Style()


class _Parser(WorkSheetParser):
    """Gives each cell's stored result, and says whether it is a formula's."""

    def parse_cell(self, element: Any) -> Any:
        """What openpyxl gives, with `is_formula` and `is_text`."""
        cell: Any = super().parse_cell(element)
        cell["is_formula"] = element.find(FORMULA_TAG) is not None
        cell["is_text"] = element.get("t") == "str"
        return cell


class _Book:
    """What the sheets of a workbook share: texts, styles and the epoch."""

    def __init__(self, data: bytes) -> None:
        self.reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False, rich_text=True)
        self.reader.read_manifest()
        self.reader.read_strings()
        self.reader.read_workbook()
        apply_stylesheet(self.reader.archive, self.reader.wb)
        self.book = cast(Any, self.reader.wb)
        self.styles = {number: self._style(style) for number, style in enumerate(self.book._cell_styles)}
        # A program that cannot calculate writes 0 for each result, and asks Excel to calculate on opening.
        self.is_uncalculated = any(
            element.get("fullCalcOnLoad") in ("1", "true")
            for element in fromstring(self.reader.archive.read(_WORKBOOK))
        )

    def _style(self, style: Any) -> _Style:
        number_format = BUILTIN_FORMATS.get(style.numFmtId, "General")
        if style.numFmtId >= BUILTIN_FORMATS_MAX_SIZE:
            number_format = self.book._number_formats[style.numFmtId - BUILTIN_FORMATS_MAX_SIZE]
        fonts = self.book._fonts
        return _Style(number_format, is_struck=style.fontId < len(fonts) and bool(fonts[style.fontId].strike))

    def grid(self, origin: Place, path: str, *, hidden: bool) -> Grid:
        """The sheet at a path of the archive."""
        asides: list[Aside] = []
        xml = self.reader.archive.read(path)
        parser: Any = _Parser(
            io.BytesIO(xml),
            self.reader.shared_strings,
            data_only=True,
            epoch=self.book.epoch,
            date_formats=self.book._date_formats,
            timedelta_formats=self.book._timedelta_formats,
            rich_text=True,
        )
        grid = Grid.of_cells(origin, self._filled_cells(parser, asides))
        for merge in _merges(parser):
            grid.note_merge(merge)
        grid.asides = [*asides, *self._comments_and_boxes(path)]
        grid.page_texts = list(_headers_and_footers(xml))
        grid.hidden = hidden
        return grid

    def _filled_cells(self, parser: Any, asides: list[Aside]) -> Iterator[tuple[int, int, Content]]:
        """What is struck through goes to `asides`."""
        for _, cells in parser.parse():
            for cell in cells:
                if cell["value"] is None and not cell["is_formula"]:
                    continue
                line, column = cell["row"], cell["column"] - 1
                content, struck = self._content(cell)
                if struck != "":
                    asides.append(Aside(line, column, str(struck), struck=True))
                if content != "":
                    yield line, column, content

    def _content(self, cell: dict[str, Any]) -> tuple[Content, Content]:
        """What stands in a cell, and what is struck through in it."""
        value = cell["value"]
        style = self.styles.get(cell["style_id"], _PLAIN)
        if isinstance(value, CellRichText):
            return by_strike((str(run), _is_struck(run, style)) for run in value)
        if cell["is_formula"]:
            if value is None and cell["is_text"]:
                return "", ""
            if value is None or (value == 0 and self.is_uncalculated):
                return UNCALCULATED, ""

        content = _shown(cell, style)
        if style.is_struck:
            return "", content
        return content, ""

    def _comments_and_boxes(self, sheet_path: str) -> Iterator[Aside]:
        archive, links = self.reader.archive, get_rels_path(sheet_path)  # type: ignore[no-untyped-call]
        if links not in archive.namelist():
            return
        for link in get_dependents(archive, links):
            if link.Type.endswith("/comments"):
                yield from _comments(archive.read(link.target))
            elif link.Type.endswith("/drawing"):
                yield from _text_boxes(archive.read(link.target))


def _shown(cell: dict[str, Any], style: _Style) -> Content:
    if cell["data_type"] == "e":
        return shown_error(str(cell["value"]))
    return shown(cell["value"], style.number_format)


def _is_struck(run: object, style: _Style) -> bool:
    """A run without a font of its own has the cell's."""
    if isinstance(run, TextBlock):
        return bool(run.font.strike)
    return style.is_struck


def _merges(parser: Any) -> Iterator[Merge]:
    if not parser.merged_cells:
        return
    for merged in parser.merged_cells.mergeCell:
        left, top, right, bottom = range_boundaries(merged.ref)
        if left and top and right and bottom:
            yield Merge(top, bottom, left - 1, right - 1)


def _headers_and_footers(xml: bytes) -> Iterator[str]:
    """They follow the cells. openpyxl would drop one that names no section."""
    for coded in _HEADER_OR_FOOTER.findall(xml, max(xml.rfind(b"sheetData"), 0)):
        yield from page_texts(html.unescape(coded.decode(errors="replace")))


def _comments(xml: bytes) -> Iterator[Aside]:
    tree: Any = fromstring(xml)
    sheet: Any = CommentSheet.from_tree(tree)
    for address, comment in sheet.comments:
        line, column = coordinate_to_tuple(address)
        yield Aside(line, column - 1, comment.text or "")


def _text_boxes(xml: bytes) -> Iterator[Aside]:
    for box in fromstring(xml).iterfind(".//{*}txBody"):
        lines = []
        for paragraph in box.iterfind("{*}p"):
            lines.append("".join(run.text or "" for run in paragraph.iterfind(".//{*}t")))
        yield Aside(None, None, "\n".join(lines))
