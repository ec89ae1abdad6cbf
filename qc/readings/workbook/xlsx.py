"""xlsx, through openpyxl.

Its parser of one sheet is used directly. That gives values, formulas, formats and merges in one pass, and
only for the cells that the file has. `load_workbook` takes two passes, and fills in the empty cells.
"""

import io
import zipfile
from collections.abc import Iterator
from typing import Any, cast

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
from qc.readings.workbook.shown import shown

_STRICT_NAMESPACES = {
    b"purl.oclc.org/ooxml/spreadsheetml/main": b"schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"purl.oclc.org/ooxml/officeDocument/relationships": (
        b"schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}


def grids(source: Source) -> list[Grid]:
    """Each worksheet."""
    book = _Book(_checked(source))
    return [
        book.grid(Place(source.path, sheet.name), link.target, hidden=sheet.state != "visible")
        for sheet, link in book.reader.parser.find_sheets()
        if link.Type.endswith("/worksheet")
    ]


def _checked(source: Source) -> bytes:
    """The file, once it is known to be a workbook within the bounds; and in Excel's usual dialect."""
    place = Place(source.path)
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > bounds.UNPACKED_BYTES:
            raise refusal(place, "file.unpacks", most=bounds.UNPACKED_BYTES // 2**20)
        parts = {name: archive.read(name) for name in archive.namelist() if name.endswith((".xml", ".rels"))}
    if any(b"<!DOCTYPE" in part or b"<!ENTITY" in part for part in parts.values()):
        raise refusal(place, "file.entities")
    if "xl/workbook.xml" not in parts:
        raise refusal(place, "file.no_workbook")
    if not any(strict in parts["xl/workbook.xml"] for strict in _STRICT_NAMESPACES):
        return source.content

    usual = io.BytesIO()
    with zipfile.ZipFile(usual, "w") as archive:
        for name, part in parts.items():
            for strict, transitional in _STRICT_NAMESPACES.items():
                part = part.replace(strict, transitional)
            archive.writestr(name, part)
    return usual.getvalue()


class _Parser(WorkSheetParser):
    """Gives each cell's stored result, and says whether it is a formula's."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        cell["is_formula"] = element.find(FORMULA_TAG) is not None
        cell["is_text"] = element.get("t") == "str"
        return cell


class _Book:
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
            for element in fromstring(self.reader.archive.read("xl/workbook.xml"))
        )

    def _style(self, style: Any) -> tuple[str, bool]:
        """Its number format, and whether it strikes through."""
        number_format = BUILTIN_FORMATS.get(style.numFmtId, "General")
        if style.numFmtId >= BUILTIN_FORMATS_MAX_SIZE:
            number_format = self.book._number_formats[style.numFmtId - BUILTIN_FORMATS_MAX_SIZE]
        fonts = self.book._fonts
        return number_format, style.fontId < len(fonts) and bool(fonts[style.fontId].strike)

    def grid(self, origin: Place, path: str, hidden: bool) -> Grid:
        asides: list[Aside] = []
        with self.reader.archive.open(path) as xml:
            parser: Any = _Parser(
                xml,
                self.reader.shared_strings,
                data_only=True,
                epoch=self.book.epoch,
                date_formats=self.book._date_formats,
                timedelta_formats=self.book._timedelta_formats,
                rich_text=True,
            )
            grid = Grid.of_cells(origin, self._filled_cells(parser, asides))
        for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
            left, top, right, bottom = range_boundaries(merged.ref)
            if left and top and right and bottom:
                grid.note_merge(Merge(top, bottom, left - 1, right - 1))
        grid.asides = [*asides, *self._comments_and_boxes(path)]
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
        number_format, is_struck = self.styles.get(cell["style_id"], ("General", False))
        if isinstance(value, CellRichText):
            texts = ["", ""]
            for run in value:
                texts[bool(run.font.strike) if isinstance(run, TextBlock) else is_struck] += str(run)
            return texts[0].strip(" /") if texts[1] else texts[0], texts[1]
        if cell["is_formula"] and value is None and cell["is_text"]:
            return "", ""
        if cell["is_formula"] and (value is None or (value == 0 and self.is_uncalculated)):
            return UNCALCULATED, ""
        content = "#ERROR!" if cell["data_type"] == "e" else shown(value, number_format)
        return ("", content) if is_struck else (content, "")

    def _comments_and_boxes(self, sheet_path: str) -> Iterator[Aside]:
        archive, links = self.reader.archive, get_rels_path(sheet_path)  # type: ignore[no-untyped-call]
        if links not in archive.namelist():
            return
        for link in get_dependents(archive, links):
            if link.Type.endswith("/comments"):
                tree: Any = fromstring(archive.read(link.target))
                comments: Any = CommentSheet.from_tree(tree)
                for address, comment in comments.comments:
                    line, column = coordinate_to_tuple(address)
                    yield Aside(line, column - 1, comment.text or "")
            elif link.Type.endswith("/drawing"):
                for box in fromstring(archive.read(link.target)).iterfind(".//{*}txBody"):
                    lines = (
                        "".join(t.text or "" for t in p.iterfind(".//{*}t")) for p in box.iterfind("{*}p")
                    )
                    yield Aside(None, None, "\n".join(lines))
