"""The four shapes of table: where each keeps the readings of one characteristic, and what is beside them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from qc.core.arrays import Ints, groups
from qc.core.errors import refusal
from qc.readings import labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.ledger import NO_PART
from qc.readings.sheet import extremes
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import At, Header
from qc.readings.sheet.lines import Line, Lines, Side
from qc.readings.sheet.parts import filled_down
from qc.readings.sheet.rows import Body
from qc.readings.sheet.series import stem

_ALIKE = 0.01
"""Two readings of one size on one part differ by less than this share."""


def row_a_part(sheet: Sheet, header: Header, body: Body, parts: Ints) -> Lines:
    """A column a characteristic."""
    for column in header.columns("value"):  # with no column of names, nothing else names it
        del header.roles[column]
    lines = Lines(list(_columns_of_readings(sheet.grid, header, body, parts)))
    for side in _sides(sheet.grid, header, body.rows, parts):
        if side.role in labels.LIMITS and len(set(sheet.grid.column(side.rows, side.columns[0])) - {0}) > 1:
            side.role = None  # limits do not change from part to part: "upper" is where it was measured
        if side.role in labels.NAMES:  # the columns name the readings here
            side.role = None
        if side.role in (*labels.STATISTICS, None):
            _find_sources(sheet, header, side)
        side.of_whole_parts = not labels.statistic_of(side.label, sheet.hints)[1] and not _is_under_a_name(
            sheet, header, side
        )
        lines.sides.append(side)
    return lines


def long(sheet: Sheet, header: Header, body: Body, parts: Ints) -> Lines:
    """A row a reading. A further column of numbers is a characteristic of its own."""
    grid, rows = sheet.grid, body.rows
    lines = Lines(list(_columns_of_readings(grid, header, body, parts)))
    value_columns, limit_columns = header.columns("value"), _limit_columns(header, grid.width)
    ids = header.columns(*labels.IDS)
    lines.sides += [side for side in _sides(grid, header, rows, parts) if side.columns[0] in ids]
    names = _name_keys(grid, header, rows)
    size_keys = [*names, *_keys(grid, header, rows, "plane", "unit", *labels.LIMITS)]
    if extremes.differ_by_part(grid, header, rows, parts, size_keys):
        limit_columns = {role: at for role, at in limit_columns.items() if role not in labels.EXTREMES}
    limit_keys = [grid.column(rows, column) for column in limit_columns.values()]
    for group in groups(*names, *_keys(grid, header, rows, "plane", "unit"), *limit_keys):
        first, own_rows, own_parts = int(rows[group[0]]), rows[group], parts[group]
        pieces = _pieces_of_name(sheet, header, [key[group[0]] for key in names])
        name = ".".join(filter(None, pieces))
        beside = _sides(grid, header, own_rows, own_parts, name, value_columns)
        lines.sides += [side for side in beside if side.columns[0] not in ids]
        if not name:
            _refuse_nameless(grid, own_rows, value_columns)
            continue
        lines.readings += [
            Line(
                name=name,
                rows=own_rows,
                columns=np.broadcast_to(column, len(group)),
                parts=own_parts,
                heading=header.labels[column],
                unit=_cell(grid, header, first, "unit") or header.units.get(column, ""),
                limits=_limit_cells({role: (first, at) for role, at in limit_columns.items()}),
                doubtful_extremes=extremes.doubtful(grid, header, own_rows, own_parts, column),
                plane=_cell(grid, header, first, "plane"),
                also=_other_names(pieces),
                result_column=header.column("result"),
                bonus_column=header.column("bonus"),
            )
            for column in value_columns
        ]
    return lines


def row_a_hole(sheet: Sheet, header: Header, body: Body, parts: Ints) -> Lines:
    """A column for each size of a hole."""
    grid, rows = sheet.grid, body.rows
    lines = Lines(sides=[replace(side, of_whole_parts=True) for side in _sides(grid, header, rows, parts)])
    hole_column, pattern_column = header.columns("hole")[0], header.column("pattern")
    patterns = np.zeros(len(rows), np.int64)
    if pattern_column is not None:
        patterns = filled_down(grid, rows, pattern_column)
    for group in groups(patterns, *_keys(grid, header, rows, "hole", "unit")):
        first = int(rows[group[0]])
        pattern = grid.pool.text(patterns[group[0]]) or _only_pattern(sheet, header)
        for column in header.measured:
            name = _name_in_hole(sheet, pattern, grid.cell(first, hole_column), header.labels[column])
            if name is None:
                _refuse_nameless(grid, rows[group], [column])
                continue
            line = Line(
                name=name,
                rows=rows[group],
                columns=np.broadcast_to(column, len(group)),
                parts=parts[group],
                heading=header.labels[column],
                unit=header.units.get(column, ""),
                length_unit=_cell(grid, header, first, "unit"),
            )
            lines.readings.append(line)
    return lines


def column_a_part(sheet: Sheet, header: Header, body: Body, columns: Ints, parts: Ints) -> Lines:
    """A row a characteristic."""
    grid, lines = sheet.grid, Lines()
    limit_columns = _limit_columns(header, int(columns[0]))
    names = _name_keys(grid, header, body.rows)
    unit_over_all = header.units.get(int(columns[0]), "")
    for at, row in enumerate(body.rows.tolist()):
        pieces = [grid.pool.text(key[at]) for key in names]
        if not any(pieces) and lines.readings and _continues(sheet, lines.readings[-1], row):
            pieces = [lines.readings[-1].name]
        name, own_row = ".".join(filter(None, pieces)), np.array([row])
        lines.sides += _sides(grid, header, own_row, np.array([NO_PART]), name, columns.tolist())
        if not name:
            _refuse_nameless(grid, own_row, columns.tolist())
            continue
        line = Line(
            name=name,
            rows=np.full(len(columns), row),
            columns=columns,
            parts=parts,
            unit=_cell(grid, header, row, "unit"),
            length_unit=unit_over_all,
            limits=_limit_cells({role: (row, column) for role, column in limit_columns.items()}),
            plane=_cell(grid, header, row, "plane"),
            also=_other_names(pieces),
            by_part=True,
        )
        lines.readings.append(line)
    for row, role in body.labelled.items():
        label = grid.cell(row, body.label_columns[row])
        rows = np.full(len(columns), row)
        lines.sides.append(
            Side(label=label, role=role, rows=rows, columns=columns, parts=parts, of_whole_parts=True)
        )
    return lines


def _pieces_of_name(sheet: Sheet, header: Header, codes: list[int]) -> list[str]:
    """A hole's number follows the name of its pattern."""
    pieces = [sheet.grid.pool.text(code) for code in codes]
    if header.has("hole") and not header.has("pattern") and pieces[0]:
        pieces.insert(0, _only_pattern(sheet, header))
    return pieces


def _continues(sheet: Sheet, above: Line, row: int) -> bool:
    """Whether a row without a name has more readings of the one above, whose name was merged over both."""
    if (
        not sheet.hints.known(above.name)
        or above.rows[0] != row - 1
        or above.unit not in ("", sheet.hints.units)
    ):
        return False
    values, before = sheet.grid.values(row, above.columns), sheet.grid.values(row - 1, above.columns)
    return bool((np.abs(values - before) <= _ALIKE * np.abs(before)).all())


def _columns_of_readings(grid: Grid, header: Header, body: Body, parts: Ints) -> Iterator[Line]:
    if not header.others:
        return
    rows, unit_row, rounds = body.rows, body.row_of("unit"), _rounds(header, parts)
    for group in groups(rounds, *_keys(grid, header, rows, "plane", "unit")):
        first = int(rows[group[0]])
        for column in header.others:
            limits = {role: (row, column) for row, role in body.labelled.items()}
            if column in header.specs:
                limits["spec"] = header.specs[column]
            yield Line(
                name=header.labels[column],
                rows=rows[group],
                columns=np.broadcast_to(column, len(group)),
                parts=parts[group],
                unit=header.units.get(column) or ("" if unit_row is None else grid.cell(unit_row, column)),
                length_unit="" if header.has("value") else _cell(grid, header, first, "unit"),
                limits=_limit_cells(limits),
                plane=_cell(grid, header, first, "plane"),
                round=int(rounds[group[0]]),
            )


def _rounds(header: Header, parts: Ints) -> Ints:
    """For each row, how often the ids have started again: 1, 2, 3, 1, 2, 3 may be two boxes."""
    if header.has("plane", "repeat", *labels.NAMES):
        return np.zeros(len(parts), np.int64)
    starts = (parts == parts[0]) & (np.diff(parts, prepend=parts[0]) != 0)
    return np.cumsum(starts)


def _sides(
    grid: Grid, header: Header, rows: Ints, parts: Ints, name: str = "", sources: list[int] | None = None
) -> Iterator[Side]:
    """Each column of the table that is not one of readings. Beyond an empty column, the margin starts."""
    readings = set(header.measured if sources is None else sources)
    if sources is not None and parts[0] != NO_PART:
        readings |= set(header.others)
    right = max(header.labels)
    while right + 1 < grid.width and grid.column_numbers[right + 1] - grid.column_numbers[right] == 1:
        if not grid.filled[header.start : header.end, right + 1][:1000].any():
            break
        right += 1
    for column in range(right + 1):
        if column not in readings:
            yield Side(
                label=header.labels.get(column, ""),
                role=header.roles.get(column),
                rows=rows,
                columns=np.broadcast_to(column, len(rows)),
                parts=parts,
                name=name,
                sources=sources or [],
            )


def _is_under_a_name(sheet: Sheet, header: Header, side: Side) -> bool:
    return bool(sheet.hints.known(header.spanned_by.get(int(side.columns[0]), "")))


def _find_sources(sheet: Sheet, header: Header, side: Side) -> None:
    """A statistic in a part's row is of the characteristic that it names, or else of the one before it."""
    column = int(side.columns[0])
    named = labels.statistic_of(side.label, sheet.hints)[1] or header.spanned_by.get(column, "")
    side.sources = _columns_of_one_size(sheet, header, named, column)
    if side.role or (side.label and sheet.grid.has_decimals(side.rows, column)):
        side.name = header.labels[side.sources[0]] if side.sources else named


def _columns_of_one_size(sheet: Sheet, header: Header, name: str, column: int) -> list[int]:
    """Of the size with this name; or without a name, of the last one before a column."""
    before = [header.labels[other] for other in header.others if other < column]
    if not name and not before:
        return []
    wanted = stem(name or before[-1], sheet.hints)
    return [other for other in header.others if stem(header.labels[other], sheet.hints) == wanted]


def _name_in_hole(sheet: Sheet, pattern: str, hole: str, label: str) -> str | None:
    """A column such as the gauge's, or another size of the part, holds for no one hole."""
    number = hole.lstrip("Hh#").removesuffix(".0")
    whole = f"{pattern}.{number if number.isdecimal() else hole}.{label}"
    for name in (whole, f"{pattern}.{label}", label):
        if (hole or name != whole) and (sheet.hints.known(name) or sheet.hints.ignores(name)):
            return name
    return whole if hole else None


def _other_names(pieces: list[str]) -> tuple[str, ...]:
    written = tuple(filter(None, reversed(pieces)))
    return written if len(pieces) > 1 else ()


def _keys(grid: Grid, header: Header, rows: Ints, *roles: str) -> list[Ints]:
    return [grid.column(rows, column) for column in header.columns(*roles)]


def _name_keys(grid: Grid, header: Header, rows: Ints) -> list[Ints]:
    """The columns that name a reading. A feature's name is often written only on its first row."""
    columns = header.columns(*labels.NAMES)
    keys = []
    for column in columns:
        is_over_others = header.roles[column] == "feature" and len(columns) > 1
        keys.append(filled_down(grid, rows, column) if is_over_others else grid.column(rows, column))
    return keys


def _cell(grid: Grid, header: Header, row: int, role: str) -> str:
    column = header.column(role)
    return "" if column is None else grid.cell(row, column)


def _limit_columns(header: Header, first_part: int) -> dict[str, int]:
    """Min and Max may be limits before the readings. After them, they are their statistics."""
    return {
        role: column
        for column, role in sorted(header.roles.items(), reverse=True)
        if role in labels.LIMITS or (role in labels.EXTREMES and column < first_part)
    }


def _limit_cells(cells: Mapping[str, At]) -> dict[str, At]:
    limits = {role: at for role, at in cells.items() if role in labels.LIMITS}
    if limits.keys() <= {"nominal", "spec"}:
        limits |= {role: at for role, at in cells.items() if role in labels.EXTREMES}
    return limits


def _only_pattern(sheet: Sheet, header: Header) -> str:
    patterns = sheet.hints.patterns
    if len(patterns) > 1:
        raise refusal(sheet.grid.place(header.row), "sheet.which_pattern", patterns=patterns)
    return patterns[0] if patterns else "hole"


def _refuse_nameless(grid: Grid, rows: Ints, columns: list[int]) -> None:
    for column in columns:
        for row in rows[grid.readings[rows, column] & (grid.kinds[rows, column] != Kind.GO)].tolist():
            raise refusal(grid.place(row, column), "sheet.nameless", text=grid.cell(row, column))
