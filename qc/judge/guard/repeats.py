"""Rule 5: two tables use the same part ids for the same characteristic, and it matters whose they are."""

from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools
from qc.core.numbers import NOISE
from qc.core.place import Place
from qc.judge import limits
from qc.judge.guard.evidence import Evidence, Hold
from qc.judge.matching import Gathered
from qc.readings.table import NO_GO, Series
from qc.result import FAIL
from qc.wording import Message

_Table = tuple[Place, tuple[int, ...]]
"""A file and its sheet, and a table on it."""


def ids_used_twice(evidence: Evidence) -> Iterator[Hold]:
    """They are taken for the same parts. Were they not, more would fail, or a reading would be missing."""
    by_name = {name: _by_table(gathered) for name, gathered in evidence.matched.by_name.items()}
    shared = {name: tables for name, tables in by_name.items() if len(tables) > 1}
    if not shared:
        return
    rivals = _rivals(evidence, shared)
    fails = {key: np.zeros(len(evidence.verdicts), bool) for key in rivals}
    for name, tables in by_name.items():
        for key, own in tables.items():
            for series in own if key in fails else ():
                fails[key][series.parts[_fails(evidence, name, series)]] = True
    times = np.sum([np.zeros(len(evidence.verdicts), int), *fails.values()], axis=0)
    failed = evidence.verdicts == FAIL
    if failed.sum() <= evidence.accept < np.maximum(times * failed, failed).sum():
        part = int((times * failed).argmax())
        first, second = [rivals[key] for key, own in fails.items() if own[part]][:2]
        yield _hold("guard.same_ids_fail", evidence, part, first, second)
    yield from _gaps_filled_by_another(evidence, shared)


def _by_table(gathered: Gathered) -> dict[_Table, list[Series]]:
    """With the cells that were left empty."""
    found: dict[_Table, list[Series]] = {}
    for series in gathered.whole:
        found.setdefault((series.origin, series.table_id), []).append(series)
    return found


def _rivals(evidence: Evidence, shared: dict[str, dict[_Table, list[Series]]]) -> dict[_Table, Place]:
    """The tables that share an id and a characteristic with another, and where each starts."""
    found: dict[_Table, Place] = {}
    for tables in shared.values():
        read = {key: _parts(evidence, own, taken=True) for key, own in tables.items()}
        twice = np.sum(list(read.values()), axis=0) > 1
        for key, own in tables.items():
            if (read[key] & twice).any() and not any(series.plane for series in own):
                found.setdefault(key, _start(own[0]))
    return found


def _gaps_filled_by_another(
    evidence: Evidence, shared: dict[str, dict[_Table, list[Series]]]
) -> Iterator[Hold]:
    """A required cell is empty in one of two tables that each list all of the same parts."""
    for name, tables in shared.items():
        listed = {key: _parts(evidence, own, taken=False) for key, own in tables.items()}
        read = {key: _parts(evidence, own, taken=True) for key, own in tables.items()}
        for key in tables if evidence.plan.requires(name) else ():
            gaps = listed[key] & ~read[key]
            if not gaps.any() or gaps.sum() > read[key].sum():  # a table of re-checks has mostly gaps
                continue
            for other in tables:
                if (gaps & read[other]).any() and (read[key] & read[other]).any():
                    part = int((gaps & read[other]).argmax())
                    yield _hold(
                        "guard.same_ids_gap", evidence, part, _start(tables[key][0]), _start(tables[other][0])
                    )
                    return


def _parts(evidence: Evidence, all_series: list[Series], taken: bool) -> Bools:
    found = np.zeros(len(evidence.verdicts), bool)
    for series in all_series:
        found[series.parts[series.taken] if taken else series.parts] = True
    return found


def _fails(evidence: Evidence, name: str, series: Series) -> Bools:
    """Where a part fails on readings together, as on a range or a position, each of them counts."""
    row = evidence.measured.get(name)
    if row is None or row.pattern:
        position = (position.failed for position in evidence.measured.values() if position.pattern)
        return np.asarray(np.any([np.zeros(len(evidence.verdicts), bool), *position], axis=0)[series.parts])
    outside = limits.room(series.values, row.lower[series.parts], row.upper[series.parts]) < -NOISE
    if series.words is not None:
        outside |= series.words == NO_GO
    return np.asarray(outside & row.failed[series.parts])


def _start(series: Series) -> Place:
    return Place(
        series.origin.file, series.origin.sheet, int(series.rows[0]), has_lines=series.origin.has_lines
    )


def _hold(key: str, evidence: Evidence, part: int, first: Place, second: Place) -> Hold:
    return Hold(second, Message(key, part=evidence.table.ids[part], first=first, second=second))
