"""PC-DMIS Excel reports: one part a sheet, and a block for each dimension."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

import numpy as np

from qc.readings import facts
from qc.readings.file import File
from qc.readings.grid import Grid
from qc.readings.machines.entries import Item, Reading, distinct_names, gather, number
from qc.readings.sheet.limits import from_deviations, lower_is_magnitude
from qc.readings.sheet.reader import read_book, read_sheet
from qc.readings.table import GO, NO_GO, Hints, Table
from qc.units import quantity, unit_named

FORMAT = "PC-DMIS"

_CAPITALS = ("NOMINAL", "MEAS", "+TOL", "-TOL", "BONUS", "DEV", "OUTTOL")
_AXIS = re.compile(r"[XYZDRMATLVH]|D[FD1-3]|TP|P[RAD]|R[NST]|LF|WF")


@dataclass(frozen=True)
class _Line:
    row: int
    column: int
    key: tuple[str, ...]
    axis: str
    unit: str | None
    numbers: dict[str, float | None]


def recognises(file: File) -> bool:
    return any(map(_is_report, file.sheets))


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    tables = []
    for file in files:
        sheets = sum(not grid.hidden for grid in file.sheets)
        tables.append(read_book(file, hints, partial(_read, sheets=sheets)))
    return tables


def _is_report(grid: Grid) -> bool:
    """The capitals stay English in every language. A table with its own part column is a plain one."""
    if not {"NOMINAL", "MEAS", "+TOL"} <= {c.strip() for c in grid.contents[:5000] if isinstance(c, str)}:
        return False
    rows = _header_rows(grid)
    above = (text for row in range(rows[0]) for text in grid.row(row).values())
    return any("PC-DMIS" in text.upper() for text in above) or (
        len(rows) > 1 and "BONUS" in grid.row(rows[0]).values()
    )


def _read(grid: Grid, hints: Hints, table: Table, sheets: int) -> bool:
    if not _is_report(grid):
        return read_sheet(grid, hints, table)
    table.sources[-1].format = FORMAT
    headers = _header_rows(grid)
    titles = [fact for row in range(headers[0]) for fact in facts.in_row(grid, row)]
    said = {fact.key: fact.text for fact in titles}
    table.facts += [fact for fact in titles if fact.key not in ("serial", "unit", "lot")]
    unnamed = PurePath(grid.origin.file).stem + (f" {grid.origin.sheet}" if sheets > 1 else "")
    part = table.part(said.get("serial", unnamed), said.get("lot", ""))
    lines, unit = [], None
    for header, end in zip(headers, [*headers[1:], len(grid.codes)], strict=True):
        units = [unit_named(text) for text in grid.row(header - 1).values()] if header else []
        unit = next(filter(None, reversed(units)), unit)
        lines += _block(grid, header, end, unit)
    magnitude = _lower_is_magnitude(lines)
    names = distinct_names({line.key: _names(line) for line in lines})
    entries = []
    for line in lines:
        nominal, value, upper, lower, bonus, _, out = (line.numbers.get(capital) for capital in _CAPITALS)
        stated = from_deviations(nominal, upper, lower, magnitude)
        is_length = line.unit is None or quantity(line.unit) == "length"
        item = Item(
            names[line.key],
            stated,
            "deg" if line.axis in ("A", "PA") and is_length else line.unit,
            also=_names(line),
            basic=not stated.limited
            and any(other.axis == "TP" and other.key[0] == line.key[0] for other in lines),
            position=line.axis == "TP",
        )
        claim = 0 if out is None or value is None else NO_GO if out else GO
        own_bonus = (
            (bonus or 0.0) if not nominal else 0.0
        )  # on a size's row, it is what the size gives the position
        entries.append(
            (
                item,
                Reading(
                    part, math.nan if value is None else value, int(grid.lines[line.row]), claim, own_bonus
                ),
            )
        )
    table.series += gather(grid.origin, entries, lines[0].column if lines else None)
    return True


def _header_rows(grid: Grid) -> list[int]:
    codes = [code for code, c in enumerate(grid.contents) if isinstance(c, str) and c.strip() == "MEAS"]
    return [int(row) for row in np.flatnonzero(np.isin(grid.codes, codes).any(axis=1))]


def _block(grid: Grid, header: int, end: int, unit: str | None) -> list[_Line]:
    columns = {text: column for column, text in grid.row(header).items() if text in _CAPITALS}
    lines = []
    for row in range(header + 1, end):
        cells = grid.row(row)
        if not any(column in cells for column in columns.values()):
            continue
        if not grid.readings[row].any() and columns["MEAS"] not in cells:
            continue  # the title of the next block
        key = tuple(text for column, text in cells.items() if column < min(columns.values()))
        axis = next((text for text in reversed(key) if _AXIS.fullmatch(text)), "")
        numbers = {
            capital: None
            if cells.get(column) in ("MMC", "LMC", "RFS")
            else number(cells.get(column, ""), grid.place(row, column))
            for capital, column in columns.items()
        }
        if axis == "TP" and numbers["MEAS"] is None:
            numbers["MEAS"] = numbers.get("DEV")
        lines.append(_Line(row, columns["MEAS"], key or (f"row {row + 1}",), axis, unit, numbers))
    return lines


def _names(line: _Line) -> tuple[str, ...]:
    """From the shortest, CIR_1.X, to the whole key."""
    words = [text for text in line.key if text != line.axis] or [line.axis]
    bracketed = [match[1] for text in words[1:] if (match := re.search(r"\(([^()]+)\)$", text))]
    feature = (bracketed or [text for text in words[1:] if not text.isdecimal()][-1:] or words)[0]
    choices = ((feature, line.axis), (words[0], feature, line.axis), line.key)
    return tuple(".".join(dict.fromkeys(filter(None, pieces))) for pieces in choices)


def _lower_is_magnitude(lines: list[_Line]) -> bool:
    """By which reading of -TOL gives the file's own OUTTOL; failing that, by the signs."""
    votes = 0
    for line in lines:
        nominal, value, upper, lower, _, _, out = (line.numbers.get(capital) for capital in _CAPITALS)
        if nominal is not None and value is not None and upper is not None and lower and out is not None:
            excess = [max(value - nominal - upper, nominal + sign * lower - value, 0) for sign in (-1, 1)]
            misses = [abs(amount - abs(out)) for amount in excess]
            if abs(misses[0] - misses[1]) > abs(lower) / 10:
                votes += 1 if misses[0] < misses[1] else -1
    pairs = [(line.numbers.get("+TOL") or 0.0, line.numbers.get("-TOL") or 0.0) for line in lines]
    return votes > 0 if votes else lower_is_magnitude(pairs, by_heading=True)
