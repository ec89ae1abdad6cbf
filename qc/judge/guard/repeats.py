"""Rule 5: two tables use the same part ids for the same characteristic, and it matters whose they are."""

from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools
from qc.core.numbers import NOISE
from qc.core.place import Place
from qc.judge import limits
from qc.judge.guard.evidence import Evidence, Hold
from qc.judge.guard.fails import said_to_fail
from qc.judge.matched import MatchedReadings
from qc.readings.table import NO_GO, Series
from qc.result import FAIL
from qc.wording import Message

_Table = tuple[Place, tuple[int, ...]]
"""A file and its sheet, and a table on it."""
_ByTable = dict[_Table, list[Series]]
"""The series of one characteristic."""


def ids_used_twice(evidence: Evidence) -> Iterator[Hold]:
    """They are taken for the same parts. Were they not, more would fail, or a reading would be missing."""
    by_name = {name: _by_table(readings) for name, readings in evidence.matched.by_name.items()}
    shared = {name: tables for name, tables in by_name.items() if len(tables) > 1}
    if not shared:
        return
    yield from _fails_counted_once(evidence, by_name, _rivals(evidence, shared))
    for name, tables in shared.items():
        if evidence.plan.requires(name) and (hold := _gap_filled_by_another(evidence, tables)):
            yield hold
            return


def _by_table(readings: MatchedReadings) -> _ByTable:
    """With the cells that were left empty."""
    tables: _ByTable = {}
    for series in readings.with_blanks:
        tables.setdefault((series.origin, series.table_id), []).append(series)
    return tables


def _rivals(evidence: Evidence, shared: dict[str, _ByTable]) -> dict[_Table, Place]:
    """The tables that share an id and a characteristic with another, and where each starts."""
    starts: dict[_Table, Place] = {}
    for tables in shared.values():
        read = _parts_read(evidence, tables)
        twice = np.sum(list(read.values()), axis=0) > 1
        for table, all_series in tables.items():
            if (read[table] & twice).any() and not any(series.plane for series in all_series):
                starts.setdefault(table, _start(all_series[0]))
    return starts


def _fails_counted_once(
    evidence: Evidence, by_name: dict[str, _ByTable], rivals: dict[_Table, Place]
) -> Iterator[Hold]:
    """The lot is within its acceptance number only because an id that fails in two tables counts once."""
    failed = evidence.verdicts == FAIL
    if not 0 < failed.sum() <= evidence.accept:
        return
    fails = _fails_in_words(evidence, by_name)
    for name, tables in by_name.items():
        for table in tables.keys() & rivals.keys():
            for series in tables[table]:
                fails[table][series.parts[_fails(evidence, name, series)]] = True
    times_failed = sum((fails[table] for table in rivals), np.zeros(len(failed), int)) * failed
    if evidence.accept < np.maximum(times_failed, failed).sum():
        part = int(times_failed.argmax())
        first, second, *_ = [rivals[table] for table in rivals if fails[table][part]]
        yield _hold("guard.same_ids_fail", evidence, part, first, second)


def _fails_in_words(evidence: Evidence, by_name: dict[str, _ByTable]) -> dict[_Table, Bools]:
    """The parts that each table fails by a verdict or a note."""
    first_rows: dict[_Table, int] = {}
    for tables in by_name.values():
        for table, all_series in tables.items():
            first_rows.setdefault(table, int(all_series[0].rows[0]))
    fails = {table: evidence.no_part() for table in first_rows}
    for entry in said_to_fail(evidence):
        for at, part in enumerate(entry.parts.tolist()):
            for table in _tables_at(entry.origin, entry.place(at).row, first_rows):
                fails[table][part] = True
    return fails


def _tables_at(origin: Place, row: int | None, first_rows: dict[_Table, int]) -> list[_Table]:
    """The last tables of a sheet that start before this row; above them all, the first."""
    of_sheet = {table: first for table, first in first_rows.items() if table[0] == origin}
    above = [first for first in of_sheet.values() if row is not None and first <= row]
    nearest = max(above, default=min(of_sheet.values(), default=None))
    return [table for table, first in of_sheet.items() if first == nearest]


def _gap_filled_by_another(evidence: Evidence, tables: _ByTable) -> Hold | None:
    """A cell is empty in one of two tables that each list all of the same parts."""
    read = _parts_read(evidence, tables)
    for table, all_series in tables.items():
        listed = evidence.no_part()
        for series in all_series:
            listed[series.parts] = True
        gaps = listed & ~read[table]
        if not gaps.any() or gaps.sum() > read[table].sum():  # a table of re-checks has mostly gaps
            continue
        for other in tables:
            filled = gaps & read[other]
            if filled.any() and (read[table] & read[other]).any():
                starts = _start(all_series[0]), _start(tables[other][0])
                return _hold("guard.same_ids_gap", evidence, int(filled.argmax()), *starts)
    return None


def _parts_read(evidence: Evidence, tables: _ByTable) -> dict[_Table, Bools]:
    read = {table: evidence.no_part() for table in tables}
    for table, all_series in tables.items():
        for series in all_series:
            read[table][series.parts[series.taken]] = True
    return read


def _fails(evidence: Evidence, name: str, series: Series) -> Bools:
    """Where a part fails on readings together, as on a range or a position, each of them counts."""
    together = _failed_together(evidence, name)[series.parts] & series.taken
    row = evidence.measured.get(name)
    if row is None:
        return np.asarray(together)
    outside = limits.room(series.values, row.lower[series.parts], row.upper[series.parts]) < -NOISE
    if series.words is not None:
        outside |= series.words == NO_GO
    return np.asarray(together | (outside & row.failed[series.parts]))


def _failed_together(evidence: Evidence, name: str) -> Bools:
    """The parts that fail on what is worked out from several readings of this name."""
    pattern = evidence.matched.by_name[name].target.pattern
    ranges = [row.failed for row in evidence.measured.values() if row.size.source == name]
    positions = [position.verdict == FAIL for position in evidence.positions if position.pattern is pattern]
    return np.asarray(np.any([evidence.no_part(), *ranges, *positions], axis=0))


def _start(series: Series) -> Place:
    return Place(
        series.origin.file, series.origin.sheet, int(series.rows[0]), has_lines=series.origin.has_lines
    )


def _hold(key: str, evidence: Evidence, part: int, first: Place, second: Place) -> Hold:
    return Hold(second, Message(key, part=evidence.table.ids[part], first=first, second=second))
