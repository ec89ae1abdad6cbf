"""Which part, and which lot, each row or column of a table belongs to."""

import re
from dataclasses import dataclass, field
from pathlib import PurePath

import numpy as np

from qc.core.arrays import Ints, groups
from qc.core.errors import refusal
from qc.readings import labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet import captions
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header, Shape
from qc.readings.sheet.rows import Body, unlabelled_ids
from qc.readings.table import Fact
from qc.wording import Message

_MOST_CAPTIONS = 5000


@dataclass
class Titles:
    """The facts that stand outside a sheet's tables, each with its row."""

    facts: list[tuple[int, Fact]] = field(default_factory=list)

    def all_of(self, key: str) -> list[tuple[int, str]]:
        """The rows and texts of one kind of fact."""
        return [(row, fact.text) for row, fact in self.facts if fact.key == key]

    def latest(self, key: str, row: int) -> str:
        """What the last such title above a row says; or else the first one below."""
        own = self.all_of(key)
        above = [text for at, text in own if at < row]
        if above:
            return above[-1]
        return own[0][1] if own else ""


def of_rows(sheet: Sheet, header: Header, body: Body, titles: Titles) -> Ints:
    """Each row's part. Rows that were numbered beforehand and left empty are dropped from the body."""
    grid = sheet.grid
    column = _id_column(sheet, header, body.rows)
    if column is None or header.roles[column] == "row":
        columns = [*header.measured, *header.columns(*labels.VERDICTS)]
        body.rows = body.rows[grid.filled[body.rows][:, columns].any(axis=1)]
    if not len(body.rows):
        return body.rows

    lot_names, lots = _lots(sheet, header, body.rows, titles)
    if column is not None:
        parts = _by_ids(sheet, header, body.rows, column, lot_names, lots)
    elif header.shape == Shape.ROW_A_PART:
        parts = _by_counting(sheet, [lot_names[lot] for lot in lots.tolist()])
    else:
        parts = _by_captions(sheet, header, body.rows, titles, lot_names, lots)
    _keep_facts(sheet, header, body.rows, column, lot_names, lots)
    for subgroup in header.columns("subgroup"):
        codes = filled_down(grid, body.rows, subgroup)
        firsts = np.unique(parts, return_index=True)[1]
        sheet.table.subgroups |= {int(parts[at]): grid.pool.text(codes[at]) for at in firsts if codes[at]}
    return parts


def of_columns(sheet: Sheet, header: Header, body: Body, titles: Titles) -> tuple[Ints, Ints]:
    """The columns that are parts, and the part of each."""
    grid, table = sheet.grid, sheet.table
    columns = _part_columns(grid, header, body)
    lot, lot_row = titles.latest("lot", header.row), body.row_of("lot")
    parts = []
    for column in columns:
        if lot_row is not None and grid.filled[lot_row, column]:
            lot = grid.cell(lot_row, column)
            table.sources[-1].lot_label = grid.cell(lot_row, body.label_columns[lot_row])
        parts.append(table.part(header.labels[column], lot))
        for row, role in body.labelled.items():
            if role == "subgroup":
                table.subgroups[parts[-1]] = grid.cell(row, column)
            elif role in labels.FACTS and role != "lot" and grid.filled[row, column]:
                table.facts.append(Fact(role, grid.cell(row, column), grid.place(row, column), lot))
    return np.array(columns, np.int64), np.array(parts, np.int64)


def filled_down(grid: Grid, rows: Ints, column: int) -> Ints:
    """A column's codes, where an empty cell repeats the one above."""
    latest = np.maximum.accumulate(np.where(grid.filled[rows, column], np.arange(len(rows)), 0))
    return np.where(grid.filled[rows, column][latest], grid.codes[rows, column][latest], 0).astype(np.int64)


def _part_columns(grid: Grid, header: Header, body: Body) -> list[int]:
    """Among numbered parts, a column headed by a word is no part."""
    after_names = [column for column in header.measured if column > min(header.columns(*labels.NAMES))]
    numbers: dict[int, str] = {}
    for column in header.measured:
        digits = re.findall(r"\d+", header.labels[column])
        if digits and (column in after_names or header.labels[column].isdecimal()):
            numbers[column] = digits[-1]
    if numbers:
        return _without_spare_columns(grid, body, numbers)
    return [column for column in after_names if grid.readings[body.rows, column].any()]


def _without_spare_columns(grid: Grid, body: Body, numbers: dict[int, str]) -> list[int]:
    """A form that is numbered 1, 2, 3 may have more columns than were used."""
    columns = list(numbers)
    if list(numbers.values()) == [str(number) for number in range(1, len(columns) + 1)]:
        while columns and not grid.filled[[*body.rows, *body.labelled], columns[-1]].any():
            columns.pop()
    return columns


def _id_column(sheet: Sheet, header: Header, rows: Ints) -> int | None:
    """The surest column of ids that tells the rows apart."""
    columns = [
        column for column in header.columns(*labels.IDS) if _may_name_parts(sheet.grid, header, rows, column)
    ]
    varied = [column for column in columns if np.ptp(sheet.grid.codes[rows, column]) > 0]
    for column in columns:
        if column in varied or _names_the_only_part(header, rows, column, varied):
            return column
    return unlabelled_ids(sheet, header, rows)


def _may_name_parts(grid: Grid, header: Header, rows: Ints, column: int) -> bool:
    if not grid.filled[rows, column].any():
        return False
    numbers_readings = header.roles[column] == "row" and header.shape != Shape.ROW_A_PART
    return not numbers_readings or _counts_parts(grid, header, rows, column)


def _names_the_only_part(header: Header, rows: Ints, column: int, varied: list[int]) -> bool:
    """Of a column that never changes. It may as well name the product."""
    if header.roles[column] == "part_number":
        return not varied and (header.shape != Shape.ROW_A_PART or len(rows) <= 1)
    return all(header.roles[other] != "serial" for other in varied)


def _counts_parts(grid: Grid, header: Header, rows: Ints, column: int) -> bool:
    """Where a row is a reading, "No." numbers the parts only if one number stands beside several names."""
    numbers, names = grid.column(rows, column), [grid.column(rows, c) for c in header.columns(*labels.NAMES)]
    return len(groups(numbers, *names)) > len(groups(numbers))


def _by_ids(sheet: Sheet, header: Header, rows: Ints, column: int, lot_names: list[str], lots: Ints) -> Ints:
    grid, table = sheet.grid, sheet.table
    ids = _ids(sheet, header, rows, column)
    # Rows of one part mostly follow each other, so only the first of each run is looked up.
    starts = np.flatnonzero(np.append(True, (ids[1:] != ids[:-1]) | (lots[1:] != lots[:-1])))
    runs = list(zip(ids[starts].tolist(), lots[starts].tolist(), strict=True))
    part_of = {run: table.part(grid.pool.text(run[0]), lot_names[run[1]]) for run in dict.fromkeys(runs)}
    parts: Ints = np.repeat(
        np.array([part_of[run] for run in runs], np.int64), np.diff(starts, append=len(ids))
    )

    repeated = np.flatnonzero(np.bincount(parts) > 1)
    if len(repeated) and header.shape == Shape.ROW_A_PART and not header.has("plane"):
        label, part = header.labels.get(column, ""), table.ids[repeated[0]]
        table.warnings.append(
            Message("warning.repeated_rows", file=grid.origin, n=len(repeated), part=part, column=label)
        )
    return parts


def _by_counting(sheet: Sheet, lots: list[str]) -> Ints:
    table = sheet.table
    parts = [table.part(str(number), lot) for number, lot in enumerate(lots, table.rows_numbered + 1)]
    table.rows_numbered += len(lots)
    return np.array(parts, np.int64)


def _by_captions(
    sheet: Sheet, header: Header, rows: Ints, titles: Titles, lot_names: list[str], lots: Ints
) -> Ints:
    """With no column of ids, rows are of the part that a caption, the sheet's name or the file's names."""
    grid, table = sheet.grid, sheet.table
    name = titles.latest("serial", header.row) or PurePath(grid.origin.file).stem
    if grid.origin.sheet and captions.names_a_part(grid.origin.sheet):
        name = grid.origin.sheet
    other_rows = np.setdiff1d(np.arange(header.start, rows[-1]), rows)[:_MOST_CAPTIONS].tolist()
    named = [(-1, name), *captions.parts_named(grid, header.row, other_rows)]
    caption_of = np.searchsorted([row for row, _ in named], rows) - 1

    name_keys = [grid.column(rows, column) for column in header.columns(*labels.NAMES)]
    if len(groups(caption_of, lots, *name_keys)) < len(rows):
        table.warnings.append(Message("warning.one_part", file=grid.origin))
    parts = np.zeros(len(rows), np.int64)
    for group in groups(caption_of, lots):
        parts[group] = table.part(named[caption_of[group[0]]][1], lot_names[lots[group[0]]])
    return parts


def _ids(sheet: Sheet, header: Header, rows: Ints, column: int) -> Ints:
    """An empty id continues the part above only where every part is written that way."""
    grid = sheet.grid
    filled = grid.filled[rows, column] & (grid.kinds[rows, column] != Kind.NOT_TAKEN)
    if filled.all():
        return grid.column(rows, column)
    written = grid.codes[rows[filled], column]
    runs = np.diff(np.flatnonzero(filled), append=len(rows))
    is_repeated = len(np.unique(written)) < len(written)
    if not filled[0] or is_repeated or (header.shape != Shape.LONG and runs.min() < 2):
        place = grid.place(rows[filled.argmin()], column, header.labels.get(column, ""))
        raise refusal(place, "sheet.no_part")
    sheet.table.warnings.append(Message("warning.filled_down", file=grid.origin))
    return filled_down(grid, rows, column)


def _lots(sheet: Sheet, header: Header, rows: Ints, titles: Titles) -> tuple[list[str], Ints]:
    """From a lot column; or else from the last title above each row, or the first one below."""
    grid, column = sheet.grid, header.column("lot")
    if column is not None and grid.filled[rows, column].any():
        codes = filled_down(grid, rows, column)
        if not codes[0]:
            raise refusal(grid.place(rows[0], column, header.labels[column]), "sheet.no_lot")
        sheet.table.sources[-1].lot_label = header.labels[column]
        distinct, lots = np.unique(codes, return_inverse=True)
        return [grid.pool.text(code) for code in distinct], lots
    named = titles.all_of("lot") or [(0, "")]
    if len(named) == 1:
        return [named[0][1]], np.broadcast_to(0, len(rows))
    lots = np.maximum(np.searchsorted([row for row, _ in named], rows) - 1, 0)
    return [text for _, text in named], lots


def _keep_facts(
    sheet: Sheet, header: Header, rows: Ints, ids: int | None, lot_names: list[str], lots: Ints
) -> None:
    """What other columns say of the lot."""
    grid = sheet.grid
    for column, role in header.roles.items():
        if column == ids or role not in labels.FACTS or role == "lot":
            continue
        filled = np.flatnonzero(grid.filled[rows, column] & (grid.kinds[rows, column] != Kind.NOT_TAKEN))
        for group in groups(lots[filled], grid.column(rows[filled], column)):
            at = filled[group[0]]
            place = grid.place(rows[at], column, header.labels[column])
            sheet.table.facts.append(Fact(role, grid.cell(rows[at], column), place, lot_names[lots[at]]))
