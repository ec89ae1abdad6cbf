"""The rows under a header: which are the table's own, and which say something of each column.

Any other row is left to the margins, where it counts as no part and the guard sees its numbers.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise, product

import numpy as np

from qc.core.arrays import Bools, Ints
from qc.readings import labels, words
from qc.readings.cells import Kind
from qc.readings.grid import Grid, Merge
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import Header, Shape
from qc.readings.sheet.layout import is_known

_OF_COLUMNS = (*labels.LIMITS, "unit")
_OF_PARTS = (*labels.FACTS, *labels.DETAILS, *labels.VERDICTS, "subgroup", "note", "serial")
_SYMBOLS = ("X", "X̄", "x̄", "R", "s", "S", "σ", "n", "SD", "TB", "Cp", "Cpk")
"""Of closing rows; but among lettered parts, only under another closing row."""
_LIMIT_ROWS_ABOVE = 6
_LONGEST_TAIL = 100
"""How many of a table's last rows may be no rows of it."""


@dataclass
class Body:
    rows: Ints
    """The rows of parts or of readings."""
    labelled: dict[int, str] = field(default_factory=dict)
    """The role of each row that says something of every column, such as its unit or its nominal."""
    label_columns: dict[int, int] = field(default_factory=dict)
    """Where the label of each such row stands."""

    def row_of(self, role: str) -> int | None:
        """The first labelled row with this role."""
        return next((row for row, own in self.labelled.items() if own == role), None)

    def label(self, row: int, column: int, role: str) -> None:
        """Take note of a labelled row."""
        self.labelled[row], self.label_columns[row] = role, column


def sort_rows(sheet: Sheet, header: Header) -> Body:
    """Tell the table's own rows from the others."""
    grid = sheet.grid
    _spread_merged_cells(grid, header)
    _spread_names_over_their_parts(grid, header)
    rows = np.flatnonzero(grid.filled[header.start : header.end].any(axis=1)) + header.start
    if header.shape == Shape.COLUMN_A_PART:
        return _rows_of_characteristics(sheet, header, rows)

    measured = np.asarray(grid.readings[header.start : header.end, header.measured].any(axis=1))[
        rows - header.start
    ]
    if not header.has(*labels.IDS) and header.shape == Shape.ROW_A_PART:
        unlabelled_ids(sheet, header, rows[measured])
    label_columns = _label_columns(grid, header, rows)
    roles = _roles_by_label(sheet, header, rows, label_columns, measured)
    own = np.ones(len(rows), bool)
    own[list(roles)] = False
    own &= measured | _unmeasured_parts(sheet, header, rows, label_columns, own & measured)
    own &= rows < _another_table(grid, header, rows, own)
    own &= ~_closing_rows_without_ids(grid, header, rows, own)
    own &= rows < _end_of_table(sheet, header, rows[own])

    body = Body(rows[own])
    if header.shape == Shape.ROW_A_PART:
        first = int(body.rows[0]) if len(body.rows) else header.end
        for at, role in roles.items():
            if _is_of_the_next_table(grid, header, body, int(rows[at])):
                continue
            if role in _OF_COLUMNS or (role in labels.EXTREMES and rows[at] < first):
                _take_limit_row(header, body, int(rows[at]), int(label_columns[at]), role)
        _take_limit_rows_above(sheet, header, body)
        _take_sizes_over_tolerances(grid, header, body)
    return body


def unlabelled_ids(sheet: Sheet, header: Header, rows: Ints) -> int | None:
    """The corner cell is often left empty, or has a label that we do not know."""
    grid, first = sheet.grid, min(header.labels)
    if not len(rows):
        return None
    if first > 0 and grid.filled[rows, first - 1].all() and not grid.has_decimals(rows, first - 1):
        header.roles[first - 1] = "part"
        return first - 1
    if first in header.roles or sheet.hints.known(header.labels[first]) or len(header.measured) < 2:
        return None
    are_codes = (grid.kinds[rows, first] == Kind.TEXT).all() and np.ptp(grid.codes[rows, first]) > 0
    numbered = rows[grid.kinds[rows, first] != Kind.TEXT]  # the others may be limits and sums
    if are_codes or (counts_rows(grid, numbered, first) and grid.values(numbered, first)[-1] > 1):
        header.roles[first] = "part"
        return first
    return None


def counts_rows(grid: Grid, rows: Ints, column: int) -> bool:
    """Whether a column is 1, 2, 3 and so on, each perhaps repeated."""
    numbers = grid.values(rows, column)
    return bool(len(rows) and numbers[0] in (0, 1) and np.isin(np.diff(numbers), (0, 1)).all())


def _spread_merged_cells(grid: Grid, header: Header) -> None:
    """A merged name, limit or verdict holds for all that it covers. A merged reading was taken once."""
    measured = set(header.measured)
    for merge in grid.merges:
        if not header.start <= merge.top < header.end:
            continue
        is_a_word = grid.kinds[merge.top, merge.left] in (Kind.GO, Kind.NO_GO)
        label = grid.cell(merge.top, int(grid.filled[merge.top].argmax()))
        if merge.left in measured:
            is_a_limit = header.shape == Shape.ROW_A_PART and labels.built_in(label) in _OF_COLUMNS
            if is_a_word or (is_a_limit and grid.filled[merge.top, : merge.left].any()):
                grid.spread(merge)
        elif merge.left in header.roles and merge.left == merge.right:
            grid.spread(merge)


def _spread_names_over_their_parts(grid: Grid, header: Header) -> None:
    """A CSV has a merged name only on its first row. That shows where each name has the same parts."""
    names, ids = header.column("characteristic"), header.column("part", "serial", "sample")
    if header.shape != Shape.LONG or names is None or ids is None or names > ids:
        return
    rows = np.flatnonzero(grid.readings[header.start : header.end, header.columns("value")[0]]) + header.start
    starts = np.flatnonzero(grid.filled[rows, names])
    if not 0 < len(starts) < len(rows) or starts[0]:
        return
    runs = np.split(rows, starts[1:])
    if len({tuple(grid.codes[run, ids].tolist()) for run in runs}) > 1 or not grid.filled[rows, ids].all():
        return
    for run, column in product(runs, header.columns("characteristic", "unit", *labels.LIMITS)):
        grid.spread(Merge(int(run[0]), int(run[-1]), column, column))


def _label_columns(grid: Grid, header: Header, rows: Ints) -> Ints:
    """For each row, its first cell of ids or names that is filled; or else its first filled cell."""
    columns = np.full(len(rows), -1)
    for column in reversed(header.columns(*labels.IDS, *labels.NAMES)):
        columns[grid.filled[:, column][rows]] = column
    columns[columns < 0] = grid.filled[rows[columns < 0]].argmax(axis=1)
    return columns


def _roles_by_label(
    sheet: Sheet, header: Header, rows: Ints, label_columns: Ints, measured: Bools
) -> dict[int, str]:
    """By their place in `rows`, the rows that their label sets apart; "" for a label that we do not know."""
    grid = sheet.grid
    codes = grid.codes[rows, label_columns]
    wordy = _wordy_labels(grid, codes)
    if not wordy:
        return {}
    is_wordy = np.isin(codes, list(wordy))
    in_ids = np.isin(label_columns, header.columns(*labels.IDS))
    is_numbered = _numbered_rows(grid, header, rows)
    role_of = {code: None if sheet.hints.known(text) else _role(sheet, text) for code, text in wordy.items()}
    has_role = np.isin(codes, [code for code, role in role_of.items() if role])
    plain = is_numbered[measured & in_ids & (is_numbered | ~has_role)]
    parts_are_numbered = len(plain) > 0 and bool(plain[0] or plain.mean() > 0.5)

    found: dict[int, str] = {}
    for at in np.flatnonzero(is_wordy).tolist():
        text, role = wordy[int(codes[at])], role_of[int(codes[at])]
        if in_ids[at] and is_numbered[at] and role not in labels.STATISTICS and ":" not in text:
            continue
        follows_a_sum = text in _SYMBOLS and at - 1 in found
        if in_ids[at] and (parts_are_numbered or ":" in text or follows_a_sum):
            found[at] = role or ""
        elif role and _sets_apart(grid, header, int(rows[at]), int(label_columns[at]), role):
            found[at] = role
    return found


def _role(sheet: Sheet, label: str) -> str | None:
    alias = sheet.hints.role(label)
    return alias if alias in (*_OF_COLUMNS, *_OF_PARTS) else labels.row_role(label)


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
    if header.roles.get(column) in ("inspector", "supplier", "note") and not header.has(*labels.IDS):
        return role in (*labels.LIMITS, *labels.STATISTICS) and len(grid.cell(row, column)) > 2
    if header.roles.get(column) in labels.NAMES and _has_limits(grid, header, row):
        return False  # it has limits of its own, as a "deviation" of up to 0.05
    if len(grid.cell(row, column)) <= 2 and header.roles.get(column) in labels.IDS:
        return False
    return role in (*labels.LIMITS, *labels.STATISTICS) or not grid.has_decimals(row, header.measured)


def _unmeasured_parts(
    sheet: Sheet, header: Header, rows: Ints, label_columns: Ints, measured: Bools
) -> Bools:
    """Of the rows without readings, those that are the table's own: not captions, notes or signatures."""
    grid = sheet.grid
    found = np.zeros(len(rows), bool)
    keys = header.columns(*labels.IDS, *labels.NAMES)
    if measured.all():
        return found
    if not measured.any():
        return np.isin(label_columns, keys) | _has_slips(grid, header, rows, ~measured)
    last = rows[measured][-1]
    forms = {_form(grid.pool.text(c)) for c in grid.pool.distinct(grid.codes[rows, label_columns][measured])}
    for at in np.flatnonzero(~measured).tolist():
        row, column = int(rows[at]), int(label_columns[at])
        cells = [grid.cell(row, own) for own in header.measured if grid.filled[row, own]]
        is_a_footnote = row > last and any(len(text.split()) > 2 for text in cells)
        if header.roles.get(column) in labels.NAMES:
            name = grid.cell(row, column)
            has_more = grid.filled[row, header.columns("value", "result", *labels.LIMITS)].any()
            found[at] = is_known(name, sheet.hints) or (has_more and (row < last or grid.follows(row)))
        elif column in keys:
            found[at] = _form(grid.cell(row, column)) in forms and not is_a_footnote
        else:
            found[at] = not keys and row < last and any(map(_could_be_a_reading, cells))
    return found | _has_slips(grid, header, rows, ~measured)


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


def _another_table(grid: Grid, header: Header, rows: Ints, own: Bools) -> int:
    """The row of labels at which something else starts, such as a count of good and bad parts."""
    if not own.any():
        return header.end
    others = rows[~own & (rows > rows[own][0])]
    for row in others[~(grid.kinds[others] == Kind.NUMBER).any(axis=1)].tolist():
        cells = grid.row(row)
        roles = [labels.title_role(text) for text in cells.values()]
        if len(cells) < 2 or not set(cells) & set(header.measured):
            continue
        if roles[0] in (*labels.IDS, *labels.NAMES) and all(roles):
            return int(row)
        if sum(map(bool, roles)) > 1 and not grid.has_decimals(rows[rows > row][:1, None], header.measured):
            return int(row)
    return header.end


def _end_of_table(sheet: Sheet, header: Header, rows: Ints) -> int:
    """After its last decimal or known name, a table goes on only as long as nothing interrupts it."""
    grid, names = sheet.grid, header.columns(*labels.NAMES)
    tail = rows[-_LONGEST_TAIL:].tolist()
    for at in reversed(range(len(tail))):
        is_named = any(is_known(grid.cell(tail[at], column), sheet.hints) for column in names)
        has_limits = bool(names) and _has_limits(grid, header, tail[at])
        if is_named or has_limits or grid.has_decimals(tail[at], header.measured):
            breaks = (row for before, row in pairwise(tail[at:]) if _is_a_break(grid, header, before, row))
            return next(breaks, header.end)
    return header.end


def _is_a_break(grid: Grid, header: Header, before: int, row: int) -> bool:
    """Whether something stands between two rows, and the second has not simply the next id."""
    if row == before + 1 and grid.follows(row):
        return False
    for column in header.columns(*labels.IDS):
        last, own = (re.fullmatch(r"(.*?)(\d{1,9})", grid.cell(at, column)) for at in (before, row))
        if last and own and last[1] == own[1] and int(own[2]) == int(last[2]) + 1:
            return False
    return True


def _has_limits(grid: Grid, header: Header, row: int) -> bool:
    columns = header.columns(*labels.LIMITS)
    if not (grid.readings[row, header.measured].any() and columns):
        return False
    return any(
        grid.kinds[row, c] == Kind.NUMBER or re.search(r"\d[.,]\d", grid.cell(row, c)) for c in columns
    )


def _closing_rows_without_ids(grid: Grid, header: Header, rows: Ints, own: Bools) -> Bools:
    """At either end of a row a part: rows without an id, or with "mean" beside or above their numbers."""
    found = np.zeros(len(rows), bool)
    positions = np.flatnonzero(own)
    if header.shape != Shape.ROW_A_PART or len(positions) < 2:
        return found
    has_id = np.asarray(grid.filled[rows[positions]][:, header.columns(*labels.IDS)].any(axis=1))
    if has_id.any():
        first, last = np.flatnonzero(has_id)[[0, -1]]
        found[positions[:first]] = True
        if has_id[first : last + 1].all() and last > first:  # or else an empty id continues the part above
            found[positions[last + 1 :]] = True
        return found
    for at in positions[:0:-1].tolist():
        if not _is_called_a_statistic(grid, header, int(rows[at])):
            break
        found[at] = True
    return found


def _is_called_a_statistic(grid: Grid, header: Header, row: int) -> bool:
    for column, text in grid.row(row).items():
        role = labels.row_role(text) if grid.is_text(row, column) else None
        if role in labels.STATISTICS and (column not in header.labels or role not in labels.EXTREMES):
            return True
    above = grid.row(row - 1)
    return not grid.readings[row - 1].any() and any(
        labels.row_role(text) in labels.STATISTICS for text in above.values()
    )


def _is_of_the_next_table(grid: Grid, header: Header, body: Body, row: int) -> bool:
    """Whether an empty line parts a row from this table's parts, and another table follows."""
    if header.end == grid.height or not len(body.rows):
        return False
    return not all(map(grid.follows, range(int(body.rows[-1]) + 1, row + 1)))


def _take_limit_row(header: Header, body: Body, row: int, label_column: int, role: str) -> None:
    if label_column not in header.measured and body.row_of(role) is None:
        body.label(row, label_column, role)


def _take_sizes_over_tolerances(grid: Grid, header: Header, body: Body) -> None:
    """Right above the tolerances, a row labelled "Kích thước" or "Dimension" has the nominals."""
    below = body.row_of("tolerance") or body.row_of("upper_tolerance")
    if (
        below is None
        or body.row_of("nominal") is not None
        or below - 1 < header.start
        or below - 1 in body.rows
    ):
        return
    column = body.label_columns[below]
    if labels.built_in(grid.cell(below - 1, column)) == "characteristic":
        _take_limit_row(header, body, below - 1, column, "nominal")


def _take_limit_rows_above(sheet: Sheet, header: Header, body: Body) -> None:
    grid = sheet.grid
    for row in range(header.row - 1, max(header.row - 1 - _LIMIT_ROWS_ABOVE, -1), -1):
        cells = grid.row(row)
        if not cells or ":" in cells[min(cells)].rstrip(":") or grid.roles[row].any():
            return
        role = _role(sheet, cells[min(cells)])
        if role not in (*labels.LIMITS, "unit") or not set(list(cells)[1:]) <= set(header.measured):
            return
        is_a_title = len(cells) == 2 < len(header.measured) + 1 and not grid.readings[row].any()
        if is_a_title and len(header.measured) > 1:
            return
        _take_limit_row(header, body, row, min(cells), str(role))


def _rows_of_characteristics(sheet: Sheet, header: Header, rows: Ints) -> Body:
    """In a table with a column a part."""
    grid, names = sheet.grid, header.columns(*labels.NAMES)
    body, own = Body(rows[:0]), []
    for row in rows.tolist():
        cells = grid.row(row)
        column = next((c for c in names if c in cells), min(cells))
        label, has_decimals = cells[column], grid.has_decimals(row, header.measured)
        role = labels.column_role(label, sheet.hints) or labels.row_role(label)
        if column in names and is_known(label, sheet.hints):
            own.append(row)
        elif ":" in label + cells[min(cells)] or (
            len(cells) == 2 and words.defined(": ".join(cells.values()))
        ):
            continue
        elif _has_limits(grid, header, row) and role not in labels.VERDICTS:
            own.append(row)
        elif role and not (has_decimals and role in labels.NAMES):
            if role in _OF_PARTS and _is_by_part(grid, header, row, column):
                body.label(row, column, role)
        elif has_decimals or (column in names and len(cells) > 1 and not words.counted(label)):
            own.append(row)
    body.rows = np.array(own, np.int64)
    body.rows = body.rows[body.rows < _another_table(grid, header, rows, np.isin(rows, own))]
    body.rows = body.rows[body.rows < _end_of_table(sheet, header, body.rows)]
    return body


def _is_by_part(grid: Grid, header: Header, row: int, label_column: int) -> bool:
    """Whether a labelled row has cells under the parts, and is no line of titles such as one to sign on."""
    cells = {column: text for column, text in grid.row(row).items() if column > label_column}
    texts = [text for column, text in cells.items() if grid.is_text(row, column)]
    is_a_choice = any(words.is_one_of(text, "ticks") for text in texts) and any(
        grid.kinds[row, column] == Kind.NO_GO for column in cells
    )
    if is_a_choice or (grid.kinds[row, :label_column] == Kind.TEXT).any():
        return False
    return bool(cells) and min(cells) in header.measured and all(map(_is_no_title, texts))


def _is_no_title(text: str) -> bool:
    return labels.title_role(text) in (None, labels.DEFECTS, labels.PASSES)
