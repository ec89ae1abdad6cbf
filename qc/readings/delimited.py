"""CSV, TSV and their kin, made into a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from qc.errors import InputError, refusal
from qc.place import Place
from qc.readings import bounds, labels, splitting
from qc.readings.grid import Grid
from qc.readings.table import Hints, Source

if TYPE_CHECKING:
    from _csv import Reader

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", "": "one column", " ": "spaces"}


def grid(text: str, source: Source, hints: Hints) -> Grid:
    file = source.path
    if not text or text.isspace():
        raise refusal(Place(file), "file.empty")
    if text.lstrip().startswith(("<?xml", "<!DOCTYPE", "<html", "%PDF")):
        raise refusal(Place(file), "file.markup")
    bounds.check_size(file, text.count("\n"), 1)
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(?=\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
        if separator not in SEPARATORS:
            raise InputError(f"{file}, line 1: sep={separator} is not known; use commas, semicolons or tabs")
    else:
        separator = _separator(text, hints)
    bounds.check_size(file, 1, 1, text.count(separator or "\n") if separator != " " else 0)
    sheet = _simple_grid(text, file, separator) or _quoted_grid(text, file, separator)
    source.format = f"text, {SEPARATORS[separator]}"
    if not text.endswith("\n"):
        _refuse_cut_off(sheet)
    return sheet


def _simple_grid(text: str, file: str, separator: str) -> Grid | None:
    """Where no quote hides a separator or a line's end, the text can be split at every one."""
    if separator == " ":
        return None
    contents, codes, lengths = splitting.split(text, separator)
    if '"' in text:
        if not all(
            '"' not in cell or (cell[0] == cell[-1] == '"' and cell.count('"') == 2) for cell in contents
        ):
            return None
        distinct: dict[str, int] = {}
        codes = np.array([distinct.setdefault(cell.strip('"'), len(distinct)) for cell in contents])[codes]
        contents = list(distinct)
    return Grid(Place(file), contents, codes, lengths, separator)


def _quoted_grid(text: str, file: str, separator: str) -> Grid:
    starts: list[int] = []
    try:
        sheet = Grid.of_rows(Place(file), _numbered(text, separator, file, starts), separator)
    except csv.Error:
        raise InputError(
            f"{file}, line {starts[-1] + 1 if starts else 1}: a cell is longer than"
            f" {csv.field_size_limit():,} characters; is a quote left open?"
        ) from None
    sheet.lines = np.array(starts)
    return sheet


def _reader(text: str, separator: str, strict: bool = False) -> "Reader":
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), encoding="utf-8", newline="\n")
    return csv.reader(lines, delimiter=separator or "\0", skipinitialspace=True, strict=strict)


def _numbered(text: str, separator: str, file: str, starts: list[int]) -> Iterator[list[str]]:
    """The rows, with the line on which each starts: a quoted cell may run over several."""
    reader, line = _reader(text, separator), 1
    for row in reader:
        if reader.line_num > line or (row and row[-1].endswith("\n")):
            _refuse_open_quote(row, separator, f"{file}, line {line}")
        starts.append(line)
        line = reader.line_num + 1
        yield row
    last = text.rstrip("\n").rpartition("\n")[2]
    if (
        starts
        and starts[-1] == reader.line_num
        and re.search(rf'(^|{re.escape(separator or "^")})"[^"]*$', last)
    ):
        try:
            list(_reader(last, separator, strict=True))
        except csv.Error:
            raise InputError(
                f"{file}, line {starts[-1]}: the file is cut off inside a quote; export it again"
            ) from None


def _refuse_open_quote(row: list[str], separator: str, place: str) -> None:
    """A stray quote swallows the rows after it into one cell."""
    looks_like_a_row = rf"\n[^\n]*{re.escape(separator)}\s*[+-]?\d" if separator else r"\n\s*[+-]?\d"
    for cell in row:
        if re.search(looks_like_a_row, cell):
            raise InputError(
                f'{place}: a quote (") opens a cell and swallows the lines after it; close or remove it'
            )


def _separator(text: str, hints: Hints) -> str:
    """The one that uncovers most labels in a row; failing that, the one that makes the most even table."""
    sample = "\n".join(line[:20_000] for line in text[:1_000_000].split("\n")[:120])

    def merit(separator: str) -> tuple[int, float]:
        try:
            rows = [row for row in _reader(sample, separator) if row]
        except csv.Error:
            return -1, 0
        split = [row for row in rows if len(row) > 1 or not separator]
        wordy = [[cell for cell in row[:40] if cell.strip()[:1] not in "0123456789-"] for row in split[:40]]
        known = max((sum(labels.is_heading(cell, hints) for cell in row) for row in wordy), default=0)
        widths = Counter(map(len, split)).most_common(1)
        evenness = widths[0][1] / len(rows) if widths else 0.0
        if separator == " ":
            numbers = sum(cell[:1].isdigit() for cell in rows[-1]) if rows else 0
            return (known, 0.31) if evenness == 1 and (known > 1 or numbers > 1) else (-1, 0)
        return known, evenness if separator else 0.3

    return max((s for s in SEPARATORS if s in sample), key=merit)


def _refuse_cut_off(sheet: Grid) -> None:
    lengths = sheet.lengths[sheet.has_readings][-6:-1]
    unfinished = len(lengths) and sheet.lengths[-1] < lengths.min() == lengths.max()
    if unfinished and sheet.filled[-1].any():
        first = next(iter(sheet.row(-1).values()))
        if sheet.readings[-1].any() and labels.row_role(first) is None and ":" not in first:
            raise InputError(
                f"{sheet.place(-1)}: the last line has {sheet.lengths[-1]} of {lengths[0]} cells and no end, "
                "so the file is cut off; export or copy it again"
            )
