"""CSV, TSV and their kin, made into a grid. The csv module splits them, or pandas if they are large."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings import bounds, labels, large
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.table import Hints, Source

if TYPE_CHECKING:
    from _csv import Reader

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", "": "one column", " ": "spaces"}

LARGE = 2_000_000
"""From this many characters, pandas saves more time than its import takes."""
_ROWS_TO_TELL_A_CUT = 3
_ONE_COLUMN_MERIT = 0.3
_SPACES_MERIT = 0.31
"""Spaces are a last resort: they beat only a file of one column."""


def grid(text: str, source: Source, hints: Hints, separator: str | None = None) -> Grid:
    """The text as one sheet. A separator that is neither declared nor given is told from the text."""
    origin = Place(source.path)
    if not text or text.isspace():
        raise refusal(origin, "file.empty")
    if text.lstrip().startswith(("<?xml", "<!DOCTYPE", "<html", "%PDF")):
        raise refusal(origin, "file.markup")
    bounds.check_size(origin, text.count("\n"), 1)

    if declared := re.match(r'"?sep=(.)"?[;,\t]*(?=\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
        if separator not in SEPARATORS:
            raise refusal(replace(origin, row=1), "file.separator", separator=separator)
    elif separator is None:
        separator = _separator(text, hints)
    source.format = f"text, {SEPARATORS[separator]}"

    sheet = None
    if len(text) >= LARGE and separator not in ("", " "):
        sheet = large.grid(_as_utf_8(text, source.content), origin, separator, hints)
    sheet = sheet or _split_by_csv(text, origin, separator)
    if not text.endswith("\n"):
        _refuse_cut_off(sheet)
        sheet.may_be_cut = _ends_in_a_short_number(sheet)
    return sheet


def _as_utf_8(text: str, content: bytes) -> bytes:
    """The file's own bytes, where decoding changed nothing."""
    if len(content) == len(text) and content.isascii() and b"\r" not in content:
        return content
    return text.encode(errors="replace")


def _split_by_csv(text: str, origin: Place, separator: str) -> Grid:
    if separator.strip(" "):
        bounds.check_size(origin, 1, 1, text.count(separator))
    lengths: dict[int, int] = {}
    last_lines: dict[int, int] = {}

    def filled_cells() -> Iterator[tuple[int, int, str]]:
        for line, row in _rows(text, separator, origin):
            bounds.check_size(origin, 1, len(row))
            lengths[line] = len(row)
            if breaks := "".join(row).count("\n"):
                last_lines[line] = line + breaks
            yield from ((line, column, cell) for column, cell in enumerate(row) if cell)

    try:
        sheet = Grid.of_cells(origin, filled_cells(), separator)
    except csv.Error:
        place = replace(origin, row=max(lengths, default=0) + 1)
        raise refusal(place, "file.long_cell", most=csv.field_size_limit()) from None
    sheet.lengths = np.array([lengths[line] for line in sheet.lines.tolist()], np.int64)
    sheet.last_lines = last_lines
    return sheet


def _reader(text: str, separator: str, strict: bool = False) -> "Reader":
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), encoding="utf-8", newline="\n")
    return csv.reader(lines, delimiter=separator or "\0", skipinitialspace=True, strict=strict)


def _rows(text: str, separator: str, origin: Place) -> Iterator[tuple[int, list[str]]]:
    """The rows, with the line on which each starts: a quoted cell may run over several."""
    reader, line, last_start = _reader(text, separator), 1, 0
    for row in reader:
        if reader.line_num > line or (row and row[-1].endswith("\n")):
            _refuse_open_quote(row, separator, replace(origin, row=line))
        yield line, row
        last_start, line = line, reader.line_num + 1

    last = text.rstrip("\n").rpartition("\n")[2]
    if last_start == reader.line_num and re.search(rf'(^|{re.escape(separator or "^")})"[^"]*$', last):
        try:
            list(_reader(last, separator, strict=True))
        except csv.Error:
            raise refusal(replace(origin, row=last_start), "file.cut_in_quote") from None


def _refuse_open_quote(row: list[str], separator: str, place: Place) -> None:
    """A stray quote swallows the rows after it into one cell."""
    looks_like_a_row = rf"\n[^\n]*{re.escape(separator)}\s*[+-]?\d" if separator else r"\n\s*[+-]?\d"
    if any(re.search(looks_like_a_row, cell) for cell in row):
        raise refusal(place, "file.open_quote")


def _separator(text: str, hints: Hints) -> str:
    """The one that uncovers most labels in a row; failing that, the one that makes the most even table."""
    sample = "\n".join(line[:20_000] for line in text[:1_000_000].split("\n")[:120])
    return max((s for s in SEPARATORS if s in sample), key=lambda s: _merit(sample, s, hints))


def _merit(sample: str, separator: str, hints: Hints) -> tuple[int, float]:
    try:
        rows = [row for row in _reader(sample, separator) if row]
    except csv.Error:
        return -1, 0
    split = [row for row in rows if len(row) > 1 or not separator]
    if not split:
        return 0, 0
    headings = max(_headings_in(row[:40], hints) for row in split[:40])
    evenness = Counter(map(len, split)).most_common(1)[0][1] / len(rows)
    if separator == " ":
        return _merit_of_spaces(rows, headings, evenness)
    return headings, evenness if separator else _ONE_COLUMN_MERIT


def _merit_of_spaces(rows: list[list[str]], headings: int, evenness: float) -> tuple[int, float]:
    """Any sentence has spaces, so they must make a table that is wholly even."""
    numbers = sum(cell[:1].isdigit() for cell in rows[-1])
    if evenness == 1 and max(headings, numbers) > 1:
        return headings, _SPACES_MERIT
    return -1, 0


def _headings_in(row: list[str], hints: Hints) -> int:
    return sum(labels.is_heading(cell, hints) for cell in row if cell.strip()[:1] not in "0123456789-")


def _refuse_cut_off(sheet: Grid) -> None:
    """A last line without an end, and shorter than the even rows before it."""
    lengths = sheet.lengths[sheet.readings.any(axis=1)][-6:-1]
    if not len(lengths) or not sheet.lengths[-1] < lengths.min() == lengths.max():
        return
    first = next(iter(sheet.row(-1).values()))
    if sheet.readings[-1].any() and labels.row_role(first) is None and ":" not in first:
        raise refusal(sheet.place(-1), "file.cut_off", has=int(sheet.lengths[-1]), needs=int(lengths[0]))


def _ends_in_a_short_number(sheet: Grid) -> bool:
    """Whether the last cell has fewer decimals than the cells above it, which all have the same."""
    if sheet.height <= _ROWS_TO_TELL_A_CUT:
        return False
    column = max(sheet.row(-1))
    rows = np.flatnonzero(sheet.kinds[:, column] == Kind.NUMBER)[-20:]
    if len(rows) <= _ROWS_TO_TELL_A_CUT or rows[-1] != sheet.height - 1:
        return False
    *above, last = (len(re.split("[.,]", f"{sheet.cell(row, column)}.")[1]) for row in rows)
    is_last_of_its_line = bool(sheet.lengths[-1] == sheet.column_numbers[column] + 1)
    return len(set(above)) == 1 and last < above[0] and is_last_of_its_line
