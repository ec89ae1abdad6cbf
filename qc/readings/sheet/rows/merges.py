"""Merged cells in the rows of a table."""

from itertools import product

import numpy as np

from qc.core.arrays import Ints
from qc.readings import labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid, Merge
from qc.readings.sheet.header import Header, Shape
from qc.readings.sheet.rows.body import OF_COLUMNS


def spread_merges(grid: Grid, header: Header) -> None:
    """Repeat each name, limit or verdict in all the rows or columns that it holds for."""
    _spread_merged_cells(grid, header)
    if header.shape == Shape.LONG:
        for run, column in product(
            _runs_of_one_name(grid, header), header.columns("characteristic", *OF_COLUMNS)
        ):
            grid.spread(Merge(int(run[0]), int(run[-1]), column, column))


def _spread_merged_cells(grid: Grid, header: Header) -> None:
    """A merged name, limit or verdict holds for all that it covers. A merged reading was taken once."""
    measured = set(header.measured)
    for merge in grid.merges:
        if not header.start <= merge.top < header.end:
            continue
        is_a_word = grid.kinds[merge.top, merge.left] in (Kind.GO, Kind.NO_GO)
        label = grid.cell(merge.top, int(grid.filled[merge.top].argmax()))
        if merge.left in measured:
            is_a_limit = header.shape == Shape.ROW_A_PART and labels.built_in(label) in OF_COLUMNS
            if is_a_word or (is_a_limit and grid.filled[merge.top, : merge.left].any()):
                grid.spread(merge)
        elif merge.left in header.roles and merge.left == merge.right:
            grid.spread(merge)


def _runs_of_one_name(grid: Grid, header: Header) -> list[Ints]:
    """A CSV has a merged name only on its first row. That shows where each name has the same parts."""
    names, ids = header.column("characteristic"), header.column("part", "serial", "sample")
    if names is None or ids is None or names > ids:
        return []
    rows = np.flatnonzero(grid.readings[header.start : header.end, header.columns("value")[0]]) + header.start
    starts = np.flatnonzero(grid.filled[rows, names])
    if not 0 < len(starts) < len(rows) or starts[0]:
        return []
    runs = np.split(rows, starts[1:])
    have_same_parts = len({tuple(grid.codes[run, ids].tolist()) for run in runs}) == 1
    return runs if have_same_parts and grid.filled[rows, ids].all() else []
