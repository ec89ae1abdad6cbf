"""CheckMate capability reports: a column a part, and characteristics under the row of their feature."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qc.readings import labels
from qc.readings.file import File
from qc.readings.grid import Grid
from qc.readings.ledger import NO_PART, Role
from qc.readings.sheet import reader, sides
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.lines import Line, Side
from qc.readings.sheet.margins import Span
from qc.readings.sheet.series import collect
from qc.readings.table import Hints, Series, Table

FORMAT = "CheckMate"

_LIMITS = ("upper_tolerance", "nominal", "lower_tolerance")
_FIRST_TITLES = ["Features", "Specification"]
_SEARCHED_CELLS, _SEARCHED_ROWS = 200, 40
"""The header stands within so many distinct cells, and so many rows."""
_SIZES = ("DIAMETER", "WIDTH")


def recognises(file: File) -> bool:
    """Whether a sheet has CheckMate's header."""
    return any(_header_row(grid) is not None for grid in file.sheets)


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """A table for each file."""
    return [reader.read_file(file, hints, _read_report) for file in files]


def _read_report(sheet: Sheet) -> list[Span]:
    grid, table = sheet.grid, sheet.table
    header = _header_row(grid)
    if header is None:
        return reader.read_tables(sheet)
    table.sources[-1].format = FORMAT
    cells, first_series = grid.row(header), len(table.series)
    sheet.enter(Role.HEADING, header, np.array(list(cells)), settled=True)
    for lines in _features(sheet, header):
        before = len(table.series)
        collect(sheet, lines, None, (header, 0))
        table.series[before:] = _with_sizes(table.series[before:])
        statistics = [side for line in lines for side in _statistics(line, cells)]
        for side in statistics:
            if side.role == "capability":  # no size, and worked out with a bonus that the table does not give
                sheet.enter(Role.UNREAD, side.rows, side.columns, settled=True)
        sides.account_for(sheet, statistics, table.series[before:])
    return [Span(int(grid.lines[header]), int(grid.lines[-1]), table.series[first_series:])]


def _features(sheet: Sheet, header: int) -> list[list[Line]]:
    """The lines under each feature's row."""
    grid = sheet.grid
    cells = grid.row(header)
    first, limits = min(cells), _limit_columns(cells)
    columns = np.array([column for column in cells if first + 1 < column < min(limits.values())], np.int64)
    parts = np.array([sheet.table.part(cells[column]) for column in columns.tolist()], np.int64)
    feature = ""
    features: list[list[Line]] = [[]]
    for row in range(header + 1, grid.height):
        name = grid.cell(row, first) or f"row {grid.lines[row]}"
        sheet.enter(Role.HEADING, row, first)
        if not grid.filled[row, first + 1 :].any():
            feature = name
            features.append([])
            continue
        sheet.enter(Role.LIMIT, row, first + 1)
        line = Line(
            name=_full_name(feature, name),
            rows=np.full(len(columns), row),
            columns=columns,
            parts=parts,
            limits={role: (row, column) for role, column in limits.items()},
            also=(name,),
            by_part=True,
        )
        features[-1].append(line)
    return features


def _limit_columns(header: dict[int, str]) -> dict[str, int]:
    """The first column of each limit."""
    first_of_role: dict[str | None, int] = {}
    for column, text in header.items():
        first_of_role.setdefault(labels.built_in(text), column)
    return {role: first_of_role[role] for role in _LIMITS}


def _full_name(feature: str, characteristic: str) -> str:
    if feature in ("", characteristic):
        return characteristic
    return f"{feature}.{characteristic}"


def _statistics(line: Line, header: dict[int, str]) -> list[Side]:
    """The columns after the parts."""
    if not len(line.columns):
        return []
    return [
        Side(
            label=label,
            role=labels.built_in(label),
            rows=line.rows[:1],
            columns=np.array([column]),
            parts=np.array([NO_PART]),
            name=line.name,
            sources=line.columns.tolist(),
        )
        for column, label in header.items()
        if column > line.columns[-1]
    ]


def _header_row(grid: Grid) -> int | None:
    if "Specification" not in grid.pool.written[:_SEARCHED_CELLS]:
        return None
    for row in range(min(grid.height, _SEARCHED_ROWS)):
        texts = list(grid.row(row).values())
        has_limits = set(_LIMITS) <= set(map(labels.built_in, texts[2:]))
        if texts[:2] == _FIRST_TITLES and has_limits:
            return row
    return None


def _with_sizes(feature: list[Series]) -> list[Series]:
    """The table states no material condition, so note the feature's size for a spec that does."""
    sizes = [series for series in feature if series.also[0].upper().startswith(_SIZES)]
    if len(sizes) != 1:
        return feature
    lower, upper = sizes[0].stated.lower, sizes[0].stated.upper
    if lower is None or upper is None:
        return feature

    inside = np.clip(sizes[0].values, lower, upper)
    departures = np.column_stack([inside - lower, upper - inside])
    noted = []
    for series in feature:
        if series.stated.lower is None and len(series.values) == len(inside):
            series = replace(series, departures=departures)
        noted.append(series)
    return noted
