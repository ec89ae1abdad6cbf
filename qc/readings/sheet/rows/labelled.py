"""The rows that their label sets apart from the parts: limits, sums, titles and the like."""

import re
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Ints
from qc.readings import drawing, labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header
from qc.readings.sheet.rows.body import has_limits, role_of_label

_SYMBOLS = ("X", "X̄", "x̄", "R", "s", "S", "σ", "n", "SD", "TB", "Cp", "Cpk")
"""Of closing rows; but among lettered parts, only under another closing row."""
_MAY_HAVE_LIMITS = re.compile(r"[^\w\s#/-]|[ØøΦφ]|\d ?[A-Za-z]{1,2}\d")
"""Unlike "Pin 1-2", which is an id even where a size is called pin."""


class Labelled(NamedTuple):
    """A row that is no part."""

    row: int
    column: int
    """Where its label stands."""
    role: str
    """Empty for a label that we do not know."""


def columns_of_labels(grid: Grid, header: Header, rows: Ints) -> Ints:
    """For each row, its first cell of ids or names that is filled; or else its first filled cell."""
    columns = np.full(len(rows), -1)
    for column in reversed(header.columns(*labels.IDS, *labels.NAMES)):
        columns[grid.filled[:, column][rows]] = column
    columns[columns < 0] = grid.filled[rows[columns < 0]].argmax(axis=1)
    return columns


def labelled_rows(
    sheet: Sheet, header: Header, rows: Ints, label_columns: Ints, measured: Bools
) -> dict[int, Labelled]:
    """By their place in `rows`. `measured` are those that have readings."""
    grid = sheet.grid
    codes = grid.codes[rows, label_columns]
    wordy = _wordy_labels(grid, codes)
    if not wordy:
        return {}
    role_of = _roles_of(sheet, wordy)
    in_ids = np.isin(label_columns, header.columns(*labels.IDS))
    is_numbered = _numbered_rows(grid, header, rows)
    may_be_a_part = measured & in_ids & (is_numbered | ~np.isin(codes, list(role_of)))
    parts_are_numbered = _is_first_or_most(is_numbered[may_be_a_part])

    found: dict[int, Labelled] = {}
    for at in np.flatnonzero(np.isin(codes, list(wordy))).tolist():
        code = int(codes[at])
        text, row = wordy[code], Labelled(int(rows[at]), int(label_columns[at]), role_of.get(code, ""))
        is_a_size = in_ids[at] and _is_a_size_with_limits(sheet, text)
        if in_ids[at] and is_numbered[at] and not is_a_size and _may_be_an_id(text, row.role):
            continue
        is_no_id = in_ids[at] and _is_no_id(text, parts_are_numbered, follows_a_sum=at - 1 in found)
        if is_a_size or is_no_id or _sets_apart(grid, header, *row):
            found[at] = row
    return found


def _roles_of(sheet: Sheet, texts: dict[int, str]) -> dict[int, str]:
    """Of the labels that have one. A characteristic's name has none."""
    roles = {code: role_of_label(sheet, text) for code, text in texts.items() if not sheet.hints.known(text)}
    return {code: role for code, role in roles.items() if role}


def _is_first_or_most(which: Bools) -> bool:
    return len(which) > 0 and bool(which[0] or which.mean() > 0.5)


def _may_be_an_id(text: str, role: str) -> bool:
    return role not in labels.STATISTICS and ":" not in text


def _is_a_size_with_limits(sheet: Sheet, text: str) -> bool:
    """The digits of "Width (10.5 ±0.1)" number no part."""
    if not _MAY_HAVE_LIMITS.search(text):
        return False
    name, requirement = drawing.name_and_requirement(text, sheet.hints.fit)
    if requirement is None:
        name = re.sub(r" ?\(\d+[.,]\d+\)$", "", text)  # a nominal alone
    return "±" in text or (name != text and bool(sheet.hints.known(name)))


def _is_no_id(text: str, parts_are_numbered: bool, follows_a_sum: bool) -> bool:
    """Of a word in the column of ids."""
    return parts_are_numbered or ":" in text or (follows_a_sum and text in _SYMBOLS)


def _wordy_labels(grid: Grid, codes: np.ndarray) -> dict[int, str]:
    """By code, the labels that are not plainly ids."""
    distinct = np.array(grid.pool.distinct(codes), np.int64)
    is_text = ~np.isin(grid.pool.kinds[distinct], (Kind.NUMBER, Kind.NOT_TAKEN, Kind.MANGLED))
    texts = ((code, str(grid.pool.contents[code])) for code in distinct[is_text].tolist())
    return {
        code: grid.pool.text(code)
        for code, text in texts
        if not text[-1].isdigit() or " " in text or ":" in text
    }


def _numbered_rows(grid: Grid, header: Header, rows: Ints) -> Bools:
    """The rows that have a digit in one of their ids."""
    found = np.zeros(len(rows), bool)
    for column in header.columns(*labels.IDS):
        codes = grid.codes[rows, column]
        has_digit = grid.pool.kinds == Kind.NUMBER
        for code in grid.pool.distinct(codes[~has_digit[codes]]):
            has_digit[code] = bool(re.search(r"\d", str(grid.pool.contents[code])))
        found |= has_digit[codes]
    return found


def _sets_apart(grid: Grid, header: Header, row: int, column: int, role: str) -> bool:
    """Whether a known label makes its row no part. Among lettered parts, one may well be called CA or TB."""
    if not role:
        return False
    if header.roles.get(column) in ("inspector", "supplier", "note") and not header.has(*labels.IDS):
        return role in (*labels.LIMITS, *labels.STATISTICS) and len(grid.cell(row, column)) > 2
    if header.roles.get(column) in labels.NAMES and has_limits(grid, header, row):
        return False  # it has limits of its own, as a "deviation" of up to 0.05
    if len(grid.cell(row, column)) <= 2 and header.roles.get(column) in labels.IDS:
        return False
    return role in (*labels.LIMITS, *labels.STATISTICS) or not grid.has_decimals(row, header.measured)
