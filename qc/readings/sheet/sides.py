"""A role for each cell that stands beside the readings, in the table's own rows."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qc.core.arrays import Bools, Ints
from qc.core.errors import refusal
from qc.readings import labels, words
from qc.readings.cells import Kind
from qc.readings.ledger import Role
from qc.readings.sheet import derived
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.lines import Side
from qc.readings.sheet.rows import counts_rows
from qc.readings.sheet.series import claims
from qc.readings.table import Series
from qc.wording import Message

ANY_NUMBER = ("lot", "part_number", "date", "condition")
"""Facts that may well be decimals."""
_PLAIN_ROLES = {
    **dict.fromkeys((*labels.IDS, "plane", "subgroup"), Role.ID),
    **dict.fromkeys(labels.NAMES, Role.HEADING),
    **dict.fromkeys((*labels.LIMITS, "unit", "bonus"), Role.LIMIT),
}
_CODE = re.compile(r"[^\s,]*\d[^\s,]*(?: [\d:]+(?: [AP]M)?)?")
"""A date, a time, or a code such as P-12."""


def account_for(sheet: Sheet, sides: Sequence[Side], series: Sequence[Series]) -> None:
    """`series` are those of the same table."""
    by_name = {(one.name, int(one.rows[0])): one for one in series if len(one.rows)}
    by_name |= {(one.name, 0): one for one in series}
    checks = _checks(sheet, sides)
    _enter_crosses_among_ticks(sheet, [side for side in sides if side.role == labels.PASSES])
    counters = _counters(sheet, sides)
    for side in sides:
        if side.role not in _PLAIN_ROLES and not sheet.is_open(side.rows, side.columns).any():
            continue
        own = by_name.get((side.name, int(sheet.grid.lines[side.rows[0]]))) or by_name.get((side.name, 0))
        if side.role is None and int(side.columns[0]) in counters:
            _enter(sheet, side, Role.ID)
        elif side.role is None and side.label and sheet.hints.ignores(side.label):
            _enter(sheet, side, Role.UNREAD, settled=True)
        elif side.role in _PLAIN_ROLES:
            _enter(sheet, side, _PLAIN_ROLES[side.role], settled=_is_a_sure_name(sheet, side, own))
        elif side.role in labels.VERDICTS or _line_of(side) in checks:
            _enter_verdicts(sheet, side)
        else:
            _enter_numbers(sheet, side, own)
            _enter_texts(sheet, side)


def _enter(sheet: Sheet, side: Side, role: Role, which: Bools | None = None, settled: bool = False) -> None:
    keep = slice(None) if which is None else which
    names = (side.name,) if side.name else ()
    rows, columns, parts = side.rows[keep], side.columns[keep], side.parts[keep]
    sheet.enter(role, rows, columns, parts, heading=side.label, names=names, settled=settled)


def _is_a_sure_name(sheet: Sheet, side: Side, own: Series | None) -> bool:
    """The name of a size, or of a check that the spec knows, says no fail, though it be "Reject rate"."""
    if own is None or sheet.grid.cell(side.rows[0], side.columns[0]) != side.name:
        return False
    return own.words is None or bool(sheet.hints.known(side.name))


def _line_of(side: Side) -> tuple[str, int]:
    """What the pieces of one column, or of one row, share."""
    return side.label, 0 if side.label else int(side.columns[0])


def _checks(sheet: Sheet, sides: Sequence[Side]) -> set[tuple[str, int]]:
    """The lines with a word or a mark of pass, or both a yes and a no. All their cells are verdicts."""
    grid = sheet.grid
    texts: dict[tuple[str, int], set[str]] = {}
    for side in sides:
        if side.role is None or (side.role == "note" and not _is_mostly_prose(sheet, side)):
            codes = grid.codes[side.rows, side.columns][sheet.is_open(side.rows, side.columns)]
            wordy = grid.pool.distinct(codes[grid.pool.kinds[codes] != Kind.NUMBER])
            short = (grid.pool.text(code) for code in wordy if len(str(grid.pool.contents[code])) < 20)
            texts.setdefault(_line_of(side), set()).update(short)
    found = set()
    for line, own in texts.items():
        meanings = set(map(words.word, own))
        is_axis = bool({"Y", "Z"} & {text.upper() for text in own})
        has_marks = not is_axis and any(words.is_one_of(text, "crosses") or text == "O" for text in own)
        if Kind.GO in meanings or {Kind.YES, Kind.NO} <= meanings or has_marks:
            found.add(line)
    return found


def _is_mostly_prose(sheet: Sheet, side: Side) -> bool:
    """One "good" among a column's notes does not make verdicts of them all."""
    kinds = sheet.grid.kinds[side.rows, side.columns]
    texts = [
        sheet.grid.pool.text(code)
        for code in sheet.grid.pool.distinct(sheet.grid.codes[side.rows, side.columns])
    ]
    return sum(" " in text for text in texts) > max(1, (kinds == Kind.GO).sum())


def _enter_crosses_among_ticks(sheet: Sheet, under_pass: Sequence[Side]) -> None:
    """Under "Pass", X is a tick only if it is the one mark that is used. Beside ✓ it is a verdict."""
    grid = sheet.grid
    codes = {code for side in under_pass for code in grid.pool.distinct(grid.codes[side.rows, side.columns])}
    texts = {code: grid.pool.text(code) for code in codes}
    crosses = [code for code, text in texts.items() if words.is_one_of(text, "crosses")]
    others = [text for code, text in texts.items() if code not in crosses]
    if not any(words.is_one_of(text, "ticks", "pass", "pass_marks", "yes") for text in others):
        return
    for side in under_pass:
        if not sheet.hints.ignores(side.label):
            is_cross = np.isin(grid.codes[side.rows, side.columns], crosses)
            _enter(sheet, replace(side, label=""), Role.VERDICT, is_cross)


def _counters(sheet: Sheet, sides: Sequence[Side]) -> set[int]:
    """The columns before the names that just number the rows, whatever their label."""
    keys = [int(side.columns[0]) for side in sides if side.role in (*labels.IDS, *labels.NAMES)]
    last_key, rows_of = max(keys, default=0), dict[int, list[Ints]]()
    for side in sides:
        if side.role is None and side.columns[0] < last_key:
            rows_of.setdefault(int(side.columns[0]), []).append(side.rows)
    return {c for c, rows in rows_of.items() if counts_rows(sheet.grid, np.sort(np.concatenate(rows)), c)}


def _enter_verdicts(sheet: Sheet, side: Side) -> None:
    """A plain pass or fail on a whole part is the table's to keep. The guard weighs all others."""
    grid = sheet.grid
    if side.role == "result" and side.of_whole_parts:
        said = claims(grid, side.rows, side.columns)
        for at in np.flatnonzero(said).tolist():
            place = grid.place(side.rows[at], side.columns[at], side.label)
            sheet.table.claim(int(side.parts[at]), int(said[at]), place)
    _enter(sheet, side, Role.VERDICT)


def _enter_numbers(sheet: Sheet, side: Side, own: Series | None) -> None:
    grid = sheet.grid
    values = grid.values(side.rows, side.columns)
    is_number = ~np.isnan(values) & sheet.is_open(side.rows, side.columns)
    if not is_number.any():
        return
    if side.role in (*labels.FACTS, *labels.DETAILS) or sheet.hints.role(side.label):
        is_believed = side.role in ANY_NUMBER or bool(sheet.hints.role(side.label))
        _enter(sheet, side, Role.FACT, is_number & ((values % 1 == 0) | is_believed))
    elif side.sources and side.role != "note":
        readings = grid.values(side.rows[:, None], side.sources)
        limits = derived.limits_of(own, sheet.hints) if own else []
        is_derived = derived.is_derived(values, side.role, derived.Sample(readings, limits))
        _enter(sheet, side, Role.DERIVED, is_derived)
    is_number &= sheet.is_open(side.rows, side.columns)
    if not side.label and is_number.any():
        _refuse_headless(sheet, side, is_number)
    _enter(sheet, side, Role.REMARK if side.role == "note" else Role.UNREAD, is_number)


def _refuse_headless(sheet: Sheet, side: Side, is_number: Bools) -> None:
    """Readings under no heading are lost, and mostly mean that a decimal comma has split a cell in two."""
    grid, column = sheet.grid, int(side.columns[0])
    for row in side.rows[is_number].tolist():
        is_labelled = (
            column > 0 and grid.is_text(row, column - 1) and labels.title_role(grid.cell(row, column - 1))
        )
        if is_labelled or (not grid.filled[row, :column].any() and not grid.has_decimals(row, column)):
            continue
        commas = Message("sheet.commas") if grid.pool.separator == "," else ""
        raise refusal(grid.place(row, column), "sheet.no_heading", text=grid.cell(row, column), commas=commas)


def _enter_texts(sheet: Sheet, side: Side) -> None:
    grid = sheet.grid
    if side.role in (*labels.FACTS, *labels.DETAILS):
        _enter(sheet, side, Role.FACT)
        return
    kinds, codes = grid.kinds[side.rows, side.columns], grid.codes[side.rows, side.columns]
    _enter(sheet, side, Role.UNREAD, (kinds == Kind.NOT_TAKEN) | (kinds == Kind.MANGLED))
    is_open = sheet.is_open(side.rows, side.columns)
    if side.role is None and side.label and is_open.any():
        passed_over = Message("read.text_column", label=side.label)
        if passed_over not in sheet.table.sources[-1].passed_over[-50:]:
            sheet.pass_over(passed_over)
        texts = (grid.pool.text(code) for code in grid.pool.distinct(codes[is_open]))
        if all(
            _CODE.fullmatch(text) and not re.search(r"(?<![\d.])\d+[.,]\d+(?![\d.])", text) for text in texts
        ):
            _enter(sheet, side, Role.FACT)
    _enter(sheet, side, Role.REMARK)
