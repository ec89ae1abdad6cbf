"""A table's header: the label of each column, from one row or from several, and what each label means."""

import re
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import takewhile

import numpy as np

from qc.core.arrays import Ints
from qc.core.units import split_unit, unit_named
from qc.readings import drawing, labels, words
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet import captions
from qc.readings.table import Hints

At = tuple[int, int]
"""A cell's row and column."""

LOOK_BELOW = 300
"""How many rows under a header are looked at to tell what its columns hold."""
_MOST_ROWS = 4
_NEVER_DECIMALS = ("result", "hole", "pattern", "plane", "feature", "property", "detail", labels.PASSES)
"""A column of decimals under such a label is one of readings."""


class Shape(StrEnum):
    LONG = "long"
    ROW_A_PART = "a row a part"
    COLUMN_A_PART = "a column a part"
    ROW_A_HOLE = "a row a hole"


@dataclass
class Header:
    row: int
    start: int
    """The first row under it."""
    end: int
    """The row after the table's last."""
    labels: dict[int, str]
    cells: list[At] = field(default_factory=list)
    """The cells that the labels were made of."""
    roles: dict[int, str] = field(default_factory=dict)
    """The columns that hold no readings, and the value columns of a long table."""
    units: dict[int, str] = field(default_factory=dict)
    specs: dict[int, At] = field(default_factory=dict)
    """Limits that stand under a column's name."""
    spanned_by: dict[int, str] = field(default_factory=dict)
    """The label that stands over a column and its neighbours."""
    shape: Shape = Shape.ROW_A_PART

    def columns(self, *roles: str) -> list[int]:
        """The columns with these roles, in the order of the roles."""
        return [column for role in roles for column in sorted(self.roles) if self.roles[column] == role]

    def column(self, *roles: str) -> int | None:
        """The first column with one of these roles."""
        return next(iter(self.columns(*roles)), None)

    def set_role(self, column: int, role: str | None) -> None:
        """Without a role, a column holds a characteristic or a part."""
        self.roles.pop(column, None)
        if role:
            self.roles[column] = role

    def has(self, *roles: str) -> bool:
        """Whether a column has one of these roles."""
        return any(role in roles for role in self.roles.values())

    @property
    def others(self) -> list[int]:
        """The columns without a role: characteristics, or parts."""
        return sorted(column for column in self.labels if column not in self.roles)

    @property
    def measured(self) -> list[int]:
        """The columns that may hold readings."""
        return sorted([*self.others, *self.columns("value")])

    @property
    def below(self) -> Ints:
        """The first rows under it."""
        return np.arange(self.start, min(self.end, self.start + LOOK_BELOW))


def read_header(grid: Grid, hints: Hints, row: int, end: int) -> Header:
    """The header that this row would be, with the rows of sub-headings under it."""
    header = Header(row, row + 1, end, _labels_in(grid, row))
    header.cells = [(row, column) for column in header.labels]
    for column, label in header.labels.items():
        if grid.kinds[row, column] != Kind.NUMBER and (role := labels.column_role(label, hints)):
            header.roles[column] = role
    while header.start - row < _MOST_ROWS and _has_sub_headings(grid, hints, header):
        _take_sub_headings(grid, hints, header)
    if _numbers_the_columns(grid, header):
        header.cells += [(header.start, column) for column in grid.row(header.start)]
        header.start += 1
    _spread_over_readings(grid, hints, header)
    _name_by_caption(grid, hints, header)
    return header


def correct_by_content(grid: Grid, hints: Hints, header: Header) -> None:
    """What a column holds goes before what its label seems to mean."""
    rows = header.below
    for column in list(header.roles):
        if not hints.role(header.labels[column]):
            header.set_role(column, _role_by_content(grid, header, column))

    for column in header.others:  # R after a mean is the range, as on a control chart
        if header.labels[column] == "R" and header.roles.get(column - 1) == "mean" and not hints.known("R"):
            header.roles[column] = "range"

    named = header.columns("characteristic")
    for column in named[:-1]:
        if not (grid.kinds[rows, column] == Kind.TEXT).any():
            header.roles[column] = "row"  # "Item" numbers the rows, where another column names them
    if named and header.has("part", "serial") and not header.has("value"):  # part, characteristic, 1, 2, 3
        header.roles |= {column: "value" for column in header.others if header.labels[column].isdecimal()}


def _spread_over_readings(grid: Grid, hints: Hints, header: Header) -> None:
    """One label over several columns of decimals: over samples without numbers, or over repeats of a size."""
    for first in header.measured + header.columns("result", "sample"):
        label, columns = header.labels[first], [first]
        while _is_headless_beside(grid, header, columns[-1]):
            columns.append(columns[-1] + 1)
        if len(columns) == 1 or not grid.has_decimals(header.below, first):
            continue
        is_merged = any((m.left, m.right) == (first, columns[-1]) for m in grid.merges if m.top == header.row)
        if hints.known(label) and is_merged:
            header.labels |= dict.fromkeys(columns, label)
        elif header.has("characteristic", "feature", "spec") and (is_merged or first in header.roles):
            header.labels |= {column: str(number) for number, column in enumerate(columns, 1)}
            header.roles |= dict.fromkeys(columns, "value")
            header.units |= dict.fromkeys(columns, split_unit(label)[1] or header.units.get(first, ""))


def _name_by_caption(grid: Grid, hints: Hints, header: Header) -> None:
    """A table of "Sample, Value" is of the characteristic that its caption names."""
    if not header.has("value") or not header.has(*labels.IDS) or header.has(*labels.NAMES):
        return
    if header.others or not (name := captions.characteristic_above(grid, hints, header.row)):
        return
    for column in header.columns("value"):
        header.units.setdefault(column, split_unit(header.labels[column])[1] or "")
        header.labels[column] = name
        del header.roles[column]


def _is_headless_beside(grid: Grid, header: Header, column: int) -> bool:
    after = column + 1
    if after >= grid.width or after in header.labels:
        return False
    is_adjacent = grid.column_numbers[after] - grid.column_numbers[column] == 1
    first_rows = np.array(list(takewhile(lambda row: grid.readings[row].any(), header.below[:20])), np.int64)
    return bool(is_adjacent) and _mostly_decimals(grid, first_rows, after)


def _role_by_content(grid: Grid, header: Header, column: int) -> str | None:
    role, rows = header.roles[column], header.below
    if role in labels.NAMES and len(rows) and not grid.filled[rows, column].any():
        return "detail"
    if role in labels.NAMES and len(header.columns(*labels.NAMES)) > 1 and _has_verdicts(grid, rows, column):
        return "result"
    if role == "detail" and _has_verdicts(grid, rows, column):
        return None
    if role == labels.DEFECTS and _is_a_type(grid, header, column):
        return "detail"
    if role == "result" and _holds_values(grid, header, column):
        return "value"
    if _may_head_readings(role, header.labels[column]) and _mostly_decimals(grid, rows, column):
        return None
    return role


def _labels_in(grid: Grid, row: int) -> dict[int, str]:
    """The row's cells; but not a title such as "Lot: L-1", or a panel, beside the table."""
    cells = grid.row(row)
    for position, (column, text) in list(enumerate(cells.items()))[2:]:
        is_apart = (
            grid.column_numbers[column] - grid.column_numbers[column - 1] > 1 or column - 1 not in cells
        )
        is_after_a_fact = position == 2 and labels.title_role(cells[min(cells)]) in (*labels.FACTS, "detail")
        if is_apart and is_after_a_fact and labels.built_in(text) in (*labels.IDS, "characteristic"):
            return {right: label for right, label in cells.items() if right >= column}
        if is_apart and (":" in text or _heads_a_panel(grid, row, column)):
            return {left: label for left, label in cells.items() if left < column}
    return cells


def _heads_a_panel(grid: Grid, row: int, column: int) -> bool:
    """Labels run down under it, with their values in a column without a heading."""
    if column + 1 >= grid.width or grid.filled[row, column + 1 :].any():
        return False
    below = slice(row + 1, row + 4)
    return bool(grid.filled[below, column + 1].any() and (grid.kinds[below, column] != Kind.NUMBER).all())


def _has_verdicts(grid: Grid, rows: Ints, column: int) -> bool:
    """A label such as "Check" may head the names of checks, or their results."""
    are_words = np.isin(grid.kinds[rows, column], (Kind.GO, Kind.NO_GO))
    are_mostly_words = bool(2 * are_words.sum() >= max(grid.filled[rows, column].sum(), 1))
    return are_mostly_words or "O" in (grid.cell(row, column) for row in rows)


def _may_head_readings(role: str, label: str) -> bool:
    """ID may be an inside diameter."""
    return role in _NEVER_DECIMALS or label.upper() == "ID"


def _mostly_decimals(grid: Grid, rows: Ints, column: int) -> bool:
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


def _numbers_the_columns(grid: Grid, header: Header) -> bool:
    """Vietnamese forms often have a row 1, 2, 3 or A, B, 1, 2 under their labels."""
    if header.start >= grid.height or len(header.labels) < 3:
        return False
    if not header.has("row") and not all(text.startswith("(") for text in grid.row(header.start).values()):
        return False
    texts = [text.strip("()") for text in grid.row(header.start).values()]
    numbers = [text for text in texts if not re.fullmatch("[A-E]", text)]
    return (
        len(texts) == len(header.labels)
        and len(numbers) > 2
        and numbers == [str(n + 1) for n in range(len(numbers))]
    )


def _has_sub_headings(grid: Grid, hints: Hints, header: Header) -> bool:
    row = header.start
    if row >= grid.height or not header.labels or any(":" in label for label in header.labels.values()):
        return False
    cells = grid.row(row)
    if not cells or grid.has_decimals(row, list(cells)):
        return False
    first = min(header.labels)
    if min(cells) < first:
        return _is_under_names(grid, hints, header, cells)
    if first in cells or len(header.labels) < 2:
        return False
    starts_with_a_key = header.roles.get(first) in ("part", "serial", "sample", "row", *labels.NAMES)
    if starts_with_a_key or (header.roles.get(first) in (None, "note") and _spans(header, cells)):
        return _fit_under(grid, header, cells)
    return _are_units(cells)


def _spans(header: Header, cells: dict[int, str]) -> bool:
    """Whether a label such as "Results" stands over several of these cells."""
    return any(
        column in cells and column + 1 in cells and column + 1 not in header.labels
        for column in header.columns("value", "result", "sample", "spec")
    )


def _is_under_names(grid: Grid, hints: Hints, header: Header, cells: dict[int, str]) -> bool:
    """The id's label is in the lower row, and only the names of characteristics are in the upper."""
    if header.start != header.row + 1 or labels.built_in(cells[min(cells)]) not in labels.IDS:
        return False
    return grid.follows(header.start) and all(map(hints.known, header.labels.values()))


def _are_units(cells: dict[int, str]) -> bool:
    filled = [text for text in cells.values() if text.strip("-–")]
    return bool(filled) and all(_unit(text) for text in filled)


def _unit(text: str) -> str | None:
    return None if labels.built_in(text) else unit_named(text.strip("()[] "))


def _fit_under(grid: Grid, header: Header, cells: dict[int, str]) -> bool:
    """Sub-headings leave a column of ids or names empty, and are numbers only under a spanning label."""
    row = header.start
    spanned = [c for c in cells if header.labels.get(c, "") in ("", header.labels.get(c - 1))]
    for column in header.columns(*labels.IDS, *labels.NAMES):
        if column in cells and column + 1 not in spanned:
            return False
    kinds = set(grid.kinds[row, list(cells)].tolist())
    if (Kind.GO in kinds) != (Kind.NO_GO in kinds) or Kind.MANGLED in kinds:
        return False
    numbered = [column for column in cells if grid.kinds[row, column] == Kind.NUMBER]
    if not numbered:
        return bool(spanned) or labels.row_role(cells[min(cells)]) is None
    numbers = grid.values(row, numbered)
    counts = bool(((np.diff(numbers) > 0) | np.isin(numbers[1:], (0, 1))).all())
    return counts and bool(set(numbered) & set(spanned))


def _take_sub_headings(grid: Grid, hints: Hints, header: Header) -> None:
    row, above = header.start, dict(header.labels)
    cells = grid.row(row)
    for column, text in cells.items():
        over = max((c for c in above if c <= column), default=None)
        top = "" if over is None else above[over]
        is_spanned = over != column or (column + 1 in cells and above.get(column + 1, top) == top)
        if unit := _unit(text):
            header.units[column] = unit
        elif grid.is_text(row, column) and drawing.requirement(text, hints.fit):
            header.specs[column] = row, column
            continue
        elif not _label_under(header, hints, column, top, text, is_spanned):
            continue
        header.cells.append((row, column))
        if is_spanned:
            header.spanned_by[column] = top
    header.start += 1


def _label_under(header: Header, hints: Hints, column: int, top: str, text: str, is_spanned: bool) -> bool:
    """Give a column its label from a sub-heading and the label over it. False if it adds nothing."""
    top_role, role = labels.column_role(top, hints), labels.column_role(text, hints)
    if hints.known(top) and role in labels.LIMITS and labels.is_a_place(text):
        role = None
    name, unit = split_unit(top)
    if unit:
        header.units.setdefault(column, unit)
    if hints.known(text) or not top:
        label = text
    elif hints.known(top) and not is_spanned:
        return False
    elif hints.known(top) and role == "value":
        label, role = name, None
    elif (
        top_role is None
        and role in (None, "value", *labels.EXTREMES)
        and not _heads_parts(header, hints, top)
    ):
        is_repeat = hints.known(top) and not hints.known(f"{name} {text}") and labels.is_a_place(text)
        label, role = f"{name} {column + 1 if is_repeat else text}", None
    elif top_role in labels.LIMITS and role in labels.EXTREMES:
        label, role = text, "lower" if role == "minimum" else "upper"
    elif role in (None, labels.DEFECTS) and not is_spanned:
        return False
    else:
        label, role = text, labels.built_in(f"{top} {text}") or role
    header.labels[column] = label
    header.set_role(column, role)
    return True


def _heads_parts(header: Header, hints: Hints, top: str) -> bool:
    """Beside a column of names, whatever stands over 1, 2, 3 stands over parts."""
    first = min(header.labels)
    is_named = header.has("characteristic", "feature", "spec", "nominal") or header.roles.get(first) is None
    return is_named and not header.has("part", "serial") and not hints.known(top)
