"""Reading a sheet, step by step.

1. `layout` finds the tables, and `header` reads their labels.
2. `rows` tells each table's own rows from the others; those give the titles.
3. `parts` says which part each row or column is.
4. `shapes` cuts the table into lines, and `series` reads those that are readings, with their `limits`.
5. `sides` gives a role to the table's other cells, `margins` to all that is left, and `asides` to comments.

Any step may guess wrong. None drops a cell: each goes into the ledger, and the guard checks the rest.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from qc.core.errors import InputError, refusal
from qc.core.place import Place
from qc.core.text import caseless
from qc.core.units import quantity, unit_named
from qc.readings import facts, labels, words
from qc.readings.file import File, table_of
from qc.readings.grid import Grid
from qc.readings.ledger import Role, single
from qc.readings.sheet import asides, layout, margins, parts, series, shapes, sides, strays
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import At, Header, Shape
from qc.readings.sheet.lines import Lines
from qc.readings.sheet.margins import Span
from qc.readings.sheet.parts import Titles
from qc.readings.sheet.rows import Body, sort_rows
from qc.readings.table import Hints, Table
from qc.wording import Message

SheetReader = Callable[[Sheet], list[Span]]
"""It reads a sheet's tables, and says where they were."""

_MOST_TITLE_ROWS = 5000
_MOST_ROWS_NAMED = 200
_UNIT_TITLE = re.compile(
    r"(?i)(?:dimensions|sizes|readings|values)(?: are)? in (\w+)|(?:đơn vị|unit)s?: ?(\w+)"
)


def recognises(file: File) -> bool:
    """Whatever no machine wrote is taken for a sheet."""
    return True


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """A table for each file."""
    return [read_file(file, hints, read_tables) for file in files]


def read_file(file: File, hints: Hints, read_one: SheetReader) -> Table:
    """All sheets of a file. A machine's report brings its own way to read one."""
    grids = file.sheets
    table = table_of([file])
    read_sheets(grids, hints, table, read_one)
    return table


def read_sheets(
    grids: Sequence[Grid], hints: Hints, table: Table, read_one: SheetReader | None = None
) -> None:
    """The tables of all sheets first, since a sum on one sheet may be of the readings on another."""
    sheets = [Sheet(grid, hints, table) for grid in grids]
    read_one = read_one or read_tables
    spans = [[] if sheet.grid.hidden or not sheet.grid.height else read_one(sheet) for sheet in sheets]
    if not any(spans):
        raise _no_table(grids, hints, table)
    for sheet, own in zip(sheets, spans, strict=True):
        _account_for_the_rest(sheet, own)


def _no_table(grids: Sequence[Grid], hints: Hints, table: Table) -> InputError:
    """A header that has only statistics where the readings should be is told as such."""
    for grid in grids:
        for row in range(min(grid.height, layout.TITLE_ROWS)):
            roles = {text: labels.column_role(text, hints) for text in grid.row(row).values()}
            statistics = [text for text, role in roles.items() if role in labels.STATISTICS]
            if statistics and "characteristic" in roles.values() and "value" not in roles.values():
                return refusal(grid.place(row), "sheet.only_statistics", headings=statistics)
    return refusal(Place(table.sources[-1].path), "file.no_table")


def _account_for_the_rest(sheet: Sheet, spans: list[Span]) -> None:
    margins.account_for(sheet, spans)
    asides.account_for(sheet, left_out=not spans)
    if sheet.grid.may_be_cut:
        _doubt_last_cell(sheet.grid, sheet.table)
    if not spans and sheet.grid.readings.any():
        key = "warning.sheet_hidden" if sheet.grid.hidden else "warning.sheet_skipped"
        sheet.table.warnings.append(Message(key, sheet=sheet.grid.origin))


def read_tables(sheet: Sheet) -> list[Span]:
    """The plain tables of one sheet."""
    found = [(replace(sheet, grid=one.grid), one.header) for one in layout.tables_in(sheet.grid, sheet.hints)]
    bodies = [sort_rows(own, header) for own, header in found]
    headers = [header for _, header in found]
    titles = _titles(sheet.grid, headers, bodies)
    table, spans = sheet.table, []
    numbered_before = table.rows_numbered
    for (own, header), body in zip(found, bodies, strict=True):
        if list(header.labels.values()) != list(headers[0].labels.values()):
            table.rows_numbered = numbered_before  # other characteristics of the same parts
        spans.append(_read_table(own, header, body, titles))
        table.sources[-1].shapes.append(header.shape.value)
    _keep_titles(table, titles, bodies)
    return spans


def _doubt_last_cell(grid: Grid, table: Table) -> None:
    column, text = grid.row(-1).popitem()
    if grid.roles[-1, column] == Role.READING:
        doubt = Message("file.may_be_cut", text=text)
        table.ledger.append(
            replace(single(Role.UNREAD, grid.place(-1, column), text, doubt=doubt), is_aside=True)
        )


def _read_table(sheet: Sheet, header: Header, body: Body, titles: Titles) -> Span:
    grid, before = sheet.grid, len(sheet.table.series)
    lines = _lines(sheet, header, body, titles)
    strays.refuse_slipped_cells(grid, header, body.rows)
    table_id = int(grid.lines[header.row]), int(grid.column_numbers[0])
    no_readings = series.collect(sheet, lines.readings, _length_unit(grid, titles, header), table_id)
    own = sheet.table.series[before:]
    sides.account_for(sheet, [*lines.sides, *no_readings], own)
    _account_for_labels(sheet, header, body)
    _name_rows_passed_over(sheet, header, body)
    defects = {int(grid.column_numbers[at]): header.labels[at] for at in header.columns(labels.DEFECTS)}
    return Span(int(grid.lines[header.row]), int(grid.lines[header.end - 1]), own, defects)


def _lines(sheet: Sheet, header: Header, body: Body, titles: Titles) -> Lines:
    if header.shape == Shape.COLUMN_A_PART:
        columns, owners = parts.of_columns(sheet, header, body, titles)
        return shapes.column_a_part(sheet, header, body, columns, owners) if len(columns) else Lines()
    owners = parts.of_rows(sheet, header, body, titles)
    if not len(owners):
        return Lines()
    cut = {Shape.LONG: shapes.long, Shape.ROW_A_PART: shapes.row_a_part, Shape.ROW_A_HOLE: shapes.row_a_hole}
    return cut[header.shape](sheet, header, body, owners)


def _account_for_labels(sheet: Sheet, header: Header, body: Body) -> None:
    for row, column in header.cells:
        label = sheet.grid.cell(row, column)
        if words.says_fail(label):
            sheet.enter(
                Role.HEADING,
                row,
                column,
                heading=label,
                settled=_heads_fails(sheet, header, body, (row, column)),
            )
    rows, columns = np.array([*header.cells, *body.label_columns.items()]).T
    sheet.enter(Role.HEADING, rows, columns, settled=True)
    for row, role in body.labelled.items():
        if role == "unit":
            sheet.enter(Role.LIMIT, row, np.array(header.measured, np.int64))


def _heads_fails(sheet: Sheet, header: Header, body: Body, at: At) -> bool:
    """NG is a heading where something stands under it, or OK beside it. Alone, it may be a verdict."""
    grid, (row, column) = sheet.grid, at
    label, is_used = grid.cell(row, column), bool(grid.filled[body.rows, column].any())
    if sheet.hints.known(label) or (is_used and row == header.row and header.roles.get(column) == "detail"):
        return True
    if header.roles.get(column) != labels.DEFECTS or header.labels[column] != label:
        return False
    if not words.is_one_of(label, "fail", "trouble", "fail_alone", "fail_marks"):
        return True
    return is_used or _is_paired_with_a_pass(grid, header, at)


def _is_paired_with_a_pass(grid: Grid, header: Header, at: At) -> bool:
    row, column = at
    beside = [other for other in header.columns(labels.PASSES) if abs(other - column) == 1]
    return bool(grid.filled[row, beside].any()) and len(header.columns(labels.DEFECTS)) == 1


def _name_rows_passed_over(sheet: Sheet, header: Header, body: Body) -> None:
    """For `qc read`; and with a warning, where such a row stands among the parts or has no label."""
    grid = sheet.grid
    is_other = np.asarray(grid.readings[header.start : header.end].any(axis=1))
    is_other[body.rows - header.start] = False
    for row in (np.flatnonzero(is_other)[:_MOST_ROWS_NAMED] + header.start).tolist():
        if row in body.labelled:
            continue
        column, label = next(iter(grid.row(row).items()))
        key = "read.line" if grid.origin.sheet is None else "read.row"
        sheet.pass_over(Message(key, number=int(grid.lines[row]), label=label))
        is_among = len(body.rows) and body.rows[0] < row < body.rows[-1]
        is_unknown = grid.has_decimals(row, header.measured) and not labels.row_role(label)
        if header.shape != Shape.COLUMN_A_PART and (is_among or is_unknown):
            sheet.table.warnings.append(
                Message("warning.row_skipped", place=grid.place(row, column), label=label)
            )


def _titles(grid: Grid, headers: list[Header], bodies: list[Body]) -> Titles:
    is_title = np.ones(grid.height + 1, bool)
    is_title[-1] = False
    for header, body in zip(headers, bodies, strict=True):
        is_title[header.row : header.start] = False
        is_title[body.rows] = False
        is_title[list(body.labelled)] = False
    first = headers[0].row if headers else 0
    rows = np.flatnonzero(is_title)[:_MOST_TITLE_ROWS].tolist() if headers else []
    return Titles([(row, fact) for row in rows for fact in facts.in_row(grid, row, row + 1 < first)])


def _keep_titles(table: Table, titles: Titles, bodies: list[Body]) -> None:
    """Where titles name several lots, each other title is of the lot of the first readings under it."""
    has_several = len({caseless(text) for _, text in titles.all_of("lot")}) > 1
    rows = np.sort(np.concatenate([body.rows for body in bodies])) if has_several else np.zeros(0, np.int64)
    for row, fact in titles.facts:
        if fact.key in labels.FACTS and fact.key != "lot":
            following = rows[rows > row]
            lot = titles.latest("lot", int(following[0]) if len(following) else row) if has_several else ""
            table.facts.append(fact._replace(lot=lot))


def _length_unit(grid: Grid, titles: Titles, header: Header) -> str | None:
    """From a title such as "Unit: inch" or "All dimensions in inches"."""
    candidates = [titles.latest("unit", header.row).strip("()[] ")]
    candidates += re.findall(r"\w+", candidates[0])
    for row in range(min(header.row, layout.TITLE_ROWS)):
        for text in grid.row(row).values():
            if match := _UNIT_TITLE.search(text):
                candidates.append(match[1] or match[2])
    unit = next(filter(None, map(unit_named, candidates)), None)
    return unit if unit and quantity(unit) == "length" else None
