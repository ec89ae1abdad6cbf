"""The four shapes of table: where each keeps the readings of one characteristic."""

from collections.abc import Iterator, Mapping

import numpy as np

from qc.arrays import Ints, groups
from qc.errors import InputError
from qc.readings import labels
from qc.readings.grid import Grid
from qc.readings.sheet.body import Body
from qc.readings.sheet.header import Header
from qc.readings.sheet.limits import At
from qc.readings.sheet.parts import filled_down
from qc.readings.sheet.series import Cells, claims
from qc.readings.table import Fact, Hints, Table
from qc.text import quoted


def row_a_part(grid: Grid, header: Header, body: Body, parts: Ints) -> Iterator[Cells]:
    """Also the further columns of a long table."""
    rows = body.rows
    for group in groups(*_keys(grid, header, rows, "plane", "unit")) if header.others else ():
        first = rows[group[0]]
        for column in header.others:
            yield Cells(
                header.labels[column],
                rows[group],
                np.full(len(group), column),
                parts[group],
                unit=_unit_below(grid, body, column),
                length_unit=_cell(grid, header, first, "unit") if header.column("value") is None else "",
                limits=_limit_cells({role: (row, column) for role, row in body.labelled.items()}),
                plane=_cell(grid, header, first, "plane"),
            )


def long(grid: Grid, header: Header, body: Body, parts: Ints, hints: Hints) -> Iterator[Cells]:
    rows, value_columns = body.rows, header.columns("value")
    limit_columns = _limit_columns(header, len(grid.codes[0]))
    names = _name_keys(grid, header, rows)
    keys = [
        *names,
        *_keys(grid, header, rows, "plane", "unit"),
        *(grid.column(rows, c) for c in limit_columns.values()),
    ]
    for group in groups(*keys):
        first = rows[group[0]]
        pieces = [grid.text(key[group[0]]) for key in names]
        if not any(pieces):
            _refuse_nameless(grid, rows[group], value_columns)
            continue
        if header.column("hole") is not None and header.column("pattern") is None and pieces[0]:
            pieces.insert(0, _only_pattern(grid, header, hints))
        for column in value_columns:
            yield Cells(
                ".".join(filter(None, pieces)),
                rows[group],
                np.full(len(group), column),
                parts[group],
                header.labels[column],
                _cell(grid, header, first, "unit") or _unit_below(grid, body, column),
                _limit_cells({role: (first, at) for role, at in limit_columns.items()}),
                _cell(grid, header, first, "plane"),
                tuple(filter(None, pieces[::-1])) if len(pieces) > 1 else (),
                header.column("result"),
                header.column("bonus"),
            )


def row_a_hole(grid: Grid, header: Header, body: Body, parts: Ints, hints: Hints) -> Iterator[Cells]:
    rows, hole_column, pattern_column = body.rows, header.columns("hole")[0], header.column("pattern")
    patterns = (
        np.zeros(len(rows), np.int64) if pattern_column is None else filled_down(grid, rows, pattern_column)
    )
    for group in groups(patterns, *_keys(grid, header, rows, "hole", "unit")):
        first = rows[group[0]]
        pattern = grid.text(patterns[group[0]]) or _only_pattern(grid, header, hints)
        hole = grid.cell(first, hole_column)
        number = hole.lstrip("Hh#").removesuffix(".0")
        for column in header.others:
            label = header.labels[column]
            name = f"{pattern}.{number if number.isdecimal() else hole}.{label}"
            # A column such as the gauge's, or another size of the part, holds for no one hole.
            name = next(
                (n for n in (name, f"{pattern}.{label}", label) if hints.known(n) or hints.ignores(n)), name
            )
            if not hole and name.startswith(f"{pattern}.."):
                _refuse_nameless(grid, rows[group], [column])
                continue
            unit, length_unit = _unit_below(grid, body, column), _cell(grid, header, first, "unit")
            yield Cells(
                name,
                rows[group],
                np.full(len(group), column),
                parts[group],
                label,
                unit,
                length_unit=length_unit,
            )


def column_a_part(grid: Grid, header: Header, body: Body, lot: str, table: Table) -> Iterator[Cells]:
    columns = np.array(sorted([*header.others, *header.columns("value")]), np.int64)
    if not len(columns):
        return
    lots = [
        grid.cell(body.labelled["lot"], column) or lot if "lot" in body.labelled else lot
        for column in columns
    ]
    parts = np.array(
        [table.part(header.labels[c], own) for c, own in zip(columns.tolist(), lots, strict=True)], np.int64
    )
    for role, row in body.labelled.items():
        for column, part, own in zip(columns.tolist(), parts.tolist(), lots, strict=True):
            if role == "result":
                table.claim(part, int(claims(grid, np.array([row]), column)[0]), grid.place(row, column))
            elif role == "subgroup":
                table.subgroups[part] = grid.cell(row, column)
            elif role != "lot" and grid.filled[row, column]:
                table.facts.append(Fact(role, grid.cell(row, column), grid.place(row, column), own))
    limit_columns = _limit_columns(header, int(columns[0]))
    names = _name_keys(grid, header, body.rows)
    for at, row in enumerate(body.rows.tolist()):
        pieces = [text for key in names if (text := grid.text(key[at]))]
        if not pieces:
            _refuse_nameless(grid, np.array([row]), columns.tolist())
            continue
        yield Cells(
            ".".join(pieces),
            np.full(len(columns), row),
            columns,
            parts,
            unit=_cell(grid, header, row, "unit"),
            limits=_limit_cells({role: (row, column) for role, column in limit_columns.items()}),
            plane=_cell(grid, header, row, "plane"),
            also=tuple(pieces[::-1]) if len(pieces) > 1 else (),
            by_part=True,
        )


def _unit_below(grid: Grid, body: Body, column: int) -> str:
    return grid.cell(body.labelled["unit"], column) if "unit" in body.labelled else ""


def _keys(grid: Grid, header: Header, rows: Ints, *roles: str) -> list[Ints]:
    return [grid.column(rows, column) for column in header.columns(*roles)] or [np.zeros(len(rows), np.int64)]


def _name_keys(grid: Grid, header: Header, rows: Ints) -> list[Ints]:
    """The columns that name a reading. A feature's name is often written only on its first row."""
    columns = header.columns(*labels.NAMES)
    return [
        filled_down(grid, rows, column)
        if header.roles[column] == "feature" and len(columns) > 1
        else grid.column(rows, column)
        for column in columns
    ]


def _cell(grid: Grid, header: Header, row: int, role: str) -> str:
    column = header.column(role)
    return "" if column is None else grid.cell(row, column)


def _limit_columns(header: Header, first_part: int) -> dict[str, int]:
    """Min and Max are limits before the readings, and their statistics after them."""
    return {
        role: column
        for column, role in header.roles.items()
        if role in labels.LIMITS or (role in labels.STATISTICS and column < first_part)
    }


def _limit_cells(cells: Mapping[str, At]) -> dict[str, At]:
    limits = {role: at for role, at in cells.items() if role in labels.LIMITS}
    if limits.keys() <= {"nominal"}:
        limits |= {role: at for role, at in cells.items() if role in ("minimum", "maximum")}
    return limits


def _only_pattern(grid: Grid, header: Header, hints: Hints) -> str:
    if len(hints.patterns) > 1:
        raise InputError(
            f"{grid.place(header.row)}: the spec has the patterns {', '.join(hints.patterns)}, "
            'so the table needs a column "pattern" that says which each hole belongs to'
        )
    return hints.patterns[0] if hints.patterns else "hole"


def _refuse_nameless(grid: Grid, rows: Ints, columns: list[int]) -> None:
    for column in columns:
        for row in rows[grid.readings[rows, column]]:
            raise InputError(
                f"{grid.place(row, column)}: the row does not say what {quoted(grid.cell(row, column))} "
                "is a reading of; fill in its name or its hole"
            )
