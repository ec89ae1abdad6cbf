"""Tables that people keep by hand, and the plain ones that machines export."""

import re
from collections.abc import Callable, Sequence
from pathlib import PurePath

import numpy as np

from qc.errors import refusal
from qc.place import Place
from qc.readings import facts, labels
from qc.readings.file import File, table_of
from qc.readings.grid import Grid
from qc.readings.sheet import header as headers
from qc.readings.sheet import parts, series, shapes, strays, verdicts
from qc.readings.sheet.body import Body, sort_rows
from qc.readings.sheet.header import COLUMN_A_PART, LONG, ROW_A_HOLE, ROW_A_PART, Header
from qc.readings.table import Fact, Hints, Table
from qc.units import quantity, unit_named
from qc.wording import Message

Titles = list[tuple[int, Fact]]


def recognises(file: File) -> bool:
    """Whatever no machine wrote is taken for a sheet."""
    return True


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    return [read_book(file, hints, read_sheet) for file in files]


def read_book(file: File, hints: Hints, read_one: Callable[[Grid, Hints, Table], bool]) -> Table:
    sheets = file.sheets
    table = table_of([file])
    found = False
    for grid in sheets:
        if not grid.hidden and read_one(grid, hints, table):
            found = True
        elif grid.readings.any():
            key = "warning.sheet_hidden" if grid.hidden else "warning.sheet_skipped"
            table.warnings.append(Message(key, sheet=grid.origin))
    if not found:
        raise refusal(Place(file.path), "file.no_table")
    return table


def read_sheet(grid: Grid, hints: Hints, table: Table) -> bool:
    """Add the sheet's tables to `table`. False if it has none."""
    found = headers.find(grid, hints)
    if not found:
        return False
    above = np.flatnonzero(grid.filled[: found[0].row].any(axis=1)).tolist()
    strays.refuse_readings_above(grid, found[0], above, hints)
    bodies = [sort_rows(grid, header, hints, table) for header in found]
    titles = [(row, fact) for row in above for fact in facts.in_row(grid, row, row + 1 in above)]
    titles += [title for body in bodies for title in body.facts]
    numbered_before = table.rows_numbered
    for header, body in zip(found, bodies, strict=True):
        if header.labels != found[0].labels:
            table.rows_numbered = numbered_before  # other characteristics of the same parts
        cells = _cells(grid, header, body, titles, hints, table) if len(body.rows) else []
        series.collect(grid, cells, hints, table, _length_unit(grid, titles, above, header.row))
        verdicts.note_doubts(grid, header, body, cells, hints, table)
        table.sources[-1].shapes.append(header.shape)
    several = len({fact.text for _, fact in titles if fact.key == "lot"}) > 1
    table.facts += [
        fact._replace(lot=_lot_at(titles, row, found, bodies) if several else "")
        for row, fact in titles
        if fact.key in labels.FACTS and fact.key != "lot"
    ]
    return True


def _cells(
    grid: Grid, header: Header, body: Body, titles: Titles, hints: Hints, table: Table
) -> list[series.Cells]:
    if header.shape == COLUMN_A_PART:
        strays.refuse_stray_cells(grid, header, body.rows)
        strays.set_aside_odd_columns(grid, header, body.rows)
        return list(shapes.column_a_part(grid, header, body, _latest(titles, "lot", header.row), table))
    column = parts.id_column(grid, header, body.rows)
    if column is None or header.roles[column] == "row":  # a numbered row that was left empty is no part
        measured = [*header.others, *header.columns("value", "result")]
        body.rows = body.rows[grid.filled[body.rows][:, measured].any(axis=1)]
    strays.refuse_stray_cells(grid, header, body.rows)
    if not len(body.rows):
        return []
    strays.warn_of_lost_rows(grid, header, body, table)
    alone = _latest(titles, "serial", header.row) or PurePath(grid.origin.file).stem
    owners = parts.assign(grid, header, body.rows, column, titles, alone, table)
    if header.shape == ROW_A_HOLE:
        return list(shapes.row_a_hole(grid, header, body, owners, hints))
    if header.shape == ROW_A_PART:  # with no column of names, a column "value" is named by nothing else
        for value in header.columns("value"):
            del header.roles[value]
    found = list(shapes.row_a_part(grid, header, body, owners))
    return [*shapes.long(grid, header, body, owners, hints), *found] if header.shape == LONG else found


def _latest(titles: Titles, key: str, row: int) -> str:
    """What the last such title above a row says; or else the first one below."""
    own = [(at, fact.text) for at, fact in titles if fact.key == key]
    return next((text for at, text in reversed(own) if at < row), own[0][1] if own else "")


def _lot_at(titles: Titles, row: int, found: list[Header], bodies: list[Body]) -> str:
    """The lot of the first readings under a title."""
    following = (int(body.rows[body.rows > row][0]) for body in bodies if (body.rows > row).any())
    return _latest(titles, "lot", next(following, found[-1].end))


def _length_unit(grid: Grid, titles: Titles, above: list[int], row: int) -> str | None:
    """From a title such as "Unit: inch" or "All dimensions in inches"."""
    written = _latest(titles, "unit", row)
    if written and unit_named(written.strip("()[] ")) is None:
        found = [unit for word in re.findall(r"\w+", written) if (unit := unit_named(word))]
        written = found[0] if found else ""
    for text in (text for at in above for text in grid.row(at).values()):
        if match := re.search(
            r"(?i)(?:dimensions|sizes|readings|values)(?: are)? in (\w+)|(?:đơn vị|unit)s?: ?(\w+)", text
        ):
            written = written or match[1] or match[2]
    unit = unit_named(written.strip("()[] "))
    return unit if unit and quantity(unit) == "length" else None
