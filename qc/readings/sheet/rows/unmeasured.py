"""Rows without readings: those of parts that were not measured, and captions, notes or signatures."""

import re

import numpy as np

from qc.core.arrays import Bools, Ints
from qc.readings import labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header
from qc.readings.sheet.layout import is_known

_WORDS_OF_A_READING = 2
"""A longer text under the last part is a footnote."""


def unmeasured_parts(sheet: Sheet, header: Header, rows: Ints, label_columns: Ints, measured: Bools) -> Bools:
    """Of the rows that are not `measured`, those that are the table's own."""
    grid = sheet.grid
    if measured.all():
        return np.zeros(len(rows), bool)
    found = _has_slips(grid, header, rows, ~measured)
    if not measured.any():
        return found | np.isin(label_columns, header.columns(*labels.IDS, *labels.NAMES))

    last = int(rows[measured][-1])
    id_codes = grid.pool.distinct(grid.codes[rows, label_columns][measured])
    forms = {_form(grid.pool.text(code)) for code in id_codes}
    for at in np.flatnonzero(~measured).tolist():
        row, column = int(rows[at]), int(label_columns[at])
        if header.roles.get(column) in labels.NAMES:
            found[at] |= _is_a_characteristic(sheet, header, row, column, last)
        else:
            found[at] |= _is_a_part(grid, header, row, column, last, forms)
    return found


def _is_a_characteristic(sheet: Sheet, header: Header, row: int, column: int, last: int) -> bool:
    grid = sheet.grid
    has_more = bool(grid.filled[row, header.columns("value", "result", *labels.LIMITS)].any())
    return is_known(grid.cell(row, column), sheet.hints) or (has_more and (row < last or grid.follows(row)))


def _is_a_part(grid: Grid, header: Header, row: int, column: int, last: int, forms: set[str]) -> bool:
    """Its id is like the others. In a table without ids, it stands among the parts and has a word."""
    texts = [grid.cell(row, own) for own in header.measured]
    if not header.has(*labels.IDS, *labels.NAMES):
        return row < last and any(map(_could_be_a_reading, texts))
    is_a_footnote = row > last and any(len(text.split()) > _WORDS_OF_A_READING for text in texts)
    return (
        header.roles.get(column) in labels.IDS
        and _form(grid.cell(row, column)) in forms
        and not is_a_footnote
    )


def _could_be_a_reading(text: str) -> bool:
    return len(text.split()) == 1 and ":" not in text and any(map(str.isalnum, text))


def _has_slips(grid: Grid, header: Header, rows: Ints, among: Bools) -> Bools:
    """The rows with a mistyped number such as 16x.2 where a reading belongs."""
    found = np.zeros(len(rows), bool)
    has_text = (grid.kinds[rows[among]][:, header.measured] == Kind.TEXT).any(axis=1)
    for at in np.flatnonzero(among)[has_text].tolist():
        cells = grid.row(int(rows[at]))
        is_labelled = min(cells) not in header.measured and not grid.readings[rows[at], min(cells)]
        found[at] = not is_labelled and any(
            re.fullmatch(r"\d[\w.,]*", cells.get(c, "")) for c in header.measured
        )
    return found


def _form(name: str) -> str:
    """What ids of one series share: SN-007 and SN-12 are both a-9."""
    return re.sub(r"\d+", "9", re.sub(r"(?<![^\W\d])[^\W\d]{1,3}(?![^\W\d])", "a", name))
