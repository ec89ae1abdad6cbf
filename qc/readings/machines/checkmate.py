"""CheckMate capability reports: a column a part, and characteristics under the row of their feature."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qc.readings import labels
from qc.readings.file import File
from qc.readings.grid import Grid
from qc.readings.sheet.reader import read_book, read_sheet
from qc.readings.sheet.series import Cells, collect
from qc.readings.table import Hints, Series, Table

FORMAT = "CheckMate"

_LIMITS = ("upper_tolerance", "nominal", "lower_tolerance")


def recognises(file: File) -> bool:
    return any(_header_row(grid) is not None for grid in file.sheets)


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    return [read_book(file, hints, _read) for file in files]


def _read(grid: Grid, hints: Hints, table: Table) -> bool:
    header = _header_row(grid)
    if header is None:
        return read_sheet(grid, hints, table)
    table.sources[-1].format = FORMAT
    cells = grid.row(header)
    roles = {labels.built_in(text): column for column, text in reversed(cells.items())}
    first = min(cells)
    columns = np.array(
        [column for column in cells if first + 1 < column < min(roles[role] for role in _LIMITS)], np.int64
    )
    parts = np.array([table.part(cells[column]) for column in columns.tolist()], np.int64)
    features: list[tuple[str, list[Cells]]] = [("", [])]
    for row in (np.flatnonzero(grid.filled[header + 1 :].any(axis=1)) + header + 1).tolist():
        name = grid.cell(row, first) or f"row {row + 1}"
        if not grid.filled[row, first + 1 :].any():
            features.append((name, []))
            continue
        feature, own = features[-1]
        limits = {role: (row, roles[role]) for role in _LIMITS}
        whole = name if feature in ("", name) else f"{feature}.{name}"
        own.append(
            Cells(
                whole, np.full(len(columns), row), columns, parts, limits=limits, also=(name,), by_part=True
            )
        )
    for _, own in features:
        before = len(table.series)
        collect(grid, own, hints, table, None)
        table.series[before:] = _with_sizes(table.series[before:])
    return True


def _header_row(grid: Grid) -> int | None:
    if "Specification" not in grid.contents[:200]:
        return None
    for row in range(min(len(grid.codes), 40)):
        texts = list(grid.row(row).values())
        if texts[:2] == ["Features", "Specification"] and set(_LIMITS) <= set(
            map(labels.built_in, texts[2:])
        ):
            return row
    return None


def _with_sizes(feature: list[Series]) -> list[Series]:
    """The table states no material condition, so note the feature's size for a spec that does."""
    sizes = [s for s in feature if s.also[0].upper().startswith(("DIAMETER", "WIDTH"))]
    if len(sizes) != 1 or sizes[0].stated.lower is None or sizes[0].stated.upper is None:
        return feature
    lower, upper = sizes[0].stated.lower, sizes[0].stated.upper
    inside = np.clip(sizes[0].values, lower, upper)
    departures = np.column_stack([inside - lower, upper - inside])
    return [
        replace(s, departures=departures) if s.stated.lower is None and len(s.values) == len(inside) else s
        for s in feature
    ]
