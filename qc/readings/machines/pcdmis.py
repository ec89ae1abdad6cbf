"""PC-DMIS Excel reports: one part a sheet, and a block for each dimension."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

import numpy as np

from qc.core.units import quantity, unit_named
from qc.readings import facts
from qc.readings.file import File
from qc.readings.grid import Grid
from qc.readings.ledger import Role
from qc.readings.machines.entries import Item, Reading, distinct_names, gather, number
from qc.readings.sheet import reader
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.limits import from_deviations, lower_is_magnitude
from qc.readings.sheet.margins import Span
from qc.readings.table import GO, NO_GO, Hints, Stated, Table

FORMAT = "PC-DMIS"

_LIMITS = ("NOMINAL", "+TOL", "-TOL", "BONUS")
_CAPITALS = (*_LIMITS, "MEAS", "DEV", "OUTTOL", "MAX", "MIN")
_AXIS = re.compile(r"[XYZDRMATLVH]|D[FD1-3]|TP|P[RAD]|R[NST]|LF|WF")
_PROFILE = re.compile(r"prof|perfil|biên dạng|轮廓|輪郭|윤곽", re.IGNORECASE)
_ROUNDING = 0.0021
"""A report prints three decimals or more, so a difference of two figures is out by less than this."""


@dataclass(frozen=True)
class _Line:
    row: int
    columns: dict[str, int]
    key: tuple[str, ...]
    axis: str
    unit: str | None
    numbers: dict[str, float]

    @property
    def is_profile(self) -> bool:
        """Its MEAS is a width, so it is judged by MAX and MIN."""
        if not {"MAX", "MIN"} <= self.numbers.keys() or self.numbers.get("NOMINAL"):
            return False
        return any(map(_PROFILE.search, self.key)) or (self.axis == "M" and bool(self.numbers.get("-TOL")))

    @property
    def is_mirrored(self) -> bool:
        """With positive reporting, a negative nominal's tolerances are of its magnitude. DEV shows it."""
        nominal, value, deviation = (self.numbers.get(name, 0.0) for name in ("NOMINAL", "MEAS", "DEV"))
        return nominal < 0 and deviation * (value - nominal) < 0


def recognises(file: File) -> bool:
    """Whether a sheet is such a report."""
    return any(map(_is_report, file.sheets))


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """A table for each file."""
    tables = []
    for file in files:
        is_alone = sum(not grid.hidden for grid in file.sheets) == 1
        tables.append(reader.read_file(file, hints, partial(_read_report, is_alone=is_alone)))
    return tables


def _is_report(grid: Grid) -> bool:
    """The capitals stay English in every language. A table with its own part column is a plain one."""
    if not {"NOMINAL", "MEAS", "+TOL"} <= {c.strip() for c in grid.pool.written[:5000] if isinstance(c, str)}:
        return False
    rows = _header_rows(grid)
    above = (text for row in range(rows[0]) for text in grid.row(row).values())
    if any("PC-DMIS" in text.upper() for text in above):
        return True
    return len(rows) > 1 and "BONUS" in grid.row(rows[0]).values()


def _read_report(sheet: Sheet, is_alone: bool) -> list[Span]:
    grid, table = sheet.grid, sheet.table
    if not _is_report(grid):
        return reader.read_tables(sheet)
    table.sources[-1].format = FORMAT
    headers = _header_rows(grid)
    part = _read_titles(sheet, headers[0], is_alone)
    lines = list(_lines(sheet, headers))
    magnitude = _lower_is_magnitude(lines)
    names = distinct_names({line.key: _names(line) for line in lines})
    positions = {line.key[0] for line in lines if line.axis == "TP"}

    entries = []
    for line in lines:
        stated = _stated(line, magnitude)
        is_angle = line.axis in ("A", "PA") and (line.unit is None or quantity(line.unit) == "length")
        item = Item(
            names[line.key],
            stated,
            "deg" if is_angle else line.unit,
            also=_names(line),
            basic=not stated.limited and line.key[0] in positions,
            position=line.axis == "TP",
        )
        entries += [(item, reading) for reading in _readings(line, part, int(grid.lines[line.row]))]
        _account_for(sheet, line, part, item.name)
    column = int(grid.column_numbers[lines[0].columns["MEAS"]]) if lines else None
    table.series += gather(grid.origin, entries, column)
    return [Span(int(grid.lines[headers[0]]), int(grid.lines[-1]), [])]


def _read_titles(sheet: Sheet, first_header: int, is_alone: bool) -> int:
    """Keep the facts on top, and give the part that they name."""
    grid = sheet.grid
    titles = [fact for row in range(first_header) for fact in facts.in_row(grid, row)]
    said = {fact.key: fact.text for fact in titles}
    sheet.table.facts += [fact for fact in titles if fact.key not in ("serial", "unit", "lot")]
    unnamed = PurePath(grid.origin.file).stem + ("" if is_alone else f" {grid.origin.sheet}")
    return sheet.table.part(said.get("serial", unnamed), said.get("lot", ""))


def _header_rows(grid: Grid) -> list[int]:
    codes = [code for code, c in enumerate(grid.pool.written) if isinstance(c, str) and c.strip() == "MEAS"]
    return [int(row) for row in np.flatnonzero(np.isin(grid.codes, codes).any(axis=1))]


def _lines(sheet: Sheet, headers: list[int]) -> Iterator[_Line]:
    """A block's unit stands in the row above its header, and holds until another is named."""
    grid, unit = sheet.grid, None
    for header, end in zip(headers, [*headers[1:], grid.height], strict=True):
        above = grid.row(header - 1) if header and grid.follows(header) else {}
        if own_unit := next(filter(None, map(unit_named, reversed(above.values()))), None):
            unit = own_unit
            if not grid.readings[header - 1].any():
                sheet.enter(Role.HEADING, header - 1, np.array(list(above)))
        sheet.enter(Role.HEADING, header, np.array(list(grid.row(header))), settled=True)
        yield from _block(grid, header, end, unit)


def _block(grid: Grid, header: int, end: int, unit: str | None) -> Iterator[_Line]:
    columns = {text: column for column, text in grid.row(header).items() if text in _CAPITALS}
    for row in range(header + 1, end):
        cells = grid.row(row)
        if not any(column in cells for column in columns.values()):
            continue
        if not grid.readings[row].any() and columns["MEAS"] not in cells:
            continue  # the title of the next block
        key = tuple(text for column, text in cells.items() if column < min(columns.values()))
        axis = next((text for text in reversed(key) if _AXIS.fullmatch(text)), "")
        numbers = {}
        for capital, column in columns.items():
            if cells.get(column, "RFS") not in ("MMC", "LMC", "RFS"):
                numbers[capital] = number(cells[column], grid.place(row, column)) or 0.0
        if axis == "TP" and "MEAS" not in numbers and "DEV" in numbers:
            numbers["MEAS"] = numbers["DEV"]
        yield _Line(row, columns, key or (f"row {grid.lines[row]}",), axis, unit, numbers)


def _stated(line: _Line, magnitude: bool) -> Stated:
    nominal, upper, lower = (line.numbers.get(name) for name in ("NOMINAL", "+TOL", "-TOL"))
    if line.is_profile and upper and not lower:  # a lone +TOL is the whole zone
        return Stated(0.0, -upper / 2, upper / 2)
    if not line.is_mirrored or nominal is None:
        return from_deviations(nominal, upper, lower, magnitude)
    size = from_deviations(-nominal, upper, lower, magnitude)
    low, high = (None if limit is None else -limit for limit in (size.upper, size.lower))
    return Stated(nominal, low, high)


def _readings(line: _Line, part: int, row: int) -> Iterator[Reading]:
    claim = 0
    if "OUTTOL" in line.numbers and "MEAS" in line.numbers:
        claim = NO_GO if line.numbers["OUTTOL"] else GO
    # On a size's row, BONUS is what the size gives the position.
    bonus = 0.0 if line.numbers.get("NOMINAL") else line.numbers.get("BONUS", 0.0)
    for capital in ("MAX", "MIN") if line.is_profile else ("MEAS",):
        yield Reading(part, line.numbers.get(capital, math.nan), row, claim, bonus)


def _account_for(sheet: Sheet, line: _Line, part: int, name: str) -> None:
    sheet.enter(Role.HEADING, line.row, np.arange(min(line.columns.values())))
    for capital, column in line.columns.items():
        sheet.enter(_role(line, capital), line.row, column, part, heading=capital, names=(name,))


def _role(line: _Line, capital: str) -> Role:
    if capital in _LIMITS:
        return Role.LIMIT
    if capital == "OUTTOL":
        return Role.VERDICT
    if capital in (("MAX", "MIN") if line.is_profile else ("MEAS",)):
        return Role.READING
    nominal, value, deviation, most, least = (
        line.numbers.get(name, 0.0) for name in ("NOMINAL", "MEAS", "DEV", "MAX", "MIN")
    )
    if capital == "DEV":
        is_derived = abs(abs(deviation) - abs(value - nominal)) < _ROUNDING
    else:  # of a form or a profile, MEAS is the width that MAX and MIN take up
        widths = (most - least, max(most, 0) - min(least, 0), 2 * max(abs(most), abs(least)))
        is_derived = any(abs(value - width) < _ROUNDING for width in widths)
    return Role.DERIVED if is_derived else Role.UNREAD


def _names(line: _Line) -> tuple[str, ...]:
    """From the shortest, CIR_1.X, to the whole key."""
    words = [text for text in line.key if text != line.axis] or [line.axis]
    bracketed = [match[1] for text in words[1:] if (match := re.search(r"\(([^()]+)\)$", text))]
    feature = (bracketed or [text for text in words[1:] if not text.isdecimal()][-1:] or words)[0]
    choices = ((feature, line.axis), (words[0], feature, line.axis), line.key)
    return tuple(".".join(dict.fromkeys(filter(None, pieces))) for pieces in choices)


def _lower_is_magnitude(lines: list[_Line]) -> bool:
    """By which reading of -TOL gives the file's own OUTTOL; failing that, by the signs."""
    votes = sum(_vote(line) for line in lines if not line.is_profile and not line.is_mirrored)
    pairs = [(line.numbers.get("+TOL", 0.0), line.numbers.get("-TOL", 0.0)) for line in lines]
    return votes > 0 if votes else lower_is_magnitude(pairs, by_heading=True)


def _vote(line: _Line) -> int:
    """1 if OUTTOL shows -TOL to be a magnitude, -1 if it shows it to be signed, and 0 if it does not tell."""
    needed = ("NOMINAL", "MEAS", "+TOL", "-TOL", "OUTTOL")
    if not set(needed) <= line.numbers.keys():
        return 0
    nominal, value, upper, lower, out = (line.numbers[name] for name in needed)
    excess = [max(value - nominal - upper, nominal + sign * lower - value, 0) for sign in (-1, 1)]
    as_magnitude, as_signed = (abs(amount - abs(out)) for amount in excess)
    if abs(as_magnitude - as_signed) <= abs(lower) / 10:
        return 0
    return 1 if as_magnitude < as_signed else -1
