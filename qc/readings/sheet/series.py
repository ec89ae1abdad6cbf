"""From the cells of one characteristic to its series."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from qc.arrays import Codes, Ints, groups
from qc.errors import InputError
from qc.readings import labels
from qc.readings.cells import BLANK, MANGLED, TEXT
from qc.readings.grid import Grid
from qc.readings.sheet.limits import At, LimitReader
from qc.readings.table import GO, NO_GO, Hints, Known, Series, Stated, Table
from qc.text import quoted
from qc.units import factor, split_unit, unit_named


@dataclass
class Cells:
    """Where the readings of one characteristic stand, and what the sheet says beside them."""

    name: str
    rows: Ints
    columns: Ints
    parts: Ints
    heading: str = ""
    """The heading of their column, if that is not their name."""
    unit: str = ""
    limits: Mapping[str, At] = field(default_factory=dict)
    plane: str = ""
    also: tuple[str, ...] = ()
    result_column: int | None = None
    bonus_column: int | None = None
    length_unit: str = ""
    """The unit of their whole row, which holds if they are lengths."""
    by_part: bool = False
    """Their columns are parts."""

    @property
    def label(self) -> str:
        """What their column is called."""
        return "" if self.by_part else self.heading or self.name


def collect(grid: Grid, found: list[Cells], hints: Hints, table: Table, length_unit: str | None) -> None:
    reader = LimitReader(grid, table, (cells.limits for cells in found))
    for cells in found:
        if hints.ignores(cells.name):
            table.ignored.append(cells.name)
        elif cells.limits or not _is_remark(grid, cells, hints):
            own = unit_named(cells.length_unit) or cells.length_unit or length_unit
            table.series += _series(grid, cells, hints, table, reader, own)


def _is_remark(grid: Grid, cells: Cells, hints: Hints) -> bool:
    """A long table may have rows for the operator or the date."""
    role = labels.column_role(cells.name, hints)
    if role not in (*labels.FACTS, "note"):
        return False
    fails = role == "note" and (grid.kinds[cells.rows, cells.columns] == NO_GO).any()
    return bool(hints.role(cells.name)) or not (fails or grid.has_decimals(cells.rows, cells.columns))


def unit_in(label: str) -> str | None:
    """The unit of a heading, even where a repeat's number follows it."""
    bracketed = (unit_named(text) for text in re.findall(r"[(\[]([^()\[\]]+)[)\]]", label))
    return split_unit(label)[1] or next(filter(None, bracketed), None)


def claims(grid: Grid, rows: Ints, column: int) -> Codes:
    kinds = grid.kinds[rows, column]
    return np.where((kinds == GO) | (kinds == NO_GO), kinds, 0).astype(np.int8)


def _series(
    grid: Grid, cells: Cells, hints: Hints, table: Table, reader: LimitReader, length_unit: str | None
) -> list[Series]:
    known = next(filter(None, map(hints.known, (cells.name, *cells.also))), None)
    codes = grid.codes[cells.rows, cells.columns]
    kinds = grid.kind[codes]
    written = cells.unit.strip("()[] ")
    unit = (unit_named(written) or written) if written.strip("-") else None
    unit = unit or (None if known and known.verbatim else unit_in(cells.name)) or unit_in(cells.heading)
    cell_units = (
        {code: grid.units[code] for code in np.unique(codes).tolist() if code in grid.units}
        if grid.units
        else {}
    )
    shown = unit or next(iter(cell_units.values()), None)
    scale = _scale(known, shown or length_unit or hints.units)
    stated = reader.read(cells.name, cells.limits, shown, scale)
    verdicts = None if cells.result_column is None else claims(grid, cells.rows, cells.result_column)
    try:
        _refuse_text(grid, cells, kinds, known)
        scale = scale or stated.nominal or stated.upper or stated.lower
        values = grid.numbers(cells.rows, cells.columns, scale, cells.label)
    except InputError as error:
        if known or stated.limited:
            raise
        table.unreadable.setdefault(cells.name, error)
        values = np.where(kinds == MANGLED, 0.0, grid.value[codes])  # only shows that there is a reading
    if not (known or stated.limited or grid.readings[cells.rows, cells.columns].any()) and (
        verdicts is None or not verdicts.any()
    ):
        if (kinds != BLANK).any():
            table.sources[-1].passed_over.append(f"{quoted(cells.name)} (text)")
        return []
    words = np.where(np.abs(kinds) <= 2, kinds, 0).astype(np.int8)
    whole = Series(
        cells.name,
        grid.origin,
        cells.parts,
        values,
        grid.lines[cells.rows],
        cells.columns,
        words if words.any() else None,
        verdicts,
        unit,
        length_unit,
        _unless_statistics(stated, values, cells),
        cells.also,
        cells.plane,
        position=bool(re.search(r"(?i)position|(?<![a-z])tp\b", cells.name)),
        bonus=None
        if cells.bonus_column is None
        else np.nan_to_num(grid.value[grid.codes[cells.rows, cells.bonus_column]]),
    )
    return (
        _by_unit(whole, [cell_units.get(code) for code in codes.tolist()], shown) if cell_units else [whole]
    )


def _scale(known: Known | None, unit: str) -> float | None:
    return known.scale * (factor(known.unit, unit) or 1.0) if known and known.scale else None


def _refuse_text(grid: Grid, cells: Cells, kinds: Codes, known: Known | None) -> None:
    numeric = known is None or known.numeric
    wrong = np.flatnonzero((kinds == TEXT) | (kinds == MANGLED) | ((np.abs(kinds) == 2) & numeric))
    if len(wrong):
        row, column = int(cells.rows[wrong[0]]), int(cells.columns[wrong[0]])
        text = grid.cell(row, column)
        problem = "is not a number" if numeric else "is none of go/no-go, pass/fail, OK/NG, đạt/không đạt"
        cure = "correct it, or leave the cell empty if it was not measured"
        if text == "#UNCALCULATED!":
            problem, cure = "stands for a formula without a result", "open the workbook in Excel and save it"
        of = f" (in {quoted(cells.name)})" if cells.heading or cells.by_part else ""
        raise InputError(f"{grid.place(row, column, cells.label)}: {quoted(text)} {problem}{of}; {cure}")


def _unless_statistics(stated: Stated, values: np.ndarray, cells: Cells) -> Stated:
    """A Min and a Max that are just the smallest and the largest reading are no limits."""
    taken = values[~np.isnan(values)]
    if (
        "maximum" in cells.limits
        and len(taken)
        and (stated.lower, stated.upper) == (taken.min(), taken.max())
    ):
        return Stated(stated.nominal)
    return stated


def _by_unit(series: Series, units: list[str | None], limits_unit: str | None) -> list[Series]:
    """A unit in a cell holds for that cell. The limits follow it."""
    names = list(dict.fromkeys(units))
    pieces = []
    for group in groups(np.array([names.index(unit) for unit in units])):
        unit = units[group[0]] or series.unit
        times = (factor(limits_unit, unit) or 1.0) if limits_unit and unit else 1.0
        limits = (None if limit is None else limit * times for limit in vars(series.stated).values())
        pieces.append(replace(series.only(group), unit=unit, stated=Stated(*limits)))
    return pieces
