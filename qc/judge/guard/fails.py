"""Rules 1 and 2: the file says that something failed, and no failed reading explains it."""

import re
from collections.abc import Iterator
from enum import IntEnum
from itertools import islice

import numpy as np

from qc.core.arrays import Bools, Codes, distinct
from qc.judge.guard.evidence import MOST_OF_AN_ENTRY, Evidence, Hold
from qc.readings import labels, words
from qc.readings.ledger import NO_PART, Entry, Role, as_text
from qc.readings.table import GO, NO_GO
from qc.result import FAIL
from qc.wording import Message

_NAME_OR_CODE = re.compile(
    r"(?:^|(?<=[:：]) ?)Ng\.?$|[^\s:=,;]*(?:[^\W\d][-_/]?\d|\d[-_/]?[^\W\d])[^\s:=,;]*"
)
"""In a fact or an id, Ng is a surname and NG-2024 a code."""
_NAMES = (Role.ID, Role.FACT)
_COUNT_IN_TEXT = re.compile(r"[:=] *(\d{1,6})(?![\d.,%])")
"""As in "NG qty: 2"."""


class _Content(IntEnum):
    """What is known of a cell's content."""

    UNSEEN = 0
    HARMLESS = 1
    SAYS_FAIL = 2


def unexplained_fails(evidence: Evidence) -> Iterator[Hold]:
    """Wherever it stands: on a reading, in a note, a title, a count or a status."""
    failed = np.any([evidence.verdicts == FAIL, *evidence.failing.values()], axis=0)
    yield from _on_readings(evidence, failed)
    yield from _too_few_passed(evidence, failed)
    seen: dict[tuple[object, ...], Codes] = {}
    for entry in evidence.open_entries:
        if not entry.doubt:
            says_fail = _saying_fail(entry, seen)
            yield from islice(_unexplained(evidence, entry, says_fail, failed), MOST_OF_AN_ENTRY)


def said_to_fail(evidence: Evidence) -> Iterator[Entry]:
    """The cells that say so of one part."""
    seen: dict[tuple[object, ...], Codes] = {}
    for entry in evidence.open_entries:
        yield entry.only(_saying_fail(entry, seen) & (entry.parts != NO_PART))


def _unexplained(evidence: Evidence, entry: Entry, says_fail: Bools, failed: Bools) -> Iterator[Hold]:
    of_a_part = entry.parts != NO_PART
    says_fail[of_a_part] &= ~failed[entry.parts[of_a_part]]
    for at in np.flatnonzero(says_fail).tolist():
        if of_a_part[at] or not _is_explained(evidence, entry, at, failed):
            yield _hold(evidence, entry, at)


def _on_readings(evidence: Evidence, failed: Bools) -> Iterator[Hold]:
    """Where the file's own limits pass what it fails, we have probably misread it."""
    for readings in evidence.matched.by_name.values():
        for series in readings.series:
            if series.claims is None:
                continue
            key = "guard.own_limits_pass" if series.stated.limited else "guard.fails_a_good_reading"
            for at in np.flatnonzero((series.claims == NO_GO) & ~failed[series.parts])[:MOST_OF_AN_ENTRY]:
                place = series.place(int(at))
                yield Hold(place, Message(key, place=place, value=float(series.values[at]), name=series.name))


def _too_few_passed(evidence: Evidence, failed: Bools) -> Iterator[Hold]:
    """A file counts fewer good parts than it says were inspected, or than it has."""
    counts_of_good: dict[str, list[Entry]] = {}
    inspected: dict[str, float] = {}
    for entry in filter(_is_a_count_of_the_lot, evidence.open_entries):
        file = entry.origin.file
        if entry.role == Role.VERDICT and words.counted(entry.heading) == GO and "%" not in entry.text(0):
            counts_of_good.setdefault(file, []).append(entry)
        elif labels.counts_inspected(entry.heading):
            inspected[file] = max(inspected.get(file, 0), entry.values[0])

    for file, counts in counts_of_good.items():
        expected = max(inspected.get(file, 0), _parts_in(evidence, file))
        passed = sum(entry.values[0] for entry in counts)
        if passed + failed.sum() < expected:
            place = counts[0].place(0)
            message = Message(
                "guard.too_few_passed",
                place=place,
                passed=int(passed),
                of=int(expected),
                cure=Message("guard.correct_the_cell"),
                way_out=evidence.way_out(counts[0]),
            )
            yield Hold(place, message)


def _is_a_count_of_the_lot(entry: Entry) -> bool:
    """One whole number, of no part and no characteristic."""
    is_one_cell_of_the_lot = len(entry.parts) == 1 and entry.parts[0] == NO_PART
    return bool(is_one_cell_of_the_lot and not entry.names and entry.values[0] % 1 == 0)


def _parts_in(evidence: Evidence, file: str) -> int:
    parts = [series.parts for series in evidence.table.series if series.origin.file == file]
    return len(np.unique(np.concatenate([[], *parts])))


def _saying_fail(entry: Entry, seen: dict[tuple[object, ...], Codes]) -> Bools:
    """Which cells say so. Each distinct content of a sheet is weighed once for each way that it stands."""
    of_a_part = bool((entry.parts != NO_PART).any())
    is_verdict = entry.role == Role.VERDICT
    key = id(entry.contents), entry.role, of_a_part, is_verdict and entry.heading
    if key not in seen or len(entry.contents) == 1:
        seen[key] = np.zeros(len(entry.contents), np.int8)
    state = seen[key]
    codes = distinct(entry.codes)
    new = codes[(state[codes] == _Content.UNSEEN.value) & (is_verdict | np.isnan(entry.numbers[codes]))]
    texts = [as_text(entry.contents[code]) for code in new.tolist()]
    state[new] = [
        _Content.SAYS_FAIL if _says_fail(entry, text, of_a_part) else _Content.HARMLESS for text in texts
    ]
    return np.asarray(state[entry.codes] == _Content.SAYS_FAIL.value)


def _says_fail(entry: Entry, text: str, of_a_part: bool) -> bool:
    if text[-1:].isdigit() and text.isalnum() and entry.role in _NAMES:  # the usual id
        return False
    if entry.role == Role.VERDICT and entry.columns is None:
        return True  # a machine's reader enters no status that is a pass
    if entry.role == Role.VERDICT:
        return not words.clears(text, entry.heading, of_a_part)
    if entry.role in _NAMES:
        text = _NAME_OR_CODE.sub("", text)
    return bool(text) and words.says_fail(text, anywhere=of_a_part and entry.role == Role.REMARK)


def _is_explained(evidence: Evidence, entry: Entry, at: int, failed: Bools) -> bool:
    """Of the whole lot: by as many failed parts as it counts, and in its own characteristic if it has one."""
    for written in entry.names:
        failed = evidence.failing.get(evidence.our_name(written), evidence.no_part())
    return bool(failed.sum() >= _fails_counted(entry, at))


def _fails_counted(entry: Entry, at: int) -> float:
    """How many failed parts a cell speaks of: one, unless it gives their number."""
    count = np.nan if words.counted(entry.heading) == GO else float(entry.values[at])
    if np.isnan(count) and (counted := _COUNT_IN_TEXT.search(entry.text(at))):
        count = float(counted[1])
    return max(count, 1) if count % 1 == 0 else 1


def _hold(evidence: Evidence, entry: Entry, at: int) -> Hold:
    place, text = entry.place(at), entry.text(at)
    if entry.stands_in:
        values = {"where": entry.stands_in, "text": text, "way_out": evidence.way_out(entry)}
        return Hold(place, Message("guard.says_fail_aside", place=place, **values))
    is_plain = words.says_fail(text, anywhere=True) or words.counted(entry.heading) == NO_GO
    under = Message("guard.under", heading=entry.heading) if not text.startswith(entry.heading) else ""
    key = "guard.says_fail" if is_plain else "guard.no_pass"
    cure = Message("guard.measure_again" if entry.columns is None else "guard.correct_the_cell")
    return Hold(
        place, Message(key, place=place, text=text, under=under, cure=cure, way_out=evidence.way_out(entry))
    )
