"""What a column holds goes before what its label seems to mean."""

import numpy as np

from qc.core.arrays import Ints
from qc.readings import labels, words
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.header.model import Header
from qc.readings.table import Hints

_NEVER_DECIMALS = ("result", "hole", "pattern", "plane", "feature", "property", "detail", labels.PASSES)
"""A column of decimals under such a label is one of readings."""


def correct_by_content(grid: Grid, hints: Hints, header: Header) -> None:
    """Change the roles that the cells below, or the neighbours, speak against. An alias is never changed."""
    for column in list(header.roles):
        if not hints.role(header.labels[column]):
            header.set_role(column, _role_by_content(grid, header, column))
    for column in header.others:  # R after a mean is the range, as on a control chart
        if header.labels[column] == "R" and header.roles.get(column - 1) == "mean" and not hints.known("R"):
            header.roles[column] = "range"
    for column in header.columns("characteristic")[:-1]:
        if not (grid.kinds[header.below, column] == Kind.TEXT).any():
            header.roles[column] = "row"  # "Item" numbers the rows, where another column names them
    _take_numbered_columns_for_values(header)


def _take_numbered_columns_for_values(header: Header) -> None:
    """As in: part, characteristic, 1, 2, 3."""
    if header.has("characteristic") and header.has("part", "serial") and not header.has("value"):
        header.roles |= {column: "value" for column in header.others if header.labels[column].isdecimal()}


def _role_by_content(grid: Grid, header: Header, column: int) -> str | None:
    role, rows = header.roles[column], header.below
    if role in labels.NAMES and (other := _role_if_no_names(grid, header, column)):
        return other
    if role == labels.DEFECTS and _is_a_type(grid, header, column):
        return "detail"
    if role == "result" and _holds_values(grid, header, column):
        return "value"
    return None if _holds_readings(grid, rows, column, role, header.labels[column]) else role


def _role_if_no_names(grid: Grid, header: Header, column: int) -> str | None:
    rows = header.below
    if len(rows) and not grid.filled[rows, column].any():
        return "detail"
    if len(header.columns(*labels.NAMES)) > 1 and _has_verdicts(grid, rows, column):
        return "result"
    return None


def _holds_readings(grid: Grid, rows: Ints, column: int, role: str, label: str) -> bool:
    """ID may be an inside diameter, and "Checked" a check."""
    if role == "detail" and _has_verdicts(grid, rows, column):
        return True
    return (role in _NEVER_DECIMALS or label.upper() == "ID") and are_mostly_decimals(grid, rows, column)


def _has_verdicts(grid: Grid, rows: Ints, column: int) -> bool:
    """A label such as "Check" may head the names of checks, or their results."""
    are_words = np.isin(grid.kinds[rows, column], (Kind.GO, Kind.NO_GO))
    are_mostly_words = bool(2 * are_words.sum() >= max(grid.filled[rows, column].sum(), 1))
    return are_mostly_words or "O" in (grid.cell(row, column) for row in rows)


def are_mostly_decimals(grid: Grid, rows: Ints, column: int) -> bool:
    """Whether at least half of the filled cells are numbers, and not all of those whole."""
    numbers = (grid.kinds[rows, column] == Kind.NUMBER).sum()
    return grid.has_decimals(rows, column) and bool(2 * numbers >= grid.filled[rows, column].sum())


def _holds_values(grid: Grid, header: Header, column: int) -> bool:
    if header.has("value") or not header.has("characteristic", "spec"):
        return False
    numbers = (grid.kinds[header.below, column] == Kind.NUMBER).sum()
    return bool(numbers) and (
        not header.others or bool(4 * numbers > grid.filled[header.below, column].sum())
    )


def _is_a_type(grid: Grid, header: Header, column: int) -> bool:
    """The label "Loại" heads rejects if it has counts or ticks under it, and types if it has words."""
    if not words.is_one_of(header.labels[column], "fail_alone"):
        return False
    rows = header.below[grid.kinds[header.below, column] == Kind.TEXT]
    return any(not words.is_one_of(grid.cell(row, column), "ticks", "nothing") for row in rows)
