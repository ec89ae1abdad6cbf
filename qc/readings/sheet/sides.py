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
_LONGEST_VERDICT = 20
_CODE = re.compile(r"[^\s,]*\d[^\s,]*(?: [\d:]+(?: [AP]M)?)?")
"""A date, a time, or a code such as P-12."""


def account_for(sheet: Sheet, sides: Sequence[Side], series: Sequence[Series]) -> None:
    """`series` are those of the same table."""
    by_first_row = {(one.name, int(one.rows[0])): one for one in series if len(one.rows)}
    by_name = {one.name: one for one in series}
    checks = _checks(sheet, sides)
    _enter_crosses_among_ticks(sheet, [side for side in sides if side.role == labels.PASSES])
    counters = _counters(sheet, sides)
    for side in sides:
        own = by_first_row.get((side.name, int(sheet.grid.lines[side.rows[0]]))) or by_name.get(side.name)
        if side.role is None and int(side.columns[0]) in counters:
            _enter(sheet, side, Role.ID)
        else:
            _enter_side(sheet, side, own, is_a_check=_line_of(side) in checks)


def _enter_side(sheet: Sheet, side: Side, own: Series | None, is_a_check: bool) -> None:
    if side.role in _PLAIN_ROLES:
        _enter(sheet, side, _PLAIN_ROLES[side.role], settled=_is_a_sure_name(sheet, side, own))
    elif not sheet.is_open(side.rows, side.columns).any():
        return
    elif side.role is None and side.label and sheet.hints.ignores(side.label):
        _enter(sheet, side, Role.UNREAD, settled=True)
    elif side.role in labels.VERDICTS or is_a_check:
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
    """The lines whose cells are all verdicts, though no label says so."""
    texts: dict[tuple[str, int], set[str]] = {}
    for side in sides:
        if side.role is None or (side.role == "note" and not _is_mostly_prose(sheet, side)):
            texts.setdefault(_line_of(side), set()).update(_short_texts(sheet, side))
    return {line for line, own in texts.items() if _are_verdicts(own)}


def _short_texts(sheet: Sheet, side: Side) -> list[str]:
    pool = sheet.grid.pool
    codes = sheet.grid.codes[side.rows, side.columns][sheet.is_open(side.rows, side.columns)]
    wordy = pool.distinct(codes[pool.kinds[codes] != Kind.NUMBER])
    return [pool.text(code) for code in wordy if len(str(pool.contents[code])) < _LONGEST_VERDICT]


def _are_verdicts(texts: set[str]) -> bool:
    """They have a word or a mark of pass, or both a yes and a no. X beside Y or Z is an axis."""
    meanings = set(map(words.word, texts))
    if Kind.GO in meanings or {Kind.YES, Kind.NO} <= meanings:
        return True
    is_axis = not {"Y", "Z"}.isdisjoint(map(str.upper, texts))
    return not is_axis and any(words.is_one_of(text, "crosses") or text == "O" for text in texts)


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
    grid, crosses, has_another_mark = sheet.grid, [], False
    for side in under_pass:
        for code in grid.pool.distinct(grid.codes[side.rows, side.columns]):
            if words.is_one_of(grid.pool.text(code), "crosses"):
                crosses.append(code)
            else:
                has_another_mark |= words.is_one_of(
                    grid.pool.text(code), "ticks", "pass", "pass_marks", "yes"
                )
    for side in under_pass:
        if has_another_mark and not sheet.hints.ignores(side.label):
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
        _enter(sheet, side, Role.DERIVED, derived.is_derived(values, side.role, _sample(sheet, side, own)))
    is_number &= sheet.is_open(side.rows, side.columns)
    if not side.label and is_number.any():
        _refuse_headless(sheet, side, is_number)
    _enter(sheet, side, Role.REMARK if side.role == "note" else Role.UNREAD, is_number)


def _sample(sheet: Sheet, side: Side, own: Series | None) -> derived.Sample:
    readings = sheet.grid.values(side.rows[:, None], side.sources)
    return derived.Sample(readings, derived.limits_of(own, sheet.hints) if own else [])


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
