"""Excel workbooks, made into a grid a sheet."""

import datetime
import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from qc.errors import InputError
from qc.place import Place
from qc.readings import bounds
from qc.readings.grid import Content, Grid
from qc.readings.table import Source

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_UNCALCULATED = re.compile(
    rb'<c (?![^>]*\bt="str")[^>]*?\br="([A-Z]+)(\d+)"[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)

Marks = dict[tuple[int, int], str]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def grids(source: Source) -> Iterator[Grid]:
    """Each sheet, and whether it is visible."""
    import python_calamine as calamine

    zipped = source.content.startswith(_ZIP)
    source.format = "xlsx" if zipped else "xls"
    marks = _scan(source) if zipped else {}
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(source.content))
        sheets = [
            (m, book.get_sheet_by_name(m.name))
            for m in book.sheets_metadata
            if m.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        tables = [
            (m, s.to_python(skip_empty_area=False), s.merged_cell_ranges or []) for m, s in sheets if s.height
        ]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # the library is Rust, and its panics are no Exception
        raise _unreadable(source, error) from None
    for meta, cells, merged in tables:
        rows = [[cell if type(cell) in (str, float) else _content(cell) for cell in row] for row in cells]
        for (row, column), mark in marks.get(meta.name, {}).items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = mark
        grid = Grid.of_rows(Place(source.path, meta.name), rows)  # type: ignore[arg-type]
        for (top, left), (bottom, _) in merged:
            if top < len(rows) and left < grid.codes.shape[1]:
                grid.merged.append((top, min(bottom, len(rows) - 1), left))
        grid.hidden = meta.visible != calamine.SheetVisibleEnum.Visible
        yield grid


def _content(cell: object) -> Content:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ", "seconds")
    return float(cell) if isinstance(cell, int) else str(cell)


def _scan(source: Source) -> dict[str, Marks]:
    """Check the bounds before the library unpacks anything, and find the cells that it would call empty."""
    try:
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > bounds.UNPACKED_BYTES:
                raise InputError(
                    f"{source.path}: unpacks to more than the limit of {bounds.UNPACKED_BYTES // 2**20} MiB; "
                    "split it, or save the readings as CSV"
                )
            parts = {
                name: archive.read(name) for name in archive.namelist() if name.endswith((".xml", ".rels"))
            }
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError) as error:
        raise _unreadable(source, error) from None
    if any(b"<!DOCTYPE" in part or b"<!ENTITY" in part for part in parts.values()):
        raise InputError(
            f"{source.path}: declares XML entities, which are never expanded; save it again in Excel"
        )
    if "xl/workbook.xml" not in parts:
        raise InputError(
            f"{source.path}: is a zip archive but no xlsx workbook; unpack it, or save it as xlsx"
        )
    targets = {
        tag.get("Id"): tag.get("Target", "")
        for tag in _tags(parts.get("xl/_rels/workbook.xml.rels", b""), "Relationship")
    }
    marks = {}
    for sheet in _tags(parts["xl/workbook.xml"], "sheet"):
        target = targets.get(sheet.get("id"), "")
        xml = parts.get(target[1:] if target.startswith("/") else f"xl/{target}", b"")
        found = _FILLED_CELL.findall(xml)
        rows = max((int(row[:12]) for _, row in found), default=0)
        bounds.check_size(
            source.path, rows, max(map(_column, {letters for letters, _ in found}), default=0) + 1
        )
        marks[sheet.get("name", "")] = {
            (int(row) - 1, _column(letters)): mark
            for pattern, sign, mark in (
                (_ERROR_CELL, b't="e"', "#ERROR!"),
                (_UNCALCULATED, b"<f", "#UNCALCULATED!"),
            )
            for letters, row in (pattern.findall(xml) if sign in xml else ())
        }
    return marks


def _tags(xml: bytes, name: str) -> list[dict[str | None, str]]:
    """The attributes of each tag of a name, without their prefixes."""
    tags = re.findall(rf'<(?:\w+:)?{name} ((?:[^>"]|"[^"]*")*)>', xml.decode(errors="replace"))
    return [{key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', tag)} for tag in tags]


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters[:8]))) - 1


def _unreadable(source: Source, error: BaseException) -> InputError:
    return InputError(
        f"{source.path}: the workbook is cut off, damaged or locked with a password ({str(error)[:80]}); "
        "open it in Excel and save it again"
    )
