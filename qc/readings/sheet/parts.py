"""Which part, and which lot, each row of a table belongs to."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from qc.arrays import Ints, groups
from qc.errors import InputError
from qc.readings import labels
from qc.readings.cells import NOT_TAKEN
from qc.readings.grid import Grid
from qc.readings.sheet.header import LONG, ROW_A_PART, Header
from qc.readings.sheet.series import claims
from qc.readings.table import Fact, Table
from qc.wording import Message


def id_column(grid: Grid, header: Header, rows: Ints) -> int | None:
    """The surest column of ids that tells the rows apart. One that never changes names the product."""
    columns = [column for column in header.columns(*labels.IDS) if grid.filled[rows, column].any()]
    if header.shape != ROW_A_PART:
        columns = [c for c in columns if header.roles[c] != "row" or _counts_parts(grid, header, rows, c)]
    for one, other in pairwise(columns):
        if (
            header.labels[one] == header.labels[other]
            and (grid.codes[rows, one] != grid.codes[rows, other]).any()
        ):
            raise InputError(
                f"{grid.place(header.row, other)}: a second column of part ids starts another table "
                "beside the first; put one under the other"
            )
    varied = [column for column in columns if np.ptp(grid.codes[rows, column]) > 0]
    for column in columns:
        role = header.roles[column]
        rivals = [other for other in varied if role == "part_number" or header.roles[other] == "serial"]
        if column in varied or not (
            rivals or (role == "part_number" and header.shape == ROW_A_PART and len(rows) > 1)
        ):
            return column
    first = min(header.labels)
    if first > 0 and grid.filled[rows, first - 1].all() and not grid.has_decimals(rows, first - 1):
        header.roles[first - 1] = "part"  # the corner cell is often left empty
        return first - 1
    return None


def _counts_parts(grid: Grid, header: Header, rows: Ints, column: int) -> bool:
    """Where a row is a reading, "No." numbers the parts only if one number stands beside several names."""
    numbers, names = grid.column(rows, column), [grid.column(rows, c) for c in header.columns(*labels.NAMES)]
    return len(groups(numbers, *names)) > len(groups(numbers))


def assign(
    grid: Grid,
    header: Header,
    rows: Ints,
    column: int | None,
    titles: Sequence[tuple[int, Fact]],
    alone: str,
    table: Table,
) -> Ints:
    """Each row's part. Without ids the rows are numbered; in other shapes all are the part `alone`."""
    lot_names, lots = _lots(grid, header, rows, titles)
    if column is not None:
        ids = _ids(grid, header, rows, column, table)
        keys = lots * len(grid.contents) + ids
        _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
        found = {at: table.part(grid.text(ids[at]), lot_names[lots[at]]) for at in sorted(firsts.tolist())}
        parts = np.array([found[at] for at in firsts.tolist()], np.int64)[inverse]
    elif header.shape == ROW_A_PART:
        before = table.rows_numbered
        parts = np.array(
            [table.part(str(before + n), lot_names[lot]) for n, lot in enumerate(lots.tolist(), 1)], np.int64
        )
        table.rows_numbered += len(rows)
    else:
        if len(groups(lots, *(grid.column(rows, c) for c in header.columns(*labels.NAMES)))) < len(rows):
            table.warnings.append(Message("warning.one_part", file=str(grid.origin)))
        parts = np.array(
            [table.part(alone, name) if (lots == n).any() else 0 for n, name in enumerate(lot_names)],
            np.int64,
        )[lots]
    if header.shape == ROW_A_PART and column is not None and header.column("plane") is None:
        repeated = np.flatnonzero(np.bincount(parts) > 1)
        if len(repeated):
            table.warnings.append(
                Message(
                    "warning.repeated_rows",
                    file=str(grid.origin),
                    n=len(repeated),
                    part=table.ids[repeated[0]],
                    column=header.labels.get(column, ""),
                )
            )
    _note_columns(grid, header, rows, parts, column, lot_names, lots, table)
    return parts


def filled_down(grid: Grid, rows: Ints, column: int) -> Ints:
    """A column's codes, where an empty cell repeats the one above."""
    latest = np.maximum.accumulate(np.where(grid.filled[rows, column], np.arange(len(rows)), 0))
    return np.where(grid.filled[rows, column][latest], grid.codes[rows, column][latest], 0).astype(np.int64)


def _ids(grid: Grid, header: Header, rows: Ints, column: int, table: Table) -> Ints:
    """An empty id continues the part above only where every part is written that way."""
    filled = grid.filled[rows, column] & (grid.kinds[rows, column] != NOT_TAKEN)
    if filled.all():
        return grid.column(rows, column)
    written = grid.codes[rows[filled], column]
    runs = np.diff(np.flatnonzero(filled), append=len(rows))
    if not filled[0] or len(np.unique(written)) < len(written) or (header.shape != LONG and runs.min() < 2):
        place = grid.place(rows[filled.argmin()], column, header.labels.get(column, ""))
        raise InputError(f"{place}: this row names no part; fill in its id, or delete the row")
    table.warnings.append(Message("warning.filled_down", file=str(grid.origin)))
    return filled_down(grid, rows, column)


def _lots(
    grid: Grid, header: Header, rows: Ints, titles: Sequence[tuple[int, Fact]]
) -> tuple[list[str], Ints]:
    """From a lot column; or else from the last title above each row, or the first one below."""
    column = header.column("lot")
    if column is not None and grid.filled[rows, column].any():
        codes = filled_down(grid, rows, column)
        if not codes[0]:
            raise InputError(
                f"{grid.place(rows[0], column, header.labels[column])}: this row names no lot; fill it in"
            )
        distinct, lots = np.unique(codes, return_inverse=True)
        return [grid.text(code) for code in distinct], lots
    named = [(row, fact.text) for row, fact in titles if fact.key == "lot"] or [(0, "")]
    lots = np.maximum(np.searchsorted([row for row, _ in named], rows) - 1, 0)
    return [text for _, text in named], lots


def _note_columns(
    grid: Grid,
    header: Header,
    rows: Ints,
    parts: Ints,
    ids: int | None,
    lot_names: list[str],
    lots: Ints,
    table: Table,
) -> None:
    """Keep what other columns say of the lot or of a whole part."""
    for column, role in header.roles.items():
        if column == ids:
            continue
        filled = np.flatnonzero(grid.filled[rows, column] & (grid.kinds[rows, column] != NOT_TAKEN))
        if role in labels.FACTS and role != "lot":
            for group in groups(lots[filled], grid.column(rows[filled], column)):
                at = filled[group[0]]
                place = grid.place(rows[at], column, header.labels[column])
                table.facts.append(Fact(role, grid.cell(rows[at], column), place, lot_names[lots[at]]))
        elif role == "subgroup":
            codes = filled_down(grid, rows, column)
            firsts = np.unique(parts, return_index=True)[1]
            table.subgroups |= {int(parts[at]): grid.text(codes[at]) for at in firsts if codes[at]}
        elif role == "result" and header.shape != LONG:
            verdicts = claims(grid, rows, column)
            for at in np.flatnonzero(verdicts):
                table.claim(
                    int(parts[at]), int(verdicts[at]), grid.place(rows[at], column, header.labels[column])
                )
