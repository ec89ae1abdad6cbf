"""From the line of one characteristic to its series."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Ints, groups
from qc.core.errors import InputError, refusal
from qc.core.text import fold
from qc.core.units import factor, split_unit, unit_named
from qc.readings import cells, drawing, labels, words
from qc.readings.cells import UNCALCULATED, Kind
from qc.readings.grid import Grid
from qc.readings.ledger import Role, single
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.extremes import drop_statistics
from qc.readings.sheet.limits import LimitReader, Limits
from qc.readings.sheet.lines import Line, Side
from qc.readings.table import Hints, Known, Series
from qc.wording import Message

_MOST_TEXTS = 100
_FAR_BELOW = 20
"""Readings so many times smaller than their limit in µm are probably in mm."""
_WORDS = (Kind.GO, Kind.NO_GO, Kind.YES, Kind.NO)
_NOT_READINGS = (*labels.FACTS, *labels.DETAILS, *labels.VERDICTS, "note")


def collect(
    sheet: Sheet, lines: Sequence[Line], length_unit: str | None, table_id: tuple[int, int]
) -> list[Side]:
    """Add the lines' series to the table. What turns out to be no readings is handed back."""
    drop_statistics(sheet, lines)
    reader, sides = LimitReader(sheet, lines), []
    found: list[tuple[Series, Limits, Line]] = []
    for line in lines:
        if sheet.hints.ignores(line.name):
            sheet.table.ignored.append(line.name)
            sheet.enter(Role.UNREAD, line.rows, line.columns, line.parts, heading=line.name, settled=True)
            continue
        if _is_a_limit(sheet, line, lines):
            sheet.enter(Role.LIMIT, line.rows, line.columns)
            continue
        role = _role_if_no_readings(sheet, line)
        if role is None:
            own_unit = unit_named(line.length_unit) or line.length_unit or length_unit
            pieces, limits = _series(sheet, line, reader, own_unit)
            found += [(replace(one, table_id=(*table_id, line.round)), limits, line) for one in pieces]
        sides.append(
            Side(
                label=line.name,
                role=role,
                rows=line.rows,
                columns=line.columns,
                parts=line.parts,
                of_whole_parts=True,
            )
        )
    sheet.table.series += _with_information(sheet.hints, found)
    return sides


def stem(name: str, hints: Hints) -> str:
    """What the repeats of one characteristic share: bore, for "bore 2" and "bore max"."""
    if known := hints.known(name):
        return known.name
    return re.sub(r"(?: ?\d+| min| max)$", "", fold(split_unit(name)[0]))


def claims(grid: Grid, rows: Ints, columns: Ints | int) -> Codes:
    """GO or NO_GO for each cell that is just such a word, and 0 for the others."""
    kinds = grid.kinds[rows, columns]
    return np.where((kinds == Kind.GO) | (kinds == Kind.NO_GO), kinds, 0).astype(np.int8)


def _is_a_limit(sheet: Sheet, line: Line, lines: Sequence[Line]) -> bool:
    """Beside "bore", a "bore max" that is the spec's upper limit throughout is no reading."""
    role, name = labels.statistic_of(line.name, sheet.hints)
    if role not in labels.EXTREMES or not (known := sheet.hints.known(name)):
        return False
    limit = known.stated.lower if role == "minimum" else known.stated.upper
    if not (sheet.grid.values(line.rows, line.columns) == limit).all():
        return False
    own = (other.name for other in lines if stem(other.name, sheet.hints) == known.name)
    return any(labels.statistic_of(other, sheet.hints)[0] is None for other in own)


def _role_if_no_readings(sheet: Sheet, line: Line) -> str | None:
    """A long table may have rows for the operator, the date or a note."""
    grid, role = sheet.grid, labels.column_role(line.name, sheet.hints)
    if role not in _NOT_READINGS:
        return None
    if sheet.hints.role(line.name) or role == "condition":
        return role
    has_limits = any(grid.readings[at] for at in line.limits.values())
    return None if has_limits or grid.has_decimals(line.rows, line.columns) else role


def _series(
    sheet: Sheet, line: Line, reader: LimitReader, length_unit: str | None
) -> tuple[list[Series], Limits]:
    """A series for each unit that the line's cells have; none if it holds only text."""
    grid, hints = sheet.grid, sheet.hints
    also = _other_names(line, hints)
    known = next(filter(None, map(hints.known, (line.name, *also))), None)
    codes = grid.codes[line.rows, line.columns].astype(np.int64)
    kinds = _kinds(grid, codes, known)
    cell_units = {code: grid.pool.units[code] for code in _among(grid, codes, grid.pool.units)}
    stating = _stating(grid, line, reader, known, cell_units, length_unit or hints.units)
    limits = stating.limits

    values = _values(sheet, line, kinds, known, limits, stating.scale)
    verdicts = _verdicts(grid, line)
    if not _enter_readings(sheet, line, kinds, limits, is_known=bool(known)) and not _has_words(
        kinds, verdicts
    ):
        return [], limits
    whole = Series(
        name=line.name,
        origin=grid.origin,
        parts=line.parts,
        values=values,
        rows=grid.lines[line.rows],
        columns=grid.numbers_of_columns(line.columns),
        words=_words(kinds),
        claims=verdicts,
        unit=stating.unit,
        length_unit=length_unit,
        stated=limits.stated,
        also=also,
        plane=line.plane,
        runs_down=not line.by_part and not line.heading,
        basic=limits.reference,
        position=bool(re.search(r"(?i)position|(?<![a-z])tp\b", line.name)),
        bonus=_bonus(grid, line),
    )
    whole, codes = _with_further_readings(grid, whole, codes)
    if not cell_units:
        return [whole], limits
    return _by_unit(whole, list(map(cell_units.get, codes.tolist())), stating.limits_unit), limits


class _Stating(NamedTuple):
    """What the sheet states of a line."""

    limits: Limits
    unit: str | None
    """Of its bare readings."""
    limits_unit: str | None
    scale: float | None
    """About how large a reading should be."""


def _stating(
    grid: Grid, line: Line, reader: LimitReader, known: Known | None, cell_units: dict[int, str], lengths: str
) -> _Stating:
    unit = _unit(line, known)
    shown = unit or next(iter(cell_units.values()), None)
    limits = reader.read(line, shown, _scale(known, shown or lengths))
    if limits.unit:
        limits = _in_unit_of_readings(grid, line, limits, known, lengths)
        unit = shown = limits.unit
    return _Stating(limits, unit, shown, _scale(known, shown or lengths))


def _other_names(line: Line, hints: Hints) -> tuple[str, ...]:
    """With its name without the limits that it may end in."""
    bare_name = drawing.name_and_requirement(line.name, hints.fit)[0]
    return line.also if bare_name in ("", line.name) else (*line.also, bare_name)


def _enter_readings(sheet: Sheet, line: Line, kinds: Codes, limits: Limits, is_known: bool) -> bool:
    """All cells of a line that is judged; of any other the numbers. False if that is none."""
    if is_known or limits.stated.limited:
        sheet.enter(Role.READING, line.rows, line.columns, line.parts, names=(line.name,))
        return True
    if not cells.are_of(kinds, Kind.NUMBER, Kind.MANGLED).any():
        return False
    numbers = kinds == Kind.NUMBER
    sheet.enter(
        Role.READING, line.rows[numbers], line.columns[numbers], line.parts[numbers], names=(line.name,)
    )
    if limits.unread:
        _doubt_limits(sheet, line, limits.unread)
    return True


def _verdicts(grid: Grid, line: Line) -> Codes | None:
    return None if line.result_column is None else claims(grid, line.rows, line.result_column)


def _bonus(grid: Grid, line: Line) -> Floats | None:
    return None if line.bonus_column is None else np.nan_to_num(grid.values(line.rows, line.bonus_column))


def _words(kinds: Codes) -> Codes | None:
    is_word = cells.are_of(kinds, *_WORDS)
    return np.where(is_word, kinds, 0).astype(np.int8) if is_word.any() else None


def _has_words(kinds: Codes, verdicts: Codes | None) -> bool:
    return bool(cells.are_of(kinds, Kind.GO, Kind.NO_GO).any() or (verdicts is not None and verdicts.any()))


def _in_unit_of_readings(grid: Grid, line: Line, limits: Limits, known: Known | None, lengths: str) -> Limits:
    """Bare readings under limits with a unit. Under "≤ 50 µm", a reading of 0.09 is hardly in µm."""
    assert limits.unit
    if known:
        times = factor(limits.unit, lengths if known.unit == "mm" else known.unit)
        return Limits(limits.stated.scaled(times)) if times else Limits()
    values = np.abs(grid.values(line.rows, line.columns))
    if limits.unit == "µm" and (limits.stated.upper or 0) > _FAR_BELOW * np.nanmax(values, initial=0):
        return Limits(unread=min(line.limits.values(), default=None))
    return limits


def _among(grid: Grid, codes: Ints, wanted: dict[int, str] | dict[int, tuple[float, ...]]) -> list[int]:
    return [code for code in grid.pool.distinct(codes) if code in wanted] if wanted else []


def _kinds(grid: Grid, codes: Ints, known: Known | None) -> Codes:
    """O is go; X is no-go where a pass beside it shows that it is no tick; and so is "NG - burr"."""
    kinds: Codes = grid.pool.kinds[codes]
    if known and known.numeric:
        return kinds
    texts = {
        code: grid.pool.text(code) for code in grid.pool.distinct(codes[kinds == Kind.TEXT])[:_MOST_TEXTS]
    }

    def cells_where(is_such: Callable[[str], bool]) -> Bools:
        return np.isin(codes, [code for code, text in texts.items() if is_such(text)])

    are_all_marks = all(words.is_one_of(text, "rings", "crosses") for text in texts.values())
    if texts and (known or are_all_marks):
        kinds[cells_where(lambda text: words.is_one_of(text, "rings"))] = Kind.GO
        if (kinds == Kind.GO).any():
            kinds[cells_where(lambda text: words.is_one_of(text, "crosses"))] = Kind.NO_GO
    if known:
        kinds[cells_where(words.says_fail)] = Kind.NO_GO
    return kinds


def _unit(line: Line, known: Known | None) -> str | None:
    written = line.unit.strip("()[] ")
    if written.strip("-–"):
        return unit_named(written) or written
    return (None if known and known.verbatim else _unit_in(line.name)) or _unit_in(line.heading)


def _unit_in(label: str) -> str | None:
    """The unit of a heading, even where a repeat's number follows it."""
    bracketed = (unit_named(text) for text in re.findall(r"[(\[]([^()\[\]]+)[)\]]", label))
    return split_unit(label)[1] or next(filter(None, bracketed), None)


def _scale(known: Known | None, unit: str) -> float | None:
    return known.scale * (factor(known.unit, unit) or 1.0) if known and known.scale else None


def _values(
    sheet: Sheet, line: Line, kinds: Codes, known: Known | None, limits: Limits, scale: float | None
) -> Floats:
    grid, stated = sheet.grid, limits.stated
    try:
        _refuse_text(grid, line, kinds, known)
        scale = scale or stated.nominal or stated.upper or stated.lower
        return grid.numbers(line.rows, line.columns, scale, line.label)
    except InputError as error:
        if known or stated.limited:
            raise
        sheet.table.unreadable.setdefault(line.name, error)
        values = grid.values(line.rows, line.columns)
        return np.where(kinds == Kind.MANGLED, 0.0, values)  # it only shows that there is a reading


def _refuse_text(grid: Grid, line: Line, kinds: Codes, known: Known | None) -> None:
    numeric = known is None or known.numeric
    wrong = cells.are_of(kinds, Kind.TEXT, Kind.MANGLED)
    if numeric:
        wrong |= cells.are_of(kinds, Kind.YES, Kind.NO)
    if not wrong.any():
        return
    row, column = int(line.rows[wrong.argmax()]), int(line.columns[wrong.argmax()])
    text, key = grid.cell(row, column), "sheet.not_a_number" if numeric else "sheet.not_a_verdict"
    of = Message("sheet.of", name=line.name) if line.heading or line.by_part else ""
    place = grid.place(row, column, line.label)
    raise refusal(place, "sheet.uncalculated" if text == UNCALCULATED else key, text=text, of=of)


def _doubt_limits(sheet: Sheet, line: Line, at: tuple[int, int]) -> None:
    text = sheet.grid.cell(*at)
    doubt = Message("sheet.limits_unread", text=text, name=line.name)
    entry = single(Role.LIMIT, sheet.grid.place(*at), text, heading=line.name, doubt=doubt)
    sheet.table.ledger.append(replace(entry, is_aside=True))


def _with_further_readings(grid: Grid, series: Series, codes: Ints) -> tuple[Series, Ints]:
    """A cell such as 25.01/25.02 is two readings."""
    several = _among(grid, codes, grid.pool.more)
    if not several:
        return series, codes
    further = [
        (at, value) for at in np.flatnonzero(np.isin(codes, several)) for value in grid.pool.more[codes[at]]
    ]
    origins = np.concatenate([np.arange(len(codes)), [at for at, _ in further]])
    values = np.concatenate([series.values, [value for _, value in further]])
    return replace(series.only(origins), values=values), codes[origins]


def _by_unit(series: Series, units: list[str | None], limits_unit: str | None) -> list[Series]:
    """A unit in a cell holds for that cell. The limits follow it."""
    names = list(dict.fromkeys(units))
    pieces = []
    for group in groups(np.array([names.index(unit) for unit in units])):
        unit = units[group[0]] or series.unit
        times = (factor(limits_unit, unit) or 1.0) if limits_unit and unit else 1.0
        pieces.append(replace(series.only(group), unit=unit, stated=series.stated.scaled(times)))
    return pieces


def _with_information(hints: Hints, found: list[tuple[Series, Limits, Line]]) -> list[Series]:
    """Under a spec without limits, a line whose limits were left empty is information if others have some.

    It is not, if its name is like one with limits: then it may be another reading of that.
    """
    limited = {stem(series.name, hints) for series, _, _ in found if series.stated.limited}
    if hints.has_limits or not limited:
        return [series for series, _, _ in found]
    result = []
    for series, limits, line in found:
        own = stem(series.name, hints)
        is_apart = not any(f"{own} ".startswith(f"{other} ") for other in limited)
        result.append(
            replace(series, basic=True) if is_apart and _left_limits_empty(series, limits, line) else series
        )
    return result


def _left_limits_empty(series: Series, limits: Limits, line: Line) -> bool:
    return bool(line.limits) and not limits.unread and series.words is None
