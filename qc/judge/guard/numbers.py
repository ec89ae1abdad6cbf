"""Rules 3 and 4: numbers that were not judged, and that could be readings."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from qc.core.arrays import Bools, distinct
from qc.core.text import fold
from qc.judge.guard.evidence import MOST_OF_AN_ENTRY, Evidence, Hold, where
from qc.judge.guard.expected import ExpectedSize, expected_sizes
from qc.judge.guard.named import SHORTEST_NAME, given_as_bad
from qc.judge.guard.written import Numbers, has_several_numbers, numbers_in
from qc.readings import labels
from qc.readings.ledger import NO_PART, Entry, Role
from qc.wording import Message


def possible_readings(evidence: Evidence) -> Iterator[Hold]:
    """Rule 3: outside the limits, and in a characteristic's line, beside its name, or near its nominal."""
    entries = [entry for entry in evidence.open_entries if _is_passed_over(entry)]
    entries += _decimal_ids(evidence)
    entries += _partly_derived(evidence)
    if not entries:
        return
    sizes = expected_sizes(evidence)
    for entry in entries:
        yield from islice(_holds_of(evidence, entry, sizes), MOST_OF_AN_ENTRY)


def _holds_of(evidence: Evidence, entry: Entry, sizes: dict[str, ExpectedSize]) -> Iterator[Hold]:
    numbers = numbers_in(entry)
    suspects = _suspects(evidence, entry, numbers, sizes)
    for at in sorted(suspects):
        cell, size = int(numbers.cells[at]), suspects[at]
        if not fails_already(evidence, size, int(entry.parts[cell])):
            yield _hold(evidence, entry, cell, float(numbers.values[at]), size)


def _is_passed_over(entry: Entry) -> bool:
    return entry.role in (Role.REMARK, Role.UNREAD) and not entry.doubt


def _suspects(
    evidence: Evidence, entry: Entry, numbers: Numbers, sizes: dict[str, ExpectedSize]
) -> dict[int, ExpectedSize]:
    """The size that each number could be a bad reading of. The later a test, the surer it is of which."""
    if not len(numbers.cells):
        return {}
    suspects = _small_and_bad(evidence, entry, numbers, sizes)
    suspects |= _near_and_bad(evidence, numbers, sizes)
    suspects |= _after_a_name(evidence, entry, numbers, sizes)
    for size in _sizes_of_line(evidence, entry, sizes):
        suspects |= _suspected(is_bad_in_line(entry, numbers, size), size)
    return suspects


def _suspected(which: Bools, size: ExpectedSize) -> dict[int, ExpectedSize]:
    return dict.fromkeys(np.flatnonzero(which).tolist(), size)


def left_out_sheets(evidence: Evidence) -> Iterator[Hold]:
    """Rule 4: a sheet that was not read holds numbers like the readings, good or bad."""
    entries = [entry for entry in evidence.open_entries if entry.left_out and entry.role == Role.UNREAD]
    if not entries:
        return
    sizes = expected_sizes(evidence)
    told = set()
    for entry in entries:
        numbers = numbers_in(entry)
        of_line = _sizes_of_line(evidence, entry, sizes)
        stated = _is_any_limit(numbers, sizes)
        for size in sizes.values():
            is_like = np.any([size.is_near(values) for values in numbers.sized(size)], axis=0)
            is_like &= ~stated & ((numbers.values % 1 != 0) | size.is_whole)
            if size in of_line:
                is_like = ~np.any([size.is_stated(values) for values in numbers.sized(size)], axis=0)
            is_like &= ~((numbers.values == 0) & size.is_inside(numbers.values))  # a natural bound
            if is_like.any() and entry.origin not in told:
                told.add(entry.origin)
                cell = int(numbers.cells[is_like.argmax()])
                values = {"text": entry.text(cell), "name": size.name, "way_out": evidence.way_out(entry)}
                yield Hold(entry.place(cell), Message("guard.left_out", place=where(entry, cell), **values))


def _decimal_ids(evidence: Evidence) -> Iterator[Entry]:
    """An id such as 25.061 may be a reading in the wrong column. One such as 1.2 numbers an item."""
    for entry in evidence.open_entries:
        if entry.role == Role.ID and (entry.numbers[distinct(entry.codes)] % 1 > 0).any():
            yield replace(entry.only(entry.values % 1 > 0), names=())


def _partly_derived(evidence: Evidence) -> Iterator[Entry]:
    """Of a cell such as "10.02/10.5" under Min, only the first number was worked out again."""
    for entry in evidence.open_entries:
        if entry.role == Role.DERIVED and (several := has_several_numbers(entry)).any():
            yield entry.only(several)


def is_bad_in_line(entry: Entry, numbers: Numbers, size: ExpectedSize) -> Bools:
    """Any number in the characteristic's own cells.

    In a sentence, or under a label such as Cpk, which has many formulas: one that could be such a size.
    """
    readings = list(numbers.sized(size))
    is_other = numbers.in_text | (labels.row_role(entry.heading) == "capability")
    is_bad = np.all([~size.is_inside(values) for values in readings], axis=0) & ~np.isnan(readings[0])
    is_bad &= ~is_other | np.any([size.is_plausible(values) for values in readings], axis=0)
    is_stated = np.any([size.is_stated(values) for values in readings], axis=0)
    of_a_part = (entry.parts[numbers.cells] != NO_PART) & ~numbers.in_text
    return np.asarray(is_bad & (of_a_part | ~is_stated))


def _near_and_bad(
    evidence: Evidence, numbers: Numbers, sizes: dict[str, ExpectedSize]
) -> dict[int, ExpectedSize]:
    """Decimals near a nominal. One that is a good reading of any characteristic near it is no suspect."""
    suspects: dict[int, ExpectedSize] = {}
    is_open = numbers.is_like_a_reading & (~numbers.in_text | ~np.isin(numbers.values, _nominals(evidence)))
    near = [(size, size.is_near(values), values) for size in sizes.values() for values in numbers.sized(size)]
    is_open &= ~numbers.are_of_something_else
    for size, is_near, values in near:
        is_open &= ~(is_near & (size.is_inside(values) | size.is_stated(values)))
    for size, is_near, _ in near:
        suspects |= _suspected(is_open & is_near, size)
    return suspects


def _nominals(evidence: Evidence) -> list[float]:
    """What a caption may well quote of the drawing."""
    return [size.nominal for size in evidence.plan.characteristics.values() if size.nominal is not None]


def _small_and_bad(
    evidence: Evidence, entry: Entry, numbers: Numbers, sizes: dict[str, ExpectedSize]
) -> dict[int, ExpectedSize]:
    """A bare decimal in a part's row, a little past the limit of a size that has no nominal to be near."""
    suspects: dict[int, ExpectedSize] = {}
    is_bare = (entry.parts[numbers.cells] != NO_PART) & ~numbers.in_text & (entry.role != Role.ID)
    for size in sizes.values():
        if not entry.names and not size.nominal and size.name in evidence.measured:
            is_past = np.all([size.is_a_little_over(values) for values in numbers.sized(size)], axis=0)
            suspects |= _suspected(is_bare & is_past, size)
    return suspects


def _after_a_name(
    evidence: Evidence, entry: Entry, numbers: Numbers, sizes: dict[str, ExpectedSize]
) -> dict[int, ExpectedSize]:
    """In a sentence such as "flatness was 0.09 at first"."""
    suspects: dict[int, ExpectedSize] = {}
    if not numbers.in_text.any():
        return suspects
    texts = [f" {fold(entry.text(cell))} " for cell in numbers.cells.tolist()]
    spellings = _spellings(evidence, sizes)
    for word, size in spellings.items():
        is_named = np.array([f" {word} " in text for text in texts])
        if len(word) >= SHORTEST_NAME and is_named.any():
            is_bad = is_bad_in_line(entry, numbers, size) & is_named & numbers.in_text
            is_bad &= ~_is_good_reading(numbers, sizes) & (numbers.has_decimals_as(size) | size.is_whole)
            suspects |= _suspected(is_bad, size)
    return suspects | dict(given_as_bad(numbers, partial(_size_named, evidence, sizes)))


def _size_named(evidence: Evidence, sizes: dict[str, ExpectedSize], written: str) -> ExpectedSize | None:
    """The position of one hole, or of no pattern that is named, is held against that of a pattern."""
    if size := sizes.get(evidence.our_name(written)):
        return size
    for pattern in sorted(evidence.plan.patterns, key=lambda own: own.delta):
        for name in (written, f"{pattern.name}.1.{written}"):
            target = evidence.names.resolve(name)
            if target and target.kind == "position" and target.pattern is pattern:
                return sizes[pattern.position]
    return None


def _spellings(evidence: Evidence, sizes: dict[str, ExpectedSize]) -> dict[str, ExpectedSize]:
    """The sizes by their names in the spec, in its aliases and in the files, folded."""
    names = {**dict(evidence.plan.aliases), **evidence.matched.names, **{name: name for name in sizes}}
    return {fold(written): sizes[name] for written, name in names.items() if name in sizes}


def _is_good_reading(numbers: Numbers, sizes: dict[str, ExpectedSize]) -> Bools:
    inside = [size.is_near(v) & size.is_inside(v) for size in sizes.values() for v in numbers.sized(size)]
    return np.asarray(np.any(inside, axis=0) | _is_any_limit(numbers, sizes))


def _is_any_limit(numbers: Numbers, sizes: dict[str, ExpectedSize]) -> Bools:
    stated = [size.is_stated(values) for size in sizes.values() for values in numbers.sized(size)]
    return np.asarray(np.any(stated, axis=0))


def fails_already(evidence: Evidence, size: ExpectedSize, part: int) -> bool:
    """Whether a judged reading of this size fails the part anyway."""
    if part == NO_PART or size.name not in evidence.measured:
        return False
    return bool(evidence.measured[size.name].failed[part])


def _hold(evidence: Evidence, entry: Entry, cell: int, value: float, size: ExpectedSize) -> Hold:
    place = entry.place(cell)
    is_of_a_machine = entry.columns is None and entry.origin.sheet is None
    cure = Message("guard.measure_again" if is_of_a_machine else "guard.move_the_number")
    values = {"value": value, "name": size.name, "cure": cure, "way_out": evidence.way_out(entry)}
    return Hold(place, Message("guard.possible_reading", place=where(entry, cell), **values))


def _sizes_of_line(evidence: Evidence, entry: Entry, sizes: dict[str, ExpectedSize]) -> list[ExpectedSize]:
    """The sizes whose row or column the entry stands in."""
    return [sizes[name] for name in map(evidence.our_name, entry.names) if name in sizes]
