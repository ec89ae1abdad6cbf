"""Telling a table's own rows from the others."""

import numpy as np

from qc.readings import labels
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header, Shape
from qc.readings.sheet.rows.body import Body
from qc.readings.sheet.rows.characteristics import rows_of_characteristics
from qc.readings.sheet.rows.ends import closing_rows_without_ids, end_of_table, start_of_another_table
from qc.readings.sheet.rows.ids import unlabelled_ids
from qc.readings.sheet.rows.labelled import columns_of_labels, labelled_rows
from qc.readings.sheet.rows.limit_rows import take_limit_rows
from qc.readings.sheet.rows.merges import spread_merges
from qc.readings.sheet.rows.unmeasured import unmeasured_parts


def sort_rows(sheet: Sheet, header: Header) -> Body:
    """The body of the table under a header."""
    grid, span = sheet.grid, slice(header.start, header.end)
    spread_merges(grid, header)
    is_filled = grid.filled[span].any(axis=1)
    rows = np.flatnonzero(is_filled) + header.start
    if header.shape == Shape.COLUMN_A_PART:
        return rows_of_characteristics(sheet, header, rows)

    measured = np.asarray(grid.readings[span, header.measured].any(axis=1))[is_filled]
    if not header.has(*labels.IDS) and header.shape == Shape.ROW_A_PART:
        unlabelled_ids(sheet, header, rows[measured])
    label_columns = columns_of_labels(grid, header, rows)
    labelled = labelled_rows(sheet, header, rows, label_columns, measured)

    own = np.ones(len(rows), bool)
    own[list(labelled)] = False
    own &= measured | unmeasured_parts(sheet, header, rows, label_columns, own & measured)
    own &= rows < start_of_another_table(grid, header, rows, own)
    own &= ~closing_rows_without_ids(grid, header, rows, own)
    own &= rows < end_of_table(sheet, header, rows[own])

    body = Body(rows[own])
    if header.shape == Shape.ROW_A_PART:
        take_limit_rows(sheet, header, body, list(labelled.values()))
    return body
